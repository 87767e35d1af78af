"""What ten times the cells, the samples, the realizations or the empty ground cost each tool.

    python tests/benchmarks/growth.py [TOOL ...]

The base is 100 holes with 2,000 samples, 200,000 cells and 16 realizations, or 2 of `hosim`. Times
are the processor's, with reading and writing. Ten times the work may cost 15 times as much. Ten
times the cells with none more to fill may cost a simulator 1.5 times as much.
"""

import sys
import tempfile
import time
from pathlib import Path

from _measure import CORES
from deposits import holes, with_grades

from orecast import tools

MOST, MOST_EMPTY = 15, 1.5
CASES = ("base", "cells", "samples", "realizations", "empty")
SIMULATORS = ("sgs", "hosim", "block_maf", "domains")
TOOLS = (*SIMULATORS, "krige", "crossvalidate", "recovery", "classify", "section")


def arguments(tool, case, folder):
    side, more = 32 if case == "samples" else 10, 10 if case == "realizations" else 1
    samples = with_grades(holes(side, 200 / side, 40))
    size, far = 2 / (10 ** (1 / 3) if case == "cells" else 1), 2000 if case == "empty" else 200
    given = {"samples": samples, "value": "V", "threads": CORES, "output": folder / "a.tif"}
    given |= {"extent": (-10, -10, far - 10, 190), "z_range": (-40, 0), "cell_size": (size,) * 3}
    given |= {"reach": 15} if case == "empty" else {}  # Or else the whole extent would be filled.
    if tool == "krige":
        return given
    given |= {"realizations": more * (2 if tool == "hosim" else 16), "seed": 1}
    if tool == "crossvalidate":
        return given | {"method": "sgs", "output": None}
    if tool in SIMULATORS:
        values = {"block_maf": "V,W", "domains": "rock"}
        return given | {"value": values.get(tool, "V")}
    tools.sgs(**given)
    return {"input": given["output"]} | {
        "recovery": {"cutoff": 1},
        "classify": {"samples": samples, "cutoff": 1, "output": folder / "classes.tif"},
        "section": {"samples": samples, "output": folder / "section.png"},
    }[tool]


def seconds(tool, case):
    with tempfile.TemporaryDirectory() as folder:
        given, start = arguments(tool, case, Path(folder)), time.process_time()
        getattr(tools, tool)(**given)
        return time.process_time() - start


def main():
    print("| Tool | Base | Cells | Samples | Realizations | Empty cells |\n" + "|---" * 6 + "|")
    missed = False
    for tool in sys.argv[1:] or TOOLS:
        base = min(seconds(tool, "base") for _ in range(2))  # The first loads the kernels.
        *others, empty = (seconds(tool, case) / base for case in CASES[1:])
        shown = " | ".join(f"{ratio:.1f}" for ratio in (*others, empty))
        print(f"| `{tool.replace('_', '-')}` | {base:.2f} s | {shown} |", flush=True)
        missed |= max(others) > MOST or empty > (MOST_EMPTY if tool in SIMULATORS else MOST)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
