"""The volume of a cell and the units of the grades, for `recovery`."""

from __future__ import annotations

import math

import numpy as np

from ..errors import InputError
from ..grid import Grid
from ..io import crs as systems
from ..progress import Log
from ..spec.recovery import Recovery
from ..units import UNITS, UNKNOWN, DataUnits, Unit, length_of_size, unit_called
from ..wording import counted, listed

_MOST_DISTORTION = 0.01  # Of lengths. A UTM zone stays within 0.001.


def cell_volume(options: Recovery, grid: Grid, stated: DataUnits, log: Log) -> float:
    """In cubic metres. Elevations are in the unit of x and y."""
    volume = (
        math.prod(grid.cell_size) * _unit_in_metres(options, grid, stated.length, log) ** grid.ndim
    )
    if grid.ndim == 3 and options.thickness:
        raise InputError("--input has levels, which set the thickness. Leave --thickness out.")
    if grid.ndim == 2 and not options.thickness:
        log.warning("--input is 2D, so tonnes and metal are for 1 m of thickness. Set --thickness.")
    volume *= options.thickness or 1
    if not 1e-30 < volume < 1e30:
        raise InputError(f"A cell would hold {volume:g} m3. Check the cell size and --thickness.")
    return volume


def _unit_in_metres(options: Recovery, grid: Grid, stated: Unit | None, log: Log) -> float:
    given = unit_called(options.length_unit)
    if grid.crs is None:
        if given and stated not in (None, given):
            log.warning(f"--input is taken to be in {given.name}, though its samples were not.")
        if known := given or stated:
            log.info(f"The coordinates of --input are in {known.name}. Tonnes are metric.")
            return known.size
        log.warning("--input has no CRS, so it is taken to be in metres. Set --length-unit.")
        return 1
    if systems.in_degrees(grid.crs):
        raise InputError(
            "The cells of --input are in degrees, which give no volume. Warp it to a projected CRS."
        )
    unit = systems.unit_in_metres(grid.crs)
    name = systems.describe(grid.crs)
    if given and not math.isclose(given.size, unit, rel_tol=1e-4):
        raise InputError(
            f"--length-unit is {options.length_unit}, but the unit of {name} is {unit:.6g} m. "
            "Leave --length-unit out, or assign --input its true CRS."
        )
    if unit != 1:
        also = ", for elevations too" if grid.ndim == 3 else ""
        log.info(f"The unit of {name} is {unit:.6g} m{also}. Tonnes are metric.")
    scale = systems.scale_at(np.add(grid.origin, grid.end) / 2, grid.crs)
    if abs(scale - 1) > _MOST_DISTORTION:
        log.warning(
            f"At --input, lengths in {name} are up to {scale:.2f} times those on the ground, "
            "which may falsify the tonnes. Simulate in a local CRS."
        )
    return unit


def length_name(crs: str | None, given: str, stated: DataUnits) -> str:
    """What a reader calls the unit of the coordinates; empty if it is unknown."""
    unit = (
        length_of_size(systems.unit_in_metres(crs)) if crs else unit_called(given) or stated.length
    )
    return unit.name if unit else ""


def grade_units(
    given: str | None, names: tuple[str, ...], stated: DataUnits, log: Log
) -> tuple[Unit, ...]:
    named = tuple(map(stated.of_grade, names))
    if given is None:
        for name, unit in zip(names, named, strict=True):
            if unit is UNKNOWN:
                log.info(
                    f"The metal of {name} is grade times tonnes. For a mass, set --grade-unit."
                )
            else:
                log.info(f"{name} is in {unit.name}, so its metal is in {unit.metal}.")
        return named
    words = [
        word.strip(" '\"") for word in given.strip("[]()").split(",")
    ]  # Python may pass a list.
    units = tuple(map(_unit, filter(None, words)))
    if len(units) not in (1, len(names)):
        raise InputError(
            f"--grade-unit has {counted(len(units), 'unit')}. Give one for all variables, or one "
            f"for each of: {listed(names)}."
        )
    units *= len(names) // len(units)
    for name, unit, own in zip(names, units, named, strict=True):
        if UNKNOWN not in (unit, own) and unit.pure != own.pure:
            log.warning(f"{name} is taken to be in {unit.name}, though its data say {own.name}.")
    return units


def _unit(word: str) -> Unit:
    allowed = [*(unit for unit in UNITS if unit.metal), UNKNOWN]
    unit = UNKNOWN if word.lower() == UNKNOWN.name else unit_called(word)
    if unit is None or unit not in allowed:
        names = listed(unit.name for unit in allowed)
        raise InputError(f"--grade-unit cannot be '{word}'. Use: {names}.")
    return unit
