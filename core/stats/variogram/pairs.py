"""The pairs of samples within a distance, a batch at a time and thinned where they abound."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import pdist

from ...arrays import Floats, Integers
from ...samples import NO_HOLE, Samples
from .kernels import find_pairs

Check = Callable[[], None]  # Raises if the run was cancelled.
_PROBES = 1200
_BATCH = 500_000
_MOST_CELLS = 4000  # Along one axis, so that their numbers fit 64 bits.
_MOST_SHELLS = 30
OFF_GRID = 1.000137  # Keeps a limit off the distances that regular sampling repeats.


@dataclass(frozen=True)
class Shell:
    """Distances at which one pair in `groups` is used."""

    inner: float
    outer: float
    groups: int


class PairSearch:
    """The pairs up to `reach` apart; with `down_hole`, only those within one drillhole.

    Distances are cut into shells, each half as far out as the last. Where a shell has more than
    `budget` pairs, the samples are dealt into groups by a fixed shuffle and paired within their
    group. So every sample counts at every distance, and the shortest lags keep all their pairs.
    """

    def __init__(
        self,
        samples: Samples,
        reach: float,
        budget: float,
        down_hole: bool = False,
        check: Check | None = None,
    ) -> None:
        self._points = local_points(samples)
        self._check = check
        self._labels = np.zeros(len(samples), int)
        if down_hole:
            alone = -1 - np.arange(len(samples))
            self._labels = np.where(samples.holes == NO_HOLE, alone, samples.holes)
        self.shells = self._plan(reach, budget) if len(samples) > 1 else []

    @property
    def complete_to(self) -> float:
        """The distance up to which no pair is left out."""
        return min((shell.inner for shell in self.shells if shell.groups > 1), default=math.inf)

    def _plan(self, reach: float, budget: float) -> list[Shell]:
        count = len(self._points)
        if count * (count - 1) / 2 <= budget:
            return [Shell(0, reach, 1)]
        probes = _shuffle(count)[:_PROBES]
        distances = pdist(self._points[probes])[pdist(self._labels[probes, None]) == 0]
        distances = distances[distances > 0]
        shells = []
        for _ in range(_MOST_SHELLS):
            expected = np.count_nonzero(distances <= reach) * (count / len(probes)) ** 2
            if expected <= budget:
                break
            shells.append(Shell(reach / 2 / OFF_GRID, reach, math.ceil(expected / budget)))
            reach = shells[-1].inner
        return [Shell(0, reach, 1), *shells[::-1]]

    def __iter__(self) -> Iterator[tuple[Integers, float]]:
        """Batches of (pair, 2) indices, and the factor on each weight that undoes thinning."""
        buffer = np.empty((_BATCH + len(self._points), 2), np.int64)
        for shell in self.shells:
            cells, rows = self._cells(shell)
            order = np.argsort(cells, kind="stable")
            points = self._points[order]
            cells = cells[order]
            start = 0
            while start < len(points):
                if self._check:
                    self._check()
                count, start = find_pairs(
                    points, cells, rows, float(shell.inner), float(shell.outer), start, buffer
                )
                yield order[buffer[:count]], math.sqrt(shell.groups)

    def _cells(self, shell: Shell) -> tuple[Integers, Integers]:
        """Each sample's cell, and the steps to later rows. Groups share no cells."""
        groups = self._labels * shell.groups + _shuffle(len(self._points)) % shell.groups
        groups = np.unique(groups, return_inverse=True)[1]
        size = max(shell.outer * OFF_GRID, self._points.max() / _MOST_CELLS) or 1.0
        x, y, z = (self._points / size).astype(np.int64).T + 1
        row = x.max() + 2
        level = (x.max() + 2) * (y.max() + 2)
        cells = (groups * (z.max() + 2) + z) * level + y * row + x
        return cells, np.array([0, row, level - row, level, level + row])


def local_points(samples: Samples) -> Floats:
    """Coordinates counted from the samples' lowest corner."""
    return np.ascontiguousarray(samples.points - samples.points.min(axis=0, initial=np.inf), float)


def usual_reach(samples: Samples) -> float:
    """The longest lag worth measuring: the median distance, about half the width of the field."""
    distances = pdist(local_points(samples)[_shuffle(len(samples))[:_PROBES]])
    distances = distances[distances > 0]
    return float(np.median(distances)) * OFF_GRID if len(distances) else 1.0


def hole_steps(samples: Samples) -> Floats:
    """The (x, y, z) from each sample to the next one of its drillhole."""
    drilled = samples.take(samples.holes != NO_HOLE)
    _, hole = np.unique(drilled.holes, return_inverse=True)
    low, high = np.full((2, hole.max(initial=0) + 1, 3), [[[np.inf]], [[-np.inf]]])
    np.minimum.at(low, hole, drilled.points)
    np.maximum.at(high, hole, drilled.points)
    along = drilled.points[np.arange(len(hole)), (high - low).argmax(axis=1)[hole]]
    order = np.lexsort((along, hole))
    steps = np.diff(drilled.points[order], axis=0)[np.diff(hole[order]) == 0]
    return steps[steps.any(axis=1)]


def _shuffle(count: int) -> Integers:
    return np.random.default_rng(0).permutation(count)
