import errno
import importlib
import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numba
import pytest
from runs import samples

from orecast import jit
from support import command

SCRIPT = """
import numpy as np
from orecast.simulate.hosim.nodes import simulate_nodes
from orecast.tools import hosim
hosim(training_image=np.random.default_rng(0).random((20, 20)), realizations=1, seed=1)
stats = simulate_nodes.stats
print(sum(stats.cache_misses.values()), sum(stats.cache_hits.values()))
"""


def test_a_second_run_compiles_nothing():
    runs = [subprocess.check_output([sys.executable, "-c", SCRIPT]) for _ in range(2)]
    assert runs[1].split() == [b"0", b"1"]


def test_a_copy_under_another_package_name_keeps_its_kernels_apart(monkeypatch):
    usual = jit.cache_folder()
    monkeypatch.setattr(jit, "__name__", "orecast.core.jit")
    assert jit.cache_folder.__wrapped__() != usual


KERNEL = """
from orecast.jit import kernel

@kernel
def doubled(value):
    return 2 * value
"""


@pytest.fixture
def fresh_kernel(tmp_path, monkeypatch):
    """Each call gives the same kernel as another process would have it."""
    monkeypatch.setattr(jit, "cache_folder", lambda: tmp_path / "cache")
    (tmp_path / "doubling.py").write_text(KERNEL)
    monkeypatch.syspath_prepend(tmp_path)
    yield lambda: importlib.reload(importlib.import_module("doubling")).doubled
    del sys.modules["doubling"]


def test_two_jobs_that_compile_at_once_do_not_mix_their_code(fresh_kernel):
    first = fresh_kernel()
    second = fresh_kernel()
    files = first._cache._cache_file
    save_data = files._save_data

    def overtaken(*entry):  # The second job read the index before the first wrote it.
        second._cache._cache_file._load_index = dict
        assert second(1.25) == 2.5
        save_data(*entry)

    files._save_data = overtaken
    assert first(3) == 6
    later = fresh_kernel()
    assert later(1.25) == 2.5
    assert sum(later.stats.cache_hits.values()) == 1


def test_a_cache_on_a_full_disk_stops_no_kernel(fresh_kernel):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    doubled = fresh_kernel()
    doubled._cache._cache_file._save_data = full
    assert doubled(3) == 6


def test_the_run_that_compiles_gives_the_same_file_as_later_ones(tmp_path):
    """block-maf has the longest float32 sums in kernels that call kernels."""
    samples().to_csv(tmp_path / "samples.csv")
    flags = {"samples": tmp_path / "samples.csv", "value": "V,W", "cell_size": 0.5, "seed": 1}
    environment = os.environ | {"ORECAST_CACHE_DIR": str(tmp_path / "cache")}
    files = []
    for output in (tmp_path / "first.tif", tmp_path / "second.tif"):
        subprocess.run(command("block-maf", **flags, output=output), env=environment, check=True)
        files.append(output.read_bytes())
    assert files[0] == files[1]
    assert any((tmp_path / "cache").rglob("blocks._simulate-*.nbi"))


def test_threads_that_declare_kernels_at_once_leave_numbas_folder_as_it_was(monkeypatch):
    inside = threading.Semaphore(0)
    resume = threading.Event()
    monkeypatch.setattr(numba.config, "CACHE_DIR", "the host's")

    def held_up(**_):
        inside.release()
        resume.wait()
        return lambda function: function

    monkeypatch.setattr(numba, "njit", held_up)
    with ThreadPoolExecutor() as pool:
        pool.submit(jit.kernel, abs)
        inside.acquire()
        pool.submit(jit.kernel, abs)
        overlapped = inside.acquire(timeout=0.2)
        resume.set()
    assert not overlapped
    assert numba.config.CACHE_DIR == "the host's"
