"""Validation of things in memory, and what it takes from an ensemble's record."""

from dataclasses import replace

import numpy as np
import pytest
from deposits import holes, places, with_grades
from models import Model

from orecast import tools
from orecast.ensemble import MemoryEnsemble, layout_of
from orecast.io import samples as sample_files
from orecast.io.sample_sets import open_domains
from orecast.progress import Log
from orecast.samples import Samples
from orecast.validation.checks import References, validate_ensemble
from orecast.validation.record import Run
from support import write_raster

TABLE = with_grades(holes(4, depth=24))
RUN = {"samples": TABLE, "value": "V", "realizations": 3, "seed": 1}
QUICK = RUN | {"variogram": Model((60, 60, 20)).file, "trend": "none"}
BOX = {"extent": (-10, -10, 70, 70), "z_range": (-24, 0), "cell_size": (5, 5, 3)}


def with_record(ensemble, record):
    return MemoryEnsemble(layout_of(ensemble), record, ensemble.read()[None])


@pytest.fixture(scope="module")
def plain():
    return tools.sgs(**QUICK, **BOX).data


def test_things_in_memory_give_the_figures_of_the_tool():
    rocks = tools.sis(**RUN | BOX | {"value": "rock"}).data
    grades = tools.sgs(**QUICK, domains=rocks).data
    expected = tools.validate(input=grades, samples=TABLE, domains=rocks)

    numbers = np.unique(TABLE.hole, return_inverse=True)[1]
    samples = replace(Samples.at(places(TABLE), TABLE.V.to_numpy(), ["V"]), holes=numbers).merged()
    domains = open_domains(rocks, Log())
    labels = TABLE.sort_values(["X", "Y", "Z"]).rock.map(domains.names.index).to_numpy()
    references = References(samples=samples, sample_labels=labels, domains=domains, crs_name="")
    figures = validate_ensemble(grades, references, Log()).findings.figures()
    assert "Mean of V in ore" in [check["name"] for check in figures["checks"]]
    assert list(figures["hidden_holes"]) == ["V"]
    assert figures == {key: expected[key] for key in figures}


def test_the_tool_reads_the_samples_once(plain, monkeypatch):
    flags = []
    read_table = sample_files.read_table

    def counted(given, flag, *more, **keywords):
        flags.append(flag)
        return read_table(given, flag, *more, **keywords)

    monkeypatch.setattr(sample_files, "read_table", counted)
    parameters = plain.record["parameters"] | {"x": "X", "weight": "gone", "as_written": "V,gone"}
    ensemble = with_record(plain, dict(plain.record) | {"parameters": parameters})
    assert tools.validate(input=ensemble, samples=TABLE)["hidden_holes"]
    assert flags == ["--samples"]


def test_a_record_needs_only_the_settings_that_are_not_defaults(plain):
    kept = ("samples", "value", "variogram", "trend")
    parameters = {name: plain.record["parameters"][name] for name in kept}
    sparse = with_record(plain, dict(plain.record) | {"parameters": parameters})
    found, expected = (tools.validate(input=given, samples=TABLE) for given in (sparse, plain))
    assert found["hidden_holes"] and found["checks"] == expected["checks"]


@pytest.mark.parametrize(("tool", "variograms"), [("sgs", "all"), ("ppmt", "none")])
def test_a_record_of_the_first_release_gets_the_settings_of_that_time(plain, tool, variograms):
    run = Run(with_record(plain, {"tool": tool, "parameters": {"samples": "a.csv"}}), Log())
    assert run.recorded("trend", "fixed_histogram") == {"trend": "none", "fixed_histogram": True}
    assert "variogram" in run.settings and run.promise.variograms == variograms
    assert not Run(plain, Log()).settings["fixed_histogram"]


def test_holes_are_hidden_on_the_cells_of_the_run_after_reblocking():
    run = tools.sgs(**QUICK | {"trend": "local"})
    blocks = tools.reblock(input=run, block_size=(10, 10, 8))
    found, expected = (tools.validate(input=given, samples=TABLE) for given in (blocks, run))
    assert found["hidden_holes"] and found["hidden_holes"] == expected["hidden_holes"]


def test_hiding_holes_needs_the_other_files_of_the_run(tmp_path):
    azimuths = write_raster(tmp_path / "azimuths.tif", np.full((80, 80), 30.0))
    run = tools.sgs(**QUICK, **BOX, local_azimuth=azimuths, output=tmp_path / "grades.tif")
    assert tools.validate(input=run["output"], samples=TABLE)["hidden_holes"]
    reasons = [
        entry["reason"] for entry in tools.validate(input=run.data, samples=TABLE)["not_made"]
    ]
    assert "The run's --local-azimuth was not at hand. Put it beside --input." in reasons
