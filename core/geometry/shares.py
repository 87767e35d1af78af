"""Partial cells: how much of each lies in a domain and under the ground."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import Array, Floats, Integers
from ..grid import SHARE_STEPS, Grid, level_centres, step_vectors
from .solids import RayIntercepts, even_points

Heights = Callable[[Floats], Floats]  # From (x, y) to the elevation of a surface, or NaN.
_RAYS = 2_000_000
_RAYS_A_COLUMN = (9, 1024)
_VALUES_A_CALL = 2**22


class Parts(NamedTuple):
    """The share of a cell that a domain fills, for each pair of them that meet."""

    cells: Integers  # Flat indices.
    labels: Integers
    shares: Floats


def rounded(shares: Array) -> Floats:
    """As a file holds them."""
    return (np.rint(shares.clip(0, 1) * SHARE_STEPS) / SHARE_STEPS).astype(np.float32)


def measure(
    grid: Grid, pierce: Callable[[Floats], RayIntercepts], domains: int, ground: Heights | None
) -> tuple[Parts, Floats]:
    """What the intercepts fill, and each cell's share in any of them that is under the ground.

    The shares are exact along each ray, and each column of cells has many rays.
    """
    middles = level_centres(grid)[:, :2]
    levels = grid.shape[0]
    count = int(np.clip(_RAYS / len(middles), *_RAYS_A_COLUMN))
    offsets = (even_points(count) - 0.5) @ step_vectors(grid)[1:, :2]
    width = max(min(_VALUES_A_CALL // (levels * domains), _VALUES_A_CALL // 16 // count), 1)
    parts = []
    under = np.empty((levels, len(middles)), np.float32)

    def filled(
        rays: Integers, bottoms: Floats, tops: Floats, labels: Integers, size: int
    ) -> Floats:
        columns = min(width, len(middles) - start)
        low, high = ((ends - grid.origin[2]) / grid.cell_size[2] for ends in (bottoms, tops))
        lengths = _lengths(rays // count * size + labels, low, high, columns * size, levels)
        return lengths.reshape(columns, size, levels) / count

    for start in range(0, len(middles), width):
        places = (middles[start : start + width, None] + offsets).reshape(-1, 2)
        rays, bottoms, tops, labels = pierce(places)
        shares = filled(rays, bottoms, tops, labels, domains)
        column, label, level = found = np.nonzero(shares)
        cells = level * len(middles) + start + column
        parts.append((cells, label.astype(np.int16), shares[found].astype(np.float32)))
        if ground:
            heights = np.nan_to_num(ground(places), nan=-np.inf, neginf=-np.inf)
            shares = filled(rays, bottoms, np.minimum(tops, heights[rays]), 0 * labels, 1)
        under[:, start : start + width] = rounded(shares.sum(axis=1).T)
    return Parts(*map(np.concatenate, zip(*parts, strict=True))), under.reshape(grid.shape)


def shares_under(grid: Grid, ground: Heights) -> Floats:
    def everything(places: Floats) -> RayIntercepts:
        rays = np.arange(len(places))
        far = np.full(len(places), np.inf)
        return RayIntercepts(rays, -far, far, 0 * rays)

    return measure(grid, everything, 1, ground)[1]


def share_out(parts: Parts, grid: Grid) -> Integers:
    """Each cell's domain, or -1. A cell has one value, so one domain gets all its parts.

    That is the domain with most of it, after a handicap that lets each domain keep its volume:
    a plain majority would take a vein's cells for its host.
    """
    found = np.full(grid.cells, -1, np.int16)
    found[parts.cells] = parts.labels
    mixed = np.zeros(grid.cells, bool)
    mixed[parts.cells[found[parts.cells] != parts.labels]] = True
    rows = np.flatnonzero(mixed[parts.cells])
    if len(rows):
        rows = rows[np.argsort(parts.cells[rows], kind="stable")]
        cells = parts.cells[rows]
        labels = parts.labels[rows]
        shares = parts.shares[rows]
        _, starts, cell = np.unique(cells, return_index=True, return_inverse=True)
        totals = np.add.reduceat(shares.astype(float), starts)[cell]
        owed = np.bincount(labels, shares)
        claims = shares / totals + 0.02 * np.random.default_rng(0).random(len(rows))
        handicaps = np.zeros(len(owed))
        step = np.full(len(owed), 0.1)
        last = np.zeros(len(owed))
        for _ in range(40):
            bids = claims + handicaps[labels]
            won = bids == np.maximum.reduceat(bids, starts)[cell]
            lack = np.sign(owed - np.bincount(labels[won], totals[won], len(owed)))
            step *= np.where(lack == -last, 0.5, 1)
            handicaps = handicaps + step * lack
            last = lack
        found[cells[won]] = labels[won]
    return found.reshape(grid.shape)


def _lengths(rows: Integers, bottoms: Floats, tops: Floats, count: int, levels: int) -> Floats:
    """(row, level): the summed lengths of the stretches, whose ends are counted in levels."""
    bottoms = bottoms.clip(0, levels)
    tops = tops.clip(0, levels)
    real = tops > bottoms
    size = count * (levels + 1)
    wholes, parts = np.zeros((2, size))
    for ends, sign in ((bottoms[real], 1), (tops[real], -1)):
        cells = rows[real].astype(np.int64) * (levels + 1) + ends.astype(np.int64)
        wholes += sign * np.bincount(cells, minlength=size)
        parts -= sign * np.bincount(cells, ends - np.floor(ends), size)
    return (np.cumsum(wholes) + parts).reshape(count, -1)[:, :levels]
