"""Seeded realizations change only in a commit that means them to, and stores them again."""

import numpy as np
import pytest
import seeded


@pytest.mark.parametrize("name", seeded.RUNS)
def test_a_seeded_run_gives_its_stored_values(name, tmp_path):
    with np.load(seeded.STORED) as stored:
        then, same_machine = stored[name], str(stored["machine"]) == seeded.machine()
    now = seeded.RUNS[name](tmp_path)
    assert now.shape == then.shape
    spread = np.nanstd(then)
    if same_machine:
        np.testing.assert_allclose(now, then, rtol=0, atol=1e-3 * spread)
    else:  # Other rounding can move a fit, or change a draw that is a choice.
        both = np.isfinite(now + then)
        assert both.sum() > 0.95 * np.isfinite(then).sum()
        assert np.corrcoef(now[both], then[both])[0, 1] > 0.5
        assert now[both].mean() == pytest.approx(then[both].mean(), abs=0.15 * spread)
