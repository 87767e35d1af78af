import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from orecast.stats.histogram import Histogram, image_ranks, sample_ranks, stable_order

EVEN = (np.arange(200_000) + 0.5) / 200_000


@given(st.lists(st.tuples(st.floats(-100, 100), st.floats(0.01, 10)), min_size=1, max_size=30))
def test_quantiles_rise_within_the_range_and_keep_the_weighted_mean(pairs):
    values, weights = np.array(pairs).T
    quantiles = Histogram.of(values, weights).quantiles(EVEN)
    assert np.all(np.diff(quantiles) >= -1e-9)
    assert values.min() - 1e-9 <= quantiles[0] <= quantiles[-1] <= values.max() + 1e-9
    assert quantiles.mean() == pytest.approx(np.average(values, weights=weights), abs=0.002)


def test_a_spike_of_zeros_comes_back():
    values = np.r_[np.zeros(300), np.random.default_rng(0).lognormal(size=700)]
    assert np.mean(Histogram.of(values).quantiles(EVEN) == 0) == pytest.approx(0.3, abs=0.001)


def test_nothing_is_made_up_between_codes():
    assert set(Histogram.of(np.array([1.0, 1, 4, 7, 7])).quantiles(EVEN)) == {1, 4, 7}


def test_ranks_without_ties_are_the_usual_ones():
    random = np.random.default_rng(0)
    values = random.normal(size=50)
    ranks = sample_ranks(Histogram.of(values), random.random((50, 3)), values, np.ones(50))
    np.testing.assert_allclose(ranks, (stats.rankdata(values) - 0.5) / 50)


def test_of_equal_samples_the_one_in_richer_ground_ranks_higher():
    points, values = np.outer(np.arange(40.0), [1, 0, 0]), np.arange(40.0)
    values[[5, 35]] = 0
    ranks = sample_ranks(Histogram.of(values), points, values, np.ones(40))
    assert len(set(ranks)) == 40
    assert ranks[5] < ranks[35] < ranks[1]


def test_an_images_ranks_are_even_and_keep_its_order_and_its_nodata():
    image = np.random.default_rng(0).integers(0, 4, (1, 20, 30)).astype(float)
    image[0, 3, 4] = np.nan
    ranks = image_ranks(image)
    assert np.isnan(ranks[0, 3, 4])
    np.testing.assert_allclose(np.sort(ranks[~np.isnan(ranks)]), (np.arange(599) + 0.5) / 599, 1e-6)
    assert ranks[image == 1].max() < ranks[image == 2].min()


def test_the_fast_order_is_numpys_stable_one():
    values = np.random.default_rng(0).normal(size=5000).round(1).astype(np.float32)
    values[:4] = np.inf, -0.0, 0.0, -np.inf
    np.testing.assert_array_equal(stable_order(values), np.argsort(values, kind="stable"))
