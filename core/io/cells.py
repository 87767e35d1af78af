"""Stored cells, read as names or as numbers with either decimal mark."""

from __future__ import annotations

import math
import re
import unicodedata
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..arrays import Array, Floats, Integers, Mask
from ..units import DEGREE, UNITS, unit_called
from . import numbers
from .words import plain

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
        cells = (cell if type(cell) is str else numbers.as_cell(cell) for cell in distinct.tolist())
        texts = np.array([*cells, ""], object)
        point, comma = np.full((2, len(texts)), np.nan)
        signs = np.zeros(len(texts), int)
        units = np.full(len(texts), NO_UNIT)
        simple = _matching(_PLAIN, texts)
        point[simple], comma[simple] = _read_plain(texts[simple])
        for place in np.flatnonzero(~simple):
            text = numbers.tidy(texts[place])
            if match := _LIMIT.fullmatch(text):
                text = match[2]
                signs[place] = -1 if match[1] in "<\u2264" else 1
            if (match := _WITH_UNIT.fullmatch(text)) and (unit := unit_called(match[2])):
                text = match[1]
                units[place] = UNITS.index(unit)
            elif not math.isnan(angle := numbers.degrees(text)):
                point[place] = angle
                comma[place] = angle
                units[place] = UNITS.index(DEGREE)
                continue
            point[place] = numbers.parse(text, ".")
            comma[place] = numbers.parse(text, ",")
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
    return numbers.is_number(match[1] if match and unit_called(match[2]) else cell)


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
    """`numbers.parse` with both marks, all at once, for digits with at most one mark."""
    values = np.array(" ".join(texts).replace(",", ".").split(), float)
    thousands = np.full(len(texts), np.nan)
    unsure = _matching(_THOUSAND_OR_ONE, texts)
    thousands[unsure] = np.round(1000 * values[unsure])
    point, comma = (
        np.where([other in text for text in texts], thousands, values) for other in ",."
    )
    return point, comma
