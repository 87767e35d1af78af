"""The rows of cells in delimited text.

The rows of cells in Excel workbooks.
"""

from __future__ import annotations

import contextlib
import csv
import functools
import gc
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

from ...errors import InputError
from ...progress import Log
from ...wording import in_bytes
from ..source import Source
from .cells import Percent, as_cell, is_number
from .gslib import read_gslib
from .sheets import Row, Sheet, filled_rows, frame, likeness, squared, used

_DELIMITERS = ("\t", ";", ",", "|", " ")
_CHARACTERS_TO_SNIFF = 200_000
_LONGEST_CELL = 2**31 - 1  # An outline as WKT passes the csv module's own limit.
_SPACED = re.compile(r'"([^"]*)"|([^ \t]+)')
_LAST_LINE = "\ufeff"  # Decoded text never holds it.


@contextlib.contextmanager
def _without_collecting() -> Iterator[None]:
    """Rows hold no cycles, and searching them for some doubles the time of reading."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_without_collecting()
def read_text_sheet(text: str, name: str, log: Log) -> Sheet:
    """A table from GSLIB text, or from text with any usual delimiter."""
    if sheet := read_gslib(text, name):
        return sheet
    if declared := re.match(r'"?sep=([^\s"\w]|\t)"?.*', text):
        text = text[declared.end() :]
        delimiter = declared[1]
    else:
        start = text[:_CHARACTERS_TO_SNIFF]
        delimiter = max(_DELIMITERS, key=lambda mark: _fitness(start, mark))
    sheet = frame(list(_split(text, delimiter, name)), name, log, exact=delimiter == " ")
    return replace(sheet, delimiter=delimiter)


def _fitness(text: str, delimiter: str) -> tuple[tuple[float, float], bool]:
    """Where no delimiter gives a header, the one that gives a first row of numbers shows why."""
    _, first = next(_split(text, delimiter), (0, ()))
    return likeness(_split(text, delimiter)), sum(map(is_number, first)) >= 2


def _split(text: str, delimiter: str, name: str | None = None) -> Iterator[Row]:
    """The rows that are not empty. Broken quotes raise if a `name` is given, or end the rows."""
    if delimiter == " ":
        yield from filled_rows(enumerate(map(_words, text.split("\n")), 1))
        return
    csv.field_size_limit(_LONGEST_CELL)
    lines = chain(io.StringIO(text), [_LAST_LINE])
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = 1
    for row in reader:
        if reader.line_num > line and any(_swallowed(cell, delimiter, len(row)) for cell in row):
            if name is None:
                return
            raise InputError(
                f"Line {line} of '{name}' opens a quote that it does not close. Remove or close it."
            )
        if (joined := "".join(row)).strip() and joined != _LAST_LINE:
            yield line, tuple(row)
        line = reader.line_num + 1


def _words(line: str) -> list[str]:
    if '"' not in line and line.isascii():
        return line.split()
    return [quoted or bare for quoted, bare in _SPACED.findall(line)]


def _swallowed(cell: str, delimiter: str, width: int) -> bool:
    """Whether a cell holds further rows, or the end of the file, as after a quote left open."""
    rows = (part.count(delimiter) >= max(width - 1, 2) for part in cell.split("\n")[1:])
    return cell.endswith(_LAST_LINE) or any(rows)


MOST_BYTES = 2_000_000_000  # Unpacked.
_MOST_ROWS = 1_048_576  # Excel's own limit.
_MOST_BLANKS = 5_000_000  # Unless there is a tenth as many filled cells.


def read_excel_sheet(source: Source, log: Log) -> Sheet:
    """The sheet that the path names, or the only visible one that holds a table."""
    try:
        sheets = _workbook_rows(source)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever a damaged archive makes it meet.
        raise InputError(
            f"'{source.name}' is not a readable .xlsx workbook. Save it again as .xlsx or CSV."
        ) from error
    tables = [title for title, rows in sheets.items() if source.part or likeness(rows)[0] > 0]
    rows = sheets[source.choose(tables or list(sheets)[:1], "sheet with a table")]
    width = max((used(cells) for _, cells in rows), default=0)
    return frame(squared(rows, width, source.name), source.name, log)


def _workbook_rows(source: Source) -> dict[str, list[Row]]:
    import openpyxl

    with zipfile.ZipFile(source.path) as archive:
        if (size := sum(part.file_size for part in archive.infolist())) > MOST_BYTES:
            raise InputError(
                f"'{source.name}' unpacks to {in_bytes(size)}, and the most is "
                f"{in_bytes(MOST_BYTES)}. Save the sheet as CSV."
            )
    sheets: dict[str, list[Row]] = {}
    with warnings.catch_warnings(), source.path.open("rb") as file:
        warnings.simplefilter("ignore")  # About styles and extensions, which are not read.
        for sheet in openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets:
            if source.part and source.part.casefold() != sheet.title.casefold():
                sheets[sheet.title] = []
            elif source.part or sheet.sheet_state == "visible":
                sheet.reset_dimensions()
                sheets[sheet.title] = list(filled_rows(_rows(sheet, source.name)))
    return sheets


def _rows(sheet: Any, name: str) -> Iterator[tuple[int, list[str]]]:
    filled = blank = 0
    for line, row in enumerate(sheet.iter_rows(), 1):
        if line > _MOST_ROWS:
            raise ValueError("more rows than Excel has")
        places = [place for place, cell in enumerate(row) if cell.value is not None]
        cells = [""] * (places[-1] + 1 if places else 0)
        for place in places:
            cells[place] = _text(row[place])
        filled = filled + len(places)
        blank = blank + len(cells) - len(places)
        if blank > max(_MOST_BLANKS, 10 * filled):
            raise InputError(
                f"'{name}' is {len(cells):,} columns wide on line {line}, but all but empty. "
                "Delete the stray cells to the right of the table."
            )
        yield line, cells


def _text(cell: Any) -> str:
    text = as_cell(cell.value)
    return Percent(text) if _is_percent(cell.number_format) else text


@functools.lru_cache(256)
def _is_percent(form: str | None) -> bool:
    """A % in quotes or after a backslash is only a label."""
    return "%" in re.sub(r'"[^"]*"|[\\_*].', "", form or "")
