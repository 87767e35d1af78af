"""Where a run's realizations are made: on this machine's threads, or on a Dask cluster."""

from __future__ import annotations

import contextlib
import sys
from collections.abc import Iterator
from importlib.util import find_spec

from ..errors import InputError
from ..progress import Log
from ..simulate import runner
from ..simulate.zones import Merged
from .batching import Batching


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
    address: str | None, simulator: Merged, batching: Batching, log: Log
) -> Iterator[runner.Pool]:
    if address is None:
        with runner.Threads(simulator, batching.threads, batching.spare) as pool:
            yield pool
    else:
        from . import cluster

        with cluster.connected(address, log) as client:
            yield cluster.Cluster(client, simulator, log)
