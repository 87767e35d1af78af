from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, stats

from orecast.samples import Samples
from orecast.simulate.factors.decoding import Decoder
from orecast.stats.anisotropy import Ellipsoid
from orecast.stats.histogram import Histogram, normal_scores
from orecast.stats.multivariate.imputation import Imputer
from orecast.stats.multivariate.maf import LagWindow, fit_maf, maf_loadings, measure_windows
from orecast.stats.multivariate.moments import Moments, score_moments, weighted_moments
from orecast.stats.multivariate.pursuit import fit_pursuit, projection_index
from orecast.stats.variogram.model import Structure, VariogramModel
from support import smooth_field

NAMES = ("a", "b", "c")
SHORT = np.array([[0.9, 0.2, -0.3], [0.1, 0.5, 0.2], [0, -0.2, 0.3]])
LONG = np.array([[0.2, 0.7, 0.1], [-0.3, 0.1, 0.9], [0.1, 0.3, -0.4]])


def test_factors_of_two_structures_are_uncorrelated_at_every_lag():
    short = Structure("spherical", SHORT.T @ SHORT, Ellipsoid((10, 10, 2)))
    long = Structure("exponential", LONG.T @ LONG, Ellipsoid((90, 40, 9), (30, 10, 0)))
    model = VariogramModel(NAMES, np.zeros((3, 3)), (short, long))
    moments = Moments(np.zeros(3), model.sills)
    loadings = maf_loadings(moments, model.variogram(np.array([12.0, 0, 0])))
    lags = np.random.default_rng(0).normal(size=(200, 3)) * [15, 15, 2]
    gamma = loadings.T @ model.variogram(lags) @ loadings
    np.testing.assert_allclose(gamma * (1 - np.eye(3)), 0, atol=1e-12)
    np.testing.assert_allclose(loadings.T @ model.sills @ loadings, np.eye(3), atol=1e-12)
    assert np.all(np.diff(np.einsum("lkk->k", gamma)) > 0)


def test_fitted_factors_are_uncorrelated_at_lags_where_principal_components_are_not():
    fields = np.stack([smooth_field((256, 256), 0.7 if k < 3 else 4, k) for k in range(6)], -1)
    image = fields @ np.vstack([SHORT, LONG])
    cells = np.random.default_rng(0).integers(0, 256, (6000, 2))
    samples = Samples.at(cells.astype(float), image[tuple(cells.T)], NAMES).merged()
    moments = weighted_moments(samples.values, samples.weights)

    def worst_crossing(factors):
        steps = [(factors[h:] - factors[:-h]).reshape(-1, 3) for h in (1, 2, 4, 8, 16, 32)]
        return max(np.abs(np.triu(step.T @ step / len(step) / 2, 1)).max() for step in steps)

    variances, axes = np.linalg.eigh(moments.covariance)
    assert worst_crossing(image @ axes / np.sqrt(variances)) > 0.15
    assert worst_crossing(fit_maf(samples, moments).factors(image)) < 0.06  # One field's noise.


def test_a_window_takes_the_pairs_within_both_of_its_limits():
    random = np.random.default_rng(0)
    samples = Samples.at(
        random.random((300, 3)) * [100, 100, 20], random.normal(size=(300, 3)), NAMES
    )
    samples = replace(samples, weights=random.random(300))
    found = measure_windows(samples, [LagWindow(20, 35, 2)])
    heads, tails = np.triu_indices(300, 1)
    lags = samples.points[heads] - samples.points[tails]
    plan = np.hypot(lags[:, 0], lags[:, 1])
    inside = (plan >= 20) & (plan <= 35) & (np.abs(lags[:, 2]) <= 2)
    steps = samples.values[heads] - samples.values[tails]
    weights = samples.weights[heads] * samples.weights[tails] * inside
    assert found.pairs[0] == inside.sum()
    np.testing.assert_allclose(found.gamma[0], (steps.T * weights) @ steps / weights.sum() / 2)


def test_moments_undo_assaying_only_the_rich_samples():
    truth = np.array([[1, 0.8, -0.4], [0.8, 1, -0.2], [-0.4, -0.2, 1]])
    scores = np.random.default_rng(0).multivariate_normal(np.zeros(3), truth, 20_000)
    scores[scores[:, 0] < 0, 1] = scores[::3, 2] = np.nan
    assert np.nanmean(scores[:, 1]) > 0.6
    found = score_moments(scores, np.ones(len(scores)))
    np.testing.assert_allclose(found.mean, 0, atol=0.03)
    np.testing.assert_allclose(found.covariance, truth, atol=0.04)


def test_imputation_uses_the_other_variables_and_the_neighbours_and_keeps_the_spread():
    random, count = np.random.default_rng(0), 4000
    chains = random.normal(size=(count, 2))
    for row in range(1, count):  # An exponential variogram with a practical range of 30.
        chains[row] = np.exp(-0.1) * chains[row - 1] + np.sqrt(1 - np.exp(-0.2)) * chains[row]
    truth = chains @ [[1, 0.8], [0, 0.6]]
    gaps = random.random(truth.shape) < [0.15, 0.4]
    points = np.column_stack([np.arange(count), np.zeros(count)])
    samples = Samples.at(points, np.where(gaps, np.nan, truth), NAMES[:2])
    unit = Structure("exponential", np.ones((1, 1)), Ellipsoid((30, 30, 30)))
    model = VariogramModel(("r",), np.zeros((1, 1)), (unit,))
    moments = Moments(np.zeros(2), np.array([[1, 0.8], [0.8, 1]]))
    imputer = Imputer(samples, moments, lambda _: model)
    draws = np.array([imputer.draw(random) for _ in range(40)])
    np.testing.assert_allclose(draws[0][~gaps], truth[~gaps])
    lone = gaps[:, 1] & ~gaps[:, 0]
    error = (draws.mean(axis=0) - truth)[lone, 1].std()
    assert error < 0.35  # The regression alone leaves 0.6.
    assert draws[:, lone, 1].std(axis=0).mean() == pytest.approx(error, rel=0.25)
    np.testing.assert_allclose(np.cov(draws[0].T), np.cov(truth.T), atol=0.06)


def test_the_gradient_of_the_projection_index_matches_finite_differences():
    random = np.random.default_rng(0)
    values, shares = random.exponential(size=(300, 3)) - 1, random.dirichlet(np.ones(300))
    at = np.array([0.5, -1.2, 0.4])
    expected = optimize.approx_fprime(at, lambda x: projection_index(x, values, shares)[0], 1e-7)
    np.testing.assert_allclose(projection_index(at, values, shares)[1], expected, atol=1e-5)


def test_pursuit_straightens_a_curved_cloud_and_the_decoder_brings_it_back():
    random = np.random.default_rng(0)
    x, y, z = random.normal(size=(3, 1500))
    values = np.column_stack([x, x**2 + 0.4 * y, np.exp(0.5 * x) * z])
    samples = Samples.at(random.random((1500, 2)), values, NAMES)
    scores, ones = normal_scores(samples), samples.weights
    pursuit = fit_pursuit(scores, ones, score_moments(scores, ones), lambda _: None)
    gaussian = replace(samples, values=pursuit.gaussian(scores))
    maf = fit_maf(gaussian, weighted_moments(gaussian.values, ones))
    factors = maf.factors(gaussian.values)
    assert stats.kstest((factors**2).sum(axis=1), "chi2", (3,)).pvalue > 0.05
    decoder = Decoder.of([Histogram.of(column) for column in values.T], pursuit, maf)
    assert np.quantile(np.abs(decoder.grades(factors) - values), 0.99) < 0.005
    drawn = decoder.grades(random.normal(size=(20_000, 3)))
    assert np.median(np.abs(drawn[:, 1] - drawn[:, 0] ** 2)) < 0.34  # 0.27 in truth; MAF gives 0.9.
