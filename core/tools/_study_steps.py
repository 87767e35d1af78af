"""The steps of a study: each a run of a tool, in a folder of its own, and done only once.

A folder is named after all that its files depend on. So a changed choice makes new folders, and
the files behind an earlier report stay as they are until the new report is in place.
"""

from __future__ import annotations

import contextlib
import hashlib
import importlib
import json
import os
import re
import shlex
import shutil
import tempfile
import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

from ..errors import InputError
from ..io.layers import write_layer
from ..io.source import Source, digest_of
from ..io.staging import Staging
from ..progress import Aside, Log
from ..result import Result
from ..spec import TOOLS, Kind, parameters
from ..stamp import software

Value = TypeVar("Value")
_RECORD = "step.json"
_SEED = "seed.txt"
_IN_MEMORY = "IN-MEMORY"
_JUDGED = ("crossvalidate", "validate")  # The study itself says what their results mean.


@dataclass(frozen=True)
class Step:
    title: str
    folder: Path
    command: str  # To be typed in the study's folder. Empty for what the study does itself.
    result: dict[str, Any]
    seconds: float
    resumed: bool

    @property
    def tool(self) -> str:
        return self.folder.name.rpartition("-")[0]

    def __truediv__(self, name: str) -> Path:
        return self.folder / name


class Steps:
    def __init__(self, folder: Path, log: Log) -> None:
        self.folder = folder
        self.done = list[Step]()
        self._home = folder / "steps"
        self._log = log
        self._digests: dict[Path, str] = {}
        self._progress = 0.0

    def earlier_seed(self) -> int | None:
        with contextlib.suppress(OSError, ValueError):
            return abs(int((self._home / _SEED).read_text()))
        return None

    def keep_seed(self, seed: int) -> None:
        with Staging() as staging:
            staging.stage(self._home / _SEED, "--output").write_text(str(seed))

    def lasting(self, given: Any, name: str) -> Any:
        """An input that a saved command can name: a table in memory, or an export, is kept."""
        if isinstance(given, list):
            return [self.lasting(own, name) for own in given]
        if isinstance(given, pd.DataFrame | Mapping) and not isinstance(given, Result):
            table = given if isinstance(given, pd.DataFrame) else pd.DataFrame(given)
            file = name + (".gpkg" if hasattr(table, "crs") else ".csv")
            held = table.to_csv() + str(getattr(table, "crs", ""))
            return self.make(name, held, lambda path: write_layer(table, path(file))) / file
        if not isinstance(given, str):
            return given
        source = Source.split(os.path.abspath(given))
        scratch = Path(tempfile.gettempdir())
        exported = any(own.name.startswith("orecast-") for own in source.path.parents)
        if exported and source.path.suffix in (".gpkg", ".tif") and scratch in source.path.parents:
            file = source.path.name
            held = self._digest(source.path)
            step = self.make(name, held, lambda path: shutil.copyfile(source.path, path(file)))
            return str(step / source.name)
        return os.path.abspath(given)

    def make(self, name: str, basis: Any, write: Callable[[Callable[[str], Path]], Any]) -> Step:
        """The study's own files. `write` is given a function from a file's name to its path."""

        def work(folder: Path) -> dict[str, Any]:
            with Staging() as staging:
                write(lambda file: staging.stage(folder / file, "--output"))
            return {}

        return self._once("", self._folder(name, basis), "", work)

    def run(self, title: str, until: float, tool: str, **given: Any) -> Step:
        """Outputs are given as names of files. `until` is the study's progress after it."""
        declared = {p.name: p for p in parameters(TOOLS[tool])}
        given = {name: own for name, own in given.items() if own is not None}
        given = {n: own for n, own in given.items() if not _is_default(own, declared[n].default)}
        basis = {n: self._basis(own, declared[n].kind) for n, own in given.items()}
        folder = self._folder(tool, basis)
        given |= {n: folder / own for n, own in given.items() if declared[n].kind.is_output}
        flags = (f"{declared[name].flag}={self._typed(own)}" for name, own in given.items())
        feedback = Aside(self._log, title, self._progress, until)
        function = getattr(importlib.import_module(__package__), tool.replace("-", "_"))
        self._log.progress(title, self._progress)
        self._progress = until
        step = self._once(
            title,
            folder,
            " ".join(["orecast", tool, *flags]),
            lambda _: dict(function(**given, feedback=feedback)),
        )
        warnings = step.result["warnings"] * (tool not in _JUDGED)
        label = f"{title}: "
        self._pass_on(
            step.result["readings"], (label * (tool != "composite") + w for w in warnings)
        )
        return step

    def side_by_side(
        self, first: Callable[[Steps], Step], second: Callable[[Steps], Value]
    ) -> tuple[Step, Value]:
        """Two lines of steps that need nothing of each other. The progress is that of the first."""
        side = Steps(self.folder, self._log.aside())
        found: list[Any] = self._log.each(
            lambda own: own[0](own[1]), [(first, self), (second, side)]
        )
        self.done += side.done
        self._pass_on(side._log.readings, side._log.warnings)
        return found[0], found[1]

    def _pass_on(self, readings: list[dict[str, Any]], warnings: Iterable[str]) -> None:
        self._log.readings += [own for own in readings if own not in self._log.readings]
        for warning in warnings:
            self._log.warning(warning)

    def discard_others(self) -> None:
        """The steps of earlier choices. A file that the user has changed or added stays."""
        current = {step.folder for step in self.done}
        for folder in {own.parent for own in self._home.glob(f"*/{_RECORD}")} - current:
            with contextlib.suppress(OSError, ValueError, KeyError):
                files = json.loads((folder / _RECORD).read_text("utf-8"))["files"]
                for name in (
                    name for name, own in _stamps(folder).items() if files.get(name) == own
                ):
                    (folder / name).unlink()
                (folder / _RECORD).unlink()
                folder.rmdir()

    def _once(
        self, title: str, folder: Path, command: str, work: Callable[[Path], dict[str, Any]]
    ) -> Step:
        kept = _recorded(folder)
        started = time.perf_counter()
        resumed = kept is not None
        if kept is None:
            try:
                result = work(folder)
            except InputError as error:
                raise InputError(f"{title}: {error}" if title else str(error)) from error
            seconds = round(time.perf_counter() - started, 1)
            kept = {"command": command, "seconds": seconds, "files": _stamps(folder)}
            text = json.dumps(kept | {"result": result}, indent=1)
            with Staging() as staging:
                staging.stage(folder / _RECORD, "--output").write_text(text, "utf-8")
            kept = json.loads(text)
        self.done.append(Step(title, folder, command, kept["result"], kept["seconds"], resumed))
        return self.done[-1]

    def _folder(self, name: str, basis: Any) -> Path:
        text = json.dumps([software(), basis], sort_keys=True, default=self._relative)
        return self._home / f"{name}-{hashlib.sha256(text.encode()).hexdigest()[:8]}"

    def _basis(self, value: Any, kind: Kind) -> Any:
        if not kind.is_input:
            return value
        if isinstance(value, list):
            return [self._basis(own, kind) for own in value]
        if not isinstance(value, str | Path):
            return os.urandom(8).hex()  # Nothing tells whether it has changed.
        if self._home in (source := Source.split(value)).path.parents:
            return self._relative(value)
        return source.name, self._digest(source.path)

    def basis_of(self, *inputs: Any) -> list[Any]:
        """For `make`, what stands for these inputs."""
        return [own is not None and self._basis(own, Kind.TABLE) for own in inputs]

    def _digest(self, path: Path) -> str:
        if path not in self._digests:
            self._digests[path] = digest_of(path)
        return self._digests[path]

    def _relative(self, value: Any) -> str:
        inside = isinstance(value, str | Path) and self._home in Path(value).parents
        return Path(value).relative_to(self.folder).as_posix() if inside else str(value)

    def _typed(self, value: Any) -> str:
        words = [
            f"{own:.12g}" if isinstance(own, float) else self._relative(own)
            for own in (value if isinstance(value, list | tuple) else [value])
            if isinstance(own, str | Path | int | float) or hasattr(own, "to_wkt")
        ]
        text = ",".join(words) or _IN_MEMORY
        if os.name == "nt":
            return (
                text if re.fullmatch(r"[\w./:\\-]+", text) else '"' + text.replace('"', '\\"') + '"'
            )
        return shlex.quote(text)


def _is_default(value: Any, default: Any) -> bool:
    return isinstance(value, str | int | float) and value == default


def _stamps(folder: Path) -> dict[str, list[int]]:
    files = (own for own in folder.glob("*") if own.is_file() and own.name != _RECORD)
    return {own.name: [own.stat().st_size, own.stat().st_mtime_ns] for own in files}


def _recorded(folder: Path) -> dict[str, Any] | None:
    """None unless the step was finished, and its files are as it left them."""
    with contextlib.suppress(OSError, ValueError, KeyError, TypeError, AttributeError):
        kept = json.loads((folder / _RECORD).read_text("utf-8"))
        now = _stamps(folder)
        if all(now.get(name) == own for name, own in kept["files"].items()):
            return {name: kept[name] for name in ("seconds", "result")}
    return None
