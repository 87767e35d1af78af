"""Directions that change from place to place: read from shapes, and undone for a fit."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy import ndimage

from ..arrays import Floats, Mask
from ..samples import NO_HOLE, Samples

_FIT_CLASSES = 9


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
    depth = ndimage.distance_transform_edt(shape, spacing)
    width = max(float(np.percentile(depth[shape], 90)), 2 * spacing.max())
    south, east = (
        ndimage.gaussian_filter(shape - 0.5, 1.5, order, mode="nearest") / step
        for order, step in zip(((1, 0), (0, 1)), spacing, strict=True)
    )
    # Doubling the angle makes the two sides of a body agree.
    cosine, sine = (
        ndimage.gaussian_filter(part, width / spacing, mode="constant")
        for part in (east**2 - south**2, 2 * east * south)
    )
    return np.where(np.hypot(cosine, sine) > 0, np.degrees(np.arctan2(sine, cosine)) / 2, np.nan)


def straightened(samples: Samples, azimuths: Floats, gap: float) -> Samples:
    """The samples turned so that their local azimuth points north, to fit a variogram to.

    Those of like azimuth are turned together, and the groups are set `gap` apart.
    """
    if not len(samples):
        return samples
    doubled = np.exp(2j * np.radians(azimuths))
    start = np.angle(doubled.mean())
    groups = np.rint((np.angle(doubled) - start) / (2 * np.pi) * _FIT_CLASSES) % _FIT_CLASSES
    points, holes, edge = samples.points.copy(), samples.holes.copy(), 0.0
    for group in np.unique(groups):
        own = groups == group
        plan = points[own, 0] + 1j * points[own, 1]
        plan = (plan - plan.mean()) * np.exp(0.5j * np.angle(doubled[own].mean()))
        points[own, 0], points[own, 1] = plan.real - plan.real.min() + edge, plan.imag
        holes[own] = np.where(holes[own] == NO_HOLE, NO_HOLE, holes[own] * _FIT_CLASSES + group)
        edge = points[own, 0].max() + gap
    return replace(samples, points=points, holes=holes)
