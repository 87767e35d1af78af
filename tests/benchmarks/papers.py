"""Repeat the papers' experiments on Walker Lake with both estimators, and time the series.

    python tests/benchmarks/papers.py [--pictures FOLDER]

It prints the tables of help/series.md, and can draw its pictures. The series' target is 20,000
nodes a second.
"""

import argparse
import logging
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from ablation import NO_LAST_STEP, cumulants
from comparison import SEEDS, draw, forecasts, patterns, show
from matplotlib.figure import Figure
from scipy import stats

from orecast.simulate.hosim import series
from orecast.tools import block_hosim, hosim, joint_hosim, sgs
from support import WALKER_IMAGE, WALKER_TRUTH, outside_data, read_bands, sample_table

TARGET = 20_000
SERIES = {"estimator": "series"}
BLOCK_RUNS = {
    "replicates": {},
    "series": SERIES,
    "series, Legendre": SERIES | {"basis": "legendre"},
    "series, the paper's settings": SERIES | {"undamped": True, "scale": "linear"},
}


def in_blocks(fields):
    return fields.reshape(*fields.shape[:-2], 60, 5, 52, 5).mean(axis=(-3, -1))


def stratified(v, seed):
    """234 samples: one in each of 18 by 13 panels."""
    random = np.random.default_rng(seed)
    rows = ((np.arange(18)[:, None] + random.random((18, 13))) * 300 / 18).astype(int).ravel()
    columns = ((np.arange(13) + random.random((18, 13))) * 20).astype(int).ravel()
    return pd.DataFrame({"X": columns + 0.5, "Y": 299.5 - rows, "V": v[rows, columns]})


def blocks(u, v):
    truth = in_blocks(v)
    figures, pictures = {}, {"True blocks": truth}
    for seed in SEEDS:
        inputs = {"samples": stratified(v, seed), "value": "V", "extent": (0, 0, 260, 300)}
        inputs |= {"realizations": 15, "seed": seed}
        direct = inputs | {"training_image": u, "cell_size": 5, "discretization": "5,5"}
        made = {name: block_hosim(**direct, **own).data.read() for name, own in BLOCK_RUNS.items()}
        made["sgs, averaged"] = in_blocks(sgs(**inputs, cell_size=1).data.read())
        for name, fields in made.items():
            sizes = [fields.mean() / truth.mean(), fields.std() / truth.std()]
            scores = forecasts(fields, truth) + patterns(fields.astype(float), truth)
            figures.setdefault(name, []).append(sizes + scores)
            pictures.setdefault(name.replace(", ", ",\n"), fields[0])
    print("| | Mean | Deviation | CRPS | Inside | Variogram at 1 | at 8 | Third order | Joined |")
    for name, rows in figures.items():
        show(name, np.mean(rows, axis=0))
    return pictures


def joint(u, v):
    samples, cells = sample_table(v, 390, SEEDS[0])
    inputs = {"samples": samples.assign(U=u[cells]), "grid": v, "realizations": 4, "seed": 1}
    made = {}
    for method in ("replicates", "factors"):
        for estimator in ("replicates", "series"):
            with NO_LAST_STEP:
                result = joint_hosim(
                    **inputs,
                    value=["U", "V"],
                    training_image=[u, v],
                    histogram="training-image",
                    method=method,
                    estimator=estimator,
                )
            made[f"{method}, {estimator}"] = [result.data.read(variable=name) for name in "UV"]
    made["sgs of each"] = [
        sgs(**inputs | {"seed": seed}, value=name).data.read() for seed, name in enumerate("UV")
    ]
    print("\n| | Mean of U | of V | Correlation | Worst of order 2 | 3 | 4 |")
    for name, fields in made.items():
        cloud = np.array(fields, float).reshape(2, -1)
        errors = np.split(np.abs(cumulants(*cloud) / cumulants(u, v) - 1), [4, 12])
        means = cloud.mean(axis=1) / [u.mean(), v.mean()]
        show(name, [*means, np.corrcoef(cloud)[0, 1], *map(np.max, errors)])


def speed(v):
    (wall,) = read_bands(outside_data("training_images") / "stonewall.tif")
    rates = []
    for image in (v[::2, ::2], wall[:150, :150]):
        inputs = SERIES | {"training_image": image, "seed": 1}
        hosim(**inputs, realizations=1)  # Loads the kernels.
        result = hosim(**inputs, realizations=8)
        rates.append(result["nodes"] / result["seconds"])
    print("\nNodes a second, on Walker Lake and the wall:", *(f"{rate:,.0f}" for rate in rates))
    return min(rates)


def draw_density(v, path):
    """At a node of V between six neighbours, four cells apart, of which half are rich."""
    ranks = stats.rankdata(v, "ordinal").reshape(v.shape) / (v.size + 1)
    levels = (ranks * series.LEVELS).astype(np.uint8).ravel()
    centres = np.arange(v.size, dtype=np.uint32).reshape(v.shape)[4:-4, 4:-4].ravel()
    image = series.Replicates(levels, np.empty(0), centres, 0)
    offsets = 4 * np.array([(-1, -1), (0, -1), (1, -1), (-1, 1), (0, 1), (1, 1)]) @ [v.shape[1], 1]
    given = (np.array([0.3, 0.35, 0.3, 0.8, 0.85, 0.8]) * series.LEVELS).astype(int)
    figure = Figure((7, 3), layout="constrained")
    axes = figure.subplots()
    for name, settings in {
        "Legendre, order 7, undamped": ("legendre", 7, 0, False),
        "Legendre, order 16": ("legendre", 16, 0, True),
        "Splines, 50 knots": ("splines", 3, 50, True),
    }.items():
        own = series.Series.of(*settings)
        places, weights = np.empty(v.size, np.uint32), np.empty(v.size, np.float32)
        kinds, shares = np.full(6, series.NEAR), np.empty(series.LEVELS)
        found = series.weigh(image, own, offsets, kinds, given, 6, places, weights)
        series.distribution(levels, own, places[:found], weights, shares)
        density = np.diff(shares, prepend=0) * series.LEVELS
        axes.plot(np.linspace(0, 1, series.LEVELS), density, label=name)
    axes.axhline(0, color="grey", linewidth=0.5)
    axes.set(xlabel="Rank of the node's value", ylabel="Density")
    axes.legend(frameon=False)
    figure.savefig(path, dpi=90)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--pictures", type=Path, metavar="FOLDER")
    folder = parser.parse_args().pictures
    logging.disable(logging.WARNING)
    (u,), (v,) = read_bands(WALKER_IMAGE), read_bands(WALKER_TRUTH)
    rate = speed(v)
    pictures = blocks(u, v)
    if folder:
        draw(pictures, folder / "series-blocks.jpg", "viridis")
        draw_density(v, folder / "series-density.png")
    joint(u, v)
    return int(rate < TARGET)


if __name__ == "__main__":
    sys.exit(main())
