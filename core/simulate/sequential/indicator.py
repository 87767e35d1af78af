"""Sequential indicator simulation of one zone, with realizations side by side in lanes."""

from __future__ import annotations

from collections import Counter

import numpy as np

from ...arrays import Floats, Integers, Mask
from ...jit import kernel
from ...simd import LANES, if_above, if_equal, load, store
from ...stats.kriging import aligned_rows
from ..runner import Batch, Tick
from .cleaning import NO_CATEGORY, Cleaner
from .neighbours import NO_SLOT
from .steps import Step, Steps

_NOTABLE = 0.01  # Smaller corrections of the order relations are not counted.
_PILOT_NODES = 150_000
_PILOT_ROUNDS = 8
_MOST_PILOT_BATCHES = 8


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
        self._steps = steps
        self._classes = classes
        self._cleaner = cleaner
        self._codes = np.full(NO_CATEGORY + 1, np.nan, np.float32)
        self._codes[: len(codes)] = codes
        self._proportions = proportions.astype(np.float32)
        self.lanes = steps.lanes
        self.nodes = steps.nodes
        self._tilts = np.ones(len(codes), np.float32)
        self._tilted_steps = 0

    def steer(self, tick: Tick) -> None:
        """Tilt the odds on the first part of the path, until trial runs average the proportions.

        Every realization gets the same tilt, so their proportions still vary.
        """
        steps, generator = self._steps.trial(_PILOT_NODES, tick)
        if not steps:
            return
        first = steps[0].first_slot
        last = steps[-1].first_slot + len(steps[-1].counts)
        batches = [  # A small grid's proportions vary more, and its trials cost less.
            [generator.random((LANES, len(step.counts)), np.float32) for step in steps]
            for _ in range(np.clip(_PILOT_NODES // (last - first), 1, _MOST_PILOT_BATCHES))
        ]
        field, room = self._start(last)
        target = self._proportions
        held = np.bincount(self._classes[self._steps.held_samples], minlength=len(target))
        # A rare category's share in the trial is too uncertain to be matched closely.
        noise = 2 / (last - first)
        pace = 0.5
        worst = np.inf
        logs = best = misses = np.zeros(len(target))
        for _ in range(_PILOT_ROUNDS):
            tilts = np.exp(logs).astype(np.float32)
            found = np.zeros(len(target))
            for draws in batches:
                for step, own in zip(steps, draws, strict=True):
                    _draw(field, step, own, target, tilts, room)
                    tick(0)
                found += [np.count_nonzero(field[first:last] == c) for c in range(len(target))]
            found = (found / found.sum() * self.nodes + held) / (self.nodes + held.sum())
            if (error := np.abs(found - target).sum()) < worst:
                best = logs
                worst = error
                misses = np.log((target + noise) / (found + noise))
            else:
                pace /= 3
            if worst < 0.002:
                break
            logs = best + pace * np.clip(misses, -1, 1)
        self._tilts = np.exp(best).astype(np.float32)
        self._tilted_steps = len(steps)

    def _start(self, slots: int) -> tuple[Floats, Floats]:
        field = aligned_rows(slots, np.float32)
        field[: len(self._classes)] = self._classes[:, None]
        return field, aligned_rows(len(self._proportions) + 1, np.float32)

    def realize(self, numbers: range, tick: Tick) -> Batch:
        slots, steps = self._steps.walk(numbers)
        generators = self._steps.generators(numbers)
        field, room = self._start(self._steps.slot_count)
        counts = Counter[str]()
        for index, step in enumerate(steps):
            tilts = self._tilts if index < self._tilted_steps else np.ones_like(self._tilts)
            draws = np.array([own.random(len(step.counts), np.float32) for own in generators])
            _draw(field, step, draws, self._proportions, tilts, room)
            counts["order_relations"] += int(room[-1, : len(numbers)].sum())
            counts["no_neighbours"] += len(numbers) * int(np.count_nonzero(step.counts == 0))
            tick(draws.size)
        values = np.empty((len(numbers), 1, *slots.shape), np.float32)
        filled = slots != NO_SLOT
        by_lane = field[:, : len(numbers)].astype(np.uint8).T.copy()
        own_slots = slots[filled]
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


class Uniform:
    """The simulator of a zone with one category."""

    def __init__(self, mask: Mask, code: int, lanes: int) -> None:
        self._values = np.where(mask, code, np.nan).astype(np.float32)
        self.lanes = lanes
        self.nodes = 0

    def realize(self, numbers: range, tick: Tick) -> Batch:
        tick(0)
        return Batch(np.tile(self._values, (len(numbers), 1, 1, 1, 1)), Counter())


@kernel
def _draw(
    field: Floats, step: Step, draws: Floats, proportions: Floats, tilts: Floats, room: Floats
) -> None:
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
        total = plain = cut = zero
        for category in range(categories):
            model = min(category, len(weights) - 1)
            share = proportions[category]
            chance = zero + share
            for n in range(counts[node]):
                indicator = if_equal(load(field, slots[node, n]), category, 1 - share, -share)
                chance += weights[model, node, n] * indicator
            kept = if_above(chance, 1, 1, if_above(chance, 0, chance, 0))
            plain = plain + kept
            cut = cut + (kept - chance) * (kept - chance)
            store(room, category, kept * tilts[category])
            total += load(room, category)
        corrected += if_above(cut + (plain - 1) * (plain - 1), _NOTABLE**2, 1, 0)
        rest = load(field, first + node) * if_above(total, 0, total, 1)
        chosen = zero
        for category in range(categories):
            chance = if_above(total, 0, load(room, category), proportions[category])
            chosen = if_above(0, rest, chosen, if_above(chance, 0, category, chosen))
            rest -= chance
        store(field, first + node, chosen)
    store(room, categories, corrected)
