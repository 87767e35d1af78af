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
from .anisotropy import Ellipsoid
from .variogram.model import VariogramModel

ORDERS = np.arange(1, 7)
_MOST_SAMPLES = 600


def bootstrap_deviations(points: Floats, weights: Floats, model: VariogramModel) -> Floats:
    """Of each of those terms, for a model with a sill of 1."""
    shares = weights / weights.sum()
    some, own = np.arange(len(points)), shares
    if len(points) > _MOST_SAMPLES:  # Evenly through the weight, so that the heavy ones all count.
        marks = (
            np.arange(_MOST_SAMPLES) + np.random.default_rng(0).random(_MOST_SAMPLES)
        ) / _MOST_SAMPLES
        some, own = np.unique(np.searchsorted(np.cumsum(shares)[:-1], marks), return_counts=True)
        own = own / _MOST_SAMPLES
    correlations = model.covariance(points[some, None] - points[some])[..., 0, 0]
    np.fill_diagonal(correlations, 0)
    between, power = np.empty(len(ORDERS)), correlations
    for order in range(len(ORDERS)):
        between[order], power = own @ power @ own, power * correlations
    return np.sqrt((np.maximum(between, 0) + shares @ shares) / np.cumprod(ORDERS))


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
