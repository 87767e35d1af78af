import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely
from models import Model, cell_centres, cells, semivariance, table_of
from numpy.testing import assert_allclose, assert_array_equal

from orecast import InputError, open_ensemble
from orecast.run import production
from orecast.tools import sgs
from support import (
    WALKER_SAMPLES,
    WALKER_TRUTH,
    read_bands,
    said,
    sample_table,
    smooth_field,
    write_raster,
)

FLAT, TILTED = Model((12, 5), (30, 0, 0)), Model((9, 6, 3), (35, -20, 50))
TABLE, SAMPLED = sample_table(np.exp(smooth_field((30, 40))), 90)
SMALL = {"samples": TABLE, "value": "V", "variogram": FLAT.file, "seed": 1, **cells(40, 30)}
SMALL["decluster"] = "none"


def values_of(**given):
    return sgs(**given).data.read()


@pytest.mark.parametrize(
    ("model", "size", "margin", "neighbours"),
    [
        (FLAT, (11, 9), None, 111),  # With every cell as a neighbour, the method is exact.
        (TILTED, (5, 5, 4), 1, 112),
        (Model((12, 5), (30, 0, 0), shape="exponential"), (20, 20), 1, None),
        (Model((60, 8), (45, 0, 0), shape="exponential"), (20, 20), 15, None),
    ],
)
def test_many_realizations_average_to_simple_kriging(model, size, margin, neighbours):
    """Samples lie at centres, or else anywhere up to a margin beyond the grid."""
    random, count, grid = np.random.default_rng(0), 2000, cells(*size)
    targets = cell_centres(grid["grid"][1])
    points, grades = random.permutation(targets)[:12], random.normal(5, 1, 12)
    if margin:
        points = random.uniform(-margin, np.add(size, margin), points.shape)
    given = {"samples": table_of(points, grades), "value": "V", "variogram": model.file, **grid}
    given |= {"transform": "raw", "mean": 4.5, "sampled_cells": "simulate", "seed": 1}
    if neighbours:
        given |= {"neighbours": neighbours, "search_radius": 30}
    values = values_of(**given, realizations=count).reshape(count, -1)
    means, variances = np.transpose([model.krige(points, grades, [at], 4.5) for at in targets])
    # 4.5 standard errors, since there are hundreds of cells.
    errors = 4.5 * np.sqrt(np.abs(variances) / count) + 1e-5
    if not neighbours:  # A limited search moves a mean by up to about 0.08 deviations.
        errors += 0.08 * np.sqrt(np.abs(variances))
    assert np.all(np.abs(values.mean(axis=0, dtype=float) - means) < errors)
    assert_allclose(values.var(axis=0, dtype=float), variances, 4.5 * np.sqrt(2 / count), 1e-9)


@pytest.mark.parametrize("path", ["shared", "separate"])
@pytest.mark.parametrize(("model", "size"), [(FLAT, (70, 60)), (TILTED, (24, 22, 14))])
def test_unconditional_realizations_reproduce_the_model(model, size, path):
    given = {"variogram": model.file, "neighbours": 16 * len(size), "path": path, "seed": 1}
    values = values_of(**given, **cells(*size), mean=10, realizations=24)
    # Some 3,000 independent patches leave a standard error of 2 %.
    assert (values.mean(), values.var()) == pytest.approx((10, 1), abs=0.06)
    for direction in np.array(list(np.ndindex(*[3] * len(size))))[: 3 ** len(size) // 2] - 1:
        for step in (direction, 2 * direction, 5 * direction):
            lag = step[::-1] * [1, -1, 1][: len(size)]
            expected = 1 - model.covariance([lag], [0 * lag]).item()
            assert semivariance(values, step) == pytest.approx(expected, rel=0.06)


@pytest.mark.parametrize("path", ["shared", "separate"])
def test_a_realization_depends_on_the_seed_and_its_number_alone(path, monkeypatch):
    given = SMALL | {"path": path}
    many = values_of(**given, realizations=35, threads=2)
    assert len(np.unique(many.mean(axis=(1, 2)))) == 35
    assert_array_equal(values_of(**given, realizations=1), many[:1])
    assert np.mean(values_of(**given | {"seed": 2}, realizations=1) == many[:1]) < 0.1
    monkeypatch.setattr(production, "free_memory", lambda: 0)  # No weights are kept.
    assert_array_equal(values_of(**given, realizations=18, threads=1), many[:18])


@pytest.mark.parametrize(("shift", "scale"), [(7e6, 1), (0, 0.001), (-300, 3.28084)])
def test_shifted_and_scaled_coordinates_change_nothing(shift, scale):
    def run(shift, scale):
        points = TABLE[["X", "Y"]].to_numpy() + np.random.default_rng(0).uniform(-1, 1, (90, 2))
        return values_of(
            samples=table_of(points * scale + shift, TABLE.V),
            value="V",
            variogram=Model((12 * scale, 5 * scale), (30, 0, 0)).file,
            extent=np.array([0, 0, 40, 30]) * scale + shift,
            cell_size=scale,
            realizations=3,
            seed=1,
            crs="none",
        )

    assert_allclose(run(shift, scale), run(0, 1), rtol=0.01)


def test_samples_are_held_and_the_tails_end_at_them_or_at_the_bounds():
    given = SMALL | {"fixed_histogram": True}
    plain, wide = (values_of(**given, **more) for more in ({}, {"minimum": 0, "maximum": 50}))
    low, high = np.float32([TABLE.V.min(), TABLE.V.max()])
    assert (plain.min(), plain.max()) == (low, high)
    assert 0 <= wide.min() < low / 2
    assert 1.5 * high < wide.max() <= 50
    inner = (plain > low) & (plain < high)
    assert_array_equal(wide[inner], plain[inner])
    assert np.all(wide[:, SAMPLED[0], SAMPLED[1]] == np.float32(TABLE.V))


def test_a_spike_of_zeros_comes_back():
    table, _ = sample_table(np.maximum(smooth_field((60, 60)) + 0.25, 0), 400)
    values = values_of(samples=table, value="V", cell_size=1, decluster="none", seed=1)
    assert np.mean(values == 0) == pytest.approx(np.mean(table.V == 0), abs=0.03)
    assert values.min() == 0


def test_a_sample_off_the_centre_is_held_only_if_asked():
    given = SMALL | {"samples": TABLE.assign(X=TABLE.X + 0.3)}
    held, drawn = (values_of(**given, sampled_cells=way) for way in ("hold", "simulate"))
    assert np.all(held[:, SAMPLED[0], SAMPLED[1]] == np.float32(TABLE.V))
    assert np.ptp(drawn[:, SAMPLED[0], SAMPLED[1]], axis=0).min() > 0


@pytest.mark.parametrize("discretization", [(2, 3), (2, 1, 3)])
def test_blocks_are_the_averages_of_a_finer_run(discretization):
    size, random = np.array([6, 5, 4])[: len(discretization)], np.random.default_rng(0)
    table = table_of(
        random.uniform(0, size * discretization, (30, len(size))), random.lognormal(size=30)
    )
    model = (FLAT, TILTED)[len(size) - 2]
    given = {"samples": table, "value": "V", "variogram": model.file, "seed": 1}
    given["fixed_histogram"] = True  # Its doubt is added to the blocks, not to their points.
    blocks = values_of(**given, **cells(*size, cell=discretization), discretization=discretization)
    points = values_of(**given, **cells(*size * discretization))
    points = points.reshape(20, *np.column_stack([size, discretization])[::-1].ravel())
    assert_allclose(blocks, points.mean(axis=(2, 4, 6)[: len(size)]), rtol=1e-5)


def test_a_domain_whose_weights_are_all_zero_still_holds_its_samples():
    boxes = [shapely.box(0, 0, 20, 30), shapely.box(20, 0, 40, 30)]
    domains = geopandas.GeoDataFrame({"name": ["west", "east"]}, geometry=boxes)
    given = SMALL | {"samples": TABLE.assign(W=1.0 * (TABLE.X > 20)), "decluster": "auto"}
    values = values_of(**given, weight="W", domains=domains, domain_field="name")
    assert np.all(values[:, SAMPLED[0], SAMPLED[1]] == np.float32(TABLE.V))
    assert np.isfinite(values).all()


def test_a_pure_nugget_gives_independent_cells():
    nugget = {"format": 1, "models": [{"nugget": 4, "structures": []}]}
    values = values_of(variogram=nugget, **cells(50, 50), seed=1)
    assert (values.var(), semivariance(values, (0, 1))) == pytest.approx((4, 4), rel=0.03)


def test_walker_lake_from_defaults_and_again_from_the_model_that_it_records(tmp_path):
    given = {"samples": WALKER_SAMPLES, "value": "V", "cell_size": 3, "seed": 1}
    given["extent"] = (-0.5, -0.5, 260.5, 299.5)  # The centres are those of the truth's cells.
    sgs(**given, output=tmp_path / "v.nc", etype=tmp_path / "mean.tif")
    values, truth = open_ensemble(tmp_path / "v.nc").read(), read_bands(WALKER_TRUTH)[0, 2::3, ::3]
    assert values.mean() == pytest.approx(truth.mean(), rel=0.1)  # The plain mean is 57 % high.
    assert np.corrcoef(read_bands(tmp_path / "mean.tif").ravel(), truth.ravel())[0, 1] > 0.75
    assert_allclose(values_of(**given, variogram=tmp_path / "v.nc"), values, atol=0.5)


Y, X = np.mgrid[79.5:0:-1, 0.5:80] - 40
TANGENTS = np.degrees(np.arctan2(X, Y)) + 90
RING = shapely.Point(40, 40).buffer(39).difference(shapely.Point(40, 40).buffer(17))
STREAKS = Model((24, 4), (70, 0, 0), 0.02, 0.98)


def across_over_along(values):
    """In each of four directions, how much rougher a ring is across than where it runs so."""
    ratios, ring = [], np.abs(np.hypot(X, Y) - 28) < 10
    for azimuth, step in {0: (2, 0), 45: (-2, 2), 90: (0, 2), 135: (2, 2)}.items():
        off = np.abs((TANGENTS - azimuth + 90) % 180 - 90)
        across, along = (np.where(ring & own, values, np.nan) for own in (off > 75, off < 15))
        ratios.append(semivariance(across, step) / semivariance(along, step))
    return np.array(ratios)


@pytest.mark.parametrize("fitted", [False, True])
@pytest.mark.parametrize("source", ["raster", "polygons"])
def test_the_anisotropy_follows_a_curve(tmp_path, source, fitted):
    raster = {"local_azimuth": write_raster(tmp_path / "azimuth.tif", TANGENTS)}
    polygons = {"domains": geopandas.GeoDataFrame(geometry=[RING]), "follow_domains": True}
    given = {"variogram": STREAKS.file}
    if fitted:
        truth = values_of(**given, **raster, **cells(80, 80), realizations=1, seed=2)[0]
        given = {"samples": sample_table(truth, 900)[0], "value": "V"}
    given |= raster if source == "raster" else polygons
    values = values_of(**given, **cells(80, 80), realizations=8, seed=1)
    assert across_over_along(values).min() > 2  # A fixed anisotropy would leave one below 1.


def test_a_constant_local_azimuth_is_the_model_turned_to_it(tmp_path):
    azimuths = np.full((10, 10), 295.0)  # The same line as 115, on a coarser raster with a gap.
    azimuths[0, 0] = np.nan
    path = write_raster(tmp_path / "azimuth.tif", azimuths, cell=5)
    result = sgs(variogram=STREAKS.file, local_azimuth=path, **cells(50, 50), seed=1)
    assert "no value at 25 cells" in said(result)
    turned = Model((24, 4), (115, 0, 0), 0.02, 0.98)
    for step in ((0, 2), (2, 0), (1, 2), (-1, 2)):
        expected = 1 - turned.covariance([(step[1], -step[0])], [(0, 0)]).item()
        assert semivariance(result.data.read(), step) == pytest.approx(expected, rel=0.06)


def test_a_body_that_winds_about_due_east_keeps_the_side_of_its_dip(tmp_path):
    azimuths = np.where(np.indices((24, 24))[1] < 12, 85, -85)
    model = Model((20, 20, 3), (90, 0, 45), 0.02, 0.98)
    path = write_raster(tmp_path / "azimuth.tif", azimuths)
    values = values_of(variogram=model.file, local_azimuth=path, **cells(24, 24, 12), seed=1)
    for step in ((1, 1, 0), (1, -1, 0)):
        expected = 1 - model.covariance([(0, -step[1], 1)], [(0, 0, 0)]).item()
        for half in (values[..., :12], values[..., 12:]):
            assert semivariance(half, step) == pytest.approx(expected, rel=0.2)


def test_domains_that_are_straightened_do_not_overlap_in_a_fit_to_them_all():
    field = smooth_field((40, 120), (2, 6))
    boxes = [shapely.box(x, 0, x + 20, 40) for x in range(0, 120, 20)]
    domains = geopandas.GeoDataFrame({"name": list("abcdef")}, geometry=boxes)
    table = pd.concat(
        sample_table(field[:, x : x + 20], 28, x, corner=(x, 0))[0] for x in range(0, 120, 20)
    )
    given = {"domains": domains, "domain_field": "name", "follow_domains": True, "cell_size": 2}
    result = sgs(samples=table, value="V", **given, transform="raw", realizations=1, seed=1)
    assert "the shape fitted to all domains together" in said(result)
    model = result["model"]["variogram"]["models"][0]
    assert model["nugget"] < 0.3 * sum(part["sill"] for part in model["structures"])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"samples": None, "value": None, "variogram": None}, "Give --variogram"),
        ({"samples": TABLE[:5]}, "needs at least 10"),
        ({"samples": TABLE.assign(V=2)}, "nothing varies"),
        ({"mean": 1}, "Leave --mean out"),
        ({"maximum": 2}, "cap the samples first"),
        ({"transform": "raw", "minimum": 0}, "Leave them out"),
        ({"discretization": (2, 2, 2)}, "has no nz"),
        ({"follow_domains": True}, "needs --domains"),
        ({"follow_domains": True, "local_azimuth": np.ones((30, 40))}, "Give one"),
        ({"local_azimuth": np.full((30, 40), 400.0)}, "takes degrees"),
        ({"local_azimuth": np.ones((7, 9))}, "not as many cells"),
    ],
)
def test_bad_input_is_explained(changes, message):
    with pytest.raises(InputError, match=message):
        sgs(**SMALL | changes)
