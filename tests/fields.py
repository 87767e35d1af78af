"""Samples of Gaussian fields whose variogram is known, drawn without Orecast's own code."""

from dataclasses import replace

import gstools
import numpy as np
from scipy.spatial.distance import cdist
from scipy.spatial.transform import Rotation

from orecast.samples import Samples

PEERS = {
    "spherical": (gstools.Spherical, 1),
    "exponential": (gstools.Exponential, 3),
    "gaussian": (gstools.Gaussian, 3**0.5),
    "cubic": (gstools.Cubic, 1),
}


def gslib_axes(angles):
    """The rows of the rotation matrix in the GSLIB book (Deutsch and Journel 1998)."""
    turns = np.radians([90 - angles[0], -angles[1], angles[2]])
    (sa, sb, st), (ca, cb, ct) = np.sin(turns), np.cos(turns)
    return np.array(
        [
            [cb * ca, cb * sa, -sb],
            [st * sb * ca - ct * sa, ct * ca + st * sb * sa, st * cb],
            [st * sa + ct * sb * ca, ct * sb * sa - st * ca, ct * cb],
        ]
    )


def peer_model(shape, ranges, angles=(0, 0, 0), sill=1.0):
    """GSTools' model for practical ranges and GSLIB's angles."""
    kind, rescale = PEERS[shape]
    turns = Rotation.from_matrix(gslib_axes(angles).T).as_euler("zyx")
    turns = turns[: 1 if len(ranges) == 2 else 3]
    return kind(dim=len(ranges), var=sill, len_scale=list(ranges), angles=turns, rescale=rescale)


def gaussian_values(points, peer, nugget=0.0, seed=0, count=1):
    """(sample, field): exact draws, by Cholesky's method."""
    round_points = peer.isometrize(points.T).T
    covariance = peer.covariance(cdist(round_points, round_points))
    covariance[np.diag_indices(len(points))] += nugget + 1e-9
    noise = np.random.default_rng(seed).normal(size=(count, len(points)))
    return np.linalg.cholesky(covariance) @ noise.T


def drillholes(count, length, step, width, seed=0):
    """Samples of zero along straight holes that dip by 50 to 90 degrees to any azimuth."""
    random = np.random.default_rng(seed)
    collars = np.pad(random.uniform(0, width, (count, 2)), ((0, 0), (0, 1)))
    azimuth, dip = np.radians(random.uniform((0, 50), (360, 90), (count, 2))).T
    down = np.stack([np.sin(azimuth) * np.cos(dip), np.cos(azimuth) * np.cos(dip), -np.sin(dip)], 1)
    depths = np.arange(step / 2, length, step)
    points = (collars[:, None] + depths[:, None] * down[:, None]).reshape(-1, 3)
    samples = Samples.at(points, np.zeros(len(points)))
    return replace(samples, holes=np.repeat(np.arange(count), len(depths)))
