"""The tables of tests/data/faults, with no flags, and with each reading turned off."""

import json

import numpy as np
import pandas as pd
import pytest

from orecast import InputError, tools
from orecast.io.rasters.images import open_raster
from orecast.progress import Log
from support import DATA, run_json, said

FAULTS = DATA / "faults"
INCLINED = [(1025, 2000, 456.70), (1125, 2000, 456.70)]


def composite(case, collars="collar.csv", **more):
    folder = FAULTS / case
    if (folder / "survey.csv").exists() and collars == "collar.csv":
        more["surveys"] = folder / "survey.csv"
    given = {"collars": folder / collars, "intervals": folder / "assay.csv"}
    return tools.composite(**given, length=100, **more)


def places(run):
    return run.data.get_coordinates(include_z=True).to_numpy()


def grades(run):
    return {own["name"]: own["mean"] for own in run["grades"]}


def kinds(run):
    assert json.loads(json.dumps(run["readings"])) == run["readings"]
    assert all(own["message"] in said(run) for own in run["readings"])
    return {(own["kind"], own["column"]) for own in run["readings"]}


@pytest.mark.parametrize(
    ("case", "expected", "names"),
    [
        ("angles-in-assays", INCLINED, ["Fe"]),
        ("degree-signs", INCLINED[:1], ["Au"]),
        ("planned-dip-ignored", INCLINED[:1], ["Au"]),
        ("unrecognised-headers", INCLINED, ["Au_PPM"]),
        ("units-row-feet", [(1000, 2000, 484.76), (1100, 2000, 484.76)], ["Au"]),
    ],
)
def test_composites_lie_where_they_should(case, expected, names):
    run = composite(case)
    np.testing.assert_allclose(places(run), expected, rtol=0, atol=0.005)
    assert list(grades(run)) == names
    assert run.data["hole"].tolist() == ["A", "B"][: len(expected)]


def test_coordinates_with_an_unknown_prefix():
    run = composite("unrecognised-headers", "collar_nat.csv")
    assert places(run)[0].tolist() == [501000, 7002000, 450]


def test_angles_and_depth_units_can_be_overridden():
    assert ("angle", "DIP") in kinds(composite("angles-in-assays"))
    assert places(composite("angles-in-assays", as_written="DIP"))[0, 2] == 450
    assert places(composite("planned-dip-ignored", as_written="planned dip"))[0, 2] == 450
    assert [own["override"] for own in composite("units-row-feet")["readings"]] == ["--depth-scale"]
    assert places(composite("units-row-feet", depth_scale=1))[0, 2] == 450


def test_a_collar_at_elevation_zero(tmp_path):
    run = composite("collar-rl-zero", slips="mend", findings=tmp_path / "findings.csv")
    assert places(run)[5, 2] == pytest.approx(451, abs=0.5)
    (finding,) = pd.read_csv(tmp_path / "findings.csv").query("hole == 'H5'").itertuples()
    assert (finding.line, "unknown elevation" in finding.detail) == (7, True)
    assert [(own["kind"], own["lines"]) for own in run["readings"]] == [("slip", [7])]
    assert places(kept := composite("collar-rl-zero"))[5, 2] == -50
    assert "unknown elevation" in said(kept)


def test_a_row_for_each_element():
    run = composite("long-format-assays")
    assert grades(run) == pytest.approx({"Au": 0.6, "Cu": 1050})
    assert kinds(run) == {("layout", "element")}
    assert grades(composite("long-format-assays", as_written="element")) == {"value": 525.3}
    with pytest.raises(InputError, match=r"'element'.*Au, Cu"):
        composite("long-format-assays", value="value")


@pytest.mark.parametrize(
    ("file", "value", "count", "mean", "field"),
    [
        ("large-negative-codes/s.csv", "Au", 46, 3.627, "Au"),
        ("large-negative-codes/s6.csv", "Au", 43, 3.628, "Au"),
        ("minus-nine-code/s.csv", "Chlorides", 32, 217.5, "Chlorides"),
        ("positive-9999/s.csv", "Cu_pct", 46, 3.627, "Cu_pct"),
        ("unit-column-mixed/s.csv", "VALUE", 49, 3.607, "UNIT"),
        ("xlsx-percent-cells/s.xlsx", "Fe%", 49, 59.81, "Fe%"),
    ],
)
def test_means(file, value, count, mean, field):
    run = tools.decluster(samples=FAULTS / file, value=value)
    assert (run["samples"], run["naive_mean"]) == (count, pytest.approx(mean, rel=3e-4))
    assert {column for _, column in kinds(run)} == {value}
    read = pd.read_excel if file.endswith("xlsx") else pd.read_csv
    for name in {value, field}:
        literal = tools.decluster(samples=FAULTS / file, value=value, as_written=name)
        assert literal["naive_mean"] == pytest.approx(read(FAULTS / file)[value].mean())
        assert literal["readings"] == []


def test_the_command_lists_its_readings_and_refuses_a_misspelt_override():
    given = {"samples": FAULTS / "positive-9999/s.csv", "value": "Cu_pct"}
    (reading,) = run_json("decluster", **given)["readings"]
    assert (reading["count"], reading["lines"][0]) == (3, 5)
    assert reading["override"] == "--as-written Cu_pct"
    with pytest.raises(InputError, match=r"'Cu_pc'.*X, Y, Cu_pct"):
        tools.decluster(**given, as_written="Cu_pc")


def test_validate_reads_as_the_run_did_and_reports_it(tmp_path):
    given = {"samples": FAULTS / "large-negative-codes/s.csv"}
    for name, more in (("read", {}), ("literal", {"as_written": "Au"})):
        run = tools.sgs(**given, value="Au", cell_size=10, realizations=3, seed=1, **more)
        tools.validate(input=run, **given, output=tmp_path / f"{name}.html")
    assert "<td>--as-written Au</td>" in (tmp_path / "read.html").read_text("utf-8")
    assert "not taken as written" not in (tmp_path / "literal.html").read_text("utf-8")


def test_metres_beside_feet():
    given = {"samples": FAULTS / "feet-xy-metre-z/s.csv", "value": "Au"}
    z = tools.decluster(**given).data.geometry.z
    assert (z.min(), z.max()) == pytest.approx((984.3, 1099.1), abs=0.05)
    assert tools.decluster(**given, as_written="Z").data.geometry.z.max() == 335


def test_two_utm_zones():
    given = {"samples": FAULTS / "two-utm-zones/s.csv", "value": "Cu", "cell_size": 500}
    run = tools.krige(**given)
    assert run.data["output"].grid.size == (13, 15)
    assert np.nanmean(run.data["output"].read()) == pytest.approx(3.65, abs=0.01)
    assert kinds(run) == {("zone", "ZONE_GDA2020")}
    del given["cell_size"]
    assert np.ptp(tools.decluster(**given, as_written="ZONE_GDA2020").data.geometry.x) > 5e5


def test_a_grade_named_z():
    given = {"samples": FAULTS / "value-named-z/s.csv", "value": "z"}
    assert tools.krige(**given, cell_size=5).data["output"].grid.size == (13, 13)
    assert tools.decluster(**given)["mean"] == pytest.approx(19.76, abs=0.01)
    with pytest.raises(InputError, match="both --value and --z"):
        tools.decluster(**given, z="z")


def test_percent_cells_give_the_metal():
    given = {"samples": FAULTS / "xlsx-percent-cells/s.xlsx", "value": "Fe%"}
    run = tools.sgs(**given, cell_size=10, realizations=10, seed=1)
    curve = tools.recovery(input=run, density=4, thickness=10, cutoff=[0, 50])["curve"]
    assert curve[0]["metal"] == pytest.approx([117_220] * 3, abs=5)
    assert curve[1]["tonnes"] == pytest.approx([196_000] * 3)


@pytest.mark.parametrize("name", ["ti.gslib", "ti_geone.txt"])
def test_grid_headers(name):
    path = FAULTS / "gslib-grid-header" / name
    image = open_raster(path, "--source", Log(), size=(7, 7)).read()
    assert (image.grid.size, image.grid.cell_size) == ((7, 7), (1, 1))
    assert image.values[0, -1].tolist() == [0, 0, 1, 1, 0, 0, 1]
    with pytest.raises(InputError, match="100"):
        tools.training_image(source=path)
