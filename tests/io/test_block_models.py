"""Each block's value spells out its centre, so any other reader can check where it lies."""

import geopandas
import numpy as np
import pandas as pd
import pytest

from orecast import Grid, InputError
from orecast.ensemble import Layout, MemoryEnsemble
from orecast.io import block_models
from orecast.io.rasters.images import open_raster
from orecast.progress import Log
from orecast.tools import extract
from support import DATA, said

GRID = Grid((451_000, 7_000_000, -30), (10, 4, 2), (4, 3, 2), "EPSG:32719")


def spelled(x, y, z):
    return (x - 451_000) + 100 * (y - 7_000_000) + 10_000 * (z + 30)


FIRST = spelled(GRID.x, GRID.y[:, None], GRID.z[:, None, None]).astype("float32")
FIRST[1, 0, 3] = np.nan
ENSEMBLE = MemoryEnsemble(Layout(GRID, ("Cu %",), 2), {}, np.array([[FIRST, FIRST + 0.5]]))


@pytest.fixture(autouse=True)
def _small_chunks(monkeypatch):
    monkeypatch.setattr(block_models, "_VALUES_A_CHUNK", 16)


def test_csv_has_a_row_for_each_block_with_data(tmp_path):
    blocks = pd.read_csv(extract(input=ENSEMBLE, block_model=tmp_path / "a.csv")["block_model"])
    assert list(blocks) == ["X", "Y", "Z", "DX", "DY", "DZ", "Cu__1", "Cu__2"]
    assert len(blocks) == 23
    assert blocks[["DX", "DY", "DZ"]].drop_duplicates().to_numpy().tolist() == [[10, 4, 2]]
    np.testing.assert_array_equal(blocks["Cu__2"], spelled(blocks.X, blocks.Y, blocks.Z) + 0.5)


@pytest.mark.parametrize("name", ["a.gpkg", "a.shp", "a.geojson", "new!.gpkg", "new!.shp"])
def test_points(tmp_path, name):
    path = extract(input=ENSEMBLE, points=tmp_path / name)["points"]
    for part in tmp_path.iterdir():
        part.rename(part.with_stem("plain"))
    blocks = geopandas.read_file(tmp_path / f"plain.{path.rpartition('.')[2]}")
    assert (len(blocks), blocks.crs.to_epsg()) == (23, 32719)
    centres = blocks.get_coordinates(include_z=True).to_numpy()
    np.testing.assert_array_equal(blocks["Cu__1"], spelled(*centres.T))


def test_gslib_has_every_block_with_x_fastest_from_the_bottom_south_west(tmp_path):
    extract(input=ENSEMBLE, block_model=(path := tmp_path / "a.gslib"))
    assert path.read_text().splitlines()[:7] == ["4 3 2", "5", "X", "Y", "Z", "Cu__1", "Cu__2"]
    x, y, z, first, _ = np.loadtxt(path, skiprows=7).T
    np.testing.assert_array_equal(np.lexsort((x, y, z)), np.arange(24))
    np.testing.assert_array_equal(first, [*spelled(x, y, z)[:-1], -999])
    image = open_raster(path, "--training-image", Log(), variable="Cu__1").read()
    np.testing.assert_array_equal(image.values, FIRST)


@pytest.mark.parametrize("cut", [{}, {"level": 1}])
def test_vtk_as_meshio_reads_it(tmp_path, cut):
    meshio = pytest.importorskip("meshio")
    mesh = meshio.read(
        extract(input=ENSEMBLE, block_model=tmp_path / "a.vtk", **cut)["block_model"]
    )
    centres = mesh.points[mesh.cells[0].data].mean(axis=1)
    values = mesh.cell_data["Cu__1"][0].ravel()
    assert (len(values), np.isnan(values).sum()) == ((12, 0) if cut else (24, 1))
    np.testing.assert_array_equal(values[:23], spelled(*centres.T)[:23])


def test_categories_are_written_as_whole_codes_whose_names_are_told(tmp_path):
    result = extract(input=DATA / "format_1_rocks.tif", block_model=tmp_path / "a.csv")
    codes = pd.read_csv(tmp_path / "a.csv", dtype=str).rock_1
    assert codes.tolist() == ["30", "30", "10", "10", "30"]
    assert "10 = shale, 30 = quartz vein" in said(result)


def test_fields_that_a_shapefile_cannot_hold_are_refused(tmp_path):
    named = MemoryEnsemble(Layout(GRID, ("Soluble copper",), 1), {}, FIRST[None, None])
    with pytest.raises(InputError, match="would cut the field name"):
        extract(input=named, points=tmp_path / "a.shp")
    assert not list(tmp_path.iterdir())
