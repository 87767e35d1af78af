"""Locks on files, which the system lifts when their process ends, however it ends."""

from __future__ import annotations

import errno
import sys
from pathlib import Path
from typing import BinaryIO

if sys.platform == "win32":
    import msvcrt

    def _lock(file: BinaryIO) -> None:
        file.seek(0)
        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
else:
    import fcntl

    def _lock(file: BinaryIO) -> None:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


class Busy(OSError):
    """Another run holds the lock."""


def hold(path: Path) -> BinaryIO:
    """Open a file, making it if need be, and keep it locked until it is closed.

    Raises `Busy` if it is held, and another `OSError` on a drive that has no locks.
    """
    file = path.open("a+b", buffering=0)
    try:
        _lock(file)
    except OSError as error:
        file.close()
        if error.errno in (errno.EACCES, errno.EAGAIN):
            raise Busy from error
        raise
    return file
