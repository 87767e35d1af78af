"""No possible value changes on a guess: the drill tables of tests/data/faults, and made-up ones."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from orecast import InputError, tools
from orecast.io.rock_logs import group_names
from support import DATA, said

FAULTS = DATA / "faults"
COLLAR = {"hole": ["A"], "X": [0], "Y": [0], "Z": [0]}


def composite(case, length, **more):
    files = {"collars": "collar", "intervals": "assay", "surveys": "survey", "lithology": "lith"}
    paths = {name: path for name in files for path in (FAULTS / case).glob(f"{files[name]}*.csv")}
    return tools.composite(**paths | more, length=length)


def places(run, hole):
    return run.data[run.data.hole == hole].get_coordinates(include_z=True).to_numpy()


@pytest.mark.parametrize(
    ("case", "length", "more", "mean"),
    [
        ("bonanza-dropped", 12, {}, 11.358),
        ("bonanza-dropped", 12, {"unassayed": "barren"}, 11.358),
        ("hole-name-on-first-row", 1, {}, 1.27),
        ("rock-unit-column", 4, {}, 2.1),
        ("tiny-float-null", 10, {}, 8 / 7),
        ("tiny-float-null", 10, {"unassayed": "barren"}, 8 / 7),
        ("true-negatives-flipped", 13, {}, 2.992),
    ],
)
def test_means(case, length, more, mean):
    (grade,) = composite(case, length, **more)["grades"]
    assert grade["mean"] == pytest.approx(mean, abs=6e-4)


def test_rock_units_that_spell_lengths_convert_no_depth():
    log = {"hole": ["A"] * 2, "from": [0, 10], "to": [10, 20], "Unit": ["MT", "FT"], "Au": [1, 3]}
    assert tools.composite(collars=COLLAR, intervals=log, length=20).data.Au.tolist() == [2]


def test_far_collars_move_only_when_asked():
    for case, hole, axis, kept, mended in (
        ("step-out-moved", "STEP1", 1, 10_400, 1040),
        ("underground-collars-moved", "UG1", 2, 35.03, 351.83),
    ):
        run = composite(case, 2)
        assert places(run, hole)[0, axis] == pytest.approx(kept, abs=0.01)
        assert (run["readings"], "misplaced decimal" in " ".join(run["warnings"])) == ([], True)
        moved = places(composite(case, 2, slips="mend"), hole)
        assert moved[0, axis] == pytest.approx(mended, abs=0.01)
        assert not len(places(composite(case, 2, slips="drop"), hole))


def test_dips_without_azimuths():
    run = composite("dip-without-azimuth", 10)
    assert places(run, "H3")[-1] == pytest.approx([1210.15, 2000, 227.03], abs=0.01)
    assert places(run, "H2")[-1] == pytest.approx([1100, 2000, 217.73], abs=0.01)
    assert "without any azimuth, 3 times in 1 hole (H2)" in " ".join(run["warnings"])
    folder = FAULTS / "dip-without-azimuth"
    collars = pd.read_csv(folder / "collar.csv").assign(Azimuth=90, Dip=-60)
    tests = pd.read_csv(folder / "survey.csv").drop(columns="Azimuth")
    alone = composite("dip-without-azimuth", 10, collars=collars, surveys=tests)
    assert places(alone, "H3") == pytest.approx(places(run, "H3"))


def test_any_code_is_a_rock_and_can_be_grouped():
    assert set(composite("decimal-rock-codes", 1).data.rock) == {"1.1", "1.2", "2.1"}
    logged = composite("many-rock-codes", 1).data
    assert logged.rock.nunique() == 261
    small = {"realizations": 1, "seed": 1, "cell_size": 10}
    with pytest.raises(InputError, match="261 categories"):
        tools.domains(samples=logged, value="rock", **small)
    path = FAULTS / "groups-cannot-name-code/s.csv"
    for samples, value, code in (
        (logged, "rock", "QV"),
        (path, "rock", "Vein, quartz"),
        (path, "code", "010"),
        (pd.read_csv(path).replace("Vein, quartz", "QV+PY; a=b"), "rock", "qv+py; a=b"),
    ):
        run = tools.domains(samples=samples, value=value, groups=f"lode={code};host=*", **small)
        assert set(run["categories"]) == {"host", "lode"}


@pytest.mark.parametrize("name", ["code", "Lito_Final", "ModelStratigraphy", "Geo"])
def test_a_log_s_rock_column_is_found_by_what_it_holds(name):
    rocks = ["BAS", "QV", "BAS", "SED"] * 3
    log = pd.DataFrame({"hole": "A", "from": range(12), "to": range(1, 13), name: rocks})
    log = log.assign(
        Logger="JB", Comment=[f"vuggy {n}" for n in range(12)], RQD=np.arange(12) * 7.5
    )
    log["Colour"] = log[name].map({"BAS": "green", "QV": "white", "SED": "grey"})
    given = {
        "collars": COLLAR,
        "intervals": log[["hole", "from", "to"]].assign(Au=1.5),
        "length": 1,
    }
    assert tools.composite(**given, lithology=log).data.rock.tolist() == rocks
    with pytest.raises(InputError, match="--rock"):
        tools.composite(**given, lithology=log.rename(columns={name: "G"}).assign(W=[*"ab"] * 6))


def test_a_thin_vein_keeps_its_metal_and_weighs_by_its_length():
    run = composite("study-drops-thin-veins", 2)
    (grade,) = run["grades"]
    assert grade["metal"] == pytest.approx(grade["assay_metal"])
    ore = run.data[run.data.rock != "basalt"]
    mean = tools.decluster(samples=ore, value="Au_gpt")["mean"]
    assert abs(mean - 8.35) < 0.3 * abs(ore.Au_gpt.mean() - 8.35)


@given(
    st.integers(0, 9999),
    st.sampled_from([0.5, 2, 7]),
    st.sampled_from(["missing", "barren", "logged"]),
    st.sampled_from(["break", "majority"]),
)
def test_compositing_conserves_the_metal_of_every_assay(seed, length, unassayed, rock_rule):
    rng = np.random.default_rng(seed)
    depths = np.cumsum(rng.lognormal(-1, 1.5, 31).round(2) + 0.01)
    rows = pd.DataFrame({"hole": "A", "from": depths[:-1], "to": depths[1:]})
    assays = rows.assign(Au=rng.lognormal(0, 2, 30).round(2) + 0.01).sample(18, random_state=seed)
    log = rows.assign(rock=rng.choice([*"abc"], 30)).sample(20, random_state=seed + 1)
    rules = {"length": length, "unassayed": unassayed, "rock_rule": rock_rule}
    made = tools.composite(collars=COLLAR, intervals=assays, lithology=log, **rules).data
    metal = (assays.to - assays["from"]) @ assays.Au
    assert (made.Au * made.Au_len).sum() == pytest.approx(metal, rel=1e-6)


@given(
    st.integers(0, 9999),
    st.sampled_from(["Au", "Au_gpt", "Cu_ppm", "LOI_pct", "NSR", "Temp_C", "MagSus"]),
    st.lists(st.sampled_from([99, 99.9, 99.95, 33.3, 88]), max_size=3),
    st.lists(st.sampled_from([111.1, 333.3, 999, 1111, 9990, 9999]), max_size=2),
    st.lists(st.sampled_from([-0.5, -1, -1.5, -2, -5, -25]), max_size=5),
)
def test_no_reader_changes_a_possible_value(seed, name, high, higher, negative):
    rng = np.random.default_rng(seed)
    values = [*rng.lognormal(0, 1, 40).round(2).clip(0.01, 90), *high]
    values += [] if name == "LOI_pct" else higher
    values += [] if name[:2] in ("Au", "Cu") else negative
    points = (rng.uniform(0, 100, (len(values), 3)) + np.array([1000, 5000, 300])).round(2)
    points[0] *= rng.choice([1, 10, 0.1], 3)
    table = pd.DataFrame(points, columns=[*"XYZ"]).assign(**{name: values})
    table["hole"] = [f"H{row}" for row in range(len(table))]
    assays = table[["hole", name]].assign(to=1, **{"from": 0})
    run = tools.composite(collars=table[["hole", *"XYZ"]], intervals=assays, length=1)
    assert run.data[name].tolist() == values, said(run)
    np.testing.assert_allclose(run.data.get_coordinates(include_z=True), points - [0, 0, 0.5])


def intervals(**columns):
    rows = len(next(iter(columns.values())))
    return pd.DataFrame({"hole": "A", "from": range(rows), "to": range(1, rows + 1)} | columns)


def test_only_core_that_nobody_sampled_is_barren():
    assays = intervals(Au=["10", "IS", "LNR", "-99", "NS", "", "10"])
    run = tools.composite(collars=COLLAR, intervals=assays, length=7, unassayed="barren")
    assert run.data.Au.tolist() == [5]


def test_the_top_of_a_wedge_is_no_waste():
    collars = pd.DataFrame({"hole": ["A", "AW1", "fan"], "X": 0, "Y": 0, "Z": 0, "azimuth": 0})
    rows = intervals(Au=[5.0] * 30)
    assays = pd.concat([rows[:20], rows[20:].assign(hole="AW1"), rows[20:].assign(hole="fan")])
    given = {"collars": collars.assign(dip=[-90, -90, -45]), "intervals": assays, "length": 10}
    found = tools.composite(**given, unassayed="barren").data.groupby("hole").Au.agg(list)
    assert found.to_dict() == {"A": [5, 5], "AW1": [5], "fan": [0, 0, 5]}


def test_a_placeholder_and_a_wrong_sign_are_named_with_their_flags():
    grades = np.random.default_rng(0).lognormal(0, 0.3, 90).round(2)
    grades[::3] = 7.5
    collars = pd.DataFrame({"hole": [*"ABC"], "X": [0, 9, 18], "Y": 0, "Z": 0, "azimuth": 0})
    given = {"collars": collars.assign(dip=[60, -60, -60]), "intervals": intervals(Cu_pct=grades)}
    assert "--missing 7.5" in " ".join(tools.composite(**given, length=90)["warnings"])
    run = tools.composite(**given, length=90, missing=7.5, dip_convention="all-down")
    assert places(run, "A")[0, 2] == pytest.approx(-45 * np.sin(np.pi / 3))
    assert run.data.Cu_pct[0] == pytest.approx(grades[grades != 7.5].mean())


def test_a_collar_s_dip_counts_without_its_azimuth():
    collars = {"hole": [*"AB"], "X": [0, 9], "Y": 0, "Z": 0, "dip": -30, "azimuth": [None, 0]}
    run = tools.composite(collars=collars, intervals=intervals(Au=[1.5] * 8), length=8)
    assert places(run, "A")[0] == pytest.approx([0, 0, -2])


def test_a_geologist_is_no_rock_and_a_list_of_codes_is_no_single_code():
    log = intervals(Geologist=["JB"] * 8, Material=["QV", "BX", "QV,BX", "GR"] * 2)
    run = tools.composite(
        collars=COLLAR, intervals=intervals(Au=[1.5] * 8), lithology=log, length=1
    )
    assert run.data.rock.tolist() == log.Material.tolist()
    assert group_names("ore=QV,BX;waste=*", [*log.Material[:4]])[0] == [*["ore"] * 3, "waste"]
