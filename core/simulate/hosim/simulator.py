"""High-order simulation of one zone: what is prepared once, and one realization."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ...grid import step_vectors
from ...stats.anisotropy import Ellipsoid
from ...stats.histogram import Histogram, sample_ranks
from ..conditioning import place_samples
from ..runner import Batch, Seed, Tick
from ..search import build_lattice, plan_path, plan_strides
from ..zones import Zone, bearing_weights
from .nodes import FALLBACKS, HISTOGRAM_CLASSES, Model, Workspace, simulate_nodes
from .replicates import flatten
from .training import Training

BYTES_A_CELL = 16  # While a realization is made: its ranks, values, path and merged copy.
_SERIES_NEIGHBOURS = 6  # Each further factor makes it likelier that all products vanish.
_WORK_A_CALL = 4e8  # Neighbours times replicates: about a twentieth of a second.


@dataclass(frozen=True)
class Effort:
    neighbours: int
    replicates: int  # Scanned for each node.
    kept: int  # The best of them, which enter the series.


EFFORTS = {
    "fast": Effort(12, 1000, 16),
    "normal": Effort(16, 4000, 16),
    "high": Effort(32, 32000, 4),
}


@dataclass(frozen=True, eq=False)
class Settings:
    effort: Effort
    series: Floats
    search: Ellipsoid
    histogram_control: float
    image_histogram: bool
    superimpose: bool


class HighOrderSimulator:
    """Sequential simulation on ranks, with the values looked up at the end."""

    lanes = 1

    def __init__(self, zone: Zone, training: Training, settings: Settings, seed: Seed) -> None:
        self._shape, self._effort, self._seed = zone.grid.shape, settings.effort, seed
        samples, image = zone.samples, training.image.values
        values = samples.values[:, 0]
        if settings.image_histogram:
            self.histogram = Histogram.of(image[~np.isnan(image)])
        else:
            self.histogram = Histogram.of(zone.population.values[:, 0], zone.population.weights)
        ranks = sample_ranks(self.histogram, samples.points, values, samples.weights)

        placed = place_samples(zone.grid, zone.mask, samples.points)
        self._held_cells, self._held_values = placed.held_cells, values[placed.chosen[placed.held]]
        free = zone.mask.copy()
        free[self._held_cells] = False
        self.nodes = int(free.sum())

        # Looking the image's ranks up in the histogram is what matches the two.
        self._strips, image_ranks = training.strips(), training.ranks
        if settings.superimpose:
            self._strips, image_ranks = training.superimposed(
                samples.points[placed.chosen], ranks[placed.chosen], samples.weights[placed.chosen]
            )
        own_values = settings.image_histogram and not settings.superimpose
        self._image_values = flatten(
            image if own_values else self.histogram.quantiles(image_ranks), 0
        )

        scaling, longest = step_vectors(zone.grid) @ settings.search.scaling, training.longest_lag
        strides = plan_strides(self._shape, scaling, longest)
        self._stages = plan_path(free, strides)
        self._lattices = [
            build_lattice(self._shape, stride, scaling, longest, placed.cells, ranks[placed.chosen])
            for stride in strides
        ]
        shares, trust = _histogram_target(zone, ranks, settings.image_histogram)
        self._model = Model(
            training.correlogram,
            settings.series,
            _SERIES_NEIGHBOURS,
            settings.effort.replicates,
            shares,
            float(settings.histogram_control * trust),
        )

    def realize(self, numbers: range, tick: Tick) -> Batch:
        generator, effort = self._seed.child(numbers[0]).generator(), self._effort
        field, values = np.full((2, *self._shape), np.nan, np.float32)
        strips = self._strips._replace(table=generator.permutation(self._strips.table))
        work = Workspace.start(self._model, effort.neighbours, effort.kept)
        cost = effort.neighbours * (effort.replicates + 4 * effort.neighbours**2)
        size = int(np.clip(_WORK_A_CALL / cost, 1, 8192))
        for stage, lattice in zip(self._stages, self._lattices, strict=True):
            path = generator.permutation(stage)
            for start in range(0, len(path), size):
                nodes = path[start : start + size]
                sources, draws = np.empty(len(nodes), np.int32), generator.random((len(nodes), 2))
                simulate_nodes(field, sources, nodes, draws, lattice, strips, self._model, work)
                values.flat[nodes] = self._image_values[sources]
                tick(len(nodes))
        values[self._held_cells] = self._held_values
        counts = dict(zip(FALLBACKS, work.fallbacks.tolist(), strict=True))
        return Batch(values[None, None], Counter(counts))


def _histogram_target(zone: Zone, ranks: Floats, image_histogram: bool) -> tuple[Floats, float]:
    """The share of each class of rank to steer to, and how far to trust it, from 0 to 1.

    A grid over part of the sampled ground must not be steered to the histogram of the
    whole, so the target comes from the samples that bear on its cells.
    """
    even = np.full(HISTOGRAM_CLASSES, 1 / HISTOGRAM_CLASSES)
    if not len(zone.samples):
        return even, 1.0
    weights, covered = bearing_weights(zone)
    count = weights.sum() ** 2 / max((weights**2).sum(), np.finfo(float).tiny)
    if covered and (image_histogram or zone.population is zone.samples):
        return even, 1.0
    shares = np.histogram(ranks, HISTOGRAM_CLASSES, (0, 1), weights=weights)[0]
    shares = count * shares / max(shares.sum(), np.finfo(float).tiny) + 2 * even
    return shares / shares.sum(), float(count / (count + 100))
