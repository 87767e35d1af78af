"""The spatial bootstrap of a histogram, in closed form.

The bootstrap simulates unconditionally at the samples, and reads the histogram of what it drew.
To first order, the quantiles of that histogram differ from the normal ones by

    y -> y + a1 + a2 He1(y) + a3 He2(y) + ...

where a(n) is the weighted mean of the n-th Hermite polynomial He(n) over n!: a shift, a stretch, a
skew and so on. They are uncorrelated, with the variances sum_ij w_i w_j rho_ij^n / n!, so nothing
need be simulated.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..arrays import Floats
from .anisotropy import Ellipsoid, image_correlograms
from .variogram.model import VariogramModel

ORDERS = np.arange(1, 7)
_MOST_SAMPLES = 600
_MOST_BINS = 50_000


def bootstrap_deviations(points: Floats, weights: Floats, model: VariogramModel) -> Floats:
    """The standard deviation of each term a(n), for a model with a sill of 1."""
    shares = weights / weights.sum()
    some = np.arange(len(points))
    kept_shares = shares
    if len(points) > _MOST_SAMPLES:  # Evenly through the weight, so that the heavy ones all count.
        jitter = np.random.default_rng(0).random(_MOST_SAMPLES)
        marks = (np.arange(_MOST_SAMPLES) + jitter) / _MOST_SAMPLES
        some, draws = np.unique(np.searchsorted(np.cumsum(shares)[:-1], marks), return_counts=True)
        kept_shares = draws / _MOST_SAMPLES
    correlations = model.covariance(points[some, None] - points[some])[..., 0, 0]
    np.fill_diagonal(correlations, 0)
    between = np.empty(len(ORDERS))
    power = correlations
    for order in range(len(ORDERS)):
        between[order] = kept_shares @ power @ kept_shares
        power = power * correlations
    return np.sqrt((np.maximum(between, 0) + shares @ shares) / np.cumprod(ORDERS))


def extension_deviations(
    points: Floats, weights: Floats, cells: Floats, model: VariogramModel
) -> Floats:
    """By how much each term of the samples' histogram may miss that of these cells."""
    shares = weights / weights.sum()
    both = np.vstack([points, cells])
    sides = np.maximum(np.ptp(both, axis=0), 1e-9)
    counts = np.ones(3, int)
    ranges = sum((np.linalg.norm(s.ranges.scaling, axis=1) for s in model.structures), 1e-12)
    while counts.prod() < _MOST_BINS:
        longest = np.argmax(sides * ranges / counts)  # As the variogram sees it.
        counts[longest] += 1 + counts[longest] // 8
    signed = np.append(shares, np.full(len(cells), -1 / len(cells)))
    bins = np.minimum((both - both.min(axis=0)) / sides * counts, counts - 1).astype(int)
    contrast = np.zeros(counts)
    np.add.at(contrast, tuple(bins.T), signed)
    if np.abs(contrast).max() < 1e-12:
        return np.zeros(len(ORDERS))
    products = image_correlograms(contrast[None], tuple(counts - 1))[0, 0] * np.sum(contrast**2)
    lags = np.moveaxis(np.indices(products.shape), 0, -1) - (counts - 1.0)
    lags[tuple(counts - 1)] = 1 / 3  # Between two places in one bin.
    correlations = model.covariance(lags * sides / counts)[..., 0, 0]
    within = correlations[tuple(counts - 1)] ** ORDERS
    between = [np.sum(products * correlations**order) for order in ORDERS]
    return np.sqrt(np.maximum(between + (1 - within) * (shares @ shares), 0) / np.cumprod(ORDERS))


def shape_model(model: VariogramModel) -> VariogramModel:
    """Nearly the fourth power of the correlation, which stands for all terms after the shift."""
    kept = 1 - model.nugget.item()
    parts = tuple(
        replace(
            s,
            sills=s.sills * kept**3,
            ranges=Ellipsoid(tuple(np.divide(s.ranges.radii, 4)), s.ranges.angles),
        )
        for s in model.structures
    )
    return VariogramModel(model.variables, np.array([[1 - kept**4]]), parts)
