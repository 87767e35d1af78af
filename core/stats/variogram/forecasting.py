"""A variogram model that is fitted to forecast hidden holes, rather than to follow a curve.

Some samples are kriged from the other holes alone, and again with distant samples of their own
hole. The model that makes their normal scores likeliest has the anisotropy that carries from hole
to hole, and the nugget and correlation along a hole on which a hole's mean depends.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
import scipy
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from ...arrays import Floats, Integers
from ...progress import Log
from ...samples import Samples, with_values
from ..anisotropy import Ellipsoid, enclosing, spread_directions
from ..kriging import Covariance, kriging_weights
from ..nearest import Search
from ..sampling import Estimate, grouped_error
from .model import Structure, VariogramModel

FEWEST_TO_HIDE = 8  # Holes.
_TARGETS = 1000
_NEIGHBOURS = 16
_MOST_A_HOLE = 4
_PLANES = 30
_SCANNED = 3000
_LEAST_VARIANCE = 1e-4
_STEP = 1e-5  # For the gradient.


class HiddenHoles:
    """Samples of one variable's normal scores, of which `targets` are forecast."""

    def __init__(self, samples: Samples, seed: int, count: int = _TARGETS) -> None:
        rng = np.random.default_rng(seed)
        self._points = samples.points
        self._scores = samples.values[:, 0]
        self._holes = samples.units()
        self.targets = rng.permutation(len(samples))[:count]
        self.holes = self._holes[self.targets]
        self._own = _along_holes(self._points, self._holes, self.targets, rng)

    def spacing(self) -> float:
        found = Search(self._points, self._holes).nearest(
            self._points[self.targets], 1, 1, self.holes
        )
        lags = self._points[found[0][:, 0]] - self._points[self.targets]
        return float(np.median(np.linalg.norm(lags, axis=1)))

    def forecaster(self, shape: VariogramModel, along: bool) -> Callable[[VariogramModel], Floats]:
        """From a model to (error or variance, target). The neighbours are those that suit `shape`.

        With `along`, the targets come twice: without their own hole, then with a part of it.
        """
        targets = self.targets
        near, counts = self._neighbours(self._points[targets], shape, self.holes)
        if along:
            mixed = near.copy()
            mixed[:, -4:] = np.where(self._own < 0, near[:, -4:], self._own)
            near = np.vstack([near, mixed])
            counts = np.tile(counts, 2)
            targets = np.tile(targets, 2)
        krige = self._kriger(self._points[targets], near, counts)

        def forecast(model: VariogramModel) -> Floats:
            estimates, variances = krige(model)
            errors = estimates - self._scores[targets]
            return np.array([errors, np.maximum(variances, _LEAST_VARIANCE)])

        return forecast

    def at(self, places: Floats, model: VariogramModel) -> tuple[Floats, Integers]:
        """(estimate or variance, place) from all holes, and the nearest sample to each place."""
        near, counts = self._neighbours(places, model)
        return self._kriger(places, near, counts)(model), near[:, 0]

    def _neighbours(
        self, places: Floats, shape: VariogramModel, skipped: Integers | None = None
    ) -> tuple[Integers, Integers]:
        scaling = search_of(shape).scaling if shape.structures else None
        search = Search(self._points, self._holes, scaling)
        return search.nearest(places, _NEIGHBOURS, _MOST_A_HOLE, skipped)

    def _kriger(
        self, places: Floats, near: Integers, counts: Integers
    ) -> Callable[[VariogramModel], Floats]:
        lags = self._points[near] - places[:, None]
        known = self._scores[near]

        def krige(model: VariogramModel) -> Floats:
            weights, variances = kriging_weights(lags, counts, Covariance.of(model))
            return np.array([np.einsum("ij,ij->i", weights, known), variances])

        return krige

    def losses(self, model: VariogramModel, along: bool = True) -> Floats:
        """Of each target, between holes, and `along` them too."""
        return _loss(self.forecaster(model, along)(model)).reshape(1 + along, -1).mean(axis=0)


def _loss(forecast: Floats) -> Floats:
    """Minus the logarithm of the normal density, up to a constant."""
    errors, variances = forecast
    return (np.log(variances) + errors**2 / variances) / 2


def _along_holes(
    points: Floats, holes: Integers, targets: Integers, rng: np.random.Generator
) -> Integers:
    """Four samples of each target's hole, or -1. Their gaps run from one sample to half a hole."""
    sizes = np.bincount(holes)
    spreads = [
        np.bincount(holes, own**2) - np.bincount(holes, own) ** 2 / sizes
        for own in (points - points[0]).T
    ]
    order = np.lexsort((points[np.arange(len(holes)), np.argmax(spreads, axis=0)[holes]], holes))
    count = len(targets)
    gaps = (np.maximum(sizes[holes[targets]] / 2, 1) ** rng.random(count)).astype(int)
    patterns = np.array([[1, -1, 2, -2], [1, -1, 2, -2], [1, 2, 3, 5], [-1, -2, -3, -5]])
    places = np.argsort(order)[targets, None] + gaps[:, None] * rng.choice(patterns, count)
    found = order[places.clip(0, len(order) - 1)]
    valid = (places >= 0) & (places < len(order)) & (holes[found] == holes[targets, None])
    return np.where(valid, found, -1)


def search_of(model: VariogramModel) -> Ellipsoid:
    return enclosing(*zip(*((s.ranges, s.sills.item()) for s in model.structures), strict=True))


def _model(figures: Floats, frame: Floats, names: tuple[str, ...]) -> VariogramModel:
    """A nugget, a short isotropic structure, and two that share their axes.

    `figures` has a turn of the frame, and the logarithms of three sills over the last, of the
    short range, and of the other six.
    """
    axes = Rotation.from_rotvec(figures[:3]).as_matrix() @ frame
    shares = np.exp(np.append(figures[3:6], 0))
    radii = np.exp(figures[7:]).reshape(2, 3)
    nugget, *sills = (shares / shares.sum()).reshape(4, 1, 1)
    longest = np.argsort(-radii.prod(axis=0), kind="stable")
    ranges = [Ellipsoid((math.exp(figures[6]),) * 3)]
    ranges += [Ellipsoid.from_axes(own[longest], axes[longest]) for own in radii]
    shapes = ("spherical", "exponential", "spherical")
    return VariogramModel(names, nugget, tuple(map(Structure, shapes, sills, ranges)))


def _penalty(away: Floats) -> float:
    """A weak prior, for few holes: little anisotropy, alike in both structures, at usual ranges."""
    radii = away[7:].reshape(2, 3)
    sizes = radii.mean(axis=1, keepdims=True)
    short, long = radii - sizes
    shapes = np.sum((short + long) ** 2) / 16 + np.sum((short - long) ** 2) / 2
    return float(shapes + np.sum(away[3:6] ** 2) / 20 + away[6] ** 2 / 2 + np.sum(sizes**2) / 4)


def fit_to_hidden_holes(samples: Samples, log: Log, targets: int = _TARGETS) -> VariogramModel:
    """From the best of many planes and of a vertical pipe, by quasi-Newton steps.

    In an unfolded sheet the axes only turn within it: holes that cross it tell its dip poorly.
    """
    hidden = HiddenHoles(samples, 0, targets)
    names = samples.names
    step = np.median(KDTree(samples.points).query(samples.points[hidden.targets], [2])[0])
    ranges = np.log(hidden.spacing()) + np.repeat([0.5, 1.7], 3)
    usual = np.r_[0, 0, 0, -1, -1, 0, np.log(4 * step), ranges]
    starts = [(np.eye(3), (0.0, 0.0, 0.0)), (np.eye(3), (-0.4, -0.4, 0.8))]
    starts += [
        (np.linalg.svd(n[None])[2][::-1], (0.5, 0.5, -1.0)) for n in spread_directions(_PLANES)
    ]
    leeway = np.full(len(usual), 6.0)
    if samples.sheet is not None:
        turns = Rotation.from_rotvec(np.outer(np.arange(6) * np.pi / 6, [0, 0, 1])).as_matrix()
        starts = [(turn @ samples.sheet, (0.7, 0.3, -1.5)) for turn in turns]
        leeway[:2] = 0.02
    some = np.sort(np.random.default_rng(0).permutation(len(samples))[:_SCANNED])
    scan = HiddenHoles(samples.take(some), 0, targets)
    guesses = [(usual + np.r_[np.zeros(7), stretch, stretch], frame) for frame, stretch in starts]

    def between_holes(guess: tuple[Floats, Floats]) -> float:
        model = _model(*guess, names)
        return float(_loss(scan.forecaster(model, False)(model)).mean())

    figures, frame = guesses[int(np.argmin(log.each(between_holes, guesses)))]
    independent = min(4 * samples.drillholes, len(hidden.targets))

    def with_gradient(
        figures: Floats, forecast: Callable[[VariogramModel], Floats]
    ) -> tuple[float, Floats]:
        def objective(own: Floats) -> float:
            loss = _loss(forecast(_model(own, frame, names))).mean()
            return float(loss + _penalty(own - usual) / independent)

        here, *stepped = log.each(objective, [figures, *(figures + _STEP * np.eye(len(figures)))])
        return here, (np.array(stepped) - here) / _STEP

    for _ in range(2):  # The neighbours follow the anisotropy.
        figures = scipy.optimize.minimize(
            with_gradient,
            figures,
            hidden.forecaster(_model(figures, frame, names), True),
            "L-BFGS-B",
            jac=True,
            bounds=list(zip(usual - leeway, usual + leeway, strict=True)),
            options={"maxiter": 15, "ftol": 1e-5},
        ).x
    return _model(figures, frame, names)


def likelihood_gain(samples: Samples, model: VariogramModel, rival: VariogramModel) -> Estimate:
    """By how much `model` raises the mean log-likelihood, on another draw of hidden samples."""
    gains = []
    holes = []
    for v, values in enumerate(samples.values.T):
        hidden = HiddenHoles(with_values(samples, values).take(~np.isnan(values)), 1, 2 * _TARGETS)
        gains.append(hidden.losses(rival.direct(v)) - hidden.losses(model.direct(v)))
        holes.append(samples.holes[~np.isnan(values)][hidden.targets])
    every = np.concatenate(gains)
    return Estimate(every.mean(), np.array(grouped_error(every, np.concatenate(holes))))
