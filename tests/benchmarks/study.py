"""Study three public deposits from their raw tables, on defaults, from the command line.

    python tests/benchmarks/study.py [DEPOSIT ...]

Each may take 5 minutes and 4 GB. The data are in the folder that ORECAST_TEST_DATA names. The
deposit "made_up" counts how often P10 to P90 holds the true metal of ten made-up lodes.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
from _measure import whole_command

from orecast import tools
from orecast.deposit.made_up import MadeUpLode
from support import outside_data

DEPOSITS = {"wolfpass": ("CU_pct", 0.5), "babbitt": ("CU", 0.3), "copper_creek": ("Cu_pct", 0.3)}
TABLES = {"collars": "collar", "surveys": "survey", "intervals": "assay", "lithology": "lith"}
SECONDS, GIGABYTES, LODES = 300, 4, 10


def run(name, folder):
    (value, cutoff), data = DEPOSITS[name], outside_data(name)
    tables = {flag: path for flag, word in TABLES.items() for path in data.glob(f"*{word}*.csv")}
    return whole_command("study", **tables, value=value, cutoff=cutoff, seed=1, output=folder)


def real(name, folder):
    done = run(name, folder)
    found, (row,) = done.result, done.result["curve"]
    tonnes = ", ".join(f"{own / 1e6:.0f}" for own in row["tonnes"])
    print(
        f"{name:<13}{done}, {tonnes} Mt at {row['grade'][1]:.2f} by {found['method']}; "
        f"{found['failed']} checks failed",
        flush=True,
    )
    return done.seconds > SECONDS or done.gigabytes > GIGABYTES


def made_up(folder):
    points = np.random.default_rng(0).uniform([4850, 7840, 220], [5150, 8160, 400], (10**6, 3))
    held = 0
    for seed in range(LODES):
        lode, given = MadeUpLode(seed), {"value": "Zn_pct", "cutoff": 1, "density": 3, "seed": seed}
        truth = 3 * 300 * 320 * 180 * lode.grades(points[lode.holds(points)]).sum() / len(points)
        metal = tools.study(**lode.tables(), **given, output=folder)["curve"][0]["metal"]
        low, middle, high = 100 * np.array(metal) / truth
        print(f"lode {seed}: {low:.2f}, {middle:.2f} and {high:.2f} of the true metal", flush=True)
        held += low <= 1 <= high
    return 2 * held <= LODES


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        missed = [
            real(name, Path(scratch, name)) if name in DEPOSITS else made_up(Path(scratch, name))
            for name in sys.argv[1:] or [*DEPOSITS, "made_up"]
        ]
    sys.exit(int(any(missed)))
