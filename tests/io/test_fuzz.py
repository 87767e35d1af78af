"""Whatever a file holds, our own parsers give a result or an InputError, in little memory.

The examples are few and seeded. For a long search, set ORECAST_FUZZ to their number.
"""

import contextlib
import copy
import json
import os
import tracemalloc

import netCDF4
import numpy as np
import pytest
import rasterio
from ensembles import ensemble_of, saved
from hypothesis import given, settings
from hypothesis import strategies as st

from orecast import InputError, open_ensemble, tools
from orecast.ensemble import layout_of
from orecast.io import record as records
from orecast.io.images import open_raster
from orecast.io.looks import look_of
from orecast.io.tables import read_table
from orecast.io.variogram_files import read_models
from orecast.progress import Log
from orecast.stats.variogram.document import to_document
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


@pytest.mark.parametrize(
    ("text", "outcome"),
    [
        ("x,y" + "," * 16_000 + "\n" + "1,2\n" * 3000, (3000, 2)),
        ("x,y,a" + "(" * 100_000 + "\n1,2,3\n", (1, 3)),
        ("a\n1" + " " * 100_000 + "x" * 100_000, "it has no rows"),
        ("sep=,\n" + "c," * 5000 + "c\n" + "1,2\n" * 5000, "Delete the stray cells"),
        ("WKT,v\n" + "GEOMETRYCOLLECTION(" * 50_000 + ",1\n", "nests more than 50"),
    ],
    ids=["empty columns", "long name", "long line", "short rows", "deep shape"],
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
