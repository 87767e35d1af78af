"""Simple and ordinary kriging weights, for `LANES` targets at a time.

With the Cholesky factor L of the neighbours' covariances, y = L^-1 c and u = L^-1 1,

    simple kriging:    weights = L^-T y,          variance = C(0) - y.y
    ordinary kriging:  weights = L^-T (y + m u),  variance = C(0) - y.y + m^2 u.u

where m = (1 - u.y) / u.u. A neighbour that the earlier ones already determine gets no weight,
so no system is ever singular.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Integers
from ..jit import inlined, kernel, pasted, unsigned
from ..simd import LANES, Pack, if_above, if_equal, load, sqrt, store
from .variogram.model import SHAPES, VariogramModel

POINT = np.zeros((1, 3))
_SPHERICAL, _EXPONENTIAL, _GAUSSIAN = map(SHAPES.index, ("spherical", "exponential", "gaussian"))
LEAST_PIVOT = 1e-10  # Of the sill.
_STEADYING_NUGGET = 0.01  # Of the sill. From this nugget on, single precision is enough.


class Covariance(NamedTuple):
    """One variable's model, and the support of the targets, in the form that kernels take."""

    shapes: Integers
    sills: Floats
    scalings: Floats  # (structure, xyz, axis)
    nugget: float
    support: Floats  # The points that stand for a target, as (x, y, z) from its centre.
    target_variance: float

    @classmethod
    def of(cls, model: VariogramModel, support: Floats = POINT) -> Covariance:
        """On a block, which is any support of several points, the nugget averages out."""
        parts = model.structures
        nugget = float(model.nugget.item())
        within = np.mean([model.covariance(support - point).mean() for point in support])
        return cls(
            np.array([SHAPES.index(part.shape) for part in parts], np.int64),
            np.array([part.sills.item() for part in parts], float),
            np.array([part.ranges.scaling for part in parts], float).reshape(-1, 3, 3).copy(),
            nugget,
            np.ascontiguousarray(support, float),
            float(within - (nugget / len(support) if len(support) > 1 else 0)),
        )


def kriging_weights(
    lags: Floats, counts: Integers, model: Covariance, ordinary: bool = False, dtype: Any = float
) -> tuple[Floats, Floats]:
    """The weights (target, neighbour) and the variances.

    `lags` is (target, neighbour, xyz), from each target to its first `counts` neighbours.
    """
    targets, size, _ = lags.shape
    weights = np.zeros((targets, size), dtype)
    variances = np.empty(targets, dtype)
    matrix = aligned_rows((size + 2) * (size + 3) // 2, dtype)
    scaled = aligned_rows(3 * size, dtype)
    _solve_all(lags, counts, model, ordinary, matrix, scaled, weights, variances)
    return weights, variances


def rough_weights(
    lags: Floats, counts: Integers, model: Covariance, ordinary: bool = False
) -> tuple[Floats, Floats]:
    """The same to three digits, in half the time where a nugget allows single precision."""
    sill = model.nugget + model.sills.sum()
    single = 1e-12 < sill < 1e12 and model.nugget > _STEADYING_NUGGET * sill
    return kriging_weights(lags, counts, model, ordinary, np.float32 if single else float)


def aligned_rows(count: int, dtype: type = np.float64) -> Floats:
    """Zeros for packs, each starting on a cache line."""
    size = np.dtype(dtype).itemsize
    room: Floats = np.zeros((count + 1) * LANES, dtype)
    skip = -room.ctypes.data % 64 // size
    return room[skip : skip + count * LANES].reshape(count, LANES)


@inlined
def row_start(a: int) -> int:
    """Where a row begins in a lower triangle that is stored by rows."""
    return a * (a + 1) // 2


@inlined
def scale_lags(lags: Floats, counts: Integers, size: int, scaling: Floats, scaled: Floats) -> None:
    """Fill `scaled` with three packs a neighbour: its lag in units of the ranges."""
    _clear(scaled, 3 * size)
    for axis in range(3):
        x = scaling[0, axis]
        y = scaling[1, axis]
        z = scaling[2, axis]
        for lane in range(len(lags)):
            for a in range(counts[lane]):
                along = lags[lane, a, 0] * x + lags[lane, a, 1] * y + lags[lane, a, 2] * z
                scaled[unsigned(3 * a + axis), lane] = along


@inlined
def correlation(shape: int, x: Pack, y: Pack, z: Pack) -> Pack:
    """At a lag in units of the ranges."""
    squared = x * x + y * y + z * z
    if shape == _GAUSSIAN:
        return _decay(3.0 * squared)
    h = sqrt(squared)
    if shape == _EXPONENTIAL:
        return _decay(3.0 * h)
    h = if_above(h, 1.0, 1.0, h)
    if shape == _SPHERICAL:
        return 1.0 - h * (1.5 - 0.5 * h * h)
    return 1.0 - h * h * (7.0 - h * (8.75 - h * h * (3.5 - 0.75 * h * h)))


@pasted
def factorize(matrix: Floats, size: int, rows: int, least: float) -> None:
    """Cholesky's factor in place, by columns, with reciprocals on the diagonal."""
    for b in range(size):
        column = row_start(b)
        pivot = _less_products(matrix, column, column, b)
        inverse = if_above(pivot, least, 1.0 / sqrt(pivot), 0.0)
        store(matrix, column + b, inverse)
        for a in range(b + 1, rows):
            store(
                matrix, row_start(a) + b, _less_products(matrix, row_start(a), column, b) * inverse
            )


@pasted
def substitute_back(matrix: Floats, size: int) -> None:
    """Turn the row after the first `size` of a factor into the weights."""
    target = row_start(size)
    for a in range(size - 1, -1, -1):
        weight = load(matrix, target + a) * load(matrix, row_start(a) + a)
        store(matrix, target + a, weight)
        for b in range(a):
            store(
                matrix,
                target + b,
                load(matrix, target + b) - weight * load(matrix, row_start(a) + b),
            )


@kernel
def _solve_all(
    lags: Floats,
    counts: Integers,
    model: Covariance,
    ordinary: bool,
    matrix: Floats,
    scaled: Floats,
    weights: Floats,
    variances: Floats,
) -> None:
    """`matrix` holds a lower triangle by rows. Its last two rows are the right-hand sides."""
    sill = model.nugget
    for share in model.sills:
        sill += share
    for first in range(0, len(lags), LANES):
        lanes = min(LANES, len(lags) - first)
        size = 0
        for lane in range(lanes):
            size = max(size, counts[first + lane])
        _fill(lags[first : first + lanes], counts[first:], size, model, sill, matrix, scaled)
        factorize(matrix, size, size + 1 + ordinary, LEAST_PIVOT * sill)
        solution = row_start(size)
        spare = solution + size
        store(matrix, spare, model.target_variance - _explained(matrix, size, ordinary))
        substitute_back(matrix, size)
        for lane in range(lanes):
            variances[first + lane] = max(matrix[unsigned(spare), lane], 0.0)
            for a in range(size):
                weights[unsigned(first + lane), a] = matrix[unsigned(solution + a), lane]


@inlined
def _clear(packs: Floats, count: int) -> None:
    """A slice would take far longer to compile."""
    for row in range(count):
        for lane in range(LANES):
            packs[row, lane] = 0


@pasted
def _fill(
    lags: Floats,
    counts: Integers,
    size: int,
    model: Covariance,
    sill: float,
    matrix: Floats,
    scaled: Floats,
) -> None:
    """A neighbour that a lane lacks has a variance of zero, which drops it."""
    _clear(matrix, row_start(size + 2))
    target = row_start(size)
    ones = row_start(size + 1)
    for lane in range(len(lags)):
        for a in range(counts[lane]):
            matrix[unsigned(row_start(a) + a), lane] = sill
            matrix[unsigned(ones + a), lane] = 1
            lag = abs(lags[lane, a, 0]) + abs(lags[lane, a, 1]) + abs(lags[lane, a, 2])
            if lag == 0 and len(model.support) == 1:
                matrix[target + a, lane] = model.nugget
    for part in range(len(model.shapes)):
        shape = model.shapes[part]
        share = model.sills[part]
        scaling = model.scalings[part]
        scale_lags(lags, counts, size, scaling, scaled)
        for a in range(size):
            x = load(scaled, 3 * a)
            y = load(scaled, 3 * a + 1)
            z = load(scaled, 3 * a + 2)
            row = row_start(a)
            for b in range(a):
                dx = x - load(scaled, 3 * b)
                dy = y - load(scaled, 3 * b + 1)
                found = correlation(shape, dx, dy, z - load(scaled, 3 * b + 2))
                store(matrix, row + b, load(matrix, row + b) + share * found)
            for point in model.support:
                dx = x - _along(point, scaling, 0)
                dy = y - _along(point, scaling, 1)
                found = correlation(shape, dx, dy, z - _along(point, scaling, 2))
                found *= share / len(model.support)
                store(matrix, target + a, load(matrix, target + a) + found)


@inlined
def _along(lag: Floats, scaling: Floats, axis: int) -> float:
    return lag[0] * scaling[0, axis] + lag[1] * scaling[1, axis] + lag[2] * scaling[2, axis]


@inlined
def _decay(x: Pack) -> Pack:
    """exp(-x) to 1e-13, as the 256th power of a short Taylor series."""
    t = if_above(x, 40.0, 40.0, x) * (-1 / 256)
    power = 1 / 24 + t * (1 / 120 + t * (1 / 720))
    power = 1.0 + t * (1.0 + t * (0.5 + t * (1 / 6 + t * power)))
    for _ in range(8):
        power = power * power
    return power


@pasted
def _less_products(matrix: Floats, row: int, other: int, count: int) -> Pack:
    rest = load(matrix, row + count)
    for c in range(count):
        rest -= load(matrix, row + c) * load(matrix, other + c)
    return rest


@inlined
def _explained(matrix: Floats, size: int, ordinary: bool) -> Pack:
    """The variance that the neighbours take away. For ordinary kriging, y becomes y + m u."""
    target = row_start(size)
    ones = row_start(size + 1)
    yy = uy = uu = load(matrix, target + size)  # Zero.
    for a in range(size):
        y = load(matrix, target + a)
        u = load(matrix, ones + a)
        yy = yy + y * y
        uy = uy + u * y
        uu = uu + u * u
    if not ordinary:
        return yy
    m = if_equal(uu, 0.0, 0.0, (1.0 - uy) / uu)
    for a in range(size):
        store(matrix, target + a, load(matrix, target + a) + m * load(matrix, ones + a))
    return yy - m * m * uu
