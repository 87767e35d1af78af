"""Where this machine's Pythons are. This file does not need QGIS."""

from __future__ import annotations

import contextlib
import os
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

_COMMANDS = [f"python3.{minor}" for minor in (13, 12, 11, 10, 14)] + ["python3", "python"]
# An app on macOS has none of these on its PATH.
MAC_FOLDERS = (
    "/Library/Frameworks/Python.framework/Versions/Current/bin",
    "/usr/local/bin",
    "/opt/homebrew/bin",
    "/opt/local/bin",
)


def python_in(environment: Path) -> Path:
    return environment / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def own_python() -> Path | None:
    """QGIS's own interpreter. On Windows and macOS, `sys.executable` is QGIS itself."""
    version = "{}.{}".format(*sys.version_info)
    program = Path(sys.executable)
    places = [
        Path(sys.prefix, "python.exe"),
        Path(sys.prefix, "bin", f"python{version}"),
        program.with_name(f"python{version}") if program.name else program,
        program.parent / "bin" / "python3",
    ]
    return next((place for place in places if place.is_file()), None)


def installed_pythons() -> Iterator[Path]:
    """QGIS's own first. It resets the PATH, so the usual folders are searched too."""
    if bundled := own_python():
        yield bundled
    if sys.platform == "darwin":
        frameworks = Path(MAC_FOLDERS[0]).parents[1].glob("3.*/bin")
        for folder in [*MAC_FOLDERS, *sorted(frameworks, reverse=True)]:
            yield from (Path(folder, command) for command in _COMMANDS)
    for found in map(shutil.which, _COMMANDS):
        # Apple's is too old, and calling it may open a dialog that offers Xcode.
        if found and (sys.platform, found) != ("darwin", "/usr/bin/python3"):
            yield Path(found)
    for variable, below in (("LOCALAPPDATA", "Programs/Python"), ("PROGRAMFILES", "")):
        if root := os.environ.get(variable):
            yield from sorted(Path(root, below).glob("Python3*/python.exe"), reverse=True)


def is_bundled(python: Path) -> bool:
    """Whether it is part of QGIS for macOS.

    That one cannot start from an environment, and its signature may forbid other people's wheels.
    """
    bundles = [
        parent for parent in Path(sys.executable).resolve().parents if parent.suffix == ".app"
    ]
    return any(bundle in python.resolve().parents for bundle in bundles)


def runtime_folder(python: Path) -> Path | None:
    """The DLLs of a Python from QGIS for Windows, or of an environment made from one.

    OSGeo4W keeps Python in `apps`, and in `bin` the Visual C++ runtime that it needs to start.
    """
    home = python.absolute().parent
    with contextlib.suppress(OSError, ValueError):
        for line in (home.parent / "pyvenv.cfg").read_text("utf-8").splitlines():
            key, _, value = line.partition("=")
            home = Path(value.strip()) if key.strip() == "home" else home
    folder = home.parent.parent / "bin"
    return folder if home.parent.name.lower() == "apps" and folder.is_dir() else None
