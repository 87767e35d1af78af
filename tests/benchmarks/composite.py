"""Time `orecast composite`, as a whole command, on Copper Creek's 67,000 assays.

    python tests/benchmarks/composite.py [FOLDER]

FOLDER holds collar.csv, survey.csv, assay.csv and lithology.csv. The target is 10 seconds.
"""

import sys
import tempfile
from pathlib import Path

from _measure import whole_command

from support import outside_data

TARGET = 10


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
            run = whole_command("composite", **paths, **flags)
            print(f"{case:<22}{run.result['composites']:>8,} composites {run}")
            slowest = max(slowest, run.seconds)
    return int(slowest > TARGET)


if __name__ == "__main__":
    sys.exit(main())
