from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from orecast import Grid
from orecast.grid import centres
from orecast.samples import Samples
from orecast.simulate.hosim.steering import mean_error, shifted
from orecast.simulate.zones import Zone


def correlation(lags):
    return np.exp(-np.linalg.norm(lags * [2, 1, 0.5], axis=-1) / 4)


@pytest.mark.parametrize("discretization", [(1, 1, 1), (1, 2, 3)])
def test_the_error_of_the_mean_is_the_extension_deviation_summed_pair_by_pair(discretization):
    generator, grid = np.random.default_rng(0), Grid((0, 0, 0), (1, 1, 1), (9, 7, 4))
    mask = generator.random(grid.shape) < 0.7
    cells = np.argwhere(mask)
    sampled, weights = generator.choice(len(cells), 12, replace=False), generator.uniform(1, 3, 12)
    samples = replace(Samples.at(centres(grid, cells[sampled]), np.arange(12.0)), weights=weights)
    zone = Zone("", (slice(None),) * 3, grid, mask, samples, samples)
    table = correlation(np.moveaxis(np.indices((9, 41, 61)), 0, -1) - np.array([4, 20, 30]))

    contrast = np.bincount(sampled, weights / weights.sum(), len(cells)) - 1 / len(cells)
    variance = contrast @ correlation((cells[:, None] - cells) * discretization) @ contrast
    found = mean_error(zone, table, np.array(discretization), lambda: None)
    assert found == pytest.approx(np.sqrt(variance / 2), rel=1e-4)


def test_shifted_shares_are_those_of_a_shifted_gaussian():
    edges = stats.norm.ppf(np.linspace(0, 1, 11))
    np.testing.assert_allclose(shifted(np.full(10, 0.1), 0.3), np.diff(stats.norm.cdf(edges, 0.3)))
