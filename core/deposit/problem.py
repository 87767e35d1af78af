"""What is to be simulated, from what."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import scipy
from scipy.spatial import KDTree

from ..arrays import Floats, Integers, Mask
from ..ensemble import Layout
from ..geometry.folds import Fold
from ..grid import Grid, bounding_window, centres, crop, in_cells, look_up, step_vectors
from ..progress import Log
from ..samples import Samples
from ..simulate.cosim.hierarchy import Hierarchy
from ..simulate.hosim.training import Training
from ..simulate.zones import Layouts, Zone
from ..stats.anisotropy import spread_directions
from ..stats.variogram.document import Entry
from ..units import DataUnits
from ..wording import counted, listed
from .control import Control, control_of
from .domains import OUTSIDE
from .drilling import Drilling, hole_groups
from .sample_sets import FEWEST_SAMPLES, SampleSet, declustered, require_histogram
from .volume import VolumeRule, describe_volume, drilled_volume


@dataclass(frozen=True, eq=False)
class Secondary:
    """What the user knows besides the samples."""

    variograms: list[Entry] | None = None
    images: Sequence[Training] = ()  # One for each variable, with a cell for each point.
    azimuths: Floats | None = None  # On the grid, NaN where there are none.
    links: Hierarchy = ()  # Between the variables, with the lines that bound them.
    trend: Floats | None = None  # On the grid: what the histogram is to follow.
    fold: Fold | None = None  # A surface for the continuity to follow.


@dataclass(frozen=True, eq=False)
class Problem(SampleSet):
    grid: Grid
    labels: Integers  # Each cell's domain, or `OUTSIDE` if it is not to be filled.
    discretization: tuple[int, int, int] = (1, 1, 1)  # The points in a cell along x, y and z.
    secondary: Secondary = Secondary()
    hidden: int = 0  # How many samples were taken out, to be forecast.
    rule: VolumeRule | None = None  # If the cells are limited to the drilled volume.
    volume: Mapping[str, Any] | None = None  # Its figures.
    shares: Floats | None = None  # Of each cell, in a domain and under the ground. None for all.
    density: Floats | None = None
    soft_boundary: float = 0  # Samples this near to a domain condition it too.
    sheets: Mapping[int, Fold] = field(default_factory=dict)  # The middle of each thin domain.
    folds: Mapping[int, Fold] = field(default_factory=dict)  # What each domain follows.
    figures: Mapping[str, Any] = field(default_factory=dict)  # Of the inputs, for the result.
    units: DataUnits = field(default_factory=DataUnits)

    def layout(self, members: int) -> Layout:
        samples = self.samples
        shares = None if self.shares is None else self.shares * self.active
        return Layout(
            self.grid, samples.names, members, (), samples.categories, (), shares, self.density
        )

    @property
    def active(self) -> Mask:
        return np.asarray(self.labels != OUTSIDE)

    @property
    def on_blocks(self) -> bool:
        return max(self.discretization) > 1

    @property
    def filled_volume(self) -> float:
        cells = self.active if self.shares is None else self.shares[self.active]
        return float(cells.sum(dtype=float)) * math.prod(self.grid.cell_size)

    def shares_of(self, label: int) -> Floats:
        return (self.labels == label) * (np.float32(1) if self.shares is None else self.shares)

    def as_one_domain(self) -> Problem:
        """The same cells, which the domains then only clip."""
        rule = self.rule
        if rule and rule.allowed is not None:
            rule = replace(rule, allowed=np.minimum(rule.allowed, 0))
        return replace(self, domains=None, labels=np.minimum(self.labels, 0), rule=rule)

    def without_holes(self, holes: Integers) -> Problem:
        """The same problem without these of `drillholes`."""
        kept = ~np.isin(self.drillholes, holes)
        samples = self.samples.take(kept)
        labels = self.sample_labels[kept]
        hidden = self.hidden + len(kept) - len(samples)
        problem = replace(self, samples=samples, sample_labels=labels, hidden=hidden)
        return problem.within(self.rule) if self.rule else problem

    def within(self, rule: VolumeRule, drilling: Drilling | None = None) -> Problem:
        """Only the cells of the drilled volume."""
        allowed = self.labels if rule.allowed is None else rule.allowed
        volume = drilled_volume(self.grid, self.samples, rule, drilling)
        labels = np.where(volume.cells, allowed, OUTSIDE).astype(np.int16)
        figures = describe_volume(volume, self.grid, labels != OUTSIDE)
        return replace(self, labels=labels, rule=replace(rule, allowed=allowed), volume=figures)

    def control(self) -> Control | None:
        """The samples that speak for the cells. Simulated domains rest on their own run's."""
        if self.domains and self.domains.control and self.domains.has_levels:
            return self.domains.control
        return control_of(self.samples, not (self.rule and self.rule.laid_over_samples))

    def _declustered(self, label: int, name: str, samples: Samples, log: Log) -> Samples:
        if fold := self.sheets.get(label):
            cells = self.grid, self.shares_of(label), fold.layered
            return declustered(samples, self.declustering, cells, log, name)
        if self.rule is None:
            return super()._declustered(label, name, samples, log)
        return declustered(samples, self.declustering, (self.grid, self.labels == label), log, name)

    @cached_property
    def drillholes(self) -> Integers:
        return hole_groups(self.samples)

    def layouts(self) -> Layouts | None:
        """None if every realization has the domains of `labels`."""
        domains = self.domains
        return domains.layouts(self.grid) if domains and domains.realizations else None

    def zones(self, log: Log, needs_histogram: bool = True, cascade: bool = True) -> list[Zone]:
        """A zone for each domain with cells. With `needs_histogram`, the samples must give one.

        In a `cascade`, a simulated rock's zone has every cell that the rock may fill.
        """
        domains = self.domains
        groups = self.by_domain(log)
        extents = None
        pooled = Samples.joined(groups)
        if needs_histogram:
            require_histogram(pooled, "" if domains is None else " in the domains")
        if domains and domains.realizations and cascade:
            extents = domains.extents(self.grid)
        elif domains and domains.realizations:
            log.info("Each cell takes its likeliest rock among the realizations in --domains.")
        names = domains.names if domains else ("",)
        zones = []
        empty = []
        for label, (name, samples) in enumerate(zip(names, groups, strict=True)):
            cells = extents(label) & self.active if extents else self.labels == label
            if not cells.any():
                empty.append(name)
                continue
            window = bounding_window(cells)
            enough = np.count_nonzero(samples.weights) >= FEWEST_SAMPLES or not needs_histogram
            grid = crop(self.grid, window)
            mask = cells[window].copy()
            across = soft_boundary_samples(self, label)
            if len(across):
                log.info(
                    f"{counted(len(across), 'sample')} from across its contacts condition {name}."
                )
                samples = Samples.joined([samples, across])
            population = samples if enough else pooled
            fold = self.folds.get(label)
            zones.append(
                Zone(name, window, grid, mask, samples, population, label, fold, len(across))
            )
        if empty:
            log.warning(f"No cell to fill lies in these domains: {listed(empty, 10)}.")
        if poor := [f"{z.name} ({len(z.inside)})" for z in zones if z.population is not z.samples]:
            log.warning(
                f"These domains have fewer than {FEWEST_SAMPLES} samples, and take the histogram "
                f"of all domains together: {listed(poor, 10)}."
            )
        return zones


def describe_zone(zone: Zone) -> dict[str, Any]:
    """A zone's figures for the result and the record."""
    figures: dict[str, Any] = {
        "name": zone.name,
        "cells": int(zone.mask.sum()),
        "samples": len(samples := zone.inside),
    }
    values = samples.values[:, 0]
    weights = samples.weights
    if samples.categories and weights.any():
        shares = weights @ samples.indicators() / weights.sum()
        names = (name for _, name in samples.categories)
        figures["declustered_proportions"] = dict(zip(names, shares.tolist(), strict=True))
    elif weights[known := ~np.isnan(values)].any():
        figures["naive_mean"] = float(values[known].mean())
        figures["declustered_mean"] = float(np.average(values[known], weights=weights[known]))
    return figures


def soft_boundary_samples(problem: Problem, label: int) -> Samples:
    """Other domains' samples near this one's cells. They have no weight in its histogram."""
    grid = problem.grid
    distance = problem.soft_boundary
    cells = problem.labels == label
    others = problem.samples.take(problem.sample_labels != label)
    if not (distance and len(others) and cells.any()):
        return others.take(np.arange(0))
    faces = np.argwhere(cells & ~scipy.ndimage.binary_erosion(cells))
    near = faces[KDTree(centres(grid, faces)).query(others.points)[1]]
    beyond = (np.abs(in_cells(grid, others.points) - near - 0.5) - 0.5).clip(0)
    gaps = np.linalg.norm(beyond @ step_vectors(grid), axis=1)
    kept = gaps <= distance
    slack = math.hypot(*grid.cell_size)
    if problem.domains and not problem.domains.cells:  # The contact lies somewhere in those cells.
        unsure = np.flatnonzero(np.abs(gaps - distance) < slack)
        directions = spread_directions(40) * [1, 1, grid.ndim == 3]
        directions = np.vstack([directions, np.eye(3)[: grid.ndim]])
        directions /= np.linalg.norm(directions, axis=1, keepdims=True) + 1e-300
        kept[unsure] = False
        for share in np.array([1, 2, 3, 4, -1, -2, -3, -4]) / 4:
            probes = others.points[unsure, None] + share * distance * directions
            found = problem.domains.locate(probes.reshape(-1, 3)) == label
            kept[unsure] |= found.reshape(probes.shape[:2]).any(axis=1)
    kept &= ~look_up(grid, cells, others.points, False)  # The cell would hold it.
    return replace(others, weights=0 * others.weights).take(kept)
