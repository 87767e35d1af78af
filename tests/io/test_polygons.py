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
    assert drawn(read([tie], "a", log), 6, 3) == ["a....a", "aaaaaa", "a....a"]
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
