import numpy as np
import pytest
from scipy.special import ndtr

from orecast.simulate.hosim.basis import RANK_CLASSES, kernel_table
from orecast.simulate.hosim.nodes import NodeModel, Workspace, simulate_nodes
from orecast.simulate.hosim.replicates import RANKS, WIDTH, Scan, cut_strips, rank_of
from orecast.simulate.hosim.sample_pairs import LagSectors
from orecast.simulate.hosim.steering import BOUNDS, start_tally
from orecast.simulate.hosim.templates import RIDGE, Correlations, Scratch, Template, krige
from orecast.simulate.hosim.training import Layers, rescored, upscaled
from orecast.simulate.sequential.neighbours import Neighbours
from orecast.stats.histogram import Histogram
from support import smooth_field

SCORES = rescored(smooth_field((1, 40, 70), (0, 2, 2)))
LONGEST = np.array([0, 13, 13])
HISTOGRAM = Histogram.of(np.exp(SCORES.ravel()))


def layers(*discretization):
    return Layers.of(SCORES, HISTOGRAM, np.array(discretization), LONGEST, lambda: None)


def kriged(correlograms, layer, template, count):
    field = np.zeros((1, 1), np.float32)
    model = Correlations.of(correlograms[None])
    krige(model, layer, template, count, field, Scratch.empty(len(template.lags)))
    return template.weights[0, :count], template.deviations[0]


def test_a_block_is_the_mean_of_the_points_from_its_first():
    values = np.random.default_rng(0).random((3, 6, 7))
    values[1, 2, 3] = np.nan
    windows = np.lib.stride_tricks.sliding_window_view(values, (2, 1, 3)).mean(axis=(3, 4, 5))
    expected = np.pad(windows, [(0, 1), (0, 0), (0, 2)], constant_values=np.nan)
    np.testing.assert_allclose(upscaled(values, np.array([2, 1, 3])), expected)


def test_weights_across_supports_match_a_regression_on_the_images_replicates():
    both = layers(1, 3, 4)
    template = Template.empty(4)
    template.lags[:] = [[0, 1, 1], [0, 3, 0], [0, -1, -3], [0, 0, 4]]
    template.layers[:] = [0, 1, 0, 1]
    found, deviation = kriged(both.correlograms, 1, template, 4)

    centred = np.nan_to_num(both.scores - np.nanmean(both.scores, axis=(1, 2, 3), keepdims=True))
    padded = np.pad(
        [layer[0] / np.linalg.norm(layer) for layer in centred], [(0, 0), (8, 8), (8, 8)]
    )
    nodes = zip([*template.lags.astype(int), (0, 0, 0)], [*template.layers, 1], strict=True)
    columns = [np.roll(padded[layer], np.negative(lag[1:]), (0, 1)).ravel() for lag, layer in nodes]
    products = np.inner(columns, columns) + RIDGE * np.eye(5)
    weights = np.linalg.solve(products[:4, :4], products[4, :4])
    np.testing.assert_allclose(found, weights, atol=1e-4)
    assert deviation**2 == pytest.approx(products[4, 4] - weights @ products[4, :4], abs=1e-4)


@pytest.mark.parametrize("basis", ["legendre", "splines"])
def test_a_replicate_is_drawn_as_often_as_the_weighted_series_says(basis):
    weights = np.random.default_rng(0).uniform(0.2, 5, (1, *SCORES.shape)).astype(np.float32)
    image = cut_strips(SCORES[None, None], weights, 0, RANKS[None])
    series = kernel_table(basis, 3, 2)
    correlations = Correlations.of(layers(1, 1, 1).correlograms[None])
    classes = LagSectors.of(LONGEST, 0.25, 22.5)
    model = NodeModel(correlations, LONGEST, 1, np.zeros(3), series, classes, np.empty(0))
    tally = start_tally(0, np.diff(BOUNDS)[None], [layers(1, 1, 1).table], image.scales, 1)
    work = Workspace.start(np.float32([[0.5]]), np.zeros(2, np.uint8), 16, tally)
    drawn = []
    scan = Scan(10**6, 6, 0, 0.0, 0.08, 0.0, 1)
    field = work.field[:, 0]
    # A sample in slot 0, and a simulated node in slot 1.
    near = Neighbours(np.int32([[0, 1]]), np.array([[[0.0, -1, 0], [0, 1, -1]]]), np.int32([2]))
    for draw in (np.arange(1000) + 0.5) / 1000:  # Evenly spaced draws trace the distribution.
        field[1:] = -0.25, np.nan
        work.spreads[:] = 1  # Nothing is widened yet.
        simulate_nodes(2, near, np.array([[0, draw, 0]]), image, image, model, scan, work)
        drawn.append(field[2])

    nodes = (work.candidates.centres - WIDTH)[:6, None] + [0, -70, 70 - 1]
    ranks = (ndtr(SCORES.ravel()[nodes[:, 1:]]) * RANK_CLASSES).astype(int)
    factors = series[[int(rank_of(score) * RANK_CLASSES) for score in field[:2]], ranks].clip(0)
    expected = factors.prod(axis=1) * weights.ravel()[nodes].prod(axis=1) ** (1 / 3)
    of_sample = work.template.weights[0, list(work.template.slots).index(0)]
    outcomes = SCORES.ravel()[nodes[:, 0]] + of_sample * (0.5 - SCORES.ravel()[nodes[:, 1]])
    shares = [np.mean(np.isclose(drawn, outcome, rtol=0, atol=1e-6)) for outcome in outcomes]
    assert np.ptp(shares) > 0.02
    np.testing.assert_allclose(shares, expected / expected.sum(), atol=0.0011)


def test_a_template_wider_than_a_pack_gets_the_weights_of_a_dense_solve():
    (table,) = layers(1, 1, 1).correlograms[0]
    template = Template.empty(40)
    template.lags[:37, 1:] = np.delete(np.argwhere(np.ones((7, 7))) - 3, 24, axis=0)[:37]
    found, _ = kriged(table[None, None], 0, template, 37)
    lags = np.vstack([template.lags[:37], [0, 0, 0]]).astype(int)
    between = lags[:, None] - lags + np.array(table.shape) // 2
    system = table[tuple(between.T)].astype(float) + RIDGE * np.eye(38)
    expected = np.linalg.solve(system[:37, :37], system[:37, 37])
    np.testing.assert_allclose(found, expected, atol=2e-4)


def test_neighbours_between_cells_get_the_weights_of_their_true_lags():
    def covariance(lags):
        return np.exp(-np.linalg.norm(lags, axis=-1) / 8)

    table = covariance(np.moveaxis(np.indices((1, 21, 21)), 0, -1) - [0, 10, 10])
    template = Template.empty(3)
    lags = np.array([[0, 2, 0], [0, -1.4, 0.5], [0, 0.3, -2.45]])
    template.lags[:] = lags
    found, _ = kriged(table[None, None].astype(np.float32), 0, template, 3)
    true, snapped = (
        np.linalg.solve(
            covariance(places[:, None] - places) + RIDGE * np.eye(3), covariance(places)
        )
        for places in (lags, lags.round())
    )
    assert np.abs(found - true).max() < 0.015 < np.abs(snapped - true).max() / 4
