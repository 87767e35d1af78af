"""Compare high-order with Gaussian simulation on Walker Lake, a stone wall and other images.

    python tests/benchmarks/comparison.py [--pictures FOLDER]

It prints the tables of help/comparison.md, and can draw its pictures. It has no target.
"""

import argparse
import logging
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import numpy as np
from matplotlib.figure import Figure
from scipy import ndimage, stats

from orecast.tools import hosim, sgs, variogram
from support import WALKER_IMAGE, WALKER_TRUTH, meanders, outside_data, read_bands, sample_table

SEEDS, REALIZATIONS, LAGS = (1, 2, 3), 10, (0, 1, 2, 4, 8, 16, 24)


def semivariance(field, lag):
    return np.mean([np.mean((own[lag:] - own[:-lag]) ** 2) / 2 for own in (field, field.T)])


def third_order(field):
    z = (field - field.mean()) / field.std()
    rows, columns = z.shape
    return [
        np.mean(z[: rows - j, : columns - i] * z[: rows - j, i:] * z[j:, : columns - i])
        for j in LAGS
        for i in LAGS
    ]


def lowest_part(field):
    """Of a few values, the lowest alone."""
    return field.min() if len(np.unique(field)) < 9 else np.quantile(field, 0.3)


def connectivity(field):
    """The chance that two cells of the lowest 30 % lie in one body."""
    sizes = np.bincount(ndimage.label(field <= lowest_part(field))[0].ravel())[1:]
    return (sizes**2).sum() / sizes.sum() ** 2


def patterns(fields, truth):
    target = third_order(truth)
    miss = np.mean([third_order(field) for field in fields], axis=0) - target
    ratios = [
        np.mean([semivariance(f, lag) for f in fields]) / semivariance(truth, lag) for lag in (1, 8)
    ]
    return [
        *ratios,
        np.linalg.norm(miss) / np.linalg.norm(target),
        np.mean([*map(connectivity, fields)]),
    ]


def forecasts(fields, truth):
    """The fair CRPS, and the share of true values between the lowest and highest realization.

    A tie, as at a sample or among zeros, counts as it would if it were broken by chance.
    """
    count, ties = len(fields), np.sum(fields == truth.astype(np.float32), axis=0)
    rank = np.sum(fields < truth, axis=0) + np.random.default_rng(0).integers(ties + 1)
    spread = np.tensordot(2 * np.arange(1, count + 1) - count - 1, np.sort(fields, axis=0), 1)
    crps = np.abs(fields - truth).mean() - spread.mean() / (count * (count - 1))
    return [crps, np.mean((rank > 0) & (rank < count))]


def show(name, figures):
    print(f"| {name} | " + " | ".join(f"{figure:.3g}" for figure in figures) + " |", flush=True)


def walker():
    (truth,), pictures = read_bands(WALKER_TRUTH), {}
    print(f"Walker Lake V; its connectivity is {connectivity(truth):.2f}")
    print("| | CRPS | Inside | Variogram at 1 | at 8 | Third order | Connectivity |")
    for count in (234, 3900):
        for tool, more in ((hosim, {"training_image": WALKER_IMAGE}), (sgs, {})):
            figures = []
            for seed in SEEDS:
                samples = sample_table(truth, count, seed, corner=(0.5, 0.5))[0]
                inputs = {"samples": samples, "value": "V", "grid": WALKER_TRUTH, "seed": seed}
                fields = tool(**inputs, **more, realizations=REALIZATIONS).data.read().astype(float)
                figures.append(forecasts(fields, truth) + patterns(fields, truth))
                if count == 234:
                    pictures.setdefault(f"{tool.__name__}, 234 samples", fields[0])
            show(f"{tool.__name__}, {count:,} samples", np.mean(figures, axis=0))
    return {"True V": truth} | pictures


def wall():
    """sgs gets the wall's histogram, and a variogram fitted to 10,000 of its cells."""
    (image,) = read_bands(outside_data("training_images") / "stonewall.tif")
    print(f"\nThe stone wall; its connectivity is {connectivity(image):.2f}")
    print("| | Variogram at 1 | at 8 | Third order | Connectivity |")
    inputs = {"grid": image, "realizations": REALIZATIONS, "seed": 1}
    made = {"hosim": hosim(training_image=image, **inputs).data.read()}
    model = variogram(samples=sample_table(image, 10_000)[0], value="V", decluster="none")
    made["sgs"] = np.quantile(image, np.linspace(0, 1, 4097))[
        (stats.norm.cdf(sgs(variogram=model, **inputs).data.read()) * 4096).round().astype(int)
    ]
    for name, fields in made.items():
        show(name, patterns(fields.astype(float), image))
    return {"The wall": image} | {name: fields[0] for name, fields in made.items()}


def images():
    """Of an image with few values, the bodies of the highest are followed."""
    print("\n| Image | Variogram at 1 | at 8 | Connectivity | The image's | Mean | Copied |")
    cases = {f"{count} meanders": meanders(20 + count, count=count) for count in (6, 9, 12)}
    for name in ("stonewall.tif", "ti_strebelle.sgems", "walker_cont_ti.tif", "TI1_3D.SGEMS"):
        path = outside_data("training_images") / name
        cases[name] = read_gslib(path) if path.suffix != ".tif" else read_bands(path)[0]
    for name, image in cases.items():
        for effort in ("fast", "normal", "high"):
            result = hosim(training_image=image, effort=effort, realizations=6, seed=1)
            fields, sign = result.data.read().astype(float), -1 if len(np.unique(image)) < 9 else 1
            figures = [
                np.mean([semivariance(f, lag) for f in fields]) / semivariance(image, lag)
                for lag in (1, 8)
            ]
            figures += [np.mean([*map(connectivity, sign * fields)]), connectivity(sign * image)]
            figures += [fields.mean() / image.mean(), result["fallbacks"]["copied"] / fields.size]
            show(f"{name}, {effort}", figures)


def read_gslib(path):
    sizes = [int(word) for word in path.read_text("ascii").split()[:3]]
    return np.loadtxt(path, skiprows=3).reshape(sizes[::-1]).squeeze()


def draw(pictures, path, colours):
    figure = Figure((9, 3.7), layout="compressed")
    low, high = np.percentile(next(iter(pictures.values())), [0.5, 99.5])
    for axes, (name, values) in zip(
        figure.subplots(1, len(pictures)), pictures.items(), strict=True
    ):
        axes.imshow(values, colours, vmin=low, vmax=high, interpolation="nearest")
        axes.set_title(name)
        axes.set_axis_off()
    figure.savefig(path, dpi=100, bbox_inches="tight", pil_kwargs={"quality": 85})


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--pictures", type=Path, metavar="FOLDER")
    folder = parser.parse_args().pictures
    logging.disable(logging.WARNING)
    for name, case, colours in (("walker", walker, "viridis"), ("wall", wall, "gray")):
        pictures = case()
        if folder:
            draw(pictures, folder / f"comparison-{name}.jpg", colours)
    images()
    return 0


if __name__ == "__main__":
    sys.exit(main())
