import numpy as np
import pytest
from fields import peer_model
from scipy.spatial.distance import cdist

from orecast.stats.anisotropy import Ellipsoid
from orecast.stats.cokriging import (
    Coregionalization,
    collocated_weights,
    full_weights,
    multicollocated_weights,
)
from orecast.stats.variogram.model import Structure, VariogramModel

PARTS = [("exponential", (9, 5, 2), (30, 10, 5)), ("spherical", (20, 20, 6), (0, 0, 0))]
# Which (neighbour, variable) inform variable v, by each method's definition.
METHODS = {
    full_weights: lambda known, v: known,
    multicollocated_weights: lambda known, v: known & (known[:, [v]] | (v == 0)),
    collocated_weights: lambda known, v: known & (np.arange(known.shape[1]) == v),
}


def random_model(variables, random):
    roots = random.normal(size=(3, variables, variables))
    sills = roots @ roots.transpose(0, 2, 1)
    parts = zip(PARTS, sills[1:], strict=True)
    structures = tuple(Structure(shape, own, Ellipsoid(*axes)) for (shape, *axes), own in parts)
    model = VariogramModel(tuple("abc"[:variables]), sills[0], structures)
    return model.with_variances(np.ones(variables))


def dense_covariance(model, points):
    """(place and variable) squared, with the correlations of GSTools."""
    total = np.kron(cdist(points, points) == 0, model.nugget)
    for part, structure in zip(PARTS, model.structures, strict=True):
        peer = peer_model(*part)
        round_points = peer.isometrize(points.T).T
        total += np.kron(peer.covariance(cdist(round_points, round_points)), structure.sills)
    return total


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("variables", "size", "targets"), [(2, 12, 37), (3, 7, 20), (2, 200, 2)])
def test_weights_match_a_dense_solve(method, variables, size, targets):
    random = np.random.default_rng(size)
    model, lags = random_model(variables, random), random.normal(0, 4, (targets, size, 3))
    known = random.random((targets, size, variables)) < 0.8
    known[1:] &= (np.arange(size) < random.integers(0, size + 1, (targets - 1, 1)))[..., None]
    found = method(lags, known, Coregionalization.of(model))
    for target in range(targets):
        covariance = dense_covariance(model, np.vstack([lags[target], np.zeros(3)]))
        for v in range(variables):
            used = np.append(METHODS[method](known[target], v), np.arange(variables) < v)
            right, expected = covariance[used, size * variables + v], np.zeros(len(used))
            expected[used] = np.linalg.solve(covariance[np.ix_(used, used)], right)
            expected[size * variables + v] = np.sqrt(1 - expected[used] @ right)
            ours = np.append(found.neighbours[target, v], found.at_target[target, v])
            np.testing.assert_allclose(ours, expected, atol=1e-6)  # They are stored as float32.


def test_a_value_measured_at_the_target_is_repeated_and_informs_the_other():
    model = random_model(2, np.random.default_rng(0))
    known = np.array([[[False, True]]])
    found = full_weights(np.zeros((1, 1, 3)), known, Coregionalization.of(model))
    correlation = model.sills[0, 1]
    np.testing.assert_allclose(found.neighbours[0, :, 0, 1], [correlation, 1], atol=1e-6)
    np.testing.assert_allclose(
        found.at_target[0], [[(1 - correlation**2) ** 0.5, 0], [0, 0]], atol=1e-6
    )


def test_two_neighbours_at_one_place_count_once():
    model = Coregionalization.of(random_model(2, np.random.default_rng(0)))
    lags = np.array([[[1.0, 2, 0], [-3, 1, 0], [1, 2, 0]]])
    twice = full_weights(lags, np.ones((1, 3, 2), bool), model)
    once = full_weights(lags[:, :2].copy(), np.ones((1, 2, 2), bool), model)
    np.testing.assert_allclose(twice.neighbours[:, :, :2], once.neighbours, atol=1e-6)
    assert not twice.neighbours[:, :, 2].any()
