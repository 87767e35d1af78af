"""A long run saves its finished realizations, and the same run started again takes them up."""

from __future__ import annotations

import os
import time
from pathlib import Path

import numpy as np

from ..locks import Busy
from ..progress import Log
from ..simulate import runner
from ..wording import counted
from .checkpoints import Checkpoint, Saved
from .limits import free_disk

_SHORT_SECONDS = 30.0  # What is finished sooner is not worth saving.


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
        for index, saved in enumerate(sorted(same, key=lambda own: own.numbers.start)):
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
        cause = "another run is using it" if isinstance(error, Busy) else error.strerror or error
        self._saving = False
        self._log.warning(
            f"Realizations cannot be saved in '{self._checkpoint.folder}' ({cause}). The run goes "
            "on, but what it makes from now on is lost if it is stopped."
        )
