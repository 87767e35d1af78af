"""Which sample each cell holds."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Integers, Mask
from ..grid import Grid, centres, contains, locate


@dataclass(frozen=True, eq=False)
class Placement:
    """One sample for each sampled cell, on the grid or beyond it."""

    chosen: Integers  # Indices of the samples.
    cells: Integers  # Their (level, row, column).
    held: Mask  # Which of them lie in a cell to fill.
    centred: Mask  # Which of them lie at the centre of their cell.
    displaced: int  # Samples in cells to fill that gave way to another.

    @property
    def held_cells(self) -> tuple[Integers, ...]:
        return tuple(self.cells[self.held].T)


def place_samples(grid: Grid, mask: Mask | None, points: Floats) -> Placement:
    """Of several samples in one cell, the one nearest its centre stands for it.

    Averaging them instead would give the cell a larger support than its neighbours.
    Without a `mask`, no cell is to be filled.
    """
    cells = locate(grid, points)
    away = np.linalg.norm(points - centres(grid, cells), axis=1) / min(grid.cell_size)
    order = np.lexsort((away.round(6), *cells.T[::-1]))
    first = np.ones(len(order), bool)
    first[1:] = np.any(np.diff(cells[order], axis=0) != 0, axis=1)
    filled = contains(grid.shape, cells)
    filled[filled] = False if mask is None else mask[tuple(cells[filled].T)]
    chosen = order[first]
    displaced = int(filled[order[~first]].sum())
    return Placement(chosen, cells[chosen], filled[chosen], away[chosen] < 1e-4, displaced)
