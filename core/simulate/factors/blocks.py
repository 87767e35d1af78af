"""Direct block simulation of independent factors (Boucher and Dimitrakopoulos 2009).

A path visits the blocks, with one search for all factors. A block's points are drawn together,
given the samples and the earlier blocks around it. Their mean factors condition later blocks,
their mean grades are the result, and the points themselves are dropped.

With the neighbours d first and the block's points s after them, the Cholesky factor is

    | L_d    0  |     L_sd = C_sd L_d^-T,     L_s L_s' = C_s - C_sd C_d^-1 C_ds,
    | L_sd  L_s |     and the points are  L_sd L_d^-1 m_d + L_s w  for white noise w.

A matrix is held by columns, each a run of packs. The points start on a new pack, after padding.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Array, Floats, Integers
from ...grid import Grid, step_vectors
from ...jit import inlined, kernel_in_place, pasted, unsigned
from ...simd import LANES, Pack, if_above, load, store
from ...stats.anisotropy import Ellipsoid
from ...stats.kriging import aligned_rows
from ..runner import Batch, Seed, Tick
from ..sequential.gaussian import normal_noise
from ..sequential.path import Route, Segment
from ..sequential.steps import Keeper, Kriging
from ..zones import Zone
from .decoding import Decoder, Factors, decode
from .regularization import (
    PointModels,
    Tables,
    add_to_points,
    block_points,
    correlations,
    parts_of,
    scaled_lag,
    tabulate,
)

_LEAST_PIVOT = 1e-9  # A neighbour or point that earlier ones fix to within this adds nothing.
MOST_POINTS = 512
PATH_BYTES = 40  # For each block: its cell, its place, and the search's tables.
_PATH, _DRAWS = range(2)
_WORK_A_SEGMENT = 3e8  # Factors times the cube of the size of a system.


class BlockSimulator:
    """`kriging` has a point model for each factor. `discretization` is along x, y and z."""

    lanes = LANES

    def __init__(
        self,
        zone: Zone,
        kriging: Kriging,
        discretization: Sequence[int],
        factors: Factors,
        seed: Seed,
        keep: Keeper,
        check: Callable[[], None],
    ) -> None:
        self._factors = factors
        self._seed = seed
        self._discretization = discretization
        self._shape = zone.grid.shape
        self._size = len(kriging.models)
        self._points = math.prod(discretization)
        route = Route(zone.grid, zone.mask, zone.samples.points, kriging.search, kriging.neighbours)
        self.nodes = route.nodes
        self._samples = route.landmarks.places
        self._segments = route.draw(seed.child(_PATH).generator(), 2048).segments
        self._kept = keep(_search, self._segments, 4 * route.nodes * (route.size + 1))
        self._neighbours = route.size
        first = route.samples
        self._places = np.zeros((first + route.nodes, 3), np.int32)  # Of the slots of blocks.
        for segment in self._segments:
            places = np.column_stack(np.unravel_index(segment.nodes, self._shape))
            self._places[segment.first_slot :][: len(places)] = places

        def earlier() -> Iterator[tuple[int, Integers]]:
            for leg in self._legs():
                yield leg.first_slot, np.where(leg.slots < first, np.int32(-1), leg.slots)

        self._support = PointModels.of(kriging.models, route.axes, block_points(discretization))
        self._tables = tabulate(
            kriging.models, route.axes, discretization, self._places, earlier, check
        )
        work = self._size * (kriging.neighbours + self._points) ** 3
        self._segment_size = int(np.clip(_WORK_A_SEGMENT / work, 1, 512))

    def realize(self, numbers: range, tick: Tick) -> Batch:
        values, fallbacks = self._walk(numbers, tick, keep_points=False)
        return Batch(values[..., 0], fallbacks)

    def realize_points(self, numbers: range, tick: Tick) -> Batch:
        """The points behind the same realizations, on the refined grid."""
        values, fallbacks = self._walk(numbers, tick, keep_points=True)
        split = values.reshape(*values.shape[:5], *self._discretization[::-1])
        shape = (*values.shape[:2], *np.multiply(self._shape, self._discretization[::-1]))
        return Batch(split.transpose(0, 1, 2, 5, 3, 6, 4, 7).reshape(shape), fallbacks)

    def _legs(self) -> Iterator[Leg]:
        """The neighbours are the largest array of a run, and are found again if not kept."""
        return iter(self._kept) if self._kept else map(_search, self._segments)

    def _walk(self, numbers: range, tick: Tick, keep_points: bool) -> Batch:
        size = self._size
        points = self._points
        lanes = len(numbers)
        alone = 0
        fields = aligned_rows(size * len(self._places), np.float32).reshape(size, -1, LANES)
        self._factors.condition(list(fields), numbers, self._seed, tick)
        generators = [self._seed.child(_DRAWS).child(number).generator() for number in numbers]
        work = BlockSystem.of(self._neighbours, points)
        padded = points + -points % 4
        room = aligned_rows(2 * size * padded, np.float32).reshape(2, size, padded, LANES)
        kept = points if keep_points else 1
        values = np.full((lanes, size, math.prod(self._shape), kept), np.nan, np.float32)
        models = (self._samples, self._places, self._support, self._tables, self._factors.decoder)
        for leg in self._legs():
            for start in range(0, len(leg.cells), self._segment_size):
                part = leg.part(start, self._segment_size)
                noise = normal_noise(generators, len(part.cells), size, points)
                _simulate(part, *models, noise, work, room, fields, values)
                tick(lanes * len(part.cells))
            alone += lanes * int(np.count_nonzero(leg.counts[:, 1] == 0))
        return Batch(values.reshape(lanes, size, *self._shape, kept), Counter(no_neighbours=alone))


class KeptPoints:
    """A simulator of blocks that gives their points in place of their means."""

    def __init__(self, blocks: BlockSimulator) -> None:
        self.lanes = blocks.lanes
        self.nodes = blocks.nodes
        self._blocks = blocks

    def realize(self, numbers: range, tick: Tick) -> Batch:
        return self._blocks.realize_points(numbers, tick)


def block_search(search: Ellipsoid, grid: Grid) -> Ellipsoid:
    """A search between points, widened to one between the centres of blocks."""
    major, minor, vertical = search.radii + np.abs(search.axes @ step_vectors(grid).T).sum(axis=1)
    return Ellipsoid((float(major), float(minor), float(vertical)), search.angles)


class Leg(NamedTuple):
    """A segment of the path. Slots count the samples first, then the blocks in the path's order."""

    first_slot: int
    cells: Integers  # Flat.
    slots: Integers  # (block, neighbour): the samples, then the blocks, then -1.
    counts: Integers  # (block, 2): of the samples among them, and of all.

    def part(self, start: int, size: int) -> Leg:
        blocks = slice(start, start + size)
        return Leg(
            self.first_slot + start, self.cells[blocks], self.slots[blocks], self.counts[blocks]
        )


class BlockSystem(NamedTuple):
    """Room for one block's covariance matrix and its factor."""

    matrix: Floats  # Packs.
    entries: Floats  # The same memory as (column, row).
    inverses: Floats  # Of the factor's diagonal.
    scaled: Floats  # Packs: the neighbours in one structure's ranges.
    spare: Floats  # Packs: one to sum up, and the lanes' numbers.
    noise: Floats  # For each column, a pack of realizations.
    mean: Floats  # One pack of realizations.
    lags: Floats  # To the neighbours.
    keys: Integers  # Of those lags, in `Tables`.

    @classmethod
    def of(cls, neighbours: int, points: int) -> BlockSystem:
        before = -(-neighbours // LANES)
        after = -(-points // LANES)
        size = (before + after) * LANES
        matrix = aligned_rows(size * (before + after))
        spare = aligned_rows(2)
        spare[1] = np.arange(LANES)
        return cls(
            matrix=matrix,
            entries=matrix.reshape(size, size),
            inverses=np.zeros(size),
            scaled=aligned_rows(3 * before),
            spare=spare,
            noise=aligned_rows(size, np.float32),
            mean=aligned_rows(1, np.float32),
            lags=np.zeros((neighbours, 3)),
            keys=np.zeros(neighbours, np.int64),
        )


@pasted
def fill_system(
    work: BlockSystem,
    factor: int,
    lags: Floats,
    keys: Integers,
    samples: int,
    points: int,
    support: PointModels,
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
    entries[:count].fill(0)
    for a in range(samples):
        row = (a + 1) * width - packs
        add_to_points(support, factor, lags[a, 0], lags[a, 1], lags[a, 2], matrix, row)
    for part in parts_of(support, factor):
        _add_samples(work, support, part, lags, samples)
    block_block = tables.block_block[factor]
    point_block = tables.point_block[factor]
    point_point = tables.point_point[factor]
    for a in range(unsigned(samples), unsigned(count)):
        for b in range(a, unsigned(count)):
            key = unsigned(tables.middle + keys[a] - keys[b])
            entries[a, b] = block_block[unsigned(tables.block_rows[key])]
        _copy(point_block, tables.point_rows[tables.middle + keys[a]], matrix, (a + 1) * width)
    for point in range(points):
        _copy(point_point, point, matrix, (count + point + 1) * width)


@pasted
def factorize(work: BlockSystem, count: int, points: int) -> None:
    """Cholesky's factor in place, with zeros above the diagonal of each pack."""
    matrix = work.matrix
    entries = work.entries
    lanes = load(work.spare, 1)
    width = len(entries) // LANES
    first = len(entries) - (points + LANES - 1) // LANES * LANES
    for column in range(count + points):
        row = column if column < count else column - count + first
        start = row // LANES
        head = column * width
        for pack in range(start, width):
            _subtract_columns(matrix, entries, width, column, row, pack)
        pivot = entries[column, unsigned(row)]
        inverse = 1 / np.sqrt(pivot) if pivot > _LEAST_PIVOT else 0.0
        work.inverses[column] = inverse
        top = if_above(row % LANES, lanes, 0.0, load(matrix, head + start) * inverse)
        store(matrix, head + start, top)
        for pack in range(start + 1, width):
            store(matrix, head + pack, load(matrix, head + pack) * inverse)


@pasted
def draw_points(
    work: BlockSystem, field: Floats, slots: Integers, points: int, drawn: Floats
) -> None:
    """Fill `drawn`, a pack a point. The rows of `work.noise` after the neighbours' are white."""
    entries = work.entries
    noise = work.noise
    count = len(slots)
    first = len(entries) - (points + LANES - 1) // LANES * LANES
    for a in range(count):
        rest = load(field, slots[a])
        for c in range(a):
            rest -= entries[c, a] * load(noise, c)
        store(noise, a, rest * work.inverses[a])
    for point in range(0, points, 4):
        one = two = three = four = 0.0 * load(noise, 0)
        row = first + point
        for c in range(count + min(point + 4, points)):
            white = load(noise, c)
            column = unsigned(c)
            one += entries[column, unsigned(row)] * white
            two += entries[column, unsigned(row + 1)] * white
            three += entries[column, unsigned(row + 2)] * white
            four += entries[column, unsigned(row + 3)] * white
        store(drawn, point, one)
        store(drawn, point + 1, two)
        store(drawn, point + 2, three)
        store(drawn, point + 3, four)


@inlined
def _copy(table: Floats, row: int, matrix: Floats, end: int) -> None:
    packs = table.shape[1] // LANES
    for pack in range(packs):
        store(matrix, end - packs + pack, load(table, row * packs + pack))


@pasted
def _add_samples(
    work: BlockSystem, support: PointModels, part: int, lags: Floats, samples: int
) -> None:
    """One structure's share of the covariances of the samples with each other and with blocks."""
    matrix = work.matrix
    entries = work.entries
    scaled = work.scaled
    spare = work.spare
    shape = support.shapes[part]
    sill = support.sills[part]
    shares = support.shares
    width = len(entries) // LANES
    packs = len(shares)
    for a in range(len(lags)):
        lag = scaled_lag(support.scalings, part, lags[a, 0], lags[a, 1], lags[a, 2])
        for axis in range(3):
            scaled[unsigned(3 * (a // LANES) + axis), a % LANES] = lag[axis]
    for a in range(samples):
        x, y, z = _place_of(scaled, a)
        for pack in range(a // LANES, (samples - 1) // LANES + 1):
            found = sill * correlations(shape, scaled, pack, x, y, z)
            found = if_above(samples - pack * LANES, load(spare, 1), found, 0.0)
            store(matrix, a * width + pack, load(matrix, a * width + pack) + found)
        for b in range(samples, len(lags)):
            block = _place_of(scaled, b)
            dx = x - block[0]
            dy = y - block[1]
            dz = z - block[2]
            if dx * dx + dy * dy + dz * dz < support.reaches[part]:
                total = 0.0 * load(shares, 0)
                for pack in range(packs):
                    found = correlations(shape, support.scaled, part * packs + pack, dx, dy, dz)
                    total += load(shares, pack) * found
                store(spare, 0, total)
                mean = 0.0
                for lane in range(LANES):
                    mean += spare[0, lane]
                entries[a, unsigned(b)] += sill * mean


@inlined
def _place_of(scaled: Array, neighbour: int) -> tuple[float, float, float]:
    x = 3 * LANES * (neighbour // LANES) + neighbour % LANES
    return scaled.flat[x], scaled.flat[x + LANES], scaled.flat[x + 2 * LANES]


@pasted
def _subtract_columns(
    matrix: Floats, entries: Floats, width: int, column: int, row: int, pack: int
) -> None:
    """Four sums at a time keep the multipliers busy."""
    one = load(matrix, column * width + pack)
    two = three = four = 0.0 * one
    at = pack
    r = unsigned(row)
    for c in range(0, column - 3, 4):
        one -= entries[unsigned(c), r] * load(matrix, at)
        two -= entries[unsigned(c + 1), r] * load(matrix, at + width)
        three -= entries[unsigned(c + 2), r] * load(matrix, at + 2 * width)
        four -= entries[unsigned(c + 3), r] * load(matrix, at + 3 * width)
        at += 4 * width
    for c in range(column - column % 4, column):
        one -= entries[unsigned(c), r] * load(matrix, c * width + pack)
    store(matrix, column * width + pack, (one + two) + (three + four))


def _search(segment: Segment) -> Leg:
    near, _, count = segment.neighbours()
    found = np.arange(near.shape[1]) < count[:, None]
    is_sample = found & (near < segment.route.samples)
    order = np.argsort(2 - found.astype(np.int8) - is_sample, axis=1, kind="stable")
    slots = np.take_along_axis(np.where(found, near, np.int32(-1)), order, axis=1)
    counts = np.column_stack([is_sample.sum(axis=1), count]).astype(np.int16)
    return Leg(segment.first_slot, segment.nodes, slots, counts)


@kernel_in_place
def _simulate(
    leg: Leg,
    sampled: Floats,
    places: Integers,
    support: PointModels,
    tables: Tables,
    decoder: Decoder,
    noise: Floats,
    work: BlockSystem,
    room: Floats,
    fields: Floats,
    values: Floats,
) -> None:
    """Places are in blocks from the first centre. `values` is (lane, variable, cell, point)."""
    lanes, _, size, points = noise.shape
    lags = work.lags
    keys = work.keys
    factors = room[0]
    grades = room[1]
    for n in range(len(leg.cells)):
        slot = leg.first_slot + n
        samples = leg.counts[n, 0]
        count = leg.counts[n, 1]
        near = leg.slots[n, :count]
        for a in range(count):
            other = unsigned(near[a])
            keys[a] = 0
            for axis in range(3):
                step = places[other, axis] - places[slot, axis]
                keys[a] += step * tables.strides[axis]
                lags[a, axis] = step + sampled[other, axis] if a < samples else step
        for k in range(size):
            fill_system(work, k, lags[:count], keys, samples, points, support, tables)
            factorize(work, count, points)
            work.noise[count : count + points].fill(0)
            for lane in range(lanes):
                for point in range(points):
                    work.noise[unsigned(count + point), lane] = noise[lane, n, k, point]
            draw_points(work, fields[k], near, points, factors[k])
            store(fields[k], slot, _mean(factors[k], points))
        decode(factors.reshape(size, -1), grades.reshape(size, -1), decoder)
        for v in range(size):
            store(work.mean, 0, _mean(grades[v], points))
            kept = grades[v] if values.shape[3] > 1 else work.mean
            for lane in range(lanes):
                for point in range(values.shape[3]):
                    values[lane, v, leg.cells[n], point] = kept[point, lane]


@pasted
def _mean(rows: Floats, count: int) -> Pack:
    """Summed about the first row, so that equal values keep their value."""
    first = load(rows, 0)
    total = 0.0 * first
    for row in range(1, count):
        total += _difference(load(rows, row), first)
    return first + total / count


@inlined
def _difference(a: Pack, b: Pack) -> Pack:
    """Written in line, it would let the compiler add all the rows before it subtracts."""
    return a - b
