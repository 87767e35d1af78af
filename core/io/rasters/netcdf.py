"""Stacks in NetCDF, by the CF conventions 1.8: Orecast's, and gridded variables from elsewhere.

The library has two limits. It is not safe on several threads, so one lock guards it. And on
Windows it cannot find a path with letters beyond ASCII, so such a file is read through a memory
map, and is written elsewhere and then copied.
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
from ...ensemble import FileEnsemble, Layout, as_values
from ...errors import InputError
from ...formats import NETCDF, format_of
from ...grid import Grid, Window, centres, mirrored
from ..crs import in_degrees, unit_in_metres
from ..source import Source
from ..staging import scratch_folder
from . import record as records
from .geotiff import NO_CATEGORY, stored_values, tile_side, transform_of
from .netcdf_grids import ForeignGrid, gridded_variables, length_unit, read_categories, read_crs

DATA = "values"
ASCII_PATHS_ONLY = os.name == "nt"
_LIBRARY = threading.RLock()
_MINE_GRID = (
    'LOCAL_CS["Undefined Cartesian SRS",UNIT["unknown",1],AXIS["Easting",EAST],'
    'AXIS["Northing",NORTH]]'
)


class NetcdfStack(FileEnsemble):
    """One gridded variable. Without Orecast's record, a further dimension gives the members."""

    def __init__(self, source: Source) -> None:
        self._path = source.path.absolute()
        self._reversed: list[int] = []
        with opened(self._path) as file:
            self._name = source.choose(gridded_variables(file), "gridded variable")
            data = file[self._name]
            crs = read_crs(file, data)
            self.height_unit = length_unit(data)
            if records.RECORD_KEY in file.ncattrs():
                text = file.getncattr(records.RECORD_KEY)
                layout, record = records.decode(text, crs, source.name)
                self._roles = _dimensions(layout)
                _check_unchanged(file, data, layout, source.name)
            else:
                found = ForeignGrid.of(file, data, crs, source.name)
                record = {}
                self._roles = found.roles
                self._reversed = found.reversed_axes
                self.placed = found.placed
                members = found.roles.get("realization", 1)
                layout = Layout(found.grid, (self._name,), members, (), read_categories(data))
        super().__init__(layout, record)

    def _read(self, variable: int, members: Sequence[int], window: Window) -> Floats:
        parts = mirrored(self.grid, window, self._reversed)
        index: dict[str, Any] = dict(zip("zyx", parts, strict=True), variable=variable)
        kept = [role for role in self._roles if role in ("x", "y", "z")]
        order = [kept.index(axis) for axis in "zyx" if axis in kept]
        values = np.empty((len(members), *(part.stop - part.start for part in parts)), np.float32)
        with opened(self._path) as file:
            for place, member in enumerate(members):
                index["realization"] = index["layer"] = member
                stored = file[self._name][tuple(index.get(role, 0) for role in self._roles)]
                filled = np.ma.filled(stored.astype(float), np.nan)
                values[place] = as_values(filled).transpose(order)
        return np.flip(values, tuple(axis + 1 for axis in self._reversed))


class NetcdfWriter:
    """Writes one member at a time, on one thread."""

    def __init__(
        self, path: Path, layout: Layout, record: Mapping[str, Any], threads: int, compressed: bool
    ) -> None:
        import netCDF4

        self._layout = layout
        with contextlib.ExitStack() as on_close, _editing():
            written = path
            if not _is_reachable(path):
                written = _ascii_folder(path, on_close) / "values.nc"
                on_close.callback(shutil.copyfile, written, path)  # A move would keep permissions.
            file = netCDF4.Dataset(written, "w")
            on_close.callback(_editing()(file.close))
            file.setncattr(records.RECORD_KEY, records.encode(layout, record))
            self._data = _define(file, layout, compressed)
            _describe(file, self._data, layout, str(record.get("tool", "")))
            self.close = on_close.pop_all().close

    def write(self, member: int, values: Floats) -> None:
        stored = stored_values(values, self._layout)
        stored = stored if self._layout.grid.ndim == 3 else stored[:, 0]
        with _editing():
            if len(self._layout.variables) == 1:
                self._data[member] = stored[0]
            else:
                self._data[:, member] = stored

    def verify(self) -> None:
        """The NetCDF library reports every failure itself."""


def is_netcdf(source: Source) -> bool:
    return format_of(source.head(16)) is NETCDF


@contextlib.contextmanager
def opened(path: Path) -> Iterator[Any]:
    import netCDF4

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


@contextlib.contextmanager
def _editing() -> Iterator[None]:
    try:
        with _LIBRARY:
            yield
    except RuntimeError as error:
        raise OSError(str(error)) from error


def _is_reachable(path: Path) -> bool:
    return str(path.absolute()).isascii() or not ASCII_PATHS_ONLY


def _unmap(content: mmap.mmap) -> None:
    with contextlib.suppress(BufferError):  # A failed opening holds on to it.
        content.close()


def _ascii_folder(path: Path, on_close: contextlib.ExitStack) -> Path:
    """The temporary folder holds the user's name, which may itself have an accent."""
    for parent in (tempfile.gettempdir(), os.environ.get("PROGRAMDATA"), os.environ.get("PUBLIC")):
        if parent and parent.isascii():
            with contextlib.suppress(OSError):
                return on_close.enter_context(scratch_folder(Path(parent)))
    raise InputError(
        f"The NetCDF library cannot write '{path.name}' to a path with letters beyond A to Z. "
        "Choose a plain name and folder, or write .tif."
    )


def _check_unchanged(file: Any, data: Any, layout: Layout, name: str) -> None:
    """Other programs copy the record even when they cut, sort or shift the axes."""
    grid = layout.grid
    written = _dimensions(layout)
    if list(zip(data.dimensions, data.shape, strict=True)) != list(written.items()) or not all(
        axis in file.variables
        and np.allclose(file[axis][:], getattr(grid, axis), rtol=0, atol=1e-3 * step)
        for axis, step in zip("xyz", grid.cell_size, strict=False)
    ):
        raise InputError(
            f"'{name}' no longer has the axes that Orecast wrote. "
            "Use the original, and `extract` to cut it."
        )


def _dimensions(layout: Layout) -> dict[str, int]:
    names = ("variable", "layer" if layout.labels else "realization", "z", "y", "x")
    absent = {"variable": len(layout.variables) == 1, "z": layout.grid.ndim == 2}
    return {name: n for name, n in zip(names, layout.shape, strict=True) if not absent.get(name)}


def _define(file: Any, layout: Layout, compressed: bool) -> Any:
    dimensions = _dimensions(layout)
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


def _describe(file: Any, data: Any, layout: Layout, tool: str) -> None:
    """Add what CF and GDAL need. The history has no date, so a run repeats exactly."""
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
    """A category's name as CF allows it. The record keeps the name as it was.

    >>> _word("Brèche; fine")
    'Breche_fine'
    """
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return re.sub(r"[^\w.+@-]+", "_", plain).strip("_")


def _add_crs(file: Any, data: Any, grid: Grid) -> bool:
    """Returns whether CF allows what had to be written."""
    import pyproj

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
        data.setncatts(dict.fromkeys(("crs_wkt", "crs"), mapping["crs_wkt"]))
        with contextlib.suppress(pyproj.exceptions.CRSError):
            data.setncattr("crs", crs.to_wkt("WKT1_GDAL"))
    return True


def _add_true_places(file: Any, data: Any, grid: Grid) -> None:
    cells = np.indices((1, *grid.shape[1:])).reshape(3, -1).T
    x, y, _ = centres(grid, cells).T
    for axis, name, coordinate in (("x", "easting", x), ("y", "northing", y)):
        places = file.createVariable(name, "f8", ("y", "x"), compression="zlib")
        places[:] = coordinate.reshape(grid.shape[1:])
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
