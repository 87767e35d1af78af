"""The density of each cell of an ensemble, from a number, a formula, a raster or realizations."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...arrays import Floats, Integers
from ...deposit.domains import OUTSIDE
from ...ensemble import Ensemble, Layout, filled_cells, layout_of
from ...errors import InputError
from ...grid import Grid
from ...progress import Log
from ...resource.densities import parse_density
from ...resource.inventory import Regions
from ...run.limits import require_memory
from ...units import TONNES_A_CUBE
from ...wording import counted, listed
from ..domains.rasters import source_cells
from ..grids import ground_sizes
from ..source import Source
from .images import Raster, open_raster
from .realizations import ESTIMATES, match_members, units_of

_DENSEST = 23  # In t/m3: osmium.
_UNIT = "Give t/m3: 2700 kg/m3 is 2.7, and 12 ft3 a short ton is 2.67."
_DENSEST_ROCK = 8  # Massive galena. Tonnage factors in ft3 a ton start here.


class Density:
    """`number` serves wherever `raster` has no value. Without both, the layout has the density."""

    variable = None  # As of a `FormulaDensity`.

    def __init__(self, number: float | None, raster: Any, layout: Layout, log: Log) -> None:
        self._number = number
        self._recorded = layout.density
        self._log = log
        check_densities(np.array([number or 1]), "--density", log)
        self.raster = None if raster is None else _open(raster, layout.grid, log)
        self._held: tuple[Sequence[int], Floats] | None = None
        self._told: set[str] = set()
        if self.raster:
            stack = self.raster.stack
            self._members = [self.raster.members] * layout.members
            if stack.realizations > 1 and stack.record:
                matched = match_members(layout, layout_of(stack), "--density-raster", log)
                self._members = [[member] for member in matched]
            self._sources = source_cells(self.raster.grid, layout.grid)

    @property
    def of_whole_blocks(self) -> bool:
        """Whether `reblock` wrote it, so that it makes up for partly filled blocks."""
        return bool(self.raster and self.raster.stack.record.get("whole_blocks"))

    def of(self, member: int, cells: Integers) -> Floats:
        """The density of these cells of a realization, in t/m3."""
        if self.raster is None and self._number is None and self._recorded is not None:
            return self._recorded.take(cells).astype(float)
        if self.raster is None:
            return np.full(len(cells), self._number, float)
        name = f"'{self.raster.name}'"
        members = self._members[member]
        if self._held is None or self._held[0] != members:
            self._held = members, replace(self.raster, members=members).read().values.ravel()
        sources = self._sources.take(cells)
        values = np.where(sources == OUTSIDE, np.nan, self._held[1][sources].astype(float))
        if gaps := int(np.count_nonzero(missing := np.isnan(values))):
            lack = f"{name} has no density for {gaps:,} of {counted(len(values), 'cell')}"
            if self._number is None or gaps == len(values):
                raise InputError(
                    f"{lack} with a grade. Check its CRS and extent"
                    + ("." if gaps == len(values) else ", or give --density to fill the gaps.")
                )
            self._warn_once("gaps", f"{lack}, which take {self._number:g} t/m3.")
            values[missing] = self._number
        if voids := int(np.count_nonzero(values == 0)):
            self._warn_once(
                "voids", f"{name} is 0 in {counted(voids, 'cell')}: they weigh nothing."
            )
        check_densities(values, name, self._log)
        return values

    def _warn_once(self, subject: str, message: str) -> None:
        if subject not in self._told:
            self._told.add(subject)
            self._log.warning(message)


class FormulaDensity:
    """From each realization's own grades and domains. `variable` is it, if it was simulated."""

    of_whole_blocks = False

    def __init__(self, text: str, grades: Ensemble, regions: Regions | None, log: Log) -> None:
        self._rule = parse_density(text, grades.variables, regions.names if regions else ())
        self._name = f"--density '{text}'"
        self._grades = grades
        self._regions = regions
        self._log = log
        self.variable = self._rule.variable

    def of(self, member: int, cells: Integers) -> Floats:
        """A cell outside the domains weighs nothing."""
        filled = filled_cells(self._grades, member)
        rows = np.searchsorted(filled.cells, cells)
        used = {v: filled.values[v, rows] for v in self._rule.variables}
        regions = self._regions
        labels = regions.labels(member).take(cells) if regions and self._rule.by_domain else None
        values = np.nan_to_num(self._rule.of(used, labels))
        check_densities(values, self._name, self._log)
        return np.broadcast_to(values, len(cells))


def density_formula(given: float | str | None, raster: Any, ensemble: Ensemble) -> str | None:
    """The one that is given. Without any density, a variable that the record states in t/m3."""
    if isinstance(given, str) and raster is not None:
        raise InputError("--density is a formula, and --density-raster overrules it. Give one.")
    if given or raster is not None or layout_of(ensemble).density is not None:
        return given if isinstance(given, str) else None
    units = units_of(ensemble).grades
    return next((name for name in ensemble.variables if units.get(name) == TONNES_A_CUBE), None)


def check_densities(values: Floats, name: str, log: Log) -> None:
    low = values.min(initial=0)
    high = values.max(initial=0)
    if low < 0 or high > _DENSEST:
        raise InputError(f"{name} holds {low or high:g}, which is no density. {_UNIT}")
    if high > _DENSEST_ROCK:
        log.warning(f"{name} passes {_DENSEST_ROCK} t/m3, which no rock does. {_UNIT}")


def _open(given: Any, grid: Grid, log: Log) -> Raster:
    # Its note on taking the first realization would be untrue here.
    raster = replace(
        open_raster(given, "--density-raster", opening := Log(), role="density"), log=log
    )
    log.readings += opening.readings
    for warning in opening.warnings:
        log.warning(warning)
    name = f"'{raster.name}'"
    cells = raster.grid
    stack = raster.stack
    if len(stack.variables) > 1 and not (isinstance(given, str) and Source.split(given).part):
        raise InputError(
            f"{name} holds several variables ({listed(stack.variables, 10)}). Name the density "
            f"after the path, as in '{raster.name}:{stack.variables[-1]}', or extract it."
        )
    labels = layout_of(stack).labels
    if stack.categories or (labels and labels not in ESTIMATES):
        held = labels[0] if labels else "categories"
        raise InputError(f"{name} holds {held}. Give --density-raster densities in t/m3.")
    if not raster.placed or (cells.ndim == 3 and not raster.placed_in_z):
        same_plan = not raster.placed or np.allclose(
            cells.origin[:2] + cells.end[:2],
            grid.origin[:2] + grid.end[:2],
            rtol=0,
            atol=1e-3 * grid.cell_size[0],
        )
        if cells.shape != grid.shape or not same_plan:
            lacks = "elevations" if raster.placed else "coordinates"
            raise InputError(
                f"{name} has no {lacks}, so it must have just the cells of --input ({grid}). "
                "Give it those, or give a placed raster: one band, NetCDF, or made by Orecast."
            )
        log.info(f"{name} is laid cell on cell over --input, with its first level at the bottom.")
        return replace(raster, grid=grid)
    if cells.ndim > grid.ndim:
        raise InputError(f"{name} has levels and --input has none. Extract one level of it.")
    require_memory(16 * cells.cells, f"Reading {name}", "Clip or resample it.")
    if np.any(ground_sizes(raster, grid.crs)[: grid.ndim] < 0.67 * np.array(grid.cell_size)):
        log.warning(
            f"{name} has smaller cells than --input, and is read at each cell's centre only. "
            "For mean densities, use the block density of reblock."
        )
    return raster
