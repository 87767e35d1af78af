"""How widely samples vary, overall and by the level of their grade."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from ...arrays import Array, Floats
from ...samples import Samples
from ..histogram import Histogram
from .pairs import OFF_GRID, local_points

_LEVELS = 5
_NEIGHBOURS = 20
_ROUNDS = 10
_MOST_PROBES = 10_000
_WIDEST_RATIO = 10.0


def with_positive_weights(samples: Samples) -> Samples:
    """The samples that have a weight, with a mean weight of 1."""
    kept = samples.take(samples.weights > 0)
    return replace(kept, weights=kept.weights / kept.weights.mean()) if len(kept) else kept


def variances(samples: Samples) -> Floats:
    """The weighted variance of each variable; 0 if it is constant or was never measured."""
    found = np.zeros(len(samples.names))
    for variable, values in enumerate(samples.values.T):
        known = ~np.isnan(values) & (samples.weights > 0)
        if known.any() and np.ptp(values[known]) > 0:
            found[variable] = Histogram.of(values[known], samples.weights[known]).deviation ** 2
    return found


def correlations(samples: Samples, fewest: int) -> Floats:
    """The weighted correlation of each two variables; NaN if they share under `fewest` samples."""
    found = np.eye(len(samples.names))
    for a, b in zip(*np.tril_indices(len(found), -1), strict=True):
        both = samples.values[:, [a, b]]
        known = ~np.isnan(both).any(axis=1)
        found[a, b] = found[b, a] = np.nan
        if known.sum() >= fewest and np.ptp(both[known], axis=0).all():
            moments = np.cov(both[known].T, aweights=samples.weights[known], ddof=0)
            found[a, b] = found[b, a] = moments[0, 1] / np.sqrt(moments[0, 0] * moments[1, 1])
    return found


def exposures(samples: Samples, transform: str) -> Floats:
    """(sample, variable): the local variance at a sample's grade, over the average one.

    Rich ground varies more than poor ground, and close pairs are mostly drilled in rich ground.
    Dividing a lag's gamma by the mean exposure of its pairs takes this proportional effect out.
    It changes nothing for a lag whose pairs are typical. Normal scores need no such care.
    """
    found = np.ones(samples.values.shape)
    if transform == "normal-scores":
        return found
    points = local_points(samples)
    for variable, values in enumerate(samples.values.T):
        known = ~np.isnan(values)
        if known.sum() > _NEIGHBOURS and np.ptp(values[known]) > 0:
            exposure = _exposure(points[known], values[known], samples.weights[known])
            found[known, variable] = exposure / np.average(exposure, weights=samples.weights[known])
    return found


def ratio(above: Array, below: Array, otherwise: float = 0.0) -> Floats:
    out = np.full(np.broadcast_shapes(above.shape, below.shape), otherwise, float)
    return np.divide(above, below, out=out, where=below > 0)


def _exposure(points: Floats, values: Floats, weights: Floats) -> Floats:
    if len(np.unique(values)) == 2:
        return (values - np.average(values, weights=weights)) ** 2
    heads = np.arange(0, len(values), len(values) // _MOST_PROBES + 1)
    skewed = points * OFF_GRID ** np.arange(3) + points[:, [1, 2, 0]] * (OFF_GRID - 1)  # No ties.
    distances, tails = (
        found[:, 1:].ravel() for found in KDTree(skewed).query(skewed[heads], _NEIGHBOURS + 1)
    )
    heads = np.repeat(heads, _NEIGHBOURS)
    means = (values[heads] + values[tails]) / 2
    weights = weights[heads] * weights[tails]
    squares = weights * (values[heads] - values[tails]) ** 2
    level = np.searchsorted(np.quantile(means, np.arange(1, _LEVELS) / _LEVELS), means)
    level = np.unique(level, return_inverse=True)[1]
    ring = (2 * np.log2(np.maximum(distances / (distances.max() or 1), 1e-6)) + 40).astype(int)
    # Rich ground has the closer neighbours, so the effects of grade and distance are found in turn.
    by_level = np.ones(level.max() + 1)
    for _ in range(_ROUNDS):
        by_ring = ratio(np.bincount(ring, squares), np.bincount(ring, weights * by_level[level]))
        expected = np.bincount(level, weights * by_ring[ring])
        by_level = ratio(np.bincount(level, squares), expected, 1)
        by_level = np.maximum(by_level, by_level.mean() / _WIDEST_RATIO)
    levels = np.bincount(level, weights * means) / np.bincount(level, weights)
    return np.interp(values, levels, by_level)
