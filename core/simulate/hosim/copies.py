"""How much of a realization is the training image pasted whole."""

from __future__ import annotations

import numpy as np

from ...arrays import Floats, Integers
from ...jit import kernel
from ..sequential.neighbours import NO_SLOT
from .replicates import NO_RANK, NO_REPLICATE, WIDTH, Strips, on_scale

_WINDOW_CELLS, _LIKENESS = 576, 0.97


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
    first, copied = WIDTH + image.centre_layer * cells, 0
    places, shifts = np.empty(side**3, np.int64), np.empty(side**3, np.int64)
    values = np.empty(side**3)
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
                    origins = (places[:count] + _leader(shifts[:count])) % cells
                    copied += count * _alike(values[:count], image.ranks[first + origins])
    return copied


@kernel
def _leader(votes: Integers) -> int:
    """The commonest of every fourth vote."""
    ordered, leader, most, run = np.sort(votes[::4]), votes[0], 0, 0
    for n in range(1, len(ordered)):
        run = run + 1 if ordered[n] == ordered[n - 1] else 0
        if run > most:
            leader, most = ordered[n], run
    return int(leader)


@kernel
def _alike(values: Floats, ranks: Integers) -> bool:
    a, b = values - values.mean(), ranks - ranks.mean()
    return bool(
        ranks.max() != NO_RANK
        and (a * b).sum() > _LIKENESS * np.sqrt((a * a).sum() * (b * b).sum())
    )
