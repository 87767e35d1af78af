import numpy as np
import pytest
import trimesh
from shapes import FAR, ball, box, fold, surface, volume_of, winding_numbers

from orecast import Grid
from orecast.geometry.folds import fold_of_cells, fold_of_sheet
from orecast.geometry.meshes import closed
from orecast.geometry.shares import measure, share_out, shares_under
from orecast.geometry.solids import MOST_LEAK, Solids, leak, with_cavities
from orecast.grid import centres

RING = np.array(trimesh.creation.torus(1, 0.4).triangles)[..., [2, 0, 1]]
POINTS = np.random.default_rng(0).uniform(-1.5, 1.5, (600, 3))


def volumes(*meshes):
    return Solids([with_cavities(closed(mesh)) for mesh in meshes]).volumes()


@pytest.mark.parametrize("shift", [0, FAR])
def test_points_agree_with_the_winding_number(shift):
    inside = winding_numbers(RING, POINTS) > 0.5
    assert 30 < inside.sum() < 300
    found = Solids([closed(RING + shift)]).locate(POINTS + shift)
    np.testing.assert_array_equal(found == 0, inside)


def test_holes_and_flipped_and_repeated_faces_are_counted_and_do_no_harm():
    spoilt = np.delete(RING, [10, 500, 900], axis=0)
    spoilt[100:1100:200] = spoilt[100:1100:200, ::-1]
    shells = closed(np.vstack([spoilt, spoilt[40:44], spoilt[50:52, ::-1]]))
    assert shells.defects == (6, 5, 9, 0)
    inside = winding_numbers(RING, POINTS) > 0.5
    np.testing.assert_array_equal(Solids([shells]).locate(POINTS) == 0, inside)


def test_a_tenth_of_the_faces_may_be_missing_and_the_rest_wound_at_random():
    rng = np.random.default_rng(1)
    spoilt = RING[rng.random(len(RING)) > 0.1]
    spoilt = np.where(rng.random((len(spoilt), 1, 1)) < 0.5, spoilt, spoilt[:, ::-1])
    assert leak(closed(spoilt)) < MOST_LEAK
    assert volumes(spoilt)[0] == pytest.approx(volume_of(RING), rel=0.005)


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        ([box((0, 0, 0), (1, 1, 1)), box((0, 0, 1), (1, 1, 3))], 3),  # A shared wall.
        ([box((0, 0, 0), (1, 1, 1)), box((1, 1, 0), (2, 2, 1))], 2),  # A shared edge.
        ([box((0, 0, 0), (2, 2, 2)), box((1, 1, 1), (3, 3, 3))], 15),  # They overlap.
        ([box((0, 0, 0), (3, 3, 3)), box((1, 1, 1), (2, 2, 2))[:, ::-1]], 26),  # A cavity.
        ([box((0, 0, z), (9, 9, z + 1)) for z in range(3)], 243),  # Benches on one another.
        ([box((0, 0, 0), (2, 2, 2)), box((1, 1, 1), (3, 3, 3))[:, ::-1]], 15),
        ([box((0, 0, 0), (2, 2, 2)), box((0, 0, 0), (1, 1, 3))], 9),  # From one corner.
        ([box((0, 0, 0), (1, 1, 1)), box((0, 0, 0), (1, 1, 1))[:, ::-1]], 1),  # Both its sides.
        ([box((0, 0, 0), (1, 1, 1)), box((2, 0, 0), (3, 1, 1))[:, ::-1]], 2),  # Inside out.
        (
            [box((0, 0, 0), (1, 1, 1)), np.array([[[0, 0, 1], [1, 0, 1], [0.5, -1, 2]]])],
            1,
        ),  # A fin.
    ],
)
def test_shells_that_touch_or_hold_each_other(parts, expected):
    assert volumes(np.vstack(parts))[0] == pytest.approx(expected, rel=1e-3)


def test_faces_whose_corners_miss_each_other_are_stitched():
    shells = closed(RING + np.random.default_rng(0).normal(0, 5e-5, RING.shape))
    assert shells.defects == (0, 0, 0, 0)
    assert Solids([shells]).volumes()[0] == pytest.approx(volume_of(RING), rel=1e-3)


def test_a_ray_through_edges_and_corners_counts_each_once():
    places = np.indices((5, 5, 5)).reshape(3, -1).T - 1.0
    found = Solids([closed(box((0, 0, 0), (2, 2, 2)))]).locate(places)
    np.testing.assert_array_equal(found == 0, np.all((places >= 0) & (places < 2), axis=1))


def test_surfaces_and_bowls_leak_but_a_box_without_a_lid_is_closed():
    cube, sphere = box((0, 0, 0), (1, 1, 1)), ball()
    assert leak(closed(surface(lambda x, y: fold(x)))) > MOST_LEAK
    assert leak(closed(sphere[sphere[..., 2].mean(axis=1) < 0])) > MOST_LEAK
    lidless = cube[cube[..., 2].min(axis=1) < 1]
    assert leak(closed(lidless)) < MOST_LEAK
    assert volumes(lidless)[0] == pytest.approx(1)


@pytest.mark.parametrize("azimuth", [0, 25])
def test_shares_are_those_of_points_in_each_cell(azimuth):
    grid, solid = Grid((-2, -1.5, -1.2), (0.9, 0.7, 0.5), (4, 5, 5), None, azimuth), ball(detail=5)

    def ground(places):
        return 0.3 * places[:, 0]

    _, shares = measure(grid, Solids([closed(solid)]).pierce, 1, ground)
    offsets = np.random.default_rng(0).uniform(-0.5, 0.5, (20_000, 3))
    for cell in np.ndindex(grid.shape):
        points = centres(grid, cell + offsets)
        inside = (np.linalg.norm(points, axis=1) < 1) & (points[:, 2] < ground(points))
        assert shares[cell] == pytest.approx(inside.mean(), abs=0.015)


def test_the_ground_alone_cuts_cells_exactly():
    shares = shares_under(Grid((0, 0, 0), (1, 1, 2), (1, 1, 3)), lambda xy: 2.5 + 0 * xy[:, 0])
    assert shares.ravel().tolist() == [1, 0.25, 0]


def test_a_vein_thinner_than_half_a_cell_keeps_its_volume():
    vein = box((0, 0, 3), (20, 20, 3.3))
    vein[..., 2] += 0.17 * vein[..., 0]
    grid, solids = Grid((0, 0, 0), (1, 1, 1), (20, 20, 10)), [box((0, 0, 0), (20, 20, 10)), vein]
    parts, shares = measure(grid, Solids([closed(mesh) for mesh in solids]).pierce, 2, None)
    assert np.all(shares == 1)
    assert parts.shares[parts.labels == 1].max() < 0.5
    assert np.sum(share_out(parts, grid) == 1) == pytest.approx(20 * 20 * 0.3, abs=2)


def test_unfolding_flattens_a_steep_folded_sheet():
    x, y = np.random.default_rng(0).uniform(20, 180, (2, 200))
    on_it = np.column_stack([fold(x), y, x])
    grid = Grid((-64, 0, 0), (2, 4, 2), (24, 50, 100))
    inside = np.abs(grid.x - fold(grid.z)[:, None, None]) < 4 + np.zeros(grid.shape)
    steep = surface(lambda x, y: fold(x), 0, 200, 60)[..., ::-1]
    for found in (fold_of_cells(grid, 1.0 * inside, True), fold_of_sheet(steep)):
        assert np.std(on_it @ found.axes[2]) > 9
        assert np.std(found.unfolded(on_it) @ found.axes[2]) < 0.4
    assert fold_of_cells(grid, np.ones(grid.shape), True) is None
