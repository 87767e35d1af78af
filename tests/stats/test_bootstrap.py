import numpy as np
import pytest
from scipy.spatial.distance import cdist
from scipy.special import eval_hermitenorm, factorial

from orecast.stats.anisotropy import Ellipsoid
from orecast.stats.bootstrap import bootstrap_deviations, extension_deviations
from orecast.stats.variogram.model import Structure, VariogramModel

PART = Structure("exponential", np.array([[0.8]]), Ellipsoid((30, 30, 30)))
MODEL = VariogramModel(("V",), np.array([[0.2]]), (PART,))


@pytest.mark.parametrize("count", [150, 1200])
def test_the_closed_form_is_the_bootstrap_by_brute_force(count):
    random = np.random.default_rng(0)
    points, weights = random.uniform(0, (100, 100, 10), (count, 3)), random.lognormal(size=count)
    covariance = 0.8 * np.exp(-cdist(points, points) / 10) + 0.2 * np.eye(count)
    fields = np.linalg.cholesky(covariance) @ random.normal(size=(count, 4000))
    terms = [
        weights @ eval_hermitenorm(n, fields) / factorial(n) / weights.sum() for n in (1, 2, 3)
    ]
    found = bootstrap_deviations(points, weights, MODEL)[:3]
    assert found == pytest.approx(np.std(terms, axis=1), rel=0.06)  # Three errors of 4,000 draws.


@pytest.mark.parametrize("depth", [0, 10])
def test_the_extension_deviations_are_those_summed_pair_by_pair(depth):
    generator = np.random.default_rng(0)
    cells = np.unique(np.argwhere(np.ones((24, 20, 5))) * [3, 3, depth / 4], axis=0)
    sampled, weights = generator.choice(len(cells), 30, False), generator.uniform(1, 3, 30)
    contrast = np.bincount(sampled, weights / weights.sum(), len(cells)) - 1 / len(cells)
    covariance = 0.8 * np.exp(-cdist(cells, cells) / 10) + 0.2 * np.eye(len(cells))
    variances = [contrast @ covariance**n @ contrast / factorial(n) for n in (1, 2, 3)]
    found = extension_deviations(cells[sampled], weights, cells, MODEL)[:3]
    assert found == pytest.approx(np.sqrt(variances), rel=0.03)
