"""Direct block simulation of independent factors (Boucher and Dimitrakopoulos 2009).

A path visits the blocks, with one search for all factors. A block's points are drawn together,
given the samples and the earlier blocks around it. Their mean factors condition later blocks,
their mean grades are the result, and the points themselves are dropped.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Integers
from ...grid import Grid, step_vectors
from ...jit import inlined, kernel
from ...simd import LANES, Pack, load, store
from ...stats.anisotropy import Ellipsoid
from ...stats.kriging import aligned_rows
from ..runner import Batch, Seed, Tick
from ..sequential.path import Route
from ..sequential.steps import Kriging
from ..zones import Zone
from .decoding import Decoder, Factors, decode
from .groups import Workspace, draw_points, factorize, fill_system
from .regularization import Support, Tables, block_points, tabulate

MOST_POINTS = 512
PATH_BYTES = 40  # For each block, beside its neighbours: its cell, place, key and counts.
_PATH, _DRAWS = range(2)
_WORK_A_SEGMENT = 3e8  # Factors times the cube of the size of a system.


class BlockPath(NamedTuple):
    """Slots count the samples first, then the blocks in the order of the path."""

    places: Floats  # (slot, 3), in blocks from the first centre.
    keys: Integers  # Of each slot's place; see `Tables`.
    slots: Integers  # (block, neighbour): the samples, then the blocks.
    counts: Integers  # (block, 2): of the samples among them, and of all.


def block_search(search: Ellipsoid, grid: Grid) -> Ellipsoid:
    """A search between points, widened to one between the centres of blocks."""
    major, minor, vertical = search.radii + np.abs(search.axes @ step_vectors(grid).T).sum(axis=1)
    return Ellipsoid((float(major), float(minor), float(vertical)), search.angles)


class BlockSimulator:
    """`kriging` has a point model for each factor. `discretization` counts the points along x, y
    and z.
    """

    lanes = LANES

    def __init__(
        self,
        zone: Zone,
        kriging: Kriging,
        discretization: Sequence[int],
        factors: Factors,
        seed: Seed,
        check: Callable[[], None],
    ) -> None:
        self._factors, self._seed, self._discretization = factors, seed, discretization
        self._shape, self._size, self._points = (
            zone.grid.shape,
            len(kriging.models),
            math.prod(discretization),
        )
        route = Route(zone.grid, zone.mask, zone.samples.points, kriging.search, kriging.neighbours)
        self._cells, slots, counts = _search(route, seed.child(_PATH).generator(), check)
        self.nodes, axes = route.nodes, route.axes
        cells = np.column_stack(np.unravel_index(self._cells, self._shape))
        self._support = Support.of(kriging.models, axes, block_points(discretization))
        slots -= route.samples  # In place, as this is the largest array of the run.
        self._tables = tabulate(kriging.models, axes, discretization, cells, slots, check)
        slots += route.samples
        keys = np.pad(cells @ self._tables.strides, (route.samples, 0))
        self._path = BlockPath(np.vstack([route.landmarks.places, cells]), keys, slots, counts)
        work = self._size * (kriging.neighbours + self._points) ** 3
        self._segment_size = int(np.clip(_WORK_A_SEGMENT / work, 1, 512))

    def realize(self, numbers: range, tick: Tick) -> Batch:
        return self._walk(numbers, tick, keep_points=False)

    def realize_points(self, numbers: range, tick: Tick) -> Batch:
        """The points behind the same realizations, on the refined grid."""
        values, fallbacks = self._walk(numbers, tick, keep_points=True)
        split = values.reshape(*values.shape[:5], *self._discretization[::-1])
        shape = (*values.shape[:2], *np.multiply(self._shape, self._discretization[::-1]))
        return Batch(split.transpose(0, 1, 2, 5, 3, 6, 4, 7).reshape(shape), fallbacks)

    def _walk(self, numbers: range, tick: Tick, keep_points: bool) -> Batch:
        size, points, path, lanes = self._size, self._points, self._path, len(numbers)
        fields = aligned_rows(size * len(path.places), np.float32).reshape(size, -1, LANES)
        self._factors.condition(list(fields), numbers, self._seed, tick)
        generators = [self._seed.child(_DRAWS).child(number).generator() for number in numbers]
        work = Workspace.of(path.slots.shape[1], points)
        room = aligned_rows(2 * size * (points + -points % 4), np.float32).reshape(
            2, size, -1, LANES
        )
        kept = points if keep_points else 1
        values = np.full((lanes, size, math.prod(self._shape), kept), np.nan, np.float32)
        models = (self._support, self._tables, self._factors.decoder)
        for start in range(0, self.nodes, self._segment_size):
            cells = self._cells[start : start + self._segment_size]
            noise = np.empty((lanes, len(cells), size, points), np.float32)
            for generator, own in zip(generators, noise, strict=True):
                generator.standard_normal(dtype=np.float32, out=own)
            _simulate(start, cells, path, *models, noise, work, room, fields, values)
            tick(lanes * len(cells))
        alone = lanes * int(np.count_nonzero(path.counts[:, 1] == 0))
        shape = (lanes, size, *self._shape, *[kept] * keep_points)
        return Batch(values.reshape(shape), Counter(no_neighbours=alone))


class KeptPoints:
    """A simulator of blocks, as one of their points."""

    def __init__(self, blocks: BlockSimulator) -> None:
        self.lanes, self.nodes, self._blocks = blocks.lanes, blocks.nodes, blocks

    def realize(self, numbers: range, tick: Tick) -> Batch:
        return self._blocks.realize_points(numbers, tick)


def _search(
    route: Route, random: np.random.Generator, check: Callable[[], None]
) -> tuple[Integers, Integers, Integers]:
    """The flat cells of a path, and the slots and counts of a `BlockPath`."""
    cells, counts = np.empty(route.nodes, np.int32), np.empty((route.nodes, 2), np.int16)
    slots = np.empty((route.nodes, route.size), np.int32)
    for segment in route.draw(random, 2048).segments:
        near, _, count = segment.neighbours()
        found = np.arange(route.size) < count[:, None]
        is_sample = found & (near < route.samples)
        order = np.argsort(2 - found.astype(np.int8) - is_sample, axis=1, kind="stable")
        own = slice(start := segment.first_slot - route.samples, start + len(near))
        slots[own] = np.take_along_axis(np.where(found, near, np.int32(-1)), order, axis=1)
        cells[own], counts[own] = segment.nodes, np.column_stack([is_sample.sum(axis=1), count])
        check()
    return cells, slots, counts


@kernel
def _simulate(
    start: int,
    cells: Integers,
    path: BlockPath,
    support: Support,
    tables: Tables,
    decoder: Decoder,
    noise: Floats,
    work: Workspace,
    room: Floats,
    fields: Floats,
    values: Floats,
) -> None:
    """The blocks of a path from `start` on. `values` is (lane, variable, cell, 1 or point)."""
    lanes, _, size, points = noise.shape
    lags, keys = np.empty((path.slots.shape[1], 3)), np.empty(path.slots.shape[1], np.int64)
    factors, grades, white = room[0], room[1], work.noise
    mean = np.empty((1, LANES), np.float32)
    counts = path.counts[start : start + len(cells)].astype(np.int64)
    for n in range(len(cells)):
        block = start + n
        slot = len(path.places) - len(path.slots) + block
        samples, count = counts[n, 0], counts[n, 1]
        near = path.slots[block, :count]
        for a in range(count):
            keys[a] = path.keys[near[a]] - path.keys[slot]
            for axis in range(3):
                lags[a, axis] = path.places[near[a], axis] - path.places[slot, axis]
        for k in range(size):
            fill_system(work, k, lags[:count], keys, samples, points, support, tables)
            factorize(work, count, points)
            white[count : count + points] = 0
            for lane in range(lanes):
                for point in range(points):
                    white[np.uint64(count + point), lane] = noise[lane, n, k, point]
            draw_points(work, fields[k], near, points, factors[k])
            store(fields[k], slot, _mean(factors[k], points))
        decode(factors.reshape(size, -1), grades.reshape(size, -1), decoder)
        for v in range(size):
            store(mean, 0, _mean(grades[v], points))
            kept = grades[v] if values.shape[3] > 1 else mean
            for lane in range(lanes):
                for point in range(values.shape[3]):
                    values[lane, v, cells[n], point] = kept[point, lane]


@inlined
def _mean(rows: Floats, count: int) -> Pack:
    """Summed about the first row, so that equal values keep their value."""
    first = load(rows, 0)
    total = 0.0 * first
    for row in range(1, count):
        total += load(rows, row) - first
    return first + total / count
