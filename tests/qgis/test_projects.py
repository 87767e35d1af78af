"""Layers of a project, styles, models and cancelling. QGIS's side is in scenes.py."""

import geopandas
import numpy as np
import pytest

from orecast import Grid
from orecast.tools import hosim
from support import MEUSE, smooth_field

SAMPLES = geopandas.read_file(MEUSE, layer="samples")


def test_selections_filters_edits_and_memory_layers_are_respected(qgis, tmp_path):
    means = qgis.play("subsets", tmp_path)
    zinc = SAMPLES.zinc
    assert means == pytest.approx(
        {
            "whole": zinc.mean(),
            "selected": zinc[zinc > 500].mean(),
            "filtered": zinc[zinc < 300].mean(),
            "memory": zinc[:40].mean(),
            "edited": zinc[1:].mean(),
            "filtered table": zinc[zinc < 200].mean(),
            "computed field": 2 * zinc.mean(),
            "weights in a memory sink": len(zinc),
        }
    )


def test_selected_polygons_and_a_raster_changed_in_qgis_are_respected(qgis, tmp_path):
    facts = qgis.play("domains", tmp_path)
    assert facts["all polygons"] == ["east", "west"]
    assert facts["selected polygons"] == ["west"]
    assert facts["grid cells"] == 3 * 2 - 1
    assert "28992" in facts["grid crs"]


@pytest.mark.parametrize("crs", ["EPSG:28992", "EPSG:4326"])
def test_meuse_loads_styled_and_exactly_under_its_samples(qgis, tmp_path, crs):
    SAMPLES.to_crs(crs).to_file(tmp_path / "samples.gpkg")
    facts = qgis.play("meuse", tmp_path)
    under = np.array(facts["under samples"], float)
    assert np.isnan(under).sum() <= 2  # At the outline, a sample's cell may be centred beyond it.
    assert np.all(np.isnan(under) | (under == SAMPLES.zinc))
    assert {style["renderer"] for style in facts["styles"].values()} == {"singlebandpseudocolor"}
    assert facts["styles"]["PROBABILITY"]["range"] == [0, 1]
    low, high = facts["styles"]["OUTPUT"]["range"]
    assert SAMPLES.zinc.min() <= low < SAMPLES.zinc.median() < high <= SAMPLES.zinc.max()
    assert facts["progress"] == sorted(facts["progress"])
    assert facts["progress"][-1] > 50


@pytest.mark.parametrize("ending", ["tif", "nc"])
def test_a_3d_raster_opens_in_place_with_a_band_a_level(qgis, tmp_path, ending):
    grid = Grid((1000, 2000, -12), (10, 5, 4), (7, 5, 3), "EPSG:28992")
    cells = (np.ones(grid.shape), grid)
    made = hosim(
        training_image=smooth_field((9, 12, 12)),
        grid=cells,
        realizations=2,
        output=tmp_path / f"in.{ending}",
    )
    facts = qgis.play("levels", tmp_path)
    assert facts["extent"] == [1000, 2000, 1070, 2025]
    assert facts["crs"] == "EPSG:28992"
    assert facts["north-east corner"] == made.data.read()[:, :, 0, -1].ravel().tolist()
    if ending == "tif":
        assert facts["bands"][4].endswith("value, realization 2, z = -6")
    if facts["version"] >= 33800:
        assert facts["elevations"] == [[-12, -8], [-8, -4], [-4, 0]]


def test_a_model_chains_tools_and_stops_at_bad_input(qgis, tmp_path):
    qgis.play("save_model", tmp_path)
    model, output = tmp_path / "chain.model3", {"summary:etype": tmp_path / "etype.tif"}
    failed = qgis.attempt(model, field="gold", **output)
    assert failed.returncode != 0
    assert "has no field 'gold'" in failed.stderr
    assert not (tmp_path / "etype.tif").exists()
    qgis.run(model, field="zinc", **output)
    assert (tmp_path / "etype.tif").exists()


def test_a_cancel_ends_the_worker_and_keeps_the_old_file(qgis, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "old.tif").write_text("old")
    assert qgis.play("cancel", tmp_path) == {"cancelled": True, "to load": 0, "children": 0}
    assert [path.read_text() for path in (tmp_path / "out").iterdir()] == ["old"]
