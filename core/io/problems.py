"""Samples and domains, with the grid that is laid over them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Floats, Integers
from ..deposit.cells import GridPlanner, GridRequest, ImageCells, drilled_sizes, solid_sizes
from ..deposit.domains import OUTSIDE, DomainMap
from ..deposit.drilling import Drilling, traced_holes
from ..deposit.problem import Problem
from ..deposit.volume import VolumeRule, drilled_volume, drilling_of
from ..errors import InputError
from ..geometry.folds import Fold, fold_of_sheet, fold_of_surface
from ..geometry.shares import Heights, shares_under
from ..grid import Grid, bounding_window, contains, corners, crop, level_centres, locate, padded
from ..progress import Log
from ..run.limits import Demand
from ..samples import Samples
from ..wording import counted
from . import crs as systems
from .domains.topography import read_surface
from .grids import GivenGrid, block_tables, ground_sizes, read_density
from .rasters.ensembles import most_bands, require_bands
from .rasters.images import Raster
from .sample_sets import choose_crs, frame_for
from .samples import SampleFile
from .tables.slips import strays


@dataclass(frozen=True, eq=False)
class Site:
    """All that shapes the cells of a run besides its samples, opened and in the run's CRS."""

    crs: str | None
    request: GridRequest = GridRequest()
    grid: GivenGrid | None = None
    domains: DomainMap | None = None
    surface: Heights | None = None
    image: Raster | None = None  # It suggests the cells where nothing else does.

    @property
    def sets_extent(self) -> bool:
        return bool(self.grid or self.domains or self.request.extent)

    def reasons_for_levels(self) -> dict[str, bool]:
        return {
            "--grid has levels": self.grid is not None and self.grid.grid.ndim == 3,
            "the grid is given a z range or a cell height": self.request.has_levels,
            "--domains has levels, tops or bottoms": bool(self.domains and self.domains.has_levels),
            "--topography cuts levels": self.surface is not None,
            "the training image has levels": self.image is not None and self.image.grid.ndim == 3,
        }


def lay_problem(
    samples: Samples, site: Site, demand: Demand, log: Log, points: int = 1, drilled: bool = True
) -> Problem:
    """Each sample has the domain at its place, and the default weights.

    A cell is to hold about so many `points`. Unless `drilled` is false, a 3D grid that is laid
    over the samples alone is limited to the drilled volume.
    """
    site = replace(site, grid=site.grid and site.grid.split_by(site.domains))
    traced = traced_holes(samples)
    if traced is not samples:
        log.info(
            f"The samples name no holes, but lie in {traced.drillholes:,} strings, taken as holes."
        )
        samples = traced
    reach = site.request.reach
    if reach and not len(samples):
        raise InputError("--reach is measured from the samples. Give --samples, or leave it out.")
    rule = None
    if reach or (drilled and len(samples) and not site.sets_extent and samples.ndim == 3):
        free = not site.sets_extent
        rule = VolumeRule(reach, free, free and site.surface is None)
    drilling = drilling_of(samples, rule) if rule else None
    domains = site.domains
    sample_labels: Integers = np.zeros(len(samples), np.int16)
    if domains and len(samples):
        domains.require_near(samples.points)
        sample_labels = domains.locate(samples.points)

    grid = _plan_grid(samples, site, rule, drilling, points, demand, log)
    log.progress("Reading", 0.5)
    labels, shares = _label_cells(grid, site, log)
    density = read_density(block_tables(site.grid, domains), grid, log)
    problem = Problem(samples, domains, site.crs, sample_labels, "auto", grid, labels)
    figures = domains.figures if domains else {}
    problem = replace(problem, shares=shares, density=density, figures=figures)
    if rule:
        problem = problem.within(rule, drilling)
        _report_volume(problem, drilling, log)
    if shares is not None:
        filled = shares[problem.active]
        log.info(
            f"{np.count_nonzero(filled < 1):,} of {counted(len(filled), 'cell')} to fill are "
            f"partial. Together they all hold {problem.filled_volume:.6g}."
        )
    demand.check_disk(grid, int(problem.active.sum()))
    return problem


def _plan_grid(
    samples: Samples,
    site: Site,
    rule: VolumeRule | None,
    drilling: Drilling | None,
    points: int,
    demand: Demand,
    log: Log,
) -> Grid:
    request = site.request
    domains = site.domains
    if samples.ndim == 3 and not request.z_range:
        _require_bench_heights(site)
    places = drilling.points if drilling else samples.points
    far = strays(places) & (not site.sets_extent)
    image = _image_cells(site.image, site.crs) if site.image else None
    planner = GridPlanner(request, samples.ndim, site.crs, places[~far], domains, image)
    if site.grid:
        grid = planner.from_cells(site.grid.grid)
    elif domains:
        same_crs = domains.cells and systems.same(domains.cells.crs, site.crs)
        sizes = solid_sizes(samples, domains, points)
        grid = planner.from_data(domains.cells if same_crs else None, sizes)
    elif rule and rule.laid_over_samples:
        sizes = drilled_sizes(samples, rule, drilling, points) if drilling else None
        grid = planner.from_data(None, sizes)
        if drilling or request.reach:
            margins = np.full(3, request.reach or 0.0)
            if drilling and not request.reach:
                margins = drilling.margins
                margins[:2] = np.hypot(*margins[:2])  # The grid may be rotated.
            margins[2] *= not request.z_range
            wide = padded(grid, np.ceil(margins[: grid.ndim] / grid.cell_size))
            demand.check_grid(wide)
            window = bounding_window(drilled_volume(wide, samples, rule, drilling).cells)
            grid = crop(wide, (slice(None) if request.z_range else window[0], *window[1:]))
    else:
        grid = planner.from_data(None, None)
    check_size(grid, demand)
    log.info(f"The grid has {grid}, with {systems.describe(site.crs)}.")
    if far.any():
        log.warning(
            f"The grid leaves out {counted(int(far.sum()), 'sample')} far from all the rest. "
            "To take in such samples, give --extent."
        )
    _check_overlap(grid, places, log)
    return grid


def _require_bench_heights(site: Site) -> None:
    for table in block_tables(site.grid, site.domains):
        if table.blocks.grid.ndim == 2 and table.blocks.centres[:, 2].any():
            raise InputError(
                f"'{table.table.name}' has one bench, and does not say how high it is. Add a "
                "column ZINC, or give --z-range."
            )


def _image_cells(image: Raster, crs: str | None) -> ImageCells:
    same_crs = systems.same(image.grid.crs, crs)
    sizes = ground_sizes(image, crs)
    return ImageCells(image.grid, sizes, image.placed, image.placed_in_z, same_crs)


def _report_volume(problem: Problem, drilling: Drilling | None, log: Log) -> None:
    found = problem.volume or {}
    if not found["cells"]:
        raise InputError(
            f"No cell to fill lies within {found['reach']:g} of a sample. Raise --reach, or use "
            "smaller cells."
        )
    several = drilling and drilling.holes.any()
    spacing = f" The holes are about {found['hole_spacing']:g} apart." if several else ""
    under = " and under the collars" if found["under_collars"] else ""
    limit = f"within {found['reach']:g} of a sample"
    if drilling and problem.rule and problem.rule.reach is None:
        limit = f"among the holes or within about {found['reach']:g} of one"
    log.info(
        f"The drilled volume is {found['volume']:.3g} in {counted(found['cells'], 'cell')}, "
        f"{limit}{under}. The other {1 - found['share_of_grid']:.0%} of "
        f"the grid is left out.{spacing} See --reach."
    )
    if drilling and len(drilling.strays):
        place = ", ".join(f"{axis:.10g}" for axis in drilling.strays[0].round(1))
        log.warning(
            f"{counted(len(drilling.strays), 'sample')} in holes far from all others, as at "
            f"({place}), add no cells. Check their collars, or give --extent and --reach to "
            "include them."
        )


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


def _label_cells(grid: Grid, site: Site, log: Log) -> tuple[Integers, Floats | None]:
    """With each cell's share that counts; None if all count whole."""
    ground = site.surface
    uncovered = np.zeros(grid.shape[1:], bool)
    if ground:
        uncovered = np.isnan(ground(level_centres(grid))).reshape(grid.shape[1:])
    if uncovered.all():
        raise InputError(
            f"--topography does not cover the grid ({grid}). Check its CRS and extent."
        )
    if site.domains:
        labels, shares = site.domains.cover(grid, ground)
    else:
        labels = np.zeros(grid.shape, np.int16)
        shares = ground and shares_under(grid, ground)

    def leave_out(cells: Any, remedy: str) -> None:
        labels[np.broadcast_to(cells, grid.shape)] = OUTSIDE
        if np.all(labels == OUTSIDE):
            raise InputError(f"No cell of the grid ({grid}) is left to fill. {remedy}")

    leave_out(labels == OUTSIDE, "No cell lies in a domain: check their CRS and elevations.")
    if site.grid:
        given = np.broadcast_to(site.grid.shares(), grid.shape)
        leave_out(given == 0, f"'{site.grid.name}' is nodata wherever one could be.")
        shares = given if shares is None else np.minimum(shares, given)
    if count := int(np.count_nonzero(uncovered & np.any(labels != OUTSIDE, axis=0))):
        log.warning(
            f"The topography has no value over {counted(count, 'column')} of the grid, "
            "which are left out."
        )
        labels[:, uncovered] = OUTSIDE
    if shares is None:
        return labels, None
    leave_out(shares == 0, "All of it lies above --topography." if ground else "Use smaller cells.")
    if np.all(shares[labels != OUTSIDE] >= 1):
        return labels, None
    return labels, np.where(labels == OUTSIDE, 0, shares)


def grid_crs(file: SampleFile | None, site: Site, asked: Any) -> str | None:
    """The CRS of the grid raster, or else that of the data, or else the one `asked` for."""
    given = site.grid
    domains = site.domains
    if given and systems.in_degrees(given.grid.crs):
        raise InputError(
            f"The cells of '{given.name}' are in degrees, which are no distance. Warp it to a "
            "projected CRS, or use --cell-size instead of --grid."
        )
    if given and given.grid.crs:
        return given.grid.crs
    crs = choose_crs(file, domains)
    if given and file and (stretched := frame_for(file, crs).stretched):
        return stretched  # Its cells were drawn beside the samples, and cannot be projected.
    if given and crs and crs not in (file and file.coordinates.crs, domains and domains.crs):
        if file and file.coordinates.guessed_degrees:
            return None
        raise InputError(
            "--grid has no CRS, so data in longitude and latitude cannot be brought to it. "
            "Assign the raster its CRS."
        )
    if file or crs:
        return crs
    if systems.in_degrees(crs := systems.as_wkt(asked)):
        raise InputError("--crs is in degrees, which are no distance. Give a projected CRS.")
    if crs or site.sets_extent or site.image is None:
        return crs
    return None if systems.in_degrees(site.image.grid.crs) else site.image.grid.crs


def projected_extent(
    extent: Sequence[float], source: str | None, crs: str | None
) -> tuple[float, ...]:
    low, high = np.reshape(extent, (2, 2))
    if np.any(high <= low):
        raise InputError("--extent is empty. Give it as xmin,ymin,xmax,ymax, in that order.")
    if systems.in_degrees(source) and np.any(np.maximum(-low, high) > (360, 90)):
        return tuple(extent)  # No degrees: it is in the projected CRS already.
    return tuple(np.ravel(systems.transform_box(low, high, source, crs)))


def read_fold(given: Any, grid: Grid, frame: systems.Frame, log: Log) -> Fold:
    if grid.ndim == 2:
        raise InputError("The run is 2D, so it has no folds. Use --local-azimuth instead.")
    surface = read_surface(given, "--follow-surface", frame, log)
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
