"""An ensemble's values, added to the rows of the user's block model or points."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..ensemble import Ensemble, layout_of
from ..progress import Log
from ..resource.summary import Statistic
from ..run.limits import require_memory
from .block_models import field_names, joined, row_values, row_weights, write_rows
from .domains.block_tables import PlacedTable
from .tables.table import Table


def fill_table(
    table: Table,
    ensemble: Ensemble,
    statistics: Sequence[Statistic],
    paths: Iterable[Path],
    log: Log,
) -> pd.DataFrame:
    """With each row's realizations, or with these `statistics` of them. It is also written."""
    layout = layout_of(ensemble)
    placed = PlacedTable.of(table)
    needed = 16 * len(placed.table) * layout.members * len(layout.variables)
    require_memory(needed, "The table", "Keep fewer realizations or variables.")
    weights, shares = row_weights(placed, ensemble, log)
    columns = []
    for variable in range(len(layout.variables)):
        values = row_values(ensemble, variable, weights, log)
        columns.append(_summarized(values, statistics) if statistics else values)
    labels = tuple(label for statistic in statistics for label in statistic.labels)
    names = field_names(replace(layout, labels=labels or layout.labels))
    added = pd.DataFrame(np.vstack(columns).T, columns=names)
    if layout.categories:
        for name in names[:1] if statistics else names:
            added[name] = added[name].map(dict(layout.categories))
    if shares is not None:
        log.info("Some blocks lie partly outside the filled volume: see SHARE.")
        added["SHARE"] = np.where(added.notna().any(axis=1), shares, np.nan)
    rows = joined(placed, added, log)
    for path in paths:
        write_rows(placed, rows, path, log)
    return pd.concat([placed.table.typed(), rows.iloc[:, len(placed.table.columns) :]], axis=1)


def _summarized(values: Floats, statistics: Sequence[Statistic]) -> Floats:
    known = np.all(~np.isnan(values), axis=0)
    layers = sum(len(statistic.labels) for statistic in statistics)
    found = np.full((layers, len(known)), np.nan, np.float32)
    if known.any():
        found[:, known] = np.vstack(
            [statistic.compute(values[:, known]) for statistic in statistics]
        )
    return found
