"""Stored cells, read as names or as numbers with either decimal mark.

Numbers as people and spreadsheets write them, in any locale.
"""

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

_SIGNS = str.maketrans({"\N{MINUS SIGN}": "-", "\N{EN DASH}": "-", "\u2019": "'", "\u200b": ""})
_EXPONENT = r"(?:[eEdD][+-]?\d+)?"
# Groups of three, or India's groups of two, after the first digits.
_GROUPED = r"[1-9]\d{{0,2}}(?:(?:[{0}]\d{{2}})*(?:[{0}]\d{{3}})+)"
_FORMS = {
    mark: re.compile(
        rf"[+-]?(?:(?:\d+|{_GROUPED.format(groups)})(?:[{mark}]\d*)?|[{mark}]\d+){_EXPONENT}"
    )
    for mark, groups in ((".", ", '"), (",", ". '"))
}
_WRAPPED = re.compile(r"""="(.*)"|'(.*)""")
_SIXTIETHS = re.compile(
    r"(?i)([NSEWO+-]?) ?(\d{1,3}(?:[.,]\d+)?) ?\u00b0 ?(?:([0-5]?\d(?:[.,]\d+)?) ?['\u2032] ?)?"
    r"(?:([0-5]?\d(?:[.,]\d+)?) ?(?:\"|''|\u2032\u2032|\u201d) ?)?([NSEWO]?)"
)
_QUADRANT = re.compile(r"(?i)([NS]) ?(\d{1,2}(?:[.,]\d+)?|\d{1,2}\u00b0.{0,12}?) ?\u00b0? ?([EWO])")
_BRACKETED = re.compile(r"\(([\d.,' ]+)\)|([\d.,' ]*\d)-")


class Percent(str):
    """The stored number of a cell that a spreadsheet shows a hundred times as large."""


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
    return unicodedata.normalize("NFKC", character).translate(_SIGNS)


def as_cell(value: object) -> str:
    """A stored value as text. A fourth decimal keeps a true 1.234 from reading as a thousand.

    >>> as_cell(1.234), as_cell(0.5), as_cell(None)
    ('1.2340', '0.5', '')
    """
    text = "" if value is None else str(value)
    unsure = not isinstance(value, str) and re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text)
    return f"{text}0" if unsure else text


def parse(text: str, mark: str) -> float:
    """The number in tidy text with this decimal mark, or NaN.

    >>> parse("1.234,5", ","), parse("1.234,5", ".")
    (1234.5, nan)
    """
    if not _FORMS[mark].fullmatch(text):
        return math.nan
    digits = re.sub(r"[ ']", "", text.replace("," if mark == "." else ".", ""))
    return float(digits.replace(",", ".").lower().replace("d", "e"))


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


def marks_of(text: str) -> set[str]:
    """The decimal marks with which tidy text is a number."""
    return {mark for mark, form in _FORMS.items() if form.fullmatch(text)}


def is_number(cell: str) -> bool:
    return bool(marks_of(tidy(cell)))


_PLAIN = re.compile(r"-?(?:[0-9]+[.,])?[0-9]+")
_THOUSAND_OR_ONE = re.compile(r"-?[1-9][0-9]{0,2}[.,][0-9]{3}")
_LIMIT = re.compile(r"([<>\u2264\u2265])=?\s*(.*)")
_WITH_UNIT = re.compile(r"([+-]?[\d.,]{1,30}) ?([^\d.,].{0,14})")
NO_UNIT = -1
_NOT_MEASURED = frozenset(
    ["", "null", "none", "nan", "na", "nc", "nr", "ns", "nss", "is", "lnr", "sd", "sm", "missing"]
)


@dataclass(frozen=True, eq=False)
class Cells:
    """A column read as numbers."""

    values: Floats  # NaN where there is no number; the limit itself for <0.01 and >10.
    below: Mask
    above: Mask
    unreadable: Mask  # Text that is neither a number nor a usual word for "not measured".
    units: Integers | None = None  # If any cell is like "5 ppm": each one's place in UNITS.
    with_units: Cells | None = None  # The same column, with such cells as numbers.

    @classmethod
    def of_numbers(cls, stored: pd.Series) -> Cells:
        values = stored.to_numpy(float, na_value=np.nan)
        none = np.zeros(len(stored), bool)
        return cls(np.where(np.isinf(values), np.nan, values), none, none, np.isinf(values))


@dataclass(frozen=True, eq=False)
class Readings:
    """What each distinct cell of a column is with a decimal point, and with a decimal comma."""

    index: Integers  # Of each row among the distinct cells.
    texts: Array
    point: Floats  # NaN where it is no number with that mark.
    comma: Floats
    signs: Integers  # -1 after <, and 1 after >.
    units: Integers

    @classmethod
    def of(cls, stored: pd.Series) -> Readings:
        index, distinct = pd.factorize(stored)
        cells = (cell if type(cell) is str else as_cell(cell) for cell in distinct.tolist())
        texts = np.array([*cells, ""], object)
        point, comma = np.full((2, len(texts)), np.nan)
        signs = np.zeros(len(texts), int)
        units = np.full(len(texts), NO_UNIT)
        simple = _matching(_PLAIN, texts)
        point[simple], comma[simple] = _read_plain(texts[simple])
        for place in np.flatnonzero(~simple):
            text = tidy(texts[place])
            if match := _LIMIT.fullmatch(text):
                text = match[2]
                signs[place] = -1 if match[1] in "<\u2264" else 1
            if (match := _WITH_UNIT.fullmatch(text)) and (unit := unit_called(match[2])):
                text = match[1]
                units[place] = UNITS.index(unit)
            elif not math.isnan(angle := degrees(text)):
                point[place] = angle
                comma[place] = angle
                units[place] = UNITS.index(DEGREE)
                continue
            point[place] = parse(text, ".")
            comma[place] = parse(text, ",")
        point[np.isinf(point)] = comma[np.isinf(comma)] = np.nan
        return cls(index, texts, point, comma, signs, units)

    @property
    def unsure(self) -> Mask:
        """Cells such as 1,234, whose value depends on the mark."""
        return np.asarray(np.abs(self.point - self.comma) > 0)

    def only_with(self, mark: str) -> Mask:
        own, other = (self.point, self.comma) if mark == "." else (self.comma, self.point)
        return np.asarray(~np.isnan(own) & np.isnan(other))

    def evident_marks(self) -> set[str]:
        """The decimal marks that some cells can only be read with."""
        return {mark for mark in ".," if self.only_with(mark).any()}

    def grouped_with(self, mark: str) -> Mask:
        """The unsure cells that this decimal mark makes thousands."""
        own, other = (self.point, self.comma) if mark == "." else (self.comma, self.point)
        return np.asarray(np.abs(own) > np.abs(other))

    def cells(self, mark: str) -> Cells:
        """A cell that is no number with `mark` is read with the other."""
        own, other = (self.point, self.comma) if mark == "." else (self.comma, self.point)
        values = np.where(np.isnan(own), other, own)
        every = self._cells(values)
        if not (measures := (self.units != NO_UNIT) & ~np.isnan(values)).any():
            return every
        units = np.where(measures, self.units, NO_UNIT)[self.index]
        bare = self._cells(np.where(measures, np.nan, values))
        return replace(bare, units=units, with_units=every)

    def _cells(self, values: Floats) -> Cells:
        known = ~np.isnan(values)
        unreadable = ~known
        unreadable[~known] = [plain(text) not in _NOT_MEASURED for text in self.texts[~known]]
        rows = self.index
        below = known & (self.signs < 0)
        above = known & (self.signs > 0)
        return Cells(values[rows], below[rows], above[rows], unreadable[rows])


def is_measure(cell: str) -> bool:
    """Whether it is a number, with or without a unit."""
    match = _WITH_UNIT.fullmatch(cell.strip())
    return is_number(match[1] if match and unit_called(match[2]) else cell)


def as_text(cell: object) -> str:
    """A cell as a name, without the wrappers that keep it text in a spreadsheet."""
    if isinstance(cell, str) and cell.isascii() and cell[:1].isalnum():
        return cell.strip()
    if isinstance(cell, float | np.floating) and float(cell).is_integer():
        return str(int(cell))
    text = unicodedata.normalize("NFC", str(cell)).replace("\u200b", "").strip()
    return text[2:-1] if re.fullmatch(r'=".*"', text) else re.sub(r"^'(?=[=+@\d-])", "", text)


def _matching(pattern: re.Pattern[str], texts: Array) -> Mask:
    return np.fromiter(map(bool, map(pattern.fullmatch, texts)), bool, len(texts))


def _read_plain(texts: Array) -> tuple[Floats, Floats]:
    """`parse` with both marks, all at once, for digits with at most one mark."""
    values = np.array(" ".join(texts).replace(",", ".").split(), float)
    thousands = np.full(len(texts), np.nan)
    unsure = _matching(_THOUSAND_OR_ONE, texts)
    thousands[unsure] = np.round(1000 * values[unsure])
    point, comma = (
        np.where([other in text for text in texts], thousands, values) for other in ",."
    )
    return point, comma
