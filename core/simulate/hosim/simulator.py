"""Simulation of one zone from the closest replicates, with kriging and steering."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats, Integers
from ...jit import inlined, kernel, unsigned
from ..runner import Batch, Seed, Tick
from ..sequential.gaussian import looked_up
from ..sequential.neighbours import NO_SLOT
from ..sequential.path import Segment
from ..zones import Zone
from .effort import Effort, Pass
from .ground import Ground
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
    with_surroundings,
)
from .sample_pairs import NO_PAIR
from .steering import FULL_CONTROL, shares_of_blocks, start_tally, target_shares, trust_in_target
from .templates import Correlations

BYTES_A_CELL = 34  # While a realization is made: its path, scores, sources, values and merged copy.
_WORK_A_CALL = 4e8  # Neighbours times replicates: about a twentieth of a second.
_WINDOW_CELLS = 576  # In which a realization is compared with the image.
_LIKENESS = 0.97  # The correlation above which a window counts as copied.


@dataclass(frozen=True, eq=False)
class ReplicateSettings:
    effort: Effort
    kernel: Floats
    histogram_control: float
    image_histogram: bool

    def trust(self, zone: Zone) -> float:
        return trust_in_target(zone, self.image_histogram)

    def steered(self, zone: Zone) -> float:
        """How firmly it is held to one histogram, from 0 to 1."""
        return min(self.histogram_control / FULL_CONTROL, 1) * self.trust(zone)

    def simulator(self, ground: Ground, seed: Seed) -> ReplicateSimulator:
        return ReplicateSimulator(ground, self, seed)


class ReplicateSimulator:
    """Sequential simulation of normal scores, with the values looked up at the end.

    A node takes all variables from one replicate.
    """

    lanes = 1

    def __init__(self, ground: Ground, settings: ReplicateSettings, seed: Seed) -> None:
        zone = ground.zone
        layers = ground.layers
        histograms = ground.histograms
        self._effort = settings.effort
        self._seed = seed
        self._cells = ground.cells
        self._discretization = ground.cells.discretization
        self._scores = ground.scores
        self.nodes = ground.cells.route.nodes
        on_points = self._discretization.max() == 1

        self._samples = cut_strips(np.zeros((1, 1, 1, 1, 1)), None, 0, RANKS[None])
        paired_shares = np.empty(0)
        if ground.pairs and on_points and len(layers) == 1:  # No sample is a replicate of a block.
            pairs, chosen = ground.pairs
            weights = zone.samples.weights[chosen]
            self._samples = sample_strips(pairs, self._scores[chosen, 0], weights)
            paired_shares = np.mean(pairs.table != NO_PAIR, axis=1)
        self._tables = [variable.table for variable in layers]
        stacked = np.array([variable.scores for variable in layers])
        plain = np.array([scale_of(histogram) for histogram in histograms])
        scales = np.array(list(map(with_surroundings, plain, histograms))) if on_points else plain
        longest = ground.longest_lag
        self._image = cut_strips(
            stacked, ground.weights, int(not on_points), scales, longest, plain
        )

        trust = settings.trust(zone)
        self._shares = np.array([target_shares(zone, row, trust) for row in ground.ranks])
        if not on_points:
            self._shares[:] = list(map(shares_of_blocks, self._shares, histograms, self._tables))
        self._control = settings.histogram_control * trust
        self._model = NodeModel(
            Correlations.of(np.array([variable.correlograms for variable in layers])),
            longest,
            len(zone.samples),
            (self._discretization - 1) / 2,
            settings.kernel,
            ground.classes,
            paired_shares,
        )

    def _finished(self, field: Floats, tick: Tick) -> Floats:
        """The nodes' scores, from those of all slots."""
        return field[len(self._scores) :]

    def realize(self, numbers: range, tick: Tick, strata: Integers | None = None) -> Batch:
        """The cells of each of `strata`, on the zone's grid, are steered to the histogram apart."""
        generator = self._seed.child(numbers[0]).generator()
        image = self._image._replace(table=generator.permutation(self._image.table))
        axes = np.diag(self._discretization * 1.0)
        path = self._cells.route.draw(generator, max(self.nodes, 1))
        stages = path.segments
        passes = list(self._passes(stages))
        most = max((sweep.neighbours for _, sweep in passes), default=1)
        of_nodes = np.zeros(self.nodes, np.uint8)
        if strata is not None and stages:
            of_nodes[:] = strata.ravel()[np.concatenate([stage.nodes for stage in stages])]
        count = int(of_nodes.max(initial=0)) + 1
        tally = start_tally(
            self._control, self._shares, self._tables, image.scales[: image.variables], count
        )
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
        drawn = zip(self._tables, self._finished(work.field, tick).T, strict=True)
        columns = [looked_up(table, np.ascontiguousarray(scores)) for table, scores in drawn]
        values = self._cells.filled(stages, columns)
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


@kernel
def _count_copied(
    slots: Integers, field: Floats, sources: Integers, image: Strips, steps: Integers, side: int
) -> int:
    """The nodes in windows that repeat the part of the image which most of them came from."""
    _, rows, columns = image.shape
    cells = image.shape[0] * rows * columns
    plain = len(image.scales) - image.variables
    ranks = image.ranks[WIDTH + plain * image.stride + image.centre_layer * cells :][:cells]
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
                                values[count] = on_scale(image, plain, field[slot, 0])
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
