"""The files in a study's folder. It replaces and removes only those that a study wrote."""

from __future__ import annotations

import contextlib
import json
from collections.abc import Iterable
from pathlib import Path

from ..errors import InputError
from ..io.source import digest_of, sidecars_of
from ..io.staging import Staging
from ..progress import Log
from ..wording import listed

FILES = {
    "report": "report.html",
    "validation": "validation.html",
    "commands": "commands.txt",
    "ensemble": "realizations.tif",
    "grade": "grade.tif",
    "grades": "grades.tif",
    "probability": "probability.tif",
    "class_map": "classes.tif",
    "curves": "curves.csv",
    "class_table": "classes.csv",
    "samples": "composites.gpkg",
    "traces": "traces.gpkg",
    "findings": "findings.csv",
    "blocks": "blocks.csv",
}
_INDEX = "steps/written.json"  # The digest of each of those files, as the last study left it.
_FIRST_COMMAND = b"# Compositing"


class StudyFolder:
    """Claims the folder, and checks now that the files of these `names` may be written."""

    def __init__(self, path: Path, names: Iterable[str], staging: Staging) -> None:
        if path.is_file():
            raise InputError(f"'{path}' is a file. Give --output a folder.")
        staging.claim(path, "--output")
        self._path = path
        self._staging = staging
        self.final = {name: path / FILES[name] for name in names}
        self.staged = {name: staging.stage(file, "--output") for name, file in self.final.items()}
        self._index = staging.stage(path / _INDEX, "--output")
        self._refuse_to_replace(self._earlier())

    def finish(self, log: Log) -> None:
        """Record what was written, and have the earlier study's other files removed."""
        earlier = self._earlier()
        self._refuse_to_replace(earlier)
        written = {path.name: digest_of(path) for path in self.staged.values() if path.exists()}
        self._index.write_text(json.dumps(written, indent=1), "utf-8")
        for name in earlier.keys() - written.keys():
            if earlier[name] and not self._staging.is_input(path := self._path / name):
                self._staging.then(path.unlink)
            else:
                log.warning(f"'{name}' is of an earlier study, and does not belong to this report.")

    def _earlier(self) -> dict[str, bool]:
        """The files that a study wrote here, and whether each is unchanged."""
        present = [name for name in FILES.values() if (self._path / name).is_file()]
        with contextlib.suppress(OSError, ValueError, TypeError):
            index = json.loads((self._path / _INDEX).read_text("utf-8"))
            return {n: index[n] == digest_of(self._path / n) for n in present if n in index}
        # Format 2 has no index. Its files are copies of its steps', but for these two.
        commands = self._path / FILES["commands"]
        if commands.name not in present or not commands.read_bytes().startswith(_FIRST_COMMAND):
            return {}
        copies = {digest_of(path) for path in self._path.glob("steps/*/*") if path.is_file()}
        made_last = FILES["report"], commands.name
        return {n: n in made_last or digest_of(self._path / n) in copies for n in present}

    def _refuse_to_replace(self, earlier: dict[str, bool]) -> None:
        others = (path for path in self.final.values() if not earlier.get(path.name))
        if lost := [f.name for path in others for f in (path, *sidecars_of(path)) if f.exists()]:
            raise InputError(
                f"'{self._path}' holds files that no study wrote, or that have changed since: "
                f"{listed(lost, 15)}. Move or rename them, or give --output another folder."
            )
