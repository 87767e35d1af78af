"""The runner that gives every simulator its threads, seeds, progress and cancelling."""

from __future__ import annotations

import threading
from collections import Counter, deque
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from ..arrays import Floats
from ..errors import Cancelled
from ..progress import Log

Tick = Callable[[int], None]
POLL_SECONDS = 0.1
_PAIRS_A_GROUP = 10  # As many as a run has by default.


@dataclass(frozen=True)
class Seed:
    """A place in a tree of independent random streams."""

    root: int
    branch: tuple[int, ...] = ()

    def child(self, number: int) -> Seed:
        return Seed(self.root, (*self.branch, number))

    def generator(self) -> np.random.Generator:
        return np.random.default_rng(np.random.SeedSequence(self.root, spawn_key=self.branch))

    def balanced(self, number: int, size: int) -> Floats:
        """A realization's uncorrelated errors of variance 1, which even out over few realizations.

        Each pair errs by as much in opposite ways, which keeps their mean. The pairs of a group
        err at right angles, which keeps their spread.
        """
        group, place = divmod(number // 2, _PAIRS_A_GROUP)
        noise = self.child(group).generator().normal(size=(_PAIRS_A_GROUP, size))
        left, _, right = np.linalg.svd(noise, full_matrices=False)
        return (-1) ** number * np.sqrt(max(noise.shape)) * left[place] @ right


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
        """Make these realizations: at most `lanes` in a row, starting anywhere.

        Realization k depends on k alone. Threads call this at the same time. It calls
        `tick` several times a second with the number of values made since the last call;
        `tick` raises when the run is cancelled.
        """


class Pool(Protocol):
    """What makes a simulator's batches, several at a time."""

    @property
    def capacity(self) -> int:
        """How many batches may have been started and not yet stored."""

    @property
    def done(self) -> int:
        """How many values it has made."""

    def start(self, numbers: range) -> None:
        """Begin a batch, or queue it."""

    def take(self, numbers: range) -> Batch | None:
        """The oldest batch that was started; None if it is not ready after a short wait."""


class Threads:
    """A pool of this machine's threads. Leaving the `with` block stops them."""

    def __init__(self, simulator: Simulator, threads: int, spare: bool = True) -> None:
        self.capacity = threads + spare
        self.done = 0
        self._simulator = simulator
        self._stopped = False
        self._lock = threading.Lock()
        self._executor = ThreadPoolExecutor(threads, thread_name_prefix="orecast")
        self._futures: dict[range, Future[Batch]] = {}

    def __enter__(self) -> Threads:
        return self

    def __exit__(self, *_: object) -> None:
        self._stopped = True
        self._executor.shutdown(cancel_futures=True)

    def start(self, numbers: range) -> None:
        self._futures[numbers] = self._executor.submit(self._simulator.realize, numbers, self._tick)

    def take(self, numbers: range) -> Batch | None:
        ready = wait([self._futures[numbers]], POLL_SECONDS).done
        return self._futures.pop(numbers).result() if ready else None

    def _tick(self, values: int) -> None:
        if self._stopped:
            raise Cancelled
        with self._lock:
            self.done += values


def split(numbers: range, width: int) -> list[range]:
    """
    >>> split(range(1, 6), 3)
    [range(1, 4), range(4, 6)]
    """
    return [numbers[k : k + width] for k in range(0, len(numbers), width)]


def drain(
    pool: Pool,
    batches: Iterable[range],
    accept: Callable[[range, Batch], None],
    waiting: Callable[[], None],
) -> None:
    """Have the batches made, and pass each to `accept` in order. `waiting` is called often.

    No more than the pool's capacity of them is in memory at a time.
    """
    queued = deque(batches)
    started = deque[range]()
    while queued or started:
        while queued and len(started) < pool.capacity:
            started.append(queued.popleft())
            pool.start(started[-1])
        waiting()
        if (batch := pool.take(started[0])) is not None:
            accept(started.popleft(), batch)
            del batch  # Before the next is started.


def run(
    simulator: Simulator,
    realizations: int,
    threads: int,
    store: Callable[[int, Floats], None],
    log: Log,
) -> Counter[str]:
    """Make the realizations and pass each to `store`, in order. Returns the fallback counts."""
    total = max(simulator.nodes * realizations, 1)
    fallbacks = Counter[str]()

    def report() -> None:
        log.progress("Simulating", pool.done / total)

    def accept(numbers: range, batch: Batch) -> None:
        fallbacks.update(batch.fallbacks)
        for number, values in zip(numbers, batch.values, strict=True):
            report()
            store(number, values)

    with Threads(simulator, threads) as pool:
        drain(pool, split(range(realizations), simulator.lanes), accept, report)
    return fallbacks
