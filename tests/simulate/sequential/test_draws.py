"""The kernels that draw in lanes, against one node and one realization at a time."""

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

from orecast.simd import LANES
from orecast.simulate.sequential import gaussian, indicator
from orecast.simulate.sequential.steps import PathStep
from orecast.stats.kriging import aligned_rows

KNOWN = 5
NODES = 60
SIZE = 4


def random_step(random, models):
    slots = random.integers(0, KNOWN + np.arange(NODES)[:, None], (NODES, SIZE), np.int32)
    weights = random.normal(0.2, 0.4, (models, NODES, SIZE)).astype(np.float32)
    counts = random.integers(0, SIZE + 1, NODES, np.int32)
    return PathStep(KNOWN, slots, counts, weights, random.random((models, NODES), np.float32))


def test_a_gaussian_node_is_its_estimate_plus_its_deviation_times_noise():
    random = np.random.default_rng(0)
    field = aligned_rows(KNOWN + NODES, np.float32)
    step = random_step(random, 1)
    noise = random.standard_normal((LANES, NODES), np.float32)
    field[:KNOWN] = random.normal(size=(KNOWN, 1))
    expected = field.astype(float)
    gaussian._draw(field, step, noise)
    for node, count in enumerate(step.counts):
        estimate = step.weights[0, node, :count] @ expected[step.slots[node, :count]]
        expected[KNOWN + node] = estimate + step.deviations[0, node] * noise[:, node]
    assert_allclose(field, expected, atol=1e-5)


def test_a_category_is_drawn_from_probabilities_that_are_cut_tilted_and_rescaled():
    random = np.random.default_rng(0)
    field = aligned_rows(KNOWN + NODES, np.float32)
    step = random_step(random, 3)
    draws = random.random((LANES, NODES), np.float32)
    shares = np.float32([0.5, 0.3, 0.2])
    tilts = np.float32([1, 0.7, 1.4])
    field[:KNOWN] = random.integers(0, 3, (KNOWN, 1))
    expected = field.copy()
    room = aligned_rows(4, np.float32)
    corrected = np.zeros(LANES)
    indicator._draw(field, step, draws, shares, tilts, room)
    for node, lane in np.ndindex(NODES, LANES):
        count = step.counts[node]
        near = expected[step.slots[node, :count], lane] == np.arange(3)[:, None]
        kriged = shares + (step.weights[:, node, :count] * (near - shares[:, None])).sum(axis=1)
        cut = np.clip(kriged, 0, 1)
        corrected[lane] += np.linalg.norm([*(cut - kriged), cut.sum() - 1]) > 0.01
        steps = np.cumsum(cut * tilts if cut.any() else shares)
        expected[KNOWN + node, lane] = np.searchsorted(steps / steps[-1], draws[lane, node])
    assert_array_equal(field, expected)
    assert_array_equal(room[-1], corrected)
