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


def test_balanced_errors_have_their_mean_and_covariance_in_every_twenty_realizations():
    errors = np.array([Seed(3).balanced(k, 6) for k in range(400)])
    for group in np.split(errors, 20):
        np.testing.assert_allclose(group.mean(axis=0), 0, atol=1e-12)
        np.testing.assert_allclose(group.T @ group / 20, np.eye(6), atol=1e-12)
    assert np.quantile(errors, 0.9) == pytest.approx(1.28, abs=0.1)  # The normal law's.


def test_more_balanced_errors_than_pairs_are_uncorrelated_in_the_long_run():
    errors = np.array([Seed(3).balanced(k, 18) for k in range(0, 4000, 2)])
    np.testing.assert_allclose(errors.T @ errors / len(errors), np.eye(18), atol=0.07)
