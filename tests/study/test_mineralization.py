import numpy as np
import pytest

from orecast.geometry.intervals import Intervals
from orecast.study.mineralization import Core
from orecast.study.top_cuts import top_cut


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


def core_of(grades):
    """From (hole, metre)."""
    holes, starts = np.indices(grades.shape).reshape(2, -1)
    pieces = Intervals(holes, 1.0 * starts, starts + 1.0)
    return Core(pieces, grades.ravel(), grades.ravel() * np.nan, np.zeros(grades.size, bool))


NOISE = np.random.default_rng(0).lognormal(0, 0.8, (60, 400))
DEPTHS = np.arange(400) - 200


@pytest.mark.parametrize("assayed", [200, 4])
def test_a_vein_is_parted_from_its_host_however_much_of_that_is_assayed(assayed):
    vein = np.abs(DEPTHS) < 2
    core = core_of(np.where(np.abs(DEPTHS) < assayed, np.where(vein, 5, 0.05) * NOISE, np.nan))
    assert np.sum(core.parting.rich != np.tile(vein, 60)) < 0.04 * 60 * 3
    assert core.sharpness(core.parting.rich) > 0.5


def test_a_fading_grade_has_no_wall():
    core = core_of((0.05 + 5 * np.exp(-((DEPTHS / 60) ** 2))) * NOISE**0.5)
    assert 0.1 < core.parting.rich.mean() < 0.6
    assert core.sharpness(core.parting.rich) < 0.3


def test_a_bonanza_does_not_move_the_parting():
    grades = np.where(np.abs(DEPTHS) < 20, 3, 0.1) * NOISE
    usual = core_of(grades.copy()).parting.grade
    grades[:3, :5] = 1e6
    assert core_of(grades).parting.grade == pytest.approx(usual, rel=0.05)


def test_a_lode_is_kept_whole_round_a_richer_vein():
    lode = np.abs(DEPTHS) < 12
    core = core_of(np.where(DEPTHS == 0, 400, np.where(lode, 3, 0.02)) * NOISE**0.5)
    np.testing.assert_array_equal(core.parting.rich, np.tile(lode, 60))
