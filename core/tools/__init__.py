"""One function a tool, with the same names and parameters as on the command line.

Each takes keyword arguments only and returns a `Result`. Inputs may be paths,
GeoDataFrames, arrays or earlier results. The modules here are private, and load on first use.
"""

from __future__ import annotations

import importlib
from typing import Any

from ..spec import TOOLS
from ..spec.validation import METHODS

__all__ = sorted(name.replace("-", "_") for name in TOOLS)
_SIMULATORS = {name.replace("-", "_") for name in METHODS} - {"krige"}
_HOMES = dict.fromkeys(_SIMULATORS, "simulators") | {"classify": "recovery", "demo": "study"}


def __getattr__(name: str) -> Any:
    if name in __all__:
        home = _HOMES.get(name, name)
        return getattr(importlib.import_module(f"._{home}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
