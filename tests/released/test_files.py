"""Files that the release wrote keep their meaning."""

import json
from pathlib import Path

import numpy as np
import pytest

from orecast import InputError, open_ensemble, tools
from support import RELEASED

ENSEMBLES = json.loads((RELEASED / "ensembles.json").read_text())
EACH = pytest.mark.parametrize("name", ENSEMBLES)
GRADES = pytest.mark.parametrize("name", [n for n in ENSEMBLES if not ENSEMBLES[n]["categories"]])
ROUNDING = 1e-5  # The figures are stored with six decimals, and the rasters with 32 bits.

pytestmark = pytest.mark.usefixtures("files")


@EACH
def test_an_ensemble_reads_as_it_did(name):
    then, ensemble = ENSEMBLES[name], open_ensemble(name)
    assert {key: list(getattr(ensemble.grid, key)) for key in then["grid"]} == then["grid"]
    assert ensemble.categories == {int(code): own for code, own in then["categories"].items()}
    assert ensemble.variables == tuple(then["values"])
    assert (ensemble.record["tool"], ensemble.record["format"]) == (then["tool"], 1)
    for variable, figures in then["values"].items():
        values = ensemble.read(variable=variable).reshape(ensemble.realizations, -1)
        assert values.mean(axis=1) == pytest.approx(figures["means"], abs=ROUNDING)
        assert values[-1, -4:] == pytest.approx(figures["last cells"], abs=ROUNDING)


@EACH
def test_validate_follows_its_record(name):
    then = ENSEMBLES[name]
    result = tools.validate(input=name, samples=then["samples"])
    verdicts = {check["name"]: check["verdict"] for check in result["checks"]}
    assert set(then["checks"]) - verdicts.keys() == set()
    assert [check for check in then["exact checks"] if verdicts.get(check) != "pass"] == []
    assert result["failed"] == 0


@GRADES
def test_recovery_finds_the_mean_of_each_realization(name):
    then = ENSEMBLES[name]
    table = tools.recovery(input=name, cutoff=0, density=2.5).data
    rows = table[table.statistic == "realization"]
    assert rows.realization.tolist() == then["numbers"]
    for variable, figures in then["values"].items():
        assert rows[f"{variable}_grade"].tolist() == pytest.approx(figures["means"], abs=ROUNDING)


def test_recovery_takes_rock_types_as_domains_and_not_as_grades():
    table = tools.recovery(input="sgs_in_rocks.tif", domains="sis.tif", cutoff=0, density=1).data
    oxide = table[(table.statistic == "realization") & (table.domain == "oxide")]
    assert oxide.tonnes.tolist() == (open_ensemble("sis.tif").read() == 1).sum((1, 2)).tolist()
    with pytest.raises(InputError, match="--domains"):
        tools.recovery(input="sis.tif")


@GRADES
def test_summarize_gives_its_mean(name):
    tools.summarize(input=name, etype="etype.tif")
    for variable, figures in ENSEMBLES[name]["values"].items():
        etype = open_ensemble("etype.tif").read(variable=variable)
        assert etype.mean() == pytest.approx(np.mean(figures["means"]), abs=ROUNDING)


def test_summarize_gives_the_probability_of_each_rock():
    tools.summarize(input="sis.tif", probability="shares.tif")
    rocks = open_ensemble("sis.tif").read()
    shares = [(rocks == code).mean(axis=0) for code in (1, 2)]
    np.testing.assert_allclose(open_ensemble("shares.tif").read(), shares, atol=ROUNDING)


@EACH
def test_extract_takes_a_realization(name):
    whole, then = open_ensemble(name), ENSEMBLES[name]
    variable, last = whole.variables[-1], whole.realizations
    result = tools.extract(input=name, variable=variable, realization=last, output="part.tif")
    part = open_ensemble("part.tif")
    assert result["layers"] == [f"realization {then['numbers'][-1]}"]
    assert part.categories == whole.categories
    np.testing.assert_array_equal(part.read()[0], whole.read(variable=variable)[-1])


@pytest.mark.parametrize("source", ["variogram.json", "sgs.tif"])
def test_a_stored_variogram_drives_a_run(source):
    stored = json.loads(Path("variogram.json").read_text())["models"][0]
    run = {"value": "V", "cell_size": 1, "realizations": 1, "seed": 1}
    # Other samples than it was fitted to, so that a new fit cannot pass for it.
    result = tools.sgs(**run, samples="held_out.csv", variogram=source)
    (used,) = result["model"]["variogram"]["models"]
    assert used["nugget"] == pytest.approx(stored["nugget"], abs=1e-3)
    for now, then in zip(used["structures"], stored["structures"], strict=True):
        assert now["shape"] == then["shape"]
        assert now["ranges"] == pytest.approx(then["ranges"], rel=1e-3)
