"""The projection pursuit multivariate transform (Barnett, Manchuk and Deutsch 2014).

Normal scores are sphered. Then the direction in which they are least Gaussian is found and made
Gaussian, again and again, until they are as Gaussian as random numbers of the same count.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.polynomial import legendre
from scipy.special import ndtr, ndtri

from ...arrays import Floats
from ..histogram import Histogram
from .moments import Moments

KNOTS = np.linspace(-4, 4, 161)
MOST_STEPS = 150
_ORDER = 8
_SCALES = np.arange(_ORDER + 1) + 0.5  # Of each Legendre polynomial's squared mean.
_SCALES[0] = 0
_TRIED_DIRECTIONS = 40
_GAUSSIAN_TRIALS = 7
_MOST_SEARCHED = 8000  # Samples.


@dataclass(frozen=True, eq=False)
class Pursuit:
    """Step s took the projection on `directions[s]` from `KNOTS + bends[s]` to `KNOTS`."""

    mean: Floats
    sphering: Floats
    directions: Floats  # (step, variable)
    bends: Floats  # (step, knot)
    indices: Floats  # The largest projection index before each step, and after the last.
    target: float  # That of Gaussian numbers.

    def gaussian(self, scores: Floats) -> Floats:
        values: Floats = (scores - self.mean) @ self.sphering
        for direction, bend in zip(self.directions, self.bends, strict=True):
            values = _straightened(values, direction, bend)
        return values


def fit_pursuit(
    scores: Floats, weights: Floats, moments: Moments, progress: Callable[[float], None]
) -> Pursuit:
    random = np.random.default_rng(0)
    sphering = moments.sphering()
    values: Floats = (scores - moments.mean) @ sphering
    searched = random.permutation(len(values))[:_MOST_SEARCHED]
    shares = weights[searched] / weights[searched].sum()
    trials = []
    for _ in range(_GAUSSIAN_TRIALS):
        progress(0)
        noise = random.standard_normal(values[searched].shape)
        noise -= shares @ noise
        noise = noise @ Moments(shares @ noise, (noise.T * shares) @ noise).sphering()
        trials.append(least_gaussian(noise, shares, random)[1])
    target = float(np.median(trials))
    directions = []
    bends = []
    indices = []
    for step in range(MOST_STEPS + 1):
        progress(step / MOST_STEPS)
        direction, index = least_gaussian(values[searched], shares, random)
        indices.append(index)
        if step == MOST_STEPS or (step and max(indices[-2:]) <= target):  # A search can miss.
            break
        directions.append(direction)
        bends.append(_bend(values @ direction, weights))
        values = _straightened(values, direction, bends[-1])
    return Pursuit(
        moments.mean, sphering, np.array(directions), np.array(bends), np.array(indices), target
    )


def projection_index(direction: Floats, values: Floats, shares: Floats) -> tuple[float, Floats]:
    """Friedman's (1987) index of a direction of any length, and its gradient.

    It is the squared distance between the density of 2 Phi(projection) - 1 and a uniform one.
    """
    length = np.linalg.norm(direction)
    along = values @ direction / length
    polynomials = legendre.legvander(2 * ndtr(along) - 1, _ORDER)
    means = shares @ polynomials
    slopes = polynomials[:, :-1] @ legendre.legder(2 * _SCALES * means)
    gradient = (shares * slopes * np.exp(-(along**2) / 2)) @ values * np.sqrt(2 / np.pi)
    gradient -= direction * (gradient @ direction) / length**2
    return float(_SCALES @ means**2), gradient / length


def least_gaussian(
    values: Floats, shares: Floats, random: np.random.Generator
) -> tuple[Floats, float]:
    """The unit direction with the largest index, climbed to from the best of many."""
    tried = random.standard_normal((_TRIED_DIRECTIONS, values.shape[1]))
    tried /= np.linalg.norm(tried, axis=1, keepdims=True)
    rough = [
        _SCALES @ (shares @ legendre.legvander(2 * ndtr(values @ direction) - 1, _ORDER)) ** 2
        for direction in tried
    ]

    def loss(direction: Floats) -> tuple[float, Floats]:
        index, gradient = projection_index(direction, values, shares)
        return -np.log(index + 1e-300), -gradient / (index + 1e-300)

    start = tried[np.argmax(rough)]
    limits = {"maxiter": 25, "gtol": 1e-2}
    best = scipy.optimize.minimize(loss, start, jac=True, method="BFGS", options=limits)
    return best.x / np.linalg.norm(best.x), float(np.exp(-best.fun))


def _bend(along: Floats, weights: Floats) -> Floats:
    """How far each quantile lies from the Gaussian one.

    It is smoothed, since following every sample would add noise to close samples' factors.
    """
    count = weights.sum() ** 2 / (weights @ weights)
    widest = -ndtri(min(0.5 / count, 0.25))
    scores = np.clip(KNOTS, -widest, widest)
    bend = Histogram.of(along, weights).quantiles(ndtr(scores)) - scores
    width = 0.4 * count**-0.2 / (KNOTS[1] - KNOTS[0])
    return 0.999 * scipy.ndimage.gaussian_filter1d(bend, width, mode="nearest")  # Strictly rising.


def _straightened(values: Floats, direction: Floats, bend: Floats) -> Floats:
    return values - np.outer(np.interp(values @ direction, KNOTS + bend, bend), direction)
