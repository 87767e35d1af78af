"""One block's system against dense matrices over every point involved."""

import numpy as np
import pytest

from orecast.simd import LANES
from orecast.simulate.factors.blocks import BlockSystem, draw_points, factorize, fill_system
from orecast.simulate.factors.regularization import PointModels, block_points, tabulate
from orecast.stats.anisotropy import Ellipsoid
from orecast.stats.kriging import aligned_rows
from orecast.stats.variogram.model import Structure, VariogramModel

AXES = np.array([[0, 0, 2.0], [0, -10, 0], [8, 0, 0]])
ONE = np.ones((1, 1))


def model_of(nugget, first, second):
    short = Structure(first, (0.4 - nugget) * ONE, Ellipsoid((14, 9, 3), (40, 15, 5)))
    long = Structure(second, 0.6 * ONE, Ellipsoid((70, 40, 12), (110, 0, 0)))
    return VariogramModel(("f",), nugget * ONE, (short, long))


@pytest.mark.parametrize(
    ("discretization", "samples", "blocks"),
    [
        ((4, 4, 4), 9, 23),
        ((3, 2, 1), 19, 2),
        ((5, 1, 4), 0, 5),
        ((2, 2, 1), 3, 0),
        ((3, 3, 1), 0, 0),
    ],
)
def test_points_have_the_conditional_law_of_the_model(discretization, samples, blocks):
    random = np.random.default_rng(samples)
    points = block_points(discretization)
    models = [model_of(0.1, "spherical", "exponential"), model_of(0.05, "gaussian", "cubic")]
    around = np.indices((3, 5, 5)).reshape(3, -1).T - (1, 2, 2)
    cells = random.permutation(around[around.any(axis=1)])[:blocks]
    places = random.uniform(-1.5, 1.5, (samples, 3))
    places[:1] = points[1]  # One sample is on a point of the block,
    places[1:2] = points[0] + (cells[0] if blocks else 1)  # and one on a point of a neighbour.
    neighbours = np.full((blocks + 1, max(blocks, 1)), -1, np.int32)
    neighbours[-1, :blocks] = range(blocks)
    path = np.vstack([cells, [[0, 0, 0]]])
    tables = tabulate(models, AXES, discretization, path, lambda: [(0, neighbours)], lambda: None)
    lags = np.vstack([places, cells])
    count = samples + blocks
    size = len(points)
    keys = np.pad(cells @ tables.strides, (samples, 0))
    work = BlockSystem.of(32, size)
    support = PointModels.of(models, AXES, points)

    groups = [*places[:, None], *(points + cell for cell in cells), *points[:, None]]
    every = np.vstack(groups) @ AXES
    owner = np.repeat(range(len(groups)), list(map(len, groups)))
    averaging = (owner == np.arange(len(groups))[:, None]) / np.bincount(owner)[:, None]
    for factor, model in enumerate(models):
        dense = averaging @ model.covariance(every[:, None] - every)[..., 0, 0] @ averaging.T
        weights = np.linalg.solve(dense[:count, :count], dense[:count, count:])
        fill_system(work, factor, lags, keys, samples, size, support, tables)
        factorize(work, count, size)
        responses = []  # To a unit in each neighbour and in each white number, a lane each.
        for first in range(0, count + size, LANES):
            units = np.eye(count + size, LANES, -first, np.float32)
            work.noise[count : count + size] = units[count:]
            drawn = aligned_rows(size + 3, np.float32)
            draw_points(work, units, np.arange(count, dtype=np.int32), size, drawn)
            responses.append(drawn[:size])
        mean, spread = np.hsplit(np.hstack(responses), [count])
        np.testing.assert_allclose(mean, weights.T, atol=2e-5)
        expected = dense[count:, count:] - dense[count:, :count] @ weights
        np.testing.assert_allclose(spread @ spread.T, expected, atol=2e-5)
