"""`block-maf` and `ppmt`, and the rules for several variables that they share."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from orecast import Cancelled, Feedback, InputError, open_ensemble, tools
from orecast.tools import block_maf, ppmt, sis, variogram
from support import JURA, said, sample_table, smooth_field, write_raster

NAMES = ["A", "B", "C"]
MIXING = np.array([[0.8, -0.7, 0.2], [0.5, 0.1, -0.8], [0.3, -0.6, -0.4]])
SHAPE, EXTENT = (40, 48), (0, 0, 48, 40)
ON_POINTS = {block_maf: {"discretization": "1,1"}, ppmt: {}}
both = pytest.mark.parametrize("tool", [block_maf, ppmt])


def spherical(nugget, ranges, **more):
    part = {"shape": "spherical", "sill": 1 - nugget, "ranges": ranges}
    return {"nugget": nugget, "structures": [part], **more}


def given(nugget=0.1, ranges=(10, 10)):
    """One model for every factor, which spares the fit."""
    return {"format": 1, "models": [spherical(nugget, list(ranges))]}


@pytest.fixture(scope="module")
def ground():
    """300 samples of three skewed, correlated grades, and their cells."""
    fields = np.stack([smooth_field(SHAPE, width, k) for k, width in enumerate((3, 2, 1))], -1)
    grades = np.exp(0.5 * fields @ MIXING) * [30, 5, 0.1]
    table, cells = sample_table(grades[..., 0], 300)
    return table[["X", "Y"]].join(pd.DataFrame(grades[cells], columns=NAMES)), cells


def run(tool, table, **options):
    usual = {"value": NAMES, "cell_size": 1, "extent": EXTENT, "seed": 1, "realizations": 8}
    return tool(samples=table, **usual | {"variogram": given()} | ON_POINTS[tool] | options)


def grades(ensemble):
    ensemble = getattr(ensemble, "data", ensemble)
    return np.array([ensemble.read(variable=name) for name in ensemble.variables], float)


def gamma(fields, lag, axis):
    fields = np.moveaxis(fields, axis, 0)
    return np.mean((fields[lag:] - fields[:-lag]) ** 2) / 2


@both
def test_points_hold_the_samples_and_keep_their_histograms_and_relations(tool, ground):
    table, cells = ground
    result = run(tool, table, variogram=None, decluster="none")
    found, data = grades(result), table[NAMES].to_numpy()
    assert np.abs(found[:, :, cells[0], cells[1]] / data.T[:, None] - 1).max() < 1e-6
    rows = found.reshape(3, -1).T
    assert np.all((rows >= data.min(0) * (1 - 1e-6)) & (rows <= data.max(0) * (1 + 1e-6)))
    assert np.abs((rows.mean(0) - data.mean(0)) / data.std(0)).max() < 0.1
    # Two standard errors of a correlation among 300 samples.
    np.testing.assert_allclose(stats.spearmanr(rows)[0], stats.spearmanr(data)[0], atol=0.12)
    again = run(tool, table, variogram=result.data, decluster="none")
    np.testing.assert_allclose(grades(again), found, rtol=0.01)  # Recorded models are rounded.


@pytest.mark.parametrize("ndim", [2, 3])
def test_block_variance_and_variograms_are_those_of_the_regularized_model(ndim):
    """The samples are Gaussian and too far off to condition, so blocks follow the model alone."""
    random, size, discretization = np.random.default_rng(0), (4, 4, 2)[:ndim], (4, 3, 2)[:ndim]
    scores = stats.norm.ppf((stats.rankdata(random.random((2000, 2)), axis=0) - 0.5) / 2000)
    table = pd.DataFrame(
        random.random((2000, ndim)) * 40 - [70, 0, 0][:ndim], columns=[*"XYZ"][:ndim]
    )
    table[["A", "B"]] = scores
    ranges, counts = [20, 12, 6][:ndim], (36, 36) if ndim == 2 else (14, 14, 8)
    ends = np.multiply(size, counts)
    grid = {
        "cell_size": size,
        "extent": (0, 0, *ends[:2]),
        "z_range": (0, ends[2]) if ndim == 3 else None,
    }
    options = grid | {"value": "A,B", "discretization": discretization, "decluster": "none"}
    options["fixed_histogram"] = True
    found = grades(
        block_maf(samples=table, variogram=given(0.2, ranges), seed=1, realizations=48, **options)
    )
    points = (np.indices(discretization).reshape(ndim, -1).T + 0.5) / discretization * size

    def covariance(axis, lag):
        lags = points[:, None] - points + np.eye(ndim)[axis] * size * lag
        h = np.minimum(np.linalg.norm(lags / np.array(ranges)[[1, 0, 2][:ndim]], axis=-1), 1)
        return np.mean(0.8 * (1 - 1.5 * h + 0.5 * h**3) + 0.2 * (h == 0))

    assert np.mean(found**2) == pytest.approx(covariance(0, 0), rel=0.04)
    for axis, lag in ((axis, lag) for axis in range(ndim) for lag in (1, 2, 4)):
        expected = covariance(0, 0) - covariance(axis, lag)
        assert gamma(found, lag, -1 - axis) == pytest.approx(expected, rel=0.05)


def test_blocks_agree_with_averaged_points(ground):
    options = {"realizations": 160, "neighbours": 40, "fixed_histogram": True}
    blocks = grades(run(block_maf, ground[0], cell_size=4, discretization="4,4", **options))
    points = grades(run(block_maf, ground[0], **options))
    for own, other in zip(blocks, points.reshape(3, 160, 10, 4, 12, 4).mean((3, 5)), strict=True):
        assert own.var() == pytest.approx(other.var(), rel=0.04)
        assert own.var(axis=0).mean() == pytest.approx(other.var(axis=0).mean(), rel=0.1)
        assert np.std(own.mean(axis=0) - other.mean(axis=0)) < 0.07 * other.std()
        for lag in (1, 2):
            assert gamma(own, lag, -1) == pytest.approx(gamma(other, lag, -1), rel=0.05)


def test_kept_points_average_to_the_first_realization_and_pass_through_the_samples(
    ground, tmp_path
):
    table, cells = ground
    sides = write_raster(tmp_path / "sides.tif", 1 + (np.indices((10, 12))[1] > 4), 4)
    paths = {"points": tmp_path / "points.tif", "plot": tmp_path / "factors.png"}
    result = run(block_maf, table, cell_size=4, discretization="4,4", domains=sides, **paths)
    points = grades(open_ensemble(paths["points"]))[:, 0]
    averages = points.reshape(3, 10, 4, 12, 4).mean(axis=(2, 4))
    np.testing.assert_allclose(averages, grades(result)[:, 0], rtol=1e-5)
    np.testing.assert_allclose(points[:, cells[0], cells[1]].T, table[NAMES], rtol=0.01)
    assert paths["plot"].read_bytes().startswith(b"\x89PNG")
    assert [np.shape(own["loadings"]) for own in result["model"]["factors"]] == [(3, 3)] * 2


def test_ppmt_keeps_a_curved_relation_that_maf_loses():
    first, second = smooth_field(SHAPE, 1.5, 1), smooth_field(SHAPE, 1.5, 2)
    table, cells = sample_table(first, 400)
    table["W"] = (first**2 + 0.3 * second)[cells]
    scatter = {}
    for tool in (ppmt, block_maf):
        v, w = grades(run(tool, table, value="V,W", extent=(50, 0, 90, 40)))
        scatter[tool] = np.median(np.abs(w - v**2))
    assert scatter[ppmt] < 0.33 < 0.6 < scatter[block_maf]  # The samples have 0.2.


@pytest.mark.parametrize(
    ("tool", "options"),
    [
        (block_maf, {"discretization": "3,2"}),
        (ppmt, {"discretization": "2,2"}),
        (ppmt, {"path": "separate"}),
    ],
)
def test_a_realization_depends_on_the_seed_and_its_number_alone(tool, options, ground):
    table = ground[0][:80].assign(B=lambda t: t.B.where(t.index % 4 > 0))
    options = options | {"cell_size": 4, "total_limit": 70}
    many = grades(run(tool, table, realizations=19, threads=2, **options))
    for count in (1, 17):
        few = grades(run(tool, table, realizations=count, threads=1, **options))
        np.testing.assert_array_equal(few, many[:, :count])
    assert len(np.unique(many[0].sum(axis=(1, 2)))) == 19


@both
def test_a_sample_counts_for_what_it_has_and_the_rest_is_imputed_anew(tool, ground):
    table, (rows, columns) = ground
    gappy = table.assign(A=table.A.mask(table.index < 30), B=table.B.mask(table.index >= 200))
    result = run(tool, gappy, realizations=16)
    held = grades(result)[:, :, rows, columns]
    np.testing.assert_allclose(held[0, 3, 200:], table.A[200:], rtol=1e-6)
    assert held[1, :, 200:].std(axis=0).min() > 0
    assert np.corrcoef(held[1, :, 200:].mean(axis=0), table.B[200:])[0, 1] > 0.85
    assert "130 of 300 samples lack some variables: A in 30, B in 100" in said(result)
    assert result["model"]["factors"][0]["imputed"] == {"A": 30, "B": 100, "C": 0}


def test_variables_that_are_never_measured_together_are_named(ground):
    table = ground[0]
    apart = table.assign(A=table.A.mask(table.index < 150), B=table.B.mask(table.index >= 150))
    result = run(block_maf, apart)
    assert "as the ground does: 'A' and 'B'" in said(result) and np.isfinite(grades(result)).all()


@both
def test_a_total_stays_under_its_limit_and_the_means_stay(tool, ground):
    table = ground[0].assign(B=lambda t: 2 * t.B)
    slack = np.random.default_rng(0).uniform(0.1, 1.5, 300)
    table["A"] = (100 - table.B - 20 * table.C - slack) / 1.43
    weights, options = np.array([1.43, 1, 20]), {"decluster": "none"}
    free = grades(run(tool, table, **options))
    held = grades(run(tool, table, total_limit=100, total_weights=weights, **options))
    assert np.tensordot(weights, held, 1).max() <= 100 < np.tensordot(weights, free, 1).max()
    shifts = (held - free).mean(axis=(1, 2, 3)) / free.std(axis=(1, 2, 3))
    assert np.abs(shifts).max() < 0.05
    assert np.all(held.min(axis=(1, 2, 3)) >= table[NAMES].min() * (1 - 1e-6))


def test_a_domain_may_be_poor_or_have_a_constant_or_missing_variable(ground, tmp_path):
    table = ground[0].copy()
    stripes = write_raster(tmp_path / "d.tif", np.digitize(np.indices(SHAPE)[1], [0, 16, 32, 47]))
    table.loc[table.X < 16, "C"] = 0.05
    table.loc[table.X.between(16, 32), "B"] = np.nan
    for tool, options in ((block_maf, {"discretization": "2,2"}), (ppmt, {})):
        result = run(tool, table, domains=stripes, **options)
        found = grades(result)
        assert np.isfinite(found).all() and np.all(found[2, ..., :16] == np.float32(0.05))
        for words in (
            "'C' is 0.05 in every sample in 1",
            "'B' has 0 samples in 2",
            "4 has too few",
        ):
            assert words in said(result)


def test_blocks_and_their_points_follow_simulated_rock_types(ground, tmp_path):
    table = ground[0].assign(rock=lambda t: 1 + (t.X + 9 * np.sin(t.Y / 3) > 24))
    table["A"] += 1000 * (table.rock == 2)
    cells = {"cell_size": 2, "extent": EXTENT, "realizations": 3, "seed": 1}
    rocks = sis(samples=table[:60], value="rock", output=tmp_path / "rocks.tif", **cells)
    options = {"domains": rocks["output"], "sample_domain": "rock", "points": tmp_path / "p.tif"}
    found = grades(run(block_maf, table, discretization="2,2", **options, **cells))
    rich = rocks.data.read() == 2
    np.testing.assert_array_equal(found[0] > 500, rich)
    points = grades(open_ensemble(options["points"]))[0, 0]
    np.testing.assert_array_equal(points[::2, 1::2] > 500, rich[0])


def test_a_joint_model_of_the_grades_gives_the_factors_theirs():

    inputs = {"samples": JURA, "value": "Co,Ni,Cr"}
    joint = variogram(**inputs, structures=1)
    result = block_maf(**inputs, variogram=joint, cell_size=0.5, realizations=1, seed=1)
    loadings = np.array(result["model"]["factors"][0]["loadings"])
    (source,) = joint.data["models"]
    nugget, sill = np.array(source["nugget"]), np.array(source["structures"][0]["sill"])
    expected = np.diag(loadings @ nugget @ loadings.T) / np.diag(
        loadings @ (nugget + sill) @ loadings.T
    )
    found = [model["nugget"] for model in result["model"]["variogram"]["models"]]
    np.testing.assert_allclose(found, expected, atol=0.005)


@both
@pytest.mark.parametrize("stage", ["Transforming", "Simulating"])
def test_a_cancelled_run_leaves_nothing(tool, stage, ground, tmp_path):
    class Impatient(Feedback):
        def progress(self, name, fraction):
            if name == stage:
                self.cancel()

    with pytest.raises(Cancelled):
        run(
            tool,
            ground[0][:60],
            discretization="2,2",
            feedback=Impatient(),
            output=tmp_path / "a.tif",
        )
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("columns", "options", "message"),
    [
        ({}, {"value": "A"}, "names only 'A'.*use `sgs`"),
        ({"C": 2.0}, {}, "'C' is 2 in every sample"),
        ({"C": lambda t: (1.43 * t.A).round(2)}, {}, "'A' and 'C' are collinear: the values"),
        ({"C": lambda t: 200 - t.A - t.B}, {}, "'A', 'B' and 'C' are collinear"),
        ({"C": lambda t: np.log(t.B)}, {}, "'B' and 'C' are collinear: the ranks"),
        ({"X": lambda t: t.X.where(t.index < 12)}, {}, "3 variables need at least 15"),
        ({}, {"total_weights": "1,1,1"}, "Give --total-limit"),
        ({}, {"total_limit": 100, "total_weights": "1,1"}, "one number for each of A, B, C"),
        ({}, {"total_limit": 1}, "300 of 300 samples have a total above"),
        ({}, {"lag_window": "9,3"}, "from a shorter distance to a longer"),
        ({}, {"lag_window": "500,600"}, "Widen --lag-window"),
        ({}, {"lag_height": 2}, "The run is 2D"),
        (
            {"Z": lambda t: t.index % 9},
            {"z_range": "0,9", "discretization": "9,9,9"},
            "the most is 512",
        ),
    ],
)
def test_bad_input_is_named(columns, options, message, ground):
    with pytest.raises(InputError, match=message):
        run(block_maf, ground[0].assign(**columns), **options)


@pytest.mark.parametrize("tool", ["ppmt", "block_maf", "cosim", "joint_hosim"])
def test_every_joint_method_keeps_limits_a_closed_sum_and_its_samples(tool):
    fields = [smooth_field((40, 40), 2.5, seed) for seed in range(3)]
    silica, water = 5 * np.exp(0.5 * fields[0]), 8 + fields[1]
    truth = {"Fe": (99 - silica - water) / 1.43, "SiO2": silica, "LOI": water}
    truth["FeSol"] = truth["Fe"] / (1 + np.exp(-2 - 2 * fields[2]))
    table, cells = sample_table(silica, 250, seed=1)
    table = table.assign(**{name: field[cells] for name, field in truth.items()})
    table.loc[::4, ["LOI", "FeSol"]] = np.nan
    given = {"samples": table, "value": list(truth), "cell_size": 1, "extent": (0, 0, 40, 40)}
    given |= {"limits": "FeSol <= Fe; 1.43 * Fe + SiO2 + LOI <= 99.01", "seed": 1}
    if tool == "joint_hosim":
        given["training_image"] = tools.ppmt(**given, realizations=1)
    if tool == "block_maf":
        given["discretization"] = (1, 1)
    run = getattr(tools, tool)(**given, realizations=4)
    found = {name: run.data.read(variable=name) for name in truth}
    assert not np.any(found["FeSol"] > found["Fe"])
    assert np.abs(1.43 * found["Fe"] + found["SiO2"] + found["LOI"] - 99).max() < 0.03
    for name, values in found.items():
        known = table[name].notna().to_numpy()
        np.testing.assert_allclose(values[0][cells][known], table[name][known], 2e-5)
        assert abs(values.mean() - truth[name].mean()) < 0.2 * truth[name].std()
