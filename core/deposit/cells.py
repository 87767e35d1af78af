"""The grid of a run: its cell sizes, and where its cells lie."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..grid import Grid, box_corners, corners, rotated, stacked
from ..rounding import round_up
from ..samples import Samples
from .domains import DomainMap
from .drilling import Drilling
from .volume import VolumeRule, drilled_volume

_FEWEST_LEVELS = 10
# A default grid, in 2D and 3D: cells for each sample, the fewest cells and the most.
_DEFAULT_CELLS = {2: (200, 20_000, 250_000), 3: (100, 100_000, 1_000_000)}
_MOST_DRILLED = 900_000
_MOST_IN_THE_BOX = 6_000_000
_FINE_STEPS = (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)


@dataclass(frozen=True, kw_only=True)
class GridRequest:
    """What the user has said of the cells. All else is chosen."""

    cell_size: Sequence[float] | None = None
    cell_height: float | None = None
    extent: Sequence[float] | None = None  # xmin, ymin, xmax, ymax
    z_range: Sequence[float] | None = None
    grid_azimuth: float | None = None
    reach: float | None = None  # Only cells this near to a sample are filled.

    @property
    def has_levels(self) -> bool:
        return bool(self.z_range or self.cell_height or len(self.cell_size or ()) == 3)

    def elevations(self) -> tuple[float, float]:
        bottom, top = self.z_range or (0, 0)
        if top <= bottom:
            raise InputError(
                f"--z-range is {bottom:g},{top:g}. Give the bottom first, then the top."
            )
        return bottom, top


class ImageCells(NamedTuple):
    """The cells of a training image, which serve a run where nothing else sets them."""

    grid: Grid
    sizes: Floats  # Along x, y and z, in the run's units; NaN where it has none.
    placed: bool
    placed_in_z: bool
    same_crs: bool


@dataclass(frozen=True, eq=False)
class GridPlanner:
    """Takes each axis from the most explicit thing known: request, domains, samples, image."""

    request: GridRequest
    ndim: int
    crs: str | None
    points: Floats
    domains: DomainMap | None
    image: ImageCells | None

    def from_cells(self, given: Grid) -> Grid:
        """The cells of --grid. If they have no levels, they get them when the run is 3D."""
        request = self.request
        clashes = {
            "--cell-size": bool(request.cell_size),
            "--extent": bool(request.extent),
            "--grid-azimuth": request.grid_azimuth not in (None, given.azimuth),
        }
        if given.ndim == 3:
            same = np.allclose(request.z_range or 0, (given.origin[2], given.end[2]))
            clashes["--cell-height"] = bool(request.cell_height)
            clashes["--z-range"] = bool(request.z_range) and not same
        if flags := [flag for flag, clashing in clashes.items() if clashing]:
            raise InputError(f"--grid already sets the cells, so {flags[0]} cannot. Leave one out.")
        return self._extruded(given)

    def from_data(self, drawn_on: Grid | None, usual_sizes: Floats | None) -> Grid:
        """The cells that the domains are `drawn_on` serve, unless others were asked for."""
        request = self.request
        azimuth = request.grid_azimuth or 0.0
        if drawn_on:
            azimuth = drawn_on.azimuth if request.grid_azimuth is None else azimuth
            changed = (drawn_on.ndim == 3 and request.cell_height) or azimuth != drawn_on.azimuth
            if drawn_on.ndim <= self.ndim and not (changed or request.cell_size or request.extent):
                return self._extruded(drawn_on)
        low, high, sources = self._bounds(azimuth)
        sizes = self._cell_sizes(high - low, usual_sizes)
        if sources[0] == "image" and self.image and not self.image.placed:
            low[:2] = 0
            high[:2] = sizes[:2] * self.image.grid.size[:2]
        if sources[2] == "image" and self.image and not self.image.placed_in_z:
            low[2] = 0
            high[2] = sizes[2] * self.image.grid.shape[0]
        anchors = self._image_corner(low, high, sizes, azimuth)
        axes = [
            _axis(low[axis], high[axis], sizes[axis], sources[axis], anchors[axis])
            for axis in range(self.ndim)
        ]
        origin, counts = zip(*axes, strict=True)
        corner = rotated(np.array([origin]), azimuth)[0]
        return Grid(tuple(corner), tuple(sizes[: self.ndim]), counts, self.crs, azimuth)

    @property
    def _image_sizes(self) -> Floats:
        return self.image.sizes if self.image else np.full(3, np.nan)

    def _extruded(self, plan: Grid) -> Grid:
        plan = replace(plan, crs=self.crs)
        if plan.ndim == self.ndim:
            return plan
        bottom, top, source = self._vertical()
        level = self._image_sizes[2]
        height = self.request.cell_height or (level if level > 0 else min(plan.cell_size))
        if source == "image" and self.image and not self.image.placed_in_z:
            bottom = 0
            top = height * self.image.grid.shape[0]
        start, count = _axis(bottom, top, height, source, np.nan)
        return stacked(plan, start, height, count)

    def _bounds(self, azimuth: float) -> tuple[Floats, Floats, list[str]]:
        """Along the grid's axes, with what each comes from."""
        if self.request.extent:
            points = box_corners(*np.reshape(self.request.extent, (2, 2)))
            source = "request"
        elif self.domains:
            points = self.domains.outline
            source = "domains"
        elif len(self.points):
            points = self.points
            source = "samples"
        elif self.image:
            points = corners(self.image.grid)
            source = "image"
        else:
            raise InputError("Nothing says where to simulate. Give --grid, --extent or --domains.")
        bottom, top, z_source = self._vertical() if self.ndim == 3 else (0.0, 0.0, source)
        plan = rotated(points[:, :2], -azimuth)
        sources = [source, source, z_source]
        return np.append(plan.min(0), bottom), np.append(plan.max(0), top), sources

    def _vertical(self) -> tuple[float, float, str]:
        if self.request.z_range:
            return (*self.request.elevations(), "request")
        bottom, top = np.array(self.domains.bounds)[:, 2] if self.domains else (-np.inf, np.inf)
        if np.isfinite([bottom, top]).all():
            return bottom, top, "domains"
        if len(self.points):
            bottom = bottom if bottom > -np.inf else self.points[:, 2].min()
            top = top if top < np.inf else self.points[:, 2].max()
            if bottom <= top:
                return bottom, top, "samples"
        elif self.image and self.image.grid.ndim == 3:
            return self.image.grid.origin[2], self.image.grid.end[2], "image"
        raise InputError("Nothing says how deep the 3D grid goes. Give --z-range.")

    def _cell_sizes(self, span: Floats, usual: Floats | None) -> Floats:
        given = tuple(self.request.cell_size or ())
        height = self.request.cell_height
        if len(given) == 3 and height:
            raise InputError("--cell-size and --cell-height both give the height. Leave one out.")
        if given:
            plan = given[:2] if len(given) > 1 else given * 2
            return np.array([*plan, height or (given[2] if len(given) == 3 else min(plan))])
        x, y, z = self._image_sizes
        if x > 0:
            return np.array([x, y, height or (z if z > 0 else min(x, y))])
        if self.image and not (len(self.points) or self.domains or self.request.extent):
            return np.array([1, 1, height or 1], float)
        if usual is not None:
            return np.array([*usual[:2], height or usual[2]])
        return _scattered_sizes(span[: self.ndim], len(self.points), height)

    def _image_corner(self, low: Floats, high: Floats, sizes: Floats, azimuth: float) -> Floats:
        """Along the axes on which the grid can share the image's cells; NaN along the others."""
        image = self.image
        anchors = np.full(3, np.nan)
        if image and image.placed and image.same_crs and not (image.grid.azimuth or azimuth):
            start = np.array(image.grid.origin)
            end = np.array(image.grid.end)
            if np.all((start[:2] < high[:2]) & (end[:2] > low[:2])):
                anchors[: image.grid.ndim] = start
        return np.where(np.isclose(self._image_sizes, sizes), anchors, np.nan)


def _axis(low: float, high: float, size: float, source: str, anchor: float) -> tuple[float, int]:
    """The start and the number of cells of one axis."""
    if source in ("request", "image"):
        start = low
    elif not np.isnan(anchor):
        start = anchor + math.floor((low - anchor) / size + 1e-9) * size
    elif source == "domains":
        start = math.floor(low / size + 1e-9) * size
    else:  # Samples on a lattice then fall on cell centres.
        start = low - size / 2
    return start, max(math.ceil((high - start) / size - 1e-6), 1)


def coarsened(sizes: Floats, least_volume: float) -> Floats:
    """The rule behind every default size: cells as fine as wanted, unless that makes too many.

    They then grow, in the same proportions, to the `least_volume` that the count allows.

    >>> coarsened(np.array([2.0, 2, 1]), 32).tolist()
    [4.0, 4.0, 2.0]
    """
    return sizes * max(least_volume / sizes.prod(), 1) ** (1 / len(sizes))


def drilled_sizes(samples: Samples, rule: VolumeRule, drilling: Drilling, points: int) -> Floats:
    """Cells of an eighth of the hole spacing and a sample's length, or as near as can be afforded.

    Cells that hold several `points` are fewer.
    """
    margin = rule.reach or drilling.margins
    low = drilling.points.min(axis=0) - margin
    span = np.ptp(drilling.points, axis=0) + 2 * margin
    rough = Grid(tuple(low), tuple(span / 50), (50, 50, 50))
    volume = drilled_volume(rough, samples, rule, drilling).cells.mean() * span.prod()
    return _resolving(drilling, drilling.spacing / 8, volume, span.prod(), len(samples), points)


def solid_sizes(samples: Samples, domains: DomainMap, points: int) -> Floats | None:
    """As `drilled_sizes`, and a third of the thinnest solid. None unless the domains are solids."""
    if domains.bulk is None:
        return None
    volume, thickness = domains.bulk
    box = float(np.ptp(domains.bounds, axis=0).prod())
    if samples.drillholes:
        drilling = Drilling.of(samples)
        width = min(drilling.spacing / 8, thickness / 3)
        return _resolving(drilling, width, volume, box, max(len(samples), 3000), points)
    least = max(volume * points / _DEFAULT_CELLS[3][1], box * points / _MOST_IN_THE_BOX)
    return np.full(3, round_up(least ** (1 / 3), _FINE_STEPS))


def _scattered_sizes(span: Floats, samples: int, height: float | None) -> Floats:
    if not span.any():
        raise InputError("All samples lie at one place. Give --grid, or --cell-size and --extent.")
    per_sample, fewest, most = _DEFAULT_CELLS[len(span)]
    cells = np.clip(per_sample * samples, fewest, most)
    span = np.maximum(span, span.max() / 1000)
    size = round_up((span.prod() / cells) ** (1 / len(span)))
    if len(span) == 3 and (height or span[2] < _FEWEST_LEVELS * size):  # A seam or a bench.
        height = height or round_up(span[2] / _FEWEST_LEVELS / 2)
        size = round_up(np.sqrt(span[:2].prod() * max(span[2] / height, 1) / cells))
    return np.array([size, size, height or size])


def _resolving(
    drilling: Drilling, width: float, volume: float, box: float, samples: int, points: int
) -> Floats:
    width = max(width, drilling.step / 2)
    steepness = drilling.steepness
    height = max(width ** (1 - steepness) * drilling.step**steepness, width / 4)
    per_sample, fewest, _ = _DEFAULT_CELLS[3]
    cells = np.clip(per_sample * samples, fewest, _MOST_DRILLED) / points
    least = max(volume / cells, box * points / _MOST_IN_THE_BOX)
    sizes = coarsened(np.array([width, width, min(height, 2 * width)]), least)
    thickness = float(np.median(np.ptp(drilling.ends, axis=1))) + drilling.step
    level = max(thickness / _FEWEST_LEVELS, drilling.step)
    if sizes[2] > level:  # A seam.
        width = max(width, math.sqrt(least / level))
        sizes = np.array([width, width, level])
    return np.array([round_up(0.93 * size, _FINE_STEPS) for size in sizes])
