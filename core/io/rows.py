"""The header and the rows of cells in delimited text, GSLIB text and Excel workbooks."""

from __future__ import annotations

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from ..errors import InputError
from ..progress import Log
from ..wording import counted, listed
from .numbers import is_number
from .source import Source

Row = tuple[int, list[str]]  # Its line in the file, and its cells.
_DELIMITERS = ("\t", ";", ",", "|", " ")
_ROWS_TO_SNIFF = 200
_SPACED = re.compile(r'"([^"]*)"|([^ \t]+)')


@dataclass(frozen=True)
class Sheet:
    header: list[str]
    rows: list[Row]  # All as long as the header.
    title: str = ""  # Of GSLIB text.


def read_text_sheet(text: str, name: str, log: Log) -> Sheet:
    """A table from GSLIB text, or from text with any usual delimiter."""
    if sheet := _read_gslib(text, name):
        return sheet
    declared = re.match(r'"?sep=(.)"?.*', text)
    if declared:
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = max(_DELIMITERS, key=lambda mark: _fit(_split(text[:200_000], mark)))
    rows = list(_split(text, delimiter, name))
    return _frame(rows, name, log, exact=delimiter == " ")


def read_excel_sheet(source: Source, log: Log) -> Sheet:
    import openpyxl

    try:
        with warnings.catch_warnings(), source.path.open("rb") as file:
            warnings.simplefilter("ignore")  # About styles and extensions, which are not read.
            book = openpyxl.load_workbook(file, read_only=True, data_only=True)
            sheets = {}
            for sheet in book.worksheets:
                if source.part or sheet.sheet_state == "visible":
                    sheet.reset_dimensions()
                    cells = (
                        [_excel_text(v) for v in row] for row in sheet.iter_rows(values_only=True)
                    )
                    sheets[sheet.title] = list(_filled(enumerate(cells, 1)))
    except (OSError, KeyError, ValueError, SyntaxError, zipfile.BadZipFile) as error:
        raise InputError(
            f"'{source.name}' is not a readable .xlsx workbook. Save it again as .xlsx or CSV."
        ) from error
    tables = [title for title, rows in sheets.items() if source.part or _fit(rows)[0] > 0]
    rows = sheets[source.choose(tables, "sheet with a table")]
    width = max((len(cells) for _, cells in rows), default=0)
    return _frame([(n, cells + [""] * (width - len(cells))) for n, cells in rows], source.name, log)


def _excel_text(value: object) -> str:
    # A fourth decimal keeps a true 1.234 from being taken for a thousand.
    if isinstance(value, float) and re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", repr(value)):
        return f"{value!r}0"
    return "" if value is None else str(value)


def _split(text: str, delimiter: str, name: str | None = None) -> Iterator[Row]:
    """The rows that are not empty. Broken quotes raise if a `name` is given, or end the rows."""
    if delimiter == " ":
        cells = ([a or b for a, b in _SPACED.findall(line)] for line in text.split("\n"))
        yield from _filled(enumerate(cells, 1))
        return
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            # A quote left open swallows the rows after it.
            if reader.line_num > line and any(
                _holds_rows(cell, delimiter, len(row)) for cell in row
            ):
                raise csv.Error
            yield from _filled([(line, row)])
            line = reader.line_num + 1
    except csv.Error as error:
        if name is not None:
            raise InputError(
                f"Line {line} of '{name}' opens a quote that it does not close. Remove or close it."
            ) from error


def _holds_rows(cell: str, delimiter: str, width: int) -> bool:
    return any(part.count(delimiter) >= max(width - 1, 2) for part in cell.split("\n")[1:])


def _filled(rows: Iterable[Row]) -> Iterator[Row]:
    return (row for row in rows if "".join(row[1]).strip())


def _used(cells: list[str]) -> int:
    """The number of cells up to the last that is not empty."""
    count = len(cells)
    while count and not cells[count - 1].strip():
        count -= 1
    return count


def _find_header(rows: list[Row]) -> int | None:
    """The fullest row above the first row of numbers: titles are shorter, and units come later."""
    filled = [sum(bool(cell.strip()) for cell in cells) for _, cells in rows]
    usual = Counter(filled).most_common(1)[0][0] if rows else 0
    best = None
    for index, (_, cells) in enumerate(rows):
        numbers = sum(map(is_number, cells))
        if numbers >= 2 and 2 * filled[index] >= usual and (best is None or filled[best] > 1):
            if best is None and numbers < filled[index] / 3 and index + 1 < len(rows):
                best = index  # A header may name a few columns by numbers, such as years.
                continue
            break
        if best is None or filled[index] > filled[best]:
            best = index
    return best


def _fit(rows: Iterable[Row]) -> tuple[float, float]:
    """How much like a table the rows are: the share as wide as the header, then its numbers."""
    sample = list(islice(rows, _ROWS_TO_SNIFF))
    header = _find_header(sample)
    if header is None or (width := _used(sample[header][1])) < 2:
        return 0, 0
    body = [cells for _, cells in sample[header + 1 :]]
    even = sum(_used(cells) <= width <= len(cells) for cells in body)
    numbers = sum(is_number(cell) for cells in body[:20] for cell in cells[:width])
    return round(
        (even + 1) / (len(body) + 1) * (1 if numbers or not body else 0.3), 1
    ) + 0.01, numbers


def _frame(rows: list[Row], name: str, log: Log, exact: bool = False) -> Sheet:
    """Find the header and bring the rows to its width. If `exact`, no cell may be absent."""
    if not rows:
        raise InputError(f"'{name}' is empty. Give a table with a header and at least one row.")
    start = _find_header(rows[:_ROWS_TO_SNIFF])
    if start is None:
        raise InputError(f"'{name}' has no header. Add a first row that names the columns.")
    if start:
        log.info(
            f"The header of '{name}' is on line {rows[start][0]}; the lines above are skipped."
        )
    header = rows[start][1]
    named, width = _used(header), len(header)
    body, short, comments = [], [], []
    for line, cells in rows[start + 1 :]:
        if cells == header or (cells[0].lstrip().startswith("#") and _used(cells) < named / 2 + 1):
            comments.append(line)
            continue
        if len(cells) != width:
            if _used(cells) > width or (exact and len(cells) < named):
                raise InputError(
                    f"Line {line} of '{name}' has {len(cells)} cells, but the header has {width}. "
                    "Mend the line; a decimal comma or a name with a delimiter needs quotes."
                )
            if len(cells) < named:
                short.append(line)
            cells = (cells + [""] * width)[:width]
        body.append((line, cells))
    if comments:
        log.info(f"'{name}': comments or repeated headers skipped on lines {listed(comments, 5)}.")
    if short:
        log.warning(
            f"'{name}' has {counted(len(short), 'row')} with fewer cells than the header (line "
            f"{listed(short, 5)}). The last columns were taken as empty there."
        )
    return Sheet([re.sub(r"^#\s*(?=\w)", "", header[0]), *header[1:]], body)


def _read_gslib(text: str, name: str) -> Sheet | None:
    """A title, the number of columns, a name on each line, then the numbers; or None."""
    start = re.match(r"(.*)\n[ \t]*(\d{1,4})(?:[ \t]+([-+.\deE \t]*))?\n", text)
    if not start or not (width := int(start[2])):
        return None
    lines = text[start.end() :].split("\n")
    names = [line.strip() for line in lines[:width]]
    if len(names) < width or not all(names) or all(map(is_number, names[0].split())):
        return None
    rows = [
        (n, cells) for n, line in enumerate(lines[width:], width + 3) if (cells := line.split())
    ]
    for line, cells in rows:
        if len(cells) != width:
            raise InputError(
                f"Line {line} of '{name}' has {len(cells)} values, but its GSLIB header names "
                f"{width}. Mend the line or the header."
            )
    return Sheet(names, rows, start[1].strip())
