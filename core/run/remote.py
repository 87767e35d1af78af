"""The part of a run that a Dask worker does. `cluster` is the other side."""

from __future__ import annotations

import importlib.metadata
import threading
import time
import weakref
from collections.abc import Mapping
from typing import TYPE_CHECKING

import distributed
import numpy as np
from distributed.protocol import pickle as wire

from ..arrays import Array, Floats, Integers
from ..errors import Cancelled, InputError
from ..stamp import CODE, processor, software

if TYPE_CHECKING:
    from ..simulate.zones import Merged

TOPIC = "orecast"  # Of the events that tell progress: (run, first realization, values made).
REMEDY = "Install the same Orecast and libraries on every machine, then restart the cluster."
_REPORT_SECONDS = 0.25
_LOADED: weakref.WeakValueDictionary[str, Merged] = weakref.WeakValueDictionary()
_LOADING = threading.Lock()


def identify() -> tuple[dict[str, str], str]:
    return software() | {"Dask": importlib.metadata.version("distributed")}, processor()


def require_same(ours: Mapping[str, str], theirs: Mapping[str, str], who: str) -> None:
    unlike = [name for name in ours if theirs.get(name) != ours[name]]
    if versions := [name for name in unlike if name != CODE]:
        has, needs = (", ".join(f"{n} {side.get(n)}" for n in versions) for side in (theirs, ours))
        raise InputError(f"{who} has {has}, and this machine has {needs}. {REMEDY}")
    if unlike:
        raise InputError(f"{who} has another build of Orecast {ours['Orecast']}. {REMEDY}")


def pack(simulator: Merged) -> Array:
    """As plain bytes, which nobody unpacks before comparing versions."""
    return np.frombuffer(wire.dumps(simulator), np.uint8)


def realize(
    run: str, versions: Mapping[str, str], packed: Array, numbers: range, layouts: Integers | None
) -> tuple[Floats, dict[str, int]]:
    """A task. It compares the versions again, since a worker may join at any time."""
    worker = distributed.get_worker()
    require_same(versions, identify()[0], f"The Dask worker {worker.address}")
    with _LOADING:  # A worker's threads share one copy.
        simulator = _LOADED.get(run) or _LOADED.setdefault(run, wire.loads(packed.data))
    key = worker.get_current_task()
    done = 0
    due = 0.0

    def tick(values: int) -> None:
        nonlocal done, due
        done += values
        if (now := time.monotonic()) >= due:
            due = now + _REPORT_SECONDS
            # Dask cannot stop a thread. It only marks a task that no client wants any more.
            if getattr(worker.state.tasks.get(key), "state", "cancelled") == "cancelled":
                raise Cancelled
            worker.log_event(TOPIC, (run, numbers.start, int(done)))

    values, fallbacks = simulator.realize(numbers, tick, layouts)
    return values, dict(fallbacks)
