import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely
from models import Model, cells, semivariance, table_of
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

from orecast import InputError, open_ensemble
from orecast.grid import locate
from orecast.run import production
from orecast.tools import sis, summarize
from support import JURA, read_bands, said, sample_table, smooth_field

MODEL = Model((12, 5), (30, 0, 0))
TRUTH = np.digitize(smooth_field((50, 60), 3), [-0.3, 0.8])
TABLE, (ROWS, COLUMNS) = sample_table(TRUTH, 150)
SMALL = {"samples": TABLE, "value": "V", "variogram": MODEL.file, "seed": 1, **cells(60, 50)}
SMALL["decluster"] = "none"


def values_of(**given):
    return sis(**given).data.read()


def shares_of(values, codes=(0, 1, 2)):
    return np.array([np.mean(values == code) for code in codes])


@pytest.mark.parametrize(
    ("labels", "codes"),
    [(["shale", "Granite", "ore"], [3, 1, 2]), ([70_000, -4, 0], [70_000, -4, 0])],
)
@pytest.mark.parametrize("ending", ["tif", "nc"])
def test_names_and_codes_reach_the_file_with_the_samples_held(tmp_path, labels, codes, ending):
    paths = {name: tmp_path / f"{name}.{ending}" for name in ("output", "etype", "probability")}
    table = TABLE.assign(V=np.array(labels)[TABLE.V])
    sis(**SMALL | {"samples": table}, **paths, entropy=tmp_path / "entropy.tif", realizations=5)
    ensemble, later = open_ensemble(paths["output"]), summarize(input=paths["output"]).data
    assert ensemble.categories == dict(zip(codes, map(str, labels), strict=True))
    assert np.all(ensemble.read()[:, ROWS, COLUMNS] == np.array(codes)[TABLE.V])
    assert open_ensemble(paths["etype"]).categories == ensemble.categories
    for name, path in (paths | {"entropy": tmp_path / "entropy.tif"}).items():
        assert_array_equal(read_bands(path), later.get(name, ensemble).read())


@pytest.mark.parametrize("kriging", ["simple", "ordinary"])
def test_a_lone_cell_is_drawn_with_its_kriged_probabilities(kriging):
    points = np.array([[3, 2], [-2, 1], [1, -3], [0, 4], [-3, -3], [2, -1.5]])
    points, codes = np.vstack([points, 90 + 3 * points]), np.tile([0, 1, 2, 0, 1, 0], 2)
    given = SMALL | cells(1, 1) | {"samples": table_of(points, codes), "kriging": kriging}
    shares = np.array([0.2, 0.2, 0.6])
    values = values_of(**given, proportions=shares, free_proportions=True, realizations=2000)
    near = MODEL.distances([[0.5, 0.5]], points)[0] <= 12
    means = shares if kriging == "simple" else [None] * 3
    kriged = [MODEL.krige(points[near], codes[near] == c, [[0.5, 0.5]], means[c]) for c in range(3)]
    assert_allclose(shares_of(values), np.array(kriged)[:, 0], atol=0.035)  # 3 standard errors.


@pytest.mark.parametrize("path", ["shared", "separate"])
@pytest.mark.parametrize(("size", "shares"), [((70, 60), (50, 30, 20)), ((20, 20, 12), (0.7, 0.3))])
def test_unconditional_realizations_reproduce_proportions_and_model(size, shares, path):
    model = MODEL if len(size) == 2 else Model((9, 6, 3), (35, -20, 50))
    values = values_of(
        variogram=model.file, **cells(*size), proportions=shares, path=path, realizations=24, seed=1
    )
    shares = np.divide(shares, sum(shares))
    assert_allclose(shares_of(values, range(1, len(shares) + 1)), shares, atol=0.025)
    for step in np.vstack([np.eye(len(size), dtype=int) * count for count in (1, 3, 8)]):
        lag = step[::-1] * [1, -1, 1][: len(size)]
        expected = shares[0] * (1 - shares[0]) * (1 - model.covariance([lag], [0 * lag]).item())
        # Cutting the probabilities to [0, 1] roughens the shortest lags, in any SIS.
        highest = 1.35 if step.max() == 1 else 1.15
        assert 0.9 < semivariance(1.0 * (values == 1), step) / expected < highest


@pytest.mark.parametrize("path", ["shared", "separate"])
def test_a_realization_depends_on_the_seed_and_its_number_alone(path, monkeypatch):
    given = SMALL | {"path": path, "cleaning": "light"}
    many = values_of(**given, realizations=20, threads=2)
    assert len(np.unique(many, axis=0)) == 20
    assert_array_equal(values_of(**given, realizations=1), many[:1])
    monkeypatch.setattr(production, "free_memory", lambda: 0)  # No weights are kept.
    assert_array_equal(values_of(**given, realizations=17, threads=1), many[:17])


def test_the_proportions_are_the_declustered_or_the_given_ones():
    crowd, crowded = sample_table(TRUTH, 2000, seed=1)
    cores = ndimage.binary_erosion(TRUTH == 2, iterations=2)[crowded]
    table = pd.concat([TABLE, crowd[cores]]).drop_duplicates()
    assert np.mean(table.V == 2) > 2 * np.mean(TRUTH == 2)
    result = sis(**SMALL | {"samples": table, "decluster": "auto"})
    declustered = list(result["domains"][0]["declustered_proportions"].values())
    assert_allclose(declustered, shares_of(TRUTH), atol=0.1)
    assert_allclose(shares_of(result.data.read()), declustered, atol=0.015)
    assert_allclose(shares_of(result.data.read()), list(result["proportions"].values()))
    given = values_of(**SMALL, proportions=(0.3, 0.4, 0.3), realizations=96)
    assert_allclose(shares_of(given), (0.3, 0.4, 0.3), atol=0.01)


def test_jura_keeps_a_rock_with_three_samples():
    result = sis(samples=JURA, value="Rock", cell_size=0.06, realizations=96, seed=1)
    assert "No variogram can be fitted to 'Portlandian'" in said(result)
    declustered = result["domains"][0]["declustered_proportions"]
    assert result["proportions"] == pytest.approx(declustered, abs=0.015)
    rare = pd.read_csv(JURA).query("Rock == 'Portlandian'")[["Xloc", "Yloc"]].to_numpy()
    _, rows, columns = locate(result.data.grid, rare).T
    assert np.all(result.data.read()[:, rows, columns] == result["categories"]["Portlandian"])


def test_a_domain_has_only_its_own_categories():
    boxes = [shapely.box(x, 0, x + 15, 45) for x in (0, 15, 30, 45)]
    domains = geopandas.GeoDataFrame({"name": list("abcd")}, geometry=boxes)
    codes = np.select([TABLE.X < 15, TABLE.X < 30], [7, 3 + (TABLE.V > 0)], TABLE.V)
    given = SMALL | {"samples": TABLE.assign(V=codes).query("X < 45"), "variogram": None}
    result = sis(**given, domains=domains, domain_field="name", cleaning="light")
    values = result.data.read()
    assert np.isnan(values[:, :5]).all()
    found = [np.unique(values[:, 5:, x : x + 15]).tolist() for x in (0, 15, 30, 45)]
    assert found == [[7], [3, 4], [0, 1, 2], [0, 1, 2, 3, 4, 7]]  # The last has no sample.
    assert "(indicator) in a" not in said(result)


def specks(values):
    return sum(ndimage.label(own == code)[1] for own in values for code in range(3))


@pytest.mark.parametrize("ndim", [2, 3])
def test_cleaning_removes_specks_but_keeps_samples_and_proportions(ndim):
    noise = np.random.default_rng(0).normal(0, 0.6, (14, 24, 24)[3 - ndim :] * np.array(4 - ndim))
    table, sampled = sample_table(np.digitize(smooth_field(noise.shape) + noise, [0, 1.3]), 200)
    model = Model((10, 8, 6)[:ndim], nugget=0.3, sill=0.7)
    given = SMALL | {"samples": table, "variogram": model.file} | cells(*noise.shape[::-1])
    runs = [
        values_of(**given, cleaning=level, realizations=3, free_proportions=True)
        for level in ("none", "light", "heavy", "super-heavy")
    ]
    contacts = [np.count_nonzero(np.diff(run)) for run in runs]
    assert contacts == sorted(contacts, reverse=True)
    assert specks(runs[1]) < specks(runs[0]) / 2
    for run in runs:
        assert np.all(run[(..., *sampled)] == table.V.to_numpy())
        assert_allclose([*map(shares_of, run)], [*map(shares_of, runs[0])], atol=0.005)


def test_cleaning_follows_the_local_azimuth():
    def cleaned(azimuth, **more):
        model = Model((30, 3), (azimuth, 0, 0)).file
        given = {"variogram": model, "proportions": (0.5, 0.5), "cleaning": "heavy", "seed": 1}
        values = values_of(**given, **cells(60, 60), **more)
        return [semivariance(values, step) for step in ((1, 0), (0, 1))]

    assert cleaned(0, local_azimuth=np.full((60, 60), 90.0)) == pytest.approx(cleaned(90), rel=0.1)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"samples": None, "value": None}, "needs --proportions and --variogram"),
        ({"samples": None, "value": None, "proportions": (1,)}, "from 2 to 250 shares"),
        ({"proportions": (0.5, 0.5)}, "Give one for each of 0, 1"),
        ({"proportions": (0.5, 0.5, 0.5)}, "summing to 1 or to 100"),
        ({"samples": TABLE.assign(V=TABLE.V / 3)}, "numbers that are no codes"),
        ({"samples": TABLE.assign(V="ore")}, "'V' is ore in every sample"),
        ({"samples": TABLE[:6]}, "needs at least 10"),
    ],
)
def test_bad_input_is_explained(changes, message):
    with pytest.raises(InputError, match=message):
        sis(**SMALL | changes)
