"""Sections of models whose values tell where they are."""

from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from ensembles import ensemble_of
from matplotlib.image import imread
from shapes import box, surface, write_obj

from orecast import InputError, tools

Z, Y, X = 2 * (np.indices((40, 60, 60))[:, :, ::-1] + 0.5)


def model(values, **more):
    return ensemble_of(values[None], cell=2.0, **more)


def slab(strike=30, dip=65, grade=3.0):
    """12 thick, through the middle."""
    turn, tilt = np.radians([strike, dip])
    across = ((X - 60) * np.cos(turn) - (Y - 60) * np.sin(turn)) * np.sin(tilt)
    return np.where(np.abs(across + (Z - 40) * np.cos(tilt)) < 6, grade, np.nan)


def slopes(found):
    """Of the picture's values: to the right, and upward."""
    row, column = np.nonzero(~np.isnan(found.data))
    places = np.column_stack([column, -row]) * found["pixel_size"]
    return np.linalg.lstsq(np.c_[places, np.ones(len(row))], found.data[row, column], rcond=None)[
        0
    ][:2]


@pytest.mark.parametrize("azimuth", [0, 35, 90, 200])
def test_a_section_runs_towards_its_azimuth_with_up_on_top(azimuth):
    turn = np.radians(azimuth)
    found = tools.section(input=model(X + 2 * Y + 5 * Z), azimuth=azimuth, through="60,60")
    assert slopes(found) == pytest.approx([np.sin(turn) + 2 * np.cos(turn), 5], abs=0.03)


def test_a_plan_has_north_up_at_its_elevation():
    found = tools.section(input=model(X + 2 * Y + 1000 * Z), view="plan", through=31)
    assert slopes(found) == pytest.approx([1, 2], abs=0.03)
    assert np.nanmean(found.data) == pytest.approx(31_180, abs=2)


@pytest.mark.parametrize("strike", [30, 110, 250])
def test_by_default_it_crosses_the_strike(strike):
    found = tools.section(input=model(slab(strike)))
    assert (found["strike"], found["dip"]) == pytest.approx((strike, 65), abs=2)
    assert found["azimuth"] == pytest.approx((strike + 90) % 180, abs=2)
    widths = np.sum(found.data == 3, axis=1) * found["pixel_size"]
    assert np.median(widths[widths > 0]) == pytest.approx(12 / np.sin(np.radians(65)), abs=1)


def test_a_projection_holds_all_the_metal():
    found = tools.section(input=model(values := slab()), view="long", projection=True)
    assert np.nansum(found.data) * found["pixel_size"] ** 2 == pytest.approx(
        8 * np.nansum(values), rel=0.01
    )
    assert np.nanmedian(found.data) == pytest.approx(3 * 12 / np.sin(np.radians(65)), rel=0.05)


def test_the_figure_has_holes_outlines_surface_scale_and_legend(tmp_path):
    rows = [(f"$DH{y}<", 61, y, z, z / 20) for y in (20, 60, 100) for z in range(1, 80, 2)]
    given = {
        "input": model(slab(0), names=("Au",), crs="EPSG:32633"),
        "samples": pd.DataFrame(rows, columns=["hole", "X", "Y", "Z", "Au"]),
        "domains": write_obj(tmp_path / "pit.obj", {"pit": box((50, 0, 20), (70, 120, 50))}),
        "topography": write_obj(tmp_path / "top.obj", {"top": surface(lambda x, y: 70 + x / 20)}),
        "through": "60,60",
        "breaks": "1,2.5",
        "crs": "EPSG:32633",
    }
    for ending in ("svg", "png", "pdf"):
        assert tools.section(**given, output=tmp_path / f"figure.{ending}")["holes"] == 1
    texts = {"".join(own.itertext()) for own in ElementTree.parse(tmp_path / "figure.svg").iter()}
    wanted = {"$DH60<", "Outline of pit", "Surface", "20 m", "1 to 2.5", "W", "E", "Elevation (m)"}
    assert wanted - texts == set()
    assert "$DH20<" not in texts
    assert imread(tmp_path / "figure.png").std() > 0.05
    assert (tmp_path / "figure.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"through": "5000,60", "azimuth": 0}, "from the nearest filled cell"),
        ({"through": 40}, "Give x,y"),
        ({"view": "plan", "through": "60,60"}, "Give its elevation"),
        ({"realization": 3}, "no realization 3"),
    ],
)
def test_bad_input_is_named_and_leaves_no_figure(tmp_path, changes, message):
    with pytest.raises(InputError, match=message):
        tools.section(input=model(slab()), output=tmp_path / "figure.png", **changes)
    assert list(tmp_path.iterdir()) == []
