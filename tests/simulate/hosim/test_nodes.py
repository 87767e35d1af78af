import numpy as np
import pytest
from scipy.special import ndtr

from orecast.simulate.hosim.basis import RANK_CLASSES, kernel_table
from orecast.simulate.hosim.layers import Layers, upscaled
from orecast.simulate.hosim.nodes import Model, Workspace, simulate_nodes
from orecast.simulate.hosim.replicates import WIDTH, Template, cut_strips, rank_of
from orecast.simulate.hosim.sample_pairs import LagClasses
from orecast.simulate.hosim.training import rescored
from orecast.simulate.hosim.weights import RIDGE, krige, room_to_krige
from orecast.simulate.sequential.neighbours import Neighbours
from orecast.stats.histogram import Histogram
from support import smooth_field

SCORES, LONGEST = rescored(smooth_field((1, 40, 70), (0, 2, 2))), np.array([0, 13, 13])
HISTOGRAM = Histogram.of(np.exp(SCORES.ravel()))


def layers(*discretization):
    return Layers.of(SCORES, HISTOGRAM, np.array(discretization), LONGEST, lambda: None)


def test_a_block_is_the_mean_of_the_points_from_its_first():
    values = np.random.default_rng(0).random((3, 6, 7))
    values[1, 2, 3] = np.nan
    windows = np.lib.stride_tricks.sliding_window_view(values, (2, 1, 3)).mean(axis=(3, 4, 5))
    expected = np.pad(windows, [(0, 1), (0, 0), (0, 2)], constant_values=np.nan)
    np.testing.assert_allclose(upscaled(values, np.array([2, 1, 3])), expected)


def test_weights_across_supports_match_a_regression_on_the_images_replicates():
    both, template = layers(1, 3, 4), Template.empty(4)
    template.lags[:], template.layers[:] = (
        [[0, 1, 1], [0, 3, 0], [0, -1, -3], [0, 0, 4]],
        [0, 1, 0, 1],
    )
    deviation = krige(both.correlograms, 1, template, 4, room_to_krige(4))

    centred = np.nan_to_num(both.scores - np.nanmean(both.scores, axis=(1, 2, 3), keepdims=True))
    padded = np.pad(
        [layer[0] / np.linalg.norm(layer) for layer in centred], [(0, 0), (8, 8), (8, 8)]
    )
    nodes = zip([*template.lags, (0, 0, 0)], [*template.layers, 1], strict=True)
    columns = [np.roll(padded[layer], np.negative(lag[1:]), (0, 1)).ravel() for lag, layer in nodes]
    products = np.inner(columns, columns) + RIDGE * np.eye(5)
    weights = np.linalg.solve(products[:4, :4], products[4, :4])
    np.testing.assert_allclose(template.weights, weights, atol=1e-4)
    assert deviation**2 == pytest.approx(products[4, 4] - weights @ products[4, :4], abs=1e-4)


@pytest.mark.parametrize("basis", ["legendre", "splines"])
def test_a_replicate_is_drawn_as_often_as_the_weighted_series_says(basis):
    weights = np.random.default_rng(0).uniform(0.2, 5, (1, *SCORES.shape)).astype(np.float32)
    image, series = cut_strips(SCORES[None], weights, 0), kernel_table(basis, 3, 2)
    classes, nothing = LagClasses.of(LONGEST, 0.25, 22.5), np.empty(0)
    shared = (layers(1, 1, 1).correlograms, LONGEST, 1, np.zeros(3), series, 6, 10**6, 0.0, classes)
    model = Model(*shared, nothing, np.full(10, 0.1), 0.0)
    work, drawn = Workspace.start(model, 2, 16), []
    # A sample in slot 0, and a simulated node in slot 1.
    near = Neighbours(np.int32([[0, 1]]), np.array([[[0.0, -1, 0], [0, 1, -1]]]), np.int32([2]))
    for draw in (np.arange(1000) + 0.5) / 1000:  # Evenly spaced draws trace the distribution.
        field, work.spreads[:] = np.float32([0.5, -0.25, np.nan]), 1  # Nothing is widened yet.
        simulate_nodes(field, 2, near, np.array([[0, draw, 0]]), image, image, model, work)
        drawn.append(field[2])

    nodes = (work.candidates.centres - WIDTH)[:, None] + [0, -70, 70 - 1]
    ranks = (ndtr(SCORES.ravel()[nodes[:, 1:]]) * RANK_CLASSES).astype(int)
    factors = series[[int(rank_of(score) * RANK_CLASSES) for score in field[:2]], ranks].clip(0)
    expected = factors.prod(axis=1) * weights.ravel()[nodes].prod(axis=1) ** (1 / 3)
    of_sample = work.template.weights[work.template.sampled == 1]
    outcomes = SCORES.ravel()[nodes[:, 0]] + of_sample * (0.5 - SCORES.ravel()[nodes[:, 1]])
    shares = [np.mean(np.isclose(drawn, outcome, rtol=0, atol=1e-6)) for outcome in outcomes]
    assert np.ptp(shares) > 0.02
    np.testing.assert_allclose(shares, expected / expected.sum(), atol=0.0011)


def test_a_template_wider_than_a_pack_gets_the_weights_of_a_dense_solve():
    (table,), template = layers(1, 1, 1).correlograms[0], Template.empty(40)
    template.lags[:37, 1:] = np.delete(np.argwhere(np.ones((7, 7))) - 3, 24, axis=0)[:37]
    krige(table[None, None], 0, template, 37, room_to_krige(40))
    lags = np.vstack([template.lags[:37], [0, 0, 0]])
    between = lags[:, None] - lags + np.array(table.shape) // 2
    system = table[tuple(between.T)].astype(float) + RIDGE * np.eye(38)
    expected = np.linalg.solve(system[:37, :37], system[:37, 37])
    np.testing.assert_allclose(template.weights[:37], expected, atol=2e-4)
