import numpy as np
import pytest

from orecast.study.simulation import better_method

HOLES = np.arange(300) // 10
RANDOM = np.random.default_rng(0)
# Some holes are ten times as hard as others, for any method.
HARDNESS = RANDOM.lognormal(0, 1, 30)[HOLES]
NOISE = RANDOM.normal(1, 0.05, (2, 300))


def scores(crps):
    by_sample = {"row": range(300), "hole": HOLES, "crps": crps}
    return {"holes": 30, "crps_ratio": 0.7 * crps.mean() / HARDNESS.mean(), "by_sample": by_sample}


@pytest.mark.parametrize(("factor", "winner"), [(0.9, "hosim"), (1, "sgs"), (1.1, "sgs")])
def test_methods_are_compared_sample_by_sample(factor, winner):
    """A gain of 10 % is far inside the error of either score, and far outside that of the gain."""
    sgs, hosim = HARDNESS * NOISE * [[1], [factor]]
    assert better_method(scores(sgs), scores(hosim))[0] == winner
