import inspect
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext

import numpy as np
import pytest
import runs

from orecast import Cancelled, Feedback, Grid
from orecast.ensemble import WHOLE
from orecast.progress import Log
from orecast.run import limits
from orecast.run.production import Production
from orecast.simulate.runner import Batch
from orecast.simulate.sequential import gaussian
from orecast.simulate.zones import Merged, Part, Zone

GRID = Grid((0, 0), (1, 1), (3, 2))


def run(simulator, realizations, threads, store, feedback=None):
    zone = Zone("", WHOLE, GRID, np.ones(GRID.shape, bool), None, None)
    merged, demand = Merged(GRID, [Part(zone, simulator)]), limits.Demand(realizations, 1, 1, None)
    production = Production(merged, demand, nullcontext(store), Log(feedback, threads))
    production.produce()
    return production.fallbacks


class Numbered:
    """Fills realization k with k."""

    nodes = 6

    def __init__(self, lanes):
        self.lanes, self.started = lanes, []

    def realize(self, numbers, tick):
        self.started.append(numbers)
        tick(self.nodes * len(numbers))
        return Batch(np.multiply.outer(numbers, np.ones((1, 1, 2, 3))), Counter(odd=len(numbers)))


@pytest.mark.parametrize(("lanes", "threads"), [(1, 1), (1, 3), (4, 2)])
def test_realizations_are_stored_in_order_and_never_pile_up(lanes, threads):
    simulator, stored = Numbered(lanes), []

    def store(number, values):
        stored.append((number, values.mean()))
        assert len(simulator.started) <= number // len(simulator.started[0]) + threads + 1

    assert run(simulator, 18, threads, store) == {"odd": 18}
    assert stored == [(k, k) for k in range(18)]


class Endless:
    lanes = nodes = 1

    def __init__(self, feedback):
        self.feedback = feedback

    def realize(self, numbers, tick):
        self.feedback.cancel()
        while True:
            tick(0)


def test_a_cancel_stops_every_thread():
    feedback = Feedback()
    with pytest.raises(Cancelled):
        run(Endless(feedback), 10, 2, None, feedback)
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("orecast")]


def test_a_fault_on_a_thread_reaches_the_caller():
    simulator = Numbered(1)
    simulator.realize = lambda numbers, tick: 1 / 0
    with pytest.raises(ZeroDivisionError):
        run(simulator, 5, 2, None)


def test_the_kernel_of_sgs_is_at_most_six_calls_from_the_tool(tmp_path, monkeypatch):
    """The frames that hand a batch to a thread, then those on that thread."""
    handed, drawn = [], []
    submit, draw = ThreadPoolExecutor.submit, gaussian._draw

    def ours():
        frames = [info.frame for info in inspect.stack(0)][::-1]
        modules = [frame.f_globals["__name__"] for frame in frames]
        return [f.f_code.co_name for f, m in zip(frames, modules, strict=True) if "orecast" in m]

    def noted_submit(executor, function, *given, **named):
        if getattr(function, "__func__", None) is Merged.realize:
            handed.append(ours())
        return submit(executor, function, *given, **named)

    monkeypatch.setattr(ThreadPoolExecutor, "submit", noted_submit)
    monkeypatch.setattr(gaussian, "_draw", lambda *given: drawn.append(ours()) or draw(*given))
    result = runs.run("sgs", tmp_path, trend="local", threads=1, realizations=1)
    assert result["model"]["trend"]["kind"] == "local"
    calls = [*handed[0], *drawn[0], "_draw"]
    assert "sgs" in calls
    assert len(calls) <= 6, calls


@pytest.mark.parametrize(
    ("limit", "use", "prefix"),
    [
        ("memory.max", "memory.current", ""),
        ("memory/memory.limit_in_bytes", "memory/memory.usage_in_bytes", "total_"),
    ],
)
def test_what_a_container_uses_is_not_free(tmp_path, monkeypatch, limit, use, prefix):
    monkeypatch.setattr(limits, "_CGROUP", tmp_path)
    (tmp_path / "memory").mkdir()
    (tmp_path / limit).write_text("1000\n")
    (tmp_path / use).write_text("900\n")
    sizes = f"anon 600\n{prefix}active_file 100\n{prefix}inactive_file 200\n"
    (tmp_path / use).with_name("memory.stat").write_text(sizes)
    assert limits.free_memory() == 400
    (tmp_path / limit).write_text("max\n")
    assert limits.free_memory() > 1000
