import numpy as np
import pytest

from orecast.stats.nearest import Tree, find_nearest


@pytest.mark.parametrize("count", [1, 16, 17, 33, 400])
@pytest.mark.parametrize(("most", "radius"), [(9, np.inf), (2, np.inf), (1, 6.0)])
def test_the_tree_finds_what_sorting_all_samples_finds(count, most, radius):
    random = np.random.default_rng(count)
    holes = random.integers(0, 12, count)
    # Upright holes on a lattice: many distances tie, and whole nodes belong to one hole.
    points = np.column_stack([holes % 4 * 4, holes // 4 * 4, random.integers(0, 8, count)]) * 1.0
    targets, skipped = random.integers(-3, 15, (60, 3)) * 1.0, random.integers(-1, 12, 60)
    nearest, counts = np.zeros((60, 9), np.int64), np.empty(60, np.int32)
    find_nearest(Tree.of(points, holes), targets, radius, most, holes, skipped, nearest, counts)
    for target, barred, found, number in zip(targets, skipped, nearest, counts, strict=True):
        gaps, expected = np.linalg.norm(points - target, axis=1), []
        for sample in np.argsort(gaps, kind="stable"):
            room = np.count_nonzero(holes[expected] == holes[sample]) < most
            if room and holes[sample] != barred and gaps[sample] <= radius:
                expected.append(sample)
        assert found[:number].tolist() == expected[:9]
