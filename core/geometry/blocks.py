"""The blocks of a block model, and the cells that they overlap."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import scipy

from ..arrays import Array, Floats, Integers
from ..grid import Grid, contains, in_cells, locate, rotated

_SLIVER = 0.02  # Of a cell. A block that reaches no farther into one has rounded coordinates.
_MOST_SPLIT_CELLS = 6_000_000


@dataclass(frozen=True, eq=False)
class BlockModel:
    grid: Grid  # Of the parent blocks.
    centres: Floats  # (block, xyz)
    sizes: Floats  # (block, axis), along the grid's two or three axes.

    def overlaps(self, grid: Grid) -> Any:
        """A sparse (block, cell) of the share of the cell that the block fills.

        It is exact if the grids are parallel. Otherwise a block counts as some points in it.
        """
        sizes = self.sizes[:, : grid.ndim]
        turn = math.remainder(self.grid.azimuth - grid.azimuth, 180)
        across = abs(abs(turn) - 90) < 1e-6
        lengths = np.ones((len(sizes), 3))  # In levels, rows and columns.
        lengths[:, 3 - grid.ndim :] = (
            sizes[:, [across, 1 - across, 2][: grid.ndim]] / grid.cell_size
        )[:, ::-1]
        middles = in_cells(grid, self.centres) + np.array([0.5 * (grid.ndim == 2), 0, 0])
        if across or abs(turn) < 1e-6:
            low = middles - lengths / 2
            low = np.where(np.abs(low - low.round()) < _SLIVER, low.round(), low)
            high = low + lengths
            first = np.minimum(np.floor(low + _SLIVER), np.floor(middles)).astype(np.int64)
            counts = np.maximum(np.ceil(high - _SLIVER).astype(np.int64) - first, 1)
            rows, steps = _pieces(counts)
            cells: Integers = first[rows] + steps
            starts = np.where(steps == 0, low[rows], cells)
            shares = (np.where(steps == counts[rows] - 1, high[rows], cells + 1) - starts).prod(1)
        else:
            counts = np.ceil(2 * sizes / min(grid.cell_size[:2])).astype(np.int64)
            counts[:, 2:] = np.ceil(2 * lengths[:, :1])
            rows, steps = _pieces(counts)
            lags = np.pad(
                ((steps + 0.5) / counts[rows] - 0.5) * sizes[rows], ((0, 0), (0, 3 - grid.ndim))
            )
            cells = locate(grid, self.centres[rows] + rotated(lags, self.grid.azimuth))
            shares = (lengths.prod(axis=1) / counts.prod(axis=1))[rows]
        on = contains(grid.shape, cells)
        flat = np.ravel_multi_index(tuple(cells[on].T), grid.shape)
        return scipy.sparse.csr_matrix((shares[on], (rows[on], flat)), (len(sizes), grid.cells))

    @property
    def finest(self) -> Grid:
        """The parents, split as finely as the sub-blocks or as far as can be afforded."""
        grid = self.grid
        counts = (
            np.rint(grid.cell_size / np.quantile(self.sizes, 0.02, axis=0)).astype(int).clip(1, 64)
        )
        while (most := counts.max()) > 1 and math.prod(counts) * grid.cells > _MOST_SPLIT_CELLS:
            counts[counts == most] = max(n for n in range(1, most) if not most % n)
        return replace(
            grid, cell_size=tuple(grid.cell_size / counts), size=tuple(grid.size * counts)
        )

    @cached_property
    def in_parents(self) -> Any:
        """`overlaps` with its own grid, stored by cell."""
        return self.overlaps(self.grid).tocsc()

    def locate(self, points: Floats) -> Integers:
        """The block at each (x, y, z), or -1."""
        grid = self.grid
        filed = self.in_parents
        found = np.full(len(points), -1)
        cells = locate(grid, points)
        on = np.flatnonzero(contains(grid.shape, cells))
        flat = np.ravel_multi_index(tuple(cells[on].T), grid.shape)
        pairs, steps = _pieces(np.diff(filed.indptr)[flat, None])
        point = on[pairs]
        block = filed.indices[filed.indptr[flat[pairs]] + steps[:, 0]]
        lags = rotated(points[point] - self.centres[block], -grid.azimuth)[:, : grid.ndim]
        inside = np.all(np.abs(lags) <= 0.501 * self.sizes[block], axis=1)
        found[point[inside]] = block[inside]
        return found


def _pieces(counts: Integers) -> tuple[Integers, Array]:
    """Of things that are cut into so many along each axis: each piece's thing, and its place."""
    totals = counts.prod(axis=1)
    rows = np.repeat(np.arange(len(counts)), totals)
    number = np.arange(len(rows)) - (np.cumsum(totals) - totals)[rows]
    steps = []
    for count in counts.T:
        number, step = np.divmod(number, count[rows])
        steps.append(step)
    return rows, np.column_stack(steps)
