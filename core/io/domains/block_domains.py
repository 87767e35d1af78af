"""Domains given as a column of a block model."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import scipy

from ...arrays import Floats, Integers
from ...deposit.domains import OUTSIDE, DomainMap
from ...errors import InputError
from ...geometry.shares import Heights, Parts, rounded, share_out, shares_under
from ...grid import Grid, corners
from ...wording import counted, listed
from .. import crs as systems
from ..tables.columns import candidates
from ..tables.grades import missing_codes
from .block_tables import BlockTable
from .polygons import check_count
from .rasters import grid_bounds


@dataclass(frozen=True, eq=False)
class BlockDomains(DomainMap):
    names: tuple[str, ...]
    crs: str | None
    source: BlockTable
    labels: Integers  # Of each block.

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        return grid_bounds(self.source.blocks.grid, self.crs)

    @property
    def outline(self) -> Floats:
        own = self.source.blocks.grid
        return corners(own) if systems.same(own.crs, self.crs) else super().outline

    @property
    def has_levels(self) -> bool:
        return self.source.blocks.grid.ndim == 3

    @property
    def cells(self) -> Grid:
        """The parents, unless sub-blocks part domains."""
        blocks = self.source.blocks
        cells = self._parts(blocks.grid).cells
        return blocks.grid if len(np.unique(cells)) == len(cells) else blocks.finest

    def projected(self, crs: str | None) -> BlockDomains:
        return replace(self, crs=crs)

    def locate(self, points: Floats) -> Integers:
        blocks = self.source.blocks
        own = np.nan_to_num(systems.transform(points, self.crs, blocks.grid.crs), nan=1e30)
        return np.append(self.labels, OUTSIDE).astype(np.int16)[blocks.locate(own)]

    def paint(self, grid: Grid) -> Integers:
        return self.cover(grid)[0]

    def cover(self, grid: Grid, ground: Heights | None = None) -> tuple[Integers, Floats | None]:
        own = self.source.blocks.grid
        under = ground and shares_under(grid, ground)
        if own.ndim != grid.ndim or not systems.same(own.crs, grid.crs):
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
    if guessed := not field:
        found = candidates(others, "domain") or candidates(others, "rock")
        if len(found := found or others) > 1:
            raise InputError(
                f"'{table.name}' has several columns that could name its domains. Set "
                f"--domain-field to one of: {listed(found)}."
            )
        field = next(iter(found), None)
    names = np.full(len(source.rows), "domain", object)
    if field:
        field = table.find(field, "--domain-field")
        names = table.text(field)[source.rows]
        numbers = table.numbers(field)[source.rows]
        names[missing_codes(numbers)] = ""
        if guessed and np.any(np.nan_to_num(numbers) % 1):
            raise InputError(
                f"'{field}' of '{table.name}' holds fractions. Set --domain-field to a column "
                "with a name or a whole number for each domain."
            )
        table.log.info(f"The domains of '{table.name}' are read from '{field}'.")
    distinct = sorted(
        set(names) - {""}, key=lambda n: (int(n) if re.fullmatch(r"-?\d+", n) else math.inf, n)
    )
    if not distinct:
        raise InputError(f"'{field}' of '{table.name}' is blank. Set --domain-field to another.")
    check_count(len(distinct), table.name)
    labels = pd.Index(distinct).get_indexer(names).astype(np.int16)
    if blank := int(np.count_nonzero(labels == OUTSIDE)):
        table.log.info(f"'{table.name}': {counted(blank, 'block')} without a domain left out.")
    source = replace(source, counts=source.counts * (labels != OUTSIDE))
    return BlockDomains(tuple(distinct), source.blocks.grid.crs, source, labels)
