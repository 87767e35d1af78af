"""Runs on a real Dask scheduler and worker processes, all started here on the loopback."""

import contextlib
import json
import os
import socket
import subprocess
import sys
import time

import numpy as np
import psutil
import pytest
import shapes
from distributed import Client
from numpy.testing import assert_array_equal
from runs import NAMES, run, values

from orecast import Cancelled, Feedback, InputError, tools
from orecast.progress import Log
from orecast.run import cluster, pools, remote
from orecast.simulate import runner
from orecast.stamp import CODE
from support import smooth_field

QUIET = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def until(condition):
    deadline = time.monotonic() + 300
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


class Dask:
    def __init__(self, folder, stack):
        self.folder, self.stack = folder, stack
        contact = folder / "scheduler.json"
        self.scheduler = self.start("scheduler", "--port", "0", "--scheduler-file", contact)
        until(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
        self.address = json.loads(contact.read_text())["address"]
        self.client = Client(self.address, timeout=300, set_as_default=False)
        stack.callback(self.client.close)

    def start(self, program, *words):
        arguments = [sys.executable, "-m", f"distributed.cli.dask_{program}", *words, *QUIET]
        environment = os.environ | {"DASK_TEMPORARY_DIRECTORY": str(self.folder)}
        log = self.stack.enter_context((self.folder / "log.txt").open("a"))
        process = subprocess.Popen(arguments, cwd=self.folder, env=environment, stderr=log)
        self.stack.callback(process.wait)
        self.stack.callback(process.kill)
        return process

    def staff(self, count):
        for _ in range(count - len(self.client.nthreads())):
            self.start("worker", self.address, "--no-nanny", "--nthreads", "1")
        until(lambda: len(self.client.nthreads()) == count)

    def busy(self):
        """The process ids of the workers whose thread is at work."""
        asked = self.client.run(lambda dask_worker: bool(dask_worker.active_threads) * os.getpid())
        return [pid for pid in asked.values() if pid]


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    with contextlib.ExitStack() as stack:
        yield Dask(tmp_path_factory.mktemp("dask"), stack)


@pytest.fixture
def dask(shared, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECTING_SECONDS", 300)
    shared.staff(2)
    return shared


class Watch(Feedback):
    """Calls `act` while simulating, until that returns true."""

    def __init__(self, act):
        super().__init__()
        self.act, self.acted = act, False

    def progress(self, stage, fraction):
        self.acted = self.acted or (stage == "Simulating" and self.act(fraction))


@pytest.mark.parametrize("name", NAMES)
def test_every_simulator_gives_the_local_file(dask, tmp_path, monkeypatch, name):
    local = run(name, tmp_path, output=tmp_path / "local.tif")
    packed, pack = [], remote.pack
    monkeypatch.setattr(remote, "pack", lambda own: packed.append(own) or pack(own))
    monkeypatch.setattr(pools, "Threads", None)
    spread = run(name, tmp_path, output=tmp_path / "spread.tif", scheduler=dask.address)
    assert_array_equal(values(spread), values(local))
    assert (tmp_path / "spread.tif").read_bytes() == (tmp_path / "local.tif").read_bytes()
    assert spread["fallbacks"] == local["fallbacks"]
    assert "The Dask cluster has 2 workers with 2 threads." in spread["notes"]
    assert len(packed) == 1


def test_workers_need_no_file_of_rock_types(dask, tmp_path, monkeypatch):
    rocks = run("sis", tmp_path, output=tmp_path / "rocks.tif")["output"]
    local, pack, packed = run("sgs", tmp_path, domains=rocks), remote.pack, []
    monkeypatch.setattr(remote, "pack", lambda own: packed.append(pack(own)) or packed[-1])
    assert_array_equal(
        values(run("sgs", tmp_path, domains=rocks, scheduler=dask.address)), values(local)
    )
    assert b"rocks.tif" not in packed[0].tobytes()


@pytest.mark.parametrize("name", ["sgs", "hosim"])
def test_a_trend_in_a_solid_with_partial_cells_is_the_same_on_any_threads_and_on_dask(
    dask, tmp_path, name
):
    given = {"samples": shapes.seam_holes(), "value": "V", "cell_size": (8, 8, 3), "seed": 1}
    given |= {"domains": shapes.folded_seam(tmp_path / "seam.obj"), "trend": "local"}
    model = {"nugget": 0.1, "structures": [{"shape": "spherical", "sill": 0.9, "ranges": 40}]}
    given |= {"follow_domains": True} | {  # So that little is fitted.
        "sgs": {"realizations": 19, "variogram": {"format": 1, "models": [model]}},
        "hosim": {"realizations": 3, "training_image": np.exp(smooth_field((8, 24, 24)))},
    }[name]
    ways, files, scores = [{"threads": 1}, {"threads": 3}, {"scheduler": dask.address}], [], []
    for way in ways:
        result = getattr(tools, name)(**given, **way, output=tmp_path / "a.tif")
        files.append((tmp_path / "a.tif").read_bytes())
        scores.append(tools.crossvalidate(**given, **way, method=name, folds=2).data["V_crps"])
    assert 0 < np.mean(result.data.shares[result.data.shares > 0] < 1) < 1
    assert files[0] == files[1] == files[2]
    assert scores[0].tolist() == scores[1].tolist() == scores[2].tolist()


def endless():
    class Endless:  # Defined here, so that it travels with its code.
        nodes = 10

        def layouts(self, numbers):
            return None

        def realize(self, numbers, tick, layouts):
            tick(3)
            while True:
                time.sleep(0.01)
                tick(0)

    return Endless()


def run_endlessly(dask, feedback):
    simulator, log = endless(), Log(feedback)
    with pools.open_pool(dask.address, simulator, 1, False, log) as pool:
        first, _ = map(pool.start, runner.split(range(2), 1))
        while pool.take(first) is None:
            log.progress("Simulating", pool.done / 20)


def test_both_workers_tell_their_progress_and_stop_at_a_cancel(dask):
    feedback = Watch(lambda fraction: fraction == 6 / 20 and feedback.cancel())
    with pytest.raises(Cancelled):
        run_endlessly(dask, feedback)
    until(lambda: not dask.busy())
    until(lambda: not any(dask.client.has_what().values()))


@pytest.mark.parametrize(
    ("change", "message"),
    [({"numpy": "1.0"}, "has numpy 1.0, and this machine has"), ({CODE: "0"}, "another build")],
)
def test_a_worker_with_other_software_is_refused_at_once(dask, tmp_path, change, message):
    def pretend(versions):
        from orecast.stamp import software

        software.cache_clear()
        software().update(versions)

    worker = min(dask.client.nthreads())
    dask.client.run(pretend, change, workers=[worker])
    try:
        with pytest.raises(InputError, match=f"worker {worker} .*{message}"):
            run("sgs", tmp_path, samples="unread.csv", scheduler=dask.address)
        with pytest.raises(InputError, match=message):  # As if it had joined later.
            given = ("run", remote.identify()[0], None, range(1), None)
            dask.client.submit(remote.realize, *given, workers=[worker], pure=False).result()
    finally:
        dask.client.run(pretend, {}, workers=[worker])


def test_another_kind_of_cpu_brings_a_warning(dask, monkeypatch):
    monkeypatch.setattr(remote, "processor", lambda: "abacus")
    pools.check_cluster(dask.address, log := Log())
    assert "than this machine (abacus)" in log.warnings[0]


def test_a_worker_killed_midway_changes_no_value(dask, tmp_path):
    def kill(_):
        if pids := dask.busy():
            psutil.Process(pids[0]).kill()
        return bool(pids)

    given = {"realizations": 20, "cell_size": 0.5, "image_scale": "cells"}
    spread = run(
        "hosim", tmp_path, scheduler=dask.address, feedback=(watch := Watch(kill)), **given
    )
    assert watch.acted
    until(lambda: len(dask.client.nthreads()) == 1)
    assert_array_equal(values(spread), values(run("hosim", tmp_path, **given)))


def test_losing_the_workers_and_then_the_scheduler_gives_a_message_each(
    shared, tmp_path, monkeypatch
):
    def kill_workers(_):
        for pid in shared.client.run(os.getpid).values():
            psutil.Process(pid).kill()
        return True

    shared.staff(len(shared.client.nthreads()) or 1)
    monkeypatch.setattr(cluster, "_DESERTED_SECONDS", 0)
    with pytest.raises(InputError, match="has lost all its workers"):
        run_endlessly(shared, Watch(kill_workers))
    with monkeypatch.context() as patch, pytest.raises(InputError, match="has no workers"):
        patch.setattr(cluster, "_STAFFING_SECONDS", 0)
        run("sgs", tmp_path, scheduler=shared.address)
    shared.staff(1)
    with pytest.raises(InputError, match=r"connection .* was lost"):
        run_endlessly(shared, Watch(lambda fraction: fraction and shared.scheduler.kill()))


def test_an_address_without_a_scheduler_keeps_the_old_file(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECTING_SECONDS", 0.2)
    (old := tmp_path / "out.tif").write_text("old")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        port = deaf.getsockname()[1]
        for address in (f"127.0.0.1:{port}", f"http://127.0.0.1:{port}", "127.0.0.1:port"):
            with pytest.raises(InputError, match=f"No Dask scheduler answers at '{address}'"):
                run("sgs", tmp_path, scheduler=address, output=old)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_without_dask_the_message_names_the_python_to_add_it_to(tmp_path, monkeypatch):
    monkeypatch.setattr(pools, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"orecast\[dask\].*QGIS") as caught:
        run("sgs", tmp_path, scheduler="127.0.0.1:port")
    assert sys.executable in str(caught.value)
