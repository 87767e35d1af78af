"""Larger blocks over a grid, and sums over the cells in each."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import scipy

from ..arrays import Array, Floats, Integers
from ..grid import Grid

_NEAR = 1e-6  # Relative differences below this are rounding.


def cells_a_block(grid: Grid, sizes: Sequence[float]) -> tuple[float, ...]:
    """Along x, y and, in 3D, z. A ratio that is whole but for rounding is made whole."""
    ratios = (size / cell for size, cell in zip(sizes, grid.cell_size, strict=True))
    return tuple(r if abs(r - np.rint(r)) > _NEAR * r else float(np.rint(r)) for r in ratios)


class Blocks:
    """They start at the grid's origin and cover it. A cell on an edge is shared by volume."""

    def __init__(self, cells: Grid, sizes: Sequence[float]) -> None:
        self.ratios = cells_a_block(cells, sizes)
        self._shares = [_shares(n, r) for n, r in zip(cells.size, self.ratios, strict=True)]
        self._shares[1] = self._shares[1][::-1, ::-1]  # Rows run from north to south.
        counts = tuple(shares.shape[0] for shares in self._shares)
        self.grid = replace(cells, cell_size=tuple(sizes), size=counts)

    def spread(self, values: Array) -> Floats:
        """The integral of (level, row, column) over each block, over the block's volume."""
        for axis, shares in zip((2, 1, 0), self._shares, strict=False):
            lines = np.moveaxis(values, axis, 0)
            summed = shares @ lines.reshape(len(lines), -1).astype(float, copy=False)
            values = np.moveaxis(summed.reshape(-1, *lines.shape[1:]), 0, axis)
        return values

    def mean(self, values: Floats, weights: Floats) -> Floats:
        """The weighted mean of the cells that have values; NaN if none has."""
        known = ~np.isnan(values)
        total = self.spread(np.where(known, weights, 0))
        summed = self.spread(np.where(known, values * weights, 0))
        return summed / np.where(total > 0, total, np.nan)

    def parent_means(self, values: Floats, weights: Floats, labels: Integers) -> Floats:
        """Each cell takes the weighted mean of the cells that share its block and its label."""
        where = np.nonzero(~np.isnan(values) & (labels >= 0) & (weights > 0))
        group = labels[where].astype(np.int64)
        found = np.full(values.shape, np.nan, np.float32)
        for index, shares in zip(where[::-1], self._shares, strict=False):
            group = group * shares.shape[0] + np.ravel(shares.argmax(axis=0))[index]
        group = np.unique(group, return_inverse=True)[1]
        own = weights[where]
        found[where] = (np.bincount(group, own * values[where]) / np.bincount(group, own))[group]
        return found

    def majority(self, values: Floats, weights: Floats, codes: Sequence[int], seed: int) -> Floats:
        """The code with most weight. Ties are drawn by lot, so that no code gains by its place."""
        lots = np.random.default_rng(seed)
        best = np.full(self.grid.shape, np.nan)
        most = np.zeros(self.grid.shape)
        for code in codes:
            votes = self.spread(np.where(values == code, weights, 0))
            votes *= 1 + 1e-9 * lots.random(votes.shape)
            best[votes > most] = code
            most = np.maximum(most, votes)
        return best


def is_covered(filled: Floats, coverage: float) -> Array:
    return (filled > 0) & (filled >= coverage * (1 - _NEAR))


def _shares(cells: int, ratio: float) -> Any:
    """The share of each block's length that each cell fills, as a sparse (block, cell)."""
    blocks = math.ceil(cells / ratio * (1 - 1e-12))
    edges = np.union1d(np.arange(cells + 1), (np.arange(blocks) * ratio).round(9))
    middles = (edges[1:] + edges[:-1]) / 2
    places = ((middles / ratio).astype(int), middles.astype(int))
    return scipy.sparse.csr_matrix((np.diff(edges) / ratio, places), (blocks, cells))
