"""How a running tool talks to whoever started it."""

from __future__ import annotations

import logging
import os
import threading
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from typing import Any, TypeVar

from .errors import Cancelled

Item = TypeVar("Item")
Value = TypeVar("Value")
_LOG = logging.getLogger("orecast")
_LINES_IN_A_READING = 10


class Feedback:
    """Receives a tool's notes, warnings and progress, and lets another thread cancel it.

    This class sends messages to the ``orecast`` logger. Override :meth:`info`,
    :meth:`warning` and :meth:`progress` to show them elsewhere.
    """

    def __init__(self) -> None:
        self._cancelled = threading.Event()

    def info(self, message: str) -> None:
        """A choice that the tool made, or a fact about the inputs."""
        _LOG.info(message)

    def warning(self, message: str) -> None:
        """Something that may make the result differ from what the user meant."""
        _LOG.warning(message)

    def progress(self, stage: str, fraction: float) -> None:
        """`fraction`, from 0 to 1, of the named stage is done."""

    def cancel(self) -> None:
        """Ask the tool to stop. It raises :class:`Cancelled` and leaves no output."""
        self._cancelled.set()

    @property
    def cancelled(self) -> bool:
        """Whether the tool was asked to stop."""
        return self._cancelled.is_set()


class Aside(Feedback):
    """Passes on the wish to cancel, and any progress as a part of one stage."""

    def __init__(
        self, log: Log, stage: str | None = None, start: float = 0, end: float = 1
    ) -> None:
        self.log = log
        self._outer = log.feedback
        self._stage = stage
        self._start = start
        self._end = end
        self._done = 0.0

    def info(self, message: str) -> None:
        pass

    def warning(self, message: str) -> None:
        pass

    def progress(self, stage: str, fraction: float) -> None:
        if self._stage:
            counts = stage in ("Simulating", "Cross-validating")
            self._done = done = max(self._done, fraction * counts)
            self._outer.progress(self._stage, self._start + done * (self._end - self._start))

    @property
    def cancelled(self) -> bool:
        return self._outer.cancelled


class Log:
    """A tool's side of a :class:`Feedback`: it also keeps the messages for the result.

    Side work shares the run's `threads`, and its `memo` of what need not be fitted twice.
    """

    def __init__(self, feedback: Feedback | None = None, threads: int | None = None) -> None:
        self.feedback = feedback or Feedback()
        outer = feedback.log if isinstance(feedback, Aside) else None
        self.threads: int = threads or (outer.threads if outer else _count_cores())
        self.memo: dict[str, Any] = outer.memo if outer else {}
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.readings: list[dict[str, Any]] = []

    def info(self, message: str) -> None:
        if message not in self.notes:
            self.notes.append(message)
            self.feedback.info(message)

    def warning(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.append(message)
            self.feedback.warning(message)

    def reading(
        self,
        message: str,
        kind: str,
        table: str,
        column: str | None,
        count: int,
        override: str,
        lines: Iterable[int] = (),
        serious: bool = True,
    ) -> None:
        """Tell that `count` numbers of an input were not taken as written, and how to undo it."""
        record: dict[str, Any] = {
            "kind": kind,
            "table": table,
            "column": column,
            "count": int(count),
        }
        record |= {"lines": [*map(int, islice(lines, _LINES_IN_A_READING))]}
        record |= {"message": message, "override": override}
        if message not in (self.warnings if serious else self.notes):
            self.readings.append(record)
        (self.warning if serious else self.info)(message)

    def take_over(self, readings: Iterable[dict[str, Any]], warnings: Iterable[str]) -> None:
        """Those of side work."""
        self.readings += [reading for reading in readings if reading not in self.readings]
        for warning in warnings:
            self.warning(warning)

    def progress(self, stage: str, fraction: float) -> None:
        self.feedback.progress(stage, fraction)
        self.check()

    def aside(self, stage: str | None = None, start: float = 0, end: float = 1) -> Log:
        """A log for side work: it keeps its messages to itself, and can still be cancelled.

        Its progress shows as that part of `stage`.
        """
        return Log(Aside(self, stage, start, end))

    def each(
        self, function: Callable[[Item], Value], items: Sequence[Item], stage: str | None = None
    ) -> list[Value]:
        """`function` of each item, on threads. Calls must be short, so that cancelling works."""
        results: list[Value] = []
        with ThreadPoolExecutor(self.threads, thread_name_prefix="orecast") as pool:
            try:
                for result in pool.map(function, items):
                    results.append(result)
                    if stage:
                        self.progress(stage, len(results) / len(items))
                    self.check()
            finally:
                pool.shutdown(cancel_futures=True)
        return results

    def check(self) -> None:
        """Raise if the run was cancelled."""
        if self.feedback.cancelled:
            raise Cancelled


def _count_cores() -> int:
    return len(getattr(os, "sched_getaffinity", lambda _: range(os.cpu_count() or 1))(0))
