"""Bring collars, depths and azimuths into one frame with one unit and one north."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from ...units import Unit, length_of_size, ratio
from .. import crs as systems
from ..tables.columns import words
from .collars import Collars
from .findings import HoleTable

_PACE = 10.0  # Metres walked north from each collar, to measure the map there.


@dataclass(frozen=True, eq=False)
class Placing:
    points: Floats  # (hole, xyz)
    frame: systems.Frame
    north: Floats  # Degrees to add to each hole's azimuths.
    depth_scale: float
    unit: Unit | None  # Of `points`, if a CRS or a column says.


def place(
    collars: Collars, tables: Sequence[HoleTable], north: str, depth_scale: float | None
) -> Placing:
    points, crs = _projected(collars)
    written = collars.coordinates
    frame = systems.frame_of(written.points, written.crs, written.unit, crs)
    systems.warn_of_stretch(points, crs, collars.source.table.name, collars.source.table.log)
    turns = _north(collars, points, frame, _from_true_north(collars, tables, north))
    metres = frame.unit if frame.stretched else written.unit
    change = ratio(written.unit, metres) if written.unit and metres else 1
    points[:, 2] *= change
    scale = change * _depth_scale(collars, written.unit, depth_scale)
    if metres is None and (of_depths := collars.source.depths.unit):
        metres = of_depths.size / scale
    return Placing(points, frame._replace(stated_unit=metres), turns, scale, length_of_size(metres))


def _projected(collars: Collars) -> tuple[Floats, str | None]:
    source = collars.coordinates.crs
    table = collars.source.table
    points = collars.coordinates.points[collars.rows]
    if (crs := systems.true_to_scale(points, source)) == source:
        return points, source
    if collars.coordinates.guessed_degrees:
        table.log.warning(
            f"The coordinates of '{table.name}' look like longitude and latitude, and were "
            "read as such. If they are not, set --crs."
        )
    points = systems.transform(points, source, crs)
    if (lost := np.isnan(points).any(axis=1)).any():
        raise InputError(
            f"'{table.name}' has collars too far from the others to share a map, as on "
            f"{table.where(collars.rows[lost])}. Mend or remove them."
        )
    message = f"'{table.name}' was projected to {systems.describe(crs)}."
    table.log.reading(message, "projection", table.name, None, len(points), "--crs", (), False)
    return points, crs


def _depth_scale(collars: Collars, unit: float | None, given: float | None) -> float:
    table = collars.source.table
    depths = collars.source.depths
    log = table.log
    named = depths.unit.size if depths.unit else None
    scale = given or (ratio(named, unit) if named and unit else 1.0)
    word = {1.0: " (metres)", 0.3: " (feet)"}.get(round(unit or 0, 2), "")
    if scale != 1:
        why = "as --depth-scale says" if given else f"because of the unit of {depths.source}"
        message = (
            f"Depths are multiplied by {scale:g} to place the samples, {why}. Collar elevations "
            f"are taken to be in the unit of x and y{word} unless their column names another."
        )
        log.reading(message, "unit", table.name, None, len(collars), "--depth-scale", (), not given)
    elif given is None:
        say = log.warning if named not in (None, 1) and unit is None else log.info
        say(f"Depths and elevations are taken in the unit of x and y{word}; see --depth-scale.")
    return scale


def _from_true_north(collars: Collars, tables: Sequence[HoleTable], given: str) -> bool:
    for source in tables:
        if {"mag", "magnetic"} & set(words(column := source.columns.get("azimuth", ""))):
            source.table.log.warning(
                f"'{column}' in '{source.table.name}' seems to be from magnetic north, and is not "
                "corrected. Add the declination to it."
            )
    if given != "auto":
        return given == "true"
    crs = collars.coordinates.crs
    names = " ".join(source.columns.get("azimuth", "") for source in tables).casefold()
    if "grid" in names or "utm" in names:
        return False
    return systems.in_degrees(crs) or (crs is not None and "true" in names)


def _north(collars: Collars, points: Floats, frame: systems.Frame, true_north: bool) -> Floats:
    log = collars.source.table.log
    crs = frame.crs
    none = np.zeros(len(points))
    if crs is None:
        if true_north:
            raise InputError("--north true needs the collars' CRS. Set --crs, or use --north grid.")
        return none
    if not true_north:
        log.info("Azimuths are taken from grid north; see --north.")
        written = collars.coordinates
        if frame.stretched:
            before = _true_north(written.points[collars.rows], frame.stretched)
            return _true_north(points, crs) - before
        return none if written.turns is None else written.turns[collars.rows]
    bearing = _true_north(points, crs)
    if np.isnan(bearing).any():
        raise InputError(f"Some collars lie outside {systems.describe(crs)}. Check them and --crs.")
    message = (
        f"Azimuths are taken from true north, and turned by {np.median(bearing):+.2f} degrees "
        "to the grid's; see --north."
    )
    name = collars.source.table.name
    log.reading(message, "angle", name, None, len(points), "--north", (), False)
    return bearing


def _true_north(points: Floats, crs: str) -> Floats:
    """Its azimuth on the map at each point, by a short walk due north."""
    import pyproj

    parsed = pyproj.CRS(crs)
    angular = parsed.geodetic_crs
    ellipsoid = parsed.get_geod()
    if angular is None or ellipsoid is None:
        return np.full(len(points), np.nan)
    geographic = angular.to_wkt()
    degrees = math.degrees(angular.axis_info[0].unit_conversion_factor)  # Some count in grads.
    start = systems.transform(points[:, :2], crs, geographic)
    longitude, latitude = (start * degrees).T.tolist()
    walked = ellipsoid.fwd(longitude, latitude, [0.0] * len(start), [_PACE] * len(start))
    end = np.column_stack(walked[:2]) / degrees
    walk = systems.transform(end, geographic, crs) - systems.transform(start, geographic, crs)
    return np.degrees(np.arctan2(*walk.T))
