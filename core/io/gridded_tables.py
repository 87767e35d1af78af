"""An image from a table: GSLIB's grid order, or rows with coordinates on a lattice."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

import numpy as np

from ..arrays import Floats
from ..ensemble import Ensemble, Layout, MemoryEnsemble
from ..errors import InputError
from ..grid import Grid, locate
from ..wording import counted, listed
from .columns import candidates
from .coordinates import read_coordinates
from .grades import missing_codes
from .tables import Table

_COUNT = r"(\d{1,18})"
_SIZE_IN_TITLE = re.compile(
    rf"^\s*{_COUNT}\s+{_COUNT}(?:\s+{_COUNT})?(\s+[-+.\d].*)?$|\({_COUNT}x{_COUNT}x{_COUNT}\)"
)
_MOST_CELLS_A_ROW = 50  # Sparser points are samples, not an image.


def held(grid: Grid, name: str, values: Floats) -> Ensemble:
    values = np.where(np.abs(values) < 1e20, values, np.nan).astype(np.float32)
    return MemoryEnsemble(Layout(grid, (name,), 1), {}, values.reshape(1, 1, *grid.shape))


def unplaced(size: Sequence[int]) -> Grid:
    size = tuple(size[:2] if len(size) == 3 and size[2] == 1 else size)
    return Grid((0,) * len(size), (1,) * len(size), size)


def from_table(
    table: Table, variable: str | None, size: Sequence[float] | None
) -> tuple[Ensemble, bool]:
    """A table with coordinates on a lattice, or GSLIB's order: x fastest, then y, then z."""
    located = {role: candidates(table.columns, role) for role in "xyz"}
    placed = table.geometry is not None or bool(located["x"] and located["y"])
    others = [c for c in table.columns if not (placed and any(c in f for f in located.values()))]
    if variable is None and len(others) != 1:
        raise InputError(
            f"'{table.name}' is not a raster, nor a table with one variable. "
            f"If it is an image, set --image-variable to one of: {listed(others)}."
        )
    column = others[0] if variable is None else table.find(variable, "--image-variable")
    cells = table.cells(column)
    if (worded := cells.unreadable | cells.below | cells.above).any():
        raise InputError(
            f"'{table.name}' is not a raster, and holds text on "
            f"{table.where(worded, column)}. An image needs numbers."
        )
    values = np.where(missing_codes(cells.values), np.nan, cells.values)
    if absent := int(np.isnan(values).sum()):
        table.log.info(f"'{table.name}': {counted(absent, 'cell')} blank or coded as nodata.")
    if placed:
        return _from_points(table, column, values), True
    grid = unplaced(_gslib_size(table, size))
    return held(grid, column, values.reshape(grid.shape)[:, ::-1]), False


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
    if math.prod(size) != len(table):
        raise InputError(
            f"'{table.name}' has {len(table):,} values, but {' x '.join(map(str, size))} cells "
            f"need {math.prod(size):,}. Mend its title or --image-size."
        )
    return size


def _from_points(table: Table, column: str, values: Floats) -> Ensemble:
    coordinates = read_coordinates(table, None, None, None, None)
    points = coordinates.points
    points = points if coordinates.z_source and np.ptp(points[:, 2]) != 0 else points[:, :2]
    irregular = InputError(
        f"The points of '{table.name}' are not the centres of a regular north-up grid, one a "
        "cell. Rasterize them first."
    )
    low, span = points.min(axis=0), np.ptp(points, axis=0)
    if np.isnan(span).any() or not span.all():
        raise irregular
    intervals = np.round(span / [_usual_step(axis) for axis in points.T])
    steps = (points - low) * intervals / span
    sparse = np.prod(intervals + 1) > _MOST_CELLS_A_ROW * len(points)
    if sparse or np.abs(steps - steps.round()).max() > 0.05:
        raise irregular
    cell = span / intervals
    crs = None if coordinates.guessed_degrees else coordinates.crs
    grid = Grid(tuple(low - cell / 2), tuple(cell), tuple(intervals + 1), crs)
    cells = np.ravel_multi_index(
        tuple(locate(grid, np.nan_to_num(coordinates.points)).T), grid.shape
    )
    if len(np.unique(cells)) < len(cells):
        raise irregular
    if absent := grid.cells - len(cells):
        table.log.info(f"'{table.name}' has no row for {counted(absent, 'cell')}, left as nodata.")
    image = np.full(grid.cells, np.nan)
    image[cells] = values
    return held(grid, column, image)


def _usual_step(coordinates: Floats) -> float:
    gaps = np.diff(np.unique(coordinates))
    return float(np.median(gaps[gaps > 1e-6 * gaps.max()]))
