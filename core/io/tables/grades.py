"""A column as grades: in one unit, without codes, and with a rule for detection limits."""

from __future__ import annotations

import functools
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Integers, Mask
from ...errors import InputError
from ...units import GRADE, PERCENT, Unit
from ...wording import counted, listed
from .columns import is_chemical, plain, words
from .measures import Measures, read_measures
from .table import Table

_NINES = [
    10.0**whole - 10.0**-part
    for whole in range(2, 13)
    for part in range(4)
    if not part or whole + part < 8
]
_USUAL_CODES = -np.sort([*_NINES, 999.25])[::-1]
_CODE = re.compile(r"99+|999+\d|(\d)\1{3,}|3276[78]|65535|214748364[78]|10{6,}")
_NEGATIVE_CODE = re.compile(r"9+|9[78]|(\d)\1+")
_MOST_DETECTION_LIMITS = 20
_MOST_CODES = 8
_USUAL_LIMITS = (1, 2, 2.5, 3, 4, 5)
_REPEATED = 3
_LOWEST_POSITIVE_CODE = 999
_SHARE_OF_LIMIT = {"half": 0.5, "zero": 0.0, "limit": 1.0, "missing": np.nan}
_RULE_WORDS = {"half": "half the limit", "zero": "0", "limit": "the limit", "missing": "missing"}
_UNDETECTED = re.compile(
    r"(?i)b\.?d\.?l?\.?|b\.?l\.?d\.?|<\s*(?:[lm]?dl|l\.?o?\.?[dq]\.?|lor)|tr\.?|tra(?:ce|za)s?|nil"
)
_SIGNED = re.compile("loi|log|ln|diff|delta|change|anomaly|error|resid(?:ual)?|ns|score")
_OF_A_GRADE = re.compile("grade|assay|conc(?:entration)?|ley|teor|teneur")
_FAILED = ("is", "lnr", "nss", "nr", "missing")  # The core was sampled, but gave no result.
_MAJOR = re.compile(r"(?i)(?:fe|sio2)(?![a-z0-9])")
_MOST_IMPOSSIBLE = 0.25  # Beyond this share it is the unit that is wrong.


class WrongUnit(InputError):
    """Too many of a column's grades are impossible in the unit that it states."""


@dataclass(frozen=True)
class GradeRules:
    """The user's --below-detection, --negatives and --missing."""

    below_detection: str = "half"
    negatives: str = "auto"
    missing: Sequence[float] | None = None


@dataclass(frozen=True, eq=False)
class Grades:
    values: Floats  # NaN where missing.
    changes: list[tuple[Mask, str, str]]  # The rows of each finding, and what was done.
    unit: Unit | None  # Of `values`, wherever the table states it.
    lost: Mask  # A cell says something other than "not sampled", but gives no grade.
    suspect: Mask  # It looks like a code, and is kept.


def read_grades(table: Table, column: str, rules: GradeRules) -> Grades:
    """A column's grades, NaN where missing. Every change is counted in the log."""
    measures = read_measures(table, column)
    cells = measures.cells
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
    limits, lost, suspect = _sort_numbers(measures, rules)
    values[lost] = np.nan
    values = measures.converted(values)
    impossible = _impossible(measures, values)
    values[impossible] = np.nan
    suspect |= _placeholder(values) & ~cells.below & _is_concentration(measures)
    suspect &= ~np.isnan(values) & ~cells.above
    if suspect.any():
        flag = ",".join(f"{value:.15g}" for value in np.unique(measures.numbers[suspect]))
        what = f"like a code and unlike the rest, but kept (--missing {flag} leaves it out)"
        _remark(table, column, suspect, what)

    detection = functools.partial(table.tell, "detection", column)
    if unstated.any():
        limit = min(values[values > 0], default=np.nan)
        values[unstated] = limit
        what = f"below an unstated detection limit, taken as the field's lowest number, {limit:g}"
        detection(unstated, what, "--below-detection")
    table.tell("text", column, unreadable, "unreadable, taken as missing", "Mend the cells")
    below = cells.below | unstated
    becomes = f"set to {_RULE_WORDS[rules.below_detection]}"
    what = f"below detection, {becomes} (see --below-detection)"
    detection(below, what, "--below-detection", serious=False)
    what = f"negative, read as below detection and {becomes} (see --negatives)"
    detection(limits, what, "--negatives", serious=rules.negatives == "auto")
    above = cells.above & ~impossible
    detection(above, "above the upper limit, set to that limit", "Mend the cells")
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
    failed = worded.copy()
    failed[worded] = [plain(text) in _FAILED for text in table.text(column)[worded]]
    return Grades(values, changes, measures.unit, (gone & ~blank) | failed, suspect)


def without_codes(table: Table, column: str, values: Floats) -> Floats:
    """For a column that is no assay, such as one of a block model or an image."""
    coded = missing_codes(values)
    for sign in (1, -1):
        coded |= outlying_codes(np.where(coded, np.nan, sign * values)) & (sign * values >= 9999)
    table.tell("code", column, coded, "coded as nodata", serious=False)
    return np.where(coded, np.nan, values)


def require_values(table: Table, column: str, values: Floats) -> None:
    if np.isnan(values).all():
        raise InputError(
            f"'{column}' in '{table.name}' has no values. Choose another field: "
            f"{listed(other for other in table.columns if other != column)}."
        )


def missing_codes(values: Floats, more: Sequence[float] = ()) -> Mask:
    """Where any kind of column has a code. A -99 among many like values is a true value."""
    coded = given_codes(values, more) | _is_null(values)
    negatives, counts = np.unique(values[values < 0], return_counts=True)
    usual = is_usual_code(negatives)
    for code, count in zip(negatives[usual][:100], counts[usual], strict=False):
        alike = counts[(negatives > 2 * code) & (negatives < code / 2) & ~usual]
        if len(alike) < 3 or count > 3 * alike.max():
            coded |= values == code
    return coded


def is_usual_code(values: Floats) -> Mask:
    """-99, -999.25, -9999.99 and the like, also as single precision stores them."""
    found = np.asarray(values < -98)
    low = values[found]
    nearest = _USUAL_CODES[np.searchsorted((_USUAL_CODES[1:] + _USUAL_CODES[:-1]) / 2, low)]
    found[found] = np.isclose(low, nearest, rtol=1e-7, atol=0)
    return found


def given_codes(values: Floats, codes: Sequence[float]) -> Mask:
    coded = np.zeros(values.shape, bool)
    for code in codes:
        coded |= np.isclose(values, code, rtol=1e-7, atol=0)
    return coded


def outlying_codes(values: Floats) -> Mask:
    """The highest values, if they look like codes and a gap sets them apart from the rest."""
    distinct, counts = np.unique(values[~np.isnan(values)], return_counts=True)
    lowest = np.inf
    for place in range(len(distinct) - 1, max(len(distinct) - 1 - _MOST_CODES, 0), -1):
        size = distinct[place]
        top = distinct[place - 1]
        repeated = counts[place] >= _REPEATED
        if not _looks_coded(size) or (size < 999 and place < (3 if repeated else 10)):
            break
        middle = distinct[np.searchsorted(counts.cumsum(), counts[:place].sum() / 2)]
        spread = max(top - middle, middle - distinct[0], abs(top) / 10)
        if size - top > spread * (1 if repeated else 3):
            lowest = size
    return values >= lowest


def _is_null(values: Floats) -> Mask:
    """Programs write the largest or the least number that they have, for none."""
    return (np.abs(values) >= 1e20) | np.isclose(np.abs(values), np.finfo("f4").tiny, 1e-3, 0)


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


def _sort_numbers(measures: Measures, rules: GradeRules) -> tuple[Mask, Mask, Mask]:
    """Negative detection limits, codes for "not measured", and grades that resemble codes."""
    table = measures.table
    column = measures.column
    values = measures.numbers
    tell = functools.partial(table.tell, "code", column)
    literal = table.is_as_written(column)
    negatives = "keep" if literal and rules.negatives == "auto" else rules.negatives
    coded = given_codes(values, rules.missing or ()) | _is_null(values)
    if not literal:
        coded |= missing_codes(values)
    tell(coded, "coded as missing", serious=False)
    values[coded] = np.nan
    verdicts = np.zeros((5, len(values)), bool)
    if not literal:
        factors = measures.factors()
        for factor in np.unique(factors[~np.isnan(factors)]):
            # A code is known by its digits, so each unit's rows are judged as they are written.
            rows = factors == factor
            converted = np.where(values > 0, values * factors / factor, np.nan)
            in_this_unit = np.where(rows, values, converted)
            verdicts |= rows & _judge(in_this_unit, negatives, measures)
    odd, suspect, capped, limits, lost = verdicts
    tell(odd, "like a code and unlike the rest, taken as missing")
    _remark(table, column, capped, "of nines at the top, kept as an upper limit (see --missing)")
    guessed = negatives == "auto"
    negative = (values < 0) & ~odd
    if not guessed:
        limits = negative & (negatives == "detection")
        lost = negative & (negatives == "missing")
    kept = negative & ~limits & ~lost
    if not literal:
        like = kept & is_usual_code(values)
        _remark(table, column, like, "like a code, kept among like values (see --missing)")
    if guessed:
        rare = bool(kept.sum() < 0.1 * np.count_nonzero(values > 0))
        _remark(table, column, kept, "negative, kept as true values (see --negatives)", rare)
    why = " and no likely detection limit" if guessed else ""
    tell(lost, f"negative{why}, taken as missing (see --negatives)", "--negatives", guessed)
    return limits, coded | odd | lost, suspect


def _judge(values: Floats, negatives: str, measures: Measures) -> Mask:
    """Five masks: codes, grades like codes, upper limits, negative limits and negative codes."""
    odd = outlying_codes(np.where(values < 0, 0, values))
    if negatives != "keep":
        odd |= outlying_codes(np.where(odd, np.nan, -values))
    heaped, capped = _heaped_nines(np.where(odd, np.nan, values))
    odd |= heaped
    coded = _customary(values, odd)
    suspect = odd & ~coded & (values > 0)
    others = np.where(coded | suspect, np.nan, values)
    return np.array([coded, suspect, capped, *_sort_negatives(others, measures)])


def _is_concentration(measures: Measures) -> bool:
    """Whether its name or its unit leaves no room for a true negative value."""
    named = words(measures.column)
    unit = measures.unit
    of_mass = unit is not None and unit.kind == GRADE
    grade = of_mass or is_chemical(measures.column) or any(map(_OF_A_GRADE.fullmatch, named))
    return grade and not any(map(_SIGNED.fullmatch, named))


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


def _placeholder(values: Floats) -> Mask:
    """One high value in a quarter of the assays, among many that seldom repeat."""
    distinct, counts = np.unique(values[values > 0], return_counts=True)
    if len(distinct) < 10 or 4 * counts.max() < counts.sum() or 2 * counts.argmax() < len(counts):
        return np.zeros(len(values), bool)
    return np.asarray(values == distinct[counts.argmax()])


def _heaped_nines(values: Floats) -> tuple[Mask, Mask]:
    """Nines that come far more often than their neighbours: far under the top, and near it."""
    distinct, counts = np.unique(values[values >= 40], return_counts=True)
    heaped = np.zeros(len(values), bool)
    for place in np.flatnonzero(is_usual_code(-distinct) & (counts >= _REPEATED)):
        near = (distinct > distinct[place] / 2) & (distinct < 2 * distinct[place])
        near[place] = False
        if counts[place] > 4 * counts[near].max(initial=0):
            heaped |= values == distinct[place]
    inner = heaped & (1.5 * values < distinct.max(initial=0))
    return inner, heaped & ~inner


def _customary(values: Floats, suspect: Mask) -> Mask:
    """The suspects that are codes by custom: a heap of 9999, or a negative such as -5555."""
    _, index, counts = np.unique(values[suspect], return_inverse=True, return_counts=True)
    heaped = np.zeros(len(values), bool)
    heaped[suspect] = counts[index] >= _REPEATED
    plain = (values == values.round()) | is_usual_code(-values)
    positive = (values >= _LOWEST_POSITIVE_CODE) & heaped & plain
    return suspect & np.where(values < 0, heaped | plain, positive)


def _sort_negatives(values: Floats, measures: Measures) -> tuple[Mask, Mask]:
    """Which negative values are detection limits, and which are codes. The rest are true."""
    sizes, counts = np.unique(-values[values < 0], return_counts=True)
    positives = values[values > 0]
    none = np.zeros(len(values), bool)
    if not len(sizes) or not len(positives):
        return none, none
    few = len(sizes) <= _MOST_DETECTION_LIMITS
    coded = np.array([few and _is_negative_code(size) for size in sizes], bool)
    if not _is_concentration(measures):  # Only a heap of one code, as of -9, is no true value.
        return none, (values < 0) & (len(sizes) == 1 and coded[0] and counts[0] >= _REPEATED)
    # With a unit it is surely no transformed grade, unless its negatives are many.
    certain = measures.unit is not None and len(sizes) <= len(np.unique(positives)) / 3
    if not (certain or _are_limits_or_codes(sizes, counts, coded, values)):
        return none, none
    coded |= sizes > np.quantile(positives, 0.9)
    for place in np.flatnonzero(~coded & (sizes % 1 == 0)):
        # A limit lies under most grades, or among other limits. -1 and -7 often do neither.
        size = sizes[place]
        under = np.mean(positives < size)
        if np.count_nonzero(~coded) == 1:
            coded[place] = under > 0.25 or _leading(size) not in _USUAL_LIMITS
        elif place:
            coded[place] = under > 0.5 and size > 20 * sizes[place - 1]
    return np.isin(-values, sizes[~coded]), np.isin(-values, sizes[coded])


def _leading(sizes: Floats) -> Floats:
    """The mantissas, such as 2.5 of 0.025."""
    return np.round(sizes / 10 ** np.floor(np.log10(sizes) + 1e-6), 4)


def _is_negative_code(size: float) -> bool:
    """Such as -9, -9.9, -88 and -97, but not -4.4 or -0.09."""
    digits = _digits(size).lstrip("0")
    if size % 1:
        return size > 0.9 and set(digits) == {"9"}
    return _looks_coded(size) or bool(_NEGATIVE_CODE.fullmatch(digits))


def _are_limits_or_codes(sizes: Floats, counts: Integers, coded: Mask, values: Floats) -> bool:
    """Whether the negatives are few, and round or repeated, unlike those of a signed variable."""
    positives = np.unique(values[values > 0])
    if np.count_nonzero(~coded) > min(_MOST_DETECTION_LIMITS, len(positives) / 3):
        return False
    if len(sizes) > max(len(positives) - 1, 1):
        return False
    steps = np.isclose(sizes, sizes[0] * np.arange(1, len(sizes) + 1))
    if steps.sum() >= max(3, 0.6 * len(sizes)) and np.any(values == 0):  # It counts on through 0.
        return False
    repeated = (counts >= _REPEATED) & (len(sizes) <= 3)
    marks = coded | repeated | (_leading(sizes) * 2 % 1 == 0) | (sizes > 3 * positives[-1])
    return bool(marks.mean() >= 0.8)


def _digits(size: float) -> str:
    single = size < 1e7 and float(np.float32(size)) == size
    return f"{size:.{7 if single else 15}g}".replace(".", "")


def _looks_coded(size: float) -> bool:
    return size >= 99 and bool(_CODE.fullmatch(_digits(size)))
