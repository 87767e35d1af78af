from dataclasses import replace

import numpy as np

from orecast.samples import Samples

POINTS = np.array([[5.0, 0], [0, 0], [0, 0], [0, 0]])


def test_samples_at_one_place_merge_to_the_mean_of_those_measured():
    values = np.array([[1, np.nan], [2, 10], [4, np.nan], [np.nan, np.nan]])
    merged = Samples.at(POINTS, values, "ab").merged()
    np.testing.assert_array_equal(merged.values, [[3, 10], [1, np.nan]])
    assert merged.weights.tolist() == [3, 1]


def test_categories_at_one_place_merge_to_the_commonest():
    samples = replace(Samples.at(POINTS, np.array([1.0, 9, 1, 9])), categories=((1, "a"), (9, "b")))
    assert samples.merged().indicators().tolist() == [[0, 1], [1, 0]]
