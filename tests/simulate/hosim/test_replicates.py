import numpy as np
import pytest
from scipy.special import ndtr

from orecast.simulate.hosim.replicates import (
    NO_REPLICATE,
    RANK_STEPS,
    RANKS,
    WIDTH,
    Candidates,
    Scan,
    add_proposals,
    cut_strips,
    find_replicates,
    rank_of,
)
from orecast.simulate.hosim.templates import Template


def plain_misses(scores, template, field):
    """Each centre's weighted squared difference; NaN where the template does not fit."""
    ranks = (np.floor(np.vectorize(rank_of)(np.nan_to_num(scores)) * RANK_STEPS) + 0.5) / RANK_STEPS
    reach = int(np.abs(template.lags).max())
    total = 0 * scores[0, -1]
    for layers, weights, values in zip(ranks + 0 * scores, template.weights, field.T, strict=True):
        for i, lag in enumerate(template.lags.astype(int)):
            padded = np.pad(layers[template.layers[i]], reach, constant_values=np.nan)
            shifted = np.roll(padded, -lag, (0, 1, 2))[(slice(reach, -reach),) * 3]
            total = total + (abs(weights[i]) + 0.01) * (shifted - rank_of(values[i])) ** 2
    return total


def strips(scores, margin):
    """With a border of nodata, so that no template reaches a mirrored cell."""
    scores = np.pad(scores, [(0, 0)] * 2 + [(margin, margin)] * 3, constant_values=np.nan)
    scales = np.tile(RANKS, (len(scores), 1))
    return scores, cut_strips(
        scores.astype(np.float32), None, scores.shape[1] - 1, scales, [margin] * 3
    )


@pytest.mark.parametrize("shape", [(1, 1, 1, 30, 150), (2, 2, 6, 9, 70), (1, 2, 1, 40, 9)])
@pytest.mark.parametrize("neighbours", [1, 7])
def test_the_scan_finds_the_best_replicates_of_a_plain_search(shape, neighbours):
    random = np.random.default_rng(neighbours)
    template = Template.empty(neighbours, shape[0])
    scores = np.where(random.random(shape[1:]) < 0.05, np.nan, random.normal(size=shape))
    template.lags[:] = random.integers(-2, 3, (neighbours, 3)) * [shape[2] > 1, 1, 1] + [0, 0, 1]
    template.layers[:] = random.integers(shape[1], size=neighbours)
    template.slots[:] = range(neighbours)
    template.weights[:] = random.normal(size=(shape[0], neighbours))
    field = random.normal(size=(neighbours, shape[0])).astype(np.float32)
    scores, image = strips(scores, 3)
    found = Candidates.empty(neighbours * shape[0], 4)
    scan = Scan(10**9, 4, 0, 0.0, 0.01, 0.0)
    assert find_replicates(image, template, neighbours, field, scan, 0, found) == 4

    plain = np.nan_to_num(plain_misses(scores, template, field), nan=np.inf)
    by_lane = [plain[..., lane::WIDTH].min() for lane in range(min(WIDTH, plain.shape[2]))]
    np.testing.assert_allclose(found.misses, np.sort(by_lane)[:4], atol=1e-5)
    layer, *cells = np.unravel_index(found.centres - WIDTH, (shape[1], *image.shape))
    np.testing.assert_allclose(plain[tuple(np.array(cells) - 3)], found.misses, atol=1e-5)
    assert np.all(layer == shape[1] - 1)


def test_a_template_wider_than_the_data_has_no_replicate():
    template = Template.empty(2)
    field = np.zeros((1, 1), np.float32)
    template.lags[:, 2] = -6, 6
    _, image = strips(np.random.default_rng(0).random((1, 1, 1, 20, 10)), 6)
    scan = Scan(10**9, 8, 0, 0.0, 0.01, 0.0)
    assert find_replicates(image, template, 2, field, scan, 0, Candidates.empty(2, 8)) == 0


def test_a_neighbour_proposes_the_replicate_that_continues_its_own():
    scores, image = strips(np.random.default_rng(0).normal(size=(1, 1, 1, 60, 50)), 2)
    template = Template.empty(3)
    found = Candidates.empty(3, 4)
    template.lags[:] = [[0, 1, 0], [0, 0, -2], [0, -1, 1]]
    template.slots[:] = range(3)
    cells = np.array([2, 40, 30]) + template.lags.astype(int)
    field = scores[0, 0][tuple(cells.T)][:, None].astype(np.float32)
    sources = np.full((3, 3), NO_REPLICATE, np.int16)
    sources[1] = cells[1] + 2
    scan = Scan(64, 4, 1, 0.0, 0.01, 0.0)
    origin = WIDTH + np.ravel_multi_index((4, 42, 32), image.shape)
    kept = find_replicates(image, template, 3, field, scan, 0, found)
    assert origin not in found.centres
    add_proposals(image, template, 3, sources, scan, 0.5, kept, found)
    assert found.centres[0] == origin
    assert np.all(np.diff(found.misses) >= 0)


def test_the_table_of_ranks_follows_the_normal_distribution():
    scores = np.linspace(-6, 6, 101)
    np.testing.assert_allclose([rank_of(score) for score in scores], ndtr(scores), atol=2.1e-4)
