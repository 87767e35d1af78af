"""A thin body: a middle surface, a thickness, and an outline between hits and misses."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy
from scipy.spatial import ConvexHull, KDTree, QhullError
from scipy.special import ndtr

from ..arrays import Floats, Integers, Mask
from ..geometry.folds import best_axes
from .spacing import gaps_to_nearest

FEWEST_HITS = 4
_NODES = 30_000
_FOLDS = 10
_OUTLINE_DEVIATION = 0.45  # It spreads the outline about evenly between a hit and a miss.
_OPEN = 1.0  # In spacings: how far it runs past the hull of the hits if no miss closes it.


class Spline:
    """A thin-plate spline in the plane, whose smoothing is chosen by cross-validation.

    `hidden` holds the forecast of each value from the other folds.
    """

    def __init__(self, places: Floats, values: Floats, spacing: float, level: bool) -> None:
        """A `level` one is linear between the points, and does not tilt beyond them."""
        self._spacing = spacing
        self._level = level
        folds = np.arange(len(places)) % _FOLDS
        tried = []
        for smoothing in (0.003, 0.03, 0.3):  # More would miss the intercepts.
            hidden = np.full(len(values), values.mean())
            if len(places) > FEWEST_HITS + 1:
                for fold in np.unique(folds):
                    left_out = folds == fold
                    spline = self._fit(places[~left_out], values[~left_out], smoothing)
                    hidden[left_out] = spline(places[left_out] / spacing)
            tried.append((np.abs(hidden - values).mean(), smoothing, hidden))
        _, smoothing, self.hidden = min(tried, key=lambda trial: trial[0])
        self._spline = self._fit(places, values, smoothing)

    def _fit(
        self, places: Floats, values: Floats, smoothing: float
    ) -> scipy.interpolate.RBFInterpolator:
        kernel, degree = ("linear", 0) if self._level else ("thin_plate_spline", 1)
        near = 60 if len(places) > 1000 else None
        # The jitter keeps the system regular when all holes lie on one section.
        scaled = places / self._spacing + 1e-4 * np.random.default_rng(0).normal(size=places.shape)
        return scipy.interpolate.RBFInterpolator(
            scaled, values, near, smoothing, kernel, degree=degree
        )

    def __call__(self, places: Floats) -> Floats:
        return self._spline(places / self._spacing)


@dataclass(frozen=True, eq=False)
class Vein:
    """On nodes in its best plane: the middle, the log thickness, and the depth in the outline."""

    origin: Floats
    axes: Floats  # Rows: two along the plane, then its normal.
    step: float
    means: Floats  # (field, first axis, second axis)
    deviations: Floats
    spacing: float
    hits: int
    misses: int

    def nodes(self) -> Floats:
        return self.step * np.indices(self.means.shape[1:]).reshape(2, -1).T

    def local(self, points: Floats) -> Floats:
        return (points - self.origin) @ self.axes.T

    def at(self, fields: Floats, local: Floats) -> Floats:
        return np.array([_interpolated(field, local.T[:2] / self.step) for field in fields])

    def holds(self, fields: Floats, local: Floats) -> Mask:
        middle, thickness, outline = self.at(fields, local)
        return (outline > 0) & (np.abs(local[:, 2] - middle) < np.exp(thickness) / 2)


class VeinFit(NamedTuple):
    vein: Vein
    thickness: float  # The median.
    width: float  # The lesser extent of the intercepts in the plane.
    hidden: Floats  # The chance that each sample is inside, forecast without its hole.


def fit_vein(
    entries: Floats, exits: Floats, hit: Integers, points: Floats, holes: list[Integers]
) -> VeinFit:
    """The holes numbered in `hit` enter and leave it. `holes` has the rows of each in `points`."""
    middles = (entries + exits) / 2
    axes = _plane(middles, (exits - entries).sum(axis=0))
    centre = middles.mean(axis=0)
    first, last, middle, local = (
        (places - centre) @ axes.T for places in (entries, exits, middles, points)
    )
    hits = middle[:, :2]
    gaps = gaps_to_nearest(hits, slice(None))
    spacing = float(np.quantile(gaps, 0.75)) or 1.0

    # 1. Splines through the middles and the logarithms of the true thicknesses.
    surface = Spline(hits, middle[:, 2], spacing, False)
    across = (first[:, 2] - surface(first[:, :2])) - (last[:, 2] - surface(last[:, :2]))
    logs = np.log(np.maximum(np.abs(across), 0.1 * np.linalg.norm(exits - entries, axis=1)))
    thickness = Spline(hits, logs, spacing, True)
    # Far from the hits a spline runs wild, so it is taken no farther than the body can reach.
    span = np.ptp(hits, axis=0) + 4 * spacing
    low = hits.min(axis=0) - 2 * spacing
    step = max(math.sqrt(span.prod() / _NODES), spacing / 12)
    shape = tuple((span // step).astype(int) + 2)
    nodes = low + step * np.indices(shape).reshape(2, -1).T
    sheet = surface(nodes).reshape(shape)

    # 2. The outline runs between the hits and the holes that cross the surface without one.
    heights = local[:, 2] - _interpolated(sheet, (local[:, :2] - low).T / step)
    barren = [holes[hole] for hole in np.setdiff1d(range(len(holes)), hit)]
    missed = [rows for rows in barren if np.ptp(np.sign(heights[rows])) > 1]
    misses = local[[rows[np.abs(heights[rows]).argmin()] for rows in missed], :2]
    hit_tree = KDTree(hits)
    miss_tree = KDTree(np.vstack([misses, [[1e12, 0]]]))  # So that there is always a next miss.

    def outline_at(places: Floats, to_miss: Floats) -> tuple[Floats, Floats]:
        """The depth inside the outline, and its standard deviation."""
        to_hit = hit_tree.query(places)[0]
        in_hull = _OPEN * spacing + _depth_in_hull(hits, places, to_hit)
        deviations = _OUTLINE_DEVIATION * np.minimum(np.minimum(to_hit, to_miss), spacing)
        return np.minimum((to_miss - to_hit) / 2, in_hull), deviations

    depths, outline_deviations = outline_at(nodes, miss_tree.query(nodes)[0])
    blur = spacing / 8 / step
    outline = scipy.ndimage.gaussian_filter(depths.reshape(shape), blur, mode="nearest")

    # 3. The splines' cross-validation errors scale the deviations between the holes.
    errors = np.array([surface.hidden - middle[:, 2], thickness.hidden - logs])
    scales = np.sqrt(np.mean(errors**2, axis=1) / np.mean(_error_growth(gaps / spacing) ** 2))
    scales = np.maximum(scales, [0.05 * np.exp(np.median(logs)), 0.05])
    growth = _error_growth(hit_tree.query(nodes)[0] / spacing)
    deviations = np.vstack([np.outer(scales, growth), outline_deviations]).reshape(3, *shape)
    means = np.stack([sheet, thickness(nodes).reshape(shape), outline])
    origin = centre + low @ axes[:2]
    vein = Vein(origin, axes, step, means, deviations, spacing, len(hit), len(misses))

    # 4. Each hole is forecast with the surface, thickness and outline that the others give it.
    half = np.exp(vein.at(means[1:2], vein.local(points))[0]) / 2
    wall_deviation = np.hypot(scales[0], scales[1] * half.mean())
    chance = np.zeros(len(points))
    odds = (miss_tree.query(hits)[0] - gaps) / np.maximum(gaps, 1e-9)
    for index, hole in enumerate(hit):
        heights[holes[hole]] -= errors[0, index]
        half[holes[hole]] = np.exp(thickness.hidden[index]) / 2
        chance[holes[hole]] = ndtr(odds[index] / 2 / _OUTLINE_DEVIATION)
    depths, outline_deviations = outline_at(misses, miss_tree.query(misses, [2])[0][:, 0])
    for rows, depth, deviation in zip(missed, depths, outline_deviations, strict=True):
        chance[rows] = ndtr(depth / (deviation + 1e-9))
    chance *= ndtr((half - heights) / wall_deviation) - ndtr((-half - heights) / wall_deviation)
    return VeinFit(
        vein, float(np.exp(np.median(logs))), float(np.ptp(hits[:, 1])) + spacing, chance
    )


def _plane(middles: Floats, drilled: Floats) -> Floats:
    """The axes of the best plane. One section shows no dip, so the plane then faces the holes."""
    axes = best_axes(middles)
    if np.std(middles @ axes[1]) < 0.05 * np.std(middles @ axes[0]):
        normal = drilled - (drilled @ axes[0]) * axes[0]
        axes[2] = normal / np.linalg.norm(normal) if normal.any() else axes[2]
        axes[1] = np.cross(axes[2], axes[0])
    return axes


def _interpolated(field: Floats, nodes: Floats) -> Floats:
    return scipy.ndimage.map_coordinates(field, nodes, order=1, mode="nearest")


def _error_growth(gaps: Floats) -> Floats:
    """How the error grows with the distance from a hole, in spacings."""
    return np.minimum(gaps, 2.5)


def _depth_in_hull(hits: Floats, places: Floats, gaps: Floats) -> Floats:
    """Negative outside. Hits in one line have no hull, and the `gaps` to them stand in."""
    try:
        faces = ConvexHull(hits).equations
    except QhullError:
        return -np.broadcast_to(gaps, len(places))
    depths = -(places @ faces[:, :2].T + faces[:, 2]).max(axis=1)
    return np.where(depths < 0, np.minimum(depths, -0.7 * gaps), depths)  # It rounds sharp corners.
