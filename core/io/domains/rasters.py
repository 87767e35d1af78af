"""Domains on a grid: a categorical raster, or realizations of rock types."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...arrays import Floats, Integers, Mask
from ...deposit.control import Control
from ...deposit.domains import OUTSIDE, DomainMap, paired
from ...ensemble import Ensemble, layout_of, read_window
from ...errors import InputError
from ...geometry.shares import Heights
from ...grid import Grid, Image, contains, corners, level_centres, locate, look_up
from ...progress import Log
from ...simulate.zones import Layouts
from ...stats.decluster import Region
from .. import crs as systems
from ..rasters.ensembles import as_ensemble
from ..rasters.images import Raster
from ..rasters.realizations import stored_control
from .polygons import check_count

_MOST_RUNS = 10**7  # Of equal labels, to keep in memory at six bytes each.


@dataclass(frozen=True, eq=False)
class GriddedDomains(DomainMap):
    """Domains drawn on a grid, which keeps its CRS when they are projected."""

    names: tuple[str, ...]
    crs: str | None
    grid: Grid
    labels: Integers

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        grid = self.grid
        ends = corners(grid)
        low, high = systems.transform_box(ends.min(axis=0), ends.max(axis=0), grid.crs, self.crs)
        bottom, top = (grid.origin[2], grid.end[2]) if grid.ndim == 3 else (-np.inf, np.inf)
        return np.append(low, bottom), np.append(high, top)

    @property
    def outline(self) -> Floats:
        return corners(self.grid) if systems.same(self.grid.crs, self.crs) else super().outline

    @property
    def has_levels(self) -> bool:
        return self.grid.ndim == 3

    def projected(self, crs: str | None) -> DomainMap:
        return replace(self, crs=crs)

    def _in_grid_crs(self, points: Floats) -> Floats:
        return systems.transform(points, self.crs, self.grid.crs)


@dataclass(frozen=True, eq=False)
class RasterDomains(GriddedDomains):
    """Each code of a raster is a domain. A 2D raster reaches through all levels."""

    shares: Floats | None = field(default=None, kw_only=True)  # If its cells are partial.
    control: Control | None = field(default=None, kw_only=True)

    @property
    def cells(self) -> Grid:
        return self.grid

    def projected(self, crs: str | None) -> DomainMap:
        control = self.control if systems.same(self.grid.crs, crs) else None
        return replace(self, crs=crs, control=control)

    def cover(self, grid: Grid, ground: Heights | None = None) -> tuple[Integers, Floats | None]:
        labels, under = super().cover(grid, ground)
        if self.shares is None:
            return labels, under
        shares = self.shares.ravel()[source_cells(self.grid, grid)]
        return labels, shares if under is None else np.minimum(shares, under)

    def locate(self, points: Floats) -> Integers:
        return look_up(self.grid, self.labels, self._in_grid_crs(points), OUTSIDE)

    def paint(self, grid: Grid) -> Integers:
        """Levels are horizontal in both grids, so the plan is looked up only once."""
        plan = locate(self.grid, self._in_grid_crs(level_centres(grid)))[:, 1:]
        levels = locate(self.grid, np.outer(grid.z, [0, 0, 1]))[:, :1]
        found = np.full((len(levels), len(plan)), OUTSIDE, self.labels.dtype)
        inside = contains(self.grid.shape[1:], plan)
        held = contains(self.grid.shape[:1], levels)
        found[np.ix_(held, inside)] = self.labels[(levels[held], *plan[inside].T)]
        return found.reshape(grid.shape)


@dataclass(frozen=True, eq=False)
class RockModel(RasterDomains):
    """Domains whose boundaries differ in each realization. `labels` are the likeliest rocks."""

    ensemble: Ensemble
    possible: Mask  # (rock, level, row, column): whether any realization has it there.
    mosaic: Integers  # Each cell from another realization, so that every rock has its mean volume.
    checksum: str  # Of all realizations.
    runs: dict[int, tuple[Integers, Integers]]  # Run-length coded, where memory allows.

    @property
    def realizations(self) -> tuple[int, ...]:
        return tuple(map(layout_of(self.ensemble).number, range(self.ensemble.realizations)))

    @property
    def digest(self) -> str:
        return f"{self.grid} {self.realizations} {self.checksum}"

    def layouts(self, grid: Grid) -> Layouts:
        sources = None if grid == self.grid else source_cells(self.grid, grid)

        def layout(number: int) -> Integers:
            member = paired(number, self.realizations)
            held = self.runs.get(member)
            labels = np.repeat(*held) if held else _labels(self.ensemble, member).ravel()
            if sources is None:
                return labels.reshape(grid.shape)
            return np.where(sources == OUTSIDE, OUTSIDE, labels[sources])

        return layout

    def region(self, label: int) -> Region:
        return lambda points: replace(self, labels=self.mosaic).locate(points) == label

    def extents(self, grid: Grid) -> Callable[[int], Mask]:
        sources = source_cells(self.grid, grid)
        return lambda label: self.possible[label].ravel()[sources] & (sources != OUTSIDE)


def source_cells(source: Grid, grid: Grid) -> Integers:
    """The flat index in `source` of the centre of each cell of `grid`, or `OUTSIDE`."""
    cells = np.arange(source.cells, dtype=np.int32).reshape(source.shape)
    return RasterDomains((), grid.crs, source, cells).paint(grid)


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
    control = stored_control(raster.stack)
    return RasterDomains(names, image.grid.crs, image.grid, labels, shares=shares, control=control)


def rock_ensemble(given: Any) -> Ensemble | None:
    """What was given, if it holds several realizations of categories."""
    try:
        ensemble = as_ensemble(given, "--domains")
    except InputError:
        return None  # The reader of rasters takes it, or tells what is wrong.
    layout = layout_of(ensemble)
    return ensemble if layout.categories and layout.members > 1 and not layout.labels else None


def read_rock_model(ensemble: Ensemble, log: Log) -> RockModel:
    grid = ensemble.grid
    members = ensemble.realizations
    votes = np.zeros((len(ensemble.categories), *grid.shape), np.uint16)
    source = np.random.default_rng(0).integers(members, size=grid.shape, dtype=np.uint16)
    mosaic = np.full(grid.shape, OUTSIDE, np.int16)
    likeliest = mosaic.copy()
    most = np.zeros(grid.shape, np.uint16)
    digest = hashlib.sha256()
    runs = {}
    for member in reversed(range(members)):  # So that the earliest breaks a tie, as in `summarize`.
        log.progress("Reading", 1 - (member + 1) / members)
        labels = _labels(ensemble, member)
        digest.update(labels.data)
        starts = np.flatnonzero(np.append(True, np.diff(labels.ravel()) != 0))
        if len(starts) * members <= _MOST_RUNS:
            runs[member] = labels.ravel()[starts], np.diff(starts, append=grid.cells).astype("i4")
        np.copyto(mosaic, labels, where=source == member)
        for label, count in enumerate(votes):
            present = labels == label
            count += present
            np.copyto(likeliest, label, where=present & (count >= most))
            np.maximum(most, count, out=most)
    domains = (tuple(ensemble.categories.values()), grid.crs, grid, likeliest)
    shares = layout_of(ensemble).shares
    model = RockModel(*domains, ensemble, votes > 0, mosaic, digest.hexdigest(), runs)
    return replace(model, shares=shares, control=stored_control(ensemble))


def _labels(ensemble: Ensemble, member: int) -> Integers:
    values = read_window(ensemble, 0, [member])[0]
    labels = np.full(values.shape, OUTSIDE, np.int16)
    for label, code in enumerate(ensemble.categories):
        labels += (values == code) * np.int16(label - OUTSIDE)
    return labels
