"""One table, saved in any of the ways that exports have, gives one result."""

import geopandas
import numpy as np
import openpyxl
import pandas as pd
import pyogrio
import pyproj
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from orecast import InputError, tools
from orecast.io.rasters.images import open_raster
from orecast.progress import Log
from orecast.spec.common import SampleOptions
from orecast.tools._inputs import read_sample_file

SEEDS = st.integers(0, 9999)
FOOT = 0.3048
PLACES = [
    "X Y Z",
    "NAT_East NAT_North NAT_RL",
    "BestX BestY BestZ",
    "Kalgoorlie_E Kalgoorlie_N Kalgoorlie_RL",
    "origeasting orignorthing origelevation",
    "EASTING_MGA94_Z51 NORTHING_MGA94_Z51 ELEVATION_AHD",
    "Este_Proyecto Norte_Proyecto Cota_Proyecto",
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("ways")


def samples_of(seed, count=40):
    rng = np.random.default_rng(seed)
    points = rng.uniform([451_000, 7_002_000, 300], [451_400, 7_002_300, 380], (count, 3)).round(2)
    grades = rng.lognormal(0, 0.7, (count, 2)).round(3) + 0.011
    return pd.DataFrame(np.hstack([points, grades]), columns=["X", "Y", "Z", "Cu", "Au"])


def with_units(frame, units, way):
    """`units` has, for some columns, one unit or one for each row."""
    frame = frame.copy()
    for column, unit in units.items():
        if way == "cells":
            frame[column] = frame[column].astype(str) + " " + unit
        elif way == "columns":
            frame.insert(frame.columns.get_loc(column) + 1, f"{column}_UOM", unit)
    if way == "row":
        return pd.concat([pd.DataFrame([units], columns=frame.columns), frame.astype(object)])
    form = {"brackets": "{} ({})", "suffix": "{}_{}"}.get(way, "{}")
    return frame.rename(columns={own: form.format(own, unit) for own, unit in units.items()})


def saved(frame, folder, kind, name="table"):
    if kind == "frame":
        return frame
    path = folder / f"{name}.{kind}"
    if kind == "gpkg":
        path.unlink(missing_ok=True)
        text = frame.astype({own: "string" for own in frame if frame[own].dtype == object})
        pyogrio.write_dataframe(text, path)
    elif kind == "xlsx":
        frame.to_excel(path, index=False)
    else:
        frame.to_csv(path, index=False, sep={"csv": ",", "txt": "\t"}[kind])
    return path


def read(given, value, **more):
    return read_sample_file(SampleOptions(samples=given, value=value, **more), Log())


KINDS = st.sampled_from(["frame", "csv", "txt", "xlsx", "gpkg"])
WAYS = st.sampled_from(["cells", "columns", "row", "brackets", "suffix"])


@given(SEEDS, st.sampled_from(PLACES), WAYS, KINDS, st.sampled_from([0, 9999, -9, -5555]))
def test_samples_with_elevations_in_feet(folder, seed, places, way, kind, code):
    truth, names = samples_of(seed), places.split()
    frame = truth.assign(Z=truth.Z / FOOT).rename(columns=dict(zip("XYZ", names, strict=True)))
    if code:
        frame.loc[::9, "Cu"], truth.loc[::9, "Cu"] = code, np.nan
    frame = with_units(frame, dict(zip(names, ("m", "m", "ft"), strict=True)), way)
    file = read(saved(frame, folder, kind), ["Cu", "Au"])
    assert_allclose(np.hstack([file.coordinates.points, file.values]), truth, rtol=1e-12)


@given(SEEDS, st.sampled_from(["cells", "columns", "UNIT", "long"]), KINDS, st.booleans())
def test_grades_in_several_units(folder, seed, way, kind, shuffled):
    truth = samples_of(seed)
    other = np.arange(len(truth)) % 4 == 1
    frame = truth.assign(Cu=truth.Cu * np.where(other, 1e4, 1), Au=truth.Au * (1 + 999 * other))
    units = {"Cu": np.where(other, "ppm", "%"), "Au": np.where(other, "ppb", "g/t")}
    frame.loc[1, "Cu"], truth.loc[1, "Cu"] = -10, 0.0005
    frame.loc[5, "Cu"], truth.loc[5, "Cu"] = -9999, np.nan
    if way == "long":
        frame = frame.melt([*"XYZ"], var_name="CHEM_CODE", value_name="VALUE")
        frame = frame.assign(UNIT=np.hstack([*units.values()]), ANALYSIS_NO=range(len(frame)))
    elif way == "UNIT":
        frame.insert(4, "Unit", units["Cu"])
        frame["Units"] = units["Au"]
    else:
        frame = with_units(frame, units, way)
    frame = frame.sample(frac=1, random_state=seed) if shuffled else frame
    file = read(saved(frame, folder, kind), ["Cu", "Au"])
    found = np.hstack([file.coordinates.points, file.values])
    assert_allclose(found[np.lexsort(found.T[1::-1])], truth.sort_values(["X", "Y"]), rtol=1e-12)


@pytest.mark.parametrize(
    ("form", "stored", "shown"),
    [
        ("0.0%", [0.598, 0.02, 1.0], [59.8, 2, 100]),
        ("0%", [0.598, "0.5", "31%"], [59.8, 50, 31]),
        ("0%", [0.598, -99, "<0.1", 0.3], [59.8, np.nan, 0.05, 30]),
        ('0.0"%"', [0.598, 0.02, 1.0], [0.598, 0.02, 1.0]),
        ("0.0\\%", [0.598, 0.02, 1.0], [0.598, 0.02, 1.0]),
        ("0.0%", [59.8, 0.9, 31], [59.8, 0.9, 31]),
    ],
)
def test_percent_formats(folder, form, stored, shown):
    sheet = (book := openpyxl.Workbook()).active
    sheet.append(["X", "Y", "Fe"])
    for row, cell in enumerate(stored):
        sheet.append([1000 + row, 2000, cell])
        sheet.cell(row + 2, 3).number_format = form
    book.save(folder / "percent.xlsx")
    assert_allclose(read(folder / "percent.xlsx", "Fe").values[:, 0], shown)


def test_long_tables_keep_signs_repeats_and_lines(folder):
    (path := folder / "long.csv").write_text(
        "X,Y,rock,Analyte,sign,Result,LOD,Units,method\n"
        "10,2000,a,Au,<,0.02,0.02,ppm,FA\n10,2000,a,Y,,31,1,ppm,ICP\n"
        "30,2000,b,AU,,4,0.02,ppm,FA\n30,2000,b,Au,,6,0.02,ppm,FA\n30,2000,b,Y,,70,1,cps,XRF\n"
        "50,2000,b,Y,,33,1,ppm,ICP\n"
    )
    file = read(path, ["Au", "Y_grade"])
    assert_allclose(file.values.T, [[0.01, 4, 6, np.nan], [31, np.nan, np.nan, 33]])
    assert file.table.text("rock").tolist() == [*"abbb"]
    assert "line 6 ('70')" in file.table.log.warnings[0]


def test_an_element_and_its_oxide_keep_their_own_units():
    frame = {"X": [10, 10, 30, 30, 50, 50], "Y": 2000, "element": ["Fe", "Fe2O3"] * 3}
    frame |= {"value": [7000, 1, 1.4, 2, 2.1, 3], "unit": ["ppm", *"%%%%%"]}
    assert read(frame, ["Fe", "Fe2O3"]).values.T.tolist() == [[0.7, 1.4, 2.1], [1, 2, 3]]


@pytest.mark.parametrize(
    "more",
    [
        {"Element": ["channel", "levee"] * 20},
        {"rock": ["S", "B"] * 20},
        {"Commodity": "Au"},
        {"Unit": ["M", "Upper", "Lower", "FT"] * 10},
        {"Zone": [1, 2] * 20},
        {"Zone": [50, 51] * 20},
    ],
)
def test_columns_that_only_look_like_elements_units_or_zones(more):
    truth = samples_of(0).rename(columns={"Au": "value"})
    file = read(truth.assign(**more), "value")
    assert_allclose(np.hstack([file.coordinates.points, file.values]), truth.drop(columns="Cu"))
    assert not file.table.log.readings


@given(
    SEEDS,
    st.sampled_from([(138, -31), (-114, 40.2), (-72, -15), (18, 66), (-6, 12)]),
    st.sampled_from(["Zone", "UTM_Zone", "Grid", "EPSG", "layer"]),
)
def test_eastings_in_two_zones(seed, middle, way):
    degrees = middle + np.random.default_rng(seed).uniform(-0.04, 0.04, (30, 2))
    zones, south = (degrees[:, 0] + 180).astype(int) // 6 + 1, middle[1] < 0
    codes = 32600 + 100 * south + zones
    plan = [pyproj.Proj(int(code))(*own) for code, own in zip(codes, degrees, strict=True)]
    frame = pd.DataFrame(plan, columns=["Easting", "Northing"]).assign(Cu=1.0)
    labels = {"Grid": [f"WGS84_{zone}{'NS'[south]}" for zone in zones], "EPSG": codes}
    frame[way.replace("layer", "Zone")] = labels.get(way, zones)
    if way == "layer":
        shapes = geopandas.points_from_xy(frame.Easting, frame.Northing, crs=int(codes[0]))
        frame = geopandas.GeoDataFrame(frame, geometry=shapes)
    found = read(frame, "Cu").coordinates
    back = pyproj.Proj(found.crs)(*found.points.T[:2], inverse=True)
    assert_allclose(np.transpose(back), degrees, rtol=0, atol=1e-7)


def test_zones_of_an_unknown_hemisphere_are_refused():
    frame = {"X": [4.5e5, 5.2e5], "Y": [6e6, 6.1e6], "UTM_Zone": [53, 54], "Cu": [1, 2]}
    with pytest.raises(InputError, match=r"zones 53, 54.*--crs"):
        read(frame, "Cu")
    assert read(frame, "Cu", crs=32753).coordinates.points[1, 0] > 1e6


def test_a_layer_has_the_units_of_the_columns_that_it_was_made_from():
    frame = samples_of(0).rename(columns={"Z": "RL (ft)"})
    shapes = geopandas.points_from_xy(frame.X, frame.Y, frame["RL (ft)"], crs=32751)
    layer = geopandas.GeoDataFrame(frame, geometry=shapes)
    assert_allclose(read(layer, "Cu").coordinates.points[:, 2], FOOT * frame["RL (ft)"])
    assert not read(layer, "RL (ft)").has_z


def test_yttrium_is_no_northing():
    frame = samples_of(0).rename(columns={"X": "Easting", "Y": "Northing", "Au": "Y"})
    for value in ("Y", "Cu"):
        assert_allclose(read(frame, value).coordinates.points[:, 1], frame.Northing)


def test_degrees_with_minutes_and_hemispheres():
    frame = {"Long": ["70°30'W", "70° 15' 36\" W"], "Lat": ["23°45'S", "-23.5°"], "Cu": [1, 2]}
    assert_allclose(read(frame, "Cu").coordinates.points[:, :2], [[-70.5, -23.75], [-70.26, -23.5]])


SLIPS = {
    "swapped": lambda x, y, z: (y, x, z),
    "decimal in x": lambda x, y, z: (x / 10, y, z),
    "decimal in y": lambda x, y, z: (x, y * 100, z),
    "sign in x": lambda x, y, z: (-x, y, z),
    "decimal in z": lambda x, y, z: (x, y, z * 10),
}
ANGLES = ["{:g}", "{:g}°", "{:g} deg", "{:g}º", "{:g}°00'"]


@settings(max_examples=30)
@given(
    seed=SEEDS,
    home=st.sampled_from(["collars", "surveys", "intervals"]),
    names=st.sampled_from(["Dip Azimuth", "Planned_Dip Planned_Azi", "calcdip calcazi"]),
    form=st.sampled_from(ANGLES),
    sign=st.sampled_from([1, -1]),
    way=WAYS,
    long=st.booleans(),
    slip=st.sampled_from([None, *SLIPS]),
)
def test_drillholes(folder, seed, home, names, form, sign, way, long, slip):
    rng, count = np.random.default_rng(seed), 12
    places = rng.uniform([451_000, 7_002_000, 300], [451_400, 7_002_300, 320], (count, 3)).round(2)
    dip, azimuth = rng.integers(45, 85, count), rng.integers(0, 360, count)
    holes, grades = [f"H{n}" for n in range(count)], rng.uniform(0.1, 3, (count, 2)).round(3)
    down, around = np.radians([dip, azimuth])
    steps = np.cos(down) * np.sin(around), np.cos(down) * np.cos(around), -np.sin(down)
    middles = places + 50 * FOOT * np.transpose(steps)
    if slip:
        places[3] = SLIPS[slip](*places[3])
    tables = {
        "collars": pd.DataFrame(places, columns=[*"XYZ"]).assign(Company_Hole_ID=holes),
        "intervals": pd.DataFrame(grades, columns=["Au", "Cu"]).assign(
            HoleID=holes, From=0, To=100, Report=71234, SampleNumber=range(500, 500 + count)
        ),
    }
    if home == "surveys":
        tables[home] = pd.DataFrame({"HoleID": holes, "Depth_m": 10})
    for name, angles in zip(names.split(), (sign * dip, azimuth), strict=True):
        tables[home][name] = list(map(form.format, angles))
    if long:
        kept = [own for own in tables["intervals"] if own not in ("Au", "Cu")]
        tables["intervals"] = tables["intervals"].melt(kept, var_name="Element")
    tables["collars"] = with_units(tables["collars"], dict.fromkeys("XYZ", "m"), way)
    tables["intervals"] = with_units(tables["intervals"], {"From": "ft", "To": "ft"}, way)
    run = tools.composite(
        **{n: saved(t, folder, "csv", n) for n, t in tables.items()}, length=100, slips="mend"
    )
    assert [own["name"] for own in run["grades"]] == ["Au", "Cu"]
    assert_allclose(run.data[["Au", "Cu"]], grades)
    assert_allclose(run.data.get_coordinates(include_z=True), middles, rtol=0, atol=1e-6)
    slips = [own["message"] for own in run["readings"] if own["kind"] == "slip"]
    assert [slip in message for message in slips] == [True] * bool(slip)


@given(SEEDS, st.sampled_from([5, 12, 60]), st.sampled_from([0, 1000, 450_000]))
def test_collars_on_rough_ground_with_distant_holes_are_left_alone(seed, count, origin):
    rng = np.random.default_rng(seed)
    plan = origin + 100 * rng.standard_t(2, (count, 2))
    z = 400 + 150 * np.sin(plan[:, 0] / 90) + rng.normal(0, 5, count)
    collars = {"hole": range(count), "x": plan[:, 0], "y": plan[:, 1], "z": z}
    assays = {"hole": range(count), "from": 0, "to": 2, "Cu": 1}
    run = tools.composite(collars=collars, intervals=assays, length=2)
    assert_allclose(run.data.get_coordinates(include_z=True), np.column_stack([plan, z - 1]))


@pytest.mark.parametrize("slip", [*SLIPS.values(), lambda x, y, z: (x, y - 6.3e6, z)])
def test_a_slip_never_stretches_a_default_grid(slip):
    clean = samples_of(3)
    slipped = pd.concat([clean, clean[:1].assign(X=451_200, Y=7_002_150)], ignore_index=True)
    slipped.loc[40, [*"XYZ"]] = slip(*slipped.loc[40, [*"XYZ"]])
    grids = [tools.krige(samples=own, value="Cu", cell_size=20)["grid"] for own in (clean, slipped)]
    assert grids[0] == grids[1]


HEADERS = {
    "block": "title\ngrid\n4 3 2\n100 200 30\n5 10 2\n1\nv\n",
    "names in a line": "# made up\ngrid\n4 3 2\n100 200 30\n5 10 2\nv\n",
    "simulator": "title\n1 4 3 2 102.5 205 31 5 10 2 1\nv\n",
    "keys": "# NX 4\n# NY 3\n# NZ 2\n# SX 5\n# SY 10\n# SZ 2\n# OX 100\n# OY 200\n# OZ 30\n",
}


@given(st.sampled_from(list(HEADERS)), st.permutations("XYZ"), st.tuples(*[st.booleans()] * 3))
def test_grids_with_any_header(folder, kind, axes, backward):
    header, cells = HEADERS[kind], pd.DataFrame(np.ndindex(4, 3, 2), columns=[*"XYZ"])
    if kind == "keys":
        order = "".join("+-"[back] + axis for axis, back in zip(axes, backward, strict=True))
        header += f"# SORTING {order}\nv\n"
    else:
        axes, backward = "XYZ", [False] * 3
    cells = cells.sort_values([*axes][::-1], ascending=[not back for back in backward][::-1])
    (path := folder / "grid.gslib").write_text(header + "\n".join(map(str, cells @ [1, 10, 100])))
    image = open_raster(path, "--training-image", Log()).read()
    assert (image.grid.origin, image.grid.cell_size) == ((100, 200, 30), (5, 10, 2))
    assert_allclose(
        image.values, np.fromfunction(lambda z, y, x: x + 20 - 10 * y + 100 * z, (2, 3, 4))
    )
