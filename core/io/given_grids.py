"""What --grid gives: the cells, how much of each is to be filled, and perhaps their density."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats
from ..ensemble import layout_of
from ..grid import Grid
from ..problem.domains import DomainMap
from ..progress import Log
from ..spec.common import GridOptions
from . import crs as systems
from .block_domains import BlockDomains
from .block_tables import BlockTable, read_block_table
from .grid_planning import with_levels
from .images import Raster, open_raster


@dataclass(frozen=True, eq=False)
class GivenGrid:
    name: str
    grid: Grid
    source: Raster | BlockTable

    def split_by(self, domains: DomainMap | None) -> GivenGrid:
        """The same blocks as --domains may have smaller cells, which tell the domains apart."""
        alike = isinstance(domains, BlockDomains) and domains.source.blocks.grid == self.grid
        return replace(self, grid=domains.cells) if alike and domains and domains.cells else self

    def shares(self) -> Floats:
        if isinstance(self.source, BlockTable):
            return self.source.shares(self.grid)
        held, filled = layout_of(self.source.stack).shares, ~np.isnan(self.source.read().values)
        return filled * (np.float32(1) if held is None else held)


def read_given_grid(options: GridOptions, log: Log) -> GivenGrid | None:
    if (given := options.grid) is None:
        return None
    if blocks := read_block_table(given, "--grid", log):
        return GivenGrid(blocks.table.name, blocks.blocks.grid, blocks)
    given = (np.broadcast_to(0, given.shape), given) if isinstance(given, Grid) else given
    raster = with_levels(open_raster(given, "--grid", log), options, "--grid")
    return GivenGrid(raster.name, raster.grid, raster)


def read_density(
    given: GivenGrid | None, domains: DomainMap | None, grid: Grid, log: Log
) -> Floats | None:
    """From the first block model that has a column of it."""
    for source in (given and given.source, getattr(domains, "source", None)):
        usable = isinstance(source, BlockTable) and systems.same(source.blocks.grid.crs, grid.crs)
        if (
            usable
            and isinstance(source, BlockTable)
            and (found := source.density(grid, log)) is not None
        ):
            return found
    return None
