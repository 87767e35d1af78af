"""A study loses no file of the user's, and its box names what the reading changed."""

import shutil

import pandas as pd
import pytest

from orecast import Feedback, InputError, tools
from support import DATA

FAULTS = DATA / "faults"
QUICK = {"cutoff": 4, "density": 2.7, "realizations": 2, "seed": 1, "value": "Zn_pct"}


@pytest.fixture
def given(tmp_path):
    folder = shutil.copytree(FAULTS / "study-stale-blocks", tmp_path / "a client")
    files = {"collars": "collars.csv", "intervals": "assays.csv", "domains": "model.csv"}
    return QUICK | {n: folder / file for n, file in files.items()} | {"output": tmp_path / "out"}


def cautions(result):
    return " ".join(caution["text"] for caution in result["cautions"])


def test_a_shapefile_replaces_no_table_of_the_user_s(tmp_path):
    folder = shutil.copytree(FAULTS / "shapefile-replaces-input-dbf", tmp_path / "in")
    before = (folder / "assays.dbf").read_bytes()
    given = {"collars": folder / "collars.csv", "length": 6, "output": folder / "assays.shp"}
    with pytest.raises(InputError, match=r"assays\.dbf' is also an input"):
        tools.composite(**given, intervals=folder / "assays.dbf")
    with pytest.raises(InputError, match=r"would replace.*assays\.dbf"):
        tools.composite(**given, intervals=FAULTS / "shapefile-replaces-input-dbf/assays.dbf")
    assert (folder / "assays.dbf").read_bytes() == before


def test_files_that_no_study_wrote_are_listed_and_kept(given):
    given["output"].mkdir()
    names = ["report.html", "grade.tif.aux.xml", "commands.txt"]
    for name in names:
        (given["output"] / name).write_text("mine")
    with pytest.raises(InputError, match=r"report\.html, commands\.txt, grade\.tif\.aux\.xml"):
        tools.study(**given)
    assert {f.name: f.read_text() for f in given["output"].iterdir()} == dict.fromkeys(
        names, "mine"
    )


def test_a_second_study_keeps_its_inputs_and_leaves_nothing_stale(given):
    out = given["output"]
    refusals = []

    class Intruder(Feedback):
        def progress(self, stage, fraction):
            if not refusals:
                with pytest.raises(InputError, match="in use") as refusal:
                    tools.study(**given)
                refusals.append(refusal)

    tools.study(**given, feedback=Intruder())
    assert refusals
    assert (out / "blocks.csv").exists()
    assert "a client" not in (out / "report.html").read_text("utf-8")
    assert "a client" in (out / "commands.txt").read_text("utf-8")

    (surface,) = out.glob("steps/surface-*/collars.tif")
    solid = {"domains": given["domains"].with_name("lode.obj"), "block_size": "16,16,8"}
    tools.study(**given | solid, topography=surface)
    assert surface.exists()
    assert not (out / "blocks.csv").exists()

    (out / "curves.csv").write_text("with my notes")
    with pytest.raises(InputError, match=r"changed since: curves\.csv\."):
        tools.study(**given)


def test_the_box_names_what_bears_on_the_metal_and_formulas_stay_text(given):
    assays = pd.read_csv(given["intervals"]).astype({"Zn_pct": object})
    rich = assays.index[assays.Zn_pct > 4]
    assays.loc[rich[::10], "Zn_pct"] = ">8"
    assays.loc[rich[5::10], "Zn_pct"] = 184
    assays = assays.rename(columns={"Zn_pct": "+75um_Zn_pct"})
    found = tools.study(**given | {"intervals": assays, "value": "+75um_Zn_pct"})
    assert "above the upper limit (set to that limit), for about" in cautions(found)
    assert "impossible grade (taken as missing), for about" in cautions(found)
    assert "'+75um_Zn_pct" in (given["output"] / "curves.csv").read_text("utf-8")


def test_a_thin_vein_s_metal_counts(tmp_path):
    folder = FAULTS / "study-drops-thin-veins"
    tables = {"collars": "collars.csv", "intervals": "assays.csv", "lithology": "lith.csv"}
    asked = {"value": "Au_gpt", "cutoff": 1, "top_cut": "none", "realizations": 8}
    found = tools.study(
        **{n: folder / f for n, f in tables.items()}, **QUICK | asked, output=tmp_path
    )
    assert found["curve"][0]["grade"][1] == pytest.approx(8.35, rel=0.05)


def test_a_density_is_found_by_its_unit_and_gold_by_its_name(tmp_path):
    folder = FAULTS / "density-named-with-unit"
    assays = pd.read_csv(folder / "assay.csv").rename(columns={"Zn_pct": "gold"})
    tables = {"collars": folder / "collar.csv", "intervals": assays, "domains": folder / "lode.obj"}
    asked = {"value": "gold", "cutoff": 0.1, "density": None}
    found = tools.study(**tables, **QUICK | asked, output=tmp_path)
    assert found["curve"][0]["tonnes"][1] == pytest.approx(691_200, rel=0.003)
    assert (found["units"]["grades"], found["metal_unit"]) == ({"gold": "g/t"}, "oz")


def test_web_mercator_is_projected_with_its_solid_and_gold_in_ppm_has_ounces(tmp_path):
    folder = FAULTS / "study-web-mercator"
    assays = pd.read_csv(folder / "assays.csv").rename(columns={"Zn_pct": "Au_ppm"})
    tables = {
        "collars": folder / "collars.csv",
        "intervals": assays,
        "domains": folder / "lode.obj",
    }
    asked = {"value": "Au_ppm", "cutoff": 0.1, "crs": "EPSG:3857"}
    (row,) = tools.study(**tables, **QUICK | asked, output=tmp_path)["curve"]
    assert row["tonnes"][1] == pytest.approx(324_000, rel=0.01)
    assert f"{row['metal'][1] / 31.1034768e-3:.0f} koz" in (tmp_path / "report.html").read_text(
        "utf-8"
    )
    assert "Mercator" in next(tmp_path.glob("steps/domains-*/lode.prj")).read_text("utf-8")
