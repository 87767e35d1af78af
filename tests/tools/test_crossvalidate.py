import numpy as np
import pytest
import runs
from deposits import at_points, holes, places, plain_crps, with_grades
from matplotlib.image import imread
from models import Model

from orecast import InputError, tools
from orecast.run import crossvalidation
from orecast.stats.forecasts import STATED, Scores
from orecast.tools import crossvalidate
from support import run_json, said

TABLE = with_grades(holes())
GRID = {"cell_size": (4, 4, 2), "extent": (-8, -8, 108, 108), "z_range": (-40, 0)}
GIVEN = {"samples": TABLE, "value": "V", "seed": 1, "folds": 2, **GRID}


@pytest.fixture(scope="module")
def scored():
    return crossvalidate(**GIVEN | {"folds": 4})


def test_each_hole_is_hidden_whole_and_once(scored):
    rows = scored.data.assign(X=scored.data.geometry.x).merge(
        TABLE.groupby("hole").X.first().reset_index()
    )
    assert len(rows) == scored["samples"] == len(TABLE)
    assert rows.groupby("hole").fold.nunique().max() == 1
    assert rows.groupby("fold").hole.nunique().tolist() == [9] * 4
    assert rows["distance"].min() > 12  # The holes are at least that far apart.


def test_a_continuous_grade_shows_skill_that_fades_with_distance(scored):
    assert scored["crps_ratio"] < 0.9
    assert 0.7 < scored["coverage"] < 0.9
    assert abs(scored["relative_bias"]) < 0.1
    classes = scored["by_distance"]
    assert sum(own["samples"] for own in classes) == scored["samples"]
    assert classes[0]["to"] <= classes[1]["from"]
    assert classes[0]["crps_ratio"] < classes[-1]["crps_ratio"]


@pytest.mark.parametrize("method", ["sgs", "hosim"])
def test_the_scores_are_those_of_a_plain_run_on_the_same_split(method):
    found = crossvalidate(**GIVEN, method=method, realizations=40).data
    first = found[found.fold == 1]
    hidden = TABLE.X.isin(first.geometry.x)
    run = getattr(tools, method)(samples=TABLE[~hidden], value="V", seed=2, realizations=40, **GRID)
    draws, truth = at_points(run.data, places(TABLE[hidden])), TABLE.V[hidden].to_numpy()
    # Between seeds, either figure varies by 2 or 3 %.
    assert first.V_crps.mean() == pytest.approx(plain_crps(draws, truth), rel=0.08)
    assert first.V_etype.mean() == pytest.approx(draws.mean(), rel=0.08)


@pytest.mark.parametrize("method", ["sgs", "hosim", "krige"])
def test_shuffled_grades_show_no_skill(method):
    shuffled = TABLE.assign(V=np.random.default_rng(0).permutation(TABLE.V))
    assert crossvalidate(**GIVEN | {"samples": shuffled}, method=method)["crps_ratio"] >= 0.95


def test_nothing_of_a_hidden_hole_reaches_its_forecast():
    before = crossvalidate(**GIVEN).data
    hidden = TABLE.X.isin(before[before.fold == 1].geometry.x)
    after = crossvalidate(**GIVEN | {"samples": TABLE.assign(V=TABLE.V * (1 + 9 * hidden))}).data
    assert before[before.fold == 1].V_etype.equals(after[after.fold == 1].V_etype)
    assert not before[before.fold == 2].V_etype.equals(after[after.fold == 2].V_etype)


def test_a_model_that_is_too_sure_covers_too_little():
    sure = crossvalidate(**GIVEN, variogram=Model((3000, 3000, 3000)).file)
    assert sure["coverage"] < 0.5
    assert sure["hole_coverage"] < 0.6


@pytest.mark.parametrize("name", runs.NAMES)
def test_every_simulator_is_scored_from_its_own_inputs(name, tmp_path):
    given = runs.settings(name, tmp_path) | {"realizations": 12, "plot": tmp_path / "plot.png"}
    found = crossvalidate(**given, method=name.replace("_", "-"))
    assert (found["hidden"], found["samples"]) == ("spatial groups", 150)
    assert 0.3 < found["crps_ratio"] < 1
    assert 0.55 < found["coverage"] < 0.97
    assert list(found.get("variables", "V")) == (["V", "W"] if "," in given["value"] else ["V"])
    assert imread(found["plot"]).std() > 0.05


def test_each_domain_has_its_own_scores():
    rocks = tools.sis(samples=TABLE, value="rock", seed=1, realizations=3, **GRID)
    found = crossvalidate(**GIVEN, domains=rocks)
    counts = {own["domain"]: own["samples"] for own in found["by_domain"]}
    assert counts == TABLE.rock.value_counts().to_dict()


def test_true_probabilities_of_categories_get_their_expected_score_and_coverage():
    shares, random = np.array([0.6, 0.3, 0.1]), np.random.default_rng(0)
    truth, *draws = random.choice(3, (21, 20_000), p=shares)
    scores = Scores.of_categories(np.array(draws), truth, [0, 1, 2], truth, truth)
    assert scores.crps.mean() == pytest.approx(1 - shares @ shares, abs=0.01)
    assert scores.inside[STATED].mean() == pytest.approx(0.8, abs=0.01)


def test_kriging_has_no_interval_for_a_whole_hole():
    found = crossvalidate(**GIVEN, method="krige")
    assert found["crps_ratio"] < 1
    assert found["hole_coverage"] is None


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (
            {"samples": TABLE[TABLE.hole < "H003"]},
            "3 holes, and hiding whole holes needs at least 4",
        ),
        ({"effort": "high"}, "sgs has no use for --effort"),
        ({"value": "V,W"}, "takes one --value, not 2"),
        ({"realizations": 1}, "needs a spread"),
        ({"samples": TABLE[TABLE.Z == -1][:16]}, "With 8 holes hidden: 'V' has 8 samples"),
    ],
)
def test_what_cannot_be_scored_is_named(given, message):
    with pytest.raises(InputError, match=message):
        crossvalidate(**GIVEN | given)


def test_the_command_needs_no_output_and_threads_change_nothing(tmp_path):
    TABLE.to_csv(tmp_path / "holes.csv", index=False)
    given = {"samples": tmp_path / "holes.csv", "value": "V", "seed": 1, "folds": 2, "cell_size": 4}
    found = run_json("crossvalidate", **given, threads=1)
    assert found["crps_ratio"] == crossvalidate(**given, threads=2)["crps_ratio"]
    assert "36 holes are hidden in 2 folds" in said(found)


def test_a_warning_from_a_later_fold_is_passed_on(monkeypatch):
    folds, fit = iter("ab"), crossvalidation.fit_method

    def warning_fit(*given):
        given[-1].warning("Always.")
        given[-1].warning(f"Only in {next(folds)}.")
        return fit(*given)

    monkeypatch.setattr(crossvalidation, "fit_method", warning_fit)
    notes = crossvalidate(**GIVEN, method="krige")["notes"]
    assert {"In fold 1: Always.", "In fold 1: Only in a.", "In fold 2: Only in b."} <= set(notes)
    assert "In fold 2: Always." not in notes
