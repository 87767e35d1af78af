import numpy as np
import pytest
import rasterio
from scipy import stats

from orecast import Grid, InputError, open_ensemble
from orecast.ensemble import Layout, MemoryEnsemble
from orecast.io.looks import look_of
from orecast.resource import summary
from orecast.tools import hosim, summarize
from support import read_bands, said, smooth_field, write_raster

VALUES = np.random.default_rng(0).lognormal(size=(2, 9, 3, 5, 7)).astype(np.float32)
VALUES[..., 1, 2] = np.nan
LAYOUT = Layout(Grid((10, 20, 30), (1, 2, 3), (7, 5, 3)), ("Cu", "Au"), 9)
ENSEMBLE = MemoryEnsemble(LAYOUT, {"tool": "test"}, VALUES)


@pytest.mark.parametrize("ending", ["tif", "nc"])
def test_the_maps_equal_numpys_whatever_the_window(tmp_path, monkeypatch, ending):
    monkeypatch.setattr(summary, "_VALUES_A_WINDOW", 9 * 15)
    above = np.stack([(cutoff < VALUES).mean(axis=1) for cutoff in (1, 2.5)], 1)
    expected = {
        "etype": VALUES.mean(axis=1),
        "deviation": VALUES.std(axis=1),
        "quantiles": np.percentile(VALUES, [5, 50], axis=1, method="weibull").swapaxes(0, 1),
        "probability": above + 0 * VALUES[:, :1],
    }
    paths = {name: tmp_path / f"{name}.{ending}" for name in expected}
    summarize(input=ENSEMBLE, cutoff="1,2.5", percentiles=(5, 50), **paths)
    for name, values in expected.items():
        np.testing.assert_allclose(read_bands(paths[name]), values.reshape(-1, 5, 7), rtol=1e-5)


def test_each_band_is_named(tmp_path):
    summarize(input=ENSEMBLE, variable="au", cutoff=0.3, probability=tmp_path / "p.tif")
    with rasterio.open(tmp_path / "p.tif") as file:
        assert file.descriptions == tuple(
            f"Au, probability above 0.3, z = {z}" for z in (31.5, 34.5, 37.5)
        )


def test_a_value_equal_to_the_cutoff_is_not_above_it(tmp_path):
    bands = write_raster(tmp_path / "other.tif", np.reshape([0.3, 0.3, 0.31, 0.1], (4, 1, 1)))
    result = summarize(input=bands, cutoff=0.3)
    assert result.data["probability"].read().item() == 0.25
    assert "each band counts as a realization" in said(result)


@pytest.mark.parametrize("ending", ["tif", "nc"])
def test_a_joint_condition_is_counted_within_each_realization(tmp_path, monkeypatch, ending):
    monkeypatch.setattr(summary, "_VALUES_A_WINDOW", 9 * 15)
    paths = {name: tmp_path / f"{name}.{ending}" for name in ("probability", "etype")}
    result = summarize(input=ENSEMBLE, condition="cu ≥ 0.8 and Au < 1.5", variable="Au", **paths)
    copper, gold = VALUES
    expected = ((copper >= 0.8) & (gold < 1.5)).mean(axis=0) + 0 * copper[0]
    np.testing.assert_allclose(read_bands(paths["probability"]), expected, rtol=1e-6)
    np.testing.assert_allclose(read_bands(paths["etype"]), gold.mean(axis=0), rtol=1e-5)
    assert look_of(str(paths["probability"]))["probability"]
    assert not result["warnings"]


def test_a_condition_that_is_idle_or_unused_is_told(tmp_path):
    assert "'Au < 500' holds in every cell" in said(summarize(input=ENSEMBLE, condition="Au < 500"))
    unused = summarize(input=ENSEMBLE, condition="Au < 1", etype=tmp_path / "e.tif")
    assert "--condition has no effect" in said(unused)


@pytest.mark.parametrize(("mean", "tolerance"), [(10, None), (-10, None), (10, 30)])
def test_the_chance_of_lying_near_the_etype_is_that_of_a_normal_law(mean, tolerance):
    values = stats.norm(mean, 2).ppf((np.arange(2000) + 0.5) / 2000).astype(np.float32)
    layout = Layout(Grid((0, 0), (1, 1), (1, 1)), ("V",), 2000)
    ensemble = MemoryEnsemble(layout, {"tool": "test"}, values.reshape(layout.shape))
    chance = summarize(input=ensemble, tolerance=tolerance).data["within"].read().item()
    reach = 10 * (tolerance or 15) / 100
    assert chance == pytest.approx(2 * stats.norm.cdf(reach / 2) - 1, abs=1 / 2000)


def test_the_limits_of_the_tolerance_are_within_it(tmp_path):
    bands = write_raster(tmp_path / "v.tif", np.reshape([[85, 0], [115, 0], [100, 0]], (3, 1, 2)))
    summarize(input=bands, within=tmp_path / "within.tif")
    assert read_bands(tmp_path / "within.tif").tolist() == [[[1, 1]]]
    assert look_of(str(tmp_path / "within.tif"))["probability"]


def test_a_simulators_own_maps_are_those_of_summarize(tmp_path):
    paths = {name: tmp_path / f"{name}.tif" for name in ("output", "etype", "probability")}
    run = hosim(training_image=smooth_field((30, 30)) + 5, realizations=5, seed=1, **paths)
    later = summarize(input=paths["output"])
    assert later["cutoffs"] == run["cutoffs"]
    assert "exceeding the mean" in said(run)
    for name in ("etype", "probability"):
        np.testing.assert_array_equal(read_bands(paths[name]), later.data[name].read())
    with pytest.raises(InputError, match=r"holds a summary \(E-type\)"):
        summarize(input=paths["etype"])
    with pytest.raises(InputError, match="is also an input"):
        summarize(input=paths["output"], etype=paths["output"])


ROCKS = MemoryEnsemble(
    Layout(Grid((0, 0), (1, 1), (4, 1)), ("rock",), 4, (), ((0, "waste"), (5, "ore"), (9, "dyke"))),
    {"tool": "test"},
    np.float32(
        [[5, 9, 0, np.nan], [5, 0, 5, np.nan], [5, 0, 9, np.nan], [5, 9, 9, np.nan]]
    ).reshape(1, 4, 1, 1, 4),
)


@pytest.mark.parametrize("ending", ["tif", "nc"])
def test_categories_give_shares_entropy_and_the_likeliest_with_its_legend(tmp_path, ending):
    shares = np.array([[0, 0.5, 0.25, np.nan], [1, 0, 0.25, np.nan], [0, 0.5, 0.5, np.nan]])
    expected = {
        "probability": shares,
        "entropy": [stats.entropy(shares, base=3)],
        "etype": [[5, 9, 9, np.nan]],  # In the tie, the first realization has 9.
    }
    paths = {name: tmp_path / f"{name}.{ending}" for name in expected}
    assert summarize(input=ROCKS, **paths)["categories"] == {"waste": 0, "ore": 5, "dyke": 9}
    for name, values in expected.items():
        np.testing.assert_allclose(read_bands(paths[name])[:, 0], values, rtol=1e-6)
    assert open_ensemble(paths["etype"]).categories == ROCKS.categories
    assert look_of(str(paths["entropy"]))["probability"]


def test_a_map_that_does_not_suit_the_kind_of_ensemble_is_refused(tmp_path):
    with pytest.raises(InputError, match="holds categories"):
        summarize(input=ROCKS, deviation=tmp_path / "map.tif")
    with pytest.raises(InputError, match="have no --condition"):
        summarize(input=ROCKS, condition="rock > 1")
    with pytest.raises(InputError, match="holds grades"):
        summarize(input=ENSEMBLE, entropy=tmp_path / "map.tif")
    with pytest.raises(InputError, match="no variable 'Cu'"):
        summarize(input=ROCKS, variable="Cu")
