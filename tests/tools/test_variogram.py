import json

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
from fields import drillholes, gaussian_values, peer_model
from scipy.spatial.distance import pdist
from shapely import box

from orecast import InputError
from orecast.tools import variogram
from support import JURA, MEUSE, WALKER_SAMPLES, WALKER_TRUTH, read_bands, run_json, said

WALKER = {"samples": WALKER_SAMPLES, "value": "V"}


def models(result):
    return result["model"]["models"]


def test_the_command_writes_every_output(tmp_path):
    names = {"output": "m.json", "plot": "p.png", "table": "t.csv", "map": "m.tif"}
    paths = {flag: tmp_path / name for flag, name in names.items()}
    result = run_json("variogram", **WALKER, **paths)
    assert json.loads(paths["output"].read_text()) == result["model"]
    (model,) = models(result)
    assert model["nugget"] + sum(s["sill"] for s in model["structures"]) == pytest.approx(1)
    # Isaaks and Srivastava find the greatest continuity at N14W.
    assert model["structures"][-1]["angles"][0] == pytest.approx(166, abs=10)
    assert paths["plot"].read_bytes().startswith(b"\x89PNG")
    (image,) = read_bands(paths["map"])
    assert np.array_equal(image, image[::-1, ::-1], equal_nan=True)
    assert pd.read_csv(paths["table"]).direction.nunique() == 2


def test_declustering_brings_the_model_near_the_exhaustive_variogram():
    truth, lags = read_bands(WALKER_TRUTH)[0], (5, 10, 20, 40)
    true = [np.mean((t[lag:] - t[:-lag]) ** 2) / 2 for lag in lags for t in (truth.T, truth)]
    vectors, errors = np.hstack([lag * np.eye(2) for lag in lags]), []
    for decluster in ("auto", "none"):
        (model,) = models(variogram(**WALKER, transform="raw", decluster=decluster))
        found = model["nugget"] + sum(
            peer_model(s["shape"], s["ranges"], s["angles"], s["sill"]).vario_spatial(vectors)
            for s in model["structures"]
        )
        errors.append(np.abs(np.log(found / true)).mean())
    # Every close pair lies in rich ground, so the short lags stay too high.
    assert errors[0] < min(0.25, errors[1] / 2)


@pytest.mark.parametrize("options", [{"transform": "raw"}, {"cutoff": 500}])
def test_the_table_holds_the_classical_estimator(tmp_path, options):
    lags = {"lag_size": 10.01, "lags": 8, "azimuths": 0, "tolerance": 90, "decluster": "none"}
    variogram(**WALKER, **lags, **options, table=tmp_path / "t.csv")
    samples, table = pd.read_csv(WALKER_SAMPLES), pd.read_csv(tmp_path / "t.csv")
    values = samples[["V"]] > 500 if "cutoff" in options else samples[["V"]]
    lag = np.rint(pdist(samples[["X", "Y"]]) / 10.01).astype(int)
    pairs, sums = np.bincount(lag)[:9], np.bincount(lag, pdist(values.astype(float)) ** 2)[:9]
    assert table.pairs.tolist() == pairs.tolist()
    assert table.gamma.to_numpy() == pytest.approx(sums / pairs / 2)


def test_meuse_is_continuous_along_its_river():
    (model,) = models(variogram(samples=f"{MEUSE}|layername=samples", value="zinc"))
    assert 15 < model["structures"][-1]["angles"][0] < 55  # It runs to the north-northeast.


def test_several_grades_get_one_valid_model(tmp_path):
    (model,) = models(variogram(samples=JURA, value="Cd,Ni,Zn", plot=tmp_path / "p.svg"))
    parts = np.array([model["nugget"], *(s["sill"] for s in model["structures"])])
    assert np.linalg.eigvalsh(parts).min() > -1e-12
    ranks = pd.read_csv(JURA)[["Cd", "Ni", "Zn"]].corr("spearman").to_numpy()
    assert parts.sum(axis=0) == pytest.approx(ranks, abs=0.15)


def test_each_rock_gets_an_indicator_model_and_a_rare_one_borrows():
    result = variogram(samples=JURA, value="Rock", decluster="none")
    shares = pd.read_csv(JURA).Rock.value_counts(normalize=True)
    assert len(models(result)) == len(shares)
    for model in models(result):
        share = shares[model["variables"][0]]
        sill = model["nugget"] + sum(s["sill"] for s in model["structures"])
        assert sill == pytest.approx(share * (1 - share), rel=0.01)
    assert "No variogram can be fitted to 'Portlandian'" in said(result)


def test_drillholes_get_a_down_hole_variogram_and_a_3d_map(tmp_path):
    holes = drillholes(25, 80, 4, 100)
    table = pd.DataFrame(holes.points, columns=[*"XYZ"]).assign(BHID=holes.holes)
    table["V"] = gaussian_values(holes.points, peer_model("spherical", (40,) * 3), 0.2)
    outputs = {"table": tmp_path / "t.csv", "map": tmp_path / "m.tif", "plot": tmp_path / "p.png"}
    assert "down-hole nugget" in said(
        variogram(samples=table, value="V", transform="raw", **outputs)
    )
    down = pd.read_csv(outputs["table"]).query("direction == 'down-hole'")
    assert down.pairs.tolist()[:3] == [25 * 19, 25 * 18, 25 * 17]
    assert len(read_bands(outputs["map"])) > 1


def test_domains_with_few_samples_or_none_borrow_a_model(tmp_path):
    shapes = [box(0, 0, 260, 280), box(0, 280, 60, 300), box(500, 0, 600, 100)]
    domains = gpd.GeoDataFrame({"name": ["large", "small", "void"]}, geometry=shapes)
    outputs = {"plot": tmp_path / "p.png", "map": tmp_path / "m.tif", "table": tmp_path / "t.gpkg"}
    result = variogram(**WALKER, domains=domains, domain_field="name", **outputs)
    assert [model["domain"] for model in models(result)] == ["large", "small", "void"]
    assert said(result).count("the shape fitted to all domains together") == 2
    assert np.isnan(read_bands(outputs["map"])[2]).all()


def test_an_edited_model_is_held_against_the_data(tmp_path):
    structure = {"shape": "Spherical", "sill": 60000, "ranges": 40}
    model = {"transform": "raw", "variables": "v", "nugget": 5000, "structures": [structure]}
    (tmp_path / "m.json").write_text(json.dumps({"format": 1, "models": [model]}))
    variogram(**WALKER, variogram=tmp_path / "m.json", table=tmp_path / "t.csv")
    table = pd.read_csv(tmp_path / "t.csv")
    expected = 5000 + peer_model("spherical", (40, 40), sill=60000).variogram(table.distance)
    assert table.model.to_numpy() == pytest.approx(expected)


def test_a_model_of_normal_scores_is_rescaled_and_steadied_aloud():
    structure = {"shape": "gaussian", "sill": 2, "ranges": 40}
    result = variogram(**WALKER, variogram={"format": 1, "models": [{"structures": [structure]}]})
    (model,) = models(result)
    assert (model["nugget"], model["structures"][0]["sill"]) == pytest.approx((0, 1), abs=0.002)
    assert model["nugget"] > 0
    assert "rescaled to 1" in said(result) and "moved to the nugget" in said(result)


def test_no_pairs_are_said_plainly(tmp_path):
    result = variogram(**WALKER, lag_size=0.01, plot=tmp_path / "p.png", table=tmp_path / "t.csv")
    assert "no pairs of samples lie within the longest lag" in said(result)
    assert "Raise --lag-size" in said(result)
    assert pd.read_csv(tmp_path / "t.csv").empty


def test_pure_nugget_is_said_plainly(tmp_path):
    noise = pd.DataFrame(np.random.default_rng(1).uniform(0, 100, (400, 3)), columns=[*"XYV"])
    result = variogram(samples=noise, value="V", plot=tmp_path / "p.png")
    assert (models(result)[0]["nugget"], models(result)[0]["structures"]) == (1, [])
    assert "pure nugget" in said(result)


def test_samples_on_one_line_have_a_variogram(tmp_path):
    points = np.c_[np.arange(300.0), np.zeros(300)]
    values = gaussian_values(points, peer_model("spherical", (12, 12)))[:, 0]
    line = pd.DataFrame({"X": points[:, 0], "Y": 0.0, "V": values})
    (model,) = models(variogram(samples=line, value="V", plot=tmp_path / "p.png"))
    assert 6 < model["structures"][0]["ranges"][0] < 24


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cutoff": 1e6}, "one side of --cutoff"),
        ({"cutoff": 5, "transform": "raw"}, "Leave one out"),
        ({"transform": "indicator"}, "give --cutoff"),
        ({"shapes": "linear"}, "Use: spherical"),
        ({"shapes": "cubic,cubic", "structures": 3}, "Leave --structures out"),
        ({"angles": "10,20,30"}, "no dip or rake"),
        ({"angles": 10, "isotropic": True}, "Leave one out"),
        ({"dips": 10}, "go with --azimuths"),
        ({"nugget": 1}, "share below 1"),
        ({"variogram": WALKER_TRUTH}, "variogram"),
    ],
)
def test_a_wrong_option_names_its_remedy(options, message):
    with pytest.raises(InputError, match=message):
        variogram(**WALKER, **options)
