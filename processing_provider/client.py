"""The plugin's side of the worker protocol in `core/worker.py`. This file does not need QGIS."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from .child import Child
from .engine import Engine, EngineError
from .launch import OLDEST_PYTHON
from .translation import tr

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
                raise EngineError(f"{_unfitness(engine, message['lacking'])} {engine.remedy}")
            if message["type"] == "error":
                raise EngineError(message["message"])
            show(message)
        status, complaints = worker.finish()
    text = tr(
        "The engine '{python}' ended without an answer (status {status}). If memory ran out, "
        "use larger cells. Otherwise: {remedy}"
    ).format(python=engine.python, status=status, remedy=engine.remedy)
    raise EngineError(f"{text}\n{complaints}".strip())


def _unfitness(engine: Engine, lacking: list[str]) -> str:
    if lacking:
        text = tr("This version of Orecast needs {packages}, which '{python}' lacks.")
        return text.format(python=engine.python, packages=", ".join(lacking))
    text = tr("Orecast has no engine: '{python}' is older than Python {version}.")
    return text.format(python=engine.python, version="{}.{}".format(*OLDEST_PYTHON))


def _parse(line: str) -> dict[str, Any]:
    """A start-up script of the interpreter may print before the worker takes the pipe over."""
    try:
        message = json.loads(line)
    except ValueError:
        message = None
    if isinstance(message, dict) and "type" in message:
        return message
    return {"type": "info", "message": line}
