import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from orecast import Cancelled, Feedback, InputError, tools
from support import (
    WALKER_SAMPLES,
    outside_data,
    read_bands,
    run_json,
    said,
    sample_table,
    smooth_field,
    write_raster,
)

CONSTRAINED = ("stepwise", "rejection")
FRACTION = {"slope": 1, "intercept": 0}
CORNER = (1000, 1000, 0)


def model_file(nugget, *structures):
    parts = [
        {"shape": "spherical", "sill": np.asarray(sill).tolist(), "ranges": ranges}
        for sill, ranges in structures
    ]
    return {"format": 1, "models": [{"nugget": np.asarray(nugget).tolist(), "structures": parts}]}


def even_model(correlation, variables=2):
    sills = correlation + (1 - correlation) * np.eye(variables)
    return model_file(0.2 * sills, (0.8 * sills, 8))


def box(shape):
    extent = (*CORNER[:2], CORNER[0] + shape[-1], CORNER[1] + shape[-2])
    return {"extent": extent, "cell_size": 1, "z_range": (0, shape[0]) if shape[2:] else None}


def copper(shape=(40, 50), count=250, seed=0):
    """Total, soluble and leached copper, each a part of the one before; and the sampled cells."""
    total = np.exp(0.7 * smooth_field(shape, 2, seed))
    table, cells = sample_table(total, count, seed, corner=CORNER)
    first, second = (stats.norm.cdf(1 + smooth_field(shape, 1.5, seed + n))[cells] for n in (1, 2))
    table = table.rename(columns={"V": "Total"})
    return table.assign(Soluble=table.Total * first, Leached=table.Total * first * second), cells


def simulate(table, shape=(40, 50), **options):
    """The result, and its values as (variable, realization, [level,] row, column)."""
    usual = {"value": "Total,Soluble", "realizations": 16, "seed": 1, "decluster": "none"}
    result = tools.cosim(samples=table, **usual | box(shape) | options)
    values = [result.data.read(variable=name) for name in result["variables"]]
    return result, np.array(values, float)


def violations(result, values):
    count, names = 0, result["variables"]
    for line in result["constraints"]:
        x, y = (values[names.index(line[key])] for key in ("bounded_by", "variable"))
        limit = line["slope"] * x + line["intercept"]
        count += np.count_nonzero(y > limit if line["constraint"] == "below" else y < limit)
    return count


@settings(max_examples=30)
@given(
    method=st.sampled_from(CONSTRAINED),
    sides=st.lists(st.sampled_from(["below", "above"]), min_size=1, max_size=3),
    rule=st.sampled_from(["fitted", "omit", "clip"]),
    scale=st.sampled_from([1e-4, 1, 1e5]),
    missing=st.sampled_from([0, 0.2]),
    seed=st.integers(0, 10**6),
)
def test_no_stored_value_breaks_a_random_line(method, sides, rule, scale, missing, seed):
    random, shape = np.random.default_rng(seed), (12, 15)
    names = list("ABCD"[: len(sides) + 1])
    grades = scale * random.lognormal(0, 1, (100, len(names))).round(random.integers(1, 5))
    parents = [int(random.integers(v + 1)) for v in range(len(sides))]
    slopes = random.choice([-2.7, -0.3, 0, 1 / 3, 1], len(sides))
    residuals = grades[:, 1:] - slopes * grades[:, parents]
    cuts = [np.quantile(residuals[:, n], 0.9 if s == "below" else 0.1) for n, s in enumerate(sides)]
    grades[random.random(grades.shape) < missing] = np.nan
    table = pd.DataFrame(grades, columns=names)
    table[["X", "Y"]] = CORNER[:2] + random.random((100, 2)) * shape[::-1]
    lines = {} if rule == "fitted" else {"slope": slopes, "intercept": cuts, "breaches": rule}
    result, values = simulate(
        table,
        shape,
        value=names,
        method=method,
        constraint=sides,
        bounded_by=[names[parent] for parent in parents],
        variogram=even_model(0.3, len(names)),
        neighbours=8,
        realizations=3,
        **lines,
    )
    assert len(result["constraints"]) == len(sides)
    assert np.isfinite(values).all()
    assert violations(result, values) == 0


@pytest.mark.parametrize("method", ["stepwise", "rejection", "multicollocated", "full"])
@pytest.mark.parametrize("shape", [(64, 64), (14, 20, 20)])
def test_without_a_constraint_the_direct_and_cross_variograms_are_the_model(method, shape):
    nugget, short, long = np.array(
        [[[0.1, 0], [0, 0.4]], [[0.6, 0.5], [0.5, 0.6]], [[0.3, -0.8], [-0.8, 3]]]
    )
    model = model_file(nugget, (short, 4), (long, 9))
    options = {"method": method, "constraint": "none", "variogram": model, "realizations": 192}
    _, values = simulate(None, shape, value=None, neighbours=32, **options)
    for lag in (1, 2, 4, 8):
        steps = (values[..., lag:] - values[..., :-lag]).reshape(2, -1)
        shares = (1.5 * h - 0.5 * h**3 for h in np.minimum([lag / 4, lag / 9], 1))
        expected = nugget + sum(
            share * sill for share, sill in zip(shares, (short, long), strict=True)
        )
        errors = (steps @ steps.T / steps.shape[1] / 2 - expected) / np.outer([1, 2], [1, 2])
        assert np.abs(errors).max() < 0.04  # Of the sills; a limited search costs a few per cent.


def test_collocated_cokriging_keeps_the_first_variogram_and_the_sign_of_the_correlation():
    options = {"method": "collocated", "constraint": "none", "variogram": even_model(0.7)}
    _, values = simulate(None, (64, 64), value=None, **options)
    expected = 0.2 + 0.8 * (1.5 / 4 - 0.5 / 4**3)
    assert np.var(values[0, ..., 2:] - values[0, ..., :-2]) / 2 == pytest.approx(expected, rel=0.04)
    assert 0.55 < np.corrcoef(values.reshape(2, -1))[0, 1] < 0.85


def test_rejection_has_the_law_of_the_papers_loop():
    random, correlation = np.random.default_rng(0), 0.6
    x, y = random.normal(size=20_000), np.full(20_000, np.inf)
    while (left := y > 0.2 * x + 0.3).any():
        y[left] = correlation * x[left] + 0.8 * random.normal(size=left.sum())
    model = model_file([[1, correlation], [correlation, 1]])
    line = {"slope": 0.2, "intercept": 0.3, "variogram": model}
    result, values = simulate(None, value=None, method="rejection", **line)
    for tilt in (0, 0.2, 1):
        assert stats.ks_2samp((values[1] - tilt * values[0]).ravel(), y - tilt * x).pvalue > 0.01
    share = stats.norm.sf(0.3 / np.hypot(0.4, 0.8))
    assert result["fallbacks"]["redrawn"] / result["nodes"] == pytest.approx(share, abs=0.01)


@pytest.mark.parametrize("shape", [(60, 70), (12, 20, 20)])
def test_the_default_keeps_samples_histograms_and_correlation(shape):
    table, cells = copper(shape, 600)
    result, values = simulate(table, shape, **FRACTION)
    data, pooled = table[["Total", "Soluble"]].to_numpy().T, values.reshape(2, -1)
    assert violations(result, values) == 0
    np.testing.assert_allclose(values[:, 3][(..., *cells)], data, rtol=1e-6)
    np.testing.assert_allclose(pooled.mean(axis=1), data.mean(axis=1), rtol=0.04)
    np.testing.assert_allclose(pooled.std(axis=1), data.std(axis=1), rtol=0.08)
    assert np.corrcoef(pooled)[0, 1] == pytest.approx(np.corrcoef(data)[0, 1], abs=0.02)
    assert not any(result["fallbacks"][name] for name in ("no_room", "made_room", "redrawn"))


def test_at_windarling_rejection_loses_the_variance_that_the_default_keeps():
    table = pd.read_csv(outside_data("windarling/windarling.csv"))[::2]
    run = {"samples": table, "x": "Easting", "y": "Northing", "value": "Fe,SiO2", "seed": 1}
    run |= {"cell_size": 4, "decluster": "none", "realizations": 32, "fixed_histogram": True}
    found = {}
    for method in ("multicollocated", *CONSTRAINED):
        result = tools.cosim(**run, method=method)
        found[method] = np.cov([result.data.read(variable=v).ravel() for v in ("Fe", "SiO2")])
    assert found["rejection"][1, 1] < 0.85 * found["multicollocated"][1, 1]
    assert found["stepwise"][1, 1] == pytest.approx(found["multicollocated"][1, 1], rel=0.1)
    correlation = found["stepwise"][0, 1] / np.sqrt(np.diag(found["stepwise"]).prod())
    assert correlation == pytest.approx(table.Fe.corr(table.SiO2), abs=0.03)


def test_the_default_forecasts_the_bounded_grade_between_samples():
    shape, hidden = (50, 50), slice(500, None)
    table, cells = copper(shape, 1500)
    _, values = simulate(table[:500], shape, realizations=48, fixed_histogram=True, **FRACTION)
    drawn, truth = values[(..., *(axis[hidden] for axis in cells))], table[hidden]
    for own, true in (
        (drawn[1], truth.Soluble),
        (drawn[1] / drawn[0], truth.Soluble / truth.Total),
    ):
        low, high = np.quantile(own, [0.1, 0.9], axis=0)
        assert 0.7 < np.mean((low <= true) & (true <= high)) < 0.92
        assert np.corrcoef(own.mean(axis=0), true)[0, 1] > 0.75


@pytest.mark.parametrize("method", CONSTRAINED)
def test_a_chain_of_three_holds(method):
    table, _ = copper()
    chain = {"value": "Total,Soluble,Leached", "bounded_by": "total,soluble"}
    result, values = simulate(table, method=method, **chain, **FRACTION)
    assert [line["bounded_by"] for line in result["constraints"]] == ["Total", "Soluble"]
    assert np.all(np.diff(values, axis=0) <= 0)
    assert values.min() > 0
    if method == "stepwise":
        data, pooled = table.iloc[:, 2:].to_numpy().T, values.reshape(3, -1)
        np.testing.assert_allclose(pooled.mean(axis=1), data.mean(axis=1), rtol=0.06)
        np.testing.assert_allclose(np.corrcoef(pooled), np.corrcoef(data), atol=0.05)


@pytest.mark.parametrize("method", CONSTRAINED)
def test_a_sample_with_one_value_keeps_it_and_informs_the_other(method):
    (table, cells), gapped = copper(count=300), copper(count=300)[0]
    gapped.loc[:59, "Total"], gapped.loc[60:139, "Soluble"] = np.nan, np.nan
    gapped["X"] += 0.3
    result, values = simulate(gapped, method=method, **FRACTION)
    assert violations(result, values) == 0
    assert "140 samples without some of the values" in said(result)
    for name, held in zip(("Total", "Soluble"), values[(..., *cells)], strict=True):
        known = gapped[name].notna().to_numpy()
        np.testing.assert_allclose(held[5, known], table[name][known], rtol=1e-6)
        assert np.corrcoef(held.mean(axis=0)[~known], table[name][~known])[0, 1] > 0.85
        assert np.median(held.std(axis=0)[~known]) > 0.02


def test_variables_that_never_meet_need_a_model_and_rejection():
    table, _ = copper()
    table.loc[::2, "Total"], table.loc[1::2, "Soluble"] = np.nan, np.nan
    with pytest.raises(InputError, match="Use --method rejection"):
        simulate(table, **FRACTION)
    result, values = simulate(table, method="rejection", variogram=even_model(0.9), **FRACTION)
    assert violations(result, values) == 0
    assert np.corrcoef(values.reshape(2, -1))[0, 1] > 0.8


def test_the_default_corrects_for_a_grade_assayed_only_in_rich_ground():
    """Walker Lake's U is missing where V is low. Its true mean is 266, its samples' 604."""
    result = tools.cosim(samples=WALKER_SAMPLES, value="V,U", cell_size=5, seed=1)
    assert result["means"]["U"] == pytest.approx(266, rel=0.2)


@pytest.mark.parametrize("method", CONSTRAINED)
def test_a_cell_without_room_lies_on_the_line_and_is_counted(method):
    table, _ = copper()
    table.loc[table.Total < 0.6, "Soluble"] = np.nan
    table.loc[table.Soluble < 0.4, "Soluble"] = np.nan
    result, (total, soluble) = simulate(table, method=method, fixed_histogram=True, **FRACTION)
    cramped = total < table.Soluble.min() * (1 - 2e-6)
    assert cramped.sum() > 1000
    assert np.array_equal(soluble[cramped], total[cramped])
    assert result["fallbacks"]["no_room"] == pytest.approx(cramped.sum(), abs=5)


def test_a_line_that_leaves_only_negative_grades_is_said():
    table, _ = copper()
    table = table.assign(Soluble=(4 - table.Total).where(table.Total < 4) * 0.5)
    result, _ = simulate(table, slope=-1, intercept=4, realizations=1, variogram=even_model(-0.9))
    assert "The line of 'Soluble' is under zero" in said(result)


def test_samples_beyond_a_given_line_follow_the_stated_rule():
    table, cells = copper()
    table.loc[[4, 8], "Soluble"] = table.Total[[4, 8]] + 0.5
    options, at = FRACTION | {"variogram": even_model(0.9)}, (cells[0][4], cells[1][4])
    omitted, values = simulate(table, **options)
    assert omitted["breaches"] == 2
    first = {"value": table.Soluble[4], "place": [table.X[4], table.Y[4]], "rule": "omit"}
    assert omitted["breaching_samples"][0] == first | {"variable": "Soluble"}
    assert "is broken by 2 samples; row 5, 9. 'Soluble' is taken as not" in said(omitted)
    assert np.all(values[(0, ..., *at)] == np.float32(table.Total[4]))
    assert values[(1, ..., *at)].std() > 0
    _, values = simulate(table, breaches="clip", **options)
    assert np.all(values[(..., *at)] == np.float32(table.Total[4]))
    with pytest.raises(InputError, match="broken by 2 samples; row 5, 9"):
        simulate(table, breaches="stop", **options)


def test_two_rows_that_break_the_line_only_together_are_found():
    table, _ = copper()
    halves = pd.DataFrame({"X": 1010.2, "Y": 1010.2, "Total": [1, np.nan], "Soluble": [np.nan, 2]})
    result, _ = simulate(pd.concat([table, halves]), variogram=even_model(0.9), **FRACTION)
    assert "merged from several rows at (1010.2, 1010.2)" in said(result)


@pytest.mark.parametrize("method", ["collocated", "multicollocated", "full"])
def test_a_comparator_only_counts_what_crosses_the_line(method):
    result, values = simulate(copper()[0], method=method, variogram=even_model(0.8), **FRACTION)
    assert result["fallbacks"]["beyond_line"] == violations(result, values) > 1000


def test_each_simulated_rock_has_its_own_model_and_grades():
    table, cells = copper(count=300)
    rich = smooth_field((40, 50), 5, 9)[cells] > 0
    table.loc[rich, ["Total", "Soluble"]] += 20
    table["Rock"] = np.where(rich, "Rich", "Poor")
    table.loc[:2, "Rock"], table.loc[:2, ["Total", "Soluble"]] = "Rare", 1.0
    rocks = tools.sis(samples=table, value="Rock", realizations=4, seed=1, **box((40, 50)))
    result, values = simulate(table, domains=rocks, realizations=4, **FRACTION)
    codes = rocks.data.read()
    assert np.all(values[:, codes == rocks["categories"]["Rich"]] > 20)
    assert np.all(values[:, codes == rocks["categories"]["Poor"]] < 20)
    assert violations(result, values) == 0
    models = result["model"]["variogram"]["models"]
    assert [model["domain"] for model in models] == ["Poor", "Rare", "Rich"]
    assert models[0]["structures"] != models[2]["structures"]


@pytest.mark.parametrize("lacking", ["Total", "Soluble"])
def test_a_domain_without_one_variable_borrows_it(lacking, tmp_path):
    table, _ = copper()
    table.loc[table.X > 1025, lacking] = np.nan
    halves = np.tile(np.repeat([1, 2], 25), (40, 1))
    domains = write_raster(tmp_path / "halves.tif", halves, corner=CORNER[:2])
    options = {"domains": domains, "decluster": "cell", "variogram": even_model(0.9)}
    result, values = simulate(table, **options, **FRACTION)
    assert f"fewer than 10 samples of '{lacking}'" in said(result)
    assert "The domain 2 has fewer than 10 samples with both" in said(result)
    assert np.isfinite(values).all()
    assert violations(result, values) == 0


def test_two_hundred_neighbours_give_the_cokriging_of_all_samples():
    """One cell, 200 samples and normal scores that are the values: the law is known."""
    random, count = np.random.default_rng(0), 200
    points, ranks = random.uniform(-2.8, 2.8, (count, 2)), (np.arange(count) + 0.5) / count
    scores = np.array([random.permutation(stats.norm.ppf(ranks)) for _ in range(2)]).T
    table = pd.DataFrame(
        np.hstack([points + 1000.5, scores]), columns=["X", "Y", "Total", "Soluble"]
    )
    nugget, sill = np.array([[[0.3, -0.1], [-0.1, 0.5]], [[0.7, 0.5], [0.5, 0.5]]])
    options = {"method": "full", "constraint": "none", "sampled_cells": "simulate"}
    model = model_file(nugget, (sill, 8))
    _, values = simulate(
        table, (1, 1), neighbours=200, realizations=1600, variogram=model, **options
    )
    every = np.vstack([points, [0, 0]])
    h = np.minimum(np.linalg.norm(every[:, None] - every, axis=2) / 8, 1)
    covariance = np.kron(1 - 1.5 * h + 0.5 * h**3, sill) + np.kron(h == 0, nugget)
    weights = np.linalg.solve(covariance[:-2, :-2], covariance[:-2, -2:])
    drawn = values.reshape(2, -1)  # Its standard errors are 0.02.
    np.testing.assert_allclose(drawn.mean(axis=1), scores.ravel() @ weights, atol=0.06)
    expected = covariance[-2:, -2:] - covariance[-2:, :-2] @ weights
    np.testing.assert_allclose(np.cov(drawn), expected, atol=0.06)


@pytest.mark.parametrize("method", CONSTRAINED)
@pytest.mark.parametrize("path", ["shared", "separate"])
def test_a_realization_depends_on_the_seed_and_its_number_alone(method, path):
    options = {"shape": (15, 20), "method": method, "path": path, "variogram": even_model(0.8)}
    table = copper((15, 20), 60)[0]
    _, many = simulate(table, realizations=19, threads=2, **options, **FRACTION)
    _, few = simulate(table[::-1], realizations=17, threads=1, **options, **FRACTION)
    _, other = simulate(table, realizations=1, seed=2, **options, **FRACTION)
    assert np.array_equal(many[:, :17], few)
    assert np.mean(other[:, 0] != many[:, 0]) > 0.7


def test_the_command_writes_a_file_whose_model_repeats_the_run(tmp_path):
    copper()[0].to_csv(samples := tmp_path / "copper.csv", index=False)
    flags = {"samples": samples, "value": "Total,Soluble", "cell_size": 2, "seed": 3} | FRACTION
    first, again, etype = (tmp_path / name for name in ("first.tif", "again.tif", "etype.tif"))
    result = run_json("cosim", **flags, realizations=2, output=first, etype=etype)
    assert result["constraints"][0].items() >= FRACTION.items()
    bands = read_bands(first)
    assert np.all(bands[2:] <= bands[:2])
    np.testing.assert_allclose(read_bands(etype)[1], bands[2:].mean(axis=0), rtol=1e-6)
    tools.cosim(**flags, realizations=2, output=again, variogram=first)
    assert np.array_equal(read_bands(again), bands)


@pytest.mark.parametrize("stage", ["Kriging", "Simulating"])
def test_cancelling_leaves_no_file(stage, tmp_path):
    class Impatient(Feedback):
        def progress(self, now, fraction):
            if now == stage:
                self.cancel()

    options = {"variogram": even_model(0.8), "output": tmp_path / "never.tif"}
    with pytest.raises(Cancelled):
        simulate(copper()[0], feedback=Impatient(), **options)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"value": "Total"}, "two or more fields, or use sgs"),
        ({"constraint": "under"}, "Use: below, above, none"),
        ({"constraint": "below,above"}, "has 2 entries. Give one, for Soluble"),
        ({"constraint": "none", "slope": 1}, "has no line"),
        ({"intercept": 0}, "--intercept alone"),
        ({"bounded_by": "Soluble"}, "must come from an earlier field"),
        ({"value": "Soluble,Total", **FRACTION}, "That is all of them"),
        ({"value": "Total,Soluble,Leached", "neighbours": 400}, "--neighbours 333 or fewer"),
        ({"table": None}, "nothing to fit to. Give --variogram"),
        ({"table": None, "variogram": even_model(0.5)}, "nothing to fit a line to"),
        ({"table": None, "variogram": even_model(0.5), **FRACTION}, "use --method rejection"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(InputError, match=message):
        simulate(**{"table": copper()[0]} | options)
