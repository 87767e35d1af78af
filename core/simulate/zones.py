"""Zones: each domain's cells and samples. They are simulated apart, and then merged."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Floats, Integers, Mask
from ..geometry.folds import Fold
from ..grid import Grid, Window, centres, contains, locate, step_vectors
from ..samples import Samples
from .runner import Adjustment, Batch, Simulator, Tick

LABEL_BYTES = 8  # For each cell: its labels and masks.
_PROBES = 50_000
Layouts = Callable[[int], Integers]  # From a realization's number, from 1, to each cell's domain.


@dataclass(frozen=True, eq=False)
class Zone:
    """One domain's cells and samples, on the smallest part of the grid that holds its cells."""

    name: str  # Empty if the run has no domains.
    window: Window
    grid: Grid
    mask: Mask
    samples: Samples  # They condition the cells.
    population: Samples  # They give the histogram: `samples`, unless those are too few.
    label: int = 0  # Its index among the domains.
    fold: Fold | None = None  # Distances are measured with it unfolded.
    unweighted: int = 0  # So many of the last samples lie across a soft boundary, or were added.
    added: int = 0  # So many of those came after the fit.

    @property
    def inside(self) -> Samples:
        """Its samples of the fit, without those across a soft boundary."""
        return self.samples.take(np.arange(len(self.samples) - self.unweighted))

    @property
    def new_samples(self) -> Samples:
        return self.samples.take(np.arange(-self.added, 0))

    def extended(self, new: Samples) -> Zone:
        """With more samples, which condition the cells and have no weight in the histogram."""
        if not len(new):
            return self
        samples = Samples.joined([self.samples, new])
        population = samples if self.population is self.samples else self.population
        unweighted = self.unweighted + len(new)
        return replace(
            self, samples=samples, population=population, unweighted=unweighted, added=len(new)
        )

    def on_cells_of(self, other: Zone) -> Zone:
        return self if other.mask is self.mask else replace(self, grid=other.grid, mask=other.mask)

    def cells_on(self, other: Zone) -> int:
        """How many cells it would fill on the grid of `other`, which may be finer."""
        return int(self.mask.sum()) * other.mask.size // self.mask.size

    def unfolded(self, points: Floats) -> Floats:
        return self.fold.unfolded(points) if self.fold else points

    def flat(self, samples: Samples) -> Samples:
        """Where a variogram sees these samples."""
        if self.fold is None:
            return samples
        return replace(
            samples,
            points=self.fold.unfolded(samples.points),
            sheet=self.fold.axes @ self.fold.turn,
        )

    @property
    def where(self) -> str:
        """Words that place a message in this domain; none if the run has no domains."""
        return f" in {self.name}" if self.name else ""

    @cached_property
    def cell_weights(self) -> tuple[Floats, bool]:
        """The declustering weights of the samples in or next to its cells, and whether those are
        nearly all. If not, each is weighted by the volume of the zone that is nearest to it.
        """
        places = probes(self, _PROBES)
        samples = self.samples
        gap, _ = KDTree(places).query(samples.points)
        cells = (self.mask.sum() / len(places)) ** (1 / self.grid.ndim)
        tree = KDTree(samples.points)
        near = gap <= 2 * max(self.grid.cell_size) * cells
        near[tree.query(places)[1]] = True
        weights = samples.weights * near
        if weights.sum() >= 0.98 * samples.weights.sum():
            return weights, True
        within = np.random.default_rng(0).uniform(-0.5, 0.5, (_PROBES, 3)) @ step_vectors(self.grid)
        nearest = tree.query(np.resize(places, within.shape) + within)[1]
        ground = (np.bincount(nearest, minlength=len(samples)) + 1e-3) * (weights > 0)
        return ground * (weights.sum() / (ground.sum() or 1)), False


def probes(zone: Zone, most: int) -> Floats:
    """The centres of the zone's cells, or of so many of them."""
    cells = np.flatnonzero(zone.mask)
    cells = np.random.default_rng(0).choice(cells, min(len(cells), most), replace=False)
    return centres(zone.grid, np.column_stack(np.unravel_index(cells, zone.mask.shape)))


class Part(NamedTuple):
    """A zone that is ready to be simulated."""

    zone: Zone
    simulator: Simulator
    adjustments: Sequence[Adjustment] = ()
    findings: Mapping[str, list[Any]] = {}  # Entries for the lists of those names in the record.


class Merged:
    """The simulators of several zones, as one simulator of the whole grid.

    Zones may overlap if `layouts` gives each cell's label in a realization, counted from 1.
    Unless one zone spans the grid, a batch holds only the cells to fill; see `spread`.
    """

    def __init__(self, grid: Grid, parts: Sequence[Part], layouts: Layouts | None = None) -> None:
        zones = [part.zone for part in parts]
        self.parts = parts
        self.cells = grid.cells
        self.lanes = parts[0].simulator.lanes
        self.nodes = sum(part.simulator.nodes for part in parts)
        self.is_one_zone = not layouts and [zone.mask.shape for zone in zones] == [grid.shape]
        self.widest = max(zone.mask.size for zone in zones)  # In cells.
        self._layouts = layouts
        self._filled = np.zeros(grid.shape, bool)
        for zone in zones:
            self._filled[zone.window] |= zone.mask
        self.shape = grid.shape if self.is_one_zone else (int(self._filled.sum()),)

    def __getstate__(self) -> dict[str, Any]:
        """The layouts come from a file, which another machine cannot read."""
        return vars(self) | {"_layouts": None}

    def layouts(self, numbers: range) -> Integers | None:
        """(realization, cell to fill)"""
        if self._layouts is None:
            return None
        return np.array([self._layouts(number + 1)[self._filled] for number in numbers])

    def realize(self, numbers: range, tick: Tick, layouts: Integers | None = None) -> Batch:
        """Another machine must be given the `layouts` of these realizations."""
        layouts = self.layouts(numbers) if layouts is None else layouts
        merged = np.empty(0, np.float32)
        fallbacks = Counter[str]()
        for zone, simulator, adjustments, _ in self.parts:
            batch = simulator.realize(numbers, tick)
            for adjustment in adjustments:
                batch = adjustment.apply(batch, numbers, tick)
            if self.is_one_zone:
                return batch
            if not merged.size:
                merged = np.full((*batch.values.shape[:2], *self.shape), np.nan, np.float32)
            cells = np.flatnonzero(zone.mask)
            inside = np.zeros_like(self._filled)
            inside[zone.window] = zone.mask
            places = np.flatnonzero(inside[self._filled])
            for lane, v in np.ndindex(merged.shape[:2]):
                kept = slice(None) if layouts is None else layouts[lane, places] == zone.label
                merged[lane, v][places[kept]] = batch.values[lane, v].take(cells[kept])
            fallbacks.update(batch.fallbacks)
            del batch  # Before the next zone makes another.
        return Batch(merged, fallbacks)

    def spread(self, values: Floats) -> Floats:
        """One realization of a batch, as (variable, level, row, column)."""
        if self.is_one_zone:
            return values
        whole = np.full((len(values), *self._filled.shape), np.nan, np.float32)
        for layer, filled in zip(whole, values, strict=True):
            layer[self._filled] = filled
        return whole


@dataclass(frozen=True, eq=False)
class Placement:
    """One sample for each sampled cell, on the grid or beyond it."""

    chosen: Integers  # Indices of the samples.
    cells: Integers  # Their (level, row, column).
    held: Mask  # Which of them lie in a cell to fill.
    centred: Mask  # Which of them lie at the centre of their cell.
    displaced: int  # Samples in cells to fill that gave way to another.

    @property
    def held_cells(self) -> tuple[Integers, ...]:
        return tuple(self.cells[self.held].T)


def place_samples(grid: Grid, mask: Mask | None, points: Floats) -> Placement:
    """Of several samples in one cell, the one nearest its centre stands for it.

    Averaging them instead would give the cell a larger support than its neighbours.
    Without a `mask`, no cell is to be filled.
    """
    cells = locate(grid, points)
    away = np.linalg.norm(points - centres(grid, cells), axis=1) / min(grid.cell_size)
    order = np.lexsort((away.round(6), *cells.T[::-1]))
    first = np.ones(len(order), bool)
    first[1:] = np.any(np.diff(cells[order], axis=0) != 0, axis=1)
    filled = contains(grid.shape, cells)
    filled[filled] = False if mask is None else mask[tuple(cells[filled].T)]
    chosen = order[first]
    displaced = int(filled[order[~first]].sum())
    return Placement(chosen, cells[chosen], filled[chosen], away[chosen] < 1e-4, displaced)
