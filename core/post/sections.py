"""Vertical sections through a 3D grid."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Integers, Mask
from ..errors import InputError
from ..grid import Grid, contains, locate, plan_view, rotated


@dataclass(frozen=True, eq=False)
class Section:
    """A 2D grid whose x is the distance along a line, and whose y is the elevation."""

    grid: Grid
    cells: Integers  # The (row, column) under each step of the line that lies on the grid.
    on_grid: Mask

    @classmethod
    def along(cls, grid: Grid, line: Sequence[float]) -> Section:
        start, end = np.reshape(line, (2, 2))
        length = float(np.hypot(*(end - start)))
        if not length:
            raise InputError("--section starts where it ends. Give x1,y1,x2,y2 of two points.")
        direction = (end - start) / length
        own = rotated(direction[None], -grid.azimuth)[0]
        step = float(1 / np.hypot(*(own / grid.cell_size[:2])))  # One cell along an axis.
        count = max(math.ceil(length / step - 1e-6), 1)
        missed = InputError(f"--section must cross the grid ({grid}), and not reach far beyond it.")
        if count > 100 * (grid.size[0] + grid.size[1]):
            raise missed
        points = start + np.outer((np.arange(count) + 0.5) * step, direction)
        cells = locate(plan_view(grid), points)
        on_grid = contains(plan_view(grid).shape, cells)
        if not on_grid.any():
            raise missed
        plane = Grid((0, grid.origin[2]), (step, grid.cell_size[2]), (count, grid.size[2]))
        return cls(plane, cells[on_grid, 1:], on_grid)

    def cut(self, values: Floats) -> Floats:
        """From (level, row, column) of the 3D grid to (1, row, column) of the section."""
        plane = np.full(self.grid.shape, np.nan, np.float32)
        plane[0][:, self.on_grid] = values[::-1, self.cells[:, 0], self.cells[:, 1]]
        return plane
