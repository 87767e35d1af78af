"""The process in which the QGIS plugin runs a tool.

The first line on standard input is the job: {"tool": name, "parameters": {...}}. The
end of standard input cancels it, so the worker never outlives QGIS. Each line on
standard output is one JSON object, whose "type" is progress, info, warning, error or result.
The tool "warm-up" is no tool of the toolbox: it compiles the kernels of them all.
"""

from __future__ import annotations

import contextlib
import json
import os
import threading
from collections.abc import Mapping
from typing import IO, Any

from .process import DONE, Outcome, call_tool, supervise
from .progress import Feedback
from .spec import TOOLS, Kind, parameters

_WARM_UP = "warm-up"


class _Channel(Feedback):
    def __init__(self, stream: IO[str], tool: str) -> None:
        super().__init__()
        self._stream = stream
        self._tool = tool
        self._lock = threading.Lock()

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
        if outcome.status == DONE and outcome.result is not None:
            looks = {} if self._tool == _WARM_UP else _looks(self._tool, outcome.result)
            self.send("result", result=outcome.result, looks=looks)
        else:
            self.send("error", message=outcome.message, status=outcome.status)


def _looks(tool: str, result: Mapping[str, Any]) -> dict[str, Any]:
    """How to draw each raster that the tool wrote, and each layer that it has loaded."""
    from .io.looks import look_of, look_of_layer

    names = [p.name for p in parameters(TOOLS[tool]) if p.kind is Kind.RASTER_OUTPUT]
    paths = {name: result.get(name) or "" for name in names + list(dict(TOOLS[tool].loads))}
    variable = result.get("study", result).get("variable")
    return {
        name: look_of_layer(path, variable) if path.endswith(".gpkg") else look_of(path)
        for name, path in paths.items()
        if path
    }


def _work(job: Mapping[str, Any], feedback: Feedback) -> Mapping[str, Any]:
    if job["tool"] != _WARM_UP:
        return call_tool(job["tool"], job["parameters"], feedback)
    from .warm_up import warm_up

    return warm_up(feedback)


def main() -> None:
    # The pipes move to private descriptors. What a library prints then goes to standard error,
    # and on Windows a pending read of standard input no longer blocks the loading of DLLs.
    requests = os.fdopen(os.dup(0), "rb", 0)
    replies = os.fdopen(os.dup(1), "w", encoding="ascii")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    job = json.loads(requests.readline())
    channel = _Channel(replies, job["tool"])

    def watch() -> None:
        requests.read()
        channel.cancel()

    threading.Thread(target=watch, daemon=True).start()
    os._exit(supervise(lambda: _work(job, channel), channel, channel.report))
