from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from orecast.samples import Samples
from orecast.stats.histogram import back_transform, histogram_of, normal_scores


def lognormal(count=2000, seed=0):
    random = np.random.default_rng(seed)
    return Samples.at(random.random((count, 2)), random.lognormal(size=count))


def test_the_scores_of_a_lognormal_variable_are_its_logarithms():
    samples = lognormal()
    scores, logarithms = normal_scores(samples)[:, 0], np.log(samples.values[:, 0])
    central = np.abs(logarithms) < 2
    np.testing.assert_allclose(scores[central], logarithms[central], atol=0.15)


def test_weighted_and_despiked_scores_are_standard_normal_and_go_back():
    samples = lognormal()
    values = np.where(samples.values < 0.5, 0, samples.values)
    samples = replace(samples, values=values, weights=1 / (1 + values[:, 0]))
    scores = normal_scores(samples)[:, 0]
    assert len(set(scores)) == len(scores)
    assert np.average(scores, weights=samples.weights) == pytest.approx(0, abs=0.005)
    assert np.average(scores**2, weights=samples.weights) == pytest.approx(1, abs=0.01)
    back = back_transform(histogram_of(samples, 0), scores)
    np.testing.assert_allclose(np.sort(back)[:-1], np.sort(values[:, 0])[:-1], 1e-6, 1e-9)


def test_a_missing_value_has_no_score():
    samples = lognormal(20)
    samples.values[3] = np.nan
    assert np.flatnonzero(np.isnan(normal_scores(samples))).tolist() == [3]


def test_tails_end_at_the_samples_or_at_the_bounds():
    histogram = histogram_of(Samples.at(np.eye(4, 2), np.array([1.5, 2, 3, 4])), 0)
    scores = stats.norm.ppf([1e-12, 1 / 16, 1 / 8, 15 / 16, 1 - 1e-12])
    np.testing.assert_allclose(back_transform(histogram, scores), [1.5, 1.5, 1.5, 4, 4])
    np.testing.assert_allclose(back_transform(histogram, scores, 0.5, 10), [0.5, 1, 1.5, 7, 10])
