"""The runner that gives every simulator its threads, seeds, progress and cancelling."""

from __future__ import annotations

import threading
from collections import Counter, deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import NamedTuple, Protocol, TypeVar

import numpy as np

from ..arrays import Floats
from ..errors import Cancelled
from ..progress import Log

Tick = Callable[[int], None]
Item = TypeVar("Item")
Value = TypeVar("Value")
_POLL_SECONDS = 0.1


@dataclass(frozen=True)
class Seed:
    """A place in a tree of independent random streams."""

    root: int
    branch: tuple[int, ...] = ()

    def child(self, number: int) -> Seed:
        return Seed(self.root, (*self.branch, number))

    def generator(self) -> np.random.Generator:
        return np.random.default_rng(np.random.SeedSequence(self.root, spawn_key=self.branch))


class Batch(NamedTuple):
    values: Floats  # float32 (realization, variable, level, row, column), NaN where left out
    fallbacks: Counter[str]


class Simulator(Protocol):
    """A method that has been prepared once and can now produce any realization."""

    @property
    def lanes(self) -> int:
        """How many realizations it makes together."""

    @property
    def nodes(self) -> int:
        """How many cells it simulates in one realization."""

    def realize(self, numbers: range, tick: Tick) -> Batch:
        """Make these realizations: at most `lanes`, starting at a multiple of `lanes`.

        Realization k depends on k alone. Threads call this at the same time. It calls
        `tick` several times a second with the number of values made since the last call;
        `tick` raises when the run is cancelled.
        """


class _Meter:
    """Counts the work of all threads, and stops them when told to."""

    def __init__(self) -> None:
        self.done, self.stopped = 0, False
        self._lock = threading.Lock()

    def tick(self, values: int) -> None:
        if self.stopped:
            raise Cancelled
        with self._lock:
            self.done += values


def in_parallel(
    function: Callable[[Item], Value], items: Sequence[Item], threads: int, log: Log, stage: str
) -> list[Value]:
    """`function` of each item, on threads. Each call must be short, so that cancelling works."""
    results: list[Value] = []
    with ThreadPoolExecutor(threads, thread_name_prefix="orecast") as pool:
        try:
            for result in pool.map(function, items):
                results.append(result)
                log.progress(stage, len(results) / len(items))
        finally:
            pool.shutdown(cancel_futures=True)
    return results


def run(
    simulator: Simulator,
    realizations: int,
    threads: int,
    store: Callable[[int, Floats], None],
    log: Log,
) -> Counter[str]:
    """Make the realizations and pass each to `store`, in order. Returns the fallback counts.

    At most one batch more than there are threads is in memory at a time.
    """
    lanes, meter = simulator.lanes, _Meter()
    waiting = deque(range(k, min(k + lanes, realizations)) for k in range(0, realizations, lanes))
    running: deque[tuple[range, Future[Batch]]] = deque()
    total, fallbacks = max(simulator.nodes * realizations, 1), Counter[str]()
    with ThreadPoolExecutor(threads, thread_name_prefix="orecast") as pool:
        try:
            while waiting or running:
                while waiting and len(running) <= threads:
                    numbers = waiting.popleft()
                    running.append((numbers, pool.submit(simulator.realize, numbers, meter.tick)))
                numbers, future = running.popleft()
                while not wait([future], _POLL_SECONDS).done:
                    log.progress("Simulating", meter.done / total)
                fallbacks.update(future.result().fallbacks)
                for number, values in zip(numbers, future.result().values, strict=True):
                    log.progress("Simulating", meter.done / total)
                    store(number, values)
        finally:
            meter.stopped = True
            pool.shutdown(cancel_futures=True)
    return fallbacks
