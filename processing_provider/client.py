"""The plugin's side of the worker protocol in `core/worker.py`. This file does not need QGIS."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from .child import Child
from .engine import Engine, EngineError

_LAUNCHER = Path(__file__).with_name("launch.py")
_CLEANING_SECONDS = 3.0  # A cancelled worker needs about half a second to remove its files.


def run_job(
    engine: Engine,
    tool: str,
    parameters: Mapping[str, Any],
    show: Callable[[dict[str, Any]], None],
    cancelled: Callable[[], bool],
) -> dict[str, Any]:
    """The worker's result message. `show` gets its progress, info and warning messages."""
    arguments = [engine.python, "-X", "utf8", _LAUNCHER]
    with Child(arguments, engine.environment, _CLEANING_SECONDS) as worker:
        worker.send(json.dumps({"tool": tool, "parameters": parameters}))
        for line in worker.lines(cancelled):
            message = _parse(line)
            if message["type"] == "result":
                return message
            if message["type"] == "unfit":
                raise EngineError(f"Orecast has no engine: {message['message']}. {engine.remedy}")
            if message["type"] == "error":
                raise EngineError(message["message"])
            show(message)
        status, complaints = worker.finish()
    raise EngineError(
        f"The engine '{engine.python}' ended without an answer (status {status}). If memory ran "
        f"out, use larger cells. Otherwise: {engine.remedy}\n{complaints}".strip()
    )


def _parse(line: str) -> dict[str, Any]:
    """A start-up script of the interpreter may print before the worker takes the pipe over."""
    try:
        message = json.loads(line)
    except ValueError:
        message = None
    if isinstance(message, dict) and "type" in message:
        return message
    return {"type": "info", "message": line}
