"""Kriged signed distances to the contacts of massive bodies, calibrated on hidden holes."""

from __future__ import annotations

import numpy as np
import scipy
from scipy.spatial import KDTree
from scipy.special import softmax

from ..arrays import Floats, Integers, Mask
from ..progress import Log
from ..samples import Samples, with_values
from .anisotropy import Ellipsoid
from .kriging import Covariance, rough_weights
from .nearest import Search
from .variogram.forecasting import FEWEST_TO_HIDE, fit_to_hidden_holes, search_of
from .variogram.model import Structure, VariogramModel

_NEIGHBOURS = 24
_MOST_A_HOLE = 3
_MOST_STRETCH = 6
_TARGETS = 500
_LEAST_DEVIATION = 0.08
_USUAL_LOGIT = (1.0, 3.0, 0.0)


class SignedDistance:
    """Positive inside. It levels off far from the contact, where its size says nothing more."""

    def __init__(self, samples: Samples, inside: Mask, spacing: float, log: Log) -> None:
        self._points = samples.points
        self._holes = samples.units()
        values = _distances(self._points, inside, spacing)
        weights = samples.weights if samples.weights.any() else None
        self._mean = np.average(values, weights=weights)
        self._scale = values.std()
        self._values = (values - self._mean) / self._scale
        ranges = Ellipsoid((3 * spacing,) * 3)
        model = VariogramModel(
            ("",), np.full((1, 1), 0.01), (Structure("exponential", np.ones((1, 1)), ranges),)
        )
        if samples.drillholes >= FEWEST_TO_HIDE:
            model = fit_to_hidden_holes(with_values(samples, self._values), log, _TARGETS)
        self.shape = search_of(model)
        self._covariance = Covariance.of(model)
        self._search = Search(self._points, self._holes, self.shape.scaling)
        self._own = self._points[inside]
        self._spacing = spacing
        self._own_search = Search(self._own, self._holes[inside], self.metric)
        self._most = _MOST_A_HOLE if samples.drillholes >= FEWEST_TO_HIDE else _NEIGHBOURS // 2

    @property
    def metric(self) -> Floats:
        """From lags to those in which the bodies are round, at the same volume."""
        radii = np.maximum(self.shape.radii, max(self.shape.radii) / _MOST_STRETCH)
        return self.shape.axes.T * (radii.prod() ** (1 / 3) / radii)

    def evidence(self, places: Floats, hidden: Integers | None = None) -> Floats:
        """(term of the logit, place), without each place's `hidden` hole.

        The terms are the kriged distance over its deviation, the nearness of the next hole with
        the rock, and a constant.
        """
        size = min(_NEIGHBOURS, len(self._points))
        near, counts = self._search.nearest(places, size, self._most, hidden)
        lags = self._points[near] - places[:, None]
        weights, variances = rough_weights(lags, counts, self._covariance)
        estimates = np.einsum("pn,pn->p", weights, self._values[near]) + self._mean / self._scale
        near, counts = self._own_search.nearest(places, 1, 1, hidden)
        gaps = (
            np.linalg.norm((self._own[near[:, 0]] - places) @ self.metric, axis=1) / self._spacing
        )
        margins = estimates / np.sqrt(np.maximum(variances, _LEAST_DEVIATION**2))
        return np.array([margins, -np.log1p(np.where(counts, gaps, 10)), np.ones(len(places))])


def _distances(points: Floats, inside: Mask, spacing: float) -> Floats:
    gaps = np.empty(len(points))
    for side in (inside, ~inside):
        gaps[side] = KDTree(points[~side]).query(points[side])[0]
    gaps -= np.quantile(gaps, 0.002) / 2  # The contact lies halfway between two samples.
    reach = min(
        spacing / 2, 2 * float(np.median(gaps[inside])), 2 * float(np.median(gaps[~inside]))
    )
    return np.where(inside, 1, -1) * (0.3 + np.tanh(gaps.clip(0) / reach))


def chances(evidence: Floats, logit: Floats) -> Floats:
    """From (body, term, place) and (body, term) to (body, place)."""
    return softmax(np.einsum("btp,bt->bp", evidence, logit), axis=0)


def calibrate(evidence: Floats, classes: Integers, weights: Floats, holes: int) -> Floats:
    """(body, term) of the multinomial logit that best forecasts the hidden samples' `classes`.

    With few holes it stays near what Gaussian errors of kriging would give.
    """
    usual = np.tile(_USUAL_LOGIT, (len(evidence), 1))
    truth = classes == np.arange(len(evidence))[:, None]
    weights = weights / weights.sum()
    pull = 0.1 / holes

    def loss(figures: Floats) -> tuple[float, Floats]:
        found = chances(evidence, logit := figures.reshape(usual.shape))
        away = logit - usual
        gradient = np.einsum("btp,bp->bt", evidence, (found - truth) * weights) + pull * away
        surprise = -np.log(np.sum(found * truth, axis=0) + 1e-12) @ weights
        return surprise + pull * np.sum(away**2) / 2, gradient.ravel()

    bounds = [(0.3, 6), (0.5, 8), (-6, 6)] * len(evidence)
    found = scipy.optimize.minimize(loss, usual.ravel(), jac=True, bounds=bounds).x.reshape(
        usual.shape
    )
    return found * holes / (holes + 8)  # The anisotropies were fitted to the same holes.
