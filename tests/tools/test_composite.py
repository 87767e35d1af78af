from collections import Counter
from itertools import groupby

import numpy as np
import pandas as pd
import pyogrio
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from orecast.errors import InputError
from orecast.progress import Log
from orecast.spec.common import SampleOptions
from orecast.tools import composite
from orecast.tools._inputs import read_sample_file
from support import outside_data, run_json, said

COLLARS = pd.DataFrame({"hole": ["A", "B"], "x": [1000.0, 1050], "y": 5000.0, "z": [300.0, 303]})
SURVEYS = pd.DataFrame(
    [("A", 0, 0, -90), ("B", 0, 120, -60), ("B", 30, 150, -20)],
    columns=["hole", "depth", "azimuth", "dip"],
)


def intervals(*rows, fields=("Cu",)):
    return pd.DataFrame(list(rows), columns=["hole", "from", "to", *fields])


ASSAYS = intervals(
    *[("A", 0, 1, 1, 8), ("A", 1, 4, 3, None), ("A", 4, 9, 2, 4), ("B", 0, 8, 5, 1)],
    fields=("Cu", "Au"),
)
ROCKS = intervals(("A", 0, 3, "oxide"), ("A", 3, 5, "Fresh"), ("A", 5, 9, "Fresh"), fields=["lith"])


def run(**options):
    usual = {"collars": COLLARS, "surveys": SURVEYS, "intervals": ASSAYS, "length": 4}
    usual["min_coverage"] = 0.5
    return composite(**usual | options)


def hole_a(result):
    return result.data[result.data["hole"] == "A"]


def test_a_case_worked_by_hand():
    result = run()
    layer = hole_a(result)
    assert layer["depth_to"].tolist() == [4, 9]
    assert layer.geometry.z.tolist() == [298, 293.5]
    assert layer["Cu"].tolist() == [2.5, 2]
    np.testing.assert_array_equal(layer["Au"], [np.nan, 4])
    assert layer["Au_len"].tolist() == [0, 5]
    assert result["grades"][1]["metal_left_out"] == 8
    assert "22.22% of the metal" in said(result)
    assert hole_a(run(min_coverage=0.25))["Au"].tolist() == [8, 4]


def test_breaking_at_rocks_or_carrying_the_majority():
    broken, carried = (hole_a(run(lithology=ROCKS, rock_rule=r)) for r in ("break", "majority"))
    assert broken["depth_to"].tolist() == [3, 7, 9]
    assert broken["rock"].tolist() == ["oxide", "Fresh", "Fresh"]
    assert broken["Cu"].tolist() == pytest.approx([7 / 3, 9 / 4, 2])
    assert carried["depth_to"].tolist() == [4, 9]
    assert carried["rock"].tolist() == ["oxide", "Fresh"]


def test_a_thin_bed_that_is_left_out_is_explained():
    dyke = intervals(("A", 0, 4, "tuff"), ("A", 4, 5, "dyke"), ("A", 5, 9, "tuff"), fields=["rock"])
    result = run(lithology=dyke, value="Cu")
    assert hole_a(result)["rock"].tolist() == ["tuff", "tuff"]
    assert "(1 of them shorter than 2, as between two contacts)" in said(result)
    assert result["grades"][0]["metal_left_out"] == 2


def test_rock_codes_stay_numbers_and_an_unlogged_hole_has_none(tmp_path):
    run(lithology=ROCKS.assign(lith=[30, 10, 10]), output=tmp_path / "out.gpkg")
    written = pyogrio.read_dataframe(tmp_path / "out.gpkg")
    np.testing.assert_array_equal(written["rock"], [30, 10, 10, np.nan, np.nan])


def test_benches():
    layer = hole_a(run(bench_toe=1, value="Cu"))
    assert layer["depth_to"].tolist() == [3, 7, 9]
    assert layer["bench"].tolist() == [297, 293, 289]
    in_feet = hole_a(run(bench_toe=0, length=1, depth_scale=0.25))
    assert in_feet["depth_to"].tolist() == [4, 8]


def test_a_top_cut_lowers_assays_before_compositing_and_says_what_it_cost():
    result = run(top_cut="cu=2")
    assert result.data["Cu"].tolist() == [1.75, 2, 2, 2]
    assert [grade["metal_cut"] for grade in result["grades"]] == [27, 0]
    assert "lowered 2 assays and removed 45.00% of the metal" in said(result)
    assert run(top_cut=2, value="Au").data["Au"].max() == 2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        *[({"top_cut": text}, "--top-cut") for text in ("2", "Cu=2,5", "Cu=0", "Zn=1", "to=1")],
        ({"top_cut": "Cu=2,5", "value": "Cu"}, "a point for decimals"),
        ({"length": 1e-9}, "--length would give"),
        ({"length": 100}, "Lower --length or --min-coverage"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(InputError, match=message):
        run(**options)


@pytest.mark.parametrize("ending", ["gpkg", "csv", "shp"])
def test_the_simulators_read_the_composites_without_flags(tmp_path, ending):
    path = tmp_path / f"composites.{ending}"
    awkward = ASSAYS.assign(Y=20.0, N=0.1, Copper_soluble=1000.0)
    layer = run(intervals=awkward, collars=COLLARS.assign(y=20.0), output=path).data
    file = read_sample_file(SampleOptions(samples=str(path), value="Y_grade"), Log())
    np.testing.assert_allclose(file.coordinates.points, layer.get_coordinates(include_z=True))
    assert file.holes.tolist() == [0, 0, 1, 1]
    assert file.values.ravel().tolist() == [20] * 4


def test_the_command_writes_three_outputs(tmp_path):
    inputs = {"collars": COLLARS, "surveys": SURVEYS, "intervals": ASSAYS.replace({"B": "b"})}
    for name, frame in inputs.items():
        frame.to_csv(tmp_path / f"{name}.csv", index=False, sep=";", decimal=",")
    paths = {name: tmp_path / f"{name}.csv" for name in inputs}
    paths |= {name: tmp_path / f"{name}.gpkg" for name in ("output", "traces", "findings")}
    assert run_json("composite", length=4, crs="EPSG:32633", **paths)["composites"] == 4
    for name, kind in (("output", "Point Z"), ("traces", "LineString Z")):
        info = pyogrio.read_info(paths[name])
        assert (info["geometry_type"], info["crs"]) == (kind, "EPSG:32633")
    traces = pyogrio.read_dataframe(paths["traces"])
    assert list(traces.geometry[0].coords) == [(1000, 5000, 300), (1000, 5000, 291)]
    first = pyogrio.read_dataframe(paths["findings"]).iloc[0]
    assert first[["table", "line", "hole", "action"]].tolist() == [
        "intervals.csv",
        5,
        "b",
        "matched",
    ]


@pytest.mark.parametrize("ending", ["gpkg", "csv"])
def test_clean_tables_give_an_empty_table_of_findings(tmp_path, ending):
    path = tmp_path / f"findings.{ending}"
    started = COLLARS.assign(dip=-90, azimuth=0)
    result = run(collars=started, surveys=None, value="Cu", findings=path)
    written = pyogrio.read_dataframe(path)
    assert (len(written), result["warnings"]) == (0, [])
    assert list(written) == ["table", "line", "hole", "finding", "detail", "action"]


@settings(max_examples=30)
@given(
    pieces=st.lists(
        st.tuples(st.sampled_from("AB"), st.floats(0.01, 9), st.floats(0, 50) | st.none()),
        max_size=12,
    ),
    length=st.floats(0.3, 12),
    toe=st.none() | st.floats(0, 10),
    rule=st.sampled_from(["break", "majority"]),
    coverage=st.sampled_from([0, 0.02]),
)
def test_metal_is_conserved(pieces, length, toe, rule, coverage):
    rows, depth = [("A", 0, 1, 2.0)], {"A": 1, "B": 0}
    for hole, size, grade in pieces:
        rows.append((hole, depth[hole], depth[hole] + size, grade))
        depth[hole] += size
    assays = intervals(*rows[::-1])
    options = {"bench_toe": toe, "rock_rule": rule, "min_coverage": coverage, "top_cut": "30"}
    result = run(intervals=assays, lithology=ROCKS, length=length, **options)
    balance, layer, lengths = result["grades"][0], result.data, assays["to"] - assays["from"]
    held = (layer["Cu"] * layer["Cu_len"]).sum()
    # The layer's lengths are rounded to 1e-9.
    capped = pytest.approx((assays["Cu"].clip(upper=30) * lengths).sum(), rel=1e-7)
    assert held + (balance["metal_left_out"] if coverage else 0) == capped
    assert (assays["Cu"] * lengths).sum() - balance["metal_cut"] == capped


def slow_values(rows, hole, depth):
    """The values of the shortest intervals at a depth."""
    found = [(b - a, v) for h, a, b, v in rows if h == hole and a <= depth < b and v is not None]
    return [value for size, value in found if size == min(found)[0]]


def slow_composites(assays, rocks, length, rule):
    """Walk down each hole, one unit of depth at a time."""
    for hole in "AB":
        depths = range(max(end for name, _, end, _ in assays if name == hole))
        rock = [next(iter(slow_values(rocks, hole, depth)), "") for depth in depths]
        for _, same in groupby(depths, rock.__getitem__ if rule == "break" else lambda _: 0):
            units = list(same)
            parts = [units[top : top + length] for top in range(0, len(units), length)]
            if len(parts) > 1 and len(parts[-1]) < length / 2:
                parts[-2:] = [parts[-2] + parts[-1]]
            for part in parts:
                grades = [np.mean(v) for depth in part if (v := slow_values(assays, hole, depth))]
                logged = Counter(rock[depth] for depth in part if rock[depth]) or {"": 1}
                if len(grades) >= max(len(part), length) / 2:
                    yield hole, part[0], part[-1] + 1, max(logged, key=logged.get), np.mean(grades)


@pytest.mark.parametrize("rule", ["break", "majority"])
@pytest.mark.parametrize("seed", range(5))
def test_brute_force_agrees_on_overlaps_gaps_and_blanks(seed, rule):
    random = np.random.default_rng(seed)

    def rows(count, longest, values):
        starts, sizes = random.integers(0, 80, count).tolist(), random.integers(1, longest, count)
        drawn = zip(
            "AB" * count, starts, sizes.tolist(), random.choice(values, count), strict=False
        )
        return [(hole, start, start + size, value) for hole, start, size, value in drawn]

    assays = rows(70, 7, [None] * 5 + random.uniform(0, 9, 30).tolist())
    rocks = rows(16, 30, ["shale", "skarn", "tuff", None])
    tables = {"intervals": intervals(*assays), "lithology": intervals(*rocks, fields=["rock"])}
    layer = run(**tables, length=3 + seed, rock_rule=rule).data.fillna({"rock": ""})
    expected = list(slow_composites(assays, rocks, 3 + seed, rule))
    assert len(expected) > 8
    spans = layer[["hole", "depth_from", "depth_to", "rock"]].to_numpy().tolist()
    assert spans == [list(row[:4]) for row in expected]
    np.testing.assert_allclose(layer["Cu"], [row[4] for row in expected])


DEPOSITS = {
    "wolfpass": ("positive-down", ["CU_pct", "AU_gpt", "DENSITY"]),
    "babbitt": ("positive-down", ["CU", "NI", "S", "FE"]),
    "copper_creek": ("negative-down", ["Cu_pct", "Mo_pct", "Ag_ppm", "Au_ppm"]),
}


@pytest.mark.parametrize(
    ("deposit", "logged"),
    [*[(name, False) for name in DEPOSITS], ("wolfpass", True), ("copper_creek", True)],
)
def test_public_deposits_need_no_flags(deposit, logged):
    words = {"collars": "collar", "surveys": "survey", "intervals": "assay"}
    words |= {"lithology": "lith"} if logged else {}
    paths = {
        name: next(outside_data(deposit).glob(f"*{word}*.csv")) for name, word in words.items()
    }
    result = composite(**paths, length=10, min_coverage=0)
    convention, grades = DEPOSITS[deposit]
    assert result["dip_convention"] == convention
    assert [grade["name"] for grade in result["grades"]] == grades
    assert ("rock" in result.data) == logged

    raw, copper = pd.read_csv(paths["intervals"], dtype=str), grades[0]
    raw = raw[~raw.iloc[:, 0].isin(["CA28_PLUS_8", "NE-6"])]  # The only holes with overlaps.
    values = pd.to_numeric(raw[copper], errors="coerce")
    lengths = raw.iloc[:, 2].astype(float) - raw.iloc[:, 1].astype(float)
    expected = (values.where(values >= 0, -values / 2) * lengths).groupby(raw.iloc[:, 0]).sum()
    layer = result.data
    held = (layer[copper] * layer[f"{copper}_len"]).groupby(layer["hole"]).sum()
    np.testing.assert_allclose(held.reindex(expected.index, fill_value=0), expected, rtol=1e-7)


@pytest.mark.parametrize(("codes", "blank"), [(["a", "b", "b"], "unlogged"), ([30, 10, 10], 31)])
def test_core_without_a_log_or_an_assay_is_a_rock_of_its_own(codes, blank):
    given = {"collars": COLLARS.assign(depth=[17, 16]), "lithology": ROCKS.assign(lith=codes)}
    layer = run(**given, unassayed="logged").data
    bare = layer[layer.Cu.isna()]
    assert list(zip(bare.hole, bare.depth_from, bare.rock, strict=True)) == [
        *[("A", depth, blank) for depth in (9, 13)],
        *[("B", depth, blank) for depth in (8, 12)],
    ]
    assert layer.rock[(layer.hole == "B") & layer.Cu.notna()].isna().all()
