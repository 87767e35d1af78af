"""Polygons as geologists draw them. The maps below have north at the top."""

import geopandas
import numpy as np
import pytest
import shapely
from shapely import box

from orecast import Grid, InputError
from orecast.io.domains.polygons import polygon_table, read_polygons
from orecast.progress import Log


def read(shapes, names, log=None, crs=None, **levels):
    layer = geopandas.GeoDataFrame({"name": list(names), **levels}, geometry=shapes, crs=crs)
    limits = ("bottom", "top") if levels else (None, None)
    return read_polygons(polygon_table(layer, log or Log()), "name", *limits)


def drawn(domains, columns, rows):
    """Each cell's domain, checked against the domain of its centre as a point."""
    grid = Grid((0, 0), (1, 1), (columns, rows))
    (labels,) = domains.paint(grid)
    centres = np.array([(x, y, 0) for y in grid.y for x in grid.x])
    np.testing.assert_array_equal(domains.locate(centres), labels.ravel())
    return ["".join((*domains.names, ".")[label] for label in row) for row in labels]


def test_holes_and_parts():
    holed = box(0, 0, 4, 3).difference(box(1, 1, 2, 2))
    parts = shapely.MultiPolygon([box(5, 0, 6, 1), box(4, 2, 6, 3)])
    assert drawn(read([holed, parts], "ab"), 6, 3) == ["aaaabb", "a.aa..", "aaaa.b"]


def test_a_bow_tie_keeps_both_wings():
    log, tie = Log(), shapely.Polygon([(0, 0), (6, 3), (6, 0), (0, 3)])
    (shares,) = read([tie], "a", log).cover(Grid((0, 0), (1, 1), (6, 3)))[1]
    wing = np.array([[3, 1, 0], [4, 4, 2], [3, 1, 0]]) / 4
    np.testing.assert_array_equal(shares, np.hstack([wing, wing[:, ::-1]]))
    assert "1 invalid polygon repaired" in log.warnings[0]


def test_parts_that_overlap_each_other_leave_no_hole():
    parts = shapely.MultiPolygon([box(0, 0, 3, 1), box(1, 0, 4, 1)])
    assert drawn(read([parts], "a"), 5, 1) == ["aaaa."]


@pytest.mark.parametrize("step", [1, -1])
def test_the_smaller_polygon_wins_an_overlap_in_any_order(step):
    log, shapes = Log(), [box(0, 0, 4, 2), box(3, 1, 5, 2)]
    assert drawn(read(shapes[::step], "ab"[::step], log), 5, 2) == ["aaabb", "aaaa."]
    assert "overlap" in log.warnings[0]


def test_an_outline_is_inside_and_neighbours_do_not_overlap():
    domains = read([box(0, 0, 2, 1), box(2, 0, 5, 1)], "ab", log := Log())
    points = np.array([(0, 0, 0), (2, 0.5, 0), (5, 1, 0), (5.001, 1, 0)])
    assert domains.locate(points).tolist() == [0, 0, 1, -1]
    assert not log.warnings


def test_features_without_area_or_name_are_counted():
    shapes = [box(0, 0, 1, 1), None, shapely.LineString([(0, 0), (3, 1)]), box(1, 0, 2, 1)]
    assert drawn(read(shapes, ["a", "b", "c", None], log := Log()), 3, 1) == ["a.."]
    assert "2 features with no area left out" in log.warnings[0]
    assert "1 feature with no name left out" in log.warnings[1]


def test_beds_meet_at_a_level_that_belongs_to_the_upper():
    beds = read([box(0, 0, 1, 1)] * 2, "ab", bottom=[0, 5], top=[5, 10])
    points = np.array([(0.5, 0.5, z) for z in (-1, 0, 5, 10, 11)])
    assert beds.locate(points).tolist() == [-1, 0, 1, 1, -1]
    with pytest.raises(InputError, match="elevations, not depths"):
        read([box(0, 0, 1, 1)], "a", bottom=[80], top=[20])


def test_a_long_edge_bends_when_it_is_projected():
    metres = read([box(-70, -24, -68, -23)], "a", crs=4326).projected("EPSG:32719")
    # About 20 m on each side of the parallel, which lies 340 m from the straight line.
    probes = geopandas.GeoSeries(shapely.points(-69, [-23.0002, -22.9998]), crs=4326)
    points = probes.to_crs(32719).get_coordinates().assign(z=0).to_numpy()
    assert metres.locate(points).tolist() == [0, -1]


def volume(domains, grid, ground=None):
    return domains.cover(grid, ground)[1].sum(dtype=float) * np.prod(grid.cell_size)


@pytest.mark.parametrize("azimuth", [0, 20])
def test_a_thin_diagonal_strip_and_a_ring_keep_their_volume(azimuth):
    grid = Grid((-300, -200, 0), (10, 8, 5), (60, 70, 4), azimuth=azimuth)
    strip = shapely.Polygon([(0, 0), (0.7, 0), (90.7, 90), (90, 90)])
    thin = read([strip], "a", bottom=[3], top=[11])
    assert volume(thin, grid) == pytest.approx(0.7 * 90 * 8, rel=1e-3)
    outer, inner = (shapely.Point(3, 4).buffer(radius, 500) for radius in (77, 31))
    ring = read([outer.difference(inner)], "a")
    assert volume(ring, grid) == pytest.approx(np.pi * (77**2 - 31**2) * 20, rel=1e-5)


def test_each_cell_has_its_own_share_of_a_polygon_that_overhangs_the_grid():
    corners = np.random.default_rng(0).uniform(-6, 16, (40, 2))
    domains = read([shapely.Polygon(corners), box(-90, -90, -80, 80)], "ab")
    grid = Grid((0, 0), (1, 2), (9, 5))
    x, y = np.meshgrid(grid.x, grid.y)
    cells = box(x - 0.5, y - 1, x + 0.5, y + 1)
    areas = shapely.area(shapely.intersection(cells, shapely.union_all(domains.shapes)))
    np.testing.assert_allclose(domains.cover(grid)[1][0], areas / 2, atol=1e-4)


def test_prisms_that_overlap_count_once_and_only_under_the_ground():
    shapes = [box(0.5, 0.5, 3.5, 2.5), box(2.25, 1, 4.25, 2)]
    domains = read(shapes, "ab", bottom=[0.5, 1.25], top=[2.5, 3.5])
    grid = Grid((0, 0, 0), (1, 1, 1), (5, 3, 4))
    assert volume(domains, grid) == pytest.approx(6 * 2 + 2 * 2.25 - 1.25 * 1.25)
    under = volume(domains, grid, lambda places: np.full(len(places), 2.25))
    assert under == pytest.approx(6 * 1.75 + 2 * 1 - 1.25 * 1)


def test_a_narrow_polygon_keeps_its_volume_within_a_host():
    vein = shapely.Polygon([(0, 0), (0.3, 0), (90.3, 100), (90, 100)])
    labels, shares = read([box(0, 0, 100, 100), vein], "ab").cover(Grid((0, 0), (1, 1), (100, 100)))
    assert shares.min() == 1
    assert np.sum(labels == 1) == pytest.approx(30, abs=1)
