"""The shipped models, run by `qgis_process` from raw tables to a report."""

import json
from pathlib import Path
from xml.etree import ElementTree

import geopandas
import numpy as np
import pandas as pd
import pytest
from shapes import box, write_obj

from orecast import open_ensemble
from support import MEUSE, ROOT, read_bands, sample_table, smooth_field, write_raster

RUN = {"REALIZATIONS": 3, "SEED": 1}
MODELS = ROOT / "processing_provider" / "models"


def grades(shape, seed):
    """A total, and a part of it."""
    total = np.exp(0.5 * smooth_field(shape, 2.5, seed))
    return total, total * (0.3 + 0.6 / (1 + np.exp(smooth_field(shape, 2, seed + 50))))


@pytest.fixture
def holes(tmp_path):
    """Vertical holes, 20 m apart and 40 m deep."""
    total, part = (own[:, ::2, ::2] for own in grades((8, 10, 10), 1))
    level, row, column = np.indices(total.shape).reshape(3, -1)
    rows = pd.DataFrame({"hole": [f"H{r}{c}" for r, c in zip(row, column, strict=True)]})
    collars = rows.assign(east=20 * column, north=20 * row, rl=100).drop_duplicates()
    assays = rows.assign(
        FROM=5 * level, TO=5 * level + 5, Cu_pct=total.ravel(), As_pct=part.ravel()
    )
    collars.to_csv(tmp_path / "collars.csv", index=False)
    assays.to_csv(tmp_path / "assays.csv", index=False)
    return {"COLLARS": tmp_path / "collars.csv", "INTERVALS": tmp_path / "assays.csv"}, total.mean()


@pytest.fixture
def samples(tmp_path):
    total, part = grades((30, 36), 1)
    table, cells = sample_table(total, 200)
    table = table.assign(W=part[cells], rock=np.where(table.X < 18, "west", "east"))
    table.to_csv(tmp_path / "samples.csv", index=False)
    return {"SAMPLES": tmp_path / "samples.csv", "CELL_SIZE": 1}


def run(qgis, name, folder, **parameters):
    """The realizations, and each step's figures."""
    files = {"OUTPUT": folder / "out.tif", "REPORT": folder / "report.html"}
    results = qgis.run(f"orecast:workflow_{name}", **RUN, **files, **parameters)
    figures, ensemble = json.loads(results["RESULTS"]), open_ensemble(results["OUTPUT"])
    verdicts = [check["verdict"] for check in figures["validate"]["checks"]]
    assert results["FAILED"] == verdicts.count("fail") < verdicts.count("pass")
    assert ensemble.variables[0] in Path(results["REPORT"]).read_text("utf-8")
    assert len(ensemble.read(variable=ensemble.variables[0])) == RUN["REALIZATIONS"]
    return ensemble, figures


def outline(path):
    """A model's texts, defaults and links, which every version of QGIS writes alike."""
    kept = {"description", "help", "default", "parameter_name", "output_name", "expression"}
    return {
        (own.get("name") == "default" and parent.get("name"), own.get("name"), own.get("value"))
        for parent in ElementTree.parse(path).iter()
        for own in parent
        if own.get("name") in kept and own.get("value")
    }


def whole_tonnage(path):
    return pd.read_csv(path).tonnes.max()


def test_drillholes_become_high_order_blocks_from_an_image_of_half_their_size(
    qgis, holes, tmp_path
):
    (tables, mean), curves = holes, tmp_path / "curves.csv"
    given = {"VALUE": "Cu_pct", "CELL_SIZE": "10,10,10", "DENSITY": 2.5, "CURVES": curves}
    blocks, figures = run(qgis, "block_hosim", tmp_path, **tables, **given, EFFORT="fast")
    assert figures["training-image"]["grid"]["cell_size"] == [5, 5, 5]
    assert blocks.grid.cell_size == (10, 10, 10)
    assert np.nanmean(blocks.read()) == pytest.approx(mean, rel=0.1)
    assert whole_tonnage(curves) == pytest.approx(np.isfinite(blocks.read()[0]).sum() * 1000 * 2.5)


def test_drillholes_become_blocks_of_two_grades(qgis, holes, tmp_path):
    (tables, mean), plot = holes, tmp_path / "curves.svg"
    given = {"VALUE": "Cu_pct;As_pct", "LENGTH": 5, "CELL_SIZE": "10,10,10", "PLOT": plot}
    pd.read_csv(tables["INTERVALS"]).assign(rock="ore").to_csv(tmp_path / "logs.csv", index=False)
    solid = write_obj(tmp_path / "pit.obj", {"pit": box((0, 0, 60), (80, 80, 100))})
    ground = write_raster(tmp_path / "ground.tif", np.full((30, 30), 90), 10, (-100, -100))
    given |= {"LITHOLOGY": tmp_path / "logs.csv", "DOMAINS": solid, "TOPOGRAPHY": ground}
    blocks, figures = run(qgis, "block_maf", tmp_path, **tables, **given)
    assert figures["composite"]["unassayed"]["by_rock"] == {"ore": 0}
    assert figures["recovery"]["curve"][0]["tonnes"][1] == pytest.approx(2.7 * 80 * 80 * 30)
    total, part = (blocks.read(variable=name).ravel() for name in ("Cu_pct", "As_pct"))
    total, part = total[~np.isnan(total)], part[~np.isnan(total)]
    assert total.mean() == pytest.approx(mean, rel=0.1)
    assert np.corrcoef(total, part)[0, 1] > 0.6
    assert "Cu_pct" in plot.read_text("utf-8")


def test_rock_types_are_filled_with_grades_that_keep_their_limit(qgis, samples, tmp_path):
    given = {"ROCK": "rock", "VALUE": "V;W", "CURVES": tmp_path / "curves.csv"}
    made, figures = run(qgis, "cosim", tmp_path, **samples, **given)
    assert {domain["name"] for domain in figures["cosim"]["domains"]} == {"east", "west"}
    assert {"east", "west"} < set(pd.read_csv(given["CURVES"]).domain)
    limits = [
        c["slope"] * made.read(variable="V") + c["intercept"]
        for c in figures["cosim"]["constraints"]
    ]
    assert np.all(made.read(variable="W") <= np.max(limits, axis=0) + 1e-5)


def test_two_training_images_give_two_grades(qgis, samples, tmp_path):
    images = [write_raster(tmp_path / f"{i}.tif", own) for i, own in enumerate(grades((30, 36), 2))]
    given = {"VALUE": "V;W", "TRAINING_IMAGE": ",".join(map(str, images)), "EFFORT": "fast"}
    made, _ = run(qgis, "joint_hosim", tmp_path, **samples, **given)
    assert np.mean(made.read(variable="W") < made.read(variable="V")) > 0.95


def test_the_model_files_are_those_that_the_declarations_give(qgis, tmp_path):
    done = qgis.call(qgis.python, ROOT / "scripts" / "write_models.py", tmp_path)
    assert done.returncode == 0, done.stderr
    shipped, written = (
        {p.name: outline(p) for p in own.glob("*.model3")} for own in (MODELS, tmp_path)
    )
    assert shipped == written, "run `make models`"


def test_each_model_opens_validates_and_saves(qgis, tmp_path):
    models = qgis.play("models", tmp_path)
    assert set(models) == {path.stem for path in MODELS.glob("*.model3")} != set()
    for facts in models.values():
        assert (facts["saved"], facts["faults"]) == (True, [])
        assert {"DOMAINS_FILES", "TOPOGRAPHY"} <= set(facts["inputs"])
        assert ("LITHOLOGY" in facts["inputs"]) == ("COLLARS" in facts["inputs"])


def test_a_model_file_runs_by_itself(qgis, samples, tmp_path):
    files = {
        "hosim:Realizations": tmp_path / "out.tif",
        "hosim:Probability above cutoff": tmp_path / "above.tif",
        "validate:Report": tmp_path / "report.html",
    }
    qgis.run(MODELS / "workflow_hosim.model3", **samples, **RUN, **files, VALUE="V", CUTOFF=1)
    above = np.mean(read_bands(tmp_path / "out.tif") > 1, axis=0)
    np.testing.assert_allclose(read_bands(tmp_path / "above.tif")[0], above, atol=1e-6)
    assert "pass" in (tmp_path / "report.html").read_text("utf-8")


def test_no_output_replaces_a_layer_or_the_input_of_another_step(qgis, holes, tmp_path):
    tables, _ = holes
    geopandas.read_file(MEUSE, layer="samples").to_file(layer := tmp_path / "one.gpkg")
    given = {"VALUE": "Cu_pct;As_pct", "CELL_SIZE": 20, "REPORT": tmp_path / "a.html", **RUN}
    given |= {"OUTPUT": tmp_path / "a.tif", "CURVES": tables["INTERVALS"]}
    before = tables["INTERVALS"].read_bytes()
    for done in (
        qgis.attempt("orecast:decluster", SAMPLES=layer, VALUE="zinc", OUTPUT=layer),
        qgis.attempt("orecast:workflow_block_maf", **tables, **given),
    ):
        assert "is also an input" in done.stderr
    assert tables["INTERVALS"].read_bytes() == before


def test_bad_input_stops_a_workflow_with_its_cause_and_remedy(qgis, samples, tmp_path):
    files = {"OUTPUT": tmp_path / "out.tif", "REPORT": tmp_path / "report.html"}
    done = qgis.attempt("orecast:workflow_hosim", **samples, **files, VALUE="gold")
    assert done.returncode != 0
    assert "has no field 'gold'. Set \"Value\" (VALUE)" in done.stderr
    assert "Traceback" not in done.stderr
    assert not any(path.exists() for path in files.values())
