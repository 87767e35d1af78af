"""Coordinate reference systems. Outside this file a CRS is WKT, or None for a mine grid."""

from __future__ import annotations

import contextlib
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..progress import Log

if TYPE_CHECKING:
    import pyproj

LONGITUDE_LATITUDE = "EPSG:4326"
MOST_STRETCH = 0.01  # Of lengths. It falsifies tonnes by twice as much.


class Frame(NamedTuple):
    """The coordinates of a run."""

    crs: str | None
    stretched: str | None = None  # The data's own CRS, if they were projected from it for that.
    stated_unit: float | None = None  # Of the data's lengths, in metres.

    @property
    def unit(self) -> float | None:
        return unit_in_metres(self.crs) if self.crs else self.stated_unit

    @property
    def assumed(self) -> str | None:
        """For an input without a CRS, which was drawn beside the data."""
        return self.stretched or self.crs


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


def height_unit(crs: Any) -> float | None:
    """In metres, if the CRS has a vertical part. `as_wkt` drops that."""
    if as_wkt(crs) is None:
        return None
    import pyproj

    axes = pyproj.CRS.from_user_input(crs).axis_info
    return float(axes[2].unit_conversion_factor) if len(axes) == 3 else None


def scales_at(points: Floats, crs: str) -> tuple[float, float]:
    """The size on the map of a length of ground where it is most distorted, and of an area.

    Both are 1 where they are unknown.
    """
    import pyproj

    plan = points[~np.isnan(points[:, :2]).any(axis=1), :2]
    with contextlib.suppress(pyproj.exceptions.ProjError, ValueError):
        projection = pyproj.Proj(crs)
        x, y = plan[:: len(plan) // 500 + 1].T
        factors = projection.get_factors(*projection(x.tolist(), y.tolist(), inverse=True))
        lengths = np.append(factors.meridional_scale, factors.parallel_scale)
        if np.isfinite(lengths).all():
            most = lengths[np.abs(lengths - 1).argmax()]
            return float(most), float(np.mean(factors.areal_scale))
    return 1, 1


def true_to_scale(points: Floats, crs: str | None) -> str | None:
    """The CRS itself; or a UTM zone, if it is in degrees or stretches the ground notably more."""
    if crs is None:
        return None
    if in_degrees(crs):
        return metric_for(points, crs)
    if (stretch := abs(scales_at(points, crs)[0] - 1)) <= MOST_STRETCH:
        return crs
    zone = metric_for(points, crs)
    left = abs(scales_at(transform(points, crs, zone), zone)[0] - 1)
    return zone if stretch - left > MOST_STRETCH / 2 else crs


def frame_of(points: Floats, source: str | None, unit: float | None, crs: str | None) -> Frame:
    """Of a run in `crs`, whose data have these points, this `source` CRS and this unit."""
    projected = source and not in_degrees(source) and not same(source, crs)
    stretched = projected and same(true_to_scale(points, source), crs)
    return Frame(crs, source if stretched else None, unit)


def warn_of_stretch(points: Floats, crs: str | None, name: str, log: Log) -> None:
    if crs and abs((scale := scales_at(points, crs)[0]) - 1) > MOST_STRETCH:
        log.warning(
            f"At '{name}', lengths in {describe(crs)} are up to {scale:.2f} times those on the "
            "ground, which falsifies ranges. Take a smaller area, or a CRS that suits it."
        )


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
    """The UTM zone, or the polar projection, at the middle of the points."""
    longitude, latitude = transform(points, crs, LONGITUDE_LATITUDE)[:, :2].T
    middle = np.degrees(np.angle(np.nanmean(np.exp(1j * np.radians(longitude)))))
    north = float(np.nanmedian(latitude))
    zone = int((middle + 180) // 6) % 60 + 1 if -80 < north < 84 else 61
    return str(_parsed((32600 if north >= 0 else 32700) + zone).to_wkt())


def _parsed(crs: str | int) -> pyproj.CRS:
    import pyproj  # Not above: a run on a mine grid never needs it.

    return pyproj.CRS(crs)
