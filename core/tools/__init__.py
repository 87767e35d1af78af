"""One function a tool, with the same names and parameters as on the command line.

Each takes keyword arguments only and returns a `Result`. Inputs may be paths,
GeoDataFrames, arrays or earlier results. The modules here are private, and load on first use.
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._block_hosim import block_hosim
    from ._block_maf import block_maf
    from ._composite import composite
    from ._contacts import contacts
    from ._cosim import cosim
    from ._cumulants import cumulants
    from ._decluster import decluster
    from ._demo import demo
    from ._extract import extract
    from ._hosim import hosim
    from ._joint_hosim import joint_hosim
    from ._krige import krige
    from ._ppmt import ppmt
    from ._reblock import reblock
    from ._recovery import recovery
    from ._sgs import sgs
    from ._sis import sis
    from ._summarize import summarize
    from ._support_line import support_line
    from ._training_image import training_image
    from ._validate import validate
    from ._variogram import variogram

__all__ = [
    "block_hosim",
    "block_maf",
    "composite",
    "contacts",
    "cosim",
    "cumulants",
    "decluster",
    "demo",
    "extract",
    "hosim",
    "joint_hosim",
    "krige",
    "ppmt",
    "reblock",
    "recovery",
    "sgs",
    "sis",
    "summarize",
    "support_line",
    "training_image",
    "validate",
    "variogram",
]


def __getattr__(name: str) -> Any:
    if name in __all__:
        return getattr(importlib.import_module(f"._{name}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
