"""What the intervals hold: grades, or a rock type."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...errors import InputError
from ...samples import Categories
from ...wording import listed
from ..categories import read_categories
from ..columns import candidates, fits
from ..grades import RULE_WORDS, GradeRules, read_grades, undetected
from ..tables import Table
from .findings import HoleTable
from .intervals import IntervalTable

_NO_GRADES = ("bookkeeping", "hole", "from", "to", "depth", "rock", "dip", "azimuth")


def read_assays(
    assays: IntervalTable, given: Sequence[str] | None, rules: GradeRules
) -> dict[str, Floats]:
    """Each grade in each interval, NaN where it is missing."""
    source, table = assays.source, assays.source.table
    columns = [table.find(name, "--value") for name in given or ()] or _find_grades(source)
    grades = {}
    for column in dict.fromkeys(columns):
        values = read_grades(table, column, rules)
        _report_changes(source, column, values, rules)
        if not np.isnan(values[assays.rows]).all():
            grades[column] = values[assays.rows]
        elif given or len(columns) == 1:
            raise InputError(
                f"'{column}' in '{table.name}' has no values in holes with a collar. "
                f"Set --value to others of: {listed(table.columns)}."
            )
        else:
            table.log.warning(f"'{column}' in '{table.name}' has no usable values; it is left out.")
    if not grades:
        raise _no_grades(table)
    empty = np.isnan(list(grades.values())).all(axis=0)
    source.report(assays.rows[empty], "interval without grades", "left empty", level="note")
    return grades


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
    grades = [c for c in others if not fits(c, *roles) and _holds_numbers(table, c)]
    if not grades:
        raise _no_grades(table)
    rest = [column for column in others if column not in grades]
    table.log.info(
        f"Grades in '{table.name}': {listed(grades, 100)}"
        f"{f'. Not taken as grades: {listed(rest, 100)}' if rest else ''}; see --value."
    )
    return grades


def _holds_numbers(table: Table, column: str) -> bool:
    if pd.api.types.is_bool_dtype(table.frame[column]):
        return False
    cells = table.cells(column)
    return bool(np.sum(~np.isnan(cells.values)) >= max(cells.unreadable.sum(), 1))


def _report_changes(source: HoleTable, column: str, grades: Floats, rules: GradeRules) -> None:
    """A finding for each cell that is neither blank nor read as it stands."""
    cells, lost = source.table.cells(column), np.isnan(grades)
    unstated = undetected(source.table, column)
    worded = np.isnan(cells.values) & (source.table.text(column) != "")
    changed = ~np.isnan(cells.values) & (grades != cells.values)
    below = cells.below | unstated | (changed & ~lost)
    for rows, finding, action in (
        (worded & ~cells.unreadable, "not sampled", "taken as missing"),
        (cells.unreadable & ~unstated, "unreadable grade", "taken as missing"),
        (changed & ~below, "code or negative grade", "taken as missing"),
        (below & ~lost, "below detection", f"set to {RULE_WORDS[rules.below_detection]}"),
        (below & lost, "below detection", "taken as missing"),
        (cells.above & ~changed, "above the upper limit", "set to that limit"),
    ):
        if rows.any():
            source.report(rows, finding, action, source.quoted(rows, column), "logged")
    if rules.negatives != "keep" and (negative := grades < 0).any():
        details = source.quoted(negative, column)
        source.report(negative, f"negative {column}", "kept (see --negatives)", details)


def read_rocks(
    lithology: IntervalTable, given: str | None, rules: GradeRules
) -> tuple[Floats, Categories]:
    """Each interval's code, NaN where it has none, and the codes' names."""
    source = lithology.source
    others = [column for column in source.table.columns if column not in source.columns.values()]
    column = source.require("rock", given or (others[0] if len(others) == 1 else None), "rock")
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
    names, written = dict(categories), source.table.text(column)[lithology.rows]
    respelled = [names.get(code, text) != text for code, text in zip(codes, written, strict=True)]
    action = "joined to the commonest spelling"
    source.report(lithology.rows[respelled], "rock spelled another way", action, level="logged")
    return codes, categories
