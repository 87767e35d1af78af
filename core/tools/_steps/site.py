"""A survey with the grid that is laid over it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...arrays import Integers, Mask
from ...errors import InputError
from ...grid import Grid, contains, locate
from ...io import crs as systems
from ...io.domains import OUTSIDE, Domains
from ...io.images import Raster, open_raster
from ...io.samples import SampleFile
from ...io.topography import surface_over
from ...progress import Log
from ...samples import Samples
from ...spec.common import GridOptions
from ...wording import counted
from .grids import GridPlanner, asks_for_levels, with_levels
from .limits import Demand
from .membership import label_samples
from .survey import Survey, choose_crs, choose_ndim, merged_samples, read_domains


@dataclass(frozen=True, eq=False)
class Site(Survey):
    grid: Grid
    labels: Integers  # Each cell's index among the domains, or `OUTSIDE` if it is not to be filled.
    demand: Demand = Demand(1, 1, 0, None)  # Of the run that is to fill it.


def read_site(
    options: GridOptions,
    file: SampleFile | None,
    demand: Demand,
    log: Log,
    image: Raster | None = None,
    unsampled: str = "value",
) -> Site:
    """An `image` suggests the cells where nothing else does. `unsampled` names the variable
    of a run without samples.
    """
    raster = None
    if options.grid is not None:
        raster = with_levels(open_raster(options.grid, "--grid", log), options, "--grid")
    domains = read_domains(options, log, lambda own: with_levels(own, options, "--domains"))
    crs = _grid_crs(options, file, raster, domains, image)
    extent_crs = file.coordinates.crs if file else domains.crs if domains else crs
    domains = domains and domains.projected(crs)
    reasons = {
        "--grid has levels": raster is not None and raster.grid.ndim == 3,
        "the grid is given a z range or a cell height": asks_for_levels(options),
        "--domains has levels, tops or bottoms": bool(domains and domains.has_levels),
        "--topography cuts levels": options.topography is not None,
        "the training image has levels": image is not None and image.grid.ndim == 3,
    }
    ndim = choose_ndim(options, file, crs, reasons)
    nothing = Samples.at(np.empty((0, ndim)), np.empty(0), [options.value or unsampled])
    samples = merged_samples(file, crs, ndim, log) if file else nothing

    planner = GridPlanner(options, ndim, crs, samples.points, domains, image)
    grid = planner.from_raster(raster) if raster else planner.from_data(extent_crs)
    demand.check_grid(grid)
    log.info(f"The grid has {grid}, with {systems.describe(crs)}.")
    _check_overlap(grid, samples, log)
    log.progress("Reading", 0.5)
    labels = _label_cells(options, grid, raster, domains, log)
    demand.check_disk(grid, int(np.count_nonzero(labels != OUTSIDE)))
    if options.clip_only:
        domains, labels = None, np.minimum(labels, 0)
    sample_labels = label_samples(options, file, samples, domains, log)
    return Site(samples, domains, crs, sample_labels, grid, labels, demand)


def _grid_crs(
    options: GridOptions,
    file: SampleFile | None,
    raster: Raster | None,
    domains: Domains | None,
    image: Raster | None,
) -> str | None:
    """The CRS of the grid raster, or else that of the data."""
    if raster and systems.in_degrees(raster.grid.crs):
        raise InputError(
            f"The cells of '{raster.name}' are in degrees, which are no distance. Warp it to a "
            "projected CRS, or use --cell-size instead of --grid."
        )
    if raster and raster.grid.crs:
        return raster.grid.crs
    crs = choose_crs(file, domains)
    if raster and crs and crs not in (file and file.coordinates.crs, domains and domains.crs):
        if file and file.coordinates.guessed_degrees:
            return None
        raise InputError(
            "--grid has no CRS, so data in longitude and latitude cannot be brought to it. "
            "Assign the raster its CRS."
        )
    if file or crs:
        return crs
    if systems.in_degrees(crs := systems.as_wkt(options.crs)):
        raise InputError("--crs is in degrees, which are no distance. Give a projected CRS.")
    if crs or raster or domains or options.extent or image is None:
        return crs
    return None if systems.in_degrees(image.grid.crs) else image.grid.crs


def _check_overlap(grid: Grid, samples: Samples, log: Log) -> None:
    if not len(samples):
        return
    points, low, high = samples.points[:, : grid.ndim], np.array(grid.origin), np.array(grid.end)
    reach = max((high - low).max(), np.ptp(points, axis=0).max() / 2)
    if not np.all((points > low - reach) & (points < high + reach), axis=1).any():
        first, last = (", ".join(f"{v:.10g}" for v in e) for e in (points.min(0), points.max(0)))
        raise InputError(
            f"No sample is near the grid ({grid}): they lie from ({first}) to ({last}). "
            "Check the CRS and the units of both, and --x and --y."
        )
    beyond = np.count_nonzero(~contains(grid.shape, locate(grid, samples.points)))
    if beyond:
        say = log.warning if beyond == len(samples) else log.info
        say(f"{counted(int(beyond), 'sample')} beyond the grid will condition from where they are.")


def _label_cells(
    options: GridOptions, grid: Grid, raster: Raster | None, domains: Domains | None, log: Log
) -> Integers:
    labels = domains.paint(grid) if domains else np.zeros(grid.shape, np.int16)

    def leave_out(cells: Mask, remedy: str) -> None:
        labels[np.broadcast_to(cells, grid.shape)] = OUTSIDE
        if np.all(labels == OUTSIDE):
            raise InputError(f"No cell of the grid ({grid}) is left to fill. {remedy}")

    leave_out(labels == OUTSIDE, "No cell centre lies in a domain: check their CRS and elevations.")
    if raster:
        leave_out(
            np.isnan(raster.read().values), f"'{raster.name}' is nodata wherever one could be."
        )
    if options.topography is not None:
        surface = surface_over(grid, open_raster(options.topography, "--topography", log))
        unknown = np.isnan(surface) & np.any(labels != OUTSIDE, axis=0)
        if unknown.any():
            log.warning(
                f"The topography has no value over {counted(int(unknown.sum()), 'column')} "
                "of the grid, which are left out."
            )
        leave_out(~(grid.z[:, None, None] <= surface), "All of it lies above --topography.")
    return labels
