"""Confidence classes, from the error of production volumes and the spacing of the holes."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
import scipy
from scipy.special import ndtri

from ..arrays import Floats, Integers, Mask
from ..grid import Grid, centres, contains, locate
from ..samples import Samples
from ..stats.spacing import HoleSpacing
from .reblock import Blocks

CLASSES = ((1, "measured"), (2, "indicated"), (3, "inferred"), (4, "unclassified"))
CLASS_COLOURS = ("#1b7837", "#7fbf7b", "#f1c453", "#c9cfd5")
FEWEST_HOLES = 3
_MOST_CELLS = 400_000
_TO_SPACING = 1.5  # A square pattern's spacing, over the mean distance to its three nearest holes.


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


def weighted_median(values: Floats, weights: Floats) -> float:
    order = np.argsort(values)
    return float(values[order[np.searchsorted(np.cumsum(weights[order]), weights.sum() / 2)]])


def side_holding(grid: Grid, ore: Floats, tonnes: float) -> float:
    """The side of the cube that holds so many tonnes, round the median tonne of `ore`."""
    low = min(grid.cell_size)
    high = 2 * float(np.multiply(grid.cell_size, grid.size).max())
    for _ in range(10):
        side = math.sqrt(low * high)
        held = weighted_median(moving_sums(grid, ore, side)[ore > 0], ore[ore > 0])
        low, high = (side, high) if held < tonnes else (low, side)
    return math.sqrt(low * high)


def relative_errors(grid: Grid, metals: Floats, side: float, confidence: float) -> Floats:
    """Half the interval of the metal in the cube round each cell, over its mean."""
    sums, squares = np.zeros((2, *grid.shape))
    for metal in metals:
        held = moving_sums(grid, metal.astype(float), side)
        sums = sums + held
        squares = squares + held**2
    count = len(metals)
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
    for own in passing:
        own = reached | (filled & (2 * moving_sums(grid, tonnes * own, side) > around))
        patches, count = scipy.ndimage.label(scipy.ndimage.binary_dilation(own), np.ones((3, 3, 3)))
        crossings = np.unique(np.column_stack([patches[sampled], holes]), axis=0)[:, 0]
        reached = own & (np.bincount(crossings, minlength=count + 1) >= FEWEST_HOLES)[patches]
        codes -= reached
    return codes
