"""A column as grades: in one unit, without codes, and with a rule for detection limits."""

from __future__ import annotations

import functools
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Mask
from ..errors import InputError
from ..units import GRADE, PERCENT, Unit
from ..wording import counted, listed
from . import codes
from .measures import Measures, read_measures
from .table import Table
from .words import is_chemical, words

_SHARE_OF_LIMIT = {"half": 0.5, "zero": 0.0, "limit": 1.0, "missing": np.nan}
RULE_WORDS = {"half": "half the limit", "zero": "0", "limit": "the limit", "missing": "missing"}
_UNDETECTED = re.compile(
    r"(?i)b\.?d\.?l?\.?|b\.?l\.?d\.?|<\s*(?:[lm]?dl|l\.?o?\.?[dq]\.?|lor)|tr\.?|tra(?:ce|za)s?|nil"
)
_SIGNED = frozenset(["loi", "log", "ln", "diff", "delta", "error", "residual", "ns", "score"])
_MAJOR = re.compile(r"(?i)(?:fe|sio2)(?![a-z0-9])")
_MOST_IMPOSSIBLE = 0.25  # Beyond this share it is the unit that is wrong.


class WrongUnit(InputError):
    """Too many of a column's grades are impossible in the unit that it states."""


@dataclass(frozen=True)
class GradeRules:
    below_detection: str = "half"
    negatives: str = "auto"
    missing: Sequence[float] | None = None


@dataclass(frozen=True, eq=False)
class Grades:
    values: Floats  # NaN where missing.
    changes: list[tuple[Mask, str, str]]  # The rows of each finding, and what was done.
    unit: Unit | None  # Of `values`, wherever the table states it.


def read_grades(table: Table, column: str, rules: GradeRules) -> Grades:
    """Every change is counted in the log."""
    measures = read_measures(table, column)
    cells = measures.cells
    tell = functools.partial(table.tell, column=column)
    values = cells.values.copy()
    unstated = _undetected(measures)
    unreadable = cells.unreadable & ~unstated
    if unreadable.sum() > np.count_nonzero(~np.isnan(values) | unstated):
        raise InputError(
            f"'{column}' in '{table.name}' holds text, not numbers, as on "
            f"{table.where(unreadable, column)}. Choose a field of numbers."
        )
    blank = np.isnan(values) & ~cells.unreadable
    _remark(table, column, blank, "blank or not sampled", serious=False)
    limits, lost = _sort_numbers(measures, rules)
    values[lost] = np.nan
    values = measures.converted(values)
    impossible = _impossible(measures, values)
    values[impossible] = np.nan

    detection = functools.partial(tell, "detection", override="--below-detection")
    if unstated.any():
        values[unstated] = limit = min(values[values > 0], default=np.nan)
        what = f"below an unstated detection limit, taken as the field's lowest number, {limit:g}"
        detection(rows=unstated, what=what)
    tell("text", rows=unreadable, what="unreadable, taken as missing", override="Mend the cells")
    below = cells.below | unstated
    becomes = f"set to {RULE_WORDS[rules.below_detection]}"
    detection(rows=below, what=f"below detection, {becomes} (see --below-detection)", serious=False)
    what = f"negative, read as below detection and {becomes} (see --negatives)"
    detection(rows=limits, what=what, override="--negatives", serious=rules.negatives == "auto")
    above = cells.above & ~impossible
    detection(
        rows=above, what="above the upper limit, set to that limit", override="Mend the cells"
    )
    below = below | limits
    values[below] = np.abs(values[below]) * _SHARE_OF_LIMIT[rules.below_detection]

    gone = np.isnan(values)
    worded = blank & (table.text(column) != "") if blank.any() else blank
    foreign = gone & ~np.isnan(cells.values) & ~(lost | impossible | below)
    changes = [
        (worded, "not sampled", "taken as missing"),
        (unreadable | foreign, "unreadable grade", "taken as missing"),
        (lost, "code or negative grade", "taken as missing"),
        (impossible, "impossible grade", "taken as missing"),
        (below & ~gone, "below detection", becomes),
        (below & gone, "below detection", "taken as missing"),
        (above, "above the upper limit", "set to that limit"),
    ]
    return Grades(values, changes, measures.unit)


def _remark(table: Table, column: str, rows: Mask, what: str, serious: bool = True) -> None:
    if rows.any():
        (table.log.warning if serious else table.log.info)(table.sentence(column, rows, what))


def _undetected(measures: Measures) -> Mask:
    """BDL and <LOD are low grades, and leaving them out would raise the mean."""
    found: Mask = measures.cells.unreadable & np.any(measures.cells.values > 0)
    if found.any():
        texts = measures.table.text(measures.column)[found]
        found[found] = [bool(_UNDETECTED.fullmatch(text)) for text in texts]
    return found


def _sort_numbers(measures: Measures, rules: GradeRules) -> tuple[Mask, Mask]:
    """The negative values that are detection limits, and all that mean "not measured"."""
    table = measures.table
    column = measures.column
    values = measures.numbers
    tell = functools.partial(table.tell, "code", column)
    literal = table.is_as_written(column)
    if literal and rules.negatives == "auto":
        rules = replace(rules, negatives="keep")
    coded = codes.given_codes(values, rules.missing or ()) | (np.abs(values) >= 1e20)
    if not literal:
        coded |= codes.missing_codes(values)
    tell(coded, "coded as missing", serious=False)
    values[coded] = np.nan
    odd, capped, limits, lost = np.zeros((4, len(values)), bool)
    factors = measures.factors()
    for factor in np.unique(factors[~np.isnan(factors)]) if not literal else ():
        # A code is known by its digits, so each unit's rows are judged as they are written.
        own = factors == factor
        beside = np.where(own, values, np.where(values > 0, values * factors / factor, np.nan))
        found = _judge(beside, rules.negatives, _is_concentration(measures))
        for mask, more in zip((odd, capped, limits, lost), found, strict=True):
            mask |= more & own
    tell(odd, "like a code and unlike the rest, taken as missing")
    _remark(table, column, capped, "of nines at the top, kept as an upper limit (see --missing)")
    guessed = rules.negatives == "auto"
    negative = (values < 0) & ~odd
    if not guessed:
        limits, lost = (negative & (rules.negatives == rule) for rule in ("detection", "missing"))
    kept = negative & ~limits & ~lost
    if not literal:
        like = kept & codes.is_usual_code(values)
        _remark(table, column, like, "like a code, kept among like values (see --missing)")
    if guessed:
        rare = bool(kept.sum() < 0.1 * np.count_nonzero(values > 0))
        _remark(table, column, kept, "negative, kept as true values (see --negatives)", rare)
    why = " and no likely detection limit" * guessed
    tell(lost, f"negative{why}, taken as missing (see --negatives)", "--negatives", guessed)
    return limits, coded | odd | lost


def _judge(values: Floats, negatives: str, concentration: bool) -> tuple[Mask, Mask, Mask, Mask]:
    """Odd codes, nines that cap the values, negative limits and negative codes."""
    odd = codes.outlying_codes(np.where(values < 0, 0, values))
    if negatives != "keep":
        odd |= codes.outlying_codes(np.where(odd, np.nan, -values), repeats=True)
    heaped, capped = codes.heaped_nines(np.where(odd, np.nan, values))
    odd |= heaped
    return odd, capped, *codes.sort_negatives(np.where(odd, np.nan, values), concentration)


def _is_concentration(measures: Measures) -> bool:
    """Whether its name and unit leave no room for a true negative value."""
    named = is_chemical(measures.column) and _SIGNED.isdisjoint(words(measures.column))
    return bool(named and measures.unit and measures.unit.kind == GRADE)


def _impossible(measures: Measures, values: Floats) -> Mask:
    """More than the whole mass. Totals and recoveries scatter about 100 %."""
    table = measures.table
    column = measures.column
    unit = measures.unit
    known = values[~np.isnan(values)]
    if unit is None or unit.kind != GRADE or not len(known):
        return np.zeros(len(values), bool)
    if unit is PERCENT and _MAJOR.match(column) and 0.3 < known.max() <= 1:
        table.log.warning(
            f"'{column}' in '{table.name}' is said to be in %, but never passes 1. If these are "
            "fractions, as from a spreadsheet's percent cells, give the workbook itself."
        )
    most = round(1 / unit.size) * (1.1 if unit is PERCENT and np.median(known) > 90 else 1)
    rows: Mask = values > most
    if rows.sum() > max(_MOST_IMPOSSIBLE * len(known), 1) and len(np.unique(values[rows])) > 2:
        raise WrongUnit(
            f"'{column}' in '{table.name}' is said to be in {unit.name}, but has "
            f"{counted(int(rows.sum()), 'value')} above {most:g}, as on "
            f"{table.where(rows, column)}. Mend its unit, or name it in --as-written."
        )
    table.tell("code", column, rows, f"above {most:g} {unit.name}, so impossible, taken as missing")
    return rows


def without_codes(table: Table, column: str, values: Floats) -> Floats:
    """For a column that is no assay, such as one of a block model or an image."""
    coded = codes.missing_codes(values)
    for sign in (1, -1):
        coded |= codes.outlying_codes(np.where(coded, np.nan, sign * values)) & (
            sign * values >= 9999
        )
    table.tell("code", column, coded, "coded as nodata", serious=False)
    return np.where(coded, np.nan, values)


def require_values(table: Table, column: str, values: Floats) -> None:
    if np.isnan(values).all():
        raise InputError(
            f"'{column}' in '{table.name}' has no values. Choose another field: "
            f"{listed(other for other in table.columns if other != column)}."
        )
