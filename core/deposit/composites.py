"""The composites of a deposit: where they begin and end, and what they hold."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Array, Floats, Integers, Mask
from ..errors import InputError
from ..geometry.desurvey import Paths
from ..geometry.intervals import (
    TOLERANCE,
    Intervals,
    Profile,
    cut,
    divide,
    divide_evenly,
    intersect,
    places,
    resolve,
)
from ..samples import Categories
from .deposit import Deposit

_LONGEST_IN_A_BENCH = 2  # Bench heights: a hole flatter than 30 degrees takes longer to cross.
_BISECTIONS = 36
_MOST_COMPOSITES = 5_000_000


@dataclass(frozen=True, eq=False)
class Composites:
    """All that were laid out. Those that are not `kept` have too little assayed or logged."""

    intervals: Intervals
    length: float  # Of a whole one, along the hole.
    min_coverage: float
    benches: Benches | None
    grades: Mapping[str, Averages]
    top_cuts: Mapping[str, float]
    rocks: Floats | None  # The code of each; NaN if it has none.
    categories: Categories
    kept: Mask
    barren: bool  # Whether core without an assay has a grade of 0.


def composite(
    deposit: Deposit,
    length: float,
    *,
    unassayed: str = "missing",
    rock_rule: str = "break",
    min_coverage: float = 0,
    bench_toe: float | None = None,
    top_cuts: Mapping[str, float] | None = None,
    in_waste: Collection[str] = (),
) -> Composites:
    """Every grade, averaged over equal lengths or over benches of that height.

    `unassayed` core is left out if "missing", has a grade of 0 if "barren", and is kept without
    a grade if "logged". There, core that was not logged either becomes a rock of its own.
    Barren core is not without a density, nor without the grades that are `in_waste` too.
    """
    if unassayed == "logged" and deposit.rocks is None:
        raise InputError("--unassayed logged keeps the logged core. Give --lithology.")
    benches = None if bench_toe is None else Benches(bench_toe, length)
    along = length / deposit.paths.scale if benches else length
    ends = deposit.assays.deepest(len(deposit.names)) if unassayed == "missing" else deposit.ends
    runs = whole_holes(ends)
    _require_few(runs, along, deposit)
    if deposit.rocks and rock_rule == "break":
        runs = cut(runs, contacts(deposit.rocks))
    intervals = by_bench(runs, deposit.paths, benches) if benches else by_length(runs, along)
    needed = min_coverage * np.maximum(intervals.length, along)

    top_cuts = top_cuts or {}
    barren = unassayed == "barren"
    bare = Bare.of(intervals, deposit) if barren else None
    grades = {}
    for name, values in deposit.grades.items():
        capped = resolve(deposit.assays, np.minimum(values, top_cuts.get(name, np.inf)))
        weighed = deposit.weighed_by and name not in deposit.densities
        densities = deposit.grades[deposit.weighed_by or name] if weighed else None
        diluted = barren and name not in (*deposit.densities, *in_waste)
        grades[name] = average(intervals, capped, needed, bare if diluted else None, densities)
    kept = np.any([averages.kept for averages in grades.values()], axis=0)
    if not kept.any():
        raise InputError(
            f"No composite of {length:g} is assayed over {min_coverage:.0%} of its length. "
            "Lower --length or --min-coverage."
        )

    rocks = majority(intervals, deposit.rocks) if deposit.rocks else None
    categories = deposit.categories
    if unassayed == "logged" and rocks is not None:
        categories = _with_unlogged(categories)
        rocks[~kept & np.isnan(rocks) & (intervals.length >= along / 2)] = categories[-1][0]
        kept |= ~np.isnan(rocks)
    return Composites(
        intervals, along, min_coverage, benches, grades, top_cuts, rocks, categories, kept, barren
    )


def _require_few(runs: Intervals, length: float, deposit: Deposit) -> None:
    if (count := runs.length.sum() / length) > _MOST_COMPOSITES:
        deepest = np.argmax(runs.end)
        raise InputError(
            f"--length would give about {count:.2g} composites, and the most is "
            f"{_MOST_COMPOSITES:,}. Give a greater one, or check the depths: the greatest is "
            f"{runs.end[deepest]:g}, in {deposit.names[runs.hole[deepest]]}."
        )


def whole_holes(ends: Floats) -> Intervals:
    """From the collar to the end of each hole that has a length."""
    hole = np.flatnonzero(ends > 0)
    return Intervals(hole, np.zeros(len(hole)), ends[hole])


def contacts(rocks: Profile) -> Array:
    """The `places` where the rock changes, or where logging starts or stops."""
    tops = rocks.intervals.tops
    bottoms = rocks.intervals.bottoms
    goes_on = (np.abs(tops[1:] - bottoms[:-1]) <= TOLERANCE) & (np.diff(rocks.values) == 0)
    return np.concatenate([tops[:1], tops[1:][~goes_on], bottoms[:-1][~goes_on], bottoms[-1:]])


def by_length(runs: Intervals, length: float) -> Intervals:
    """Composites from the top of each run. A rest under half the length joins the one above.

    >>> by_length(whole_holes(np.array([9.0, 11.0])), 4).end.tolist()
    [4.0, 9.0, 4.0, 8.0, 11.0]
    """
    count = np.maximum(np.floor(runs.length / length + 0.5 + 1e-9), 1).astype(int)
    return divide(runs, count, np.full(len(runs), length))


@dataclass(frozen=True)
class Benches:
    toe: float  # The elevation of any bench's floor.
    height: float

    def floor_under(self, elevation: Floats) -> Floats:
        """A point on a floor belongs to the bench above it."""
        return self.toe + self.height * np.floor((elevation - self.toe) / self.height + 1e-10)


def by_bench(runs: Intervals, paths: Paths, benches: Benches) -> Intervals:
    """Composites from floor to floor. A long passage through one bench is divided evenly."""
    rise = benches.height / paths.scale
    passages = cut(runs, _crossings(divide_evenly(runs, rise / 2), paths, benches))
    return divide_evenly(passages, _LONGEST_IN_A_BENCH * rise)


def _crossings(steps: Intervals, paths: Paths, benches: Benches) -> Array:
    """The `places` where a floor is crossed, in steps too short to cross two."""

    def bench(hole: Integers, depth: Floats) -> Floats:
        return benches.floor_under(paths.locate(hole, depth)[:, 2])

    steps = steps.take(bench(steps.hole, steps.start) != bench(steps.hole, steps.end))
    above = steps.start
    below = steps.end
    leaving = bench(steps.hole, steps.start)
    for _ in range(_BISECTIONS):
        middle = (above + below) / 2
        inside = bench(steps.hole, middle) == leaving
        above = np.where(inside, middle, above)
        below = np.where(inside, below, middle)
    return places(steps.hole, np.round(below, 7))


@dataclass(frozen=True, eq=False)
class Averages:
    """One grade in every composite."""

    metal: Floats  # Grade times length.
    assayed: Floats  # The length that has a grade.
    kept: Mask  # Enough is assayed.
    rows: Integers  # The uppermost assay in each; -1 if none.

    @property
    def grade(self) -> Floats:
        return self.metal / np.where(self.kept, self.assayed, np.nan)


class Bare(NamedTuple):
    """Of each composite."""

    length: Floats  # That was not assayed for any grade.
    beside_assays: Mask  # Whether another part of it was.

    @classmethod
    def of(cls, composites: Intervals, deposit: Deposit) -> Bare:
        def covered(core: Intervals) -> Floats:
            composite, _, shared = intersect(composites, core)
            return np.bincount(composite, shared, len(composites)).astype(float)

        bare = (composites.length - covered(deposit.examined)).clip(0)
        return cls(bare, covered(deposit.sampled) > TOLERANCE)


def average(
    composites: Intervals,
    grades: Profile,
    needed: Floats,
    bare: Bare | None = None,
    densities: Floats | None = None,
) -> Averages:
    """Means by length, for the composites in which the `needed` length is assayed.

    `bare` core counts as assayed at 0, unless the rest of its composite lacks this grade alone.
    With the assays' `densities` the means are by mass. Core that was not weighed has the mean
    density of its composite.
    """
    count = len(composites)
    composite, piece, shared = intersect(composites, grades.intervals)
    assayed = np.bincount(composite, shared, count).astype(float)
    if densities is not None:
        own = densities[grades.rows[piece]]
        weighed = np.bincount(composite, shared * ~np.isnan(own), count)
        masses = np.bincount(composite, shared * np.nan_to_num(own), count)
        shared = shared * np.nan_to_num(own * weighed[composite] / masses[composite], nan=1)
    metal = np.bincount(composite, shared * grades.values[piece], count).astype(float)
    rows = np.full(count, -1)
    reached, first = np.unique(composite, return_index=True)
    rows[reached] = grades.rows[piece[first]]
    if bare:
        assayed += bare.length * ((rows >= 0) | ~bare.beside_assays)
    kept = (assayed > 1e-9) & (assayed >= needed - TOLERANCE)
    return Averages(metal, assayed, kept, rows)


def _with_unlogged(categories: Categories) -> Categories:
    """Last comes one for core without a log or an assay. Among numbers it is the next number."""
    code = max(code for code, _ in categories) + 1
    numbered = all(name == str(code) for code, name in categories)
    return (*categories, (code, str(code) if numbered else "unlogged"))


def majority(composites: Intervals, rocks: Profile) -> Floats:
    """The code that fills most of each composite, the upper one in a tie; NaN if none is logged."""
    composite, piece, shared = intersect(composites, rocks.intervals)
    pairs, first, group = np.unique(
        composite + 1j * rocks.values[piece], return_index=True, return_inverse=True
    )
    filled = np.bincount(group, shared).round(9)
    order = np.lexsort((first, -filled, pairs.real))
    ranked = pairs[order][filled[order] > TOLERANCE]
    logged, best = np.unique(ranked.real.astype(int), return_index=True)
    codes = np.full(len(composites), np.nan)
    codes[logged] = ranked.imag[best]
    return codes
