"""Kriged signed distances to the contacts of massive bodies, calibrated on hidden holes."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy import optimize
from scipy.spatial import KDTree
from scipy.special import log_softmax

from ...arrays import Floats, Integers, Mask
from ...samples import Samples, with_values
from ..anisotropy import Ellipsoid
from ..kriging import Covariance, kriging_weights
from ..nearest import Search
from ..variogram.forecasting import FEWEST_TO_HIDE, fit_to_hidden_holes, search_of
from ..variogram.model import Structure, VariogramModel

_NEIGHBOURS, _MOST_A_HOLE = 24, 3
_MOST_STRETCH = 6
_LEAST_DEVIATION = 0.08


class SignedDistance:
    """Positive inside. It levels off far from the contact, where its size says nothing more."""

    def __init__(
        self, samples: Samples, inside: Mask, spacing: float, check: Callable[[], None]
    ) -> None:
        self._points, self._holes = samples.points, samples.units()
        values = _distances(self._points, inside, spacing)
        weights = samples.weights if samples.weights.any() else None
        self._mean, self._scale = np.average(values, weights=weights), values.std()
        self._values = (values - self._mean) / self._scale
        ranges = Ellipsoid((3 * spacing,) * 3)
        model = VariogramModel(
            ("",), np.full((1, 1), 0.01), (Structure("exponential", np.ones((1, 1)), ranges),)
        )
        if samples.drillholes >= FEWEST_TO_HIDE:
            model = fit_to_hidden_holes(with_values(samples, self._values), check)
        self.shape, self._covariance = search_of(model), Covariance.of(model)
        self._search = Search(self._points, self._holes, self.shape.scaling)
        self._most = _MOST_A_HOLE if samples.drillholes >= FEWEST_TO_HIDE else _NEIGHBOURS // 2

    @property
    def metric(self) -> Floats:
        """From lags to those in which the bodies are round, at the same volume."""
        radii = np.maximum(self.shape.radii, max(self.shape.radii) / _MOST_STRETCH)
        return self.shape.axes.T * (radii.prod() ** (1 / 3) / radii)

    def margins(self, places: Floats, hidden: Integers | None = None) -> Floats:
        """The kriged distance over its kriging deviation, without each place's `hidden` hole."""
        size = min(_NEIGHBOURS, len(self._points))
        near, counts = self._search.nearest(places, size, self._most, hidden)
        weights, variances = kriging_weights(
            self._points[near] - places[:, None], counts, self._covariance
        )
        estimates = np.einsum("pn,pn->p", weights, self._values[near]) + self._mean / self._scale
        return estimates / np.sqrt(np.maximum(variances, _LEAST_DEVIATION**2))


def _distances(points: Floats, inside: Mask, spacing: float) -> Floats:
    gaps = np.empty(len(points))
    for side in (inside, ~inside):
        gaps[side] = KDTree(points[~side]).query(points[side])[0]
    gaps -= np.quantile(gaps, 0.002) / 2  # The contact lies halfway between two samples.
    reach = min(
        spacing / 2, 2 * float(np.median(gaps[inside])), 2 * float(np.median(gaps[~inside]))
    )
    return np.where(inside, 1, -1) * (0.3 + np.tanh(gaps.clip(0) / reach))


def calibrate(margins: Floats, classes: Integers, holes: int) -> Floats:
    """(slope or offset, body) of the multinomial logit that best forecasts (body, hidden sample).

    With few holes it stays near what Gaussian errors of kriging would give.
    """
    count, usual = len(margins), np.repeat([[1.0], [0.0]], len(margins), axis=1)
    truth = classes == np.arange(count)[:, None]

    def loss(figures: Floats) -> tuple[float, Floats]:
        (slopes, offsets), away = (own := figures.reshape(2, -1)), own - usual
        logs = log_softmax(slopes[:, None] * margins + offsets[:, None], axis=0)
        errors = np.exp(logs) - truth
        gradient = np.array([(errors * margins).mean(axis=1), errors.mean(axis=1)])
        pull = 0.5 / holes
        return -logs[truth].mean() + pull * np.sum(away**2) / 2, (gradient + pull * away).ravel()

    bounds = [(0.3, 6)] * count + [(-6, 6)] * count
    return optimize.minimize(loss, usual.ravel(), jac=True, bounds=bounds).x.reshape(2, -1)
