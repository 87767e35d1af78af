"""The grid of a run: from a raster, from an extent, or laid over the data."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any, cast

import numpy as np

from ..arrays import Floats
from ..deposit.domains import DomainMap
from ..deposit.drilling import Drilling
from ..deposit.volume import VolumeRule, drilled_volume
from ..errors import InputError
from ..grid import Grid, box_corners, corners, rotated, stacked
from ..rounding import round_up
from ..samples import Samples
from ..spec.common import GridOptions
from . import crs as systems
from .rasters.images import Raster

Bounds = tuple[Floats, Floats]  # The lowest and the highest (x, y, z).
_FEWEST_LEVELS = 10
# A grid of our own choosing: cells for each sample, the fewest cells and the most.
_DEFAULT_CELLS = {2: (200, 20_000, 250_000), 3: (100, 100_000, 1_000_000)}
_MOST_DRILLED = 900_000
_MOST_IN_THE_BOX = 6_000_000
_FINE_STEPS = (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)


def asks_for_levels(options: GridOptions) -> bool:
    return bool(options.z_range or options.cell_height or len(_sizes(options)) == 3)


def _sizes(options: GridOptions) -> tuple[float, ...]:
    return cast(tuple[float, ...], options.cell_size or ())


def with_levels(raster: Raster, options: GridOptions, flag: str) -> Raster:
    """A raster whose bands are levels, placed in z by --z-range unless it knows its place."""
    if raster.grid.ndim == 2 or raster.placed_in_z:
        return raster
    grid = raster.grid
    if not options.z_range:
        raise InputError(
            f"'{raster.name}' has {grid.size[2]} bands but no elevations. If they are levels from "
            f"the bottom up, give --z-range; otherwise give {flag} a raster with one band."
        )
    bottom, top = _z_range(options)
    height = (top - bottom) / grid.size[2]
    grid = replace(grid, origin=(*grid.origin[:2], bottom), cell_size=(*grid.cell_size[:2], height))
    return replace(raster, grid=grid, placed_in_z=True)


def _z_range(options: GridOptions) -> tuple[float, float]:
    bottom, top = options.z_range or (0, 0)
    if top <= bottom:
        raise InputError(f"--z-range is {bottom:g},{top:g}. Give the bottom first, then the top.")
    return bottom, top


class GridPlanner:
    """Chooses each axis from the most explicit thing known: options, domains, samples, image."""

    def __init__(
        self,
        options: GridOptions,
        ndim: int,
        crs: str | None,
        points: Floats,
        domains: DomainMap | None,
        image: Raster | None,
        sizes: Floats | None = None,
    ) -> None:
        self._usual_sizes = sizes
        self._options = options
        self._ndim = ndim
        self._crs = crs
        self._points = points
        self._domains = domains
        self._image = image
        self._azimuth = options.grid_azimuth or 0.0

    def from_cells(self, given: Grid) -> Grid:
        """The cells of --grid. If they have no levels, they get them when the run is 3D."""
        options = self._options
        grid = replace(given, crs=self._crs)
        clashes: dict[str, Any] = {"--cell-size": options.cell_size, "--extent": options.extent}
        clashes["--grid-azimuth"] = options.grid_azimuth not in (None, grid.azimuth)
        if grid.ndim == 3:
            same = np.allclose(options.z_range or 0, (grid.origin[2], grid.end[2]))
            clashes |= {
                "--cell-height": options.cell_height,
                "--z-range": not same and options.z_range,
            }
        for flag in (flag for flag, value in clashes.items() if value):
            raise InputError(f"--grid already sets the cells, so {flag} cannot. Leave one out.")
        return self._extruded(grid)

    def from_data(self, extent_crs: str | None) -> Grid:
        options = self._options
        domains = self._domains
        if (own := domains and domains.cells) and systems.same(own.crs, self._crs):
            self._azimuth = own.azimuth if options.grid_azimuth is None else self._azimuth
            changed = (own.ndim == 3 and options.cell_height) or self._azimuth != own.azimuth
            if own.ndim <= self._ndim and not (changed or options.cell_size or options.extent):
                return self._extruded(replace(own, crs=self._crs))
        low, high, sources = self._bounds(extent_crs)
        sizes = self._cell_sizes(high - low)
        if sources[0] == "image" and self._image and not self._image.placed:
            low[:2] = 0
            high[:2] = sizes[:2] * self._image.grid.size[:2]
        if sources[2] == "image" and self._image and not self._image.placed_in_z:
            low[2] = 0
            high[2] = sizes[2] * self._image.grid.shape[0]
        anchors = self._image_lattice(low, high, sizes)
        axes = [
            _axis(low[axis], high[axis], sizes[axis], sources[axis], anchors[axis])
            for axis in range(self._ndim)
        ]
        origin, counts = zip(*axes, strict=True)
        corner = rotated(np.array([origin]), self._azimuth)[0]
        return Grid(tuple(corner), tuple(sizes[: self._ndim]), counts, self._crs, self._azimuth)

    def _extruded(self, plan: Grid) -> Grid:
        if plan.ndim == self._ndim:
            return plan
        bottom, top, source = self._vertical()
        own = self._image_sizes()
        height = self._options.cell_height or (own[2] if own[2] > 0 else min(plan.cell_size))
        if source == "image" and self._image and not self._image.placed_in_z:
            bottom = 0
            top = height * self._image.grid.shape[0]
        start, count = _axis(bottom, top, height, source, np.nan)
        return stacked(plan, start, height, count)

    def _bounds(self, extent_crs: str | None) -> tuple[Floats, Floats, list[str]]:
        """Along the grid's own axes."""
        if self._options.extent:
            points = box_corners(*self._extent(extent_crs))
            source = "options"
        elif self._domains:
            points = self._domains.outline
            source = "domains"
        elif len(self._points):
            points = self._points
            source = "samples"
        elif self._image:
            points = corners(self._image.grid)
            source = "image"
        else:
            raise InputError("Nothing says where to simulate. Give --grid, --extent or --domains.")
        bottom, top, z_source = self._vertical() if self._ndim == 3 else (0.0, 0.0, source)
        plan = rotated(points[:, :2], -self._azimuth)
        return (
            np.append(plan.min(0), bottom),
            np.append(plan.max(0), top),
            [source] * 2 + [z_source],
        )

    def _extent(self, own: str | None) -> Bounds:
        low, high = np.reshape(self._options.extent or (), (2, 2))
        if np.any(high <= low):
            raise InputError("--extent is empty. Give it as xmin,ymin,xmax,ymax, in that order.")
        if systems.in_degrees(own) and np.any(np.maximum(-low, high) > (360, 90)):
            return low, high  # No degrees: it is in the projected CRS already.
        return systems.transform_box(low, high, own, self._crs)

    def _vertical(self) -> tuple[float, float, str]:
        if self._options.z_range:
            return (*_z_range(self._options), "options")
        bottom, top = (
            (-np.inf, np.inf) if not self._domains else (b[2] for b in self._domains.bounds)
        )
        if np.isfinite([bottom, top]).all():
            return bottom, top, "domains"
        if len(self._points):
            z = self._points[:, 2]
            bottom = bottom if bottom > -np.inf else z.min()
            top = top if top < np.inf else z.max()
            if bottom <= top:
                return bottom, top, "samples"
        elif self._image and self._image.grid.ndim == 3:
            return self._image.grid.origin[2], self._image.grid.end[2], "image"
        raise InputError("Nothing says how deep the 3D grid goes. Give --z-range.")

    def _image_sizes(self) -> Floats:
        """The image's cell size on the ground, NaN where it has none."""
        return np.full(3, np.nan) if self._image is None else ground_sizes(self._image, self._crs)

    def _cell_sizes(self, span: Floats) -> Floats:
        given = _sizes(self._options)
        height = self._options.cell_height
        if len(given) == 3 and height:
            raise InputError("--cell-size and --cell-height both give the height. Leave one out.")
        own = self._image_sizes()
        if given:
            plan = given[:2] if len(given) > 1 else given * 2
            return np.array([*plan, height or (given[2] if len(given) == 3 else min(plan))])
        if own[0] > 0:
            return np.array([*own[:2], height or (own[2] if own[2] > 0 else own[:2].min())])
        if self._image and not (len(self._points) or self._domains or self._options.extent):
            return np.array([1, 1, height or 1], float)
        if self._usual_sizes is not None:
            return np.array([*self._usual_sizes[:2], height or self._usual_sizes[2]])
        return _default_sizes(span[: self._ndim], len(self._points), height)

    def _image_lattice(self, low: Floats, high: Floats, sizes: Floats) -> Floats:
        """The image's corner along the axes on which the grid can share its cells, else NaN."""
        image = self._image
        anchors = np.full(3, np.nan)
        north_up = image and not (image.grid.azimuth or self._azimuth)
        if image and north_up and image.placed and systems.same(image.grid.crs, self._crs):
            start = np.array(image.grid.origin)
            end = np.array(image.grid.end)
            if np.all((start[:2] < high[:2]) & (end[:2] > low[:2])):
                anchors[: image.grid.ndim] = start
        return np.where(np.isclose(self._image_sizes(), sizes), anchors, np.nan)


def ground_sizes(image: Raster, crs: str | None) -> Floats:
    """An image's cell size along x, y and z in the units of `crs`; NaN where it has none."""
    sizes = np.full(3, np.nan)
    own = image.grid
    if image.placed and not systems.in_degrees(own.crs):
        known = 3 if own.ndim == 3 and image.placed_in_z else 2
        sizes[:known] = own.cell_size[:known]
        if own.crs and crs:
            sizes *= systems.unit_in_metres(own.crs) / systems.unit_in_metres(crs)
    return sizes


def _axis(low: float, high: float, size: float, source: str, anchor: float) -> tuple[float, int]:
    """The start and the number of cells of one axis."""
    if source in ("options", "image"):
        start = low
    elif not np.isnan(anchor):
        start = anchor + math.floor((low - anchor) / size + 1e-9) * size
    elif source == "domains":
        start = math.floor(low / size + 1e-9) * size
    else:  # Samples on a lattice then fall on cell centres.
        start = low - size / 2
    return start, max(math.ceil((high - start) / size - 1e-6), 1)


def _default_sizes(span: Floats, samples: int, height: float | None) -> Floats:
    if not span.any():
        raise InputError("All samples lie at one place. Give --grid, or --cell-size and --extent.")
    each, fewest, most = _DEFAULT_CELLS[len(span)]
    cells = np.clip(each * samples, fewest, most)
    span = np.maximum(span, span.max() / 1000)
    size = round_up((span.prod() / cells) ** (1 / len(span)))
    if len(span) == 3 and (height or span[2] < _FEWEST_LEVELS * size):  # A seam or a bench.
        height = height or round_up(span[2] / _FEWEST_LEVELS / 2)
        size = round_up(np.sqrt(span[:2].prod() * max(span[2] / height, 1) / cells))
    return np.array([size, size, height or size])


def drilled_sizes(samples: Samples, rule: VolumeRule, drilling: Drilling, points: int) -> Floats:
    """Cells of an eighth of the hole spacing and a sample's length, or as near as can be afforded.

    Cells that hold several `points` are fewer.
    """
    margin = rule.reach or drilling.reach / 2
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
    room = max(volume * points / _DEFAULT_CELLS[3][1], box * points / _MOST_IN_THE_BOX)
    return np.full(3, round_up(room ** (1 / 3), _FINE_STEPS))


def _resolving(
    drilling: Drilling, width: float, volume: float, box: float, samples: int, points: int
) -> Floats:
    steepness = float(np.mean(drilling.directions[drilling.holes, 2] ** 2))
    width = max(width, drilling.step / 2)
    height = max(width ** (1 - steepness) * drilling.step**steepness, width / 4)
    sizes = np.array([width, width, min(height, 2 * width)])
    each, fewest, _ = _DEFAULT_CELLS[3]
    cells = np.clip(each * samples, fewest, _MOST_DRILLED) / points
    room = max(volume / cells, box * points / _MOST_IN_THE_BOX)
    sizes *= max(room / sizes.prod(), 1) ** (1 / 3)
    thickness = float(np.median(np.ptp(drilling.ends, axis=1))) + drilling.step
    if sizes[2] > (thinnest := max(thickness / _FEWEST_LEVELS, drilling.step)):  # A seam.
        sizes = np.array([*[max(width, math.sqrt(room / thinnest))] * 2, thinnest])
    return np.array([round_up(0.93 * size, _FINE_STEPS) for size in sizes])
