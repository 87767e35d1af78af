import numpy as np
import pytest
from scipy.stats import norm

from orecast.stats.forecasts import coverage, crps, histogram_crps, percentiles_of
from orecast.stats.histogram import Histogram


def test_the_crps_of_few_draws_averages_to_that_of_their_distribution():
    draws, z = np.random.default_rng(0).normal(size=(5, 100_000)), 0.7
    exact = z * (2 * norm.cdf(z) - 1) + 2 * norm.pdf(z) - np.pi**-0.5
    assert crps(draws, np.full(100_000, z)).mean() == pytest.approx(exact, rel=0.01)


def test_the_crps_of_a_histogram_is_the_integral_of_its_definition():
    values, weights = np.array([1.0, 4, 4, 9]), np.array([1.0, 2, 1, 4])
    axis, outcomes = np.arange(-5, 15, 0.001), np.array([-2, 4, 5.5, 12])
    below = (values <= axis[:, None]) @ weights / weights.sum()
    expected = [0.001 * np.sum((below - (axis >= outcome)) ** 2) for outcome in outcomes]
    found = histogram_crps(Histogram.of(values, weights), outcomes)
    assert found == pytest.approx(expected, abs=0.003)


@pytest.mark.parametrize("tied", [False, True])
def test_good_forecasts_cover_what_they_claim_and_narrow_ones_less(tied):
    values = np.random.default_rng(0).normal(size=(7, 50_000))
    values, intervals = np.maximum(values, 0) if tied else values, np.array([0.1, 0.5, 0.9])
    shares = coverage(values[1:], values[0], intervals).mean(axis=1)
    assert shares == pytest.approx(intervals, abs=0.01)
    assert coverage(values[1:] / 3, values[0], intervals)[2].mean() < 0.85


@pytest.mark.parametrize("count", [9, 20, 40])
def test_p10_to_p90_holds_four_outcomes_in_five(count):
    *draws, outcomes = np.random.default_rng(0).lognormal(0, 0.3, (count + 1, 40_000))
    low, high = percentiles_of(np.array(draws), [10, 90])
    assert np.mean((low < outcomes) & (outcomes < high)) == pytest.approx(0.8, abs=0.01)


def test_percentiles_pass_over_missing_draws():
    draws = np.random.default_rng(0).normal(size=(12, 5))
    draws[:4, 1] = draws[1:, 2] = draws[:, 4] = np.nan
    wanted = np.nanpercentile(draws[:, :4], [0, 10, 65, 100], axis=0, method="weibull")
    found = percentiles_of(draws, [0, 10, 65, 100])
    np.testing.assert_allclose(found[:, :4], wanted)
    assert np.isnan(found[:, 4]).all()
