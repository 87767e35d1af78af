"""A small run of each simulator, for the tests of clusters, resuming and memory."""

import numpy as np

from orecast import tools
from support import sample_table, smooth_field, write_raster

SHAPE = (24, 28)
NAMES = ("sgs", "sis", "cosim", "ppmt", "block_maf", "hosim", "block_hosim", "joint_hosim")


def grades(shape, seed):
    """Two related grades, the second below the first."""
    total = np.exp(0.5 * smooth_field(shape, 2, seed))
    return total, total / (1 + np.exp(smooth_field(shape, 2, seed + 1)))


def samples():
    total, part = grades(SHAPE, 0)
    table, cells = sample_table(total, 150)
    return table.assign(W=part[cells], ROCK=np.digitize(table.V, [0.8, 1.2]))


def settings(name, folder):
    """Those with lanes get more realizations than one batch holds."""
    given = {"samples": samples(), "value": "V", "extent": (0, 0, *SHAPE[::-1]), "cell_size": 1}
    given |= {"seed": 1, "realizations": 19}
    if "hosim" in name:
        pairs = zip("VW", grades((40, 40), 5), strict=True)
        images = [write_raster(folder / f"{field}.tif", values) for field, values in pairs]
        given |= {"realizations": 3, "effort": "fast"}
        given["training_image"] = images if name == "joint_hosim" else images[0]
    if name in ("cosim", "ppmt", "block_maf", "joint_hosim"):
        given["value"] = "V,W"
    if name.startswith("block"):
        given |= {"cell_size": 2, "discretization": (2, 2)}
    return given | {"sis": {"value": "ROCK"}, "cosim": {"constraint": "below"}}.get(name, {})


def run(name, folder, **changes):
    return getattr(tools, name)(**settings(name, folder) | changes)


def values(result):
    """As (variable, realization, row, column)."""
    return np.array([result.data.read(variable=name) for name in result.data.variables])
