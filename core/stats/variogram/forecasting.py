"""A variogram model that is fitted to forecast hidden holes, rather than to follow a curve.

Some samples are kriged from the other holes alone, and again with distant samples of their
hole. The model that makes their normal scores likeliest has the anisotropy that carries from hole
to hole, and the nugget and correlation along a hole on which a hole's mean depends.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
import scipy
from scipy.spatial.transform import Rotation

from ...arrays import Floats
from ...progress import Log
from ...samples import Samples, with_values
from ..anisotropy import Ellipsoid, spread_directions
from ..hidden_holes import Gain, HiddenHoles, log_loss, paired_gain
from ..spacing import HoleSpacing, sample_spacing
from .model import Structure, VariogramModel

_TARGETS = 1000
_PLANES = 30
_SCANNED = 3000  # Samples, on which the starting models are tried.
_STEP = 1e-5  # For the gradient.


def fit_to_hidden_holes(samples: Samples, log: Log, targets: int = _TARGETS) -> VariogramModel:
    """Quasi-Newton steps from the best of a sphere, a vertical pipe and many flat ellipsoids.

    In an unfolded sheet the axes only turn within it: holes that cross it tell its dip poorly.
    """
    hidden = HiddenHoles(samples, 0, targets)
    names = samples.names
    step = sample_spacing(samples.points, hidden.targets)
    spacing = np.median(HoleSpacing(samples.points, samples.units()).gaps(hidden.targets))
    ranges = np.log(spacing) + np.repeat([0.5, 1.7], 3)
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
        return float(log_loss(scan.forecaster(model, False)(model)).mean())

    parameters, frame = guesses[int(np.argmin(log.each(between_holes, guesses)))]
    independent = min(4 * samples.drillholes, len(hidden.targets))

    def with_gradient(
        parameters: Floats, forecast: Callable[[VariogramModel], Floats]
    ) -> tuple[float, Floats]:
        def objective(trial: Floats) -> float:
            loss = log_loss(forecast(_model(trial, frame, names))).mean()
            return float(loss + _penalty(trial - usual) / independent)

        here, *stepped = log.each(
            objective, [parameters, *(parameters + _STEP * np.eye(len(parameters)))]
        )
        return here, (np.array(stepped) - here) / _STEP

    for _ in range(2):  # The neighbours follow the anisotropy.
        parameters = scipy.optimize.minimize(
            with_gradient,
            parameters,
            hidden.forecaster(_model(parameters, frame, names), True),
            "L-BFGS-B",
            jac=True,
            bounds=list(zip(usual - leeway, usual + leeway, strict=True)),
            options={"maxiter": 15, "ftol": 1e-5},
        ).x
    return _model(parameters, frame, names)


def likelihood_gain(samples: Samples, model: VariogramModel, rival: VariogramModel) -> Gain:
    """By how much `model` raises the mean log-likelihood, on another draw of hidden samples."""
    losses = []
    rival_losses = []
    holes = []
    for variable, values in enumerate(samples.values.T):
        measured = with_values(samples, values).take(~np.isnan(values))
        hidden = HiddenHoles(measured, 1, 2 * _TARGETS)
        losses.append(hidden.losses(model.direct(variable)))
        rival_losses.append(hidden.losses(rival.direct(variable)))
        holes.append(measured.holes[hidden.targets])
    return paired_gain(np.concatenate(losses), np.concatenate(rival_losses), np.concatenate(holes))


def _model(parameters: Floats, frame: Floats, names: tuple[str, ...]) -> VariogramModel:
    """A nugget, a short isotropic structure, and two that share their axes.

    `parameters` holds a rotation vector for the frame (0 to 2), and then logarithms: of the nugget
    and two sills over the last sill (3 to 5), of the short range (6), and of the other ranges.
    """
    axes = Rotation.from_rotvec(parameters[:3]).as_matrix() @ frame
    shares = np.exp(np.append(parameters[3:6], 0))
    radii = np.exp(parameters[7:]).reshape(2, 3)
    nugget, *sills = (shares / shares.sum()).reshape(4, 1, 1)
    longest = np.argsort(-radii.prod(axis=0), kind="stable")
    ranges = [Ellipsoid((math.exp(parameters[6]),) * 3)]
    ranges += [Ellipsoid.from_axes(lengths[longest], axes[longest]) for lengths in radii]
    shapes = ("spherical", "exponential", "spherical")
    return VariogramModel(names, nugget, tuple(map(Structure, shapes, sills, ranges)))


def _penalty(departures: Floats) -> float:
    """A weak prior, for few holes: little anisotropy, alike in both structures, at usual ranges."""
    radii = departures[7:].reshape(2, 3)
    sizes = radii.mean(axis=1, keepdims=True)
    short, long = radii - sizes
    shapes = np.sum((short + long) ** 2) / 16 + np.sum((short - long) ** 2) / 2
    return float(
        shapes + np.sum(departures[3:6] ** 2) / 20 + departures[6] ** 2 / 2 + np.sum(sizes**2) / 4
    )
