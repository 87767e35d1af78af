"""Twenty realizations of rock bodies in two million cells, from the command line.

    python tests/benchmarks/bodies.py

They may take a minute and 2 GB.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
from _measure import whole_command
from deposits import holes, places, waves

if __name__ == "__main__":
    logs = holes(20, 25, 100)
    x, y, z = (points := places(logs)).T
    massive = np.digitize(waves(points, (400, 400, 200), 0), [-0.8, 0, 0.8])
    vein = np.abs(z + 30 + 0.08 * y - 9 * np.sin(x / 60)) < 3
    logs["rock"] = np.where(vein, "vein", np.array([*"ABCD"])[massive])
    with tempfile.TemporaryDirectory() as scratch:
        logs.to_csv(samples := Path(scratch, "logs.csv"), index=False)
        cells = {"extent": "0,0,500,500", "z_range": "-100,0", "cell_size": "2.5,2.5,2"}
        run = whole_command(
            "domains", samples=samples, value="rock", **cells, seed=1, output=Path(scratch, "a.tif")
        )
    print(f"{len(logs):,} samples, 5 rocks, {run.result['nodes']:,} values: {run}")
    sys.exit(int(run.seconds > 60 or run.gigabytes > 2))
