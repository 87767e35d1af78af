"""The real dialogs of the QGIS desktop. QGIS's side is in desktop.py."""

from pathlib import Path

import geopandas
import numpy as np
import pytest
from ensembles import ensemble_of, saved

from orecast.deposit.made_up import MadeUpLode
from orecast.io.layers import write_layer
from support import read_bands

MAPS = {"Realizations", "E-type", "Probability above cutoff"}


@pytest.fixture(scope="module")
def facts(qgis, tmp_path_factory):
    folder, tables = tmp_path_factory.mktemp("desktop"), MadeUpLode(1).tables(45)
    collars = tables.pop("collars")
    places = geopandas.points_from_xy(collars.east, collars.north, collars.elevation)
    write_layer(
        geopandas.GeoDataFrame(collars[["hole", "depth"]], geometry=places), folder / "collars.gpkg"
    )
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv", index=False)
    values = np.random.default_rng(0).integers(1, 3, (2, 9, 40, 40))
    saved(ensemble_of(values), folder / "deep.tif")
    saved(ensemble_of(values[:1, :1, :9]), folder / "flat.tif")
    saved(ensemble_of(values[:1], categories=((1, "a"), (2, "b"))), folder / "rocks.tif")
    return qgis.show(Path(__file__).with_name("desktop.py"), folder)


def test_one_dialog_runs_twice_and_loads_the_same_styled_maps(facts):
    first, second = facts["first"], facts["second"]
    assert set(first) == set(second) == MAPS
    for name in MAPS:
        assert first[name]["file"] != second[name]["file"]
        np.testing.assert_array_equal(*(read_bands(run[name]["file"]) for run in (first, second)))
    assert second["Probability above cutoff"]["ramp"] == [0, 1]


def test_cancel_loads_nothing_and_shows_no_fault(facts):
    assert facts["cancelled"] == {}
    assert facts["log"].count("Simulating") == 3
    assert "Traceback" not in facts["log"]


def test_layers_are_read_on_one_thread(facts):
    assert "PopFetchCallback" not in facts["console"]  # GDAL's complaint when they are not.


def test_help_opens_the_tools_own_page(facts):
    assert "Sequential Gaussian simulation</h1>" in facts["help"]


def test_a_workflow_loads_styled_maps_and_reports_and_plots_reach_the_results_viewer(facts):
    assert set(facts["workflow"]) == MAPS
    assert facts["workflow"]["Probability above cutoff"]["ramp"] == [0, 1]
    assert list(facts["viewer"]) == ["Report", "Variogram: Plot"]
    assert "zinc" in facts["viewer"]["Report"]
    assert '<img src="file:' in facts["viewer"]["Variogram: Plot"]


def test_a_study_loads_its_layers_once_named_styled_and_grouped(facts):
    study, styles = (
        facts["study"],
        {
            "Composites": "graduatedSymbol",
            "Hole traces": "singleSymbol",
            "Mean grade": "singlebandpseudocolor",
            "Probability of ore": "singlebandpseudocolor",
            "Confidence classes": "paletted",
        },
    )
    assert study["groups"] == {"Orecast: lode": list(styles)}
    assert study["renderers"] == styles
    assert study["with a crs"] == []
    assert "Zn_pct at a cutoff of 4 %" in Path(study["reports"]["Resource report"]).read_text(
        "utf-8"
    )


def test_a_study_of_exported_layers_resumes_and_its_commands_outlive_the_export(facts):
    steps = facts["study"]["again"]
    assert {own["tool"] for own in steps if not own["resumed"]} == {
        "recovery",
        "classify",
        "section",
    }
    assert "--collars=steps/collars-" in steps[0]["command"]


def test_the_toolbar_steps_all_rasters_through_their_levels(facts):
    first, second, third = (
        [float(own.split()[-1]) for own in step] for step in facts["study"]["steps"]
    )
    assert facts["study"]["bar"]
    assert first == third == [first[0]] * 3
    assert second == [second[0]] * 3
    assert 1 < second[0] - first[0] < 10


def test_repeated_scripted_runs_without_a_crs_show_each_new_file(facts):
    deep, flat, rocks = [18, "singlebandpseudocolor"], [1, "singlebandpseudocolor"], [9, "paletted"]
    assert facts["repeats"] == [deep, flat, rocks, flat, deep, rocks]
