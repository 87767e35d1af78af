from dataclasses import replace

import numpy as np
import pytest
from deposits import holes, places, waves, with_grades
from models import Model

from orecast.progress import Log
from orecast.samples import Samples
from orecast.stats.variogram.forecasting import fit_to_hidden_holes, likelihood_gain
from orecast.tools import sgs
from support import said

TABLE = holes(8, depth=80)
NORMAL = np.array([0.5, 0, 0.75**0.5])  # Of layers that dip 30 degrees to the east.
FRAME = np.array([[0, 1, 0], np.cross(NORMAL, [0, 1, 0]), NORMAL])
NOISE = np.random.default_rng(0).normal(size=len(TABLE))
SCORES = 0.8**0.5 * waves(places(TABLE) @ FRAME.T, (150, 150, 15), 1) + 0.2**0.5 * NOISE
SAMPLES = replace(Samples.at(places(TABLE), SCORES), holes=TABLE.hole.factorize()[0])


@pytest.fixture(scope="module")
def model():
    return fit_to_hidden_holes(SAMPLES, Log())


def test_dipping_layers_and_the_correlation_along_a_hole_are_found(model):
    lags = np.array([[0, 0, 2], [0, 0, 8], 20 * FRAME[0], 20 * FRAME[1], [20, 0, 0]])
    truth = 0.8 * np.exp(-3 * np.linalg.norm(lags @ FRAME.T / (150, 150, 15), axis=1))
    assert model.covariance(lags).ravel() == pytest.approx(truth, abs=0.12)


def test_the_gain_tells_the_true_layers_from_flat_ones(model):
    turned = [replace(s, ranges=replace(s.ranges, angles=(0, 0, 0))) for s in model.structures]
    gain, error = likelihood_gain(SAMPLES, model, replace(model, structures=tuple(turned)))
    assert gain > 3 * error > 0


def test_a_run_reports_its_choice_unless_it_is_given_a_model():
    given = {"samples": with_grades(holes()), "value": "V", "cell_size": 8, "realizations": 1}
    run = sgs(**given, trend="none", seed=1)
    (choice,) = run["model"]["variogram_choices"]
    assert (choice["chosen"] == "curve") == (choice["likelihood_gain"] <= choice["error"])
    assert "against the curve fit" in said(run)
    told = sgs(**given, variogram=Model((50, 40, 30)).file, seed=1)["model"]
    assert (told["variogram_choices"], told["trend"]) == ([], {"kind": "none"})
    assert told["variogram"]["models"][0]["structures"][0]["ranges"] == [50, 40, 30]
