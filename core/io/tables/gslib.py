"""GSLIB text, with or without a header that describes a grid."""

from __future__ import annotations

import math
import re
from dataclasses import replace

from ...errors import InputError
from ...wording import counted
from .cells import is_number, to_number
from .sheets import GridHeader, Sheet, require_width

_LONGEST_HEADER = 100_000
_COUNTED = re.compile(r"(.*)\n[ \t]*([0-9]{1,4})(?:[ \t]+([^ \t\n].*)?)?\n")
_GRID_BLOCK = re.compile(r"(?i)((?:.*\n){0,20}?)[ \t]*grid[ \t]*\n([\d \t]+)\n(.*)\n(.*)\n")
_KEYED = re.compile(r"(?im)^#[ \t]*([NSO][XYZ]|SORTING)[ \t=:]+(\S+)")
_COMMENTS = re.compile(r"(?:[ \t]*(?:#.*)?\n)*")


def read_gslib(text: str, name: str) -> Sheet | None:
    """None if the text is of another kind."""
    head = text[:_LONGEST_HEADER]
    if (block := _GRID_BLOCK.match(head)) and all(map(is_number, block[3].split() or [""])):
        lattice = _lattice(name, block[2].split(), block[3].split(), block[4].split())
        return _with_names(text, block.end(), name, lattice)
    end = comments.end() if (comments := _COMMENTS.match(head)) else 0
    keys = {key.upper(): value for key, value in _KEYED.findall(head[:end])}
    if "NX" in keys:
        counts, origin, steps = (
            [keys.get(letter + axis, usual) for axis in "XYZ"]
            for letter, usual in (("N", "1"), ("O", "0"), ("S", "1"))
        )
        lattice = _lattice(
            name, counts, origin, steps, keys.get("SORTING", GridHeader.order).upper()
        )
        if not keys.keys() & {"SX", "OX"}:
            lattice = replace(lattice, corner=None, cell_size=None)
        return _with_names(text, end, name, lattice)
    return _read_plain(text, name)


def _read_plain(text: str, name: str) -> Sheet | None:
    """A title, the number of columns, a name on each line, then the numbers."""
    start = _COUNTED.match(text)
    if not start or not (width := int(start[2])):
        return None
    *names, rest = text[start.end() :].split("\n", width)
    names = [line.strip() for line in names]
    if len(names) < width or not all(names) or all(map(is_number, names[0].split())):
        return None
    first = _cells(rest.lstrip().partition("\n")[0], width)
    if start[3] and not (len(first) == width and all(map(is_number, first))):
        return None  # A table with spaces, whose first row starts with a whole number.
    sheet = replace(_rows(names, rest, width + 3, name), title=start[1].strip())
    return replace(sheet, lattice=_after_the_count((start[3] or "").split(), len(sheet.rows), name))


def _after_the_count(more: list[str], rows: int, name: str) -> GridHeader | None:
    """GSLIB's simulators go on with nx ny nz, the first cell's centre and the cell size."""
    size = more[:3]
    if not re.fullmatch(r"(?:[0-9]{1,9} ){3}", " ".join([*size, ""])):
        return None
    if math.prod(map(int, size)) != rows:
        return None
    if len(more) < 9 or not all(map(is_number, more[3:9])):
        return GridHeader(tuple(map(int, size)))
    centred = _lattice(name, size, more[3:6], more[6:9])
    halves = zip(centred.corner or (), centred.cell_size or (), strict=True)
    return replace(centred, corner=tuple(centre - step / 2 for centre, step in halves))


def _lattice(
    name: str, counts: list[str], origin: list[str], steps: list[str], order: str = GridHeader.order
) -> GridHeader:
    size, corner, cell = (tuple(map(to_number, line)) for line in (counts, origin, steps))
    if not (
        len(size) in (2, 3)
        and len(size) == len(corner) == len(cell)
        and all(1 <= count < 1e10 and count.is_integer() for count in size)
        and all(1e-9 < step < 1e12 for step in cell)
        and all(abs(start) < 1e12 for start in corner)
    ):
        raise InputError(
            f"The header of '{name}' does not describe a grid. For two or three axes it needs "
            "whole numbers of cells, an origin, and cell sizes above 0."
        )
    if "Z" not in order:
        order += "+Z"
    if not re.fullmatch(r"(?:[+-][XYZ]){3}", order) or len(set(order[1::2])) < 3:
        raise InputError(f"The SORTING of '{name}' must name each axis once, as in +X+Y+Z.")
    return GridHeader(tuple(map(int, size)), corner, cell, order)


def _with_names(text: str, start: int, name: str, lattice: GridHeader) -> Sheet:
    """The names are on one line, or one a line after their number."""
    line = text.count("\n", 0, start) + 2
    first, _, rest = text[start:].partition("\n")
    names = first.replace(",", " ").split()
    if re.fullmatch(r"\s*[1-9][0-9]{0,3}\s*", first):
        *names, rest = rest.split("\n", int(first))
        line += len(names)
    if not names or not all(map(str.strip, names)) or any(map(is_number, names)):
        raise InputError(f"'{name}' does not name its variables after the grid. Add their names.")
    require_width(len(names), name)
    return replace(_rows([column.strip() for column in names], rest, line, name), lattice=lattice)


def _rows(names: list[str], text: str, first_line: int, name: str) -> Sheet:
    rows = {
        line: cells
        for line, words in enumerate(text.split("\n"), first_line)
        if (cells := _cells(words, len(names)))
    }
    for line, cells in rows.items():
        if len(cells) != len(names):
            raise InputError(
                f"Line {line} of '{name}' has {counted(len(cells), 'value')}, but its GSLIB "
                f"header names {len(names)}. Mend the line or the header."
            )
    return Sheet(names, rows)


def _cells(line: str, width: int) -> tuple[str, ...]:
    """Fortran also takes commas between numbers."""
    cells = line.split()
    if "," in line and (len(cells) != width or cells[0].endswith(",")):
        return tuple(line.replace(",", " ").split())
    return tuple(cells)
