import geopandas
import gstools
import numpy as np
import pytest
import shapely
from fields import drillholes
from models import Model, cell_centres, cells, table_of
from numpy.testing import assert_allclose, assert_array_equal

from orecast import InputError, open_ensemble
from orecast.tools import krige
from support import MEUSE, read_bands, said

RANDOM = np.random.default_rng(0)
POINTS, VALUES = RANDOM.uniform(0, 20, (40, 3)), RANDOM.lognormal(1, 0.3, 40)
FLAT, TILTED = Model((14, 6), (30, 0, 0)), Model((16, 9, 5), (35, -20, 50))
PLAN = {"samples": table_of(POINTS[:, :2], VALUES), "value": "V", "variogram": FLAT.file}
PLAN["decluster"] = "none"
HOLES = drillholes(7, 20, 2, 20)
HOLES.points[:] += RANDOM.normal(0, 0.01, (70, 3))  # No two neighbours are equally far.
GRADES = RANDOM.lognormal(1, 0.3, len(HOLES))
DRILLED = {
    "samples": table_of(HOLES.points, GRADES, BHID=[f"H{hole}" for hole in HOLES.holes]),
    "value": "V",
    "variogram": TILTED.file,
    "cell_size": 8,
}


def maps(result):
    return np.array([result.data[name].read().ravel() for name in ("output", "variance")])


@pytest.mark.parametrize("mean", [None, 2.5])
@pytest.mark.parametrize(
    ("ranges", "angles", "shape"),
    [
        ((14, 6), (30, 0, 0), "spherical"),
        ((14, 6), (110, 0, 0), "gaussian"),
        ((16, 9, 5), (35, -20, 50), "exponential"),
        ((16, 9, 5), (250, 40, -15), "cubic"),
    ],
)
def test_estimates_and_variances_are_those_of_gstools(ranges, angles, shape, mean):
    model, points = Model(ranges, angles, shape=shape), POINTS[:, : len(ranges)]
    result = krige(
        samples=table_of(points, VALUES),
        value="V",
        variogram=model.file,
        **cells(*(7, 6, 5)[: len(ranges)], cell=3),
        neighbours=len(points),
        kriging="simple" if mean else "ordinary",
        mean=mean,
    )
    model.peer.nugget = model.nugget
    peer = gstools.Krige(model.peer, points.T, VALUES, mean=mean, unbiased=not mean, exact=True)
    assert_allclose(maps(result), peer(cell_centres(result.data["output"].grid).T), rtol=1e-6)


@pytest.mark.parametrize("discretization", [(3, 2), (2, 3, 2)])
def test_blocks_take_their_nearest_samples_and_average_over_their_points(discretization):
    ndim, sides = len(discretization), np.array([4, 5, 6])[: len(discretization)]
    model, points = (FLAT, TILTED)[ndim - 2], POINTS[:, :ndim]
    given = {"samples": table_of(points, VALUES), "value": "V", "variogram": model.file}
    result = krige(
        **given, **cells(*(4, 3, 2)[:ndim], cell=sides), discretization=discretization, neighbours=9
    )
    offsets = (
        cell_centres(cells(*discretization, cell=sides / discretization)["grid"][1]) - sides / 2
    )
    expected = []
    for centre in cell_centres(result.data["output"].grid):
        near = np.argsort(model.distances([centre], points)[0])[:9]
        expected.append(model.krige(points[near], VALUES[near], centre + offsets))
    assert_allclose(maps(result).T, expected, rtol=1e-6)


@pytest.mark.parametrize(("leave_out", "most"), [("sample", 12), ("hole", 12), ("auto", None)])
def test_cross_validation_equals_kriging_without_the_sample_or_its_hole(leave_out, most):
    result = krige(**DRILLED, leave_out=leave_out, neighbours=12, samples_per_hole=most)
    table = result.data["cross_validation"]
    groups = np.arange(len(HOLES)) if leave_out == "sample" else HOLES.holes
    for row in table.itertuples():
        own, near = np.flatnonzero(row.measured == GRADES).item(), []
        assert_allclose(row.geometry.coords[0], HOLES.points[own])
        for other in np.argsort(TILTED.distances(HOLES.points[[own]], HOLES.points)[0]):
            fellows = np.count_nonzero(HOLES.holes[near] == HOLES.holes[other])
            if groups[other] != groups[own] and fellows < (most or 3) and len(near) < 12:
                near.append(other)
        expected = TILTED.krige(HOLES.points[near], GRADES[near], HOLES.points[[own]])
        assert_allclose([row.estimate, row.deviation**2], expected, rtol=1e-9)
    errors = result["errors"]
    assert (errors["left_out"], errors["samples"]) == (leave_out.replace("auto", "hole"), 70)
    assert errors["mean"] == pytest.approx(table.estimate.mean() - GRADES.mean())
    assert errors["slope"] == pytest.approx(np.polyfit(table.estimate, table.measured, 1)[0])


def test_a_sample_at_a_centre_is_exact_and_far_coordinates_change_nothing():
    points = np.unique(POINTS[:, :2].astype(int), axis=0) + 0.5  # A lattice, so distances tie.
    values, found = VALUES[: len(points)], []
    for shift, scale in ((0, 1), (7e6, 1), (500, 0.3048)):
        table = table_of(points * scale + shift, values)
        model = Model((9 * scale, 9 * scale)).file
        result = krige(samples=table, value="V", variogram=model, cell_size=scale, neighbours=5)
        found.append(maps(result))
    assert_allclose(np.sort(found[0][0, found[0][1] < 1e-9]), np.sort(values), rtol=1e-6)
    assert_allclose(found[1:], [found[0]] * 2, atol=1e-5)


def test_beyond_the_search_ordinary_kriging_gives_nodata_and_simple_kriging_the_mean():
    given = PLAN | cells(40, 20) | {"search_radius": 3}
    ordinary, simple = krige(**given), krige(**given, kriging="simple", mean=7)
    gaps = Model((1, 1)).distances(cell_centres(given["grid"][1]), POINTS[:, :2]).min(axis=1)
    assert_array_equal(np.isnan(maps(ordinary)), [gaps > 3] * 2)
    assert f"{np.count_nonzero(gaps > 3)} cells without a sample" in said(ordinary)
    assert_allclose(maps(simple)[:, gaps > 3].T - [7, 1], 0, atol=1e-6)


def test_each_domain_is_kriged_from_its_own_samples():
    boxes = [shapely.box(0, 0, 10, 20), shapely.box(10, 0, 20, 20), shapely.box(20, 0, 25, 20)]
    domains = geopandas.GeoDataFrame({"name": ["west", "east", "bare"]}, geometry=boxes)
    result = krige(**PLAN, domains=domains, domain_field="name", cell_size=1)
    west = krige(**PLAN | {"samples": PLAN["samples"].query("X < 10")}, **cells(10, 20))
    estimates = result.data["output"].read()[0]
    assert_allclose(estimates[:, :10], west.data["output"].read()[0], rtol=1e-6)
    assert_array_equal(np.isnan(estimates).all(axis=0), np.arange(25) >= 20)
    assert "bare has no samples" in said(result)
    assert set(result.data["cross_validation"].domain) == {"west", "east"}


def test_meuse_with_defaults_writes_files_whose_model_can_be_used_again(tmp_path):
    given = {"samples": MEUSE, "value": "zinc", "domains": f"{MEUSE}:area", "cell_size": 80}
    paths = {"output": tmp_path / "zinc.tif", "variance": tmp_path / "variance.nc"}
    result = krige(**given, **paths, cross_validation=tmp_path / "errors.gpkg")
    assert result["errors"]["correlation"] > 0.7
    assert 0.6 < result["errors"]["variance_ratio"] < 1.6
    errors = geopandas.read_file(tmp_path / "errors.gpkg")
    assert (len(errors), errors.crs.to_epsg()) == (155, 28992)
    again = krige(**given, variogram=paths["output"], threads=1)
    assert_array_equal(again.data["output"].read(), read_bands(paths["output"]))
    assert_array_equal(again.data["variance"].read(), open_ensemble(paths["variance"]).read())


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"mean": 3}, "Set --kriging simple"),
        ({"leave_out": "hole"}, "no drillholes to leave out"),
        ({"samples_per_hole": 2}, "no drillholes to limit"),
        ({"discretization": (2, 2, 2)}, "has no nz"),
        ({"discretization": (2, 2.5)}, "Give whole numbers"),
        ({"search_angles": 30}, "Give both"),
        ({"search_radius": 9, "search_angles": (30, 10)}, "no dip or rake"),
        ({"search_radius": 0.5}, "reaches no other cell"),
        ({"search_radius": 2, "extent": (23, 0, 40, 10)}, "No cell has a sample within"),
    ],
)
def test_bad_input_is_explained(changes, message):
    with pytest.raises(InputError, match=message):
        krige(**PLAN, cell_size=1, **changes)
