"""How far cells lie from the samples. An ensemble records enough of their places to tell."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Floats, Integers
from ..grid import Grid, centres

_MOST_POINTS = 6000
_MOST_QUERIES = 2_000_000
NEAR, EXTRAPOLATED, BEYOND_REACH = range(3)


class Control(NamedTuple):
    """Samples without strays, the usual distance between holes, and the default reach."""

    points: Floats
    spacing: float
    reach: float

    def recorded(self) -> dict[str, Any]:
        """A few thousand of the points, in whole `unit`s from a corner."""
        corner = self.points.min(axis=0)
        size = self.spacing / 3
        while (
            len(rows := np.unique((self.points - corner) // size, axis=0, return_index=True)[1])
            > _MOST_POINTS
        ):
            size *= 1.3
        steps = np.rint((self.points[rows] - corner) / (unit := float(f"{size / 8:.2g}"))).astype(
            int
        )
        distances = {"spacing": max(self.spacing, 2 * size), "reach": max(self.reach, 2 * size)}
        figures = {name: float(f"{own:.3g}") for name, own in distances.items()}
        return figures | {
            "corner": corner.tolist(),
            "unit": unit,
            "points": " ".join(map(str, steps.ravel())),
        }

    @classmethod
    def from_record(cls, stored: Any) -> Control | None:
        try:
            steps = np.array(stored["points"].split(), float).reshape(-1, 3)
            points = stored["corner"] + stored["unit"] * steps
            return cls(points, float(stored["spacing"]), float(stored["reach"]))
        except (KeyError, TypeError, ValueError, AttributeError):
            return None

    def classes(self, grid: Grid) -> Integers:
        """Each cell's. One that may hold a place within a distance counts as within it."""
        stride = math.ceil((grid.cells / _MOST_QUERIES) ** (1 / grid.ndim))
        shape = tuple(-(-count // stride) for count in grid.shape)
        cells = np.minimum(
            np.indices(shape).reshape(3, -1).T * stride + stride // 2, np.array(grid.shape) - 1
        )
        limits = np.array([self.spacing, self.reach]) + stride * math.hypot(*grid.cell_size) / 2
        tree = KDTree(self.points, balanced_tree=False)
        gaps = tree.query(centres(grid, cells), distance_upper_bound=limits[1], workers=-1)[0]
        found = np.searchsorted(limits, gaps).astype(np.int8).reshape(shape)
        return found[np.ix_(*(np.arange(count) // stride for count in grid.shape))]
