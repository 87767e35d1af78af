"""Time `block-hosim` at the size of the gold deposit of de Carvalho et al. (2019).

    python tests/benchmarks/block_hosim.py [--quick]

A synthetic field has their 405 x 445 x 43 image, 2,300 holes, and 510,800 blocks of 2 x 2 x 1
points, of which 15 realizations are made. The targets are 3 minutes, 2 GB, and 3 times the speed
of `hosim` on the points followed by averaging. Each run is a whole command, with its files.
`--quick` makes 2 realizations, and has no target.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from _deposit import settings
from _measure import CORES, whole_command

from support import read_bands, smooth_field, write_raster

SHAPE, HOLES, BLOCKS = (43, 445, 405), 2300, 510_800
SECONDS, GIGABYTES, RATIO = 180, 2, 3


def gold(seed):
    veins = np.abs(smooth_field(SHAPE, (2, 14, 6), seed))
    return np.exp(-1.5 * veins + 0.5 * smooth_field(SHAPE, (1, 2, 2), seed + 1)).astype("f4")


def write_inputs(folder):
    """Holes 35 m apart with 10 m composites, and an orebody that narrows downward among them."""
    truth, generator = gold(1), np.random.default_rng(0)
    rows, columns = np.divmod(np.arange(HOLES), 46)
    rows, columns = (
        7 * n + start + generator.integers(-1, 2, HOLES) for n, start in ((rows, 50), (columns, 44))
    )
    levels = np.arange(SHAPE[0])[:, None]
    x, y, z = np.broadcast_arrays(5 * columns + 2.5, 5 * (SHAPE[1] - rows) - 2.5, 10 * levels + 5.0)
    table = {"X": x, "Y": y, "Z": z, "Au": truth[levels, rows, columns]}
    pd.DataFrame({name: own.ravel() for name, own in table.items()}).to_csv(
        folder / "holes.csv", index=False
    )
    k, j, i = np.indices((SHAPE[0], SHAPE[1] // 2, SHAPE[2] // 2))
    distance = np.hypot(j - 111, i - 101) - 0.5 * k
    mask = np.full(k.shape, np.nan, "f4")
    mask.ravel()[np.argsort(distance, axis=None, kind="stable")[:BLOCKS]] = 1
    write_raster(folder / "blocks.tif", mask, 10, (0, 5))
    write_raster(folder / "points.tif", mask.repeat(2, 1).repeat(2, 2), 5, (0, 5))
    write_raster(folder / "image.tif", gold(3), 5)
    return averaged(truth[:, :-1, :-1]) * mask


def averaged(points):
    *others, rows, columns = points.shape
    return points.reshape(*others, rows // 2, 2, columns // 2, 2).mean(axis=(-3, -1))


def timed(tool, folder, grid, realizations):
    """Seconds, peak GB, and the bands."""
    flags = {"samples": folder / "holes.csv", "value": "Au", "training_image": folder / "image.tif"}
    flags |= {"grid": folder / grid, "z_range": "0,430", "realizations": realizations}
    _, seconds, peak = whole_command(
        tool, **flags, threads=CORES, seed=1, output=folder / "out.tif"
    )
    return seconds, peak, read_bands(folder / "out.tif")


def measure(folder, count, say):
    """The seconds and the peak memory on blocks, and on points."""
    truth, runs = write_inputs(folder), []
    say(f"The true blocks: mean {np.nanmean(truth):.3f}, deviation {np.nanstd(truth):.3f}")
    for tool, grid in (("block-hosim", "blocks.tif"), ("hosim", "points.tif")):
        whole_command(tool, **settings(tool, (20, 20, 10), folder), realizations=1)  # Compiles.
        seconds, peak, bands = timed(tool, folder, grid, count)
        blocks = averaged(bands) if tool == "hosim" else bands
        say(
            f"{tool:<12}{seconds:6.0f} s {peak:5.2f} GB; "
            f"mean {np.nanmean(blocks):.3f}, deviation {np.nanstd(blocks):.3f}"
        )
        runs.append((seconds, peak))
    return runs


def main():
    quick = "--quick" in sys.argv[1:]
    with tempfile.TemporaryDirectory() as name:
        (blocks, peak), (points, _) = measure(Path(name), 2 if quick else 15, print)
    print(f"Blocks are {points / blocks:.1f} times faster; the target is {RATIO}")
    held = blocks <= SECONDS and peak <= GIGABYTES and points >= RATIO * blocks
    return int(not quick and not held)


if __name__ == "__main__":
    sys.exit(main())
