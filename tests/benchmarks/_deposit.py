"""A synthetic deposit of any size, and each simulator's flags for it."""

import numpy as np
from _measure import CORES

from orecast.ensemble import Layout
from orecast.grid import Grid
from orecast.io.rasters.ensembles import write_stack
from support import sample_table, smooth_field

SPACING = 5  # The samples come from a field whose cells are so many blocks wide.


def _grades(shape, width, seed):
    first, second = (smooth_field(shape, width, seed + n) for n in (0, 1))
    return np.exp(first), np.exp(0.6 * first + 0.8 * second)


def _images(folder, cell):
    paths = [folder / "v.tif", folder / "w.tif"]
    grid = Grid((0, 0, 0), (cell, cell, 1), (80, 80, 40))
    widths = 1.2 * SPACING / np.array(grid.cell_size[::-1])
    for path, image in zip(paths, _grades(grid.shape, widths, 2), strict=True):
        write_stack(path, Layout(grid, (path.stem,), 1), {}, image.astype("f4")[None, None])
    return paths


def settings(tool, size, folder):
    """There is a sample to every 1,000 blocks of size 1, whatever the extent."""
    first, second = _grades(tuple(count // SPACING for count in size[::-1]), 1.2, 0)
    table, cells = sample_table(first, max(np.prod(size) // 1000, 30), cell=SPACING)
    table = table.assign(W=second[cells], Rock=np.digitize(table.V, [0.6, 1.5]))
    table["U"] = _grades(first.shape, 1.2, 5)[0][cells]
    table.to_csv(folder / "samples.csv")
    given = {"samples": folder / "samples.csv", "value": "V", "cell_size": "1,1,1", "seed": 1}
    given |= {"extent": f"0,0,{size[0]},{size[1]}", "z_range": f"0,{size[2]}", "threads": CORES}
    if tool in ("block-maf", "cosim", "ppmt", "joint-hosim"):
        given["value"] = "V,W"
    if tool == "sis":
        given["value"] = "Rock"
    elif tool == "block-maf":
        given["discretization"] = "2,2,2"
    elif tool.endswith("hosim"):
        images = _images(folder, 0.5 if tool == "block-hosim" else 1)
        given["training_image"] = ",".join(map(str, images[: 1 + (tool == "joint-hosim")]))
    return given | {"output": folder / f"{tool}.tif"}
