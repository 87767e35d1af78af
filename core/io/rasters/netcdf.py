"""Stacks in CF NetCDF: Orecast's own, and gridded variables from elsewhere.

Open and create NetCDF files, around two limits of the library.

It is not safe on several threads, and on Windows it cannot find a path with letters beyond
ASCII. Such a file is read through a memory map, and is written elsewhere and then moved.

What the CF conventions, version 1.8, and GDAL need to know of a NetCDF file that we write.
"""

from __future__ import annotations

import contextlib
import mmap
import os
import re
import shutil
import tempfile
import threading
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ... import __version__
from ...arrays import Floats
from ...ensemble import Ensemble, Layout
from ...errors import InputError
from ...grid import Grid, Window, centres
from ..crs import in_degrees, unit_in_metres
from ..late import netCDF4, pyproj
from ..source import Source
from ..staging import discard_folder, unfinished_folder
from . import record as records
from .geotiff import NO_CATEGORY, stored_values, tile_side, transform_of
from .netcdf_grids import ForeignGrid, gridded_variables, read_categories, read_crs

MOST_BANDS = 32_768  # GDAL, and so QGIS, drops any further bands.
DATA = "values"


def is_netcdf(source: Source) -> bool:
    return source.head(4)[:4] in (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")


class NetcdfStack(Ensemble):
    """One gridded variable. Without Orecast's record, a further dimension gives the members."""

    def __init__(self, source: Source) -> None:
        self._path = source.path.absolute()
        self.placed = True
        self._flips = [False] * 3
        with opened(self._path) as file:
            self._name = source.choose(gridded_variables(file), "gridded variable")
            data = file[self._name]
            crs = read_crs(file, data)
            if records.RECORD_KEY in file.ncattrs():
                text = file.getncattr(records.RECORD_KEY)
                layout, record = records.decode(text, crs, source.name)
                self._roles = _own_dimensions(layout)
                _check_unchanged(file, data, layout, source.name)
            else:
                found = ForeignGrid.of(file, data, crs, source.name)
                record = {}
                self._roles = found.roles
                self._flips = found.flips
                self.placed = found.placed
                members = found.roles.get("realization", 1)
                layout = Layout(found.grid, (self._name,), members, (), read_categories(data))
        super().__init__(layout, record)

    def _read(self, variable: int, members: Sequence[int], window: Window) -> Floats:
        parts = [range(n)[part] for n, part in zip(self.grid.shape, window, strict=True)]
        index: dict[str, Any] = {"variable": variable}
        for axis, n, part, flip in zip("zyx", self.grid.shape, parts, self._flips, strict=True):
            index[axis] = (
                slice(n - part.stop, n - part.start) if flip else slice(part.start, part.stop)
            )
        kept = [role for role in self._roles if role in ("x", "y", "z")]
        order = [kept.index(axis) for axis in "zyx" if axis in kept]
        values = np.empty((len(members), *map(len, parts)), np.float32)
        with opened(self._path) as file:
            for place, member in enumerate(members):
                index["realization"] = index["layer"] = member
                stored = file[self._name][tuple(index.get(role, 0) for role in self._roles)]
                plain = np.ma.filled(stored.astype(float), np.nan).transpose(order)
                values[place] = np.where(np.abs(plain) < 1e20, plain, np.nan)
        return np.flip(values, tuple(axis + 1 for axis, flip in enumerate(self._flips) if flip))


def _check_unchanged(file: Any, data: Any, layout: Layout, name: str) -> None:
    """Other programs copy the record even when they cut, sort or shift the axes."""
    grid = layout.grid
    own = _own_dimensions(layout)
    if list(zip(data.dimensions, data.shape, strict=True)) != list(own.items()) or not all(
        axis in file.variables
        and np.allclose(file[axis][:], getattr(grid, axis), rtol=0, atol=1e-3 * step)
        for axis, step in zip("xyz", grid.cell_size, strict=False)
    ):
        raise InputError(
            f"'{name}' no longer has the axes that Orecast wrote. "
            "Use the original, and `extract` to cut it."
        )


def _own_dimensions(layout: Layout) -> dict[str, int]:
    names = ("variable", "layer" if layout.labels else "realization", "z", "y", "x")
    absent = {"variable": len(layout.variables) == 1, "z": layout.grid.ndim == 2}
    return {name: n for name, n in zip(names, layout.shape, strict=True) if not absent.get(name)}


class NetcdfWriter:
    """Writes one member at a time."""

    def __init__(
        self, path: Path, layout: Layout, record: Mapping[str, Any], compressed: bool = True
    ) -> None:
        self._layout = layout
        self._file = NewFile(path)
        try:
            with self._file.editing() as file:
                file.setncattr(records.RECORD_KEY, records.encode(layout, record))
                self._data = _define(file, layout, compressed)
                describe(file, self._data, layout, str(record.get("tool", "")))
        except BaseException:
            with contextlib.suppress(OSError):
                self._file.close()
            raise

    def write(self, member: int, values: Floats) -> None:
        stored = stored_values(values, self._layout)
        stored = stored if self._layout.grid.ndim == 3 else stored[:, 0]
        with self._file.editing():
            if len(self._layout.variables) == 1:
                self._data[member] = stored[0]
            else:
                self._data[:, member] = stored

    def close(self) -> None:
        self._file.close()

    def verify(self) -> None:
        """The NetCDF library reports every failure itself."""


def _define(file: Any, layout: Layout, compressed: bool) -> Any:
    dimensions = _own_dimensions(layout)
    for name, count in dimensions.items():
        file.createDimension(name, count)
        spatial = name in ("x", "y", "z")
        axis = file.createVariable(name, "f8" if spatial else "i4", (name,))
        numbers = layout.numbers if name == "realization" else ()
        axis[:] = getattr(layout.grid, name) if spatial else numbers or np.arange(1, count + 1)
    return file.createVariable(
        DATA,
        "i4" if layout.categories else "f4",
        tuple(dimensions),
        compression="zlib" if compressed else None,
        complevel=1,
        shuffle=False,
        chunksizes=[
            tile_side(n, compressed) if name in ("x", "y") else 1 for name, n in dimensions.items()
        ],
        fill_value=NO_CATEGORY if layout.categories else np.nan,
    )


ASCII_PATHS_ONLY = os.name == "nt"
_LIBRARY = threading.RLock()


def _is_reachable(path: Path) -> bool:
    return str(path.absolute()).isascii() or not ASCII_PATHS_ONLY


@contextlib.contextmanager
def opened(path: Path) -> Iterator[Any]:
    try:
        with _LIBRARY, contextlib.ExitStack() as stack:
            if _is_reachable(path):
                yield stack.enter_context(netCDF4.Dataset(path))
            else:
                with path.open("rb") as file:
                    content = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
                stack.callback(_unmap, content)
                yield stack.enter_context(netCDF4.Dataset("mapped.nc", memory=content))
    except (OSError, RuntimeError, UnicodeError) as error:
        raise InputError(
            f"'{path.name}' cannot be read as NetCDF ({getattr(error, 'strerror', error)}). "
            "Write or copy the file again."
        ) from error


def _unmap(content: mmap.mmap) -> None:
    with contextlib.suppress(BufferError):  # A failed opening holds on to it.
        content.close()


class NewFile:
    """A dataset that will be at `path` once it is closed."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._file = None
        self._folder = None if _is_reachable(path) else _plain_folder(path)
        self._written = self._folder / "values.nc" if self._folder else path

    @contextlib.contextmanager
    def editing(self) -> Iterator[Any]:
        try:
            with _LIBRARY:
                if self._file is None:
                    self._file = netCDF4.Dataset(self._written, "w")  # type: ignore[assignment]
                yield self._file
        except RuntimeError as error:
            raise OSError(str(error)) from error

    def close(self) -> None:
        try:
            with self.editing() as file:
                file.close()
            if self._folder:
                shutil.copyfile(self._written, self._path)  # A move would keep its permissions.
        finally:
            if self._folder:
                discard_folder(self._folder)


def _plain_folder(path: Path) -> Path:
    """The temporary folder holds the user's name, which may itself have an accent."""
    for parent in (tempfile.gettempdir(), os.environ.get("PROGRAMDATA"), os.environ.get("PUBLIC")):
        if parent and parent.isascii():
            with contextlib.suppress(OSError):
                return unfinished_folder(Path(parent))
    raise InputError(
        f"The NetCDF library cannot write '{path.name}' to a path with letters beyond A to Z. "
        "Choose a plain name and folder, or write .tif."
    )


_MINE_GRID = (
    'LOCAL_CS["Undefined Cartesian SRS",UNIT["unknown",1],AXIS["Easting",EAST],'
    'AXIS["Northing",NORTH]]'
)


def describe(file: Any, data: Any, layout: Layout, tool: str) -> None:
    """The history has no date, so that the same run gives the same file."""
    data.long_name = ", ".join(layout.variables)
    file.title = f"{data.long_name}: {', '.join(layout.labels) or 'realizations'}"
    file.history = f"Orecast {__version__} {tool}".strip()
    for name in data.dimensions:
        file[name].setncatts(_axis_attributes(name, layout))
    if layout.categories:
        codes = [code for code, _ in layout.categories]
        meanings = " ".join(_word(name) or str(code) for code, name in layout.categories)
        data.setncatts({"flag_values": np.array(codes, "i4"), "flag_meanings": meanings})
    if layout.grid.azimuth:
        _add_true_places(file, data, layout.grid)
    if _add_crs(file, data, layout.grid):
        file.Conventions = "CF-1.8"


def _word(name: str) -> str:
    """The record keeps the name as it was.

    >>> _word("Brèche; fine")
    'Breche_fine'
    """
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return re.sub(r"[^\w.+@-]+", "_", plain).strip("_")


def _add_crs(file: Any, data: Any, grid: Grid) -> bool:
    """Returns whether CF allows what had to be written."""
    crs = grid.crs and pyproj.CRS(grid.crs)
    mapping = crs.to_cf() if crs else {}
    # GDAL places a rotated or one-cell axis only by a grid mapping with a CRS and a GeoTransform.
    if "grid_mapping_name" in mapping or grid.azimuth or 1 in grid.size[:2]:
        mapping["spatial_ref"] = mapping.get("crs_wkt", _MINE_GRID)
        mapping["GeoTransform"] = " ".join(map(repr, transform_of(grid).to_gdal()))
        file.createVariable("crs", "i4").setncatts(mapping)
        data.grid_mapping = "crs"
        return "grid_mapping_name" in mapping
    if crs:  # CF has no name for its projection. GDAL then reads `crs`, in the older form of WKT.
        data.setncatts({"crs_wkt": mapping["crs_wkt"], "crs": _older_wkt(crs)})
    return True


def _older_wkt(crs: pyproj.CRS) -> str:
    try:
        return crs.to_wkt("WKT1_GDAL")
    except pyproj.exceptions.CRSError:
        return crs.to_wkt()


def _add_true_places(file: Any, data: Any, grid: Grid) -> None:
    cells = np.indices((1, *grid.shape[1:])).reshape(3, -1).T
    for axis, name, own in zip("xy", ("easting", "northing"), centres(grid, cells).T, strict=False):
        places = file.createVariable(name, "f8", ("y", "x"), compression="zlib")
        places[:] = own.reshape(grid.shape[1:])
        places.setncatts(_horizontal_attributes(axis, grid))
    data.coordinates = "easting northing"


def _axis_attributes(name: str, layout: Layout) -> dict[str, Any]:
    grid = layout.grid
    if name == "realization":
        return {"standard_name": "realization", "units": "1"}
    if name in ("variable", "layer"):
        names = layout.variables if name == "variable" else layout.labels
        return {"long_name": f"number of the {name}", "names": "; ".join(names)}
    if name == "z":
        attributes = {"axis": "Z", "long_name": "elevation of the cell centre", "positive": "up"}
        return attributes | _length_unit(grid)
    if grid.azimuth:  # Marked as an axis, it would make GDAL ignore the rotation.
        attributes = {"long_name": f"{name} before the grid was rotated about its origin"}
        return attributes | _length_unit(grid)
    return {"axis": name.upper()} | _horizontal_attributes(name, grid)


def _horizontal_attributes(axis: str, grid: Grid) -> dict[str, Any]:
    if in_degrees(grid.crs):
        kind, units = ("longitude", "east") if axis == "x" else ("latitude", "north")
        return {"standard_name": kind, "units": f"degrees_{units}"}
    return {"standard_name": f"projection_{axis}_coordinate"} | _length_unit(grid)


def _length_unit(grid: Grid) -> dict[str, str]:
    if grid.crs is None or in_degrees(grid.crs):
        return {"units": "m", "comment": "No CRS states the unit of length; metres are assumed."}
    metres = unit_in_metres(grid.crs)
    return {"units": "m" if metres == 1 else f"{metres!r} m"}
