import geopandas
import numpy as np
import pytest
import shapely
from numpy.testing import assert_array_equal

from orecast.errors import InputError
from orecast.io.crs import describe, in_degrees
from orecast.io.tables.coordinates import read_coordinates
from orecast.io.tables.reader import read_table
from orecast.progress import Log

EAST, NORTH = 451_000.25 + 10 * np.arange(12), 7_000_000.5 + 7 * np.arange(12)


def read(given, x=None, y=None, z=None, crs=None, flat=False):
    log = Log()
    return read_coordinates(read_table(given, "--samples", log), x, y, z, crs, flat), log


def layer(shapes, crs=32719, **fields):
    return geopandas.GeoDataFrame(fields, geometry=list(shapes), crs=crs)


@pytest.mark.parametrize(
    "names",
    ["XCOLLAR YCOLLAR ZCOLLAR", "Easting northing RL", "Este Norte Cota", "_Mid_x _Mid_y _Mid_z"],
)
def test_columns_are_recognised_and_reported(names):
    x, y, z = names.split()
    found, log = read({z: -EAST, y: NORTH, x: EAST})
    assert_array_equal(found.points.T, [EAST, NORTH, -EAST])
    assert (found.z_source, found.crs) == (f"'{z}'", None)
    assert f"'{x}' and '{y}'" in log.notes[0]
    assert not log.warnings


def test_z_comes_from_the_flag_then_the_geometry_then_a_column():
    solid, level = (layer([shapely.Point(5e5, 7e6, z)], RL=[8], Top=[9]) for z in (7, 0))
    assert read(solid, z="top")[0].points[0, 2] == 9
    assert read(solid)[0].points[0, 2] == 7
    assert read(level)[0].points[0, 2] == 8
    assert read(solid, flat=True)[0].z_source is None


def test_columns_keep_the_layers_crs_only_if_they_are_its_geometry():
    shapes = [None, *shapely.points(EAST, NORTH)[1:]]
    given = layer(shapes, A=EAST, B=NORTH, C=EAST - 450_000)
    assert "32719" in describe(read(given, "A", "B")[0].crs)
    found, log = read(given, "C", "B")
    assert found.crs is None
    assert "--crs" in log.warnings[0]


def test_placeholders_far_from_the_rest_are_missing():
    x, y, z = EAST.copy(), NORTH.copy(), np.arange(100.0, 112)
    x[0], x[1], y[1], z[2], z[3] = -99, 0, 0, -9999, -99
    found, log = read({"X": x, "Y": y, "Z": z})
    assert np.argwhere(np.isnan(found.points)).tolist() == [[0, 0], [1, 0], [1, 1], [2, 2]]
    assert "3 rows" in log.warnings[0]


def test_on_a_mine_grid_they_are_real():
    x, y = [-99, 0, 20, 150, 300], [10, 0, 40, -99, 200]
    found, log = read({"X": x, "Y": y})
    assert_array_equal(found.points.T[:2], [x, y])
    assert not log.warnings


def test_a_lost_digit_is_pointed_out():
    found, log = read({"X": EAST, "Y": [*NORTH[:-1], 700_077]})
    assert found.points[-1, 1] == 700_077
    assert "row 12" in log.warnings[0]


def test_degrees_by_name_by_look_or_in_doubt():
    assert in_degrees(read({"lon": [-70, -65], "lat": [-23, -20]})[0].crs)
    close = {"X": [-70.12, -70.15], "Y": [-23.3, -23.4]}
    assert read(close)[0].guessed_degrees
    assert read(close, crs="none")[0].crs is None
    found, log = read({"X": [-70.1, -68.2], "Y": [-23.3, -24.9]})
    assert found.crs is None
    assert "could be longitude" in log.warnings[0]


@pytest.mark.parametrize(
    ("given", "options", "cause"),
    [
        ({"A": [1], "B": [2]}, {}, "--x and --y, from: A, B"),
        ({"X": ["1.050", "1.100"], "Y": ["2.000", "2.000"]}, {}, "--decimal"),
        ({"X": [1], "Y": [2]}, {"y": "X"}, "both 'X'"),
        ({"X": ["a"], "Y": [2]}, {}, "No row"),
        ({"X": [1], "Y": [2], "T": ["a"]}, {"z": "T"}, "no numbers"),
        ({"X": EAST, "Y": NORTH}, {"crs": 4326}, "longitude and latitude"),
        (layer([shapely.MultiPoint([(1, 2), (3, 4)])]), {}, "singleparts"),
        (layer([shapely.box(0, 0, 1, 1)]), {}, "not a point layer"),
    ],
)
def test_refusals(given, options, cause):
    with pytest.raises(InputError, match=cause):
        read(given, **options)
