"""A long run saves its finished realizations, and the same run started again takes them up.

A batch is one zip file, whose checksums reveal damage. It holds a JSON description and, for
each realization, a bit for each value that is not nodata and those values as float32.
"""

from __future__ import annotations

import contextlib
import json
import math
import os
import re
import time
import zipfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Floats
from ..progress import Log
from ..simulate import runner
from ..wording import counted
from .limits import free_disk

_OURS = re.compile(r"[0-9a-f]{16}-\d+-\d+\.(batch|part)")
_SHORT_SECONDS = 30.0  # What is finished sooner is not worth saving.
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
        self._lock: Any = None

    def claim(self) -> None:
        """Raises an `OSError` if another run has."""
        import filelock  # Most runs never need it.

        if self.is_ours:
            return
        self.folder.mkdir(exist_ok=True)
        self._lock = filelock.FileLock(self.folder / _LOCK, thread_local=False)
        try:
            self._lock.acquire(blocking=False)
        except filelock.Timeout as error:
            raise OSError("another run is using it") from error
        except (
            OSError,
            NotImplementedError,
        ):  # Without locks, runs can lose batches, never mix them.
            pass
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
                    for number, realization in zip(numbers, values, strict=True):
                        filled = ~np.isnan(realization)
                        archive.writestr(f"{number}.filled", np.packbits(filled).tobytes())
                        known = realization[filled].astype("<f4", copy=False)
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
        self._lock.release()
        self.is_ours = False
        if not self._files(".batch"):
            with contextlib.suppress(OSError):
                (self.folder / _LOCK).unlink(missing_ok=True)
                self.folder.rmdir()

    def _files(self, ending: str) -> list[Path]:
        return sorted(path for path in self.folder.glob(f"*{ending}") if _OURS.fullmatch(path.name))


class Resumption:
    """The saved batches of the run that writes `output`. Without an output there are none.

    Leaving the `with` block without an error deletes them, so it must enclose the moving of
    the outputs into place.
    """

    def __init__(self, output: str | os.PathLike[str] | None, log: Log) -> None:
        self.saved: list[Saved] = []  # This run's, in order.
        self._log = log
        self._started = time.monotonic()
        self._finished = 0
        self._checkpoint = Checkpoint(Path(f"{output}.resume"))
        self._saving = output is not None
        self._found = list[Saved]()
        self._fingerprint = ""
        self._seed = 0
        self._realizations = 0

    def __enter__(self) -> Resumption:
        if self._saving and self._checkpoint.folder.is_dir():
            try:
                self._checkpoint.claim()
                self._found = self._checkpoint.batches()
            except OSError as error:
                self._stop_saving(error)
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        self._checkpoint.close(discard=kind is None)
        if kind and self._finished:
            self._log.warning(
                f"'{self._checkpoint.folder}' keeps "
                f"{counted(self._finished, 'finished realization')}. Start the same run again to "
                "resume, or delete that folder to discard them."
            )

    @property
    def seed(self) -> int | None:
        """That of the run that stopped."""
        return self._found[-1].seed if self._found else None

    def match(self, fingerprint: str, seed: int, realizations: int) -> None:
        """Take up the intact batches that this run would make."""
        self._fingerprint = fingerprint
        self._seed = seed
        self._realizations = realizations
        folder = self._checkpoint.folder
        same = [saved for saved in self._found if saved.fingerprint == fingerprint]
        for index, saved in enumerate(sorted(same, key=lambda batch: batch.numbers.start)):
            self._log.progress("Resuming", index / len(same))
            start = self.saved[-1].numbers.stop if self.saved else 0
            if start <= saved.numbers.start < saved.numbers.stop <= realizations:
                if saved.is_intact():
                    self.saved.append(saved)
                else:
                    self._log.warning(f"'{saved.path}' is damaged, and will be simulated again.")
        self._finished = sum(len(saved.numbers) for saved in self.saved)
        if self._finished:
            self._log.info(
                f"Resuming with {self._finished:,} of {realizations:,} realizations from "
                f"'{folder}'. To start afresh, cancel and delete that folder."
            )
        elif self._found and not same:
            self._log.warning(
                f"The realizations in '{folder}' come from other inputs, settings or software, so "
                "this run starts afresh. They are deleted when it succeeds."
            )

    def missing(self, realizations: int, width: int) -> list[range]:
        """The batches that are left to make."""
        starts = [0, *(saved.numbers.stop for saved in self.saved)]
        stops = [*(saved.numbers.start for saved in self.saved), realizations]
        return [batch for gap in map(range, starts, stops) for batch in runner.split(gap, width)]

    def save(self, numbers: range, batch: runner.Batch) -> None:
        """All before `numbers` are in the output. Saving never takes the room of the rest."""
        if not self._saving or time.monotonic() - self._started < _SHORT_SECONDS:
            return
        folder = self._checkpoint.folder
        each = 4 * np.count_nonzero(~np.isnan(batch.values[0]))
        needed = each * (self._realizations - numbers.start + len(numbers))
        try:
            if needed > free_disk(folder):
                raise OSError("the output needs the rest of the disk")
            self._checkpoint.save(self._fingerprint, self._seed, numbers, *batch)
        except OSError as error:
            self._stop_saving(error)
        else:
            self._finished += len(numbers)
            self._log.info(
                f"Finished realizations are saved in '{folder}' until the run ends. If it is "
                "stopped, start it again to resume."
            )

    def _stop_saving(self, error: OSError) -> None:
        cause = error.strerror or error
        self._saving = False
        self._log.warning(
            f"Realizations cannot be saved in '{self._checkpoint.folder}' ({cause}). The run goes "
            "on, but what it makes from now on is lost if it is stopped."
        )
