"""Outputs are written beside their destination and moved into place together, once whole."""

from __future__ import annotations

import contextlib
import errno
import os
import shutil
import socket
import sqlite3
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import BinaryIO

import filelock

from ..errors import InputError
from ..wording import listed
from .source import open_geopackage, parts_of, sidecars_of

_PREFIX = ".orecast-partial-"
_OWNER = ".owner"  # Locked while its folder is in use. It holds the name of the machine.
_UNFINISHED: dict[Path, BinaryIO | None] = {}
_MOVING = threading.Lock()


class Staging:
    """The outputs of one run. Leaving the `with` block by an exception changes no file."""

    def __init__(self, inputs: Iterable[Path] = ()) -> None:
        parts = (part for path in inputs if path.name for part in parts_of(path))
        self._inputs = [part for part in parts if os.path.exists(part)]
        self._claims: list[Path] = []
        self._tidying: list[Callable[[], None]] = []
        self._staged: dict[Path, Path] = {}
        self._made: list[Path] = []

    def __enter__(self) -> Staging:
        return self

    def stage(self, target: str | os.PathLike[str], flag: str) -> Path:
        """Check now that `target` can be written, and return the path to write to instead."""
        target = Path(os.path.realpath(target))
        if any(os.path.normcase(target) == os.path.normcase(other) for other in self._staged):
            raise InputError(f"Two outputs are both '{target}'. Give {flag} another name.")
        try:
            self._check_replaceable(target, flag)
            folder = self._folder_in(target.parent)
        except OSError as error:
            raise InputError(
                f"'{target}' cannot be written ({error.strerror}). Close it in other programs, "
                f"QGIS included, or choose another place for {flag}."
            ) from error
        self._staged[target] = folder / target.name
        return self._staged[target]

    def claim(self, folder: Path, flag: str) -> None:
        """Keep other runs that claim it out of a folder, until this one has tidied it."""
        try:
            self._claims.append(self._folder_in(folder, "claim"))
        except OSError as error:
            if (claim := folder / f"{_PREFIX}claim").exists():
                raise InputError(
                    f"'{folder}' is in use by another study. Wait for that one, or give {flag} "
                    f"another folder. If none is running, delete '{claim.name}' there."
                ) from None
            raise InputError(
                f"'{folder}' cannot be written ({error.strerror}). Choose another for {flag}."
            ) from error

    def then(self, tidy: Callable[[], None]) -> None:
        """To be done once all outputs are in place."""
        self._tidying.append(tidy)

    def is_input(self, path: Path) -> bool:
        return path.exists() and any(map(path.samefile, self._inputs))

    def _folder_in(self, parent: Path, name: str | None = None) -> Path:
        self._made += [path for path in (*parent.parents[::-1], parent) if not path.exists()]
        parent.mkdir(parents=True, exist_ok=True)
        _sweep(parent)
        return _unfinished_folder(parent, name)

    def _check_replaceable(self, target: Path, flag: str) -> None:
        parts = list(filter(Path.exists, _written_parts(target)))
        for path in filter(self.is_input, [*parts, *sidecars_of(target)]):
            raise InputError(f"'{path}' is also an input. Give {flag} another name.")
        if not target.exists():
            if parts:
                raise InputError(
                    f"'{target.name}' would replace '{parts[0]}', which is of no such shapefile. "
                    f"Give {flag} another name."
                )
            return
        if not target.is_file():
            kind = "a folder" if target.is_dir() else "a device"
            raise InputError(f"'{target}' is {kind}. Give {flag} the name of a file.")
        if not target.stat().st_mode & 0o222:
            raise InputError(
                f"'{target}' is read-only. Allow writing, or give {flag} another name."
            )
        if len(layers := _geopackage_layers(target)) > 1:
            raise InputError(
                f"'{target}' holds several layers ({listed(layers, 5)}), which would be lost. "
                f"Give {flag} a file of its own."
            )
        for part in parts:
            part.open("r+b").close()
            if os.name == "nt":
                part.rename(part)  # Fails while another program holds the file, as replacing would.

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        with _MOVING:
            try:
                if error is None:
                    error = self._flush()
                if error is None:
                    self._move_into_place()
                    for tidy in self._tidying:
                        tidy()
            finally:
                for folder in (*(path.parent for path in self._staged.values()), *self._claims):
                    _discard(folder)
                for folder in reversed(self._made):
                    with contextlib.suppress(OSError):
                        folder.rmdir()
        if isinstance(error, OSError) and self._staged:
            raise InputError(
                f"Writing to '{next(iter(self._staged)).parent}' failed "
                f"({error.strerror or error}). Check that the disk has room. No file was changed."
            ) from error

    def _flush(self) -> OSError | None:
        """A network drive may report a full disk only now. No old file has been touched yet."""
        try:
            for staged in self._staged.values():
                for path in filter(Path.is_file, _written(staged.parent)):
                    with path.open("r+b") as file:
                        os.fsync(file.fileno())
        except OSError as error:
            return None if error.errno in (errno.EINVAL, errno.ENOTSUP) else error
        return None

    def _move_into_place(self) -> None:
        kept = []
        for target, staged in self._staged.items():
            try:
                _replace(staged, target)
            except OSError:
                _disown(staged.parent)
                kept.append(f"'{target}' could not be replaced; the new file is '{staged}'.")
        if kept:
            raise InputError(
                " ".join([*kept, "Close the old file, then move the new one over it."])
            )


def start_flushing(path: Path, first_byte: int) -> None:
    """Have Linux write a file's new end now, so that the run does not wait for it all at last."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError), path.open("rb", buffering=0) as file:
            os.posix_fadvise(file.fileno(), first_byte, 0, os.POSIX_FADV_DONTNEED)


@contextlib.contextmanager
def scratch_folder(parent: Path) -> Iterator[Path]:
    """A temporary folder that is also removed after a cancel or a kill."""
    folder = _unfinished_folder(parent)
    try:
        yield folder
    finally:
        _discard(folder)


def abandon() -> None:
    """Remove all unfinished outputs, in a process that is about to end without unwinding."""
    _MOVING.acquire()  # Never released: no output may move into place after this.
    for folder in list(_UNFINISHED):
        _discard(folder)


def _unfinished_folder(parent: Path, name: str | None = None) -> Path:
    # mkdtemp's private permissions would follow the files out of the folder on Windows.
    folder = parent / f"{_PREFIX}{name or os.urandom(4).hex()}"
    folder.mkdir(0o777 if os.name == "nt" else 0o700)
    _UNFINISHED[folder] = None
    with contextlib.suppress(OSError):  # On a drive without locks it is never swept.
        _UNFINISHED[folder] = owner = (folder / _OWNER).open("wb", buffering=0)
        if filelock.lock_descriptor(owner.fileno(), blocking=False):
            owner.write(_machine())
    return folder


def _sweep(parent: Path) -> None:
    """Remove what killed runs left. Only this machine's: a shared drive may not share locks."""
    for path in list(parent.glob(f"{_PREFIX}*/{_OWNER}")):
        with contextlib.suppress(OSError):
            if path.parent not in _UNFINISHED and path.read_bytes() == _machine():
                with path.open("r+b") as owner:
                    killed = filelock.lock_descriptor(owner.fileno(), blocking=False)
                if killed:
                    shutil.rmtree(path.parent)


def _discard(folder: Path) -> None:
    if folder in _UNFINISHED:
        if owner := _UNFINISHED[folder]:
            with contextlib.suppress(OSError):
                owner.close()  # Windows deletes no open file.
        shutil.rmtree(folder, ignore_errors=True)
        _UNFINISHED.pop(folder, None)


def _disown(folder: Path) -> None:
    """Leave a folder to the user. Nothing removes it after this."""
    if owner := _UNFINISHED.pop(folder, None):
        with contextlib.suppress(OSError):
            with owner:
                owner.truncate(0)
            (folder / _OWNER).unlink()


def _machine() -> bytes:
    return socket.gethostname().encode(errors="replace") + b"\n"


def _written(folder: Path) -> list[Path]:
    return [path for path in folder.iterdir() if path.name != _OWNER]


def _written_parts(target: Path) -> list[Path]:
    return parts_of(target) if target.suffix.lower() == ".shp" else [target]


def _geopackage_layers(path: Path) -> list[str]:
    if path.suffix.lower() == ".gpkg":
        with contextlib.suppress(sqlite3.Error), open_geopackage(path) as database:
            names = database.execute("SELECT table_name FROM gpkg_contents")
            return sorted(name for (name,) in names if name != "layer_styles")
    return []


def _replace(staged: Path, target: Path) -> None:
    """Move a file and its companions, such as a shapefile's, and drop the old file's sidecars."""
    if not staged.exists():
        return
    staged.replace(target)
    for stale in (*_written_parts(target)[1:], *sidecars_of(target)):
        with contextlib.suppress(OSError):
            stale.unlink()
    for companion in _written(staged.parent):
        companion.replace(target.with_name(companion.name))
