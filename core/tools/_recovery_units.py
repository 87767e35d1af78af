"""The volume of a cell and the units of the grades, for `recovery`."""

from __future__ import annotations

import math

import numpy as np

from ..errors import InputError
from ..grid import Grid
from ..io import crs as systems
from ..post.units import UNITS, UNKNOWN, GradeUnit, unit_called, unit_in_name
from ..progress import Log
from ..spec.recovery import Recovery
from ..wording import counted, listed

_METRES = {"m": 1.0, "ft": 0.3048, "km": 1000.0}
_MOST_DISTORTION = 0.01  # Of lengths. A UTM zone stays within 0.001.


def cell_volume(options: Recovery, grid: Grid, log: Log) -> float:
    """In cubic metres. Elevations are in the unit of x and y."""
    volume = math.prod(grid.cell_size) * _unit_in_metres(options, grid, log) ** grid.ndim
    if grid.ndim == 3 and options.thickness:
        raise InputError("--input has levels, which set the thickness. Leave --thickness out.")
    if grid.ndim == 2 and not options.thickness:
        log.warning("--input is 2D, so tonnes and metal are for 1 m of thickness. Set --thickness.")
    volume *= options.thickness or 1
    if not 1e-30 < volume < 1e30:
        raise InputError(f"A cell would hold {volume:g} m3. Check the cell size and --thickness.")
    return volume


def _unit_in_metres(options: Recovery, grid: Grid, log: Log) -> float:
    given = _METRES.get(options.length_unit)
    if grid.crs is None:
        if given is None:
            log.warning("--input has no CRS, so it is taken to be in metres. Set --length-unit.")
        return given or 1
    if systems.in_degrees(grid.crs):
        raise InputError(
            "The cells of --input are in degrees, which give no volume. Warp it to a projected CRS."
        )
    unit, name = systems.unit_in_metres(grid.crs), systems.describe(grid.crs)
    if given and not math.isclose(given, unit, rel_tol=1e-4):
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


def length_name(crs: str | None, given: str) -> str:
    """What a reader calls the unit of the coordinates; empty if it is unknown."""
    metres = systems.unit_in_metres(crs) if crs else _METRES.get(given, 0)
    return next((name for name, own in _METRES.items() if own == round(metres, 4)), "")


def grade_units(given: str | None, names: tuple[str, ...], log: Log) -> tuple[GradeUnit, ...]:
    named = tuple(map(unit_in_name, names))
    if given is None:
        for name, unit in zip(names, named, strict=True):
            if unit is UNKNOWN:
                log.info(
                    f"The metal of {name} is grade times tonnes. For a mass, set --grade-unit."
                )
            else:
                log.info(f"By its name, {name} is in {unit.name}; its metal is in {unit.metal}.")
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
            log.warning(f"{name} is taken to be in {unit.name}, though its name says {own.name}.")
    return units


def _unit(word: str) -> GradeUnit:
    if (unit := unit_called(word)) is None:
        raise InputError(f"--grade-unit cannot be '{word}'. Use: {listed(u.name for u in UNITS)}.")
    return unit
