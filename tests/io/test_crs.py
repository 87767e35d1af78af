import numpy as np
import pyproj
import pytest

from orecast.errors import InputError
from orecast.io import crs


def test_a_crs_is_its_horizontal_part_or_none():
    assert crs.describe(crs.as_wkt("EPSG:7415")) == "Amersfoort / RD New (EPSG:28992)"
    assert crs.as_wkt(" None") is crs.as_wkt('LOCAL_CS["Mine",UNIT["metre",1]]') is None
    assert crs.unit_in_metres("EPSG:2227") == pytest.approx(1200 / 3937)


@pytest.mark.parametrize("given", ["UTM please", "EPSG:5703", "EPSG:4978"])
def test_what_is_no_map_crs(given):
    with pytest.raises(InputError, match="--crs"):
        crs.as_wkt(given)


def test_longitude_comes_first_and_z_is_untouched():
    moved = crs.transform(np.array([[-69.0, 0, 7], [0, 95, 7]]), "EPSG:4326", "EPSG:32719")
    np.testing.assert_allclose(moved, [[500_000, 10_000_000, 7], [np.nan, np.nan, 7]], atol=1e-6)


def test_a_box_covers_its_bent_edges():
    corners = np.array([[-72.0, 40], [-66, 41]])
    low, _ = crs.transform_box(*corners, "EPSG:4326", "EPSG:32619")
    assert low[1] == pytest.approx(4_427_757, abs=1)  # 40 degrees north, on the central meridian


@pytest.mark.parametrize(
    ("points", "code"),
    [
        ([[-69, -23]], 32719),
        ([[5.7, 51]], 32631),
        ([[179, -17], [-179.5, -17]], 32760),
        ([[0, 88]], 32661),
    ],
)
def test_the_metric_crs_for_degrees(points, code):
    assert pyproj.CRS(crs.metric_for(np.array(points, float), "EPSG:4326")).to_epsg() == code


def test_web_mercator_doubles_lengths_at_sixty_degrees():
    north, south = np.array([[0, 8_399_738]]), np.array([[500_000, 7e6]])
    assert crs.scales_at(north, "EPSG:3857") == pytest.approx((2, 4), rel=0.01)
    assert crs.scales_at(south, "EPSG:32719") == pytest.approx((0.9996, 0.9996**2))
    assert "UTM zone 31N" in crs.true_to_scale(north, "EPSG:3857")
    assert crs.true_to_scale(south, "EPSG:32719") == "EPSG:32719"
