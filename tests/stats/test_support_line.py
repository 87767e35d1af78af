import numpy as np
import pytest
from scipy.optimize import least_squares

from orecast.stats.support_line import Line, fit_support, huber_regression


def scatter(seed=0, count=400):
    random = np.random.default_rng(seed)
    x = random.uniform(20, 48, count)
    return x, 67 - 1.4 * x + random.standard_t(3, count)


def test_the_regression_has_the_least_huber_loss():
    x, y = scatter()
    slope, intercept = huber_regression(x, y)
    threshold = 1.345 * np.median(np.abs(y - slope * x - intercept)) / 0.6745
    tight = {"xtol": 1e-14, "ftol": 1e-14, "gtol": 1e-14}
    peer = least_squares(
        lambda p: p[0] * x + p[1] - y, [0, 0], loss="huber", f_scale=threshold, **tight
    )
    assert (slope, intercept) == pytest.approx(peer.x, rel=1e-6)


def test_outliers_that_turn_least_squares_leave_the_regression_alone():
    x, y = scatter()
    y[np.argsort(x)[-12:]] += 80
    assert abs(np.polyfit(x, y, 1)[0] + 1.4) > 0.4
    assert huber_regression(x, y)[0] == pytest.approx(-1.4, abs=0.05)


def test_samples_on_one_line_give_that_line():
    x = np.arange(20.0)
    assert huber_regression(x, 3 - 0.5 * x) == pytest.approx((-0.5, 3))
    assert huber_regression(x, np.full(20, 2.0)) == pytest.approx((0, 2))


@pytest.mark.parametrize("below", [True, False])
@pytest.mark.parametrize("seed", range(5))
def test_the_line_touches_the_samples_and_bounds_them_also_in_32_bits(below, seed):
    x, y = scatter(seed)
    line, side = fit_support(x, y, below).line, 1 if below else -1
    for kind in (np.float64, np.float32):
        gaps = line.slope * x.astype(kind).astype(float) + line.intercept - y.astype(kind)
        assert 0 <= (side * gaps).min() < 1e-5


def test_one_outlier_is_told_from_a_tail():
    x = scatter()[0]
    y = 67 - 1.4 * x + np.random.default_rng(1).normal(size=len(x))
    plain = fit_support(x, y, True)
    y[7] += 15
    spoilt = fit_support(np.append(x, x[7]), np.append(y, y[7]), True)  # Entered twice.
    assert not plain.rests_on_outlier
    assert spoilt.rests_on_outlier
    assert spoilt.outermost == 7
    assert spoilt.without_it == pytest.approx(plain.shift, abs=0.1)


def test_a_sample_on_the_line_in_decimals_does_not_break_it():
    broken = Line(0.7, 0).broken(np.array([3.0, 3.0, np.nan]), np.array([2.1, 2.100001, 9]))
    assert broken.tolist() == [False, True, False]
