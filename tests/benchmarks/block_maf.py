"""Time `orecast block-maf` at the size of the Yandi study, and boitata on the same points.

    python tests/benchmarks/block_maf.py [--quick] [--alone] [--peer-realizations N]

Synthetic holes give 7,126 composites of 5 grades, for 40,698 blocks of 25 x 25 x 2 m with 64
points each. The targets are 30 seconds and 1 GB for the whole command with 20 realizations, and
a tenth of the time that boitata takes for MAF and SGS on the points, averaged to blocks.

boitata fits no variogram, so in that comparison both are given the models of the first run, and
both are timed from the samples to the blocks. They make only 2 realizations, as boitata is slow.
--quick takes a twentieth of the deposit with 4 points a block, and only checks that the two
agree. --alone leaves boitata out.
"""

import argparse
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
from _measure import CORES, apart, whole_command
from scipy import ndimage

import orecast
from orecast.ensemble import Layout
from orecast.io.rasters.ensembles import write_stack
from orecast.io.variogram_files import read_models
from orecast.progress import Log

SECONDS, GIGABYTES, SPEED_UP = 30, 1, 10
BLOCKS, COMPOSITES, REALIZATIONS = 40_698, 7_126, 20
BLOCK, NEIGHBOURS = (25, 25, 2), 32
NAMES = ["Fe", "SiO2", "Al2O3", "P", "LOI"]
MIXING = np.array(
    [
        [-0.7, 0.8, 0.4, 0.0, -0.1],
        [-0.5, 0.2, 0.8, 0.3, 0.2],
        [-0.4, 0.5, -0.3, -0.2, -0.4],
        [-0.2, -0.1, 0.1, 0.9, 0.1],
        [-0.2, -0.2, 0.2, 0.1, 0.9],
    ]
)


def deposit(share):
    """A winding channel of blocks, and composites from vertical holes about 50 m apart."""
    random, shape = np.random.default_rng(1), (15, 30, round(164 * share))
    level, row, column = np.indices(shape)
    depth = (
        np.abs(row - 14.5 - 4 * np.sin(column / 16)) - 0.25 * level + 1e-3 * random.random(shape)
    )
    mask = depth <= np.sort(depth, axis=None)[round(BLOCKS * share) - 1]
    fields = []
    for width in (6, 4, 3, 2, 1.5):
        field = ndimage.gaussian_filter(random.normal(size=shape), (1.5, width, 1.5 * width))
        near = ndimage.gaussian_filter(random.normal(size=shape), (0.7, 1, 1))
        fields.append(0.75 * field / field.std() + 0.55 * near / near.std())
    drilled = np.argwhere(mask & (row % 2 == 0) & (column % 2 == 0))
    holes = drilled[:, 1] * shape[2] + drilled[:, 2]
    order = np.argsort(random.permutation(holes.max() + 1)[holes], kind="stable")
    cells, holes = (own[order[: round(COMPOSITES * share)]] for own in (drilled, holes))
    offsets = random.uniform(0.1, 0.9, (holes.max() + 1, 2))[holes]
    factors = np.array(fields)[(slice(None), *cells.T)].T
    scores = (factors + 0.37 * random.normal(size=factors.shape)) @ MIXING
    grades = np.exp(scores * [-0.4, 0.45, 0.7, 0.2, 0.09]) * [4.5, 4.5, 0.75, 0.03, 10.3]
    grades[:, 0] = 63 - grades[:, 0]
    table = pd.DataFrame(grades, columns=NAMES).assign(
        hole=holes,
        X=(cells[:, 2] + offsets[:, 0]) * BLOCK[0],
        Y=(shape[1] - cells[:, 1] - offsets[:, 1]) * BLOCK[1],
        Z=(cells[:, 0] + 0.5) * BLOCK[2],
    )
    return table, orecast.Grid((0, 0, 0), BLOCK, shape[::-1]), mask


def peer_variogram(boitata, entry):
    """boitata's structures share one anisotropy: that of the largest sill."""
    main = max(entry.model.structures, key=lambda part: part.sills.item()).ranges
    parts = [(p.shape, p.sills.item(), p.ranges.radii[0]) for p in entry.model.structures]
    ratios = tuple(radius / main.radii[0] for radius in main.radii[1:])
    azimuth, dip, rake = main.angles
    nugget = entry.model.nugget.item()
    return boitata.Variogram(parts, nugget=nugget, rotation=(azimuth, -dip, rake), ratios=ratios)


def run_peer(table, grid, mask, model, realizations):
    """(variable, realization, block). Its faster route: one shared path for each factor."""
    import boitata

    places, index = table[["X", "Y", "Z"]].to_numpy(), np.flatnonzero(mask[:, ::-1])
    blocks = boitata.BlockModel(grid.origin, grid.cell_size, grid.size, index=index.astype("u8"))
    points = blocks.discretize(model["discretization"])
    scorers = [boitata.NormalScore().fit(table[name].to_numpy()) for name in NAMES]
    scores = np.column_stack(
        [s.transform(table[n].to_numpy()) for s, n in zip(scorers, NAMES, strict=True)]
    )
    nearest, farthest = model["factors"][0]["lag_window"]
    maf = boitata.MAF((nearest + farthest) / 2, tolerance=(farthest - nearest) / 2)
    factors, drawn = maf.fit_transform(scores, places), []
    search = boitata.Search(model["searches"][0]["search_radii"][0], max_samples=NEIGHBOURS)
    for k, entry in enumerate(read_models(model["variogram"], Log())):
        sgs = boitata.SGS(peer_variogram(boitata, entry), search).fit(places, factors[:, k])
        own = sgs.simulate(points, n=realizations, seed=k, keep=True, path="shared")
        drawn.append(own.realizations.astype(np.float32))
    owner = np.asarray(points["block"]).astype(int)
    found = np.empty((len(NAMES), realizations, len(index)))
    for number in range(realizations):
        scores = maf.inverse_transform(np.column_stack([own[number] for own in drawn]))
        for v, scorer in enumerate(scorers):
            grades = scorer.inverse_transform(np.ascontiguousarray(scores[:, v]))
            found[v, number] = np.bincount(owner, grades) / np.bincount(owner)
    return found


def compare(table, grid, mask, flags, model, realizations):
    """How many times faster Orecast is, and whether the two agree on the blocks."""
    flags = flags | {"realizations": realizations, "variogram": model["variogram"], "output": None}
    start = time.perf_counter()
    result = orecast.tools.block_maf(**flags)
    ours = time.perf_counter() - start
    print(f"Orecast, models given, {realizations} realizations: {ours:.1f} s", flush=True)
    peer, theirs, peak = apart(run_peer, table, grid, mask, model, realizations)
    print(f"boitata, models given, {realizations} realizations: {theirs:.1f} s, {peak:.2f} GB")
    own = np.array([result.data.read(variable=name)[:, mask] for name in NAMES])
    shifts = (own.mean(axis=(1, 2)) - peer.mean(axis=(1, 2))) / table[NAMES].std().to_numpy()
    spreads = own.std(axis=(1, 2)) / peer.std(axis=(1, 2))
    print(f"Means less boitata's, in deviations: {shifts.round(3)}")
    print(f"Block deviations over boitata's: {spreads.round(3)}")
    print(f"Orecast is {theirs / ours:.1f} times as fast (target {SPEED_UP})")
    return theirs / ours, bool(np.abs(shifts).max() < 0.1 and np.abs(spreads - 1).max() < 0.15)


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--quick", action="store_true")
    parser.add_argument("--alone", action="store_true")
    parser.add_argument("--peer-realizations", type=int, default=2)
    options = parser.parse_args(arguments)
    table, grid, mask = deposit(0.05 if options.quick else 1)
    with tempfile.TemporaryDirectory() as folder:
        paths = {"samples": Path(folder, "holes.csv"), "grid": Path(folder, "grid.tif")}
        table.to_csv(paths["samples"], index=False)
        cells = np.where(mask, 0, np.nan).astype(np.float32)[None, None]
        write_stack(paths["grid"], Layout(grid, ("ore",), 1), {}, cells)
        flags = paths | {
            "value": ",".join(NAMES),
            "discretization": "2,2,1" if options.quick else "4,4,4",
            "neighbours": NEIGHBOURS,
            "realizations": REALIZATIONS,
            "threads": CORES,
            "seed": 1,
            "output": Path(folder, "blocks.tif"),
        }
        orecast.tools.block_maf(**flags | {"realizations": 1})  # Compiles the kernels.
        result, seconds, peak = whole_command("block-maf", **flags)
        print(f"{mask.sum():,} blocks, {len(table):,} composites, {REALIZATIONS} realizations")
        print(f"The whole command: {seconds:.1f} s (target {SECONDS}), {peak:.2f} GB")
        fast, agree = seconds <= SECONDS and peak < GIGABYTES, True
        if not options.alone:
            count = options.peer_realizations
            speed_up, agree = compare(table, grid, mask, flags, result["model"], count)
            fast &= speed_up >= SPEED_UP
    return int(not (agree and (fast or options.quick)))


if __name__ == "__main__":
    sys.exit(main())
