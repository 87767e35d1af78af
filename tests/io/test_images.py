"""One asymmetric image, written by other libraries or as text, reads the same from every format."""

import netCDF4
import numpy as np
import pandas as pd
import pytest
import rasterio

from orecast import Grid, InputError
from orecast.io.rasters.images import open_raster
from orecast.progress import Log
from support import DATA, outside_data, read_bands, write_raster

X, Y, Z = 105 + 10 * np.arange(4), 205 + 10 * np.arange(3), np.array([-29, -27])
# Its digits count cells upwards, northwards and eastwards; its rows run from north to south.
CUBE = np.array([[[100 * k + 10 * j + i for i in range(4)] for j in (2, 1, 0)] for k in (0, 1)])
GSLIB_ORDER = [100 * k + 10 * j + i for k in range(2) for j in range(3) for i in range(4)]
PLAN = Grid((100, 200), (10, 10), (4, 3))


def read(given, log=None, **options):
    return open_raster(given, "--training-image", log or Log(), **options).read()


@pytest.mark.parametrize(
    ("place", "stored"),
    [
        ((10, 0, 100, 0, -10, 230), CUBE[0]),
        ((10, 0, 100, 0, 10, 200), CUBE[0, ::-1]),
        ((-10, 0, 140, 0, -10, 230), CUBE[0, :, ::-1]),
    ],
    ids=["north-up", "south-up", "east-first"],
)
def test_a_geotiff_in_any_direction(tmp_path, place, stored):
    with rasterio.open(write_raster(tmp_path / "a.tif", stored), "r+") as file:
        file.transform = rasterio.Affine(*place)
    image = read(tmp_path / "a.tif")
    assert image.grid == PLAN
    np.testing.assert_array_equal(image.values, CUBE[:1])
    corner = open_raster(tmp_path / "a.tif", "--grid", Log()).read(np.s_[:, :1, 2:])
    assert (corner.values.tolist(), corner.grid.origin) == ([[[22, 23]]], (120, 220))


def test_a_sheared_geotiff_is_refused(tmp_path):
    with rasterio.open(write_raster(tmp_path / "a.tif", CUBE[0]), "r+") as file:
        file.transform = rasterio.Affine(10, 1, 100, 0, -10, 230)
    with pytest.raises(InputError, match="is sheared"):
        read(tmp_path / "a.tif")


def test_bands_are_levels_unless_one_is_asked_for(tmp_path):
    path = write_raster(tmp_path / "a.tif", CUBE)
    np.testing.assert_array_equal(read(path).values, CUBE)
    np.testing.assert_array_equal(read(f"{path}:2").values, CUBE[1:])


def test_nodata_whether_declared_or_not(tmp_path):
    log, path = Log(), write_raster(tmp_path / "a.tif", [[0, 1, -9999], [2, 3, 4]], nodata=0)
    np.testing.assert_array_equal(read(path, log).values, [[[np.nan, 1, np.nan], [2, 3, 4]]])
    assert "1 cell of -9999 taken as nodata" in log.warnings[0]


@pytest.mark.parametrize(
    ("axes", "stored"),
    [
        ({"z": Z, "y": Y, "x": X}, CUBE[:, ::-1]),
        ({"elevation": Z[::-1], "northing": Y[::-1], "easting": X}, CUBE[::-1]),
        ({"x": X, "y": Y, "z": Z}, CUBE[:, ::-1].T),
        ({"depth": -Z[::-1], "y": Y, "x": X}, CUBE[::-1, ::-1]),
    ],
    ids=["ascending", "descending", "x first", "depths"],
)
def test_netcdf_with_axes_in_any_order(tmp_path, axes, stored):
    with netCDF4.Dataset(tmp_path / "a.nc", "w") as file:
        for name, centres in axes.items():
            file.createDimension(name, len(centres))
            file.createVariable(name, "f8", (name,))[:] = centres
        file.createVariable("porosity", "f4", tuple(axes))[:] = stored
    image = read(tmp_path / "a.nc")
    assert image.grid == Grid((100, 200, -30), (10, 10, 2), (4, 3, 2))
    np.testing.assert_array_equal(image.values, CUBE)


@pytest.mark.parametrize(
    ("name", "title", "options"),
    [
        ("a.sgems", "4 3 2", {}),
        ("a.gslib", "grid (4x3x2)", {}),
        ("a.dat", "A realization", {"size": (4, 3, 2)}),
    ],
)
def test_gslib_and_sgems_text_starts_at_the_bottom_south_west(tmp_path, name, title, options):
    (tmp_path / name).write_text("\n".join(map(str, [title, 1, "facies", *GSLIB_ORDER, ""])))
    image = read(tmp_path / name, **options)
    np.testing.assert_array_equal(image.values, CUBE)
    assert not image.placed


@pytest.mark.parametrize(("title", "message"), [("4 3 3", "need 36"), ("Run 1", "--image-size")])
def test_text_whose_size_is_wrong_or_unknown_is_refused(tmp_path, title, message):
    (tmp_path / "a.dat").write_text("\n".join(map(str, [title, 1, "facies", *GSLIB_ORDER, ""])))
    with pytest.raises(InputError, match=message):
        read(tmp_path / "a.dat")


def test_rows_on_a_lattice_in_any_order_and_scattered_ones():
    rows = [(X[i], Y[j], 10 * j + i) for i in range(4) for j in (1, 2, 0)]
    table = pd.DataFrame(rows, columns=["East", "North", "V"])
    assert read(table).grid == PLAN
    np.testing.assert_array_equal(read(table).values, CUBE[:1])
    with pytest.raises(InputError, match="not the centres of a regular"):
        read(table.assign(East=table.East + np.arange(12) ** 1.5 / 9))


@pytest.mark.parametrize("ending", ["tif", "nc"])
def test_one_realization_of_an_ensemble(ending):
    image = read(DATA / f"format_1_grades.{ending}", variable="Au", realization=2)
    assert (image.grid.size, image.values[1, 2, 4]) == ((5, 3, 2), 11_124)


def test_the_published_stone_wall_is_one_picture_in_both_its_formats():
    folder = outside_data("training_images")
    text, picture = read(folder / "ti_stonewall.sgems"), read_bands(folder / "stonewall.tif")
    assert text.values.shape == (1, 200, 200)
    np.testing.assert_array_equal(read(folder / "stonewall.tif").values, picture)
    np.testing.assert_array_equal(np.sort(text.values, None), np.sort(picture, None))
