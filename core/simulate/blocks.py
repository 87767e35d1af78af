"""Blocks as the averages of simulated points."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array, Floats, Mask
from ..errors import InputError
from ..grid import Grid
from .runner import Batch, Tick
from .zones import Zone

USUAL_POINTS = 4  # Along a side of a block, where nothing else tells.


def refined_grid(grid: Grid, discretization: Sequence[int]) -> Grid:
    """`discretization` is the number of points in a block along x, y and z."""
    counts = discretization[: grid.ndim]
    sizes = np.divide(grid.cell_size, counts)
    return replace(grid, cell_size=tuple(sizes), size=tuple(np.multiply(grid.size, counts)))


def refined_cells(values: Array, discretization: Sequence[int]) -> Array:
    for axis, count in enumerate(discretization[::-1]):
        values = values.repeat(count, axis)
    return values


def refined_zone(zone: Zone, discretization: Sequence[int]) -> Zone:
    sides = zip(zone.window, discretization[::-1], strict=True)
    levels, rows, columns = (slice(side.start * count, side.stop * count) for side, count in sides)
    return replace(
        zone,
        window=(levels, rows, columns),
        grid=refined_grid(zone.grid, discretization),
        mask=refined_cells(zone.mask, discretization),
    )


class Averaging(NamedTuple):
    """From the points of a refined zone to its blocks."""

    discretization: Sequence[int]

    def apply(self, batch: Batch, numbers: range, tick: Tick) -> Batch:
        sides = zip(batch.values.shape[2:], self.discretization[::-1], strict=True)
        split = [n for size, points in sides for n in (size // points, points)]
        blocks = np.empty((*batch.values.shape[:2], *split[::2]), np.float32)
        for block, points in zip(blocks, batch.values, strict=True):
            block[...] = points.reshape(-1, *split).mean(axis=(2, 4, 6), dtype=float)
            tick(0)
        return Batch(blocks, batch.fallbacks)


def discretization_of(discretization: Any, grid: Grid | None = None) -> tuple[int, int, int]:
    """The points in a block along x, y and z."""
    given = discretization or (1, 1)
    if any(count != int(count) for count in given):
        raise InputError("--discretization counts points. Give whole numbers.")
    x, y, z = (*map(int, given), 1)[:3]
    if grid and grid.ndim == 2 and z > 1:
        raise InputError("The run is 2D, so --discretization has no nz. Give nx,ny.")
    return x, y, z


def match_blocks(points: Floats, blocks: Floats, free: Mask, discretization: Sequence[int]) -> None:
    """Scale the `free` points of each block above their lowest value, until they average to it."""
    shape = [n for pair in zip(blocks.shape, discretization[::-1], strict=True) for n in pair]
    room = (points - np.nanmin(points) + 1e-6 * np.nanstd(points)) * free
    means, rooms = (
        array.reshape(shape).mean(axis=(1, 3, 5), dtype=float) for array in (points, room)
    )
    scales = np.divide(blocks - means, rooms, out=np.zeros(blocks.shape), where=rooms > 0)
    points += room * refined_cells(scales, discretization)
