"""Study three public deposits from their raw tables, on defaults, from the command line.

    python tests/benchmarks/study.py [DEPOSIT ...]

Each may take 2 minutes and 4 GB. The data are in the folder that ORECAST_TEST_DATA names. The
deposits "veins", "seam", "channel" and "porphyry" are made up, ten of each, and give the bias and
how often P10 to P90 holds the truth.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
from _measure import whole_command
from orebodies import KINDS, Orebody

from orecast import tools
from support import outside_data

DEPOSITS = {"wolfpass": ("CU_pct", 0.5), "babbitt": ("CU", 0.3), "copper_creek": ("Cu_pct", 0.3)}
TABLES = {"collars": "collar", "surveys": "survey", "intervals": "assay", "lithology": "lith"}
SECONDS, GIGABYTES, SEEDS = 120, 4, 10


def run(name, folder):
    (value, cutoff), data = DEPOSITS[name], outside_data(name)
    tables = {flag: path for flag, word in TABLES.items() for path in data.glob(f"*{word}*.csv")}
    return whole_command("study", **tables, value=value, cutoff=cutoff, seed=1, output=folder)


def real(name, folder):
    done = run(name, folder)
    found, (row,) = done.result, done.result["curve"]
    tonnes = ", ".join(f"{mass / 1e6:.0f}" for mass in row["tonnes"])
    print(
        f"{name:<13}{done}, {tonnes} Mt at {row['grade'][1]:.2f} by {found['method']}; "
        f"{found['failed']} checks failed; {found['verdict']}; "
        f"at hidden holes {found['hidden_holes']}",
        flush=True,
    )
    return done.seconds > SECONDS or done.gigabytes > GIGABYTES


def made_up(name, folder):
    """Every other one lacks its logs, and every third is assayed only in and next to the ore."""
    ratios = []
    for seed in range(SEEDS):
        body = Orebody(name, seed)
        tables = body.tables(logged=seed % 2 == 0, thrifty=seed % 3 == 0)
        found = tools.study(**tables, **body.asked, seed=seed, output=folder)
        (row,) = found["curve"]
        amounts = np.array([row["tonnes"], 100 * np.array(row["metal"])])
        ratios.append(amounts / body.truth(found["block_size"])[:, None])
        print(name, seed, *ratios[-1].round(2), found["verdict"], flush=True)
    low, middle, high = np.transpose(ratios)
    held = np.sum((low <= 1) & (high >= 1), axis=1)
    print(
        f"{name}, tonnes and metal: P50 over the truth {middle.mean(axis=1).round(2)}, P90 less "
        f"P10 {(high - low).mean(axis=1).round(2)}, which holds the truth in {held} of {SEEDS}"
    )
    return 2 * held.min() < SEEDS


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        missed = [
            (real if name in DEPOSITS else made_up)(name, Path(scratch, name))
            for name in sys.argv[1:] or [*DEPOSITS, *KINDS]
        ]
    sys.exit(int(any(missed)))
