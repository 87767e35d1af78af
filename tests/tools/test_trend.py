"""Local histograms and the doubt in the histogram, around every method of grades."""

import numpy as np
import pandas as pd
import pytest
from deposits import at_points, holes, places, plain_crps, waves
from scipy import stats
from scipy.spatial import KDTree

from orecast import Grid, InputError, tools
from orecast.methods.common.trend import ZoneTrend
from orecast.tools import sgs, validate
from support import sample_table, smooth_field

GRID = Grid((-5, -5, -30), (5, 5, 2), (26, 26, 15))


def truth(points):
    """A rich, erratic pipe in poor, even rock, with a part W of the grade."""
    rich = np.hypot(points[:, 0] - 60, points[:, 1] - 60) < 38
    first, second = (waves(points, (14, 14, 14), seed) for seed in (1, 2))
    grade = np.where(rich, 4 * np.exp(0.7 * first), 0.2 * np.exp(0.2 * first))
    return grade, grade / (1 + np.exp(second))


TABLE = holes(9, spacing=15, depth=30)
TABLE["V"], TABLE["W"] = truth(places(TABLE))
GIVEN = {"samples": TABLE, "value": "V", "grid": GRID, "seed": 1}
PROBES = np.random.default_rng(0).uniform((0, 0, -30), (120, 120, 0), (3000, 3))
RADII = np.hypot(*(PROBES[:, :2] - 60).T)


@pytest.fixture(scope="module")
def local():
    return sgs(**GIVEN)


def test_a_trend_is_chosen_where_it_forecasts_the_truth_better(local):
    assert local["model"]["trend"]["kind"] == "local"
    found, plain = (at_points(own.data, PROBES) for own in (local, sgs(**GIVEN, trend="none")))
    grades = truth(PROBES)[0]
    assert plain_crps(found, grades) < plain_crps(plain, grades)
    assert found.mean() == pytest.approx(grades.mean(), rel=0.1)
    assert np.mean(found[:, RADII > 55] > 1) < 0.04


def test_no_trend_is_chosen_for_a_smooth_stationary_grade():
    smooth = TABLE.assign(V=np.exp(np.sin(TABLE.X / 15) + np.cos(TABLE.Y / 12 + TABLE.Z / 20)))
    found = sgs(**GIVEN | {"samples": smooth}, realizations=1)["model"]["trend"]
    assert found["kind"] == "none" and found["crps_change"] > 0


def test_a_trend_that_forecasts_as_well_is_chosen_if_one_histogram_adds_metal(monkeypatch):
    def pipe(points):
        rich = np.hypot(points[:, 0] - 60, points[:, 1] - 60) < 25
        return np.where(rich, 4, 0.05) * np.exp(0.7 * waves(points, (6, 6, 6), 1))

    def tied(*given, trial=ZoneTrend.trial):
        alone, _, *sums = trial(*given)
        return np.array([alone, 1.01 * alone, *sums])

    monkeypatch.setattr(ZoneTrend, "trial", tied)
    given = GIVEN | {"samples": TABLE.assign(V=pipe(places(TABLE))), "realizations": 4}
    chosen, plain = sgs(**given), sgs(**given, trend="none")
    assert "more metal than the nearest samples" in " ".join(chosen["notes"])
    better, worse = (abs(own["means"]["V"] - pipe(PROBES).mean()) for own in (chosen, plain))
    assert better < worse


def test_the_recorded_model_and_the_seed_give_realization_k_again(local):
    again = sgs(**GIVEN, variogram=local, realizations=3, threads=1)
    assert np.array_equal(again.data.read(), local.data.read()[:3])
    with pytest.raises(InputError, match="comes from a run with a trend"):
        sgs(**GIVEN, variogram=local, trend="none")


def test_cells_next_to_a_sample_are_like_it(local):
    above = at_points(local.data, places(TABLE.assign(X=TABLE.X + 5 * np.sign(60 - TABLE.X))))
    assert (
        stats.spearmanr(above.mean(axis=0), TABLE.V)[0] > 0.6
    )  # Little but the zone carries so far.
    assert validate(input=local, samples=TABLE)["failed"] == 0


@pytest.fixture(scope="module")
def images():
    one = Grid((0, 0, 0), (5, 5, 2), (30, 30, 16))
    first, second = (smooth_field(one.shape, 1, seed) for seed in (1, 2))
    return [(first, one), (first + 0.6 * second, one)]


@pytest.mark.parametrize("name", ["cosim", "ppmt", "block_maf", "joint_hosim", "hosim"])
def test_samples_limits_and_correlations_hold_under_a_trend(name, images):
    options = {
        "cosim": {"slope": 1, "intercept": 0},
        "ppmt": {"total_limit": 12},
        "block_maf": {"discretization": (1, 1, 1)},
        "joint_hosim": {"training_image": images, "effort": "fast"},
        "hosim": {"value": "V", "effort": "fast"},
    }[name]
    run = getattr(tools, name)(**GIVEN | {"value": "V,W"} | options, trend="local", realizations=4)
    (domain,) = run["domains"]
    for variable in run.data.variables:
        held = at_points(run.data, places(TABLE), variable)
        assert np.all(held == np.float32(TABLE[variable]))
        declustered = domain["declustered_mean"] / domain["naive_mean"]
        assert 0.8 < run["means"][variable] / TABLE[variable].mean() < 1.2 * declustered
    if name != "hosim":
        v, w = (run.data.read(variable=own).ravel() for own in "VW")
        assert stats.spearmanr(v, w)[0] == pytest.approx(
            stats.spearmanr(TABLE.V, TABLE.W)[0], abs=0.07
        )
        assert name != "cosim" or np.all(w <= v)
        assert name != "ppmt" or np.sum(v + w > 12) <= 4 * np.sum(TABLE.V + TABLE.W > 12)


@pytest.mark.parametrize("name", ["sgs", "block_hosim", "block_maf"])
def test_blocks_keep_the_mean_of_points_and_vary_less(name, local):
    blocks = Grid(GRID.origin, (10, 10, 6), (13, 13, 5))
    given = GIVEN | {"grid": blocks, "value": "V,W" if name == "block_maf" else "V"}
    run = getattr(tools, name)(**given, discretization=(2, 2, 3), trend="local")
    averages = local.data.read().reshape(20, 5, 3, 13, 2, 13, 2).mean(axis=(2, 4, 6))
    assert run["means"]["V"] == pytest.approx(averages.mean(), rel=0.07)
    assert run.data.read(variable="V").std() == pytest.approx(averages.std(), rel=0.12)


def test_the_histogram_follows_a_raster_beyond_the_samples():
    x, y = np.meshgrid(GRID.x, GRID.y)
    plan = Grid(GRID.origin[:2], GRID.cell_size[:2], GRID.size[:2])
    given = GIVEN | {"samples": TABLE[TABLE.X < 65], "realizations": 6}
    found = at_points(sgs(**given, trend=(np.hypot(x - 60, y - 60), plan)).data, PROBES)
    east = PROBES[:, 0] > 80
    assert found[:, east & (RADII < 30)].mean() > 10 * found[:, east & (RADII > 48)].mean()


def test_holes_closer_than_the_default_cells_are_not_held():
    twins = TABLE[TABLE.hole > "H060"].assign(X=lambda t: t.X + 0.4, hole=lambda t: t.hole + "b")
    table = pd.concat([TABLE, twins.assign(V=truth(places(twins))[0])], ignore_index=True)
    run = sgs(samples=table, value="V", realizations=3, seed=1, trend="local")
    held = np.all(at_points(run.data, places(table)) == np.float32(table.V), axis=0)
    crowded = KDTree(places(twins)).query(places(table))[0] < 1
    assert held[~crowded].mean() > 0.7 and held[crowded].mean() < 0.01
    checks = validate(input=run, samples=table)["checks"]
    assert [c["verdict"] for c in checks if "honoured" in c["name"]] == ["pass"]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"trend": "loca"}, "Use auto, none, local"),
        ({"trend": "local", "transform": "raw"}, "raw does not use"),
    ],
)
def test_a_trend_that_cannot_be_is_refused(given, message):
    with pytest.raises(InputError, match=message):
        sgs(**GIVEN | given)


def test_the_spread_of_the_mean_is_that_of_ordinary_kriging():
    """With a pure nugget, the mean of n samples errs by their deviation over the root of n."""
    table = sample_table(smooth_field((60, 60), 0.01), 100)[0]
    nugget = {"format": 1, "models": [{"nugget": 1, "structures": []}]}
    given = {"samples": table, "value": "V", "variogram": nugget, "decluster": "none", "seed": 1}
    given |= {"cell_size": 1, "realizations": 400}
    doubted, fixed = (
        sgs(**given, fixed_histogram=own).data.read().mean(axis=(1, 2)).std()
        for own in (False, True)
    )
    assert doubted == pytest.approx(table.V.std() / 10, rel=0.15)
    assert fixed == pytest.approx(table.V.std() / 60, rel=0.15)


def test_dense_samples_leave_the_histogram_little_doubt():
    table = sample_table(np.exp(smooth_field((60, 60), 4) / 2), 900)[0]
    means = sgs(samples=table, value="V", cell_size=1, seed=1).data.read().mean(axis=(1, 2))
    assert means.std() < 0.01 * means.mean()
