"""Time `orecast --help`, and small jobs on Meuse through the worker that QGIS starts.

    python tests/benchmarks/startup.py

The targets are 0.3 seconds for the help, and 3 for a job on its defaults with its kernels compiled.
Each time is the least of three.
"""

import json
import subprocess
import sys
import tempfile
import timeit
from functools import partial
from pathlib import Path

import _measure  # noqa: F401

from support import MEUSE, ROOT, command

HELP_SECONDS, JOB_SECONDS = 0.3, 3
JOBS = {
    "sgs": "zinc",
    "sis": "soil",
    "hosim": "zinc",
    "block-maf": "zinc,lead",
    "cosim": "zinc,lead",
}


def through_worker(tool, **parameters):
    launcher = [sys.executable, ROOT / "processing_provider" / "launch.py"]
    with subprocess.Popen(launcher, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as worker:
        worker.stdin.write(json.dumps({"tool": tool, "parameters": parameters}).encode() + b"\n")
        worker.stdin.flush()
        answer = json.loads(worker.stdout.readlines()[-1])
    if answer["type"] != "result":
        raise RuntimeError(f"{tool} failed: {answer}")


def least(run):
    return min(timeit.repeat(run, number=1, repeat=3))


def main():
    seconds = least(partial(subprocess.check_output, command("--help")))
    print(f"{'--help':<10}{seconds:5.2f} s")
    held = seconds <= HELP_SECONDS
    with tempfile.TemporaryDirectory() as folder:
        given = {"samples": f"{MEUSE}|layername=samples", "domains": f"{MEUSE}|layername=area"}
        given |= {name: str(Path(folder, f"{name}.tif")) for name in ("output", "etype")}
        for tool, value in JOBS.items():
            seconds = least(partial(through_worker, tool, **given, value=value, seed=1))
            print(f"{tool:<10}{seconds:5.2f} s", flush=True)
            held &= seconds <= JOB_SECONDS
    return int(not held)


if __name__ == "__main__":
    sys.exit(main())
