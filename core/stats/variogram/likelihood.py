"""The likeliest variogram model of a few samples' normal scores.

Few samples have few close pairs, and a curve through those can show any nugget and range. Their
joint density uses all that they tell. It is the restricted one, which leaves the mean unknown.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import scipy
from scipy.spatial.distance import pdist, squareform
from scipy.special import expit

from ...arrays import Floats
from ...samples import Samples
from ..anisotropy import Ellipsoid
from ..spacing import sample_spacing
from .model import Structure, VariogramModel, correlation

MOST_SAMPLES = 300
# A weak prior on logarithms: a nugget near a fifth, little anisotropy, a range of some spacings.
_NUGGET = -1.5
_RANGE = 1.5
_NUGGET_DEVIATION = 1.4
_RANGE_DEVIATION = 1.5
_SHAPE_DEVIATION = 0.5


def log_likelihood(samples: Samples, model: VariogramModel) -> float:
    """Up to a constant."""
    covariances = model.covariance(samples.points[:, None] - samples.points)[..., 0, 0]
    return _density(covariances + 1e-8 * np.eye(len(samples)), samples.values[:, 0])


def likeliest_model(samples: Samples, check: Callable[[], None]) -> VariogramModel:
    """A nugget and an exponential structure, with a total sill of 1. No two samples coincide."""
    ndim = samples.ndim
    points = (samples.points - samples.points[0])[:, :ndim]
    spacing = sample_spacing(points, slice(None))
    upper = np.triu_indices(ndim)

    def parts(parameters: Floats) -> tuple[float, Floats, Floats]:
        """The nugget, and the logarithms of the ranges in spacings along the columns of axes."""
        shape = np.zeros((ndim, ndim))
        shape[upper] = parameters[1:]
        logs, axes = np.linalg.eigh(shape, "U")
        return expit(_NUGGET + parameters[0]), _RANGE + logs[::-1], axes[:, ::-1]

    def loss(parameters: Floats) -> float:
        check()
        nugget, logs, axes = parts(parameters)
        distances = squareform(pdist(points @ axes / (spacing * np.exp(logs))))
        covariances = (1 - nugget) * correlation("exponential", distances)
        np.fill_diagonal(covariances, 1)
        prior = np.r_[
            parameters[0] / _NUGGET_DEVIATION,
            (logs.mean() - _RANGE) / _RANGE_DEVIATION,
            (logs - logs.mean()) / _SHAPE_DEVIATION,
        ]
        return prior @ prior / 2 - _density(covariances, samples.values[:, 0])

    start = np.zeros(1 + len(upper[0]))
    found = scipy.optimize.minimize(loss, start, bounds=[(-5, 5)] * len(start), tol=1e-6)
    nugget, logs, axes = parts(found.x)
    frame = np.eye(3)
    frame[:ndim, :ndim] = axes.T
    ranges = Ellipsoid.from_axes(spacing * np.exp(np.append(logs, logs[-1])), frame)
    structure = Structure("exponential", np.array([[1 - nugget]]), ranges)
    return VariogramModel(samples.names, np.array([[nugget]]), (structure,))


def _density(covariances: Floats, scores: Floats) -> float:
    root = scipy.linalg.cholesky(covariances, lower=True, check_finite=False)
    ones, white = scipy.linalg.solve_triangular(
        root, np.c_[np.ones(len(scores)), scores], lower=True
    ).T
    squares = white @ white - (ones @ white) ** 2 / (ones @ ones)
    return float(-np.log(np.diag(root)).sum() - (np.log(ones @ ones) + squares) / 2)
