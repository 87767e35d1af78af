"""Whole studies of made-up lodes whose tonnes and metal are known."""

import json
import os
import re
import shutil
import sys
from pathlib import Path

import geopandas
import numpy as np
import pandas as pd
import pyogrio
import pytest
from deposits import at_points
from matplotlib.image import imread
from shapes import box, surface, write_obj
from studies import GIVEN, assert_replays, prepared, written

from orecast import Cancelled, Feedback, InputError, open_ensemble, tools
from orecast.deposit.made_up import MadeUpLode
from orecast.io.tables.reader import read_table
from orecast.progress import Log
from orecast.report.choices import Ledger
from orecast.spec.study import Study
from orecast.spec.values import check_options
from orecast.study.model import prepare
from orecast.study.request import Request
from orecast.study.steps import Steps
from orecast.tools._inputs import drill_tables
from support import run_json, said, small_study

ATTACK = "<img src=x onerror=alert(1)></script><b>"


def truth(lode):
    """Tonnes, and tonnes of metal, from points strewn over a box round the lode."""
    points = np.random.default_rng(0).uniform([4850, 7840, 220], [5150, 8160, 400], (600_000, 3))
    inside = points[lode.holds(points)]
    tonnes = 3.2 * 300 * 320 * 180 * len(inside) / len(points)
    return tonnes, tonnes * lode.grades(inside).mean() / 100


class Watcher(Feedback):
    def __init__(self, stop=None):
        super().__init__()
        self.stop, self.fractions = stop, []

    def progress(self, stage, fraction):
        self.fractions.append(fraction)
        if stage == self.stop:
            self.cancel()


@pytest.fixture(scope="module")
def studied(tmp_path_factory):
    """On defaults, with markup in every name. It is cancelled once, and resumed as a command."""
    folder, tables = tmp_path_factory.mktemp("study"), MadeUpLode(2).tables()
    tables = {name: own.assign(hole=ATTACK + own.hole) for name, own in tables.items()}
    tables["lithology"] = tables["lithology"].replace({"sulphide": ATTACK})
    given = written(tables, folder) | GIVEN | {"deposit": ATTACK, "output": folder / "my study"}
    given |= {"seed": "", "realizations": 20}
    with pytest.raises(Cancelled):
        tools.study(**given | {"seed": 1}, feedback=Watcher("Simulating the grades"))
    assert [own.name for own in given["output"].iterdir()] == ["steps"]
    return run_json("study", **given), given


def test_the_answer_is_near_the_truth_and_is_that_of_the_realizations(studied):
    found, _ = studied
    ensemble, (tonnes, metal) = open_ensemble(found["ensemble"]), truth(MadeUpLode(2))
    grades, each = ensemble.read(), 3.2 * np.prod(ensemble.grid.cell_size) * ensemble.shares
    # One drilling: the benchmark counts how often P10 to P90 holds the truth.
    assert np.sum(each * (grades > 0)) / 20 == pytest.approx(tonnes, rel=0.15)
    assert np.nansum(each * grades) / 2000 == pytest.approx(metal, rel=0.15)
    assert [row["cutoff"] for row in found["curve"]] == [4, 6]
    metals = np.nansum(each * grades * (grades >= 6), axis=(1, 2, 3), dtype=float) / 100
    assert found["curve"][1]["metal"] == pytest.approx(
        np.percentile(metals, [10, 50, 90], method="weibull")
    )
    assert sum(own["curve"][1]["mean"]["metal"] for own in found["classes"]) == pytest.approx(
        metals.mean()
    )
    assert re.search(
        r"thin, about \S+ thick, and dips (6[5-9]|7[0-5])° towards 1[12]\d°", said(found)
    )


def test_it_resumes_with_its_seed_and_redoes_only_what_a_choice_changes(studied, tmp_path):
    found, given = studied
    redone = [own["tool"] for own in found["model"]["steps"] if not own["resumed"]]
    assert (found["seed"], redone[0]) == (1, found["method"])
    given = given | {"output": shutil.copytree(given["output"], tmp_path / "moved")}
    old = next(given["output"].glob("steps/recovery-*"))
    (old / "mine.txt").write_text("kept")
    heavier = tools.study(**given | {"density": 4}, feedback=(watcher := Watcher()))
    redone = {own["tool"] for own in heavier["model"]["steps"] if not own["resumed"]}
    assert redone == {"recovery", "classify", "section"}
    assert heavier["curve"][0]["tonnes"] == pytest.approx(
        1.25 * np.array(found["curve"][0]["tonnes"])
    )
    assert [own.name for own in old.iterdir()] == ["mine.txt"]
    assert len(list(given["output"].glob("steps/classify-*"))) == 1
    assert watcher.fractions == sorted(watcher.fractions)


def test_a_failed_run_leaves_the_earlier_report_and_its_steps(studied):
    _, given = studied
    before = {own: own.read_bytes() for own in given["output"].rglob("*") if own.is_file()}
    with pytest.raises(Cancelled):
        tools.study(**given, length=3, feedback=Watcher("Dropping the waste"))
    assert {own: own.read_bytes() for own in before} == before


@pytest.mark.skipif(os.name == "nt", reason="It splits the commands as a POSIX shell does.")
def test_replaying_its_commands_gives_its_numbers(studied, tmp_path, monkeypatch):
    assert_replays(studied[0], studied[1]["output"], tmp_path / "again", monkeypatch)


def test_each_table_is_read_once_and_no_composite_is_read_back(tmp_path, monkeypatch):
    opened = []
    sys.addaudithook(lambda event, given: event == "open" and opened.append(str(given[0])))
    monkeypatch.setattr(pyogrio, "read_dataframe", None)
    given = small_study(tmp_path)
    paths = [str(given[name]) for name in ("collars", "surveys", "intervals", "lithology")]
    opened.clear()
    read_table(paths[0], "--collars", Log())
    once = opened.count(paths[0])
    opened.clear()
    tools.study(**given)
    assert [opened.count(path) for path in paths] == [once] * 4
    assert once > 0


def test_the_report_works_in_a_browser(studied, tmp_path):
    from playwright.sync_api import sync_playwright

    if not (program := shutil.which("chromium")):
        lacking = pytest.fail if os.environ.get("CI") else pytest.skip
        lacking("CHROMIUM IS NOT INSTALLED, SO THE REPORT WAS NOT TESTED. See .ci/run.")
    found, requests, faults = studied[0], [], []
    with sync_playwright() as driver:
        flags = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
        page = driver.chromium.launch(executable_path=program, args=flags).new_page(offline=True)
        page.on("request", lambda own: requests.append(own.url))
        page.on("console", lambda own: own.type == "error" and faults.append(own.text))
        page.on("pageerror", faults.append)
        page.on("dialog", lambda own: faults.append(own.dismiss()))
        page.goto(address := Path(found["report"]).as_uri())
        page.wait_for_function("document.querySelector('#orebody')._fullLayout?.scene._scene")
        page.locator("#orebody canvas").first.screenshot(
            path=tmp_path / "scene.png", timeout=120_000
        )
        headline, title = (page.inner_text(own) for own in (".answer", "h1"))
        pictures = page.evaluate("[...document.images].map(own => own.naturalWidth)")
        label = page.evaluate("document.querySelector('#orebody').data.at(-2).text[0]")
        printed = page.pdf()
    assert [own for own in requests if not own.startswith(("data:", "blob:"))] == [address]
    assert faults == []
    assert ATTACK in title
    assert ATTACK in headline
    assert label.startswith("&lt;img")
    assert f"{found['curve'][0]['grade'][1]:.2f} %" in headline
    assert len(pictures) == 6
    assert min(pictures) > 500
    red, _, blue = imread(tmp_path / "scene.png")[..., :3].T
    assert np.mean(red - blue > 0.15) > 0.01  # The ore is ochre, and all text is grey.
    assert 3 < len(re.findall(rb"/Type\s*/Page\b", printed)) < 12


def test_a_failed_check_stands_beside_the_headline_and_readings_are_listed(studied, tmp_path):
    given = studied[1] | {"output": shutil.copytree(studied[1]["output"], tmp_path / "failed")}
    check = {"name": "Mean of Zn", "verdict": "fail", "value": 9, "pass_limit": 1, "fail_limit": 2}
    reading = {"message": "-9 in <assays>", "override": "--as"}
    spoiled = {"validate": {"checks": [check], "failed": 1}, "composite": {"readings": [reading]}}
    for tool, changes in spoiled.items():
        for path in given["output"].glob(f"steps/{tool}-*/step.json"):
            record = json.loads(path.read_text("utf-8"))
            path.write_text(json.dumps(record | {"result": record["result"] | changes}), "utf-8")
    found = tools.study(**given)
    page = Path(found["report"]).read_text("utf-8")
    answer = page[page.index('class="answer"') : page.index("<table")]
    assert found["verdict"] == "fail"
    assert "Do not quote this yet" in answer
    assert "A check failed: Mean of Zn" in answer
    assert "<td>-9 in &lt;assays&gt;</td><td>--as</td>" in page


def test_solids_and_blocks_give_their_own_tonnes_under_the_surface(tmp_path, monkeypatch):
    tables = MadeUpLode(3, strike=0, dip=90).tables()
    solid = write_obj(tmp_path / "lode.obj", {"lode": box((4990, 7900, 260), (5010, 8100, 360))})
    ground = write_obj(tmp_path / "top.obj", {"top": surface(lambda x, y: 0 * x + 350, 0, 9000)})
    centres = np.mgrid[4985:5020:10, 7895:8110:10, 255:370:10].reshape(3, -1).T
    blocks = pd.DataFrame(centres, columns=[*"XYZ"]).assign(SG=3.0)
    given = {"domains": solid, "topography": ground, "grid": blocks, "method": "sgs"}
    given |= {"cutoff": 0, "density": None, "realizations": 4, "output": tmp_path / "study"}
    found = tools.study(**tables | GIVEN | given)
    assert found["curve"][0]["tonnes"] == pytest.approx([3 * 20 * 200 * 90] * 3, rel=1e-3)
    filled = pd.read_csv(found["blocks"])
    assert (len(filled), filled["Zn_pct_E-type"].notna().sum()) == (len(blocks), 2 * 20 * 9)
    assert_replays(found, tmp_path / "study", tmp_path / "again", monkeypatch)


def test_without_logs_a_shell_finds_the_lode_and_scout_holes_spoil_no_cell(tmp_path):
    lode = MadeUpLode(4)
    tables = {name: own for name, own in lode.tables().items() if name != "lithology"}
    near, _, _ = prepared(tmp_path, tables)
    scouts = {name: own[own.hole.isin(["MU20", "MU25"])] for name, own in tables.items()}
    scouts["collars"] = scouts["collars"].assign(east=lambda own: own.east + [4000, -7000])  # noqa: RUF005
    both = {
        n: pd.concat([own, scouts[n].assign(hole="S" + scouts[n].hole)])
        for n, own in tables.items()
    }
    model, choices, _ = prepared(tmp_path, both)
    assert model.cells.block_size == near.cells.block_size
    assert (
        open_ensemble(model.cells.parameters["grid"]).grid.cells
        < 1.3 * open_ensemble(near.cells.parameters["grid"]).grid.cells
    )
    assert "grade shell" in choices["Domains"].choice
    samples = geopandas.read_file(model.sets.step / "all.gpkg")
    inside = lode.holds(samples.get_coordinates(include_z=True).to_numpy())
    flagged = (samples.domain != "waste").to_numpy()
    assert 2 * np.sum(inside & flagged) / (inside.sum() + flagged.sum()) > 0.9


def test_no_ore_is_simulated_along_core_that_was_neither_logged_nor_assayed(tmp_path):
    """Only the lode is logged and assayed, so the holes that miss it have no rows at all."""
    lode = MadeUpLode(2)
    tables = lode.tables()
    core = tools.composite(**tables, length=2, unassayed="logged").data
    barren = core[core.rock != "sulphide"].get_coordinates(include_z=True).to_numpy()
    logs = tables["lithology"][tables["lithology"].rock == "sulphide"]
    assays = tables["intervals"].merge(logs[["hole", "from", "to"]], on="hole", suffixes=["", "_"])
    assays = assays[(assays["from"] >= assays["from_"]) & (assays["to"] <= assays["to_"])]
    tables |= {"lithology": logs, "intervals": assays.drop(columns=["from_", "to_"])}
    found = tools.study(**tables | GIVEN, method="sgs", realizations=8, output=tmp_path)
    ensemble = open_ensemble(found["ensemble"])
    in_ore = np.isfinite(at_points(ensemble, barren)).sum() / 8
    assert in_ore < 0.1 * np.sum(core.rock == "sulphide")
    tonnes = 3.2 * np.prod(ensemble.grid.cell_size) * ensemble.shares * (ensemble.read() > 0)
    assert tonnes.sum() / 8 == pytest.approx(truth(lode)[0], rel=0.15)


def test_a_top_cut_states_the_metal_that_it_removes(tmp_path):
    tables = MadeUpLode(4).tables()
    assays = tables["intervals"]
    assays.loc[assays.Zn_pct.nlargest(2).index, "Zn_pct"] = 400
    tables["intervals"] = assays.rename(columns={"Zn_pct": "Ag_gpt"})
    model, choices, cautions = prepared(tmp_path, tables, value="Ag_gpt")
    ore = geopandas.read_file(model.sets.step / "mineralized.gpkg")
    removed = 1 - (ore.Ag_gpt @ ore["length"]) / (ore.Ag_gpt_uncut @ ore["length"])
    assert 0.1 < removed == pytest.approx(model.top_cut["metal_removed"])
    assert f"removes {removed:.1%}" in choices["Top cut"].reason
    assert any("top cut" in own.text for own in cautions)
    for given, highest in (("none", ore.Ag_gpt_uncut.max()), (12, 12)):
        model = prepared(tmp_path, tables, value="Ag_gpt", top_cut=given)[0]
        assert geopandas.read_file(model.sets.step / "mineralized.gpkg").Ag_gpt.max() == highest


def test_logs_that_do_not_bound_the_grade_are_passed_over_and_assumptions_are_named(tmp_path):
    tables = MadeUpLode(4).tables()
    tables["lithology"] = tables["lithology"].replace({"sulphide": "shale"})
    tables["intervals"] = tables["intervals"].rename(columns={"Zn_pct": "Zn"})
    _, choices, cautions = prepared(tmp_path, tables, value="Zn", density=None, cutoff=None)
    assert "grade shell" in choices["Domains"].choice
    assert [own.text.split()[-1] for own in cautions] == [
        "--grade-unit.",
        "--cutoff.",
        "--density.",
    ]
    tables["intervals"]["SG"] = np.where(tables["intervals"].Zn > 1.5, 3.5, 2.6)
    assert prepared(tmp_path, tables, value="Zn", density=None)[0].density == pytest.approx(
        3.5, abs=0.1
    )


def test_forgotten_surveys_and_lost_holes_stand_beside_the_answer(tmp_path):
    tables = MadeUpLode(4).tables()
    del tables["surveys"]
    cautions = prepared(tmp_path, tables | {"collars": tables["collars"][2:]})[2]
    assert sum("2 holes without a collar" in own.text for own in cautions) == 2
    assert "taken as vertical. Give --surveys" in cautions[2].text


def renamed(table, share):
    return lambda own: {
        table: own[table].assign(
            hole=own[table].hole.mask(
                np.arange(len(own[table])) < share * len(own[table]), "other" + own[table].hole
            )
        )
    }


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"collars": None}, "--collars is missing"),
        ({"surveys": "absent.csv"}, "no file 'absent.csv'.*--surveys"),
        ({"value": "Cu"}, "has no field 'Cu'"),
        (renamed("lithology", 1), "is a hole of"),
        (renamed("intervals", 0.7), "name a hole that --collars lacks"),
        (renamed("surveys", 0.7), "name a hole that --collars lacks"),
        ({"cutoff": 40_000}, "Check the units of --cutoff"),
        ({"groups": "ore=sulfide"}, "names sulfide.*shale, sulphide, till"),
        ({"groups": "sulphide", "shell_cutoff": 2}, "both set the domains"),
        ({"top_cut": "high"}, "Give auto, none or a grade"),
        ({"grade_unit": "fraction"}, "more than pure metal"),
        (
            {"topography": {"X": [0, 9, 0], "Y": [0, 0, 9], "Z": [1, 1, 1]}},
            "has no value over 100%",
        ),
        ({"grid": {"X": [0, 9, 0, 0], "Y": [0, 0, 9, 0], "Z": [1, 1, 1, 10]}}, "No block of"),
    ],
)
def test_a_missing_or_mismatched_input_is_named_before_anything_is_written(
    tmp_path, changes, message
):
    tables = MadeUpLode(4).tables(50)
    changes = changes(tables) if callable(changes) else changes
    with pytest.raises(InputError, match=message):
        tools.study(**tables | GIVEN | changes, output=tmp_path / "study")
    assert list(tmp_path.iterdir()) == []


def test_the_readings_of_its_steps_are_its_own(tmp_path):
    tables = MadeUpLode(1).tables()
    assays = tables["intervals"]
    assays.loc[assays.index[[3, 40, 77]], "Zn_pct"] = -999
    log = Log()
    options = check_options(Study, tables | GIVEN)
    prepare(drill_tables(options), Request(cutoff=[4]), Steps(tmp_path, log), Ledger(log))
    assert [(own["column"], own["count"]) for own in log.readings] == [("Zn_pct", 3)]
