"""How much of a realization is the training image pasted whole."""

from __future__ import annotations

import numpy as np

from ...arrays import Floats, Integers
from ...jit import inlined, kernel
from ..sequential.neighbours import NO_SLOT
from .replicates import NO_RANK, NO_REPLICATE, WIDTH, Strips, on_scale

_WINDOW_CELLS = 576
_LIKENESS = 0.97


def count_copied(
    slots: Integers, field: Floats, sources: Integers, image: Strips, discretization: Integers
) -> int:
    """The nodes in windows that correlate above 0.97 with the part of the image they came from."""
    side = round(_WINDOW_CELLS ** (1 / max(sum(n > 1 for n in slots.shape), 1)))
    return int(_count(slots, field, sources, image, discretization, side))


@kernel
def _count(
    slots: Integers, field: Floats, sources: Integers, image: Strips, steps: Integers, side: int
) -> int:
    _, rows, columns = image.shape
    cells = image.shape[0] * rows * columns
    ranks = image.ranks[WIDTH + image.centre_layer * cells :][:cells]
    copied = 0
    places = np.empty(side**3, np.int64)
    shifts = np.empty(side**3, np.int64)
    values = np.empty(side**3, np.float64)
    for level in range(0, slots.shape[0], side):
        for row in range(0, slots.shape[1], side):
            for column in range(0, slots.shape[2], side):
                count = 0
                for k in range(level, min(level + side, slots.shape[0])):
                    for j in range(row, min(row + side, slots.shape[1])):
                        for i in range(column, min(column + side, slots.shape[2])):
                            slot = slots[k, j, i]
                            if slot != NO_SLOT and sources[slot, 0] != NO_REPLICATE:
                                start = (sources[slot, 0] * rows + sources[slot, 1]) * columns
                                row_start = (k * steps[0] * rows + j * steps[1]) * columns
                                places[count] = row_start + i * steps[2]
                                shifts[count] = start + sources[slot, 2] - places[count]
                                values[count] = on_scale(image, 0, field[slot, 0])
                                count += 1
                if count > _WINDOW_CELLS // 4:
                    shift = _leader(shifts, count)
                    copied += count * _alike(values, count, places, shift, ranks)
    return copied


@inlined
def _leader(votes: Integers, count: int) -> int:
    """The commonest of every fourth vote."""
    leader = votes[0]
    most = 0
    for a in range(0, count, 4):
        equal = 0
        for b in range(a, count, 4):
            equal += votes[b] == votes[a]
        if equal > most:
            leader = votes[a]
            most = equal
    return int(leader)


@inlined
def _alike(values: Floats, count: int, places: Integers, shift: int, ranks: Integers) -> bool:
    x = y = xx = yy = xy = 0.0
    for n in range(count):
        rank = ranks[(places[n] + shift) % len(ranks)]
        if rank == NO_RANK:
            return False
        a = values[n] - values[0]
        b = float(rank)
        x = x + a
        y = y + b
        xx = xx + a * a
        yy = yy + b * b
        xy = xy + a * b
    spreads = (count * xx - x * x) * (count * yy - y * y)
    return bool(spreads > 0 and count * xy - x * y > _LIKENESS * np.sqrt(spreads))
