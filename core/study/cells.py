"""The cells that a study fills, the blocks that it selects, and the surface over them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ..arrays import Floats, Mask
from ..deposit.cells import coarsened
from ..deposit.domains import DomainMap
from ..deposit.drilling import Drilling
from ..deposit.volume import VolumeRule, collar_surface, drilled_volume
from ..ensemble import Layout
from ..errors import InputError
from ..geometry.shares import Heights
from ..grid import Grid, bounding_window, crop
from ..io.rasters.ensembles import write_stack
from ..report.choices import Ledger
from ..rounding import round_up
from ..run.limits import require_memory
from .domains import Flagged
from .holes import Overview

_MOST_CELLS = 500_000
_MOST_IN_THE_BOX = 5_000_000
_BEYOND_ORE = 1.5
_SURFACE_CELLS = 250
_STEPS = (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 10)


@dataclass(frozen=True, eq=False)
class Support:
    cell: tuple[float, ...]
    block: tuple[float, ...]


class Envelope:
    """The drilled volume, as far as it lies near mineralized composites."""

    def __init__(self, flagged: Flagged, crs: str | None) -> None:
        composites = flagged.composites
        used = flagged.names != ""
        self._all = composites.samples(used)
        self._ore = composites.samples(flagged.inside)
        self._drilling = replace(composites.drilling(used), reach=flagged.reach)
        self._reach = _BEYOND_ORE * flagged.reach
        self._crs = crs
        low = self._ore.points.min(0) - self._reach
        high = self._ore.points.max(0) + self._reach
        rough, cells = self._within(low, high, (high - low) / 60)
        margin = 2 * np.array(rough.cell_size)
        self.bounds = np.maximum(rough.origin - margin, low), np.minimum(rough.end + margin, high)
        self.volume = cells.sum() * math.prod(rough.cell_size)

    def _within(self, low: Floats, high: Floats, sizes: Floats) -> tuple[Grid, Mask]:
        origin = np.floor(low / sizes) * sizes
        counts = np.ceil((high - origin) / sizes).astype(int)
        grid = Grid(tuple(origin), tuple(sizes), tuple(counts), self._crs)
        require_memory(100 * grid.cells, "The model", "Give a larger --block-size.")
        cells = drilled_volume(grid, self._all, VolumeRule(None, True, False), self._drilling).cells
        near = VolumeRule(self._reach, True, False)
        cells &= drilled_volume(grid, self._ore, near, self._drilling_of_ore()).cells
        window = bounding_window(cells)
        return crop(grid, window), cells[window]

    def _drilling_of_ore(self) -> Drilling:
        return replace(self._drilling, points=self._ore.points)

    def write(self, sizes: tuple[float, ...], path: Path) -> None:
        grid, cells = self._within(*self.bounds, np.array(sizes))
        values = np.where(cells, 1, np.nan).astype(np.float32)[None, None]
        write_stack(path, Layout(grid, ("volume",), 1, ("drilled volume",)), {}, values)


def domain_bounds(domains: DomainMap, flagged: Flagged) -> tuple[Floats, Floats]:
    """Where they have no top or bottom, the composites' serve."""
    low, high = domains.bounds
    points = flagged.composites.points[flagged.inside]
    return np.where(np.isinf(low), points.min(0), low), np.where(
        np.isinf(high), points.max(0), high
    )


def choose_support(
    given: Sequence[float] | None,
    flagged: Flagged,
    bounds: tuple[Floats, Floats],
    volume: float | None,
    unit: str,
    ledger: Ledger,
) -> Support:
    """A cell is simulated as a point, and a block is the mean of several. `given` is its size."""
    box = float(np.ptp(bounds, axis=0).prod())
    drilling = flagged.composites.drilling(flagged.inside)
    steep = drilling.steepness > 0.8
    height = max(min(flagged.spacing / 8, flagged.thickness / 3), drilling.step / 2)
    sizes = height * np.array([1 + steep, 1 + steep, 1])
    room = max((volume or box) / _MOST_CELLS, box / _MOST_IN_THE_BOX)
    sizes = coarsened(sizes, room)
    sizes = np.array([round_up(0.95 * size, _STEPS) for size in sizes])
    if given:
        block = np.resize(given, 3)
        sizes = block / np.maximum(np.rint(block / sizes), 1)
        while (block / sizes).prod() < 7.9 and sizes.prod() > room / 2:
            sizes[np.argmin(block / sizes)] /= 2
        reason = "As given."
    else:
        block = sizes * np.maximum(np.rint(flagged.spacing / np.array([4, 4, 8]) / sizes), 2)
        reason = (
            f"The mineralized holes are about {flagged.spacing:.3g} {unit} apart. A block is a "
            "quarter of that wide, or two cells if that is more."
        )
    reason += " Its cells keep the walls of the domains, so no waste dilutes it."
    ledger.choose(
        "Blocks", f"{sides(block)} {unit}, in cells of {sides(sizes)}", reason, "--block-size"
    )
    if (points := round((block / sizes).prod())) < 4:
        ledger.caution(
            f"A block is the mean of only {points} simulated values, so the grade above a cutoff "
            "is overstated. Give a larger --block-size."
        )
    return Support(tuple(sizes.tolist()), tuple(block.round(9).tolist()))


def sides(sizes: Iterable[float]) -> str:
    return " \N{MULTIPLICATION SIGN} ".join(f"{size:.4g}" for size in sizes)


def check_topography(surface: Heights | None, length: float, ore: Floats, ledger: Ledger) -> None:
    """`ore` has the places of the mineralized composites."""
    if surface is None:
        reason = "No topography was given. Holes that start underground are not in it."
        ledger.choose("Surface", "through the collars", reason, "--topography")
        return
    heights = surface(ore)
    lacking = np.mean(np.isnan(heights))
    above = np.mean(ore[:, 2] > heights + length)
    for share, fault in ((lacking, "has no value over"), (above, "lies under")):
        text = f"--topography {fault} {share:.0%} of the mineralized composites"
        if share > 0.5:
            raise InputError(f"{text}. Check its CRS, its extent and its elevations.")
        if share > 0.02:
            ledger.caution(f"{text}, and nothing is counted there.")
    ledger.given("Surface", "the topography", "--topography")


def write_collar_surface(
    overview: Overview, crs: str | None, bounds: tuple[Floats, Floats], path: Path
) -> None:
    span = np.ptp(bounds, axis=0)[:2]
    margin = 0.2 * span.max()
    size = (span.max() + 2 * margin) / _SURFACE_CELLS
    counts = np.ceil((span + 2 * margin) / size).astype(int)
    grid = Grid(tuple(bounds[0][:2] - margin), (size, size), tuple(counts), crs)
    heights = collar_surface(grid, overview.trial.drilling()).astype(np.float32)
    write_stack(path, Layout(grid, ("elevation",), 1, ("collars",)), {}, heights[None, None, None])
