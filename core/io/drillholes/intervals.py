"""Tables of from and to, and the grades or rocks that they hold."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...arrays import Floats, Integers, Mask
from ...errors import InputError
from ...geometry.intervals import (
    TOLERANCE,
    Intervals,
    intersect,
    overlapping,
    predecessors,
    resolve,
)
from ...samples import Categories
from ...units import ANGLE
from ...wording import listed
from ..tables.categories import folded_names, holds_measures, read_categories
from ..tables.columns import (
    candidates,
    fitting,
    is_chemical,
    names_a_limit,
    names_a_record,
    names_an_angle,
    plain,
)
from ..tables.grades import GradeRules, Grades, WrongUnit, read_grades
from ..tables.measures import read_measures
from ..tables.table import Table
from .collars import Collars, carried_down, match_holes, report_names
from .findings import HoleTable

_OF_ROCKS = re.compile("lit[ho]|ro[cq]|geol(?!ogist)|strat|cod")
_ASSAY_RULES = ("each grade is the mean of those given", "the shortest with a grade counts")
_ROCK_RULES = ("the first with a rock counts", "the shortest with a rock counts")


@dataclass(frozen=True, eq=False)
class IntervalTable:
    """The rows that have a hole and a length. They may still overlap."""

    source: HoleTable
    intervals: Intervals
    rows: Integers


def read_intervals(source: HoleTable, collars: Collars) -> IntervalTable:
    holes = match_holes(source, collars)
    for purpose in ("from", "to"):
        source.require(purpose, source.given(purpose), purpose)
    source.announce()
    top = source.numbers("from")
    holes = carried_down(source, holes, top)
    report_names(source, holes)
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


def ends_of(collars: Collars, *tables: IntervalTable) -> Floats:
    """The greatest depth known in each hole; 0 if none is."""
    depths = [table.intervals.deepest(len(collars)) for table in tables]
    return np.max([np.nan_to_num(collars.depths), *depths], axis=0)


_MOST_LIMITS = 10
_NO_GRADES = ("bookkeeping", "hole", "from", "to", "depth", "rock", "dip", "azimuth")


def read_assays(
    assays: IntervalTable, given: Sequence[str] | None, rules: GradeRules
) -> dict[str, Grades]:
    """Each grade, in every row of the table."""
    source = assays.source
    table = assays.source.table
    names = _rejoined(given or (), table.columns)
    columns = [table.find(name, "--value") for name in names] or _find_grades(source)
    grades = {}
    for column in dict.fromkeys(columns):
        try:
            read = read_grades(table, column, rules)
        except WrongUnit as fault:
            if given or len(columns) == 1:
                raise
            table.log.warning(f"{fault} It is left out.")
            continue
        _report_changes(source, column, read, rules)
        if not np.isnan(read.values[assays.rows]).all():
            grades[column] = read
        elif given or len(columns) == 1:
            raise InputError(
                f"'{column}' in '{table.name}' has no values in holes with a collar. "
                f"Set --value to others of: {listed(table.columns)}."
            )
        else:
            table.log.warning(f"'{column}' in '{table.name}' has no usable values; it is left out.")
    if not grades:
        raise _no_grades(table)
    empty = np.isnan([read.values[assays.rows] for read in grades.values()]).all(axis=0)
    source.report(assays.rows[empty], "interval without grades", "left empty", level="note")
    return grades


def _rejoined(names: Sequence[str], columns: Sequence[str]) -> list[str]:
    """A list of fields was split at every comma, also at one within a name.

    >>> _rejoined(["Au", "g/t", "Cu"], ["Cu", "Au, g/t"])
    ['Au, g/t', 'Cu']
    """
    joined = list(names)
    for column in columns:
        parts = [part.strip() for part in column.casefold().split(",")]
        for start in range(len(joined)):
            if parts[1:] and [name.casefold() for name in joined[start:][: len(parts)]] == parts:
                joined[start : start + len(parts)] = [column]
    return joined


def _no_grades(table: Table) -> InputError:
    return InputError(
        f"No column of '{table.name}' is recognised as a grade. Set --value to one or more of: "
        f"{listed(table.columns)}."
    )


def _find_grades(source: HoleTable) -> list[str]:
    table = source.table
    others = [column for column in table.columns if column not in source.columns.values()]
    # Y is yttrium and N is nitrogen, unless an x stands beside them.
    located = candidates(others, "x") or candidates(others, "latitude")
    roles = (*_NO_GRADES, "z", *(("x", "y", "longitude", "latitude") if located else ()))
    taken = set(fitting([column for column in others if column not in table.elements], *roles))
    grades = [column for column in others if column not in taken and _is_grade(table, column)]
    if not grades:
        raise _no_grades(table)
    rest = [column for column in others if column not in (*grades, *table.unit_columns)]
    table.log.info(
        f"Grades in '{table.name}': {listed(grades, 100)}"
        f"{f'. Not taken as grades: {listed(rest, 100)}' if rest else ''}; see --value."
    )
    return grades


def _is_grade(table: Table, column: str) -> bool:
    """Whether it holds numbers that are neither labels nor detection limits."""
    if not table.holds_numbers(column) or names_an_angle(column):
        return False
    measures = read_measures(table, column)
    values = measures.cells.values[~np.isnan(measures.cells.values)]
    if not len(values) or (measures.unit and measures.unit.kind == ANGLE):
        return False
    if column in table.elements:
        return True
    if names_a_limit(column) and len(np.unique(values)) <= _MOST_LIMITS:
        return False
    if np.any(values % 1 != 0):
        return True
    if names_a_record(column):
        return False
    if is_chemical(column) or measures.unit or len(values) < 2:
        return True
    # Serial numbers count up, and a report's number is the same down the table.
    steps = np.diff(values)
    return not (values.min() >= 1000 and np.mean((steps == 0) | (steps == 1)) > 0.9)


def _report_changes(source: HoleTable, column: str, grades: Grades, rules: GradeRules) -> None:
    """A finding for each cell that is neither blank nor read as it stands."""
    for rows, finding, action in grades.changes:
        if rows.any():
            source.report(rows, finding, action, source.quoted(rows, column), "logged", column)
    if rules.negatives != "keep" and (negative := grades.values < 0).any():
        details = source.quoted(negative, column)
        action = "kept (see --negatives)"
        source.report(negative, f"negative {column}", action, details, column=column)


def _rock_column(lithology: IntervalTable, others: list[str]) -> str | None:
    """By its name, or else by what it holds: labels that repeat, and change down the holes.

    Of several that tell the same rocks apart, any will do.
    """
    table = lithology.source.table
    holes = lithology.intervals.hole
    marks = {}
    labels = {}
    for column in candidates(others, "rock") or others:
        names, index = folded_names(table.text(column)[lithology.rows])
        labels[column] = pd.factorize(index)[0]
        marks[column] = (
            np.mean(names[index] != "") > 0.5,
            np.any((np.diff(holes) == 0) & (np.diff(index) != 0)),
            2 * len(names) <= len(index) and not holds_measures(table, column),
            bool(_OF_ROCKS.search(plain(column))),
            not table.holds_numbers(column),
        )
    best = [column for column in marks if marks[column] == max(marks.values())]
    if not all(np.array_equal(labels[column], labels[best[0]]) for column in best):
        raise InputError(
            f"More than one column of '{table.name}' could be the rock: {listed(best)}. "
            "Choose one with --rock."
        )
    return next(iter(best), None)


def read_rocks(lithology: IntervalTable, rules: GradeRules) -> tuple[Floats, Categories]:
    """Each interval's code, NaN where it has none, and the codes' names."""
    source = lithology.source
    given = source.given("rock")
    others = [column for column in source.table.columns if column not in source.columns.values()]
    column = source.require("rock", given or _rock_column(lithology, others), "rock")
    source.table.log.info(f"Rocks in '{source.table.name}': from '{column}'; see --rock.")
    codes, categories = read_categories(source.table, column, rules)
    codes = codes[lithology.rows]
    if np.isnan(codes).all():
        raise InputError(
            f"'{column}' in '{source.table.name}' names no rock in a hole with a collar. "
            f"Set --rock to another of: {listed(others)}."
        )
    unnamed = lithology.rows[np.isnan(codes)]
    source.report(unnamed, "interval without a rock", "left empty", level="logged")
    names = dict(categories)
    written = source.table.text(column)[lithology.rows]
    respelled = [names.get(code, text) != text for code, text in zip(codes, written, strict=True)]
    action = "joined to the commonest spelling"
    source.report(lithology.rows[respelled], "rock spelled another way", action, level="logged")
    return codes, categories
