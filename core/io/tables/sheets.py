"""Which rows of a sheet are its header and its data, among titles, units, comments and totals."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

from ...errors import InputError
from ...progress import Log
from ...units import unit_called
from ...wording import counted, listed
from .cells import is_measure, is_number
from .columns import candidates, plain

Row = tuple[int, tuple[str, ...]]  # Its line in the file, and its cells.
_ROWS_TO_SNIFF = 200
_MOST_SUMMARY_ROWS = 30
_MOST_PADDING = 20_000_000  # Empty cells to add, unless the file has a tenth as many itself.
_MOST_COLUMNS = 20_000
_SUMMARY = re.compile(
    r"(?:grand|sub)?tota(?:l|ls|les|is|ux)(?:general|geral)?|sum|suma|soma|somme|average|avg|mean|"
    r"promedio|media|moyenne|median|min|max|minimum|maximum|count|stdev"
)


@dataclass(frozen=True)
class Lattice:
    """The cells that a file's header gives to its rows."""

    size: tuple[int, ...]
    corner: tuple[float, ...] | None = None
    cell_size: tuple[float, ...] | None = None
    order: str = "+X+Y+Z"  # From the axis that runs fastest.


@dataclass(frozen=True)
class Sheet:
    header: list[str]
    rows: list[Row]  # All as long as the header.
    title: str = ""  # Of GSLIB text.
    delimiter: str = ","
    units: tuple[str, ...] = ()  # From a row of their own.
    lattice: Lattice | None = None


def filled_rows(rows: Iterable[tuple[int, list[str]]]) -> Iterable[Row]:
    return ((line, tuple(cells)) for line, cells in rows if "".join(cells).strip())


def likeness(rows: Iterable[Row]) -> tuple[float, float]:
    """How much like a table the rows are: the share as wide as the header, then its numbers."""
    sample = list(islice(rows, _ROWS_TO_SNIFF))
    header = _find_header(sample)
    if header is None or (width := used(sample[header][1])) < 2:
        return 0, 0
    body = [cells for _, cells in sample[header + 1 :]]
    even = sum(used(cells) <= width <= len(cells) for cells in body)
    numbers = sum(is_measure(cell) for cells in body[:20] for cell in cells[:width])
    share = (even + 1) / (len(body) + 1) * (1 if numbers or not body else 0.3)
    return round(share, 1) + 0.01, numbers


def frame(rows: list[Row], name: str, log: Log, exact: bool = False) -> Sheet:
    """Find the header and bring the data to its width. If `exact`, no cell may be absent."""
    if not rows:
        raise InputError(f"'{name}' is empty. Give a table with a header and at least one row.")
    require_width(max(len(cells) for _, cells in rows), name)
    start = _find_header(rows[:_ROWS_TO_SNIFF])
    if start is None:
        raise InputError(f"'{name}' has no header. Add a first row that names the columns.")
    line, header = rows[start]
    if start:
        log.info(f"The header of '{name}' is on line {line}; the lines above are skipped.")
    body = _without_comments(rows[start + 1 :], header, name, log)
    units: tuple[str, ...] = ()
    if body and holds_units(body[0][1]):
        line, units = body.pop(0)
    elif start and len(rows[start - 1][1]) == len(header) and holds_units(rows[start - 1][1]):
        line, units = rows[start - 1]
    if units:
        log.info(f"Line {line} of '{name}' holds the units of the columns.")
    body = _without_summary(body, name, log)
    names = [re.sub(r"^#\s*(?=\w)", "", header[0]), *header[1:]]
    if exact and names[0] == "#" and body and len(body[0][1]) < len(names):
        del names[0]
    _check_widths(body, tuple(names), name, log, exact)
    width = used(tuple(names))
    if width < len(names):
        width = max([width, *(used(cells) for _, cells in body)])
    if exact and units and len(units) != width:  # The first columns, of names, have none.
        first = body[0][1] if body else ()
        numeric = [is_number(cell) for cell in first]
        given = iter(units)
        if sum(numeric) != len(units):
            raise InputError(
                f"Line {line} of '{name}' has {counted(len(units), 'unit')} for {width} columns. "
                "Write - for a column without one."
            )
        units = tuple(next(given) if number else "" for number in numeric)
    return Sheet(names[:width], squared(body, width, name), units=units[:width])


def require_width(width: int, name: str) -> None:
    if width > _MOST_COLUMNS:
        raise InputError(
            f"'{name}' has {width:,} columns, and the most is {_MOST_COLUMNS:,}. Check its line "
            "ends, or delete some columns."
        )


def squared(rows: list[Row], width: int, name: str) -> list[Row]:
    """The rows cut or filled to one width."""
    present = sum(min(len(cells), width) for _, cells in rows)
    if width * len(rows) - present > max(_MOST_PADDING, 10 * present):
        raise InputError(
            f"'{name}' is {width:,} columns wide, but most of its {len(rows):,} rows are far "
            "shorter. Delete the stray cells to the right of the table."
        )
    return [
        row if len(row[1]) == width else (row[0], row[1][:width] + ("",) * (width - len(row[1])))
        for row in rows
    ]


def used(cells: tuple[str, ...]) -> int:
    """The number of cells up to the last that is not empty."""
    count = len(cells)
    while count and not cells[count - 1].strip():
        count -= 1
    return count


def _names_coordinates(cells: tuple[str, ...]) -> bool:
    pairs = (("x", "y"), ("longitude", "latitude"))
    names = [cell for cell in cells if cell.strip().upper() not in ("E", "N")]  # Also flags.
    return any(all(candidates(names, role, by_parts=False) for role in pair) for pair in pairs)


def _find_header(rows: list[Row]) -> int | None:
    """The row above the data that names coordinates, or else the fullest: titles are shorter."""
    if not rows:
        return None
    filled = [sum(bool(cell.strip()) for cell in cells) for _, cells in rows]
    usual = Counter(filled).most_common(1)[0][0]
    width = Counter(len(cells) for _, cells in rows).most_common(1)[0][0]
    ranks: list[tuple[bool, int]] = []
    for index, (_, cells) in enumerate(rows):
        numbers = sum(map(is_number, cells))
        sure = len(cells) == width and 2 * filled[index] >= usual and _names_coordinates(cells)
        if numbers >= 2 and 2 * filled[index] >= usual and not sure:
            # A title may hold numbers, and a header may name a few columns by years.
            titled = not index and len(rows) > 1 and _names_coordinates(rows[1][1])
            first_of_width = all(count < 2 for _, count in ranks)
            if not titled and not (first_of_width and numbers < filled[index] / 3):
                break
        ranks.append((sure, filled[index]))
    return ranks.index(max(ranks)) if ranks else None


def _without_comments(rows: list[Row], header: tuple[str, ...], name: str, log: Log) -> list[Row]:
    skipped = set()
    kept = []
    for line, cells in rows:
        if cells == header:
            skipped.add(line)
        elif "#" in cells[0] and cells[0].lstrip().startswith("#"):
            if len(cells) == len(header) and sum(map(is_number, cells)) >= 2:
                kept.append(line)
            else:
                skipped.add(line)
    if kept:
        log.warning(
            f"'{name}': {counted(len(kept), 'full row')} starting with # read as data (line "
            f"{listed(kept, 5)}). Delete those that are meant as comments."
        )
    if not skipped:
        return rows
    log.info(f"'{name}': comments or repeated headers skipped (line {listed(sorted(skipped), 5)}).")
    return [row for row in rows if row[0] not in skipped]


def holds_units(cells: Sequence[str]) -> bool:
    """Whether a row has no number, and two units or else little but one."""
    filled = [cell for cell in cells if cell.strip(" -:").casefold() not in ("", "unit", "units")]
    units = sum(unit_called(cell) is not None for cell in filled)
    return units >= min(2, max(len(filled), 1)) and not any(map(is_number, filled))


def _without_summary(rows: list[Row], name: str, log: Log) -> list[Row]:
    """Drop the last rows if they start with a word such as Total that no other row has there."""
    end = len(rows)
    while end > max(len(rows) - _MOST_SUMMARY_ROWS, 1):
        place, label = next((n, cell) for n, cell in enumerate(rows[end - 1][1]) if cell.strip())
        if not _SUMMARY.fullmatch(plain(label)):
            break
        if any(cells[place : place + 1] == (label,) for _, cells in rows[: end - 1]):
            break
        end -= 1
    if end < len(rows):
        lines = listed((line for line, _ in rows[end:]), 5)
        log.warning(f"'{name}' ends in totals or statistics, which are skipped (line {lines}).")
    return rows[:end]


def _check_widths(
    rows: list[Row], header: tuple[str, ...], name: str, log: Log, exact: bool
) -> None:
    named = used(header)
    width = len(header)
    usual = min((len(cells) for _, cells in rows), default=width)
    short = []
    spilled = []
    for line, cells in rows:
        if len(cells) > named and (used(cells) > named or len(cells) > max(width, usual)):
            spilled.append(line)
        if len(cells) != width:
            if used(cells) > width or (exact and len(cells) < named):
                raise InputError(
                    f"Line {line} of '{name}' has {counted(len(cells), 'cell')}, but the header "
                    f"has {width}. Mend the line; a decimal comma or a name with a delimiter "
                    "needs quotes."
                )
            if len(cells) < named:
                short.append(line)
    for lines, fault in (
        (short, "fewer cells than the header, so the last columns are taken as empty"),
        (spilled, "cells beyond the last named column; check that none has shifted"),
    ):
        if lines:
            log.warning(
                f"'{name}' has {counted(len(lines), 'row')} with {fault} (line {listed(lines, 5)})."
            )
