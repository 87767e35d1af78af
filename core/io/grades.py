"""A column as grades: codes for "not measured", detection limits and negative values."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Mask
from ..errors import InputError
from ..wording import counted, listed
from .tables import Table

MISSING_CODES = (-99.0, -999.0, -9999.0, -99999.0, -999999.0, -99.99, -999.25, -999.99)
_SHARE_OF_LIMIT = {"half": 0.5, "zero": 0.0, "limit": 1.0, "missing": np.nan}
_RULE_WORDS = {"half": "half the limit", "zero": "0", "limit": "the limit", "missing": "missing"}
_MOST_DETECTION_LIMITS = 20


@dataclass(frozen=True)
class GradeRules:
    below_detection: str = "half"
    negatives: str = "auto"
    missing: Sequence[float] | None = None


def read_grades(table: Table, column: str, rules: GradeRules) -> Floats:
    """The column's grades, NaN where missing. Every change is counted in the log."""
    cells, log, label = table.cells(column), table.log, f"'{column}' in '{table.name}'"
    values = cells.values.copy()
    if cells.unreadable.sum() > np.count_nonzero(~np.isnan(values)):
        raise InputError(
            f"{label} holds text, not numbers, as on {table.where(cells.unreadable, column)}. "
            "Choose a field with numbers."
        )

    def report(rows: Mask, what: str, serious: bool = True) -> None:
        if rows.any():
            say = log.warning if serious else log.info
            say(
                f"{label}: {counted(int(rows.sum()), 'value')} {what}; {table.where(rows, column)}."
            )

    report(np.isnan(values) & ~cells.unreadable, "blank or not sampled", serious=False)
    report(cells.unreadable, "unreadable, taken as missing")
    coded = missing_codes(values, rules.missing or ())
    report(coded, "coded as missing", serious=False)
    values[coded] = np.nan

    below, negative = cells.below & ~coded, (values < 0) & ~cells.below & ~cells.above
    limits, lost = _sort_negatives(values, negative, rules.negatives)
    if rules.negatives == "auto" and negative.sum() < 0.1 * np.count_nonzero(values > 0):
        report(negative & ~limits & ~lost, "negative, kept as true values (see --negatives)")
    report(lost, "negative, taken as missing (see --negatives)", rules.negatives == "auto")
    becomes = f"set to {_RULE_WORDS[rules.below_detection]}"
    report(below, f"below detection, {becomes} (see --below-detection)", serious=False)
    report(
        limits,
        f"negative, read as below detection and {becomes} (see --negatives)",
        rules.negatives == "auto",
    )
    report(cells.above, "above the upper limit, set to that limit")
    values[lost] = np.nan
    values[below | limits] = np.abs(values[below | limits]) * _SHARE_OF_LIMIT[rules.below_detection]
    return values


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
