"""What the tests of whole studies share."""

import json
import shlex
import shutil
from pathlib import Path

import numpy as np

from orecast import open_ensemble, tools
from orecast.progress import Log
from orecast.report.choices import Ledger
from orecast.spec.study import Study
from orecast.spec.values import check_options
from orecast.study.model import prepare
from orecast.study.request import Request
from orecast.study.steps import Steps
from orecast.tools._inputs import drill_tables, settings
from support import keywords

GIVEN = {"value": "Zn_pct", "cutoff": "4,6", "density": 3.2, "seed": 1}


def written(tables, folder):
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv", index=False)
    return {name: folder / f"{name}.csv" for name in tables}


def prepared(folder, tables, **changes):
    """All before the simulations."""
    options, ledger = check_options(Study, tables | GIVEN | changes), Ledger(Log())
    request = Request(**settings(Request, options))
    model = prepare(drill_tables(options), request, Steps(folder, ledger.log), ledger)
    return model, {choice.subject: choice for choice in ledger.choices}, ledger.cautions


def assert_replays(found, folder, copy, monkeypatch):
    """Run every command, in a copy that lacks all their files, and compare those."""
    monkeypatch.chdir(shutil.copytree(folder, copy))
    steps = found["model"]["steps"]
    homes = [Path("steps", Path(step["folder"]).name) for step in steps]
    for home in homes:
        shutil.rmtree(home)
    for step, home in zip(steps, homes, strict=True):
        assert step["command"] in Path("commands.txt").read_text("utf-8")
        _, tool, *flags = shlex.split(step["command"])
        result = getattr(tools, tool.replace("-", "_"))(**keywords(flags))
        kept = json.loads((folder / home / "step.json").read_text("utf-8"))
        assert {path.name for path in home.iterdir()} == set(kept["files"])
        for name in {"checks", "crps_ratio", "curve", "through", "holes"} & set(kept["result"]):
            assert json.loads(json.dumps(result[name])) == kept["result"][name], (tool, name)
        for path in set(home.glob("*.csv")) - {home / "findings.csv"}:  # That names its tables.
            assert path.read_bytes() == (folder / path).read_bytes(), path
        for path in home.glob("*.tif"):
            ours, theirs = open_ensemble(path), open_ensemble(folder / path)
            assert ours.grid == theirs.grid
            for name in theirs.variables:
                values = (own.read(variable=name) for own in (ours, theirs))
                np.testing.assert_allclose(*values, rtol=2e-7, err_msg=str(path))
