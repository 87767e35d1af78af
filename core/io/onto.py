"""An ensemble's values, added to the rows of the user's block model or points."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import scipy

from ..arrays import Floats
from ..ensemble import Ensemble, layout_of, read_window
from ..errors import InputError
from ..geometry.blocks import BlockModel, NoLattice
from ..grid import Grid, contains, locate
from ..progress import Log
from ..resource.summary import Statistic
from ..run.limits import require_memory
from ..wording import counted, free_name
from . import crs as systems
from .block_models import field_names
from .domains.block_tables import PlacedTable
from .layers import point_layer, write_csv, write_layer
from .tables.columns import candidates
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
    weights, shares = _row_weights(placed, ensemble, log)
    columns = []
    for variable in range(len(layout.variables)):
        values = _row_values(ensemble, variable, weights, log)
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
    rows = _joined(placed, added, log)
    for path in paths:
        _write_rows(placed, rows, path, log)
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


def _row_weights(placed: PlacedTable, ensemble: Ensemble, log: Log) -> tuple[Any, Floats | None]:
    """A sparse (row, cell). A block takes the cells in it by volume, and a point its cell.

    With it comes the share of each block that is in filled cells, unless all are whole.
    """
    table = placed.table
    grid = ensemble.grid
    if grid.ndim == 3 and not placed.coordinates.z_source:
        raise InputError(f"--input is 3D, but '{table.name}' has no elevations. Add a column Z.")
    shape = (len(table), grid.cells)
    blocks = _as_blocks(placed, grid)
    if blocks is None:
        log.info(f"The rows of '{table.name}' count as points. Each takes the cell that it is in.")
        points = systems.transform(placed.coordinates.points, placed.coordinates.crs, grid.crs)
        cells = locate(grid, points)
        inside = np.flatnonzero(contains(grid.shape, cells))
        columns = np.ravel_multi_index(tuple(cells[inside].T), grid.shape)
        return scipy.sparse.csr_matrix((np.ones(len(inside)), (inside, columns)), shape), None
    log.info(f"The rows of '{table.name}' are blocks of {blocks.grid}. Each takes the cells in it.")
    rows = placed.located
    overlaps = blocks.overlaps(grid).tocoo()
    filled = ensemble.shares.ravel() * ~np.isnan(read_window(ensemble, 0, [0]).ravel())
    covered = np.bincount(overlaps.col, overlaps.data)
    weights = overlaps.data * np.minimum(filled[overlaps.col] / covered[overlaps.col], 1)
    sizes = blocks.sizes[:, : grid.ndim].prod(axis=1) / np.prod(grid.cell_size)
    shares = np.zeros(len(table))
    shares[rows] = (np.bincount(overlaps.row, weights, len(rows)) / sizes).round(3).clip(0, 1)
    matrix = scipy.sparse.csr_matrix((weights, (rows[overlaps.row], overlaps.col)), shape)
    return matrix, shares if np.any((shares > 0) & (shares < 0.99)) else None


def _row_values(ensemble: Ensemble, variable: int, weights: Any, log: Log) -> Floats:
    """(member, row): the mean of the cells with values, or their commonest category."""
    layout = layout_of(ensemble)
    found = np.full((layout.members, weights.shape[0]), np.nan, np.float32)
    codes = np.array([code for code, _ in layout.categories])
    mass = weights
    if layout.density is not None:
        mass = weights @ scipy.sparse.diags(layout.density.ravel() + 1e-9)
    for member in range(layout.members):
        log.progress("Reading", member / layout.members)
        values = read_window(ensemble, variable, [member]).ravel()
        totals = mass @ ~np.isnan(values)
        if len(codes):
            means = codes[np.argmax([weights @ (values == code) for code in codes], axis=0)]
        else:
            means = mass @ np.nan_to_num(values) / np.where(totals > 0, totals, 1)
        found[member, totals > 0] = means[totals > 0]
    return found


def _joined(placed: PlacedTable, added: pd.DataFrame, log: Log) -> pd.DataFrame:
    """The table as it was read, then the new columns."""
    table = placed.table
    filled = added.notna().any(axis=1).to_numpy()
    if not filled.any():
        raise InputError(
            f"No row of '{table.name}' lies in a filled cell of --input. Check the CRS of both."
        )
    if not filled.all():
        log.warning(
            f"'{table.name}': {counted(int(np.sum(~filled)), 'row')} outside the filled cells "
            f"left blank; {table.where(~filled)}."
        )
    names = list(table.columns)
    for wanted in added.columns:
        name = free_name(wanted, names)
        names.append(name)
        if name != wanted:
            log.warning(f"'{table.name}' has a column '{wanted}', so the new one is '{name}'.")
    return pd.concat([table.frame, added.set_axis(names[len(table.columns) :], axis=1)], axis=1)


def _write_rows(placed: PlacedTable, rows: pd.DataFrame, path: Path, log: Log) -> None:
    """A CSV keeps the table's text, delimiter and decimal mark."""
    table = placed.table
    if path.suffix.lower() != ".csv" or table.geometry is not None:
        write_layer(_as_layer(placed, rows), path, log=log)
        return
    delimiter = table.delimiter.replace(" ", ",")
    cells = table.frame.iloc[:2000].astype(str).to_numpy().ravel()
    commas = table.delimiter in ";\t|" and pd.Series(cells).str.fullmatch(r"\s*-?\d+,\d+\s*").any()
    write_csv(rows, path, delimiter=delimiter, decimal="," if commas else ".")


def _as_blocks(placed: PlacedTable, grid: Grid) -> BlockModel | None:
    """None if the rows are to count as points, as those along holes are, however regular."""
    in_holes = placed.sizes is None and candidates(placed.others, "hole")
    if in_holes or not systems.same(placed.coordinates.crs, grid.crs):
        return None
    try:
        blocks = placed.blocks()
    except NoLattice:
        return None
    # Without sizes, only rows that are parallel to the cells are surely blocks.
    oblique = placed.sizes is None and (blocks.grid.azimuth - grid.azimuth) % 90
    return None if oblique or blocks.grid.ndim < grid.ndim else blocks


def _as_layer(placed: PlacedTable, rows: pd.DataFrame) -> pd.DataFrame:
    import geopandas

    table = placed.table
    fields = pd.concat([table.typed(), rows.iloc[:, len(table.columns) :]], axis=1)
    if table.geometry is not None:
        return geopandas.GeoDataFrame(fields, geometry=table.geometry)
    return point_layer(fields, placed.points, placed.coordinates.crs)
