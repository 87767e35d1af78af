import numpy as np
import pytest

from orecast import Grid, InputError
from orecast.grid import centres, crop, locate

GRID = Grid((100, 7_000_000, -20), (10, 5, 2), (4, 3, 5))


def test_every_centre_lies_in_its_own_cell():
    cells = np.indices(GRID.shape).reshape(3, -1).T
    np.testing.assert_array_equal(locate(GRID, centres(GRID, cells)), cells)
    np.testing.assert_array_equal(centres(GRID, cells)[0], [105, 7_000_012.5, -19])


def test_a_point_on_an_edge_goes_east_south_and_up_but_stays_on_the_grid():
    points = np.array([[110, 7_000_010, -18], GRID.origin, GRID.end])
    assert locate(GRID, points).tolist() == [[1, 1, 1], [0, 2, 0], [4, 0, 3]]


def test_a_cropped_grid_keeps_its_cells_in_place():
    part = crop(GRID, (slice(1, 3), slice(0, 2), slice(2, 4)))
    assert [*part.z, *part.y, *part.x] == [*GRID.z[1:3], *GRID.y[:2], *GRID.x[2:]]


@pytest.mark.parametrize(
    "parts", [((0, 0), (1, 1, 1), (2, 2)), ((0, 0), (0, 1), (2, 2)), ((0, np.nan), (1, 1), (2, 2))]
)
def test_an_impossible_grid_is_refused(parts):
    with pytest.raises(InputError, match="grid"):
        Grid(*parts)
