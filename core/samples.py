"""Measured values at points."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .arrays import Array, Floats, Integers

NO_HOLE = -1
Categories = tuple[tuple[int, str], ...]  # Each code with its name, in the order of the codes.


@dataclass(frozen=True, eq=False)
class Samples:
    """Points with a value of each variable, NaN where one was not measured."""

    points: Floats  # (sample, xyz); z is zero in 2D
    values: Floats  # (sample, variable)
    weights: Floats
    holes: Integers  # The same number for the samples of one drillhole, or `NO_HOLE`.
    names: tuple[str, ...]
    ndim: int
    categories: Categories = ()  # If there are any, the one variable holds their codes.
    sheet: Floats | None = None  # Of an unfolded body: two rows along it, then its normal.
    supports: Floats | None = None  # The `support_shares` of composites, as they were read.

    @classmethod
    def at(cls, points: Floats, values: Floats, names: Sequence[str] = ("value",)) -> Samples:
        """Samples of equal weight, at (x, y) or (x, y, z)."""
        count, ndim = points.shape
        points = np.pad(points, ((0, 0), (0, 3 - ndim)))
        values = values.reshape(count, len(names))
        return cls(points, values, np.ones(count), np.full(count, NO_HOLE), tuple(names), ndim)

    @classmethod
    def joined(cls, groups: Sequence[Samples]) -> Samples:
        columns = {
            name: np.concatenate([getattr(group, name) for group in groups])
            for name in ("points", "values", "weights", "holes")
        }
        first = groups[0]
        return cls(**columns, names=first.names, ndim=first.ndim, categories=first.categories)

    def __len__(self) -> int:
        return len(self.points)

    @property
    def drillholes(self) -> int:
        """How many there are; 0 unless most samples lie in holes of several samples, in 3D."""
        count = len(np.unique(named := self.holes[self.holes != NO_HOLE]))
        return count if self.ndim == 3 and len(named) >= max(2 * count, len(self) / 2) else 0

    def units(self) -> Integers:
        """Each sample's hole, counted from 0. One without a hole is a hole of its own."""
        named = np.where(self.holes == NO_HOLE, -1 - np.arange(len(self)), self.holes)
        return np.unique(named, return_inverse=True)[1]

    def take(self, which: Array) -> Samples:
        """The samples picked by a mask or by indices."""
        return replace(
            self,
            points=self.points[which],
            values=self.values[which],
            weights=self.weights[which],
            holes=self.holes[which],
            supports=None if self.supports is None else self.supports[which],
        )

    def merged(self) -> Samples:
        """One sample a place, with the sum of the weights there and the mean of the values.

        Of categories it takes the commonest, or of those the lowest code. The result is
        sorted by place, so the order of a file's rows affects nothing.
        """
        places, place = np.unique(self.points, axis=0, return_inverse=True)
        place = place.ravel()
        merge = _commonest if self.categories else _mean
        values = np.column_stack([merge(place, column, len(places)) for column in self.values.T])
        weights = np.bincount(place, self.weights, minlength=len(places)).astype(float)
        holes = np.full(len(places), NO_HOLE)
        np.maximum.at(holes, place, self.holes)
        merged = replace(self, points=places, values=values, weights=weights, holes=holes)
        if self.supports is not None:
            merged = replace(merged, supports=np.minimum(np.bincount(place, self.supports), 1))
        return merged.numbered_by_place()

    def by_support(self, weights: Floats) -> Floats:
        """Declustering weights, lowered for short composites."""
        if self.supports is None or self.supports.min() == 1:
            return weights
        lowered = weights * self.supports
        return lowered / lowered.mean()

    def numbered_by_place(self) -> Samples:
        """With the holes numbered from west to east, so that their names affect nothing."""
        holes = self.holes[np.lexsort(self.points.T[::-1])]
        numbers, firsts = np.unique(holes, return_index=True)
        ranks = firsts.argsort().argsort()[np.searchsorted(numbers, self.holes)]
        return replace(self, holes=np.where(self.holes == NO_HOLE, NO_HOLE, ranks))

    def indicators(self) -> Floats:
        """(sample, category): 1 for the sample's own category and 0 for the others."""
        return (self.values == [code for code, _ in self.categories]).astype(float)


def _mean(place: Integers, values: Floats, places: int) -> Floats:
    known = ~np.isnan(values)
    count = np.bincount(place[known], minlength=places)
    total = np.bincount(place[known], values[known], minlength=places)
    return np.divide(total, count, out=np.full(places, np.nan), where=count > 0)


def _commonest(place: Integers, codes: Floats, places: int) -> Floats:
    pairs, votes = np.unique(np.column_stack([place, codes]), axis=0, return_counts=True)
    pairs = pairs[np.lexsort((pairs[:, 1], -votes, pairs[:, 0]))]
    return pairs[np.searchsorted(pairs[:, 0], np.arange(places)), 1]


def with_values(samples: Samples, values: Floats, name: str | None = None) -> Samples:
    names = samples.names if name is None else (name,)
    return replace(samples, values=values.reshape(-1, 1).astype(float), names=names, categories=())


def support_shares(lengths: Floats) -> Floats:
    """A composite counts in full from half the usual length, and below that in proportion.

    >>> support_shares(np.array([2, 2, 1, 0.4, 2])).tolist()
    [1.0, 1.0, 1.0, 0.4, 1.0]
    """
    assayed = lengths > 0
    usual = np.median(lengths[assayed]) if assayed.any() else 1
    return np.where(assayed, np.minimum(2 * lengths / usual, 1), 1)
