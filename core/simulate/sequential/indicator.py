"""Sequential indicator simulation of one zone, with realizations side by side in lanes."""

from __future__ import annotations

from collections import Counter

import numpy as np

from ...arrays import Floats, Integers, Mask
from ...grid import step_vectors
from ...jit import kernel, unsigned
from ...simd import LANES, if_above, if_equal, load, store
from ...stats.anisotropy import Ellipsoid, turned
from ...stats.kriging import aligned_rows
from ..runner import Batch, Tick
from ..zones import Zone, place_samples
from .neighbours import NO_SLOT
from .steps import PathStep, PathSteps

NO_CATEGORY = 255
HALF_WINDOWS = {"light": 1, "heavy": 2, "super-heavy": 3}  # In cells on each side.
_SAMPLE_VOTES = 4
_TURN_DEGREES = 15
_PROBES = 30_000  # Cells on which cleaning is balanced.
_BALANCING_ROUNDS = 40
_CELLS_A_CALL = 50_000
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
        steps: PathSteps,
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
        least_error = np.inf
        logs = best = misses = np.zeros(len(target))
        for _ in range(_PILOT_ROUNDS):
            tilts = np.exp(logs).astype(np.float32)
            found = np.zeros(len(target))
            for draws in batches:
                for step, uniforms in zip(steps, draws, strict=True):
                    _draw(field, step, uniforms, target, tilts, room)
                    tick(0)
                found += [np.count_nonzero(field[first:last] == c) for c in range(len(target))]
            found = (found / found.sum() * self.nodes + held) / (self.nodes + held.sum())
            error = np.abs(found - target).sum()
            if error < least_error:
                best = logs
                least_error = error
                misses = np.log((target + noise) / (found + noise))
            else:
                pace /= 3
            if least_error < 0.002:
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
            draws = np.array(
                [generator.random(len(step.counts), np.float32) for generator in generators]
            )
            _draw(field, step, draws, self._proportions, tilts, room)
            counts["order_relations"] += int(room[-1, : len(numbers)].sum())
            counts["no_neighbours"] += len(numbers) * int(np.count_nonzero(step.counts == 0))
            tick(draws.size)
        values = np.empty((len(numbers), 1, *slots.shape), np.float32)
        filled = slots != NO_SLOT
        by_lane = field[:, : len(numbers)].astype(np.uint8).T.copy()
        filled_slots = slots[filled]
        for lane, by_slot in enumerate(by_lane):
            classes: Integers = np.full(slots.shape, NO_CATEGORY, np.uint8)
            classes[filled] = by_slot[filled_slots]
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


class Cleaner:
    """Maximum a posteriori selection (Deutsch 1998): a cell takes its window's likeliest category.

    Cells vote by their correlation with the centre, whose `shape` `turns` by so many degrees in
    each cell. Sampled cells count several times, and never change. A majority vote favours common
    categories, so each category's votes are scaled until the realization keeps its proportions.
    """

    def __init__(
        self, zone: Zone, shape: Ellipsoid, level: str, categories: int, turns: Floats | None = None
    ) -> None:
        grid = zone.grid
        held = np.zeros(zone.mask.shape, bool)
        held[place_samples(grid, zone.mask, zone.samples.points).held_cells] = True
        half = np.minimum(HALF_WINDOWS[level], np.array(grid.shape) - 1)
        self._margins = [(int(h), int(h)) for h in half]
        self._categories = categories
        self._votes = np.pad(np.where(held, _SAMPLE_VOTES, 1).astype(np.uint8), self._margins)
        self._cells = np.flatnonzero(np.pad(zone.mask & ~held, self._margins))
        lags = np.indices(tuple(2 * half + 1)).reshape(3, -1).T - half
        self._offsets = lags @ np.array(self._votes.strides)
        angles = range(0, 1 if turns is None else 360, _TURN_DEGREES)
        scalings = np.array([turned(shape, angle).scaling for angle in angles])
        distances = np.linalg.norm(lags @ step_vectors(grid) @ scalings, axis=2)
        shortest = distances[distances > 0].min(initial=np.inf)
        sectors = np.zeros(grid.shape) if turns is None else np.rint(turns / _TURN_DEGREES)
        self._sectors = np.pad((sectors % len(angles)).astype(np.uint8), self._margins).ravel()
        self._weights = np.exp(-distances / (2 * shortest * HALF_WINDOWS[level]))
        count = min(_PROBES, len(self._cells))
        self._probes = np.sort(np.random.default_rng(0).choice(self._cells, count, replace=False))

    def clean(self, classes: Integers, tick: Tick) -> Integers:
        padded = np.pad(classes, self._margins, constant_values=NO_CATEGORY)
        cleaned = padded.copy()
        factors = self._balance(padded)
        for start in range(0, len(self._cells), _CELLS_A_CALL):
            cells = self._cells[start : start + _CELLS_A_CALL]
            cleaned.ravel()[cells] = np.argmax(self._tally(padded, cells) * factors, axis=1)
            tick(0)
        inner = (slice(m, m + n) for (m, _), n in zip(self._margins, classes.shape, strict=True))
        return cleaned[tuple(inner)]

    def _balance(self, padded: Integers) -> Floats:
        """The factors with which the probed cells come nearest to their present proportions."""
        tally = self._tally(padded, self._probes)
        count = self._categories
        wanted = np.bincount(padded.ravel()[self._probes], minlength=count)
        factors = np.ones(count)
        strides = np.full(count, 0.3)
        before = np.zeros(count)
        for _ in range(_BALANCING_ROUNDS):
            found = np.bincount(np.argmax(tally * factors, axis=1), minlength=count)
            if np.all(np.abs(wanted - found) <= 0.002 * wanted):
                break
            way = np.sign(wanted - found)
            strides = np.where(way * before < 0, strides / 2, strides)
            before = way
            factors = factors * np.exp(way * strides)
        return factors

    def _tally(self, padded: Integers, cells: Integers) -> Floats:
        tally = np.zeros((len(cells), self._categories))
        votes = self._votes.ravel()
        sectors = self._sectors[cells]
        _count_votes(padded.ravel(), votes, cells, sectors, self._offsets, self._weights, tally)
        return tally


@kernel
def _count_votes(
    classes: Integers,
    votes: Integers,
    cells: Integers,
    sectors: Integers,
    offsets: Integers,
    weights: Floats,
    tally: Floats,
) -> None:
    for index in range(len(cells)):
        for step in range(len(offsets)):
            voter = unsigned(cells[index] + offsets[step])
            if classes[voter] != NO_CATEGORY:
                tally[index, classes[voter]] += weights[sectors[index], step] * votes[voter]


@kernel
def _draw(
    field: Floats, step: PathStep, draws: Floats, proportions: Floats, tilts: Floats, room: Floats
) -> None:
    """Krige each category's probability, correct the order relations, and draw one.

    Probabilities are cut to [0, 1] and divided by their sum; if that is zero, the global
    proportions stand in. The last row of `room` gets each lane's number of corrections.
    """
    first, slots, counts, weights, _ = step
    for lane in range(len(draws)):
        for node in range(len(counts)):
            field[unsigned(first + node), lane] = draws[lane, node]
    categories = len(proportions)
    room[categories] = 0
    zero = corrected = load(room, categories)
    for node in range(len(counts)):
        total = plain = cut = zero
        for category in range(categories):
            model = unsigned(min(category, len(weights) - 1))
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
