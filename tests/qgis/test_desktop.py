"""The real dialogs of the QGIS desktop. QGIS's side is in desktop.py."""

from pathlib import Path

import numpy as np
import pytest

from support import read_bands

MAPS = {"Realizations", "E-type", "Probability above cutoff"}


@pytest.fixture(scope="module")
def facts(qgis, tmp_path_factory):
    return qgis.show(Path(__file__).with_name("desktop.py"), tmp_path_factory.mktemp("desktop"))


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
