"""An image, stretched and turned."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from ..arrays import Floats
from ..grid import Grid, Image, centres, corners, level_centres, look_up, rotated


def warped_grid(
    source: Grid, scale: Sequence[float], degrees: float, sizes: Sequence[float]
) -> Grid:
    """The north-up grid, with cells of `sizes`, that holds an image warped about its middle."""
    span = np.subtract(source.end, source.origin)
    ndim = source.ndim
    wide = (
        span @ np.abs(_forward((1, 1, 1), source.azimuth) @ _forward(scale, degrees))[:ndim, :ndim]
    )
    counts = np.maximum(np.round(wide / sizes), 1)
    origin = corners(source).mean(axis=0) - counts * sizes / 2
    return Grid(tuple(origin), tuple(sizes), tuple(counts), source.crs)


def warp(
    image: Image, grid: Grid, scale: Sequence[float], degrees: float, check: Callable[[], None]
) -> Floats:
    """The nearest cell's value on a `warped_grid`: interpolating would smooth the patterns."""
    middle = np.resize(corners(grid).mean(axis=0), 3) * [1, 1, grid.ndim == 3]
    backward = np.linalg.inv(_forward(scale, degrees))
    values = np.empty(grid.shape, np.float32)
    for start in range(0, grid.cells, 2**20):
        check()
        cells = np.arange(start, min(start + 2**20, grid.cells))
        points = centres(grid, np.column_stack(np.unravel_index(cells, grid.shape)))
        places = (points - middle) @ backward + middle
        values.ravel()[cells] = look_up(image.grid, image.values, places, np.nan)
    return values


def turned_to(image: Image, azimuth: float) -> Image:
    """The same ground in cells of the same size, whose y axis has this azimuth."""
    source = image.grid
    ends = rotated(corners(source), -azimuth, source.origin)
    counts = np.ceil(np.ptp(ends, axis=0) / source.cell_size - 1e-6)
    origin = rotated(ends.min(axis=0)[None], azimuth, source.origin)[0]
    grid = Grid(tuple(origin), source.cell_size, tuple(counts), source.crs, azimuth)
    levels = (level_centres(grid, level) for level in range(grid.shape[0]))
    values = [look_up(source, image.values, places, np.nan) for places in levels]
    return Image(grid, np.reshape(values, grid.shape))


def _forward(scale: Sequence[float], degrees: float) -> Floats:
    """Rows of (x, y, z) times this are stretched, then turned clockwise."""
    sine = np.sin(np.radians(degrees)).round(15)
    cosine = np.cos(np.radians(degrees)).round(15)
    return np.diag(scale) @ np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]])
