"""A block model from a table of the blocks' centres, with or without their sizes."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Floats, Integers
from ...errors import InputError
from ...geometry.blocks import BlockModel, NoLattice, infer_blocks
from ...geometry.shares import rounded
from ...grid import Grid
from ...progress import Log
from ...result import Result
from ...run.limits import require_memory
from ...units import LENGTH
from ...wording import counted, listed
from ..layers import layer_types
from ..source import Source
from ..tables.cells import is_number
from ..tables.columns import candidates, plain, size_column
from ..tables.coordinates import Coordinates, read_coordinates
from ..tables.grades import without_codes
from ..tables.measures import read_measures
from ..tables.reader import Table, read_table
from ..tables.text import is_text
from .meshes import is_mesh

_TEXT_RASTERS = {".asc", ".vrt", ".grd", ".hdr", ".xml"}
_MOST_VENDOR_LINES = 10
_FEW_CELLS = 500_000
_MOST_CELLS_A_ROW = 2000
_MOST_OVERLAP = 0.01  # Of the volume.
_LIGHTEST_ROCK = 0.8
_DENSEST_ROCK = 8


def is_table(given: Any, flag: str) -> bool:
    """Whether it is a table or a vector layer, and so no raster."""
    if isinstance(given, pd.DataFrame | Mapping):
        return not isinstance(given, Result)
    if not isinstance(given, str | os.PathLike) or is_mesh(given):
        return False
    source = Source.existing(given, flag)
    suffix = source.path.suffix.lower()
    head = source.head(4096)
    if suffix in _TEXT_RASTERS or head.lstrip()[:5].lower() in (b"ncols", b"<vrtd"):
        return False
    if suffix in (".gpkg", ".fgb", ".geojson", ".shp"):
        return suffix == ".shp" or bool(layer_types(source))
    is_raster = suffix in (".tif", ".tiff", ".nc", ".img", ".png") or source.path.is_dir()
    return suffix in (".xlsx", ".xlsm") or (is_text(head) and not is_raster and head[:4] != b"DSAA")


def has_places(table: Table) -> bool:
    by_parts = not (table.title or table.lattice)  # A GSLIB grid may hold perm_x and perm_y.
    named = all(candidates(table.columns, axis, by_parts) for axis in "xy")
    return table.geometry is not None or named


@dataclass(frozen=True, eq=False)
class PlacedTable:
    """Rows with their places, and with the sizes of blocks if they have such columns."""

    table: Table
    coordinates: Coordinates
    sizes: Floats | None
    others: list[str]  # The columns that are neither.

    @classmethod
    def of(cls, table: Table) -> PlacedTable:
        named = [size_column(table.columns, axis) for axis in "xyz"]
        named = named if all(named[:2]) else []
        others = [column for column in table.columns if column not in named]
        table = _without_vendor_lines(table, candidates(others, "x")[:1])
        # Vulcan gives the centres both along the model's own axes and in the world.
        world = [own for own in others if plain(own) in ("xworld", "yworld", "zworld")]
        placing = {column for axis in "xyz" for column in candidates(others, axis)} | set(world)
        others = [own for own in others if own in world or own not in placing or len(world) < 3]
        coordinates = read_coordinates(
            replace(table, frame=table.frame[others]), None, None, None, None, rows="blocks"
        )
        if coordinates.guessed_degrees:
            coordinates = replace(coordinates, crs=None)
        sizes = None
        named = named[: 2 + bool(coordinates.z_source)]
        if named:
            sizes = np.column_stack(
                [_size(table, *own, coordinates) for own in enumerate(filter(None, named))]
            )
        return cls(table, coordinates, sizes, [own for own in others if own not in placing])

    @property
    def located(self) -> Integers:
        """The rows that have a place, and a size above zero if there are sizes."""
        points = self.coordinates.points[:, : 2 + bool(self.coordinates.z_source)]
        sized = True if self.sizes is None else np.all(self.sizes > 0, axis=1)
        return np.flatnonzero(~np.isnan(points).any(axis=1) & sized)

    def blocks(self) -> BlockModel:
        """One for each of `located`. Raises `NoLattice` if they are none."""
        table = self.table
        rows = self.located
        if not len(rows):
            raise NoLattice("have no place or no size")
        points = np.nan_to_num(self.coordinates.points[rows])
        sizes = None if self.sizes is None else self.sizes[rows]
        ndim = 3 if np.ptp(points[:, 2]) or (sizes is not None and sizes.shape[1] == 3) else 2
        if sizes is not None and sizes.shape[1] < ndim:
            sizes = np.column_stack([sizes, infer_blocks(points, None)[1][:, 2]])
        grid, sizes = infer_blocks(points[:, :ndim], sizes)
        remedy = f"Its grid is {grid}: look for a block that lies far from the others."
        if grid.cells > max(_FEW_CELLS, _MOST_CELLS_A_ROW * len(rows)):
            far = table.where(
                rows[[np.abs(points - np.median(points, axis=0)).max(axis=1).argmax()]]
            )
            raise NoLattice(f"are too few for their {grid.cells:,} cells; the farthest is {far}")
        require_memory(40 * grid.cells, f"Reading '{table.name}'", remedy)
        blocks = BlockModel(replace(grid, crs=self.coordinates.crs), points, sizes)
        filled = np.asarray(blocks.in_parents.sum(axis=0)).ravel()
        if (excess := np.maximum(filled - 1, 0).sum() / filled.sum()) > _MOST_OVERLAP:
            raise NoLattice(f"are not the centres of a regular grid, as {excess:.0%} overlap")
        if crowded := np.flatnonzero(filled > 1.02).tolist():
            where = table.where(rows[np.unique(blocks.in_parents[:, crowded].indices)])
            table.log.warning(f"Some blocks of '{table.name}' overlap, and count once: {where}.")
        return blocks


def _size(table: Table, axis: int, column: str, coordinates: Coordinates) -> Floats:
    """In the unit that it states, or else in that of its coordinate."""
    sizes = read_measures(table, column, LENGTH)
    if sizes.unit and coordinates.unit:
        return sizes.converted(sizes.numbers, coordinates.unit)
    return sizes.numbers * coordinates.scales[axis]


def _without_vendor_lines(table: Table, x: list[str]) -> Table:
    """Some programs describe the columns on the lines under the header."""
    count = 0
    for cells in table.frame[[table.columns[0], *x]].iloc[:_MOST_VENDOR_LINES].itertuples(False):
        first = str(cells[0]).strip()
        place = str(cells[-1]).strip()
        if not x or not (
            first.endswith(":") or (place.lower() not in ("", "nan") and not is_number(place))
        ):
            break
        count += 1
    if count in (0, len(table)):
        return table
    table.log.info(f"'{table.name}' has {counted(count, 'more header line')}, which are skipped.")
    return table.take(np.arange(count, len(table)))


@dataclass(frozen=True, eq=False)
class BlockTable:
    table: Table
    rows: Integers  # Of each block.
    blocks: BlockModel
    others: list[str]
    counts: Floats  # The share of each block that counts.

    @classmethod
    def of(cls, table: Table) -> BlockTable:
        placed = PlacedTable.of(table)
        log = table.log
        table = placed.table
        rows = placed.located
        try:
            blocks = placed.blocks()
        except NoLattice as fault:
            raise InputError(
                f"The rows of '{table.name}' {fault}. A block model needs a row for each block, "
                "with its centre in world coordinates, and for sub-blocks their size, as in "
                "XINC, YINC and ZINC. It may be rotated about the vertical only."
            ) from None
        if len(lost := np.setdiff1d(np.arange(len(table)), rows)):
            log.warning(
                f"'{table.name}': {counted(len(lost), 'row')} without a place or a size left out; "
                f"{table.where(lost)}."
            )
        volumes = blocks.sizes.prod(axis=1)
        parent = math.prod(blocks.grid.cell_size)
        small = int(np.count_nonzero(volumes < 0.999 * parent))
        log.info(
            f"'{table.name}' has {counted(len(rows), 'block')}"
            + f", {small:,} of them sub-blocks," * bool(small)
            + f" that hold {volumes.sum():.6g}, in {blocks.grid}."
            + " Their sizes are inferred from their centres." * (placed.sizes is None)
        )
        found = cls(table, rows, blocks, placed.others, np.ones(len(rows)))
        if "SHARE" in placed.others and np.all(
            np.abs((own := found.numbers("SHARE")) - 0.5) <= 0.5
        ):
            log.info(f"Each block of '{table.name}' counts for its SHARE.")
            return replace(found, counts=own)
        if placed.sizes is None and len(placed.others) == 1:  # A raster in rows.
            known = ~np.isnan(found.numbers(placed.others[0]))
            if known.any() and not known.all():
                blank = counted(int(np.sum(~known)), "block")
                log.info(
                    f"'{table.name}': {blank} without '{placed.others[0]}' left out, as nodata."
                )
                return replace(found, counts=1.0 * known)
        return found

    def numbers(self, column: str) -> Floats:
        return without_codes(self.table, column, self.table.numbers(column))[self.rows]

    def means(self, values: Floats, grid: Grid) -> Floats:
        """Each cell's mean by volume of a value for each block; NaN where it has none."""
        overlaps = self.blocks.overlaps(grid).T
        known = ~np.isnan(values)
        volumes = overlaps @ (known * self.counts)
        totals = overlaps @ (np.where(known, values, 0) * self.counts)
        return (totals / np.where(volumes > 0, volumes, np.nan)).reshape(grid.shape)

    def shares(self, grid: Grid) -> Floats:
        return rounded(self.blocks.overlaps(grid).T @ self.counts).reshape(grid.shape)

    def density(self, grid: Grid, log: Log) -> Floats | None:
        """In t/m3, if one column holds it. Cells without one take the table's mean."""
        columns = candidates(self.others, "density")
        name = f"'{self.table.name}'"
        if len(columns) > 1:
            log.warning(f"{name} has several densities, so none is used: {listed(columns)}.")
        if len(columns) != 1 or self.blocks.grid.ndim < grid.ndim:
            return None
        values = self.numbers(columns[0])
        name = f"'{columns[0]}' of {name}"
        values[values < 0] = np.nan
        if not (rock := values[values > 0]).size:
            return None
        if np.median(rock) > 1000:
            what = "taken to be in kg/m3"
            known = self.rows[values > 0]
            self.table.tell("unit", columns[0], known, what, serious=False)
            values = values / 1000
            rock = rock / 1000
        if rock.max() > _DENSEST_ROCK or np.median(rock) < _LIGHTEST_ROCK:
            span = f"{rock.min():g} to {rock.max():g}"
            log.warning(f"{name} runs from {span}, which is not rock in t/m3, so it is not used.")
            return None
        if gaps := int(np.isnan(values).sum()):
            log.warning(
                f"{name} is blank in {counted(gaps, 'block')}, which take {rock.mean():.3g}."
            )
        log.info(f"The density of the blocks is {name}.")
        return np.nan_to_num(
            self.means(np.nan_to_num(values, nan=rock.mean()), grid), nan=rock.mean()
        )


def read_block_table(given: Any, flag: str, log: Log) -> BlockTable | None:
    """None if it is a raster, or a table without coordinates."""
    if not is_table(given, flag):
        return None
    table = read_table(given, flag, log)
    return BlockTable.of(table) if has_places(table) else None
