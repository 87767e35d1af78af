"""Orecast: geostatistical simulation of orebodies.

The public API is `orecast.tools` and the names in `__all__`. Every other module is
internal. Nothing heavy is imported here, because QGIS reads `orecast.spec` through it.
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from . import tools
    from .ensemble import Ensemble
    from .errors import Cancelled, InputError, OrecastError
    from .grid import Grid
    from .io.rasters.ensembles import open_ensemble
    from .progress import Feedback
    from .result import Result

__version__ = "0.1.0"
__all__ = [
    "Cancelled",
    "Ensemble",
    "Feedback",
    "Grid",
    "InputError",
    "OrecastError",
    "Result",
    "open_ensemble",
    "tools",
]

_HOMES = {
    "Cancelled": "errors",
    "Ensemble": "ensemble",
    "Feedback": "progress",
    "Grid": "grid",
    "InputError": "errors",
    "OrecastError": "errors",
    "Result": "result",
    "open_ensemble": "io.rasters.ensembles",
}


def __getattr__(name: str) -> Any:
    if name == "tools":
        return importlib.import_module(".tools", __name__)
    if name in _HOMES:
        return getattr(importlib.import_module(f".{_HOMES[name]}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
