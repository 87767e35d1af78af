"""`domains`, with grade shells, solids, unassayed core and the spread of metal."""

from itertools import groupby, product

import numpy as np
import pandas as pd
import pytest
from deposits import at_points, holes, places, with_grades
from scipy import ndimage
from scipy.spatial import KDTree
from shapes import box, surface, write_obj

from orecast import Grid, InputError, tools
from orecast.deposit.intercepts import best_stretches
from orecast.resource.curves import volume_shares
from support import said

HOLES = holes(9, 20, 70)
POINTS = np.random.default_rng(0).uniform((0, 0, -70), (160, 160, 0), (40_000, 3))
CELLS = {"extent": (0, 0, 160, 160), "z_range": (-70, 0), "cell_size": (4, 4, 1)}
RUN = {"value": "rock", "realizations": 12, "seed": 1, **CELLS}


def rocks(points):
    """A folded vein that ends at x = 110, and a pipe that it cuts."""
    x, y, z = points.T
    vein = (np.abs(z + 20 + 0.2 * y - 7 * np.sin(x / 25)) < 3) & (x < 110)
    return np.where(vein, "vein", np.where(np.hypot(x - 100, y - 100) < 42, "pipe", "host"))


LOGS = HOLES.assign(rock=rocks(places(HOLES)))


@pytest.fixture(scope="module")
def bodies(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bodies")
    outputs = {
        "output": folder / "a.tif",
        "probability": folder / "p.tif",
        "solids": folder / "a.obj",
    }
    return tools.domains(samples=LOGS, **RUN, **outputs)


def dice(run, name):
    found, truth = at_points(run.data, POINTS) == run["categories"][name], rocks(POINTS) == name
    return np.mean(2 * (found & truth).sum(axis=1) / (found.sum(axis=1) + truth.sum()))


def test_each_body_gets_its_shape_and_its_volume(bodies):
    found = {own["name"]: own for own in bodies["model"]["bodies"]}
    assert {name: own["shape"] for name, own in found.items()} == {
        "vein": "thin",
        "pipe": "massive",
        "host": "massive",
    }
    assert found["vein"]["thickness"] == pytest.approx(6, rel=0.1)
    assert found["vein"]["hidden_holes"]["skill"] > 0.5
    # The pipe is a sixth larger than these holes show, so the nearest log is the measure.
    nearest = LOGS.rock.to_numpy()[KDTree(places(LOGS)).query(POINTS)[1]]
    for name in ("vein", "pipe"):
        low, middle, high = bodies["volumes"][name]
        assert middle == pytest.approx(np.mean(nearest == name) * 160 * 160 * 70, rel=0.1)
        truth = rocks(POINTS) == name
        assert 0.6 * middle < low < truth.mean() * 160 * 160 * 70 < high < 1.4 * middle
        chance = np.mean(at_points(bodies.data, POINTS) == bodies["categories"][name], axis=0)
        assert np.mean((chance - truth) ** 2) < 0.7 * np.mean((nearest == name) != truth)
    assert dice(bodies, "vein") > 0.78


def test_bodies_fill_space_honour_the_logs_and_hang_together(bodies):
    values, codes = bodies.data.read(), bodies["categories"]
    assert set(np.unique(values)) == set(codes.values())
    found = at_points(bodies.data, places(LOGS))
    on = ~np.isnan(found[0])
    assert np.all(found[:, on] == LOGS.rock.map(codes).to_numpy()[on])
    assert bodies["fallbacks"]["logged_apart"] < 0.03 * found[:, on].size
    for own in values:
        sizes = np.bincount(ndimage.label(own == codes["vein"], np.ones((3, 3, 3)))[0].ravel())[1:]
        assert sizes.max() > 0.97 * sizes.sum()
    ends = [bodies.data.grid.x[np.nonzero(own == codes["vein"])[2]] for own in values]
    assert 100 < np.median([np.quantile(own, 0.995) for own in ends]) < 124  # A hit, and a miss.


def test_the_layering_beats_no_layering_and_indicators_in_a_vein(bodies):
    massive = tools.domains(samples=LOGS, **RUN, thin="none")
    indicators = tools.sis(samples=LOGS, **RUN)
    assert dice(bodies, "vein") > max(dice(massive, "vein"), dice(indicators, "vein")) + 0.05


def test_a_given_surface_carries_a_vein_between_holes_that_are_too_far_apart(tmp_path):
    sheet = surface(lambda x, y: -20 - 0.2 * y + 7 * np.sin(x / 25), -20, 180, 60)
    few = LOGS[(LOGS.X.round(-1) % 60 == 0) & (LOGS.X < 110)].replace({"pipe": "host"})
    given = RUN | {"samples": few, "realizations": 4}
    followed = tools.domains(**given, follow_surface=write_obj(tmp_path / "wall.obj", sheet))
    assert dice(followed, "vein") > dice(tools.domains(**given), "vein") + 0.1


def test_a_realization_depends_only_on_its_number(bodies):
    fewer = tools.domains(samples=LOGS, **RUN | {"realizations": 2, "threads": 1})
    np.testing.assert_array_equal(fewer.data.read(), bodies.data.read()[:2])


@pytest.mark.parametrize("ending", ["obj", "dxf"])
def test_a_solid_is_read_back_with_the_mean_volume(bodies, tmp_path, ending):
    path = bodies["solids"]
    if ending == "dxf":
        tools.extract(input=bodies, solids=(path := tmp_path / "a.dxf"))
    samples = with_grades(HOLES)
    run = tools.krige(samples=samples, value="V", domains=f"{path}:vein", cell_size=10)
    (solid,) = run["solids"]
    mean = bodies["proportions"]["vein"] * 160 * 160 * 70
    assert (solid["volume"], solid["open_edges"]) == (pytest.approx(mean, rel=0.01), 0)
    assert run["domains"][0]["samples"] == pytest.approx(np.sum(LOGS.rock == "vein"), rel=0.2)


def test_grades_follow_the_vein_and_recovery_parts_the_spread(bodies):
    samples = with_grades(LOGS).assign(rock=LOGS.rock)
    grades = tools.sgs(
        samples=samples, value="V", domains=bodies, realizations=12, seed=1, trend="none"
    )
    assert [own["domain"] for own in grades["model"]["unfolding"]] == ["vein"]
    assert "give the run's --domains" in said(tools.recovery(input=grades, cutoff=0))
    spread = tools.recovery(input=grades, domains=bodies, cutoff=0)["spread"]
    assert [own["domain"] for own in spread] == ["all", "host", "pipe", "vein"]
    assert all(
        0 < own["volume"] < 1 and own["volume"] + own["grade"] == pytest.approx(1) for own in spread
    )


def test_the_share_of_volume_in_the_spread_of_metal():
    tonnes, grades = np.random.default_rng(0).normal(
        [[[100]], [[2]]], [[[3]], [[0.08]]], (2, 20_000, 1)
    )
    shares = volume_shares((tonnes * grades)[..., None], tonnes)
    np.testing.assert_allclose(shares, 0.03**2 / (0.03**2 + 0.04**2), atol=0.015)


def test_bodies_stay_under_the_ground_and_pass_validation(tmp_path):
    ground = write_obj(tmp_path / "ground.obj", surface(lambda x, y: -3.4 - 0.02 * x))
    LOGS[LOGS.Z < -3.4 - 0.02 * LOGS.X].to_csv(samples := tmp_path / "logs.csv", index=False)
    given = RUN | {"groups": "ore=vein,pipe", "cell_size": (8, 8, 2), "topography": ground}
    run = tools.domains(samples=samples, **given, output=tmp_path / "a.tif")
    assert sum(own[1] for own in run["volumes"].values()) == pytest.approx(160 * 160 * 65, rel=0.01)
    report = tools.validate(input=tmp_path / "a.tif", samples=samples, output=tmp_path / "a.html")
    verdicts = {check["name"]: check["verdict"] for check in report["checks"]}
    assert verdicts["Samples of rock honoured"] == verdicts["Hidden-hole skill of rock"] == "pass"
    grades = tools.sgs(
        samples=with_grades(LOGS).assign(rock=LOGS.rock),
        value="V",
        domains=run,
        realizations=1,
        seed=1,
        trend="none",
    )
    assert [own["samples"] for own in grades["domains"]] == [
        np.sum(LOGS.rock == "host"),
        np.sum(LOGS.rock != "host"),
    ]


def test_hidden_holes_score_it_against_sis():
    found = tools.crossvalidate(samples=LOGS, method="domains", **RUN, folds=2)
    assert found["crps_ratio"] < found["sis"]["crps_ratio"] < 1
    assert found["samples"] == found["sis"]["samples"]


def test_odd_logs_get_a_message_or_a_fallback():
    logs = LOGS[LOGS.hole < "H027"].copy()
    logs.loc[(logs.hole == "H010") & (logs.Z < -50), "rock"] = "skarn"
    logs.loc[logs.index[:2], "rock"] = "fault"
    twin = logs[logs.hole == "H020"].assign(hole="twin", X=lambda own: own.X + 0.3, rock="pipe")
    given = RUN | {"samples": pd.concat([logs, twin]), "realizations": 2, "cell_size": (8, 8, 2)}
    run = tools.domains(**given)
    assert "log different rocks" in said(run)
    assert min(run["volumes"][rock][1] for rock in ("skarn", "fault")) > 0
    for more, words in [
        ({"thin": "reef"}, "never logged"),
        ({"thin": "skarn", "plane": (10, 0)}, "both set the layering"),
        ({"groups": "ore=reef"}, "never logs"),
        ({"groups": "ore"}, "Write it like"),
        ({"groups": "a=vein;b=vein"}, "in two groups"),
        ({"groups": "all=*"}, "nothing varies"),
        ({"min_length": 4}, "Give --shell-cutoff"),
    ]:
        with pytest.raises(InputError, match=words):
            tools.domains(**given, **more)


@pytest.mark.parametrize("shortest", [1, 2, 3])
def test_a_shell_has_the_stretches_that_brute_force_finds(shortest):
    def allowed(inside):
        runs = [(key, len(list(own))) for key, own in groupby(inside)]
        inner = (length for n, (key, length) in enumerate(runs) if key or 0 < n < len(runs) - 1)
        return all(length >= shortest for length in inner)

    choices = np.array([own for own in product([False, True], repeat=10) if allowed(own)])
    for excess in np.random.default_rng(0).normal(-0.2, 1, (30, 10)):
        for cost in (0, 0.7):
            gains = choices @ excess - cost * np.sum(np.diff(1 * choices, prepend=0) > 0, axis=1)
            found = best_stretches(excess, shortest, cost)
            np.testing.assert_array_equal(found, choices[np.argmax(gains)])


def test_a_grade_shell_finds_the_vein_and_ignores_lone_highs():
    rng = np.random.default_rng(0)
    grades = np.where(LOGS.rock == "vein", 3, np.where(rng.random(len(LOGS)) < 0.02, 1.5, 0.1))
    samples = HOLES.assign(Au=grades)
    run = tools.domains(samples=samples, **RUN | {"value": "Au"}, shell_cutoff=1, min_length=4)
    run["categories"]["vein"] = run["categories"]["shell"]
    assert dice(run, "vein") > 0.72
    filled = tools.sgs(
        samples=samples, value="Au", domains=run, realizations=1, seed=1, trend="none"
    )
    assert filled["domains"][0]["naive_mean"] > 2.7
    with pytest.raises(InputError, match="No sample is in a shell"):
        tools.domains(samples=samples, value="Au", shell_cutoff=9)


def test_scattered_samples_in_plan_give_massive_bodies():
    samples = pd.DataFrame(POINTS[:300, :2], columns=[*"XY"])
    samples["rock"] = np.where(np.hypot(samples.X - 80, samples.Y - 80) < 50, "in", "out")
    run = tools.domains(samples=samples, value="rock", grid=Grid((0, 0), (2, 2), (80, 80)), seed=1)
    assert run["volumes"]["in"][1] == pytest.approx(np.pi * 50**2, rel=0.08)


def test_unassayed_core_is_counted_and_may_be_barren(tmp_path):
    collars = {"hole": ["A", "B"], "X": [0, 9], "Y": [0, 0], "Z": [0, 0], "depth": [8, 4]}
    assays = {"hole": ["A", "A"], "from": [1, 2], "to": [2, 4], "Cu": [4.0, 2.0]}
    assays |= {"Au": [1.0, np.nan], "SG": [3.0, 3.0]}
    logs = {"hole": ["A", "A"], "from": [0, 4], "to": [4, 8], "rock": ["ore", "waste"]}
    solid = write_obj(tmp_path / "top.obj", box((-1, -1, -2), (10, 1, 0)))
    given = {
        "collars": collars,
        "intervals": assays,
        "lithology": logs,
        "length": 2,
        "domains": solid,
    }
    missing, barren, logged = (
        tools.composite(**given, unassayed=own) for own in ("missing", "barren", "logged")
    )
    assert missing["unassayed"] == {
        "share": 0.75,
        "by_hole": {"A": 0.625, "B": 1},
        "by_rock": {"ore": 0.25, "waste": 1},
        "by_domain": {"top": 0.75},
    }
    assert missing.data.Cu.tolist() == [4, 2]
    np.testing.assert_array_equal(barren.data.Cu, [2, 2, 0, 0, 0, 0])
    np.testing.assert_array_equal(barren.data.Au, [0.5, np.nan, 0, 0, 0, 0])
    np.testing.assert_array_equal(barren.data.SG, [3, 3, *[np.nan] * 4])
    assert logged.data.rock.tolist() == ["ore", "ore", "waste", "waste", "unlogged", "unlogged"]
    assert barren["grades"][0]["metal"] == missing["grades"][0]["assay_metal"] == 8
