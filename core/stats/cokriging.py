"""Simple cokriging weights for a hierarchy of variables, for `LANES` targets at a time.

The covariance matrix lists the neighbours' variables and then the target's. In its
Cholesky factor, the row of the target's variable v gives the law of v given the neighbours and
the target's earlier variables. So one factor serves the whole hierarchy.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Integers, Mask
from ..jit import kernel, pasted, unsigned
from ..simd import LANES, if_equal, load, store
from .kriging import (
    LEAST_PIVOT,
    aligned_rows,
    correlation,
    factorize,
    row_start,
    scale_lags,
    substitute_back,
)
from .variogram.model import SHAPES, VariogramModel

_NUGGET = -1


class Coregionalization(NamedTuple):
    """A model with total sills of 1, in the form that kernels take. The nugget comes first."""

    shapes: Integers
    sills: Floats  # (part, variable, variable)
    scalings: Floats  # (part, xyz, axis)

    @classmethod
    def of(cls, model: VariogramModel) -> Coregionalization:
        parts = model.structures
        return cls(
            np.array([_NUGGET, *(SHAPES.index(part.shape) for part in parts)], np.int64),
            np.array([model.nugget, *(part.sills for part in parts)], float),
            np.array([np.eye(3), *(part.ranges.scaling for part in parts)], float).copy(),
        )


class Weights(NamedTuple):
    """A target's variable v is the weighted sum of its neighbours' variables and of its
    earlier ones, plus `at_target[v, v]`, the cokriging deviation, times noise.
    """

    neighbours: Floats  # (target, variable, neighbour, neighbour's variable)
    at_target: Floats  # (target, variable, variable), a lower triangle


def full_weights(lags: Floats, known: Mask, model: Coregionalization) -> Weights:
    """Cokriging from all that is known.

    `lags` is (target, neighbour, xyz), and `known` is (target, neighbour, variable).
    """
    return _weights(lags, known, model, np.arange(known.shape[2]))


def multicollocated_weights(lags: Floats, known: Mask, model: Coregionalization) -> Weights:
    """The first variable by cokriging. A later one uses only the neighbours that have it."""
    weights = full_weights(lags, known, model)
    for v in range(1, known.shape[2]):
        kept = known & known[:, :, v, None]
        differs = (kept != known).any(axis=(1, 2))
        if differs.any():
            again = full_weights(lags[differs], kept[differs], model)
            for whole, part in zip(weights, again, strict=True):
                whole[differs, v] = part[:, v]
    return weights


def collocated_weights(lags: Floats, known: Mask, model: Coregionalization) -> Weights:
    """Each variable from its values at the neighbours, and the earlier ones at the target."""
    solved = [_weights(lags, known, model, np.array([v])) for v in range(known.shape[2])]
    return Weights(
        np.stack([weights.neighbours[:, v] for v, weights in enumerate(solved)], axis=1),
        np.stack([weights.at_target[:, v] for v, weights in enumerate(solved)], axis=1),
    )


def _weights(lags: Floats, known: Mask, model: Coregionalization, used: Integers) -> Weights:
    """`used` are the variables that are taken from the neighbours."""
    targets, size, variables = known.shape
    weights = Weights(
        np.zeros((targets, variables, size, variables), np.float32),
        np.zeros((targets, variables, variables), np.float32),
    )
    counts = (known.any(axis=2) * np.arange(1, size + 1)).max(axis=1, initial=0).astype(np.int32)
    rows = size * len(used) + variables
    parts = len(model.shapes)
    matrix = aligned_rows(rows * (rows + 1) // 2)
    scaled = aligned_rows(parts * 3 * (size + 1)).reshape(parts, -1, LANES)
    _solve_all(lags, known, counts, model, used, matrix, scaled, aligned_rows(parts), weights)
    return weights


@kernel
def _solve_all(
    lags: Floats,
    known: Mask,
    counts: Integers,
    model: Coregionalization,
    used: Integers,
    matrix: Floats,
    scaled: Floats,
    shares: Floats,
    weights: Weights,
) -> None:
    variables = known.shape[2]
    width = len(used)
    for first in range(0, len(lags), LANES):
        last = min(first + LANES, len(lags))
        size = 0
        for target in range(first, last):
            size = max(size, counts[target])
        for part in range(len(scaled)):
            scale_lags(lags[first:last], counts[first:], size, model.scalings[part], scaled[part])
            scaled[part, 3 * size : 3 * size + 3] = 0  # The target.
        _fill(size, model, used, scaled, shares, matrix)
        for a in range(size):
            for i in range(width):
                diagonal = unsigned(row_start(a * width + i) + a * width + i)
                for lane in range(last - first):  # A variance of zero drops a value.
                    matrix[diagonal, lane] *= known[unsigned(first + lane), a, used[i]]
        given = size * width
        factorize(matrix, given + variables, given + variables, LEAST_PIVOT)
        for v in range(variables - 1, -1, -1):  # Substituting spoils a row for those after it.
            substitute_back(matrix, given + v)
            _copy_out(matrix[row_start(given + v) :], size, used, v, first, last, weights)


@pasted
def _fill(
    size: int,
    model: Coregionalization,
    used: Integers,
    scaled: Floats,
    shares: Floats,
    matrix: Floats,
) -> None:
    """The lower triangle, place by place. `shares` takes each part's correlation."""
    shapes = model.shapes
    sills = model.sills
    width = len(used)
    places = scaled.reshape(-1, LANES)
    stride = scaled.shape[1]
    for a in range(size + 1):
        for b in range(a + 1):
            for part in range(len(shapes)):
                head = part * stride + 3 * a
                tail = part * stride + 3 * b
                x = load(places, head) - load(places, tail)
                y = load(places, head + 1) - load(places, tail + 1)
                z = load(places, head + 2) - load(places, tail + 2)
                if part == 0:
                    store(shares, 0, if_equal(x * x + y * y + z * z, 0.0, 1.0, 0.0))
                else:
                    store(shares, part, correlation(shapes[part], x, y, z))
            for i in range(width if a < size else sills.shape[1]):
                v = unsigned(used[i] if a < size else i)
                row = row_start(a * width + i) + b * width
                for j in range(width if b < a else i + 1):
                    w = unsigned(used[j] if b < size else j)
                    total = sills[0, v, w] * load(shares, 0)
                    for part in range(1, len(shapes)):
                        total += sills[part, v, w] * load(shares, part)
                    store(matrix, row + j, total)


@pasted
def _copy_out(
    row: Floats, size: int, used: Integers, v: int, first: int, last: int, weights: Weights
) -> None:
    neighbours, at_target = weights
    given = size * len(used)
    for lane in range(last - first):
        target = first + lane
        for i in range(len(used)):
            for a in range(size):
                neighbours[target, v, a, used[i]] = row[unsigned(a * len(used) + i), lane]
        for w in range(v):
            at_target[target, v, w] = row[given + w, lane]
        inverse = row[given + v, lane]
        at_target[target, v, v] = 1 / inverse if inverse > 0 else 0.0
