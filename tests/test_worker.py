"""Jobs as the plugin sends them, in a folder with spaces and accents. These also run under Wine."""

import os
import sys
from pathlib import Path

import numpy as np
import psutil
import pytest
import shapes
from provider import child, client, engine

from orecast import open_ensemble
from support import WALKER_SAMPLES, read_bands

WALKER = {"samples": WALKER_SAMPLES, "value": "V", "cell_size": 10, "realizations": 2, "seed": 1}
on_windows = pytest.mark.skipif(os.name != "nt", reason="Elsewhere an open file can be replaced")


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "Año de São João").mkdir()
    return tmp_path / "Año de São João"


def send(tool, show=lambda _: None, cancelled=bool, **parameters):
    job = {name: str(own) if isinstance(own, Path) else own for name, own in parameters.items()}
    own = engine.foreign_engine(Path(sys.executable))
    return client.run_job(own, tool, job, show, cancelled)["result"]


def simulating(message):
    return message.get("stage") == "Simulating"


def test_the_demo_writes_its_realizations(folder):
    messages = []
    send("demo", messages.append, output=folder, example="walker", realizations=2)
    assert {"progress", "info"} <= {own["type"] for own in messages}
    assert read_bands(folder / "realizations.tif").shape == (2, 300, 260)


@pytest.mark.skipif(os.name != "nt", reason="Elsewhere the tests of released results run it")
def test_the_demo_studies_its_lode(folder):
    result = send("demo", output=folder, example="lode", realizations=2)
    assert "made-up zinc lode" in Path(result["report"]).read_text("utf-8")
    assert result["study"]["curve"][0]["tonnes"][1] > 0


@pytest.mark.parametrize("ending", ["tif", "nc"])
def test_a_wireframe_is_filled_to_its_volume(folder, ending):
    shapes.seam_holes().to_csv(folder / "sondajes año.csv")
    given = {"samples": folder / "sondajes año.csv", "value": "V", "cell_size": "5,5,2"}
    given |= {"domains": shapes.folded_seam(folder / "veta ñ.obj"), "realizations": 2, "seed": 1}
    send("sgs", **given, output=folder / f"leyes é.{ending}")
    ensemble = open_ensemble(folder / f"leyes é.{ending}")
    filled = np.isfinite(ensemble.read()[0])
    assert 50 * ensemble.shares[filled].sum() == pytest.approx(200 * 120 * 8, rel=0.01)


def test_bad_input_comes_back_as_one_message_with_its_accents(folder):
    with pytest.raises(engine.EngineError, match=r"^[^\n]*São João[^\n]*$"):
        send("decluster", samples=folder / "São João.csv", value="V")


def test_a_cancel_ends_the_worker_and_keeps_the_old_file(folder):
    (output := folder / "leyes.tif").write_text("old")
    others, messages = set(psutil.Process().children(True)), []
    job = WALKER | {"cell_size": 1, "realizations": 5000, "output": output}
    with pytest.raises(child.Stopped):
        send("hosim", messages.append, lambda: any(map(simulating, messages)), **job)
    assert not psutil.wait_procs(set(psutil.Process().children(True)) - others, 10)[1]
    assert output.read_text() == "old"
    assert not list(folder.glob(".orecast-partial*"))


@on_windows
def test_an_output_that_another_program_holds_is_refused_before_the_run(folder):
    (output := folder / "leyes.tif").write_text("old")
    messages = []
    with output.open(), pytest.raises(engine.EngineError, match="Close it in other programs"):
        send("sgs", messages.append, **WALKER, output=output)
    assert not any(map(simulating, messages))
    assert (os.listdir(folder), output.read_text()) == (["leyes.tif"], "old")


@on_windows
def test_an_output_that_is_opened_during_the_run_loses_neither_file(folder):
    (output := folder / "leyes.tif").write_text("old")
    held = []
    with pytest.raises(engine.EngineError, match="could not be replaced; the new file is"):
        job = WALKER | {"cell_size": 1, "realizations": 40, "output": output}
        send("sgs", lambda own: held or (simulating(own) and held.append(output.open())), **job)
    held[0].close()
    (kept,) = folder.glob("*/leyes.tif")
    assert (output.read_text(), open_ensemble(kept).realizations) == ("old", 40)
