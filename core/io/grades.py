"""A column as grades: codes for "not measured", detection limits and negative values."""

from __future__ import annotations

import functools
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Mask
from ..errors import InputError
from ..wording import counted, listed
from .cells import Cells
from .tables import Table

MISSING_CODES = (-99.0, -999.0, -9999.0, -99999.0, -999999.0, -99.99, -999.25, -999.99)
_SHARE_OF_LIMIT = {"half": 0.5, "zero": 0.0, "limit": 1.0, "missing": np.nan}
RULE_WORDS = {"half": "half the limit", "zero": "0", "limit": "the limit", "missing": "missing"}
_MOST_DETECTION_LIMITS = 20
_UNDETECTED = re.compile(
    r"(?i)b\.?d\.?l?\.?|b\.?l\.?d\.?|<\s*(?:[lm]?dl|l\.?o?\.?[dq]\.?|lor)|tr\.?|tra(?:ce|za)s?|nil"
)


@dataclass(frozen=True)
class GradeRules:
    below_detection: str = "half"
    negatives: str = "auto"
    missing: Sequence[float] | None = None


def read_grades(table: Table, column: str, rules: GradeRules) -> Floats:
    """The column's grades, NaN where missing. Every change is counted in the log."""
    cells = _with_unstated_limits(table, column)
    values, report = cells.values.copy(), functools.partial(_report, table, column)
    if cells.unreadable.sum() > np.count_nonzero(~np.isnan(values)):
        raise InputError(
            f"'{column}' in '{table.name}' holds text, not numbers, as on "
            f"{table.where(cells.unreadable, column)}. Choose a field of numbers without units."
        )
    report(np.isnan(values) & ~cells.unreadable, "blank or not sampled", serious=False)
    report(cells.unreadable, "unreadable, taken as missing")
    exact = ~cells.below & ~cells.above
    coded = missing_codes(np.where(exact, values, np.nan), rules.missing or ())
    report(coded, "coded as missing", serious=False)
    values[coded] = np.nan
    report(np.isin(values, MISSING_CODES), "like a code, kept among like values (see --missing)")

    negative, guessed = (values < 0) & exact, rules.negatives == "auto"
    limits, lost = _sort_negatives(values, negative, rules.negatives)
    rare = bool(negative.sum() < 0.1 * np.count_nonzero(values > 0))
    if guessed:
        report(negative & ~limits & ~lost, "negative, kept as true values (see --negatives)", rare)
    why = " and too large for a detection limit" if guessed else ""
    report(lost, f"negative{why}, taken as missing (see --negatives)", guessed)
    becomes = f"set to {RULE_WORDS[rules.below_detection]}"
    report(cells.below, f"below detection, {becomes} (see --below-detection)", serious=False)
    report(limits, f"negative, read as below detection and {becomes} (see --negatives)", guessed)
    report(cells.above, "above the upper limit, set to that limit")
    values[lost] = np.nan
    limits = limits | cells.below
    values[limits] = np.abs(values[limits]) * _SHARE_OF_LIMIT[rules.below_detection]
    return values


def _report(table: Table, column: str, rows: Mask, what: str, serious: bool = True) -> None:
    if rows.any():
        say = table.log.warning if serious else table.log.info
        count = counted(int(rows.sum()), "value")
        say(f"'{column}' in '{table.name}': {count} {what}; {table.where(rows, column)}.")


def undetected(table: Table, column: str) -> Mask:
    """The cells such as BDL and <LOD, in a column with a number that can stand for their limit."""
    cells = table.cells(column)
    found: Mask = cells.unreadable & np.any(cells.values > 0)
    if found.any():
        found[found] = [bool(_UNDETECTED.fullmatch(text)) for text in table.text(column)[found]]
    return found


def _with_unstated_limits(table: Table, column: str) -> Cells:
    """BDL and <LOD are low grades, and leaving them out would raise the mean."""
    cells, unstated = table.cells(column), undetected(table, column)
    if not unstated.any():
        return cells
    limit = cells.values[cells.values > 0].min()
    what = f"below an unstated detection limit, taken as the field's lowest number, {limit:g}"
    _report(table, column, unstated, what)
    values = np.where(unstated, limit, cells.values)
    return Cells(values, cells.below | unstated, cells.above, cells.unreadable & ~unstated)


def require_values(table: Table, column: str, values: Floats) -> None:
    if np.isnan(values).all():
        raise InputError(
            f"'{column}' in '{table.name}' has no values. Choose another field: "
            f"{listed(other for other in table.columns if other != column)}."
        )


def missing_codes(values: Floats, more: Sequence[float] = ()) -> Mask:
    """Which values mean "not measured". A usual code among many like values is a value."""
    coded: Mask = np.abs(values) >= 1e20
    for code in more:
        coded |= np.isclose(values, code, rtol=1e-7, atol=0)
    negatives, counts = np.unique(values[values < 0], return_counts=True)
    for code in MISSING_CODES:
        is_code = np.isclose(negatives, code, rtol=1e-7, atol=0)
        alike = counts[(negatives > 2 * code) & (negatives < code / 2) & ~is_code]
        if is_code.any() and (len(alike) < 3 or counts[is_code].sum() > 3 * alike.max()):
            coded |= np.isin(values, negatives[is_code])
    return coded


def _sort_negatives(values: Floats, negative: Mask, rule: str) -> tuple[Mask, Mask]:
    """Which negative values are detection limits, and which are missing."""
    none = np.zeros(len(values), bool)
    if rule == "auto" and negative.any() and _are_codes(-np.unique(values[negative]), values):
        small = -values <= np.quantile(values[values > 0], 0.9)
        return negative & small, negative & ~small
    return (negative if rule == "detection" else none), (negative if rule == "missing" else none)


def _are_codes(sizes: Floats, values: Floats) -> bool:
    """A laboratory's codes are few round numbers; a truly negative variable has many."""
    positives = np.unique(values[values > 0])
    if len(sizes) > min(_MOST_DETECTION_LIMITS, len(positives) / 3):
        return False
    digits = sizes / 10 ** np.floor(np.log10(sizes) + 1e-6)
    round_numbers = np.isclose(digits * 2, np.round(digits * 2), rtol=1e-5)
    counting_on = len(sizes) >= 3 and np.allclose(
        sizes[::-1], sizes.min() * np.arange(1, len(sizes) + 1)
    )
    return bool(round_numbers.mean() >= 0.8) and not (counting_on and np.any(values == 0))
