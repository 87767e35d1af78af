"""Replicates among the samples, within tolerances of lag and angle.

Lags fall into classes of length and direction. Each sample has at most one partner in
each class, so its partners form a replicate of any template that has those classes.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from ...arrays import Floats, Integers
from ...jit import inlined

NO_PAIR = -1
_MOST_CENTRES = 4096
_TRIED = 3  # Samples near the middle of a class.


class LagSectors(NamedTuple):
    """Lags are (level, row, column) in the image's cells. Classes run by length, then direction."""

    directions: Floats
    lengths: Floats  # From one cell, growing by a constant factor.
    log_step: float

    @classmethod
    def of(cls, longest_lag: Integers, lag_tolerance: float, angle_tolerance: float) -> LagSectors:
        """The directions lead to the cells of a cube, so they include the axes and diagonals."""
        half = int(np.ceil(22.5 / angle_tolerance - 1e-9)) * (longest_lag > 0)
        lags = np.indices(tuple(2 * half + 1)).reshape(3, -1).T - half
        lags = lags[np.abs(lags).max(axis=1) == half.max()]
        step = float(np.log((1 + lag_tolerance) / (1 - lag_tolerance)))
        lengths = np.exp(np.arange(0, np.log(longest_lag.max()) + 1e-9, step))
        return cls(lags / np.linalg.norm(lags, axis=1, keepdims=True), lengths, step)

    @property
    def middles(self) -> Floats:
        return np.multiply.outer(self.lengths, self.directions).reshape(-1, 3)


@inlined
def class_of_lag(classes: LagSectors, up: float, down: float, across: float) -> int:
    """-1 for a lag that is too short or too long for any class."""
    length = np.sqrt(up * up + down * down + across * across)
    ring = int(np.floor(np.log(max(length, 1e-9)) / classes.log_step + 0.5))
    best = -np.inf
    nearest = 0
    directions = classes.directions
    for index in range(len(directions)):
        along = up * directions[index, 0] + down * directions[index, 1]
        along += across * directions[index, 2]
        if along > best + 1e-9:
            best = along
            nearest = index
    return ring * len(directions) + nearest if 0 <= ring < len(classes.lengths) else -1


@dataclass(frozen=True, eq=False)
class SamplePairs:
    classes: LagSectors
    places: Floats  # Of all samples, in the image's cells.
    centres: Integers  # The samples that serve as centres: all, or a random part.
    table: Integers  # (class, centre): a sample, or `NO_PAIR`.

    @classmethod
    def find(
        cls, places: Floats, classes: LagSectors, angle_tolerance: float, check: Callable[[], None]
    ) -> SamplePairs:
        centres = np.random.default_rng(0).permutation(len(places))[:_MOST_CENTRES]
        tree = KDTree(places)
        middles = classes.middles
        table = np.full((len(middles), len(centres)), NO_PAIR, np.int32)
        low, high = np.exp([-classes.log_step / 2, classes.log_step / 2])
        cosine = np.cos(np.radians(angle_tolerance)) - 1e-9
        reach = np.sqrt(1 + high**2 - 2 * high * cosine)
        workers = -1 if len(centres) == _MOST_CENTRES else 1
        for partners, middle in zip(table, middles, strict=True):
            check()
            length = float(np.linalg.norm(middle))
            ends = places[centres] + middle
            _, near = tree.query(ends, _TRIED, distance_upper_bound=reach * length, workers=workers)
            for tried in near.T[::-1]:
                lags = places[np.minimum(tried, len(places) - 1)] - places[centres]
                sizes = np.linalg.norm(lags, axis=1)
                fits = (tried < len(places)) & (sizes >= low * length) & (sizes < high * length)
                fits &= lags @ middle >= cosine * sizes * length
                partners[fits] = tried[fits]
        return cls(classes, places, centres, table)

    def pairs(self, lag_class: int) -> tuple[Integers, Integers]:
        found = self.table[lag_class] != NO_PAIR
        return self.centres[found], self.table[lag_class, found]
