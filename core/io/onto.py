"""An ensemble's values on the rows of the user's own block model or points."""

from __future__ import annotations

import contextlib
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import scipy

from ..arrays import Floats
from ..ensemble import Ensemble, layout_of, read_window
from ..errors import InputError
from ..geometry.lattices import NoLattice
from ..grid import contains, locate
from ..progress import Log
from ..wording import counted
from . import crs as systems
from .block_tables import PlacedTable
from .late import geopandas
from .layers import free_name, point_layer, write_layer


def row_weights(placed: PlacedTable, ensemble: Ensemble, log: Log) -> tuple[Any, Floats | None]:
    """A sparse (row, cell). A block takes the cells in it by volume, and a point its own cell.

    With it comes the share of each block that is in filled cells, unless all are whole.
    """
    table = placed.table
    grid = ensemble.grid
    rows = placed.located
    if grid.ndim == 3 and not placed.coordinates.z_source:
        raise InputError(f"--input is 3D, but '{table.name}' has no elevations. Add a column Z.")
    blocks = None
    shares = None
    if systems.same(placed.coordinates.crs, grid.crs):
        with contextlib.suppress(NoLattice):
            blocks = placed.blocks()
    # Without sizes, only rows that are parallel to the cells are surely blocks.
    if blocks and placed.sizes is None and (blocks.grid.azimuth - grid.azimuth) % 90:
        blocks = None
    if blocks and blocks.grid.ndim >= grid.ndim:
        log.info(
            f"The rows of '{table.name}' are blocks of {blocks.grid}. Each takes the cells in it."
        )
        found = blocks.overlaps(grid).tocoo()
        row = rows[found.row]
        cell = found.col
        weights = found.data
        filled = ensemble.shares.ravel() * ~np.isnan(read_window(ensemble, 0, [0]).ravel())
        held = filled[cell]
        tabled = np.bincount(cell, weights)[cell]
        weights = weights * np.minimum(held / tabled, 1)
        sizes = blocks.sizes[:, : grid.ndim].prod(axis=1) / np.prod(grid.cell_size)
        shares = np.zeros(len(table))
        shares[rows] = (np.bincount(found.row, weights, len(rows)) / sizes).round(3).clip(0, 1)
        shares = shares if np.any((shares > 0) & (shares < 0.99)) else None
    else:
        log.info(f"The rows of '{table.name}' count as points. Each takes the cell that it is in.")
        rows = np.flatnonzero(~np.isnan(placed.coordinates.points[:, : grid.ndim]).any(axis=1))
        points = systems.transform(
            placed.coordinates.points[rows], placed.coordinates.crs, grid.crs
        )
        cells = locate(grid, np.nan_to_num(points, nan=1e30))
        row = rows[on := contains(grid.shape, cells)]
        cell = np.ravel_multi_index(tuple(cells[on].T), grid.shape)
        weights = np.ones(len(row))
    return scipy.sparse.csr_matrix((weights, (row, cell)), (len(table), grid.cells)), shares


def row_values(ensemble: Ensemble, variable: int, weights: Any, log: Log) -> Floats:
    """(member, row): the mean of the cells with values, or their commonest category."""
    layout = layout_of(ensemble)
    found = np.full((layout.members, weights.shape[0]), np.nan, np.float32)
    codes = np.array([code for code, _ in layout.categories])
    mass = (
        weights
        if layout.density is None
        else weights @ scipy.sparse.diags(layout.density.ravel() + 1e-9)
    )
    for member, own in enumerate(found):
        log.progress("Reading", member / layout.members)
        values = read_window(ensemble, variable, [member]).ravel()
        totals = mass @ ~np.isnan(values)
        if len(codes):
            means = codes[np.argmax([weights @ (values == code) for code in codes], axis=0)]
        else:
            means = mass @ np.nan_to_num(values) / np.where(totals > 0, totals, 1)
        own[totals > 0] = means[totals > 0]
    return found


def joined(placed: PlacedTable, added: pd.DataFrame, log: Log) -> pd.DataFrame:
    """The table as it was read, then the new columns."""
    table = placed.table
    if not (filled := added.notna().any(axis=1).to_numpy()).any():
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
        names.append(name := free_name(wanted, names))
        if name != wanted:
            log.warning(f"'{table.name}' has a column '{wanted}', so the new one is '{name}'.")
    return pd.concat([table.frame, added.set_axis(names[len(table.columns) :], axis=1)], axis=1)


def as_layer(placed: PlacedTable, rows: pd.DataFrame) -> geopandas.GeoDataFrame:
    table = placed.table
    coordinates = placed.coordinates
    fields = pd.concat([table.typed(), rows.iloc[:, len(table.columns) :]], axis=1)
    if table.geometry is not None:
        return geopandas.GeoDataFrame(fields, geometry=table.geometry)
    points = coordinates.points[:, : 2 + bool(coordinates.z_source)]
    return point_layer(fields, points, coordinates.crs)


def write_rows(placed: PlacedTable, rows: pd.DataFrame, path: Path, log: Log) -> None:
    """A CSV keeps the table's own text, delimiter and decimal mark."""
    table = placed.table
    if path.suffix.lower() != ".csv" or table.geometry is not None:
        write_layer(as_layer(placed, rows), path, log=log)
        return
    delimiter = table.delimiter.replace(" ", ",")
    cells = table.frame.iloc[:2000].astype(str).to_numpy().ravel()
    commas = table.delimiter in ";\t|" and pd.Series(cells).str.fullmatch(r"\s*-?\d+,\d+\s*").any()
    rows.to_csv(
        path,
        sep=delimiter,
        decimal=".,"[int(commas)],
        index=False,
        encoding="utf-8-sig",
        lineterminator="\n",
    )
