"""The nearest samples to any targets, with a limit on how many one drillhole may give."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Integers
from ..jit import inlined, kernel, unsigned

_LEAF = 16
_SEVERAL = -1


class Tree(NamedTuple):
    """A k-d tree. Node 1 holds all samples, and node n is halved into 2n and 2n + 1."""

    order: Integers  # The samples, so that each node's are together.
    points: Floats  # In that order.
    holes: Integers  # By sample, counted from 0.
    spans: Integers  # (node, 2): its part of `order`.
    boxes: Floats  # (node, lowest or highest, xyz)
    sole_holes: Integers  # Each node's hole, or `_SEVERAL`.
    hole_count: int

    @classmethod
    def of(cls, points: Floats, holes: Integers) -> Tree:
        nodes = 2 << ((len(points) - 1) // _LEAF).bit_length()
        order = np.arange(len(points))
        edges = np.array([0, len(points)])
        spans = np.zeros((nodes, 2), np.int64)
        boxes = np.zeros((nodes, 2, 3))
        sole = np.full(nodes, _SEVERAL)
        for depth in range(nodes.bit_length() - 1):  # All nodes of one depth at a time.
            count = 2**depth
            level = slice(count, 2 * count)
            starts = edges[:-1]
            ordered = points[order]
            spans[level] = np.column_stack([starts, edges[1:]])
            ends = (np.minimum, np.maximum)
            boxes[level] = np.stack([end.reduceat(ordered, starts) for end in ends], axis=1)
            first, last = (end.reduceat(holes[order], starts) for end in ends)
            sole[level] = np.where(first == last, first, _SEVERAL)
            node = np.arange(count).repeat(np.diff(edges))
            sides = np.diff(boxes[level], axis=1)[:, 0]
            longest = sides.argmax(axis=1)[node]
            along = (ordered - boxes[level, 0][node])[np.arange(len(ordered)), longest]
            order = order[np.argsort(node + along / (2 * sides.max(axis=1)[node] + 1e-300))]
            edges = np.insert(edges, np.arange(1, count + 1), (starts + edges[1:]) // 2)
        return cls(order, points[order], holes, spans, boxes, sole, int(holes.max()) + 1)


class Search:
    """Distances count after multiplying by `scaling`."""

    def __init__(self, points: Floats, holes: Integers, scaling: Floats | None = None) -> None:
        self._corner = points[0]
        self._scaling = np.eye(3) if scaling is None else scaling
        self._tree = Tree.of((points - self._corner) @ self._scaling, holes)

    def nearest(
        self, targets: Floats, size: int, most_a_hole: int, skipped: Integers | None = None
    ) -> tuple[Integers, Integers]:
        """(target, neighbour), and how many each target has. It does without its `skipped` hole."""
        found = np.zeros((len(targets), size), np.int64)
        counts = np.empty(len(targets), np.int32)
        skipped = np.full(len(targets), -1) if skipped is None else skipped
        scaled = (targets - self._corner) @ self._scaling
        holes = self._tree.holes
        find_nearest(self._tree, scaled, np.inf, most_a_hole, holes, skipped, found, counts)
        return found, counts


@kernel
def find_nearest(
    tree: Tree,
    targets: Floats,
    radius: float,
    most_a_hole: int,
    groups: Integers,
    skipped: Integers,
    nearest: Integers,
    counts: Integers,
) -> None:
    """Fill each target's row of `nearest`, by distance and then by index.

    A target does without the samples whose group is its `skipped`.
    """
    size = nearest.shape[1]
    holes = tree.holes
    boxes = tree.boxes
    gaps = np.empty(size)
    taken = np.zeros(tree.hole_count, np.int32)
    waiting = np.empty(64, np.int64)
    box_gaps = np.empty(64)  # To the box of each waiting node.
    for target in range(len(targets)):
        x = targets[target, 0]
        y = targets[target, 1]
        z = targets[target, 2]
        near = nearest[target]
        count = 0
        limit = radius
        depth = 1
        waiting[0] = 1
        box_gaps[0] = 0
        while depth:
            depth -= 1
            node = unsigned(waiting[unsigned(depth)])
            box_gap = box_gaps[unsigned(depth)]
            hole = tree.sole_holes[node]
            if box_gap > limit:
                continue
            full = hole != _SEVERAL and taken[hole] == most_a_hole
            if full and box_gap > gaps[_last_of(hole, holes, near, count)]:
                continue
            if 2 * node < len(boxes):
                left = _to_box(boxes, unsigned(2 * node), x, y, z)
                right = _to_box(boxes, unsigned(2 * node + 1), x, y, z)
                waiting[depth] = 2 * node + (left <= right)
                box_gaps[depth] = max(left, right)
                waiting[depth + 1] = waiting[depth] ^ 1
                box_gaps[depth + 1] = min(left, right)
                depth += 2
                continue
            for at in range(unsigned(tree.spans[node, 0]), unsigned(tree.spans[node, 1])):
                u = tree.points[at, 0] - x
                v = tree.points[at, 1] - y
                w = tree.points[at, 2] - z
                if u * u + v * v + w * w > (limit + 1e-7) ** 2:
                    continue
                gap = _length(u, v, w)
                sample = tree.order[at]
                if gap > limit or groups[unsigned(sample)] == skipped[target]:
                    continue
                place = count  # Of the sample that must give way, if one must.
                hole = holes[unsigned(sample)]
                if taken[unsigned(hole)] == most_a_hole:
                    place = _last_of(hole, holes, near, count)
                elif count == size:
                    place = size - 1
                if place == count:
                    count += 1
                elif _precedes(gap, sample, gaps[place], near[place]):
                    taken[holes[near[place]]] -= 1
                else:
                    continue
                taken[unsigned(hole)] += 1
                _insert(near, gaps, place, sample, gap)
                if count == size:
                    limit = gaps[size - 1]
        counts[target] = count
        for sample in near[:count]:
            taken[holes[sample]] = 0


@inlined
def _length(x: float, y: float, z: float) -> float:
    return np.rint(np.sqrt(x * x + y * y + z * z) * 1e8) * 1e-8  # Equal distances stay equal.


@inlined
def _to_box(boxes: Floats, node: int, x: float, y: float, z: float) -> float:
    return _length(
        max(boxes[node, 0, 0] - x, x - boxes[node, 1, 0], 0.0),
        max(boxes[node, 0, 1] - y, y - boxes[node, 1, 1], 0.0),
        max(boxes[node, 0, 2] - z, z - boxes[node, 1, 2], 0.0),
    )


@inlined
def _precedes(gap: float, sample: int, other_gap: float, other: int) -> bool:
    return gap < other_gap or (gap == other_gap and sample < other)


@inlined
def _insert(near: Integers, gaps: Floats, free: int, sample: int, gap: float) -> None:
    """Put a sample in its place by distance, moving those between there and `free` back by one."""
    place = unsigned(free)
    while place:
        before = unsigned(place - 1)
        if not _precedes(gap, sample, gaps[before], near[before]):
            break
        near[place] = near[before]
        gaps[place] = gaps[before]
        place = before
    near[place] = sample
    gaps[place] = gap


@inlined
def _last_of(hole: int, holes: Integers, near: Integers, count: int) -> int:
    place = count - 1
    while holes[unsigned(near[unsigned(place)])] != hole:
        place -= 1
    return place
