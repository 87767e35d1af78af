"""Time `orecast composite`, as a whole command, on Copper Creek's 67,000 assays.

    python tests/benchmarks/composite.py [FOLDER]

FOLDER holds collar.csv, survey.csv, assay.csv and lithology.csv. The target is 10 seconds.
"""

import os
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from support import outside_data, run_json

TARGET = 10


def timed(**flags):
    """The result, the seconds on the clock, and those of the CPU (0 on Windows)."""
    before, start = os.times(), time.perf_counter()
    result = run_json("composite", **flags)
    return result, time.perf_counter() - start, sum(os.times()[2:4]) - sum(before[2:4])


def main():
    data = Path(sys.argv[1]) if sys.argv[1:] else outside_data("copper_creek")
    tables = {"collars": "collar.csv", "surveys": "survey.csv", "intervals": "assay.csv"}
    cases = {
        "length 3": {"length": 3},
        "length 3, lithology": {"length": 3, "lithology": data / "lithology.csv"},
        "benches of 10": {"length": 10, "bench_toe": 0},
    }
    slowest = 0
    with tempfile.TemporaryDirectory() as folder:
        paths = {name: data / file for name, file in tables.items()}
        paths |= {name: Path(folder, f"{name}.gpkg") for name in ("output", "traces", "findings")}
        for case, flags in cases.items():
            result, clock, cpu = timed(**paths, **flags)
            print(
                f"{case:<22}{result['composites']:>8,} composites {clock:5.1f} s, CPU {cpu:.1f} s"
            )
            slowest = max(slowest, clock)
    return int(slowest > TARGET)


if __name__ == "__main__":
    sys.exit(main())
