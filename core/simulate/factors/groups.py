"""Drawing the points of a block together, by the Cholesky factor of one covariance matrix.

With the neighbours d first and the block's points s after them, the factor is

    | L_d    0  |     L_sd = C_sd L_d^-T,     L_s L_s' = C_s - C_sd C_d^-1 C_ds,
    | L_sd  L_s |     and the points are  L_sd L_d^-1 m_d + L_s w  for white noise w.

A matrix is held by columns, each a run of packs. The points start on a new pack, after padding.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Integers
from ...jit import inlined
from ...simd import LANES, if_above, load, store
from ...stats.kriging import aligned_rows
from .regularization import Support, Tables, add_to_points, correlations, scaled_lag

_LEAST_PIVOT = 1e-9  # A neighbour or point that earlier ones fix to within this adds nothing.


class Workspace(NamedTuple):
    matrix: Floats  # Packs.
    entries: Floats  # The same memory as (column, row).
    inverses: Floats  # Of the factor's diagonal.
    scaled: Floats  # Packs: the neighbours in one structure's ranges.
    spare: Floats  # Packs: one to sum up, and the lanes' numbers.
    noise: Floats  # For each column, a pack of realizations.

    @classmethod
    def of(cls, neighbours: int, points: int) -> Workspace:
        before = -(-neighbours // LANES)
        after = -(-points // LANES)
        size = (before + after) * LANES
        matrix = aligned_rows(size * (before + after))
        spare = aligned_rows(2)
        spare[1] = np.arange(LANES)
        scaled = aligned_rows(3 * before)
        noise = aligned_rows(size, np.float32)
        return cls(matrix, matrix.reshape(size, size), np.zeros(size), scaled, spare, noise)


@inlined
def fill_system(
    work: Workspace,
    factor: int,
    lags: Floats,
    keys: Integers,
    samples: int,
    points: int,
    support: Support,
    tables: Tables,
) -> None:
    """The lower triangle. `lags` lead to the neighbours: first `samples` samples, then blocks.

    `keys` are those of the blocks' lags.
    """
    matrix = work.matrix
    entries = work.entries
    count = len(lags)
    width = len(entries) // LANES
    packs = len(support.shares)
    entries[:count] = 0
    for a in range(samples):
        row = (a + 1) * width - packs
        add_to_points(support, factor, lags[a, 0], lags[a, 1], lags[a, 2], matrix, row)
    for part in range(support.first_parts[factor], support.first_parts[factor + 1]):
        _add_samples(work, support, part, lags, samples)
    block_rows = tables.block_rows
    block_block = tables.block_block[factor]
    point_block = tables.point_block[factor]
    point_point = tables.point_point[factor]
    for a in range(samples, count):
        for b in range(a, count):
            entries[a, b] = block_block[block_rows[tables.middle + keys[a] - keys[b]]]
        _copy(point_block, tables.point_rows[tables.middle + keys[a]], matrix, (a + 1) * width)
    for point in range(points):
        _copy(point_point, point, matrix, (count + point + 1) * width)


@inlined
def _copy(table: Floats, row: int, matrix: Floats, end: int) -> None:
    packs = table.shape[1] // LANES
    for pack in range(packs):
        store(matrix, end - packs + pack, load(table, row * packs + pack))


@inlined
def _add_samples(work: Workspace, support: Support, part: int, lags: Floats, samples: int) -> None:
    """One structure's share of the covariances of the samples with each other and with blocks."""
    matrix = work.matrix
    entries = work.entries
    scaled = work.scaled
    spare = work.spare
    shape = support.shapes[part]
    sill = support.sills[part]
    reach = support.reaches[part]
    scalings = support.scalings
    points = support.scaled
    shares = support.shares
    width = len(entries) // LANES
    packs = len(shares)
    for a in range(len(lags)):
        row = 3 * (a // LANES)
        lane = a % LANES
        x, y, z = scaled_lag(scalings, part, lags[a, 0], lags[a, 1], lags[a, 2])
        scaled[row, lane] = x
        scaled[row + 1, lane] = y
        scaled[row + 2, lane] = z
    for a in range(samples):
        row = 3 * (a // LANES)
        lane = a % LANES
        x = scaled[row, lane]
        y = scaled[row + 1, lane]
        z = scaled[row + 2, lane]
        for pack in range(a // LANES, (samples - 1) // LANES + 1):
            found = sill * correlations(shape, scaled, pack, x, y, z)
            found = if_above(samples - pack * LANES, load(spare, 1), found, 0.0)
            store(matrix, a * width + pack, load(matrix, a * width + pack) + found)
        for b in range(samples, len(lags)):
            row = 3 * (b // LANES)
            lane = b % LANES
            dx = x - scaled[row, lane]
            dy = y - scaled[row + 1, lane]
            dz = z - scaled[row + 2, lane]
            if dx * dx + dy * dy + dz * dz < reach:
                total = 0.0 * load(shares, 0)
                for pack in range(packs):
                    found = correlations(shape, points, part * packs + pack, dx, dy, dz)
                    total += load(shares, pack) * found
                store(spare, 0, total)
                mean = 0.0
                for lane in range(LANES):
                    mean += spare[0, lane]
                entries[a, b] += sill * mean


@inlined
def factorize(work: Workspace, count: int, points: int) -> None:
    """Cholesky's factor in place, with zeros above the diagonal of each pack."""
    matrix = work.matrix
    entries = work.entries
    lanes = load(work.spare, 1)
    width = len(entries) // LANES
    inverses = work.inverses
    first = len(entries) - (points + LANES - 1) // LANES * LANES
    for column in range(count + points):
        row = column if column < count else column - count + first
        start = row // LANES
        own = column * width
        for pack in range(start, width):
            _subtract_columns(matrix, entries, width, column, row, pack)
        pivot = entries[column, row]
        inverses[column] = inverse = 1 / np.sqrt(pivot) if pivot > _LEAST_PIVOT else 0.0
        top = if_above(row % LANES, lanes, 0.0, load(matrix, own + start) * inverse)
        store(matrix, own + start, top)
        for pack in range(start + 1, width):
            store(matrix, own + pack, load(matrix, own + pack) * inverse)


@inlined
def _subtract_columns(
    matrix: Floats, entries: Floats, width: int, column: int, row: int, pack: int
) -> None:
    """Four sums at a time keep the multipliers busy."""
    one = load(matrix, column * width + pack)
    two = three = four = 0.0 * one
    at = pack
    r = np.uint64(row)
    for c in range(0, column - 3, 4):
        one -= entries[np.uint64(c), r] * load(matrix, at)
        two -= entries[np.uint64(c + 1), r] * load(matrix, at + width)
        three -= entries[np.uint64(c + 2), r] * load(matrix, at + 2 * width)
        four -= entries[np.uint64(c + 3), r] * load(matrix, at + 3 * width)
        at += 4 * width
    for c in range(column - column % 4, column):
        one -= entries[np.uint64(c), r] * load(matrix, c * width + pack)
    store(matrix, column * width + pack, (one + two) + (three + four))


@inlined
def draw_points(
    work: Workspace, field: Floats, slots: Integers, points: int, drawn: Floats
) -> None:
    """Fill `drawn`, a pack a point. The rows of `work.noise` after the neighbours' are white."""
    entries = work.entries
    noise = work.noise
    inverses = work.inverses
    count = len(slots)
    first = len(entries) - (points + LANES - 1) // LANES * LANES
    for a in range(count):
        rest = load(field, slots[a])
        for c in range(a):
            rest -= entries[c, a] * load(noise, c)
        store(noise, a, rest * inverses[a])
    for point in range(0, points, 4):
        one = two = three = four = 0.0 * load(noise, 0)
        row = first + point
        for c in range(count + min(point + 4, points)):
            own = load(noise, c)
            column = np.uint64(c)
            one += entries[column, np.uint64(row)] * own
            two += entries[column, np.uint64(row + 1)] * own
            three += entries[column, np.uint64(row + 2)] * own
            four += entries[column, np.uint64(row + 3)] * own
        store(drawn, point, one)
        store(drawn, point + 1, two)
        store(drawn, point + 2, three)
        store(drawn, point + 3, four)
