import numpy as np
import pytest

from orecast.deposit.composites import Benches, by_bench, by_length, majority, whole_holes
from orecast.geometry.desurvey import Paths, directions
from orecast.geometry.intervals import Intervals, cut, overlapping, places, resolve


def intervals(*rows):
    hole, start, end = np.array(rows, float).T
    return Intervals(hole.astype(int), start, end)


def hole_with(depths, dips, top):
    direction = directions(np.full(len(dips), 70.0), np.array(dips, float))
    stations = np.zeros(len(dips), int), np.array(depths, float)
    return Paths(np.array([[0, 0, top]], float), *stations, direction)


def test_the_shortest_interval_with_a_value_counts_and_equals_are_averaged():
    given = intervals((0, 0, 10), (0, 2, 4), (0, 2, 4), (0, 6, 7), (1, 0, 1))
    values = np.array([1, 3, 5, np.nan, 9])
    profile = resolve(given, values)
    assert profile.intervals.end.tolist() == [2, 4, 10, 1]
    assert profile.values.tolist() == [1, 4, 1, 9]
    assert resolve(given, values, average=False).values.tolist() == [1, 3, 1, 9]


def test_overlaps_are_those_that_comparing_all_pairs_finds():
    random = np.random.default_rng(0)
    start = random.integers(0, 150, 90).astype(float)
    given = Intervals(random.integers(0, 3, 90), start, start + random.integers(1, 9, 90))
    pairs = (given.hole[:, None] == given.hole) & (given.start[:, None] < given.end)
    expected = (pairs & pairs.T).sum(axis=1) > 1
    assert 0 < expected.sum() < 90
    np.testing.assert_array_equal(overlapping(given), expected)


def test_rounding_makes_no_slivers():
    cuts = places(np.zeros(5, int), np.array([1e-6, 5, 5.000003, 9.999997, 12]))
    assert cut(intervals((0, 0, 10)), cuts).end.tolist() == [5, 10]
    assert len(by_length(whole_holes(np.array([0.1 + 0.2])), 0.1)) == 3


def test_the_majority_adds_up_separate_stretches_and_a_tie_goes_to_the_upper():
    logged = intervals((0, 0, 3), (0, 3, 7), (0, 7, 15), (0, 15, 20))
    rocks = resolve(logged, np.array([2.0, 1, 2, 1]), average=False)
    codes = majority(intervals((0, 0, 10), (0, 10, 20), (0, 20, 30)), rocks)
    np.testing.assert_array_equal(codes, [2, 2, np.nan])


@pytest.mark.parametrize(("dip", "first"), [(-30, 2), (30, 18)])
def test_an_inclined_hole_is_cut_at_each_floor(dip, first):
    composites = by_bench(whole_holes(np.array([50.0])), hole_with([0], [dip], 103), Benches(2, 10))
    np.testing.assert_allclose(composites.end, [first, first + 20, *[42][: first == 2], 50])


def test_a_hole_that_levels_out_and_rises_crosses_floors_both_ways():
    paths, radius = hole_with([0, 100], [-40, 40], 0), 100 / np.radians(80)
    composites = by_bench(whole_holes(np.array([100.0])), paths, Benches(0, 10))
    half = radius * np.arccos(np.cos(np.radians(40)) + 10 / radius)
    assert composites.end[0] == pytest.approx(50 - half)
    assert composites.start[-1] == pytest.approx(50 + half)
    assert composites.length.max() <= 20


def test_a_flat_hole_on_a_floor_is_divided_evenly():
    composites = by_bench(whole_holes(np.array([90.0])), hole_with([0], [0], 20), Benches(0, 10))
    np.testing.assert_allclose(composites.length, [18] * 5)
