"""Headless jobs, as a user's script starts them."""

import json
import os

import geopandas
import numpy as np
import pytest

from orecast import open_ensemble, tools
from orecast.spec import TOOLS
from support import DATA, MEUSE, ROOT, WALKER_IMAGE, WALKER_SAMPLES, read_bands, smooth_field


@pytest.fixture
def walker(qgis):
    samples, image = (qgis.data / path.name for path in (WALKER_SAMPLES, WALKER_IMAGE))
    return {"SAMPLES": samples, "VALUE": "V", "TRAINING_IMAGE": image}


def test_the_qgis_under_test_is_the_one_that_was_meant(qgis):
    version = json.loads(qgis.attempt("native:raisewarning", MESSAGE="x").stdout)["qgis_version"]
    assert version.startswith(os.environ.get("QGIS_EXPECTED", ("3.", "4.")))


def test_a_job_gives_what_the_python_api_gives(qgis, walker, tmp_path):
    maps = {name: tmp_path / f"{name}.tif" for name in ("ETYPE", "PROBABILITY")}
    settings = {"REALIZATIONS": 3, "SEED": 5, "CELL_SIZE": 4, "BASIS": "legendre", "CUTOFF": 300}
    results = qgis.run("orecast:hosim", **walker, **settings, **maps, OUTPUT=tmp_path / "año 1.nc")
    direct = tools.hosim(**{name.lower(): value for name, value in (walker | settings).items()})
    np.testing.assert_array_equal(open_ensemble(results["OUTPUT"]).read(), direct.data.read())
    np.testing.assert_allclose(read_bands(results["ETYPE"])[0], direct.data.read().mean(0), 1e-5)
    assert results["SEED"] == 5
    assert json.loads(results["RESULTS"])["fallbacks"] == direct["fallbacks"]

    later = qgis.run(
        "orecast:summarize", INPUT=results["OUTPUT"], CUTOFF=300, PROBABILITY=tmp_path / "p.tif"
    )
    np.testing.assert_array_equal(read_bands(later["PROBABILITY"]), read_bands(maps["PROBABILITY"]))
    blocks = qgis.run(
        "orecast:extract", INPUT=results["OUTPUT"], REALIZATION=2, POINTS=tmp_path / "b.gpkg"
    )
    assert geopandas.read_file(blocks["POINTS"]).V_2.mean() == pytest.approx(
        direct.data.read()[1].mean()
    )


def test_files_that_qgis_itself_cannot_read_reach_the_core(qgis, tmp_path):
    rows = [line.replace(",", ";").replace(".", ",") for line in WALKER_SAMPLES.read_text().split()]
    (samples := tmp_path / "muestras.dat").write_text("\n".join(["Campaña 1", *rows]), "utf-16")
    values = "\n".join(map(str, smooth_field((30, 40)).ravel()))
    (image := tmp_path / "image.sgems").write_text(f"40 30 1\n1\nv\n{values}\n")
    inputs = {"SAMPLES": samples, "VALUE": "v", "TRAINING_IMAGE": image, "CELL_SIZE": 10}
    results = qgis.run("orecast:hosim", **inputs, REALIZATIONS=1, OUTPUT=tmp_path / "out.tif")
    assert json.loads(results["RESULTS"])["domains"][0]["naive_mean"] == pytest.approx(
        435.3, abs=0.05
    )


def test_a_point_layer_is_read_by_its_columns_of_units(qgis, tmp_path):
    layer = geopandas.read_file(DATA / "faults" / "unit-column-mixed" / "s.csv")
    points = geopandas.points_from_xy(layer.X.astype(float), layer.Y.astype(float), crs=32719)
    geopandas.GeoDataFrame(layer, geometry=points).to_file(samples := tmp_path / "s.gpkg")
    given = {"SAMPLES": samples, "VALUE": "VALUE", "OUTPUT": tmp_path / "out.gpkg"}
    read, literal = (
        json.loads(qgis.run("orecast:decluster", **given, **more)["RESULTS"])
        for more in ({}, {"AS_WRITTEN": "UNIT"})
    )
    assert [own["naive_mean"] for own in (read, literal)] == pytest.approx([3.607, 6413], rel=3e-4)
    assert [own["kind"] for own in read["readings"]] == ["unit"]


def test_an_extent_in_another_crs_is_brought_to_the_samples(qgis, walker, tmp_path):
    results = qgis.run(
        "orecast:hosim",
        SAMPLES=f"{qgis.data / MEUSE.name}|layername=samples",
        VALUE="zinc",
        TRAINING_IMAGE=walker["TRAINING_IMAGE"],
        EXTENT="5.73,5.75,50.96,50.98 [EPSG:4326]",
        IMAGE_SCALE="cells",
        CELL_SIZE=50,
        REALIZATIONS=1,
        OUTPUT=tmp_path / "out.tif",
    )
    corner = geopandas.points_from_xy([5.73], [50.96], crs=4326).to_crs(28992)[0]
    assert open_ensemble(results["OUTPUT"]).grid.origin == pytest.approx(
        (corner.x, corner.y), abs=15
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"VALUE": "Au"}, "has no field 'Au'. Set \"Value\" (VALUE) to one of"),
        ({"SAMPLES": "empty.gpkg"}, "is empty"),
        ({"TRAINING_IMAGE": "broken.tif"}, "cannot be read as a raster"),
    ],
)
def test_bad_input_is_a_processing_error(qgis, walker, tmp_path, monkeypatch, changes, message):
    monkeypatch.chdir(tmp_path)
    geopandas.read_file(MEUSE, layer="samples")[:0].to_file("empty.gpkg")
    (tmp_path / "broken.tif").write_bytes(WALKER_IMAGE.read_bytes()[:100])
    done = qgis.attempt("orecast:hosim", **walker | changes, OUTPUT="out.tif")
    assert done.returncode != 0
    assert message in done.stderr
    assert "Traceback" not in done.stderr
    assert not (tmp_path / "out.tif").exists()


def test_every_tool_is_an_algorithm_with_help_on_every_parameter(qgis, tmp_path):
    models = {path.stem for path in ROOT.glob("processing_provider/models/*.model3")}
    described = qgis.play("describe", tmp_path)
    assert set(described) == {"setup", *models} | {name.replace("-", "_") for name in TOOLS}
    for name, facts in described.items():
        assert facts["unexplained"] == []
        assert "--" not in facts["help"]
        assert facts["page_exists"]
        assert facts["first page"] <= 11, name
