"""A block model from a table of the blocks' centres, with or without their sizes."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Floats, Integers
from ...errors import InputError
from ...formats import ENSEMBLE_FORMATS
from ...geometry.blocks import BlockModel, NoLattice, infer_blocks
from ...geometry.shares import rounded
from ...grid import Grid
from ...progress import Log
from ...result import Result
from ...run.limits import require_memory
from ...units import DENSITY, LENGTH
from ...wording import counted, listed
from ..layers import layer_types
from ..source import Source
from ..tables.categories import read_names
from ..tables.columns import PLAN_ROLES, candidates, fits, plain, plan_candidates, size_column
from ..tables.coordinates import Coordinates, read_coordinates
from ..tables.grades import without_codes
from ..tables.measures import read_measures
from ..tables.reader import read_table
from ..tables.table import Table
from ..tables.text import is_text
from .meshes import is_mesh
from .vendors import Header, Prototype

_RASTER_ENDINGS = {*ENSEMBLE_FORMATS, "vrt", "grd", "hdr", "xml", "img", "png"}
_RASTER_STARTS = (b"ncols", b"nrows", b"north:", b"<vrtd", b"dsaa")  # Of rasters in text.
_OF_A_PROTOTYPE = re.compile(r"(?i)[XYZ](?:MORIG|0)|N[XYZ]|IJK|(?:ANGLE|ROTAXIS)[123]")
_FEW_CELLS = 500_000
_MOST_CELLS_A_ROW = 2000
_MOST_OVERLAP = 0.01  # Of the volume.
_LIGHTEST_ROCK = 0.8
_DENSEST_ROCK = 8


@dataclass(frozen=True, eq=False)
class PlacedTable:
    """Rows with their places, and with the sizes of blocks if they have such columns."""

    table: Table
    coordinates: Coordinates
    sizes: Floats | None
    others: list[str]  # The columns that are neither.
    prototype: Prototype | None = None
    turned: bool = False  # Whether its header says that it is rotated.

    @classmethod
    def of(cls, table: Table) -> PlacedTable:
        sized = [size_column(table.columns, axis) for axis in "xyz"]
        size_columns = [column for column in sized if column] if all(sized[:2]) else []
        others = [column for column in table.columns if column not in size_columns]
        header = Header.of(table, size_columns)
        table = header.removed(table)
        # Vulcan gives the centres both along the model's axes and in the world.
        world = {column for column in others if plain(column) in ("xworld", "yworld", "zworld")}
        east, north = plan_candidates(others, "xy", True)
        placing = {*east, *north, *candidates(others, "z"), *world}
        if len(world) >= 3:
            others = [column for column in others if column not in placing - world]
        coordinates = read_coordinates(
            replace(table, frame=table.frame[others]), None, None, None, None, rows="blocks"
        )
        if coordinates.guessed_degrees:
            coordinates = replace(coordinates, crs=None)
        size_columns = size_columns[: 3 if coordinates.z_source else 2]
        sizes = [_size(table, axis, name, coordinates) for axis, name in enumerate(size_columns)]
        others = [column for column in others if column not in (*placing, *coordinates.columns)]
        stacked = np.column_stack(sizes) if sizes else None
        prototype = Prototype.of(table) if len(world) < 3 and table.geometry is None else None
        if prototype:
            coordinates = replace(coordinates, points=prototype.centres)
            others = [column for column in others if not _OF_A_PROTOTYPE.fullmatch(column)]
        if header.to_centres and stacked is not None:
            centres = coordinates.points.copy()
            centres[:, : len(sizes)] += header.to_centres * stacked
            coordinates = replace(coordinates, points=centres)
        return cls(table, coordinates, stacked, others, prototype, header.turned)

    @property
    def points(self) -> Floats:
        """Each row's (x, y), with z if the table has elevations."""
        return self.coordinates.points[:, : 3 if self.coordinates.z_source else 2]

    @property
    def located(self) -> Integers:
        """The rows that have a place, and a size above zero if there are sizes."""
        sized = True if self.sizes is None else np.all(self.sizes > 0, axis=1)
        return np.flatnonzero(~np.isnan(self.points).any(axis=1) & sized)

    def blocks(self) -> BlockModel:
        """One for each of `located`. Raises `NoLattice` if the rows are not blocks."""
        table = self.table
        rows = self.located
        if not len(rows):
            raise NoLattice("have no place or no size")
        points = np.nan_to_num(self.coordinates.points[rows])
        sizes = None if self.sizes is None else self.sizes[rows]
        ndim = 3 if np.ptp(points[:, 2]) or (sizes is not None and sizes.shape[1] == 3) else 2
        if sizes is not None and sizes.shape[1] < ndim:
            sizes = np.column_stack([sizes, infer_blocks(points, None)[1][:, 2]])
        grid = None
        if self.prototype and sizes is not None and ndim == 3:
            grid = self.prototype.parents(rows, sizes)
        if grid is None or sizes is None:
            grid, sizes = infer_blocks(points[:, :ndim], sizes)
        if self.turned and not grid.azimuth:
            raise NoLattice("are not rotated, though the line under their origin says so")
        remedy = f"Its grid is {grid}: look for a block that lies far from the others."
        if grid.cells > max(_FEW_CELLS, _MOST_CELLS_A_ROW * len(rows)):
            distances = np.abs(points - np.median(points, axis=0)).max(axis=1)
            far = table.where(rows[[distances.argmax()]])
            raise NoLattice(f"are too few for their {grid.cells:,} cells; the farthest is {far}")
        require_memory(40 * grid.cells, f"Reading '{table.name}'", remedy)
        blocks = BlockModel(replace(grid, crs=self.coordinates.crs), points, sizes)
        filled = np.asarray(blocks.in_parents.sum(axis=0)).ravel()
        excess = np.maximum(filled - 1, 0).sum() / filled.sum()
        if excess > _MOST_OVERLAP:
            raise NoLattice(f"are not the centres of a regular grid, as {excess:.0%} overlap")
        if crowded := np.flatnonzero(filled > 1.02).tolist():
            where = table.where(rows[np.unique(blocks.in_parents[:, crowded].indices)])
            table.log.warning(f"Some blocks of '{table.name}' overlap, and count once: {where}.")
        return blocks


@dataclass(frozen=True, eq=False)
class BlockTable:
    """The rows of a table that are blocks. `others` are the columns besides places and sizes."""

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
        small = int(np.count_nonzero(volumes < 0.999 * math.prod(blocks.grid.cell_size)))
        split = f", {small:,} of them sub-blocks," if small else ""
        inferred = " Their sizes are inferred from their centres." if placed.sizes is None else ""
        log.info(
            f"'{table.name}' has {counted(len(rows), 'block')}{split} that hold "
            f"{volumes.sum():.6g}, in {blocks.grid}.{inferred}"
        )
        whole = cls(table, rows, blocks, placed.others, np.ones(len(rows)))
        return replace(whole, counts=whole._counts(sized=placed.sizes is not None))

    def _counts(self, sized: bool) -> Floats:
        name = f"'{self.table.name}'"
        if "SHARE" in self.others:
            shares = self.numbers("SHARE")
            if np.all((shares >= 0) & (shares <= 1)):
                self.table.log.info(f"Each block of {name} counts for its SHARE.")
                return shares
        if not sized and len(self.others) == 1:  # A raster in rows.
            column = self.others[0]
            if fits(column, "domain", "rock") or self.table.cells(column).unreadable.any():
                known = read_names(self.table, column)[self.rows] != ""
            else:
                known = ~np.isnan(self.numbers(column))
            if known.any() and not known.all():
                blank = f"{counted(int(np.sum(~known)), 'block')} without '{column}'"
                self.table.log.info(f"{name}: {blank} left out, as nodata.")
                return known.astype(float)
        return self.counts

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
        if stated := self.table.unit(columns[0], DENSITY):
            values = values * stated.size
        name = f"'{columns[0]}' of {name}"
        values[values < 0] = np.nan
        rock = values[values > 0]
        if not rock.size:
            return None
        if np.median(rock) > 1000:
            known = self.rows[values > 0]
            self.table.tell("unit", columns[0], known, "taken to be in kg/m3", serious=False)
            values = values / 1000
            rock = rock / 1000
        if rock.max() > _DENSEST_ROCK or np.median(rock) < _LIGHTEST_ROCK:
            span = f"{rock.min():g} to {rock.max():g}"
            log.warning(f"{name} runs from {span}, which is not rock in t/m3, so it is not used.")
            return None
        mean = rock.mean()
        if gaps := int(np.isnan(values).sum()):
            log.warning(f"{name} is blank in {counted(gaps, 'block')}, which take {mean:.3g}.")
        log.info(f"The density of the blocks is {name}.")
        return np.nan_to_num(self.means(np.nan_to_num(values, nan=mean), grid), nan=mean)


def is_table(given: Any, flag: str) -> bool:
    """Whether it is a table or a vector layer, and so no raster."""
    if isinstance(given, pd.DataFrame | Mapping):
        return not isinstance(given, Result)
    if not isinstance(given, str | os.PathLike) or is_mesh(given):
        return False
    source = Source.existing(given, flag)
    ending = source.path.suffix.lower()[1:]
    head = source.head(4096)
    if ending in _RASTER_ENDINGS or head.lstrip(b"\xef\xbb\xbf \t\r\n").lower().startswith(
        _RASTER_STARTS
    ):
        return False
    if ending in ("gpkg", "fgb", "geojson"):
        return bool(layer_types(source))
    return ending in ("shp", "xlsx", "xlsm") or (is_text(head) and not source.path.is_dir())


def has_places(table: Table) -> bool:
    by_parts = not (table.title or table.lattice)  # A GSLIB grid may hold perm_x and perm_y.
    named = any(all(candidates(table.columns, r, by_parts) for r in pair) for pair in PLAN_ROLES)
    return table.geometry is not None or named


def read_block_table(given: Any, flag: str, log: Log) -> BlockTable | None:
    """None if it is a raster, or a table without coordinates."""
    if not is_table(given, flag):
        return None
    table = read_table(given, flag, log)
    return BlockTable.of(table) if has_places(table) else None


def _size(table: Table, axis: int, column: str, coordinates: Coordinates) -> Floats:
    """In the unit that it states, or else in that of its coordinate."""
    sizes = read_measures(table, column, LENGTH)
    if sizes.unit and coordinates.unit:
        return sizes.converted(sizes.numbers, coordinates.unit)
    return sizes.numbers * coordinates.scales[axis]
