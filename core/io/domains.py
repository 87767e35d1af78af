"""Domains from polygons or from a categorical raster."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from ..arrays import Floats, Integers
from ..ensemble import layout_of
from ..errors import InputError
from ..geometry.shares import Heights
from ..grid import Grid, Image, contains, corners, level_centres, locate, look_up
from ..problem.domains import OUTSIDE, DomainMap
from . import crs as systems
from .images import Raster
from .polygons import check_count


@dataclass(frozen=True, eq=False)
class RasterDomains(DomainMap):
    """Each code of a raster is a domain. A 2D raster reaches through all levels."""

    names: tuple[str, ...]
    crs: str | None
    grid: Grid  # In its own CRS.
    labels: Integers
    shares: Floats | None = field(default=None, kw_only=True)  # If its own cells are partial.

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        return grid_bounds(self.grid, self.crs)

    @property
    def outline(self) -> Floats:
        own = self.grid
        return corners(own) if systems.same(own.crs, self.crs) else super().outline

    @property
    def has_levels(self) -> bool:
        return self.grid.ndim == 3

    @property
    def cells(self) -> Grid:
        return self.grid

    def projected(self, crs: str | None) -> RasterDomains:
        return replace(self, crs=crs)

    def cover(self, grid: Grid, ground: Heights | None = None) -> tuple[Integers, Floats | None]:
        labels, under = super().cover(grid, ground)
        if self.shares is None:
            return labels, under
        shares = self.shares.ravel()[source_cells(self.grid, grid)]
        return labels, shares if under is None else np.minimum(shares, under)

    def locate(self, points: Floats) -> Integers:
        return look_up(self.grid, self.labels, self._in_own_crs(points), OUTSIDE)

    def paint(self, grid: Grid) -> Integers:
        """Levels are horizontal in both grids, so the plan is looked up only once."""
        plan = locate(self.grid, self._in_own_crs(level_centres(grid)))[:, 1:]
        levels = locate(self.grid, np.outer(grid.z, [0, 0, 1]))[:, :1]
        found = np.full((len(levels), len(plan)), OUTSIDE, self.labels.dtype)
        inside = contains(self.grid.shape[1:], plan)
        held = contains(self.grid.shape[:1], levels)
        found[np.ix_(held, inside)] = self.labels[(levels[held], *plan[inside].T)]
        return found.reshape(grid.shape)

    def _in_own_crs(self, points: Floats) -> Floats:
        return np.nan_to_num(systems.transform(points, self.crs, self.grid.crs), nan=1e30)


def grid_bounds(grid: Grid, crs: str | None) -> tuple[Floats, Floats]:
    ends = corners(grid)
    low, high = systems.transform_box(ends.min(axis=0), ends.max(axis=0), grid.crs, crs)
    bottom, top = (grid.origin[2], grid.end[2]) if grid.ndim == 3 else (-np.inf, np.inf)
    return np.append(low, bottom), np.append(high, top)


def source_cells(own: Grid, grid: Grid) -> Integers:
    """For each cell of `grid`, the flat index of the cell of `own` at its centre, or `OUTSIDE`."""
    cells = np.arange(own.cells, dtype=np.int32).reshape(own.shape)
    return RasterDomains((), grid.crs, own, cells).paint(grid)


def raster_domains(raster: Raster, image: Image) -> RasterDomains:
    known = ~np.isnan(image.values)
    codes, index = np.unique(image.values[known], return_inverse=True)
    if not len(codes) or np.any(codes != codes.round()):
        fault = "holds fractions" if len(codes) else "is all nodata"
        raise InputError(
            f"'{raster.name}' {fault}. --domains needs a whole number for each domain."
        )
    if np.abs(codes).max() >= 2**24:
        raise InputError(
            f"'{raster.name}' has codes of {2**24:,} or more, which cannot be told apart. "
            "Give --domains smaller codes, or declare the raster's nodata value."
        )
    check_count(len(codes), raster.name)
    labels = np.full(image.values.shape, OUTSIDE, np.int16)
    labels[known] = index
    names = tuple(raster.categories.get(int(code), str(int(code))) for code in codes)
    shares = layout_of(raster.stack).shares
    return RasterDomains(names, image.grid.crs, image.grid, labels, shares=shares)
