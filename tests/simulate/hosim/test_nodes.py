import numpy as np
import pytest

from orecast.grid import Image
from orecast.simulate.hosim.basis import RANK_CLASSES, kernel_table
from orecast.simulate.hosim.nodes import Model, Workspace, simulate_nodes, weigh_neighbours
from orecast.simulate.hosim.replicates import LANES, cut_strips
from orecast.simulate.hosim.training import Training
from orecast.simulate.search import build_lattice
from support import smooth_field

TRAINING = Training.of(Image(None, smooth_field((1, 40, 70), (0, 2, 2))))


def test_neighbours_matter_as_much_as_their_kriging_weights():
    lags = np.array([[0, 0, 1], [0, 2, 0], [0, -1, -3], [0, 0, 4]], np.int32)
    matrix, importance = np.zeros((5, 4), np.float32), np.zeros(4, np.float32)
    weigh_neighbours(TRAINING.correlogram, lags, 4, matrix, importance)

    middle = np.array(TRAINING.correlogram.shape) // 2
    between = TRAINING.correlogram[tuple((middle + lags[:, None] - lags).T)]
    weights = np.linalg.solve(
        between + 0.002 * np.eye(4), TRAINING.correlogram[tuple((middle + lags).T)]
    )
    np.testing.assert_allclose(importance, np.abs(weights) + 0.015, atol=1e-4)


@pytest.mark.parametrize("basis", ["legendre", "splines"])
def test_a_replicate_is_drawn_as_often_as_the_weighted_series_says(basis):
    cells, values = np.array([[0, 1, 2], [0, 3, 1]]), np.array([0.7, 0.4])
    lattice = build_lattice((1, 5, 5), 1, np.eye(3) / 6, TRAINING.longest_lag, cells, values)
    weights = np.random.default_rng(0).uniform(0.2, 5, TRAINING.ranks.shape).astype(np.float32)
    image, series = cut_strips(TRAINING.ranks, weights), kernel_table(basis, 3, 2)
    model = Model(TRAINING.correlogram, series, 6, 10**6, np.full(10, 0.1), 0.0)
    work, drawn = Workspace.start(model, 2, 16), np.zeros(1000, np.int32)
    for index in range(len(drawn)):  # Evenly spaced draws trace the distribution itself.
        field, draws = np.full((1, 5, 5), np.nan, np.float32), np.array([[0, (index + 0.5) / 1000]])
        path = np.array([12], np.int32)
        simulate_nodes(field, drawn[index:], path, draws, lattice, image, model, work)

    kept = work.candidates.centres - LANES
    nodes = kept[:, None] + [0, -70, 70 - 1]
    classes = (TRAINING.ranks.ravel()[nodes[:, 1:]] * RANK_CLASSES).astype(int)
    factors = series[(values * RANK_CLASSES).astype(int), classes].clip(0)
    expected = factors.prod(axis=1) * weights.ravel()[nodes].prod(axis=1) ** (1 / 3)
    shares = [np.mean(drawn - LANES == centre) for centre in kept]
    assert np.ptp(shares) > 0.02
    np.testing.assert_allclose(shares, expected / expected.sum(), atol=0.0011)
