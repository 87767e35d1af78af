"""Our NetCDF files before the IOOS compliance checker, GDAL and xarray."""

import netCDF4
import numpy as np
import pyproj
import pytest
import rasterio
import xarray
from compliance_checker.suite import CheckSuite

from orecast import Grid, open_ensemble
from orecast.ensemble import Layout
from orecast.io.rasters.ensembles import write_stack

SYSTEMS = [None, "EPSG:32719", "EPSG:2264", "EPSG:28992", "EPSG:3857", "EPSG:4326"]
ROCKS = ((-1, "Brèche; fine"), (0, "矿"), (7, "quartz vein"))
KINDS = {
    "plan": ((5, 3), 0, ("Cu",), (), ()),
    "grades": ((5, 3, 2), 0, ("Cu", "Au"), (), ()),
    "maps": ((5, 3, 2), 0, ("Cu",), ("P10", "P90"), ()),
    "rocks": ((5, 3, 2), 0, ("rock",), (), ROCKS),
    "rotated": ((5, 3, 2), 30, ("Cu",), (), ()),
    "one column": ((1, 3), 0, ("Cu",), (), ()),
}
EVERY_FILE = pytest.mark.parametrize(("kind", "crs"), [(k, c) for k in KINDS for c in SYSTEMS])


def written(folder, kind, crs):
    size, azimuth, variables, labels, categories = KINDS[kind]
    grid = Grid((10, 20, -30)[: len(size)], (2, 1, 4)[: len(size)], size, crs, azimuth)
    layout = Layout(grid, variables, 2, labels, categories)
    values = np.random.default_rng(0).choice(np.float32([-1, 0, 7]), layout.shape)
    for name in ("a.nc", "a.tif"):
        write_stack(folder / name, layout, {"tool": "sgs"}, values)
    return folder / "a.nc", layout


def complaints(path):
    """Of any priority."""
    suite = CheckSuite()
    suite.load_all_available_checkers()
    with netCDF4.Dataset(path) as file:
        results, errors = suite.run_all(file, ["cf:1.8"])["cf:1.8"]
    assert results
    assert not errors
    return [text for check in results if check.value[0] != check.value[1] for text in check.msgs]


@EVERY_FILE
def test_a_file_meets_the_conventions_that_it_claims(tmp_path, kind, crs):
    path, _ = written(tmp_path, kind, crs)
    if kind in ("rotated", "one column") and crs in (None, "EPSG:28992", "EPSG:3857"):
        with netCDF4.Dataset(path) as file:
            assert "Conventions" not in file.ncattrs()
    elif kind == "rotated":  # The checker cannot tell that axes which are not named are y and x.
        assert [text for text in complaints(path) if "recommended order" not in text] == []
    else:
        assert complaints(path) == []


@EVERY_FILE
def test_every_reader_puts_the_cells_where_the_geotiff_has_them(tmp_path, kind, crs):
    path, layout = written(tmp_path, kind, crs)
    with rasterio.open(path) as ours, rasterio.open(path.with_suffix(".tif")) as other:
        np.testing.assert_allclose(ours.transform, other.transform, atol=1e-9)
        np.testing.assert_array_equal(ours.read(), other.read())
        assert crs is None or pyproj.CRS(ours.crs).equals(crs, ignore_axis_order=True)
        corner = other.xy(2, other.width - 1)
    with xarray.open_dataset(path) as file:
        cell = file["values"].isel(y=2, x=-1)
        names = ("easting", "northing") if kind == "rotated" else ("x", "y")
        assert [float(cell[name]) for name in names] == pytest.approx(corner)
    ensemble = open_ensemble(path)
    assert ensemble.grid.origin == layout.grid.origin
    assert pyproj.CRS(ensemble.grid.crs).equals(crs) if crs else ensemble.grid.crs is None
    assert ensemble.categories == dict(layout.categories)
