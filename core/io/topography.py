"""The ground surface over a grid."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from ..arrays import Floats
from ..errors import InputError
from ..grid import Grid, contains, in_cells, locate
from . import crs as systems
from .images import Raster


def surface_over(grid: Grid, raster: Raster) -> Floats:
    """The elevation at each (row, column), bilinear; NaN where the raster has none."""
    own = raster.grid
    if own.ndim == 3:
        raise InputError(
            f"'{raster.name}' has several bands. --topography needs one, of elevations."
        )
    x, y = (axis.ravel() for axis in np.meshgrid(grid.x, grid.y))
    points = np.nan_to_num(systems.transform(np.column_stack([x, y]), grid.crs, own.crs), nan=1e30)
    cells = locate(own, points)
    inside = contains(own.shape, cells)
    surface = np.full(len(points), np.nan)
    if inside.any():
        low, high = np.maximum(cells[inside].min(axis=0) - 1, 0), cells[inside].max(axis=0) + 2
        part = raster.read((slice(None), slice(low[1], high[1]), slice(low[2], high[2])))
        _, rows, columns = in_cells(part.grid, points[inside]).T - 0.5
        heights = part.values[0].astype(float)
        total, cover = (
            ndimage.map_coordinates(layer, [rows, columns], order=1, mode="nearest")
            for layer in (np.nan_to_num(heights), (~np.isnan(heights)).astype(float))
        )
        surface[inside] = np.where(cover >= 0.25, total / np.maximum(cover, 0.25), np.nan)
    if np.isnan(surface).all():
        raise InputError(
            f"'{raster.name}' does not cover the grid ({grid}). Check its CRS and extent."
        )
    return surface.reshape(grid.shape[1:])
