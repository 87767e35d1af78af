"""The tools that no other QGIS test runs, on layers of a project and with all their outputs."""

import json
from pathlib import Path

import numpy as np
import pytest
from matplotlib.image import imread

from support import sample_table, smooth_field, write_raster

SHAPE = (30, 36)


def grades(seed):
    first = np.exp(0.5 * smooth_field(SHAPE, 2.5, seed))
    return first, first * (0.3 + 0.6 / (1 + np.exp(smooth_field(SHAPE, 2, seed + 50))))


@pytest.fixture(scope="module")
def made(qgis, tmp_path_factory):
    folder, (v, w) = tmp_path_factory.mktemp("tools"), grades(1)
    table, cells = sample_table(v, 200)
    table = table.assign(W=w[cells], rock=np.where(table.X < 18, "west", "east"))
    table.to_csv(folder / "samples.csv", index=False)
    images = [str(write_raster(folder / f"{i}.tif", own)) for i, own in enumerate(grades(2))]
    one = {"SAMPLES": str(folder / "samples.csv"), "VALUE": "V"}
    two, run = one | {"VALUE": ["V", "W"]}, {"REALIZATIONS": 2, "SEED": 1, "CELL_SIZE": "1"}
    ensemble = str(folder / "ppmt.tif")
    jobs = {
        "cumulants": one | {"INPUT": images[0]},
        "contacts": two | {"ROCK": "rock"},
        "support_line": two,
        "joint_hosim": two | run | {"TRAINING_IMAGE": images, "EFFORT": "fast"},
        "ppmt": two | run | {"OUTPUT": ensemble},
        "crossvalidate": one | {"METHOD": "hosim", "TRAINING_IMAGE": images[:1], "SEED": 1},
        "reblock": {"INPUT": ensemble, "DENSITY": 2.7},
        "summarize": {"INPUT": ensemble, "ENTROPY": None},
    }
    (folder / "jobs.json").write_text(json.dumps(jobs))
    return qgis.play("jobs", folder), table


def test_analyses_give_tables_and_a_page_that_shows_their_plot(made):
    facts, table = made
    for name in ("cumulants", "contacts", "support_line", "joint_hosim", "ppmt", "crossvalidate"):
        plot = Path(facts[name]["PLOT"]["file"])
        assert imread(plot).std() > 0.05
        assert plot.as_uri() in Path(facts[name]["PLOT_PAGE"]["file"]).read_text("utf-8")
    line = facts["support_line"]["figures"]
    assert np.max(table.W - line["slope"] * table.V) == pytest.approx(line["intercept"], abs=1e-3)
    assert facts["support_line"]["OUTPUT"]["features"] == len(table)
    assert sorted(facts["contacts"]["figures"]["between"]) == ["east", "west"]
    assert 0.1 < facts["crossvalidate"]["figures"]["crps_ratio"] < 1
    assert facts["contacts"]["OUTPUT"]["features"] > 0
    assert facts["cumulants"]["CONNECTIVITY"]["features"] > 0


def test_grades_load_with_a_ramp_over_their_range_and_probabilities_from_0_to_1(made):
    facts, table = made
    for name in ("joint_hosim", "ppmt", "summarize"):
        low, high = facts[name]["ETYPE"]["ramp"]
        assert table.V.min() < low < table.V.median() < high < table.V.max()
        assert facts[name]["PROBABILITY"]["ramp"] == [0, 1]
    assert facts["summarize"]["WITHIN"]["ramp"] == [0, 1]
    (low, high), points = facts["reblock"]["OUTPUT"]["ramp"], facts["ppmt"]["OUTPUT"]["ramp"]
    assert table.V.min() < low < high < table.V.max()
    assert high - low < points[1] - points[0]
