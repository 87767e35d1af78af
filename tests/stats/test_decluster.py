import numpy as np
import pytest
import shapely

from orecast.stats.decluster import cell_weights, nearest_weights, scan_cells
from support import WALKER_TRUTH, read_bands


def in_plane(points):
    return np.pad(np.asarray(points, float), ((0, 0), (0, 1)))


def test_a_sample_shares_its_cells_weight():
    points = in_plane([[0, 0], [1, 1], [2, 1], [15, 2]])
    np.testing.assert_allclose(cell_weights(points, np.full(3, 10.0), 1), [2 / 3, 2 / 3, 2 / 3, 2])


def test_nearest_weights_are_the_areas_of_the_voronoi_polygons():
    random = np.random.default_rng(0)
    points = (np.indices((12, 12)).reshape(2, -1).T + random.random((144, 2))) / 12
    polygons = shapely.voronoi_polygons(shapely.multipoints(points), ordered=True).geoms
    inner = np.array([shapely.box(0.08, 0.08, 0.92, 0.92).contains(p) for p in polygons])
    areas, weights = shapely.area(list(polygons))[inner], nearest_weights(in_plane(points))[inner]
    np.testing.assert_allclose(weights / weights.sum(), areas / areas.sum(), rtol=0.04)


@pytest.mark.parametrize("counts", [(30, 1, 1), (12, 9, 1), (6, 5, 7)])
def test_a_lattice_has_equal_weights(counts):
    points = np.indices(counts).reshape(3, -1).T * 25.0 + [500_000, 7_000_000, 100]
    np.testing.assert_allclose(nearest_weights(points), 1, atol=0.12)  # Corners are rounded.


def test_evenly_spread_samples_are_not_biased_though_the_scan_would_bias_them():
    (truth,), random, shifts = read_bands(WALKER_TRUTH), np.random.default_rng(0), []
    for _ in range(12):
        row, column = np.indices((18, 13)).reshape(2, -1) + random.random((2, 234))
        cells = (row * 300 / 18).astype(int), (column * 20).astype(int)
        points, values = in_plane(np.transpose(cells)), truth[cells]
        scan = scan_cells(points, values, np.linspace(6, 150, 25), objective="minimum")
        shifts.append(
            [np.mean(w * values) / values.mean() for w in (nearest_weights(points), scan.weights)]
        )
    nearest, scanned = np.mean(shifts, axis=0)
    assert nearest == pytest.approx(1, abs=0.01)  # About two standard errors.
    assert scanned < 0.98


def test_a_region_keeps_outside_ground_from_counting():
    points = in_plane(np.indices((10, 10)).reshape(2, -1).T)
    weights = nearest_weights(points, lambda probes: probes[:, 0] >= 0).reshape(10, 10)
    assert weights[0, 1:-1].mean() / weights[5, 1:-1].mean() == pytest.approx(0.5, abs=0.02)


def test_twins_share_their_ground():
    points = in_plane(np.indices((6, 6)).reshape(2, -1).T)
    weights = nearest_weights(np.vstack([points, points[14]]))
    assert weights[14] == weights[-1] == pytest.approx(weights[15] / 2, rel=0.03)
