"""Run by the engine's Python: check that it is fit, then start the plugin's own worker.

The plugin's `core` folder is loaded under the name `orecast`, because numba's cache
breaks when one file is imported under two names.
"""

from __future__ import annotations

import importlib
import importlib.metadata
import importlib.util
import json
import re
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 10)
REQUIREMENTS = Path(__file__).absolute().parents[1] / "requirements.txt"


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)[:3]]


def _lacking_packages() -> list[str]:
    lacking = []
    for requirement in REQUIREMENTS.read_text(encoding="utf-8").split():
        name, _, oldest = requirement.partition(">=")
        try:
            if _numbers(importlib.metadata.version(name)) < _numbers(oldest):
                lacking.append(requirement)
        except importlib.metadata.PackageNotFoundError:
            lacking.append(name)
    return lacking


def main() -> None:
    here = Path(__file__).absolute().parent
    sys.path[:] = [folder for folder in sys.path if Path(folder).resolve() != here.resolve()]
    too_old = sys.version_info < OLDEST_PYTHON
    lacking = [] if too_old else _lacking_packages()
    if too_old or lacking:
        print(json.dumps({"type": "unfit", "lacking": lacking}))
        return
    core = (here.parent / "core").resolve()  # numba keeps its cache by the files' paths.
    spec = importlib.util.spec_from_file_location("orecast", core / "__init__.py")
    if spec and spec.loader:
        sys.modules["orecast"] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules["orecast"])
        importlib.import_module("orecast.worker").main()


if __name__ == "__main__":
    main()
