from dataclasses import replace

import numpy as np
import pytest
from fields import drillholes

from orecast.samples import Samples
from orecast.stats.decluster import SampledVolume
from orecast.stats.sampling import HalfSamples, jackknife


def error_of_mean(samples, values):
    found = HalfSamples(samples).estimate(lambda f: np.average(values, weights=samples.weights * f))
    return float(found.error)


def test_the_error_of_a_weighted_mean_is_that_of_its_noise_and_not_of_a_trend():
    generator = np.random.default_rng(0)
    points, weights = generator.uniform(0, 100, (512, 2)), generator.uniform(0.5, 1.5, 512)
    samples = replace(Samples.at(points, np.zeros(512)), weights=weights)
    trend = points[:, 0] / 20  # By itself it varies more than the noise.
    found = [error_of_mean(samples, trend + generator.normal(size=512)) for _ in range(10)]
    assert np.mean(found) == pytest.approx(np.linalg.norm(weights) / weights.sum(), rel=0.1)


def test_the_samples_of_a_drillhole_err_together():
    samples, generator = drillholes(64, 100, 5, 500), np.random.default_rng(0)
    found = [error_of_mean(samples, generator.normal(size=64)[samples.holes]) for _ in range(20)]
    assert np.mean(found) == pytest.approx(1 / 8, rel=0.1)  # Taken singly they would give 1 / 36.


def test_the_jackknife_of_a_mean_is_the_textbook_error():
    values = np.random.default_rng(0).normal(size=12)
    found = jackknife(values.mean(), np.array([np.delete(values, k).mean() for k in range(12)]))
    assert found.error == pytest.approx(values.std(ddof=1) / 12**0.5)


def test_the_sampled_ground_ends_half_a_spacing_beyond_the_samples():
    points = np.array([(x, y, 0) for x in range(0, 100, 10) for y in range(0, 100, 10)], float)
    places = np.array([(21, 38, 0), (94, 50, 0), (96, 50, 0), (50, 50, 500)], float)
    assert SampledVolume(points).owners(places).tolist() == [24, 95, -1, -1]
