"""One grid of values from a raster, an ensemble, GSLIB text, a gridded table or an array."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...ensemble import WHOLE, Ensemble, layout_of, pick_member, pick_variable, read_window
from ...errors import InputError
from ...grid import Grid, Image, Window, crop, stacked
from ...progress import Log
from ...result import Result
from ...wording import counted, listed
from ..crs import as_wkt
from ..domains.block_tables import is_table
from ..source import Source
from ..tables.grades import is_usual_code, missing_codes, outlying_codes
from ..tables.reader import read_table
from ..tables.text import is_text
from .ensembles import open_stack
from .geotiff import GdalStack
from .gridded_tables import from_table, held, unplaced
from .netcdf import DATA, NetcdfStack, is_netcdf, opened
from .record import RECORD_KEY

_HIGHEST_CODE = -999  # An elevation or a grade of -99 may be real.
_LOWEST_HIGH_CODE = 9999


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
        if (high := values >= _LOWEST_HIGH_CODE).any() and is_usual_code(-values[high]).any():
            coded |= high & outlying_codes(np.where(coded, np.nan, values))
        if coded.any():
            message = (
                f"'{self.name}': {counted(count := int(coded.sum()), 'cell')} of "
                f"{listed(f'{code:g}' for code in np.unique(values[coded]))} taken as nodata."
            )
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
        stack, placed = from_table(read_table(given, flag, log), variable, size, role)
        variable = None
    else:
        source = Source.existing(given, flag)
        name = source.name
        if is_table(given, flag):
            if source.part and source.path.is_file() and is_text(source.head(4096)):
                given, variable = source.path, variable or source.part  # Text has no sheets.
            stack, placed = from_table(read_table(given, flag, log), variable, size, role)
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


def _open_file(source: Source, variable: str | None) -> tuple[GdalStack | NetcdfStack, str | None]:
    """The file, and the variable or band still to be picked, which the path may also name."""
    if not is_netcdf(source):
        return open_stack(replace(source, part=None)), variable or source.part
    if _is_ours(source):
        part = None if source.part == DATA else source.part
        return open_stack(replace(source, part=None)), variable or part
    return open_stack(replace(source, part=variable or source.part)), None


def _is_ours(source: Source) -> bool:
    with opened(source.path) as file:
        return RECORD_KEY in file.ncattrs()


def _from_bands(
    stack: GdalStack, name: str, variable: str | None, realization: int, log: Log
) -> Raster:
    """A plain raster: the band that is asked for, or else all bands as levels from the bottom."""
    plan = stack.grid
    count = stack.realizations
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
    grid = unplaced(values.shape[::-1]) if grid is None else grid
    if not isinstance(grid, Grid) or (1, *values.shape)[-3:] != grid.shape:
        raise InputError(f"Give {flag} an array and a Grid of the same shape, in that order.")
    return held(replace(grid, crs=as_wkt(grid.crs, flag)), "value", values)
