"""Stacks in GeoTIFF, and in any other raster format that GDAL reads."""

from __future__ import annotations

import contextlib
import functools
import math
import tempfile
import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from rasterio._err import CPLE_BaseError
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.transform import Affine

from ...arrays import Floats
from ...ensemble import WHOLE, FileEnsemble, Layout, as_values
from ...errors import InputError
from ...grid import (
    Grid,
    Window,
    centres,
    corners,
    look_up,
    mirrored,
    plan_view,
    rotated,
    stacked,
    step_vectors,
)
from ...resource.summary import TILE
from ...units import LENGTH, unit_called
from ..crs import as_wkt, height_unit
from ..source import Source
from ..staging import start_flushing
from . import record as records

NO_CATEGORY = -(2**31)
_MANY_BANDS = 1000
_VALUES_AHEAD = 24_000_000
_TAG = records.RECORD_KEY.upper()


class GdalStack(FileEnsemble):
    """A raster file. Without Orecast's record, each band is one member."""

    def __init__(self, source: Source) -> None:
        if source.part:
            raise InputError(f"'{source.path.name}' is read whole. Leave ':{source.part}' out.")
        self._path = source.path.absolute()
        with _opened(self._path) as file:
            if not file.count or "complex" in file.dtypes[0]:
                raise InputError(
                    f"'{source.name}' has no bands of plain numbers. Export one layer as GeoTIFF."
                )
            if file.driver == "GTiff" and _is_cut_short(file, self._path):
                raise InputError(
                    f"'{source.name}' cannot be read: it is cut short. Copy or write it again."
                )
            self.placed = not file.transform.is_identity
            place = file.transform if self.placed else Affine(1, 0, 0, 0, -1, file.height)
            plan, self._reversed = _plan_grid(place, file, source.name)
            text = file.tags().get(_TAG)
            of_band = unit_called(file.units[0] or "", LENGTH)
            self.height_unit = of_band.size if of_band else height_unit(file.crs or None)
            self.band_names = tuple(name or "" for name in file.descriptions)
        layout, record = records.decode(text, plan.crs, source.name) if text else (None, {})
        if layout is not None and _has_bands_of(layout, self.band_names):
            super().__init__(_on_plan(layout, plan, self.placed, source.name), record)
            self.placed = True
        else:
            super().__init__(Layout(plan, (source.path.stem,), len(self.band_names)), {})
        self._ahead: dict[int, tuple[int, Floats]] = {}

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_ahead": {}}

    @property
    def _members_ahead(self) -> int:
        """Opening a file takes time for each band, so from a file of many it reads ahead."""
        layout = self._layout
        fitting = _VALUES_AHEAD // (layout.grid.cells * len(layout.variables))
        return fitting if layout.bands >= _MANY_BANDS else 0

    def _member(self, member: int) -> Floats:
        if self._members_ahead > 1:
            return super()._member(member)
        return self._read_bands(range(len(self.variables)), [member], WHOLE)

    def _read(self, variable: int, members: Sequence[int], window: Window) -> Floats:
        layout = self._layout
        count = self._members_ahead
        if count < 2 or len(members) != 1 or window != WHOLE:
            return self._read_bands([variable], members, window)
        first = members[0] // count * count
        held = self._ahead.get(variable)
        if held is None or held[0] != first:
            run = range(first, min(first + count, layout.members))
            held = self._ahead[variable] = first, self._read_bands([variable], run, WHOLE)
        return held[1][members[0] - first][None].copy()

    def _read_bands(
        self, variables: Sequence[int], members: Sequence[int], window: Window
    ) -> Floats:
        layout = self._layout
        levels = range(layout.grid.shape[0])[window[0]]
        bands = [layout.band(*place) for place in product(variables, members, levels)]
        _, rows, columns = mirrored(layout.grid, window, self._reversed)
        box = ((rows.start, rows.stop), (columns.start, columns.stop))
        with rasterio.Env(GDAL_NUM_THREADS="ALL_CPUS"), _opened(self._path) as file:
            if self._record and file.dtypes[0] == "float32" and np.isnan(file.nodata or 0):
                values = file.read(bands, window=box)
            elif self._record and file.nodata == NO_CATEGORY:  # Far quicker than a masked read.
                values = file.read(bands, window=box, out_dtype="float32")
                np.copyto(values, np.nan, where=values == NO_CATEGORY)
            else:
                stored = file.read(bands, window=box, masked=True)
                picked = np.array(bands)[:, None, None] - 1
                scaled = stored * np.array(file.scales)[picked] + np.array(file.offsets)[picked]
                values = as_values(scaled.filled(np.nan))
        return np.flip(values, self._reversed).reshape(-1, len(levels), *values.shape[1:])


class GeotiffWriter:
    """Writes one member at a time. The `threads` that compress it do not change the file."""

    def __init__(
        self, path: Path, layout: Layout, record: Mapping[str, Any], threads: int, compressed: bool
    ) -> None:
        grid = layout.grid
        self._layout = layout
        self._path = path
        _, rows, columns = grid.shape
        packing = {"compress": "deflate", "zlevel": 1}  # Among nodata, a predictor only does harm.
        # Or else closing a cancelled file would first write all the rest, as nodata.
        plain = {"sparse_ok": True, "@write_empty_tiles_synchronously": True}
        self._file = _open(
            path,
            "w",
            driver="GTiff",
            width=columns,
            height=rows,
            count=layout.bands,
            dtype="int32" if layout.categories else "float32",
            nodata=NO_CATEGORY if layout.categories else np.nan,
            crs=grid.crs,
            transform=transform_of(grid),
            interleave="band",
            photometric="minisblack",
            tiled=True,
            blockxsize=16 * math.ceil(tile_side(columns, compressed) / 16),
            blockysize=16 * math.ceil(tile_side(rows, compressed) / 16),
            num_threads=threads,
            bigtiff="if_safer",
            **packing if compressed else plain,
        )
        self._file.update_tags(**{_TAG: records.encode(layout, record)})
        self._file.descriptions = tuple(layout.band_names())

    def write(self, member: int, values: Floats) -> None:
        before = self._path.stat().st_size
        for variable, levels in enumerate(values):
            bands = [self._layout.band(variable, member, level) for level in range(len(levels))]
            self._file.write(stored_values(levels, self._layout), bands)
        if self._path.stat().st_size > before:
            start_flushing(self._path, before)
        else:
            # Either GDAL still holds the tiles, or the disk is full: its threads only log that.
            with tempfile.TemporaryFile(dir=self._path.parent) as trial:
                trial.write(bytes(2**16))

    def close(self) -> None:
        self._file.close()

    def verify(self) -> None:
        """GDAL may only log a failure to flush, so check that every tile lies in the file."""
        size = self._path.stat().st_size
        try:
            with _opened(self._path) as file:
                for tile in np.ndindex(_tile_counts(file)):
                    start, length = _tile_extent(file, *tile)
                    if not length or start + length > size:
                        raise OSError("the file was cut short")
        except InputError as error:
            raise OSError("the file was cut short") from error


def transform_of(grid: Grid) -> Affine:
    """From a raster's (column, row) to (x, y)."""
    x, y, *_ = corners(plan_view(grid))[1]
    _, (b, e, _), (a, d, _) = step_vectors(grid)
    return Affine(*(float(term) + 0.0 for term in (a, b, x, d, e, y)))


def tile_side(cells: int, compressed: bool) -> int:
    """Uncompressed tiles share the cells evenly, since what overhangs the grid takes room.

    >>> tile_side(260, True), tile_side(260, False)
    (256, 130)
    """
    return min(cells, TILE) if compressed else math.ceil(cells / math.ceil(cells / TILE))


def stored_values(values: Floats, layout: Layout) -> Any:
    if not layout.categories:
        return values.astype(np.float32, copy=False)
    return np.where(np.isnan(values), NO_CATEGORY, values).astype(np.int32)


@functools.cache
def _quick_with_bands(kind: type) -> type:
    """This class of rasterio's, but finding a band in constant time.

    For each band that it reads or writes, rasterio builds and searches tuples of all the bands.
    That takes minutes in a file of tens of thousands.
    """
    once = {
        name: functools.cached_property(getattr(kind, name).__get__)
        for name in ("dtypes", "nodatavals")
    }
    indexes = property(lambda file: range(1, file.count + 1))
    return type(kind.__name__, (kind,), {**once, "indexes": indexes})


def _open(path: Path, mode: str = "r", **profile: Any) -> Any:
    # An image needs no coordinates. The filter stays, as taking it away is not safe on threads.
    warnings.filterwarnings("ignore", category=NotGeoreferencedWarning, module=r"rasterio\b")
    file = rasterio.open(path, mode, **profile)
    kind: type = type(file)
    file.__class__ = _quick_with_bands(kind)
    return file


@contextlib.contextmanager
def _opened(path: Path) -> Iterator[Any]:
    try:
        with _open(path) as file:
            yield file
    except (RasterioError, CPLE_BaseError, UnicodeError) as error:
        cause = str(error.__cause__ or error).replace(str(path), path.name).rstrip(".")
        raise InputError(
            f"'{path.name}' cannot be read as a raster ({cause}). Export it again as GeoTIFF."
        ) from error


def _tile_extent(file: Any, band: int, row: int, column: int) -> tuple[int, int]:
    """Where a tile starts in a GeoTIFF, and its length; zeros if it was never written."""
    start, length = (
        int(file.get_tag_item(f"BLOCK_{item}_{column}_{row}", "TIFF", band + 1) or 0)
        for item in ("OFFSET", "SIZE")
    )
    return start, length


def _tile_counts(file: Any) -> tuple[int, int, int]:
    down, across = np.ceil(np.divide(file.shape, file.block_shapes[0])).astype(int).tolist()
    return file.count, down, across


def _is_cut_short(file: Any, path: Path) -> bool:
    """A file that is cut short may have lost its record too, and would pass for a plain raster."""
    last = (count - 1 for count in _tile_counts(file))
    return sum(_tile_extent(file, *last)) > path.stat().st_size


def _has_bands_of(layout: Layout, names: tuple[str, ...]) -> bool:
    """GDAL copies the record even when it picks or reorders the bands."""
    if layout.bands != len(names):
        return False
    written = tuple(layout.band_names())
    return names == written or not set(names) <= set(written)


def _on_plan(layout: Layout, plan: Grid, placed: bool, name: str) -> Layout:
    """Clipping or warping keeps the record but changes the plan, so the file's plan is taken."""
    recorded = layout.grid
    grid = plan
    if recorded.ndim == 3:
        grid = stacked(plan, recorded.origin[2], recorded.cell_size[2], recorded.size[2])
    near = np.allclose(corners(grid), corners(recorded), rtol=0, atol=1e-6 * recorded.cell_size[0])
    if grid.size == recorded.size and (near or not placed):
        return layout
    if layout.shares is None:
        return replace(layout, grid=grid, density=None)
    if not np.allclose(step_vectors(recorded), step_vectors(grid)):
        raise InputError(
            f"'{name}' was resampled, so its record of partial cells no longer fits. Use the "
            "original, and `reblock` for larger cells."
        )
    places = centres(grid, np.indices(grid.shape).reshape(3, -1).T)
    return layout.on(grid, lambda held: look_up(recorded, held, places, 0).reshape(grid.shape))


def _plan_grid(place: Affine, file: Any, name: str) -> tuple[Grid, tuple[int, ...]]:
    """The file's grid, and the axes (1 for rows, 2 for columns) that it stores in reverse."""
    azimuth = round(math.degrees(math.atan2(-place.d, place.a)), 9)
    azimuth = 0.0 if abs(math.remainder(azimuth, 180)) < 1e-7 else azimuth
    (a, _), (b, e) = rotated(np.array([[place.a, place.d], [place.b, place.e]]), -azimuth)
    if abs(b) > 1e-6 * abs(e) or not a * e:
        raise InputError(f"'{name}' is sheared. Make it north-up with 'Warp (reproject)'.")
    corner = np.array([[min(a * file.width, 0), min(e * file.height, 0)]])
    origin = rotated(corner, azimuth)[0] + (place.c, place.f)
    crs = as_wkt(file.crs.to_wkt(version="WKT2_2019") if file.crs else None)
    grid = Grid(tuple(origin), (abs(a), abs(e)), (file.width, file.height), crs, azimuth)
    return grid, tuple(axis for axis, reverse in ((1, e > 0), (2, a < 0)) if reverse)
