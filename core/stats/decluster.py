"""Declustering weights. All have a mean of 1."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.spatial import ConvexHull, KDTree

from ..arrays import Floats, Integers, Mask

Region = Callable[[Floats], Mask]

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


def _number_rows(rows: Floats) -> Integers:
    """The same small number for equal rows."""
    numbers = np.zeros(len(rows), np.int64)
    for column in rows.T.astype(np.int64):
        _, numbers = np.unique(numbers * (column.max() + 1) + column, return_inverse=True)
    return numbers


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
    """The share of the sampled ground that is nearer to each sample than to any other.

    The weights never look at the values, so they cannot bias evenly spread samples.
    The sampled ground is the convex hull, widened by half the usual spacing, without
    the gaps that no sample is near, and within `region` if that is given.
    """
    places, place, sharing = np.unique(points, axis=0, return_inverse=True, return_counts=True)
    ground = _ground_of_places(places, region) if len(places) > 3 else np.ones(len(places))
    weights: Floats = (ground / sharing)[place.ravel()]
    return weights / weights.mean()


def _ground_of_places(points: Floats, region: Region | None) -> Floats:
    """How many of a host of evenly spread probes fall to each point."""
    corner, axes = points.min(axis=0), _spanned_axes(points)
    local = (points - corner) @ axes.T
    off_plane = corner + (points[0] - corner) - local[0] @ axes
    tree = KDTree(local, balanced_tree=False)
    margin = float(np.median(tree.query(local, k=2)[0][:, 1])) / 2
    reach = max(_covering_radius(local), 2 * margin)
    faces, boxes = _hull_faces(local), _boxes_near(local, reach)
    step = _IRRATIONALS[len(axes)] ** -np.arange(1.0, len(axes) + 1)
    wanted = np.clip(_PROBES_A_SAMPLE * len(points), 100_000, 2_000_000)
    each = max(_PROBE_BATCH // len(boxes), 1)
    counts = np.zeros(len(points))
    for batch in range(int(40 * wanted / (each * len(boxes))) + 1):
        within = np.outer(np.arange(batch * each, (batch + 1) * each), step) % 1
        probes = ((boxes[:, None] + within) * reach).reshape(-1, len(axes))
        for group in np.split(faces, range(2 * len(axes), len(faces), 32)):
            probes = probes[np.all(group[:, :-1] @ probes.T <= margin - group[:, -1:], axis=0)]
        if region is not None:
            probes = probes[region(probes @ axes + off_plane)]
        _, owner = tree.query(probes, distance_upper_bound=reach)
        counts += np.bincount(owner, minlength=len(points) + 1)[:-1]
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
    away, chosen = np.full(len(points), np.inf), 0
    for _ in range(balls):
        lags = points - points[chosen]
        away = np.minimum(away, np.einsum("ij,ij->i", lags, lags))
        chosen = int(np.argmax(away >= away.max() * (1 - 1e-9)))
    return float(np.sqrt(away.max()))


def _hull_faces(points: Floats) -> Floats:
    """Rows of (outward normal, offset). The bounding box comes first, as it rejects most."""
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
