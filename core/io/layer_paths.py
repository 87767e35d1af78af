"""Reach vector files whose path pyogrio would take for an address.

It splits a path at "!", as if into an archive and a member, and drops what follows ";" in a
name. Such a file is read from a copy, and is written elsewhere and then moved.
"""

from __future__ import annotations

import contextlib
import re
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ..errors import InputError
from .staging import discard_folder, unfinished_folder

_MISREAD = re.compile(r"[!\t\r\n]|;(?=[^/]*$)")


def _is_misread(path: Path) -> bool:
    return bool(_MISREAD.search(path.as_posix()))


@contextlib.contextmanager
def readable(path: Path) -> Iterator[Path]:
    """A path at which pyogrio finds this file or folder, with its companions."""
    path = path.absolute()
    if not _is_misread(path):
        yield path
        return
    with _stand_in(path) as plain:
        try:
            for part, copy in _counterparts(path, plain):
                (shutil.copytree if part.is_dir() else shutil.copyfile)(part, copy)
        except OSError as error:
            raise InputError(
                f"'{path}' has a ! or ; in its path, and could not be copied to a plain one "
                f"({error.strerror or error}). Rename the file or its folder."
            ) from error
        yield plain


@contextlib.contextmanager
def writable(path: Path) -> Iterator[Path]:
    """A path at which pyogrio can write or extend this file. It is in place afterwards."""
    path = path.absolute()
    if not _is_misread(path):
        yield path
        return
    with _stand_in(path) as plain:
        for part, copy in _counterparts(path, plain):
            shutil.copyfile(part, copy)
        yield plain
        for copy, part in _counterparts(plain, path):
            shutil.copyfile(copy, part)


@contextlib.contextmanager
def _stand_in(path: Path) -> Iterator[Path]:
    parent = Path(tempfile.gettempdir())
    if _is_misread(parent / "layer"):
        raise InputError(
            f"Both '{path}' and the temporary folder have a ! or ; in their path, which the "
            "library for layers misreads. Choose a plain name and folder."
        )
    folder = unfinished_folder(parent)
    try:
        yield folder / _MISREAD.sub("_", path.name)
    finally:
        discard_folder(folder)


def _counterparts(path: Path, other: Path) -> list[tuple[Path, Path]]:
    """The files with this stem, such as a shapefile's parts, and their names at `other`."""
    parts = (part for part in path.parent.iterdir() if part.stem == path.stem)
    return [(part, other.with_suffix(part.suffix)) for part in parts]
