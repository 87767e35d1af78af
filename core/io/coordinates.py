"""Where the rows of a table are: from its geometry, or from columns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from ..arrays import Floats
from ..errors import InputError
from ..wording import listed
from .columns import candidates
from .crs import LONGITUDE_LATITUDE, as_wkt, in_degrees
from .tables import Table

_NO_COORDINATE = 1e20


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
        if shapes is None or not np.allclose(points, shapes, rtol=1e-5, equal_nan=True):
            own_crs = as_wkt(LONGITUDE_LATITUDE) if degrees else None
    z_source = _read_z(table, points, z) if not flat else None
    table.log.info(f"Coordinates of '{table.name}': x and y from {source}.")
    if np.isnan(points[:, :2]).any(axis=1).all():
        raise InputError(f"No row of '{table.name}' has coordinates in {source}. Set --x and --y.")
    return _with_crs(table, points, z_source, own_crs, crs)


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


def _with_crs(
    table: Table, points: Floats, z_source: str | None, own: str | None, given: Any
) -> Coordinates:
    low, high = np.nanmin(points[:, :2], axis=0), np.nanmax(points[:, :2], axis=0)
    could_be_degrees = bool(np.all(np.maximum(-low, high) <= (360, 90)))
    crs = own if given is None else as_wkt(given)
    if in_degrees(crs) and not could_be_degrees:
        raise InputError(
            f"'{table.name}' is said to be in longitude and latitude, but its coordinates reach "
            f"{high[0]:.10g}, {high[1]:.10g}. Set --crs to their true CRS, or to 'none'."
        )
    # No survey in metres or feet is under one unit wide and that far from its origin.
    span = (high - low).max()
    if (
        crs is None
        and given is None
        and could_be_degrees
        and 0 < span < min(1, np.abs(low).max() / 5)
    ):
        return Coordinates(points, as_wkt(LONGITUDE_LATITUDE), z_source, guessed_degrees=True)
    return Coordinates(points, crs, z_source)
