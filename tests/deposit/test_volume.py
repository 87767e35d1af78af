"""The default drilled volume, against closed forms."""

import json
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from orecast.deposit.control import control_in, control_of
from orecast.deposit.drilling import Drilling
from orecast.deposit.volume import VolumeRule, drilled_volume
from orecast.geometry.traces import BEYOND
from orecast.grid import Grid, centres, locate
from orecast.samples import Samples

RULE = VolumeRule(None, False, False)


def pattern(columns, rows, spacing):
    return np.indices((columns, rows)).reshape(2, -1).T * float(spacing)


def drilled(collars, levels):
    """Vertical holes with a sample at each of the levels."""
    points = np.array([(x, y, z) for x, y in collars for z in levels], float)
    holes = np.arange(len(collars)).repeat(len(levels))
    return replace(Samples.at(points, np.ones(len(points))), holes=holes)


def box(low, high, sizes):
    counts = np.ceil(np.subtract(high, low) / sizes).astype(int)
    grid = Grid(tuple(map(float, low)), tuple(map(float, sizes)), tuple(counts))
    return grid, centres(grid, np.indices(grid.shape).reshape(3, -1).T)


def inside(grid, samples):
    return drilled_volume(grid, samples, RULE).cells.ravel()


def test_a_square_pattern_gives_its_hull_and_half_a_spacing():
    collars = pattern(8, 8, 20)
    grid, places = box((-40, -40, -10), (180, 180, 30), (1, 1, 4))
    on_sides = np.isin(collars, (0, 140)).sum(axis=1)
    spacings = 20 * np.array([4, 3 + 2**0.5, 4 + 2**0.5])[on_sides] / 4
    plan = places[:, :2]
    expected = np.all((plan > 0) & (plan < 140), axis=1)
    for collar, spacing in zip(collars, spacings, strict=True):
        expected |= np.linalg.norm(plan - collar, axis=1) <= spacing / 2
    found = inside(grid, drilled(collars, np.arange(-1, 22, 2)))
    assert np.array_equal(found, expected & (places[:, 2] > -2) & (places[:, 2] < 22))


def test_a_dense_and_a_sparse_half_are_both_filled_and_each_has_its_own_margin():
    collars = np.vstack([pattern(13, 13, 10), pattern(4, 4, 40) + np.array([160, 0])])
    grid, places = box((-40, -40, 0), (330, 160, 10), (2, 2, 5))
    found = inside(grid, drilled(collars, np.arange(1, 10, 2)))
    x, y, _ = places.T
    assert found[(x > 0) & (x < 280) & (y > 0) & (y < 120)].all()
    assert (x[found].min(), x[found].max()) == (-5, 299)


@pytest.mark.parametrize("slope", [0, 0.1, 0.5])
def test_short_holes_add_nothing_under_or_over_a_seam(slope):
    samples = drilled(pattern(6, 6, 200), np.arange(0.25, 3, 0.5))
    samples.points[:, 2] += slope * samples.points[:, 0]
    grid, places = box((0, 0, -50), (1000, 1000, 550), (50, 50, 0.5))
    height = places[:, 2] - slope * places[:, 0]
    expected = (height > 0) & (height < 3)
    sampled = locate(grid, samples.points).clip(0, np.subtract(grid.shape, 1))
    expected[np.ravel_multi_index(sampled.T, grid.shape)] = True
    assert np.array_equal(inside(grid, samples), expected)


def test_a_long_gap_in_the_holes_is_left_out():
    grid, places = box((0, 0, -20), (60, 60, 100), (5, 5, 2))
    found = inside(grid, drilled(pattern(4, 4, 20), [1, 3, 5, 71, 73, 75]))
    assert np.array_equal(found, np.isin(places[:, 2], [1, 3, 5, 71, 73, 75]))


@pytest.mark.parametrize("angles", [(0, 0, 0), (40, 0, 25), (90, 0, 10)])
def test_the_volume_turns_with_the_holes_and_stays_within_its_margins(angles):
    samples = drilled(pattern(5, 5, 20), np.arange(1, 40, 2))
    grid, _ = box((-20, -20, 0), (100, 100, 40), (0.5, 0.5, 40))
    upright = inside(grid, samples).sum() * 10
    turned = replace(samples, points=Rotation.from_euler("xyz", angles, True).apply(samples.points))
    low = turned.points.min(axis=0)
    high = turned.points.max(axis=0)
    grid, places = box(low - 31, high + 31, (2, 2, 2))
    found = places[inside(grid, turned)]
    assert len(found) * 8 == pytest.approx(upright, rel=0.02)
    margins = Drilling.of(turned).margins
    assert np.all((found >= low - margins) & (found <= high + margins))


def test_the_recorded_holes_hold_the_volume_of_uneven_drilling():
    generator = np.random.default_rng(0)
    collars = generator.normal(0, 100, (80, 2)) * generator.choice([0.2, 1], (80, 1))
    samples = drilled(collars, -np.arange(1, 200, 2))
    samples.points[:, :2] += (
        generator.normal(0, 0.3, (80, 2))[samples.holes] * samples.points[:, 2:]
    )
    samples = samples.take(-samples.points[:, 2] < generator.uniform(30, 200, 80)[samples.holes])
    grid, _ = box((-400, -400, -300), (400, 400, 50), (8, 8, 4))
    record = json.loads(json.dumps({"control": control_of(samples, True).recorded()}))
    beyond = control_in(record).classes(grid).ravel() == BEYOND
    assert beyond[inside(grid, samples)].mean() < 0.002
    assert beyond.mean() > 0.7
    assert control_in({"control": record["control"] | {"traces": "damaged"}}) is None
