"""Sequential Gaussian simulation of independent factors along one path, with one search a cell."""

from __future__ import annotations

from collections import Counter

import numpy as np

from ...arrays import Floats, Integers
from ...jit import kernel, unsigned
from ...simd import LANES, load, store
from ...stats.kriging import aligned_rows
from ..runner import Batch, Seed, Tick
from ..sequential.gaussian import normal_noise
from ..sequential.neighbours import NO_SLOT
from ..sequential.steps import PathStep, PathSteps
from .decoding import Decoder, Factors, decode

_CELLS_A_CALL = 2**13
_CELLS_IN_CACHE = 64


class PointSimulator:
    """`steps` has a model for each factor. `values` are the samples' grades, NaN if unmeasured."""

    def __init__(self, steps: PathSteps, factors: Factors, values: Floats, seed: Seed) -> None:
        self._steps = steps
        self._factors = factors
        self._seed = seed
        self._held = values[steps.held_samples].T
        self.lanes = steps.lanes
        self.nodes = steps.nodes

    def realize(self, numbers: range, tick: Tick) -> Batch:
        slots, steps = self._steps.walk(numbers)
        generators = self._steps.generators(numbers)
        size = len(self._held)
        decoder = self._factors.decoder
        alone = 0
        fields = aligned_rows(size * self._steps.slot_count, np.float32).reshape(size, -1, LANES)
        self._factors.condition(list(fields), numbers, self._seed, tick)
        for step in steps:
            noise = normal_noise(generators, len(step.counts), size)
            _draw(fields, step, noise)
            alone += len(numbers) * int(np.count_nonzero(step.counts == 0))
            tick(len(numbers) * len(step.counts))
        values = np.full((len(numbers), size, *slots.shape), np.nan, np.float32)
        cells = np.flatnonzero(slots != NO_SLOT)
        flat = values.reshape(len(numbers), size, -1)
        for start in range(0, len(cells), _CELLS_A_CALL):
            _read_out(fields, slots.ravel(), cells[start : start + _CELLS_A_CALL], decoder, flat)
            tick(0)
        held = (slice(None), *self._steps.held_cells)
        imputed = np.isnan(self._held)
        for realization in values:
            realization[held] = decoder.total.cut(
                np.where(imputed, realization[held], self._held), imputed
            )
        return Batch(values, Counter(no_neighbours=alone))


@kernel
def _draw(fields: Floats, step: PathStep, noise: Floats) -> None:
    first, slots, counts, weights, deviations = step
    for k in range(len(fields)):
        field = fields[k]
        for lane in range(len(noise)):
            for node in range(len(counts)):
                field[unsigned(first + node), lane] = noise[lane, node, k]
        for node in range(len(counts)):
            value = load(field, first + node) * deviations[k, node]
            for n in range(counts[node]):
                value += weights[k, node, n] * load(field, slots[node, n])
            store(field, first + node, value)


@kernel
def _read_out(
    fields: Floats, slots: Integers, cells: Integers, decoder: Decoder, values: Floats
) -> None:
    size = len(fields)
    lanes = len(values)
    width = _CELLS_IN_CACHE * LANES  # The same for any number of lanes, and so is the rounding.
    factors = np.zeros((size, width), np.float32)
    grades = np.empty((size, width), np.float32)
    for first in range(0, len(cells), width // lanes):
        part = cells[first : first + width // lanes]
        factors.fill(0)
        for k in range(size):
            for cell in range(len(part)):
                slot = unsigned(slots[part[cell]])
                for lane in range(lanes):
                    factors[k, unsigned(cell * lanes + lane)] = fields[k, slot, lane]
        decode(factors, grades, decoder)
        for lane in range(lanes):
            for v in range(size):
                for cell in range(len(part)):
                    values[lane, v, unsigned(part[cell])] = grades[v, unsigned(cell * lanes + lane)]
