"""The simple kriging weights of a template in the training image, which rank its neighbours."""

from __future__ import annotations

import numpy as np

from ...arrays import Floats
from ...jit import inlined, kernel_in_place
from ...simd import LANES, load, store
from ...stats.kriging import aligned_rows
from .replicates import Template

RIDGE = 0.002  # Keeps the matrix well conditioned in float32.


def room_to_krige(neighbours: int) -> Floats:
    """For a system's columns and its right-hand side, each in whole packs."""
    return aligned_rows((neighbours + 1) * -(-neighbours // LANES), np.float32)


@kernel_in_place
def krige(
    correlograms: Floats, layer: int, template: Template, count: int, matrix: Floats
) -> float:
    """Weigh the first `count` neighbours of a node in `layer`, and return its deviation."""
    _, layer_count, levels, rows, columns = correlograms.shape
    table, cells = correlograms.flat, levels * rows * columns
    lags, layers, places = template.lags, template.layers, template.places
    middle = (levels // 2 * rows + rows // 2) * columns + columns // 2
    packs = (count + LANES - 1) // LANES
    entries, height = matrix.flat, packs * LANES
    for entry in range(np.uint64((count + 1) * height)):
        entries[entry] = 0
    for a in range(count):
        lag = (lags[a, 0] * rows + lags[a, 1]) * columns + lags[a, 2]
        places[a], head = layers[a] * layer_count * cells - lag, layers[a] * cells + middle + lag
        for b in range(a):
            found = table[np.uint64(head + places[b])]
            entries[np.uint64(a * height + b)] = entries[np.uint64(b * height + a)] = found
        entries[a * height + a] = 1 + RIDGE
        entries[count * height + a] = table[head + layer * layer_count * cells]
    explained = _solve(matrix, count, packs)
    for a in range(count):
        template.weights[a] = entries[count * height + a]
    return np.sqrt(max(1 + RIDGE - explained, RIDGE))


@inlined
def _solve(matrix: Floats, size: int, packs: int) -> float:
    """Gauss-Jordan elimination, which leaves the solution last. Returns the variance explained."""
    entries, height, explained = matrix.flat, packs * LANES, 0.0
    for b in range(size):
        pivot = max(entries[b * height + b], np.float32(RIDGE))
        entries[b * height + b], inverse = pivot - 1, np.float32(1) / pivot
        explained += float(entries[size * height + b] ** 2 * inverse)
        for column in range(b + 1, size + 1):
            factor = entries[np.uint64(column * height + b)] * inverse
            for pack in range(packs):
                at = column * packs + pack
                store(matrix, at, load(matrix, at) - factor * load(matrix, b * packs + pack))
    return explained


@inlined
def sort_by_weight(template: Template, count: int) -> None:
    lags, layers, sampled, scores, weights, _, _ = template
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
