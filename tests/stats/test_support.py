import numpy as np
import pytest
from models import Model
from scipy.special import ndtri

from orecast.progress import Log
from orecast.stats.histogram import Histogram
from orecast.stats.support import SCORES, BlockHistogram, block_covariance, transformed_covariance
from orecast.stats.variogram.document import from_document


@pytest.mark.parametrize(("discretization", "slack"), [((3, 2, 2), 1e-9), ((10, 8, 1), 0.01)])
def test_block_covariances_are_the_means_over_all_pairs_of_points(discretization, slack):
    peer, block = Model((60, 30, 15), (30, 10, 0), nugget=0.3, sill=0.7), np.array([12, 8, 5])
    points = np.indices(discretization).reshape(3, -1).T * block / discretization
    lags = np.array([(0, 0, 0), (1, 0, 0), (1, -2, 1)]) * block.astype(float)
    model = from_document(peer.file, "", Log())[0].model
    expected = [peer.covariance(points, points + lag).mean() for lag in lags]
    found = block_covariance(model, lags, block, discretization)
    assert found.ravel() == pytest.approx(expected, abs=slack)


def test_lognormal_points_give_lognormal_blocks_of_the_same_mean():
    sigma, kept = 0.8, 0.6
    points = Histogram.of(np.exp(sigma * ndtri((np.arange(20_000) + 0.5) / 20_000)))
    expected = np.exp(sigma * kept**0.5 * SCORES + sigma**2 * (1 - kept) / 2)
    usual = np.abs(SCORES) < 2.5
    assert BlockHistogram(kept).values(points)[usual] == pytest.approx(expected[usual], rel=0.005)


def test_functions_of_scores_have_their_known_covariances():
    correlations = np.array([0, 0.3, 0.9, 1])
    tables = np.array([np.sign(SCORES), np.exp(SCORES / 2)])
    found = transformed_covariance(tables, correlations[:, None, None] * np.ones((2, 2)))
    assert found[:, 0, 0] == pytest.approx(2 / np.pi * np.arcsin(correlations), abs=0.01)
    assert found[:, 1, 1] == pytest.approx(np.exp(0.25) * np.expm1(correlations / 4), abs=0.001)
