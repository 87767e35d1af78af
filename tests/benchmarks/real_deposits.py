"""Simulate and cross-validate three public deposits on defaults, from the command line.

    python tests/benchmarks/real_deposits.py [DEPOSIT ...]

Twenty realizations may take 30 s and 2 GB with `sgs`, and 3 minutes with `hosim`. A
cross-validation may take 2 minutes. The data are in the folder that ORECAST_TEST_DATA names.
"""

import sys
import tempfile
from pathlib import Path

from _measure import whole_command

from support import outside_data

DEPOSITS = {"wolfpass": ("CU_pct", 4), "babbitt": ("CU", 20), "copper_creek": ("Cu_pct", 10)}
TABLES = {"collars": "collar", "surveys": "survey", "intervals": "assay"}
SECONDS, SCORING_SECONDS, GIGABYTES = {"sgs": 30, "hosim": 180}, 120, 2
SCORES = ("crps_ratio", "coverage", "hole_coverage", "relative_bias")


def measure(name, folder):
    (value, length), samples = DEPOSITS[name], folder / "holes.csv"
    tables = {flag: next(outside_data(name).glob(f"*{word}*.csv")) for flag, word in TABLES.items()}
    whole_command("composite", **tables, length=length, output=samples)
    given, missed = {"samples": samples, "value": value, "seed": 1}, False
    for tool, seconds in SECONDS.items():
        run = whole_command(tool, **given, output=folder / "grades.tif")
        scored = whole_command("crossvalidate", **given, method=tool)
        found, polygonal = run.result, run.result["domains"][0]["declustered_mean"]
        print(
            f"{name:<13}{tool:<6}{run}, {found['volume']['cells']:,} cells, mean "
            f"{found['means'][value] / polygonal:.2f} of the declustered; scored in {scored}:",
            *(f"{key} {scored.result[key]:.2f}" for key in SCORES),
            flush=True,
        )
        missed |= run.seconds > seconds or run.gigabytes > GIGABYTES
        missed |= scored.seconds > SCORING_SECONDS
    return missed


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        missed = [measure(name, Path(scratch)) for name in sys.argv[1:] or DEPOSITS]
    sys.exit(int(any(missed)))
