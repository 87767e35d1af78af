"""How the cost of reading grows with the rows, for each layout. Times are of the processor.

    python tests/benchmarks/reading.py [--quick]

The target is that ten times the rows cost at most fifteen times as much.
"""

import logging
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from orecast.io.domains.block_tables import read_block_table
from orecast.io.drillholes.database import read_deposit
from orecast.io.rasters.images import open_raster
from orecast.progress import Log
from orecast.spec.common import SampleOptions
from orecast.spec.composite import Composite
from orecast.spec.values import check_options
from orecast.tools._inputs import drill_tables, read_sample_file

TARGET, REPEATS = 15, 3


def samples(rows):
    rng = np.random.default_rng(0)
    places = rng.uniform([780_000, 6_560_000, 0], [785_000, 6_565_000, 300], (rows, 3)).round(2)
    return pd.DataFrame(places, columns=[*"XYZ"]).assign(Cu=rng.lognormal(-1, 1, rows).round(3))


def as_samples(frame, path):
    (frame.to_excel if path.suffix == ".xlsx" else frame.to_csv)(path, index=False)
    return lambda: read_sample_file(SampleOptions(samples=path, value="Cu"), Log())


def clean(rows, folder):
    return as_samples(samples(rows), folder / "clean.csv")


def workbook(rows, folder):
    return as_samples(samples(rows), folder / "clean.xlsx")


def faulty(rows, folder):
    frame, odd = samples(rows), np.arange(rows) % 3 == 0
    frame["Cu"] *= np.where(odd, 1e4, 1)
    frame.loc[::17, "Cu"], frame.loc[1::19, "Cu"] = -5555, 9999
    frame.loc[odd, "X"] -= 567_000
    frame = frame.assign(UNIT=np.where(odd, "ppm", "%"), MGA_Zone=53 + odd)
    return as_samples(frame.rename(columns={"Z": "RL (ft)"}), folder / "faulty.csv")


def long(rows, folder):
    frame = samples(rows // 5).eval("Au = Cu\nAg = Cu\nPb = Cu\nZn = Cu")
    return as_samples(frame.melt([*"XYZ"], var_name="element").assign(unit="ppm"), folder / "l.csv")


def drillholes(rows, folder):
    collars = samples(rows // 100).drop(columns="Cu").rename_axis("hole")
    collars["Z"] = np.where(collars.index % 20, 500 + collars.Z / 100, 0)
    hole, depth = np.divmod(np.arange(rows), 100)
    assays = {"hole": hole, "from": depth, "to": depth + 1, "Cu": samples(rows).Cu}
    collars.to_csv(folder / "collars.csv")
    pd.DataFrame(assays).assign(dip="-60°", azimuth="090°").to_csv(folder / "a.csv", index=False)
    given = {"collars": folder / "collars.csv", "intervals": folder / "a.csv", "length": 2}
    return lambda: read_deposit(drill_tables(check_options(Composite, given)), Log())


def blocks(rows, folder):
    centres = 10 * np.indices((50, 50, rows // 2500)).reshape(3, -1).T
    pd.DataFrame(centres, columns=[*"XYZ"]).assign(SG=2.7).to_csv(folder / "b.csv", index=False)
    return lambda: read_block_table(folder / "b.csv", "--grid", Log())


def grid(rows, folder):
    header = f"title\ngrid\n100 {rows // 100}\n0 0\n1 1\n1\nCu"
    np.savetxt(folder / "grid.gslib", samples(rows).Cu, "%g", header=header, comments="")
    return lambda: open_raster(folder / "grid.gslib", "--training-image", Log()).read()


CASES = {
    "clean CSV": (clean, 50_000),
    "codes, units and zones": (faulty, 50_000),
    "a row for each element": (long, 50_000),
    "drillholes with angles": (drillholes, 50_000),
    "block table": (blocks, 50_000),
    "GSLIB grid": (grid, 50_000),
    "Excel": (workbook, 10_000),
}


def seconds(read):
    start = time.process_time()
    read()
    return time.process_time() - start


def main():
    logging.disable(logging.WARNING)
    quick, worst = "--quick" in sys.argv, 0
    with tempfile.TemporaryDirectory() as folder:
        for name, (make, rows) in CASES.items():
            rows //= 10 if quick else 1
            readers = (make(count, Path(folder)) for count in (rows, 10 * rows))
            few, many = (min(seconds(read) for _ in range(REPEATS)) for read in readers)
            worst = max(worst, ratio := many / max(few, 0.01))
            print(f"{name:<24}{rows:>7,} rows {few:6.2f} s, tenfold {many:6.2f} s {ratio:5.1f}")
    return int(worst > TARGET and not quick)


if __name__ == "__main__":
    sys.exit(main())
