"""Directions that change from place to place: read from shapes, and undone for a fit."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import scipy

from ..arrays import Floats, Mask
from ..samples import NO_HOLE, Samples

_CLASS_DEGREES = 20
_MOST_CLASSES = 11


def outline_azimuths(inside: Mask, cell_size: tuple[float, ...]) -> Floats:
    """The azimuth along which a shape's outline runs near each (level, row, column).

    It comes from the structure tensor of each level, smoothed over about the shape's width.
    It is NaN where no outline is near.
    """
    spacing = np.array([cell_size[1], cell_size[0]])
    azimuths = np.full(inside.shape, np.nan, np.float32)
    for level, shape in enumerate(inside):
        if shape.any() and not shape.all():
            azimuths[level] = _plan_azimuths(shape, spacing)
    return azimuths


def _plan_azimuths(shape: Mask, spacing: Floats) -> Floats:
    depth = scipy.ndimage.distance_transform_edt(shape, spacing)
    width = max(float(np.percentile(depth[shape], 90)), 2 * spacing.max())
    south, east = (
        scipy.ndimage.gaussian_filter(shape - 0.5, 1.5, order, mode="nearest") / step
        for order, step in zip(((1, 0), (0, 1)), spacing, strict=True)
    )
    edges = (east + 1j * south) ** 2  # Doubling the angle makes the two sides of a body agree.
    # A body's blunt end runs across the trend of its surroundings, and must not count.
    trend = scipy.ndimage.gaussian_filter(edges, 2 * width / spacing, mode="constant", truncate=3)
    edges *= np.maximum(np.cos(np.angle(edges * trend.conj())), 0)
    near = scipy.ndimage.gaussian_filter(edges, width / spacing, mode="constant")
    return np.where(near != 0, np.degrees(np.angle(near)) / 2, np.nan)


def unwrapped(azimuths: Floats, where: Mask) -> Floats:
    """The same lines, each by its end nearer to their mean direction `where` they count.

    A turn by 180 degrees would reverse a dip, so a body that winds about due east must not
    jump between 89 and -89.

    >>> unwrapped(np.array([70.0, -89.0, 265.0]), np.ones(3, bool)).round().tolist()
    [70.0, 91.0, 85.0]
    """
    doubled = np.radians(2 * azimuths[where])
    middle = float(np.degrees(np.arctan2(np.sin(doubled).sum(), np.cos(doubled).sum()))) / 2
    middle = (middle + 45) % 180 - 45  # Rounding must not decide between east and west.
    return middle + (azimuths - middle + 90) % 180 - 90


def straightened(samples: Samples, azimuths: Floats, gap: float) -> Samples:
    """The samples turned so that their local azimuth points north, to fit a variogram to.

    Those of like azimuth are turned together, and the groups are set `gap` apart eastwards
    from zero. The azimuths must be `unwrapped`.
    """
    if not len(samples):
        return samples
    groups = np.rint((azimuths - azimuths.mean(dtype=float)) / _CLASS_DEGREES)
    points = samples.points.copy()
    holes = samples.holes.copy()
    edge = 0.0
    for index, group in enumerate(np.unique(groups)):
        own = groups == group
        plan = points[own, 0] + 1j * points[own, 1]
        plan = (plan - plan.mean()) * np.exp(1j * np.radians(azimuths[own].mean(dtype=float)))
        points[own, 0] = plan.real - plan.real.min() + edge
        points[own, 1] = plan.imag
        holes[own] = np.where(holes[own] == NO_HOLE, NO_HOLE, holes[own] * _MOST_CLASSES + index)
        edge = points[own, 0].max() + gap
    return replace(samples, points=points, holes=holes)
