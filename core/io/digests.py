"""Whether an input still holds what it did."""

from __future__ import annotations

import contextlib
import hashlib
import sqlite3
from pathlib import Path
from urllib.parse import quote

_CHUNK = 1 << 22


def digest_of(path: Path) -> str:
    """Of a file's bytes and those of its companions, such as a shapefile's."""
    digest = hashlib.sha256()
    # Each export from QGIS holds its own time. A journal may hold edits that the file lacks.
    if path.suffix.lower() == ".gpkg" and not path.with_suffix(".gpkg-wal").exists():
        address = f"file:{quote(str(path))}?immutable=1"
        with (
            contextlib.suppress(sqlite3.Error),
            contextlib.closing(sqlite3.connect(address, uri=True)) as database,
        ):
            for line in database.iterdump():
                digest.update(b"" if '"gpkg_contents"' in line[:30] else line.encode())
            return digest.hexdigest()
    endings = {".shp": (".dbf", ".prj"), ".gpkg": (".gpkg-wal",)}.get(path.suffix.lower(), ())
    parts = sorted(path.rglob("*")) if path.is_dir() else [path, *map(path.with_suffix, endings)]
    for part in filter(Path.is_file, parts):
        with part.open("rb") as file:
            while chunk := file.read(_CHUNK):
                digest.update(chunk)
    return digest.hexdigest()
