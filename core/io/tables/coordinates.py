"""Where the rows of a table are: from its geometry, or from columns."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from ...arrays import Floats, Mask
from ...errors import InputError
from ...units import ANGLE, LENGTH, METRE, ratio
from ...wording import counted, listed
from ..crs import LONGITUDE_LATITUDE, as_wkt, height_unit, in_degrees, unit_in_metres
from .columns import (
    PLAN_ROLES,
    candidates,
    context,
    elevations,
    fitting,
    pairs,
    plan_candidates,
    words,
)
from .grades import is_usual_code
from .measures import Measures, read_measures, unit_beside
from .slips import Slip, elevation_slips, plan_slips, typing_slips
from .table import Table
from .utm_zones import in_one_zone

_NO_COORDINATE = 1e20
_LEAST_GAP = 500  # A code that is nearer than this to the other coordinates may be real.
_FAR = 10  # Times the span of the other points.
_GEOMETRY = "geometry"
RowKind = Literal["samples", "collars", "blocks"]


@dataclass(frozen=True, eq=False)
class Coordinates:
    """The place of each row, and how it was found."""

    points: Floats  # (row, xyz), NaN where unknown
    crs: str | None
    z_source: str | None  # "the geometry", or a quoted column name
    guessed_degrees: bool = False
    unit: float | None = None  # Of the lengths in `points`, in metres.
    z_has_unit: bool = False  # Whether the table states that of the elevations.
    scales: Sequence[float] = (1, 1, 1)  # By which each column's unit was converted.
    turns: Floats | None = None  # Each row's former grid north, as an azimuth in its new zone.
    columns: Sequence[str] = ()  # Those that gave x, y and z.
    slips: Sequence[Slip] = ()


def read_coordinates(
    table: Table,
    x: str | None,
    y: str | None,
    z: str | None,
    crs: Any,
    flat: bool = False,
    values: Sequence[str] = (),
    rows: RowKind = "samples",
    slips: str = "keep",
) -> Coordinates:
    """Named columns come first, then the geometry, then columns recognised by name.

    No field among `values` is a coordinate. `slips` says what becomes of rows that lie far off.
    """
    points, plan, table_crs, source = _read_plan(table, x, y, crs, values)
    height = None
    z_source = None
    if not flat:
        east = plan[0].column if plan else None
        height, z_source = _read_z(table, points, z, east, values, rows != "blocks")
        if rows == "samples" and not z_source:
            height, z_source = _depths_as_z(table, points, values)
    names = [measures.column for measures in plan] or [_GEOMETRY] * 2
    names.append(height.column if height else _GEOMETRY)
    _clear_placeholders(table, points, names, rows == "samples")
    table.log.info(f"Coordinates of '{table.name}': x and y from {source}.")
    found = Coordinates(points, table_crs if crs is None else as_wkt(crs), z_source, columns=names)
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
        found = _with_slips(table, found, plan_slips(points), slips)
    found = _with_crs(table, found, given=crs is not None)
    if z_source:
        stated = height_unit(crs or getattr(table.geometry, "crs", None))
        found = _with_elevations(table, found, height, stated)
    if rows != "blocks" and z_source and not table.is_as_written(names[2]):
        in_z = elevation_slips(points) if rows == "collars" else typing_slips(points, [2])
        found = _with_slips(table, found, in_z, slips)
    return found


def _read_plan(
    table: Table, x: str | None, y: str | None, crs: Any, values: Sequence[str]
) -> tuple[Floats, list[Measures], str | None, str]:
    """The points as they are written, the columns that hold x and y, their CRS and their source."""
    shapes = _point_geometry(table)
    table_crs = None if table.geometry is None else as_wkt(table.geometry.crs)
    if shapes is not None and not (x or y):
        # A layer that was made from a table has its units and zones in those columns.
        with contextlib.suppress(InputError):
            columns = _plan_columns(table, None, None, values)
            plan = [read_measures(table, column, LENGTH) for column in columns]
            if all(_are_same(plan[axis].numbers, shapes[:, axis]) for axis in (0, 1)):
                return shapes, plan, table_crs, "the geometry"
        return shapes, [], table_crs, "the geometry"
    east, north = _plan_columns(table, x, y, values)
    both = [east, north]
    degrees = east in fitting(both, "longitude") and north in fitting(both, "latitude")
    plan = [read_measures(table, column, ANGLE if degrees else LENGTH) for column in both]
    if all(np.isnan(measures.numbers).all() for measures in plan):  # As in 23°15'S.
        plan = [read_measures(table, column, ANGLE) for column in both]
        degrees = True
    points = np.column_stack([*map(_coordinate, plan), np.full(len(table), np.nan)])
    source = f"'{east}' and '{north}'"
    if shapes is not None:
        points[:, 2] = shapes[:, 2]
    if shapes is None or np.any(np.abs(points - shapes) > 1e-5 * np.abs(shapes)):
        if table_crs and not degrees and crs is None:
            table.log.warning(
                f"{source} are not the geometry of '{table.name}', so they are taken to have "
                "no CRS. If they have one, set --crs."
            )
        table_crs = as_wkt(LONGITUDE_LATITUDE) if degrees else None
    return points, plan, table_crs, source


def _are_same(column: Floats, axis: Floats) -> bool:
    known = ~np.isnan(column + axis)
    return bool(known.any() and np.allclose(column[known], axis[known], rtol=1e-7, atol=1e-6))


def _point_geometry(table: Table) -> Floats | None:
    """The (x, y, z) of a point layer; None if the table has no points."""
    if table.geometry is None:
        return None
    import shapely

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
    values = measures.numbers
    return np.where(np.abs(values) < _NO_COORDINATE, values, np.nan)


def _read_z(
    table: Table, points: Floats, z: str | None, x: str | None, values: Sequence[str], loose: bool
) -> tuple[Measures | None, str | None]:
    """Put the elevations in `points`. Gives their column, and says where they came from."""
    if not z and np.any(np.nan_to_num(points[:, 2])):  # All zeros stand for no Z.
        repeats = [name for name in values if _are_same(table.numbers(name), points[:, 2])]
        if not repeats:
            with contextlib.suppress(InputError):
                if column := _z_column(table, None, x, values, loose):
                    height = read_measures(table, column, LENGTH)
                    if _are_same(height.numbers, points[:, 2]):
                        return height, "the geometry"
            return None, "the geometry"
        table.log.info(f"The Z of '{table.name}' is its '{repeats[0]}', so it is no elevation.")
        points[:, 2] = np.nan
    if (column := _z_column(table, z, x, values, loose)) is None:
        return None, None
    height = read_measures(table, column, LENGTH)
    points[:, 2] = _coordinate(height)
    if candidates([column], "depth", False) and not table.is_as_written(column):
        what = "taken as depths under an elevation of 0 (for true places, add elevations)"
        table.tell("layout", column, deep := points[:, 2] > 0, what)
        points[deep, 2] *= -1
    if not np.isnan(points[:, 2]).all():
        return height, f"'{column}'"
    if z:
        raise InputError(
            f"'{column}' in '{table.name}' holds no numbers. Set --z to another field."
        )
    return None, None


def _depths_as_z(
    table: Table, points: Floats, values: Sequence[str]
) -> tuple[Measures | None, str | None]:
    """Without elevations, samples that lie under one another go by their depths."""
    depths = [name for name in candidates(table.columns, "depth", False) if name not in values]
    if len(depths) != 1 or table.is_as_written(depths[0]) or not table.holds_numbers(depths[0]):
        return None, None
    places = np.column_stack([points[:, :2], table.numbers(depths[0])])
    if len(np.unique(places, axis=0)) < 1.25 * len(np.unique(places[:, :2], axis=0)):
        return None, None
    return _read_z(table, points, depths[0], None, values, False)


def _in_one_unit(
    table: Table, found: Coordinates, plan: list[Measures], convertible: bool
) -> Coordinates:
    """x and y in the unit of the CRS, or else in that of x."""
    stated = [axis.unit.size for axis in plan if axis.unit and axis.unit.kind == LENGTH]
    if in_degrees(found.crs):
        return replace(found, unit=METRE.size)
    unit = unit_in_metres(found.crs) if found.crs else None
    if not (plan or unit) and (beside := unit_beside(table, "x", LENGTH)):
        stated = [beside.size]
    if stated and not (unit and convertible):
        unit = stated[0]
    elif not unit and plan and not {"utm", "mga", "amg"}.isdisjoint(words(plan[0].column)):
        unit = METRE.size
    scales = [1.0, 1.0, 1.0]
    for axis, measures in enumerate(plan):
        scales[axis] = measures.scale(unit)
        found.points[:, axis] = measures.converted(found.points[:, axis], unit)
    return replace(found, unit=unit, scales=scales)


def _with_elevations(
    table: Table, found: Coordinates, height: Measures | None, in_crs: float | None
) -> Coordinates:
    """In the unit of x and y. That of their column comes before that of a vertical CRS."""
    if height is None or height.unit is None:
        if not (in_crs and found.unit):
            return found
        if (scale := ratio(in_crs, found.unit)) != 1:
            what = f"multiplied by {scale:g}, since the CRS has heights in another unit"
            table.tell("unit", found.columns[2], ~np.isnan(found.points[:, 2]), what, "--crs")
        found.points[:, 2] *= scale
        return replace(found, z_has_unit=True, scales=(*found.scales[:2], scale))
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


def _with_slips(table: Table, found: Coordinates, slips: list[Slip], rule: str) -> Coordinates:
    for slip in slips:
        column = found.columns[slip.axis]
        what = f"far from the rest (look for {slip.cause}), {slip.actions(rule)[0]}"
        if np.array_equal(settled := slip.settled(rule), slip.written, equal_nan=True):
            table.log.warning(table.sentence(column, slip.rows, what))
        else:
            table.tell("slip", column, slip.rows, what, "--slips keep")
        found.points[slip.rows] = settled
    return replace(found, slips=(*found.slips, *slips))


def _with_crs(table: Table, found: Coordinates, given: bool) -> Coordinates:
    """Check a CRS in degrees against the coordinates, or recognise degrees where there is none."""
    crs = found.crs
    low = np.nanmin(found.points[:, :2], axis=0)
    high = np.nanmax(found.points[:, :2], axis=0)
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
            table.require_decimal_mark(found.columns[:2])
            degrees = as_wkt(LONGITUDE_LATITUDE)
            return replace(found, crs=degrees, guessed_degrees=True, unit=METRE.size)
        table.log.warning(
            f"The coordinates of '{table.name}' could be longitude and latitude, but were read as "
            f"distances. Set --crs to {LONGITUDE_LATITUDE} if they are degrees, or else to 'none'."
        )
    return found


def _plan_columns(
    table: Table, x: str | None, y: str | None, values: Sequence[str]
) -> tuple[str, str]:
    """Those given, or else those recognised. A field among `values` is never one."""
    given = [_given(table, name, flag, values) for name, flag in ((x, "--x"), (y, "--y"))]
    free = [column for column in table.columns if column not in values]
    for by_parts in (False, True):
        for roles in PLAN_ROLES:
            east, north = plan_candidates(free, roles, by_parts)
            east = [given[0]] if given[0] else east
            north = [given[1]] if given[1] else north
            if not (east and north):
                continue
            # Beside Easting and Northing, Y is yttrium. A given x picks the matching y.
            matched = pairs(east, roles[0], north)
            if not matched and not y:
                matched = pairs(east, roles[0], free)
            if matched and (x or matched[0][1] in north):
                east = list(dict.fromkeys(column for column, _ in matched))
            first = table.only(east, roles[0], "--x")
            partners = [other for name, other in matched if name == first and (x or other in north)]
            second = table.only(partners or north, roles[1], "--y")
            if first == second:
                raise InputError(
                    f"x and y are both '{first}'. Set --x and --y to different fields."
                )
            return first, second
    layer = "is not a point layer, and " if table.geometry is not None else ""
    passed_over = candidates(values, "x") or candidates(values, "y")
    besides = f", besides {listed(values)}" if passed_over else ""
    raise InputError(
        f"'{table.name}' {layer}has no columns that look like coordinates{besides}. "
        f"Name them with --x and --y, from: {listed(free)}."
    )


def _z_column(
    table: Table, z: str | None, x: str | None, values: Sequence[str], any_elevation: bool
) -> str | None:
    """Of several, the one named like `x`. With `any_elevation`, also one such as DTM_RL."""
    if z:
        return _given(table, z, "--z", values)
    free = [column for column in table.columns if column not in values]
    found = candidates(free, "z")
    system = context(x or "", "x")
    matching = [column for column in free if system is not None and context(column, "z") == system]
    if matching and (system or len(found) > 1) and set(found).isdisjoint(matching):
        found = matching
    found = [column for column in found if column in matching] or found
    if not found and any_elevation and len(lone := elevations(free)) == 1:
        found = lone
    return table.only(found, "z", "--z") if found else None


def _given(table: Table, name: str | None, flag: str, values: Sequence[str]) -> str | None:
    if (column := table.find(name, flag) if name else None) in values:
        raise InputError(
            f"'{column}' is given as both --value and {flag}, and would predict itself. "
            f"Leave {flag} out, or name another field."
        )
    return column


def _clear_placeholders(table: Table, points: Floats, names: list[str], samples: bool) -> None:
    """Blank codes such as -9999, and the place (0, 0), where they lie far from the other rows.

    `names` are the columns of x, y and z. Among `samples`, an elevation of 0 is such a code.
    """
    free = np.array([not table.is_as_written(name) for name in names])
    coded = (is_usual_code(points) | (is_usual_code(-points) & (points >= 9999))) & free
    at_origin = np.all(points[:, :2] == 0, axis=1) & free[:2].all()
    others = points[~coded.any(axis=1) & ~at_origin]
    cleared = _clear_if_apart(points[:, :2], at_origin, others[:, :2], _FAR)
    column = names[0]
    for axis in range(3):
        apart = _clear_if_apart(points[:, axis, None], coded[:, axis], others[:, axis, None], 1)
        column = names[axis] if apart.any() else column
        cleared = cleared | apart
    if samples and free[2] and (apart := _unknown_elevations(points[:, 2])).any():
        points[apart, 2] = np.nan
        column = names[2]
        cleared = cleared | apart
    if cleared.any():
        message = (
            f"'{table.name}': {counted(int(cleared.sum()), 'row')} with a placeholder, such as "
            f"-9999 or 0, for a coordinate, which is taken as missing; {table.where(cleared)}."
        )
        lines = table.lines[cleared]
        override = table.override(column)
        table.log.reading(message, "code", table.name, column, len(lines), override, lines)


def _unknown_elevations(z: Floats) -> Mask:
    """A few at 0, far under or over all the others."""
    level = (z == 0) & (np.sum(z == 0) < 0.25 * len(z))
    return _clear_if_apart(z[:, None].copy(), level, z[z != 0, None], 3, least=10)


def _clear_if_apart(
    points: Floats, suspect: Mask, others: Floats, spans: float, least: float = _LEAST_GAP
) -> Mask:
    others = others[~np.isnan(others).any(axis=1)]
    if not suspect.any() or len(others) < 3:
        return np.zeros(len(points), bool)
    low = others.min(axis=0)
    high = others.max(axis=0)
    gaps = np.maximum(low - points, points - high).max(axis=1)
    apart: Mask = suspect & (gaps > max(spans * (high - low).max(), least))
    points[apart] = np.nan
    return apart
