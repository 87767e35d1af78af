"""Open and create NetCDF files, around two limits of the library.

It is not safe on several threads, and on Windows it cannot find a path with letters beyond
ASCII. Such a file is read through a memory map, and is written elsewhere and then moved.
"""

from __future__ import annotations

import contextlib
import mmap
import os
import shutil
import tempfile
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..errors import InputError
from .late import netCDF4
from .staging import discard_folder, unfinished_folder

ASCII_PATHS_ONLY = os.name == "nt"
_LIBRARY = threading.RLock()


def _is_reachable(path: Path) -> bool:
    return str(path.absolute()).isascii() or not ASCII_PATHS_ONLY


@contextlib.contextmanager
def opened(path: Path) -> Iterator[Any]:
    try:
        with _LIBRARY, contextlib.ExitStack() as stack:
            if _is_reachable(path):
                yield stack.enter_context(netCDF4.Dataset(path))
            else:
                with path.open("rb") as file:
                    content = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
                stack.callback(_unmap, content)
                yield stack.enter_context(netCDF4.Dataset("mapped.nc", memory=content))
    except (OSError, RuntimeError, UnicodeError) as error:
        raise InputError(
            f"'{path.name}' cannot be read as NetCDF ({getattr(error, 'strerror', error)}). "
            "Write or copy the file again."
        ) from error


def _unmap(content: mmap.mmap) -> None:
    with contextlib.suppress(BufferError):  # A failed opening holds on to it.
        content.close()


class NewFile:
    """A dataset that will be at `path` once it is closed."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._file = None
        self._folder = None if _is_reachable(path) else _plain_folder(path)
        self._written = self._folder / "values.nc" if self._folder else path

    @contextlib.contextmanager
    def editing(self) -> Iterator[Any]:
        try:
            with _LIBRARY:
                if self._file is None:
                    self._file = netCDF4.Dataset(self._written, "w")  # type: ignore[assignment]
                yield self._file
        except RuntimeError as error:
            raise OSError(str(error)) from error

    def close(self) -> None:
        try:
            with self.editing() as file:
                file.close()
            if self._folder:
                shutil.copyfile(self._written, self._path)  # A move would keep its permissions.
        finally:
            if self._folder:
                discard_folder(self._folder)


def _plain_folder(path: Path) -> Path:
    """The temporary folder holds the user's name, which may itself have an accent."""
    for parent in (tempfile.gettempdir(), os.environ.get("PROGRAMDATA"), os.environ.get("PUBLIC")):
        if parent and parent.isascii():
            with contextlib.suppress(OSError):
                return unfinished_folder(Path(parent))
    raise InputError(
        f"The NetCDF library cannot write '{path.name}' to a path with letters beyond A to Z. "
        "Choose a plain name and folder, or write .tif."
    )
