"""Domains, through the simulator that shares them with all the others."""

import geopandas
import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely

from orecast import Grid, InputError
from orecast.tools import hosim
from support import MEUSE, said, sample_table, smooth_field, write_raster

IMAGE, CUBE = smooth_field((60, 70)), smooth_field((15, 24, 24), 1.5)
EAST = np.indices((20, 30))[1] >= 15
SAMPLES, CELLS = sample_table(smooth_field((20, 30), seed=1) + 100 * EAST, 90)
HALVES = geopandas.GeoDataFrame(
    {"rock": ["west", "east"]}, geometry=[shapely.box(0, 0, 15, 20), shapely.box(15, 0, 30, 20)]
)


def run(**changes):
    usual = {"samples": SAMPLES, "value": "V", "training_image": IMAGE, "realizations": 3}
    return hosim(**usual | {"seed": 1} | changes)


def test_nothing_crosses_a_hard_boundary():
    result = run(domains=HALVES, domain_field="rock", cell_size=1)
    fields = result.data.read()
    assert fields[:, ~EAST].max() < 5
    assert fields[:, EAST].min() > 95
    assert np.all(fields[(..., *CELLS)] == np.float32(SAMPLES.V))
    counts = {domain["name"]: (domain["cells"], domain["samples"]) for domain in result["domains"]}
    assert counts == {"west": (300, sum(SAMPLES.X < 15)), "east": (300, sum(SAMPLES.X > 15))}

    richer = SAMPLES.assign(V=SAMPLES.V.where(SAMPLES.X < 15, SAMPLES.V[::-1].to_numpy() + 500))
    changed = run(samples=richer, domains=HALVES, domain_field="rock", cell_size=1).data.read()
    np.testing.assert_array_equal(changed[:, ~EAST], fields[:, ~EAST])


def test_a_categorical_raster_gives_the_domains_and_the_grid(tmp_path):
    codes = np.where(EAST, 7, 3.0)
    codes[:2] = np.nan
    result = run(domains=write_raster(tmp_path / "rock.tif", codes))
    fields = result.data.read()
    assert [domain["name"] for domain in result["domains"]] == ["3", "7"]
    assert np.all(np.isnan(fields) == np.isnan(codes))
    assert np.all((fields > 50) == (codes == 7))
    assert f"{sum(SAMPLES.Y > 18)} samples outside all domains left out" in said(result)


def test_polygons_that_only_clip_use_all_samples():
    result = run(domains=HALVES[:1], clip_only=True, grid=EAST * 1.0)
    fields = result.data.read()
    assert np.all(np.isnan(fields) == EAST)
    assert result["domains"][0]["samples"] == 90
    assert np.nanmedian(fields) < 2  # It is not steered to the histogram of the rich east.


@pytest.mark.parametrize("count", [0, 3])
def test_a_domain_with_few_samples_borrows_the_histogram_and_says_so(count):
    samples = pd.concat([SAMPLES[SAMPLES.X < 15], SAMPLES[SAMPLES.X > 15][:count]])
    result = run(samples=samples, domains=HALVES, domain_field="rock", cell_size=1)
    assert f"take the histogram of all domains together: east ({count})" in said(result)
    assert not np.isnan(result.data.read()).any()


def test_tops_bottoms_and_topography_cut_the_levels():
    upper = np.indices((10, 8, 9))[0] >= 6
    samples, _ = sample_table(smooth_field(upper.shape, 1) + 100 * upper, 150)
    beds = geopandas.GeoDataFrame(
        {"bed": ["lower", "upper"], "top": [6, 10], "base": [0, 6]},
        geometry=[shapely.box(0, 0, 9, 8)] * 2,
    )
    slope = np.tile(np.arange(2.0, 11), (8, 1))
    result = run(
        samples=samples,
        training_image=CUBE,
        domains=beds,
        domain_field="bed",
        domain_top="top",
        domain_bottom="base",
        topography=(slope, Grid((0, 0), (1, 1), (9, 8))),
        cell_size=1,
    )
    field = result.data.read(realization=1)
    rock = np.arange(10)[:, None, None] < np.minimum(slope + 0.5, 10)  # Any part of a cell counts.
    assert result.data.shares.sum() == pytest.approx(slope.sum(), rel=1e-3)
    assert result.data.grid == Grid((0, 0, 0), (1, 1, 1), (9, 8, 10))
    assert np.all(np.isnan(field) == ~rock)
    assert np.all((field > 50) == (upper & rock))


def test_a_raster_with_levels_needs_their_elevations(tmp_path):
    lower = np.indices((4, 6, 7))[0] < 1
    samples, _ = sample_table(smooth_field(lower.shape, 1) + 100 * lower, 100)
    inputs = {"samples": samples, "training_image": CUBE}
    inputs["domains"] = write_raster(tmp_path / "rock.tif", lower)
    with pytest.raises(InputError, match="4 bands but no elevations"):
        run(**inputs)
    assert np.all((run(**inputs, z_range=(0, 4)).data.read() > 50) == lower)


@pytest.mark.parametrize("crs", [28992, 4326])
@pytest.mark.parametrize("ending", ["tif", "nc"])
def test_meuse_lies_exactly_under_its_samples(tmp_path, crs, ending):
    samples, area = (geopandas.read_file(MEUSE, layer=name) for name in ("samples", "area"))
    samples.to_crs(crs).to_file(tmp_path / "samples.gpkg")
    area.to_crs(crs).to_file(tmp_path / "area.gpkg")
    inputs = {"samples": tmp_path / "samples.gpkg", "domains": tmp_path / "area.gpkg"}
    result = run(**inputs, value="zinc", cell_size=20, output=tmp_path / f"zinc.{ending}")
    with rasterio.open(result["output"]) as file:
        assert file.crs.to_epsg() == (28992 if crs == 28992 else 32631)
        points = samples.to_crs(file.crs).get_coordinates().to_numpy()
        under, filled = np.array(list(file.sample(points))), ~np.isnan(file.read(1))
    on_filled = ~np.isnan(under[:, 0])
    assert on_filled.sum() >= 153  # A sample at the outline may lie in a cell centred beyond it.
    assert np.all(samples.zinc[on_filled].to_numpy() == under[on_filled].T)
    assert result.data.shares[filled].sum() * 400 == pytest.approx(area.area.sum(), rel=0.002)


def test_domains_far_from_the_samples_are_refused():
    with pytest.raises(InputError, match="No sample lies in a domain"):
        run(domains=HALVES.translate(0, 21), cell_size=1)
