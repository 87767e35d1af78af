"""What the CF conventions, version 1.8, and GDAL need to know of a NetCDF file that we write."""

from __future__ import annotations

import re
import unicodedata
from typing import Any

import numpy as np

from .. import __version__
from ..ensemble import Layout
from ..grid import Grid, centres
from .crs import in_degrees, unit_in_metres
from .geotiff import transform_of
from .late import pyproj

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
