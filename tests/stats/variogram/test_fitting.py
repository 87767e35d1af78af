from dataclasses import replace

import numpy as np
import pytest
from fields import drillholes, gaussian_values, gslib_axes, peer_model

from orecast.samples import Samples
from orecast.stats.variogram.fitting import FitSettings, fit_model

POINTS = np.random.default_rng(0).uniform(0, 500, (1500, 2))


def main_structure(model):
    return max(model.structures, key=lambda structure: np.trace(structure.sills))


def half_way(model, axes):
    """The distance along each axis at which the structures have half their sill."""
    steps = np.linspace(0.01, 200, 4000)
    left = model.covariance(axes[:, None] * steps[:, None])[..., 0, 0]
    return steps[np.argmax(left < (model.sills - model.nugget).item() / 2, axis=1)]


SPHERICAL_HALF_WAY = 0.3473  # In ranges. Unlike a range, it can be compared between shapes.


@pytest.fixture(scope="module")
def plane():
    return gaussian_values(POINTS, peer_model("spherical", (90, 30), (125, 0, 0), 0.85), 0.15, 1, 3)


@pytest.mark.parametrize("field", range(3))
def test_azimuth_ranges_and_nugget_are_recovered_in_2d(plane, field):
    model = fit_model(Samples.at(POINTS, plane[:, field]), "normal-scores").model
    # The field is six ranges long, so its variogram strays from the model by about 10 %.
    assert main_structure(model).ranges.angles == pytest.approx((125, 0, 0), abs=6)
    found = half_way(model, gslib_axes((125, 0, 0))[:2]) / SPHERICAL_HALF_WAY
    assert found == pytest.approx([90, 30], rel=0.25)
    assert model.nugget.item() == pytest.approx(0.15, abs=0.07)


def test_three_angles_ranges_and_the_nugget_are_recovered_from_drillholes():
    holes, ranges, angles = drillholes(100, 150, 5, 300), (120, 60, 25), (50, -25, 20)
    fields = gaussian_values(holes.points, peer_model("spherical", ranges, angles, 0.7), 0.3, 2, 3)
    for values in fields.T:
        fit = fit_model(replace(holes, values=values[:, None]), "normal-scores")
        cosines = np.abs(np.sum(main_structure(fit.model).ranges.axes * gslib_axes(angles), axis=1))
        # The holes are 30 apart, and the field is under three ranges long.
        assert np.degrees(np.arccos(cosines)).max() < 15
        found = half_way(fit.model, gslib_axes(angles)) / SPHERICAL_HALF_WAY
        assert found == pytest.approx(ranges, rel=0.3)
        assert fit.down_hole
        assert fit.model.nugget.item() == pytest.approx(0.3, abs=0.07)


def correlations_between_holes(ranges, angles, settings=None):
    """For 8 fields drilled every 50 across a sheet 24 thick: the model's correlation at 50."""
    axes, random = gslib_axes(angles), np.random.default_rng(0)
    collars = 50 * (np.indices((14, 14)).reshape(2, -1).T + random.uniform(-0.2, 0.2, (196, 2)))
    points = np.column_stack([collars.repeat(12, axis=0), np.tile(2 * np.arange(12), 196)]) @ axes
    fields = gaussian_values(points, peer_model("spherical", ranges, angles, 0.85), 0.15, 1, 8)
    found = []
    for values in fields.T:
        samples = replace(Samples.at(points, values), holes=np.arange(196).repeat(12))
        model = fit_model(samples, "normal-scores", settings, np.ones(1)).model
        found.append(model.covariance(50 * axes[:2]).mean())
    return np.array(found)


@pytest.mark.parametrize(
    ("angles", "given"), [((0, 0, 0), False), ((40, -60, 0), False), ((40, -60, 0), True)]
)
def test_thin_layers_are_followed_from_hole_to_hole(angles, given):
    settings = FitSettings(angles=angles if given else None)
    found = correlations_between_holes((300, 300, 10), angles, settings)
    assert found == pytest.approx(0.85 * (1 - 1.5 / 6 + 0.5 / 6**3), abs=0.1)


def test_a_thin_deposit_does_not_pass_for_layers():
    assert correlations_between_holes((12, 12, 12), (0, 0, 0)).max() < 0.1


def test_a_few_noisy_holes_do_not_pass_for_anisotropy():
    """Each direction's short lags come from a few holes, and holes differ in their noise."""
    holes, ratios = drillholes(40, 200, 4, 300), []
    fields = gaussian_values(holes.points, peer_model("spherical", (150,) * 3, sill=0.8), count=5)
    for seed, field in enumerate(fields.T):
        random = np.random.default_rng(seed)
        values = field + random.normal(0, random.lognormal(-1.3, 0.7, 40)[holes.holes])
        model = fit_model(replace(holes, values=values[:, None]), "normal-scores").model
        radii = main_structure(model).ranges.radii
        ratios.append(max(radii) / min(radii))
    assert np.median(ratios) < 1.5


def test_the_coregionalization_is_valid_and_finds_the_cross_sills():
    mixing, noise = np.array([[1, 0], [0.6, 0.6], [-0.8, 0.3]]), np.diag([0.1, 0.3, 0.2])
    points = np.vstack([POINTS[:1200], POINTS[:300] + 1])  # Only close pairs show a nugget.
    values = gaussian_values(points, peer_model("spherical", (40, 40)), count=2) @ mixing.T
    values += np.random.default_rng(1).normal(size=values.shape) @ np.sqrt(noise)
    values[::3, 1] = np.nan
    units = np.array([1, 1000, 0.01])
    model = fit_model(Samples.at(points, values * units, "abc")).model
    scale = np.outer(units, units)
    nugget, parts = (
        model.nugget / scale,
        [structure.sills / scale for structure in model.structures],
    )
    assert np.linalg.eigvalsh([nugget, *parts]).min() >= -1e-12
    # About 150 independent patches leave a standard error of 0.08 in a variance.
    assert sum(parts) == pytest.approx(mixing @ mixing.T, abs=0.2)
    assert nugget == pytest.approx(noise, abs=0.1)


def test_noise_is_pure_nugget():
    noise = np.random.default_rng(0).normal(size=(10, 400))
    models = [fit_model(Samples.at(POINTS[:400], values)).model for values in noise]
    assert sum(not model.structures for model in models) >= 8  # The test's level is 10 %.
    assert [model.sills.item() for model in models] == pytest.approx(noise.var(axis=1), rel=0.01)


def test_without_pairs_there_is_no_fit(plane):
    assert fit_model(Samples.at(POINTS, plane[:, 0]), settings=FitSettings(reach=1e-3)) is None


def test_shifting_and_scaling_change_only_the_units(plane):
    plain = fit_model(Samples.at(POINTS, plane[:, 0])).model
    moved = fit_model(Samples.at(POINTS / 1000 + 7e6, 5 + 100 * plane[:, 0])).model
    lags = np.random.default_rng(0).normal(0, 20, (50, 3)) * [1, 1, 0]
    assert moved.variogram(lags / 1000) == pytest.approx(1e4 * plain.variogram(lags), rel=0.01)


def test_what_is_fixed_stays_fixed(plane):
    settings = FitSettings(("gaussian", "exponential"), nugget=0.25, angles=(100, 0, 0))
    model = fit_model(Samples.at(POINTS, plane[:, 0]), "normal-scores", settings, np.ones(1)).model
    assert (model.nugget.item(), model.sills.item()) == pytest.approx((0.25, 1))
    assert {s.shape for s in model.structures} <= {"gaussian", "exponential"}
    assert {s.ranges.angles for s in model.structures} == {(100, 0, 0)}
    round_one = fit_model(
        Samples.at(POINTS, plane[:, 0]), settings=FitSettings(isotropic=True)
    ).model
    assert len(set(main_structure(round_one).ranges.radii)) == 1
