import numpy as np
import pytest
from numpy.testing import assert_allclose

from orecast.samples import Samples
from orecast.stats.anisotropy import outline_azimuths, straightened


@pytest.mark.parametrize("cell", [(1.0, 1.0), (2.0, 1.0)])
def test_a_ring_gives_its_tangents(cell):
    y, x = np.mgrid[50 : -50 : -cell[1], -50 : 50 : cell[0]]
    ring = np.abs(np.hypot(x, y) - 32) < 8
    azimuths = outline_azimuths(np.array([ring, ring & False]), cell)
    misses = (azimuths[0] - np.degrees(np.arctan2(x, y))) % 180 - 90
    assert np.abs(misses[ring]).max() < 10
    assert np.isnan(azimuths[1]).all()


def test_straightened_samples_run_north_and_unlike_groups_lie_apart():
    azimuths, along = np.repeat([30.0, 100.0], 3), np.tile([-2.0, 0, 2], 2)
    points = along[:, None] * np.column_stack([f(np.radians(azimuths)) for f in (np.sin, np.cos)])
    moved = straightened(Samples.at(points + 50, along), azimuths, gap=9)
    assert_allclose(moved.points[:, :2].T, [np.repeat([0, 9], 3), along], atol=1e-9)
