"""Stacks in CF NetCDF: Orecast's own, and gridded variables from elsewhere."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import pyproj

from ..arrays import Floats
from ..ensemble import Ensemble, Layout
from ..errors import InputError
from ..grid import Grid, Window
from ..post.summary import TILE
from . import record as records
from .columns import candidates
from .crs import LONGITUDE_LATITUDE, as_wkt, unit_in_metres
from .geotiff import NO_CATEGORY, stored_values
from .source import Source

MOST_BANDS = 32_768  # GDAL, and so QGIS, drops any further bands.
_DATA = "values"


def is_netcdf(source: Source) -> bool:
    return source.head(4)[:4] in (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")


@contextlib.contextmanager
def _opened(path: Path) -> Iterator[Any]:
    try:
        with netCDF4.Dataset(path) as file:
            yield file
    except (OSError, RuntimeError) as error:
        raise InputError(
            f"'{path.name}' cannot be read as NetCDF ({getattr(error, 'strerror', error)}). "
            "Write or copy the file again."
        ) from error


class NetcdfStack(Ensemble):
    """One gridded variable. Without Orecast's record, a further dimension gives the members."""

    def __init__(self, source: Source) -> None:
        self._path, self.placed = source.path.absolute(), True
        self._flips = [False] * 3
        with _opened(self._path) as file:
            gridded = [n for n, v in file.variables.items() if v.ndim >= 2 and _is_data(n, v)]
            self._name = source.choose(gridded, "gridded variable")
            data = file[self._name]
            crs = _read_crs(file, data)
            if records.RECORD_KEY in file.ncattrs():
                layout, record = records.decode(
                    file.getncattr(records.RECORD_KEY), crs, source.name
                )
                self._roles = _own_dimensions(layout)
                if tuple(self._roles.values()) != data.shape:
                    raise InputError(
                        f"'{source.name}' no longer has the shape that Orecast wrote. "
                        "Use the original, and `extract` to cut it."
                    )
            else:
                layout, record = self._foreign_layout(file, data, crs, source.name), {}
        super().__init__(layout, record)

    def _foreign_layout(self, file: Any, data: Any, crs: str | None, name: str) -> Layout:
        roles = [_axis_of(file, dimension) for dimension in data.dimensions]
        if "x" not in roles or "y" not in roles:
            roles = [*[None] * 9, "z", "y", "x"][-data.ndim :]
        others = [n for role, n in zip(roles, data.shape, strict=True) if role is None and n > 1]
        if len(others) > 1 or any(roles.count(axis) > 1 for axis in "xyz"):
            raise InputError(
                f"'{self._name}' in '{name}' has the dimensions {', '.join(data.dimensions)}. "
                "Reduce it to x, y, z and at most one more."
            )
        self._roles = {
            role or ("realization" if n > 1 else f"single {index}"): n
            for index, (role, n) in enumerate(zip(roles, data.shape, strict=True))
        }
        axes = []
        for axis in "xyz"[: 3 if self._roles.get("z", 1) > 1 else 2]:
            dimension = data.dimensions[roles.index(axis)]
            self.placed &= dimension in file.variables
            centres = _centres(file, dimension, axis, name)
            step = (centres[-1] - centres[0]) / (len(centres) - 1) if len(centres) > 1 else 1.0
            self._flips["zyx".index(axis)] = bool(step > 0 if axis == "y" else step < 0)
            axes.append((centres.min() - abs(step) / 2, abs(step), len(centres)))
            if crs is None and axis == "x" and candidates([dimension], "longitude"):
                crs = as_wkt(LONGITUDE_LATITUDE)
        origin, cell_size, size = zip(*axes, strict=True)
        return Layout(Grid(origin, cell_size, size, crs), (self._name,), max(others, default=1))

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
        with _opened(self._path) as file:
            for place, member in enumerate(members):
                index["realization"] = index["layer"] = member
                stored = file[self._name][tuple(index.get(role, 0) for role in self._roles)]
                plain = np.ma.filled(stored.astype(float), np.nan).transpose(order)
                values[place] = np.where(np.abs(plain) < 1e20, plain, np.nan)
        return np.flip(values, tuple(axis + 1 for axis, flip in enumerate(self._flips) if flip))


def _is_data(name: str, variable: Any) -> bool:
    numeric = getattr(variable.dtype, "kind", "") in "fiu" and variable.dtype is not str
    return numeric and not name.endswith(("_bnds", "_bounds")) and min(variable.shape) > 0


def _axis_of(file: Any, dimension: str) -> str | None:
    stated = str(getattr(file.variables.get(dimension), "axis", "")).lower()
    if stated in ("x", "y", "z"):
        return stated
    roles = {"x": "x", "y": "y", "z": "z", "longitude": "x", "latitude": "y"}
    named = (axis for role, axis in roles.items() if candidates([dimension], role))
    return next(named, "z" if dimension.lower() in ("depth", "height") else None)


def _centres(file: Any, dimension: str, axis: str, name: str) -> Floats:
    if dimension not in file.variables:
        return np.arange(len(file.dimensions[dimension])) + 0.5
    centres = np.asarray(file[dimension][:], float)
    if axis == "z" and getattr(file[dimension], "positive", dimension).lower() in ("down", "depth"):
        centres = -centres
    steps = np.diff(centres)
    if len(steps) and not (steps.all() and np.allclose(steps, steps.mean(), rtol=0.02, atol=0)):
        raise InputError(f"'{dimension}' in '{name}' is unevenly spaced. Resample it to one step.")
    return centres


def _read_crs(file: Any, data: Any) -> str | None:
    mapping = file.variables.get(getattr(data, "grid_mapping", ""))
    if mapping is None:
        return None
    try:
        return as_wkt(
            pyproj.CRS.from_cf({key: mapping.getncattr(key) for key in mapping.ncattrs()})
        )
    except pyproj.exceptions.CRSError:
        return None


def _own_dimensions(layout: Layout) -> dict[str, int]:
    names = ("variable", "layer" if layout.labels else "realization", "z", "y", "x")
    absent = {"variable": len(layout.variables) == 1, "z": layout.grid.ndim == 2}
    return {name: n for name, n in zip(names, layout.shape, strict=True) if not absent.get(name)}


class NetcdfWriter:
    """Writes one member at a time."""

    def __init__(self, path: Path, layout: Layout, record: Mapping[str, Any]) -> None:
        self._layout, self._path, grid = layout, path, layout.grid
        self._file = file = netCDF4.Dataset(path, "w")
        file.setncatts(
            {"Conventions": "CF-1.8", records.RECORD_KEY: records.encode(layout, record)}
        )
        dimensions = _own_dimensions(layout)
        for name, count in dimensions.items():
            file.createDimension(name, count)
            spatial = name in ("x", "y", "z")
            axis = file.createVariable(name, "f8" if spatial else "i4", (name,))
            numbers = layout.numbers if name == "realization" else ()
            axis[:] = getattr(grid, name) if spatial else numbers or np.arange(1, count + 1)
            axis.setncatts(_axis_attributes(name, layout))
        self._data = file.createVariable(
            _DATA,
            "i4" if layout.categories else "f4",
            tuple(dimensions),
            compression="zlib",
            complevel=1,
            chunksizes=[
                min(n, TILE) if name in ("x", "y") else 1 for name, n in dimensions.items()
            ],
            fill_value=NO_CATEGORY if layout.categories else np.nan,
        )
        self._data.long_name = ", ".join(layout.variables)
        if layout.categories:
            codes, names = zip(*layout.categories, strict=True)
            meanings = " ".join("_".join(name.split()) for name in names)
            self._data.setncatts({"flag_values": np.array(codes, "i4"), "flag_meanings": meanings})
        self._write_mapping(grid)

    def _write_mapping(self, grid: Grid) -> None:
        # GDAL cannot tell the cell size of an axis one cell long, except from GeoTransform.
        place = (grid.origin[0], grid.cell_size[0], 0, grid.end[1], 0, -grid.cell_size[1])
        attributes = {"GeoTransform": " ".join(map(repr, place))}
        if grid.crs is not None:
            attributes |= pyproj.CRS(grid.crs).to_cf()
            attributes["spatial_ref"] = attributes["crs_wkt"]
        self._file.createVariable("crs", "i4").setncatts(attributes)
        self._data.grid_mapping = "crs"

    def write(self, member: int, values: Floats) -> None:
        stored = stored_values(values, self._layout)
        stored = stored if self._layout.grid.ndim == 3 else stored[:, 0]
        with _as_os_error():
            if len(self._layout.variables) == 1:
                self._data[member] = stored[0]
            else:
                self._data[:, member] = stored

    def close(self) -> None:
        with _as_os_error():
            if self._file.isopen():
                self._file.close()

    def verify(self) -> None:
        """The NetCDF library reports every failure itself."""


@contextlib.contextmanager
def _as_os_error() -> Iterator[None]:
    try:
        yield
    except RuntimeError as error:
        raise OSError(str(error)) from error


def _axis_attributes(name: str, layout: Layout) -> dict[str, Any]:
    if name == "realization":
        return {"standard_name": "realization"}
    if name in ("variable", "layer"):
        return {"names": "; ".join(layout.variables if name == "variable" else layout.labels)}
    attributes = {"axis": name.upper()}
    if name == "z":
        attributes |= {"long_name": "elevation of the cell centre", "positive": "up"}
    else:
        attributes["standard_name"] = f"projection_{name}_coordinate"
    if layout.grid.crs is not None:
        metres = unit_in_metres(layout.grid.crs)
        attributes["units"] = "m" if metres == 1 else f"{metres!r} m"
    return attributes
