"""Rotated and partial cells, and a study's folder, keep the meaning that they were stored with."""

import json
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from orecast import open_ensemble, tools
from support import RELEASED, keywords, run_cli

ENSEMBLES = json.loads((RELEASED / "format_2" / "ensembles.json").read_text())
STUDY = json.loads((RELEASED / "format_2" / "interface.json").read_text())["runs"]["study"]
FOLDER = Path("project", "study")

pytestmark = pytest.mark.usefixtures("files")


def realizations(table):
    """The rows that do not hang on how percentiles are ranked."""
    return table[table.statistic == "realization"].filter(regex="tonnes|metal").to_numpy()


@pytest.mark.parametrize("name", ENSEMBLES)
def test_an_ensemble_reads_and_counts_as_it_did(name):
    then, ensemble = ENSEMBLES[name], open_ensemble(name)
    assert ensemble.record["format"] == 2
    assert {key: list(getattr(ensemble.grid, key)) for key in then["grid"]} == then["grid"]
    assert ensemble.grid.azimuth == then["azimuth"]
    assert ensemble.categories == {int(code): rock for code, rock in then["categories"].items()}
    assert ensemble.shares.sum(dtype=float) == pytest.approx(then["shares"])
    for variable, means in then["means"].items():
        values = ensemble.read(variable=variable).reshape(len(means), -1)
        assert np.nanmean(values, axis=1) == pytest.approx(means, abs=1e-5)
    if "tonnes" in then:
        counted = realizations(tools.recovery(input=name, cutoff=1).data)[:, :2]
        np.testing.assert_allclose(counted.T, [then["tonnes"], then["metal"]], rtol=1e-6)


def test_a_study_s_realizations_give_its_tables_and_its_map():
    ensemble = FOLDER / "realizations.tif"
    stored = pd.read_csv(FOLDER / "curves.csv").query("domain == 'all'")
    counted = tools.recovery(input=ensemble, cutoff=stored.cutoff.unique(), density=3.2).data
    np.testing.assert_allclose(realizations(counted), realizations(stored), rtol=1e-9)
    by_class = tools.recovery(
        input=ensemble, cutoff=(4, 6), density=3.2, domains=FOLDER / "classes.tif"
    )
    stored = pd.read_csv(FOLDER / "classes.csv")
    np.testing.assert_allclose(realizations(by_class.data), realizations(stored), rtol=1e-9)
    mean = tools.summarize(input=ensemble, etype="mean.tif")["etype"]
    np.testing.assert_allclose(*(open_ensemble(p).read() for p in (mean, FOLDER / "grade.tif")))


def test_a_study_s_stored_commands_still_run(monkeypatch):
    """All but the simulations, so that each works on the stored realizations."""
    text = (FOLDER / "commands.txt").read_text("utf-8").replace("=/project/", "=../")
    monkeypatch.chdir(FOLDER)
    (table,) = Path().glob("steps/classify-*/classes.csv")
    stored = pd.read_csv(table)
    table.unlink()
    commands = [shlex.split(line)[1:] for line in text.splitlines() if line.startswith("orecast")]
    for tool, *flags in commands:
        if tool not in ("domains", "sgs"):
            getattr(tools, tool)(**keywords(flags))
    # The sums behind the classes are kept in single precision, as the grades are.
    np.testing.assert_allclose(realizations(pd.read_csv(table)), realizations(stored), rtol=2e-7)
    assert run_cli(*commands[0]).returncode == 0


def test_a_study_runs_again_in_its_folder_with_its_seed():
    before = pd.read_csv(FOLDER / "curves.csv").query("domain == 'all' and cutoff == 4")
    found = tools.study(**STUDY["given"] | {"seed": None, "output": FOLDER})
    assert found["seed"] == 1
    mean = before.set_index("statistic").tonnes["mean"]
    assert found["curve"][0]["tonnes"][1] == pytest.approx(mean, rel=0.2)
