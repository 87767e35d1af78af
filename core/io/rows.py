"""The rows of cells in delimited text."""

from __future__ import annotations

import contextlib
import csv
import gc
import io
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from ..errors import InputError
from ..progress import Log
from .gslib import read_gslib
from .numbers import is_number
from .sheets import Row, Sheet, filled_rows, frame, likeness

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
