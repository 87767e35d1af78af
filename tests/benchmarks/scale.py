"""Deposit scale: the peak memory on 20 million blocks, and the time a cell as the grid grows.

    python tests/benchmarks/scale.py [--quick] [--realizations N] [memory | time]

Each run is a process of the command line. `sgs` and `block-maf` get `--memory 8`; they and
`summarize` must stay under 8 GB. From 1 to 10 million cells, the time a cell of `sgs`,
`block-maf` and `hosim` may grow 1.5 times. `--quick` tries small grids, and has no target.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import numpy as np
from _deposit import settings
from _measure import CORES, whole_command

MOST_GB, MOST_GROWTH = 8, 1.5
SIZES = {"deposit": (500, 400, 100), "small": (125, 100, 80), "large": (400, 250, 100)}
QUICK = {"deposit": (50, 40, 10), "small": (20, 20, 10), "large": (40, 40, 10)}


def memory(sizes, realizations, folder):
    print(f"{np.prod(sizes['deposit']):,} blocks x {realizations}; the most is {MOST_GB} GB")
    peaks = []
    for tool in ("sgs", "block-maf"):
        given = settings(tool, sizes["deposit"], folder)
        run = whole_command(tool, **given, realizations=realizations, memory=MOST_GB)
        maps = {name: folder / f"{name}.tif" for name in ("etype", "probability")}
        after = whole_command("summarize", input=given["output"], **maps)
        print(f"  {tool:10} {run}, then summarize {after}", flush=True)
        print(*(f"    {note}\n" for note in run.result["notes"] if "memory" in note), end="")
        given["output"].unlink()
        peaks += [run.gigabytes, after.gigabytes]
    return max(peaks) < MOST_GB


def growth(sizes, folder):
    """The time is that of preparing, simulating and writing, after a run that compiles."""
    print(f"Time a cell and realization; it may grow {MOST_GROWTH} times")
    ratios = []
    for tool, realizations in (("sgs", 32), ("block-maf", 16), ("hosim", CORES)):
        whole_command(tool, **settings(tool, QUICK["large"], folder), realizations=1)
        times = []
        for size in (sizes["small"], sizes["large"]):
            result, _, peak = whole_command(
                tool, **settings(tool, size, folder), realizations=realizations
            )
            times.append(1e6 * result["seconds"] / np.prod(size) / realizations)
            print(f"  {tool:10} {np.prod(size):>11,} cells {times[-1]:7.3f} us, {peak:5.2f} GB")
        ratios.append(times[1] / times[0])
        print(f"  {tool:10} grows {ratios[-1]:.2f} times", flush=True)
    return max(ratios) <= MOST_GROWTH


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("part", nargs="?", choices=("memory", "time"), help="by default both")
    parser.add_argument("--quick", action="store_true", help="small grids")
    parser.add_argument("--realizations", type=int, default=32, help="of the memory part")
    options, held = parser.parse_args(), []
    sizes = QUICK if options.quick else SIZES
    with tempfile.TemporaryDirectory() as folder:
        if options.part != "time":
            held.append(memory(sizes, options.realizations, Path(folder)))
        if options.part != "memory":
            held.append(growth(sizes, Path(folder)))
    return int(not options.quick and not all(held))


if __name__ == "__main__":
    sys.exit(main())
