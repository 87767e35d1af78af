"""Cells read as names, or as numbers in the forms that people and spreadsheets write."""

from __future__ import annotations

import math
import re
import unicodedata
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...arrays import Array, Floats, Integers, Mask
from ...units import DEGREE, UNITS, unit_called
from .columns import plain

NO_UNIT = -1
_NO_NUMBER = "nan"
_NOT_MEASURED = frozenset(
    ["", "null", "none", "nan", "na", "nc", "nr", "ns", "nss", "is", "lnr", "sd", "sm", "missing"]
)
_USUAL_SIGNS = str.maketrans("\N{MINUS SIGN}\N{EN DASH}\u2019", "--'", "\u200b")
_WRAPPED = re.compile(r"""="(.*)"|'(.*)""")
_BRACKETED = re.compile(r"\(([\d.,' ]+)\)|([\d.,' ]*\d)-")
_UNGROUPED = re.compile(r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d+)?")
# For each decimal mark: groups of three, or India's groups of two, after the first digits.
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(?:{gap}\d\d)*(?:{gap}\d{{3}})+(?:[{mark}]\d*)?")
    for mark, gap in ((".", "[, ']"), (",", "[. ']"))
}
_THOUSAND_OR_ONE = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_LIMIT = re.compile(r"([<>\u2264\u2265])=?\s*(.*)")
_WITH_UNIT = re.compile(r"([+-]?[\d.,]{1,30}) ?([^\d.,].{0,14})")
_SIXTIETHS = re.compile(
    r"(?i)([NSEWO+-]?) ?(\d{1,3}(?:[.,]\d+)?) ?\u00b0 ?(?:([0-5]?\d(?:[.,]\d+)?) ?['\u2032] ?)?"
    r"(?:([0-5]?\d(?:[.,]\d+)?) ?(?:\"|''|\u2032\u2032|\u201d) ?)?([NSEWO]?)"
)
_QUADRANT = re.compile(r"(?i)([NS]) ?(\d{1,2}(?:[.,]\d+)?|\d{1,2}\u00b0.{0,12}?) ?\u00b0? ?([EWO])")


class Percent(str):
    """The stored number of a cell that a spreadsheet shows a hundred times as large."""


@dataclass(frozen=True, eq=False)
class ParsedColumn:
    """A column read as numbers."""

    values: Floats  # NaN where there is no number; the limit itself for <0.01 and >10.
    below: Mask
    above: Mask
    unreadable: Mask  # Text that is neither a number nor a usual word for "not measured".
    units: Integers | None = None  # If any cell is like "5 ppm": each one's place in UNITS.
    with_units: ParsedColumn | None = None  # The same column, with such cells as numbers.

    @classmethod
    def of_numbers(cls, stored: pd.Series) -> ParsedColumn:
        values = stored.to_numpy(float, na_value=np.nan)
        none = np.zeros(len(stored), bool)
        return cls(np.where(np.isinf(values), np.nan, values), none, none, np.isinf(values))


@dataclass(frozen=True, eq=False)
class DistinctCells:
    """The distinct cells of a column of text, before its decimal mark is chosen."""

    index: Integers  # Of each row among the distinct cells.
    texts: Array
    values: Floats  # With 1,234 and 1.234 both as about one.
    unsure: Mask  # Cells such as those, which may also be thousands.
    marks: dict[str, Mask]  # The cells that were read with each decimal mark.
    signs: Integers  # -1 after <, and 1 after >.
    units: Integers

    @classmethod
    def of(cls, stored: pd.Series) -> DistinctCells:
        index, distinct = pd.factorize(stored)
        cells = (cell if type(cell) is str else as_cell(cell) for cell in distinct.tolist())
        texts = np.array([*cells, ""], object)
        digits = texts.copy()
        signs = np.zeros(len(texts), int)
        units = np.full(len(texts), NO_UNIT)
        angles = np.full(len(texts), np.nan)
        for place in np.flatnonzero(~_matching(_UNGROUPED, texts)):
            text = tidy(texts[place])
            if match := _LIMIT.fullmatch(text):
                text = match[2]
                signs[place] = -1 if match[1] in "<\u2264" else 1
            if (match := _WITH_UNIT.fullmatch(text)) and (unit := unit_called(match[2])):
                text = match[1]
                units[place] = UNITS.index(unit)
            else:
                angles[place] = degrees(text)
            digits[place] = _ungrouped(text)
        values = np.array(" ".join(digits).replace(",", ".").split(), float)
        finite = np.isfinite(values)
        unsure = np.abs(values) < 1000
        unsure[unsure] = _matching(_THOUSAND_OR_ONE, digits[unsure])
        marks = {mark: finite & [mark in text for text in digits] for mark in ".,"}
        units[~np.isnan(angles)] = UNITS.index(DEGREE)
        return cls(index, texts, np.where(finite, values, angles), unsure, marks, signs, units)

    def only_with(self, mark: str) -> Mask:
        """The cells that are numbers with this decimal mark and not with the other."""
        return self.marks[mark] & ~self.unsure

    def evident_marks(self) -> set[str]:
        return {mark for mark in self.marks if self.only_with(mark).any()}

    def grouped_with(self, mark: str) -> Mask:
        """The unsure cells that this decimal mark makes thousands."""
        return self.unsure & ~self.marks[mark]

    def parsed(self, mark: str) -> ParsedColumn:
        """The whole column. `mark` decides the unsure cells."""
        values = self.values.copy()
        thousands = self.grouped_with(mark)
        values[thousands] = np.round(1000 * values[thousands])
        with_units = self._by_row(values)
        has_unit = (self.units != NO_UNIT) & ~np.isnan(values)
        if not has_unit.any():
            return with_units
        units = np.where(has_unit, self.units, NO_UNIT)[self.index]
        bare = self._by_row(np.where(has_unit, np.nan, values))
        return replace(bare, units=units, with_units=with_units)

    def _by_row(self, values: Floats) -> ParsedColumn:
        known = ~np.isnan(values)
        unreadable = ~known
        unreadable[~known] = [plain(text) not in _NOT_MEASURED for text in self.texts[~known]]
        below = known & (self.signs < 0)
        above = known & (self.signs > 0)
        rows = self.index
        return ParsedColumn(values[rows], below[rows], above[rows], unreadable[rows])


def to_number(cell: str) -> float:
    """The number in a cell, or NaN. Seen alone, 1,234 is about one.

    >>> to_number("1.234,5"), to_number("(0.5)"), to_number("1.2.3")
    (1234.5, -0.5, nan)
    """
    return float(_ungrouped(tidy(cell)).replace(",", "."))


def is_number(cell: str) -> bool:
    return not math.isnan(to_number(cell))


def is_measure(cell: str) -> bool:
    """Whether it is a number, with or without a unit."""
    match = _WITH_UNIT.fullmatch(cell.strip())
    return is_number(match[1] if match and unit_called(match[2]) else cell)


def degrees(text: str) -> float:
    """An angle with minutes, a hemisphere or a quadrant; or NaN.

    >>> degrees("-60°30'"), degrees("23°15'S"), degrees("S30W")
    (-60.5, -23.25, 210.0)
    """
    if match := _QUADRANT.fullmatch(text):
        angle = degrees(match[2] if "\u00b0" in match[2] else match[2] + "\u00b0")
        angle = angle if match[1] in "Nn" else 180 - angle
        return angle if match[3] in "Ee" else 360 - angle
    if not (match := _SIXTIETHS.fullmatch(text)):
        return math.nan
    parts = (float((part or "0").replace(",", ".")) for part in match.group(2, 3, 4))
    size = sum(part / 60**place for place, part in enumerate(parts))
    return -size if set((match[1] + match[5]).upper()) & set("SWO-") else size


def as_cell(value: object) -> str:
    """A stored value as text. A fourth decimal keeps a true 1.234 from reading as a thousand.

    >>> as_cell(1.234), as_cell(0.5), as_cell(None)
    ('1.2340', '0.5', '')
    """
    text = "" if value is None else str(value)
    unsure = not isinstance(value, str) and _THOUSAND_OR_ONE.fullmatch(text)
    return f"{text}0" if unsure else text


def as_text(cell: object) -> str:
    """A cell as a name, without the wrappers that keep it text in a spreadsheet."""
    if isinstance(cell, str) and cell.isascii() and cell[:1].isalnum():
        return cell.strip()
    if isinstance(cell, float | np.floating) and float(cell).is_integer():
        return str(int(cell))
    text = unicodedata.normalize("NFC", str(cell)).replace("\u200b", "").strip()
    return text[2:-1] if re.fullmatch(r'=".*"', text) else re.sub(r"^'(?=[=+@\d-])", "", text)


def tidy(cell: str) -> str:
    """A cell without the wrappers, odd spaces and odd signs that spreadsheets add.

    >>> tidy(' ="12" '), tidy("(0.5)"), tidy("- 3")
    ('12', '-0.5', '-3')
    """
    text = (cell if cell.isascii() else "".join(map(_usual_form, cell))).strip()
    if match := _WRAPPED.fullmatch(text):
        text = (match[1] or match[2] or "").strip()
    if match := _BRACKETED.fullmatch(text):
        text = "-" + (match[1] or match[2])
    return text.replace("- ", "-", 1) if text.startswith("- ") else text


def _usual_form(character: str) -> str:
    if unicodedata.category(character) == "No":  # A raised 2 is a power or a footnote, no digit.
        return character
    if character in "\u00ba\u02da":  # Keyboards offer these for a degree sign.
        return "\u00b0"
    return unicodedata.normalize("NFKC", character).translate(_USUAL_SIGNS)


def _ungrouped(text: str) -> str:
    """A number without its thousands separators, but with the decimal mark that they imply."""
    text = text.lower().replace("d", "e")  # Fortran's exponent.
    if _UNGROUPED.fullmatch(text):
        return text
    marks = [mark for mark, form in _GROUPED.items() if form.fullmatch(text)]
    if not marks:
        return _NO_NUMBER
    whole, _, decimals = text.partition(marks[0])
    whole = re.sub(r"[., ']", "", whole)
    return whole + marks[0] + decimals if len(marks) == 1 else whole


def _matching(pattern: re.Pattern[str], texts: Array) -> Mask:
    return np.fromiter(map(bool, map(pattern.fullmatch, texts)), bool, len(texts))
