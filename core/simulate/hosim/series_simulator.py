"""Sequential simulation of one zone with the papers' estimator. It kriges and steers nothing."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from ...arrays import Floats, Integers
from ...stats.histogram import WIDEST_SCORE, back_transform
from ..runner import Batch, Seed, Tick
from ..sequential.gaussian import TABLE_SCORES, looked_up
from ..sequential.path import Segment
from ..zones import Zone
from .ground import Ground
from .series import LEVELS, NODATA, Replicates, Series, Templates, simulate_nodes

_NEAR = 6  # Neighbours. Between points in 2D, the finest lattice needs no others.
_TO_CELL = 0.5001  # A sample on an edge lies in the cell that `locate` gives it.
_WORK_A_CALL = 5e7  # Neighbours times replicates.


@dataclass(frozen=True, eq=False)
class SeriesSettings:
    series: Series
    linear: bool  # Whether values are scaled to the series' interval, or else their ranks.
    neighbours: int
    everywhere: bool  # Whether the finest lattice takes so many too.
    replicates: int  # Of a larger image, each realization takes a sample of so many.

    def steered(self, zone: Zone) -> float:
        return 0

    def simulator(self, ground: Ground, seed: Seed) -> SeriesSimulator:
        return SeriesSimulator(ground, self, seed)


@dataclass(frozen=True, eq=False)
class _Scale:
    """Between normal scores, the series' interval as 0 to 1, and the values of a `table`."""

    table: Floats
    linear: bool

    def of_scores(self, scores: Floats) -> Floats:
        if not self.linear:
            return ndtr(scores)
        values = np.interp(scores, TABLE_SCORES, self.table)
        return (values - self.table[0]) / (float(np.ptp(self.table)) or 1)

    def values(self, scaled: Floats) -> Floats:
        if self.linear:
            return self.table[0] + scaled * np.ptp(self.table)
        return looked_up(self.table, ndtri(scaled).clip(-WIDEST_SCORE, WIDEST_SCORE))


class SeriesSimulator:
    lanes = 1

    def __init__(self, ground: Ground, settings: SeriesSettings, seed: Seed) -> None:
        self._settings = settings
        self._seed = seed
        self._cells = ground.cells
        self._longest = ground.longest_lag
        self._metric = ground.steps @ ground.search.scaling
        self.nodes = ground.cells.route.nodes
        self._scales = [_Scale(layers.table, settings.linear) for layers in ground.layers]
        points = [
            _Scale(back_transform(h, TABLE_SCORES), settings.linear) for h in ground.histograms
        ]
        pairs = zip(points, ground.scores.T, strict=True)
        self._samples = np.column_stack([scale.of_scores(scores) for scale, scores in pairs])

        scaled = [
            [scale.of_scores(own) for scale, own in zip(scales, layers.scores, strict=False)]
            for layers, *scales in zip(ground.layers, points, self._scales, strict=True)
        ]
        values = np.array(scaled)  # (variable, support, z, y, x)
        levels = np.nan_to_num(np.minimum(values * LEVELS, LEVELS - 1), nan=NODATA).astype(np.uint8)
        centres = np.zeros(levels.shape[1:], bool)
        centres[-1] = (levels[:, -1] != NODATA).all(axis=0)
        margins = [(0, 0), *((lag, lag) for lag in self._longest)]
        supports = zip(
            levels.swapaxes(0, 1), [np.ones(3, int), ground.cells.discretization], strict=False
        )
        mirrors = [mirrored(layer, self._longest, sizes) for layer, sizes in supports]
        levels = np.ascontiguousarray(np.stack(mirrors, axis=1))
        self._strides = np.array(levels.strides[1:])
        self._supports = levels.shape[1]
        weights = ground.weights
        self._image = Replicates(
            levels.ravel(),
            np.empty(0)
            if weights is None
            else np.log(np.pad(weights, margins, "reflect"), dtype=float).ravel(),
            np.flatnonzero(np.pad(centres, margins)).astype(np.uint32),
            levels[0].size,
        )
        self.replicates = len(self._image.centres)

    def realize(self, numbers: range, tick: Tick, strata: Integers | None = None) -> Batch:
        """It steers nothing, so `strata` make no difference."""
        settings = self._settings
        generator = self._seed.child(numbers[0]).generator()
        image = self._image
        if self.replicates > settings.replicates:
            some = generator.choice(image.centres, settings.replicates, replace=False)
            image = image._replace(centres=np.sort(some))
        variables = len(self._scales)
        work = len(image.centres) * settings.neighbours * variables**2
        path = self._cells.route.draw(generator, math.ceil(_WORK_A_CALL / work))
        field = np.vstack([self._samples, np.empty((self.nodes, variables))])
        counts = Counter[str]()
        for segment in path.segments:
            templates = self.templates(segment)
            uniforms = generator.random((len(segment.nodes), variables))
            counts["template_reduced"] += simulate_nodes(
                segment.first_slot, templates, uniforms, image, settings.series, field
            )
            counts["no_neighbours"] += int(np.sum(templates.counts == 0))
            tick(len(segment.nodes))
        drawn = zip(self._scales, field[len(self._samples) :].T, strict=True)
        columns = [scale.values(scaled) for scale, scaled in drawn]
        return Batch(self._cells.filled(path.segments, columns)[None], counts)

    def templates(self, segment: Segment) -> Templates:
        """Samples are matched among the image's points, and earlier nodes at their own support."""
        sizes = self._cells.discretization
        most = self._settings.neighbours
        fills_in = segment.stage.strides.max() == 1 and len(self._cells.route.stages) > 1
        if fills_in and not self._settings.everywhere:
            flat = self._longest[0] == 0 and self._supports == 1
            most = _NEAR if flat else 2 * _NEAR
        near = segment.neighbours(np.diag(sizes * 1.0), most)
        sampled = near.slots < len(self._samples)
        used = np.arange(most) < near.counts[:, None]
        exact = np.where(used[..., None], near.lags, 0)
        # The image holds a block at its first point, so a sample's lag counts from there.
        lags = np.floor(exact + sampled[..., None] * (sizes - 1) / 2 + _TO_CELL).astype(np.int64)
        used &= (np.abs(lags) <= self._longest).all(axis=2)
        offsets = lags @ self._strides[1:] - sampled * (self._supports - 1) * self._strides[0]
        earlier = np.tri(most, k=-1, dtype=bool) & used[:, None, :]
        repeated = ((offsets[:, :, None] == offsets[:, None, :]) & earlier).any(axis=2)
        used &= (offsets != 0) & ~repeated  # A replicate has one value in a cell.
        distances = np.where(used, np.linalg.norm(exact @ self._metric, axis=2), np.inf)
        order = np.argsort(distances, axis=1, kind="stable")
        offsets, slots = (np.take_along_axis(own, order, 1) for own in (offsets, near.slots))
        return Templates(offsets, slots, used.sum(axis=1), _NEAR)


def mirrored(layers: Integers, margins: Integers, sizes: Integers) -> Integers:
    """(variable, z, y, x) with reflected margins. A block of `sizes` turns about its middle."""
    for axis, (margin, size) in enumerate(zip(margins, sizes, strict=True), 1):
        last, half = layers.shape[axis] - 1, (size - 1) / 2
        middles = last - abs(last - abs(np.arange(-margin, last + margin + 1) + half))
        layers = layers.take((middles - half).clip(0, last + 1 - size).astype(int), axis)
    return layers
