"""Run one tool as the whole work of a process, as the command line and the QGIS worker do."""

from __future__ import annotations

import atexit
import contextlib
import gc
import importlib
import os
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from . import __version__
from .errors import Cancelled, InputError
from .progress import Feedback
from .spec import TOOLS
from .spec.values import check_options, require_outputs

Work = Callable[[], Mapping[str, Any]]
DONE = 0
OUR_FAULT = 1
BAD_INPUT = 2
CANCELLED = 130
_GRACE_SECONDS = 0.4
_STOPS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")  # No system has both of the last.
_LIBRARY_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


@dataclass(frozen=True)
class Outcome:
    status: int
    message: str = ""
    result: Mapping[str, Any] | None = None


def call_tool(name: str, values: Mapping[str, Any], feedback: Feedback) -> Mapping[str, Any]:
    check_options(TOOLS[name], values)  # Mistakes are answered before the slow imports.
    require_outputs(TOOLS[name], values)
    gc.disable()  # What is imported stays, and searching it for garbage takes a third longer.
    try:
        tool = getattr(importlib.import_module(".tools", __package__), name.replace("-", "_"))
    finally:
        gc.freeze()
        gc.enable()
    return tool(**values, feedback=feedback)


def exit_quickly() -> None:
    """Spare the process the search for garbage with which Python would end it."""
    atexit.register(gc.freeze)


def supervise(work: Work, feedback: Feedback, report: Callable[[Outcome], None]) -> int:
    """Report how the work ended, and return the exit status.

    Compiling, sorting and reading cannot be interrupted. So the work runs on a second
    thread, and if it has not stopped soon after a cancel, the process cleans up and ends.
    """
    for variable in _LIBRARY_THREADS:  # The run's threads fill the cores.
        os.environ.setdefault(variable, "1")
    outcomes: list[Outcome] = []
    with _noting_signals() as received:
        threading.Thread(target=lambda: outcomes.append(_outcome(work)), daemon=True).start()
        deadline = float("inf")
        while not outcomes and time.monotonic() < deadline:
            time.sleep(0.01)
            if received:
                feedback.cancel()
            if feedback.cancelled:
                deadline = min(deadline, time.monotonic() + _GRACE_SECONDS)
        if not outcomes:
            try:
                if staging := sys.modules.get(f"{__package__}.io.staging"):
                    getattr(staging, "abandon", lambda: None)()
                report(Outcome(CANCELLED, str(Cancelled())))
            finally:
                os._exit(CANCELLED)
        report(outcomes[0])
    return outcomes[0].status


@contextlib.contextmanager
def _noting_signals() -> Iterator[list[int]]:
    """A `KeyboardInterrupt` could be raised on any line, those that clean up included.

    A signal that is ignored, as Ctrl+C is by a shell's background job, stays so.
    """
    received: list[int] = []
    with contextlib.ExitStack() as stack:
        for stop in (stop for stop in signal.Signals if stop.name in _STOPS):
            if (previous := signal.getsignal(stop)) not in (signal.SIG_IGN, None):
                with contextlib.suppress(ValueError):  # Only the main thread may.
                    signal.signal(stop, lambda number, _: received.append(number))
                    stack.callback(signal.signal, stop, previous)
        yield received


def _outcome(work: Work) -> Outcome:
    try:
        return Outcome(DONE, result=work())
    except InputError as error:
        return Outcome(BAD_INPUT, str(error))
    except Cancelled as error:
        return Outcome(CANCELLED, str(error))
    except MemoryError:
        return Outcome(BAD_INPUT, "Memory ran out. Use larger cells, or fewer --threads.")
    except BaseException:
        return Outcome(
            OUR_FAULT,
            f"{traceback.format_exc()}\nThis is a fault in Orecast {__version__}, not in your "
            "data. Please report it with the lines above.",
        )
