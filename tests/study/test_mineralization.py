import numpy as np
import pytest

from orecast.study.mineralization import clusters, natural_break, top_cut


def richest_share(grades):
    return np.sort(grades)[-len(grades) // 100 :].sum() / grades.sum()


def test_a_top_cut_is_the_highest_that_leaves_the_richest_hundredth_a_tenth():
    grades = np.random.default_rng(0).lognormal(0, 1.2, 5000)
    cut, share = top_cut(grades, np.ones(5000))
    assert share == pytest.approx(richest_share(grades))
    assert richest_share(grades.clip(max=cut)) == pytest.approx(0.1, abs=0.002)  # It is rounded.


def test_mild_grades_are_not_cut_and_wild_ones_not_below_p99():
    mild, wild = (np.random.default_rng(0).lognormal(0, own, 5000) for own in (0.8, 2.5))
    assert top_cut(mild, np.ones(5000))[0] is None
    assert top_cut(wild, np.ones(5000))[0] == pytest.approx(np.quantile(wild, 0.99), rel=0.05)


def test_the_natural_break_parts_two_populations():
    poor, rich = np.random.default_rng(0).lognormal([[-3], [1.5]], 0.4, (2, 3000))
    grades = np.append(poor, rich[:300])
    assert poor.max() < natural_break(grades, np.ones(len(grades))) < np.quantile(rich, 0.02)


def test_clusters_are_chains_of_short_steps():
    line = np.outer(np.r_[0:100:5, 140:200:5], [0.6, 0.8, 0])
    assert np.bincount(clusters(line, 15)).tolist() == [20, 12]
