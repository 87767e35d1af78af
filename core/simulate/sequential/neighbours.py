"""The search for a node's nearest samples and earlier nodes.

Every value has a slot: the samples come first, then the nodes in the order of the path.
A node is known to those with a higher slot, so any part of a path can be searched alone.

A path visits a coarse lattice of cells first, then halves its strides until they are one. Each
such stage is searched along a spiral over its lattice. Samples are filed under their nearest
lattice node, so that the same spiral finds them where they really are.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Integers, Mask
from ...jit import inlined, kernel, unsigned
from ...simd import prefetch

Triple = tuple[float, float, float]
_LONGEST_SPIRAL = 4096
_LARGEST_BOX = 100_000
NO_SLOT = 2**31 - 1
_CROWDING = 4.0  # A sample counts in full within so many times the spacing that it stands for.


class Stage(NamedTuple):
    """A lattice with a margin, flattened. Distances are 1 on the search ellipsoid.

    An ellipsoid that turns has several `metrics`, and a spiral for each.
    """

    strides: Integers  # Like all triples here, (level, row, column) in cells.
    margin: Integers
    shape: Integers
    metrics: Floats  # (metric, 3, 3): lags to the space in which the ellipsoid is a unit ball.
    spiral_starts: Integers  # (metric + 1), into the next three:
    offsets: Integers
    lags: Floats
    distances: Floats
    slack: Floats  # (metric): how much nearer a sample can be than the node it is filed under.
    covered: Floats  # (metric): the spiral passes every sample within this distance.
    first_sample: Integers  # For each lattice node, the start of its range of:
    samples: Integers


class Landmarks(NamedTuple):
    """The samples as the search sees them."""

    places: Floats  # (sample, 3), in cells from the first centre.
    reaches: Floats  # (metric, sample): from farther away, another sample stands for this one.

    @classmethod
    def of(cls, places: Floats, metrics: Floats) -> Landmarks:
        reaches = np.array([_CROWDING * _spacings(places @ metric) for metric in metrics])
        return cls(np.ascontiguousarray(places, float), reaches)


class Neighbours(NamedTuple):
    """For each node, its first `counts` neighbours: the nodes, then the samples, by distance."""

    slots: Integers  # (node, neighbour)
    lags: Floats  # (node, neighbour, 3)
    counts: Integers

    @classmethod
    def empty(cls, nodes: int, size: int) -> Neighbours:
        slots = np.zeros((nodes, size), np.int32)
        return cls(slots, np.empty((nodes, size, 3)), np.empty(nodes, np.int32))


def plan_strides(longest: Integers, metrics: Floats) -> Iterator[Integers]:
    """From coarse to fine. Each stage halves the axes whose steps are longest in the metric."""
    reach = np.minimum(_half_widths(metrics).max(axis=0), longest)
    strides = 2 ** np.log2(np.maximum(reach / 2, 1)).astype(np.int64)
    step = np.linalg.norm(metrics, axis=2).min(axis=0)
    yield strides
    while strides.max() > 1:
        lengths = np.where(strides > 1, strides * step, 0)
        strides = np.where(lengths > 0.7 * lengths.max(), strides // 2, strides)
        yield strides


def on_lattice(strides: Integers) -> tuple[slice, ...]:
    return tuple(slice(None, None, int(stride)) for stride in strides)


def take_nodes(left: Mask, strides: Integers) -> Integers:
    """The flat indices of the true cells on a lattice, which are set to false."""
    lattice = left[on_lattice(strides)]
    cells = tuple(axis * stride for axis, stride in zip(np.nonzero(lattice), strides, strict=True))
    lattice[...] = False
    return np.ravel_multi_index(cells, left.shape).astype(np.int32)


def onto_grid(shape: tuple[int, ...], metrics: Floats, places: Floats) -> Floats:
    """Each place, or for one beyond the grid the nearest on it: nearest in the metric.

    No cell is then farther from there than from the sample, so a spiral passes it in time.
    """
    high = np.array(shape) - 0.5
    form = (metrics @ metrics.transpose(0, 2, 1)).mean(axis=0)
    moved = np.clip(places, -0.5, high)
    beyond = np.any(moved != places, axis=1)
    nearest = moved[beyond]
    true = places[beyond]
    for axis in (0, 1, 2) * 30:  # Coordinate descent.
        best = nearest[:, axis] - (nearest - true) @ form[axis] / form[axis, axis]
        nearest[:, axis] = np.clip(best, -0.5, high[axis])
    moved[beyond] = nearest
    return moved


def build_stage(
    shape: tuple[int, ...], strides: Integers, metrics: Floats, places: Floats, longest: Integers
) -> Stage:
    """`places` are the samples', in cells from the first centre. They may lie beyond the grid."""
    counts = (np.array(shape) - 1) // strides + 1
    nodes = np.clip(np.floor(places / strides + 0.5), 0, counts - 1).astype(np.int64)
    off = np.clip(places, -0.5, np.array(shape) - 0.5) - nodes * strides
    slack = np.array([np.linalg.norm(off @ metric, axis=1).max(initial=0) for metric in metrics])
    spirals = [
        _spiral(strides[:, None] * metric, np.minimum(counts - 1, longest // strides), 1 + extra)
        for metric, extra in zip(metrics, slack, strict=True)
    ]
    lags, distances, radii = zip(*spirals, strict=True)
    every = np.vstack(lags)
    margin = np.abs(every).max(axis=0)
    padded = counts + 2 * margin
    flat = np.array([padded[1] * padded[2], padded[2], 1])
    filed = (nodes + margin) @ flat
    first = np.zeros(padded.prod() + 1, np.int32)
    np.add.at(first, filed + 1, 1)
    return Stage(
        strides,
        margin,
        padded,
        np.ascontiguousarray(metrics),
        np.cumsum([0, *map(len, lags)]),
        every @ flat,
        np.ascontiguousarray(every * strides, float),
        np.concatenate(distances),
        slack,
        np.array(radii) - slack,
        np.cumsum(first, out=first),
        np.argsort(filed, kind="stable").astype(np.int32),
    )


def lattice_codes(stage: Stage, slots: Integers) -> Integers:
    """For each node of a stage's lattice: twice its slot, plus 1 if samples are filed there."""
    lattice = slots[on_lattice(stage.strides)].astype(np.uint32)
    codes = np.pad(lattice, [(m, m) for m in stage.margin], constant_values=NO_SLOT).ravel()
    codes <<= 1
    codes |= stage.first_sample[1:] > stage.first_sample[:-1]
    return codes


@kernel
def find_neighbours(
    cells: Integers,
    metrics: Integers,
    first_slot: int,
    stage: Stage,
    codes: Integers,
    landmarks: Landmarks,
    axes: Floats,
    found: Neighbours,
) -> None:
    """Search around consecutive nodes of a path, each with its metric.

    Lags in cells are multiplied by `axes` before they are stored.
    """
    size = found.slots.shape[1]
    steps = np.empty(size + 1, np.uint64)  # Of the spiral, at which the nearest nodes lie.
    near = np.empty(size, np.uint64)  # The nearest samples, and their distances:
    gaps = np.empty(size)
    offsets = stage.offsets
    distances = stage.distances
    places = landmarks.places
    for node in range(len(cells)):
        cell = (cells[node, 0], cells[node, 1], cells[node, 2])
        m = unsigned(metrics[node])
        centre = _place(stage, cells, node)
        ahead = _place(stage, cells, min(node + 2, len(cells) - 1))
        first = stage.spiral_starts[m]
        last = stage.spiral_starts[m + 1]
        for step in range(unsigned(first), unsigned(min(first + 2 * size, last))):
            prefetch(codes, ahead + offsets[step])
        known = 2 * (first_slot + node)
        slack = stage.slack[m]
        nodes = 0
        samples = 0
        limit = 1.0
        for step in range(unsigned(first), unsigned(last)):
            if distances[step] - slack > limit:
                break
            at = unsigned(centre + offsets[step])
            steps[unsigned(nodes)] = step
            nodes += (codes[at] < known) & (nodes < size) & (distances[step] <= limit)
            if nodes == size:
                limit = min(limit, distances[steps[size - 1]])
            if codes[at] & 1:
                for entry in range(stage.first_sample[at], stage.first_sample[at + 1]):
                    sample = unsigned(stage.samples[unsigned(entry)])
                    gap = _gap(places, sample, cell, stage.metrics, m, landmarks.reaches)
                    if gap <= limit:
                        samples = _offer(near, gaps, samples, sample, gap)
                if samples == size:
                    limit = min(limit, gaps[size - 1])
        if nodes + samples < size and stage.covered[m] < 1 - 1e-9:  # A cell far from all others.
            samples = 0
            for sample in range(unsigned(len(places))):
                gap = _gap(places, sample, cell, stage.metrics, m, landmarks.reaches)
                if gap <= 1:
                    samples = _offer(near, gaps, samples, sample, gap)
        while nodes + samples > size:
            if gaps[samples - 1] > distances[steps[nodes - 1]]:
                samples -= 1
            else:
                nodes -= 1
        found.counts[node] = nodes + samples
        for n in range(nodes):
            step = steps[n]
            found.slots[node, n] = codes[unsigned(centre + offsets[step])] >> 1
            lag = (stage.lags[step, 0], stage.lags[step, 1], stage.lags[step, 2])
            _put_lag(found.lags, node, n, lag, axes)
        for n in range(samples):
            found.slots[node, nodes + n] = near[n]
            _put_lag(found.lags, node, nodes + n, _lag_to(places, near[n], cell), axes)


def _half_widths(metrics: Floats) -> Floats:
    """Half the size of the box around the unit ball, along each axis of the lags."""
    return np.asarray(np.linalg.norm(np.linalg.inv(metrics), axis=-2))


def _spiral(metric: Floats, widest: Integers, radius: float) -> tuple[Integers, Floats, float]:
    """Steps on a lattice, nearest first, with their distances and the radius that they fill."""
    while True:
        half = np.minimum(_half_widths(metric) * radius + 1e-9, widest).astype(np.int64)
        if np.prod(2.0 * half + 1) <= _LARGEST_BOX:
            break
        radius *= 0.8
    lags = np.indices(tuple(2 * half + 1)).reshape(3, -1).T - half
    distance = np.linalg.norm(lags @ metric, axis=1).round(9)  # Equal distances stay equal.
    order = np.argsort(distance, kind="stable")
    if len(order) > _LONGEST_SPIRAL:
        radius = min(radius, distance[order[_LONGEST_SPIRAL]] - 1e-9)
    order = order[distance[order] <= radius]
    return lags[order], distance[order], radius


def _spacings(points: Floats) -> Floats:
    """The size of the largest box that each point stands for, among boxes that double in size.

    Counting a distant crowd by a few of its members keeps one drillhole from filling a search.
    """
    spacings = np.full(len(points), 2.0**-13)
    left = np.arange(len(points))
    for size in 2.0 ** np.arange(-12, 0):
        scaled = (points[left] / size + 0.381966).round(6)  # Off the edges of regular patterns.
        boxes = np.floor(scaled)
        order = np.lexsort((((scaled - boxes - 0.5) ** 2).sum(axis=1).round(5), *boxes.T))
        left = left[order[np.diff(boxes[order], axis=0, prepend=np.nan).any(axis=1)]]
        spacings[left] = size
    return spacings


@inlined
def _place(stage: Stage, cells: Integers, node: int) -> int:
    """On the stage's lattice."""
    place = 0
    for axis in range(3):
        steps = np.uint32(cells[node, axis]) // np.uint32(stage.strides[axis])
        place = place * stage.shape[axis] + stage.margin[axis] + int(steps)
    return place


@inlined
def _lag_to(places: Floats, sample: int, cell: Triple) -> Triple:
    return places[sample, 0] - cell[0], places[sample, 1] - cell[1], places[sample, 2] - cell[2]


@inlined
def _gap(
    places: Floats, sample: int, cell: Triple, metrics: Floats, m: int, reaches: Floats
) -> float:
    """A sample's distance. One beyond its reach counts as farther, though still in the search."""
    up, down, across = _lag_to(places, sample, cell)
    squared = 0.0
    for a in range(3):
        along = up * metrics[m, 0, a] + down * metrics[m, 1, a] + across * metrics[m, 2, a]
        squared += along**2
    distance = np.sqrt(squared)
    gap = max(distance, min(squared / reaches[m, sample], 0.5 + 0.5 * distance))
    return np.rint(gap * 1e9) * 1e-9  # Rounding error must not decide between equals.


@inlined
def _offer(near: Integers, gaps: Floats, count: int, sample: int, gap: float) -> int:
    """Insert a sample in order of distance, if it is near enough; return the new count."""
    if count < len(near) or gap < gaps[count - 1]:
        count = min(count + 1, len(near))
        place = unsigned(count - 1)
        while place and gaps[unsigned(place - 1)] > gap:
            before = unsigned(place - 1)
            near[place] = near[before]
            gaps[place] = gaps[before]
            place = before
        near[place] = sample
        gaps[place] = gap
    return count


@inlined
def _put_lag(lags: Floats, node: int, n: int, lag: Triple, axes: Floats) -> None:
    for a in range(3):
        lags[node, unsigned(n), a] = lag[0] * axes[0, a] + lag[1] * axes[1, a] + lag[2] * axes[2, a]
