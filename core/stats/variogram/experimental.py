"""Experimental variograms: along directions, down the holes, and as a map of lags."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Integers
from ...grid import Grid
from ...samples import Samples
from ..anisotropy import Ellipsoid
from . import pairs as kernels
from .classes import adjusted_gamma, mirrored
from .pairs import OFF_GRID, Check, PairSearch, local_points
from .spread import ratio

MOST_UNTHINNED = 10_000  # Samples.
_PAIRS_A_SHELL = 2_000_000
_PAIRS_A_SAMPLE = 10


@dataclass(frozen=True)
class Cone:
    """The lags within `tolerance` degrees of a direction and `bandwidth` of its axis.

    Class k runs from k - 1/2 up to k + 1/2 times `size`, for k from 0 to `count`.
    """

    size: float
    count: int
    azimuth: float = 0.0
    dip: float = 0.0
    tolerance: float = 90.0
    bandwidth: float = math.inf

    @property
    def axis(self) -> Floats:
        return Ellipsoid((1, 1, 1), (self.azimuth, self.dip, 0)).axes[0]

    @property
    def reach(self) -> float:
        return (self.count + 0.5) * self.size

    @property
    def cells(self) -> int:
        return self.count + 1

    def classes(self, points: Floats, pairs: Integers) -> Integers:
        limits = math.cos(math.radians(self.tolerance)), float(self.bandwidth), float(self.size)
        return kernels.cone_classes(points, pairs, self.axis, *limits, self.count)


@dataclass(frozen=True)
class Box:
    """Cells of lags along x, y and z: one on lag zero, and `halves` more on either side."""

    sizes: tuple[float, float, float]
    halves: tuple[int, int, int]

    @property
    def reach(self) -> float:
        return float(np.linalg.norm(np.add(self.halves, 0.5) * self.sizes))

    @property
    def cells(self) -> int:
        return math.prod(2 * half + 1 for half in self.halves)

    def classes(self, points: Floats, pairs: Integers) -> Integers:
        sizes = np.array(self.sizes, float)
        return kernels.box_classes(points, pairs, sizes, np.array(self.halves, np.int64))

    def grid(self, ndim: int) -> Grid:
        halves = np.array(self.halves[:ndim])
        sizes = self.sizes[:ndim]
        return Grid(tuple(-(halves + 0.5) * sizes), sizes, tuple(2 * halves + 1))

    def image(self, figures: Floats) -> Floats:
        """A figure of each class as (level, row, column)."""
        return figures.reshape([2 * half + 1 for half in self.halves[::-1]])[:, ::-1]


@dataclass(frozen=True, eq=False)
class Measured:
    """Each array is (class, variable, variable), with NaN where there are no pairs.

    Gamma is half the mean product of two variables' differences, each pair weighted by the
    product of its samples' weights. `adjusted` is gamma without the proportional effect.
    """

    pairs: Integers
    distance: Floats
    gamma: Floats
    adjusted: Floats
    complete_to: float  # Pairs were thinned beyond this distance.


def measure(
    samples: Samples,
    layouts: Sequence[Cone | Box],
    exposures: Floats | None = None,
    down_hole: bool = False,
    check: Check | None = None,
) -> list[Measured]:
    """The variograms in each layout of classes, from one search for pairs."""
    many = len(samples) > MOST_UNTHINNED
    budget = max(_PAIRS_A_SHELL, _PAIRS_A_SAMPLE * len(samples)) if many else math.inf
    reach = max(layout.reach for layout in layouts) * OFF_GRID
    search = PairSearch(samples, reach, budget, down_hole, check)
    points = local_points(samples)
    values = np.ascontiguousarray(samples.values, float)
    exposures = np.ones(values.shape) if exposures is None else exposures
    size = len(samples.names)
    sums = [np.zeros((layout.cells, size, size, kernels.SUMS)) for layout in layouts]
    for pairs, factor in search:
        weights = samples.weights * factor
        for layout, totals in zip(layouts, sums, strict=True):
            classes = layout.classes(points, pairs)
            kernels.add_pairs(points, values, weights, exposures, pairs, classes, totals)
    return [
        _finished(_both_ways(totals) if isinstance(layout, Box) else totals, search.complete_to)
        for layout, totals in zip(layouts, sums, strict=True)
    ]


def _both_ways(sums: Floats) -> Floats:
    """A pair belongs to its lag's cell and to the opposite one."""
    both = sums + sums[::-1]
    both[len(sums) // 2] /= 2
    return both


def _finished(sums: Floats, complete_to: float) -> Measured:
    weight = mirrored(sums)[..., kernels.WEIGHT]
    return Measured(
        sums[..., kernels.PAIRS].astype(np.int64),
        ratio(sums[..., kernels.DISTANCE], weight, np.nan),
        ratio(sums[..., kernels.GAMMA], weight, np.nan),
        np.where(weight > 0, adjusted_gamma(sums), np.nan),
        complete_to,
    )
