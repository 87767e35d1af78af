"""A plane through a model at any azimuth, and the values in it or through it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy

from ..arrays import Floats
from ..grid import Grid, centres, in_cells

_FLAT = 15  # Degrees. A flatter body has no strike, and its length serves.
_MOST_PIXELS = 900
_MOST_STEPS = 260


@dataclass(frozen=True, eq=False)
class Plane:
    origin: Floats
    axes: Floats  # Rows: to the right, upward on the page, and towards the viewer.

    @classmethod
    def at(cls, origin: Floats, azimuth: float, level: bool) -> Plane:
        """`azimuth` points to the right."""
        sine = math.sin(math.radians(azimuth))
        cosine = math.cos(math.radians(azimuth))
        right = [sine, cosine, 0]
        up = [-cosine, sine, 0] if level else [0, 0, 1]
        return cls(origin, np.array([right, up, np.cross(right, up)]).round(12))

    def local(self, points: Floats) -> Floats:
        """Along its `axes`."""
        return (points - self.origin) @ self.axes.T

    def world(self, right: Floats, up: Floats) -> Floats:
        """The (x, y, z) of every pair, with `right` running fastest."""
        places = np.stack(np.meshgrid(right, up), axis=-1).reshape(-1, 2)
        return self.origin + places @ self.axes[:2]


class Body(NamedTuple):
    strike: float  # It dips to the right of this azimuth.
    dip: float
    points: Floats
    weights: Floats

    def heart(self, normal: Floats, width: float) -> Floats:
        """The middle of its heaviest slice across `normal`."""
        depths = self.points @ normal
        bins = ((depths - depths.min()) * 2 / width).astype(int)
        heaviest = scipy.ndimage.gaussian_filter1d(
            np.bincount(bins, self.weights), 2, mode="constant"
        )
        offsets = np.abs(bins - np.argmax(heaviest))
        return np.average(
            self.points[offsets == offsets.min()], 0, self.weights[offsets == offsets.min()]
        )


def main_body(grid: Grid, weights: Floats) -> Body:
    """The connected cells with most weight."""
    labels = scipy.ndimage.label(scipy.ndimage.binary_dilation(weights > 0, iterations=2))[0]
    cells = (labels == np.argmax(np.bincount(labels.ravel(), weights.ravel()))) & (weights > 0)
    points = centres(grid, np.argwhere(cells))
    masses = weights[cells].astype(float)
    lags = points - np.average(points, 0, masses)
    spread = (lags * masses[:, None]).T @ lags
    normal = np.linalg.eigh(spread)[1][:, 0]
    x, y, z = normal * (np.sign(normal[2]) or 1)
    dip = math.degrees(math.acos(min(z, 1)))
    strike = math.degrees(math.atan2(x, y)) - 90
    if dip < _FLAT:
        strike = math.degrees(math.atan2(*np.linalg.eigh(spread[:2, :2])[1][:, 1])) % 180
    return Body(float(round(strike) % 360), float(round(dip)), points, masses)


def pixel_size(grid: Grid, spans: Floats, projected: bool) -> float:
    parts, most = (1.5, _MOST_STEPS) if projected else (4, _MOST_PIXELS)
    return max(min(grid.cell_size) / parts, float(spans.max()) / most)


def layers(
    grid: Grid, values: Floats, plane: Plane, right: Floats, up: Floats, depths: Floats
) -> Iterator[Floats]:
    """At each depth, the cells' values as (up, right); NaN beyond the grid."""
    start = plane.origin + np.array([right[0], up[0], 0]) @ plane.axes
    first, *ends = in_cells(grid, np.vstack([start, start + plane.axes]))
    along, upward, outward = np.array(ends) - first
    places = first + (up - up[0])[:, None, None] * upward + (right - right[0])[:, None] * along
    for depth in depths:
        cells = np.floor(places + depth * outward).astype(int)
        inside = np.all((cells >= 0) & (cells < grid.shape), axis=2)
        layer = np.full(inside.shape, np.nan, np.float32)
        layer[inside] = values[tuple(cells[inside].T)]
        yield layer
