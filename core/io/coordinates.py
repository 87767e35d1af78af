"""Where the rows of a table are: from its geometry, or from columns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from ..arrays import Floats, Mask
from ..errors import InputError
from ..wording import counted, listed
from .columns import candidates
from .crs import LONGITUDE_LATITUDE, as_wkt, describe, in_degrees, scale_at
from .grades import MISSING_CODES
from .tables import Table

_NO_COORDINATE = 1e20
_LEAST_GAP = 500  # A code that is nearer than this to the other coordinates may be real.
_FAR = 10  # Times the span of the other points.
_MOST_DISTORTION = 0.05


@dataclass(frozen=True, eq=False)
class Coordinates:
    points: Floats  # (row, xyz), NaN where unknown
    crs: str | None
    z_source: str | None  # "the geometry", or a quoted column name
    guessed_degrees: bool = False


def read_coordinates(
    table: Table, x: str | None, y: str | None, z: str | None, crs: Any, flat: bool = False
) -> Coordinates:
    """Named columns come first, then the geometry, then columns recognised by name."""
    points = np.full((len(table), 3), np.nan)
    shapes = _point_geometry(table)
    own_crs = None if table.geometry is None else as_wkt(table.geometry.crs)
    if shapes is not None and not (x or y):
        points[:], source = shapes, "the geometry"
    else:
        columns, degrees = _plan_columns(table, x, y)
        points[:, :2] = np.column_stack([_coordinate(table, column) for column in columns])
        source = f"'{columns[0]}' and '{columns[1]}'"
        if shapes is not None:
            points[:, 2] = shapes[:, 2]
        if shapes is None or np.any(np.abs(points - shapes) > 1e-5 * np.abs(shapes)):
            if own_crs and not degrees and crs is None:
                table.log.warning(
                    f"{source} are not the geometry of '{table.name}', so they are taken to have "
                    "no CRS. If they have one, set --crs."
                )
            own_crs = as_wkt(LONGITUDE_LATITUDE) if degrees else None
    z_source = _read_z(table, points, z) if not flat else None
    _clear_placeholders(table, points)
    table.log.info(f"Coordinates of '{table.name}': x and y from {source}.")
    if np.isnan(points[:, :2]).any(axis=1).all():
        raise InputError(
            f"No row of '{table.name}' has coordinates in {source}. Set --x and --y to fields of "
            "plain numbers; degrees must be decimal."
        )
    _warn_of_strays(table, points)
    coordinates = _with_crs(table, points, z_source, own_crs, crs)
    _warn_of_distortion(table, coordinates)
    return coordinates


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


def _plan_columns(table: Table, x: str | None, y: str | None) -> tuple[tuple[str, str], bool]:
    """The two columns, and whether their names say that they hold degrees."""
    east = table.find(x, "--x") if x else table.recognise("x", "--x")
    north = table.find(y, "--y") if y else table.recognise("y", "--y")
    if not (east and north):
        east = east if x else table.recognise("longitude", "--x")
        north = north if y else table.recognise("latitude", "--y")
    if not (east and north):
        layer = "is not a point layer, and " if table.geometry is not None else ""
        raise InputError(
            f"'{table.name}' {layer}has no columns that look like coordinates. "
            f"Name them with --x and --y, from: {listed(table.columns)}."
        )
    if east == north:
        raise InputError(f"x and y are both '{east}'. Set --x and --y to different fields.")
    return (east, north), bool(candidates([east], "longitude") and candidates([north], "latitude"))


def _coordinate(table: Table, column: str) -> Floats:
    values = table.numbers(column)
    return np.where(np.abs(values) < _NO_COORDINATE, values, np.nan)


def _read_z(table: Table, points: Floats, z: str | None) -> str | None:
    """Put the elevations in `points`, and say where they came from."""
    if not z and np.any(np.nan_to_num(points[:, 2])):  # All zeros stand for no Z.
        return "the geometry"
    column = table.find(z, "--z") if z else table.recognise("z", "--z")
    if column is None:
        return None
    points[:, 2] = _coordinate(table, column)
    if z and np.isnan(points[:, 2]).all():
        raise InputError(
            f"'{column}' in '{table.name}' holds no numbers. Set --z to another field."
        )
    return None if np.isnan(points[:, 2]).all() else f"'{column}'"


def _clear_placeholders(table: Table, points: Floats) -> None:
    """Blank codes such as -9999, and the place (0, 0), where they lie far from the other rows."""
    coded, at_origin = np.isin(points, MISSING_CODES), np.all(points[:, :2] == 0, axis=1)
    others = points[~coded.any(axis=1) & ~at_origin]
    cleared = _clear_if_apart(points[:, :2], at_origin, others[:, :2], _FAR)
    for axis in range(3):
        cleared |= _clear_if_apart(points[:, axis, None], coded[:, axis], others[:, axis, None], 1)
    if cleared.any():
        table.log.warning(
            f"'{table.name}': {counted(int(cleared.sum()), 'row')} with a placeholder, such as "
            f"-9999 or (0, 0), for a coordinate, which is taken as missing; {table.where(cleared)}."
        )


def _clear_if_apart(points: Floats, suspect: Mask, others: Floats, spans: float) -> Mask:
    others = others[~np.isnan(others).any(axis=1)]
    if not suspect.any() or len(others) < 3:
        return np.zeros(len(points), bool)
    low, high = others.min(axis=0), others.max(axis=0)
    gaps = np.maximum(low - points, points - high).max(axis=1)
    apart: Mask = suspect & (gaps > max(spans * (high - low).max(), _LEAST_GAP))
    points[apart] = np.nan
    return apart


def _warn_of_strays(table: Table, points: Floats) -> None:
    """A lost digit, swapped columns or a row of sums would stretch the grid over empty ground."""
    plan = points[:, :2]
    placed = plan[~np.isnan(plan).any(axis=1)]
    if len(placed) < 10:
        return
    low, middle, high = np.quantile(placed, [0.1, 0.5, 0.9], axis=0, method="nearest")
    span = (high - low).max()
    if span and (far := np.abs(plan - middle).max(axis=1) > _FAR * span).any():
        table.log.warning(
            f"'{table.name}': {counted(int(far.sum()), 'row')} far from all the rest, but kept; "
            f"check the coordinates on {table.where(far)}."
        )


def _with_crs(
    table: Table, points: Floats, z_source: str | None, own: str | None, given: Any
) -> Coordinates:
    low, high = np.nanmin(points[:, :2], axis=0), np.nanmax(points[:, :2], axis=0)
    could_be_degrees = bool(np.all(np.maximum(-low, high) <= (360, 90)))
    crs = own if given is None else as_wkt(given)
    if in_degrees(crs) and not could_be_degrees:
        raise InputError(
            f"'{table.name}' is said to be in longitude and latitude, but its coordinates run from "
            f"({low[0]:.10g}, {low[1]:.10g}) to ({high[0]:.10g}, {high[1]:.10g}). Check --x and "
            "--y, or set --crs to their true CRS, or to 'none'."
        )
    span, offset = (high - low).max(), np.abs(low).max()
    if crs is None and given is None and could_be_degrees and 0 < span < offset / 5:
        if span < 1:  # No survey in metres or feet is this small and this far from its origin.
            return Coordinates(points, as_wkt(LONGITUDE_LATITUDE), z_source, guessed_degrees=True)
        table.log.warning(
            f"The coordinates of '{table.name}' could be longitude and latitude, but were read as "
            f"distances. Set --crs to {LONGITUDE_LATITUDE} if they are degrees, or else to 'none'."
        )
    return Coordinates(points, crs, z_source)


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
