"""The table and the raster of `variogram`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..ensemble import Layout
from ..io.ensembles import require_bands, write_stack
from ..stats.variogram.views import View

_COLUMNS = (
    *("domain", "variable", "other", "direction", "azimuth", "dip", "tolerance"),
    *("lag", "distance", "pairs", "gamma", "adjusted", "model"),
)


def points_table(views: Sequence[View]) -> pd.DataFrame:
    """A row for each lag with pairs. In a direct variogram, `other` repeats `variable`."""
    return pd.DataFrame([row for view in views for row in _rows(view)], columns=_COLUMNS)


def _rows(view: View) -> Iterator[tuple[Any, ...]]:
    names = view.model.variables
    for a, b in zip(*np.triu_indices(len(names)), strict=True):
        for curve in view.curves:
            cone = curve.cone
            own = curve.measured
            aim = (cone.azimuth, cone.dip) if len(curve.vectors) == 1 else (np.nan, np.nan)
            what = (view.domain, names[a], names[b], curve.name, *aim, cone.tolerance)
            lags = np.flatnonzero(own.pairs[:, a, b])
            modelled = curve.modelled(view.model, own.distance[lags, a, b])[:, a, b]
            for lag, model in zip(lags, modelled, strict=True):
                figures = (own.distance, own.pairs, own.gamma, own.adjusted)
                yield (*what, lag, *(figure[lag, a, b] for figure in figures), model)


def write_map(views: Sequence[View], path: Path, record: Mapping[str, Any]) -> None:
    """The direct variograms' maps: variable slowest, then domain, then level."""
    grid = views[0].box.grid(views[0].ndim)
    names = list(dict.fromkeys(name for view in views for name in view.model.variables))
    domains = list(dict.fromkeys(view.domain for view in views))
    labels = tuple(f"gamma in {domain}" if domain else "gamma" for domain in domains)
    layout = Layout(grid, tuple(names), len(labels), labels)
    require_bands(layout.bands, path, "Ask for fewer --lags, or leave --map out.")
    values = np.full(layout.shape, np.nan, np.float32)
    for view in views:
        for own, name in enumerate(view.model.variables):
            image = view.box.image(view.map.gamma[:, own, own])
            values[names.index(name), domains.index(view.domain)] = image
    write_stack(path, layout, record, values)
