"""Tables of from and to: assays and lithology."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Integers, Mask
from ...drillholes.intervals import (
    TOLERANCE,
    Intervals,
    intersect,
    overlapping,
    predecessors,
    resolve,
)
from ...errors import InputError
from .collars import Collars, match_holes, report_names
from .findings import HoleTable

_ASSAY_RULES = ("each grade is the mean of those given", "the shortest with a grade counts")
_ROCK_RULES = ("the first with a rock counts", "the shortest with a rock counts")


@dataclass(frozen=True, eq=False)
class IntervalTable:
    """The rows that have a hole and a length. They may still overlap."""

    source: HoleTable
    intervals: Intervals
    rows: Integers


def read_intervals(
    source: HoleTable, collars: Collars, hole: str | None, start: str | None, end: str | None
) -> IntervalTable:
    """`hole`, `start` and `end` name the columns that are not to be recognised."""
    holes = match_holes(source, hole, collars)
    source.require("from", start, "from")
    source.require("to", end, "to")
    source.announce()
    report_names(source, holes)
    top = source.numbers("from")
    bottom = source.numbers("to")
    every = Intervals(holes, np.minimum(top, bottom), np.maximum(top, bottom))
    known = (holes >= 0) & (every.start >= 0)
    source.report((holes >= 0) & ~known, "depth missing or negative", "left out")
    source.report(known & (top == bottom), "interval without length", "left out")
    usable = known & (top != bottom)
    rows = np.flatnonzero(usable & ~_misfits(source, every, usable, top > bottom))
    if not len(rows):
        raise InputError(
            f"No row of '{source.table.name}' has two different depths of 0 or more in "
            f"'{source.columns['from']}' and '{source.columns['to']}'. "
            f"Check {source.flag('from')} and {source.flag('to')}."
        )
    table = IntervalTable(source, every.take(rows), rows)
    _report_sequence(table)
    beyond = table.intervals.end > collars.depths[table.intervals.hole] + 0.01
    source.report(rows[beyond], "deeper than the collar's total depth", "kept")
    return table


def _misfits(source: HoleTable, every: Intervals, usable: Mask, upside_down: Mask) -> Mask:
    """Reversed intervals that, turned round, would cover others: one depth is likely mistyped."""
    misfit = np.zeros(len(every), bool)
    upright = resolve(every, np.where(usable & ~upside_down, 0.0, np.nan)).intervals
    turned = np.flatnonzero(usable & upside_down)
    one, _, shared = intersect(every.take(turned), upright)
    misfit[turned[one[shared > TOLERANCE]]] = True
    turned = turned[~misfit[turned]]  # A mistyped interval must not condemn those it covers.
    misfit[turned] = overlapping(every.take(turned))
    source.report(usable & upside_down & ~misfit, "reversed interval", "from and to swapped")
    source.report(misfit, "reversed interval", "left out, as it would overlap others")
    return misfit


def _report_sequence(table: IntervalTable) -> None:
    source = table.source
    intervals = table.intervals
    before = predecessors(intervals)
    above = intervals.take(before)
    step = np.where(before >= 0, intervals.start - above.end, 0)
    order = np.lexsort((intervals.end, intervals.start, intervals.hole))
    ordered = intervals.take(order)
    same = np.abs(np.diff(ordered.tops)) + np.abs(np.diff(ordered.bottoms)) <= TOLERANCE
    repeated = np.isin(np.arange(len(order)), order[1:][same])
    before[order[1:][same]] = order[:-1][same]

    def pairs(found: Mask) -> list[str]:
        word = source.table.line_word
        lines = source.table.lines[table.rows]
        return [
            f"{_span(intervals, row)}; {word} {lines[other]} is {_span(intervals, other)}"
            for row, other in zip(np.flatnonzero(found).tolist(), before[found], strict=True)
        ]

    if_repeated, if_overlapping = _ROCK_RULES if source.kind == "lithology" else _ASSAY_RULES
    overlaps = (step < -TOLERANCE) & ~repeated
    gaps = step > TOLERANCE
    source.report(table.rows[repeated], "repeated interval", if_repeated, pairs(repeated))
    source.report(table.rows[overlaps], "overlapping interval", if_overlapping, pairs(overlaps))
    source.report(table.rows[gaps], "gap above", "left empty", pairs(gaps), "note")


def _span(intervals: Intervals, row: int) -> str:
    return f"{intervals.start[row]:.8g} to {intervals.end[row]:.8g}"


def ends_of(collars: Collars, *tables: IntervalTable | None) -> Floats:
    """The greatest depth known in each hole; 0 if none is."""
    depths = [table.intervals.deepest(len(collars)) for table in tables if table]
    return np.max([np.nan_to_num(collars.depths), *depths], axis=0)
