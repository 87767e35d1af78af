import threading
from collections import Counter

import numpy as np
import pytest

from orecast import Cancelled, Feedback
from orecast.progress import Log
from orecast.simulate.runner import Batch, Seed, run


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
        assert len(simulator.started) <= number // lanes + threads + 1

    assert run(simulator, 18, threads, store, Log()) == {"odd": 18}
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
        run(Endless(feedback), 10, 2, None, Log(feedback))
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("orecast")]


def test_a_fault_on_a_thread_reaches_the_caller():
    simulator = Numbered(1)
    simulator.realize = lambda numbers, tick: 1 / 0
    with pytest.raises(ZeroDivisionError):
        run(simulator, 5, 2, None, Log())


def test_neighbouring_seeds_share_no_stream():
    firsts = {Seed(root).child(k).generator().random() for root in range(20) for k in range(20)}
    assert len(firsts) == 400
