"""The time and the peak memory of a process. Memory is the resident set, read 5 times a second."""

import contextlib
import json
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor, wait
from pathlib import Path
from typing import NamedTuple

import psutil

sys.path.insert(0, str(Path(__file__).parents[1]))

from support import command

CORES, _PAUSE = 2, 0.2  # Reading the memory takes some milliseconds from the cores.
os.environ["RAYON_NUM_THREADS"] = str(CORES)  # boitata's threads.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # An installed copy has its bytecode.


class Measured(NamedTuple):
    result: object
    seconds: float
    gigabytes: float

    def __str__(self):
        return f"{self.seconds:7.1f} s {self.gigabytes:5.2f} GB"


def _resident(pid):
    """Of it or its largest descendant: Windows adds a launcher, and a peer may be a program."""
    with contextlib.suppress(psutil.NoSuchProcess):
        process = psutil.Process(pid)
        return max(own.memory_info().rss for own in [process, *process.children(True)]) / 1e9
    return 0


def whole_command(tool, **flags):
    """A run of the command line, from its start to its exit."""
    start, peak = time.perf_counter(), 0
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        process = subprocess.Popen(command(tool, "--json", **flags), stdout=output, stderr=errors)
        with ThreadPoolExecutor(1) as pool:
            ending = pool.submit(process.wait)
            while not wait([ending], _PAUSE).done:
                peak = max(peak, _resident(process.pid))
        seconds = time.perf_counter() - start
        output.seek(0), errors.seek(0)
        if process.returncode:
            raise RuntimeError(f"{tool} failed:\n{errors.read().decode()}")
        return Measured(json.load(output), seconds, peak)


def apart(function, *arguments, **keywords):
    """A call in a new process, so that the memory is its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        pid = pool.submit(os.getpid).result()
        start, peak = time.perf_counter(), 0
        future = pool.submit(function, *arguments, **keywords)
        while not wait([future], _PAUSE).done:
            peak = max(peak, _resident(pid))
        return Measured(future.result(), time.perf_counter() - start, peak)
