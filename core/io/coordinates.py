"""Where the rows of a table are: from its geometry, or from columns."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..units import ANGLE, LENGTH, METRE
from ..wording import counted
from .columns import fitting
from .coordinate_columns import plan_columns, z_column
from .crs import LONGITUDE_LATITUDE, as_wkt, describe, in_degrees, scale_at, unit_in_metres
from .late import shapely
from .measures import Measures, read_measures, unit_beside
from .placeholders import clear_placeholders
from .slips import Slip, elevation_slips, far_from_the_rest, likely_slip, typing_slips
from .table import Table
from .words import words
from .zones import in_one_zone

_NO_COORDINATE = 1e20
_MOST_DISTORTION = 0.05
_GEOMETRY = "geometry"
Rows = Literal["samples", "collars", "blocks"]


@dataclass(frozen=True, eq=False)
class Coordinates:
    points: Floats  # (row, xyz), NaN where unknown
    crs: str | None
    z_source: str | None  # "the geometry", or a quoted column name
    guessed_degrees: bool = False
    unit: float | None = None  # Of the lengths in `points`, in metres.
    z_has_unit: bool = False  # Whether the table states that of the elevations.
    scales: Sequence[float] = (1, 1, 1)  # By which each column's unit was converted.
    turns: Floats | None = None  # The azimuth of each row's own north, if its zone has changed.
    slips: Sequence[tuple[Slip, Floats]] = ()  # Those mended, each with the points as they were.


def read_coordinates(
    table: Table,
    x: str | None,
    y: str | None,
    z: str | None,
    crs: Any,
    flat: bool = False,
    values: Sequence[str] = (),
    rows: Rows = "samples",
) -> Coordinates:
    """Named columns come first, then the geometry, then columns recognised by name.

    No field among `values` is a coordinate. Slips are mended, except in blocks.
    """
    points, plan, own_crs, source = _read_plan(table, x, y, crs, values)
    height = None
    z_source = None
    if not flat:
        east = plan[0].column if plan else None
        height, z_source = _read_z(table, points, z, east, values, rows != "blocks")
    names = [own.column for own in plan] or [_GEOMETRY] * 2
    names.append(height.column if height else _GEOMETRY)
    clear_placeholders(table, points, names, rows == "samples")
    table.log.info(f"Coordinates of '{table.name}': x and y from {source}.")
    found = Coordinates(points, own_crs if crs is None else as_wkt(crs), z_source)
    found = _in_one_unit(table, found, plan, convertible=source != "the geometry")
    if plan and (zoned := in_one_zone(table, points[:, :2], " ".join(names[:2]), found.crs)):
        points[:, :2] = zoned.plan
        found = replace(found, crs=zoned.crs, unit=unit_in_metres(zoned.crs), turns=zoned.turns)
    if np.isnan(points[:, :2]).any(axis=1).all():
        raise InputError(
            f"No row of '{table.name}' has coordinates in {source}. Set --x and --y to fields of "
            "numbers."
        )
    if rows != "blocks" and not any(map(table.is_as_written, names[:2])):
        found = _mended(table, found, names, typing_slips(points, [0, 1]))
    _warn_of_strays(table, points)
    found = _with_crs(table, found, given=crs is not None)
    if height:
        found = _with_elevations(table, found, height)
    if rows != "blocks" and z_source and not table.is_as_written(names[2]):
        slips = elevation_slips(points) if rows == "collars" else typing_slips(points, [2])
        found = _mended(table, found, names, slips)
    _warn_of_distortion(table, found)
    return found


def _read_plan(
    table: Table, x: str | None, y: str | None, crs: Any, values: Sequence[str]
) -> tuple[Floats, list[Measures], str | None, str]:
    """The points as they are written, the columns that hold x and y, their CRS and their source."""
    shapes = _point_geometry(table)
    own_crs = None if table.geometry is None else as_wkt(table.geometry.crs)
    if shapes is not None and not (x or y):
        # A layer that was made from a table has its units and zones in those columns.
        with contextlib.suppress(InputError):
            columns = plan_columns(table, None, None, values)
            plan = [read_measures(table, own, LENGTH) for own in columns]
            if all(_are_same(own.numbers, axis) for own, axis in zip(plan, shapes.T, strict=False)):
                return shapes, plan, own_crs, "the geometry"
        return shapes, [], own_crs, "the geometry"
    east, north = plan_columns(table, x, y, values)
    degrees = east in fitting([east, north], "longitude") and north in fitting(
        [east, north], "latitude"
    )
    plan = [read_measures(table, own, ANGLE if degrees else LENGTH) for own in (east, north)]
    if all(np.isnan(own.numbers).all() for own in plan):  # As in 23°15'S.
        plan = [read_measures(table, own, ANGLE) for own in (east, north)]
        degrees = True
    points = np.column_stack([*map(_coordinate, plan), np.full(len(table), np.nan)])
    source = f"'{east}' and '{north}'"
    if shapes is not None:
        points[:, 2] = shapes[:, 2]
    if shapes is None or np.any(np.abs(points - shapes) > 1e-5 * np.abs(shapes)):
        if own_crs and not degrees and crs is None:
            table.log.warning(
                f"{source} are not the geometry of '{table.name}', so they are taken to have "
                "no CRS. If they have one, set --crs."
            )
        own_crs = as_wkt(LONGITUDE_LATITUDE) if degrees else None
    return points, plan, own_crs, source


def _are_same(column: Floats, axis: Floats) -> bool:
    known = ~np.isnan(column + axis)
    return bool(known.any() and np.allclose(column[known], axis[known], rtol=1e-7, atol=1e-6))


def _point_geometry(table: Table) -> Floats | None:
    """The (x, y, z) of a point layer; None if the table has no points."""
    if table.geometry is None:
        return None
    shapes = np.asarray(table.geometry.values)
    present = ~(shapely.is_missing(shapes) | shapely.is_empty(shapes))
    if not present.any() or np.any(shapely.get_dimensions(shapes[present]) != 0):
        return None
    several = shapely.get_num_coordinates(shapes) > 1
    if several.any():
        raise InputError(
            f"'{table.name}' has features made of several points, as {table.where(several)}. "
            "Split them with 'Multipart to singleparts'."
        )
    points = np.full((len(table), 3), np.nan)
    points[present] = shapely.get_coordinates(shapes[present], include_z=True)
    return np.where(np.isfinite(points), points, np.nan)


def _coordinate(measures: Measures) -> Floats:
    return np.where(np.abs(values := measures.numbers) < _NO_COORDINATE, values, np.nan)


def _read_z(
    table: Table, points: Floats, z: str | None, x: str | None, values: Sequence[str], loose: bool
) -> tuple[Measures | None, str | None]:
    """Put the elevations in `points`. Gives their column, and says where they came from."""
    if not z and np.any(np.nan_to_num(points[:, 2])):  # All zeros stand for no Z.
        if not (own := [name for name in values if _are_same(table.numbers(name), points[:, 2])]):
            with contextlib.suppress(InputError):
                if column := z_column(table, None, x, values, loose):
                    height = read_measures(table, column, LENGTH)
                    if _are_same(height.numbers, points[:, 2]):
                        return height, "the geometry"
            return None, "the geometry"
        table.log.info(f"The Z of '{table.name}' is its '{own[0]}', so it is no elevation.")
        points[:, 2] = np.nan
    if (column := z_column(table, z, x, values, loose)) is None:
        return None, None
    points[:, 2] = _coordinate(height := read_measures(table, column, LENGTH))
    if not np.isnan(points[:, 2]).all():
        return height, f"'{column}'"
    if z:
        raise InputError(
            f"'{column}' in '{table.name}' holds no numbers. Set --z to another field."
        )
    return None, None


def _in_one_unit(
    table: Table, found: Coordinates, plan: list[Measures], convertible: bool
) -> Coordinates:
    """x and y in the unit of the CRS, or else in that of x."""
    stated = [own.unit.size for own in plan if own.unit and own.unit.kind == LENGTH]
    if in_degrees(found.crs):
        return replace(found, unit=METRE.size)
    unit = unit_in_metres(found.crs) if found.crs else None
    if not (plan or unit) and (beside := unit_beside(table, "x", LENGTH)):
        stated = [beside.size]
    if stated and not (unit and convertible):
        unit = stated[0]
    elif not unit and plan and not {"utm", "mga", "amg"}.isdisjoint(words(plan[0].column)):
        unit = METRE.size
    for axis, own in enumerate(plan):
        found.points[:, axis] = own.converted(found.points[:, axis], unit)
    return replace(found, unit=unit, scales=[*(own.scale(unit) for own in plan), 1, 1, 1][:3])


def _with_elevations(table: Table, found: Coordinates, height: Measures) -> Coordinates:
    """In the unit of x and y."""
    if height.unit is None:
        return found
    if found.unit is None and height.unit is not METRE:
        table.log.warning(
            f"'{height.column}' in '{table.name}' is in {height.unit.name}, and x and y are taken "
            "to be too. If they are not, set --crs, or add their unit to their names."
        )
    unit = found.unit or height.unit.size
    found.points[:, 2] = height.converted(found.points[:, 2], unit, ", as x and y are")
    return replace(
        found, unit=unit, z_has_unit=True, scales=(*found.scales[:2], height.scale(unit))
    )


def _mended(table: Table, found: Coordinates, names: list[str], slips: list[Slip]) -> Coordinates:
    for slip in slips:
        place = ", ".join(f"{axis:.10g}" for axis in slip.mended[0] if not np.isnan(axis))
        first = "the first to " if slip.rows.sum() > 1 else "to "
        what = f"far from the rest (likely {slip.cause}), moved {first}{place}"
        table.tell("slip", names[slip.axis], slip.rows, what)
        found = replace(found, slips=(*found.slips, (slip, found.points[slip.rows])))
        found.points[slip.rows] = slip.mended
    return found


def _warn_of_strays(table: Table, points: Floats) -> None:
    if (far := far_from_the_rest(points[:, :2])).any():
        slip = likely_slip(points[far, :2][0], np.nanmedian(points[:, :2], axis=0))
        table.log.warning(
            f"'{table.name}': {counted(int(far.sum()), 'row')} far from all the rest, but kept; "
            f"look for {slip} on {table.where(far)}."
        )


def _with_crs(table: Table, found: Coordinates, given: bool) -> Coordinates:
    points = found.points
    crs = found.crs
    low = np.nanmin(points[:, :2], axis=0)
    high = np.nanmax(points[:, :2], axis=0)
    could_be_degrees = bool(np.all(np.maximum(-low, high) <= (360, 90)))
    if in_degrees(crs) and not could_be_degrees:
        raise InputError(
            f"'{table.name}' is said to be in longitude and latitude, but its coordinates run from "
            f"({low[0]:.10g}, {low[1]:.10g}) to ({high[0]:.10g}, {high[1]:.10g}). Check --x and "
            "--y, or set --crs to their true CRS, or to 'none'."
        )
    span = (high - low).max()
    offset = np.abs(low).max()
    if crs is None and not (given or found.unit) and could_be_degrees and 0 < span < offset / 5:
        if span < 1:  # No survey in metres or feet is this small and this far from its origin.
            degrees = as_wkt(LONGITUDE_LATITUDE)
            return replace(found, crs=degrees, guessed_degrees=True, unit=METRE.size)
        table.log.warning(
            f"The coordinates of '{table.name}' could be longitude and latitude, but were read as "
            f"distances. Set --crs to {LONGITUDE_LATITUDE} if they are degrees, or else to 'none'."
        )
    return found


def _warn_of_distortion(table: Table, coordinates: Coordinates) -> None:
    crs = coordinates.crs
    if crs is None or in_degrees(crs):
        return
    scale = scale_at(np.nanmedian(coordinates.points[:, :2], axis=0), crs)
    if abs(scale - 1) > _MOST_DISTORTION:
        table.log.warning(
            f"At '{table.name}', lengths in {describe(crs)} are {scale:.2f} times those on the "
            "ground, which falsifies ranges and volumes. Reproject it to a local CRS."
        )
