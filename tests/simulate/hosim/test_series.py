from itertools import product

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from scipy import stats

from orecast.simulate.hosim import series
from orecast.simulate.hosim.basis import orthonormal_functions
from orecast.simulate.hosim.series import ABSENT, LEVELS, NEAR, NODATA, Replicates, Series
from orecast.simulate.hosim.series_simulator import mirrored
from support import smooth_field

LINE = (stats.norm.cdf(smooth_field((400,), 3)) * LEVELS).astype(np.uint8)
CENTRES = np.arange(2, 398, dtype=np.uint32)
OFFSETS, GIVEN = np.array([-1, 2]), np.array([150, 190])
WEIGHTS = np.random.default_rng(1).uniform(0.2, 3, 400)


def shares_of(expansion, line=LINE):
    image = Replicates(line, np.log(WEIGHTS), CENTRES, 0)
    places, weights, shares = np.empty(400, "u4"), np.empty(400, "f4"), np.empty(LEVELS)
    template = np.r_[OFFSETS, 0], np.array([NEAR, NEAR, ABSENT]), np.r_[GIVEN, 0]
    found = series.weigh(image, expansion, *template, 2, places, weights)
    series.decluster(image, OFFSETS, places[:found], weights)
    series.distribution(line, expansion, places[:found], weights, shares)
    return shares, places[:found]


@pytest.mark.parametrize("settings", [("legendre", 5, 0), ("splines", 3, 4)])
def test_the_density_is_the_sum_over_all_coefficients(settings):
    """G3 and G5 term by term, integrated on a fine line."""
    fine = orthonormal_functions((np.arange(LEVELS * 20) + 0.5) / LEVELS / 10 - 1, *settings)
    phi = fine.reshape(LEVELS, 20, -1).mean(axis=1)
    cells = CENTRES[:, None] + np.r_[0, OFFSETS]
    weights = stats.gmean(WEIGHTS[cells], axis=1)
    density = np.zeros(len(fine))
    for orders in product(range(phi.shape[1]), repeat=3):
        coefficient = np.average(phi[LINE[cells], orders].prod(axis=1), weights=weights)
        density += coefficient * fine[:, orders[0]] * phi[GIVEN, orders[1:]].prod()
    expected = np.cumsum(density)[19::20] / density.sum()
    np.testing.assert_allclose(shares_of(Series.of(*settings, False))[0], expected, atol=1e-4)


@pytest.mark.parametrize("settings", [("legendre", 1, 0), ("legendre", 16, 0), ("splines", 3, 50)])
def test_damped_kernels_are_never_negative_and_favour_like_values(settings):
    kernels = Series.of(*settings, True).kernels[:ABSENT, :, :NODATA]
    assert kernels.min() >= 0
    assert np.all(kernels[:, 30, 30] > 2 * kernels[:, 30, 220])


def test_no_replicate_holds_nodata():
    line = np.where(np.arange(400) == 1, NODATA, LINE).astype("u1")
    whole = Series.of("legendre", 4, 0, False)
    assert set(shares_of(whole)[1]) - set(shares_of(whole, line)[1]) == {2}


def test_a_distribution_that_falls_is_repaired_evenly():
    rising = np.linspace(0, 1, LEVELS + 1)[1:]
    assert series.draw(rising, 0.3) == pytest.approx(0.3)
    wavy = rising + 0.3 * np.sin(4 * np.pi * rising)
    draws = np.array([series.draw(wavy, uniform) for uniform in np.arange(0.0005, 1, 0.001)])
    assert np.all(np.diff(draws) >= 0)
    assert draws.mean() == pytest.approx(0.5, abs=0.005)  # The curve is symmetric about its middle.


def test_mirrored_blocks_are_the_means_of_mirrored_points():
    points = np.random.default_rng(0).random(20)
    blocks = np.r_[sliding_window_view(points, 4).mean(axis=1), [np.nan] * 3]
    found = mirrored(blocks[None], np.array([7]), np.array([4]))[0]
    expected = sliding_window_view(np.pad(points, (7, 10), "reflect"), 4).mean(axis=1)
    whole = np.r_[:5, 7:24, 26:34]  # The other windows lie across an edge.
    np.testing.assert_allclose(found[whole], expected[whole])
    assert not np.isnan(found).any()
