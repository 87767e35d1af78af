"""Sequential indicator simulation of one zone, with realizations side by side in lanes."""

from __future__ import annotations

from collections import Counter

import numpy as np

from ...arrays import Floats, Integers
from ...jit import kernel
from ...simd import if_above, if_equal, load, store
from ...stats.kriging import aligned_rows
from ..runner import Batch, Tick
from .cleaning import NO_CATEGORY, Cleaner
from .neighbours import NO_SLOT
from .steps import Step, Steps

_NOTABLE = 0.01  # Smaller corrections of the order relations are not counted.


class IndicatorSimulator:
    """`classes` are the samples' indices among `codes`, whose global shares are `proportions`.

    The steps hold one model for each code, or one for all.
    """

    def __init__(
        self,
        steps: Steps,
        classes: Integers,
        codes: Integers,
        proportions: Floats,
        cleaner: Cleaner | None,
    ) -> None:
        self._steps, self._classes, self._cleaner = steps, classes, cleaner
        self._codes = np.full(NO_CATEGORY + 1, np.nan, np.float32)
        self._codes[: len(codes)] = codes
        self._proportions = proportions.astype(np.float32)
        self.lanes, self.nodes = steps.lanes, steps.nodes

    def realize(self, numbers: range, tick: Tick) -> Batch:
        (slots, steps), generators = self._steps.walk(numbers), self._steps.generators(numbers)
        field, counts = aligned_rows(self._steps.slot_count, np.float32), Counter[str]()
        field[: len(self._classes)] = self._classes[:, None]
        room = aligned_rows(len(self._proportions) + 1, np.float32)
        for step in steps:
            draws = np.array([own.random(len(step.counts), np.float32) for own in generators])
            _draw(field, step, draws, self._proportions, room)
            counts["order_relations"] += int(room[-1, : len(numbers)].sum())
            counts["no_neighbours"] += len(numbers) * int(np.count_nonzero(step.counts == 0))
            tick(draws.size)
        values, filled = np.empty((len(numbers), 1, *slots.shape), np.float32), slots != NO_SLOT
        by_lane, own_slots = field[:, : len(numbers)].astype(np.uint8).T.copy(), slots[filled]
        for lane, own in enumerate(by_lane):
            classes: Integers = np.full(slots.shape, NO_CATEGORY, np.uint8)
            classes[filled] = own[own_slots]
            if self._cleaner:
                cleaned = self._cleaner.clean(classes, tick)
                counts["cleaned"] += int(np.count_nonzero(cleaned != classes))
                classes = cleaned
            values[lane, 0] = self._codes[classes]
            tick(0)
        return Batch(values, counts)


@kernel
def _draw(field: Floats, step: Step, draws: Floats, proportions: Floats, room: Floats) -> None:
    """Krige each category's probability, correct the order relations, and draw one.

    Probabilities are cut to [0, 1] and divided by their sum; if that is zero, the global
    proportions stand in. The last row of `room` gets each lane's number of corrections.
    """
    first, slots, counts, weights, _ = step
    for lane in range(len(draws)):
        for node in range(len(counts)):
            field[first + node, lane] = draws[lane, node]
    categories = len(proportions)
    room[categories] = 0
    zero = corrected = load(room, categories)
    for node in range(len(counts)):
        total = cut = zero
        for category in range(categories):
            model, share = min(category, len(weights) - 1), proportions[category]
            chance = zero + share
            for n in range(counts[node]):
                indicator = if_equal(load(field, slots[node, n]), category, 1 - share, -share)
                chance += weights[model, node, n] * indicator
            kept = if_above(chance, 1, 1, if_above(chance, 0, chance, 0))
            total, cut = total + kept, cut + (kept - chance) * (kept - chance)
            store(room, category, kept)
        corrected += if_above(cut + (total - 1) * (total - 1), _NOTABLE**2, 1, 0)
        rest, chosen = load(field, first + node) * if_above(total, 0, total, 1), zero
        for category in range(categories):
            chance = if_above(total, 0, load(room, category), proportions[category])
            chosen = if_above(0, rest, chosen, if_above(chance, 0, category, chosen))
            rest -= chance
        store(field, first + node, chosen)
    store(room, categories, corrected)
