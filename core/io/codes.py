"""Which numbers are codes for "not measured", which are detection limits, and which are true."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from ..arrays import Floats, Integers, Mask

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


def missing_codes(values: Floats, more: Sequence[float] = ()) -> Mask:
    """The codes of any kind of column. A usual code among many like values is a value."""
    coded = given_codes(values, more) | (np.abs(values) >= 1e20)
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


def _digits(size: float) -> str:
    single = size < 1e7 and float(np.float32(size)) == size
    return f"{size:.{7 if single else 15}g}".replace(".", "")


def _looks_coded(size: float) -> bool:
    return size >= 99 and bool(_CODE.fullmatch(_digits(size)))


def outlying_codes(values: Floats, repeats: bool = False) -> Mask:
    """The highest values, if they look like codes and a gap sets them apart from the rest.

    With `repeats`, any value that comes several times looks like a code.
    """
    distinct, counts = np.unique(values[~np.isnan(values)], return_counts=True)
    lowest = np.inf
    for place in range(len(distinct) - 1, max(len(distinct) - 1 - _MOST_CODES, 0), -1):
        size = distinct[place]
        top = distinct[place - 1]
        repeated = counts[place] >= _REPEATED
        looks = _looks_coded(size)
        if size <= 0 or not (looks or (repeats and repeated)):
            break
        if (size < 999 or not looks) and place < (3 if repeated and looks else 10):
            break
        middle = distinct[np.searchsorted(counts.cumsum(), counts[:place].sum() / 2)]
        spread = max(top - middle, middle - distinct[0], abs(top) / 10)
        if size - top > spread * (1 if repeated and looks else 3):
            lowest = size
    return values >= lowest


def heaped_nines(values: Floats) -> tuple[Mask, Mask]:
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


def sort_negatives(values: Floats, concentration: bool) -> tuple[Mask, Mask]:
    """Which negative values are detection limits, and which are codes. The rest are true."""
    sizes, counts = np.unique(-values[values < 0], return_counts=True)
    positives = values[values > 0]
    none = np.zeros(len(values), bool)
    if not len(sizes) or not len(positives):
        return none, none
    few = len(sizes) <= _MOST_DETECTION_LIMITS
    coded = np.array([few and _is_negative_code(size) for size in sizes], bool)
    if not _are_marks(sizes, counts, coded, values) and not (
        concentration and len(sizes) <= len(np.unique(positives)) / 3
    ):
        return none, none
    coded |= sizes > np.quantile(positives, 0.9)
    for place in np.flatnonzero(~coded & (sizes % 1 == 0)):
        # A limit lies under most grades, or among other limits. -1 and -7 often do neither.
        size = sizes[place]
        under = np.mean(positives < sizes[place])
        if np.count_nonzero(~coded) == 1:
            coded[place] = under > 0.25 or _leading(size) not in _USUAL_LIMITS
        elif place:
            coded[place] = under > 0.5 and size > 20 * sizes[place - 1]
    return np.isin(-values, sizes[~coded]), np.isin(-values, sizes[coded])


def _leading(sizes: Floats) -> Floats:
    return np.round(sizes / 10 ** np.floor(np.log10(sizes) + 1e-6), 4)


def _is_negative_code(size: float) -> bool:
    """Such as -9, -9.9, -88 and -97, but not -4.4 or -0.09."""
    digits = _digits(size).lstrip("0")
    if size % 1:
        return size > 0.9 and set(digits) == {"9"}
    return _looks_coded(size) or bool(_NEGATIVE_CODE.fullmatch(digits))


def _are_marks(sizes: Floats, counts: Integers, coded: Mask, values: Floats) -> bool:
    """A laboratory's marks are few, and round or repeated. A truly negative variable has many."""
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
