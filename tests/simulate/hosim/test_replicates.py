import numpy as np
import pytest

from orecast.simulate.hosim.replicates import LANES, Candidates, cut_strips, find_replicates
from orecast.simulate.search import Template


def plain_scores(ranks, lags, values, importance):
    """Each centre's weighted squared difference; NaN where the template does not fit."""
    reach = np.abs(lags).max()
    padded = np.pad(ranks, reach, constant_values=np.nan)
    inner = (slice(reach, -reach),) * 3
    shifted = np.array([np.roll(padded, -lag, (0, 1, 2))[inner] for lag in lags])
    return np.tensordot(importance, (shifted - values[:, None, None, None]) ** 2, 1) + 0 * ranks


def scan(ranks, lags, values, importance, kept=8):
    template, found = Template.empty(len(lags)), Candidates.empty(len(lags), kept)
    template.lags[:], template.values[:] = lags, values
    image = cut_strips(ranks.astype(np.float32), None)
    count = find_replicates(image, template, len(lags), importance.astype("f4"), 10**9, 0, found)
    return found.centres[:count] - LANES, found.scores[:count]


@pytest.mark.parametrize("shape", [(1, 30, 150), (6, 9, 70), (1, 40, 9)])
@pytest.mark.parametrize("neighbours", [1, 4, 7])
def test_the_scan_finds_the_best_replicates_of_a_plain_search(shape, neighbours):
    random = np.random.default_rng(neighbours)
    ranks = np.where(random.random(shape) < 0.05, np.nan, random.random(shape))
    lags = random.integers(-2, 3, (neighbours, 3)) * [shape[0] > 1, 1, 1] + [0, 0, 1]
    values, importance = random.random(neighbours), random.uniform(0.1, 1, neighbours)
    centres, scores = scan(ranks, lags, values, importance, kept=4)

    plain = np.nan_to_num(plain_scores(ranks, lags, values, importance), nan=np.inf)
    by_lane = [plain[..., lane::LANES].min() for lane in range(min(LANES, shape[2]))]
    np.testing.assert_allclose(scores, np.sort(by_lane)[:4], atol=1e-6)
    np.testing.assert_allclose(plain.ravel()[centres], scores, atol=1e-6)


def test_a_template_wider_than_the_image_has_no_replicate():
    ranks = np.random.default_rng(0).random((1, 20, 10))
    centres, _ = scan(ranks, np.array([[0, 0, -6], [0, 0, 6]]), np.full(2, 0.5), np.ones(2))
    assert len(centres) == 0
