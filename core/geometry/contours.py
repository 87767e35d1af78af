"""The closed surface round the cells in which a field passes a level."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats, Integers
from ..grid import Grid, centres


def contour(grid: Grid, field: Floats, level: float) -> tuple[Floats, Integers]:
    """Vertices, and triangles that are wound outward. The field is 0 beyond the grid.

    This is a surface net: the cells' outer faces, with each corner moved to the mean of the
    places near it where the field crosses the level.
    """
    field = np.pad(field, 1)
    inside = field > level
    quads = []
    crossings = []
    for axis in range(3):
        step, across, other = np.roll(np.eye(3, dtype=int), -axis, axis=0)
        cells = np.argwhere(np.diff(inside, axis=axis))
        before = field[tuple(cells.T)]
        after = field[tuple((cells + step).T)]
        corners = (cells + step)[:, None] + np.array([0 * step, across, across + other, other])
        corners = np.ravel_multi_index(tuple(corners.T), np.add(field.shape, 1)).T
        quads.append(np.where((before > level)[:, None], corners, corners[:, ::-1]))
        crossings.append(cells + np.outer((level - before) / (after - before), step))
    faces = np.unique(np.vstack(quads), return_inverse=True)[1].reshape(-1, 4)
    places = np.vstack(crossings).repeat(4, axis=0)
    counts = np.bincount(faces.ravel())
    means = np.column_stack([np.bincount(faces.ravel(), own) / counts for own in places.T])
    return centres(grid, means - 1), faces[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)


def enclosed(vertices: Floats, faces: Integers) -> float:
    a, b, c = (vertices - vertices[:1])[faces].transpose(1, 0, 2)
    return float(np.einsum("fa,fa", a, np.cross(b, c)) / 6)
