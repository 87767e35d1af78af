"""The one reader behind every tool: any layer or table, as named columns."""

from __future__ import annotations

import functools
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import geopandas
import numpy as np
import pandas as pd

from ..arrays import Array, Floats, Integers, Mask
from ..errors import InputError
from ..progress import Log
from ..wording import listed
from . import numbers
from .columns import candidates, plain, without_unit
from .layers import free_name, read_layer
from .rows import Sheet, read_excel_sheet, read_text_sheet
from .source import Source
from .text import decode, is_text

_TEXT_LAYERS = {".geojson", ".json", ".geojsonl", ".gml", ".kml", ".vrt", ".mif", ".tab", ".dxf"}
_MARKS = {"point": ".", "comma": ","}
_LIMIT = re.compile(r"([<>\u2264\u2265])=?\s*(.*)")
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
    _cells: dict[str, Cells] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.frame)

    @property
    def columns(self) -> list[str]:
        return list(self.frame.columns)

    def where(self, rows: Array, column: str | None = None) -> str:
        """A few of these rows for a message, with their cells if a column is named."""
        picked = np.arange(len(self))[rows]
        shown = [
            f"{self.lines[row]}" + (f" ('{self.frame[column].iloc[row]}')" if column else "")
            for row in picked[:3]
        ]
        return f"{self.line_word} {', '.join(shown)}{', ...' if len(picked) > 3 else ''}"

    def find(self, name: str, flag: str) -> str:
        """The column that the user means, whatever its letter case, spaces or unit."""
        for simplify in (str, str.casefold, plain, without_unit):
            found = [column for column in self.columns if simplify(column) == simplify(name)]
            if found and simplify(name):
                return self._only(found, f"'{name}'", flag)
        raise InputError(
            f"'{self.name}' has no field '{name}'. Set {flag} to one of: {listed(self.columns)}."
        )

    def recognise(self, role: str, flag: str) -> str | None:
        """The column whose name fits a role of `columns.py`, if there is one."""
        found = candidates(self.columns, role)
        return self._only(found, role, flag) if found else None

    def _only(self, found: list[str], role: str, flag: str) -> str:
        if all(self.frame[other].equals(self.frame[found[0]]) for other in found[1:]):
            return found[0]
        raise InputError(
            f"More than one column of '{self.name}' could be {role}: {listed(found)}. "
            f"Choose one with {flag}."
        )

    def text(self, column: str) -> Array:
        """Trimmed strings, empty where there is none. A stored 12.0 reads "12"."""
        codes, distinct = pd.factorize(self.frame[column])
        return np.array([*map(_as_text, distinct), ""], object)[codes]

    def numbers(self, column: str) -> Floats:
        """Plain numbers, such as coordinates: NaN for anything else."""
        cells = self.cells(column)
        return np.where(cells.below | cells.above, np.nan, cells.values)

    def cells(self, column: str) -> Cells:
        if column not in self._cells:
            self._cells[column] = self._parse(column)
        return self._cells[column]

    def typed(self) -> pd.DataFrame:
        """The columns for writing out. Text that is all numbers becomes numbers, unlike 007."""
        typed = self.frame.copy()
        for column in typed.select_dtypes(exclude=["number", "bool", "datetime"]):
            text = self.text(column)
            distinct = set(text) - {""}
            typed[column] = pd.Series(text).where(text != "", None)
            if distinct and all(numbers.is_number(t) and not re.match(r"0\d", t) for t in distinct):
                try:
                    values = self.numbers(column)
                except InputError:  # An ambiguous decimal mark in a column that is only copied.
                    continue
                if np.nanmax(np.abs(values), initial=0) < 2**53:
                    whole = all(re.fullmatch(r"-?\d+", t) for t in distinct)
                    typed[column] = pd.array(values, "Int64") if whole else values
        return typed

    def _parse(self, column: str) -> Cells:
        stored = self.frame[column]
        if pd.api.types.is_numeric_dtype(stored):
            values, no = stored.to_numpy(float, na_value=np.nan), np.zeros(len(self), bool)
            return Cells(np.where(np.isfinite(values), values, np.nan), no, no, no)
        codes, distinct = pd.factorize(stored)
        texts, signs = _split_limits([*map(str, distinct), ""])
        mark = self._mark(column, texts, codes)
        values = np.array([_number(text, mark) for text in texts])
        values[np.isinf(values)] = np.nan
        known = ~np.isnan(values)
        unreadable = ~known
        unreadable[~known] = [plain(texts[i]) not in _NOT_MEASURED for i in np.flatnonzero(~known)]
        return Cells(
            values[codes],
            (known & (signs < 0))[codes],
            (known & (signs > 0))[codes],
            unreadable[codes],
        )

    def _mark(self, column: str, texts: list[str], codes: Integers) -> str:
        """The decimal mark for cells such as 1,234: the column's own, or else the table's."""
        if self.decimal != "auto":
            return _MARKS[self.decimal]
        evident = numbers.evident_marks(texts)
        if evident == {"."} and not any("," in text for text in texts):
            return "."
        unsure = np.array([("," in t or "." in t) and len(numbers.marks_of(t)) == 2 for t in texts])
        if not unsure.any():
            return "."
        used = {mark for mark in ".," for text in np.array(texts)[unsure] if mark in text}
        marks = evident or self._evident_marks or (used if used == {"."} else set())
        example = self.where(unsure[codes], column)
        if len(marks) != 1 and not (marks and not evident and used == {"."}):
            raise InputError(
                f"In '{column}' of '{self.name}' the decimal mark is unclear, as on {example}. "
                "Set --decimal to point or comma."
            )
        mark = "." if "." in marks else ","
        if used != {mark}:
            self.log.warning(
                f"'{column}' in '{self.name}' was read with thousands separators, as on {example}. "
                "If those are decimals, set --decimal."
            )
        return mark

    @functools.cached_property
    def _evident_marks(self) -> set[str]:
        marks: set[str] = set()
        for _, stored in self.frame.select_dtypes(exclude=["number", "bool", "datetime"]).items():
            texts, _ = _split_limits([str(cell) for cell in stored.dropna().unique()[:500]])
            marks |= numbers.evident_marks(texts)
        return marks


def _split_limits(cells: list[str]) -> tuple[list[str], Integers]:
    """Tidy texts without a leading < or >, and -1, 0 or 1 for that sign."""
    texts, signs = list(cells), np.zeros(len(cells), int)
    for index, cell in enumerate(cells):
        if not (cell.isascii() and cell.replace(".", "", 1).isdigit()):
            texts[index] = numbers.tidy(cell)
            if match := _LIMIT.fullmatch(texts[index]):
                texts[index], signs[index] = match[2], -1 if match[1] in "<\u2264" else 1
    return texts, signs


def _number(text: str, mark: str) -> float:
    if mark == "." and text.isascii() and text.replace(".", "", 1).isdigit():
        return float(text)
    value = numbers.parse(text, mark)
    return numbers.parse(text, "," if mark == "." else ".") if np.isnan(value) else value


def _as_text(cell: object) -> str:
    if isinstance(cell, float | np.floating) and float(cell).is_integer():
        return str(int(cell))
    text = unicodedata.normalize("NFC", str(cell)).replace("\u200b", "").strip()
    return text[2:-1] if re.fullmatch(r'=".*"', text) else re.sub(r"^'(?=[=+@\d-])", "", text)


def read_table(
    given: Any,
    flag: str,
    log: Log,
    *,
    decimal: str = "auto",
    encoding: str | None = None,
    prefer: str = "Point",
) -> Table:
    """Read a path, a DataFrame or GeoDataFrame, or a mapping of names to arrays.

    In a file with several layers, `prefer` is the geometry type to look for.
    """
    name, word, title, lines = flag.lstrip("-"), "row", "", None
    structured = isinstance(given, np.ndarray) and given.dtype.names
    if isinstance(given, pd.DataFrame | Mapping) or structured:
        frame = _as_frame(given, flag)
    else:
        source = Source.existing(given, flag)
        name, sheet = source.name, _read_sheet(source, encoding, log)
        if sheet is None:
            frame, word = read_layer(source, prefer), "feature"
        else:
            frame = pd.DataFrame([cells for _, cells in sheet.rows], None, sheet.header, object)
            lines, word, title = np.array([line for line, _ in sheet.rows]), "line", sheet.title
    if not len(frame):
        raise InputError(
            f"'{name}' is empty: it has no {'features' if word == 'feature' else 'rows'}. "
            f"Check the file, and any filter or selection, given for {flag}."
        )
    geometry = None
    if isinstance(frame, geopandas.GeoDataFrame) and frame.active_geometry_name:
        geometry = frame.geometry.reset_index(drop=True)
        frame = pd.DataFrame(frame.drop(columns=frame.active_geometry_name))
    lines = np.arange(1, len(frame) + 1) if lines is None else lines
    return Table(name, _named(frame, name, log), lines, word, log, decimal, geometry, title)


def _as_frame(given: Any, flag: str) -> pd.DataFrame:
    try:
        return given if isinstance(given, pd.DataFrame) else pd.DataFrame(given)
    except ValueError as error:
        raise InputError(f"{flag} is no table ({error}). Give columns of one length.") from error


def _read_sheet(source: Source, encoding: str | None, log: Log) -> Sheet | None:
    """The rows of a text file or a workbook; None for a vector layer."""
    suffix, head = source.path.suffix.lower(), source.head(4096)
    if suffix in (".xlsx", ".xlsm") or (head.startswith(b"PK") and suffix in (".csv", ".xls")):
        return read_excel_sheet(source, log)
    if source.path.is_dir() or suffix in _TEXT_LAYERS or not is_text(head):
        return None
    return read_text_sheet(decode(source.head(), source.name, encoding, log), source.name, log)


def _named(frame: pd.DataFrame, name: str, log: Log) -> pd.DataFrame:
    """Tidy and distinct column names. A column with neither name nor content is dropped."""
    columns: dict[str, pd.Series] = {}
    for place, stored in enumerate(frame.columns):
        wanted, cells = " ".join(_as_text(stored).split()), frame.iloc[:, place]
        if wanted or cells.astype(str).str.strip().any():
            label = free_name(wanted or f"column {place + 1}", columns)
            if wanted and label != wanted:
                log.warning(
                    f"'{name}' has two columns named '{wanted}'; the later is now '{label}'."
                )
            columns[label] = cells.reset_index(drop=True)
    return pd.DataFrame(columns, index=pd.RangeIndex(len(frame)))
