"""Measured values at points."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .arrays import Array, Floats


@dataclass(frozen=True, eq=False)
class Samples:
    """Points with a value of each variable, NaN where one was not measured."""

    points: Floats  # (sample, xyz); z is zero in 2D
    values: Floats  # (sample, variable)
    weights: Floats
    names: tuple[str, ...]
    ndim: int

    @classmethod
    def none(cls, names: Sequence[str], ndim: int) -> Samples:
        return cls(np.empty((0, 3)), np.empty((0, len(names))), np.empty(0), tuple(names), ndim)

    @classmethod
    def joined(cls, groups: Sequence[Samples]) -> Samples:
        parts = zip(*((group.points, group.values, group.weights) for group in groups), strict=True)
        points, values, weights = map(np.concatenate, parts)
        return cls(points, values, weights, groups[0].names, groups[0].ndim)

    def __len__(self) -> int:
        return len(self.points)

    def take(self, which: Array) -> Samples:
        """The samples picked by a mask or by indices."""
        return replace(
            self, points=self.points[which], values=self.values[which], weights=self.weights[which]
        )

    def merged(self) -> Samples:
        """One sample a place, with the mean of the values there and the sum of the weights.

        The result is sorted by place, so the order of a file's rows affects nothing.
        """
        places, place = np.unique(self.points, axis=0, return_inverse=True)
        place = place.ravel()
        values = np.full((len(places), len(self.names)), np.nan)
        for variable, column in enumerate(self.values.T):
            known = ~np.isnan(column)
            count = np.bincount(place[known], minlength=len(places))
            total = np.bincount(place[known], column[known], minlength=len(places))
            np.divide(total, count, out=values[:, variable], where=count > 0)
        weights = np.bincount(place, self.weights, minlength=len(places)).astype(float)
        return replace(self, points=places, values=values, weights=weights)
