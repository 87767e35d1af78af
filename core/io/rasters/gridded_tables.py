"""An image from a table: GSLIB's grid order, or rows with coordinates on a lattice."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...arrays import Floats
from ...ensemble import Ensemble, Layout, MemoryEnsemble
from ...errors import InputError
from ...grid import Grid
from ...wording import counted, listed
from ..domains.block_tables import BlockTable, has_places
from ..tables.columns import candidates
from ..tables.grades import without_codes
from ..tables.sheets import Lattice
from ..tables.table import Table

_AGAINST = ("-Z", "+Y", "-X")  # The levels, rows and columns of an image.
_COUNT = r"(\d{1,18})"
_SIZE_IN_TITLE = re.compile(
    rf"^\s*{_COUNT}\s+{_COUNT}(?:\s+{_COUNT})?(\s+[-+.\d].*)?$|\({_COUNT}x{_COUNT}x{_COUNT}\)"
)


def held(grid: Grid, name: str, values: Floats) -> Ensemble:
    values = np.where(np.abs(values) < 1e20, values, np.nan).astype(np.float32)
    return MemoryEnsemble(Layout(grid, (name,), 1), {}, values.reshape(1, 1, *grid.shape))


def unplaced(size: Sequence[int]) -> Grid:
    size = tuple(size[:2] if len(size) == 3 and size[2] == 1 else size)
    return Grid((0,) * len(size), (1,) * len(size), size)


def from_table(
    table: Table, variable: str | None, size: Sequence[float] | None, role: str = ""
) -> tuple[Ensemble, bool]:
    """A table with coordinates on a lattice, or GSLIB's order: x fastest, then y, then z.

    Of several columns, one whose name fits the `role` is taken.
    """
    blocks = BlockTable.of(table) if has_places(table) else None
    table, others = (blocks.table, blocks.others) if blocks else (table, table.columns)
    if variable is None and len(others) > 1 and role:
        others = candidates(others, role) or others
    if variable is None and len(others) != 1:
        raise InputError(
            f"'{table.name}' is not a raster, nor a table with one variable. "
            f"Name one after the path, as in '{table.name}:NAME': {listed(others)}."
        )
    column = others[0] if variable is None else table.find(variable, "--image-variable")
    cells = table.cells(column)
    if (worded := cells.unreadable | cells.below | cells.above).any():
        raise InputError(
            f"'{table.name}' is not a raster, and holds text on "
            f"{table.where(worded, column)}. An image needs numbers."
        )
    values = without_codes(table, column, cells.values)
    if absent := int(np.isnan(cells.values).sum()):
        table.log.info(f"'{table.name}': {counted(absent, 'cell')} blank, left as nodata.")
    if blocks:
        grid = blocks.blocks.grid
        if absent := int(np.count_nonzero(np.diff(blocks.blocks.in_parents.indptr) == 0)):
            table.log.info(
                f"'{table.name}' has no row for {counted(absent, 'cell')}, left as nodata."
            )
        return held(grid, column, blocks.means(values[blocks.rows], grid)), True
    lattice = _lattice(table, size)
    grid = unplaced(lattice.size)
    if lattice.corner and lattice.cell_size:
        grid = Grid(lattice.corner[: grid.ndim], lattice.cell_size[: grid.ndim], grid.size)
        table.log.info(f"By its header, '{table.name}' has {grid}.")
    return held(grid, column, _in_order(values, lattice)), lattice.corner is not None


def _in_order(values: Floats, lattice: Lattice) -> Floats:
    """As (level, row, column), with the north row first."""
    counts = dict(zip("XYZ", (*lattice.size, 1), strict=False))
    axes = lattice.order[:0:-2]
    cube = values.reshape([counts[axis] for axis in axes]).transpose([axes.index(a) for a in "ZYX"])
    return cube[tuple(slice(None, None, -1 if own in lattice.order else 1) for own in _AGAINST)]


def _lattice(table: Table, given: Sequence[float] | None) -> Lattice:
    own = table.lattice
    if own is None or (given and not own.corner):
        own = replace(own or Lattice(()), size=tuple(_gslib_size(table, given)))
    elif given and (*given, 1)[:3] != (*own.size, 1)[:3]:
        raise InputError(
            f"The header of '{table.name}' gives {' x '.join(map(str, own.size))} cells, and "
            "--image-size others. Leave --image-size out."
        )
    if math.prod(own.size) != len(table):
        raise InputError(
            f"'{table.name}' has {len(table):,} values, but {' x '.join(map(str, own.size))} cells "
            f"need {math.prod(own.size):,}. Mend its title or --image-size."
        )
    return own


def _gslib_size(table: Table, given: Sequence[float] | None) -> list[int]:
    match = _SIZE_IN_TITLE.search(table.title)
    if given is None and match is None:
        raise InputError(
            f"'{table.name}' has no coordinates, and no 'nx ny nz' as its title. "
            "Give its size with --image-size."
        )
    if match and match[4]:
        table.log.warning(
            f"The title of '{table.name}' goes on after nx ny nz, with '{match[4].strip()}'. "
            "Programs order those numbers differently, so they were not used."
        )
    titled = [int(n) for n in (match.group(1, 2, 3, 5, 6, 7) if match else ()) if n]
    size = [int(count) for count in given] if given else titled
    if len(size) not in (2, 3) or (given and size != list(given)):
        raise InputError("--image-size takes whole numbers of cells: nx,ny or nx,ny,nz.")
    return size
