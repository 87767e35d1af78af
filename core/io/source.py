"""An input file: its path, the layer, sheet or variable that the path names, and its digest."""

from __future__ import annotations

import contextlib
import hashlib
import os
import re
import sqlite3
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote

from ..errors import InputError
from ..formats import MESH_ENDINGS

_WITH_PART = (
    re.compile(r'(?i)NETCDF:"?(?P<path>.+?)"?:(?P<part>[^:"]+)'),
    re.compile(r"(?P<path>[^|]+)\|layername=(?P<part>[^|]+)"),
    re.compile(r"(?P<path>.+\.\w+):(?P<part>[^:\\/]+)"),
)
_CHUNK = 1 << 22
_SHAPEFILE = (".shx", ".dbf", ".prj", ".cpg")
_PARTS = {".shp": _SHAPEFILE, ".dtm": (".str",), ".str": (".dtm",), ".gpkg": (".gpkg-wal",)}


@dataclass(frozen=True)
class Source:
    path: Path
    part: str | None = None

    @classmethod
    def split(cls, text: str | os.PathLike[str]) -> Source:
        """Take `file:part`, and QGIS's `file|layername=part` and `NETCDF:"file":part`, apart."""
        text = os.fspath(text)
        if not os.path.exists(text):
            for pattern in _WITH_PART:
                if match := pattern.fullmatch(text):
                    return cls(Path(match["path"]), match["part"])
        return cls(Path(text))

    @classmethod
    def existing(cls, text: object, flag: str) -> Source:
        if not isinstance(text, str | os.PathLike):
            raise InputError(f"{flag} cannot be a {type(text).__name__}. Give a path.")
        source = cls.split(text)
        if not os.path.exists(source.path):
            raise InputError(f"There is no file '{source.path}'. Check the path given for {flag}.")
        if not os.access(source.path, os.R_OK):
            raise InputError(f"'{source.path}' may not be read. Check its permissions.")
        return source

    @property
    def name(self) -> str:
        return self.path.name + (f":{self.part}" if self.part else "")

    def head(self, size: int = -1) -> bytes:
        """The file's first bytes, or all. A folder, such as a geodatabase, has none."""
        if self.path.is_dir():
            return b""
        try:
            with self.path.open("rb") as file:
                return file.read(size)
        except OSError as error:
            raise InputError(
                f"'{self.path}' cannot be read ({error.strerror}). Close it in other programs."
            ) from error

    def choose(self, parts: list[str], noun: str) -> str:
        """The part that the path names, in any letter case, or else the only one."""
        if self.part is None and len(parts) == 1:
            return parts[0]
        for part in sorted(parts, key=lambda part: part != self.part):
            if self.part is not None and part.casefold() == self.part.casefold():
                return part
        if not parts:
            raise InputError(f"'{self.path.name}' holds no {noun}. Choose another file.")
        fault = f"has no {noun} '{self.part}'" if self.part else f"holds more than one {noun}"
        raise InputError(
            f"'{self.path.name}' {fault}. Add one of these to the path, as in "
            f"'{self.path.name}:{parts[0]}': {', '.join(parts)}."
        )


def parts_of(path: Path) -> list[Path]:
    """A file, and the others that belong to it if they exist."""
    ending = path.suffix.lower()
    endings = [*_PARTS.get(ending, ()), *[".prj"] * (ending in MESH_ENDINGS)]
    return [path, *(path.with_suffix(e.upper() if path.suffix.isupper() else e) for e in endings)]


def sidecars_of(path: Path) -> list[Path]:
    """The statistics, overviews and indexes that programs keep of a file. They go with it."""
    names = [path.name + end for end in (".aux.xml", ".ovr", ".msk", "-wal", "-shm")]
    if path.suffix.lower() == ".shp":
        names += [path.stem + end for end in (".qix", ".sbn", ".sbx")]
    return [path.with_name(name) for name in names]


def digest_of(path: Path) -> str:
    """A hash of a file and its companions, such as a shapefile's, to tell whether it changed."""
    digest = hashlib.sha256()
    # Each export from QGIS holds its own time. A journal may hold edits that the file lacks.
    journal = path.with_suffix(".gpkg-wal")
    if path.suffix.lower() == ".gpkg" and not (journal.exists() and journal.stat().st_size):
        with contextlib.suppress(sqlite3.Error), open_geopackage(path) as database:
            for line in database.iterdump():
                digest.update(b"" if '"gpkg_contents"' in line[:30] else line.encode())
            return digest.hexdigest()
    parts = sorted(path.rglob("*")) if path.is_dir() else parts_of(path)
    for part in filter(Path.is_file, parts):
        with part.open("rb") as file:
            while chunk := file.read(_CHUNK):
                digest.update(chunk)
    return digest.hexdigest()


def open_geopackage(path: Path) -> contextlib.closing[sqlite3.Connection]:
    """As immutable, which takes no lock and leaves no journal."""
    return contextlib.closing(sqlite3.connect(f"file:{quote(str(path))}?immutable=1", uri=True))


def input_name(value: Any) -> str:
    """How a record or a report names an input: without its folder."""
    if isinstance(value, list):
        return ", ".join(map(input_name, value))
    return Source.split(value).name if isinstance(value, str | os.PathLike) else "in memory"
