"""Kinds of anisotropy, and the way from an ellipsoid's logarithm to ranges and angles."""

from __future__ import annotations

import numpy as np

from ...arrays import Floats
from ..anisotropy import Ellipsoid

NONE = np.zeros((0, 3, 3))
_MOST_STRETCH = 50.0
_LAYER_RATIO = 20.0  # A layer's long radii over its short one.
_THIN = 3.0
_LEAST_TILT = np.radians(1)


def kinds_of_anisotropy(
    ndim: int, angles: tuple[float, float, float] | None, isotropic: bool
) -> list[Floats]:
    """For each kind, from the simplest, the (parameter, 3, 3) ways in which it distorts a sphere.

    In 3D they are none, a separate vertical range, also an azimuth, and all three angles.
    Given `angles`, the one kind has a separate range along each of their axes.
    """
    if isotropic:
        return [NONE]
    x, y, z = Ellipsoid((1, 1, 1), angles or (90, 0, 0)).axes
    oblong = np.outer(x, x) - np.outer(y, y)
    flattened = np.outer(z, z) - (np.outer(x, x) + np.outer(y, y)) / 2
    if angles is not None:
        return [np.array([oblong, flattened][: ndim - 1])]
    turned, *tilted = (np.outer(a, b) + np.outer(b, a) for a, b in ((x, y), (x, z), (y, z)))
    if ndim == 2:
        return [NONE, np.array([oblong, turned])]
    every = np.array([flattened, oblong, turned, *tilted])
    return [every[:count] for count in (0, 1, 3, 5)]


def likely_layers(points: Floats, angles: tuple[float, float, float] | None) -> list[Floats]:
    """Flat ellipsoids: a level one, and one that lies in the samples if they form a tilted sheet.

    Given `angles`, the one layer lies across their third axis.
    """
    normals = [Ellipsoid((1, 1, 1), angles or (0, 0, 0)).axes[2]]
    spreads, axes = np.linalg.eigh(np.cov(points.T))
    if not angles and spreads[1] > _THIN**2 * spreads[0] and abs(axes[2, 0]) < np.cos(_LEAST_TILT):
        normals.append(axes[:, 0])
    return [np.log(_LAYER_RATIO) * (np.eye(3) / 3 - np.outer(normal, normal)) for normal in normals]


def stretching(ellipsoid: Floats) -> Floats:
    """The matrix that makes an ellipsoid round and leaves its longest axis as it is."""
    logs, axes = np.linalg.eigh(ellipsoid)
    return (axes * np.minimum(np.exp(logs.max() - logs), _MOST_STRETCH)) @ axes.T


def principal_axes(
    ellipsoid: Floats, ndim: int, angles: tuple[float, float, float] | None
) -> Ellipsoid:
    """A unit sphere turned to the given angles, or else to the ellipsoid's axes.

    The first axis is the longest. If one axis is vertical, it is the third.
    """
    if angles is None and ndim == 3 and np.abs(ellipsoid[:2, 2]).max() > 1e-9:
        found = Ellipsoid.from_axes(np.ones(3), np.linalg.eigh(ellipsoid)[1].T[::-1]).angles
        angles = (round(found[0], 1), round(found[1], 1), round(found[2], 1))
    elif angles is None:
        logs, axes = np.linalg.eigh(ellipsoid[:2, :2])
        azimuth = float(np.degrees(np.arctan2(*axes[:, 1]))) if np.ptp(logs) > 1e-9 else 0.0
        angles = (round(azimuth % 180, 1) % 180, 0.0, 0.0)
    return Ellipsoid((1, 1, 1), angles)


def radii_along(frame: Ellipsoid, ellipsoid: Floats, unit: float, ndim: int) -> Ellipsoid:
    """The ellipsoid with the frame's angles. In 2D the third radius repeats the second."""
    logs = np.diag(frame.axes @ ellipsoid @ frame.axes.T)
    first, second, third = (unit * np.exp(logs)).tolist()
    return Ellipsoid((first, second, third if ndim == 3 else second), frame.angles)
