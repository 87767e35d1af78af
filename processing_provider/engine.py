"""Which Python runs the worker, and in what environment. This file does not need QGIS."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from .pythons import own_python, python_in, runtime_folder
from .translation import tr

# What QGIS sets for its own Python and libraries, and another Python must not inherit.
_QGIS_VARIABLES = (
    "PYTHON",
    "PROJ_LIB",
    "PROJ_DATA",
    "GDAL_DATA",
    "GDAL_DRIVER_PATH",
    "GDAL_FILENAME_IS_UTF8",
    "GEOTIFF_CSV",
    "HDF5_PLUGIN_PATH",
    "LD_LIBRARY_PATH",
    "LD_PRELOAD",
    "DYLD_",
    "__PYVENV_LAUNCHER__",
)


class EngineError(Exception):
    """A message for the user: the engine is missing or broke, or a tool refused its input."""


@dataclass(frozen=True)
class Engine:
    python: Path
    environment: Mapping[str, str]
    remedy: str = ""  # What to do if it cannot run Orecast.


def setup_advice() -> str:
    return tr(
        'Run "Set up the engine" (orecast:setup) in the Processing toolbox, under Orecast. '
        "It is needed once, and after an update that needs other packages."
    )


def find_engine(chosen: str, managed: Path) -> Engine:
    """The interpreter that the user chose, else the managed environment, else QGIS's own."""
    if chosen:
        remedy = tr(
            "Install Orecast's requirements.txt into it, or empty ORECAST_PYTHON and the Python "
            "setting under Options, Processing, Providers, Orecast."
        )
        if not Path(chosen).is_file():
            message = tr(
                "There is no Python '{python}'. Correct or empty ORECAST_PYTHON, or the Python "
                "setting under Options, Processing, Providers, Orecast."
            )
            raise EngineError(message.format(python=chosen))
        return engine_for(Path(chosen), remedy)
    restore_engine(managed)
    python = python_in(managed) if managed.exists() else own_python()
    if python is None or not python.is_file():
        raise EngineError(tr("Orecast has no engine yet.") + " " + setup_advice())
    return engine_for(python)


def set_aside(managed: Path) -> Path:
    """Where the old engine is while a new one takes its place."""
    return managed.with_name(f"{managed.name}-old")


def restore_engine(managed: Path) -> None:
    """After a set-up that ended between moving the old engine out and the new one in."""
    if not managed.exists():
        with contextlib.suppress(OSError):
            set_aside(managed).rename(managed)


def engine_for(python: Path, remedy: str = "") -> Engine:
    # Not resolved: a virtual environment's python is a link to the one that it was made from.
    if python.absolute() == own_python():
        return Engine(python, dict(os.environ), remedy or setup_advice())
    return foreign_engine(python, remedy)


def foreign_engine(python: Path, remedy: str = "") -> Engine:
    environment = foreign_environment(os.environ)
    if runtime := runtime_folder(python):
        environment["PATH"] = os.pathsep.join(filter(None, [environment["PATH"], str(runtime)]))
    return Engine(python, environment, remedy or setup_advice())


def foreign_environment(inherited: Mapping[str, str]) -> dict[str, str]:
    kept = {k: v for k, v in inherited.items() if not k.upper().startswith(_QGIS_VARIABLES)}
    roots = [inherited.get(name) for name in ("OSGEO4W_ROOT", "QGIS_PREFIX_PATH")]
    owned = [_canonical(root) for root in roots if root and _canonical(root).name != "usr"]
    folders = [
        folder
        for folder in inherited.get("PATH", "").split(os.pathsep)
        if not any(_canonical(folder).is_relative_to(root) for root in owned)
    ]
    return {**kept, "PATH": os.pathsep.join(folders), "PYTHONNOUSERSITE": "1"}


def _canonical(folder: str) -> Path:
    return Path(os.path.realpath(folder))  # OSGeo4W puts short names, like PROGRA~1, on the PATH.
