"""The owner's block model as the grid and the domains, and its rows back."""

import geopandas
import numpy as np
import pandas as pd
import pytest
import rasterio
from deposits import holes, places, with_grades
from matplotlib.figure import Figure
from shapes import FAR, block_model, block_volumes, box, turned, write_obj

from orecast import Grid, InputError, open_ensemble, tools
from orecast.grid import locate
from support import said

CENTRES = ["XC", "YC", "ZC"]
SAMPLES = with_grades(holes(6, 18, 32), (60, 60, 20))
SAMPLES[[*"XYZ"]] = FAR + turned(places(SAMPLES) + np.array([15, 0, 32]), 30)
QUICK = {"samples": SAMPLES, "value": "V", "realizations": 4, "seed": 1, "trend": "none"}
MODEL = {
    "format": 1,
    "models": [
        {"structures": [{"shape": "spherical", "sill": 1, "ranges": [60, 12], "angles": [70]}]}
    ],
}


def under(path, points):
    """(member, point), as GDAL places the file."""
    grid = open_ensemble(path).grid
    levels = ((points[:, 2] - grid.origin[2]) // grid.cell_size[2]).astype(int)
    with rasterio.open(path) as file:
        rows, columns = rasterio.transform.rowcol(file.transform, *points.T[:2])
        return file.read().reshape(-1, *grid.shape)[:, levels, rows, columns]


@pytest.mark.parametrize("ending", ["tif", "nc"])
def test_rows_come_back_unchanged_with_the_values_of_their_cells(tmp_path, ending):
    table, path, back = block_model(30), tmp_path / f"a.{ending}", tmp_path / "back.csv"
    table = table.assign(code="007", note="-", grade="1.50")
    table.to_csv(owner := tmp_path / "blocks.csv", index=False)
    run = tools.sgs(**QUICK, grid=owner, output=path)
    assert (run["grid"]["azimuth"], run["grid"]["cell_size"]) == (30, [10, 6, 4])
    assert "sub-blocks" in said(run)
    curve = tools.recovery(input=path, density=2, cutoff=0)["curve"]
    assert curve[0]["tonnes"][1] == pytest.approx(2 * block_volumes(table).sum())
    assert tools.extract(input=path, onto=owner, output=back)["rows"] == len(table)
    lines = zip(
        owner.read_text().splitlines(), back.read_text("utf-8-sig").splitlines(), strict=True
    )
    assert all(after.startswith(before + ",") for before, after in lines)
    found = pd.read_csv(back)[["V_1", "V_2", "V_3", "V_4"]].to_numpy(np.float32).T
    np.testing.assert_array_equal(found, under(path, table[CENTRES].to_numpy()))


def test_sub_blocks_of_two_domains_get_their_own_grades_and_density():
    table = block_model(30, host=True)
    table["SG"] = np.where(ore := table.ZONE == "ore", 4.0, 2.5)
    inside = np.sum((turned(places(SAMPLES) - FAR, -30) / [60, 42, 16] - 1) ** 2, axis=1) < 0.8
    samples = SAMPLES.assign(V=SAMPLES.V + 100 * inside, zone=np.where(inside, "ore", "host"))
    run = tools.sgs(**QUICK | {"samples": samples}, grid=table, domains=table, sample_domain="zone")
    assert run["grid"]["cell_size"] == [5, 3, 2]
    rows = tools.extract(input=run, onto=table).data
    np.testing.assert_array_equal(rows.V_1 > 100, ore)
    mass = block_volumes(table) * table.SG
    for given in ({}, {"density_raster": table[[*table.columns[:6], "ZONE", "SG"]]}):
        curve = tools.recovery(input=run, cutoff=(0, 100), **given)["curve"]
        assert curve[0]["tonnes"][1] == pytest.approx(mass.sum(), rel=1e-5)
    found = tools.recovery(input=run, cutoff=100, domains=table).data.query("statistic == 'mean'")
    assert found.set_index("domain").tonnes.to_dict() == pytest.approx(
        {"all": mass[ore].sum(), "ore": mass[ore].sum(), "host": 0}
    )
    assert found.V_metal.iloc[0] == pytest.approx(
        (mass * rows.filter(like="V_").mean(axis=1))[ore].sum()
    )
    blocks = tools.reblock(input=run, block_size=(20, 12, 8))
    assert tools.recovery(input=blocks, cutoff=0)["curve"][0]["tonnes"][1] == pytest.approx(
        mass.sum()
    )


def test_a_sample_in_the_empty_part_of_a_parent_is_outside():
    table, every = block_model(30), block_model(30, host=True)
    samples = every.rename(columns=dict(zip(CENTRES, "XYZ", strict=True))).assign(V=every.index)
    run = tools.krige(samples=samples[[*"XYZV"]], value="V", domains=table, variogram=MODEL)
    assert run["domains"][0]["samples"] == len(table)


def test_a_summary_is_of_each_blocks_own_realizations():
    grid = Grid(tuple(FAR), (5, 3, 2), (24, 28, 16), azimuth=30)
    run, table = tools.sgs(**QUICK, grid=grid), block_model(30, split=(1, 1, 1), host=True)
    each = tools.extract(input=run, onto=table.drop(columns=["XINC", "YINC", "ZINC"])).data
    x, y, z = (turned(table[CENTRES].to_numpy() - FAR, -30) // [10, 6, 4]).astype(int).T
    means = run.data.read().reshape(4, 8, 2, 14, 2, 12, 2).mean(axis=(2, 4, 6))[:, z, 13 - y, x]
    np.testing.assert_allclose(each.filter(like="V_").T, means, rtol=2e-3)
    found = tools.extract(input=run, onto=table, cutoff=1, percentiles=90).data
    assert list(found.columns[7:]) == ["V_E-type", "V_P90", "V_probability_above_1"]
    np.testing.assert_allclose(
        found["V_P90"], np.percentile(means, 90, axis=0, method="weibull"), rtol=2e-3
    )
    assert np.mean(found["V_probability_above_1"] == np.mean(means > 1, axis=0)) > 0.99


def test_blocks_that_are_not_parallel_take_the_cells_in_them():
    plane = Grid(tuple(FAR - 100), (2, 2, 4), (150, 150, 40))
    run = tools.sgs(variogram=MODEL, grid=plane, realizations=1, seed=1)
    run.data._values[...] = plane.x - FAR[0]
    table = block_model(30)
    rows = tools.extract(input=run, onto=table).data
    np.testing.assert_allclose(rows.value_1, table.XC - FAR[0], atol=0.35)


def test_points_keep_their_delimiter_and_those_outside_stay_blank(tmp_path):
    run = tools.sis(
        samples=SAMPLES, value="rock", grid=block_model(30, host=True), realizations=2, seed=1
    )
    points = pd.concat([SAMPLES[224:260:2], SAMPLES[:1].assign(X=FAR[0] + 900)]).drop(
        columns=["V", "W"]
    )
    points.to_csv(tmp_path / "a.csv", sep=";", decimal=",", index=False)
    given = {"input": run, "onto": tmp_path / "a.csv", "points": tmp_path / "b.gpkg"}
    result = tools.extract(**given, summary=True, output=tmp_path / "b.csv")
    assert "1 row outside the filled cells" in said(result)
    back = pd.read_csv(tmp_path / "b.csv", sep=";", decimal=",")
    ore = run.data.read() == run["categories"]["ore"]
    cells = locate(run.data.grid, places(points[:-1]))
    np.testing.assert_array_equal(back.rock_probability_of_ore[:-1], ore.mean(0)[tuple(cells.T)])
    assert set(back.rock_likeliest_category[:-1]) <= {"ore", "waste"}
    assert back.iloc[-1, 5:].isna().all()
    assert geopandas.read_file(tmp_path / "b.gpkg").geometry.z.tolist() == points.Z.tolist()
    with pytest.raises(InputError, match="cannot hold"):
        tools.extract(**given, output=tmp_path / "b.tif")
    with pytest.raises(InputError, match="No row of"):
        tools.extract(input=run, onto=points[-1:])


@pytest.mark.parametrize("tool", ["sgs", "hosim"])
def test_on_a_rotated_grid_directions_stay_those_of_the_world(tmp_path, tool):
    given, box = {"variogram": MODEL}, {"extent": (0, 0, 150, 150), "cell_size": 2, "seed": 1}
    if tool == "hosim":
        given = {"training_image": tools.sgs(**given, **box | {"extent": (0, 0, 400, 400)})}
    run = getattr(tools, tool)(
        **given, **box, grid_azimuth=25, realizations=3, output=tmp_path / "a.tif"
    )
    starts = np.random.default_rng(0).uniform(20, 130, (3000, 2))
    with rasterio.open(tmp_path / "a.tif") as file:

        def at(points):
            return file.read()[(slice(None), *rasterio.transform.rowcol(file.transform, *points.T))]

        angles = np.radians(azimuths := np.arange(10, 190, 20))
        lags = 10 * np.column_stack([np.sin(angles), np.cos(angles)])
        gammas = [np.mean((at(starts + lag) - at(starts)) ** 2) for lag in lags]
    assert azimuths[np.argmin(gammas)] == 70
    assert run.data.to_xarray().easting.shape == run.data.read().shape[1:]
    assert run.data.plot(ax=Figure().subplots()).get_xlim()[0] < 0


def test_a_rotated_raster_is_a_grid_and_holds_its_samples(tmp_path):
    tools.sgs(**QUICK, cell_size=(4, 4, 2), grid_azimuth=-50, output=tmp_path / "a.tif")
    again = tools.sgs(**QUICK, grid=tmp_path / "a.tif", output=tmp_path / "b.tif")
    assert again.data.grid == open_ensemble(tmp_path / "a.tif").grid
    np.testing.assert_allclose(under(tmp_path / "b.tif", places(SAMPLES))[0], SAMPLES.V, rtol=1e-6)
    tools.extract(input=again, output=tmp_path / "b.csv")
    cells = pd.read_csv(tmp_path / "b.csv")
    np.testing.assert_allclose(under(tmp_path / "b.tif", places(cells))[0], cells.V_1, rtol=1e-6)


def test_sub_blocks_that_follow_a_solid_get_its_grades_and_others_its_share(tmp_path):
    table, solid = block_model(host=True), box(FAR, FAR + np.array([65, 84, 32]))
    samples = SAMPLES.assign(X=SAMPLES.X - 40, Y=SAMPLES.Y + 30)
    given = QUICK | {"samples": samples, "domains": write_obj(tmp_path / "a.obj", solid)}
    run = tools.sgs(**given, grid=table, output=tmp_path / "a.tif")
    rows = tools.extract(input=run, onto=table).data
    inside = np.clip((FAR[0] + 65 - table.XC) / table.XINC + 0.5, 0, 1)
    np.testing.assert_array_equal(rows.SHARE.fillna(0), inside)
    np.testing.assert_array_equal(rows.V_1.notna(), inside > 0)


def test_partial_cells_come_back_from_a_block_model_and_from_rocks(tmp_path):
    rocks = tools.sis(
        samples=SAMPLES, value="rock", grid=(table := block_model(30)), realizations=2, seed=1
    )
    tools.extract(input=rocks, output=tmp_path / "rocks.csv")
    for given in ({"domains": rocks}, {"grid": tmp_path / "rocks.csv"}):
        curve = tools.recovery(input=tools.sgs(**QUICK, **given), density=1, cutoff=0)["curve"]
        assert curve[0]["tonnes"][1] == pytest.approx(block_volumes(table).sum())


def test_one_bench_needs_its_height():
    bench = (
        block_model(30, split=(1, 1, 1)).query("ZC == 918").drop(columns=["XINC", "YINC", "ZINC"])
    )
    with pytest.raises(InputError, match="has one bench"):
        tools.sgs(**QUICK, grid=bench)
