"""The rows of cells in Excel workbooks."""

from __future__ import annotations

import functools
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from ..errors import InputError
from ..progress import Log
from ..wording import in_bytes
from .numbers import Percent, as_cell
from .sheets import Row, Sheet, filled_rows, frame, likeness, squared, used
from .source import Source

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
