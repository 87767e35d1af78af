"""A pool of the workers of a Dask cluster. Importing this module needs Dask."""

from __future__ import annotations

import asyncio
import contextlib
import logging
import os
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import CancelledError, Future, wait
from typing import Any

import distributed
import numpy as np

from ..errors import InputError
from ..progress import Log
from ..simulate.runner import Batch
from ..simulate.zones import Merged
from ..wording import counted
from . import remote
from .pools import POLL_SECONDS

_CONNECTING_SECONDS = 10.0
_STAFFING_SECONDS = 10.0  # For a first worker, which may be starting.
_DESERTED_SECONDS = 300.0  # For a worker to come back once all are gone.
_COUNTING_SECONDS = 1.0
_PIECE_BYTES = 8_000_000  # Dask warns of a task above 10 MB.
_LOGGERS = ("distributed", "distributed.client")


@contextlib.contextmanager
def connected(address: str, log: Log) -> Iterator[Any]:
    """A client of a cluster that has workers, all with this machine's software."""
    with _quiet():
        try:
            client = distributed.Client(address, timeout=_CONNECTING_SECONDS, set_as_default=False)
        except Exception as error:  # Each kind of wrong address fails in its own way.
            raise InputError(
                f"No Dask scheduler answers at '{address}' ({str(error).partition(chr(10))[0]}). "
                "Give the address that 'dask scheduler' prints, such as tcp://server:8786, or "
                "leave --scheduler out."
            ) from error
        try:
            with _explained(address):
                _await_workers(client, address, log)
                _compare_software(client, log)
            yield client
        finally:
            with contextlib.suppress(OSError, TimeoutError):
                client.close()  # The scheduler then cancels whatever this client submitted.


@contextlib.contextmanager
def _quiet() -> Iterator[None]:
    """Dask's own complaints would bury the one message that says what to do."""

    def drop(_: logging.LogRecord) -> bool:
        return False

    for name in _LOGGERS:
        logging.getLogger(name).addFilter(drop)
    try:
        yield
    finally:
        for name in _LOGGERS:
            logging.getLogger(name).removeFilter(drop)


@contextlib.contextmanager
def _explained(address: str, client: Any = None) -> Iterator[None]:
    try:
        yield
    except distributed.KilledWorker as error:
        raise InputError(
            "Several Dask workers died on the same realizations, most likely for lack of memory. "
            "Start them with more memory or fewer threads each."
        ) from error
    except ImportError as error:
        raise InputError(f"A Dask worker cannot run Orecast ({error}). {remote.REMEDY}") from error
    except Exception as error:
        cut_off = client is not None and client.status != "running"
        if not (cut_off or isinstance(error, OSError | CancelledError)):
            raise
        raise InputError(
            f"The connection to the Dask cluster at '{address}' was lost. Check that its "
            "scheduler runs, then start this run again."
        ) from error


def _await_workers(client: Any, address: str, log: Log) -> None:
    deadline = time.monotonic() + _STAFFING_SECONDS
    while not client.nthreads():
        if time.monotonic() > deadline:
            raise InputError(
                f"The Dask scheduler at '{address}' has no workers. Start some with "
                f"'dask worker {address}', or leave --scheduler out."
            )
        log.check()
        time.sleep(POLL_SECONDS)


def _compare_software(client: Any, log: Log) -> None:
    versions, processor = remote.identify()
    try:
        scheduler = client.run_on_scheduler(remote.identify)
    except OSError:
        raise
    except Exception as error:
        scheduler = error
    workers = client.run(remote.identify, on_error="return")
    # One that does not answer has just died, and the scheduler will drop it.
    workers = {name: reply for name, reply in workers.items() if not isinstance(reply, OSError)}
    answers = {"scheduler": scheduler} | {
        f"worker {name}": reply for name, reply in workers.items()
    }
    for who, answer in answers.items():
        if isinstance(answer, Exception):
            raise InputError(f"The Dask {who} cannot run Orecast ({answer}). {remote.REMEDY}")
        remote.require_same(versions, answer[0], f"The Dask {who}")
    if others := sorted({kind for _, kind in workers.values()} - {processor}):
        log.warning(
            f"Some Dask workers have another kind of CPU ({', '.join(others)}) than this machine "
            f"({processor}). Their realizations are as valid, but the seed may not repeat them."
        )


class Cluster:
    """The simulator is sent once, as tasks: the scheduler keeps it if every worker is lost."""

    def __init__(self, client: Any, simulator: Merged, log: Log) -> None:
        self._client = client
        self._simulator = simulator
        self._log = log
        self._address = client.scheduler.address
        self._run = f"orecast-{os.urandom(8).hex()}"
        self._tasks: dict[range, tuple[str | None, Any]] = {}  # The worker asked, and the future.
        self._made: dict[int, int] = {}  # Values, by the first realization of each batch.
        self._versions = remote.identify()[0]
        self._fetching: Future[Any] | None = None
        with _explained(self._address, client):
            self._threads: dict[str, int] = client.nthreads()
            client.subscribe_topic(remote.TOPIC, self._hear)
            packed = remote.pack(simulator)
            pieces = [
                client.submit(np.asarray, piece, key=f"{self._run}-piece-{number}")
                for number, piece in enumerate(
                    np.array_split(packed, len(packed) // _PIECE_BYTES + 1)
                )
            ]
            self._packed = client.submit(np.concatenate, pieces, key=self._run)
        self._counted = time.monotonic()
        self._manned = self._counted
        log.info(
            f"The Dask cluster has {counted(len(self._threads), 'worker')} with "
            f"{counted(sum(self._threads.values()), 'thread')}."
        )

    @property
    def capacity(self) -> int:
        return sum(self._threads.values()) + 1

    @property
    def done(self) -> int:
        return sum(self._made.copy().values())

    def start(self, numbers: range) -> range:
        """Left to itself, Dask would pile the batches on the worker that has the inputs."""
        busy = Counter(worker for worker, future in self._tasks.values() if not future.done())
        worker = min(self._threads, key=lambda w: (busy[w] + 1) / self._threads[w], default=None)
        place = {"workers": [worker], "allow_other_workers": True} if worker else {}
        given = (self._versions, self._packed, numbers, self._simulator.layouts(numbers))
        key = f"{self._run}-{numbers.start}"
        with _explained(self._address, self._client):
            future = self._client.submit(remote.realize, self._run, *given, key=key, **place)
        self._tasks[numbers] = (worker, future)
        return numbers

    def take(self, ticket: range) -> Batch | None:
        """A finished batch can still be lost with its worker, so even fetching must not block."""
        with _explained(self._address, self._client):
            if self._fetching is None:
                fetch = self._client.gather(self._tasks[ticket][1], asynchronous=True)
                self._fetching = asyncio.run_coroutine_threadsafe(
                    fetch, self._client.loop.asyncio_loop
                )
            if not wait([self._fetching], POLL_SECONDS).done:
                self._count_workers()
                return None
            values, fallbacks = self._fetching.result()
            self._fetching = None
        del self._tasks[ticket]
        self._made[ticket.start] = self._simulator.nodes * len(ticket)
        return Batch(values, Counter(fallbacks))

    def _hear(self, event: tuple[float, Any]) -> None:
        run, first, values = event[1]
        if run == self._run:
            self._made[first] = max(values, self._made.get(first, 0))

    def _count_workers(self) -> None:
        if (now := time.monotonic()) < self._counted + _COUNTING_SECONDS:
            return
        before = self._threads
        self._threads = self._client.nthreads()
        self._counted = now
        for worker in sorted(before.keys() - self._threads.keys()):
            self._log.info(f"The Dask worker {worker} is gone. Its work goes to the others.")
        if self._threads:
            self._manned = now
        elif now > self._manned + _DESERTED_SECONDS:
            raise InputError(
                f"The Dask scheduler at '{self._address}' has lost all its workers. Start some "
                f"with 'dask worker {self._address}', then start this run again."
            )
