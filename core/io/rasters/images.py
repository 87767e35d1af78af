"""One grid of values from a raster, an ensemble, GSLIB text, a gridded table or an array."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...ensemble import (
    WHOLE,
    Ensemble,
    FileEnsemble,
    Layout,
    MemoryEnsemble,
    as_values,
    layout_of,
    pick_member,
    pick_variable,
    read_window,
)
from ...errors import InputError
from ...grid import Grid, Image, Window, crop, stacked
from ...progress import Log
from ...result import Result
from ...wording import counted, listed
from ..crs import as_wkt
from ..domains.block_tables import BlockTable, has_places, is_table
from ..source import Source
from ..tables.columns import candidates
from ..tables.grades import is_usual_code, missing_codes, outlying_codes, without_codes
from ..tables.reader import read_table
from ..tables.sheets import GridHeader
from ..tables.table import Table
from ..tables.text import is_text
from .ensembles import open_stack
from .geotiff import GdalStack
from .netcdf import DATA, is_netcdf, opened
from .record import RECORD_KEY

_HIGHEST_CODE = -999  # An elevation or a grade of -99 may be real.
_LOWEST_HIGH_CODE = 9999
_AGAINST = ("-Z", "+Y", "-X")  # The directions that run against an image's axes.
_COUNT = r"(\d{1,18})"
_SIZE_IN_TITLE = re.compile(
    rf"^\s*{_COUNT}\s+{_COUNT}(?:\s+{_COUNT})?(\s+[-+.\d].*)?$|\({_COUNT}x{_COUNT}x{_COUNT}\)"
)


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
    log: Log = field(default_factory=Log)

    @property
    def categories(self) -> dict[int, str]:
        return self.stack.categories

    def read(self, window: Window = WHOLE) -> Image:
        if len(self.members) == 1:
            values = read_window(self.stack, self.variable, self.members, window)[0]
        else:
            bands = self.members[window[0]]
            values = read_window(self.stack, self.variable, bands, (slice(None), *window[1:]))[:, 0]
        values = values if self.stack.record else self._without_codes(values)
        return Image(crop(self.grid, window), np.ascontiguousarray(values), self.placed)

    def _without_codes(self, values: Floats) -> Floats:
        """Many rasters hold -9999 without declaring it as their nodata."""
        coded = values <= _HIGHEST_CODE
        if coded.any():
            coded &= missing_codes(values) | (values == -32768)
        high = values >= _LOWEST_HIGH_CODE
        if high.any() and is_usual_code(-values[high]).any():
            coded |= high & outlying_codes(np.where(coded, np.nan, values))
        if coded.any():
            count = int(coded.sum())
            codes = listed(f"{code:g}" for code in np.unique(values[coded]))
            message = f"'{self.name}': {counted(count, 'cell')} of {codes} taken as nodata."
            self.log.reading(message, "code", self.name, None, count, "Change those cells")
            return np.where(coded, np.float32(np.nan), values)
        return values


def open_raster(
    given: Any,
    flag: str,
    log: Log,
    *,
    variable: str | None = None,
    realization: int = 1,
    size: Sequence[float] | None = None,
    role: str = "",
) -> Raster:
    """Open anything that holds a grid. Without `variable`, an ensemble gives its first."""
    given = given.data if isinstance(given, Result) else given
    name = flag.lstrip("-")
    placed = True
    if isinstance(given, Ensemble):
        stack = given
    elif isinstance(given, np.ndarray) or (isinstance(given, tuple) and len(given) == 2):
        stack = _from_array(given, flag)
        placed = isinstance(given, tuple)
    elif isinstance(given, pd.DataFrame | Mapping):
        stack, placed = _from_table(read_table(given, flag, log), variable, size, role)
        variable = None
    else:
        source = Source.existing(given, flag)
        name = source.name
        if is_table(given, flag):
            if source.part and source.path.is_file() and is_text(source.head(4096)):
                given = source.path  # Text has no sheets, so the part names a column.
                variable = variable or source.part
            stack, placed = _from_table(read_table(given, flag, log), variable, size, role)
            variable = None
        else:
            stack, variable = _open_file(source, variable)
            placed = stack.placed
    layout = layout_of(stack)
    if isinstance(stack, GdalStack) and not stack.record:
        return _from_bands(stack, name, variable, realization, log)
    picked = 0 if variable is None else pick_variable(layout, variable)
    member = pick_member(layout, realization)
    if layout.members > 1 or len(layout.variables) > 1:
        log.info(
            f"{flag} takes {layout.variables[picked]}, {layout.member_name(member)}, of '{name}'."
        )
    return Raster(name, stack, picked, [member], layout.grid, placed, placed, log)


def _open_file(source: Source, variable: str | None) -> tuple[FileEnsemble, str | None]:
    """The file, and the variable or band still to be picked, which the path may also name."""
    part = source.part
    if is_netcdf(source):
        with opened(source.path) as file:
            foreign = RECORD_KEY not in file.ncattrs()
        if foreign:
            return open_stack(replace(source, part=variable or part)), None
        part = None if part == DATA else part
    return open_stack(replace(source, part=None)), variable or part


def _from_bands(
    stack: GdalStack, name: str, variable: str | None, realization: int, log: Log
) -> Raster:
    """A plain raster: the band that is asked for, or else all bands as levels from the bottom."""
    plan = stack.grid
    count = stack.realizations
    members: Sequence[int] = range(count)
    if variable is not None:
        numbers = [str(band + 1) for band in range(count)]
        known = [label.casefold() for label in (*stack.band_names, *numbers)]
        if variable.casefold() not in known:
            shown = listed(label or band + 1 for band, label in enumerate(stack.band_names))
            raise InputError(f"'{name}' has no band '{variable}'. Choose one of: {shown}.")
        members = [known.index(variable.casefold()) % count]
    elif realization > 1:
        members = [pick_member(layout_of(stack), realization)]
    if len(members) > 1:
        log.info(f"The {count} bands of '{name}' are taken as levels, the first at the bottom.")
        plan = stacked(plan, 0, 1, count)
    return Raster(name, stack, 0, members, plan, stack.placed, False, log)


def _from_array(given: Any, flag: str) -> Ensemble:
    array, grid = given if isinstance(given, tuple) else (given, None)
    try:
        values: Floats = np.ma.filled(np.ma.asarray(array, float), np.nan)
    except (TypeError, ValueError) as error:
        raise InputError(f"The array for {flag} must hold numbers.") from error
    if values.ndim not in (2, 3) or not values.size:
        raise InputError(f"The array for {flag} must have the axes ([level,] row, column).")
    grid = _unit_grid(values.shape[::-1]) if grid is None else grid
    if not isinstance(grid, Grid) or (1, *values.shape)[-3:] != grid.shape:
        raise InputError(f"Give {flag} an array and a Grid of the same shape, in that order.")
    return _in_memory(replace(grid, crs=as_wkt(grid.crs, flag)), "value", values)


def _from_table(
    table: Table, variable: str | None, size: Sequence[float] | None, role: str = ""
) -> tuple[Ensemble, bool]:
    """A table with coordinates on a lattice, or GSLIB's order: x fastest, then y, then z.

    Of several columns, one whose name fits the `role` is taken. Also returns whether the table
    gives the cells their place.
    """
    blocks = BlockTable.of(table) if has_places(table) else None
    table = blocks.table if blocks else table
    others = blocks.others if blocks else table.columns
    if variable is None and len(others) > 1 and role:
        others = candidates(others, role) or others
    if variable is None and len(others) != 1:
        raise InputError(
            f"'{table.name}' is not a raster, nor a table with one variable. "
            f"Name one after the path, as in '{table.name}:NAME': {listed(others)}."
        )
    column = others[0] if variable is None else table.find(variable, "--image-variable")
    cells = table.cells(column)
    if (worded := cells.unreadable | cells.below | cells.above).any():
        raise InputError(
            f"'{table.name}' is not a raster, and holds text on "
            f"{table.where(worded, column)}. An image needs numbers."
        )
    values = without_codes(table, column, cells.values)
    if absent := int(np.isnan(cells.values).sum()):
        table.log.info(f"'{table.name}': {counted(absent, 'cell')} blank, left as nodata.")
    if blocks:
        grid = blocks.blocks.grid
        if absent := int(np.count_nonzero(np.diff(blocks.blocks.in_parents.indptr) == 0)):
            table.log.info(
                f"'{table.name}' has no row for {counted(absent, 'cell')}, left as nodata."
            )
        return _in_memory(grid, column, blocks.means(values[blocks.rows], grid)), True
    lattice = _lattice(table, size)
    grid = _unit_grid(lattice.size)
    if lattice.corner and lattice.cell_size:
        grid = Grid(lattice.corner[: grid.ndim], lattice.cell_size[: grid.ndim], grid.size)
        table.log.info(f"By its header, '{table.name}' has {grid}.")
    return _in_memory(grid, column, _in_order(values, lattice)), lattice.corner is not None


def _in_order(values: Floats, lattice: GridHeader) -> Floats:
    """As (level, row, column), with the north row first."""
    counts = dict(zip("XYZ", (*lattice.size, 1), strict=False))
    axes = lattice.order[:0:-2]
    cube = values.reshape([counts[axis] for axis in axes]).transpose([axes.index(a) for a in "ZYX"])
    return cube[tuple(slice(None, None, -1 if way in lattice.order else 1) for way in _AGAINST)]


def _lattice(table: Table, given: Sequence[float] | None) -> GridHeader:
    lattice = table.lattice
    if lattice is None or (given and not lattice.corner):
        lattice = replace(lattice or GridHeader(()), size=tuple(_gslib_size(table, given)))
    size = " x ".join(map(str, lattice.size))
    if given and (*given, 1)[:3] != (*lattice.size, 1)[:3]:
        raise InputError(
            f"The header of '{table.name}' gives {size} cells, and --image-size others. "
            "Leave --image-size out."
        )
    if math.prod(lattice.size) != len(table):
        raise InputError(
            f"'{table.name}' has {len(table):,} values, but {size} cells need "
            f"{math.prod(lattice.size):,}. Mend its title or --image-size."
        )
    return lattice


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
    if len(size) not in (2, 3) or (given and size != list(given)):
        raise InputError("--image-size takes whole numbers of cells: nx,ny or nx,ny,nz.")
    return size


def _in_memory(grid: Grid, name: str, values: Floats) -> Ensemble:
    stack = as_values(values).reshape(1, 1, *grid.shape)
    return MemoryEnsemble(Layout(grid, (name,), 1), {}, stack)


def _unit_grid(size: Sequence[int]) -> Grid:
    size = tuple(size[:2] if len(size) == 3 and size[2] == 1 else size)
    return Grid((0,) * len(size), (1,) * len(size), size)
