"""Domains given as a column of a block model."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import scipy

from ...arrays import Floats, Integers
from ...deposit.domains import OUTSIDE
from ...errors import InputError
from ...geometry.shares import Heights, Parts, rounded, share_out, shares_under
from ...grid import Grid
from ...wording import counted, listed
from .. import crs as systems
from ..tables.categories import holds_measures, read_names
from ..tables.columns import candidates
from .block_tables import BlockTable
from .polygons import check_count
from .rasters import GriddedDomains


@dataclass(frozen=True, eq=False)
class BlockDomains(GriddedDomains):
    """The grid is that of the parent blocks, and there is a label for each block."""

    source: BlockTable

    @property
    def cells(self) -> Grid:
        """The parents, unless some hold sub-blocks of several domains."""
        cells = self._parts(self.grid).cells
        return self.grid if len(np.unique(cells)) == len(cells) else self.source.blocks.finest

    def locate(self, points: Floats) -> Integers:
        blocks = self.source.blocks.locate(np.nan_to_num(self._in_grid_crs(points), nan=1e30))
        return np.append(self.labels, OUTSIDE).astype(np.int16)[blocks]

    def paint(self, grid: Grid) -> Integers:
        return self.cover(grid)[0]

    def cover(self, grid: Grid, ground: Heights | None = None) -> tuple[Integers, Floats | None]:
        under = ground and shares_under(grid, ground)
        if self.grid.ndim != grid.ndim or not systems.same(self.grid.crs, grid.crs):
            return super().paint(grid), under
        parts = self._parts(grid)
        shares = rounded(np.bincount(parts.cells, parts.shares, grid.cells)).reshape(grid.shape)
        return share_out(parts, grid), shares if under is None else np.minimum(shares, under)

    def _parts(self, grid: Grid) -> Parts:
        rows = np.flatnonzero(self.labels != OUTSIDE)
        shape = (len(self.names), len(self.labels))
        members = scipy.sparse.csr_matrix(
            (self.source.counts[rows], (self.labels[rows], rows)), shape
        )
        found = (members @ self.source.blocks.overlaps(grid)).tocoo()
        return Parts(found.col, found.row, found.data)


def block_domains(source: BlockTable, field: str | None) -> BlockDomains:
    """Without a `field` it takes the one that is named like a domain or a rock, or the only one."""
    table = source.table
    others = source.others
    guessed = not field
    if guessed:
        found = candidates(others, "domain") or candidates(others, "rock") or others
        if len(found) > 1:
            raise InputError(
                f"'{table.name}' has several columns that could name its domains. Set "
                f"--domain-field to one of: {listed(found)}."
            )
        field = next(iter(found), None)
    names = np.full(len(source.rows), "domain", object)
    if field:
        field = table.find(field, "--domain-field")
        names = read_names(table, field)[source.rows]
        if guessed and holds_measures(table, field):
            raise InputError(
                f"'{field}' of '{table.name}' holds fractions. Set --domain-field to a column "
                "with a name or a whole number for each domain."
            )
        table.log.info(f"The domains of '{table.name}' are read from '{field}'.")
    distinct = sorted(set(names) - {""}, key=_numbers_first)
    if not distinct:
        raise InputError(f"'{field}' of '{table.name}' is blank. Set --domain-field to another.")
    check_count(len(distinct), table.name)
    labels = pd.Index(distinct).get_indexer(names).astype(np.int16)
    if blank := int(np.count_nonzero(labels == OUTSIDE)):
        table.log.info(f"'{table.name}': {counted(blank, 'block')} without a domain left out.")
    source = replace(source, counts=source.counts * (labels != OUTSIDE))
    return BlockDomains(tuple(distinct), source.blocks.grid.crs, source.blocks.grid, labels, source)


def _numbers_first(name: str) -> tuple[float, str]:
    return int(name) if re.fullmatch(r"-?\d+", name) else math.inf, name
