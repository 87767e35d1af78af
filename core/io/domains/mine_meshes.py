"""The text formats of GOCAD and Surpac."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from ...progress import Log
from ...units import LENGTH, ratio, unit_called
from ..source import Source, parts_of
from ..tables.text import decode
from .faces import Bodies, Faces, bodies_of, words_by_line

_GOCAD_NAME = re.compile(r"(?:^|[{\s])name\s*:([^}]+)")


def read_gocad(source: Source, log: Log) -> Bodies:
    vertices: list[tuple[float, ...]] = []
    named = defaultdict[str, Faces](Faces)
    numbers = dict[str, int]()
    name = ""
    upward = 1
    scales = [1.0] * 3
    ended = True
    for key, *words in words_by_line(source, log):
        if key in ("VRTX", "PVRTX"):
            numbers[words[0]] = len(vertices)
            x, y, z = map(float, words[1:4])
            vertices.append((x, y * scales[1], upward * z * scales[2]))
        elif key in ("ATOM", "PATOM"):
            numbers[words[0]] = numbers[words[1]]
        elif key == "TRGL":
            named[name].add([numbers[words[corner]] for corner in range(3)])
        elif key == "GOCAD":
            name = ""
            upward = 1
            scales = [1.0] * 3
            ended = False
            numbers = {}
        elif key == "ZPOSITIVE":
            upward = -1 if words[0].lower() == "depth" else 1
        elif key == "AXIS_UNIT":
            scales = _axis_scales(words, source, log)
        elif key == "END":
            ended = True
        elif not name and (heading := _GOCAD_NAME.search(" ".join([key, *words]))):
            name = heading[1].strip().strip('"')
    if not ended:
        raise ValueError("it has no END")
    return bodies_of(vertices, named)


def read_surpac(source: Source, log: Log) -> Bodies:
    """The triangles of a .dtm count the records of its .str. Objects name the bodies."""
    files = {path.suffix.lower(): path for path in parts_of(source.path)}
    if not files[".dtm"].exists():
        return {}
    if not files[".str"].exists():
        raise InputError(
            f"'{source.name}' takes its points from '{files['.str'].name}', which is not beside "
            "it. Keep both files in one folder."
        )
    points = _string_records(files[".str"], log)
    named = defaultdict[str, Faces](Faces)
    name = None
    key = ""
    for key, *cells in _records(files[".dtm"], log):
        if key == "OBJECT":
            name = cells[0]
        elif name is not None and key.isdigit() and int(key):
            corners = [int(cells[corner]) - 1 for corner in range(3)]
            if min(corners) < 0:
                raise ValueError("a triangle has a corner that is not listed")
            named[name].add(corners)
    if "END" not in (key, *cells):
        raise ValueError("it has no END")
    return bodies_of(points.tolist(), named)


def surpac_points(source: Source, log: Log) -> Bodies:
    points = _string_records(source.path, log)
    return {"": points[~np.isnan(points[:, 0])]}


def _string_records(path: Path, log: Log) -> Floats:
    """The (x, y, z) of each after two headers; NaN where a segment ends. Northings are first."""
    records = list(_records(path, log))[2:]
    if not records or "END" not in records[-1]:
        raise ValueError("its strings have no END")
    rows = np.array([cells[:4] for cells in records], float)
    return np.where(rows[:, :1] == 0, np.nan, rows[:, [2, 1, 3]])


def _records(path: Path, log: Log) -> Iterator[list[str]]:
    content = Source(path).head()
    if b"\0" in content[:4096] and not content.startswith((b"\xff\xfe", b"\xfe\xff")):
        raise InputError(f"'{path.name}' is in Surpac's binary form. Save it as text, or as DXF.")
    for number, line in enumerate(decode(content, path.name, None, log).splitlines()):
        if not number % 2**16:
            log.check()
        if line.strip():
            yield [cell.strip() for cell in line.split(",")]


def _axis_scales(words: list[str], source: Source, log: Log) -> list[float]:
    """What brings each axis to the unit of x."""
    units = [unit_called(word.strip('"'), LENGTH) for word in words]
    sizes = [unit.size for unit in units if unit]
    scales = [ratio(size, sizes[0]) for size in sizes] if len(sizes) == 3 else [1.0] * 3
    if scales != [1, 1, 1]:
        log.info(
            f"'{source.name}' has its axes in {' '.join(words)}. All are brought to the first."
        )
    return scales
