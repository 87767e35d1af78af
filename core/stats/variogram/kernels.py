"""The loops over pairs of samples: finding them, sorting them into classes, and summing."""

from __future__ import annotations

import math

import numpy as np

from ...arrays import Floats, Integers
from ...jit import inlined, kernel

# What `add_pairs` sums for each class and each two variables.
PAIRS, WEIGHT, SQUARED_WEIGHT, GAMMA, DISTANCE, EXPOSURE = range(6)
SUMS = 6
NO_CLASS = -1
EDGE = 1e-7  # Rounding error must not decide the class of a pair on an edge.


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
        low, high = (middle + 1, high) if cells[middle] < least else (low, middle)
    return low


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


@inlined
def _strip(slope: float, strips: int) -> int:
    return min(int((slope + 1) * 0.5 * strips), strips - 1)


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
            face, x, y = 1, y, x
        elif abs(z) > abs(x):
            face, x, z = 2, z, x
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
        own = classes[pair]
        head = pairs[pair, 0]
        tail = pairs[pair, 1]
        if own == NO_CLASS:
            continue
        x, y, z = _lag(points, head, tail)
        distance = math.sqrt(x * x + y * y + z * z)
        weight = weights[head] * weights[tail]
        for a in range(values.shape[1]):
            for b in range(a + 1):
                product = (values[head, a] - values[tail, a]) * (values[head, b] - values[tail, b])
                if math.isnan(product):
                    continue
                sums[own, a, b, PAIRS] += 1
                sums[own, a, b, WEIGHT] += weight
                sums[own, a, b, SQUARED_WEIGHT] += weight * weight
                sums[own, a, b, GAMMA] += weight * product / 2
                sums[own, a, b, DISTANCE] += weight * distance
                sums[own, a, b, EXPOSURE] += weight * (exposures[head, a] + exposures[tail, a]) / 2


@kernel
def add_moments(
    points: Floats, weights: Floats, pairs: Integers, classes: Integers, sums: Floats
) -> None:
    """Add the weighted xx, yy, zz, xy, xz and yz of the lags, then the weight, to (class, 7)."""
    for pair in range(len(pairs)):
        own = classes[pair]
        head = pairs[pair, 0]
        tail = pairs[pair, 1]
        x, y, z = _lag(points, head, tail)
        weight = weights[head] * weights[tail]
        for place, term in enumerate((x * x, y * y, z * z, x * y, x * z, y * z, 1.0)):
            sums[own, place] += weight * term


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
        own = classes[pair]
        head = pairs[pair, 0]
        tail = pairs[pair, 1]
        weight = weights[head] * weights[tail] / 2
        for a in range(values.shape[1]):
            gamma = weight * (values[head, a] - values[tail, a]) ** 2
            if math.isnan(gamma):
                continue
            exposure = weight * (exposures[head, a] + exposures[tail, a])
            sums[own, a, blocks[head], 0] += gamma
            sums[own, a, blocks[head], 1] += exposure
            if blocks[tail] != blocks[head]:
                sums[own, a, blocks[tail], 0] += gamma
                sums[own, a, blocks[tail], 1] += exposure
