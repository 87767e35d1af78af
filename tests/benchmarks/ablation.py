"""What each part of high-order simulation contributes, found by leaving it out.

    python tests/benchmarks/ablation.py

It prints the tables of help/hosim.md and help/joint-hosim.md. It has no target.
"""

import logging
import sys
from contextlib import nullcontext
from dataclasses import replace
from unittest.mock import patch

import numpy as np
from comparison import REALIZATIONS, SEEDS, forecasts, patterns, show

from orecast import Grid
from orecast.methods.common import high_order
from orecast.simulate.hosim.basis import RANK_CLASSES
from orecast.simulate.hosim.effort import EFFORTS
from orecast.simulate.hosim.simulator import ReplicateSimulator
from orecast.simulate.joint import SharedSimulator
from orecast.stats.multivariate.moments import joint_cumulants
from orecast.tools import hosim, joint_hosim
from support import (
    WALKER_IMAGE,
    WALKER_TRUTH,
    outside_data,
    read_bands,
    sample_table,
    smooth_field,
)

INTACT = nullcontext()
FLAT_SERIES = patch.object(
    high_order, "kernel_table", lambda *_: np.ones((RANK_CLASSES,) * 2, "f4")
)
NO_LAST_STEP = patch.object(SharedSimulator, "_finished", ReplicateSimulator._finished)


def effort(**changes):
    return patch.dict(EFFORTS, normal=replace(EFFORTS["normal"], **changes))


PARTS = {
    "Nothing": (INTACT, {}),
    "Splines, for Legendre polynomials": (INTACT, {"basis": "legendre"}),
    "The series": (FLAT_SERIES, {}),
    "Proposals": (effort(tries=(0,)), {}),
    "The second pass": (effort(again=(0,)), {}),
    "The samples' lead": (INTACT, {"lead": "training-image"}),
    "Steering": (INTACT, {"histogram_control": 0}),
}


def parts(title, truth, image, count):
    print(f"\n{title}\n| Without | CRPS | Inside | Variogram at 1 | at 8 | Third order | Joined |")
    for name, (change, options) in PARTS.items():
        figures = []
        for seed in SEEDS:
            inputs = {"samples": sample_table(truth, count, seed)[0], "value": "V", "grid": truth}
            inputs |= {"training_image": image, "realizations": REALIZATIONS, "seed": seed}
            with change:
                fields = hosim(**inputs, **options).data.read().astype(float)
            figures.append(forecasts(fields, truth) + patterns(fields, truth))
        show(name, np.mean(figures, axis=0))


def drift():
    print("\nThe mean's error on small images, in %\n| Control | Root mean square | Largest |")
    for control in (12, 0):
        errors = []
        for seed in range(40):
            shape = (12, 20, 20) if seed % 2 else (40, 40)
            image = np.exp(smooth_field(shape, 2 + seed % 5, seed) / 2)
            size = np.multiply(shape, 3) // 2
            grid = Grid((0,) * len(size), (1,) * len(size), tuple(size[::-1].tolist()))
            inputs = {"training_image": image, "grid": (np.zeros(size), grid)}
            result = hosim(**inputs, histogram_control=control, realizations=8, seed=seed)
            errors.append(100 * (result.data.read().mean() / image.mean() - 1))
        show(control, [np.sqrt(np.mean(np.square(errors))), np.abs(errors).max()])


def cumulants(*fields):
    tensors = joint_cumulants(np.column_stack([own.ravel() for own in fields]), 4)
    return np.concatenate([np.ravel(own) for own in tensors.values()])


def joint(u, v):
    print("\n| Method | Worst cumulant | of any draw | Mean of U | of V | Zeros of U | of V |")
    for count in (390, 3900):
        for name, change, method in (
            ("replicates, without the last step", NO_LAST_STEP, "replicates"),
            ("factors", INTACT, "factors"),
        ):
            figures = []
            for seed in SEEDS:
                samples, cells = sample_table(v, count, seed)
                inputs = {"samples": samples.assign(U=u[cells]), "value": ["U", "V"], "grid": v}
                inputs |= {"training_image": [u, v], "histogram": "training-image", "seed": seed}
                with change:
                    result = joint_hosim(**inputs, method=method, realizations=REALIZATIONS)
                fields = np.array(
                    [result.data.read(variable=name) for name in "UV"], float
                ).reshape(2, -1)
                error = np.abs(cumulants(*fields) / cumulants(u, v) - 1).max()
                means = fields.mean(axis=1) / [u.mean(), v.mean()]
                figures.append([error, *means, *np.mean(fields == 0, axis=1)])
            mean = np.mean(figures, axis=0)
            show(f"{name}, {count:,}", [mean[0], np.max(figures, axis=0)[0], *mean[1:]])


def main():
    logging.disable(logging.WARNING)
    (u,), (v,) = read_bands(WALKER_IMAGE), read_bands(WALKER_TRUTH)
    (wall,) = read_bands(outside_data("training_images") / "stonewall.tif")
    joint(u, v)
    parts("Walker Lake V from 234 samples, with U as image", v, u, 234)
    parts("The wall, turned half round, from 400 samples", wall[::-1, ::-1], wall, 400)
    drift()
    return 0


if __name__ == "__main__":
    sys.exit(main())
