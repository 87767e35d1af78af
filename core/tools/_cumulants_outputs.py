"""The rasters and the table of `cumulants`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..ensemble import Ensemble, Layout, MemoryEnsemble
from ..grid import Grid
from ..io.ensembles import require_bands, write_stack
from ..stats.patterns import Summary, Template


def cumulant_stack(
    summaries: Sequence[Summary],
    template: Template,
    order: int,
    record: Mapping[str, Any],
    path: Path | None,
) -> Ensemble:
    """Each summary's cumulant and replicates, on a grid whose cell centres are the lags."""
    arms = template.arms[: order - 1]
    sizes = tuple(arm.size for arm in arms)
    grid = Grid(tuple(-size / 2 for size in sizes), sizes, tuple(arm.count + 1 for arm in arms))
    layout = Layout(grid, tuple(own.name for own in summaries), 2, ("cumulant", "replicates"))
    maps = [own.thirds[0] if order == 3 else own.fourth for own in summaries]
    values = np.array([(own.cumulant.T, own.replicates.T) for own in maps], np.float32)
    values = np.ascontiguousarray(values.reshape(layout.shape)[..., ::-1, :])
    if path:
        require_bands(layout.bands, path, "Ask for fewer --lags, or use fewer domains.")
        write_stack(path, layout, record, values)
    return MemoryEnsemble(layout, record, values)


def connectivity_table(summaries: Sequence[Summary], template: Template) -> pd.DataFrame:
    parts = [
        pd.DataFrame(
            {
                "source": summary.source,
                "domain": summary.domain,
                "measure": band.measure,
                "side": band.side,
                "threshold": summary.limits[band.side],
                "azimuth": template.arms[band.arm].azimuth,
                "dip": template.arms[band.arm].dip,
                "distance": band.distance,
                "replicates": band.replicates,
                "probability": band.mean,
                "lowest": band.lowest,
                "highest": band.highest,
            }
        )
        for summary in summaries
        for band in summary.bands
    ]
    return pd.concat(parts, ignore_index=True)
