import numpy as np
import pytest

from orecast.simulate.hosim.training import Layers
from orecast.stats.histogram import Histogram
from support import smooth_field


@pytest.mark.parametrize(("shape", "width"), [((1, 300, 300), 2), ((60, 60, 60), 1)])
def test_the_count_of_patterns_is_that_of_a_gaussian_covariance(shape, width):
    field = smooth_field(shape, width)
    ndim = np.count_nonzero(np.array(shape) > 1)
    scores = np.pad(field, ((0, 0), (0, 0), (0, 40)), constant_values=np.nan)
    histogram = Histogram.of(field.ravel())
    longest = np.array(shape) // 3
    layers = Layers.of(scores, histogram, np.ones(3, int), longest, lambda: None)
    # By Bartlett's formula, chance adds as much again, times the share of pairs in the table.
    squares = (2 * np.pi * width**2) ** (ndim / 2) * (1 + (8 / 9) ** ndim)
    assert layers.count_patterns() == pytest.approx(field.size / squares, rel=0.1)
