"""Ensemble files, as GDAL and the NetCDF library see them, and as Orecast reads them back."""

import json
import os
import shutil
import sys

import netCDF4
import numpy as np
import pytest
import rasterio

from orecast import Grid, InputError, open_ensemble
from orecast.ensemble import Layout, layout_of, read_window
from orecast.io.rasters.ensembles import write_stack, writing
from support import DATA, read_bands

WEST, SOUTH, BOTTOM = 451_000.25, 7_000_000.5, -30
PLAN = Grid((WEST, SOUTH), (10, 4), (5, 3), "EPSG:32719")
CUBE = Grid((WEST, SOUTH, BOTTOM), (10, 4, 2), (5, 3, 2), "EPSG:32719")
FORMATS = pytest.mark.parametrize("ending", ["tif", "nc"])


def numbered(layout):
    """Each value's digits are its variable, member, level, row and column."""
    return np.tensordot([10_000, 1000, 100, 10, 1], np.indices(layout.shape), 1).astype("float32")


def written(path, layout, values=None):
    write_stack(path, layout, {"seed": 7}, numbered(layout) if values is None else values)
    return path


@FORMATS
@pytest.mark.parametrize("grid", [PLAN, CUBE], ids=["2D", "3D"])
@pytest.mark.parametrize(("variables", "members"), [(("Cu", "Au"), 3), (("Cu",), 1)])
def test_gdal_finds_every_cell_in_its_place_and_band(tmp_path, ending, grid, variables, members):
    layout = Layout(grid, variables, members)
    with rasterio.open(written(tmp_path / f"a.{ending}", layout)) as file:
        assert tuple(file.bounds) == pytest.approx((WEST, SOUTH, WEST + 50, SOUTH + 12), abs=1e-6)
        assert file.crs.to_epsg() == 32719
        stacked = [
            10_000 * variable + 1000 * member + 100 * level
            for variable in range(len(variables))
            for member in range(members)
            for level in range(grid.shape[0])
        ]
        for north, east in np.ndindex(3, 5):
            # Just inside two opposite corners of the cell, so that any shift shows.
            corners = [(WEST + 10 * (east + f), SOUTH + 4 * (north + f)) for f in (0.01, 0.99)]
            for found in file.sample(corners):
                assert found.tolist() == [band + 10 * (2 - north) + east for band in stacked]


def test_geotiff_bands_are_named_from_the_bottom_up(tmp_path):
    with rasterio.open(written(tmp_path / "a.tif", Layout(CUBE, ("Cu", "Au"), 2))) as file:
        assert file.descriptions[:3] == (
            "Cu, realization 1, z = -29",
            "Cu, realization 1, z = -27",
            "Cu, realization 2, z = -29",
        )
        assert file.descriptions[-1] == "Au, realization 2, z = -27"


def test_netcdf_axes_are_the_centres_of_the_cells(tmp_path):
    with netCDF4.Dataset(written(tmp_path / "a.nc", Layout(CUBE, ("Cu", "Au"), 3))) as file:
        assert file["values"].dimensions == ("variable", "realization", "z", "y", "x")
        z, y, x = (file[axis][:].tolist() for axis in "zyx")
        top_north_west = z.index(-27), y.index(SOUTH + 10), x.index(WEST + 5)
        assert file["values"][(1, 2, *top_north_west)] == 12_100


@FORMATS
@pytest.mark.parametrize("crs", ["EPSG:32719", None])
@pytest.mark.parametrize("size", [(1, 3), (4, 1), (1, 1)])
def test_a_grid_one_cell_wide_keeps_its_place(tmp_path, ending, crs, size):
    layout = Layout(Grid((100, 200), (10, 4), size, crs), ("Cu",), 2)
    with rasterio.open(path := written(tmp_path / f"a.{ending}", layout)) as file:
        assert tuple(file.bounds) == (100, 200, 100 + 10 * size[0], 200 + 4 * size[1])
        np.testing.assert_array_equal(file.read(), numbered(layout)[0, :, 0])
    assert (open_ensemble(path).grid.crs is None) == (crs is None)


@FORMATS
@pytest.mark.parametrize("folder", ["Año 1 矿", "new!;#"])
def test_values_nodata_and_windows_come_back(tmp_path, ending, folder):
    layout = Layout(CUBE, ("Cu", "Au"), 3)
    values = numbered(layout)
    values[..., 0, 1], values[0, 0, 0, 2, 4] = np.nan, -9999
    (tmp_path / folder).mkdir()
    ensemble = open_ensemble(written(tmp_path / folder / f"a!.{ending}", layout, values))
    np.testing.assert_array_equal(ensemble.read(variable="cu"), values[0])
    window = (slice(1, 2), slice(0, 2), slice(1, 4))
    found = read_window(ensemble, 1, [2, 0], window)
    np.testing.assert_array_equal(found, values[1, [2, 0], 1:2, 0:2, 1:4])
    assert [path.name for path in (tmp_path / folder).iterdir()] == [f"a!.{ending}"]


@FORMATS
def test_categories_keep_their_codes_and_names(tmp_path, ending):
    names = ((-1, "Brèche; fine"), (0, "<b>"), (16_000_001, "quartz vein"))
    values = np.resize(np.float32([-1, 0, 16_000_001, np.nan]), (1, 2, *CUBE.shape))
    path = written(tmp_path / f"a.{ending}", Layout(CUBE, ("rock",), 2, (), names), values)
    with rasterio.open(path) as file:
        assert set(file.dtypes) == {"int32"}
    np.testing.assert_array_equal(read_bands(path), values.reshape(4, 3, 5))
    assert open_ensemble(path).categories == dict(names)
    np.testing.assert_array_equal(open_ensemble(path).read(), values[0])


@FORMATS
def test_files_of_format_one_always_open(ending):
    """Never write these files again: they stand for the ones that users keep."""
    grades = open_ensemble(DATA / f"format_1_grades.{ending}")
    expected = numbered(Layout(CUBE, ("Cu", "Au"), 2))
    expected[..., 0, 0] = np.nan
    assert (grades.grid.origin, grades.grid.cell_size) == (CUBE.origin, CUBE.cell_size)
    assert rasterio.CRS.from_wkt(grades.grid.crs).to_epsg() == 32719
    assert (grades.record["format"], grades.record["seed"]) == (1, 7)
    np.testing.assert_array_equal([grades.read(variable=v) for v in ("Cu", "Au")], expected)

    rocks = open_ensemble(DATA / f"format_1_rocks.{ending}")
    assert rocks.grid == Grid((100, 200), (10, 4), (3, 2))
    assert rocks.categories == {10: "shale", 30: "quartz vein"}
    np.testing.assert_array_equal(rocks.read(), [[[10, 10, 30], [np.nan, 30, 30]]])


@pytest.mark.parametrize(
    ("change", "message"), [({"format": 3}, "Update Orecast"), ({"layout": {}}, "is damaged")]
)
def test_a_record_that_cannot_be_followed_is_refused(tmp_path, change, message):
    with rasterio.open(shutil.copy(DATA / "format_1_grades.tif", tmp_path), "r+") as file:
        file.update_tags(ORECAST=json.dumps(json.loads(file.tags()["ORECAST"]) | change))
    with pytest.raises(InputError, match=message):
        open_ensemble(file.name)


@FORMATS
def test_a_file_cut_short_is_refused(tmp_path, ending):
    whole = (DATA / f"format_1_grades.{ending}").read_bytes()
    (path := tmp_path / f"a.{ending}").write_bytes(whole[: len(whole) // 2])
    with pytest.raises(InputError, match="cannot be read"):
        open_ensemble(path).read(variable="Au")


def test_a_geotiff_clipped_elsewhere_keeps_its_layout_on_its_new_ground(tmp_path):
    layout = Layout(CUBE, ("Cu", "Au"), 2)
    with rasterio.open(written(tmp_path / "a.tif", layout)) as whole:
        place = rasterio.Affine(10, 0, WEST + 20, 0, -4, SOUTH + 8)
        size = {"width": 3, "height": 2, "transform": place}
        with rasterio.open(tmp_path / "b.tif", "w", **whole.meta | size) as part:
            part.write(whole.read()[:, 1:, 2:])
            part.update_tags(**whole.tags())
    clipped = open_ensemble(tmp_path / "b.tif")
    assert layout_of(clipped).grid.origin == (WEST + 20, SOUTH, BOTTOM)
    np.testing.assert_array_equal(clipped.read(variable="Au"), numbered(layout)[1, ..., 1:, 2:])


def noise_written(path, threads, written):
    layout = Layout(Grid((0, 0, 0), (1, 1, 1), (300, 300, 3)), ("a",), 12)
    random = np.random.default_rng(0)
    with writing(path, layout, {}, threads) as write:
        for member in range(layout.members):
            write(member, random.random((1, *layout.grid.shape), "float32"))
            written.append(member)
    return path.read_bytes()


def test_twenty_thousand_bands_come_back_in_their_order(tmp_path):
    layout = Layout(Grid((0, 0, 0), (1, 1, 1), (2, 2, 100)), ("V",), 200)
    values = np.arange(80_000, dtype="float32").reshape(layout.shape)
    path = written(tmp_path / "a.tif", layout, values)
    np.testing.assert_array_equal(open_ensemble(path).read(), values[0])


@FORMATS
def test_a_mostly_filled_grid_is_not_compressed_and_may_still_have_an_empty_level(tmp_path, ending):
    layout = Layout(Grid((0, 0, 0), (1, 1, 1), (260, 300, 5)), ("a",), 1)
    values, sizes = np.ones((1, *layout.grid.shape), "float32"), []
    values[:, -1] = np.nan
    for filled in (0.7, 0.8):
        with writing(path := tmp_path / f"{filled}.{ending}", layout, {}, 2, filled) as write:
            write(0, values)
        np.testing.assert_array_equal(open_ensemble(path).read(), values)
        sizes.append(path.stat().st_size / values.nbytes)
    assert sizes[0] < 0.1
    assert 1 < sizes[1] < 1.25


def test_threads_compress_to_the_same_file(tmp_path):
    assert noise_written(tmp_path / "a.tif", 1, []) == noise_written(tmp_path / "b.tif", 4, [])


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no limit on the size of files")
@pytest.mark.parametrize("threads", [1, 4])
def test_a_full_disk_stops_the_writing_early(tmp_path, threads):
    import resource

    limits, written = resource.getrlimit(resource.RLIMIT_FSIZE), []
    resource.setrlimit(resource.RLIMIT_FSIZE, (40_000, limits[1]))
    try:
        with pytest.raises(OSError, match=r"too large|Write failed"):
            noise_written(tmp_path / "a.tif", threads, written)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert len(written) <= 2


@pytest.mark.parametrize("ascii_only", sorted({os.name == "nt", True}))
def test_netcdf_is_written_and_read_at_a_path_beyond_ascii(tmp_path, monkeypatch, ascii_only):
    monkeypatch.setattr("orecast.io.rasters.netcdf.ASCII_PATHS_ONLY", ascii_only)
    values = np.arange(6.0).reshape(1, 1, 1, 2, 3)
    layout = Layout(Grid((0, 0), (1, 1), (3, 2)), ("V",), 1)
    write_stack(path := tmp_path / "Año.nc", layout, {}, values)
    np.testing.assert_array_equal(open_ensemble(path).read(), values[0, 0])
