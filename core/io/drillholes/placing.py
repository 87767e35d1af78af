"""Bring collars, depths and azimuths into one frame with one unit and one north."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyproj

from ...arrays import Floats
from ...errors import InputError
from ...spec.composite import Composite
from ...wording import listed
from .. import crs as systems
from ..columns import candidates, named_unit
from .collars import Collars, report_distant
from .findings import HoleTable

_PACE = 10.0  # Metres walked north from each collar, to measure the map there.
_MOST_DISTORTION = 0.01


@dataclass(frozen=True, eq=False)
class Placing:
    points: Floats  # (hole, xyz)
    crs: str | None
    north: Floats  # Degrees to add to each hole's azimuths.
    depth_scale: float


def place(collars: Collars, tables: Sequence[HoleTable], options: Composite) -> Placing:
    points, crs = _projected(collars)
    unit = systems.unit_in_metres(crs) if crs else _plan_unit(collars, options)
    points[:, 2] *= _elevation_scale(collars, unit)
    report_distant(collars, points)
    north = _north(collars, points, crs, _from_true_north(collars, tables, options.north))
    return Placing(points, crs, north, _depth_scale(tables, unit, options.depth_scale))


def _projected(collars: Collars) -> tuple[Floats, str | None]:
    own, table = collars.coordinates.crs, collars.source.table
    points = collars.coordinates.points[collars.rows]
    if not systems.in_degrees(own):
        return points, own
    if collars.coordinates.guessed_degrees:
        table.log.warning(
            f"The coordinates of '{table.name}' look like longitude and latitude, and were "
            "read as such. If they are not, set --crs."
        )
    crs = systems.metric_for(points, own)
    points = systems.transform(points, own, crs)
    if (lost := np.isnan(points).any(axis=1)).any():
        raise InputError(
            f"'{table.name}' has collars too far from the others to share a map, as on "
            f"{table.where(collars.rows[lost])}. Mend or remove them."
        )
    table.log.info(f"'{table.name}' was projected to {systems.describe(crs)}.")
    return points, crs


def _plan_unit(collars: Collars, options: Composite) -> float | None:
    """The unit in the name of a mine grid's x column."""
    table = collars.source.table
    columns = [table.find(options.x, "--x")] if options.x else candidates(table.columns, "x")
    return named_unit(columns[0]) if columns else None


def _ratio(unit: float, other: float) -> float:
    """The survey foot counts as the foot."""
    return 1.0 if math.isclose(unit, other, rel_tol=1e-4) else unit / other


def _elevation_scale(collars: Collars, unit: float | None) -> float:
    column = collars.coordinates.z_source or ""
    named = named_unit(column.strip("'"))
    scale = _ratio(named, unit) if named and unit else 1.0
    if scale != 1:
        collars.source.table.log.warning(
            f"Elevations in {column} were multiplied by {scale:g}, to have the unit of x and y."
        )
    return scale


def _depth_scale(tables: Sequence[HoleTable], unit: float | None, given: float | None) -> float:
    log, (named, column) = tables[0].table.log, _depth_unit(tables)
    scale = given or (_ratio(named, unit) if named and unit else 1.0)
    word = {1.0: " (metres)", 0.3: " (feet)"}.get(round(unit or 0, 2), "")
    if scale != 1:
        why = "as --depth-scale says" if given else f"because of the name {column}"
        (log.info if given else log.warning)(
            f"Depths are multiplied by {scale:g} to place the samples, {why}. Collar elevations "
            f"are taken to be in the unit of x and y{word} unless their column names another."
        )
    elif given is None:
        say = log.warning if named not in (None, 1) and unit is None else log.info
        say(f"Depths and elevations are taken in the unit of x and y{word}; see --depth-scale.")
    return scale


def _depth_unit(tables: Sequence[HoleTable]) -> tuple[float | None, str]:
    """The unit that the depth columns' names give, and one such column."""
    units = {
        unit: f"'{column}' in '{source.table.name}'"
        for source in tables
        for purpose, column in source.columns.items()
        if purpose in ("from", "to", "depth") and (unit := named_unit(column))
    }
    if len(units) > 1:
        raise InputError(
            f"The depths are in different units: {listed(units.values())}. Convert them to one "
            "unit, or choose other columns with flags such as --survey-depth."
        )
    return next(iter(units.items()), (None, ""))


def _from_true_north(collars: Collars, tables: Sequence[HoleTable], given: str) -> bool:
    if given != "auto":
        return given == "true"
    crs = collars.coordinates.crs
    names = " ".join(source.columns.get("azimuth", "") for source in tables).casefold()
    if "grid" in names or "utm" in names:
        return False
    return systems.in_degrees(crs) or (crs is not None and "true" in names)


def _north(collars: Collars, points: Floats, crs: str | None, true_north: bool) -> Floats:
    log, none = collars.source.table.log, np.zeros(len(points))
    if crs is None:
        if true_north:
            raise InputError("--north true needs the collars' CRS. Set --crs, or use --north grid.")
        return none
    east, north = _pace_north(points, crs).T
    stretch = np.median(np.hypot(east, north)) * systems.unit_in_metres(crs) / _PACE
    if abs(stretch - 1) > _MOST_DISTORTION:
        log.warning(
            f"At the collars, {systems.describe(crs)} draws distances {stretch:.3g} times as long "
            "as they are, so inclined holes are misplaced. Reproject the collars to a local CRS."
        )
    if not true_north:
        log.info("Azimuths are taken from grid north; see --north.")
        return none
    bearing = np.degrees(np.arctan2(east, north))
    if np.isnan(bearing).any():
        raise InputError(f"Some collars lie outside {systems.describe(crs)}. Check them and --crs.")
    log.info(
        f"Azimuths are taken from true north, and turned by {np.median(bearing):+.2f} degrees "
        "to the grid's; see --north."
    )
    return bearing


def _pace_north(points: Floats, crs: str) -> Floats:
    """What a short walk due north from each point does to its x and y."""
    parsed = pyproj.CRS(crs)
    angular, ellipsoid = parsed.geodetic_crs, parsed.get_geod()
    if angular is None or ellipsoid is None:
        return np.full((len(points), 2), np.nan)
    own = angular.to_wkt()
    degrees = math.degrees(angular.axis_info[0].unit_conversion_factor)  # Some count in grads.
    start = systems.transform(points[:, :2], crs, own)
    longitude, latitude = (start * degrees).T.tolist()
    walked = ellipsoid.fwd(longitude, latitude, [0.0] * len(start), [_PACE] * len(start))
    end = np.column_stack(walked[:2]) / degrees
    return systems.transform(end, own, crs) - systems.transform(start, own, crs)
