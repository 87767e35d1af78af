import numpy as np
from scipy import stats

from orecast.stats.multivariate.scatter import Scatter


def test_points_take_the_shape_of_a_weighted_cloud_and_close_ones_stay_close():
    random = np.random.default_rng(0)
    x, noise = random.normal(size=(2, 8000))
    cloud = np.column_stack([x, x + 0.4 * x**2 + 0.3 * noise])
    cloud, weights = np.vstack([cloud, cloud[:500] + 9]), np.repeat([1.0, 0], [8000, 500])
    points = random.normal(size=(3000, 2)).repeat(2, axis=0) + 1e-3 * random.normal(size=(6000, 2))
    scatter = Scatter.of(cloud, weights, lambda: None)
    moved = scatter.attract(points, 1, lambda: None)
    assert stats.kstest(moved[:, 1], cloud[:8000, 1]).statistic < 0.002
    off_curve = np.abs(moved[:, 1] - moved[:, 0] - 0.4 * moved[:, 0] ** 2)
    assert 0.17 < np.median(off_curve) < 0.27  # The cloud has 0.2.
    assert np.median(np.abs(moved[::2] - moved[1::2])) < 0.01
    np.testing.assert_allclose(scatter.attract(points, 0.5, lambda: None), (points + moved) / 2)
