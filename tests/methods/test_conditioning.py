"""One fit serves its own samples, and those together with any new holes."""

import inspect
import pickle
from dataclasses import replace

import numpy as np
import pytest
import shapely
from deposits import at_points, holes, places, waves, with_grades
from geopandas import GeoDataFrame
from numpy.testing import assert_allclose, assert_array_equal

from orecast import InputError, tools
from orecast.deposit.made_up import MadeUpLode
from orecast.grid import centres
from orecast.io.simulations import simulate_problem
from orecast.methods import fit_method, keywords_of, method_named
from orecast.methods.common import variograms
from orecast.progress import Log
from orecast.run.crossvalidation import score_method
from orecast.samples import Samples
from orecast.spec import parameters
from orecast.spec.validation import METHODS
from orecast.spec.values import check_options
from orecast.stats import local_histograms
from orecast.tools._reading import read_problem
from support import smooth_field

OLD = with_grades(holes(4, 21, 16))
# The new holes run through cells' centres, in ground that is unlike what the old ones suggest.
NEW = holes(2, 42, 16, seed=1).assign(X=lambda t: t.X // 4 * 4 + 10, Y=lambda t: t.Y // 4 * 4 + 10)
NEW = with_grades(NEW, (30, 30, 10), seed=5)
OPPOSITE = NEW.assign(V=1 / NEW.V, W=0.25 / NEW.W, rock=np.where(NEW.V > 1, "waste", "ore"))
OPPOSITE = OPPOSITE.assign(W=OPPOSITE[["V", "W"]].min(axis=1))
GRID = {"cell_size": (4, 4, 2), "extent": (-8, -8, 72, 72), "z_range": (-16, 0)}
HALVES = GeoDataFrame(
    {"side": ["west", "east"]},
    geometry=[shapely.box(-20, -20, 40, 90), shapely.box(40, -20, 90, 90)],
)
IMAGES = [np.exp(0.6 * smooth_field((10, 24, 24), 2, seed)) for seed in (1, 2)]
BOTH = {"value": "V,W"}
HIGH_ORDER = {"effort": "fast", "training_image": IMAGES[0], "image_scale": "cells"}
JOINT = HIGH_ORDER | BOTH | {"training_image": IMAGES}
GAPS = {"samples": OLD.assign(W=OLD.W.where(OLD.index % 5 > 0))}
CASES = {
    "sgs": {},
    "sgs, raw": {"transform": "raw", "trend": "auto"},
    "sgs, trend": {"trend": "local"},
    "sgs, trend in domains": {"trend": "local", "domains": HALVES, "soft_boundary": 10},
    "sgs, blocks": {"discretization": (2, 2, 1)},
    "sis": {"value": "rock"},
    "domains": {"value": "rock"},
    "hosim": {"effort": "fast"},
    "hosim, trend": HIGH_ORDER | {"trend": "local"},
    "block-hosim": HIGH_ORDER | {"discretization": (2, 2, 1)},
    "joint-hosim": JOINT,
    "joint-hosim, gaps": JOINT | GAPS | {"method": "factors"},
    "block-maf": BOTH | {"discretization": (2, 2, 1), "trend": "local"},
    "ppmt, gaps": BOTH | GAPS,
    "cosim": BOTH | {"slope": 1, "intercept": 0},
    "cosim, trend": BOTH | {"slope": 1, "intercept": 0, "trend": "local"},
    "krige": {},
}


def given_to(name, **changes):
    declared = {parameter.name for parameter in parameters(METHODS[name])}
    given = {"samples": OLD, "value": "V", "trend": "none", "seed": 1, "realizations": 4, **GRID}
    return {key: value for key, value in given.items() if key in declared} | changes


def fit(name, given):
    options = check_options(METHODS[name], given)
    return fit_method(name, read_problem(options, Log(), {}).problem, vars(options), Log())


def with_new(fitted, table=NEW):
    old = fitted.problem.samples
    codes = {name: code for code, name in old.categories}
    values = table[list(old.names)].apply(lambda column: column.map(codes) if codes else column)
    new = Samples.at(places(table), values.to_numpy(float), old.names)
    new = replace(new, holes=old.holes.max() + 1 + table.hole.factorize()[0])
    return Samples.joined([old, new]), new


def everything(ensemble):
    return np.array([ensemble.read(variable=name) for name in ensemble.variables])


@pytest.fixture(scope="module", params=CASES)
def case(request):
    name = request.param.split(",")[0]
    given = given_to(name, **CASES[request.param])
    return name, given, fit(name, given)


def test_a_pickled_fit_conditioned_on_its_samples_gives_the_run_of_the_tool(case):
    name, given, fitted = case
    fitted = pickle.loads(pickle.dumps(fitted))
    made = fitted.condition(fitted.problem.samples).simulate(None, 4, 1)
    if name == "krige":
        expected = fitted.condition().simulate(None, 4, 1)
    else:
        expected = getattr(tools, name.replace("-", "_"))(**given).data
    assert_array_equal(everything(made), everything(expected))
    assert made.record["model"] == expected.record["model"]


def test_new_holes_are_honoured_and_nothing_is_fitted_again(case, monkeypatch):
    _, _, fitted = case
    samples, new = with_new(fitted)
    record = repr(fitted.record)
    before = fitted.condition().simulate(None, 4, 1)
    monkeypatch.setattr(variograms.ModelSource, "model", None)
    monkeypatch.setattr(local_histograms.Forest, "__init__", None)
    monkeypatch.setattr("orecast.methods.domains.fit_layering", None)
    monkeypatch.setattr(type(fitted.problem), "zones", None)  # It would decluster.
    after = fitted.condition(samples).simulate(None, 4, 1)
    other = fitted.condition(with_new(fitted, OPPOSITE)[0]).simulate(None, 4, 1)
    for name, values in zip(new.names, new.values.T, strict=True):
        if not fitted.problem.on_blocks:
            held = at_points(after, new.points, name)
            assert_allclose(held, np.tile(values, (4, 1)), rtol=1e-4)
        beside = new.points + np.array([0 if fitted.problem.on_blocks else 4, 0, 0])
        was, now = (np.abs(at_points(e, beside, name) - values).mean() for e in (other, after))
        assert now < 0.8 * was  # The random numbers are the same, so only the new values differ.
    assert repr(fitted.record) == record
    assert_array_equal(everything(fitted.condition().simulate(None, 4, 1)), everything(before))


def test_only_the_cells_asked_for_are_filled(case):
    _, _, fitted = case
    cells = np.zeros(fitted.problem.grid.shape, bool)
    cells[2:5, 3:9, 4:15] = True
    values = everything(fitted.condition(with_new(fitted)[0]).simulate(cells, 2, 1))
    assert_array_equal(np.isfinite(values), np.broadcast_to(cells, values.shape))


def test_new_holes_leave_the_correction_of_a_training_image_as_it_was():
    fitted = fit("hosim", given_to("hosim", **HIGH_ORDER, lead="samples"))
    before, after = (
        fitted.condition(samples).simulate(None, 1, 1).record["model"]
        for samples in (None, with_new(fitted, OPPOSITE)[0])
    )
    assert "pairs" in repr(before)
    assert after == before


def test_richer_new_holes_leave_the_histogram_as_it_was():
    fitted = fit("hosim", given_to("hosim", **HIGH_ORDER))
    samples, new = with_new(fitted, NEW.assign(V=100 * NEW.V))
    values = fitted.condition(samples).simulate(None, 1, 1).read()
    assert np.sum(values > 1.001 * OLD.V.max()) == len(new)


def test_the_back_transform_of_a_trend_gives_a_new_sample_its_grade():
    """Before the samples are put in their cells."""
    fitted = fit("sgs", given_to("sgs", trend="local", fixed_histogram=True))
    samples, new = with_new(fitted, NEW[NEW.V.between(*OLD.V.quantile([0.1, 0.9]))])
    simulator = fitted.condition(samples).prepare(1, lambda *_: None, Log())
    _, method, (back_transform, _), _ = simulator.parts[0]
    batch = back_transform.apply(method.realize(range(1), bool), range(1), bool)
    x, y, z = ((new.points - (-8, -8, -16)) // (4, 4, 2)).astype(int).T
    misses = np.abs(batch.values[0, 0, z, -1 - y, x] / new.values[:, 0] - 1)
    assert misses.mean() < 0.03  # The tables have a knot every 0.2 of a score, or 10 % of a grade.


def test_a_thin_body_follows_new_intercepts():
    core = tools.composite(**MadeUpLode(1).tables(50), length=2, unassayed="logged").data
    given = {"samples": core, "value": "rock", "groups": "lode=sulphide;host=*", "cell_size": 5}
    options = check_options(METHODS["domains"], given)
    problem = read_problem(options, Log(), {}).problem
    fewer = problem.without_holes(np.arange(0, problem.drillholes.max(), 2))
    fitted = fit_method("domains", fewer, {"thin": "lode"}, Log())
    full = fit_method("domains", problem, {"thin": "lode"}, Log()).condition().simulate(None, 6, 1)
    lode = {name: code for code, name in problem.samples.categories}["lode"]
    was, now = (
        fitted.condition(samples).simulate(None, 6, 1) for samples in (None, problem.samples)
    )
    truth = MadeUpLode(1).holds(centres(problem.grid, np.argwhere(fewer.active)))
    chances = [np.mean(e.read() == lode, axis=0)[fewer.active] for e in (was, now, full)]
    before, after, refitted = (np.mean((chance - truth) ** 2) for chance in chances)
    assert before - after > 0.5 * (before - refitted) > 0


def test_a_new_sample_of_a_category_that_its_domain_lacked_is_held():
    table = OLD.assign(rock=OLD.rock.mask((OLD.X > 40) & (waves(places(OLD), 20, 1) > 0), "dyke"))
    fitted = fit("sis", given_to("sis", samples=table, value="rock", domains=HALVES))
    samples, new = with_new(fitted, NEW[NEW.X < 40].assign(rock="dyke"))
    assert np.all(at_points(fitted.condition(samples).simulate(None, 2, 1), new.points) == 1)


def test_the_fitted_samples_must_all_be_given_unchanged():
    fitted = fit("sgs", given_to("sgs"))
    old = fitted.problem.samples
    for samples in (old.take(np.arange(1, len(old))), replace(old, values=old.values + 1)):
        with pytest.raises(InputError, match="missing or changed"):
            fitted.condition(samples)


@pytest.mark.parametrize("name", METHODS)
def test_the_keywords_of_a_method_have_the_declared_defaults(name):
    declared = {parameter.name: parameter.default for parameter in parameters(METHODS[name])}
    if name == "domains":  # Its tool sets that only through --cell-size.
        declared["crowding"] = None
    _, _, *keywords = inspect.signature(method_named(name).fit).parameters.values()
    assert {k.name: k.default for k in keywords} == {k.name: declared[k.name] for k in keywords}
    assert keywords_of(name, {"unknown": 1, "neighbours": None}) == {}


@pytest.mark.parametrize(
    ("name", "more"), [("sgs", {"discretization": (2, 2, 1)}), ("domains", {"value": "rock"})]
)
def test_a_problem_in_memory_gives_the_file_and_the_scores_of_the_tools(tmp_path, name, more):
    given = given_to(name, **more)
    result = getattr(tools, name)(**given, output=tmp_path / "tool.tif")
    record = {key: result.data.record[key] for key in ("tool", "parameters")}
    problem, demand, _ = read_problem(check_options(METHODS[name], given), Log(), {})
    problem = replace(problem, discretization=(1, 1, 1))
    stored = replace(demand, output=tmp_path / "direct.tif")
    figures, ensemble = simulate_problem(problem, stored, record, Log())
    assert (tmp_path / "direct.tif").read_bytes() == (tmp_path / "tool.tif").read_bytes()
    assert_array_equal(ensemble.read(), result.data.read())
    assert [key for key in figures if figures[key] != result[key]] in ([], ["seconds"])
    scored = score_method(name, problem, record["parameters"], demand, 2, 1, Log())
    assert scored.figures.items() <= tools.crossvalidate(**given, method=name, folds=2).items()
    assert_array_equal(problem.samples.points[scored.trial.rows], scored.trial.samples.points)
