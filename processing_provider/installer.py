"""Builds the managed environment. This file does not need QGIS."""

from __future__ import annotations

import errno
import os
import shutil
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from . import packages
from .child import Child
from .client import run_job
from .engine import Engine, EngineError, foreign_engine, restore_engine, set_aside
from .launch import OLDEST_PYTHON
from .pythons import installed_pythons, is_bundled, python_in, runtime_folder
from .translation import tr

NEEDED_BYTES = 1.3e9  # The engine, and the wheels while they are unpacked.
_SUREST_PYTHON = (3, 13)  # The newest for which every system has all the wheels.
_UNFIT = 1
_NEW = 7
_PROBE = (
    f"import sys; v = sys.version_info[:2]; sys.exit({_UNFIT} if v < {OLDEST_PYTHON} or "
    f"sys.maxsize < 2**32 else {_NEW} * (v > {_SUREST_PYTHON}))"
)
_PACKAGES_FROM, _PACKAGES_UNTIL = 0.05, 0.4  # In the progress.


class Installer:
    """Builds beside the old engine, and replaces that once the new one has run every method."""

    def __init__(
        self,
        say: Callable[[str], None],
        step: Callable[[str, float], None],
        cancelled: Callable[[], bool],
    ) -> None:
        self._say = say
        self._step = step
        self._cancelled = cancelled

    def install(self, folder: Path, python: str, wheels: str, network: Mapping[str, str]) -> Path:
        """Returns the engine's Python. `network` holds proxy variables for pip."""
        new, downloads = (folder.with_name(f"{folder.name}-{end}") for end in ("new", "downloads"))
        base = self._base(python)
        old = set_aside(folder)
        try:
            restore_engine(folder)
            for leftover in (new, old):
                shutil.rmtree(leftover, ignore_errors=True)
            self._step(tr("Creating the environment"), 0.01)
            engine = self._create(base, new)
            self._add_packages(base, new, wheels, downloads, network)
            shutil.rmtree(downloads, ignore_errors=True)  # Until here, a new attempt reuses them.
            self._warm_up(engine)
            if folder.exists():
                folder.rename(old)
            new.rename(folder)
        except OSError as error:
            restore_engine(folder)
            if error.errno == errno.ENOSPC:
                raise _failure(packages.disk_advice()) from error
            text = tr(
                "'{folder}' cannot be written ({reason}). Let running Orecast tools finish, and "
                "try again."
            )
            raise _failure(text.format(folder=folder, reason=error.strerror)) from error
        finally:
            shutil.rmtree(new, ignore_errors=True)
        shutil.rmtree(old, ignore_errors=True)
        return python_in(folder)

    def _base(self, chosen: str) -> Engine:
        """Even QGIS's own runs without QGIS's variables, as the engine will.

        With OSGeo4W's PYTHONEXECUTABLE, pip would install into QGIS itself.
        """
        found = []
        for python in [Path(chosen)] if chosen else installed_pythons():
            if python.is_file() and not is_bundled(python):
                status = self._status(foreign_engine(python), ["-c", _PROBE])
                found += [python] * (status in (0, _NEW))
                if status == 0:
                    found = [python]
                    break
        if found:
            self._say(tr("The engine is made from {python}.").format(python=found[0]))
            return foreign_engine(found[0])
        cause = (
            tr("'{python}' is no 64-bit Python {version} or later that runs outside QGIS.")
            if chosen
            else tr("This machine has no 64-bit Python {version} or later that runs outside QGIS.")
        ).format(python=chosen, version="{}.{}".format(*OLDEST_PYTHON))
        remedy = tr("Install Python 3.12 from python.org, and set up the engine again.")
        raise EngineError(f"{cause} {remedy}")

    def _create(self, base: Engine, folder: Path) -> Engine:
        folder.mkdir(parents=True, exist_ok=True)
        if shutil.disk_usage(folder).free < NEEDED_BYTES:
            raise _failure(packages.disk_advice())
        status, complaints = self._run(base, ["-m", "venv", "--without-pip", folder])
        if status:
            raise _failure(tr("Choose another Python."), complaints)
        if os.name == "nt" and (runtime := runtime_folder(base.python)):
            # Modules such as ssl and sqlite3 do not look for their DLLs on the PATH.
            place = ascii(str(runtime))
            line = f"import os; os.path.isdir({place}) and os.add_dll_directory({place})\n"
            (folder / "Lib" / "site-packages" / "qgis_libraries.pth").write_text(line, "ascii")
        return foreign_engine(python_in(folder))

    def _add_packages(
        self, base: Engine, folder: Path, wheels: str, downloads: Path, network: Mapping[str, str]
    ) -> None:
        def step(text: str, share: float) -> None:
            self._step(text, _PACKAGES_FROM + share * (_PACKAGES_UNTIL - _PACKAGES_FROM))

        (scratch := folder / "tmp").mkdir()
        runner = foreign_engine(python_in(folder))
        pip = ["-m", "pip"]
        if self._status(runner, ["-m", "ensurepip"]):  # Debian packages it apart.
            runner, pip = base, [*pip, "--python", str(runner.python)]
            if self._status(base, [*pip, "--version"]):
                text = tr(
                    "'{python}' comes without pip. On Debian or Ubuntu, install the package "
                    "python3-venv; or choose another Python."
                )
                raise EngineError(text.format(python=base.python))
        step(tr("Looking for the packages"), 0)
        status, complaints = self._run(
            Engine(runner.python, packages.pip_environment(runner.environment, network, scratch)),
            [*pip, *packages.install_arguments(wheels, downloads)],
            packages.Progress(step).read,
        )
        if status:
            raise _failure(packages.cause_of(complaints, wheels), complaints)
        shutil.rmtree(scratch, ignore_errors=True)

    def _warm_up(self, engine: Engine) -> None:
        text = tr("Compiling and trying the engine")

        def show(message: dict[str, Any]) -> None:
            if message["type"] == "progress":
                done = _PACKAGES_UNTIL + (1 - _PACKAGES_UNTIL) * message["fraction"]
                self._step(f"{text}: {tr(message['stage'])}", done)

        self._step(text, _PACKAGES_UNTIL)
        run_job(engine, "warm-up", {}, show, self._cancelled)

    def _status(self, engine: Engine, arguments: Sequence[object]) -> int:
        try:
            return self._run(engine, arguments)[0]
        except EngineError:  # It does not start.
            return _UNFIT

    def _run(
        self,
        engine: Engine,
        arguments: Sequence[object],
        read: Callable[[str], None] = lambda _: None,
    ) -> tuple[int, str]:
        with Child([engine.python, "-X", "utf8", "-u", *arguments], engine.environment) as child:
            for line in child.lines(self._cancelled):
                read(line)
            return child.finish()


def _failure(cause: str, complaints: str = "") -> EngineError:
    text = tr("The engine could not be set up, and any earlier one is unchanged.")
    return EngineError("\n".join([f"{text} {cause}", *complaints.splitlines()[-4:]]))
