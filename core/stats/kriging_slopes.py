"""How a loss of simple kriging's errors and variances changes with the covariance model.

Let the target be one more neighbour, with the weight -1, and let K be the covariances of them all.
With the weights w, and a = K^-1 z over the neighbours' values z alone,

    d variance = w' dK w        d error = -w' dK a

So a loss changes by w' dK m, where m = w dloss/dvariance - a dloss/derror takes one more solution,
however many figures the model has.
"""

from __future__ import annotations

import numpy as np

from ..arrays import Floats, Integers
from ..jit import inlined, kernel
from ..simd import LANES, Pack, load, store
from .kriging import (
    _LEAST_PIVOT,
    Covariance,
    _clear,
    _correlation,
    _factor,
    _fill,
    _row,
    _scale,
    _substitute_back,
    aligned_rows,
)

_STEP = 1e-6


def loss_slopes(
    lags: Floats, counts: Integers, model: Covariance, known: Floats, weights: Floats, pulls: Floats
) -> tuple[Floats, Floats]:
    """Of the summed loss, by each structure's sill and by its metric, `scaling @ scaling.T`.

    The nugget makes up for a change of sills. `pulls` is (error or variance, target): the slopes
    of each target's loss. The targets are points, and none lies on a neighbour.
    """
    size, parts = lags.shape[1], len(model.sills)
    rooms = ((size + 2) * (size + 3) // 2, 3 * size + 3, size + 1, 7 * parts)
    matrix, scaled, packed, sums = map(aligned_rows, rooms)
    _sum_pairs(lags, counts, model, known, weights, pulls, matrix, scaled, packed, sums)
    totals, back = sums.sum(axis=1).reshape(parts, 7), np.linalg.inv(model.scalings)
    moments = totals[:, [[1, 4, 5], [4, 2, 6], [5, 6, 3]]] * model.sills[:, None, None] / 2
    return totals[:, 0], back.transpose(0, 2, 1) @ moments @ back


@kernel
def _sum_pairs(
    lags: Floats,
    counts: Integers,
    model: Covariance,
    known: Floats,
    weights: Floats,
    pulls: Floats,
    matrix: Floats,
    scaled: Floats,
    packed: Floats,
    sums: Floats,
) -> None:
    size, sill = lags.shape[1], model.nugget
    for share in model.sills:
        sill += share
    dual = _row(size)
    for first in range(0, len(lags), LANES):
        own, present = lags[first : first + LANES], counts[first:]
        _fill(own, present, size, model, sill, matrix, scaled)
        _clear(packed, size + 1)
        for lane in range(len(own)):
            by_error, by_variance = pulls[0, first + lane], pulls[1, first + lane]
            packed[size, lane], matrix[dual + size, lane] = -1, -by_variance
            for a in range(present[lane]):
                packed[a, lane] = weights[first + lane, a]
                matrix[dual + a, lane] *= by_variance
                matrix[dual + a, lane] -= by_error * known[first + lane, a]
        _factor(matrix, size, size + 1, _LEAST_PIVOT * sill)
        _substitute_back(matrix, size)
        for part in range(len(model.shapes)):
            _scale(own, present, size, model.scalings[part], scaled)
            for a in range(size + 1):
                for b in range(a):
                    pull = load(packed, a) * load(matrix, dual + b)
                    pull += load(packed, b) * load(matrix, dual + a)
                    _add_pair(model.shapes[part], scaled, 3 * a, 3 * b, pull, sums, 7 * part)


@inlined
def _add_pair(
    shape: int, scaled: Floats, a: int, b: int, pull: Pack, sums: Floats, first: int
) -> None:
    """Its correlation, then that's slope over the distance times the products of the lag."""
    x, y = load(scaled, a) - load(scaled, b), load(scaled, a + 1) - load(scaled, b + 1)
    z, wider = load(scaled, a + 2) - load(scaled, b + 2), 1 + _STEP
    found = _correlation(shape, x, y, z)
    slope = pull * (_correlation(shape, wider * x, wider * y, wider * z) - found)
    slope = slope / (_STEP * (x * x + y * y + z * z) + 1e-30)
    u, v, w = slope * x, slope * y, slope * z
    terms = (pull * found, u * x, v * y, w * z, u * y, u * z, v * z)
    for n in range(7):
        store(sums, first + n, load(sums, first + n) + terms[n])
