import numpy as np
import pytest

from orecast.simulate.search import Template, build_lattice, find_neighbours, plan_path
from orecast.stats.anisotropy import Ellipsoid


@pytest.mark.parametrize("shape", [(1, 33, 41), (9, 17, 14)])
@pytest.mark.parametrize("stride", [1, 2, 4])
def test_the_spiral_finds_the_nearest_of_all_nodes_and_samples(shape, stride):
    random = np.random.default_rng(stride)
    scaling = Ellipsoid((12, 7, 5), (30, 20, 10)).scaling[::-1]
    longest = np.array([8 * (shape[0] > 1), 12, 12])
    field = np.full(shape, np.nan, np.float32)
    on_lattice = field[::stride, ::stride, ::stride]
    on_lattice[...] = np.where(random.random(on_lattice.shape) < 0.3, 0.5, np.nan)
    samples = random.integers(-3, np.add(shape, 3), (40, 3)) * [shape[0] > 1, 1, 1]  # Some beyond.
    lattice = build_lattice(shape, stride, scaling, longest, samples, np.full(40, 0.25))
    known, template = np.vstack([np.argwhere(~np.isnan(field)), samples]), Template.empty(10)

    for node in random.permutation(np.argwhere(np.isnan(on_lattice)) * stride)[:40]:
        count = find_neighbours(field, *node, lattice, template)
        lags = known - node
        distances = np.linalg.norm(lags @ scaling, axis=1)
        plain = np.sort(distances[(distances <= 1) & np.all(np.abs(lags) <= longest, axis=1)])[:10]
        np.testing.assert_allclose(template.distances[:count], plain, atol=1e-6)
        found = np.linalg.norm(template.lags[:count] @ scaling, axis=1)
        np.testing.assert_allclose(found, plain, atol=1e-6)


def test_the_path_visits_each_wanted_cell_once_from_coarse_to_fine():
    mask = np.random.default_rng(0).random((5, 11, 18)) < 0.7
    stages = plan_path(mask, [4, 2, 1])
    assert sorted(np.concatenate(stages)) == np.flatnonzero(mask).tolist()
    assert not np.any(np.array(np.unravel_index(stages[0], mask.shape)) % 4)
