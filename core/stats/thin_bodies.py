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

FEWEST_HITS = 4
_NODES = 30_000
_FOLDS = 10
_OUTLINE_DOUBT = 0.45  # It spreads the outline about evenly between a hit and a miss.
_OPEN = 1.0  # In spacings. Where no miss closes it, it goes farther than where one does.


class Spline:
    """A thin-plate spline in the plane, as smooth as forecasts hidden points best."""

    def __init__(self, places: Floats, values: Floats, spacing: float, level: bool) -> None:
        """A `level` one is linear between the points, and does not tilt beyond them."""
        self._spacing = spacing
        self._level = level
        fold = np.arange(len(places)) % _FOLDS
        tried = []
        for smoothing in (0.003, 0.03, 0.3):  # More would miss the intercepts.
            hidden = np.full(len(values), values.mean())
            for own in (fold == n for n in np.unique(fold) if len(places) > FEWEST_HITS + 1):
                hidden[own] = self._fit(places[~own], values[~own], smoothing)(
                    places[own] / spacing
                )
            tried.append((np.abs(hidden - values).mean(), smoothing, hidden))
        _, smoothing, self.hidden = min(tried, key=lambda own: own[0])
        self._spline = self._fit(places, values, smoothing)

    def _fit(
        self, places: Floats, values: Floats, smoothing: float
    ) -> scipy.interpolate.RBFInterpolator:
        kernel, degree = ("linear", 0) if self._level else ("thin_plate_spline", 1)
        near = 60 if len(places) > 1000 else None
        scaled = places / self._spacing
        scaled = scaled + 1e-4 * np.random.default_rng(0).normal(size=scaled.shape)  # One section.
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
        nodes = local.T[:2] / self.step
        return np.array(
            [scipy.ndimage.map_coordinates(own, nodes, order=1, mode="nearest") for own in fields]
        )

    def holds(self, fields: Floats, local: Floats) -> Mask:
        middle, thickness, outline = self.at(fields, local)
        return (outline > 0) & (np.abs(local[:, 2] - middle) < np.exp(thickness) / 2)


class Fit(NamedTuple):
    vein: Vein
    thickness: float  # The median.
    width: float  # The lesser extent of the intercepts in the plane.
    hidden: Floats  # The chance that each sample is inside, without its own hole.


def fit_vein(
    entries: Floats, exits: Floats, hit: Integers, points: Floats, holes: list[Integers]
) -> Fit:
    """The holes numbered in `hit` enter and leave it. `holes` has the rows of each in `points`."""
    middles = (entries + exits) / 2
    axes = best_axes(middles)
    centre = middles.mean(axis=0)
    along = (exits - entries).sum(axis=0)
    if np.std(middles @ axes[1]) < 0.05 * np.std(middles @ axes[0]):  # One section gives no dip.
        normal = along - (along @ axes[0]) * axes[0]
        axes[2] = normal / np.linalg.norm(normal) if normal.any() else axes[2]
        axes[1] = np.cross(axes[2], axes[0])
    first, last, middle, local = (
        (own - centre) @ axes.T for own in (entries, exits, middles, points)
    )
    hits = middle[:, :2]
    tree = KDTree(middle[:, :2])
    gaps = tree.query(hits, [2])[0][:, 0]
    spacing = float(np.quantile(gaps, 0.75)) or 1.0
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
    origin = centre + low @ axes[:2]
    offsets = scipy.ndimage.map_coordinates(
        sheet, (local[:, :2] - low).T / step, order=1, mode="nearest"
    )
    heights = local[:, 2] - offsets
    missed = [
        n for n in np.setdiff1d(range(len(holes)), hit) if np.ptp(np.sign(heights[holes[n]])) > 1
    ]
    misses = np.reshape(
        [local[holes[n][np.abs(heights[holes[n]]).argmin()], :2] for n in missed], (-1, 2)
    )
    away = np.vstack([misses, [[1e12, 0]]])
    near = tree.query(nodes)[0]
    other = KDTree(away).query(nodes)[0]
    outline = np.minimum((other - near) / 2, _OPEN * spacing + _depth_in_hull(hits, nodes, near))
    outline = scipy.ndimage.gaussian_filter(
        outline.reshape(shape), spacing / 8 / step, mode="nearest"
    )
    errors = np.array([surface.hidden - middle[:, 2], thickness.hidden - logs])
    scales = np.sqrt(np.mean(errors**2, axis=1) / np.mean(_freedom(gaps / spacing) ** 2))
    scales = np.maximum(scales, [0.05 * np.exp(np.median(logs)), 0.05])
    doubts = np.outer(scales, _freedom(near / spacing))
    doubts = np.vstack([doubts, _OUTLINE_DOUBT * np.minimum(np.minimum(near, other), spacing)])
    means = np.stack([sheet, thickness(nodes).reshape(shape), outline])
    vein = Vein(
        origin, axes, step, means, doubts.reshape(3, *shape), spacing, len(hit), len(misses)
    )

    # A hidden hole is forecast with the surface and the thickness that the others give it.
    half = np.exp(vein.at(means[1:2], vein.local(points))[0]) / 2
    chance = np.zeros(len(points))
    doubt = np.full(len(points), np.hypot(scales[0], scales[1] * half.mean()))
    odds = (KDTree(away).query(hits)[0] - gaps) / np.maximum(gaps, 1e-9)
    for index, rows in enumerate(holes[n] for n in hit):
        heights[rows] -= errors[0, index]
        half[rows] = np.exp(thickness.hidden[index]) / 2
        chance[rows] = ndtr(odds[index] / 2 / _OUTLINE_DOUBT)
    for place, rows in zip(misses, (holes[n] for n in missed), strict=True):
        to_hit = tree.query(place)[0]
        to_miss = KDTree(away).query(place, 2)[0][1]
        depth = min(
            (to_miss - to_hit) / 2, _OPEN * spacing + _depth_in_hull(hits, place[None], to_hit)[0]
        )
        chance[rows] = ndtr(depth / (_OUTLINE_DOUBT * min(to_hit, to_miss, spacing) + 1e-9))
    chance *= ndtr((half - heights) / doubt) - ndtr((-half - heights) / doubt)
    return Fit(vein, float(np.exp(np.median(logs))), float(np.ptp(hits[:, 1])) + spacing, chance)


def _freedom(gaps: Floats) -> Floats:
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
