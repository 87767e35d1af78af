"""High-order simulation of one zone: what is prepared once, and one realization."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ...grid import centres, contains, in_cells, locate, step_vectors
from ...samples import Samples
from ...stats.anisotropy import Ellipsoid
from ...stats.histogram import Histogram, sample_ranks
from ...stats.normal_scores import scores_of
from ..blocks import refined_grid
from ..conditioning import place_samples
from ..runner import Batch, Seed, Tick
from ..sequential.gaussian import looked_up
from ..sequential.path import Route
from ..zones import Zone
from .correction import Evidence, correct
from .layers import Layers
from .nodes import COUNTS, Model, Workspace, simulate_nodes
from .replicates import cut_strips, sample_strips
from .sample_pairs import NO_PAIR, LagClasses, SamplePairs
from .steering import histogram_target, mean_error, shifted
from .training import Training

BYTES_A_CELL = 28  # While a realization is made: its path, scores, values and merged copy.
_SERIES_NEIGHBOURS = 6  # Each further factor makes it likelier that all products vanish.
_WORK_A_CALL = 4e8  # Neighbours times replicates: about a twentieth of a second.
FEWEST_TO_LEAD = 20


@dataclass(frozen=True)
class Effort:
    neighbours: int
    replicates: int  # Scanned for each node.
    kept: int  # The best of them, which enter the series.
    adjustment: float  # How much of their misfit to simulated nodes is kriged away.


EFFORTS = {
    "fast": Effort(12, 1000, 16, 0.7),
    "normal": Effort(16, 4000, 16, 0.5),
    "high": Effort(32, 32000, 4, 0.0),
}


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
    fixed_histogram: bool = False

    @property
    def doubts_mean(self) -> bool:
        """Steering takes away the chance differences between means, which must then be drawn."""
        return bool(self.histogram_control) and not (self.image_histogram or self.fixed_histogram)


class HighOrderSimulator:
    """Sequential simulation of normal scores, with the values looked up at the end."""

    lanes = 1

    def __init__(
        self,
        zone: Zone,
        training: Training,
        settings: Settings,
        seed: Seed,
        check: Callable[[], None],
    ) -> None:
        self._effort, self._seed, self._discretization = (
            settings.effort,
            seed,
            np.array(settings.discretization[::-1]),
        )
        on_points, samples, longest = (
            max(settings.discretization) == 1,
            zone.samples,
            training.longest_lag,
        )
        histogram = _histogram(zone, training, settings.image_histogram)
        ranks = sample_ranks(histogram, samples.points, samples.values[:, 0], samples.weights)
        points = refined_grid(zone.grid, settings.discretization)
        placed = place_samples(points, zone.mask if on_points else None, samples.points)
        used = samples.take(placed.chosen)
        self._scores = scores_of(ranks[placed.chosen], histogram).astype(np.float32)
        self._held_cells, self._held_values = placed.held_cells, used.values[placed.held, 0]

        scores, weights = training.scores, None
        classes = LagClasses.of(longest, settings.lag_tolerance, settings.angle_tolerance)
        self._samples, paired_shares = cut_strips(np.zeros((1, 1, 1, 1)), None, 0), np.empty(0)
        self.evidence: Evidence | None = None
        if settings.samples_lead and np.count_nonzero(used.weights) >= FEWEST_TO_LEAD:
            flat = in_cells(points, zone.unfolded(used.points)) - 0.5
            places = flat if zone.fold else placed.cells.astype(float)
            sample_pairs = SamplePairs.find(places, classes, settings.angle_tolerance, check)
            scores, self.evidence = correct(
                training, sample_pairs, histogram, ranks[placed.chosen], used.weights, check
            )
            if on_points:  # No sample is a replicate of a block.
                self._samples = sample_strips(sample_pairs, self._scores, used.weights)
                paired_shares = np.mean(sample_pairs.table != NO_PAIR, axis=1)
        if settings.superimpose:
            scores, weights = superimposed(training, scores, used, self._scores, 2 - on_points)
        layers = Layers.of(scores, histogram, self._discretization, longest, check)
        self.patterns = layers.count_patterns()
        self._image, self._table = (
            cut_strips(layers.scores, weights, int(not on_points)),
            layers.table,
        )

        free = zone.mask.copy()
        free[self._held_cells] = False
        self.search = settings.search or layers.natural_search(step_vectors(points))
        self._route = Route(
            zone.grid,
            free,
            used.points if zone.fold else centres(points, placed.cells),
            self.search,
            settings.effort.neighbours,
            longest=longest // self._discretization,
            fold=zone.fold,
        )
        self.nodes = self._route.nodes
        shares, trust = histogram_target(zone, ranks, settings.image_histogram, on_points)
        self._mean_error = 0.0
        if settings.doubts_mean and len(samples) and trust:
            self._mean_error = mean_error(
                zone, layers.correlograms[0, 0], self._discretization, check
            )
        self._model = Model(
            layers.correlograms,
            longest,
            len(used),
            (self._discretization - 1) / 2,
            settings.series,
            _SERIES_NEIGHBOURS,
            settings.effort.replicates,
            settings.effort.adjustment,
            classes,
            paired_shares,
            shares,
            float(settings.histogram_control * trust),
        )

    def realize(self, numbers: range, tick: Tick) -> Batch:
        generator, effort = self._seed.child(numbers[0]).generator(), self._effort
        image = self._image._replace(table=generator.permutation(self._image.table))
        # Each pair of realizations errs by as much in opposite ways, which keeps their mean.
        pair, second = divmod(numbers[0], 2)
        shift = self._mean_error * self._seed.child(2 * pair).child(0).generator().normal()
        shares = shifted(self._model.target_shares, -shift if second else shift)
        model, axes = (
            self._model._replace(target_shares=shares),
            np.diag(self._discretization * 1.0),
        )
        work = Workspace.start(model, effort.neighbours, effort.kept)
        cost = effort.neighbours * (effort.replicates + 4 * effort.neighbours**2)
        path = self._route.draw(generator, int(np.clip(_WORK_A_CALL / cost, 1, 4096)))
        field = np.append(self._scores, np.empty(self.nodes, np.float32))
        values = np.full(path.slots.shape, np.nan, np.float32)
        for segment in path.segments:
            first, count = segment.first_slot, len(segment.nodes)
            near, draws = segment.neighbours(axes), generator.random((count, 3))
            simulate_nodes(field, first, near, draws, image, self._samples, model, work)
            values.ravel()[segment.nodes] = looked_up(self._table, field[first : first + count])
            tick(count)
        values[self._held_cells] = self._held_values
        counts = dict(zip(COUNTS, work.counts.tolist(), strict=True))
        return Batch(values[None, None], Counter(counts))


def _histogram(zone: Zone, training: Training, image_histogram: bool) -> Histogram:
    if image_histogram:
        return Histogram.of(training.image.values[~np.isnan(training.image.values)])
    return Histogram.of(zone.population.values[:, 0], zone.population.weights)


def superimposed(
    training: Training, image: Floats, samples: Samples, scores: Floats, layers: int
) -> tuple[Floats, Floats]:
    """The image with the samples written in, and the weights of its layers.

    As in the paper, the samples bring their weights and the other cells weigh 1.
    """
    cells = locate(training.image.grid, samples.points)
    inside = contains(image.shape, cells)
    where = tuple(cells[inside].T)
    merged, weights = image.copy(), np.ones((layers, *image.shape), np.float32)
    merged[where], weights[0][where] = scores[inside], np.maximum(samples.weights[inside], 1e-6)
    return merged, weights
