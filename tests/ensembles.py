"""Small ensembles with known values."""

import numpy as np

from orecast import Grid
from orecast.ensemble import Layout, MemoryEnsemble, layout_of
from orecast.io.rasters.ensembles import write_stack


def ensemble_of(values, names=("V",), cell=1.0, crs=None, **layout):
    """([variable,] realization, level, row, column) from the origin; 2D if it has one level."""
    values = np.asarray(values, np.float32).reshape(len(names), *np.shape(values)[-4:])
    size = values.shape[:1:-1][: 2 if values.shape[2] == 1 else 3]
    grid = Grid((0,) * len(size), np.broadcast_to(cell, len(size)), size, crs)
    return MemoryEnsemble(Layout(grid, names, values.shape[1], **layout), {"tool": "test"}, values)


def saved(ensemble, path):
    write_stack(path, layout_of(ensemble), ensemble.record, ensemble._values)
    return path
