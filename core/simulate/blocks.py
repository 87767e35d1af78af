"""Blocks as the averages of simulated points."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..grid import Grid
from .runner import Batch, Simulator, Tick
from .zones import Zone


def refined_grid(grid: Grid, splits: Sequence[int]) -> Grid:
    """`splits` is the number of points in a block along x, y and z."""
    own = splits[: grid.ndim]
    sizes, counts = np.divide(grid.cell_size, own), np.multiply(grid.size, own)
    return replace(grid, cell_size=tuple(sizes), size=tuple(counts))


def refined_cells(values: Array, splits: Sequence[int]) -> Array:
    for axis, count in enumerate(splits[::-1]):
        values = values.repeat(count, axis)
    return values


def refined_zone(zone: Zone, splits: Sequence[int]) -> Zone:
    return replace(
        zone, grid=refined_grid(zone.grid, splits), mask=refined_cells(zone.mask, splits)
    )


class Averaged:
    """A simulator of a refined zone, as a simulator of the zone's blocks."""

    def __init__(self, points: Simulator, splits: Sequence[int]) -> None:
        self._points, self._splits = points, splits[::-1]
        self.lanes, self.nodes = points.lanes, points.nodes

    def realize(self, numbers: range, tick: Tick) -> Batch:
        values, fallbacks = self._points.realize(numbers, tick)
        split = [
            n for own, s in zip(values.shape[2:], self._splits, strict=True) for n in (own // s, s)
        ]
        blocks = np.empty((*values.shape[:2], *split[::2]), np.float32)
        for block, own in zip(blocks, values, strict=True):
            block[...] = own.reshape(-1, *split).mean(axis=(2, 4, 6), dtype=float)
            tick(0)
        return Batch(blocks, fallbacks)
