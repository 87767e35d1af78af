"""Whatever a file holds, our own parsers give a result or an InputError, in little memory.

The examples are few and seeded. For a long search, set ORECAST_FUZZ to their number.
"""

import contextlib
import copy
import json
import os
import tracemalloc
import zipfile

import ezdxf
import netCDF4
import numpy as np
import pandas as pd
import pytest
import rasterio
import trimesh
from ensembles import ensemble_of, saved
from hypothesis import example, given, settings
from hypothesis import strategies as st

from orecast import InputError, open_ensemble, tools
from orecast.ensemble import layout_of
from orecast.io.crs import Frame
from orecast.io.domains.block_tables import read_block_table
from orecast.io.domains.solids import read_solids
from orecast.io.domains.topography import read_surface
from orecast.io.drillholes.database import read_deposit
from orecast.io.looks import look_of
from orecast.io.rasters import record as records
from orecast.io.rasters.images import open_raster
from orecast.io.tables import reader as tables
from orecast.io.tables import rows as workbooks
from orecast.io.tables.reader import read_table
from orecast.io.variogram_files import read_models
from orecast.progress import Log
from orecast.spec.common import SampleOptions
from orecast.spec.composite import Composite
from orecast.spec.values import check_options
from orecast.stats.variogram.document import to_document
from orecast.tools._inputs import drill_tables, read_sample_file
from support import DATA

LONG = int(os.environ.get("ORECAST_FUZZ", 0))
MOST_BYTES = 50e6


def examples(count):
    return settings(max_examples=LONG or count, derandomize=not LONG)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz")


@contextlib.contextmanager
def result_or_message():
    tracemalloc.start()
    try:
        yield
    except InputError as error:
        assert str(error).endswith((".", "?"))
    finally:
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    assert peak < MOST_BYTES


WORDS = [
    *",;|\t \n\r\"'#<>=-+.()[]{}:0129eE\0\x1a\x85\u2028\ufeff²٣é",
    *("", "X", "Z", "WKT", "POINT (1 2)", "POINT EMPTY", "1,234", "Total", "sep=", "NS", "m"),
    *("1e308", "-1e308", "1e-320", "1e999", "nan", "-999", "9" * 20, "9" * 5000, "(2x2x1)", "\\"),
]


@st.composite
def damaged(draw, *texts):
    """One of the texts with a few stretches replaced or repeated, in some encoding."""
    text = draw(st.sampled_from(texts))
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(text)))
        end = start + draw(st.sampled_from([0, 1, 1, 2, 5, 20]))
        word = draw(st.sampled_from([*WORDS, text[start:end] * 3]))
        text = text[:start] + word + text[end:]
    raw = text.encode(draw(st.sampled_from(["utf-8", "utf-8", "utf-16", "cp1252"])), "replace")
    return raw[: draw(st.none() | st.none() | st.integers(0, len(raw)))]


TABLES = (
    'X,Y,Au (g/t),rock\n1,2,0.5,"a, b"\n3,4,<0.01,c\n5,6,NS,c\n',
    "Campaña\n\nEste;Norte;Ley\nm;m;%\n1,5;2;1.234,5\n3;4;0,5\nTotal;;2\n",
    "sep=|\nWKT|V\nPOINT (1 2)|3\nPOINT (2 2)|4\n",
    "# x y v\n1 2 3\n4 5 6\n",
)
GRIDS = (
    "2 2 1\n1\nv\n1\n2\n3\n4\n",
    "grid (2x1x2)\n1 2 1 2\nv\n1\n2\n3\n-999\n",
    "points\n3\nx\ny\nv\n0 0 1\n1 0 2\n0 1 3\n1 1 4\n",
    "x,y,z,v\n0,0,0,1\n5,0,0,2\n0,5,0,3\n5,5,2,4\n",
    "title\ngrid\n2 2\n0.5 0\n1 2\n1\nv\n1\n2\n3\n4\n",
    "# NX 2\n# NY 2\n# SX 5\n# OY 9\n# SORTING +X-Y+Z\nv\n1\n2\n3\n4\n",
    "title\n1 2 2 1 0.5 0.5 0.5 1 1 1\nv\n1\n2\n3\n4\n",
)


@examples(80)
@given(damaged(*TABLES, *GRIDS))
def test_tables(folder, content):
    (path := folder / "table.csv").write_bytes(content)
    with result_or_message():
        table = read_table(path, "--samples", Log())
        assert len(table.typed()) == len(table.lines) > 0
        for column in table.columns:
            assert len(table.text(column)) == len(table)
            assert not np.isinf(table.numbers(column)).any()


@examples(80)
@given(damaged(*GRIDS))
def test_gslib_images(folder, content):
    (path := folder / "image.dat").write_bytes(content)
    with result_or_message():
        image = open_raster(path, "--training-image", Log()).read()
        assert image.values.shape == image.grid.shape
        assert np.isfinite(image.grid.end).all()
        assert not np.isinf(image.values).any()


EXPORTS = (
    "X (ft),Y (ft),Z,Cu_pct\n,,m,\n1000,2000,30,1.5\n1010,2005,0,9999\n2010,1020,33,-9\n1,2,3,5%\n",
    "X,Y,element,value,unit\n10,20,Cu,1,%\n10,20,Au,<5,ppb\n30,20,Cu,900,ppm\n30,20,Au,2,g/t\n",
    "East,North,UTM_Zone,Cu\n783594,6566610,53J,1\n216405,6566610,54J,2\n216500,6566000,54J,3\n",
    "X,Y,EPSG,Cu\n783594,6566610,32753,1\n216405,6566610,32754,2\n",
    "Lon,Lat,Cu\n70°30'W,23°45'S,1\n70°31'W,23°44'S,2\n",
)


@examples(120)
@given(damaged(*EXPORTS))
def test_samples_with_units_elements_and_zones(folder, content):
    (path := folder / "samples.csv").write_bytes(content)
    with result_or_message():
        file = read_sample_file(SampleOptions(samples=path, value="Cu"), log := Log())
        assert not np.isinf(np.hstack([file.coordinates.points, file.values])).any()
        assert json.dumps(log.readings, allow_nan=False)


HOLES = {
    "collars": "hole,x_m,y_m,z,Planned_Dip,Planned_Azi,depth,depth_unit\n"
    "A,1000,2000,500,-60°,N45E,30,ft\nB,1050,2000,0,,,9,m\nC,1000,2050,502,,,9,m\n",
    "surveys": "company_hole_id,depth_ft,calcdip,calcazi\nC,0,-80,10\nC,20,-79,12\n",
    "intervals": "hole,from,to,dip,az,element,value\n"
    "A,0,9,,,Au,1\nB,0,4,60,90,Au,2\nB,0,4,60,90,Cu,3\nB,4,9,61,91,Cu,-9\nC,0,9,,,Au,1\n",
}


@examples(40)
@given(st.sampled_from(list(HOLES)), st.data())
def test_drillhole_tables(folder, faulty, data):
    for name, text in HOLES.items():
        content = data.draw(damaged(text)) if name == faulty else text.encode()
        (folder / f"{name}.csv").write_bytes(content)
    options = {name: folder / f"{name}.csv" for name in HOLES} | {"length": 2}
    with result_or_message():
        holes = read_deposit(drill_tables(check_options(Composite, options)), Log())
        assert np.isfinite(holes.paths.collars).all()


BLOCKS = (
    "XC,YC,ZC,XINC,YINC,ZINC,SG\n5,5,5,10,10,10,2.7\n15,5,5,10,10,10,2.8\n"
    "2.5,12.5,5,5,5,10,3\n7.5,12.5,5,5,5,10,-99\n",
    "x,y,z,v\nType:,f,f,f\n"
    + "".join(f"{4 * i + 3 * j},{4 * j - 3 * i},{2 * k},1\n" for i, j, k in np.ndindex(3, 3, 2)),
    "XC,YC,ZC,XINC,YINC,ZINC,XMORIG,YMORIG,ZMORIG,NX,NY,NZ,IJK,X0,Y0,Z0,ANGLE1,ANGLE2,ANGLE3,"
    "ROTAXIS1,ROTAXIS2,ROTAXIS3\n"
    + "".join(f"{5 + 10 * i},5,5,10,10,10,0,0,0,3,1,1,{i},9,9,9,30,0,0,3,1,3\n" for i in range(3)),
    "EAST,NORTH,RL,_EAST,_NORTH,_RL,SG\nREAL,REAL,REAL,REAL,REAL,REAL,REAL\n0,10,0,10,0,10,Lower\n"
    "0,0,0,0,0,0,\n0,0,0,10,10,10,2.7\n10,0,0,10,10,10,2.8\n",
)


@examples(150)
@given(damaged(*BLOCKS))
@example(BLOCKS[0].replace("2.5,12.5,5,5,5", "2.5,12.5e5,5,5,5").encode())
@example(BLOCKS[0].replace("2.5,12.5,5,5,5", "2.5,12.5e5,5,5").encode())
@example(BLOCKS[-1].replace("NORTH,RL", "NORTH,,RL").encode().rsplit(b"\n", 3)[0] + b"\n0,0")
def test_block_tables(folder, content):
    (path := folder / "blocks.csv").write_bytes(content)
    with result_or_message():
        if table := read_block_table(path, "--grid", log := Log()):
            assert np.isfinite(table.blocks.grid.end).all()
            assert table.shares(table.blocks.grid).max() <= 1
            table.density(table.blocks.grid, log)


CORNERS, FACES = ("0 0 0", "9 0 0", "0 9 0", "0 0 9"), ("1 3 2", "1 2 4", "2 3 4", "3 1 4")
TETRAHEDRON = trimesh.Trimesh(np.loadtxt(CORNERS), np.loadtxt(FACES, int) - 1)
MESHES = {
    "obj": "o lode\nv " + "\nv ".join(CORNERS) + "\nf " + "\nf ".join(FACES) + "\n",
    "ts": "GOCAD TSurf 1\nHEADER {name: lode}\n"
    + "".join(f"VRTX {number} {own}\n" for number, own in enumerate(CORNERS, 1))
    + "".join(f"TRGL {own}\n" for own in FACES)
    + "END\n",
    "stl": TETRAHEDRON.export(file_type="stl_ascii"),
    "ply": TETRAHEDRON.export(file_type="ply", encoding="ascii").decode(),
    "dxf": "0\nSECTION\n2\nENTITIES\n"
    + "".join(
        "0\n3DFACE\n8\nlode\n"
        + "".join(f"{1 + a}{c}\n{face[min(c, 2), a]}\n" for c, a in np.ndindex(4, 3))
        for face in TETRAHEDRON.triangles
    )
    + "0\nENDSEC\n0\nEOF\n",
}


@pytest.mark.parametrize("ending", [*MESHES, "binary.stl", "binary.ply"])
@examples(30)
@given(data=st.data())
def test_meshes(folder, ending, data):
    path = folder / f"lode.{ending}"
    whole = MESHES[ending].encode() if ending in MESHES else TETRAHEDRON.export(None, ending[-3:])
    path.write_bytes(whole)
    assert read_solids([path], Log()).figures["solids"][0]["volume"] == pytest.approx(121.5)
    if ending in MESHES:
        path.write_bytes(data.draw(damaged(MESHES[ending])))
    else:
        start, new = data.draw(st.integers(0, len(whole))), data.draw(st.binary(max_size=6))
        path.write_bytes(whole[:start] + new + whole[start + data.draw(st.integers(0, 6)) :])
    with result_or_message():
        assert json.dumps(read_solids([path], Log()).figures, allow_nan=False)


SURPAC = {
    "str": "lode,,\n0,0,0,0,0,0,0\n1,0,0,0\n1,0,9,0\n1,9,0,0\n1,0,0,9\n0,0,0,0\n0,0,0,0,END\n",
    "dtm": "lode.str,\n0,0,0,0,END\nOBJECT,1,\nTRISOLATION,1,\n"
    + "".join(f"{n},{face.replace(' ', ',')},0,0,0,\n" for n, face in enumerate(FACES, 1))
    + "END\n",
}


@examples(60)
@given(st.sampled_from(list(SURPAC)), st.data())
def test_surpac(folder, faulty, data):
    for ending, text in SURPAC.items():
        (folder / f"pair.{ending}").write_text(text)
    assert read_solids([folder / "pair.dtm"], Log()).bulk[0] == pytest.approx(121.5, rel=1e-3)
    (folder / f"pair.{faulty}").write_bytes(data.draw(damaged(SURPAC[faulty])))
    with result_or_message():
        assert json.dumps(read_solids([folder / "pair.dtm"], Log()).figures, allow_nan=False)


CONTOURS = {
    "str": SURPAC["str"],
    "obj": "v 0 0 0\nv 9 0 1\nv 9 4 2\nv 4 4 2\nv 4 9 1\nv 0 9 0\nf 3 4 5 6 1 2\n",
    "dxf": "0\nSECTION\n2\nENTITIES\n"
    + "".join(f"0\nLINE\n8\nc\n10\n0\n20\n{y}\n30\n{y}\n11\n9\n21\n{y}\n31\n{y}\n" for y in (1, 5))
    + "0\nENDSEC\n0\nEOF\n",
}


@examples(90)
@given(st.sampled_from(list(CONTOURS)), st.data())
def test_surfaces(folder, ending, data):
    (path := folder / f"ground.{ending}").write_bytes(data.draw(damaged(CONTOURS[ending])))
    with result_or_message():
        assert np.isfinite(read_surface(path, "--topography", Frame(None), Log())).all()


def test_a_small_drawing_of_nested_blocks_is_refused(folder):
    drawing = ezdxf.new()
    drawing.blocks.new("0").add_3dface(TETRAHEDRON.triangles[0].tolist())
    for level in range(1, 13):
        block = drawing.blocks.new(str(level))
        for copy_ in range(10):
            block.add_blockref(str(level - 1), (copy_, 0, 0))
    drawing.modelspace().add_blockref("12", (0, 0, 0))
    drawing.saveas(path := folder / "nested.dxf")
    with pytest.raises(InputError, match="the most is 10,000,000"):
        read_solids([path], Log())


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ('<row r="2000000000"><c r="A2000000000"><v>1</v></c></row>', "not a readable"),
        (
            "".join(f'<row r="{n}"><c r="XFD{n}"><v>1</v></c></row>' for n in range(3, 9999)),
            "stray",
        ),
    ],
    ids=["far down", "far to the right"],
)
def test_a_small_workbook_of_far_cells_is_refused(folder, row, message):
    pd.DataFrame({"X": [1], "Y": [2]}).to_excel(near := folder / "near.xlsx", index=False)
    with zipfile.ZipFile(near) as old, zipfile.ZipFile(far := folder / "far.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(
                name, old.read(name).replace(b"</sheetData>", f"{row}</sheetData>".encode())
            )
    with pytest.raises(InputError, match=message):
        read_table(far, "--samples", Log())


def test_a_file_beyond_the_limit_is_refused_unread(folder, monkeypatch):
    pd.DataFrame({"X": range(99), "Y": 2}).to_excel(folder / "large.xlsx")
    (folder / "large.csv").write_text("X,Y\n" + "1,2\n" * 999)
    for module, name in ((tables, "large.csv"), (workbooks, "large.xlsx")):
        monkeypatch.setattr(module, "MOST_BYTES", 1000)
        with pytest.raises(InputError, match="and the most"):
            read_table(folder / name, "--samples", Log())


@pytest.mark.parametrize(
    ("text", "outcome"),
    [
        ("x,y" + "," * 16_000 + "\n" + "1,2\n" * 3000, (3000, 2)),
        ("x,y,a" + "(" * 100_000 + "\n1,2,3\n", (1, 3)),
        ("a\n1" + " " * 100_000 + "x" * 100_000, "it has no rows"),
        ("sep=,\n" + "c," * 5000 + "c\n" + "1,2\n" * 5000, "Delete the stray cells"),
        ("WKT,v\n" + "GEOMETRYCOLLECTION(" * 50_000 + ",1\n", "nests more than 50"),
        ("a," * 30_000 + "a\n" + "1," * 30_000 + "1\n", "the most is 20,000"),
    ],
    ids=["empty columns", "long name", "long line", "short rows", "deep shape", "wide"],
)
def test_a_small_table_never_asks_for_a_large_machine(folder, text, outcome):
    (path := folder / "table.csv").write_text(text)
    with result_or_message():
        try:
            found = read_table(path, "--samples", Log()).frame.shape
        except InputError as error:
            found = outcome if str(outcome) in str(error) else str(error)
    assert found == outcome


def test_many_columns_of_one_name_are_numbered_and_told_in_few_lines(folder):
    (path := folder / "table.csv").write_text("c_3," + "c,C," * 150 + "c\n" + "1," * 301 + "1\n")
    table = read_table(path, "--samples", log := Log())
    assert table.columns[:5] == ["c_3", "c", "C_2", "c_4", "C_5"]
    assert (len(table.columns), len(log.warnings)) == (302, 11)


def test_a_title_with_an_endless_number_gives_no_size(folder):
    (path := folder / "image.dat").write_text("9" * 5000 + GRIDS[0])
    with pytest.raises(InputError, match="Give its size"):
        open_raster(path, "--training-image", Log())


ODD = [0, 1, 2, 3, -1, 0.5, 2**31, 2**63, 10**400, 1e308, 1e-320, 1e59, 1e-59, np.nan, np.inf]
ODD += [None, True, "", "a", "1", "\ud800", "\0", "Cu", "raw", "cubic"]
JSON = st.recursive(
    st.sampled_from(ODD),
    lambda items: st.lists(items, max_size=3) | st.dictionaries(st.just("note"), items),
    max_leaves=4,
)


def places(value):
    """Every container in a document, with each of its keys."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])


@st.composite
def altered(draw, document):
    """The document with a few values replaced or removed."""
    document = copy.deepcopy(document)
    for _ in range(draw(st.integers(1, 2))):
        options = list(places(document))
        holder, key = options[draw(st.integers(0, len(options) - 1))]
        if draw(st.integers(0, 5)):
            holder[key] = draw(JSON)
        else:
            del holder[key]
    return document


MODELS = (DATA / "variogram_format_1.json").read_text()


@examples(200)
@given(damaged(MODELS) | altered(json.loads(MODELS)), st.booleans())
def test_variogram_models(folder, content, as_file):
    if as_file and isinstance(content, dict):
        content = json.dumps(content).encode()
    if isinstance(content, bytes):
        (folder / "model.json").write_bytes(content)
        content = folder / "model.json"
    with result_or_message():
        entries = read_models(content, Log())
        for entry in entries:
            assert np.isfinite(entry.model.variogram(np.eye(3))).all()
        json.dumps(to_document(entries), ensure_ascii=False, allow_nan=False).encode()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"variables": [f"v{n}" for n in range(40_000)]}, "Keep at most 200"),
        ({"nugget": 10**400}, "huge"),
        ({"domain": "\ud800"}, "broken character"),
    ],
)
def test_a_model_beyond_all_measure_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        read_models({"format": 1, "models": [{"structures": [], **change}]}, Log())


CODES = np.arange(24).reshape(2, 2, 2, 3) % 2
ENSEMBLES = {
    "grades": ensemble_of(CODES, numbers=(2, 5)),
    "rocks": ensemble_of(CODES, categories=((0, "waste"), (1, "ore"))),
}
HISTORY = {"model": {"discretization": [2, 2, 1]}, "source": {"volume_change": 0.1}}


@pytest.mark.parametrize(("kind", "ending"), [("grades", "tif"), ("rocks", "tif"), ("rocks", "nc")])
@examples(12)
@given(data=st.data())
def test_the_record_of_an_ensemble(folder, kind, ending, data):
    path = saved(ENSEMBLES[kind], folder / f"model.{ending}")
    record = json.loads(records.encode(layout_of(ENSEMBLES[kind]), HISTORY))
    set_record(path, json.dumps(data.draw(altered(record))))
    with result_or_message():
        ensemble = open_ensemble(path)
        assert ensemble.read(variable=ensemble.variables[0]).size == CODES.size
        assert json.dumps(look_of(str(path)), allow_nan=False)
    for tool, outputs in (
        (tools.summarize, {"etype": folder / "out.tif"}),
        (tools.reblock, {"output": folder / "out.nc"}),
        (tools.extract, {"output": folder / "out.csv"}),
        (tools.recovery, {"output": folder / "out.csv"}),
    ):
        with contextlib.suppress(InputError):
            assert json.dumps(tool(input=path, **outputs), allow_nan=False)


@pytest.mark.parametrize(
    "change",
    [
        {"numbers": [2**31, 5]},
        {"cell_size": [1, 1, 1e308]},
        {"categories": [[1, "a"], [1, "b"]]},
        {"variables": ["\ud800"]},
        {"note": json.loads("[" * 500 + "]" * 500)},
    ],
)
def test_a_record_that_a_later_tool_could_not_use_is_refused(change):
    record = json.loads(records.encode(layout_of(ENSEMBLES["grades"]), {}))
    record["layout"] |= change
    with pytest.raises(InputError, match="is damaged"):
        records.decode(json.dumps(record), None, "model.tif")


def set_record(path, text):
    if path.suffix == ".nc":
        with netCDF4.Dataset(path, "a") as file:
            file.setncattr(records.RECORD_KEY, text)
    else:
        with rasterio.open(path, "r+") as file:
            file.update_tags(ORECAST=text)
