import numpy as np
import pytest
from scipy import stats

from orecast.stats.stepwise import Stepwise, borrowed_pairs
from orecast.stats.support_line import Line


def copper(count, seed=0):
    """A skewed total, and a soluble part whose share falls with it and is often zero."""
    random = np.random.default_rng(seed)
    total = random.lognormal(0, 0.8, count)
    return total, total * random.beta(3, 1 + total) * (random.random(count) > 0.15)


def restored(stepwise, x, scores):
    values = scores.astype(np.float32)
    stepwise.restore(x.astype(np.float32), values)
    return values.astype(float)


def test_for_gaussian_variables_the_score_is_the_standardized_residual():
    x, residual = np.random.default_rng(0).normal(size=(2, 20_000))
    y = 0.8 * x + 0.6 * residual
    scores = Stepwise.fit(x, y, np.ones(len(x)), None).scores(x, y, y)
    assert np.sqrt(np.mean((scores - residual) ** 2)) < 0.08  # A window has about 800 samples.


def test_scores_are_standard_normal_whatever_x_is_and_lead_back():
    x, y = copper(3000)
    stepwise = Stepwise.fit(x, y, np.ones(len(x)), Line(1, 0))
    scores = stepwise.scores(x, y, np.random.default_rng(1).random(len(x)))
    for third in np.array_split(scores[np.argsort(x)], 3):
        assert stats.kstest(third, "norm").statistic < 0.03
    assert np.quantile(np.abs(restored(stepwise, x, scores) - y), 0.99) < 0.02 * y.std()


@pytest.mark.parametrize("mirrored", [False, True])
def test_independent_scores_restore_the_weighted_histogram_and_correlation(mirrored):
    (x, y), random = copper(800), np.random.default_rng(2)
    weights, side = 1 / (0.5 + x), -1 if mirrored else 1
    stepwise = Stepwise.fit(x, side * y, weights, Line(side, 0, not mirrored))
    picked = random.choice(len(x), 400_000, p=weights / weights.sum())
    drawn = side * restored(stepwise, x[picked], random.normal(size=len(picked)))
    assert np.all(drawn <= x[picked] * (1 + 1e-6))
    assert drawn.mean() == pytest.approx(y[picked].mean(), rel=0.01)
    assert drawn.std() == pytest.approx(y[picked].std(), rel=0.02)
    correlations = np.corrcoef([x[picked], drawn, y[picked]])[0]
    assert correlations[1] == pytest.approx(correlations[2], abs=0.015)
    assert np.mean(drawn < 1e-6) == pytest.approx(np.mean(y[picked] == 0), abs=0.015)


def test_a_constant_x_leaves_the_plain_histogram():
    y = copper(500)[1]
    stepwise = Stepwise.fit(np.ones(500), y, np.ones(500), None)
    found = restored(stepwise, np.ones(3), np.array([0, 1, np.nan]))
    np.testing.assert_allclose(found, [*np.quantile(y, [0.5, 0.8413]), np.nan], rtol=0.02)


def test_a_sample_without_x_borrows_from_the_nearest_in_y():
    x, y = np.array([10, 20, np.nan, np.nan, 30]), np.array([1, 2, 1.2, 7, np.nan])
    assert borrowed_pairs(x, y).tolist() == [10, 20, 10, 20, 30]
