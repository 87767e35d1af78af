"""The path and its search, against sorting everything that is known by distance."""

import numpy as np
import pytest
from fields import gslib_axes
from models import cell_centres
from numpy.testing import assert_allclose, assert_array_equal

from orecast import Grid, tools
from orecast.simulate.sequential.neighbours import NO_SLOT
from orecast.simulate.sequential.path import Route
from orecast.stats.anisotropy import Ellipsoid

PLAN = Grid((100, 200), (2, 3), (23, 17))
SOLID = Grid((100, 200, -9), (2, 3, 1.5), (11, 9, 7))
TILTED = Ellipsoid((16, 9, 5), (35, -20, 50))


@pytest.mark.parametrize(
    ("grid", "search", "turning"),
    [
        (PLAN, Ellipsoid((20, 8, 8), (60, 0, 0)), False),
        (PLAN, Ellipsoid((20, 8, 8), (60, 0, 0)), True),
        (PLAN, Ellipsoid((500, 500, 500)), False),
        (SOLID, TILTED, False),
        (SOLID, TILTED, True),
    ],
)
def test_each_node_gets_the_nearest_samples_and_earlier_nodes(grid, search, turning):
    random = np.random.default_rng(0)
    size = 8
    free = random.random(grid.shape) < 0.8
    turns = 15.0 * random.integers(-12, 12, grid.shape) * turning
    margin = 0 if turning else 8  # Samples beyond the grid are filed for one direction.
    low = np.array(grid.origin) - margin
    high = np.array(grid.end) + margin
    flat = ((0, 0), (0, 3 - grid.ndim))
    points = np.pad(random.uniform(low, high, (14, grid.ndim)), flat)
    route = Route(grid, free, points, search, size, turns if turning else None)
    route.landmarks.reaches[:] = np.inf  # No sample stands for a crowd.
    path = route.draw(random, 50)
    assert_array_equal(path.slots != NO_SLOT, free)
    order = np.concatenate([segment.nodes for segment in path.segments])
    assert_array_equal(path.slots.ravel()[order], len(points) + np.arange(free.sum()))
    places = np.vstack([points, np.pad(cell_centres(grid), flat)[order]])
    for segment in path.segments:
        found = zip(segment.nodes, *segment.neighbours(), strict=True)
        for slot, (cell, slots, lags, count) in enumerate(found, segment.first_slot):
            angles = np.add(search.angles, (turns.flat[cell], 0, 0))
            scaled = (places[:slot] - places[slot]) @ gslib_axes(angles).T / search.radii
            gaps = np.linalg.norm(scaled, axis=1)
            assert len(set(slots[:count])) == count
            assert_allclose(np.sort(gaps[slots[:count]]), np.sort(gaps[gaps <= 1])[:size], 1e-5)
            assert_allclose(lags[:count] @ search.scaling, scaled[slots[:count]], atol=1e-5)


def test_a_distant_crowd_leaves_room_for_a_lone_sample_behind_it():
    grid = Grid((0, 0), (1, 1), (100, 1))
    free = np.arange(100).reshape(1, 1, 100) == 50
    crowd = np.random.default_rng(0).normal((70, 0.5, 0), (0.1, 0.1, 0), (30, 3))
    route = Route(grid, free, np.vstack([[25, 0.5, 0], crowd]), Ellipsoid((60, 60, 60)), 8)
    found = route.draw(np.random.default_rng(0), 50).segments[0].neighbours()
    assert found.counts.tolist() == [8]
    assert 0 in found.slots[0]


@pytest.mark.parametrize("size", [(900, 700), (120, 100, 60)], ids=["2D", "3D"])
def test_the_tiles_of_a_long_path_leave_no_seam(size):
    structure = {"shape": "spherical", "sill": 1, "ranges": 12}
    given = {"variogram": {"format": 1, "models": [{"structures": [structure]}]}, "cell_size": 1}
    given |= {"extent": (0, 0, *size[:2]), "z_range": (0, size[2]) if size[2:] else None}
    fields = tools.sgs(**given, realizations=8, seed=1).data.read()
    gammas = (np.diff(fields) ** 2).reshape(-1, size[0] - 1).mean(axis=0) / 2
    side = 16 if size[2:] else 64
    model = 1.5 / 12 - 0.5 / 12**3
    assert gammas.mean() == pytest.approx(model, rel=0.03)
    assert gammas[side - 1 :: side].mean() == pytest.approx(gammas.mean(), rel=0.015)
