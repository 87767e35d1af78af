"""Deposit scale: the peak memory on 20 million blocks, with `--memory 8`.

    python tests/benchmarks/scale.py

`sgs`, `block-maf` of three grades, and `summarize` after each must stay under 8 GB.
"""

import sys
import tempfile
from pathlib import Path

from _deposit import settings
from _measure import whole_command

MOST_GB, SIZE, REALIZATIONS = 8, (500, 400, 100), 6


def deposit(tool, folder):
    given = settings(tool, SIZE, folder) | {"value": "V,W,U" if tool == "block-maf" else "V"}
    return whole_command(tool, **given, realizations=REALIZATIONS, memory=MOST_GB)


def main():
    peaks = []
    for tool in ("sgs", "block-maf"):
        with tempfile.TemporaryDirectory() as name:
            run = deposit(tool, folder := Path(name))
            maps = {name: folder / f"{name}.tif" for name in ("etype", "probability")}
            after = whole_command("summarize", input=folder / f"{tool}.tif", **maps)
        print(f"{tool:10} {run}, then summarize {after}", flush=True)
        print(*(f"  {note}\n" for note in run.result["notes"] if "memory" in note), end="")
        peaks += [run.gigabytes, after.gigabytes]
    return int(max(peaks) >= MOST_GB)


if __name__ == "__main__":
    sys.exit(main())
