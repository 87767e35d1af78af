import numpy as np
import pytest
from scipy.integrate import quad_vec
from scipy.spatial import geometric_slerp
from scipy.spatial.transform import Rotation

from orecast.deposit.composites import whole_holes
from orecast.geometry.desurvey import Paths, directions

COLLAR = np.array([500_000.0, 7_000_000.0, 1200.0])
RADIUS = 300.0


def one_hole(depths, direction, scale=1.0):
    depths = np.array(depths, float)
    return Paths(COLLAR[None], np.zeros(len(depths), int), depths, direction, scale)


def along(paths, depths, hole=0):
    return paths.locate(np.full(len(depths), hole), np.array(depths, float)) - paths.collars[hole]


def circle(depths, tilt):
    """Points and tangents of a circle through the origin, in a tilted plane."""
    turn = np.asarray(depths) / RADIUS
    points = RADIUS * np.column_stack([1 - np.cos(turn), 0 * turn, -np.sin(turn)])
    return tilt.apply(points), tilt.apply(np.column_stack([np.sin(turn), 0 * turn, -np.cos(turn)]))


@pytest.mark.parametrize("stations", [[0, 450], [0, 13, 200, 201, 450]])
@pytest.mark.parametrize("tilt", [(0, 0, 0), (25, -40, 110)])
def test_a_circular_arc_is_followed_between_stations_too(stations, tilt):
    tilt = Rotation.from_euler("xyz", tilt, degrees=True)
    depths = np.linspace(0, 450, 46)
    paths = one_hole(stations, circle(stations, tilt)[1])
    # A float64 near 7,000,000 is exact to 1e-9.
    np.testing.assert_allclose(along(paths, depths), circle(depths, tilt)[0], atol=1e-8)


@pytest.mark.parametrize(
    ("azimuth", "dip", "expected"),
    [
        (0, 0, (0, 100, 0)),
        (90, -60, (50, 0, -86.60254)),
        (210, 60, (-25, -43.30127, 86.60254)),
        (123, -90, (0, 0, -100)),
    ],
)
@pytest.mark.parametrize("station", [0, 40, 500])
def test_one_station_anywhere_gives_a_straight_hole(azimuth, dip, expected, station):
    paths = one_hole([station], directions(np.array([azimuth]), np.array([dip])))
    np.testing.assert_allclose(along(paths, [0, 100]), [(0, 0, 0), expected], atol=1e-5)


def test_many_holes_agree_with_integrating_their_directions():
    random = np.random.default_rng(1)
    hole, depth = np.repeat(np.arange(3), 4), np.cumsum(random.uniform(5, 60, (3, 4)), 1).ravel()
    direction = directions(random.uniform(-40, 40, 12) % 360, random.uniform(-85, -30, 12))
    paths = Paths(random.uniform(0, 1000, (3, 3)), hole, depth, direction)
    for index in range(3):
        at, towards = depth[hole == index], direction[hole == index]

        def tangent(s, at=at, towards=towards):
            place = np.interp(s, at, range(4))
            upper = min(int(place), 2)
            return geometric_slerp(towards[upper], towards[upper + 1], place - upper)

        depths = [2, at[1], (at[1] + at[2]) / 2, at[3] + 30]
        expected = [quad_vec(tangent, 0, end, points=at)[0] for end in depths]
        np.testing.assert_allclose(along(paths, depths, index), expected, atol=1e-6)


def test_depths_in_feet_shrink_the_path_and_not_the_collar():
    paths = one_hole([0], directions(np.array([90]), np.array([0])), 0.3048)
    np.testing.assert_allclose(along(paths, [100]), [(30.48, 0, 0)], atol=1e-8)


def test_a_trace_stays_on_the_arc_and_has_its_length():
    paths = one_hole([0, 450], circle([0, 450], Rotation.identity())[1])
    _, vertices = paths.traces(whole_holes(np.array([400.0])))
    centre = COLLAR + np.array([RADIUS, 0, 0])
    np.testing.assert_allclose(np.linalg.norm(vertices - centre, axis=1), RADIUS)
    # The chord of one degree is 1.3e-5 shorter than its arc.
    assert np.linalg.norm(np.diff(vertices, axis=0), axis=1).sum() == pytest.approx(400, rel=2e-5)
