"""A table's columns as they were stored, and their cells as text or as numbers."""

from __future__ import annotations

import functools
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ...arrays import Array, Floats, Integers
from ...errors import InputError
from ...progress import Log
from ...units import LENGTH, METRE, PERCENT, Unit, unit_called, unit_in_name
from ...wording import counted, listed
from .cells import DistinctCells, ParsedColumn, Percent, as_cell, as_text, is_number
from .columns import candidates, plain, without_unit, words
from .sheets import GridHeader

if TYPE_CHECKING:
    import geopandas

_MARKS = {"point": ".", "comma": ","}
_NAME_LIKE = re.compile(r"(?m)^(?:0\d|\d+[dDeE]\d+$|.*[\d.]-$|\()")
_OF_UNITS = re.compile(
    r"(.*?)(?:units?|uom|\bunidad(?:es?)?|\bunites?)\b(?: of measure| code)?(.*)"
)
_OF_ANY_VALUE = re.compile(
    r"(?:of|de)?(?:(?:assay|grade|result|value|measure|medida|mesure|conc|analy|report|lab)[a-z]*)?"
)
_NOT_TEXT = ["number", "bool", "datetime"]


@dataclass(eq=False)
class Table:
    """Columns as they were stored, with each row's place in its file."""

    name: str
    frame: pd.DataFrame
    lines: Integers
    line_word: str
    log: Log
    decimal: str = "auto"
    geometry: geopandas.GeoSeries | None = None
    title: str = ""
    delimiter: str = ","
    lattice: GridHeader | None = None
    units: dict[str, str] = field(default_factory=dict)  # From a row of units.
    as_written: Sequence[str] | None = None  # None if the tool has no such option for it.
    elements: Sequence[str] = ()  # The columns that were spread from rows.
    cell_lines: dict[str, Integers] = field(default_factory=dict)  # The lines of those columns.
    _cells: dict[str, ParsedColumn] = field(default_factory=dict, init=False)

    def __len__(self) -> int:
        return len(self.frame)

    @property
    def columns(self) -> list[str]:
        return list(self.frame.columns)

    def where(self, rows: Array, column: str | None = None) -> str:
        """A few of these rows for a message, with their cells if a column is named."""
        picked = np.arange(len(self))[rows]
        lines = self.cell_lines.get(column or "", self.lines)
        shown = [f"{lines[row]}{self._shown(row, column)}" for row in picked[:3]]
        more = f" and {len(picked) - 3:,} more" if len(picked) > 3 else ""
        return f"{self.line_word} {', '.join(shown)}{more}"

    def take(self, rows: Integers) -> Table:
        frame = self.frame.iloc[rows].reset_index(drop=True)
        shapes = self.geometry
        shapes = shapes if shapes is None else shapes.iloc[rows].reset_index(drop=True)
        return replace(self, frame=frame, lines=self.lines[rows], geometry=shapes)

    def sentence(self, column: str, rows: Array, what: str) -> str:
        """A message that counts these rows of a column, and shows the first."""
        count = counted(len(self.lines[rows]), "value")
        shown = column if column in self.frame else None
        return f"'{column}' in '{self.name}': {count} {what}; {self.where(rows, shown)}."

    def tell(
        self,
        kind: str,
        column: str,
        rows: Array,
        what: str,
        override: str = "",
        serious: bool = True,
    ) -> None:
        """Record in the log that these rows were not taken as written, if there are any."""
        if len(lines := self.cell_lines.get(column, self.lines)[rows]):
            if not override and serious and self.as_written is not None:
                what += " (see --as-written)"
            message = self.sentence(column, rows, what)
            override = override or self.override(column)
            self.log.reading(message, kind, self.name, column, len(lines), override, lines, serious)

    def override(self, column: str) -> str:
        """What the user can do to have a column taken as it is written."""
        if self.as_written is None:
            return "Change the column in the file"
        return "--as-written " + (column if re.fullmatch(r"\w+", column) else f'"{column}"')

    def is_as_written(self, column: str) -> bool:
        return any(names_column(name, column) for name in self.as_written or ())

    def unit(self, column: str, kind: str | None = None) -> Unit | None:
        """That in the row of units, or else in the column's name."""
        unit = unit_called(self.units.get(column, ""))
        return unit if unit and kind in (None, unit.kind) else unit_in_name(column, kind)

    @functools.cached_property
    def unit_columns(self) -> dict[str, str]:
        """The columns named like Au_unit or UOM, each with the rest of its name."""
        stems = {}
        for column in self.columns:
            if match := _OF_UNITS.fullmatch(" ".join(words(column))):
                stem = plain(match[1] + match[2].strip(" 0123456789"))
                stems[column] = "" if _OF_ANY_VALUE.fullmatch(stem) else stem
        return stems

    def holds_numbers(self, column: str) -> bool:
        if pd.api.types.is_bool_dtype(self.frame[column]):
            return False
        cells = self.cells(column).with_units or self.cells(column)
        return bool(np.sum(~np.isnan(cells.values)) >= max(cells.unreadable.sum(), 1))

    def find(self, name: str, flag: str) -> str:
        """The column that the user means, whatever its letter case, spaces or unit."""
        # A unit may be left out on one side, but Au (ppm) is never Au (ppb).
        alike = [(form, form) for form in (str, str.casefold, plain)]
        for stored, asked in (*alike, (without_unit, plain), (plain, without_unit)):
            found = [column for column in self.columns if stored(column) == asked(name)]
            if found and asked(name):
                return self.only(found, f"'{name}'", flag)
        raise InputError(
            f"'{self.name}' has no field '{name}'. Set {flag} to one of: {listed(self.columns)}."
        )

    def recognise(self, role: str, flag: str) -> str | None:
        """The column whose name fits a role of `columns.py`, if there is one."""
        found = candidates(self.columns, role)
        return self.only(found, role, flag) if found else None

    def only(self, found: list[str], role: str, flag: str) -> str:
        """The first of columns that are the same. Of a length in several units, that in metres."""
        units = [self.unit(column, LENGTH) for column in found]
        if len(set(map(without_unit, found))) == 1 and all(units) and units.count(METRE) == 1:
            return found[units.index(METRE)]
        if all(self.frame[other].equals(self.frame[found[0]]) for other in found[1:]):
            return found[0]
        raise InputError(
            f"More than one column of '{self.name}' could be {role}: {listed(found)}. "
            f"Choose one with {flag}."
        )

    def text(self, column: str) -> Array:
        """Trimmed strings, empty where there is none. A stored 12.0 reads "12"."""
        codes, distinct = pd.factorize(self.frame[column])
        return np.array([*map(as_text, distinct.tolist()), ""], object)[codes]

    def numbers(self, column: str) -> Floats:
        """Plain numbers, such as coordinates: NaN for anything else."""
        cells = self.cells(column)
        return np.where(cells.below | cells.above, np.nan, cells.values)

    def cells(self, column: str) -> ParsedColumn:
        if column not in self._cells:
            self._cells[column] = self._parse(column)
        return self._cells[column]

    def require_decimal_mark(self, columns: Sequence[str]) -> None:
        """For columns whose numbers would be likelier as thousands, if all are like 1.234."""
        stored = [self.frame[column] for column in columns if column in self.frame]
        texts = [cells for cells in stored if not pd.api.types.is_numeric_dtype(cells)]
        if self.decimal == "auto" and texts and not self._evident_marks:
            unsure = (cells.unsure[cells.index] for cells in map(DistinctCells.of, texts))
            if all(map(np.all, unsure)):
                raise InputError(
                    f"In {listed(columns)} of '{self.name}' the decimal mark is unclear, as on "
                    f"{self.where(np.arange(1), columns[0])}. Set --decimal to point or comma."
                )

    def typed(self) -> pd.DataFrame:
        """The columns for writing out. Text becomes numbers where that loses nothing."""
        typed = self.frame.copy()
        for column in typed.select_dtypes(exclude=_NOT_TEXT):
            copied = self._as_numbers(column)
            if copied is None:
                text = self.text(column)
                copied = pd.Series(text).where(text != "", None)
            typed[column] = copied
        return typed

    def _shown(self, row: int, column: str | None) -> str:
        cell = self.frame[column].iloc[row] if column else None
        return "" if pd.isna(cell) is True or not str(cell).strip() else f" ('{cell}')"

    def _as_numbers(self, column: str) -> Any:
        """None if any cell is text, or a name such as 007 or 12E3."""
        first = (as_cell(cell).strip() for cell in self.frame[column].iloc[:20].dropna())
        if any(cell and not is_number(cell) for cell in first):
            return None
        try:
            values = self.numbers(column)
        except InputError:  # An unclear decimal mark in a column that is only copied.
            return None
        known = ~np.isnan(values)
        stored = self.frame[column]
        if not known.any() or any(map(as_text, stored[~known].dropna().unique())):
            return None
        written = "\n".join(str(cell).strip() for cell in stored[known].tolist())
        if _NAME_LIKE.search(written) or np.abs(values[known]).max() >= 2**53:
            return None
        return values if re.search(r"[^-\d\n]", written) else pd.array(values, "Int64")

    def _parse(self, column: str) -> ParsedColumn:
        stored = self.frame[column]
        if pd.api.types.is_numeric_dtype(stored):
            return ParsedColumn.of_numbers(stored)
        distinct = DistinctCells.of(stored)
        mark = _MARKS.get(self.decimal) or self._decimal_mark(column, distinct)
        if len(distinct.evident_marks()) == 2:
            rarer = min((distinct.only_with(sign)[distinct.index] for sign in ",."), key=np.sum)
            self.log.warning(
                f"'{column}' in '{self.name}' mixes decimal points and commas, as on "
                f"{self.where(rarer, column)}. Both were read as decimal marks."
            )
        return self._as_shown(column, distinct.parsed(mark))

    def _as_shown(self, column: str, cells: ParsedColumn) -> ParsedColumn:
        """Cells in a spreadsheet's percent format, in percent. Codes stay as they are."""
        stored = self.frame[column].to_numpy()
        if Percent not in set(map(type, stored)) or self.is_as_written(column):
            return cells
        shown = np.array([isinstance(cell, Percent) for cell in stored])
        values = np.where(cells.below | cells.above, np.nan, cells.values)
        rows = shown & (np.abs(values) < 9) & (values != -1)
        if not rows.any() or np.sum(shown & (values > 1.5) & (values < 99)) > 0.1 * shown.sum():
            return cells  # They were percentages before they got the format.
        if 2 * rows.sum() > np.sum(~np.isnan(values)):  # A few fractions may have lost the format.
            rows |= (values > 0) & (values < min(1, 10 * values[rows].min()))
        self.tell("unit", column, rows, "in percent format, read as shown: times 100")
        self.units.setdefault(column, PERCENT.name)

        def scaled(parsed: ParsedColumn) -> ParsedColumn:
            return replace(
                parsed, values=np.where(rows, (100 * parsed.values).round(12), parsed.values)
            )

        return replace(scaled(cells), with_units=cells.with_units and scaled(cells.with_units))

    def _decimal_mark(self, column: str, distinct: DistinctCells) -> str:
        """For cells such as 1,234: the mark that the column shows elsewhere, or else the table."""
        if not distinct.unsure.any():
            return "."
        marks = distinct.evident_marks()
        if not marks:
            marks = self._evident_marks
            if len(marks) != 1 and not distinct.grouped_with(".").any():
                return "."
        if len(marks) != 1:
            raise InputError(
                f"In '{column}' of '{self.name}' the decimal mark is unclear, as on "
                f"{self.where(distinct.unsure[distinct.index], column)}. "
                "Set --decimal to point or comma."
            )
        (mark,) = marks
        what = "read with thousands separators (if those are decimals, set --decimal)"
        self.tell("decimal", column, distinct.grouped_with(mark)[distinct.index], what, "--decimal")
        return mark

    @functools.cached_property
    def _evident_marks(self) -> set[str]:
        """From the columns that are mostly numbers: a remark such as 1,5 proves nothing."""
        marks: set[str] = set()
        for _, stored in self.frame.select_dtypes(exclude=_NOT_TEXT).items():
            distinct = DistinctCells.of(stored.iloc[:: len(self) // 2000 + 1])
            cells = distinct.parsed(".")
            if np.count_nonzero(~np.isnan(cells.values)) > cells.unreadable.sum():
                marks |= distinct.evident_marks()
        return marks


def names_column(name: str, column: str) -> bool:
    return plain(name) in (plain(column), without_unit(column))
