import numpy as np
import pytest
from scipy.spatial.distance import cdist

from orecast.stats.spacing import HoleSpacing, gaps_to_nearest, probes_of, sample_spacing

RANDOM = np.random.default_rng(0)
HOLES = np.repeat(np.arange(12), 8)
POINTS = RANDOM.uniform(0, 100, (12, 3))[HOLES] + RANDOM.normal(0, 3, (96, 3))


def test_the_sample_spacing_is_the_median_gap_to_any_other_sample():
    gaps = np.sort(cdist(POINTS, POINTS))[:, 1]
    assert gaps_to_nearest(POINTS) == pytest.approx(gaps)
    assert sample_spacing(POINTS) == pytest.approx(np.median(gaps))
    assert sample_spacing(POINTS, np.array([3, 50, 7])) == pytest.approx(
        np.median(gaps[[3, 50, 7]])
    )
    assert sample_spacing(POINTS[:1]) == 0


@pytest.mark.parametrize("count", [100, 101, 12_345])
def test_probes_are_few_and_span_all_rows(count):
    rows = np.arange(count)[probes_of(count, 100)]
    assert 50 <= len(rows) <= 100
    assert rows[-1] >= 0.98 * count


def test_each_hole_counts_once_by_its_nearest_sample():
    spacing = HoleSpacing(POINTS, HOLES)
    to_holes = np.sort(cdist(POINTS, POINTS).reshape(96, 12, 8).min(axis=2))
    assert spacing.distances(POINTS, 3) == pytest.approx(to_holes[:, :3])
    assert spacing.distances(POINTS, 3, HOLES) == pytest.approx(to_holes[:, 1:4])
    assert spacing.gaps(slice(None, None, 5)) == pytest.approx(to_holes[::5, 1])
