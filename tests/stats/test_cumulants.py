from itertools import product

import numpy as np
import pytest
from scipy import stats

from orecast.grid import Grid
from orecast.stats.cumulants import CumulantMap, fourth_order, standardized, third_order
from orecast.stats.templates import Arm, Cells, Points, usual_arm
from support import smooth_field

PLANE = (Arm(90, 0, 2, 6), Arm(0, 0, 2, 6), Arm(45, 0, 8**0.5, 4))


def cells(image, size=(1, 1, 1)):
    ndim = image.ndim
    grid = Grid((0,) * ndim, size[:ndim], image.shape[::-1])
    return Cells(grid, image.reshape(grid.shape))


def maps(field, arms):
    return third_order(field, arms[:2]), fourth_order(field, arms)


def paper_cumulant(values, weights):
    """Equations 2 to 4 of the gold-deposit paper, on (replicate, node)."""
    if not len(values):
        return np.nan

    def mean(*nodes):
        return np.average(values[:, nodes].prod(axis=1), weights=stats.gmean(weights, axis=1))

    if values.shape[1] == 3:
        return mean(0, 1, 2)
    pairs = mean(0, 1) * mean(2, 3) + mean(0, 2) * mean(1, 3) + mean(0, 3) * mean(1, 2)
    return mean(0, 1, 2, 3) - pairs


def test_maps_of_a_3d_grid_with_holes_match_a_sum_over_cells():
    random = np.random.default_rng(0)
    image = np.where(random.random((4, 7, 6)) < 0.2, np.nan, random.gamma(1, size=(4, 7, 6)) - 1)
    arms = (Arm(90, 0, 20, 3), Arm(315, 0, 200**0.5, 2), Arm(0, -90, 2, 2))
    steps = np.array([(0, 0, 2), (0, -1, -1), (-1, 0, 0)])  # Level, row and column.
    known = {cell: value for cell, value in np.ndenumerate(image) if not np.isnan(value)}
    for found in maps(cells(image, (10, 10, 2)), arms):
        for lags in np.ndindex(found.cumulant.shape):
            moves = [(0, 0, 0), *(steps[: len(lags)] * np.c_[list(lags)])]
            nodes = [[known.get(tuple(np.add(head, move))) for move in moves] for head in known]
            whole = np.array([replicate for replicate in nodes if None not in replicate])
            assert found.replicates[lags] == len(whole)
            expected = paper_cumulant(whole, np.ones(whole.shape))
            assert found.cumulant[lags] == pytest.approx(expected, nan_ok=True)
        assert np.isnan(found.cumulant[3]).all()  # That lag is as long as the grid.


@pytest.mark.parametrize("ndim", [2, 3])
def test_maps_of_weighted_samples_match_a_sum_over_samples(ndim):
    random, dip = np.random.default_rng(1), -30 * (ndim - 2)
    points = random.uniform(0, 30, (150, 3)) * (np.arange(3) < ndim)
    values, weights = random.gamma(1, size=150) - 1, random.uniform(0.2, 3, 150)
    arms = (Arm(70, dip, 7, 2), Arm(160, 0, 9, 2), Arm(300, 2 * dip, 8, 2))

    def tails(arm, lag):
        azimuth, dip = np.radians([arm.azimuth, arm.dip])
        axis = np.array([np.sin(azimuth) * np.cos(dip), np.cos(azimuth) * np.cos(dip), np.sin(dip)])
        misses = np.linalg.norm(points[:, None] + lag * arm.size * axis - points, axis=2)
        return np.where(misses.min(axis=1) < arm.size / 2, misses.argmin(axis=1), -1)

    for found in maps(Points(points + 7e6, values, weights), arms):
        for lags in np.ndindex(found.cumulant.shape):
            nodes = np.column_stack([np.arange(150), *map(tails, arms, lags)])
            nodes = nodes[(nodes >= 0).all(axis=1)]
            assert found.replicates[lags] == len(nodes)
            expected = paper_cumulant(values[nodes], weights[nodes])
            assert found.cumulant[lags] == pytest.approx(expected, nan_ok=True)


def test_cumulants_of_a_gaussian_field_vanish_within_sampling_error():
    fields = [standardized(cells(smooth_field((128, 128), seed=seed))) for seed in range(24)]
    for found in zip(*(maps(field, PLANE) for field in fields), strict=True):
        each = np.array([measured.cumulant for measured in found])
        scores = CumulantMap.mean(found).cumulant / stats.sem(each, axis=0)
        assert np.abs(scores).max() < 4.5  # The largest of 245 t-scores with 23 degrees of freedom.
        assert np.abs(each.mean(axis=0)).max() < 0.06


def test_a_squared_gaussian_field_has_its_theoretical_cumulants():
    """With correlations r, Y squared has c3 = 8 r01 r02 r12, and c4 = 16 times its three cycles."""
    arms = (Arm(90, 0, 1, 2), Arm(0, 0, 1, 2), Arm(45, 0, 2**0.5, 2))
    third, fourth = maps(standardized(cells(smooth_field((700, 700), 1) ** 2)), arms)
    for i, j, k in product(range(3), repeat=3):
        nodes = np.array([(0, 0), (i, 0), (0, j), (k, k)])
        r = np.exp(-np.sum((nodes[:, None] - nodes) ** 2, axis=2) / 4)
        tours = [(1, 2, 3), (1, 3, 2), (2, 1, 3)]
        cycles = sum(r[0, a] * r[a, b] * r[b, c] * r[c, 0] for a, b, c in tours)
        # Between seeds the fourth order varies by about 5 % at short lags and 0.03 at long ones.
        expected = 8 * r[0, 1] * r[0, 2] * r[1, 2] / 2**1.5
        assert third.cumulant[i, j] == pytest.approx(expected, rel=0.1, abs=0.03)
        assert fourth.cumulant[i, j, k] == pytest.approx(16 * cycles / 4, rel=0.25, abs=0.12)


def test_lag_zero_holds_the_skewness_and_the_kurtosis_and_scores_have_none():
    image = np.exp(smooth_field((60, 50)))
    third, fourth = maps(standardized(cells(image)), PLANE)
    assert third.cumulant[0, 0] == pytest.approx(stats.skew(image, axis=None))
    assert fourth.cumulant[0, 0, 0] == pytest.approx(stats.kurtosis(image, axis=None))
    scores = stats.norm.ppf((stats.rankdata(image) - 0.5) / image.size)
    assert standardized(cells(image), True).values == pytest.approx(stats.zscore(scores))


def test_the_usual_arm_follows_the_range_the_cells_and_the_extent():
    field = cells(smooth_field((40, 1200), (1, 12)), (5, 5))
    east, north = usual_arm([field], 90, 0), usual_arm([field], 0, 0)
    reach = 5 * 12 * 2 * np.log(10) ** 0.5  # Where the correlation is 0.1.
    assert reach < east.distances[-1] < 2.2 * reach
    assert (east.size % 5, north.size) == (0, 5)
    assert usual_arm([field], 0, 0, size=20).count == 5


def test_the_usual_arm_is_no_finer_than_regular_samples():
    points = np.c_[np.zeros((500, 2)), 2.0 * np.arange(500)]
    noise = Points(points, np.random.default_rng(0).normal(size=500), np.ones(500))
    assert usual_arm([noise], 0, -90).size == 2
