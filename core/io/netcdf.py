"""Stacks in CF NetCDF: Orecast's own, and gridded variables from elsewhere."""

from __future__ import annotations

import contextlib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Floats
from ..ensemble import Ensemble, Layout
from ..errors import InputError
from ..grid import Window
from . import record as records
from .geotiff import NO_CATEGORY, stored_values, tile_side
from .netcdf_conventions import describe
from .netcdf_files import NewFile, opened
from .netcdf_grids import ForeignGrid, gridded_variables, read_categories, read_crs
from .source import Source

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
