"""The standard errors of figures that are measured on samples, which are not independent."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Integers
from ..samples import NO_HOLE, Samples
from .variogram.pairs import OFF_GRID

_REPLICATES = 48
_MOST_UNITS = 1024
_UNITS_WITHOUT_HOLES = 64
_FEWEST_HOLES = 8
_SWING = 0.5  # The share of its weight that a unit gains or loses. It keeps all weights above 0.


class Estimate(NamedTuple):
    """Figures with their standard errors, in arrays of one shape. NaN where there are none."""

    value: Floats
    error: Floats

    @classmethod
    def exact(cls, value: Floats | float) -> Estimate:
        return cls(np.asarray(value, float), np.zeros(np.shape(value)))

    def at(self, *index: Any) -> Estimate:
        return Estimate(*(np.asarray(part[index]) for part in self))


def compact_groups(points: Floats, most: float) -> Integers:
    """Groups of equally many points, by halving along the longest side. 2k adjoins 2k + 1."""
    parts = [np.arange(len(points))]
    points = points - points.min(axis=0, initial=np.inf)
    points = (points / (points.max() or 1)).round(7) * OFF_GRID ** np.arange(3)
    while 2 * len(parts) <= most:
        halves = []
        for part in parts:
            along = points[part, points[part].std(axis=0).argmax()]
            halves += np.array_split(part[np.argsort(along, kind="stable")], 2)
        parts = halves
    groups = np.empty(len(points), np.int64)
    for number, part in enumerate(parts):
        groups[part] = number
    return groups


def known_mean(rows: Floats) -> Floats:
    """The mean along the first axis of what is not NaN; NaN where all is."""
    counts = np.count_nonzero(~np.isnan(rows), axis=0)
    return np.where(counts > 0, np.nansum(rows, axis=0) / np.maximum(counts, 1), np.nan)


def jackknife(whole: Floats, without_each: Floats) -> Estimate:
    """From a figure, and the same with each group of the data left out in turn.

    A figure that cannot be had without one of the groups has no error that could be known.
    """
    return Estimate(whole, np.sqrt((len(without_each) - 1) * without_each.var(axis=0)))


class HalfSamples:
    """Errors by shifting weight between neighbouring samples, or between neighbouring holes.

    This is the half-sample replication of survey sampling. Unlike a bootstrap, it does not count
    as error the large-scale variation, which samples spread over the ground do capture.
    """

    def __init__(self, samples: Samples) -> None:
        self._weights = samples.weights
        self._units = error_units(samples)
        totals = np.bincount(self._units, samples.weights, minlength=2).reshape(-1, 2)
        shares = totals[:, ::-1] / totals.sum(axis=1, keepdims=True).clip(1e-300)
        signs = np.random.default_rng(0).choice([-1, 1], (_REPLICATES, len(totals), 1))
        self._factors = (1 + 2 * _SWING * signs * shares * [1, -1]).reshape(_REPLICATES, -1)

    def estimate(self, figure: Callable[[Floats], Floats]) -> Estimate:
        """`figure` measures the samples, given a factor on the weight of each."""
        whole = figure(np.ones(len(self._units)))
        others = np.array([figure(factors[self._units]) for factors in self._factors])
        return Estimate(whole, np.sqrt(known_mean((others - whole) ** 2)) / _SWING)


def error_units(samples: Samples) -> Integers:
    """Groups whose errors count as independent. In 3D: drillholes, or else blocks of ground."""
    if samples.ndim == 2:
        return compact_groups(samples.points, min(len(samples), _MOST_UNITS))
    names, holes = np.unique(samples.holes, return_inverse=True)
    if NO_HOLE in names or len(names) < _FEWEST_HOLES:
        return compact_groups(samples.points, min(len(samples), _UNITS_WITHOUT_HOLES))
    sums = np.column_stack([np.bincount(holes, axis) for axis in samples.points.T])
    middles = sums / np.bincount(holes)[:, None]
    return compact_groups(middles, min(len(names), _MOST_UNITS))[holes]


def grouped_error(figures: Floats, groups: Integers) -> float:
    """The standard error of their mean, if only the groups are independent. 0 for one group."""
    sums = np.bincount(np.unique(groups, return_inverse=True)[1], figures - figures.mean())
    return float(np.sqrt(sums @ sums * len(sums) / max(len(sums) - 1, 1)) / len(figures))
