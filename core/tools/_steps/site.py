"""The samples, domains and grid of a run, brought to one CRS and one number of dimensions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...arrays import Integers, Mask
from ...errors import InputError
from ...grid import Grid, contains, locate
from ...io import crs as systems
from ...io.domains import (
    OUTSIDE,
    Domains,
    PolygonDomains,
    RasterDomains,
    holds_polygons,
    raster_domains,
    read_polygons,
)
from ...io.images import Raster, open_raster
from ...io.samples import SampleFile, read_sample_file
from ...io.topography import surface_over
from ...progress import Log
from ...samples import Samples
from ...spec.common import GridOptions
from ...wording import counted
from .grids import GridPlanner, asks_for_levels, with_levels
from .limits import Demand, require_memory


@dataclass(frozen=True, eq=False)
class Site:
    """Where a run takes place."""

    grid: Grid
    labels: Integers  # Each cell's index among the domains, or `OUTSIDE` if it is not to be filled.
    samples: Samples  # One a place; none in an unconditional run.
    domains: Domains | None  # None if there are none, or if they only clip.


def read_site(
    options: GridOptions,
    fields: Sequence[str],
    demand: Demand,
    log: Log,
    image: Raster | None = None,
) -> Site:
    """`fields` name the variables. An `image` suggests the cells where nothing else does."""
    log.progress("Reading", 0)
    file = (
        None if options.samples is None else read_sample_file(options, fields, log, options.weight)
    )
    raster = None
    if options.grid is not None:
        raster = with_levels(open_raster(options.grid, "--grid", log), options, "--grid")
    domains = _read_domains(options, log)
    crs = _choose_crs(options, file, raster, domains, image)
    extent_crs = file.coordinates.crs if file else domains.crs if domains else crs
    domains = domains and domains.projected(crs)
    ndim = _choose_ndim(options, file, raster, domains, image, crs)
    samples = merged_samples(file, crs, ndim, log) if file else Samples.none(fields, ndim)

    planner = GridPlanner(options, ndim, crs, samples.points, domains, image)
    grid = planner.from_raster(raster) if raster else planner.from_data(extent_crs)
    demand.check_grid(grid)
    log.info(f"The grid has {grid}, with {systems.describe(crs)}.")
    _check_overlap(grid, samples, log)
    log.progress("Reading", 0.5)
    labels = _label_cells(options, grid, raster, domains, log)
    demand.check_disk(grid, int(np.count_nonzero(labels != OUTSIDE)))
    if options.clip_only:
        return Site(grid, np.minimum(labels, 0), samples, None)
    return Site(grid, labels, samples, domains)


def merged_samples(file: SampleFile, crs: str | None, ndim: int, log: Log) -> Samples:
    samples, _ = file.samples(crs, ndim)
    merged = samples.merged()
    if len(merged) < len(samples):
        log.warning(
            f"'{file.table.name}': {counted(len(samples) - len(merged), 'sample')} at the same "
            "place as another. Each such place takes the mean of its values."
        )
    return merged


def _read_domains(options: GridOptions, log: Log) -> Domains | None:
    fields = (options.domain_field, options.domain_bottom, options.domain_top)
    if options.domains is not None and holds_polygons(options.domains):
        return read_polygons(options.domains, *fields, log)
    for flag, field in zip(
        ("--domain-field", "--domain-bottom", "--domain-top"), fields, strict=True
    ):
        if field:
            raise InputError(f"{flag} needs polygons in --domains. Give them, or leave it out.")
    if options.domains is None:
        return None
    raster = with_levels(open_raster(options.domains, "--domains", log), options, "--domains")
    require_memory(32 * raster.grid.cells, f"Reading '{raster.name}'", "Clip or resample it.")
    return raster_domains(raster, raster.read())


def _choose_crs(
    options: GridOptions,
    file: SampleFile | None,
    raster: Raster | None,
    domains: Domains | None,
    image: Raster | None,
) -> str | None:
    """The first projected CRS of the grid, the samples and the domains; else a UTM zone."""
    sampled = file.coordinates.crs if file else systems.as_wkt(options.crs)
    if raster and systems.in_degrees(raster.grid.crs):
        raise InputError(
            f"The cells of '{raster.name}' are in degrees, which are no distance. Warp it to a "
            "projected CRS, or use --cell-size instead of --grid."
        )
    stated = [raster.grid.crs if raster else None, sampled, domains.crs if domains else None]
    for crs in stated:
        if crs and not systems.in_degrees(crs):
            return crs
    if not (file or raster or domains or options.extent):
        return None if image is None or systems.in_degrees(image.grid.crs) else image.grid.crs
    if raster or not any(stated):
        if any(stated) and not (file and file.coordinates.guessed_degrees):
            raise InputError(
                "--grid has no CRS, so data in longitude and latitude cannot be brought to it. "
                "Assign the raster its CRS."
            )
        return None
    if file and sampled:
        return systems.metric_for(file.coordinates.points, sampled)
    if domains and domains.crs:
        return systems.metric_for(np.array(domains.bounds), domains.crs)
    raise InputError("--crs is in degrees, which are no distance. Give a projected CRS.")


def _choose_ndim(
    options: GridOptions,
    file: SampleFile | None,
    raster: Raster | None,
    domains: Domains | None,
    image: Raster | None,
    crs: str | None,
) -> int:
    layered = isinstance(domains, RasterDomains) and domains.grid.ndim == 3
    bounded = isinstance(domains, PolygonDomains) and (options.domain_top or options.domain_bottom)
    reasons = {
        "--grid has levels": raster is not None and raster.grid.ndim == 3,
        "the grid is given a z range or a cell height": asks_for_levels(options),
        "--domains has levels, tops or bottoms": layered or bounded,
        "--topography cuts levels": options.topography is not None,
        "the training image has levels": image is not None and image.grid.ndim == 3,
    }
    reason = next((reason for reason, holds in reasons.items() if holds), None)
    if reason and (options.flat or (file and not file.has_z)):
        fault = "--flat ignores elevations" if options.flat else "the samples have no elevations"
        remedy = "Leave --flat out" if options.flat else "Name their field with --z"
        raise InputError(f"The run is 3D because {reason}, but {fault}. {remedy}, or work in 2D.")
    return 3 if reason or (file and file.is_stacked(crs)) else 2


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
