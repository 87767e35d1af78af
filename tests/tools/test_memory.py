"""A budget sets the batch and nothing else, and the number of realizations costs no memory."""

import re
import tracemalloc

import pytest
from numpy.testing import assert_array_equal
from runs import NAMES, run, values

from orecast import Feedback, InputError
from orecast.run import limits, production
from orecast.run.production import Batching
from orecast.simulate.zones import Merged
from support import said


@pytest.mark.parametrize("name", NAMES)
def test_the_size_of_a_batch_changes_no_value(tmp_path, monkeypatch, name):
    usual = run(name, tmp_path)
    monkeypatch.setattr(production, "free_memory", lambda: 0)
    results = [run(name, tmp_path, threads=2)]
    assert "1 realization at a time on 1 thread" in said(results[0])
    if "hosim" not in name:
        monkeypatch.setattr(production, "choose_batching", lambda *_: Batching(2, 5, False))
        results.append(run(name, tmp_path))
    for result in results:
        assert_array_equal(values(result), values(usual))
        assert result["fallbacks"] == usual["fallbacks"]


class Meter(Feedback):
    """The peak of traced memory, which has all of numpy's arrays, while simulating."""

    peak = None

    def progress(self, stage, fraction):
        if stage == "Preparing":
            tracemalloc.start()
        if stage == "Simulating":
            if self.peak is None:
                tracemalloc.reset_peak()
            self.peak = tracemalloc.get_traced_memory()[1]


def measured(name, folder, **changes):
    given = {"output": folder / "out.tif", "neighbours": 4, "threads": 1} | changes
    run(name, folder, **given | {"realizations": 1, "cell_size": 4})  # Loads the kernels.
    try:
        result = run(name, folder, feedback=(meter := Meter()), **given)
    finally:
        tracemalloc.stop()
    return result, meter.peak


@pytest.mark.parametrize(("name", "megabytes"), [("sgs", 7.5), ("block_maf", 11.5)])
def test_a_run_stays_within_its_budget_and_writes_the_same_file(tmp_path, name, megabytes):
    _, roomy = measured(name, tmp_path, cell_size=0.125)
    usual = (tmp_path / "out.tif").read_bytes()
    budget = (limits.PROGRAM_BYTES + 1e6 * megabytes) / 1e9
    result, tight = measured(name, tmp_path, cell_size=0.125, memory=budget)
    assert tight < 1e6 * megabytes < roomy
    assert "To fit in memory" in said(result)
    assert (tmp_path / "out.tif").read_bytes() == usual


def test_more_realizations_take_no_more_memory(tmp_path, monkeypatch):
    monkeypatch.setattr(production, "choose_batching", lambda *_: Batching(1, 16, False))
    few, many = (measured("sgs", tmp_path, cell_size=0.2, realizations=n)[1] for n in (16, 80))
    assert many < few + 0.5 * 16 * 4 * 120 * 140  # Half a batch, for the names of the bands.


def test_too_small_a_budget_is_refused_at_once_with_one_that_fits(tmp_path, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(InputError, match="Even one") as caught:
        patch.setattr(Merged, "__init__", None)
        run("sgs", tmp_path, memory=0.1)
    fitting = re.search(r"--memory ([\d.]+) or more", str(caught.value))[1]
    assert_array_equal(values(run("sgs", tmp_path, memory=fitting)), values(run("sgs", tmp_path)))
