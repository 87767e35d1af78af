import warnings
from concurrent.futures import ThreadPoolExecutor

import geopandas
import numpy as np
import pandas as pd
import pyogrio
import pytest
import rasterio
import shapely

from orecast import open_ensemble
from orecast.errors import InputError
from orecast.io.layers import layer_types, point_layer, read_layer, write_layer
from orecast.io.source import Source
from orecast.io.tables.reader import read_table
from orecast.progress import Log
from support import MEUSE

POINTS = np.array([[451000.125, 7000000.5, -3], [451010, 7000020, 4]])


def test_a_layer_is_chosen_by_its_type_or_its_name():
    assert len(read_layer(Source(MEUSE), "Point")) == 155
    assert len(read_layer(Source(MEUSE, "AREA"), "Polygon")) == 1
    with pytest.raises(InputError, match="more than one layer"):
        read_layer(Source(MEUSE), "Polygon")


@pytest.mark.parametrize("size", [50, 5000])
def test_a_file_cut_short_is_refused(tmp_path, size):
    (tmp_path / "a.gpkg").write_bytes(MEUSE.read_bytes()[:size])
    with pytest.raises(InputError, match=r"a\.gpkg"):
        read_layer(Source(tmp_path / "a.gpkg"), "Point")


@pytest.mark.parametrize("name", ["Año 1/é 矿", "a#b;c/d", "new!/é 矿", "a/v1.2!", "a/b;c"])
@pytest.mark.parametrize("ending", ["gpkg", "shp", "geojson"])
def test_what_is_written_reads_back(tmp_path, name, ending):
    path = tmp_path / f"{name}.{ending}"
    path.parent.mkdir()
    fields = pd.DataFrame({"fid": ["a", "a"], "geom": [1.5, np.nan], "Roche": ["Brèche", "<b>"]})
    write_layer(point_layer(fields, POINTS, "EPSG:32719"), path)
    table = read_table(path, "--samples", Log())
    assert table.frame[["fid", "Roche"]].to_numpy().tolist() == [["a", "Brèche"], ["a", "<b>"]]
    assert table.numbers("geom")[0] == 1.5
    assert table.geometry.crs.to_epsg() == 32719
    np.testing.assert_array_equal(table.geometry.get_coordinates(include_z=True), POINTS)


def test_a_shapefiles_short_names_are_told(tmp_path):
    log, fields = Log(), pd.DataFrame({"Declustering weight": [1, 2]})
    write_layer(point_layer(fields, POINTS, None), tmp_path / "a.shp", log=log)
    assert "Declustering weight" in log.warnings[0]
    assert geopandas.read_file(tmp_path / "a.shp").columns[0] in log.warnings[0]


def test_csv_gets_coordinates_and_no_formula(tmp_path):
    fields = pd.DataFrame({"=A1": ["=1+1", "-5"], "East": POINTS[:, 0]})
    write_layer(point_layer(fields, POINTS, None), tmp_path / "a.csv")
    lines = (tmp_path / "a.csv").read_text("utf-8").splitlines()
    assert lines[:2] == ["\ufeff'=A1,Y,Z,East", "'=1+1,7000000.5,-3.0,451000.125"]
    assert read_table(tmp_path / "a.csv", "--samples", Log()).text("=A1").tolist() == ["=1+1", "-5"]


def test_a_shapefile_without_its_index_is_told_so(tmp_path):
    write_layer(point_layer(pd.DataFrame({"V": [1, 2]}), POINTS, None), tmp_path / "a.shp")
    (tmp_path / "a.shx").unlink()
    with pytest.raises(InputError, match="Keep all files of a shapefile"):
        read_layer(Source(tmp_path / "a.shp"), "Point")


@pytest.mark.parametrize("crs", [None, "EPSG:32719"])
def test_geojson_on_a_mine_grid_is_warned_of(tmp_path, crs):
    layer, log = point_layer(pd.DataFrame({"V": [1, 2]}), POINTS, crs), Log()
    write_layer(layer, tmp_path / "a.geojson", log=log)
    assert ["longitude" in warning for warning in log.warnings] == ([] if crs else [True])


def test_a_shapefiles_cut_text_is_told(tmp_path):
    log, fields = Log(), pd.DataFrame({"Note": ["é" * 128, None], "Rock": ["a" * 254, "b"]})
    write_layer(point_layer(fields, POINTS, None), tmp_path / "a.shp", log=log)
    assert log.warnings == ["'a.shp': text in 'Note' is cut to 254 bytes."]


@pytest.fixture
def noisy_files(tmp_path):
    """A layer with measures, and an image without coordinates."""
    point = shapely.to_wkb([shapely.from_wkt("POINT M (1 2 3)")], flavor="iso")
    size = {"width": 1, "height": 1, "count": 1, "dtype": "uint8"}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        pyogrio.raw.write(tmp_path / "a.shp", point, [], [], geometry_type="PointM")
        rasterio.open(tmp_path / "a.tif", "w", "GTiff", **size).close()
    return Source(tmp_path / "a.shp"), tmp_path / "a.tif"


def test_the_libraries_warnings_do_not_reach_the_user(noisy_files, tmp_path, recwarn):
    layer, image = noisy_files
    write_layer(read_layer(layer, "Point"), tmp_path / "mine grid.gpkg")
    open_ensemble(image).read()
    assert [
        w.message for w in recwarn if not issubclass(w.category, PendingDeprecationWarning)
    ] == []


def test_reading_on_several_threads_leaves_the_warning_filters_as_they_were(noisy_files):
    layer, image = noisy_files

    def read(_):
        return layer_types(layer), open_ensemble(image).read()

    read(0)
    before = set(warnings.filters)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(read, range(100)))
        assert set(warnings.filters) == before
        list(pool.map(read_layer, [layer] * 20, ["Point"] * 20))
    with pytest.raises(RuntimeWarning):  # The tests' settings make it an error.
        np.log(-np.ones(1))
