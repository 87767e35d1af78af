"""The one reader behind every tool: any layer or table, as named columns."""

from __future__ import annotations

import contextlib
import functools
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any

import geopandas
import numpy as np
import pandas as pd
import shapely

from ..arrays import Array, Floats, Integers
from ..errors import InputError
from ..progress import Log
from ..wording import counted, listed
from . import numbers
from .cells import Cells, Readings, as_text
from .columns import candidates, plain, without_unit
from .layers import read_layer
from .rows import read_excel_sheet, read_text_sheet
from .sheets import Sheet
from .source import Source
from .text import decode, is_text

__all__ = ["Cells", "Table", "read_table"]

_TEXT_LAYERS = {".geojson", ".json", ".geojsonl", ".gml", ".kml", ".vrt", ".mif", ".tab", ".dxf"}
_GEOMETRY_NAMES = ("wkt", "wkt_geom", "geometry", "geom")
_MARKS = {"point": ".", "comma": ","}
_NAME_LIKE = re.compile(r"(?m)^(?:0\d|\d+[dDeE]\d+$|.*[\d.]-$|\()")
_MOST_RENAMINGS = 10  # To tell one by one.
_DEEPEST_SHAPE = 50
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
    _cells: dict[str, Cells] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.frame)

    @property
    def columns(self) -> list[str]:
        return list(self.frame.columns)

    def where(self, rows: Array, column: str | None = None) -> str:
        """A few of these rows for a message, with their cells if a column is named."""
        picked = np.arange(len(self))[rows]
        shown = [f"{self.lines[row]}{self._shown(row, column)}" for row in picked[:3]]
        more = f" and {len(picked) - 3:,} more" if len(picked) > 3 else ""
        return f"{self.line_word} {', '.join(shown)}{more}"

    def _shown(self, row: int, column: str | None) -> str:
        cell = self.frame[column].iloc[row] if column else None
        return "" if pd.isna(cell) is True or not str(cell).strip() else f" ('{cell}')"

    def find(self, name: str, flag: str) -> str:
        """The column that the user means, whatever its letter case, spaces or unit."""
        # A unit may be left out on one side, but Au (ppm) is never Au (ppb).
        alike = [(form, form) for form in (str, str.casefold, plain)]
        for stored, asked in (*alike, (without_unit, plain), (plain, without_unit)):
            found = [column for column in self.columns if stored(column) == asked(name)]
            if found and asked(name):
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
        return np.array([*map(as_text, distinct.tolist()), ""], object)[codes]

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
        for column in typed.select_dtypes(exclude=_NOT_TEXT):
            copied = self._as_numbers(column)
            if copied is None:
                text = self.text(column)
                copied = pd.Series(text).where(text != "", None)
            typed[column] = copied
        return typed

    def _as_numbers(self, column: str) -> Any:
        """The column as numbers if that loses nothing, or else None."""
        first = (numbers.as_cell(cell).strip() for cell in self.frame[column].iloc[:20].dropna())
        if any(cell and not numbers.is_number(cell) for cell in first):
            return None
        try:
            values = self.numbers(column)
        except InputError:  # An unclear decimal mark in a column that is only copied.
            return None
        known, stored = ~np.isnan(values), self.frame[column]
        if not known.any() or any(map(as_text, stored[~known].dropna().unique())):
            return None
        written = "\n".join(str(cell).strip() for cell in stored[known].tolist())
        if _NAME_LIKE.search(written) or np.abs(values[known]).max() >= 2**53:
            return None
        return values if re.search(r"[^-\d\n]", written) else pd.array(values, "Int64")

    def _parse(self, column: str) -> Cells:
        stored = self.frame[column]
        if pd.api.types.is_numeric_dtype(stored):
            return Cells.of_numbers(stored)
        readings = Readings.of(stored)
        mark = _MARKS.get(self.decimal) or self._mark(column, readings)
        if len(readings.evident_marks()) == 2:
            rarer = min((readings.only_with(m)[readings.index] for m in ",."), key=np.sum)
            self.log.warning(
                f"'{column}' in '{self.name}' mixes decimal points and commas, as on "
                f"{self.where(rarer, column)}. Both were read as decimal marks."
            )
        return readings.cells(mark)

    def _mark(self, column: str, readings: Readings) -> str:
        """The decimal mark for cells such as 1,234: the column's own, or else the table's."""
        if not readings.unsure.any():
            return "."
        marks = readings.evident_marks() or self._evident_marks
        if (
            len(marks) != 1
            and not readings.evident_marks()
            and not readings.grouped_with(".").any()
        ):
            marks = {"."}
        if len(marks) != 1:
            raise InputError(
                f"In '{column}' of '{self.name}' the decimal mark is unclear, as on "
                f"{self.where(readings.unsure[readings.index], column)}. "
                "Set --decimal to point or comma."
            )
        (mark,) = marks
        if (grouped := readings.grouped_with(mark)[readings.index]).any():
            self.log.warning(
                f"'{column}' in '{self.name}' was read with thousands separators, as on "
                f"{self.where(grouped, column)}. If those are decimals, set --decimal."
            )
        return mark

    @functools.cached_property
    def _evident_marks(self) -> set[str]:
        """From the columns that are mostly numbers: a remark such as 1,5 proves nothing."""
        marks: set[str] = set()
        for _, stored in self.frame.select_dtypes(exclude=_NOT_TEXT).items():
            readings = Readings.of(stored.iloc[:: len(self) // 2000 + 1])
            cells = readings.cells(".")
            if np.count_nonzero(~np.isnan(cells.values)) > cells.unreadable.sum():
                marks |= readings.evident_marks()
        return marks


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
    name, word, title, lines, sheet = flag.lstrip("-"), "row", "", None, None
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
    table = Table(name, _named(frame, name, log), lines, word, log, decimal, geometry, title)
    table.delimiter = sheet.delimiter if sheet else ","
    if geometry is None:
        table.geometry = _written_geometry(table)
    return table


def _written_geometry(table: Table) -> geopandas.GeoSeries | None:
    """The shapes in a column of WKT, which then leaves the table."""
    for column in (name for name in table.columns if name.casefold() in _GEOMETRY_NAMES):
        text = table.text(column)
        if (nested := np.array([_is_too_deep(cell) for cell in text])).any():
            raise InputError(
                f"'{column}' in '{table.name}' nests more than {_DEEPEST_SHAPE} brackets on "
                f"{table.where(nested)}. Mend or remove that shape."
            )
        with np.errstate(all="ignore"), contextlib.suppress(NotImplementedError, UnicodeError):
            shapes = shapely.from_wkt([cell or None for cell in text], on_invalid="ignore")
            if not shapely.is_missing(shapes).all():
                del table.frame[column]
                return geopandas.GeoSeries(shapes)
    return None


def _is_too_deep(shape: str) -> bool:
    """GEOS reads WKT by recursion, and a full stack would end the process."""
    if shape.count("(") <= _DEEPEST_SHAPE:
        return False
    depths = accumulate(1 if bracket == "(" else -1 for bracket in re.findall("[()]", shape))
    return max(depths) > _DEEPEST_SHAPE


def _as_frame(given: Any, flag: str) -> pd.DataFrame:
    try:
        return given if isinstance(given, pd.DataFrame) else pd.DataFrame(given)
    except (ValueError, TypeError) as error:
        raise InputError(f"{flag} is no table ({error}). Give columns of one length.") from error


def _read_sheet(source: Source, encoding: str | None, log: Log) -> Sheet | None:
    """The rows of a text file or a workbook; None for a vector layer."""
    suffix, head = source.path.suffix.lower(), source.head(4096)
    if suffix in (".xlsx", ".xlsm") or (head.startswith(b"PK") and suffix in (".csv", ".xls")):
        return read_excel_sheet(source, log)
    if source.path.is_dir() or suffix in _TEXT_LAYERS or not is_text(head):
        return None
    if source.part:
        raise InputError(
            f"'{source.path.name}' has no layers or sheets. Leave ':{source.part}' out."
        )
    return read_text_sheet(decode(source.head(), source.name, encoding, log), source.name, log)


def _named(frame: pd.DataFrame, name: str, log: Log) -> pd.DataFrame:
    """Tidy and distinct column names. A column with neither name nor content is dropped."""
    columns: dict[str, pd.Series] = {}
    taken: dict[str, int] = {}  # Each name in lower case, and the last number added to it.
    renamed = []
    for place, stored in enumerate(frame.columns):
        wanted, cells = " ".join(as_text(stored).split()), frame.iloc[:, place]
        if wanted or cells.astype(str).str.strip().any():
            label = stem = wanted or f"column {place + 1}"
            while label.casefold() in taken:
                taken[stem.casefold()] += 1
                label = f"{stem}_{taken[stem.casefold()]}"
            taken[label.casefold()] = 1
            if wanted and label != wanted:
                renamed.append(f"two columns named '{wanted}'; the later is now '{label}'")
            columns[label] = cells.reset_index(drop=True)
    for change in renamed[:_MOST_RENAMINGS]:
        log.warning(f"'{name}' has {change}.")
    if more := len(renamed[_MOST_RENAMINGS:]):
        log.warning(f"'{name}' has {counted(more, 'more column')} numbered in this way.")
    return pd.DataFrame(columns, index=pd.RangeIndex(len(frame)), copy=False)
