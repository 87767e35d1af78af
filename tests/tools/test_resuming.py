"""A run that is killed, cancelled or out of disk harms nothing, and resumes to the same file."""

import errno
import os
import subprocess
import sys

import psutil
import pytest
from numpy.testing import assert_array_equal
from runs import NAMES, SHAPE, grades, run, samples, settings, values

from orecast import Cancelled, Feedback, InputError
from orecast.io.rasters import geotiff
from orecast.run import production, resuming
from orecast.run import resuming as checkpoints
from orecast.simulate.zones import Merged
from orecast.stamp import software
from support import ROOT, said, write_raster

# Runs each tool up to its first saved batch. The last then waits to be killed.
STOPPING = """
import contextlib, pathlib, sys
import runs
from orecast import Cancelled, Feedback
from orecast.run import resuming

class Stop(Feedback):
    def info(self, message):
        if "are saved in" in message and name == names[-1]:
            print("saved", flush=True)
            sys.stdin.read()
        if "are saved in" in message:
            self.cancel()

resuming._SHORT_SECONDS = 0
folder, *names = sys.argv[1:]
for name in names:
    with contextlib.suppress(Cancelled):
        place = pathlib.Path(folder, name)
        runs.run(name, place, seed=None, output=place / "out.tif", threads=1, feedback=Stop())
"""


class Stop(Feedback):
    def info(self, message):
        if "are saved in" in message:
            self.cancel()


@pytest.fixture
def long_runs(monkeypatch):
    monkeypatch.setattr(resuming, "_SHORT_SECONDS", 0)


@pytest.fixture
def made(monkeypatch):
    """The realizations that get simulated."""
    numbers, realize = [], Merged.realize
    monkeypatch.setattr(
        Merged, "realize", lambda self, own, tick: numbers.extend(own) or realize(self, own, tick)
    )
    return numbers


@pytest.fixture
def output(tmp_path):
    (tmp_path / "results").mkdir()
    (path := tmp_path / "results" / "out.tif").write_text("old")
    return path


def beside(output):
    return sorted(path.name for path in output.parent.iterdir() if path != output)


def interrupt(name, output, **changes):
    with pytest.raises(Cancelled):
        run(name, output.parents[1], output=output, threads=1, feedback=Stop(), **changes)


def again(name, output, **changes):
    return run(name, output.parents[1], output=output, **{"threads": 2} | changes)


def start_stopping(folder, *names):
    for name in names:
        (folder / name).mkdir()
        (folder / name / "out.tif").write_text("old")
    paths = os.pathsep.join([str(ROOT / "tests"), *sys.path])
    environment = os.environ | {"PYTHONPATH": paths, "MALLOC_PERTURB_": "77"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    return subprocess.Popen(
        [sys.executable, "-c", STOPPING, folder, *names], env=environment, **pipes
    )


def test_every_simulator_resumes_in_another_process_with_its_drawn_seed(tmp_path, made):
    with start_stopping(tmp_path, *NAMES) as process:
        assert process.stdout.readline().strip() == b"saved"
        family = [psutil.Process(process.pid), *psutil.Process(process.pid).children(True)]
        process.kill()
    assert not psutil.wait_procs(family, 60)[1]
    assert list((tmp_path / NAMES[-1]).glob(".orecast-partial-*"))
    for name in NAMES:
        output, total = tmp_path / name / "out.tif", settings(name, tmp_path)["realizations"]
        assert output.read_text() == "old"
        made.clear()
        resumed, saved = run(name, output.parent, seed=None, output=output), 10 if total > 16 else 1
        assert f"Resuming with {saved} of {total} realizations" in said(resumed), name
        assert sorted(made) == list(range(saved, total))
        whole = run(name, output.parent, seed=resumed["seed"])
        assert_array_equal(values(resumed), values(whole))
        assert resumed["fallbacks"] == whole["fallbacks"]
        assert set(beside(output)) <= {"V.tif", "W.tif"}


def test_a_second_job_leaves_a_running_one_alone(tmp_path, long_runs):
    output = tmp_path / "sgs" / "out.tif"
    with start_stopping(tmp_path, "sgs") as process:
        assert process.stdout.readline().strip() == b"saved"
        theirs = set(output.parent.rglob("*"))
        result = run("sgs", tmp_path, output=output)
        assert set(output.parent.rglob("*")) == theirs
        process.kill()
    assert "another run is using it" in said(result)
    assert_array_equal(values(result), values(run("sgs", tmp_path)))


def test_a_short_run_saves_nothing(output, monkeypatch):
    monkeypatch.setattr(resuming, "_SHORT_SECONDS", 1e6)
    monkeypatch.setattr(checkpoints.Checkpoint, "claim", None)
    assert "resum" not in said(again("sgs", output)).lower()
    assert beside(output) == []


@pytest.mark.parametrize("ending", [".tif", ".nc"])
def test_a_cancelled_run_resumes_to_the_same_file(output, long_runs, monkeypatch, caplog, ending):
    output = output.rename(output.with_suffix(ending))
    hollow = write_raster(output.parents[1] / "grid.tif", grades(SHAPE, 3)[0].round(), nodata=1)
    given = {"grid": hollow, "cell_size": None, "extent": None, "realizations": 40}
    interrupt("sgs", output, **given)
    assert "keeps 14 finished realizations" in caplog.text
    assert (output.read_text(), beside(output)) == ("old", [f"out{ending}.resume"])
    monkeypatch.setattr(production, "free_memory", lambda: 0)  # No weights are kept this time.
    assert "Resuming with 14 of 40" in said(again("sgs", output, threads=1, **given))
    resumed = output.read_bytes()
    assert beside(output) == []
    assert "Resuming" not in said(again("sgs", output, **given))
    assert output.read_bytes() == resumed


def test_a_resumed_run_may_ask_for_more_realizations(output, long_runs):
    interrupt("sgs", output)
    resumed = again("sgs", output, realizations=35)
    assert "Resuming with 10 of 35" in said(resumed)
    assert_array_equal(values(resumed), values(run("sgs", output.parent, realizations=35)))


def one_grade_changed(folder):
    table = samples()
    table.loc[7, "V"] *= 1.001
    return {"samples": table}


def another_image(folder):
    return {"training_image": write_raster(folder / "other.tif", grades((40, 40), 6)[0])}


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("sgs", one_grade_changed),
        ("sgs", lambda _: {"seed": 2}),
        ("sgs", lambda _: {"neighbours": 11}),
        ("sgs", lambda _: {"maximum": 50}),
        ("hosim", another_image),
    ],
)
def test_changed_inputs_start_afresh(output, long_runs, made, name, change):
    interrupt(name, output)
    made.clear()
    result = again(name, output, **change(output.parents[1]))
    assert "from other inputs, settings or software" in result["warnings"][-1]
    assert sorted(made) == list(range(result["realizations"]))
    assert beside(output) == []


def test_other_software_or_rock_types_start_afresh(output, long_runs, monkeypatch):
    rocks = run("sis", output.parents[1]).data
    interrupt("sgs", output, domains=rocks)
    rocks._values[0, [2, 3]] = rocks._values[0, [3, 2]]  # Each cell keeps its possible rocks.
    assert "starts afresh" in said(again("sgs", output, domains=rocks))
    interrupt("sgs", output)
    monkeypatch.setitem(software(), "numpy", "1.0")
    assert "starts afresh" in said(again("sgs", output))


def test_a_mistaken_restart_destroys_nothing(output, long_runs):
    interrupt("sgs", output)
    interrupt("sgs", output, neighbours=11)
    assert "Resuming with 10 of 19" in said(again("sgs", output))


def test_damaged_batches_are_made_again_between_the_intact(output, long_runs, made, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(InputError, match="disk has room"):
        patch.setattr(geotiff.GeotiffWriter, "verify", full)
        again("sgs", output, realizations=64)
    assert (output.read_text(), beside(output)) == ("old", ["out.tif.resume"])
    folder = output.with_name("out.tif.resume")
    (flipped,), (cut,) = folder.glob("*-1-16.batch"), folder.glob("*-33-48.batch")
    content = bytearray(flipped.read_bytes())
    content[1000] ^= 1
    flipped.write_bytes(content)
    cut.write_bytes(cut.read_bytes()[:5000])
    (folder / "notes.txt").write_text("mine")
    made.clear()
    resumed = again("sgs", output, realizations=64)
    assert "is damaged" in said(resumed)
    assert sorted(made) == [*range(16), *range(32, 48)]
    assert_array_equal(values(resumed), values(run("sgs", folder, realizations=64)))
    assert [path.name for path in folder.iterdir()] == ["notes.txt"]


def full(*_):
    raise OSError(errno.ENOSPC, "No space left on device")


def test_saving_gives_way_on_a_tight_disk(output, long_runs, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(resuming, "free_disk", lambda _: 4 * 20 * SHAPE[0] * SHAPE[1])
        assert "the output needs the rest of the disk" in said(again("sgs", output))
    monkeypatch.setattr(checkpoints.zipfile.ZipFile, "writestr", full)
    result = again("sgs", output)
    assert "No space left on device" in said(result)
    assert_array_equal(values(result), values(run("sgs", output.parent)))
    assert beside(output) == []


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no limit on the size of files")
def test_a_run_that_fills_the_disk_resumes_once_there_is_room(output, long_runs):
    import resource

    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, limits[1]))
    try:
        with pytest.raises(InputError, match="Check that the disk has room"):
            again("sgs", output, realizations=96)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (output.read_text(), beside(output)) == ("old", ["out.tif.resume"])
    resumed = again("sgs", output, realizations=96)
    assert "Resuming with" in said(resumed)
    assert_array_equal(values(resumed), values(run("sgs", output.parent, realizations=96)))
