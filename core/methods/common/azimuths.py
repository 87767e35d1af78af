"""The local azimuth of the anisotropy, from a raster or from the outlines of the domains."""

from __future__ import annotations

import numpy as np
import scipy

from ...arrays import Floats
from ...errors import InputError
from ...grid import crop, padded
from ...problem.problem import Problem
from ...progress import Log
from ...simulate.zones import Zone
from ...spec.kriging import SequentialOptions
from ...stats.orientation import outline_azimuths, unwrapped
from ...wording import counted

_MARGIN = 6  # Cells around a domain, in which its outline shows.


def local_azimuths(
    options: SequentialOptions, problem: Problem, zones: list[Zone], log: Log
) -> list[Floats | None]:
    """For each zone, the azimuth in each of its cells; None where the anisotropy is fixed."""
    if options.local_azimuth is not None and options.follow_domains:
        raise InputError("--local-azimuth and --follow-domains both set the azimuth. Give one.")
    if options.follow_domains and not (problem.domains and problem.domains.bulk):
        return [_filled(_from_outline(problem, zone), zone, None, log) for zone in zones]
    if (azimuths := problem.secondary.azimuths) is None:
        return [None] * len(zones)
    return [_filled(azimuths[zone.window], zone, "--local-azimuth", log) for zone in zones]


def _from_outline(problem: Problem, zone: Zone) -> Floats:
    domains = problem.domains
    if domains is None:
        raise InputError("--follow-domains needs --domains that do more than clip. Give them.")
    # Polygons go on beyond the grid, but where a raster ends, its domains have no outline.
    margin = 0 if domains.cells else _MARGIN
    grid = problem.grid
    levels, rows, columns = zone.window
    wide = padded(grid, np.array([margin, margin, 0])[: grid.ndim])
    around = [
        slice(max(s.start + margin - _MARGIN, 0), s.stop + margin + _MARGIN) for s in zone.window
    ]
    near = crop(wide, (levels if domains.has_levels else slice(1), around[1], around[2]))
    azimuths = outline_azimuths(domains.paint(near) == zone.label, grid.cell_size) + grid.azimuth
    row = rows.start + margin - around[1].start
    column = columns.start + margin - around[2].start
    _, height, width = zone.mask.shape
    return np.broadcast_to(
        azimuths[:, row : row + height, column : column + width], zone.mask.shape
    )


def _filled(azimuths: Floats, zone: Zone, flag: str | None, log: Log) -> Floats | None:
    """Cells without an azimuth take the nearest one."""
    unknown = np.isnan(azimuths)
    where = zone.where
    if unknown[zone.mask].all():
        lack = f"{flag} has no value" if flag else "No outline gives a direction"
        log.warning(f"{lack}{where}, so the anisotropy there is the same everywhere.")
        return None
    if flag and (count := int(unknown[zone.mask].sum())):
        log.warning(
            f"{flag} has no value at {counted(count, 'cell')}{where}. They take the nearest."
        )
    if unknown.any():
        azimuths = azimuths[tuple(scipy.ndimage.distance_transform_edt(unknown, None, False, True))]
    return np.ascontiguousarray(unwrapped(azimuths, zone.mask), np.float32)
