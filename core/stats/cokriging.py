"""Simple cokriging weights for a hierarchy of variables, for `LANES` targets at a time.

The covariance matrix lists the neighbours' variables and then the target's own. In its
Cholesky factor, the row of the target's variable v gives the law of v given the neighbours and
the target's earlier variables. So one factor serves the whole hierarchy.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Integers, Mask
from ..jit import inlined, kernel
from ..simd import LANES, if_equal, load, store
from .kriging import (
    _LEAST_PIVOT,
    _correlation,
    _factor,
    _row,
    _scale,
    _substitute_back,
    aligned_rows,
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
    """A target's variable v is the weighted sum of its neighbours' variables and of its own
    earlier ones, plus `own[v, v]`, the cokriging deviation, times noise.
    """

    neighbours: Floats  # (target, variable, neighbour, neighbour's variable)
    own: Floats  # (target, variable, variable), a lower triangle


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
        if (differs := (kept != known).any(axis=(1, 2))).any():
            again = full_weights(lags[differs], kept[differs], model)
            for whole, part in zip(weights, again, strict=True):
                whole[differs, v] = part[:, v]
    return weights


def collocated_weights(lags: Floats, known: Mask, model: Coregionalization) -> Weights:
    """Each variable from its own neighbours, and the earlier ones at the target alone."""
    each = [_weights(lags, known, model, np.array([v])) for v in range(known.shape[2])]
    return Weights(
        np.stack([weights.neighbours[:, v] for v, weights in enumerate(each)], axis=1),
        np.stack([weights.own[:, v] for v, weights in enumerate(each)], axis=1),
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
    scaled = aligned_rows(parts * 3 * (size + 1))
    scaled = scaled.reshape(parts, -1, LANES)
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
    each = len(used)
    for first in range(0, len(lags), LANES):
        last = min(first + LANES, len(lags))
        size = counts[first:last].max()
        for part in range(len(scaled)):
            _scale(lags[first:last], counts[first:], size, model.scalings[part], scaled[part])
            scaled[part, 3 * size : 3 * size + 3] = 0  # The target.
        _fill(size, model, used, scaled, shares, matrix)
        for a in range(size):
            for i in range(each):
                diagonal = _row(a * each + i) + a * each + i
                for target in range(first, last):  # A variance of zero drops a value.
                    matrix[diagonal, target - first] *= known[target, a, used[i]]
        given = size * each
        _factor(matrix, given + variables, given + variables, _LEAST_PIVOT)
        for v in range(variables - 1, -1, -1):  # Substituting spoils a row for those after it.
            _substitute_back(matrix, given + v)
            _copy_out(matrix[_row(given + v) :], size, used, v, first, last, weights)


@inlined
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
    each = len(used)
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
                    store(shares, part, _correlation(shapes[part], x, y, z))
            for i in range(each if a < size else sills.shape[1]):
                v = used[i] if a < size else i
                row = _row(a * each + i) + b * each
                for j in range(each if b < a else i + 1):
                    w = used[j] if b < size else j
                    total = sills[0, v, w] * load(shares, 0)
                    for part in range(1, len(shapes)):
                        total += sills[part, v, w] * load(shares, part)
                    store(matrix, row + j, total)


@inlined
def _copy_out(
    row: Floats, size: int, used: Integers, v: int, first: int, last: int, weights: Weights
) -> None:
    neighbours, own = weights
    given = size * len(used)
    for target in range(first, last):
        lane = target - first
        for i in range(len(used)):
            for a in range(size):
                neighbours[target, v, a, used[i]] = row[a * len(used) + i, lane]
        for w in range(v):
            own[target, v, w] = row[given + w, lane]
        inverse = row[given + v, lane]
        own[target, v, v] = 1 / inverse if inverse > 0 else 0.0
