"""A first user, who has the plugin and nothing else."""

from pathlib import Path

import pytest

from support import WALKER_SAMPLES, small_study

JOB = {"SAMPLES": WALKER_SAMPLES, "VALUE": "V"}


def test_the_plugin_asks_for_its_engine_and_then_sets_it_up(new_qgis, tmp_path):
    before = new_qgis.attempt("orecast:decluster", **JOB)
    assert before.returncode != 0
    assert 'Run "Set up the engine" (orecast:setup)' in before.stderr

    new_qgis.environment["ORECAST_CACHE_DIR"] = str(tmp_path / "kernels")
    engine = Path(new_qgis.run("orecast:setup")["ENGINE"])
    assert engine.is_relative_to(new_qgis.folder)

    compiled = sorted((tmp_path / "kernels").rglob("*.nbc"))
    for tool in ("sgs", "hosim"):
        small = {"CELL_SIZE": 10, "REALIZATIONS": 2, "OUTPUT": tmp_path / f"{tool}.tif"}
        new_qgis.run(f"orecast:{tool}", **JOB, **small, SEED=1)
    study = {name.upper(): value for name, value in small_study(tmp_path).items()}
    assert Path(new_qgis.run("orecast:study", **study)["REPORT"]).stat().st_size > 1e6
    assert sorted((tmp_path / "kernels").rglob("*.nbc")) == compiled != []

    (tmp_path / "wheels").mkdir()
    failed = new_qgis.attempt("orecast:setup", WHEELS=tmp_path / "wheels")
    assert failed.returncode != 0
    assert "must hold wheels of all requirements" in failed.stderr
    assert [folder.name for folder in engine.parents[2].iterdir()] == ["engine"]
    assert new_qgis.run("orecast:decluster", **JOB)["NAIVE_MEAN"] == pytest.approx(435.3, abs=0.05)


def test_a_python_that_does_not_exist_is_named(new_qgis):
    new_qgis.environment["ORECAST_PYTHON"] = "/no/such/python"
    assert (
        "There is no Python '/no/such/python'"
        in new_qgis.attempt("orecast:decluster", **JOB).stderr
    )
