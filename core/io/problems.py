"""Samples and domains with the grid that is laid over them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import scipy

from ..arrays import Floats, Integers, Mask
from ..deposit.domains import OUTSIDE, DomainMap
from ..deposit.drilling import Drilling, traced_holes
from ..deposit.problem import Problem
from ..deposit.volume import VolumeRule, drilled_volume, drilling_of
from ..errors import InputError
from ..geometry.folds import Fold, fold_of_sheet, fold_of_surface
from ..geometry.shares import Heights, shares_under
from ..grid import (
    Grid,
    bounding_window,
    contains,
    corners,
    crop,
    level_centres,
    locate,
    padded,
    plan_view,
)
from ..progress import Log
from ..run.limits import Demand
from ..samples import Samples
from ..spec.common import GradeOptions, GridOptions
from ..wording import counted
from . import crs as systems
from .domains.rasters import source_cells
from .domains.topography import heights_of, read_surface
from .given_grids import GivenGrid, block_tables, read_density, read_given_grid
from .grid_planning import GridPlanner, asks_for_levels, drilled_sizes, solid_sizes, with_levels
from .rasters.ensembles import most_bands, require_bands
from .rasters.images import Raster, open_raster
from .sample_sets import (
    choose_crs,
    choose_ndim,
    declustering_of,
    label_samples,
    merged_samples,
    read_domains,
)
from .samples import SampleFile
from .source import Source
from .tables.slips import strays


def read_cells(
    options: GridOptions,
    file: SampleFile | None,
    demand: Demand,
    log: Log,
    image: Raster | None = None,
    names: Sequence[str] = ("value",),
    points: int = 1,
    drilled: bool = True,
) -> Problem:
    """An `image` suggests the cells where nothing else does. `names` are the variables of
    a run without samples. A cell is to hold about so many `points`. Unless `drilled` is false,
    a 3D grid of our own is limited to the drilled volume.
    """
    domains = read_domains(options, log, lambda own: with_levels(own, options, "--domains"))
    given = (given := read_given_grid(options, log)) and given.split_by(domains)
    crs = _grid_crs(options, file, given, domains, image)
    extent_crs = file.coordinates.crs if file else domains.crs if domains else crs
    domains = domains and domains.projected(crs)
    reasons = {
        "--grid has levels": given is not None and given.grid.ndim == 3,
        "the grid is given a z range or a cell height": asks_for_levels(options),
        "--domains has levels, tops or bottoms": bool(domains and domains.has_levels),
        "--topography cuts levels": options.topography is not None,
        "the training image has levels": image is not None and image.grid.ndim == 3,
    }
    ndim = choose_ndim(options, file, crs, reasons)
    for table in (tables := block_tables(given, domains)):
        if (
            ndim == 3
            and table.blocks.grid.ndim == 2
            and table.blocks.centres[:, 2].any()
            and not options.z_range
        ):
            raise InputError(
                f"'{table.table.name}' has one bench, and does not say how high it is. Add a "
                "column ZINC, or give --z-range."
            )
    nothing = Samples.at(np.empty((0, ndim)), np.empty(0), names)
    samples = merged_samples(file, crs, ndim, log) if file else nothing

    if (samples := traced_holes(named := samples)) is not named:
        log.info(
            f"The samples name no holes, but lie in {samples.drillholes:,} strings, taken as holes."
        )
    own_grid = not (given or domains or options.extent)
    rule = drilling = sizes = None
    if options.reach and file is None:
        raise InputError("--reach is measured from the samples. Give --samples, or leave it out.")
    if options.reach or (drilled and file and own_grid and ndim == 3):
        rule = VolumeRule(options.reach, own_grid, own_grid and options.topography is None)
        drilling = drilling_of(samples, rule)
    if rule and drilling and own_grid:
        sizes = drilled_sizes(samples, rule, drilling, points)
    if domains and file:
        domains.require_near(samples.points)
    if domains and not given:
        sizes = solid_sizes(samples, domains, points)
    places = drilling.points if drilling else samples.points
    far = strays(places) & own_grid
    planner = GridPlanner(options, ndim, crs, places[~far], domains, image, sizes)
    grid = planner.from_cells(given.grid) if given else planner.from_data(extent_crs)
    if own_grid and (margin := options.reach or (drilling and drilling.reach / 2)) and rule:
        more = np.ceil(margin / np.array(grid.cell_size)) * [1, 1, not options.z_range][:ndim]
        wide = padded(grid, more)
        demand.check_grid(wide)
        window = bounding_window(drilled_volume(wide, samples, rule, drilling).cells)
        grid = crop(wide, (slice(None) if options.z_range else window[0], *window[1:]))
    check_size(grid, demand)
    log.info(f"The grid has {grid}, with {systems.describe(crs)}.")
    if far.any():
        log.warning(
            f"The grid leaves out {counted(int(far.sum()), 'sample')} far from all the rest. "
            "To take in such samples, give --extent."
        )
    _check_overlap(grid, places, log)
    log.progress("Reading", 0.5)
    labels, shares = _label_cells(options, grid, given, domains, log)
    density = read_density(tables, grid, log)
    figures = domains.figures if domains else {}
    if options.soft_boundary and (domains is None or options.clip_only):
        raise InputError("--soft-boundary needs --domains that do more than clip. Give them.")
    if options.clip_only:
        domains = None
        labels = np.minimum(labels, 0)
    sample_labels = label_samples(options, file, samples, domains, log)
    problem = Problem(samples, domains, crs, sample_labels, declustering_of(options), grid, labels)
    soft = options.soft_boundary or 0
    problem = replace(problem, shares=shares, density=density, soft_boundary=soft, figures=figures)
    if file:
        problem = replace(problem, units=file.units)
    if rule:
        problem = problem.within(rule, drilling)
        _report_volume(problem, drilling, log)
    if shares is not None:
        own = shares[problem.active]
        log.info(
            f"{np.count_nonzero(own < 1):,} of {counted(len(own), 'cell')} to fill are partial. "
            f"Together they all hold {problem.filled_volume:.6g}."
        )
    demand.check_disk(grid, int(problem.active.sum()))
    return problem


def _report_volume(problem: Problem, drilling: Drilling | None, log: Log) -> None:
    found = problem.volume or {}
    if not found["cells"]:
        raise InputError(
            f"No cell to fill lies within {found['reach']:g} of a sample. Raise --reach, or use "
            "smaller cells."
        )
    several = drilling and drilling.holes.any()
    spacing = f" The holes are about {found['hole_spacing']:g} apart." if several else ""
    log.info(
        f"The drilled volume is {found['volume']:.3g} in {counted(found['cells'], 'cell')}, within "
        f"{found['reach']:g} of a sample{' and under the collars' * found['under_collars']}. "
        f"The other "
        f"{1 - found['share_of_grid']:.0%} of the grid is left out.{spacing} See --reach."
    )
    if drilling and len(drilling.strays):
        place = ", ".join(f"{axis:.10g}" for axis in drilling.strays[0].round(1))
        log.warning(
            f"{counted(len(drilling.strays), 'sample')} in holes far from all others, as at "
            f"({place}), "
            "add no cells. Check their collars, or give --extent and --reach to include them."
        )


def _grid_crs(
    options: GridOptions,
    file: SampleFile | None,
    given: GivenGrid | None,
    domains: DomainMap | None,
    image: Raster | None,
) -> str | None:
    """The CRS of the grid raster, or else that of the data."""
    if given and systems.in_degrees(given.grid.crs):
        raise InputError(
            f"The cells of '{given.name}' are in degrees, which are no distance. Warp it to a "
            "projected CRS, or use --cell-size instead of --grid."
        )
    if given and given.grid.crs:
        return given.grid.crs
    crs = choose_crs(file, domains)
    if given and crs and crs not in (file and file.coordinates.crs, domains and domains.crs):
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
    if crs or given or domains or options.extent or image is None:
        return crs
    return None if systems.in_degrees(image.grid.crs) else image.grid.crs


def _check_overlap(grid: Grid, places: Floats, log: Log) -> None:
    if not len(places):
        return
    points = places[:, : grid.ndim]
    low = corners(grid).min(0)
    high = corners(grid).max(0)
    reach = max((high - low).max(), np.ptp(points, axis=0).max() / 2)
    if not np.all((points > low - reach) & (points < high + reach), axis=1).any():
        first, last = (", ".join(f"{v:.10g}" for v in e) for e in (points.min(0), points.max(0)))
        raise InputError(
            f"No sample is near the grid ({grid}): they lie from ({first}) to ({last}). "
            "Check the CRS and the units of both, and --x and --y."
        )
    beyond = np.count_nonzero(~contains(grid.shape, locate(grid, places)))
    if beyond:
        say = log.warning if beyond == len(places) else log.info
        say(f"{counted(int(beyond), 'sample')} beyond the grid will condition from where they are.")


def _label_cells(
    options: GridOptions, grid: Grid, given: GivenGrid | None, domains: DomainMap | None, log: Log
) -> tuple[Integers, Floats | None]:
    """With each cell's share that counts; None if all count whole."""
    ground = None if options.topography is None else _read_ground(options.topography, grid, log)
    if domains:
        labels, shares = domains.cover(grid, ground)
    else:
        labels = np.zeros(grid.shape, np.int16)
        shares = ground and shares_under(grid, ground)

    def leave_out(cells: Mask, remedy: str) -> None:
        labels[np.broadcast_to(cells, grid.shape)] = OUTSIDE
        if np.all(labels == OUTSIDE):
            raise InputError(f"No cell of the grid ({grid}) is left to fill. {remedy}")

    leave_out(labels == OUTSIDE, "No cell centre lies in a domain: check their CRS and elevations.")
    if given:
        leave_out((own := given.shares()) == 0, f"'{given.name}' is nodata wherever one could be.")
        shares = np.broadcast_to(own, grid.shape) if shares is None else np.minimum(shares, own)
    if ground:
        unknown = np.isnan(ground(level_centres(grid))).reshape(grid.shape[1:])
        if count := int(np.count_nonzero(unknown & np.any(labels != OUTSIDE, axis=0))):
            log.warning(
                f"The topography has no value over {counted(count, 'column')} of the grid, "
                "which are left out."
            )
        labels[:, unknown] = OUTSIDE
    if shares is None:
        return labels, None
    leave_out(shares == 0, "All of it lies above --topography." if ground else "Use smaller cells.")
    return labels, np.where(labels == OUTSIDE, 0, shares) if np.any(
        shares[labels != OUTSIDE] < 1
    ) else None


def _read_ground(given: Any, grid: Grid, log: Log) -> Heights:
    ground = heights_of(read_surface(given, "--topography", grid.crs, log))
    if np.isnan(ground(level_centres(grid))).all():
        raise InputError(
            f"--topography does not cover the grid ({grid}). Check its CRS and extent."
        )
    return ground


def read_fold(given: Any, grid: Grid, log: Log) -> Fold:
    if grid.ndim == 2:
        raise InputError("The run is 2D, so it has no folds. Use --local-azimuth instead.")
    surface = read_surface(given, "--follow-surface", grid.crs, log)
    ends = corners(grid)
    low = ends.min(axis=0)
    high = ends.max(axis=0)
    if callable(surface):
        fold = fold_of_surface(surface, low, high)
    else:
        near = (surface.max(axis=1) >= low) & (surface.min(axis=1) <= high)
        fold = fold_of_sheet(surface[near[:, :2].all(axis=1)])
    if fold is None:
        raise InputError(f"--follow-surface does not cover the grid ({grid}). Check its CRS.")
    return fold


def check_size(grid: Grid, demand: Demand) -> None:
    """The limits that hold whichever cells are filled."""
    demand.check_grid(grid)
    if path := demand.output:
        each = demand.variables * grid.shape[0]
        remedy = "Use a larger --cell-height."
        if fitting := most_bands(path) // each:
            remedy = f"Use --realizations {fitting:,} or fewer, or fewer levels."
        require_bands(each * demand.realizations, path, remedy)


def read_on_grid(given: Any, flag: str, options: GridOptions, grid: Grid, log: Log) -> Floats:
    """A raster's value at the centre of each cell, NaN where it has none."""
    raster = with_levels(open_raster(given, flag, log), options, flag)
    image = raster.read()
    azimuths = flag == "--local-azimuth"
    if azimuths and np.any(np.abs(image.values) > 360):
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
    if azimuths and not systems.same(image.grid.crs, grid.crs) and image.grid.crs and grid.crs:
        log.warning(
            f"'{raster.name}' has another CRS. Its azimuths are taken from the grid's north."
        )
    sources = source_cells(image.grid, grid)
    values = np.where(sources < 0, np.nan, image.values.ravel()[sources])
    if np.isnan(values).all():
        raise InputError(f"'{raster.name}' has no value on the grid ({grid}). Check its CRS.")
    return values


def read_trend(options: GradeOptions, problem: Problem, log: Log) -> Floats | None:
    """None unless --trend is a raster. Cells that it lacks take its nearest value."""
    if isinstance(given := options.trend, str):
        if given in ("auto", "none", "local"):
            return None
        if not Source.split(given).path.exists():
            raise InputError(
                f"--trend cannot be '{given}'. Use auto, none, local or a raster's path."
            )
    values = read_on_grid(given, "--trend", options, problem.grid, log)
    if lacking := int(np.count_nonzero((unknown := np.isnan(values)) & problem.active)):
        log.warning(f"--trend has no value at {counted(lacking, 'cell')}. They take the nearest.")
    if unknown.any():
        values = values[tuple(scipy.ndimage.distance_transform_edt(unknown, None, False, True))]
    return values
