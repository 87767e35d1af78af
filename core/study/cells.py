"""The cells that a study fills, the blocks that it selects, and the surface over them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..arrays import Floats, Mask
from ..deposit.cells import coarsened
from ..deposit.domains import DomainMap
from ..deposit.intercepts import Intercepts, intercepts_of
from ..deposit.layering import Layering, fit_layering, normal_of
from ..deposit.volume import VolumeRule, collar_surface, drilled_volume
from ..ensemble import Layout
from ..errors import InputError
from ..geometry.shares import Heights
from ..grid import Grid, bounding_window, crop
from ..io.rasters.ensembles import write_stack
from ..report.choices import Ledger
from ..rounding import round_up
from ..run.limits import require_memory
from ..stats.forecasts import weighted_median
from .domains import Flagged
from .holes import Overview
from .request import Request

_MOST_CELLS = 500_000
_MOST_IN_THE_BOX = 5_000_000
_BEYOND_ORE = 1.5  # In local spacings. Farther off, an intercept has next to no weight.
_ACROSS_A_BODY = 6  # Cells.
_SURFACE_CELLS = 250
_STEPS = (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 10)


@dataclass(frozen=True, eq=False)
class Support:
    cell: tuple[float, ...]
    block: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Body:
    """How the mineralized intercepts lie."""

    intercepts: Intercepts
    layering: Layering

    @classmethod
    def of(cls, flagged: Flagged, plane: Sequence[float] | None) -> Body:
        used = flagged.names != ""
        every = intercepts_of(flagged.composites.drilling(used), 1 * flagged.inside[used])
        ore = every.take(every.rocks == 1)
        return cls(ore, Layering.plane(normal_of(*plane)) if plane else fit_layering(ore))

    @property
    def thickness(self) -> float:
        return self.layering.thickness(self.intercepts)

    @property
    def facing(self) -> Floats:
        """How squarely the usual intercept's walls face x, y and z, from 0 to 1."""
        normals = np.abs(self.layering.at(self.intercepts.middles))
        return np.array([weighted_median(axis, self.intercepts.lengths) for axis in normals.T])


class Envelope:
    """The drilled volume, as far as the mineralized intercepts can reach along the layering."""

    def __init__(self, flagged: Flagged, body: Body, reach: float | None, crs: str | None) -> None:
        used = flagged.names != ""
        self._samples = flagged.composites.samples(used)
        self._drilling = flagged.composites.drilling(used)
        self._rule = VolumeRule(reach, True, False)
        self._crs = crs
        ore = flagged.ore
        along = np.sqrt((1 - body.layering.at(ore.points) ** 2).clip(0))
        margins = np.maximum(_BEYOND_ORE * ore.spacings, reach or 0)[:, None] * along
        margins += ore.step + body.thickness / 2
        low = (ore.points - margins).min(axis=0)
        high = (ore.points + margins).max(axis=0)
        rough, cells = self._within(low, high, (high - low) / 60)
        margin = 2 * np.array(rough.cell_size)
        self.bounds = np.maximum(rough.origin - margin, low), np.minimum(rough.end + margin, high)
        boxed = np.all((self._samples.points >= low) & (self._samples.points <= high), axis=1)
        share = np.average(flagged.inside[used][boxed], weights=self._samples.weights[boxed])
        self.ore_volume = share * cells.sum() * math.prod(rough.cell_size)

    def _within(self, low: Floats, high: Floats, sizes: Floats) -> tuple[Grid, Mask]:
        origin = np.floor(low / sizes) * sizes
        counts = np.ceil((high - origin) / sizes).astype(int)
        grid = Grid(tuple(origin), tuple(sizes), tuple(counts), self._crs)
        require_memory(100 * grid.cells, "The model", "Give a larger --block-size or --cell-size.")
        cells = drilled_volume(grid, self._samples, self._rule, self._drilling).cells
        window = bounding_window(cells)
        return crop(grid, window), cells[window]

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
    request: Request,
    flagged: Flagged,
    body: Body,
    bounds: tuple[Floats, Floats],
    volume: float | None,
    unit: str,
    ledger: Ledger,
) -> Support:
    """A cell is simulated as a point, and a block is the mean of several.

    Along each axis a cell is a quarter of the hole spacing, or an eighth down the holes, or a
    sixth of the way through the body if that is less.
    """
    box = float(np.ptp(bounds, axis=0).prod())
    ore = flagged.ore
    sizes = flagged.spacing / 4 / (1 + np.mean(body.intercepts.directions**2, axis=0))
    through = body.thickness / np.maximum(body.facing, 1e-9)
    sizes = np.maximum(np.minimum(sizes, through / _ACROSS_A_BODY), ore.step / 2)
    room = max((volume or box) / _MOST_CELLS, box / _MOST_IN_THE_BOX)
    sizes = np.array([round_up(0.95 * size, _STEPS) for size in coarsened(sizes, room)])
    if request.cell_size:
        sizes = np.resize(request.cell_size, 3).astype(float)
    if request.block_size:
        block = np.resize(request.block_size, 3)
        sizes = block / np.maximum(np.rint(block / sizes), 1)
        while (block / sizes).prod() < 7.9 and sizes.prod() > room / 2 and not request.cell_size:
            sizes[np.argmin(block / sizes)] /= 2
        reason = "As given."
    else:
        block = sizes * np.maximum(np.rint(flagged.spacing / np.array([4, 4, 8]) / sizes), 2)
        reason = (
            f"The mineralized holes are about {flagged.spacing:.3g} {unit} apart. A block is a "
            "quarter of that wide, or two cells if that is more."
        )
    if np.any(sizes > through):
        ledger.caution(
            f"The cells are coarse for a body that is {body.thickness:.2g} {unit} thick, so its "
            "tonnes and classes are rough. Study distant deposits apart, or give --cell-size."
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
