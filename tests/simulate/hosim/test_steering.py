import numpy as np
import pytest
from scipy.special import ndtri

from orecast.simulate.hosim.replicates import RANKS
from orecast.simulate.hosim.steering import BOUNDS, FULL_CONTROL, count_in, lack, lift, start_tally
from orecast.simulate.sequential.gaussian import TABLE_SCORES

EVEN = ndtri((np.arange(4000) + 0.5) / 4000)


def tally_of(*strata):
    table = np.exp(TABLE_SCORES / 2).astype(np.float32)
    tally = start_tally(FULL_CONTROL, np.diff(BOUNDS)[None], [table], RANKS[None], len(strata))
    for stratum, scores in enumerate(strata):
        for score in scores:
            count_in(tally, 0, stratum, score, 1)
    return tally


def test_only_the_stratum_that_is_too_rich_is_steered_down():
    tally = tally_of(EVEN, EVEN + 0.1)
    assert [lack(tally, 0, 0, score) for score in (-2, 0, 2)] == pytest.approx([1] * 3, abs=0.01)
    assert lift(tally, 0, 0) == pytest.approx(0, abs=0.002)
    assert lack(tally, 0, 1, 2) < 0.9 < 1.1 < lack(tally, 0, 1, -2)
    assert lift(tally, 0, 1) < -0.05


def test_the_excess_is_that_of_a_shifted_lognormal():
    nodes, excess = tally_of(EVEN + 0.1).sums[0, 0]
    assert excess / nodes == pytest.approx(np.expm1(0.05) / np.sqrt(np.expm1(0.25)), rel=0.02)
