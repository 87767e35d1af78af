"""Declustering weights. All have a mean of 1."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.spatial import ConvexHull, KDTree

from ..arrays import Array, Floats, Integers, Mask
from ..grid import Grid, centres
from ..jit import kernel
from .spacing import sample_spacing

Region = Callable[[Floats], Mask]
_FACES_A_RUN = 64
_PROBES_A_SAMPLE = 50
_PROBE_BATCH = 65_536
# The steps of the additive sequences that fill a line, a square and a cube most evenly.
_IRRATIONALS = {1: 1.6180339887498949, 2: 1.3247179572447460, 3: 1.2207440846057596}


def cell_weights(points: Floats, cell: Floats, offsets: int) -> Floats:
    """One over the number of samples in the cell, averaged over shifted origins.

    This is the rule of GSLIB's `declus` (Deutsch and Journel 1998).
    """
    local = points - points.min(axis=0)
    shift = np.minimum(cell / offsets, local.max(axis=0) / 2)
    total = np.zeros(len(points))
    for offset in range(offsets):
        cells = _number_rows(np.floor((local + offset * shift) / cell + 1e-7))
        weights = 1 / np.bincount(cells)[cells]
        total += weights / weights.sum()
    return total / total.mean()


@dataclass(frozen=True, eq=False)
class CellScan:
    """The declustered mean at each cell size, and the weights at the size kept."""

    sizes: Floats
    means: Floats
    size: float
    weights: Floats


def default_sizes(points: Floats, count: int) -> Floats:
    span = float(np.ptp(points, axis=0).max()) or 1.0
    return np.linspace(span / 50, span / 2, count)


def scan_cells(
    points: Floats,
    values: Floats,
    sizes: Floats,
    offsets: int = 5,
    shape: tuple[float, float, float] = (1, 1, 1),
    objective: str = "auto",
) -> CellScan:
    """Try each cell size, and keep the one with the lowest or the highest mean."""
    cells = np.outer(sizes, shape)
    means = np.array([np.mean(cell_weights(points, cell, offsets) * values) for cell in cells])
    if objective == "auto":
        richer = np.mean(nearest_weights(points) * values) <= values.mean()
        objective = "minimum" if richer else "maximum"
    best = int(np.argmin(means) if objective == "minimum" else np.argmax(means))
    return CellScan(sizes, means, float(sizes[best]), cell_weights(points, cells[best], offsets))


def nearest_weights(points: Floats, region: Region | None = None) -> Floats:
    """The share of the sampled volume that is nearer to each sample than to any other.

    The weights never look at the values, so they cannot bias evenly spread samples.
    The sampled volume is the convex hull, widened by half the usual spacing, without
    the gaps that no sample is near, and within `region` if that is given.
    """
    places, place, sharing = np.unique(points, axis=0, return_inverse=True, return_counts=True)
    volume = _polygonal_volumes(places, region) if len(places) > 3 else np.ones(len(places))
    weights: Floats = (volume / sharing)[place.ravel()]
    return weights / weights.mean()


def weights_in_cells(
    points: Floats, grid: Grid, mask: Array, move: Callable[[Floats], Floats] = np.asarray
) -> Floats:
    """The share of these cells that is nearer to each of the distinct points than to any other.

    `mask` may hold each cell's weight. Distances are measured after `move`.
    """
    cells = np.flatnonzero(mask)
    rng = np.random.default_rng(0)
    if not len(cells):
        return np.ones(len(points))
    count = int(np.clip(20 * len(points), 100_000, 2_000_000))
    picked = np.unravel_index(cells[np.arange(count) * len(cells) // count], mask.shape)
    probes = centres(grid, np.column_stack(picked) + rng.uniform(-0.5, 0.5, (count, 3)))
    tree = KDTree(move(points), balanced_tree=False, compact_nodes=False)
    owners = tree.query(move(probes), workers=-1)[1]
    weights = np.maximum(np.bincount(owners, mask[picked], len(points)), 0.5)
    return weights / weights.mean()


class SampledVolume:
    """The volume that more than three distinct points stand for; see `nearest_weights`."""

    def __init__(self, points: Floats) -> None:
        self._corner = points.min(axis=0)
        self.axes = _spanned_axes(points)
        self.local = (points - self._corner) @ self.axes.T
        self._tree = KDTree(self.local, 32, balanced_tree=False, compact_nodes=False)
        self._margin = sample_spacing(self.local, slice(None)) / 2
        self.reach = max(_covering_radius(self.local), 2 * self._margin)
        faces = np.insert(_hull_faces(self.local).T, [-1] * (3 - len(self.axes)), 0, axis=0)
        self._faces = np.ascontiguousarray(faces)
        self._off_plane = self._corner + (points[0] - self._corner) - self.local[0] @ self.axes

    def placed(self, local: Floats) -> Floats:
        """From coordinates along `axes` to (x, y, z)."""
        return local @ self.axes + self._off_plane

    def in_hull(self, local: Floats) -> Integers:
        """The indices of the places that lie in the widened hull."""
        inside = np.empty(len(local), bool)
        _within(self._faces, self._margin, np.ascontiguousarray(local), inside)
        return np.flatnonzero(inside)

    def nearest(self, local: Floats) -> Integers:
        """The nearest point to each place, or the number of points if none is in reach."""
        return self._tree.query(local, distance_upper_bound=self.reach, workers=-1)[1]

    def owners(self, places: Floats) -> Integers:
        """The nearest point to each (x, y, z) in the volume, and -1 for the others."""
        local = (places - self._corner) @ self.axes.T
        found = np.full(len(places), -1)
        kept = self.in_hull(local)
        found[kept] = self.nearest(local[kept])
        aside = np.linalg.norm(places - self.placed(local), axis=1) > self.reach
        return np.where(aside | (found == len(self.local)), -1, found)


def _number_rows(rows: Floats) -> Integers:
    """The same small number for equal rows."""
    numbers = np.zeros(len(rows), np.int64)
    for column in rows.T.astype(np.int64):
        _, numbers = np.unique(numbers * (column.max() + 1) + column, return_inverse=True)
    return numbers


@kernel
def _within(faces: Floats, margin: float, places: Floats, inside: Mask) -> None:
    """`faces` has a row for each of three axes, and the offsets. A run of them is tried at once."""
    first = 0
    count = faces.shape[1]
    ndim = places.shape[1]
    for place in range(len(places)):
        x = places[place, 0]
        y = places[place, min(1, ndim - 1)]
        z = places[place, ndim - 1]
        beyond = 0
        for _ in range(0, count, _FACES_A_RUN):
            for f in range(np.uint64(first), np.uint64(min(first + _FACES_A_RUN, count))):
                beyond += faces[0, f] * x + faces[1, f] * y + faces[2, f] * z + faces[3, f] > margin
            if beyond:
                break  # The next place mostly fails in the same run.
            first = first + _FACES_A_RUN if first + _FACES_A_RUN < count else 0
        inside[place] = not beyond


def _polygonal_volumes(points: Floats, region: Region | None) -> Floats:
    """How many of many evenly spread probes fall to each point."""
    volume = SampledVolume(points)
    ndim = len(volume.axes)
    boxes = _boxes_near(volume.local, volume.reach)
    step = _IRRATIONALS[ndim] ** -np.arange(1.0, ndim + 1)
    wanted = np.clip(_PROBES_A_SAMPLE * len(points), 100_000, 2_000_000)
    each = max(_PROBE_BATCH // len(boxes), 1)
    counts = np.zeros(len(points))
    for batch in range(int(40 * wanted / (each * len(boxes))) + 1):
        within = np.outer(np.arange(batch * each, (batch + 1) * each), step) % 1
        probes = ((boxes[:, None] + within) * volume.reach).reshape(-1, ndim)
        probes = probes[volume.in_hull(probes)]
        if region is not None:
            probes = probes[region(volume.placed(probes))]
        counts += np.bincount(volume.nearest(probes), minlength=len(points) + 1)[:-1]
        if counts.sum() >= wanted:
            break
    return np.maximum(counts, 0.5)


def _spanned_axes(points: Floats) -> Floats:
    """Unit rows that span the line, plane or space in which the points lie."""
    spread, vectors = np.linalg.eigh(np.cov((points - points[0]).T))
    spanned = spread > 1e-10 * spread[-1]
    varying = np.ptp(points, axis=0) > 0
    return np.eye(3)[varying] if varying.sum() == spanned.sum() else vectors.T[spanned]


def _covering_radius(points: Floats) -> float:
    """The radius with which a few dozen balls cover the points. Wide gaps do not affect it."""
    balls = int(min(max(30, 2 * np.sqrt(len(points))), 256, len(points) / 3))
    away = np.full(len(points), np.inf)
    chosen = 0
    for _ in range(balls):
        lags = points - points[chosen]
        away = np.minimum(away, np.einsum("ij,ij->i", lags, lags))
        chosen = int(np.argmax(away >= away.max() * (1 - 1e-9)))
    return float(np.sqrt(away.max()))


def _hull_faces(points: Floats) -> Floats:
    """Rows of (outward normal, offset), with those of the bounding box."""
    axes = np.eye(points.shape[1])
    box = np.vstack([np.c_[axes, -points.max(axis=0)], np.c_[-axes, points.min(axis=0)]])
    if points.shape[1] == 1:
        return box
    faces = ConvexHull(points, qhull_options="QJ").equations
    _, distinct = np.unique(faces[:, :-1].round(5) + 0.0, axis=0, return_index=True)
    return np.vstack([box, faces[distinct]])


def _boxes_near(points: Floats, size: float) -> Floats:
    """The boxes of a lattice that hold a point or touch one that does."""
    held = np.unique(np.floor(points / size + 1e-7), axis=0)
    around = np.indices((3,) * points.shape[1]).reshape(points.shape[1], -1).T - 1
    return np.unique((held[:, None] + around).reshape(-1, points.shape[1]), axis=0)
