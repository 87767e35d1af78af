"""Stretches of drillholes: the intercepts of a rock, and those of a grade shell."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Integers, Mask
from .drilling import Drilling

_LONGEST_GAP = 3  # In samples' lengths. After a longer one, a hole starts anew.


class Intercepts(NamedTuple):
    """One for each hole that has the rock. Their ends are halfway to the next samples."""

    holes: Integers
    entries: Floats
    exits: Floats
    share: float  # Of the rock's samples that lie in them.


def down_holes(drilling: Drilling) -> list[Integers]:
    """Each hole's samples, from its top."""
    order = np.lexsort((-drilling.along, drilling.holes))
    return np.split(order, np.cumsum(np.bincount(drilling.holes))[:-1])


def intercepts_of(drilling: Drilling, inside: Mask) -> Intercepts:
    """In each hole, the stretch in which the rock most outweighs the others."""
    holes = []
    ends = []
    held = 0
    for hole, rows in enumerate(down_holes(drilling)):
        if not inside[rows].any():
            continue
        sums = np.append(0, np.cumsum(np.where(inside[rows], 1, -1.001)))
        last = int(np.argmax(sums - np.minimum.accumulate(sums)))
        first = int(np.argmin(sums[:last]))
        along = drilling.along[rows]
        limits = []
        for row, beyond, upward in ((first, first - 1, 1), (last - 1, last, -1)):
            gap = abs(along[beyond] - along[row]) if 0 <= beyond < len(rows) else np.inf
            gap = gap if gap <= _LONGEST_GAP * drilling.step else drilling.step
            limits.append(drilling.points[rows[row]] + upward * gap / 2 * drilling.directions[hole])
        holes.append(hole)
        ends.append(limits)
        held += int(inside[rows[first:last]].sum())
    entries, exits = np.reshape(ends, (-1, 2, 3)).transpose(1, 0, 2)
    return Intercepts(np.array(holes), entries, exits, held / max(int(inside.sum()), 1))


def in_shell(drilling: Drilling, excess: Floats, shortest: int) -> Mask:
    """The samples in the stretches that together have most `excess` of grade over the cutoff.

    No stretch, and no waste between two, is under so many samples long.
    """
    found = np.zeros(len(excess), bool)
    for rows in down_holes(drilling):
        gaps = -np.diff(drilling.along[rows]) > max(_LONGEST_GAP, shortest) * drilling.step
        for part in np.split(rows, np.flatnonzero(gaps) + 1):
            found[part] = _best_stretches(excess[part], shortest)
    return found


def _best_stretches(excess: Floats, shortest: int) -> Mask:
    """By dynamic programming over where the last stretch, and the last waste, may end.

    >>> _best_stretches(np.array([-1, 3, -1, 1, -2, -2, 1.5, -2]), 2).astype(int).tolist()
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
            ore[end] = opening[0] + sums[end]
            starts[end] = (opening[1], waste[opening[1]][1])
    found = np.zeros(count, bool)
    end = int(np.argmax(ore)) if max(ore) > 0 else 0
    while end:
        start, earlier = starts[end]
        found[start:end] = True
        end = earlier
    return found
