"""Models and Processing scripts that were made with the release keep working."""

import json
import shutil

import numpy as np
import pytest

from orecast import open_ensemble
from support import RELEASED, read_bands


def test_algorithms_keep_their_ids_parameters_and_outputs(qgis, tmp_path):
    offered = qgis.play("signatures", tmp_path)
    for path in RELEASED.rglob("interface.json"):
        released = json.loads(path.read_text())["algorithms"]
        assert released.keys() - offered.keys() == set()
        for algorithm, then in released.items():
            now = offered[algorithm]
            if then["parameters"].get("DENSITY") == "number":  # It takes formulas too: see below.
                then["parameters"]["DENSITY"] = "string"
            for part in ("parameters", "outputs"):
                assert then[part].items() - now[part].items() == set(), algorithm
            assert set(now["required"]) <= set(then["required"]), algorithm
            assert set(now["mandatory"]) <= set(then["parameters"]), "saved models would be invalid"


def test_a_saved_model_runs(qgis, tmp_path):
    """It chains decluster, variogram, sgs, summarize and validate."""
    model, samples = (
        shutil.copy(RELEASED / "files" / name, tmp_path) for name in ("chain.model3", "samples.csv")
    )
    grades, etype, report = (tmp_path / name for name in ("v.tif", "etype.tif", "report.html"))
    outputs = {"grades:output": grades, "summary:etype": etype, "checks:output": report}
    qgis.run(model, samples=samples, field="V", **outputs)
    values = open_ensemble(grades).read()
    assert len(values) == 3
    np.testing.assert_allclose(read_bands(etype)[0], values.mean(axis=0), 1e-5)
    assert "Samples of V honoured" in report.read_text("utf-8")


def test_a_saved_models_density_may_still_be_a_number(qgis, tmp_path):
    """Typed into one step, and linked to a number input in another."""
    shutil.copy(RELEASED / "files" / "sgs.tif", tmp_path / "grades.tif")
    facts = qgis.play("numbers_as_density", tmp_path)
    assert facts["faults"] == []
    typed, linked = (np.sum(facts["tonnes"][name]) for name in ("typed", "linked"))
    assert linked / typed == pytest.approx(3.5 / 2.5)
