"""Which rows of a sheet are its header and its data, among titles, units, comments and totals."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from statistics import mode

from ...errors import InputError
from ...progress import Log
from ...units import unit_called
from ...wording import counted, listed
from .cells import is_measure, is_number
from .columns import PLAN_ROLES, candidates, plain

Row = tuple[str, ...]
Rows = dict[int, Row]  # By their lines in the file. None is empty.
_ROWS_TO_SNIFF = 200
_MOST_SUMMARY_ROWS = 30
_MOST_PADDING = 20_000_000  # Empty cells to add, unless the file has a tenth as many itself.
_MOST_COLUMNS = 20_000
_SUMMARY = re.compile(
    r"(?:grand|sub)?tota(?:l|ls|les|is|ux)(?:general|geral)?|sum|suma|soma|somme|average|avg|mean|"
    r"promedio|media|moyenne|median|min|max|minimum|maximum|count|stdev"
)


@dataclass(frozen=True)
class GridHeader:
    """The grid that the header of a GSLIB file describes. Each row is one of its cells."""

    size: tuple[int, ...]
    corner: tuple[float, ...] | None = None
    cell_size: tuple[float, ...] | None = None
    order: str = "+X+Y+Z"  # From the axis that runs fastest.


@dataclass(frozen=True)
class Sheet:
    """A header and the rows of data under it, all as text."""

    header: list[str]
    rows: Rows  # All as long as the header.
    title: str = ""  # Of GSLIB text.
    delimiter: str = ","
    units: tuple[str, ...] = ()  # From a row of units.
    lattice: GridHeader | None = None


def as_sheet(rows: Rows, name: str, log: Log, spaced: bool = False) -> Sheet:
    """Find the header, and bring the data to its width. All other rows are taken out of `rows`.

    Text that is `spaced` has no way to write an empty cell, so none of its rows may be short.
    """
    if not rows:
        raise InputError(f"'{name}' is empty. Give a table with a header and at least one row.")
    require_width(max(map(len, rows.values())), name)
    start = _find_header(list(islice(rows.values(), _ROWS_TO_SNIFF)))
    if start is None:
        raise InputError(f"'{name}' has no header. Add a first row that names the columns.")
    *titles, (line, header) = [(line, rows.pop(line)) for line in list(islice(rows, start + 1))]
    if titles:
        log.info(f"The header of '{name}' is on line {line}; the lines above are skipped.")
    _drop_comments(rows, header, name, log)
    units: Row = ()
    if rows and holds_units(_first(rows)):
        line = next(iter(rows))
        units = rows.pop(line)
    elif titles and len(titles[-1][1]) == len(header) and holds_units(titles[-1][1]):
        line, units = titles[-1]
    if units:
        log.info(f"Line {line} of '{name}' holds the units of the columns.")
    _drop_totals(rows, name, log)
    names = [re.sub(r"^#\s*(?=\w)", "", header[0]), *header[1:]]
    if spaced and names[0] == "#" and 0 < len(_first(rows)) < len(names):
        del names[0]
    _check_widths(rows, names, name, log, spaced)
    width = used_width(names)
    if width < len(names):
        width = max([width, *map(used_width, rows.values())])
    if spaced and units and len(units) != width:  # Then only the columns of numbers have one.
        numeric = list(map(is_number, _first(rows)))
        if sum(numeric) != len(units):
            raise InputError(
                f"Line {line} of '{name}' has {counted(len(units), 'unit')} for {width} columns. "
                "Write - for a column without one."
            )
        given = iter(units)
        units = tuple(next(given) if number else "" for number in numeric)
    return Sheet(names[:width], squared(rows, width, name), units=units[:width])


def table_likeness(rows: Iterable[Row]) -> tuple[float, float]:
    """The share of rows that are as wide as the header, and a count of the numbers in them."""
    sample = list(islice(rows, _ROWS_TO_SNIFF))
    header = _find_header(sample)
    if header is None or (width := used_width(sample[header])) < 2:
        return 0, 0
    body = sample[header + 1 :]
    even = sum(used_width(cells) <= width <= len(cells) for cells in body)
    numbers = sum(is_measure(cell) for cells in body[:20] for cell in cells[:width])
    share = (even + 1) / (len(body) + 1) * (1 if numbers or not body else 0.3)
    return round(share, 1) + 0.01, numbers


def holds_units(cells: Sequence[str]) -> bool:
    """Whether a row has no number, and either two units or one and nothing else."""
    filled = [cell for cell in cells if cell.strip(" -:").casefold() not in ("", "unit", "units")]
    units = sum(unit_called(cell) is not None for cell in filled)
    return units >= min(2, max(len(filled), 1)) and not any(map(is_number, filled))


def require_width(width: int, name: str) -> None:
    if width > _MOST_COLUMNS:
        raise InputError(
            f"'{name}' has {width:,} columns, and the most is {_MOST_COLUMNS:,}. Check its line "
            "ends, or delete some columns."
        )


def squared(rows: Rows, width: int, name: str) -> Rows:
    """The rows cut or filled to one width."""
    uneven = {line: cells[:width] for line, cells in rows.items() if len(cells) != width}
    padding = sum(width - len(cells) for cells in uneven.values())
    if padding > max(_MOST_PADDING, 10 * (width * len(rows) - padding)):
        raise InputError(
            f"'{name}' is {width:,} columns wide, but most of its {len(rows):,} rows are far "
            "shorter. Delete the stray cells to the right of the table."
        )
    return rows | {line: cells + ("",) * (width - len(cells)) for line, cells in uneven.items()}


def used_width(cells: Sequence[str]) -> int:
    """The number of cells up to the last that is not empty."""
    count = len(cells)
    while count and not cells[count - 1].strip():
        count -= 1
    return count


def _first(rows: Rows) -> Row:
    return next(iter(rows.values()), ())


def _find_header(rows: list[Row]) -> int | None:
    """The row above the data that names coordinates, or else the fullest: titles are shorter."""
    if not rows:
        return None
    filled = [sum(bool(cell.strip()) for cell in cells) for cells in rows]
    usual = mode(filled)
    width = mode(map(len, rows))
    ranks: list[tuple[bool, int]] = []
    for index, cells in enumerate(rows):
        numbers = sum(map(is_number, cells))
        sure = len(cells) == width and 2 * filled[index] >= usual and _names_coordinates(cells)
        if numbers >= 2 and 2 * filled[index] >= usual and not sure:
            # A title may hold numbers, and a header may name a few columns by years.
            titled = not index and len(rows) > 1 and _names_coordinates(rows[1])
            first_of_width = all(count < 2 for _, count in ranks)
            if not titled and not (first_of_width and numbers < filled[index] / 3):
                break
        ranks.append((sure, filled[index]))
    return ranks.index(max(ranks)) if ranks else None


def _names_coordinates(cells: Row) -> bool:
    names = [cell for cell in cells if cell.strip().upper() not in ("E", "N")]  # Also flags.
    return any(all(candidates(names, role, by_parts=False) for role in pair) for pair in PLAN_ROLES)


def _drop_comments(rows: Rows, header: Row, name: str, log: Log) -> None:
    """Also repeats of the header. A full row of numbers is data, even if it starts with #."""
    skipped = []
    kept = []
    for line, cells in rows.items():
        if cells == header:
            skipped.append(line)
        elif "#" in cells[0] and cells[0].lstrip().startswith("#"):
            if len(cells) == len(header) and sum(map(is_number, cells)) >= 2:
                kept.append(line)
            else:
                skipped.append(line)
    if kept:
        log.warning(
            f"'{name}': {counted(len(kept), 'full row')} starting with # read as data (line "
            f"{listed(kept, 5)}). Delete those that are meant as comments."
        )
    if skipped:
        log.info(f"'{name}': comments or repeated headers skipped (line {listed(skipped, 5)}).")
    for line in skipped:
        del rows[line]


def _drop_totals(rows: Rows, name: str, log: Log) -> None:
    """The last rows, if they start with a word such as Total that no other row has there."""
    skipped: list[int] = []
    while len(rows) > 1 and len(skipped) < _MOST_SUMMARY_ROWS:
        line, last = next(reversed(rows.items()))
        place, label = next((place, cell) for place, cell in enumerate(last) if cell.strip())
        if not _SUMMARY.fullmatch(plain(label)):
            break
        if sum(cells[place : place + 1] == (label,) for cells in rows.values()) > 1:
            break
        del rows[line]
        skipped.insert(0, line)
    if skipped:
        lines = listed(skipped, 5)
        log.warning(f"'{name}' ends in totals or statistics, which are skipped (line {lines}).")


def _check_widths(rows: Rows, header: list[str], name: str, log: Log, spaced: bool) -> None:
    named = used_width(header)
    longest = max(len(header), min(map(len, rows.values()), default=0))
    short = []
    spilled = []
    for line, cells in rows.items():
        if len(cells) == named:
            continue
        if used_width(cells) > len(header) or (spaced and len(cells) < named):
            raise InputError(
                f"Line {line} of '{name}' has {counted(len(cells), 'cell')}, but the header "
                f"has {len(header)}. Mend the line; a decimal comma or a name with a delimiter "
                "needs quotes."
            )
        if len(cells) < named:
            short.append(line)
        elif used_width(cells) > named or len(cells) > longest:
            spilled.append(line)
    for lines, fault in (
        (short, "fewer cells than the header, so the last columns are taken as empty"),
        (spilled, "cells beyond the last named column; check that none has shifted"),
    ):
        if lines:
            log.warning(
                f"'{name}' has {counted(len(lines), 'row')} with {fault} (line {listed(lines, 5)})."
            )
