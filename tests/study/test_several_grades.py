"""Studies of a made-up lode of zinc, oxide zinc and silver, whose density follows the zinc."""

import os
from pathlib import Path

import geopandas
import numpy as np
import pandas as pd
import pytest
from studies import assert_replays, prepared, written

from orecast import InputError, open_ensemble, tools
from orecast.deposit.made_up import MadeUpLode
from orecast.study.limits import find_limits
from orecast.units import UNKNOWN, unit_called

GIVEN = {"value": "Zn_pct,ZnOx_pct,Ag_ppm", "density": None, "cutoff": 8, "realizations": 6}
GIVEN |= {"equivalent": "Zn_pct + 0.03 * Ag_ppm", "condition": "ZnOx_pct < 4", "seed": 1}


def drilled(seed=2):
    """Every third hole lacks silver, half the core a density, and five assays break the limit."""
    tables, random = MadeUpLode(seed).tables(), np.random.default_rng(seed)
    assays = tables["intervals"].reset_index(drop=True)
    zinc, count = assays.Zn_pct, len(assays)
    assays["ZnOx_pct"] = (zinc * random.beta(2, 5, count)).round(3)
    assays["Ag_ppm"] = (10 * zinc * random.lognormal(-0.045, 0.3, count)).round(2)
    assays["SG"] = (2.7 + zinc / 15 + random.normal(0, 0.04, count)).round(2)
    assays.loc[assays.hole.isin(assays.hole.unique()[::3]), "Ag_ppm"] = np.nan
    assays.loc[::2, "SG"] = np.nan
    assays.loc[zinc[zinc > 3].index[:50:10], "ZnOx_pct"] = 1.1 * zinc
    return tables | {"intervals": assays}


@pytest.fixture(scope="module")
def studied(tmp_path_factory):
    folder = tmp_path_factory.mktemp("several")
    given = written(drilled(), folder) | GIVEN | {"output": folder / "study"}
    return tools.study(**given), given


def test_the_blocks_keep_the_relations_and_give_the_answer(studied):
    found, _ = studied
    ensemble = open_ensemble(found["ensemble"])
    zinc, oxide, silver, density = (ensemble.read(variable=name) for name in ensemble.variables)
    assert (found["method"], found["limits"]) == ("cosim", ["ZnOx_pct <= Zn_pct"])
    assert not np.any(oxide > zinc)
    assert np.nanmean(oxide) / np.nanmean(zinc) == pytest.approx(2 / 7, rel=0.12)
    assert np.nanmean(silver) / np.nanmean(zinc) == pytest.approx(10, rel=0.08)
    assert np.nanstd(density - zinc / 15) < 0.4 * np.nanstd(density)
    tonnes = np.prod(ensemble.grid.cell_size) * ensemble.shares * np.nan_to_num(density)
    tonnes *= (zinc + np.float32(0.03) * silver >= 8) & (oxide < 4)
    grams = np.nansum(tonnes * silver, axis=(1, 2, 3), dtype=float)
    (row,) = found["curve"]
    assert row["tonnes"][1] == pytest.approx(np.median(tonnes.sum(axis=(1, 2, 3), dtype=float)))
    assert row["grades"]["Ag_ppm"]["ounces"][1] == pytest.approx(np.median(grams) / 31.1034768)
    assert list(row["grades"]) == ["Zn_pct", "ZnOx_pct", "Ag_ppm", "Zn_pct_eq"]
    assert open_ensemble(found["grades"]).variables == ensemble.variables


def test_the_report_has_each_grade_and_the_findings_each_breach(studied):
    found, _ = studied
    page = Path(found["report"]).read_text("utf-8")
    answer = page[page.index('class="answer"') : page.index("<nav")]
    for words in ("where ZnOx_pct &lt; 4", "Zn_pct + 0.03 * Ag_ppm", "<td>Ag_ppm</td>", "Moz"):
        assert words in answer
    assert "How the grades go together" in page
    findings = pd.read_csv(found["findings"])
    assert np.sum(findings.finding == "breaks ZnOx_pct <= Zn_pct") == 5
    composites = geopandas.read_file(found["samples"]).query("domain != 'waste'")
    assert 0.2 < composites.Ag_ppm.isna().mean() < 0.5
    assert composites.Zn_pct.notna().all()


@pytest.mark.skipif(os.name == "nt", reason="It splits the commands as a POSIX shell does.")
def test_replaying_its_commands_gives_its_numbers(studied, tmp_path, monkeypatch):
    assert_replays(studied[0], studied[1]["output"], tmp_path / "again", monkeypatch)


def test_other_prices_redo_no_simulation(studied):
    priced = {"equivalent": "Zn_pct: 2800/t 85%; Ag_ppm: 30/oz 60%", "cutoff": 150}
    found = tools.study(**studied[1] | priced)
    redone = {step["tool"] for step in found["model"]["steps"] if not step["resumed"]}
    assert redone == {"recovery", "classify", "summarize", "section"}
    assert found["variable"] == "NSR"


def test_core_that_lacks_the_first_grade_is_judged_by_the_others(tmp_path):
    given = GIVEN | {"equivalent": None, "condition": None, "density": 3}
    tables = {name: own for name, own in drilled().items() if name != "lithology"}
    models = [
        prepared(tmp_path, tables, **given | {"value": value})[0]
        for value in ("Zn_pct", "Ag_ppm,Zn_pct")
    ]
    alone, joint = (model.sets.rows("mineralized", ["Zn_pct"]).sum() for model in models)
    assert joint == pytest.approx(alone, rel=0.05)


def test_each_grade_has_its_own_top_cut_and_a_contaminant_none(tmp_path):
    tables = drilled()
    assays = tables["intervals"]
    assays["As_ppm"] = assays.Ag_ppm.fillna(1) + np.arange(len(assays)) % 7
    assays.loc[assays.Ag_ppm.nlargest(2).index, ["Ag_ppm", "As_ppm"]] = 30_000
    changes = {"value": "Zn_pct,Ag_ppm,As_ppm", "condition": "As_ppm < 90", "top_cut": "zn_pct=12"}
    columns = prepared(tmp_path, tables, **GIVEN | changes | {"density": 3})[0].sets.columns
    zinc, silver, arsenic = (np.nanmax(columns[name]) for name in changes["value"].split(","))
    assert zinc == 12
    assert silver < 3000 < arsenic


def test_a_density_is_simulated_only_where_it_was_measured_and_asked_for(tmp_path):
    tables = drilled()
    one = {"value": "Zn_pct", "density": None}
    assert prepared(tmp_path, tables, **one)[0].variables == ("Zn_pct",)
    for asked in ({"density": "sg"}, {"value": "SG,Zn_pct"}):
        assert prepared(tmp_path, tables, **one | asked)[0].variables == ("Zn_pct", "SG")
    tables["intervals"]["SG"] = 1 / (0.37 - 0.005 * tables["intervals"].Zn_pct)
    assert prepared(tmp_path, tables, **GIVEN)[0].density == "1 / (0.37 -0.005 * Zn_pct)"


def test_limits_are_found_by_names_and_assays_together():
    random = np.random.default_rng(0)
    hematite, silica, water, _ = random.dirichlet([60, 6, 5, 1], 300).T * 100
    copper = random.lognormal(size=300)
    columns = {"Fe": hematite / 1.43, "SiO2": silica, "LOI": water, "P": water / 100}
    columns |= {"CuT": copper, "ASCu": 4000 * copper, "Pb": copper / 3, "Cu_AA": copper[::-1]}
    units = [unit_called("ppm") if name == "ASCu" else unit_called("%") for name in columns]
    names, assays = list(columns), np.array(list(columns.values()))
    assays[1, 0] = 60  # A slip must not set the whole.
    assert list(find_limits(names[:4], [UNKNOWN] * 4, assays[:4])) == [
        "1.43 * Fe + LOI + SiO2 <= 99.99"
    ]
    assert list(find_limits(names[4:], units[4:], assays[4:])) == ["0.0001 * ASCu <= CuT"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"equivalent": "Zn_pct + 0.03 * Au"}, "names 'Au', which is no variable"),
        ({"equivalent": "Zn_pct + Ag_ppm"}, "no factor between their units"),
        ({"equivalent": "Zn_pct + 300 * Ag_ppm"}, "meant for another unit"),
        (
            {"condition": "Ag_ppm < 0.0001"},
            "No composite above the cutoff meets --condition.*Check its units",
        ),
        ({"value": "Zn_pct,ZnOx_pct,Ag_ppm,Au_ppm"}, "'Au_ppm' has a grade in . mineralized"),
        ({"value": "Zn_pct,ZnOx_pct,Ag_ppm,Twice"}, "are collinear"),
        ({"top_cut": 20}, "for each grade by its name"),
        ({"grade_unit": "%,%"}, "one for each of: Zn_pct, ZnOx_pct, Ag_ppm"),
        ({"limits": "Zn_pct <= ZnOx_pct"}, "Check --limits"),
        ({"density": "lode=3"}, "cannot name 'lode'.*mineralized"),
        ({"density": "2700 + Zn_pct"}, "which is no density"),
        ({"method": "sgs"}, "takes one grade"),
    ],
)
def test_a_fault_is_named_before_anything_is_written(tmp_path, changes, message):
    tables = drilled()
    assays = tables["intervals"]
    assays["Au_ppm"] = assays.Zn_pct.nlargest(6) / 20
    assays["Twice"] = 2 * assays.Ag_ppm
    with pytest.raises(InputError, match=message):
        tools.study(**tables | GIVEN | changes, output=tmp_path / "study")
    assert list(tmp_path.iterdir()) == []
