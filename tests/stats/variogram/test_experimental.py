from dataclasses import replace

import gstools
import numpy as np
import pytest
from fields import drillholes, gslib_axes

from orecast.samples import Samples
from orecast.stats.variogram import experimental
from orecast.stats.variogram.experimental import Box, Cone, measure
from orecast.stats.variogram.pairs import PairSearch


def scattered(ndim, count=300):
    """Two correlated variables and an indicator, far from the origin."""
    random = np.random.default_rng(ndim)
    points = random.uniform(0, 100, (count, ndim))
    first = np.sin(points[:, 0] / 15) + random.normal(size=count)
    values = np.column_stack([first, first + random.gamma(2, size=count), first > 0.5])
    return Samples.at(points + 7e6, values, "abi")


def all_pairs(samples):
    heads, tails = np.triu_indices(len(samples), 1)
    steps = samples.values[tails] - samples.values[heads]
    halves = steps[:, :, None] * steps[:, None, :] / 2
    weights = (samples.weights[heads] * samples.weights[tails])[:, None, None] * ~np.isnan(halves)
    return samples.points[tails] - samples.points[heads], np.nan_to_num(halves), weights


@pytest.mark.parametrize(
    ("ndim", "cone"),
    [(2, Cone(7, 8)), (2, Cone(7, 8, 110, 0, 20, 9)), (3, Cone(11, 6, 35, -25, 30, 20))],
)
def test_weighted_direct_cross_and_indicator_variograms_match_a_sum_over_all_pairs(ndim, cone):
    samples = scattered(ndim)
    samples.values[::7, 1] = np.nan
    samples = replace(samples, weights=np.random.default_rng(0).uniform(0.2, 3, len(samples)))
    (found,) = measure(samples, [cone])
    lags, halves, weights = all_pairs(samples)
    distance = np.linalg.norm(lags, axis=1)
    angle = np.arccos(np.abs(lags @ gslib_axes((cone.azimuth, cone.dip, 0))[0]) / distance)
    inside = (np.degrees(angle) <= cone.tolerance) & (distance * np.sin(angle) <= cone.bandwidth)
    for lag in range(1, cone.count + 1):
        in_class = inside & (np.rint(distance / cone.size) == lag)
        total = weights[in_class].sum(axis=0)
        assert np.array_equal(found.pairs[lag], np.count_nonzero(weights[in_class], axis=0))
        assert found.gamma[lag] == pytest.approx((weights * halves)[in_class].sum(axis=0) / total)
        assert found.distance[lag] == pytest.approx(
            weights[in_class].T @ distance[in_class] / total
        )


@pytest.mark.parametrize(("ndim", "angles"), [(2, (65, 0, 0)), (3, (35, -25, 40))])
def test_variograms_along_the_axes_of_an_ellipsoid_match_gstools(ndim, angles):
    samples, axes = scattered(ndim, 500), gslib_axes(angles)[:ndim]
    aims = [np.degrees([np.arctan2(x, y), np.arcsin(z)]) for x, y, z in axes]
    found = measure(samples, [Cone(10, 6, *aim, 25, 15) for aim in aims])

    def peer(values):
        return gstools.vario_estimate(
            samples.points[:, :ndim].T - 7e6,
            values,
            np.arange(5, 70, 10),
            direction=axes[:, :ndim],
            angles_tol=np.radians(25),
            bandwidth=15,
            return_counts=True,
        )[1:]

    gamma, (a, b, _) = np.array([variogram.gamma[1:] for variogram in found]), samples.values.T
    for variable, values in enumerate(samples.values.T):
        assert gamma[..., variable, variable] == pytest.approx(peer(values)[0], rel=1e-6)
    assert gamma[..., 0, 1] == pytest.approx((peer(a + b)[0] - peer(a - b)[0]) / 4, rel=1e-6)
    assert np.array_equal([variogram.pairs[1:, 0, 0] for variogram in found], peer(a)[1])


def test_the_map_matches_a_histogram_of_all_lags():
    samples, box = scattered(3), Box((12, 9, 20), (3, 4, 1))
    (found,) = measure(samples, [box])
    lags, halves, _ = all_pairs(samples)
    edges = [(np.arange(-h, h + 2) - 0.5) * s for s, h in zip(box.sizes, box.halves, strict=True)]
    both = np.vstack([lags, -lags])
    sums = np.histogramdd(both, edges, weights=np.tile(halves[:, 0, 0], 2))[0]
    expected = (sums / np.histogramdd(both, edges)[0]).T[:, ::-1]
    assert box.image(found.gamma[:, 0, 0]) == pytest.approx(expected)


def test_down_hole_pairs_stay_within_their_hole():
    samples = drillholes(12, 40, 2, 10)
    samples = replace(samples, values=100.0 * samples.holes[:, None] + np.c_[np.arange(240) % 20])
    (found,) = measure(samples, [Cone(2, 5)], down_hole=True)
    assert found.pairs[1:, 0, 0].tolist() == [12 * (20 - lag) for lag in range(1, 6)]
    assert found.gamma[1:, 0, 0] == pytest.approx(np.arange(1, 6) ** 2 / 2)


def test_a_lag_without_pairs_is_nan():
    (found,) = measure(Samples.at(np.array([[0.0, 0], [0, 30]]), np.array([1.0, 3])), [Cone(10, 4)])
    assert found.gamma.ravel() == pytest.approx([np.nan, np.nan, np.nan, 2, np.nan], nan_ok=True)


def test_thinning_keeps_the_short_lags_and_estimates_the_long_ones(monkeypatch):
    samples, cone = scattered(2, 2000), Cone(3, 20)
    (exact,) = measure(samples, [cone])
    monkeypatch.setattr(experimental, "MOST_UNTHINNED", 0)
    monkeypatch.setattr(experimental, "_PAIRS_A_SHELL", 100_000)
    (thinned,) = measure(samples, [cone])
    whole = (np.arange(21) + 0.5) * 3 <= thinned.complete_to
    assert whole.any()
    assert np.array_equal(thinned.pairs[whole], exact.pairs[whole])
    assert thinned.pairs.sum() < exact.pairs.sum() / 4
    # Some 7,000 pairs a lag leave a standard error of about 2 %.
    assert thinned.gamma[:, 0, 0] == pytest.approx(exact.gamma[:, 0, 0], rel=0.07)


def test_the_search_finds_each_pair_once():
    samples = scattered(3, 400)
    found = np.vstack([pairs for pairs, _ in PairSearch(samples, 17, np.inf)])
    near = np.linalg.norm(all_pairs(samples)[0], axis=1) <= 17
    assert sorted(np.sort(found).tolist()) == np.transpose(np.triu_indices(400, 1))[near].tolist()
