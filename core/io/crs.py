"""Coordinate reference systems. Outside this file a CRS is WKT, or None for a mine grid."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ..arrays import Floats
from ..errors import InputError

if TYPE_CHECKING:
    import pyproj

LONGITUDE_LATITUDE = "EPSG:4326"


def as_wkt(crs: Any, flag: str = "--crs") -> str | None:
    """The horizontal part of anything that pyproj takes for a CRS."""
    if crs is None or str(crs).strip().lower() in ("", "none"):
        return None
    import pyproj

    try:
        parsed = pyproj.CRS.from_user_input(crs)
    except pyproj.exceptions.CRSError:
        raise InputError(
            f"{flag} '{crs}' is not a known CRS. Use a code such as EPSG:28992."
        ) from None
    parsed = parsed.sub_crs_list[0] if parsed.is_compound else parsed
    if parsed.is_vertical or parsed.is_geocentric:
        raise InputError(f"{flag} '{parsed.name}' is no map CRS. Use one with an east and a north.")
    undefined = parsed.is_engineering or parsed.name.lower().startswith("undefined")
    return None if undefined else str(parsed.to_wkt())


def in_degrees(crs: str | None) -> bool:
    return crs is not None and bool(_parsed(crs).is_geographic)


def same(first: str | None, second: str | None) -> bool:
    """Whether coordinates need no transformation; no CRS counts as the other's."""
    if first is None or second is None or first == second:
        return True
    return bool(_parsed(first).equals(second, ignore_axis_order=True))


def describe(crs: str | None) -> str:
    if crs is None:
        return "no CRS"
    parsed = _parsed(crs)
    code = parsed.to_authority(min_confidence=90)
    return f"{parsed.name} ({':'.join(code)})" if code else str(parsed.name)


def unit_in_metres(crs: str) -> float:
    return float(_parsed(crs).axis_info[0].unit_conversion_factor)


def scale_at(point: Floats, crs: str) -> float:
    """The length on the map of a unit of ground at (x, y), where most distorted; NaN if unknown."""
    import pyproj

    try:
        projection = pyproj.Proj(crs)
        longitude, latitude = projection(float(point[0]), float(point[1]), inverse=True)
        factors = projection.get_factors(longitude, latitude)
    except pyproj.exceptions.ProjError:
        return np.nan
    scale = max(factors.meridional_scale, factors.parallel_scale, key=lambda ratio: abs(ratio - 1))
    return float(scale) if np.isfinite(scale) else np.nan


def transform(points: Floats, source: str | None, target: str | None) -> Floats:
    """Points with x and y in `target`, NaN where that fails. Further columns stay as they are."""
    if same(source, target):
        return points
    import pyproj

    try:
        transformer = pyproj.Transformer.from_crs(source, target, always_xy=True)
    except pyproj.exceptions.ProjError as error:
        raise InputError(
            f"Coordinates cannot go from {describe(source)} to {describe(target)}. "
            "Bring all inputs to one CRS."
        ) from error
    moved = points.astype(float)
    moved[:, 0], moved[:, 1] = transformer.transform(points[:, 0].tolist(), points[:, 1].tolist())
    return np.where(np.isinf(moved), np.nan, moved)


def transform_box(
    low: Floats, high: Floats, source: str | None, target: str | None
) -> tuple[Floats, Floats]:
    """The lowest and highest (x, y) in `target` of a box, whose edges may bend there."""
    edge = np.linspace(low[:2], high[:2], 21)
    mesh = transform(np.stack(np.meshgrid(*edge.T), axis=-1).reshape(-1, 2), source, target)
    if np.isnan(mesh).all():
        raise InputError(
            f"An extent in {describe(source)} lies outside {describe(target)}. Check both CRSs."
        )
    return np.nanmin(mesh, axis=0), np.nanmax(mesh, axis=0)


def metric_for(points: Floats, crs: str | None) -> str:
    """The UTM zone, or the polar projection, at the middle of points in degrees."""
    longitude, latitude = transform(points, crs, LONGITUDE_LATITUDE)[:, :2].T
    middle = np.degrees(np.angle(np.nanmean(np.exp(1j * np.radians(longitude)))))
    north = float(np.nanmedian(latitude))
    zone = int((middle + 180) // 6) % 60 + 1 if -80 < north < 84 else 61
    return str(_parsed((32600 if north >= 0 else 32700) + zone).to_wkt())


def _parsed(crs: str | int) -> pyproj.CRS:
    import pyproj  # Not above: a run on a mine grid never needs it.

    return pyproj.CRS(crs)
