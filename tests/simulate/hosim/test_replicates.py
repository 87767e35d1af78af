import numpy as np
import pytest
from scipy.special import ndtr

from orecast.simulate.hosim.replicates import (
    RANK_STEPS,
    WIDTH,
    Candidates,
    Template,
    cut_strips,
    find_replicates,
    rank_of,
)


def plain_misses(ranks, template, centre_layer):
    """Each centre's weighted squared difference; NaN where the template does not fit."""
    reach = np.abs(template.lags).max()
    total = 0 * ranks[centre_layer]
    for lag, layer, score, weight in zip(
        template.lags, template.layers, template.scores, template.weights, strict=True
    ):
        padded = np.pad(ranks[layer], reach, constant_values=np.nan)
        shifted = np.roll(padded, -lag, (0, 1, 2))[(slice(reach, -reach),) * 3]
        total = total + (abs(weight) + 0.01) * (shifted - rank_of(score)) ** 2
    return total


def scan(scores, template, kept):
    found, count = Candidates.empty(len(template.lags), kept), len(template.lags)
    image = cut_strips(scores.astype(np.float32), None, len(scores) - 1)
    kept = find_replicates(image, template, count, 0.01, 10**9, 0, found)
    return found.centres[:kept] - WIDTH, found.misses[:kept]


@pytest.mark.parametrize("shape", [(1, 1, 30, 150), (2, 6, 9, 70), (2, 1, 40, 9)])
@pytest.mark.parametrize("neighbours", [1, 7])
def test_the_scan_finds_the_best_replicates_of_a_plain_search(shape, neighbours):
    random, template = np.random.default_rng(neighbours), Template.empty(neighbours)
    scores = np.where(random.random(shape) < 0.05, np.nan, random.normal(size=shape))
    template.lags[:] = random.integers(-2, 3, (neighbours, 3)) * [shape[1] > 1, 1, 1] + [0, 0, 1]
    template.layers[:] = random.integers(shape[0], size=neighbours)
    template.scores[:], template.weights[:] = random.normal(size=(2, neighbours))
    centres, misses = scan(scores, template, kept=4)

    ranks = (np.floor(ndtr(scores) * RANK_STEPS) + 0.5) / RANK_STEPS
    plain = np.nan_to_num(plain_misses(ranks, template, shape[0] - 1), nan=np.inf)
    by_lane = [plain[..., lane::WIDTH].min() for lane in range(min(WIDTH, shape[3]))]
    np.testing.assert_allclose(misses, np.sort(by_lane)[:4], atol=1e-6)
    np.testing.assert_allclose(plain.ravel()[centres % plain.size], misses, atol=1e-6)
    assert np.all(centres // plain.size == shape[0] - 1)


def test_a_template_wider_than_the_image_has_no_replicate():
    template = Template.empty(2)
    template.lags[:, 2] = -6, 6
    assert len(scan(np.random.default_rng(0).random((1, 1, 20, 10)), template, 8)[0]) == 0


def test_the_table_of_ranks_follows_the_normal_distribution():
    scores = np.linspace(-6, 6, 101)
    np.testing.assert_allclose([rank_of(score) for score in scores], ndtr(scores), atol=2.1e-4)
