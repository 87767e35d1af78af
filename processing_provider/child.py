"""A child process whose output is read as it comes. This file does not need QGIS."""

from __future__ import annotations

import contextlib
import queue
import subprocess  # nosec B404
import threading
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import IO

from .engine import EngineError
from .translation import tr

_POLL_SECONDS = 0.05
_NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)


class Stopped(Exception):
    """The user cancelled."""


class Child:
    """Leaving the `with` block closes its input, and kills it unless it ends within `grace`."""

    def __init__(
        self, arguments: Sequence[object], environment: Mapping[str, str], grace: float = 0.0
    ) -> None:
        try:
            # An argument list and no shell; the program is the engine's Python.
            self._process = subprocess.Popen(  # nosec B603
                [str(argument) for argument in arguments],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                env=environment,
                encoding="utf-8",
                errors="replace",
                creationflags=_NO_WINDOW,
            )
        except OSError as error:
            message = tr("'{python}' does not start ({reason}). Choose another Python.")
            raise EngineError(message.format(python=arguments[0], reason=error.strerror)) from error
        self._grace = grace
        self._lines: queue.Queue[str | None] = queue.Queue()
        self._complaints: deque[str] = deque(maxlen=15)
        self._readers = [
            _drain(self._process.stdout, self._lines.put, lambda: self._lines.put(None)),
            _drain(self._process.stderr, self._complaints.append, lambda: None),
        ]

    def __enter__(self) -> Child:
        return self

    def __exit__(self, *_: object) -> None:
        with contextlib.suppress(OSError):
            if self._process.stdin:
                self._process.stdin.close()
        try:
            self._process.wait(self._grace)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()

    def send(self, line: str) -> None:
        with contextlib.suppress(OSError):  # If it has died, its output says why.
            if self._process.stdin:
                self._process.stdin.write(line + "\n")
                self._process.stdin.flush()

    def lines(self, cancelled: Callable[[], bool]) -> Iterator[str]:
        """Its standard output, until that ends."""
        while not cancelled():
            with contextlib.suppress(queue.Empty):
                line = self._lines.get(timeout=_POLL_SECONDS)
                if line is None:
                    return
                yield line
        raise Stopped

    def finish(self) -> tuple[int, str]:
        """Its exit status, and the end of its standard error."""
        status = self._process.wait()
        for reader in self._readers:
            reader.join(1)
        return status, "\n".join(self._complaints)


def _drain(
    pipe: IO[str] | None, take: Callable[[str], None], end: Callable[[], None]
) -> threading.Thread:
    def read() -> None:
        if pipe is not None:
            with pipe:
                for line in pipe:
                    take(line.rstrip())
        end()

    thread = threading.Thread(target=read, daemon=True)
    thread.start()
    return thread
