"""The steps of a study: each in a folder of its own, done only once, and with its command.

A step does what its command would, but on objects that are already in memory. Its folder is named
after all that its files depend on. So a changed choice makes new folders, and the files behind
an earlier report stay as they are until the new report is in place.
"""

from __future__ import annotations

import contextlib
import hashlib
import json
import os
import re
import shlex
import shutil
import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import pandas as pd

from ..arrays import Array
from ..ensemble import Ensemble
from ..errors import InputError
from ..formats import EXPORT_PREFIX
from ..io.domains.meshes import is_mesh
from ..io.layers import write_layer
from ..io.rasters.ensembles import open_ensemble
from ..io.source import Source, digest_of, parts_of
from ..io.staging import Staging
from ..progress import Log
from ..resource.views import Remembered, Shelf
from ..result import Result
from ..run.limits import free_memory
from ..stamp import software

Value = TypeVar("Value")
_RECORD = "step.json"
_MOST_SHELVED = 5e8  # Bytes, of one ensemble.
_SEED = "seed.txt"
_IN_MEMORY = "IN-MEMORY"
_JUDGED = "validate"  # The study itself says what its results mean.


class Input(NamedTuple):
    """Something that the user gave."""

    path: str  # As a command names it.
    name: str  # Without its folder.
    digest: str  # It changes with the contents.


class Command(NamedTuple):
    """Both are empty for what no tool does."""

    typed: str = ""  # In the study's folder.
    shown: str = ""  # Without the folders of the inputs, for a report that is sent on.


@dataclass(frozen=True)
class Step:
    title: str
    folder: Path
    command: Command
    result: dict[str, Any]
    seconds: float
    resumed: bool

    @property
    def tool(self) -> str:
        return self.folder.name.rpartition("-")[0]

    def __truediv__(self, name: str) -> Path:
        return self.folder / name


@dataclass(frozen=True, eq=False)
class Task:
    """What the work of a step is given."""

    log: Log
    folder: Path
    paths: dict[str, Path]  # Where to write each output. All are moved into `folder` at the end.
    record: dict[str, Any]  # The tool and its parameters, for the files.


class Steps:
    def __init__(self, folder: Path, log: Log) -> None:
        self.folder = folder
        self.log = log
        self.done: list[Step] = []
        self._home = folder / "steps"
        self._progress = 0.0
        self._shelves: dict[Path, Shelf] = {}

    def shelf(self, path: Path) -> Shelf:
        """For the realizations in this file, so that later steps need not unpack it."""
        return self._shelves.setdefault(path, Shelf(min(_MOST_SHELVED, free_memory() / 10)))

    def open(self, path: Path) -> Ensemble:
        return Remembered(open_ensemble(path), self.shelf(path))

    def earlier_seed(self) -> int | None:
        with contextlib.suppress(OSError, ValueError):
            return abs(int((self._home / _SEED).read_text()))
        return None

    def keep_seed(self, seed: int) -> None:
        with Staging() as staging:
            staging.stage(self._home / _SEED, "--output").write_text(str(seed))

    def lasting(
        self, given: Any, name: str, digest: str | None = None, crs: str | None = None
    ) -> Input | None:
        """An input that a saved command can name: a table in memory, or an export, is kept.

        Without the `digest` of what was read from it, that of its bytes is taken. A mesh that
        states no CRS is kept with this `crs` beside it.
        """
        if given is None:
            return None
        if isinstance(given, list):
            each = [one for file in given if (one := self.lasting(file, name, crs=crs))]
            return Input(*(",".join(texts) for texts in zip(*each, strict=True)))
        if isinstance(given, pd.DataFrame | Mapping) and not isinstance(given, Result):
            table = given if isinstance(given, pd.DataFrame) else pd.DataFrame(given)
            file = name + (".gpkg" if hasattr(table, "crs") else ".csv")
            digest = _digest([table.to_csv(), str(getattr(table, "crs", ""))])
            kept = self.make(name, digest, [file], lambda path: write_layer(table, path))
            return Input(self._relative(kept / file), file, digest)
        if not isinstance(given, str):
            return Input(_IN_MEMORY, _IN_MEMORY, os.urandom(8).hex())  # It may have changed.
        source = Source.split(os.path.abspath(given))
        digest = f"{source.name} {digest or digest_of(source.path)}"
        parts = list(filter(Path.exists, parts_of(source.path)))
        projection = source.path.with_suffix(".prj")
        stated = crs if is_mesh(given) and projection not in parts else None
        if not stated and not any(up.name.startswith(EXPORT_PREFIX) for up in source.path.parents):
            return Input(os.path.abspath(given), source.name, digest)

        def copy(*targets: Path) -> None:
            for part, target in zip(parts, targets, strict=False):
                shutil.copyfile(part, target)
            if stated:
                targets[-1].write_text(stated, "utf-8")

        files = [part.name for part in (*parts, *[projection] * bool(stated))]
        kept = self.make(name, [digest, stated], files, copy)
        return Input(self._relative(kept / source.name), source.name, digest)

    def make(self, name: str, basis: Any, files: Iterable[str], write: Callable[..., Any]) -> Step:
        """Files that no tool makes. `write` is given the path of each."""

        def work(task: Task) -> dict[str, Any]:
            write(*task.paths.values())
            return {}

        outputs = {file: file for file in files}
        folder = self._folder(name, basis)
        return self._once("", folder, Command(), outputs, {}, work, self.log.aside())

    def run(
        self,
        title: str,
        until: float,
        tool: str,
        given: Mapping[str, Any],
        outputs: Mapping[str, str],
        work: Callable[[Task], Mapping[str, Any]],
    ) -> Step:
        """Do the `work`, unless it is done, and keep the figures that it returns.

        `given` and `outputs` are the parameters with which `tool` would do the same, the latter as
        names of files. `until` is the study's progress after it.
        """
        given = {name: value for name, value in given.items() if value is not None}
        basis = {name: v.digest if isinstance(v, Input) else v for name, v in given.items()}
        folder = self._folder(tool, basis)
        arguments = given | {name: folder / file for name, file in outputs.items()}
        shown = {name: _without_folders(value) for name, value in arguments.items()}
        command = Command(self._line(tool, arguments), self._line(tool, shown))
        record = {"tool": tool, "parameters": {name: _recorded(v) for name, v in given.items()}}

        self.log.progress(title, self._progress)
        log = self.log.aside(title, self._progress, until)
        self._progress = until
        step = self._once(title, folder, command, outputs, record, work, log)
        warnings = [] if tool == _JUDGED else step.result["warnings"]
        label = "" if tool == "composite" else f"{title}: "
        self.log.take_over(step.result["readings"], [label + warning for warning in warnings])
        return step

    def side_by_side(
        self, first: Callable[[Steps], Step], second: Callable[[Steps], Value]
    ) -> tuple[Step, Value]:
        """Two lines of steps that need nothing of each other. The progress is that of the first."""
        side = Steps(self.folder, self.log.aside())
        side._shelves = self._shelves
        lines: list[Callable[[], Any]] = [lambda: first(self), lambda: second(side)]
        leading, following = self.log.each(lambda line: line(), lines)
        self.done += side.done
        self.log.take_over(side.log.readings, side.log.warnings)
        return leading, following

    def discard_others(self, is_input: Callable[[Path], bool]) -> None:
        """The steps of earlier choices. A file that the user has changed, added or given stays."""
        current = {step.folder for step in self.done}
        for folder in {record.parent for record in self._home.glob(f"*/{_RECORD}")} - current:
            with contextlib.suppress(OSError, ValueError, KeyError):
                written = json.loads((folder / _RECORD).read_text("utf-8"))["files"]
                for name, stamp in _stamps(folder).items():
                    if written.get(name) == stamp and not is_input(folder / name):
                        (folder / name).unlink()
                (folder / _RECORD).unlink()
                folder.rmdir()

    def _once(
        self,
        title: str,
        folder: Path,
        command: Command,
        outputs: Mapping[str, str],
        record: dict[str, Any],
        work: Callable[[Task], Mapping[str, Any]],
        log: Log,
    ) -> Step:
        kept = _finished(folder)
        resumed = kept is not None
        if kept is None:
            started = time.perf_counter()
            try:
                with Staging() as staging:
                    paths = {
                        n: staging.stage(folder / file, "--output") for n, file in outputs.items()
                    }
                    result = dict(work(Task(log, folder, paths, record)))
                    log.check()
            except InputError as error:
                raise InputError(f"{title}: {error}" if title else str(error)) from error
            result.update(notes=log.notes, warnings=log.warnings, readings=log.readings)
            seconds = round(time.perf_counter() - started, 1)
            kept = {"command": command.typed, "seconds": seconds, "files": _stamps(folder)}
            text = json.dumps(kept | {"result": result}, indent=1)
            with Staging() as staging:
                staging.stage(folder / _RECORD, "--output").write_text(text, "utf-8")
            kept = json.loads(text)
        self.done.append(Step(title, folder, command, kept["result"], kept["seconds"], resumed))
        return self.done[-1]

    def _folder(self, name: str, basis: Any) -> Path:
        text = json.dumps([software(), basis], sort_keys=True, default=self._relative)
        return self._home / f"{name}-{_digest([text])[:8]}"

    def _relative(self, value: Any) -> str:
        inside = isinstance(value, Path) and self._home in value.parents
        return value.relative_to(self.folder).as_posix() if inside else str(value)

    def _line(self, tool: str, arguments: Mapping[str, Any]) -> str:
        flags = (f"--{name.replace('_', '-')}={self._typed(v)}" for name, v in arguments.items())
        return " ".join(["orecast", tool, *flags])

    def _typed(self, value: Any) -> str:
        """As one word of the system's shell."""
        if isinstance(value, Input):
            value = value.path
        items = value if isinstance(value, list | tuple) else [value]
        text = ",".join(f"{v:.12g}" if isinstance(v, float) else self._relative(v) for v in items)
        if os.name != "nt":
            return shlex.quote(text)
        return text if re.fullmatch(r"[\w./:\\-]+", text) else '"' + text.replace('"', '\\"') + '"'


def checksum(*arrays: Array) -> str:
    digest = hashlib.sha256()
    for array in arrays:
        digest.update(repr(array.tolist()).encode() if array.dtype == object else array.tobytes())
    return digest.hexdigest()


def _digest(texts: Iterable[str]) -> str:
    return hashlib.sha256("".join(texts).encode()).hexdigest()


def _without_folders(value: Any) -> Any:
    return value.name if isinstance(value, Input) else value


def _recorded(value: Any) -> Any:
    """A file's record names no folder at all."""
    return value.name if isinstance(value, Input | Path) else value


def _stamps(folder: Path) -> dict[str, list[int]]:
    files = (path for path in folder.glob("*") if path.is_file() and path.name != _RECORD)
    return {path.name: [path.stat().st_size, path.stat().st_mtime_ns] for path in files}


def _finished(folder: Path) -> dict[str, Any] | None:
    """The step's record, unless it was not finished or its files are not as it left them."""
    with contextlib.suppress(OSError, ValueError, KeyError, TypeError, AttributeError):
        kept = json.loads((folder / _RECORD).read_text("utf-8"))
        stamps = _stamps(folder)
        if all(stamps.get(name) == stamp for name, stamp in kept["files"].items()):
            return {name: kept[name] for name in ("seconds", "result")}
    return None
