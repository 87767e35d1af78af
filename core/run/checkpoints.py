"""Finished batches of realizations, kept in a folder until their run is whole.

A batch is one zip file, whose checksums reveal damage. It holds a JSON description and, for
each realization, a bit for each value that is not nodata and those values as float32.
"""

from __future__ import annotations

import contextlib
import json
import math
import os
import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import numpy as np

from .. import locks
from ..arrays import Floats

_OURS = re.compile(r"[0-9a-f]{16}-\d+-\d+\.(batch|part)")
_ABOUT = "about.json"
_LOCK = "lock"
_DAMAGE = (OSError, EOFError, ValueError, TypeError, KeyError, RuntimeError, zipfile.BadZipFile)


@dataclass(frozen=True)
class Saved:
    path: Path
    fingerprint: str  # Of all that decides its values.
    seed: int
    numbers: range
    fallbacks: Counter[str]

    def is_intact(self) -> bool:
        with contextlib.suppress(*_DAMAGE), zipfile.ZipFile(self.path) as archive:
            return archive.testzip() is None and len(archive.namelist()) > 2 * len(self.numbers)
        return False

    def read(self, shape: tuple[int, ...]) -> Iterator[Floats]:
        with zipfile.ZipFile(self.path) as archive:
            for number in self.numbers:
                bits = np.frombuffer(archive.read(f"{number}.filled"), np.uint8)
                filled = np.unpackbits(bits, count=math.prod(shape)).view(bool).reshape(shape)
                values = np.full(shape, np.nan, np.float32)
                values[filled] = np.frombuffer(archive.read(f"{number}.values"), "<f4")
                yield values


class Checkpoint:
    """One run at a time may use the folder. It exists only once something has been saved."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.is_ours = False
        self._lock: BinaryIO | None = None

    def claim(self) -> None:
        """Raises `locks.Busy` if another run has."""
        if self.is_ours:
            return
        self.folder.mkdir(exist_ok=True)
        try:
            self._lock = locks.hold(self.folder / _LOCK)
        except locks.Busy:
            raise
        except OSError:  # Without a lock two runs can lose batches, but never mix them.
            self._lock = None
        self.is_ours = True

    def batches(self) -> list[Saved]:
        """Those that can be opened, oldest first."""
        found = []
        for path in self._files(".batch"):
            with contextlib.suppress(*_DAMAGE), zipfile.ZipFile(path) as archive:
                about = json.loads(archive.read(_ABOUT))
                numbers = range(*about["numbers"])
                counts = Counter(about["fallbacks"])
                saved = Saved(path, about["fingerprint"], int(about["seed"]), numbers, counts)
                found.append((path.stat().st_mtime_ns, saved))
        return [saved for _, saved in sorted(found, key=lambda pair: pair[0])]

    def save(
        self, fingerprint: str, seed: int, numbers: range, values: Floats, fallbacks: Counter[str]
    ) -> None:
        self.claim()
        ends = [numbers.start, numbers.stop]
        counts = {name: int(count) for name, count in fallbacks.items()}
        about = {"fingerprint": fingerprint, "seed": seed, "numbers": ends, "fallbacks": counts}
        part = self.folder / f"{fingerprint[:16]}-{numbers.start + 1}-{numbers.stop}.part"
        try:
            with part.open("wb") as file:
                with zipfile.ZipFile(file, "w") as archive:
                    archive.writestr(_ABOUT, json.dumps(about))
                    for number, own in zip(numbers, values, strict=True):
                        filled = ~np.isnan(own)
                        archive.writestr(f"{number}.filled", np.packbits(filled).tobytes())
                        known = own[filled].astype("<f4", copy=False)
                        archive.writestr(f"{number}.values", known.view(np.uint8).data)
                file.flush()
                os.fsync(file.fileno())
            part.replace(part.with_suffix(".batch"))
        finally:
            part.unlink(missing_ok=True)

    def close(self, discard: bool) -> None:
        """Files that someone else put in the folder stay, and the folder with them."""
        if not self.is_ours:
            return
        for path in self._files(".part") + (self._files(".batch") if discard else []):
            with contextlib.suppress(OSError):
                path.unlink()
        if self._lock:
            self._lock.close()
        self.is_ours = False
        if not self._files(".batch"):
            with contextlib.suppress(OSError):
                (self.folder / _LOCK).unlink(missing_ok=True)
                self.folder.rmdir()

    def _files(self, ending: str) -> list[Path]:
        return sorted(path for path in self.folder.glob(f"*{ending}") if _OURS.fullmatch(path.name))
