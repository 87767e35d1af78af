"""Libraries that many runs never use. Each is imported when one of its names is first read."""

from __future__ import annotations

import importlib
import sys
from typing import TYPE_CHECKING, Any

__all__ = ["geopandas", "is_layer", "netCDF4", "pyogrio", "pyproj", "shapely"]


class _Late:
    """Unlike `importlib.util.LazyLoader`, it is safe on several threads."""

    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Any:
        return getattr(importlib.import_module(self._module), name)


if TYPE_CHECKING:
    import geopandas
    import netCDF4
    import pyogrio
    import pyproj
    import shapely
else:
    geopandas = _Late("geopandas")
    pyogrio = _Late("pyogrio")
    netCDF4 = _Late("netCDF4")
    pyproj = _Late("pyproj")
    shapely = _Late("shapely")


def is_layer(frame: Any) -> bool:
    return "geopandas" in sys.modules and isinstance(frame, geopandas.GeoDataFrame)
