"""Anisotropy: ellipsoids in GSLIB's convention, and directions read from images and outlines."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement

import numpy as np
import scipy

from ..arrays import Floats, Mask
from ..samples import NO_HOLE, Samples

_CLASS_DEGREES = 20
_MOST_CLASSES = 11


@dataclass(frozen=True)
class Ellipsoid:
    """Three radii and GSLIB's three angles, in degrees.

    The first axis points to `azimuth`, clockwise from north, and rises by `dip`, so a
    plunging axis has a negative dip. `rake` turns the other two about the first.
    """

    radii: tuple[float, float, float]
    angles: tuple[float, float, float] = (0.0, 0.0, 0.0)

    @property
    def axes(self) -> Floats:
        """The three unit axes as rows of (x, y, z)."""
        azimuth, dip, rake = np.radians(self.angles)
        ahead = np.array([np.sin(azimuth), np.cos(azimuth), 0])
        left = np.array([-np.cos(azimuth), np.sin(azimuth), 0])
        zenith = np.array([0, 0, 1])
        up = np.cos(dip) * zenith - np.sin(dip) * ahead
        return np.array(
            [
                np.cos(dip) * ahead + np.sin(dip) * zenith,
                np.cos(rake) * left + np.sin(rake) * up,
                np.cos(rake) * up - np.sin(rake) * left,
            ]
        )

    @property
    def scaling(self) -> Floats:
        """`lags @ scaling` has length 1 on the ellipsoid's surface."""
        return self.axes.T / np.array(self.radii)

    @classmethod
    def from_axes(cls, radii: Floats, axes: Floats) -> Ellipsoid:
        """The ellipsoid with these radii along these perpendicular rows."""
        first, second = axes[:2]
        if np.arctan2(first[0], first[1]) % (2 * np.pi) >= np.pi:
            first = -first
        azimuth = float(np.degrees(np.arctan2(first[0], first[1])) % 360)
        dip = float(np.degrees(np.arcsin(np.clip(first[2], -1, 1))))
        _, left, up = cls((1, 1, 1), (azimuth, dip, 0)).axes
        rake = float((np.degrees(np.arctan2(second @ up, second @ left)) + 90) % 180 - 90)
        return cls((float(radii[0]), float(radii[1]), float(radii[2])), (azimuth, dip, rake))


def turned(ellipsoid: Ellipsoid, degrees: float) -> Ellipsoid:
    """Turned clockwise about the vertical."""
    azimuth, dip, rake = ellipsoid.angles
    return Ellipsoid(ellipsoid.radii, (azimuth + degrees, dip, rake))


def strike_of(ellipsoid: Ellipsoid) -> float:
    """The azimuth of the long axis of its horizontal section, from 0 to 180."""
    plan = ellipsoid.scaling[:2]
    x, y = np.linalg.eigh(plan @ plan.T)[1][:, 0]
    return float(np.degrees(np.arctan2(x, y)) % 180)


def enclosing(ellipsoids: Sequence[Ellipsoid], weights: Sequence[float]) -> Ellipsoid:
    """An ellipsoid of their weighted mean shape that just holds them all."""
    if all(ellipsoid == ellipsoids[0] for ellipsoid in ellipsoids):
        return ellipsoids[0]
    logs = [part.axes.T * np.log(part.radii) @ part.axes for part in ellipsoids]
    sizes, axes = np.linalg.eigh(np.average(logs, axis=0, weights=weights).round(12))
    mean = Ellipsoid.from_axes(np.exp(sizes[::-1]), axes.T[::-1])
    size = max(
        np.linalg.norm(np.linalg.solve(part.scaling, mean.scaling), 2) for part in ellipsoids
    )
    major, minor, vertical = (float(size * radius) for radius in mean.radii)
    return Ellipsoid((major, minor, vertical), mean.angles)


def image_correlograms(
    layers: Floats, lags: tuple[int, ...], check: Callable[[], None] = lambda: None
) -> Floats:
    """[a, b]: the correlation of layer a with layer b at every lag up to `lags` cells further on.

    Lag zero is in the middle. Sums are divided by the number of cells, not of pairs, which
    makes every matrix read from the table positive semi-definite.
    """
    shape = [
        scipy.fft.next_fast_len(n + lag, True)
        for n, lag in zip(layers.shape[1:], lags, strict=True)
    ]
    spectra = []
    wanted = np.ix_(*(np.arange(-lag, lag + 1) for lag in lags))
    for layer in layers:
        check()
        centred = np.nan_to_num(layer - np.nanmean(layer), copy=False).astype(np.float32)
        centred /= np.float32(np.linalg.norm(centred.astype(float)))
        spectra.append(scipy.fft.rfftn(centred, shape, workers=-1))
    tables = np.empty((len(layers), len(layers), *(2 * lag + 1 for lag in lags)), np.float32)
    for a, b in combinations_with_replacement(range(len(layers)), 2):
        check()
        cross = spectra[a].conj() * spectra[b]
        tables[a, b] = scipy.fft.irfftn(cross, shape, overwrite_x=True, workers=-1)[wanted]
        tables[b, a] = np.flip(tables[a, b])
    return tables


def correlation_ellipsoid(correlogram: Floats, steps: Floats) -> Ellipsoid:
    """The shape of a correlogram's central peak, with a longest radius of 1.

    `steps` holds the (x, y, z) of one step along each of the table's axes.
    """
    middle = tuple(n // 2 for n in correlogram.shape)
    around = correlogram[tuple(slice(max(m - 1, 0), m + 2) for m in middle)]
    level = max(np.sort(around, axis=None)[-2] / 3, 0.05)  # A third of the peak, less the nugget.
    labels, _ = scipy.ndimage.label(correlogram > level, np.ones((3, 3, 3)))
    cells = np.argwhere(labels == labels[middle])
    weight = np.minimum(correlogram[tuple(cells.T)], 3 * level) - level
    lags = cells - middle
    moments = steps.T @ ((lags.T * weight) @ lags / weight.sum() + np.eye(3) / 12) @ steps
    if correlogram.shape[0] == 1:
        spread, plan = np.linalg.eigh(moments[:2, :2])
        radii = np.sqrt(spread[[1, 0, 0]])
        axes = np.pad(plan.T[::-1], ((0, 1), (0, 1)))
    else:
        spread, vectors = np.linalg.eigh(moments)
        radii = np.sqrt(spread[::-1])
        axes = vectors.T[::-1]
    return Ellipsoid.from_axes(radii / radii[0], axes)


def spread_directions(count: int) -> Floats:
    """Unit rows that cover the upper half of a sphere evenly. The first is the vertical."""
    up = 1 - np.arange(count) / (count - 0.5)
    turn = np.arange(count) * np.pi * (3 - 5**0.5)
    return np.column_stack([np.sqrt(1 - up**2) * f(turn) for f in (np.cos, np.sin)] + [up])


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
        members = groups == group
        plan = points[members, 0] + 1j * points[members, 1]
        plan = (plan - plan.mean()) * np.exp(1j * np.radians(azimuths[members].mean(dtype=float)))
        points[members, 0] = plan.real - plan.real.min() + edge
        points[members, 1] = plan.imag
        holes[members] = np.where(
            holes[members] == NO_HOLE, NO_HOLE, holes[members] * _MOST_CLASSES + index
        )
        edge = points[members, 0].max() + gap
    return replace(samples, points=points, holes=holes)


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
