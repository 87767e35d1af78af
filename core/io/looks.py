"""What a viewer needs to draw one of Orecast's layers well."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..ensemble import layout_of, read_window
from ..resource.classes import CLASS_COLOURS, CLASSES
from ..rounding import round_breaks
from .layers import read_layer
from .rasters.ensembles import open_ensemble
from .source import Source


def look_of_layer(path: str, variable: str) -> dict[str, Any]:
    """The limits of its classes of grade, if it has that field."""
    layer = read_layer(Source.split(path), "Point")
    if variable not in layer:
        return {"plain": True}
    grades = layer[variable].dropna().to_numpy(float)
    low = float(grades.min())
    high = float(grades.max())
    inner = (limit for limit in round_breaks(grades[grades > low]) if low < limit < high)
    return {"field": variable, "limits": [low, *inner, high]}


def look_of(path: str) -> dict[str, Any]:
    """The band to show, the range of its colours, the categories and the edges of the levels.

    The band is the fullest level of the first realization. The range leaves out the outer
    2 % at each end, so that a few very high grades do not take all the colours.
    """
    ensemble = open_ensemble(path)
    layout = layout_of(ensemble)
    grid = ensemble.grid
    first = read_window(ensemble, 0, [0])[0]
    known = ~np.isnan(first)
    filled = known.sum(axis=(1, 2))
    fullest = np.flatnonzero(filled == filled.max())
    values = first[known] if known.any() else np.zeros(1)
    low, high = np.percentile(values, [2, 98])
    if low == high:
        low = values.min()
        high = values.max()
    edges = np.linspace(grid.origin[-1], grid.end[-1], grid.size[-1] + 1)
    return {
        "band": int(fullest[len(fullest) // 2]) + 1,
        "range": [float(low), float(high if high > low else low + 1)],
        "probability": layout.member_name(0).startswith(("probability", "entropy")),
        "categories": layout.categories,
        "colours": CLASS_COLOURS if layout.categories == CLASSES else (),
        "levels": edges.tolist() if grid.ndim == 3 else [],
    }
