"""Sequential Gaussian simulation of one zone, with realizations side by side in lanes."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np
from scipy.special import ndtri

from ...arrays import Floats, Integers
from ...jit import kernel, unsigned
from ...simd import LANES, load, prefetch, store
from ...stats.histogram import WIDEST_SCORE
from ...stats.kriging import aligned_rows
from ..runner import Batch, Tick
from .neighbours import NO_SLOT
from .steps import PathStep, PathSteps

_QUANTILES = ndtri((np.arange(2**16) + 0.5) / 2**16)
_LEVELS = (_QUANTILES / _QUANTILES.std()).astype(np.float32)
# A table of values at these scores turns a realization back, to within 0.0001 of a score.
TABLE_SCORES = np.linspace(-WIDEST_SCORE, WIDEST_SCORE, 2**16 + 1)
_CELLS_A_CALL = 2**20


class GaussianSimulator:
    """`scores` are the samples' Gaussian values about a mean of zero, and `values` their grades.

    `back` is a table of the values at `TABLE_SCORES`, or else the mean to add.
    """

    def __init__(
        self, steps: PathSteps, scores: Floats, values: Floats, back: Floats | float
    ) -> None:
        self._steps = steps
        self._scores = scores
        self._held = values[steps.held_samples]
        self._mean = back if isinstance(back, float) else 0.0
        self._table = np.asarray([] if isinstance(back, float) else back, np.float32)
        self.lanes = steps.lanes
        self.nodes = steps.nodes

    def realize(self, numbers: range, tick: Tick) -> Batch:
        slots, steps = self._steps.walk(numbers)
        generators = self._steps.generators(numbers)
        field = aligned_rows(self._steps.slot_count, np.float32)
        field[: len(self._scores)] = self._scores[:, None]
        alone = 0
        for step in steps:
            noise = normal_noise(generators, len(step.counts))
            _draw(field, step, noise)
            alone += len(numbers) * int(np.count_nonzero(step.counts == 0))
            tick(noise.size)
        values = np.empty((len(numbers), 1, *slots.shape), np.float32)
        for start in range(0, slots.size, _CELLS_A_CALL):
            part = slots.ravel()[start : start + _CELLS_A_CALL]
            read_out(field, part, self._table, self._mean, values.reshape(len(numbers), -1), start)
            tick(0)
        for realization in values[:, 0]:
            realization[self._steps.held_cells] = self._held
        return Batch(values, Counter(no_neighbours=alone))


def normal_noise(generators: Sequence[np.random.Generator], *shape: int) -> Floats:
    """(generator, ...), from 65,536 equally likely levels out to 4.3 deviations.

    Looking two random bytes up is quicker than drawing numpy's own normals.
    """
    count = math.prod(shape)
    noise = np.empty((len(generators), count), np.float32)
    for generator, row in zip(generators, noise, strict=True):
        drawn = generator.bit_generator.random_raw(count // 4 + 1).view(np.uint16)
        _LEVELS.take(drawn[:count], out=row, mode="wrap")
    return noise.reshape(len(generators), *shape)


def looked_up(table: Floats, scores: Floats) -> Floats:
    """The values of these scores, in a table of those at `TABLE_SCORES`. NaN stays NaN."""
    places = (np.nan_to_num(scores) + WIDEST_SCORE) * ((len(table) - 1) / (2 * WIDEST_SCORE)) + 0.5
    return table.take(places.astype(np.int32), mode="clip") + 0 * scores


@kernel
def read_out(
    field: Floats, slots: Integers, table: Floats, mean: float, values: Floats, start: int
) -> None:
    """Fill `values`, (lane, cell), from `start` on: by the `table`, or else by the `mean`."""
    last = np.float32(len(table) - 1)
    scale = np.float32(last / (2 * WIDEST_SCORE))
    middle = np.float32(last / 2 + 0.5)
    block = np.empty((256, LANES), np.float32)  # Gathered first, so that the reads overlap.
    for first in range(0, len(slots), len(block)):
        gathered = slots[first : first + len(block)]
        for cell in range(len(gathered)):
            store(block, cell, load(field, gathered[cell] if gathered[cell] != NO_SLOT else 0))
        for lane in range(len(values)):
            row = values[lane, start + first :]
            for cell in range(len(gathered)):
                score = block[cell, lane]
                if gathered[cell] == NO_SLOT:
                    row[cell] = np.nan
                elif len(table):
                    row[cell] = table[np.uint32(min(max(score * scale + middle, 0), last))]
                else:
                    row[cell] = score + mean


@kernel
def _draw(field: Floats, step: PathStep, noise: Floats) -> None:
    """Each node is its kriging estimate, plus its kriging deviation times noise."""
    first, slots, counts, weights, deviations = step
    for lane in range(len(noise)):
        for node in range(len(counts)):
            field[unsigned(first + node), lane] = noise[lane, node]
    for node in range(len(counts)):
        later = unsigned(min(node + 4, len(counts) - 1))
        for n in range(counts[later]):
            prefetch(field, slots[later, n])
        value = load(field, first + node) * deviations[0, node]
        for n in range(counts[node]):
            value += weights[0, node, n] * load(field, slots[node, n])
        store(field, first + node, value)
