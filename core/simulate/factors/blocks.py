"""Direct block simulation of independent factors (Boucher and Dimitrakopoulos 2009).

A path visits the blocks, with one search for all factors. A block's points are drawn together,
given the samples and the earlier blocks around it. Their mean factors condition later blocks,
their mean grades are the result, and the points themselves are dropped.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Integers
from ...grid import Grid, step_vectors
from ...jit import inlined, kernel
from ...simd import LANES, Pack, load, store
from ...stats.anisotropy import Ellipsoid
from ...stats.kriging import aligned_rows
from ..noise import normal_noise
from ..runner import Batch, Seed, Tick
from ..sequential.path import Route, Segment
from ..sequential.steps import Keeper, Kriging
from ..zones import Zone
from .decoding import Decoder, Factors, decode
from .groups import Workspace, draw_points, factorize, fill_system
from .regularization import Support, Tables, block_points, tabulate

MOST_POINTS = 512
PATH_BYTES = 40  # For each block: its cell, its place, and the search's tables.
_PATH, _DRAWS = range(2)
_WORK_A_SEGMENT = 3e8  # Factors times the cube of the size of a system.


class Leg(NamedTuple):
    """A segment of the path. Slots count the samples first, then the blocks in the path's order."""

    first_slot: int
    cells: Integers  # Flat.
    slots: Integers  # (block, neighbour): the samples, then the blocks, then -1.
    counts: Integers  # (block, 2): of the samples among them, and of all.

    def part(self, start: int, size: int) -> Leg:
        own = slice(start, start + size)
        return Leg(self.first_slot + start, self.cells[own], self.slots[own], self.counts[own])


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
        axes = route.axes
        self._segments = route.draw(seed.child(_PATH).generator(), 2048).segments
        self._kept = keep(_search, self._segments, 4 * route.nodes * (route.size + 1))
        self._neighbours = route.size
        first = route.samples
        self._places = np.zeros((first + route.nodes, 3), np.int32)  # Of the slots of blocks.
        for own in self._segments:
            places = np.column_stack(np.unravel_index(own.nodes, self._shape))
            self._places[own.first_slot :][: len(places)] = places

        def earlier() -> Iterator[tuple[int, Integers]]:
            for leg in self._legs():
                yield leg.first_slot, np.where(leg.slots < first, np.int32(-1), leg.slots)

        self._support = Support.of(kriging.models, axes, block_points(discretization))
        self._tables = tabulate(kriging.models, axes, discretization, self._places, earlier, check)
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
        work = Workspace.of(self._neighbours, points)
        room = aligned_rows(2 * size * (points + -points % 4), np.float32).reshape(
            2, size, -1, LANES
        )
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
        shape = (lanes, size, *self._shape, *[kept] * keep_points)
        return Batch(values.reshape(shape), Counter(no_neighbours=alone))


class KeptPoints:
    """A simulator of blocks, as one of their points."""

    def __init__(self, blocks: BlockSimulator) -> None:
        self.lanes = blocks.lanes
        self.nodes = blocks.nodes
        self._blocks = blocks

    def realize(self, numbers: range, tick: Tick) -> Batch:
        return self._blocks.realize_points(numbers, tick)


def _search(segment: Segment) -> Leg:
    near, _, count = segment.neighbours()
    found = np.arange(near.shape[1]) < count[:, None]
    is_sample = found & (near < segment.route.samples)
    order = np.argsort(2 - found.astype(np.int8) - is_sample, axis=1, kind="stable")
    slots = np.take_along_axis(np.where(found, near, np.int32(-1)), order, axis=1)
    counts = np.column_stack([is_sample.sum(axis=1), count]).astype(np.int16)
    return Leg(segment.first_slot, segment.nodes, slots, counts)


@kernel
def _simulate(
    leg: Leg,
    sampled: Floats,
    places: Integers,
    support: Support,
    tables: Tables,
    decoder: Decoder,
    noise: Floats,
    work: Workspace,
    room: Floats,
    fields: Floats,
    values: Floats,
) -> None:
    """Places are in blocks from the first centre. `values` is (lane, variable, cell, point)."""
    lanes, _, size, points = noise.shape
    lags = np.empty((leg.slots.shape[1], 3))
    keys = np.empty(leg.slots.shape[1], np.int64)
    factors = room[0]
    grades = room[1]
    white = work.noise
    mean = np.empty((1, LANES), np.float32)
    cells = leg.cells
    counts = leg.counts.astype(np.int64)
    for n in range(len(cells)):
        slot = leg.first_slot + n
        samples = counts[n, 0]
        count = counts[n, 1]
        near = leg.slots[n, :count]
        for a in range(count):
            keys[a] = 0
            for axis in range(3):
                step = places[near[a], axis] - places[slot, axis]
                keys[a] += step * tables.strides[axis]
                lags[a, axis] = step + sampled[near[a], axis] if a < samples else step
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
