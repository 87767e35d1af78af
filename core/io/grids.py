"""Grids that the user gives, and rasters brought to the cells of a run."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import scipy

from ..arrays import Floats
from ..deposit.cells import GridRequest
from ..deposit.domains import DomainMap
from ..deposit.problem import Problem
from ..ensemble import layout_of
from ..errors import InputError
from ..grid import Grid, plan_view
from ..progress import Log
from ..wording import counted
from . import crs as systems
from .domains.block_domains import BlockDomains
from .domains.block_tables import BlockTable, read_block_table
from .domains.rasters import source_cells
from .rasters.images import Raster, open_raster
from .source import Source


@dataclass(frozen=True, eq=False)
class GivenGrid:
    """What --grid gives: the cells, how much of each is to be filled, and perhaps its density."""

    name: str
    grid: Grid
    source: Raster | BlockTable

    def split_by(self, domains: DomainMap | None) -> GivenGrid:
        """Sub-blocks that follow solids or part domains get cells of their own."""
        if domains and isinstance(self.source, BlockTable):
            if domains.bulk:
                return replace(self, grid=self.source.blocks.finest)
            if isinstance(domains, BlockDomains) and domains.source.blocks.grid == self.grid:
                return replace(self, grid=domains.cells)
        return self

    def shares(self) -> Floats:
        if isinstance(self.source, BlockTable):
            return self.source.shares(self.grid)
        held = layout_of(self.source.stack).shares
        filled = ~np.isnan(self.source.read().values)
        return filled * (np.float32(1) if held is None else held)


def read_given_grid(given: Any, request: GridRequest, log: Log) -> GivenGrid | None:
    if given is None:
        return None
    if blocks := read_block_table(given, "--grid", log):
        return GivenGrid(blocks.table.name, blocks.blocks.grid, blocks)
    given = (np.broadcast_to(0, given.shape), given) if isinstance(given, Grid) else given
    raster = with_levels(open_raster(given, "--grid", log), request, "--grid")
    return GivenGrid(raster.name, raster.grid, raster)


def block_tables(given: GivenGrid | None, domains: DomainMap | None) -> list[BlockTable]:
    """That of --domains first, since it knows which blocks count."""
    sources = (getattr(domains, "source", None), given and given.source)
    return [source for source in sources if isinstance(source, BlockTable)]


def read_density(tables: list[BlockTable], grid: Grid, log: Log) -> Floats | None:
    """From the first that has a column of it."""
    found = (t.density(grid, log) for t in tables if systems.same(t.blocks.grid.crs, grid.crs))
    return next((density for density in found if density is not None), None)


def with_levels(raster: Raster, request: GridRequest, flag: str) -> Raster:
    """A raster whose bands are levels, placed in z by --z-range unless it knows its place."""
    if raster.grid.ndim == 2 or raster.placed_in_z:
        return raster
    grid = raster.grid
    if not request.z_range:
        raise InputError(
            f"'{raster.name}' has {grid.size[2]} bands but no elevations. If they are levels from "
            f"the bottom up, give --z-range; otherwise give {flag} a raster with one band."
        )
    bottom, top = request.elevations()
    height = (top - bottom) / grid.size[2]
    grid = replace(grid, origin=(*grid.origin[:2], bottom), cell_size=(*grid.cell_size[:2], height))
    return replace(raster, grid=grid, placed_in_z=True)


def ground_sizes(image: Raster, crs: str | None) -> Floats:
    """An image's cell size along x, y and z in the units of `crs`; NaN where it has none."""
    sizes = np.full(3, np.nan)
    grid = image.grid
    if image.placed and not systems.in_degrees(grid.crs):
        known = 3 if grid.ndim == 3 and image.placed_in_z else 2
        sizes[:known] = grid.cell_size[:known]
        if grid.crs and crs:
            sizes *= systems.unit_in_metres(grid.crs) / systems.unit_in_metres(crs)
    return sizes


def read_on_grid(given: Any, flag: str, request: GridRequest, grid: Grid, log: Log) -> Floats:
    """A raster's value at the centre of each cell, NaN where it has none."""
    raster = with_levels(open_raster(given, flag, log), request, flag)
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


def read_trend(given: Any, request: GridRequest, problem: Problem, log: Log) -> Floats | None:
    """None unless --trend is a raster. Cells that it lacks take its nearest value."""
    if isinstance(given, str):
        if given in ("auto", "none", "local"):
            return None
        if not Source.split(given).path.exists():
            raise InputError(
                f"--trend cannot be '{given}'. Use auto, none, local or a raster's path."
            )
    values = read_on_grid(given, "--trend", request, problem.grid, log)
    if lacking := int(np.count_nonzero((unknown := np.isnan(values)) & problem.active)):
        log.warning(f"--trend has no value at {counted(lacking, 'cell')}. They take the nearest.")
    if unknown.any():
        values = values[tuple(scipy.ndimage.distance_transform_edt(unknown, None, False, True))]
    return values
