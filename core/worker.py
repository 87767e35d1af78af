"""The process in which the QGIS plugin runs a tool.

The first line on standard input is the job: {"tool": name, "parameters": {...}}. The
end of standard input cancels it, so the worker never outlives QGIS. Each line on
standard output is one JSON object, whose "type" is progress, info, warning, error or result.
"""

from __future__ import annotations

import contextlib
import json
import os
import threading
from typing import IO, Any

from .process import DONE, Outcome, run_tool
from .progress import Feedback


class _Channel(Feedback):
    def __init__(self, stream: IO[str]) -> None:
        super().__init__()
        self._stream, self._lock = stream, threading.Lock()

    def send(self, kind: str, **content: Any) -> None:
        with self._lock, contextlib.suppress(OSError):  # With QGIS gone, the run is cancelled.
            self._stream.write(json.dumps({"type": kind, **content}) + "\n")
            self._stream.flush()

    def info(self, message: str) -> None:
        self.send("info", message=message)

    def warning(self, message: str) -> None:
        self.send("warning", message=message)

    def progress(self, stage: str, fraction: float) -> None:
        self.send("progress", stage=stage, fraction=fraction)

    def report(self, outcome: Outcome) -> None:
        if outcome.status == DONE:
            self.send("result", result=outcome.result)
        else:
            self.send("error", message=outcome.message, status=outcome.status)


def main() -> None:
    # The pipes move to private descriptors. What a library prints then goes to standard error,
    # and on Windows a pending read of standard input no longer blocks the loading of DLLs.
    requests, replies = open(os.dup(0), "rb", 0), open(os.dup(1), "w", encoding="ascii")  # noqa: SIM115
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    job, channel = json.loads(requests.readline()), _Channel(replies)

    def watch() -> None:
        requests.read()
        channel.cancel()

    threading.Thread(target=watch, daemon=True).start()
    os._exit(run_tool(job["tool"], job["parameters"], channel, channel.report))
