"""Soft boundaries: the samples that condition a domain from across its contacts."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import scipy
from scipy.spatial import KDTree

from ..grid import centres, in_cells, look_up, step_vectors
from ..samples import Samples
from ..stats.anisotropy import spread_directions

if TYPE_CHECKING:
    from .problem import Problem


def guests_of(problem: Problem, label: int) -> Samples:
    """Other domains' samples near this one's cells. They have no weight in its histogram."""
    grid = problem.grid
    distance = problem.soft_boundary
    cells = problem.labels == label
    others = problem.samples.take(problem.sample_labels != label)
    if not (distance and len(others) and cells.any()):
        return others.take(np.arange(0))
    faces = np.argwhere(cells & ~scipy.ndimage.binary_erosion(cells))
    near = faces[KDTree(centres(grid, faces)).query(others.points)[1]]
    beyond = (np.abs(in_cells(grid, others.points) - near - 0.5) - 0.5).clip(0)
    gaps = np.linalg.norm(beyond @ step_vectors(grid), axis=1)
    kept = gaps <= distance
    slack = math.hypot(*grid.cell_size)
    if problem.domains and not problem.domains.cells:  # The contact lies somewhere in those cells.
        unsure = np.flatnonzero(np.abs(gaps - distance) < slack)
        directions = spread_directions(40) * [1, 1, grid.ndim == 3]
        directions = np.vstack([directions, np.eye(3)[: grid.ndim]])
        directions /= np.linalg.norm(directions, axis=1, keepdims=True) + 1e-300
        kept[unsure] = False
        for share in np.array([1, 2, 3, 4, -1, -2, -3, -4]) / 4:
            probes = others.points[unsure, None] + share * distance * directions
            found = problem.domains.locate(probes.reshape(-1, 3)) == label
            kept[unsure] |= found.reshape(probes.shape[:2]).any(axis=1)
    kept &= ~look_up(grid, cells, others.points, False)  # The cell would hold it.
    return replace(others, weights=0 * others.weights).take(kept)
