"""The rows of cells in delimited text, GSLIB text and Excel workbooks."""

from __future__ import annotations

import contextlib
import csv
import gc
import io
import re
import warnings
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from ..errors import InputError
from ..progress import Log
from ..wording import counted
from .numbers import as_cell, is_number
from .sheets import Row, Sheet, filled_rows, frame, likeness, squared, used
from .source import Source

__all__ = ["Row", "Sheet", "read_excel_sheet", "read_text_sheet"]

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
    if sheet := _read_gslib(text, name):
        return sheet
    if declared := re.match(r'"?sep=([^\s"\w]|\t)"?.*', text):
        text, delimiter = text[declared.end() :], declared[1]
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


def _read_gslib(text: str, name: str) -> Sheet | None:
    """A title, the number of columns, a name on each line, then the numbers; or None."""
    start = re.match(r"(.*)\n[ \t]*([0-9]{1,4})(?:[ \t]+([^ \t\n].*)?)?\n", text)
    if not start or not (width := int(start[2])):
        return None
    *names, rest = text[start.end() :].split("\n", width)
    names = [line.strip() for line in names]
    if len(names) < width or not all(names) or all(map(is_number, names[0].split())):
        return None
    first = _gslib_cells(rest.lstrip().partition("\n")[0], width)
    if start[3] and not (len(first) == width and all(map(is_number, first))):
        return None  # A table with spaces, whose first row starts with a whole number.
    rows = [
        (line, cells)
        for line, words in enumerate(rest.split("\n"), width + 3)
        if (cells := _gslib_cells(words, width))
    ]
    for line, cells in rows:
        if len(cells) != width:
            raise InputError(
                f"Line {line} of '{name}' has {counted(len(cells), 'value')}, but its GSLIB "
                f"header names {width}. Mend the line or the header."
            )
    return Sheet(names, rows, start[1].strip())


def _gslib_cells(line: str, width: int) -> tuple[str, ...]:
    """Fortran also takes commas between numbers."""
    cells = line.split()
    if "," in line and (len(cells) != width or cells[0].endswith(",")):
        return tuple(line.replace(",", " ").split())
    return tuple(cells)


def read_excel_sheet(source: Source, log: Log) -> Sheet:
    """The sheet that the path names, or the only visible one that holds a table."""
    try:
        sheets = _workbook_rows(source)
    except MemoryError:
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

    sheets: dict[str, list[Row]] = {}
    with warnings.catch_warnings(), source.path.open("rb") as file:
        warnings.simplefilter("ignore")  # About styles and extensions, which are not read.
        for sheet in openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets:
            if source.part and source.part.casefold() != sheet.title.casefold():
                sheets[sheet.title] = []
            elif source.part or sheet.sheet_state == "visible":
                sheet.reset_dimensions()
                cells = (list(map(as_cell, row)) for row in sheet.iter_rows(values_only=True))
                sheets[sheet.title] = list(filled_rows(enumerate(cells, 1)))
    return sheets
