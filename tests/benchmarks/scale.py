"""Deposit scale: the peak memory on 20 million blocks, and the time a cell as the grid grows.

    python tests/benchmarks/scale.py [--quick] [--realizations N] [memory | time]

Each run is a process of the command line. `sgs` and `block-maf` get `--memory 8`; they and
`summarize` must stay under 8 GB. From 1 to 10 million cells, the time a cell of `sgs`,
`block-maf` and `hosim` may grow 1.5 times. `--quick` tries small grids, and has no target.
"""

import argparse
import contextlib
import json
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import numpy as np
import psutil

from orecast.ensemble import Layout
from orecast.grid import Grid
from orecast.io.ensembles import write_stack
from support import command, sample_table, smooth_field

MOST_GB, MOST_GROWTH, THREADS = 8, 1.5, 2
SIZES = {"deposit": (500, 400, 100), "small": (125, 100, 80), "large": (400, 250, 100)}
QUICK = {"deposit": (50, 40, 10), "small": (20, 20, 10), "large": (40, 40, 10)}
SPACING = 5  # The samples come from a field whose cells are so many blocks wide.


def settings(tool, size, folder):
    """A deposit with a sample to every 1,000 blocks of size 1, whatever its extent."""
    shape = tuple(count // SPACING for count in size[::-1])
    first, second = (smooth_field(shape, 1.2, seed) for seed in (0, 1))
    table, cells = sample_table(np.exp(first), max(np.prod(size) // 1000, 30), cell=SPACING)
    table.assign(W=np.exp(0.6 * first + 0.8 * second)[cells]).to_csv(folder / "samples.csv")
    given = {"samples": folder / "samples.csv", "value": "V", "cell_size": "1,1,1", "seed": 1}
    given |= {"extent": f"0,0,{size[0]},{size[1]}", "z_range": f"0,{size[2]}", "threads": THREADS}
    if tool == "hosim":
        image = np.exp(smooth_field((40, 80, 80), 1.2 * SPACING, 2)).astype(np.float32)
        layout = Layout(Grid((0, 0, 0), (1, 1, 1), image.shape[::-1]), ("V",), 1)
        write_stack(folder / "image.tif", layout, {}, image[None, None])
        given |= {"training_image": folder / "image.tif", "effort": "fast"}
    elif tool == "block-maf":
        given |= {"value": "V,W", "discretization": "2,2,2"}
    return given | {"output": folder / f"{tool}.tif"}


def measure(tool, **flags):
    """The tool's results, and its peak resident memory in GB, sampled 50 times a second."""
    peak = 0
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        process = psutil.Popen(command(tool, "--json", **flags), stdout=output, stderr=errors)
        while process.poll() is None:
            with contextlib.suppress(psutil.NoSuchProcess, psutil.TimeoutExpired):
                family = [process, *process.children(True)]  # Windows adds a launcher.
                peak = max(peak, sum(member.memory_info().rss for member in family))
                process.wait(0.02)
        output.seek(0)
        result = json.load(output)
    if "error" in result:
        raise RuntimeError(f"{tool} failed: {result['error']}")
    return result, peak / 1e9


def memory(sizes, realizations, folder):
    print(f"{np.prod(sizes['deposit']):,} blocks x {realizations}; the most is {MOST_GB} GB")
    peaks = []
    for tool in ("sgs", "block-maf"):
        given = settings(tool, sizes["deposit"], folder)
        result, peak = measure(tool, **given, realizations=realizations, memory=MOST_GB)
        maps = {name: folder / f"{name}.tif" for name in ("etype", "probability")}
        _, after = measure("summarize", input=given["output"], **maps)
        print(f"  {tool:10} {peak:5.2f} GB, then summarize {after:5.2f} GB", flush=True)
        print(*(f"    {note}\n" for note in result["notes"] if "memory" in note), end="")
        given["output"].unlink()
        peaks += [peak, after]
    return max(peaks) < MOST_GB


def growth(sizes, folder):
    """The time is that of preparing, simulating and writing, after a run that compiles."""
    print(f"Time a cell and realization; it may grow {MOST_GROWTH} times")
    ratios = []
    for tool, realizations in (("sgs", 32), ("block-maf", 16), ("hosim", THREADS)):
        measure(tool, **settings(tool, QUICK["large"], folder), realizations=1)
        times = []
        for size in (sizes["small"], sizes["large"]):
            result, peak = measure(tool, **settings(tool, size, folder), realizations=realizations)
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
