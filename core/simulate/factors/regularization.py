"""Covariances between points and blocks, each the exact mean over a block's points.

Lags are (level, row, column) in blocks. A block's points are those of its refined grid, in order.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Integers
from ...jit import inlined, kernel, unsigned
from ...simd import LANES, Pack, if_above, load, store
from ...stats.kriging import aligned_rows, correlation
from ...stats.variogram.model import SHAPES, VariogramModel

_NUGGET = -1
_EXPONENTIAL = SHAPES.index("exponential")
_GAUSSIAN = SHAPES.index("gaussian")
_SAME_PLACE = 1e-5  # Of a block: the nugget is a structure with this range.
_VALUES_A_CALL = 2**20


class PointModels(NamedTuple):
    """The factors' models over a set of points, for kernels. A part is one structure."""

    first_parts: Integers  # (factor + 1)
    shapes: Integers
    sills: Floats
    scalings: Floats  # (part, lag, axis)
    reaches: Floats  # The squared scaled lag from the centre beyond which a part is zero.
    scaled: Floats  # (part, pack, axis) as rows of packs: the points, in each part's ranges.
    shares: Floats  # Packs of 1 / count for each point, and 0 for the padding.

    @classmethod
    def of(cls, models: Sequence[VariogramModel], axes: Floats, points: Floats) -> PointModels:
        """`axes` holds the (x, y, z) of a step along each axis of the lags."""
        parts = []
        first = [0]
        for model in models:
            parts.append((_NUGGET, model.nugget.item(), np.eye(3) / _SAME_PLACE))
            for part in model.structures:
                parts.append(
                    (SHAPES.index(part.shape), part.sills.item(), axes @ part.ranges.scaling)
                )
            first.append(len(parts))
        shapes, sills, scalings = map(np.array, zip(*parts, strict=True))
        packs = -(-len(points) // LANES)
        padded = np.pad(points, ((0, packs * LANES - len(points)), (0, 0))) @ scalings
        ranges = np.select([shapes == _EXPONENTIAL, shapes == _GAUSSIAN], [12.0, 3.5], 1.0)
        reaches = (ranges + np.linalg.norm(padded, axis=2).max(axis=1)) ** 2
        scaled = aligned_rows(3 * packs * len(parts))
        shares = aligned_rows(packs)
        scaled[:] = padded.reshape(-1, LANES, 3).transpose(0, 2, 1).reshape(-1, LANES)
        shares.ravel()[: len(points)] = 1 / len(points)
        return cls(np.array(first), shapes, sills.astype(float), scalings, reaches, scaled, shares)


class Tables(NamedTuple):
    """The covariances at those lags between blocks that a path meets."""

    strides: Integers  # A lag's key is its product with these, plus `middle`.
    middle: int
    block_rows: Integers  # For each key, its row in:
    block_block: Floats  # (factor, row)
    point_rows: Integers  # For each key, its row in:
    point_block: Floats  # (factor, row, point): from a block's points to the block at that lag.
    point_point: Floats  # (factor, point, point)


def block_points(discretization: Sequence[int]) -> Floats:
    """The lags from a block's centre to its points, so many along x, y and z."""
    counts = np.array(discretization[::-1])
    return (np.indices(tuple(counts)).reshape(3, -1).T + 0.5) / counts - 0.5


def tabulate(
    models: Sequence[VariogramModel],
    axes: Floats,
    discretization: Sequence[int],
    cells: Integers,
    earlier: Callable[[], Iterable[tuple[int, Integers]]],
    check: Callable[[], None],
) -> Tables:
    """`cells` are the blocks of a path, and `earlier` goes through it in segments.

    For each, it gives the first block, and each block's neighbours among the blocks, or below 0.
    """
    halves = np.zeros(3, np.int64)
    for segment in earlier():
        _widen(halves, cells, *segment)
        check()
    box = 2 * halves + 1
    strides = np.array([box[1] * box[2], box[2], 1])
    middle = int(box.prod()) // 2
    met = np.zeros((2, box.prod()), bool)
    met[:, middle] = True
    for segment in earlier():
        _mark(met, cells, strides, middle, *segment)
        check()

    points = block_points(discretization)
    counts = np.array(discretization[::-1])
    between = (points[:, None] - points).reshape(-1, 3)
    steps, which = np.unique(np.rint(between * counts), axis=0, return_inverse=True)
    which = which.reshape(len(points), -1)
    support = PointModels.of(models, axes, steps / counts)
    averaging = np.zeros((len(steps), len(points)))  # From the distinct steps to each point.
    averaging[which, np.arange(len(points))[:, None]] = 1 / len(points)

    def at(lags: Floats, weights: Floats) -> Floats:
        found = []
        size = _VALUES_A_CALL // len(steps) // len(models) + 1
        for start in range(0, len(lags), size):
            found.append(_at_lags(support, lags[start : start + size])[..., : len(steps)] @ weights)
            check()
        return np.concatenate(found, axis=1)

    far, near = (np.argwhere(marks.reshape(box)) - halves.astype(float) for marks in met)
    rows = np.cumsum(met, axis=1, dtype=np.int32) - 1
    padding = ((0, 0), (0, 0), (0, -len(points) % LANES))
    within = _at_lags(support, np.zeros((1, 3)))[:, 0][:, which]
    # The lags met are symmetric about zero, and so is the covariance of two blocks.
    half = at(np.ascontiguousarray(far[len(far) // 2 :]), averaging.mean(axis=1))
    return Tables(
        strides,
        middle,
        rows[0],
        np.ascontiguousarray(np.hstack([half[:, :0:-1], half])),
        rows[1],
        np.pad(at(np.ascontiguousarray(near), averaging), padding),
        np.ascontiguousarray(np.pad(within, padding)),
    )


@inlined
def parts_of(support: PointModels, factor: int) -> range:
    return range(unsigned(support.first_parts[factor]), unsigned(support.first_parts[factor + 1]))


@inlined
def add_to_points(
    support: PointModels,
    factor: int,
    up: float,
    down: float,
    across: float,
    rows: Floats,
    first: int,
) -> None:
    """Add the covariances between the end of a lag and the points to packs from `first` on."""
    packs = len(support.shares)
    for part in parts_of(support, factor):
        x, y, z = scaled_lag(support.scalings, part, up, down, across)
        if x * x + y * y + z * z < support.reaches[part]:
            shape = support.shapes[part]
            sill = support.sills[part]
            for pack in range(packs):
                found = correlations(shape, support.scaled, part * packs + pack, x, y, z)
                store(rows, first + pack, load(rows, first + pack) + sill * found)


@inlined
def scaled_lag(
    scalings: Floats, part: int, up: float, down: float, across: float
) -> tuple[float, float, float]:
    return (
        up * scalings[part, 0, 0] + down * scalings[part, 1, 0] + across * scalings[part, 2, 0],
        up * scalings[part, 0, 1] + down * scalings[part, 1, 1] + across * scalings[part, 2, 1],
        up * scalings[part, 0, 2] + down * scalings[part, 1, 2] + across * scalings[part, 2, 2],
    )


@inlined
def correlations(shape: int, scaled: Floats, pack: int, x: float, y: float, z: float) -> Pack:
    """Between a scaled place and a pack of others, whose three axes are consecutive rows."""
    dx = load(scaled, 3 * pack) - x
    dy = load(scaled, 3 * pack + 1) - y
    dz = load(scaled, 3 * pack + 2) - z
    if shape == _NUGGET:
        return if_above(dx * dx + dy * dy + dz * dz, 1.0, 0.0, 1.0)
    return correlation(shape, dx, dy, dz)


@kernel
def _widen(halves: Integers, cells: Integers, first: int, neighbours: Integers) -> None:
    """Widen `halves` to the longest lags between two blocks of one system."""
    for block in range(len(neighbours)):
        for axis in range(3):
            low = high = cells[first + block, axis]
            for other in neighbours[block]:
                if other >= 0:
                    low = min(low, cells[unsigned(other), axis])
                    high = max(high, cells[unsigned(other), axis])
            halves[axis] = max(halves[axis], high - low)


@kernel
def _mark(
    met: Integers, cells: Integers, strides: Integers, middle: int, first: int, neighbours: Integers
) -> None:
    """Mark the lags between two neighbours in `met[0]`, and those to a neighbour in `met[1]`."""
    keys = np.empty(neighbours.shape[1], np.int64)
    for block in range(len(neighbours)):
        count = 0
        for other in neighbours[block]:
            if other >= 0:
                keys[count] = 0
                for axis in range(3):
                    keys[count] += (cells[other, axis] - cells[first + block, axis]) * strides[axis]
                count += 1
        for a in range(count):
            met[1, middle + keys[a]] = True
            for b in range(count):
                met[0, unsigned(middle + keys[a] - keys[b])] = True


@kernel
def _at_lags(support: PointModels, lags: Floats) -> Floats:
    """(factor, lag, point): the covariance between each point and the end of each lag."""
    factors = len(support.first_parts) - 1
    packs = len(support.shares)
    found = np.zeros((factors * len(lags) * packs, LANES))
    for k in range(factors):
        for n in range(len(lags)):
            row = (k * len(lags) + n) * packs
            add_to_points(support, k, lags[n, 0], lags[n, 1], lags[n, 2], found, row)
    return found.reshape(factors, len(lags), packs * LANES)
