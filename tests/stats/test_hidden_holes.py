from dataclasses import replace

import numpy as np
import pytest

from orecast.samples import Samples
from orecast.stats.anisotropy import Ellipsoid
from orecast.stats.hidden_holes import HiddenHoles, HoleKriger, paired_gain
from orecast.stats.kriging import Covariance
from orecast.stats.variogram.model import Structure, VariogramModel

RANGES = Ellipsoid((90, 50, 20), (30, -20, 10))
MODEL = VariogramModel(
    ("V",), np.array([[0.2]]), (Structure("spherical", np.array([[0.8]]), RANGES),)
)


def drilled(lengths):
    random = np.random.default_rng(0)
    holes = np.repeat(np.arange(len(lengths)), lengths)
    points = random.uniform(0, 80, (len(lengths), 3))[holes] * [1, 1, 0]
    points[:, 2] = random.uniform(0, 30, len(holes))
    return replace(Samples.at(points, random.normal(size=len(holes))), holes=holes)


def brute_force(samples, target, mean, neighbours=16, most_a_hole=4):
    """The estimate and variance from all of `samples`, by sorting and one dense solve."""
    rows = []
    for row in np.argsort(np.linalg.norm((samples.points - target) @ RANGES.scaling, axis=1)):
        if np.sum(samples.holes[rows] == samples.holes[row]) < most_a_hole:
            rows.append(row)
    near = samples.take(rows[:neighbours])
    left = MODEL.covariance(near.points[:, None] - near.points)[..., 0, 0]
    right = MODEL.covariance(near.points - target)[:, 0, 0]
    if mean is None:
        left = np.pad(left, (0, 1), constant_values=1)
        left[-1, -1] = 0
        right = np.append(right, 1)
    weights = np.linalg.solve(left, right)
    mean = mean or 0
    return mean + weights[: len(near)] @ (near.values[:, 0] - mean), 1 - weights @ right


@pytest.mark.parametrize("mean", [0.0, 1.5, None])
def test_a_hidden_hole_is_kriged_as_if_it_had_not_been_drilled(mean):
    samples = drilled([9] * 10)
    near = HoleKriger(samples, RANGES, False, 10, 3, mean).around(samples.points, samples.holes)
    expected = [
        brute_force(samples.take(samples.holes != hole), point, mean, 10, 3)
        for point, hole in zip(samples.points, samples.holes, strict=True)
    ]
    assert np.column_stack(near.krige(Covariance.of(MODEL))) == pytest.approx(np.array(expected))


def test_single_samples_can_be_hidden_and_otherwise_are_honoured():
    samples = drilled([9] * 10)
    kriger = HoleKriger(samples, RANGES)
    rows = np.arange(len(samples))
    found = kriger.estimate(samples.points, Covariance.of(MODEL), (rows, rows))
    expected = [brute_force(samples.take(rows != row), samples.points[row], 0) for row in rows]
    assert np.column_stack(found) == pytest.approx(np.array(expected))
    honoured, _ = kriger.estimate(samples.points + 1e-11, Covariance.of(MODEL))
    assert honoured == pytest.approx(samples.values[:, 0])


@pytest.mark.parametrize("lengths", [[9] * 10, [20] + [1] * 7, [20] + [1] * 10])
def test_models_are_tried_without_the_hole_and_then_with_a_part_of_it(lengths):
    samples = drilled(lengths)
    hidden = HiddenHoles(samples, 1, 25)
    estimates, variances = np.transpose(
        [
            brute_force(samples.take(samples.holes != samples.holes[row]), samples.points[row], 0)
            for row in hidden.targets
        ]
    )
    errors = estimates - samples.values[hidden.targets, 0]
    between, _ = np.hsplit(hidden.forecaster(MODEL, True)(MODEL), 2)
    assert between == pytest.approx(np.array([errors, variances]))
    losses = (np.log(variances) + errors**2 / variances) / 2
    assert hidden.losses(MODEL, along=False) == pytest.approx(losses)


def test_a_part_of_the_hole_narrows_the_forecast():
    hidden = HiddenHoles(drilled([9] * 10), 1, 90)
    between, along = np.hsplit(hidden.forecaster(MODEL, True)(MODEL)[1], 2)
    assert along.mean() < between.mean()


def test_the_error_of_a_gain_is_that_of_the_holes_differences():
    random = np.random.default_rng(0)
    holes = np.repeat(7 * np.arange(12), 5)
    shared = random.lognormal(0, 2, 60)
    by_hole = random.normal(0.3, 0.1, 12)
    gain = paired_gain(shared, shared + by_hole.repeat(5), holes)
    assert gain == pytest.approx((by_hole.mean(), by_hole.std(ddof=1) / 12**0.5))
