"""What a model of normal scores implies for blocks, and for functions of the scores."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.special import ndtr

from ..arrays import Floats
from .histogram import Histogram
from .variogram.model import VariogramModel

SCORES = np.linspace(-6, 6, 601)
_EDGES = np.r_[-np.inf, (SCORES[1:] + SCORES[:-1]) / 2, np.inf]
SCORE_SHARES = np.diff(ndtr(_EDGES))
_HERMITE_TERMS = 100
_MOST_POINTS = 6  # Along a side. More change the average of a structure by next to nothing.


def block_covariance(
    model: VariogramModel, lags: Floats, block: Sequence[float], discretization: Sequence[int]
) -> Floats:
    """(lag, variable, variable) between the means of so many points in blocks of one size."""
    steps = np.zeros((1, 3))
    shares = np.ones(1)
    counts = np.minimum(discretization, _MOST_POINTS)
    for axis, (size, count) in enumerate(zip(block, counts, strict=False)):
        apart = np.arange(1 - count, count)
        moves = np.outer(apart * size / count, np.eye(3)[axis])
        steps = (steps[:, None] + moves).reshape(-1, 3)
        shares = np.outer(shares, (count - np.abs(apart)) / count**2).ravel()
    structured = replace(model, nugget=0 * model.nugget)
    found = np.einsum("lsab,s->lab", structured.covariance(lags[:, None] + steps), shares)
    return found + np.multiply.outer(~lags.any(axis=1), model.nugget / math.prod(discretization))


class BlockHistogram:
    """The discrete Gaussian model: a point's score is r times its block's, plus what is left.

    `kept` is r squared, the share of the scores' variance that blocks keep.
    """

    def __init__(self, kept: float) -> None:
        within = math.sqrt(max(1 - kept, 1e-12))
        self._mixing = np.diff(ndtr((_EDGES - math.sqrt(kept) * SCORES[:, None]) / within))

    def values(self, points: Histogram) -> Floats:
        """The value of a block at each of `SCORES`."""
        return self._mixing @ points.quantiles(ndtr(SCORES))


def transformed_covariance(tables: Floats, correlations: Floats) -> Floats:
    """(..., variable, variable) of functions of Gaussian scores with these correlations.

    `tables` has each function at `SCORES`. It is expanded in Hermite polynomials, of which the
    n-th has the correlation to the n-th power.
    """
    found = np.zeros(correlations.shape)
    weighted = tables * SCORE_SHARES
    before = np.ones(len(SCORES))
    polynomial = SCORES
    for order in range(1, _HERMITE_TERMS):
        terms = weighted @ polynomial
        found += np.outer(terms, terms) * correlations**order
        following = (SCORES * polynomial - math.sqrt(order) * before) / math.sqrt(order + 1)
        before = polynomial
        polynomial = following
    centred = tables - weighted.sum(axis=1, keepdims=True)
    whole = (centred * SCORE_SHARES) @ centred.T
    return np.where(correlations > 1 - 1e-9, whole, found)
