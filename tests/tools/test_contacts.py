import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist

from orecast import Grid, InputError, tools
from orecast.ensemble import Layout, MemoryEnsemble
from support import JURA, run_json, said, sample_table, smooth_field, write_raster

SHAPE = (90, 120)


def ground(kind, seed, shape=SHAPE):
    """Grades and rocks (1 or 2), with a wandering contact."""
    depth = smooth_field(shape, 9, seed)
    one, other = (smooth_field(shape, 4, seed + n) for n in (100, 200))
    noise = 0.3 * np.random.default_rng(seed).normal(size=shape)
    grades = {
        "unrelated to the rocks": one,
        "gradual": one + 2 * depth,
        "jump": one + 2 * (depth > 0),
        "independent": np.where(depth > 0, one, other),
    }
    return 10 + grades[kind] + noise, 1 + (depth > 0)


def sampled(grades, rocks, count, seed=0):
    table, cells = sample_table(grades, count, seed, corner=(1000, 1000, 0))
    return table.assign(Rock=np.array(["", "Ore", "Waste"])[rocks[cells]])


@pytest.mark.parametrize(
    ("kind", "reading"),
    [
        ("unrelated to the rocks", "soft"),
        ("gradual", "soft"),
        ("jump", "hard"),
        ("independent", "hard"),
    ],
)
@pytest.mark.parametrize("seed", range(3))
def test_a_known_contact_is_read_in_samples_and_in_a_grid(kind, reading, seed, tmp_path):
    grades, rocks = ground(kind, seed)
    from_samples = tools.contacts(
        samples=sampled(grades, rocks, 1200), value="V", rock="Rock", lags=4
    )
    from_cells = tools.contacts(
        input=write_raster(tmp_path / "grades.tif", grades),
        domains=write_raster(tmp_path / "rocks.tif", rocks),
        lags=4,
    )
    for (found,) in (from_samples["contacts"], from_cells["contacts"]):
        assert found["reading"] == reading
        assert kind != "jump" or found["step"] == pytest.approx(2, abs=0.35)


def test_a_jump_is_read_in_3d():
    table = sampled(*ground("jump", 0, (30, 40, 40)), 2500)
    (found,) = tools.contacts(samples=table, value="V", rock="Rock", lags=3)["contacts"]
    assert found["reading"] == "hard"
    assert found["step"] == pytest.approx(2, abs=0.35)


def test_the_cross_correlogram_is_that_of_all_pairs():
    table = sampled(*ground("gradual", 0), 400)
    table.loc[::7, "V"] = np.nan
    table["W"] = 1.0
    found = tools.contacts(samples=table, value="V,W", rock="Rock", lag_size=3.3, lags=4).data
    found = found.query("measure == 'cross-correlation' and variable == 'V'")
    ore, waste = (own for _, own in table.dropna().groupby("Rock"))
    distances = cdist(ore[["X", "Y"]], waste[["X", "Y"]])
    classes = np.maximum(np.round(distances / 3.3), 1)
    assert len(found) == 4
    for lag, row in enumerate(found.to_dict("records"), 1):
        heads, tails = np.nonzero(classes == lag)
        assert row["count"] == len(heads)
        assert row["distance"] == pytest.approx(distances[heads, tails].mean())
        assert row["value"] == pytest.approx(
            np.corrcoef(ore.V.iloc[heads], waste.V.iloc[tails])[0, 1]
        )


def test_the_profile_of_a_grade_that_is_the_distance_is_the_distance(tmp_path):
    x = np.broadcast_to((np.arange(40) + 0.5) * 5, (12, 40))
    grades, rocks = np.abs(x - 80), 1 + (x > 80)
    place = {"cell": 5, "corner": (1000, 1000)}
    table, _ = sample_table(grades, grades.size, **place)
    table = table.rename(columns={"V": "value"})
    domains = write_raster(tmp_path / "rocks.tif", rocks, **place)
    for source in (
        {"samples": table, "value": "value"},
        {"input": write_raster(tmp_path / "grades.tif", grades, **place)},
    ):
        means = tools.contacts(**source, domains=domains, lag_size=5).data.query(
            "measure == 'mean'"
        )
        np.testing.assert_allclose(means.distance, np.tile(np.arange(2.5, 50, 5), 2))
        np.testing.assert_allclose(means.value, means.distance)


def test_distances_in_a_3d_grid_follow_the_cell_size_of_each_axis():
    grid = Grid((0, 0, 0), (8, 5, 2), (9, 10, 30))
    z = np.broadcast_to(grid.z[:, None, None], grid.shape)
    grades = MemoryEnsemble(Layout(grid, ("V",), 1), {}, z[None, None].astype(np.float32))
    result = tools.contacts(input=grades, domains=(1.0 + (z > 30), grid), lags=5)
    means = result.data.query("measure == 'mean'")
    np.testing.assert_allclose(means.value, [29, 27, 25, 23, 21, 31, 33, 35, 37, 39])
    np.testing.assert_allclose(means.distance, np.abs(means.value - 30))
    (found,) = result["contacts"]
    assert (found["pairs"], found["distance"], found["difference"]) == (2 * 90, 2, 2)


def test_a_cascade_makes_a_soft_contact_hard(tmp_path):
    table = sampled(*ground("unrelated to the rocks", 0), 400)
    run = {"samples": table, "realizations": 3, "seed": 1}
    rocks = tools.sis(**run, value="Rock", cell_size=2)
    grades = tools.sgs(**run, value="V", domains=rocks)
    files = {"plot": tmp_path / "contacts.png", "output": tmp_path / "contacts.csv"}
    result = tools.contacts(samples=table, value="V", input=grades, domains=rocks, **files)
    measured, simulated = result["contacts"]
    assert measured["reading"] == "soft"
    assert simulated["correlation_across"] < simulated["correlation_within"] - 0.25
    assert set(pd.read_csv(files["output"]).source) == {"samples", "realizations"}
    assert files["plot"].read_bytes().startswith(b"\x89PNG")


def test_the_command_picks_the_main_contact_and_names_the_others(tmp_path):
    result = run_json("contacts", samples=JURA, value="Co", rock="Rock")
    assert result["between"] == ["Kimmeridgian", "Sequanian"]
    assert "(Argovian,Sequanian)" in said(result)


def test_a_rock_may_have_a_comma_in_its_name():
    table = pd.read_csv(JURA).replace({"Argovian": "Marl, grey"})
    result = tools.contacts(samples=table, value="Co", rock="Rock", between="marl, grey, Sequanian")
    assert result["between"] == ["Marl, grey", "Sequanian"]


def test_a_rock_with_three_samples_gives_no_reading(tmp_path):
    given = {"between": ("portlandian", "kimmeridgian"), "plot": tmp_path / "few.png"}
    result = tools.contacts(samples=JURA, value="Co", rock="Rock", **given)
    assert result["between"] == ["Portlandian", "Kimmeridgian"]
    assert result["contacts"][0]["reading"] == "unclear"
    assert "needs 10 values on each side" in result["warnings"][0]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"samples": None}, "nothing to analyse"),
        ({"rock": None}, "Name their field with --rock"),
        ({"between": "Argovian"}, "takes two names"),
        ({"between": "Argovian,Granite"}, "no rock 'Granite'"),
        ({"between": "Argovian,argovian"}, "twice"),
        ({"samples": pd.read_csv(JURA).assign(Rock="Ore")}, "No two rocks touch"),
        (
            {"samples": None, "value": None, "input": JURA.parent / "walker_truth.tif"},
            "needs --dom",
        ),
    ],
)
def test_bad_input_is_named(given, message):
    with pytest.raises(InputError, match=message):
        tools.contacts(**{"samples": JURA, "value": "Co", "rock": "Rock"} | given)
