import os
import subprocess
import sys

import numpy as np
import pytest
import rasterio
import xarray
from matplotlib.figure import Figure

from orecast import Grid, InputError, OrecastError, open_ensemble, tools
from orecast.ensemble import Layout, MemoryEnsemble
from support import DATA, RELEASED

FILES = RELEASED / "files"
CUBE = Grid((100, 200, 50), (10, 4, 5), (5, 3, 4))


def cube(variables=("Cu",), filled=np.s_[...], **details):
    layout = Layout(CUBE, variables, 3, **details)
    values = np.full(layout.shape, np.nan, np.float32)
    values[filled] = np.random.default_rng(0).lognormal(size=layout.shape)[filled]
    return MemoryEnsemble(layout, {}, values)


def drawn(ensemble, **choices):
    """The axes, and the array in their picture."""
    given = Figure().subplots()
    assert ensemble.plot(ax=given, **choices) is given
    given.figure.draw_without_rendering()
    return given, np.ma.filled(given.images[0].get_array(), np.nan)


def test_xarray_finds_the_value_that_gdal_has_at_a_place():
    cells = open_ensemble(DATA / "format_1_grades.tif").to_xarray()
    assert dict(cells.Au.sizes) == {"realization": 2, "z": 2, "y": 3, "x": 5}
    with rasterio.open(DATA / "format_1_grades.tif") as file:
        x, y = file.xy(2, 3)
        bands = dict(zip(file.descriptions, next(file.sample([(x, y)])), strict=True))
        assert rasterio.CRS.from_user_input(cells.Au.crs) == file.crs
    z = float(cells.z[1])
    assert cells.Au.sel(x=x, y=y, z=z, realization=2) == bands[f"Au, realization 2, z = {z:g}"]
    assert cells.Cu[..., 0, 0].isnull().all()


def test_xarray_keeps_the_numbers_of_an_extract():
    whole = open_ensemble(FILES / "sgs.tif")
    part = tools.extract(input=whole, realization=(3, 2)).data.to_xarray()
    xarray.testing.assert_identical(part, whole.to_xarray().sel(realization=[3, 2]))


def test_xarray_names_the_layers_of_a_summary():
    summary = cube(labels=("P10", "P50", "P90"))
    np.testing.assert_array_equal(summary.to_xarray().Cu.sel(layer="P90"), summary.read()[2])


def test_xarray_keeps_categories_through_a_file(tmp_path):
    open_ensemble(DATA / "format_1_rocks.tif").to_xarray().to_netcdf(tmp_path / "rocks.nc")
    rocks = xarray.load_dataset(tmp_path / "rocks.nc").rock
    assert (rocks.flag_values.tolist(), rocks.flag_meanings) == ([10, 30], "shale quartz_vein")
    assert rocks.dims == ("realization", "y", "x")
    assert "crs" not in rocks.attrs


def test_a_variable_named_like_a_dimension_gives_way():
    cells = cube(("z", "Cu")).to_xarray()
    assert list(cells) == ["z_value", "Cu"]
    assert cells.z.values.tolist() == [52.5, 57.5, 62.5, 67.5]


def test_without_xarray_the_message_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "xarray", None)
    with pytest.raises(OrecastError, match="pip install xarray"):
        cube().to_xarray()


def test_a_plan_shows_the_etype_of_the_fullest_level_with_north_up():
    ensemble = cube(filled=np.s_[:, :, 1, :, 1:])
    axes, picture = drawn(ensemble)
    np.testing.assert_allclose(picture, ensemble.read()[:, 1].mean(axis=0), 1e-6)
    assert axes.get_title() == "Cu, E-type of 3 realizations\nlevel 2, z = 57.5"
    assert (axes.get_xlim(), axes.get_ylim()) == ((100, 150), (200, 212))
    assert axes.images[0].origin == "upper"
    assert axes.images[0].colorbar.vmax == pytest.approx(np.nanpercentile(picture, 98))


def test_a_plan_shows_what_was_chosen_under_its_own_number():
    ensemble = cube(("Cu", "Au"), numbers=(4, 7, 9))
    axes, picture = drawn(ensemble, variable="au", realization=2, level=4)
    np.testing.assert_array_equal(picture, ensemble.read(variable="Au")[1, 3])
    assert axes.get_title() == "Au, realization 7\nlevel 4, z = 67.5"


def test_the_layers_of_a_summary_are_not_averaged():
    summary = cube(labels=("P10", "P50", "P90"))
    axes, picture = drawn(summary, level=1)
    np.testing.assert_array_equal(picture, summary.read()[0, 0])
    assert axes.get_title().startswith("Cu, P10")


def test_an_empty_level_is_drawn_empty():
    assert np.isnan(drawn(cube(filled=np.s_[:, :, 1]), level=1)[1]).all()


def test_the_likeliest_rock_has_the_colour_of_its_legend():
    rocks = open_ensemble(FILES / "sis.tif")
    axes, picture = drawn(rocks)
    legend, oxide = axes.get_legend(), (rocks.read() == 1).mean(axis=0) > 0.5
    assert [text.get_text() for text in legend.get_texts()] == ["oxide", "sulphide"]
    first, second = (patch.get_facecolor() for patch in legend.get_patches())
    np.testing.assert_allclose(picture, np.where(oxide[..., None], first, second))


def test_many_categories_differ_in_colour_and_nodata_is_clear():
    codes = np.append(np.arange(29) * 10, np.nan).astype(np.float32)
    names = tuple((int(code), f"${code:g}$") for code in codes[:-1])
    layout = Layout(Grid((0, 0), (1, 1), (6, 5)), ("rock",), 1, categories=names)
    colours = drawn(MemoryEnsemble(layout, {}, codes.reshape(layout.shape)))[1].reshape(30, 4)
    assert len(np.unique(colours.round(2), axis=0)) == 30
    assert colours[:, 3].tolist() == [1] * 29 + [0]


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"variable": None}, "Name one of: Cu, Au"),
        ({"level": 0}, "no level 0. Choose from 1 to 4"),
        ({"level": 2.5}, "no level 2.5"),
        ({"realization": 4}, "no realization 4"),
    ],
)
def test_a_wrong_choice_is_explained(choices, message):
    with pytest.raises(InputError, match=message):
        cube(("Cu", "Au")).plot(**{"variable": "Cu"} | choices)


def test_a_plan_needs_no_screen(tmp_path):
    script = "import sys, orecast; orecast.open_ensemble(sys.argv[1]).plot().figure.savefig('a')"
    blind = {k: v for k, v in os.environ.items() if not k.endswith(("DISPLAY", "MPLBACKEND"))}
    subprocess.run([sys.executable, "-c", script, FILES / "sgs.tif"], cwd=tmp_path, env=blind)
    assert (tmp_path / "a.png").stat().st_size > 5000
