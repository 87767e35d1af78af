import numpy as np
import pytest

from orecast.simulate.runner import Seed


def test_neighbouring_seeds_share_no_stream():
    firsts = {Seed(root).child(k).generator().random() for root in range(20) for k in range(20)}
    assert len(firsts) == 400


def test_balanced_errors_have_their_mean_and_covariance_in_every_twenty_realizations():
    errors = np.array([Seed(3).balanced(k, 6) for k in range(400)])
    for group in np.split(errors, 20):
        np.testing.assert_allclose(group.mean(axis=0), 0, atol=1e-12)
        np.testing.assert_allclose(group.T @ group / 20, np.eye(6), atol=1e-12)
    assert np.quantile(errors, 0.9) == pytest.approx(1.28, abs=0.1)  # The normal law's.


def test_more_balanced_errors_than_pairs_are_uncorrelated_in_the_long_run():
    errors = np.array([Seed(3).balanced(k, 18) for k in range(0, 4000, 2)])
    np.testing.assert_allclose(errors.T @ errors / len(errors), np.eye(18), atol=0.07)
