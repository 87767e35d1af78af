import numpy as np
import pytest

from orecast.grid import Grid
from orecast.stats.patterns import bodies, extremes, same_body, unbroken_run
from orecast.stats.templates import Arm, Cells, Points


def drawn(*rows):
    image = np.array([[{"#": 1, ".": 0, "?": np.nan}[mark] for mark in row] for row in rows])
    return Cells(Grid((0, 0), (1, 1), image.shape[::-1]), image[None])


def test_cells_share_a_body_around_a_bend_but_not_across_a_corner_or_nodata():
    cells = drawn(
        "#.#.#?#",
        "###..#.",
    )
    found = same_body(cells, bodies(cells, cells.values == 1), Arm(90, 0, 1, 7))
    assert found.replicates.tolist() == [8, 2, 4, 1, 3, 1, 1, 0]
    assert found.probability == pytest.approx([1, 1, 0.5, 0, 0, 0, 0, np.nan], nan_ok=True)


def test_bodies_reach_through_levels():
    image = np.zeros((2, 1, 3))
    image[0], image[1, 0, ::2] = 1, 1
    cells = Cells(Grid((0, 0, 0), (1, 1, 1), (3, 1, 2)), image)
    found = same_body(cells, bodies(cells, cells.values == 1), Arm(90, 0, 2, 1))
    assert (found.replicates[1], found.probability[1]) == (2, 1)


def test_a_run_is_not_broken_by_nodata_or_the_edge():
    cells = drawn("###.##?##")
    found = unbroken_run(cells, cells.values == 1, Arm(90, 0, 1, 4))
    assert found.replicates.tolist() == [7, 5, 2, 1, 0]
    assert found.probability == pytest.approx([1, 4 / 5, 2 / 5, 0, 0])


def test_runs_in_noise_fall_as_the_powers_of_the_share():
    random = np.random.default_rng(0)
    points = random.uniform(0, 100, (20_000, 3)) * [1, 1, 0]
    field = Points(points, random.random(20_000), random.uniform(0.5, 2, 20_000))
    found = unbroken_run(field, extremes(field, 40, True)[0], Arm(30, 0, 2, 4))
    assert found.probability == pytest.approx(0.6 ** np.arange(5), abs=0.02)


def test_extremes_follow_the_weights_and_survive_ties():
    field = Points(np.eye(4, 3), np.array([1.0, 2, 3, 4]), np.ones(4))
    assert (extremes(field, 25, False)[1], extremes(field, 75, True)[1]) == (1, 4)
    field = Points(np.eye(4, 3), field.values, np.array([7.0, 1, 1, 1]))
    assert extremes(field, 75, True)[0].tolist() == [False, True, True, True]
    rare = drawn("........#?")
    assert np.flatnonzero(extremes(rare, 75, True)[0]).tolist() == [8]
    assert np.flatnonzero(extremes(rare, 25, False)[0]).tolist() == [*range(8)]
