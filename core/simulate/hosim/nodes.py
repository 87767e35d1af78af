"""The steps of high-order simulation at each node of the path. All values are ranks."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Integers
from ...jit import inlined, kernel
from ..search import Lattice, Template, find_neighbours
from .basis import RANK_CLASSES
from .replicates import Candidates, Strips, find_replicates

FALLBACKS = ("no_neighbours", "template_reduced", "series_vanished")
_NO_NEIGHBOURS, _TEMPLATE_REDUCED, _SERIES_VANISHED = range(3)
HISTOGRAM_CLASSES = 10
_PRIOR_COUNT = 20.0  # Cells in each class at the start, so that the first draws are not steered.
_RIDGE = 0.002  # Keeps the kriging matrix well conditioned in float32.
_LEAST_IMPORTANCE = 0.015  # Even a screened neighbour tells something about the pattern.


class Model(NamedTuple):
    """What every node of every realization shares."""

    correlogram: Floats  # Of the image's ranks, with lag zero in the middle.
    series: Floats  # The kernel K between classes of rank.
    series_neighbours: int
    replicates: int
    target_shares: Floats  # Of each class of rank.
    control: float


class Workspace(NamedTuple):
    """One realization's scratch arrays and running counts."""

    template: Template
    candidates: Candidates
    matrix: Floats
    importance: Floats
    weights: Floats
    class_counts: Floats
    fallbacks: Integers

    @classmethod
    def start(cls, model: Model, neighbours: int, kept: int) -> Workspace:
        return cls(
            Template.empty(neighbours),
            Candidates.empty(neighbours, kept),
            np.zeros((neighbours + 1, neighbours), np.float32),
            np.zeros(neighbours, np.float32),
            np.zeros(kept),
            model.target_shares * HISTOGRAM_CLASSES * _PRIOR_COUNT,
            np.zeros(len(FALLBACKS), np.int64),
        )


@kernel
def simulate_nodes(
    field: Floats,
    sources: Integers,
    path: Integers,
    draws: Floats,
    lattice: Lattice,
    image: Strips,
    model: Model,
    work: Workspace,
) -> None:
    """Give each cell of `path` a rank in `field`, and note in `sources` where it came from.

    `draws` holds two uniform numbers a node.
    """
    _, rows, columns = field.shape
    template, candidates = work.template, work.candidates
    for step in range(len(path)):
        level, within = divmod(path[step], rows * columns)
        row, column = divmod(within, columns)

        # 1. The nearest samples and simulated nodes make the template.
        count = wanted = find_neighbours(field, level, row, column, lattice, template)
        work.fallbacks[_NO_NEIGHBOURS] += count == 0

        # 2. Its replicates come from the training image. Where nodata leaves none, it shrinks.
        first_strip = int(draws[step, 0] * len(image.table))
        while True:
            weigh_neighbours(model.correlogram, template.lags, count, work.matrix, work.importance)
            kept = find_replicates(
                image, template, count, work.importance, model.replicates, first_strip, candidates
            )
            if kept > 0 or count == 0:
                break
            count = count * 2 // 3
        work.fallbacks[_TEMPLATE_REDUCED] += count < wanted

        # 3. The series gives each replicate's centre its part in the conditional distribution.
        total = 0.0
        for t in range(kept):
            centre = candidates.centres[t]
            weight = declustering_weight(image.log_weights, centre, candidates.offsets, count)
            for i in range(min(count, model.series_neighbours)):
                replicate = image.ranks[centre + candidates.offsets[i]]
                weight *= max(series_factor(model.series, template.values[i], replicate), 0)
            if weight > 0:
                weight *= _histogram_pull(model, work.class_counts, image.ranks[centre])
            work.weights[t] = weight
            total += weight

        # 4. A draw from that distribution joins the conditioning data.
        work.fallbacks[_SERIES_VANISHED] += total == 0
        centre = candidates.centres[_draw(work.weights, kept, draws[step, 1] * total)]
        field[level, row, column], sources[step] = image.ranks[centre], centre
        work.class_counts[_class_of(image.ranks[centre], HISTOGRAM_CLASSES)] += 1


@inlined
def _class_of(rank: float, classes: int) -> int:
    return min(int(rank * classes), classes - 1)


@inlined
def series_factor(series: Floats, value: float, replicate: float) -> float:
    """K(z, zeta): one node's factor in the sum over all coefficients."""
    return series[_class_of(value, RANK_CLASSES), _class_of(replicate, RANK_CLASSES)]


@inlined
def declustering_weight(log_weights: Floats, centre: int, offsets: Integers, count: int) -> float:
    """The geometric mean of the weights of a replicate's nodes (the paper's equation 2)."""
    if len(log_weights) == 0:
        return 1.0
    total = float(log_weights[centre])
    for i in range(count):
        total += log_weights[centre + offsets[i]]
    return np.exp(total / (count + 1))


@inlined
def _histogram_pull(model: Model, class_counts: Floats, rank: float) -> float:
    """Favours the classes of which the realization has too few so far, up to a common factor."""
    mine = _class_of(rank, HISTOGRAM_CLASSES)
    return (model.target_shares[mine] * class_counts.sum() / class_counts[mine]) ** model.control


@inlined
def _draw(weights: Floats, count: int, threshold: float) -> int:
    """The index at which the running sum passes `threshold`; 0 if all weights are zero."""
    chosen = 0
    for t in range(count):
        if weights[t] > 0:
            chosen = t
            threshold -= weights[t]
            if threshold < 0:
                break
    return chosen


@kernel
def weigh_neighbours(
    correlogram: Floats, lags: Integers, count: int, matrix: Floats, importance: Floats
) -> None:
    """How much each neighbour matters: the size of its simple kriging weight in the image."""
    k, j, i = correlogram.shape[0] // 2, correlogram.shape[1] // 2, correlogram.shape[2] // 2
    for a in range(count):
        for b in range(a):
            matrix[a, b] = correlogram[
                k + lags[a, 0] - lags[b, 0],
                j + lags[a, 1] - lags[b, 1],
                i + lags[a, 2] - lags[b, 2],
            ]
        matrix[a, a] = 1 + _RIDGE
        importance[a] = correlogram[k + lags[a, 0], j + lags[a, 1], i + lags[a, 2]]
    _solve(matrix, importance, count)
    for a in range(count):
        importance[a] = abs(importance[a]) + _LEAST_IMPORTANCE


@inlined
def _solve(matrix: Floats, vector: Floats, size: int) -> None:
    """Cholesky's solution, in place, from the lower triangle."""
    for a in range(size):
        for b in range(a + 1):
            rest = matrix[a, b]
            for c in range(b):
                rest -= matrix[a, c] * matrix[b, c]
            matrix[a, b] = rest * matrix[b, b] if b < a else 1 / np.sqrt(max(rest, _RIDGE))
        for c in range(a):
            vector[a] -= matrix[a, c] * vector[c]
        vector[a] *= matrix[a, a]  # The diagonal holds reciprocals.
    for a in range(size - 1, -1, -1):
        for c in range(a + 1, size):
            vector[a] -= matrix[c, a] * vector[c]
        vector[a] *= matrix[a, a]
