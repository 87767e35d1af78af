import numpy as np
import pytest
from scipy import stats

from orecast.simulate.cosim.simulator import redraw


@pytest.mark.parametrize("edge", [-12.0, -3.0, 0.0, 1.5, 5.0])
def test_a_redrawn_deviate_follows_the_cut_off_normal_law(edge):
    ranks = (np.arange(500) + 0.5) / 500
    found = [redraw(rejected, edge) for rejected in stats.truncnorm.ppf(ranks, edge, np.inf)]
    expected = stats.truncnorm.ppf(ranks, -np.inf, edge)
    np.testing.assert_allclose(np.sort(found), expected, atol=5e-4)


def test_a_line_that_no_loop_would_ever_reach_is_met_at_once():
    assert redraw(0.3, -1e6) == -1e6
