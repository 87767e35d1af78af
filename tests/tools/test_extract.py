import numpy as np
import pandas as pd
import pytest
import rasterio

from orecast import Grid, InputError, open_ensemble
from orecast.ensemble import Layout, MemoryEnsemble
from orecast.tools import extract
from support import read_bands

GRID = Grid((100, 200, -30), (10, 5, 2), (4, 3, 5), "EPSG:28992")
VALUES = np.arange(2 * 3 * 60, dtype=np.float32).reshape(2, 3, 5, 3, 4)
ENSEMBLE = MemoryEnsemble(Layout(GRID, ("Cu", "Au"), 3), {"tool": "test"}, VALUES)


@pytest.mark.parametrize("ending", ["tif", "nc"])
def test_a_variable_and_realizations_stay_an_ensemble(tmp_path, ending):
    extract(input=ENSEMBLE, variable="Au", realization="3,1", output=tmp_path / f"a.{ending}")
    np.testing.assert_array_equal(open_ensemble(tmp_path / f"a.{ending}").read(), VALUES[1, [2, 0]])


@pytest.mark.parametrize("cut", [{"level": 2}, {"elevation": -28}, {"elevation": -26.1}])
def test_a_level_lies_where_it_did_and_keeps_its_number(tmp_path, cut):
    result = extract(input=ENSEMBLE, variable="Cu", realization=3, output=tmp_path / "a.tif", **cut)
    assert result["elevation"] == -27
    with rasterio.open(result["output"]) as file:
        assert (tuple(file.bounds), file.crs.to_epsg()) == ((100, 200, 140, 215), 28992)
        assert file.descriptions == ("Cu, realization 3",)
        np.testing.assert_array_equal(file.read(1), VALUES[0, 2, 1])


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ((100, 213, 140, 213), VALUES[0, 0, ::-1, 0, :]),
        ((125, 200, 125, 215), VALUES[0, 0, ::-1, ::-1, 2]),
        ((150, 202, 120, 202), np.c_[np.full(5, np.nan), VALUES[0, 0, ::-1, 2, :1:-1]]),
    ],
)
def test_a_section_runs_along_its_line_with_the_top_up(tmp_path, line, expected):
    extract(input=ENSEMBLE, section=line, output=tmp_path / "a.tif")
    np.testing.assert_array_equal(read_bands(tmp_path / "a.tif")[0], expected)
    with rasterio.open(tmp_path / "a.tif") as file:
        assert tuple(file.bounds) == (0, -30, np.hypot(*np.subtract(line[:2], line[2:])), -20)


def test_the_output_may_be_a_block_model(tmp_path):
    extract(input=ENSEMBLE, level=1, output=tmp_path / "a.csv")
    corner = pd.read_csv(tmp_path / "a.csv").set_index(["X", "Y", "Z"]).loc[135, 212.5, -29]
    assert (corner.Cu_1, corner.Au_3) == (VALUES[0, 0, 0, 0, 3], VALUES[1, 2, 0, 0, 3])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"variable": "Ag"}, "Name one of: Cu, Au"),
        ({"realization": 4}, "Choose from 1 to 3"),
        ({"elevation": 0}, "reach from z = -30 to -20"),
        ({"level": 1, "section": (0, 0, 1, 1)}, "Leave one out"),
        ({"section": (0, 0, 50, 50)}, "must cross the grid"),
    ],
)
def test_what_is_not_there_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        extract(input=ENSEMBLE, **options)
