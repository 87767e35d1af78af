import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import rasterio
from scipy import stats
from shapely import box

from orecast import InputError
from orecast.ensemble import Layout, MemoryEnsemble
from orecast.grid import Grid
from orecast.tools import _cumulants, cumulants
from support import (
    WALKER_SAMPLES,
    WALKER_TRUTH,
    read_bands,
    run_json,
    said,
    sample_table,
    smooth_field,
    write_raster,
)

IMAGE = np.exp(smooth_field((30, 40))).astype("float32")
STEPS = {"lag_size": 2, "lags": 4}


def ensemble(values, names=("V",), categories=()):
    """Of (variable, realization, row, column)."""
    grid = Grid((0, 0), (1, 1), values.shape[:1:-1])
    layout = Layout(grid, names, values.shape[1], categories=categories)
    return MemoryEnsemble(layout, {"tool": "test"}, values[:, :, None].astype("float32"))


def third(result, index=0):
    stack = result.data["third_order"]
    return stack.read(variable=stack.variables[index])


def test_the_command_compares_samples_with_a_raster_from_defaults(tmp_path):
    names = {"plot": "p.png", "third_order": "3.tif", "fourth_order": "4.nc"}
    paths = {flag: tmp_path / name for flag, name in (names | {"connectivity": "c.csv"}).items()}
    result = run_json("cumulants", input=WALKER_TRUTH, samples=WALKER_SAMPLES, value="V", **paths)
    sampled, true = result["maps"]
    assert true["skewness"] == pytest.approx(stats.skew(read_bands(WALKER_TRUTH), axis=None))
    assert sampled["skewness"] == pytest.approx(true["skewness"], abs=0.15)  # Unweighted: 0.46.
    own, replicates, truth, _ = read_bands(paths["third_order"])
    assert np.median(replicates) > 50
    assert np.corrcoef(own.ravel(), truth.ravel())[0, 1] > 0.5
    assert paths["plot"].read_bytes().startswith(b"\x89PNG")
    assert set(pd.read_csv(paths["connectivity"]).measure) == {"same body", "unbroken run"}
    assert paths["fourth_order"].stat().st_size and not result["warnings"]


def test_a_map_has_each_lag_at_its_coordinates_and_nodata_without_replicates(tmp_path):
    paths = {"third_order": tmp_path / "3.tif", "fourth_order": tmp_path / "4.tif"}
    raster = write_raster(tmp_path / "image.tif", IMAGE, cell=10)
    cumulants(input=raster, lag_size="30,100,20", lags=3, azimuths="90,0,270", **paths)
    z = stats.zscore(IMAGE.astype(float), axis=None)
    with rasterio.open(paths["third_order"]) as file:
        found, beyond = file.sample([(60, 100), (0, 300)], masked=True)
    expected = np.mean(z[10:, :-6] * z[10:, 6:] * z[:-10, :-6])
    assert found.tolist() == pytest.approx([expected, 20 * 34], rel=1e-5)
    assert beyond.tolist() == [None, 0]
    with rasterio.open(paths["fourth_order"]) as file:
        (levels,) = file.sample([(60, 100)])
    assert levels[4:].tolist() == [20 * 34, 20 * 32, 20 * 30, 20 * 28]


@pytest.mark.parametrize("shape", [(20, 24), (9, 10, 12)])
def test_samples_in_every_cell_give_the_maps_of_the_raster(tmp_path, shape):
    image = np.exp(smooth_field(shape, 1)).astype("float32")
    grid = Grid((0,) * len(shape), (1,) * len(shape), shape[::-1])
    samples = {"samples": sample_table(image, image.size)[0], "value": "V", "decluster": "none"}
    aims = {"azimuths": "90,0,180"} if len(shape) == 2 else {}
    result = cumulants(input=(image, grid), **samples, lag_size=1, **aims, plot=tmp_path / "p.svg")
    for stack in (result.data["third_order"], result.data["fourth_order"]):
        sampled, gridded = (stack.read(variable=name) for name in stack.variables)
        assert sampled == pytest.approx(gridded, abs=1e-4, nan_ok=True)
    assert result["directions"][2]["dip"] == (0 if aims else -90)


def test_realizations_are_averaged_and_their_range_is_kept(tmp_path):
    images = np.array([IMAGE, np.exp(smooth_field(IMAGE.shape, 3, seed=1))], "float32")
    both = ensemble(np.array([-images, images]), ("U", "V"))
    result = cumulants(input=both, variable="v", **STEPS, plot=tmp_path / "p.png")
    each = [cumulants(input=image, **STEPS) for image in images]
    assert third(result) == pytest.approx(np.mean([*map(third, each)], axis=0), abs=1e-5)
    runs = [r.data["connectivity"].query("measure == 'unbroken run'") for r in (result, *each)]
    assert runs[0].lowest.tolist() == np.minimum(runs[1].probability, runs[2].probability).tolist()
    with pytest.raises(InputError, match="Name one of: U, V"):
        cumulants(input=both)


def test_no_replicate_crosses_a_domain_boundary(tmp_path):
    shapes = [box(0, 0, 20, 30), box(20, 0, 40, 29), box(20, 29, 23, 30)]
    frame = gpd.GeoDataFrame({"name": ["west", "east", "tiny"]}, geometry=shapes)
    raster, domains = write_raster(tmp_path / "i.tif", IMAGE), {"domains": frame}
    samples = {"samples": sample_table(IMAGE, 1200)[0], "value": "V", "decluster": "none"}
    result = cumulants(
        input=raster, **samples, **domains, domain_field="name", **STEPS, plot=tmp_path / "p.png"
    )
    west = third(cumulants(input=IMAGE[:, :20], **STEPS))
    for index, figures in enumerate(result["maps"]):
        assert (figures["domain"] == "west") == np.allclose(third(result, index), west, atol=1e-4)
    assert len(result["maps"]) == 4
    assert "do not vary: tiny" in said(result)
    clipped = cumulants(input=raster, domains=frame[:1], clip_only=True, **STEPS)
    assert third(clipped) == pytest.approx(west)


def test_each_realization_is_cut_by_its_own_rock_types():
    codes = np.zeros((1, 2, 30, 40))
    codes[0, 0, :, :20] = codes[0, 1, :, 10:] = 1
    rocks = ensemble(codes, ("Rock",), ((0, "waste"), (1, "ore")))
    result = cumulants(input=ensemble(np.array([[IMAGE, IMAGE]])), domains=rocks, **STEPS)
    parts = [third(cumulants(input=part, **STEPS)) for part in (IMAGE[:, :20], IMAGE[:, 10:])]
    assert third(result, 1) == pytest.approx(np.mean(parts, axis=0), abs=1e-5)

    (ore,) = cumulants(input=rocks, variable="ore")["maps"]
    assert ore["skewness"] == pytest.approx(stats.skew(codes.reshape(2, -1), axis=1).mean())
    with pytest.raises(InputError, match="one to measure: waste, ore"):
        cumulants(input=rocks)


def test_connectivity_tells_channels_from_lenses_of_the_same_variogram():
    channels = -np.abs(smooth_field((150, 150), 3))
    found = []
    for image in (channels, -channels):
        table = cumulants(input=image, lag_size=10, percentiles="35,65").data["connectivity"]
        far = table.query("measure == 'same body' and side == 'high' and distance == 30")
        found.append(far.probability.mean())
    assert found[0] > 0.5 > 0.1 > found[1]


def test_a_large_grid_is_thinned_aloud(monkeypatch):
    image = smooth_field((200, 200)) > 0.7
    whole = third(cumulants(input=image, **STEPS))
    monkeypatch.setattr(_cumulants, "_MOST_HEADS", 15_000)
    result = cumulants(input=image, **STEPS)
    assert "15,000 random places" in said(result)
    assert third(result)[0] == pytest.approx(whole[0], abs=0.06)  # Four standard errors.


def test_too_few_replicates_are_said_plainly(tmp_path):
    samples = {"samples": WALKER_SAMPLES, "value": "V"}
    result = cumulants(**samples, lag_size=0.01, plot=tmp_path / "p.png")
    assert "mostly noise" in said(result)
    assert np.count_nonzero(~np.isnan(third(result)[0])) == 1


def test_a_raster_in_degrees_is_refused(tmp_path):
    with pytest.raises(InputError, match="Reproject"):
        cumulants(input=write_raster(tmp_path / "i.tif", IMAGE, 0.01, crs="EPSG:4326"))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"input": None}, "Give --input, --samples or both"),
        ({"input": np.ones((9, 9))}, "must vary"),
        ({"input": np.full((9, 9), np.nan)}, "at least 10 values"),
        ({"value": "V"}, "use --variable"),
        ({"samples": WALKER_SAMPLES}, "--value is missing"),
        ({"input": np.ones((3, 3, 3)), "samples": WALKER_SAMPLES, "value": "V"}, "2D and .* 3D"),
        ({"azimuths": "0,90", "dips": "0,10"}, "no dip"),
        ({"azimuths": "0,90,45", "dips": "0,0"}, "one dip for each"),
        ({"percentiles": "80,20"}, "must rise"),
    ],
)
def test_a_wrong_input_names_its_remedy(options, message):
    with pytest.raises(InputError, match=message):
        cumulants(**{"input": IMAGE} | options)
