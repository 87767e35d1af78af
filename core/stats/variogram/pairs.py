"""Pairs of samples: found in batches, thinned where they abound, and summed by lag class."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import pdist

from ...arrays import Floats, Integers
from ...jit import inlined, kernel
from ...samples import NO_HOLE, Samples

# What `add_pairs` sums for each class and each two variables.
PAIRS, WEIGHT, SQUARED_WEIGHT, GAMMA, DISTANCE, EXPOSURE = range(6)
SUMS = 6
NO_CLASS = -1
EDGE = 1e-7  # Rounding error must not decide the class of a pair on an edge.
Check = Callable[[], None]  # Raises if the run was cancelled.
_PROBES = 1200
_BATCH = 500_000
_MOST_CELLS = 4000  # Along one axis, so that their numbers fit 64 bits.
_MOST_SHELLS = 30
OFF_GRID = 1.000137  # Keeps a limit off the distances that regular sampling repeats.


@kernel
def find_pairs(
    points: Floats,
    cells: Integers,
    rows: Integers,
    inner: float,
    outer: float,
    start: int,
    pairs: Integers,
) -> tuple[int, int]:
    """Fill `pairs` with those more than `inner` and at most `outer` apart, from sample `start` on.

    Samples are sorted by the number of their cell. `rows` holds the steps in that number to the
    adjoining rows of cells that come later. Returns the count, and where to start next.
    """
    count = 0
    for head in range(start, len(points)):
        if count + len(points) > len(pairs):
            return count, head
        for row in rows:
            first = max(_first_from(cells, cells[head] + row - 1), head + 1)
            for tail in range(first, _first_from(cells, cells[head] + row + 2)):
                x, y, z = _lag(points, head, tail)
                square = x * x + y * y + z * z
                pairs[count, 0] = head
                pairs[count, 1] = tail
                count += (square > inner * inner) & (square <= outer * outer)
    return count, len(points)


@kernel
def cone_classes(
    points: Floats,
    pairs: Integers,
    axis: Floats,
    cosine: float,
    bandwidth: float,
    size: float,
    count: int,
) -> Integers:
    """The nearest multiple of `size`, up to `count`, for the pairs in a cone around `axis`."""
    classes = np.full(len(pairs), NO_CLASS)
    for pair in range(len(pairs)):
        x, y, z = _lag(points, pairs[pair, 0], pairs[pair, 1])
        square = x * x + y * y + z * z
        along = x * axis[0] + y * axis[1] + z * axis[2]
        inside = along * along >= square * (cosine * cosine - EDGE)
        if inside and square - along * along <= bandwidth * bandwidth * (1 + EDGE):
            steps = math.sqrt(square) / size + 0.5 + EDGE
            if steps < count + 1:
                classes[pair] = int(steps)
    return classes


@kernel
def box_classes(points: Floats, pairs: Integers, sizes: Floats, halves: Integers) -> Integers:
    """The cell of each lag in a box around lag zero: x fastest, then y, then z."""
    classes = np.empty(len(pairs), np.int64)
    for pair in range(len(pairs)):
        cell = 0
        for axis in range(2, -1, -1):
            steps = (points[pairs[pair, 1], axis] - points[pairs[pair, 0], axis]) / sizes[axis]
            nearest = abs(steps) + 0.5 + EDGE
            if nearest >= halves[axis] + 1:
                cell = NO_CLASS
                break
            offset = int(nearest) if steps > 0 else -int(nearest)
            cell = cell * (2 * halves[axis] + 1) + halves[axis] + offset
        classes[pair] = cell
    return classes


@kernel
def sector_classes(points: Floats, pairs: Integers, rings: int, strips: int) -> Integers:
    """A ring and a sector for each lag.

    Ring k starts at a distance of the square root of 2 to the power k. The sectors are the
    `strips` by `strips` squares on each of three faces of a cube.
    """
    classes = np.empty(len(pairs), np.int64)
    for pair in range(len(pairs)):
        x, y, z = _lag(points, pairs[pair, 0], pairs[pair, 1])
        ring = min(int(math.log2(max(x * x + y * y + z * z, 1.0))), rings - 1)
        face = 0
        if abs(y) > abs(x) and abs(y) >= abs(z):
            face = 1
            x, y = y, x
        elif abs(z) > abs(x):
            face = 2
            x, z = z, x
        x = x if x else 1.0
        square = _strip(y / x, strips) * strips + _strip(z / x, strips)
        classes[pair] = (ring * 3 + face) * strips * strips + square
    return classes


@kernel
def add_pairs(
    points: Floats,
    values: Floats,
    weights: Floats,
    exposures: Floats,
    pairs: Integers,
    classes: Integers,
    sums: Floats,
) -> None:
    """Add to the lower triangles of (class, variable, variable, sum)."""
    for pair in range(len(pairs)):
        row = classes[pair]
        head = pairs[pair, 0]
        tail = pairs[pair, 1]
        if row == NO_CLASS:
            continue
        x, y, z = _lag(points, head, tail)
        distance = math.sqrt(x * x + y * y + z * z)
        weight = weights[head] * weights[tail]
        for a in range(values.shape[1]):
            for b in range(a + 1):
                product = (values[head, a] - values[tail, a]) * (values[head, b] - values[tail, b])
                if math.isnan(product):
                    continue
                sums[row, a, b, PAIRS] += 1
                sums[row, a, b, WEIGHT] += weight
                sums[row, a, b, SQUARED_WEIGHT] += weight * weight
                sums[row, a, b, GAMMA] += weight * product / 2
                sums[row, a, b, DISTANCE] += weight * distance
                sums[row, a, b, EXPOSURE] += weight * (exposures[head, a] + exposures[tail, a]) / 2


@kernel
def add_moments(
    points: Floats, weights: Floats, pairs: Integers, classes: Integers, sums: Floats
) -> None:
    """Add the weighted xx, yy, zz, xy, xz and yz of the lags, then the weight, to (class, 7)."""
    for pair in range(len(pairs)):
        row = classes[pair]
        head = pairs[pair, 0]
        tail = pairs[pair, 1]
        x, y, z = _lag(points, head, tail)
        weight = weights[head] * weights[tail]
        for place, term in enumerate((x * x, y * y, z * z, x * y, x * z, y * z, 1.0)):
            sums[row, place] += weight * term


@kernel
def add_by_block(
    values: Floats,
    weights: Floats,
    exposures: Floats,
    blocks: Integers,
    pairs: Integers,
    classes: Integers,
    sums: Floats,
) -> None:
    """Add gamma and exposure to (class, variable, block, 2), for each block that a pair touches."""
    for pair in range(len(pairs)):
        row = classes[pair]
        head = pairs[pair, 0]
        tail = pairs[pair, 1]
        weight = weights[head] * weights[tail] / 2
        for a in range(values.shape[1]):
            gamma = weight * (values[head, a] - values[tail, a]) ** 2
            if math.isnan(gamma):
                continue
            exposure = weight * (exposures[head, a] + exposures[tail, a])
            sums[row, a, blocks[head], 0] += gamma
            sums[row, a, blocks[head], 1] += exposure
            if blocks[tail] != blocks[head]:
                sums[row, a, blocks[tail], 0] += gamma
                sums[row, a, blocks[tail], 1] += exposure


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
        level = row * (y.max() + 2)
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


@inlined
def _lag(points: Floats, head: int, tail: int) -> tuple[float, float, float]:
    return (
        points[tail, 0] - points[head, 0],
        points[tail, 1] - points[head, 1],
        points[tail, 2] - points[head, 2],
    )


@inlined
def _first_from(cells: Integers, least: int) -> int:
    """`np.searchsorted`, which takes half a second to compile."""
    low = 0
    high = len(cells)
    while low < high:
        middle = (low + high) // 2
        if cells[middle] < least:
            low = middle + 1
        else:
            high = middle
    return low


@inlined
def _strip(slope: float, strips: int) -> int:
    return min(int((slope + 1) * 0.5 * strips), strips - 1)


def _shuffle(count: int) -> Integers:
    return np.random.default_rng(0).permutation(count)
