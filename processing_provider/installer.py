"""Builds the managed environment. This file does not need QGIS."""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from .child import Child
from .client import run_job
from .engine import Engine, EngineError, engine_for, own_python, python_in
from .launch import OLDEST_PYTHON, REQUIREMENTS
from .translation import tr

_IS_RECENT = f"import sys; sys.exit(sys.version_info < {OLDEST_PYTHON} or sys.maxsize < 2**32)"
_COMMANDS = ("python3.13", "python3.12", "python3.11", "python3.10", "python3", "python")


class Installer:
    """Builds beside the old engine, and replaces that once the new one has run every method."""

    def __init__(
        self,
        say: Callable[[str], None],
        step: Callable[[str, float], None],
        cancelled: Callable[[], bool],
    ) -> None:
        self._say, self._step, self._cancelled = say, step, cancelled

    def install(self, folder: Path, python: str, wheels: str, network: Mapping[str, str]) -> Path:
        """Returns the engine's Python. `network` holds proxy variables for pip."""
        new, old = (folder.with_name(f"{folder.name}-{end}") for end in ("new", "old"))
        base = self._base(python)
        try:
            shutil.rmtree(new, ignore_errors=True)
            self._step(tr("Creating the environment"), 0.02)
            self._run(base, ["-m", "venv", "--without-pip", new], tr("Choose another Python."))
            _lend_libraries(base, new)
            engine = engine_for(python_in(new))
            self._step(tr("Installing the packages"), 0.1)
            self._add_packages(base, engine, wheels, network)
            self._warm_up(engine)
            shutil.rmtree(old, ignore_errors=True)
            if folder.exists():
                folder.rename(old)
            new.rename(folder)
        except OSError as error:
            if old.exists() and not folder.exists():
                old.rename(folder)
            text = tr(
                "'{folder}' cannot be written ({reason}). Let running Orecast tools "
                "finish, check that the disk has 1 GB free, and try again."
            )
            raise EngineError(text.format(folder=folder, reason=error.strerror)) from error
        finally:
            shutil.rmtree(new, ignore_errors=True)
        shutil.rmtree(old, ignore_errors=True)
        return python_in(folder)

    def _warm_up(self, engine: Engine) -> None:
        text = tr("Compiling and trying the engine")

        def show(message: dict[str, Any]) -> None:
            if message["type"] == "progress":
                self._step(f"{text}: {tr(message['stage'])}", 0.4 + 0.6 * message["fraction"])

        self._step(text, 0.4)
        run_job(engine, "warm-up", {}, show, self._cancelled)

    def _base(self, chosen: str) -> Engine:
        for python in [Path(chosen)] if chosen else _installed_pythons():
            engine = engine_for(python)
            if python.is_file() and self._succeeds(engine, ["-c", _IS_RECENT]):
                self._say(tr("The engine is made from {python}.").format(python=python))
                return engine
        cause = (
            tr("'{python}' is no 64-bit Python {version} or later.")
            if chosen
            else tr("This machine seems to have no 64-bit Python {version} or later.")
        ).format(python=chosen, version="{}.{}".format(*OLDEST_PYTHON))
        remedy = tr(
            "Install one from python.org, or a newer QGIS, and choose it as the Python to build "
            "from."
        )
        raise EngineError(f"{cause} {remedy}")

    def _add_packages(
        self, base: Engine, engine: Engine, wheels: str, network: Mapping[str, str]
    ) -> None:
        runner, pip = engine, ["-m", "pip"]
        if not self._succeeds(engine, ["-m", "ensurepip"]):  # Debian packages it apart.
            runner, pip = base, [*pip, "--python", str(engine.python)]
            if not self._succeeds(base, [*pip, "--version"]):
                text = tr(
                    "'{python}' comes without pip. On Debian or Ubuntu, install the package "
                    "python3-venv; or choose another Python."
                )
                raise EngineError(text.format(python=base.python))
        options = ["--only-binary=:all:", "--no-input", "--disable-pip-version-check"]
        remedy = tr(
            "Check the internet connection and QGIS's proxy settings, or give a folder of wheels."
        )
        if wheels:
            options += ["--no-index", "--find-links", wheels]
            remedy = tr(
                "'{folder}' must hold wheels of all requirements for this system and Python."
            ).format(folder=wheels)
        online = Engine(runner.python, {**network, **runner.environment})
        self._run(online, [*pip, "install", *options, "-r", REQUIREMENTS], remedy)

    def _succeeds(self, engine: Engine, arguments: Sequence[object]) -> bool:
        try:
            self._run(engine, arguments, "", quiet=True)
        except EngineError:
            return False
        return True

    def _run(
        self, engine: Engine, arguments: Sequence[object], remedy: str, quiet: bool = False
    ) -> None:
        with Child([engine.python, "-X", "utf8", "-u", *arguments], engine.environment) as child:
            for line in child.lines(self._cancelled):
                if not quiet and line.startswith(("Collecting", "Installing", "Successfully")):
                    self._say(line)
            status, complaints = child.finish()
        if status:
            last = "\n".join(complaints.splitlines()[-4:])
            raise EngineError(tr("The engine could not be set up.") + f" {remedy}\n{last}")


def _installed_pythons() -> Iterator[Path]:
    """QGIS's own first. On Windows QGIS resets the PATH, so the usual folders are searched too."""
    if own := own_python():
        yield own
    yield from (Path(found) for found in map(shutil.which, _COMMANDS) if found)
    for variable, below in (("LOCALAPPDATA", "Programs/Python"), ("PROGRAMFILES", "")):
        if root := os.environ.get(variable):
            yield from sorted(Path(root, below).glob("Python3*/python.exe"), reverse=True)


def _lend_libraries(base: Engine, environment: Path) -> None:
    """QGIS for Windows keeps the DLLs of its Python's ssl and sqlite3 in its own folder."""
    if os.name == "nt" and base.python == own_python():
        folder = str(Path(os.environ.get("OSGEO4W_ROOT") or Path(sys.prefix).parents[1], "bin"))
        line = f"import os; os.path.isdir({folder!a}) and os.add_dll_directory({folder!a})\n"
        (environment / "Lib" / "site-packages" / "qgis_libraries.pth").write_text(line, "ascii")
