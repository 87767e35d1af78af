import numpy as np
import pandas as pd
import pytest
from scipy import stats

from orecast.samples import Samples
from orecast.stats.anisotropy import Ellipsoid
from orecast.stats.variogram.fitting import fit_model
from orecast.stats.variogram.likelihood import likeliest_model, log_likelihood
from orecast.stats.variogram.model import Structure, VariogramModel
from orecast.tools import sgs
from support import said


def model(nugget, radii, azimuth=0):
    part = Structure("exponential", np.array([[1 - nugget]]), Ellipsoid(radii, (azimuth, 0, 0)))
    return VariogramModel(("V",), np.array([[nugget]]), (part,))


TRUE = model(0.1, (45, 20, 20), 60)


def covariances(of, points):
    return of.covariance(points[:, None] - points)[..., 0, 0]


def drawn(count, seed):
    generator = np.random.default_rng(seed)
    points = generator.uniform(0, (130, 130, 0), (count, 3))
    scores = np.linalg.cholesky(covariances(TRUE, points)) @ generator.normal(size=count)
    return Samples.at(points[:, :2], scores)


def test_the_likelihood_is_the_density_of_the_samples_differences():
    samples, other = drawn(40, 0), model(0.4, (20, 20, 20))
    steps = np.diff(np.eye(40), axis=0)
    densities = [
        stats.multivariate_normal(
            cov=steps @ covariances(candidate, samples.points) @ steps.T
        ).logpdf(steps @ samples.values[:, 0])
        for candidate in (TRUE, other)
    ]
    gain = log_likelihood(samples, TRUE) - log_likelihood(samples, other)
    assert gain == pytest.approx(densities[0] - densities[1], abs=1e-4)


def test_few_samples_come_nearer_the_true_model_than_by_a_curve():
    lags, misses = np.mgrid[-30:31:5, -30:31:5, 0:1].reshape(3, -1).T + np.array([0.5, 0, 0]), []
    for seed in range(12):
        samples = drawn(100, seed)
        curve = fit_model(samples, "normal-scores", sills=np.ones(1)).model
        both = likeliest_model(samples, lambda: None), curve
        misses.append(
            [np.mean((fitted.covariance(lags) - TRUE.covariance(lags)) ** 2) for fitted in both]
        )
    likeliest, curve = np.mean(misses, axis=0)
    assert likeliest < 0.7 * curve


def test_it_finds_the_direction_of_continuity():
    (found,) = likeliest_model(drawn(300, 1), lambda: None).structures
    assert found.ranges.angles == pytest.approx((60, 0, 0), abs=20)
    assert found.ranges.radii[0] > 1.5 * found.ranges.radii[1]


def test_simulators_take_it_for_few_samples_even_in_one_place_and_a_curve_for_many():
    for count in (100, 400):
        samples = drawn(count, 2)
        table = pd.DataFrame(np.c_[samples.points[:, :2], samples.values], columns=["X", "Y", "V"])
        result = sgs(samples=pd.concat([table, table[:3]]), value="V", realizations=1, seed=1)
        assert ("maximum likelihood" in said(result)) == (count == 100)
