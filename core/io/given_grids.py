"""What --grid gives: the cells, how much of each is to be filled, and perhaps their density."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats
from ..deposit.domains import DomainMap
from ..ensemble import layout_of
from ..grid import Grid
from ..progress import Log
from ..spec.common import GridOptions
from . import crs as systems
from .domains.block_domains import BlockDomains
from .domains.block_tables import BlockTable, read_block_table
from .grid_planning import with_levels
from .rasters.images import Raster, open_raster


@dataclass(frozen=True, eq=False)
class GivenGrid:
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


def read_given_grid(options: GridOptions, log: Log) -> GivenGrid | None:
    if (given := options.grid) is None:
        return None
    if blocks := read_block_table(given, "--grid", log):
        return GivenGrid(blocks.table.name, blocks.blocks.grid, blocks)
    given = (np.broadcast_to(0, given.shape), given) if isinstance(given, Grid) else given
    raster = with_levels(open_raster(given, "--grid", log), options, "--grid")
    return GivenGrid(raster.name, raster.grid, raster)


def block_tables(given: GivenGrid | None, domains: DomainMap | None) -> list[BlockTable]:
    """That of --domains first, since it knows which blocks count."""
    sources = (getattr(domains, "source", None), given and given.source)
    return [source for source in sources if isinstance(source, BlockTable)]


def read_density(tables: list[BlockTable], grid: Grid, log: Log) -> Floats | None:
    """From the first that has a column of it."""
    found = (t.density(grid, log) for t in tables if systems.same(t.blocks.grid.crs, grid.crs))
    return next((own for own in found if own is not None), None)
