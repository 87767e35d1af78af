"""How the grid is chosen, and the limits on its size."""

import re

import geopandas
import numpy as np
import pytest
import runs
import shapely

import orecast
from orecast import Feedback, Grid, InputError
from orecast.run import limits
from orecast.tools import hosim
from support import JURA, read_bands, said, sample_table, smooth_field, write_raster

IMAGE, CUBE = smooth_field((40, 50)), smooth_field((12, 20, 20), 1.5)
SAMPLES, _ = sample_table(smooth_field((20, 30)), 300, cell=10, corner=(1000, 5000))
HOLES, _ = sample_table(smooth_field((6, 5, 7), 1), 210, cell=10, corner=(1000, 5000, -60))


def run(**changes):
    usual = {"samples": SAMPLES, "value": "V", "training_image": IMAGE, "effort": "fast"}
    return hosim(**usual | {"realizations": 1, "seed": 1} | changes)


@pytest.mark.parametrize(
    ("options", "grid"),
    [
        ({"cell_size": 10}, Grid((1000, 5000), (10, 10), (30, 20))),
        (
            {"cell_size": "20,5", "extent": "990,4990,1101,5040"},
            Grid((990, 4990), (20, 5), (6, 10)),
        ),
        (
            {"cell_size": 10, "extent": (1000, 5000, 1010, 5200)},
            Grid((1000, 5000), (10, 10), (1, 20)),
        ),
        (
            {"training_image": (IMAGE, Grid((903, 4902), (10, 10), (50, 40)))},
            Grid((1003, 5002), (10, 10), (30, 20)),
        ),
        (
            {
                "samples": HOLES,
                "training_image": CUBE,
                "cell_size": 10,
                "cell_height": 4,
                "z_range": (-60, 0),
            },
            Grid((1000, 5000, -60), (10, 10, 4), (7, 5, 15)),
        ),
        (
            {
                "samples": HOLES,
                "training_image": CUBE,
                "grid": (IMAGE[:2, :3], Grid((1000, 5000), (10, 10), (3, 2))),
            },
            Grid((1000, 5000, -60), (10, 10, 10), (3, 2, 6)),
        ),
        ({"samples": HOLES, "flat": True, "cell_size": 10}, Grid((1000, 5000), (10, 10), (7, 5))),
        ({"samples": None, "cell_size": 2}, Grid((0, 0), (2, 2), (50, 40))),
    ],
)
def test_the_grid_comes_from_the_most_explicit_input(options, grid):
    result = run(**options)
    assert result.data.grid == grid
    assert str(grid) in said(result)


def test_with_no_hint_a_sensible_grid_covers_the_samples():
    grid = run(samples=JURA, value="Ni").data.grid  # Its coordinates are kilometres.
    assert 10_000 < grid.cells <= 250_000
    assert grid.origin < (0.626, 0.58)
    assert grid.end > (4.92, 5.69)


def test_nodata_cells_of_a_grid_raster_are_left_out(tmp_path):
    mask = np.tril(np.ones((20, 30)))
    grid = write_raster(tmp_path / "grid.tif", mask, 10, (1000, 5000), "EPSG:32719", nodata=0)
    (field,) = read_bands(run(grid=grid, output=tmp_path / "out.tif")["output"])
    assert np.all(np.isnan(field) == (mask == 0))


def test_an_extent_in_degrees_follows_its_samples_into_metres():
    points = shapely.points(-70 + (SAMPLES.X - 1000) / 1e5, -23 + (SAMPLES.Y - 5000) / 1e5)
    layer = geopandas.GeoDataFrame(SAMPLES[["V"]], geometry=points, crs=4326)
    result = run(samples=layer, cell_size=10, extent=(-70, -23, -69.999, -22.999))
    assert "32719" in result["grid"]["crs"]
    assert result["grid"]["size"] == [11, 12]  # 0.001 degrees are 102 m by 111 m there.


def test_an_image_in_feet_keeps_its_size_on_a_grid_in_metres():
    image = (IMAGE, Grid((0, 0), (50, 50), (50, 40), "EPSG:2263"))
    grid = run(training_image=image, crs="EPSG:32618").data.grid
    assert grid.cell_size == pytest.approx((15.24, 15.24), rel=1e-5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"grid": (IMAGE, Grid((5, 50), (0.1, 0.1), (50, 40), "EPSG:4326"))}, "are in degrees"),
        ({"extent": (10, 0, 0, 10)}, "xmin,ymin,xmax,ymax"),
        ({"samples": HOLES}, "Give a 3D training image, or set --flat"),
        ({"samples": HOLES, "z_range": (0, -60)}, "the bottom first"),
        ({"cell_height": 5}, "the samples have no elevations"),
    ],
)
def test_a_grid_that_cannot_be_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        run(**options)


class NoLongWork(Feedback):
    def progress(self, stage, fraction):
        assert stage == "Reading"


def test_billions_of_cells_are_refused_at_once_with_a_size_that_fits(monkeypatch):
    monkeypatch.setattr(limits, "free_memory", lambda: 2_000_000)
    with pytest.raises(
        InputError, match=r"55,1[\d,]+ cells.* TB of memory and .* GB of disk"
    ) as caught:
        run(cell_size=0.001, feedback=NoLongWork())
    fitting = re.search(r"--cell-size (\S+) would fit", str(caught.value))[1]
    assert run(cell_size=fitting).data.grid.cells > 2000


@pytest.mark.parametrize(("ending", "most"), [("tif", "10,922"), ("nc", "5,461")])
def test_more_bands_than_qgis_reads_are_refused_at_once(tmp_path, ending, most):
    inputs = {"samples": HOLES, "training_image": CUBE, "cell_size": 10, "feedback": NoLongWork()}
    with pytest.raises(InputError, match=f"66,000 bands.* --realizations {most} or fewer"):
        run(**inputs, realizations=11_000, output=tmp_path / f"out.{ending}")
    assert not list(tmp_path.iterdir())


def test_a_disk_without_room_is_refused_at_once_and_keeps_the_old_file(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "free_disk", lambda path: 1_000_000)
    (old := tmp_path / "out.tif").write_text("old")
    with pytest.raises(InputError, match=r"needs up to 2\.4 MB, and its disk has 1\.0 MB free"):
        run(cell_size=10, realizations=1000, output=old, feedback=NoLongWork())
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_grid_object_gives_the_cells():
    grid = orecast.Grid((0, 0), (2, 3), (14, 8))
    run = orecast.tools.sgs(samples=runs.samples(), value="V", grid=grid, realizations=1, seed=1)
    assert run.data.grid == grid
    assert np.isfinite(run.data.read()).all()
