"""High-order simulation of one zone: what is prepared once, and one realization."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats, Integers
from ...grid import contains, in_cells, locate, step_vectors
from ...jit import inlined, kernel, unsigned
from ...samples import Samples
from ...stats.anisotropy import Ellipsoid, enclosing
from ...stats.histogram import Histogram, sample_ranks, scores_of
from ..blocks import refined_grid
from ..runner import Batch, Seed, Tick
from ..sequential.gaussian import looked_up
from ..sequential.neighbours import NO_SLOT
from ..sequential.path import Route, Segment
from ..zones import Zone, place_samples
from .correction import Evidence, correct
from .effort import Effort, Pass
from .nodes import COUNTS, NodeModel, Workspace, simulate_nodes
from .replicates import (
    NO_RANK,
    NO_REPLICATE,
    RANKS,
    WIDTH,
    Strips,
    cut_strips,
    on_scale,
    sample_strips,
    scale_of,
)
from .sample_pairs import NO_PAIR, LagSectors, SamplePairs
from .steering import FULL_CONTROL, shares_of_blocks, start_tally, target_shares, trust_in_target
from .templates import Correlations
from .training import Layers, Training

BYTES_A_CELL = 34  # While a realization is made: its path, scores, sources, values and merged copy.
_WORK_A_CALL = 4e8  # Neighbours times replicates: about a twentieth of a second.
FEWEST_TO_LEAD = 20
_WINDOW_CELLS = 576  # In which a realization is compared with the image.
_LIKENESS = 0.97  # The correlation above which a window counts as copied.


@dataclass(frozen=True, eq=False)
class Settings:
    effort: Effort
    series: Floats
    search: Ellipsoid | None  # By default, that of the image.
    discretization: tuple[int, int, int]  # The image's cells in a cell, along x, y and z.
    histogram_control: float
    image_histogram: bool
    superimpose: bool
    samples_lead: bool
    lag_tolerance: float
    angle_tolerance: float

    def trust(self, zone: Zone) -> float:
        return trust_in_target(zone, self.image_histogram)

    def steered(self, zones: Sequence[Zone]) -> tuple[float, ...]:
        """How firmly each is held to one histogram, from 0 to 1."""
        return tuple(min(self.histogram_control / FULL_CONTROL, 1) * self.trust(z) for z in zones)


class HighOrderSimulator:
    """Sequential simulation of normal scores, with the values looked up at the end.

    There is a training image and a histogram for each variable. A node takes all variables from
    one replicate.
    """

    lanes = 1

    def __init__(
        self,
        zone: Zone,
        trainings: Sequence[Training],
        histograms: Sequence[Histogram],
        settings: Settings,
        seed: Seed,
        check: Callable[[], None],
    ) -> None:
        self._effort = settings.effort
        self._seed = seed
        self._discretization = np.array(settings.discretization[::-1])
        on_points = max(settings.discretization) == 1
        samples = zone.samples
        pairs = list(zip(histograms, samples.values.T, strict=True))
        ranks = np.array([sample_ranks(h, samples.points, v, samples.weights) for h, v in pairs])
        scores = [scores_of(*pair) for pair in zip(ranks, histograms, strict=True)]
        self._scores = np.column_stack(scores).astype(np.float32)
        points = refined_grid(zone.grid, settings.discretization)
        longest = trainings[0].longest_lag
        placed = place_samples(points, zone.mask if on_points else None, samples.points)
        self._held_cells = placed.held_cells
        self._held = placed.chosen[placed.held]
        self._held_values = samples.values[self._held].T
        chosen = placed.chosen
        if zone.added:  # The image is corrected by the samples of the fit alone.
            chosen = place_samples(points, None, samples.points[: -zone.added]).chosen
        used = samples.take(chosen)

        images = [training.scores for training in trainings]
        weights = None
        classes = LagSectors.of(longest, settings.lag_tolerance, settings.angle_tolerance)
        self._samples = cut_strips(np.zeros((1, 1, 1, 1, 1)), None, 0, RANKS[None])
        self.evidence: list[Evidence | None] = [None] * len(images)
        paired_shares = np.empty(0)
        if settings.samples_lead and np.count_nonzero(used.weights) >= FEWEST_TO_LEAD:
            places = (in_cells(points, zone.unfolded(used.points)) - 0.5).round(6)
            sample_pairs = SamplePairs.find(places, classes, settings.angle_tolerance, check)
            for v, (training, histogram) in enumerate(zip(trainings, histograms, strict=True)):
                images[v], self.evidence[v] = correct(
                    training, sample_pairs, histogram, ranks[v, chosen], used.weights, check
                )
            images = self._related(images, check)
            if on_points and len(images) == 1:  # No sample is a replicate of a block.
                self._samples = sample_strips(sample_pairs, self._scores[chosen, 0], used.weights)
                paired_shares = np.mean(sample_pairs.table != NO_PAIR, axis=1)
        if settings.superimpose:
            supports = 1 if on_points else 2
            for v, sampled in enumerate(self._scores[chosen].T):
                images[v], weights = _superimposed(trainings[v], images[v], used, sampled, supports)
        layers = [
            Layers.of(image, histogram, self._discretization, longest, check)
            for image, histogram in zip(images, histograms, strict=True)
        ]
        corrected = self.evidence[0] and self.evidence[0].corrected
        known = trainings[0].model_correlograms() if on_points and not corrected else None
        if known is not None:
            layers = [replace(layers[0], correlograms=known)]
        self.patterns = min(variable.count_patterns() for variable in layers)
        self._tables = [variable.table for variable in layers]
        stacked = np.array([variable.scores for variable in layers])
        scales = np.array([scale_of(histogram) for histogram in histograms])
        self._image = cut_strips(stacked, weights, int(not on_points), scales, longest)

        free = zone.mask.copy()
        free[self._held_cells] = False
        natural = [variable.natural_search(step_vectors(points)) for variable in layers]
        self.search = settings.search or (
            natural[0] if len(natural) == 1 else enclosing(natural, [1.0] * len(natural))
        )
        reach = longest // self._discretization
        self._route = Route(
            zone.grid, free, samples.points, self.search, 1, longest=reach, fold=zone.fold
        )
        self.nodes = self._route.nodes
        self._trust = settings.trust(zone)
        self._shares = np.array([target_shares(zone, row, self._trust) for row in ranks])
        if not on_points:
            self._shares[:] = list(map(shares_of_blocks, self._shares, histograms, self._tables))
        self._control = settings.histogram_control * self._trust
        cloud = stacked[:, -1][:, ~np.isnan(stacked[0, -1])]
        self._cloud = cloud[:, :: cloud.shape[1] // 10**6 + 1] if len(layers) > 1 else cloud[:, :0]
        self._model = NodeModel(
            Correlations.of(np.array([variable.correlograms for variable in layers])),
            longest,
            len(samples),
            (self._discretization - 1) / 2,
            settings.series,
            classes,
            paired_shares,
        )

    def _related(self, images: list[Floats], check: Callable[[], None]) -> list[Floats]:
        """The images, once each has been corrected alone."""
        return images

    def _finished(self, field: Floats, tick: Tick) -> Floats:
        """The nodes' scores, from those of all slots."""
        return field[len(self._scores) :]

    def realize(self, numbers: range, tick: Tick, strata: Integers | None = None) -> Batch:
        """The cells of each of `strata`, on the zone's grid, are steered to the histogram apart."""
        generator = self._seed.child(numbers[0]).generator()
        image = self._image._replace(table=generator.permutation(self._image.table))
        axes = np.diag(self._discretization * 1.0)
        path = self._route.draw(generator, max(self.nodes, 1))
        stages = path.segments
        passes = list(self._passes(stages))
        most = max((sweep.neighbours for _, sweep in passes), default=1)
        of_nodes = np.zeros(self.nodes, np.uint8)
        if strata is not None and stages:
            of_nodes[:] = strata.ravel()[np.concatenate([stage.nodes for stage in stages])]
        count = int(of_nodes.max(initial=0)) + 1
        tally = start_tally(self._control, self._shares, self._tables, image.scales, count)
        work = Workspace.start(self._scores, of_nodes, most + 1, tally)
        for whole, sweep in passes:
            scan = sweep.scan._replace(samples=len(self._scores))
            cost = (
                len(self._tables) * sweep.neighbours * (scan.replicates + 4 * sweep.neighbours**2)
            )
            size = int(np.clip(_WORK_A_CALL / cost, 1, 1024))
            for start in range(0, len(whole.nodes), size):
                nodes = whole.nodes[start : start + size]
                first = (len(self._scores) if sweep.again else whole.first_slot) + start
                part = replace(whole, first_slot=whole.first_slot + start, nodes=nodes)
                near = part.neighbours(axes, sweep.neighbours + sweep.again)
                draws = generator.random((len(nodes), 3))
                simulate_nodes(first, near, draws, image, self._samples, self._model, scan, work)
                tick(0 if sweep.again else len(nodes))
        values = np.full((len(self._tables), *self._route.shape), np.nan, np.float32)
        drawn = self._finished(work.field, tick)
        first = 0
        for stage in stages:
            scores = drawn[first : first + len(stage.nodes)].T
            first += len(stage.nodes)
            for variable, table, column in zip(values, self._tables, scores, strict=True):
                variable.ravel()[stage.nodes] = looked_up(table, np.ascontiguousarray(column))
            tick(0)
        for variable, held in zip(values, self._held_values, strict=True):
            variable[self._held_cells] = held
        counts = Counter(dict(zip(COUNTS, work.counts.tolist(), strict=True)))
        side = round(_WINDOW_CELLS ** (1 / max(sum(n > 1 for n in path.slots.shape), 1)))
        sizes = self._discretization
        counts["copied"] = _count_copied(path.slots, work.field, work.sources, image, sizes, side)
        return Batch(values[None], counts)

    def _passes(self, stages: list[Segment]) -> Iterator[tuple[Segment, Pass]]:
        """A pass that draws the nodes of a lattice again starts its search after them all."""
        for index, stage in enumerate(stages):
            points = int(np.prod(stage.stage.strides * self._discretization))
            for sweep in self._effort.passes(points, self._discretization.max() > 1):
                if sweep.again:
                    nodes: Integers = np.concatenate([s.nodes for s in stages[: index + 1]])
                    end = len(self._scores) + len(nodes)
                    yield replace(stage, first_slot=end, nodes=nodes), sweep
                else:
                    yield stage, sweep


def target_histogram(zone: Zone, training: Training, image_histogram: bool) -> Histogram:
    if image_histogram:
        return Histogram.of(training.image.values[~np.isnan(training.image.values)])
    return Histogram.of(zone.population.values[:, 0], zone.population.weights)


def _superimposed(
    training: Training, image: Floats, samples: Samples, scores: Floats, layers: int
) -> tuple[Floats, Floats]:
    """The image with the samples written in, and the weights of its layers.

    As in the paper, the samples bring their weights and the other cells weigh 1.
    """
    cells = locate(training.image.grid, samples.points)
    inside = contains(image.shape, cells)
    where = tuple(cells[inside].T)
    merged = image.copy()
    weights = np.ones((layers, *image.shape), np.float32)
    merged[where] = scores[inside]
    weights[0][where] = np.maximum(samples.weights[inside], 1e-6)
    return merged, weights


@kernel
def _count_copied(
    slots: Integers, field: Floats, sources: Integers, image: Strips, steps: Integers, side: int
) -> int:
    """The nodes in windows that repeat the part of the image which most of them came from."""
    _, rows, columns = image.shape
    cells = image.shape[0] * rows * columns
    ranks = image.ranks[WIDTH + image.centre_layer * cells :][:cells]
    copied = 0
    places = np.empty(side**3, np.int64)
    shifts = np.empty(side**3, np.int64)
    values = np.empty(side**3, np.float64)
    for level in range(0, slots.shape[0], side):
        for row in range(0, slots.shape[1], side):
            for column in range(0, slots.shape[2], side):
                count = 0
                for k in range(level, min(level + side, slots.shape[0])):
                    for j in range(row, min(row + side, slots.shape[1])):
                        for i in range(column, min(column + side, slots.shape[2])):
                            slot = unsigned(slots[k, j, i])
                            if slot != NO_SLOT and sources[slot, 0] != NO_REPLICATE:
                                start = (sources[slot, 0] * rows + sources[slot, 1]) * columns
                                row_start = (k * steps[0] * rows + j * steps[1]) * columns
                                places[count] = row_start + i * steps[2]
                                shifts[count] = start + sources[slot, 2] - places[count]
                                values[count] = on_scale(image, 0, field[slot, 0])
                                count += 1
                if count > _WINDOW_CELLS // 4:
                    shift = _leader(shifts, count)
                    copied += count * _alike(values, count, places, shift, ranks)
    return copied


@inlined
def _leader(votes: Integers, count: int) -> int:
    """The commonest of every fourth vote."""
    leader = votes[0]
    most = 0
    for a in range(0, count, 4):
        equal = 0
        for b in range(a, count, 4):
            equal += votes[b] == votes[a]
        if equal > most:
            leader = votes[a]
            most = equal
    return int(leader)


@inlined
def _alike(values: Floats, count: int, places: Integers, shift: int, ranks: Integers) -> bool:
    x = y = xx = yy = xy = 0.0
    for n in range(count):
        rank = ranks[(places[n] + shift) % len(ranks)]
        if rank == NO_RANK:
            return False
        a = values[n] - values[0]
        b = float(rank)
        x = x + a
        y = y + b
        xx = xx + a * a
        yy = yy + b * b
        xy = xy + a * b
    spreads = (count * xx - x * x) * (count * yy - y * y)
    return bool(spreads > 0 and count * xy - x * y > _LIKENESS * np.sqrt(spreads))
