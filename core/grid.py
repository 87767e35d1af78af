"""A regular grid in two or three dimensions, which may be rotated about the vertical."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from .arrays import Array, Floats, Integers, Mask
from .errors import InputError

Window = tuple[slice, slice, slice]
SHARE_STEPS = 7200  # In a whole cell. Halves, thirds and fifths of its sides come out exactly.


@dataclass(frozen=True)
class Grid:
    """A regular grid, north-up unless it has an `azimuth`.

    Arrays on a grid have the axes (level, row, column): levels from the bottom up,
    rows from north to south as in a raster, columns from west to east.

    Parameters
    ----------
    origin : the outer corner with the lowest x, y and, in 3D, z.
    cell_size : a cell's size along x, y and, in 3D, z.
    size : the number of cells along x, y and, in 3D, z.
    crs : the coordinate reference system as WKT or ``"EPSG:28992"``; None for a mine grid.
    azimuth : the direction of its y axis, in degrees clockwise from north. It is rotated about
        `origin`. `x`, `y` and `end` are as they were before the rotation.

    >>> Grid(origin=(0, 0), cell_size=(10, 10), size=(4, 3)).shape
    (1, 3, 4)
    """

    origin: tuple[float, ...]
    cell_size: tuple[float, ...]
    size: tuple[int, ...]
    crs: str | None = None
    azimuth: float = 0.0

    def __post_init__(self) -> None:
        for name, kind in (("origin", float), ("cell_size", float), ("size", int)):
            object.__setattr__(self, name, tuple(map(kind, np.ravel(getattr(self, name)))))
        object.__setattr__(self, "azimuth", float(self.azimuth))
        if {len(self.origin), len(self.cell_size), len(self.size)} not in ({2}, {3}):
            raise InputError("Give a grid's origin, cell_size and size 2 numbers each, or 3 each.")
        if not np.isfinite([*self.origin, *self.cell_size, self.azimuth]).all():
            raise InputError("A grid's origin, cell size and azimuth must be finite numbers.")
        if min(self.cell_size) <= 0 or min(self.size) < 1:
            raise InputError("A grid needs a cell size above zero and at least one cell an axis.")

    @property
    def ndim(self) -> int:
        """2 or 3."""
        return len(self.size)

    @property
    def shape(self) -> tuple[int, int, int]:
        """The numbers of levels, rows and columns. A 2D grid has one level."""
        return (self.size[2] if self.ndim == 3 else 1, self.size[1], self.size[0])

    @property
    def cells(self) -> int:
        """The number of cells."""
        return math.prod(self.size)

    @property
    def end(self) -> tuple[float, ...]:
        """The outer corner opposite `origin`."""
        sides = zip(self.origin, self.cell_size, self.size, strict=True)
        return tuple(start + step * count for start, step, count in sides)

    @property
    def x(self) -> Floats:
        """The centre of each column."""
        return self._axis(0)

    @property
    def y(self) -> Floats:
        """The centre of each row, from north to south."""
        return self._axis(1)[::-1]

    @property
    def z(self) -> Floats:
        """The centre of each level; one zero in 2D."""
        return self._axis(2) if self.ndim == 3 else np.zeros(1)

    def _axis(self, axis: int) -> Floats:
        return self.origin[axis] + (np.arange(self.size[axis]) + 0.5) * self.cell_size[axis]

    def __str__(self) -> str:
        counts = " x ".join(f"{count:,}" for count in self.size)
        steps = " x ".join(f"{step:.6g}" for step in self.cell_size)
        corner = ", ".join(f"{start:.10g}" for start in self.origin)
        rotation = f", with the y axis at azimuth {self.azimuth:.8g}" if self.azimuth else ""
        return f"{counts} cells of {steps} from ({corner}){rotation}"


@dataclass(frozen=True, eq=False)
class Image:
    """Values on a grid, NaN where there are none. `placed` is false if the grid is a stand-in."""

    grid: Grid
    values: Floats
    placed: bool = True


def rotated(points: Floats, degrees: float, pivot: Sequence[float] = (0, 0)) -> Floats:
    """Rows of (x, y) or (x, y, z), turned clockwise about the vertical through `pivot`."""
    if not degrees:
        return points
    sine = math.sin(math.radians(degrees))
    cosine = math.cos(math.radians(degrees))
    moved = points.astype(float)
    x = points[:, 0] - pivot[0]
    y = points[:, 1] - pivot[1]
    moved[:, 0] = pivot[0] + x * cosine + y * sine
    moved[:, 1] = pivot[1] - x * sine + y * cosine
    return moved


def locate(grid: Grid, points: Floats) -> Integers:
    """The (level, row, column) of each (x, y, z), which may lie beyond the grid.

    A point on an edge belongs to the cell east of, south of or above it, as in GDAL.
    A point on the grid's outline belongs to the grid, and one with a NaN lies beyond it.
    """
    steps = in_cells(grid, points).round(6)  # Rounding must not decide an edge.
    steps = np.fmax(np.fmin(steps, 1e9), -1e9)
    return (np.floor(steps) - (steps == grid.shape)).astype(np.int64)


def in_cells(grid: Grid, points: Floats) -> Floats:
    """Each (x, y, z) as (level, row, column) with fractions: the first centre is at 0.5."""
    steps = np.zeros((len(points), 3))
    points = rotated(points, -grid.azimuth, grid.origin)
    steps[:, 2] = (points[:, 0] - grid.origin[0]) / grid.cell_size[0]
    steps[:, 1] = (grid.end[1] - points[:, 1]) / grid.cell_size[1]
    if grid.ndim == 3:
        steps[:, 0] = (points[:, 2] - grid.origin[2]) / grid.cell_size[2]
    return steps


def contains(shape: tuple[int, ...], cells: Integers) -> Mask:
    """Which (level, row, column) lie in an array of this shape."""
    return np.logical_and.reduce(
        [(index >= 0) & (index < n) for index, n in zip(cells.T, shape, strict=True)]
    )


def look_up(grid: Grid, values: Array, points: Floats, beyond: float) -> Array:
    """The value of the cell under each point, or `beyond` off the grid."""
    cells = locate(grid, points)
    inside = contains(grid.shape, cells)
    found = np.full(len(points), beyond, values.dtype)
    found[inside] = values[tuple(cells[inside].T)]
    return found


def centres(grid: Grid, cells: Array) -> Floats:
    """The (x, y, z) of each (level, row, column)."""
    corner = np.array([[grid.origin[0], grid.end[1], grid.origin[2] if grid.ndim == 3 else 0]])
    corner = rotated(corner, grid.azimuth, grid.origin)
    points: Floats = corner + (cells + 0.5) @ step_vectors(grid)
    points[:, grid.ndim :] = 0
    return points


def level_centres(grid: Grid, level: int = 0) -> Floats:
    """The (x, y, z) of every cell of a level, row by row."""
    x, y = (axis.ravel() for axis in np.meshgrid(grid.x, grid.y))
    points = np.column_stack([x, y, np.full(len(x), grid.z[level])])
    return rotated(points, grid.azimuth, grid.origin)


def box_corners(low: Sequence[float] | Floats, high: Sequence[float] | Floats) -> Floats:
    return np.array(list(product(*zip(low, high, strict=True))), float)


def corners(grid: Grid) -> Floats:
    """The grid's outer corners: four of (x, y), or eight of (x, y, z)."""
    return rotated(box_corners(grid.origin, grid.end), grid.azimuth, grid.origin)


def step_vectors(grid: Grid) -> Floats:
    """The (x, y, z) moved by a step of one level, one row and one column."""
    dx, dy, dz = (*grid.cell_size, min(grid.cell_size))[:3]
    return rotated(np.array([[0, 0, dz], [0, -dy, 0], [dx, 0, 0]]), grid.azimuth)


def bounding_window(mask: Mask) -> Window:
    """The smallest box around the true cells."""
    used = [np.flatnonzero(mask.any(axis=others)) for others in ((1, 2), (0, 2), (0, 1))]
    levels, rows, columns = (slice(int(axis[0]), int(axis[-1]) + 1) for axis in used)
    return levels, rows, columns


def crop(grid: Grid, window: Window) -> Grid:
    """The part of the grid that `window` cuts from its arrays."""
    levels, rows, columns = (range(n)[part] for n, part in zip(grid.shape, window, strict=True))
    skipped = (columns.start, grid.size[1] - rows.stop, levels.start)[: grid.ndim]
    return resized(grid, skipped, (len(columns), len(rows), len(levels))[: grid.ndim])


def mirrored(grid: Grid, window: Window, axes: Sequence[int]) -> list[slice]:
    """Where `window` lies in an array that is stored with these `axes` reversed."""
    parts = [range(n)[part] for n, part in zip(grid.shape, window, strict=True)]
    return [
        slice(n - part.stop, n - part.start) if axis in axes else slice(part.start, part.stop)
        for axis, (n, part) in enumerate(zip(grid.shape, parts, strict=True))
    ]


def resized(grid: Grid, skipped: Sequence[int] | Array, size: Sequence[int] | Array) -> Grid:
    """Other cells of the same lattice, which start `skipped` cells further along x, y and z."""
    origin = np.add(grid.origin, np.multiply(skipped, grid.cell_size))
    origin = rotated(origin[None], grid.azimuth, grid.origin)[0]
    return replace(grid, origin=tuple(origin), size=tuple(size))


def padded(grid: Grid, cells: Array) -> Grid:
    """The grid with `cells` more at both ends of x, y and z."""
    return resized(grid, -cells, grid.size + 2 * cells)


def stacked(plan: Grid, bottom: float, height: float, levels: int) -> Grid:
    """A 3D grid, made by giving levels to a 2D one."""
    origin = (*plan.origin, bottom)
    return Grid(origin, (*plan.cell_size, height), (*plan.size, levels), plan.crs, plan.azimuth)


def plan_view(grid: Grid) -> Grid:
    """The grid seen from above."""
    return Grid(grid.origin[:2], grid.cell_size[:2], grid.size[:2], grid.crs, grid.azimuth)
