"""The search for a node's nearest samples and earlier nodes.

Every value has a slot: the samples come first, then the nodes in the order of the path.
A node is known to those with a higher slot, so any part of a path can be searched alone.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Integers
from ...jit import inlined, kernel
from ...simd import prefetch
from .multigrid import Stage, on_lattice

NO_SLOT = 2**31 - 1
_CROWDING = 4.0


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
        lags = np.empty((nodes, size, 3))
        return cls(slots, lags, np.empty(nodes, np.int32))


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
    steps = np.empty(size + 1, np.int64)
    near = np.empty(size, np.int32)
    gaps = np.empty(size)
    offsets = stage.offsets
    distances = stage.distances
    places = landmarks.places
    first_sample = stage.first_sample
    filed = stage.samples
    reaches = landmarks.reaches
    for node in range(len(cells)):
        k = cells[node, 0]
        j = cells[node, 1]
        i = cells[node, 2]
        m = metrics[node]
        centre = _place(stage, cells, node)
        later = min(node + 2, len(cells) - 1)
        ahead = _place(stage, cells, later)
        first = stage.spiral_starts[m]
        for step in range(first, min(first + 2 * size, stage.spiral_starts[m + 1])):
            prefetch(codes, ahead + offsets[step])
        known = 2 * (first_slot + node)
        slack = stage.slack[m]
        nodes = 0
        samples = 0
        limit = 1.0
        for step in range(stage.spiral_starts[m], stage.spiral_starts[m + 1]):
            if distances[step] - slack > limit:
                break
            at = centre + offsets[step]
            steps[nodes] = step
            nodes += (codes[at] < known) & (nodes < size) & (distances[step] <= limit)
            if nodes == size:
                limit = min(limit, distances[steps[size - 1]])
            if codes[at] & 1:
                for entry in range(first_sample[at], first_sample[at + 1]):
                    sample = filed[entry] + 0  # Widened, so that the parts compile once.
                    gap = _gap(places, sample, k, j, i, stage.metrics, m, reaches)
                    if gap <= limit:
                        samples = _offer(near, gaps, samples, sample, gap)
                if samples == size:
                    limit = min(limit, gaps[size - 1])
        if nodes + samples < size and stage.covered[m] < 1 - 1e-9:  # A cell far from all others.
            samples = 0
            for sample in range(len(places)):
                gap = _gap(places, sample, k, j, i, stage.metrics, m, reaches)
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
            found.slots[node, n] = codes[centre + offsets[step]] >> 1
            up = stage.lags[step, 0]
            down = stage.lags[step, 1]
            across = stage.lags[step, 2]
            _put_lag(found.lags, node, n, up, down, across, axes)
        for n in range(samples):
            sample = found.slots[node, nodes + n] = near[n]
            up = places[sample, 0] - k
            down = places[sample, 1] - j
            across = places[sample, 2] - i
            _put_lag(found.lags, node, nodes + n, up, down, across, axes)


@inlined
def _place(stage: Stage, cells: Integers, node: int) -> int:
    """On the stage's lattice."""
    place = 0
    for axis in range(3):
        steps = np.uint32(cells[node, axis]) // np.uint32(stage.strides[axis])
        place = place * stage.shape[axis] + stage.margin[axis] + int(steps)
    return place


@inlined
def _gap(
    places: Floats, sample: int, k: int, j: int, i: int, metrics: Floats, m: int, reaches: Floats
) -> float:
    """A sample's distance. One beyond its reach counts as farther, though still in the search."""
    up = places[sample, 0] - k
    down = places[sample, 1] - j
    across = places[sample, 2] - i
    squared = 0.0
    for a in range(3):
        squared += (
            up * metrics[m, 0, a] + down * metrics[m, 1, a] + across * metrics[m, 2, a]
        ) ** 2
    distance = np.sqrt(squared)
    gap = max(distance, min(squared / reaches[m, sample], 0.5 + 0.5 * distance))
    return np.rint(gap * 1e9) * 1e-9  # Rounding error must not decide between equals.


@inlined
def _offer(near: Integers, gaps: Floats, count: int, sample: int, gap: float) -> int:
    """Insert a sample in order of distance, if it is near enough; return the new count."""
    if count < len(near) or gap < gaps[count - 1]:
        count = min(count + 1, len(near))
        place = count - 1
        while place > 0 and gaps[place - 1] > gap:
            near[place] = near[place - 1]
            gaps[place] = gaps[place - 1]
            place -= 1
        near[place] = sample
        gaps[place] = gap
    return count


@inlined
def _put_lag(
    lags: Floats, node: int, n: int, up: float, down: float, across: float, axes: Floats
) -> None:
    for a in range(3):
        lags[node, n, a] = up * axes[0, a] + down * axes[1, a] + across * axes[2, a]
