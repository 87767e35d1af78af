"""The local azimuth of the anisotropy, from a raster or from the outlines of the domains."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy import ndimage

from ...arrays import Floats
from ...errors import InputError
from ...grid import Grid, crop, plan_view
from ...io import crs as systems
from ...io.domains import RasterDomains
from ...io.images import open_raster
from ...progress import Log
from ...simulate.zones import Zone
from ...spec.kriging import SequentialOptions
from ...stats.orientation import outline_azimuths, unwrapped
from ...wording import counted
from .grids import with_levels
from .site import Site

_MARGIN = 6  # Cells around a domain, in which its outline shows.


def local_azimuths(
    options: SequentialOptions, site: Site, zones: list[Zone], log: Log
) -> list[Floats | None]:
    """For each zone, the azimuth in each of its cells; None where the anisotropy is fixed."""
    if options.local_azimuth is not None and options.follow_domains:
        raise InputError("--local-azimuth and --follow-domains both set the azimuth. Give one.")
    if options.follow_domains:
        return [_filled(_from_outline(site, zone), zone, None, log) for zone in zones]
    if options.local_azimuth is None:
        return [None] * len(zones)
    azimuths = _from_raster(options, site.grid, log)
    return [_filled(azimuths[zone.window], zone, "--local-azimuth", log) for zone in zones]


def _from_raster(options: SequentialOptions, grid: Grid, log: Log) -> Floats:
    flag = "--local-azimuth"
    raster = with_levels(open_raster(options.local_azimuth, flag, log), options, flag)
    image = raster.read()
    if np.any(np.abs(image.values) > 360):
        raise InputError(f"'{raster.name}' has values beyond 360. {flag} takes degrees.")
    if not raster.placed:
        if image.values.shape not in (grid.shape, plan_view(grid).shape):
            raise InputError(
                f"'{raster.name}' has no coordinates, and not as many cells as the grid ({grid}). "
                f"Give {flag} a georeferenced raster."
            )
        return np.broadcast_to(image.values, grid.shape)
    if image.grid.ndim > grid.ndim:
        raise InputError(f"'{raster.name}' has levels and the run is 2D. Give {flag} one band.")
    if not systems.same(image.grid.crs, grid.crs) and image.grid.crs and grid.crs:
        log.warning(
            f"'{raster.name}' has another CRS. Its azimuths are taken from the grid's north."
        )
    cells = np.arange(image.grid.cells, dtype=np.int32).reshape(image.grid.shape)
    sources = RasterDomains((), grid.crs, image.grid, cells).paint(grid)
    azimuths = np.where(sources < 0, np.nan, image.values.ravel()[sources])
    if np.isnan(azimuths).all():
        raise InputError(f"'{raster.name}' has no value on the grid ({grid}). Check its CRS.")
    return azimuths


def _from_outline(site: Site, zone: Zone) -> Floats:
    domains = site.domains
    if domains is None:
        raise InputError("--follow-domains needs --domains that do more than clip. Give them.")
    # Polygons go on beyond the grid, but where a raster ends, its domains have no outline.
    margin = 0 if isinstance(domains, RasterDomains) else _MARGIN
    grid, (levels, rows, columns) = site.grid, zone.window
    widths = np.array([margin, margin, 0])[: grid.ndim]
    origin = grid.origin - widths * grid.cell_size
    wide = replace(grid, origin=tuple(origin), size=tuple(grid.size + 2 * widths))
    around = [
        slice(max(s.start + margin - _MARGIN, 0), s.stop + margin + _MARGIN) for s in zone.window
    ]
    near = crop(wide, (levels if domains.has_levels else slice(1), around[1], around[2]))
    azimuths = outline_azimuths(domains.paint(near) == zone.label, grid.cell_size)
    row, column = rows.start + margin - around[1].start, columns.start + margin - around[2].start
    _, height, width = zone.mask.shape
    return np.broadcast_to(
        azimuths[:, row : row + height, column : column + width], zone.mask.shape
    )


def _filled(azimuths: Floats, zone: Zone, flag: str | None, log: Log) -> Floats | None:
    """Cells without an azimuth take the nearest one."""
    unknown, where = np.isnan(azimuths), zone.where
    if unknown[zone.mask].all():
        lack = f"{flag} has no value" if flag else "No outline gives a direction"
        log.warning(f"{lack}{where}, so the anisotropy there is the same everywhere.")
        return None
    if flag and (count := int(unknown[zone.mask].sum())):
        log.warning(
            f"{flag} has no value at {counted(count, 'cell')}{where}. They take the nearest."
        )
    if unknown.any():
        azimuths = azimuths[tuple(ndimage.distance_transform_edt(unknown, None, False, True))]
    return np.ascontiguousarray(unwrapped(azimuths, zone.mask), np.float32)
