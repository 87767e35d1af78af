"""Stretches of drillholes: the intercepts of a rock, and those of a grade shell."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array, Floats, Integers, Mask
from .drilling import Drilling

_LONGEST_GAP = 3  # In samples' lengths. After a longer one, a hole starts anew.


class Intercepts(NamedTuple):
    """Stretches of one rock in one hole. Their ends are halfway to the next samples."""

    holes: Integers
    rocks: Integers
    middles: Floats
    lengths: Floats
    directions: Floats  # Of their holes.

    def take(self, which: Mask) -> Intercepts:
        columns: list[Array] = [column[which] for column in self]
        return Intercepts(*columns)


def down_holes(drilling: Drilling) -> list[Integers]:
    """Each hole's samples, from its top."""
    order = np.lexsort((-drilling.along, drilling.holes))
    return np.split(order, np.cumsum(np.bincount(drilling.holes))[:-1])


def intercepts_of(drilling: Drilling, rocks: Integers) -> Intercepts:
    """Two runs of a rock are one intercept if the gap is no longer than the longer run."""
    rows = np.concatenate(down_holes(drilling))
    holes = drilling.holes[rows]
    depths = -drilling.along[rows]
    apart = np.diff(depths)
    joined = (np.diff(holes) == 0) & (apart <= _LONGEST_GAP * drilling.step)
    margins = np.where(joined, apart, drilling.step) / 2
    tops = depths - np.append(drilling.step / 2, margins)
    bottoms = depths + np.append(margins, drilling.step / 2)

    first = np.flatnonzero(np.append(True, ~joined | (np.diff(rocks[rows]) != 0)))
    last = np.append(first[1:], len(rows)) - 1
    order = np.argsort(rocks[rows[first]], kind="stable")
    first = first[order]
    last = last[order]
    lengths = bottoms[last] - tops[first]
    goes_on = tops[first[1:]] - bottoms[last[:-1]] <= np.maximum(lengths[1:], lengths[:-1])
    goes_on &= (np.diff(holes[first]) == 0) & (np.diff(rocks[rows[first]]) == 0)
    first = first[np.append(True, ~goes_on)]
    last = last[np.append(~goes_on, True)]

    directions = drilling.directions[holes[first]]
    centres = rows[(first + last) // 2]
    shifts = (tops[first] + bottoms[last]) / 2 + drilling.along[centres]
    middles = drilling.points[centres] - shifts[:, None] * directions
    lengths = np.maximum(bottoms[last] - tops[first], 1e-9)
    return Intercepts(holes[first], rocks[rows[first]], middles, lengths, directions)


def in_shell(drilling: Drilling, excess: Floats, shortest: int) -> Mask:
    """The samples in the stretches that together have most `excess` of grade over the cutoff.

    No stretch, and no waste between two, is under so many samples long.
    """
    found = np.zeros(len(excess), bool)
    for rows in down_holes(drilling):
        gaps = -np.diff(drilling.along[rows]) > max(_LONGEST_GAP, shortest) * drilling.step
        for part in np.split(rows, np.flatnonzero(gaps) + 1):
            found[part] = best_stretches(excess[part], shortest)
    return found


def best_stretches(excess: Floats, shortest: int, cost: float = 0) -> Mask:
    """Those with most excess, less a `cost` for each.

    It is by dynamic programming over where the last stretch, and the last waste, may end.

    >>> best_stretches(np.array([-1, 3, -1, 1, -2, -2, 1.5, -2]), 2).astype(int).tolist()
    [0, 1, 1, 1, 0, 0, 0, 0]
    """
    sums = np.append(0, np.cumsum(excess + 1e-12)).tolist()
    count = len(excess)
    ore = [-np.inf] * (count + 1)
    starts = [(0, 0)] * (count + 1)
    waste = [(0.0, 0)] * (count + 1)  # The best sum before a stretch starts here, and its end.
    opening = (-np.inf, 0)
    for end in range(1, count + 1):
        waste[end] = waste[end - 1]
        if (back := end - shortest) >= 0:
            waste[end] = max(waste[end], (ore[back], back))
            opening = max(opening, (waste[back][0] - sums[back], back))
            ore[end] = opening[0] + sums[end] - cost
            starts[end] = (opening[1], waste[opening[1]][1])
    found = np.zeros(count, bool)
    end = int(np.argmax(ore)) if max(ore) > 0 else 0
    while end:
        start, earlier = starts[end]
        found[start:end] = True
        end = earlier
    return found
