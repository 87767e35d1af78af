"""Confidence classes, from the error of production volumes and the spacing of the holes."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import scipy
from scipy.special import ndtri

from ..arrays import Floats, Integers, Mask
from ..ensemble import Layout
from ..errors import InputError
from ..grid import Grid, centres, contains, locate
from ..progress import Log
from ..run.limits import require_memory
from ..samples import Samples
from ..stats.forecasts import weighted_median
from ..stats.spacing import HoleSpacing
from ..wording import counted
from .curves import Curves, accumulated, cutoffs_reached
from .inventory import Inventory, Parcels
from .reblock import Blocks

CLASSES = ((1, "measured"), (2, "indicated"), (3, "inferred"), (4, "unclassified"))
CLASS_COLOURS = ("#1b7837", "#7fbf7b", "#f1c453", "#c9cfd5")
FEWEST_HOLES = 3
_MOST_CELLS = 400_000
_TO_SPACING = 1.5  # A square pattern's spacing, over the mean distance to its three nearest holes.
_SPACINGS = (1.25, 1.75, 3)  # In usual spacings of the holes in the ore.
_PERIODS = (0.25, 1)  # In years.
_CAVEAT = (
    "These classes inform a competent person's judgement, and are no statement under a reporting "
    "code."
)


@dataclass(frozen=True, eq=False)
class Classification:
    layout: Layout
    codes: Floats  # As a stack of one layer.
    curves: Curves  # By class.
    figures: dict[str, Any]

    def table(self, percentiles: Sequence[float]) -> pd.DataFrame:
        return self.curves.table(percentiles).rename(columns={"domain": "class"})


class ClassTally:
    """A class depends on all realizations, so each is kept, summed in coarse cells by cutoff.

    The classes are of the ore above the first of the `cutoffs`.
    """

    def __init__(self, inventory: Inventory, variable: int, cutoffs: Sequence[float]) -> None:
        ensemble = inventory.ensemble
        if ensemble.realizations < 2:
            raise InputError(
                "--input has one realization, which shows no error. Simulate 20 or more."
            )
        self._inventory = inventory
        self._variable = variable
        self._cutoffs = sorted(set(cutoffs))
        self._leading = self._cutoffs.index(cutoffs[0])
        self._grid, self._parents = coarsened(ensemble.grid)
        self._filled = np.zeros(ensemble.grid.cells, bool)
        self._tonnes = np.zeros(self._grid.shape)  # Means over the realizations.
        self._ore = np.zeros(self._grid.shape)
        # Of each realization's ore: the coarse cells, the cutoffs reached, and (sum, parcel).
        self._kept: list[tuple[Integers, Integers, Floats]] = []

    def add(self, parcels: Parcels) -> None:
        members = self._inventory.ensemble.realizations
        self._filled[parcels.cells] = True
        parents = self._parents.take(parcels.cells)
        reached = cutoffs_reached(parcels.grades[self._variable], self._cutoffs) * parcels.meets
        self._tonnes += self._on_grid(parents, parcels.tonnes) / members
        self._ore += self._on_grid(parents, parcels.tonnes * (reached > self._leading)) / members

        ore = reached > 0
        steps = len(self._cutoffs) + 1
        keys, key = np.unique(
            parents[ore].astype(np.int64) * steps + reached[ore], return_inverse=True
        )
        tonnes = parcels.tonnes[ore]
        amounts = [tonnes, *(tonnes * values[ore] for values in parcels.grades)]
        sums = np.array([np.bincount(key, amount) for amount in amounts], np.float32)
        if not self._kept:
            needed = members * (sums.nbytes + 6 * len(keys))
            require_memory(needed, "Classifying", "Give fewer cutoffs or realizations.")
        self._kept.append(
            ((keys // steps).astype(np.int32), (keys % steps).astype(np.uint16), sums)
        )

    def classify(
        self,
        samples: Samples,
        percentiles: Sequence[float],
        log: Log,
        *,
        production: float | None = None,
        tolerance: float = 15,
        confidence: float = 90,
        spacing: Sequence[float] | None = None,
    ) -> Classification:
        grid = self._grid
        ore = self._ore
        if not ore.any():
            cutoff = self._cutoffs[self._leading]
            meeting = " that meets --condition" if self._inventory.sieve else ""
            raise InputError(
                f"No cell{meeting} reaches {cutoff:g}, so there is no ore. Lower --cutoff."
            )
        production = production or float(f"{yearly_production(ore.sum()):.2g}")
        sides = [side_holding(grid, ore, production * years) for years in _PERIODS]
        errors = [relative_errors(grid, self._metals(log), side, confidence) for side in sides]
        spacings = hole_spacings(grid, self._tonnes > 0, samples)
        usual = weighted_median(spacings[ore > 0], ore[ore > 0])
        limits = list(spacing or (float(f"{usual * times:.2g}") for times in _SPACINGS))
        passing = [spacings <= limit for limit in limits]
        for cells, error in zip(passing, errors, strict=False):
            cells &= error <= tolerance / 100
        codes = smoothed_classes(grid, passing, self._tonnes, 1.5 * usual, samples).ravel()

        fine = self._inventory.ensemble.grid
        mapped = np.where(self._filled.reshape(fine.shape), codes[self._parents], np.nan)
        curves = self._curves(codes)
        unit = self._inventory.basis.get("length_unit") or "m"
        rule = (
            f"Metal must be known within {tolerance:g} % at {confidence:g} % confidence, over a "
            f"quarter's ore for measured and a year's for indicated, at {production:,.0f} t a "
            f"year. The holes may be {limits[0]:g}, {limits[1]:g} and {limits[2]:g} {unit} apart "
            "for measured, indicated and inferred."
        )
        log.info(rule)
        log.info(_CAVEAT)
        figures = {
            "rule": rule,
            "production": production,
            "volume_sides": sides,
            "median_errors": [weighted_median(error[ore > 0], ore[ore > 0]) for error in errors],
            "hole_spacing": usual,
            "length_unit": unit,
            "caveat": _CAVEAT,
            "spacing": limits,
            "classes": [
                {"class": name, "curve": curves.rows(domain, percentiles)}
                for domain, name in enumerate(curves.domains[1:], 1)
            ],
        }
        layout = Layout(fine, ("class",), 1, ("confidence class",), CLASSES)
        return Classification(layout, mapped.astype(np.float32)[None, None], curves, figures)

    def _on_grid(self, parents: Integers, amounts: Floats) -> Floats:
        sums = np.bincount(parents, amounts, self._grid.cells)
        return sums.astype(float, copy=False).reshape(self._grid.shape)

    def _metals(self, log: Log) -> Iterator[Floats]:
        """Each realization's, above the leading cutoff."""
        for parents, reached, sums in self._kept:
            log.check()
            yield self._on_grid(parents, sums[1 + self._variable] * (reached > self._leading))

    def _curves(self, codes: Integers) -> Curves:
        """Of the classes that some cell has."""
        held = np.unique(codes[self._parents.ravel()[self._filled]])
        labels = np.searchsorted(held, codes)
        sums = [
            accumulated(list(amounts), reached, labels[parents], len(held), len(self._cutoffs))
            for parents, reached, amounts in self._kept
        ]
        names = [dict(CLASSES)[code] for code in held]
        return Curves.of(
            self._inventory, names, self._cutoffs, self._variable, np.stack(sums, axis=1)
        )


def require_holes(grid: Grid, samples: Samples) -> None:
    if (holes := len(np.unique(samples.units()))) < FEWEST_HOLES:
        raise InputError(
            f"--samples come from {counted(holes, 'hole')}, and a spacing needs {FEWEST_HOLES}. "
            "Give all the samples of the run."
        )
    if not on_grid(grid, samples).any():
        raise InputError(
            f"No sample lies on the grid of --input ({grid}). Give the samples of the run."
        )


def coarsened(grid: Grid) -> tuple[Grid, Integers]:
    """Few enough cells for moving sums, and for each cell of `grid` the flat index of its own."""
    step = math.ceil((grid.cells / _MOST_CELLS) ** (1 / grid.ndim))
    coarse = Blocks(grid, [step * size for size in grid.cell_size]).grid
    levels, rows, columns = (np.arange(count) // step for count in grid.shape)
    where = np.ix_(levels, coarse.shape[1] - 1 - rows[::-1], columns)
    return coarse, np.arange(coarse.cells, dtype=np.int32).reshape(coarse.shape)[where]


def yearly_production(tonnes: float) -> float:
    """By Taylor's rule, a mine lasts 0.2 times the fourth root of its tonnes in years.

    >>> round(yearly_production(1e8))
    5000000
    """
    return tonnes / max(0.2 * tonnes**0.25, 1)


def moving_sums(grid: Grid, values: Floats, side: float) -> Floats:
    """Over a cube round each cell. Cells at its faces count in part, and its own cell in full."""
    for axis, size in zip((2, 1, 0), grid.cell_size, strict=False):
        width = min(max(side / size, 1), 2 * values.shape[axis] + 1)
        whole = 2 * math.floor((width - 1) / 2) + 1
        inner, outer = (
            n * scipy.ndimage.uniform_filter1d(values, n, axis, mode="constant")
            for n in (whole, whole + 2)
        )
        values = inner + (outer - inner) * (width - whole) / 2
    return values


def side_holding(grid: Grid, ore: Floats, tonnes: float) -> float:
    """The side of the cube that holds so many tonnes, round the median tonne of `ore`."""
    low = min(grid.cell_size)
    high = 2 * float(np.multiply(grid.cell_size, grid.size).max())
    for _ in range(10):
        side = math.sqrt(low * high)
        held = weighted_median(moving_sums(grid, ore, side)[ore > 0], ore[ore > 0])
        low, high = (side, high) if held < tonnes else (low, side)
    return math.sqrt(low * high)


def relative_errors(grid: Grid, metals: Iterable[Floats], side: float, confidence: float) -> Floats:
    """Half the interval of the metal in the cube round each cell, over its mean."""
    sums, squares = np.zeros((2, *grid.shape))
    count = 0
    for metal in metals:
        count += 1
        held = moving_sums(grid, metal.astype(float), side)
        sums = sums + held
        squares = squares + held**2
    known = sums > 1e-9 * sums.max()
    deviations = np.sqrt((squares - sums**2 / count).clip(0) / (count - 1))
    relative = np.divide(deviations * count, sums, out=np.full(sums.shape, np.inf), where=known)
    return ndtri(0.5 + confidence / 200) * relative


def hole_spacings(grid: Grid, filled: Mask, samples: Samples) -> Floats:
    """At each cell, that of the square pattern whose three nearest holes are as far."""
    places = centres(grid, np.argwhere(filled))
    found = np.full(grid.shape, np.inf)
    distances = HoleSpacing(samples.points, samples.units()).distances(places, FEWEST_HOLES)
    found[filled] = _TO_SPACING * distances.mean(axis=1)
    return found


def on_grid(grid: Grid, samples: Samples) -> Mask:
    return contains(grid.shape, locate(grid, samples.points))


def smoothed_classes(
    grid: Grid, passing: Sequence[Mask], tonnes: Floats, side: float, samples: Samples
) -> Integers:
    """The codes of `CLASSES`, from the cells that pass each test, the strictest first.

    A cell passes if most of the tonnes in a cube round it do. A patch that fewer than three
    holes cross then drops a class.
    """
    filled = tonnes > 0
    samples = samples.take(on_grid(grid, samples))
    sampled = tuple(locate(grid, samples.points).T)
    holes = samples.units()
    around = moving_sums(grid, tonnes, side)
    codes = np.full(grid.shape, len(passing) + 1)
    reached = np.zeros(grid.shape, bool)
    for cells in passing:
        cells = reached | (filled & (2 * moving_sums(grid, tonnes * cells, side) > around))
        patches, count = scipy.ndimage.label(
            scipy.ndimage.binary_dilation(cells), np.ones((3, 3, 3))
        )
        crossings = np.unique(np.column_stack([patches[sampled], holes]), axis=0)[:, 0]
        reached = cells & (np.bincount(crossings, minlength=count + 1) >= FEWEST_HOLES)[patches]
        codes -= reached
    return codes
