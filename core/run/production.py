"""The run loop: make a simulator's realizations in batches that fit, and pass them on in order."""

from __future__ import annotations

import pickle  # nosec B403  # Only to measure a simulator; nothing is loaded.
import secrets
from collections import Counter, deque
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from typing import Any, NamedTuple

from ..arrays import Floats, Mask
from ..jit import is_compiled
from ..methods.method import Conditioned
from ..progress import Log
from ..simd import FAULT
from ..simulate.zones import LABEL_BYTES, Merged
from ..wording import counted
from .limits import Demand, free_memory
from .pools import open_pool
from .resuming import Resumption

Store = Callable[[int, Floats], None]  # Takes a realization's number, from 0, and its values.
_SHARE_OF_FREE = 0.8  # The rest is for other programs, and for errors in the estimates.


class Batching(NamedTuple):
    threads: int
    width: int  # The realizations in a batch.
    spare: bool  # Whether one more batch may be written while every thread works.


class Production:
    """One run of a simulator. `sink` is entered when the run starts, and gives its store."""

    def __init__(
        self,
        simulator: Merged,
        demand: Demand,
        sink: AbstractContextManager[Store],
        log: Log,
        scheduler: str | None = None,
        resumption: Resumption | None = None,
    ) -> None:
        self.simulator = simulator
        self.demand = demand
        self.log = log
        self.nodes = simulator.nodes * demand.realizations
        self.fallbacks = Counter[str]()
        self._sink = sink
        self._scheduler = scheduler
        self._resumption = resumption or Resumption(None, log)

    def produce(self) -> None:
        """Store every realization: those that were saved earlier, and those that are made now.

        No more batches are in memory at a time than the pool's capacity.
        """
        simulator = self.simulator
        del self.simulator  # Whatever follows the run gets its memory.
        demand = self.demand
        log = self.log
        threads, width, spare = choose_batching(simulator, demand, log, self._scheduler is not None)
        queued = deque(self._resumption.missing(demand.realizations, width))
        saved = deque(self._resumption.saved)
        resumed = simulator.nodes * sum(len(batch.numbers) for batch in saved)
        started = deque[tuple[range, Any]]()

        def report() -> None:
            log.progress("Simulating", (resumed + pool.done) / max(self.nodes, 1))

        def pass_on(numbers: range, realizations: Iterable[Floats], counts: Counter[str]) -> None:
            self.fallbacks.update(counts)
            for number, values in zip(numbers, realizations, strict=True):
                report()
                store(number, simulator.spread(values))

        def restore(before: int) -> None:
            while saved and saved[0].numbers.start < before:
                old = saved.popleft()
                pass_on(old.numbers, old.read((demand.variables, *simulator.shape)), old.fallbacks)

        with self._sink as store:
            with open_pool(self._scheduler, simulator, threads, spare, log) as pool:
                while queued or started:
                    while queued and len(started) < pool.capacity:
                        started.append((queued[0], pool.start(queued.popleft())))
                    report()
                    if (batch := pool.take(started[0][1])) is not None:
                        numbers = started.popleft()[0]
                        restore(numbers.start)
                        self._resumption.save(numbers, batch)
                        pass_on(numbers, *batch)
                        del batch  # Before the next is started.
            restore(demand.realizations)


def choose_seed(given: int | None, log: Log, interrupted: int | None = None) -> int:
    """A missing seed is that of the run which was `interrupted`, or else a new one."""
    if given is None:
        given = secrets.randbelow(10**9) if interrupted is None else interrupted
        log.info(f"The seed is {given}.")
    return given


def prepare_simulator(
    conditioned: Conditioned, demand: Demand, seed: int, log: Log, cells: Mask | None = None
) -> Merged:
    """The simulator of the whole grid, or of these cells, within the run's memory.

    Kriging weights are kept while they take under a quarter of the free memory, and for all zones
    together under half of what the budget has to spare. That changes no value.
    """
    if not is_compiled():
        log.info("The first run compiles the kernels, which takes up to half a minute.")
    if FAULT:
        log.warning(FAULT)
    allowed = demand.spare(conditioned.fitted.problem.grid.cells * demand.least_bytes) / 2

    def keep(solve: Callable[[Any], Any], segments: Sequence[Any], size: float) -> list[Any] | None:
        nonlocal allowed
        if size > min(allowed, free_memory() / 4):
            return None
        allowed -= size
        return log.each(solve, segments, "Kriging")

    return conditioned.prepare(seed, keep, log, cells)


def choose_batching(simulator: Merged, demand: Demand, log: Log, sent: bool) -> Batching:
    """The most realizations at a time that fit. A simulator that is `sent` gets copied."""
    each = simulator.widest * demand.realization_bytes
    batch = simulator.widest * demand.working_bytes
    fixed = simulator.cells * demand.storing_bytes
    if not simulator.is_one_zone:
        each += simulator.shape[0] * demand.merging_bytes
        fixed += simulator.cells * demand.merging_bytes
    room = min(_SHARE_OF_FREE * free_memory() - fixed, demand.in_batches)
    if demand.budget is not None:
        fixed += _held_bytes(simulator) * (2 if sent else 1) + simulator.cells * LABEL_BYTES
        room = min(room, demand.spare(fixed + batch + each) + batch + each)
    widest = min(simulator.lanes, demand.realizations)
    threads = min(1 if sent else log.threads, -(-demand.realizations // widest))
    best = Batching(1, 0, False)
    for count in range(1, threads + 1):
        width = int(min((room / count - batch) // each, widest))
        if count * width > best.threads * best.width:
            best = Batching(count, width, count * (batch + width * each) + width * each <= room)
    best = best._replace(width=max(best.width, 1))
    if best[:2] != (threads, widest):
        log.info(
            f"To fit in memory, the run makes {counted(best.width, 'realization')} at a time "
            f"on {counted(best.threads, 'thread')}. More memory would make it faster."
        )
    if sent:
        return best
    rounds = -(-demand.realizations // (best.threads * best.width))  # Even batches end together.
    return best._replace(width=-(-demand.realizations // (best.threads * rounds)))


def _held_bytes(simulator: Merged) -> int:
    """Pickle finds the arrays, and hands them over without a copy."""
    arrays: list[pickle.PickleBuffer] = []
    rest = pickle.dumps(simulator, 5, buffer_callback=arrays.append)
    return len(rest) + sum(array.raw().nbytes for array in arrays)
