"""Stretches of many holes at once: overlaps, gaps and intersections."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Floats, Integers, Mask

TOLERANCE = 1e-4  # Depths nearer than this differ only by rounding, such as float32's.


def places(hole: Integers, depth: Floats) -> Array:
    """Keys that sort and search by hole, then depth: numpy orders complex numbers that way."""
    return hole + 1j * depth


def ranges(first: Integers, count: Integers) -> tuple[Integers, Integers]:
    """All members of several ranges, after the index of the range that each belongs to.

    >>> [part.tolist() for part in ranges(np.array([5, 0]), np.array([2, 1]))]
    [[0, 0, 1], [5, 6, 0]]
    """
    owner = np.repeat(np.arange(len(count)), count)
    return owner, np.arange(len(owner)) + (first - np.cumsum(count) + count)[owner]


@dataclass(frozen=True, eq=False)
class Intervals:
    """They are *tidy* if sorted by hole and depth, with no overlap."""

    hole: Integers
    start: Floats
    end: Floats

    @classmethod
    def between(cls, tops: Array, bottoms: Array) -> Intervals:
        return cls(tops.real.astype(int), tops.imag, bottoms.imag)

    def joined(self, other: Intervals) -> Intervals:
        tops = np.append(self.tops, other.tops)
        return Intervals.between(tops, np.append(self.bottoms, other.bottoms))

    def __len__(self) -> int:
        return len(self.hole)

    @property
    def length(self) -> Floats:
        return self.end - self.start

    @property
    def middle(self) -> Floats:
        return (self.start + self.end) / 2

    @property
    def tops(self) -> Array:
        return places(self.hole, self.start)

    @property
    def bottoms(self) -> Array:
        return places(self.hole, self.end)

    def take(self, rows: Array) -> Intervals:
        return Intervals(self.hole[rows], self.start[rows], self.end[rows])

    def deepest(self, holes: int) -> Floats:
        """The last depth in each hole; 0 in a hole without intervals."""
        depths = np.zeros(holes)
        np.maximum.at(depths, self.hole, self.end)
        return depths


@dataclass(frozen=True, eq=False)
class Profile:
    """One value at each depth, on tidy intervals."""

    intervals: Intervals
    values: Floats
    rows: Integers  # The given interval that each value came from; the first, if from several.

    @property
    def metal(self) -> float:
        return float(np.sum(self.values * self.intervals.length))


def resolve(intervals: Intervals, values: Floats, average: bool = True) -> Profile:
    """Give each depth the value of the shortest interval that has one there.

    Among equally short intervals it is their mean, or else the first one's value.
    """
    rows = np.flatnonzero(~np.isnan(values))
    known = intervals.take(rows)
    edges = np.unique(np.concatenate([known.tops, known.bottoms]))
    first = np.searchsorted(edges, known.tops)
    owner, piece = ranges(first, np.searchsorted(edges, known.bottoms) - first)
    lengths = known.length[owner]
    shortest = np.full(len(edges), np.inf)
    np.minimum.at(shortest, piece, lengths)
    wins = lengths <= shortest[piece] + TOLERANCE
    winners = rows[owner[wins]]
    used, leader, group = np.unique(piece[wins], return_index=True, return_inverse=True)
    mean = np.bincount(group, values[winners]) / np.bincount(group)
    pieces = Intervals.between(edges[used], edges[used + 1])
    return Profile(pieces, mean if average else values[winners[leader]], winners[leader])


def intersect(some: Intervals, tidy: Intervals) -> tuple[Integers, Integers, Floats]:
    """Each pair that shares ground: its index in `some`, that in `tidy`, and the length shared."""
    first = np.searchsorted(tidy.bottoms, some.tops, "right")
    one, other = ranges(first, np.searchsorted(tidy.tops, some.bottoms) - first)
    bottom = np.minimum(some.end[one], tidy.end[other])
    return one, other, bottom - np.maximum(some.start[one], tidy.start[other])


def predecessors(intervals: Intervals) -> Integers:
    """For each interval, the one that reaches deepest of those that start above it; -1 if none.

    It overlaps that one if it starts above its end, and follows a gap if it starts below.
    """
    order = np.lexsort((intervals.end, intervals.start, intervals.hole))
    _, rank = np.unique(intervals.bottoms[order], return_inverse=True)
    leads = rank == np.maximum.accumulate(rank)
    leader = order[np.maximum.accumulate(np.where(leads, np.arange(len(order)), 0))]
    before = np.full(len(order), -1)
    before[order[1:]] = leader[:-1]
    return np.where(intervals.hole[before] == intervals.hole, before, -1)


def overlapping(intervals: Intervals) -> Mask:
    """Which intervals share ground with any other."""
    before = predecessors(intervals)
    found: Mask = (before >= 0) & (intervals.start < intervals.end[before] - TOLERANCE)
    found[before[found]] = True
    return found


def cut(tidy: Intervals, cuts: Array) -> Intervals:
    """The intervals divided at these `places`, except where that would leave a sliver."""
    cuts = np.unique(cuts)
    cuts = cuts[np.abs(np.diff(cuts, prepend=-1)) > TOLERANCE]
    first = np.searchsorted(cuts, tidy.tops + 1j * TOLERANCE, "right")
    count = np.searchsorted(cuts, tidy.bottoms - 1j * TOLERANCE) - first
    inside = cuts[ranges(first, np.maximum(count, 0))[1]]
    return Intervals.between(
        np.sort(np.concatenate([tidy.tops, inside])),
        np.sort(np.concatenate([tidy.bottoms, inside])),
    )


def divide(tidy: Intervals, count: Integers, step: Floats) -> Intervals:
    """Each interval as `count` parts, `step` long from its top. The last takes what remains."""
    owner, part = ranges(np.zeros(len(tidy), int), count)
    top = tidy.start[owner]
    size = step[owner]
    end = np.where(part == count[owner] - 1, tidy.end[owner], top + (part + 1) * size)
    return Intervals(tidy.hole[owner], top + part * size, end)


def divide_evenly(tidy: Intervals, longest: Floats | float) -> Intervals:
    """Each interval as the fewest equal parts that are no longer than `longest`."""
    count = np.maximum(np.ceil((tidy.length - TOLERANCE) / longest), 1).astype(int)
    return divide(tidy, count, tidy.length / count)
