import numpy as np
import pytest
from scipy import stats

from orecast.simulate.sequential.gaussian import normal_noise


def test_noise_is_standard_normal_and_unrelated_within_and_between_lanes():
    noise = normal_noise([np.random.default_rng(seed) for seed in (1, 2)], 333_333, 3)
    first, second = noise.reshape(2, -1).astype(float)
    assert stats.kstest(first, "norm").pvalue > 0.01
    assert (first.var(), stats.kurtosis(first)) == pytest.approx((1, 0), abs=0.012)
    others = [second, *(np.roll(first, lag) for lag in range(1, 5))]
    assert np.abs(np.corrcoef([first, *others])[0, 1:]).max() < 0.004
    assert np.array_equal(normal_noise([np.random.default_rng(2)], 333_333, 3)[0], noise[1])
