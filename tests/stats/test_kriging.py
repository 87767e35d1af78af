import numpy as np
import pytest
from numpy.testing import assert_allclose

from orecast.stats.anisotropy import Ellipsoid
from orecast.stats.kriging import Covariance, kriging_weights, rough_weights
from orecast.stats.variogram.model import SHAPES, Structure, VariogramModel


def nested(shape, nugget=0.2):
    structures = (
        Structure(shape, np.array([[1.5]]), Ellipsoid((30, 12, 6), (35, -20, 50))),
        Structure("spherical", np.array([[0.5]]), Ellipsoid((60, 60, 20))),
    )
    return VariogramModel(("v",), np.array([[nugget]]), structures)


def dense(model, lags, support, ordinary):
    """The textbook system, with a Lagrange multiplier."""
    count = len(lags)
    left = np.ones((count + 1, count + 1))
    left[:count, :count], left[-1, -1] = model.covariance(lags[:, None] - lags)[..., 0, 0], 0
    right = np.append(model.covariance(lags[:, None] - support)[..., 0, 0].mean(axis=1), 1)
    own = model.covariance(support[:, None] - support + 1e-30 * (len(support) > 1)).mean()
    used = count + ordinary
    solution = np.linalg.solve(left[:used, :used], right[:used])
    return solution[:count], own - solution @ right[:used]


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("ordinary", [False, True])
@pytest.mark.parametrize("points", [1, 5])
def test_weights_and_variances_match_a_dense_solve(shape, ordinary, points):
    random, model = np.random.default_rng(1), nested(shape)
    lags, counts = random.normal(0, 8, (37, 11, 3)), random.integers(1, 12, 37).astype(np.int32)
    support = random.normal(0, 2, (points, 3)) * (points > 1)
    weights, variances = kriging_weights(lags, counts, Covariance.of(model, support), ordinary)
    for own, count, found, variance in zip(lags, counts, weights, variances, strict=True):
        expected, expected_variance = dense(model, own[:count], support, ordinary)
        assert_allclose(found, np.pad(expected, (0, 11 - count)), atol=1e-10)
        assert variance == pytest.approx(expected_variance, abs=1e-10)


def test_a_neighbour_at_the_target_takes_all_the_weight():
    lags = np.array([[[3.0, 1, 0], [0, 0, 0], [-2, 5, 1]]])
    weights, variances = kriging_weights(lags, np.int32([3]), Covariance.of(nested("spherical")))
    assert_allclose([*weights[0], *variances], [0, 1, 0, 0], atol=1e-12)


def test_twin_neighbours_and_none_at_all_leave_no_singular_system():
    model = nested("gaussian", nugget=0.0)
    lags = np.array([[[3.0, 1, 0], [3, 1, 1e-13], [-2, 5, 1]]] * 2)
    weights, variances = kriging_weights(lags, np.int32([3, 0]), Covariance.of(model), True)
    expected, variance = dense(model, lags[0, ::2], np.zeros((1, 3)), True)
    assert_allclose(weights, [[expected[0], 0, expected[1]], [0, 0, 0]], atol=1e-9)
    assert_allclose(variances, [variance, 2])


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("nugget", [0.0, 0.011, 0.2])
@pytest.mark.parametrize("ordinary", [False, True])
def test_rough_weights_give_the_exact_estimate_and_variance(shape, nugget, ordinary):
    """Their neighbours crowd within a twentieth of the range, which is hardest on precision."""
    structure = Structure(shape, np.full((1, 1), 1 - nugget), Ellipsoid((60.0, 40.0, 20.0)))
    model = VariogramModel(("V",), np.full((1, 1), nugget), (structure,))
    random = np.random.default_rng(0)
    lags, counts = random.normal(size=(50, 24, 3)), random.integers(1, 25, 50, np.int32)
    given = lags, counts, Covariance.of(model), ordinary
    (weights, variances), (exact, least) = rough_weights(*given), kriging_weights(*given)
    assert weights.dtype == (np.float32 if nugget else np.float64)
    errors, covariances = weights - exact, model.covariance(lags[:, None] - lags[:, :, None])
    assert np.einsum("ta,tab,tb->t", errors, covariances[..., 0, 0], errors).max() < 1e-6
    np.testing.assert_allclose(variances, least, rtol=0.005)
