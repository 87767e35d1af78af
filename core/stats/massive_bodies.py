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
from .hidden_holes import FEWEST_TO_HIDE, HoleKriger, search_of
from .kriging import Covariance
from .nearest import Search
from .variogram.forecasting import fit_to_hidden_holes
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
        distances = _distances(samples.points, inside, spacing)
        mean = np.average(distances, weights=samples.weights if samples.weights.any() else None)
        standardized = with_values(samples, (distances - mean) / distances.std())
        if samples.drillholes >= FEWEST_TO_HIDE:
            model = fit_to_hidden_holes(standardized, log, _TARGETS)
            most_a_hole = _MOST_A_HOLE
        else:
            structure = Structure("exponential", np.ones((1, 1)), Ellipsoid((3 * spacing,) * 3))
            model = VariogramModel(("",), np.full((1, 1), 0.01), (structure,))
            most_a_hole = _NEIGHBOURS // 2
        search = search_of(model)
        radii = np.maximum(search.radii, max(search.radii) / _MOST_STRETCH)
        # `lags @ metric` makes the bodies round, and keeps their volume.
        self.metric: Floats = search.axes.T * (radii.prod() ** (1 / 3) / radii)
        self._mean = mean / distances.std()
        self._covariance = Covariance.of(model)
        self._kriger = HoleKriger(standardized, search, False, _NEIGHBOURS, most_a_hole)
        self._spacing = spacing
        self._inside = samples.points[inside]
        self._inside_search = Search(self._inside, self._kriger.holes[inside], self.metric)

    def evidence(self, places: Floats, hidden: Integers | None = None) -> Floats:
        """(term of the logit, place), without each place's `hidden` hole.

        The terms are the kriged distance over its deviation, the nearness of the next hole with
        the rock, and a constant.
        """
        near = self._kriger.around(places, hidden)
        estimates, variances = near.krige(self._covariance, rough=True)
        margins = (estimates + self._mean) / np.sqrt(np.maximum(variances, _LEAST_DEVIATION**2))
        nearest, counts = self._inside_search.nearest(places, 1, 1, hidden)
        lags = self._inside[nearest[:, 0]] - places
        gaps = np.linalg.norm(lags @ self.metric, axis=1) / self._spacing
        return np.array([margins, -np.log1p(np.where(counts, gaps, 10)), np.ones(len(places))])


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
    ridge = 0.1 / holes

    def loss(coefficients: Floats) -> tuple[float, Floats]:
        logit = coefficients.reshape(usual.shape)
        found = chances(evidence, logit)
        away = logit - usual
        gradient = np.einsum("btp,bp->bt", evidence, (found - truth) * weights) + ridge * away
        log_loss = -np.log(np.sum(found * truth, axis=0) + 1e-12) @ weights
        return log_loss + ridge * np.sum(away**2) / 2, gradient.ravel()

    bounds = [(0.3, 6), (0.5, 8), (-6, 6)] * len(evidence)
    best = scipy.optimize.minimize(loss, usual.ravel(), jac=True, bounds=bounds).x
    # It is shrunk because the anisotropies were fitted to the same holes.
    return best.reshape(usual.shape) * holes / (holes + 8)


def _distances(points: Floats, inside: Mask, spacing: float) -> Floats:
    gaps = np.empty(len(points))
    for side in (inside, ~inside):
        gaps[side] = KDTree(points[~side]).query(points[side])[0]
    gaps -= np.quantile(gaps, 0.002) / 2  # The contact lies halfway between two samples.
    depths = [float(np.median(gaps[side])) for side in (inside, ~inside)]
    reach = min(spacing / 2, 2 * min(depths))
    return np.where(inside, 1, -1) * (0.3 + np.tanh(gaps.clip(0) / reach))
