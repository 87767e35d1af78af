"""Where a run's realizations are made: on this machine's threads, or on a Dask cluster."""

from __future__ import annotations

import contextlib
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import partial
from importlib.util import find_spec
from typing import Any, Protocol

from ..errors import Cancelled, InputError
from ..progress import Log
from ..simulate.runner import Batch
from ..simulate.zones import Merged

POLL_SECONDS = 0.1


class Pool(Protocol):
    """What makes a simulator's batches, several at a time."""

    @property
    def capacity(self) -> int:
        """How many batches may have been started and not yet stored."""

    @property
    def done(self) -> int:
        """How many values it has made."""

    def start(self, numbers: range) -> Any:
        """Begin a batch, or queue it. Returns what to `take` it by."""

    def take(self, ticket: Any) -> Batch | None:
        """The oldest batch that was started; None if it is not ready after a short wait."""


class Threads:
    """A pool of this machine's threads. Leaving the `with` block stops them."""

    def __init__(self, simulator: Merged, threads: int, spare: bool) -> None:
        self.capacity = threads + 1 if spare else threads
        self.done = 0
        self._stopped = False
        self._lock = threading.Lock()
        self._executor = ThreadPoolExecutor(threads, thread_name_prefix="orecast")
        submit: Any = self._executor.submit
        self.start: Any = partial(submit, simulator.realize, tick=self._tick)

    def __enter__(self) -> Threads:
        return self

    def __exit__(self, *_: object) -> None:
        self._stopped = True
        self._executor.shutdown(cancel_futures=True)
        del self.start  # It holds the simulator in a cycle.

    def take(self, ticket: Future[Batch]) -> Batch | None:
        return ticket.result() if wait([ticket], POLL_SECONDS).done else None

    def _tick(self, values: int) -> None:
        if self._stopped:
            raise Cancelled
        with self._lock:
            self.done += values


def check_cluster(address: str, log: Log) -> None:
    """Refuse an unfit cluster before any long work."""
    if not (find_spec("dask") and find_spec("distributed")):
        raise InputError(
            "--scheduler needs Dask, which is not installed. Install orecast[dask], or leave "
            "--scheduler out. In QGIS, add Dask to the engine by running this in a command "
            f'prompt: "{sys.executable}" -m pip install "dask[distributed]"'
        )
    from . import cluster

    with cluster.connected(address, log):
        log.check()


@contextlib.contextmanager
def open_pool(
    address: str | None, simulator: Merged, threads: int, spare: bool, log: Log
) -> Iterator[Pool]:
    if address is None:
        with Threads(simulator, threads, spare) as pool:
            yield pool
    else:
        from . import cluster

        with cluster.connected(address, log) as client:
            yield cluster.Cluster(client, simulator, log)
