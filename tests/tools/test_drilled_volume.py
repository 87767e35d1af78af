"""The default cells of a 3D run, and what `validate` and `recovery` say of cells beyond them."""

import numpy as np
import pandas as pd
import pytest
from deposits import at_points, holes, places, with_grades
from models import Model
from scipy.spatial import ConvexHull, KDTree

from orecast import InputError
from orecast.tools import extract, krige, recovery, sgs, sis, validate
from support import said

TABLE = with_grades(holes())  # 36 holes of 40 on 100 by 100.
QUICK = {"value": "V", "variogram": Model((90, 90, 25)).file, "realizations": 3, "seed": 1}
BOX = {"extent": (-150, -150, 250, 250), "z_range": (-40, 24), "cell_size": 8}


def run(table=TABLE, **options):
    return sgs(samples=table, **QUICK | options)


def filled(result, points):
    return np.isfinite(at_points(result.data, np.array(points, float))[0])


def verdicts(result, table=TABLE):
    return {c["name"]: c["verdict"] for c in validate(input=result, samples=table)["checks"]}


@pytest.fixture(scope="module")
def plain():
    return run()


def test_the_volume_is_the_pattern_with_a_margin_of_half_a_spacing(plain):
    volume = plain["volume"]["volume"]
    assert volume == pytest.approx(120 * 120 * 40, rel=0.2)
    assert volume == np.isfinite(plain.data.read()[0]).sum() * np.prod(plain.data.grid.cell_size)
    assert filled(
        plain, np.random.default_rng(0).uniform((0, 0, -38), (100, 100, -2), (500, 3))
    ).all()
    assert not filled(plain, [(50, 50, 3), (50, 50, -48), (130, 50, -20)]).any()
    assert max(plain.data.grid.cell_size) <= 5


def test_a_stray_hole_changes_neither_cells_nor_tonnes(plain):
    far = TABLE[TABLE.hole == "H000"].assign(hole="far", X=3000, V=50.0)
    found = run(pd.concat([TABLE, far]))
    assert found.data.grid == plain.data.grid
    assert found["means"]["V"] == pytest.approx(plain["means"]["V"], rel=0.03)
    assert found["volume"]["stray_samples"] == len(far)
    assert "far from all others" in said(found)


def test_holes_without_names_give_the_same_volume(plain):
    assert run(TABLE.drop(columns="hole"))["volume"] == plain["volume"]


def test_a_hillside_has_no_air_though_one_hole_starts_underground():
    hill = TABLE.assign(Z=TABLE.Z + 0.5 * TABLE.X)
    found = run(hill[(hill.hole != "H014") | (TABLE.Z < -30)])
    x, y = np.random.default_rng(0).uniform(5, 95, (2, 300))
    assert not filled(found, np.c_[x, y, 0.5 * x + 5]).any()
    assert filled(found, np.c_[x, y, 0.5 * x - 5]).all()


@pytest.mark.parametrize(("slope", "most"), [(0, 1.3), (0.4, 1.6)])
def test_a_seam_between_distant_holes_keeps_its_thickness(slope, most):
    seam = with_grades(holes(spacing=200, depth=10))
    volume = run(seam.assign(Z=seam.Z + slope * seam.X))["volume"]["volume"]
    assert 0.8 < volume / (1200 * 1200 * 10) < most


def test_the_rock_between_distant_sections_counts():
    sections = TABLE.assign(X=(TABLE.X / 20).round() * 70)
    assert filled(run(sections), [(x, 50, -20) for x in range(0, 350, 5)]).all()


@pytest.mark.parametrize("count", [1, 2, 5])
def test_few_holes_run_on_defaults(count):
    table = TABLE[TABLE.hole < f"H00{count}"]
    found = sgs(samples=table, value="V", realizations=2, seed=1)
    assert filled(found, places(table)).all()
    collars = places(table[table.Z == -1])
    apart = np.linalg.norm(collars[:, None] - collars, axis=2)
    radii = apart.sum(axis=1) / (count - 1) / 2 if count > 1 else np.array([2.0])
    radii = radii.clip(np.median(radii))
    plan = np.random.default_rng(0).uniform(-60, 140, (1_000_000, 2))
    discs = (np.linalg.norm(plan[:, None] - collars[:, :2], axis=2) <= radii).any(axis=1)
    assert found["volume"]["volume"] == pytest.approx(discs.mean() * 200**2 * 40, rel=0.1)
    assert "judging one needs 8 drillholes" in said(found)


def test_a_given_reach_is_a_plain_distance_on_any_grid():
    found = run(reach=30, **BOX)
    grid = found.data.grid
    z, y, x = np.meshgrid(grid.z, grid.y, grid.x, indexing="ij")
    gaps = KDTree(places(TABLE)).query(np.stack([x, y, z], axis=-1))[0]
    assert np.array_equal(np.isfinite(found.data.read()[0]), gaps <= 30)
    with pytest.raises(InputError, match="measured from the samples"):
        run(None, reach=30, **BOX)


def test_samples_are_declustered_by_the_cells_nearest_them():
    dense = with_grades(holes(4, spacing=4, seed=1)).assign(V=9.0, hole=lambda t: t.hole + "b")
    table = pd.concat([TABLE, dense.assign(X=dense.X + 45, Y=dense.Y + 45)])
    found = run(table)
    grid, cells = found.data.grid, np.nonzero(np.isfinite(found.data.read()[0]))
    centres = np.c_[grid.x[cells[2]], grid.y[cells[1]], grid.z[cells[0]]]
    polygonal = table.V.to_numpy()[KDTree(places(table)).query(centres)[1]].mean()
    assert found["domains"][0]["declustered_mean"] == pytest.approx(polygonal, rel=0.02)


def test_kriging_fills_the_same_cells(plain):
    kriged = krige(samples=TABLE, value="V").data["output"].read()[0]
    assert np.array_equal(np.isnan(kriged), np.isnan(plain.data.read()[0]))


def test_validate_fails_tonnes_in_the_air_and_in_undrilled_rock(plain):
    right, wrong = verdicts(plain), verdicts(run(**BOX))
    for what in ("Tonnes", "Metal"):
        for where in ("far from the samples", "above the surface"):
            assert (right[f"{what} {where}"], wrong[f"{what} {where}"]) == ("pass", "fail")


def test_a_grid_that_reaches_far_under_the_holes_fails():
    deep = run(extent=(0, 0, 100, 100), z_range=(-100, 0), cell_size=5)
    assert verdicts(deep)["Tonnes far from the samples"] == "fail"


def test_grades_in_simulated_domains_are_judged_by_the_holes_of_the_domains(tmp_path):
    path = tmp_path / "rocks.tif"
    sis(samples=TABLE, value="rock", cell_size=5, realizations=3, seed=1, output=path)
    assayed = TABLE[(TABLE.X < 50) & (TABLE.Z < -10)]
    for domains in (path, extract(input=path, realization=1)):
        grades = run(assayed, domains=domains)
        checks = validate(input=grades, samples=assayed, domains=domains)["checks"]
        shares = {check["name"]: check["value"] for check in checks}
        assert shares["Tonnes far from the samples"] == shares["Tonnes above the surface"] == 0
        assert recovery(input=grades, cutoff=0)["extrapolated"][0]["tonnes_beyond_reach"] == 0
    alone = run(assayed, grid=grades.data.grid)
    assert verdicts(alone, assayed)["Tonnes far from the samples"] == "fail"


def test_validate_fails_a_model_that_hidden_holes_contradict(plain):
    names = ["Hidden-hole skill of V"] + [
        f"Coverage of hidden {w} of V" for w in ("samples", "holes' means")
    ]
    assert "fail" not in [verdicts(plain)[name] for name in names]
    patchy = with_grades(holes(), (6, 6, 60))
    wrong = verdicts(
        run(patchy, variogram=Model((3000, 3000, 3000)).file, fixed_histogram=True), patchy
    )
    assert [wrong[name] for name in names] == ["fail"] * 3


def test_recovery_states_the_share_that_is_extrapolated(plain, tmp_path):
    run(**BOX, output=tmp_path / "box.tif")
    box = recovery(input=tmp_path / "box.tif", cutoff=0, density=1)
    (found,), (drilled,) = box["extrapolated"], recovery(input=plain, cutoff=0)["extrapolated"]
    among = ConvexHull(places(TABLE)[:, :2]).volume
    assert drilled["tonnes"] == pytest.approx(1 - among * 40 / plain["volume"]["volume"], abs=0.02)
    assert drilled["metal"] == pytest.approx(drilled["tonnes"], abs=0.1)
    assert 1 - among * 64 / (400**2 * 64) <= found["tonnes"] + 0.002
    assert found["tonnes"] <= 1 - among * 40 / (400**2 * 64)
    assert found["metal_beyond_reach"] > 0.7 and any("extrapolated" in w for w in box["warnings"])
    assert drilled["tonnes_beyond_reach"] == 0
    assert recovery(input=extract(input=plain, level=3), cutoff=0)["extrapolated"] is None
