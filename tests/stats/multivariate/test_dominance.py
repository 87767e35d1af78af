import math

import numpy as np
import pytest
from scipy import optimize, stats

from orecast.stats.multivariate import dominance
from orecast.stats.multivariate.moments import MomentSums, joint_cumulants, transformed


def sources(count, seed=0):
    """Skewed, flat, peaked and two-humped; the last three are symmetric."""
    random = np.random.default_rng(seed)
    humps = random.choice([-1, 1], count) + 0.4 * random.normal(size=count)
    drawn = [
        random.exponential(size=count),
        random.random(count),
        random.laplace(size=count),
        humps,
    ]
    return stats.zscore(np.column_stack(drawn))


def test_cumulants_to_order_six_are_those_of_a_known_law():
    """Every cumulant of a Poisson count is its mean, so those of sums of counts are known."""
    counts = np.indices((40, 40)).reshape(2, -1).T
    chances = stats.poisson.pmf(counts, [1.5, 0.7]).prod(axis=1)
    mixing = np.array([[1, 0.5], [-1, 2], [0.3, 0]])
    for order, tensor in joint_cumulants(1e4 + counts @ mixing.T, 6, chances).items():
        diagonal = np.zeros((2,) * order)
        diagonal[(0,) * order], diagonal[(1,) * order] = 1.5, 0.7
        np.testing.assert_allclose(tensor, transformed(diagonal, mixing), atol=1e-4)


def test_sums_added_in_parts_give_the_cumulants_of_the_whole():
    values, sums = sources(900), MomentSums(np.full(4, 0.3), 4)
    for part in np.split(values, 3):
        sums.add(part)
    found = sums.cumulants()
    np.testing.assert_allclose(found[2], np.cov(values.T, ddof=0), atol=1e-12)
    np.testing.assert_allclose(np.einsum("iiii->i", found[4]), stats.kurtosis(values), atol=1e-10)


def test_the_objective_is_the_papers_sum():
    tensors, expected = joint_cumulants(sources(200)[:, :3], 4), 0
    for order, tensor in tensors.items():
        for index in np.ndindex(tensor.shape):
            below = tensor[(index[0],) * order] ** 2 + dominance.FLOOR
            expected += (len(set(index)) > 1) * tensor[index] ** 2 / below / math.factorial(order)
    assert dominance.objective(tensors) == pytest.approx(expected)


@pytest.mark.parametrize("order", [3, 4, 5])
def test_analytic_gradients_match_finite_differences(order):
    random = np.random.default_rng(order)
    tensors = joint_cumulants(sources(500) @ (np.eye(4) + 0.3 * random.normal(size=(4, 4))), order)
    start = np.linalg.qr(random.normal(size=(4, 4)))[0]
    for function, at in (
        (lambda x: dominance.objective_of_matrix(x.reshape(4, 4), tensors), start.ravel()),
        (lambda x: dominance.objective_of_turns(x, start, tensors), random.normal(size=6)),
    ):
        steps = (
            optimize.approx_fprime(at, lambda x, f=function: f(x)[0], h) for h in (1e-6, -1e-6)
        )
        np.testing.assert_allclose(function(at)[1].ravel(), sum(steps) / 2, rtol=1e-5, atol=1e-6)


@pytest.mark.parametrize("seed", range(3))
def test_mixed_sources_are_recovered(seed):
    hidden = sources(20_000, seed)
    mixing = np.random.default_rng(seed + 10).normal(size=(4, 4)) * [1, 100, 0.01, 5]
    found = dominance.decorrelate(joint_cumulants(hidden @ mixing + 50, 4))
    factors = hidden @ mixing @ found.loadings.T
    np.testing.assert_allclose(np.cov(factors.T, ddof=0), np.eye(4), atol=1e-6)
    assert np.abs(hidden.T @ factors / len(hidden)).max(axis=1).min() > 0.995
    before, after = found.objectives
    assert after == pytest.approx(min(found.minima), abs=1e-6) and after < before / 50
