"""The simple kriging weights of a template in the training image, which rank its neighbours."""

from __future__ import annotations

import numpy as np

from ...arrays import Floats
from ...jit import inlined, kernel
from .replicates import Template

RIDGE = 0.002  # Keeps the matrix well conditioned in float32.


@kernel
def krige(
    correlograms: Floats, layer: int, template: Template, count: int, matrix: Floats
) -> float:
    """Weigh the first `count` neighbours of a node in `layer`, and return its deviation."""
    _, _, levels, rows, columns = correlograms.shape
    k, j, i = levels // 2, rows // 2, columns // 2
    lags, layers, weights = template.lags, template.layers, template.weights
    for a in range(count):
        up, down, across = k + lags[a, 0], j + lags[a, 1], i + lags[a, 2]
        for b in range(a):
            matrix[a, b] = correlograms[
                layers[b], layers[a], up - lags[b, 0], down - lags[b, 1], across - lags[b, 2]
            ]
        matrix[a, a], weights[a] = 1 + RIDGE, correlograms[layer, layers[a], up, down, across]
    return np.sqrt(max(1 + RIDGE - _solve(matrix, weights, count), RIDGE))


@inlined
def _solve(matrix: Floats, vector: Floats, size: int) -> float:
    """Cholesky's solution, in place, from the lower triangle. Returns the variance explained."""
    explained = 0.0
    for a in range(np.uint64(size)):
        for b in range(a + np.uint64(1)):
            rest = matrix[a, b]
            for c in range(b):
                rest -= matrix[a, c] * matrix[b, c]
            matrix[a, b] = rest * matrix[b, b] if b < a else 1 / np.sqrt(max(rest, RIDGE))
        for c in range(a):
            vector[a] -= matrix[a, c] * vector[c]
        vector[a] *= matrix[a, a]  # The diagonal holds reciprocals.
        explained += vector[a] ** 2
    for a in range(size - 1, -1, -1):
        for c in range(a + 1, size):
            vector[a] -= matrix[c, a] * vector[c]
        vector[a] *= matrix[a, a]
    return explained


@inlined
def sort_by_weight(template: Template, count: int) -> None:
    lags, layers, sampled, scores, weights, _ = template
    for a in range(1, count):
        up, down, across = lags[a, 0], lags[a, 1], lags[a, 2]
        layer, kind, score, weight, b = layers[a], sampled[a], scores[a], weights[a], a
        while b > 0 and abs(weights[b - 1]) < abs(weight):
            lags[b, 0], lags[b, 1], lags[b, 2] = lags[b - 1, 0], lags[b - 1, 1], lags[b - 1, 2]
            layers[b], sampled[b] = layers[b - 1], sampled[b - 1]
            scores[b], weights[b] = scores[b - 1], weights[b - 1]
            b -= 1
        lags[b, 0], lags[b, 1], lags[b, 2] = up, down, across
        layers[b], sampled[b], scores[b], weights[b] = layer, kind, score, weight
