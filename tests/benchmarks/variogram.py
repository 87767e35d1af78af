"""Time `orecast variogram`, as a whole command with all its outputs, on 100,000 samples.

    python tests/benchmarks/variogram.py

The samples are scattered in 2D, and along 2,000 drillholes in 3D. The target is 30 seconds and
1 GB for each, once the kernels are compiled.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from _measure import whole_command
from scipy import ndimage

from support import sample_table, smooth_field

SECONDS, GIGABYTES = 30, 1
OUTPUTS = {"output": "model.json", "plot": "plot.png", "table": "table.csv", "map": "map.tif"}


def drilled():
    """2,000 vertical holes of 50 samples, in a layered field with some noise."""
    random = np.random.default_rng(0)
    holes = np.repeat(np.arange(2000), 50)
    points = np.c_[random.uniform(0, 199, (2000, 2))[holes], np.tile(np.arange(50), 2000)]
    values = ndimage.map_coordinates(smooth_field((200, 200, 50), (6, 3, 2)), points.T, order=1)
    table = pd.DataFrame(points * (10, 10, 2), columns=[*"XYZ"])
    return table.assign(BHID=holes, V=np.exp(values + random.normal(0, 0.4, len(holes))))


def measured(table, folder):
    table.to_csv(folder / "samples.csv", index=False)
    paths = {flag: folder / name for flag, name in OUTPUTS.items()}
    return whole_command("variogram", samples=folder / "samples.csv", value="V", **paths)


def main():
    scattered = sample_table(smooth_field((1500, 1500), (30, 12)), 100_000)[0]
    missed = False
    with tempfile.TemporaryDirectory() as folder:
        measured(scattered[:500], Path(folder))  # Compiles the kernels.
        for case, table in {"2D, scattered": scattered, "3D, drillholes": drilled()}.items():
            run = measured(table, Path(folder))
            print(f"{case:<16}{len(table):>8,} samples {run}")
            missed |= run.seconds > SECONDS or run.gigabytes > GIGABYTES
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
