"""The exact share of each cell in upright prisms: polygons with a bottom and a top."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Integers
from ..grid import Grid, in_cells
from .shares import Heights, Parts, rounded, shares_under


class Prism(NamedTuple):
    label: int
    plan: Any  # A shapely geometry.
    bottom: float
    top: float


def measure_prisms(
    grid: Grid, prisms: Iterable[Prism], ground: Heights | None
) -> tuple[Parts, Floats]:
    """What they fill, and each cell's share in any of them that is under the ground.

    They must not overlap. Within a cell, the ground counts as level.
    """
    levels, rows, columns = grid.shape
    ceilings = shares_under(grid, ground).ravel() if ground else np.broadcast_to(1.0, grid.cells)
    under = np.zeros(grid.cells)
    found = [Parts(np.zeros(0, int), np.zeros(0, np.int16), np.zeros(0, np.float32))]
    for label, plan, bottom, top in prisms:
        places, areas = _areas_in_cells(plan, grid)
        ends = np.array([0.0, 1.0])
        if grid.ndim == 3:
            ends = (np.array([bottom, top]) - grid.origin[2]) / grid.cell_size[2]
        lows, highs = (ends[:, None] - np.arange(levels)).clip(0, 1)
        met = np.flatnonzero(highs > lows)[:, None]
        cells = met * rows * columns + places
        under[cells] += areas * (ceilings[cells].clip(lows[met], highs[met]) - lows[met])
        shares = rounded(areas * (highs - lows)[met])
        cells = cells[shares > 0]
        found.append(Parts(cells, np.full(len(cells), label, np.int16), shares[shares > 0]))
    return Parts(*map(np.concatenate, zip(*found, strict=True))), rounded(under).reshape(grid.shape)


def _areas_in_cells(plan: Any, grid: Grid) -> tuple[Integers, Floats]:
    """The cells of one level that it meets, and its share of each.

    By Green's theorem: each piece of the outline adds or takes away all that is east of it.
    """
    import shapely

    _, rows, columns = grid.shape
    plan = shapely.transform(plan, lambda xy: in_cells(grid, np.pad(xy, ((0, 0), (0, 1))))[:, 1:])
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(plan)))
    vertices, ring = shapely.get_coordinates(rings, return_index=True)
    if not len(vertices):
        return np.zeros(0, int), np.zeros(0)
    edges = np.stack([vertices[:-1], vertices[1:]])[:, ring[:-1] == ring[1:]]
    for axis, count in enumerate((rows, columns)):
        edges = _cut_at_lines(edges, axis, count)
    middles = edges.mean(axis=0)
    row, column = np.floor(middles).astype(int).T
    corner = np.array([row.min(), column.min()])
    steps = np.zeros((np.ptp(row) + 1, np.ptp(column) + 2))
    descents = edges[1, :, 0] - edges[0, :, 0]
    west = middles[:, 1] - column
    np.add.at(steps, (row - corner[0], column - corner[1]), descents * (1 - west))
    np.add.at(steps, (row - corner[0], column - corner[1] + 1), descents * west)
    areas = steps.cumsum(axis=1)
    met = rounded(areas) > 0
    return (np.argwhere(met) + corner) @ [columns, 1], areas[met]


def _cut_at_lines(edges: Floats, axis: int, count: int) -> Floats:
    """(end, edge, axis) in pieces that cross no whole number, pressed to between 0 and `count`."""
    starts, ends = edges[..., axis]
    first = np.floor(np.minimum(starts, ends).clip(-1, count))
    pieces = (np.floor(np.maximum(starts, ends).clip(-1, count)) - first).astype(int) + 1
    edge = np.repeat(np.arange(len(pieces)), pieces)
    strip = first[edge] + np.arange(len(edge)) - (np.cumsum(pieces) - pieces)[edge]
    lines = np.r_[-np.inf, np.arange(count + 1), np.inf]
    whole = edges[:, edge]
    along = whole[..., axis].clip(lines[strip.astype(int) + 1], lines[strip.astype(int) + 2])
    lengths = (ends - starts)[edge]
    moves = (along - whole[..., axis]) / np.where(lengths, lengths, 1)
    cut = whole + moves[..., None] * (whole[1] - whole[0])
    cut[..., axis] = along.clip(0, count)
    return cut
