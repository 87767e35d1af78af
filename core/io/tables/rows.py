"""The rows of cells in a file: delimited text or an Excel workbook.

pandas' readers lose what the messages and checks need: each row's line, how many cells it had,
and a cell's percent format. So the rows come from the csv module and from openpyxl.
"""

from __future__ import annotations

import csv
import functools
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
from .sheets import Row, Rows, Sheet, as_sheet, squared, table_likeness, used_width

MOST_BYTES = 2_000_000_000  # Of an unpacked workbook.
_MOST_ROWS = 1_048_576  # Excel's limit.
_MOST_BLANKS = 5_000_000  # Unless there is a tenth as many filled cells.
_DELIMITERS = ("\t", ";", ",", "|", " ")
_CHARACTERS_TO_SNIFF = 200_000
_LONGEST_CELL = 2**31 - 1  # An outline as WKT passes the csv module's usual limit.
_SPACED = re.compile(r'"([^"]*)"|([^ \t]+)')
_LAST_LINE = "\ufeff"  # Decoded text never holds it.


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
    sheet = as_sheet(dict(_split(text, delimiter, name)), name, log, spaced=delimiter == " ")
    return replace(sheet, delimiter=delimiter)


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
    tables = [
        title for title, rows in sheets.items() if source.part or table_likeness(rows.values())[0]
    ]
    rows = sheets[source.choose(tables or list(sheets)[:1], "sheet with a table")]
    width = max(map(used_width, rows.values()), default=0)
    return as_sheet(squared(rows, width, source.name), source.name, log)


def _fitness(text: str, delimiter: str) -> tuple[tuple[float, float], bool]:
    """Ranks the delimiters. If none gives a header, the one that gives a row of numbers wins."""
    _, first = next(_split(text, delimiter), (0, ()))
    rows = (cells for _, cells in _split(text, delimiter))
    return table_likeness(rows), sum(map(is_number, first)) >= 2


def _split(text: str, delimiter: str, name: str | None = None) -> Iterator[tuple[int, Row]]:
    """The rows that are not empty. An open quote raises if a `name` is given, or ends the rows."""
    if delimiter == " ":
        for line, row in enumerate(map(_words, text.split("\n")), 1):
            if "".join(row).strip():
                yield line, tuple(row)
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
        if "".join(row).strip() not in ("", _LAST_LINE):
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


def _workbook_rows(source: Source) -> dict[str, Rows]:
    import openpyxl

    # It warns of styles and extensions that it would not save. The filter is safe only if it stays.
    warnings.filterwarnings("ignore", category=UserWarning, module=r"openpyxl\b")

    with zipfile.ZipFile(source.path) as archive:
        if (size := sum(part.file_size for part in archive.infolist())) > MOST_BYTES:
            raise InputError(
                f"'{source.name}' unpacks to {in_bytes(size)}, and the most is "
                f"{in_bytes(MOST_BYTES)}. Save the sheet as CSV."
            )
    sheets: dict[str, Rows] = {}
    with source.path.open("rb") as file:
        for sheet in openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets:
            if source.part and source.part.casefold() != sheet.title.casefold():
                sheets[sheet.title] = {}
            elif source.part or sheet.sheet_state == "visible":
                sheet.reset_dimensions()
                sheets[sheet.title] = dict(_worksheet_rows(sheet, source.name))
    return sheets


def _worksheet_rows(sheet: Any, name: str) -> Iterator[tuple[int, Row]]:
    filled = 0
    blank = 0
    for line, row in enumerate(sheet.iter_rows(), 1):
        if line > _MOST_ROWS:
            raise ValueError("more rows than Excel has")
        places = [place for place, cell in enumerate(row) if cell.value is not None]
        cells = [""] * (places[-1] + 1 if places else 0)
        for place in places:
            text = as_cell(row[place].value)
            cells[place] = Percent(text) if _is_percent(row[place].number_format) else text
        filled += len(places)
        blank += len(cells) - len(places)
        if blank > max(_MOST_BLANKS, 10 * filled):
            raise InputError(
                f"'{name}' is {len(cells):,} columns wide on line {line}, but all but empty. "
                "Delete the stray cells to the right of the table."
            )
        if "".join(cells).strip():
            yield line, tuple(cells)


@functools.lru_cache(256)
def _is_percent(form: str | None) -> bool:
    """A % in quotes or after a backslash is only a label."""
    return "%" in re.sub(r'"[^"]*"|[\\_*].', "", form or "")
