"""One grid of values from a raster, an ensemble, GSLIB text, a gridded table or an array."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..ensemble import (
    WHOLE,
    Ensemble,
    Layout,
    MemoryEnsemble,
    layout_of,
    pick_member,
    pick_variable,
    read_window,
)
from ..errors import InputError
from ..grid import Grid, Image, Window, crop, locate
from ..progress import Log
from ..result import Result
from ..wording import counted, listed
from .columns import candidates
from .coordinates import read_coordinates
from .crs import as_wkt
from .ensembles import open_stack
from .geotiff import GdalStack
from .grades import missing_codes
from .netcdf import is_netcdf
from .source import Source
from .tables import Table, read_table
from .text import is_text

_TEXT_RASTERS = {".asc", ".vrt", ".grd", ".hdr", ".xml"}
_SIZE_IN_TITLE = re.compile(r"^\s*(\d+)\s+(\d+)(?:\s+(\d+))?(\s+[-+.\d].*)?$|\((\d+)x(\d+)x(\d+)\)")


@dataclass(frozen=True, eq=False)
class Raster:
    """An image that has been opened but not yet read."""

    name: str
    stack: Ensemble
    variable: int
    members: Sequence[int]  # Several, if the bands of a plain raster are its levels.
    grid: Grid
    placed: bool
    placed_in_z: bool

    @property
    def categories(self) -> dict[int, str]:
        return self.stack.categories

    def read(self, window: Window = WHOLE) -> Image:
        if len(self.members) == 1:
            values = read_window(self.stack, self.variable, self.members, window)[0]
        else:
            bands = self.members[window[0]]
            values = read_window(self.stack, self.variable, bands, (slice(None), *window[1:]))[:, 0]
        return Image(crop(self.grid, window), np.ascontiguousarray(values), self.placed)


def open_raster(
    given: Any,
    flag: str,
    log: Log,
    *,
    variable: str | None = None,
    realization: int = 1,
    size: Sequence[float] | None = None,
) -> Raster:
    """Open anything that holds a grid. Without `variable`, an ensemble gives its first."""
    given = given.data if isinstance(given, Result) else given
    name, placed = flag.lstrip("-"), True
    if isinstance(given, Ensemble):
        stack = given
    elif isinstance(given, np.ndarray) or (isinstance(given, tuple) and len(given) == 2):
        stack, placed = _from_array(given, flag), isinstance(given, tuple)
    elif isinstance(given, pd.DataFrame | Mapping):
        stack, placed = _from_table(read_table(given, flag, log), variable, size)
        variable = None
    else:
        source = Source.existing(given, flag)
        name = source.name
        if _is_table(source):
            stack, placed = _from_table(read_table(given, flag, log), variable, size)
        else:
            chosen = is_netcdf(source) and variable and not _is_ours(source)
            stack = opened = open_stack(replace(source, part=variable) if chosen else source)
            placed = opened.placed
        variable = variable if stack.record or isinstance(stack, GdalStack) else None
    layout = layout_of(stack)
    if isinstance(stack, GdalStack) and not stack.record:
        return _from_bands(stack, name, variable, realization)
    picked = 0 if variable is None else pick_variable(layout, variable)
    member = pick_member(layout, realization)
    if layout.members > 1 or len(layout.variables) > 1:
        log.info(
            f"{flag} takes {layout.variables[picked]}, {layout.member_name(member)}, of '{name}'."
        )
    return Raster(name, stack, picked, [member], layout.grid, placed, placed)


def _is_ours(source: Source) -> bool:
    try:
        return bool(open_stack(replace(source, part=None)).record)
    except InputError:
        return False


def _is_table(source: Source) -> bool:
    suffix, head = source.path.suffix.lower(), source.head(4096)
    if suffix in _TEXT_RASTERS or head.lstrip()[:5].lower() in (b"ncols", b"<vrtd", b"dsaa\n"):
        return False
    is_raster = suffix in (".tif", ".tiff", ".nc", ".img", ".png", ".gpkg") or source.path.is_dir()
    return suffix == ".xlsx" or (is_text(head) and not is_raster)


def _from_bands(stack: GdalStack, name: str, variable: str | None, realization: int) -> Raster:
    """A plain raster: the band that is asked for, or else all bands as levels from the bottom."""
    plan, count = stack.grid, stack.realizations
    members: Sequence[int] = range(count)
    if variable is not None:
        names = [band.casefold() for band in stack.band_names]
        numbers = [str(number + 1) for number in range(count)]
        for known in (names, numbers):
            if variable.casefold() in known:
                members = [known.index(variable.casefold())]
                break
        else:
            shown = listed(
                band or number for band, number in zip(stack.band_names, numbers, strict=True)
            )
            raise InputError(f"'{name}' has no band '{variable}'. Choose one of: {shown}.")
    elif realization > 1:
        members = [pick_member(layout_of(stack), realization)]
    if len(members) > 1:
        plan = Grid((*plan.origin, 0), (*plan.cell_size, 1), (*plan.size, count), plan.crs)
    return Raster(name, stack, 0, members, plan, stack.placed, False)


def _held(grid: Grid, name: str, values: Floats) -> Ensemble:
    values = np.where(np.abs(values) < 1e20, values, np.nan).astype(np.float32)
    return MemoryEnsemble(Layout(grid, (name,), 1), {}, values.reshape(1, 1, *grid.shape))


def _unplaced(size: Sequence[int]) -> Grid:
    size = tuple(size[:2] if len(size) == 3 and size[2] == 1 else size)
    return Grid((0,) * len(size), (1,) * len(size), size)


def _from_array(given: Any, flag: str) -> Ensemble:
    array, grid = given if isinstance(given, tuple) else (given, None)
    try:
        values: Floats = np.ma.filled(np.ma.asarray(array, float), np.nan)
    except (TypeError, ValueError) as error:
        raise InputError(f"The array for {flag} must hold numbers.") from error
    if values.ndim not in (2, 3) or not values.size:
        raise InputError(f"The array for {flag} must have the axes ([level,] row, column).")
    grid = _unplaced(values.shape[::-1]) if grid is None else grid
    if not isinstance(grid, Grid) or (1, *values.shape)[-3:] != grid.shape:
        raise InputError(f"Give {flag} an array and a Grid of the same shape, in that order.")
    return _held(replace(grid, crs=as_wkt(grid.crs, flag)), "value", values)


def _from_table(
    table: Table, variable: str | None, size: Sequence[float] | None
) -> tuple[Ensemble, bool]:
    """A table with coordinates on a lattice, or GSLIB's order: x fastest, then y, then z."""
    located = {role: candidates(table.columns, role) for role in "xyz"}
    placed = table.geometry is not None or bool(located["x"] and located["y"])
    others = [c for c in table.columns if not (placed and any(c in f for f in located.values()))]
    if variable is None and len(others) != 1:
        raise InputError(
            f"'{table.name}' is not a raster, nor a table with one variable. "
            f"If it is an image, set --image-variable to one of: {listed(others)}."
        )
    column = others[0] if variable is None else table.find(variable, "--image-variable")
    cells = table.cells(column)
    if cells.unreadable.any():
        raise InputError(
            f"'{table.name}' is not a raster, and holds text on "
            f"{table.where(cells.unreadable, column)}. An image needs numbers."
        )
    values = np.where(missing_codes(cells.values), np.nan, cells.values)
    if absent := int(np.isnan(values).sum()):
        table.log.info(f"'{table.name}': {counted(absent, 'cell')} blank or coded as nodata.")
    if placed:
        return _from_points(table, column, values), True
    grid = _unplaced(_gslib_size(table, size))
    return _held(grid, column, values.reshape(grid.shape)[:, ::-1]), False


def _gslib_size(table: Table, given: Sequence[float] | None) -> list[int]:
    match = _SIZE_IN_TITLE.search(table.title)
    if given is None and match is None:
        raise InputError(
            f"'{table.name}' has no coordinates, and no 'nx ny nz' as its title. "
            "Give its size with --image-size."
        )
    if match and match[4]:
        table.log.warning(
            f"The title of '{table.name}' goes on after nx ny nz, with '{match[4].strip()}'. "
            "Programs order those numbers differently, so they were not used."
        )
    titled = [int(n) for n in (match.group(1, 2, 3, 5, 6, 7) if match else ()) if n]
    size = [int(count) for count in given] if given else titled
    if math.prod(size) != len(table):
        raise InputError(
            f"'{table.name}' has {len(table):,} values, but {' x '.join(map(str, size))} cells "
            f"need {math.prod(size):,}. Mend its title or --image-size."
        )
    return size


def _from_points(table: Table, column: str, values: Floats) -> Ensemble:
    coordinates = read_coordinates(table, None, None, None, None)
    points = coordinates.points
    points = points if coordinates.z_source and np.ptp(points[:, 2]) != 0 else points[:, :2]
    irregular = InputError(
        f"The points of '{table.name}' are not the centres of a regular north-up grid, one a "
        "cell. Rasterize them first."
    )
    low, span = points.min(axis=0), np.ptp(points, axis=0)
    if np.isnan(span).any() or not span.all():
        raise irregular
    intervals = np.round(span / [_usual_step(axis) for axis in points.T])
    steps = (points - low) * intervals / span
    if np.abs(steps - steps.round()).max() > 0.05 or np.prod(intervals + 1) > 1000 * len(points):
        raise irregular
    cell = span / intervals
    crs = None if coordinates.guessed_degrees else coordinates.crs
    grid = Grid(tuple(low - cell / 2), tuple(cell), tuple(intervals + 1), crs)
    cells = np.ravel_multi_index(
        tuple(locate(grid, np.nan_to_num(coordinates.points)).T), grid.shape
    )
    if len(np.unique(cells)) < len(cells):
        raise irregular
    image = np.full(grid.cells, np.nan)
    image[cells] = values
    return _held(grid, column, image)


def _usual_step(coordinates: Floats) -> float:
    gaps = np.diff(np.unique(coordinates))
    return float(np.median(gaps[gaps > 1e-6 * gaps.max()]))
