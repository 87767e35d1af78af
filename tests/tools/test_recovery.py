import itertools
import tracemalloc

import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely
from ensembles import ensemble_of, saved
from scipy import stats

from orecast import InputError
from orecast.resource import summary
from orecast.tools import extract, joint_hosim, reblock, recovery, sgs, summarize
from support import run_cli, run_json, said, write_raster

RANDOM = np.random.default_rng(0)
VALUES = RANDOM.lognormal(size=(2, 12, 3, 4, 6)).astype(np.float32)
VALUES[..., 1, 2] = np.nan
NAMES, CELL, UTM = ("Cu_pct", "Au (g/t)"), (10, 10, 5), "EPSG:32719"
MODEL = ensemble_of(VALUES, NAMES, CELL)
CODES = RANDOM.choice([3, 7], VALUES.shape[1:])
ROCKS = ensemble_of(CODES, ("rock",), CELL, categories=((3, "oxide"), (7, "=fresh")))
DENSITIES = RANDOM.uniform(2, 4, VALUES.shape[1:]).astype(np.float32)
ONES = np.ones((1, 1, 2, 2))


def rows(result, statistic="realization", domain="all"):
    table = result.data
    return table[(table.statistic == statistic) & (table.domain == domain)]


def test_every_realization_equals_a_count_cell_by_cell():
    result = recovery(
        input=MODEL,
        cutoff=(2, 0.5, 2),
        condition="Au (g/t) < 3",
        domains=ROCKS,
        density_raster=ensemble_of(DENSITIES, cell=CELL),
    )
    table = result.data[result.data.statistic == "realization"]
    table = table.set_index(["domain", "cutoff", "realization"])
    groups = {"all": (3, 7), "oxide": (3,), "=fresh": (7,)}
    assert len(table) == 3 * 2 * 12
    for domain, cutoff, k in itertools.product(groups, (0.5, 2), range(12)):
        tonnes = copper = gold = 0.0
        for cell in np.ndindex(3, 4, 6):
            cu, au = (float(own[k][cell]) for own in VALUES)
            if cu >= cutoff and au < 3 and CODES[k][cell] in groups[domain]:
                mass = 500 * float(DENSITIES[k][cell])
                tonnes, copper, gold = tonnes + mass, copper + mass * cu, gold + mass * au
        assert table.loc[(domain, cutoff, k + 1)].drop("statistic").to_dict() == pytest.approx(
            {
                "tonnes": tonnes,
                "Cu_pct_grade": copper / tonnes,
                "Cu_pct_metal_t": copper / 100,
                "Au (g/t)_grade": gold / tonnes,
                "Au (g/t)_metal_oz": gold / 31.1034768,
            }
        )


def test_a_lognormal_deposit_follows_the_closed_form():
    sigma, cutoffs = 0.8, np.array([0.25, 0.5, 1, 2])
    scores = stats.norm.ppf((np.arange(40_000) + 0.5) / 40_000)
    deposit = ensemble_of(np.exp(sigma * scores - sigma**2 / 2).reshape(1, 1, 200, 200))
    found = rows(recovery(input=deposit, cutoff=cutoffs, density=2.5, thickness=4))
    # The tolerance is for the 40,000 quantiles that stand in for the law.
    for column, shift in (("tonnes", -sigma / 2), ("V_metal", sigma / 2)):
        share = stats.norm.cdf(-np.log(cutoffs) / sigma + shift)
        np.testing.assert_allclose(found[column], 400_000 * share, rtol=5e-4)


def test_p10_is_the_low_case_and_the_mean_row_multiplies():
    values = (np.arange(10) < np.arange(11)[:, None]) * np.arange(11)[:, None]  # k cells of k.
    result = recovery(input=ensemble_of(values.reshape(11, 1, 1, 10)), cutoff=(0.5, 99), density=1)
    first = result.data[result.data.cutoff == 0.5].set_index("statistic")
    assert first.tonnes[["P10", "P50", "P90", "mean"]].tolist() == pytest.approx([0.2, 5, 9.8, 5])
    assert first.V_metal[["P10", "P50", "P90", "mean"]].tolist() == pytest.approx(
        [0.2, 25, 96.2, 35]
    )
    assert first.V_grade[["P50", "mean"]].tolist() == [5.5, 7]  # One realization has no ore.
    assert result["curve"][0]["tonnes"] == pytest.approx([0.2, 5, 9.8])
    assert result["curve"][1] == {
        "cutoff": 99,
        "tonnes": [0] * 3,
        "grade": [None] * 3,
        "metal": [0] * 3,
        "grades": {"V": {"grade": [None] * 3, "metal": [0] * 3}},
    }


def test_a_grade_equal_to_the_cutoff_is_ore():
    model = ensemble_of([[[[0, 0.3, 0.7]]]])
    assert rows(recovery(input=model, cutoff="0,0.3,0.7", density=1)).tonnes.tolist() == [3, 2, 1]


@pytest.mark.parametrize(
    "values", [VALUES[0], 55 + VALUES[0], -VALUES[0], 0 * VALUES[0], 1e-6 * (VALUES[0] // 14)]
)
def test_default_cutoffs_start_with_all_ground_and_mean_what_they_say(values):
    model = ensemble_of(values)
    chosen = recovery(input=model, density=1)
    cutoffs = [point["cutoff"] for point in chosen["curve"]]
    assert len(cutoffs) <= 21
    assert all(float(f"{cutoff:.4g}") == cutoff for cutoff in cutoffs)
    assert chosen["curve"][0]["tonnes"] == [3 * 23] * 3
    pd.testing.assert_frame_equal(
        chosen.data, recovery(input=model, density=1, cutoff=cutoffs).data
    )


@pytest.mark.parametrize(
    ("crs", "options", "volume", "told"),
    [
        (None, {}, 100, "taken to be in metres"),
        (UTM, {}, 100, "for 1 m of thickness"),
        (None, {"length_unit": "km", "thickness": 0.25}, 25e6, "assume 2.7 t/m3"),
        (None, {"length_unit": "ft", "thickness": 2}, 2 * 3.048**2, ""),
        ("EPSG:2223", {"thickness": 2}, 2 * 3.048**2, "is 0.3048 m"),
    ],
)
def test_a_cells_volume_is_in_cubic_metres(crs, options, volume, told):
    result = recovery(input=ensemble_of(ONES, cell=10, crs=crs), **options)
    assert rows(result).tonnes.item() == pytest.approx(4 * volume * 2.7)
    assert told in said(result)


def test_elevations_are_in_the_unit_of_the_crs():
    result = recovery(input=ensemble_of(VALUES, NAMES, CELL, "EPSG:2223"))
    assert result["cell_volume"] == pytest.approx(500 * 0.028316846592)


def test_a_crs_that_stretches_the_ground_is_corrected(tmp_path):
    path = write_raster(tmp_path / "v.tif", ONES, corner=(0, 8.4e6), crs="EPSG:3857")
    counted = recovery(input=path)
    assert "areas 4.00 times" in said(counted)
    assert counted["cell_volume"] == pytest.approx(np.cos(np.radians(60)) ** 2, rel=0.005)


@pytest.mark.parametrize(
    ("name", "unit", "column", "metal"),
    [
        ("Fe", "%", "Fe_metal_t", 5000),
        ("Fe", "Fraction", "Fe_metal_t", 500_000),
        ("Zn_ppm", None, "Zn_ppm_metal_t", 0.5),
        ("Au ppb", None, "Au ppb_metal_kg", 0.5),
        ("AU_gpt", None, "AU_gpt_metal_oz", 16_075.37),
        ("Au_opt", None, "Au_opt_metal_oz", 551_155.7),
        ("S_kg/t", None, "S_kg/t_metal_t", 500),
        ("Cu_pct", ["none"], "Cu_pct_metal", 500_000),
    ],
)
def test_the_metal_in_a_million_tonnes_at_a_half(name, unit, column, metal):
    result = recovery(input=ensemble_of(ONES / 2, (name,), 500), density=1, grade_unit=unit)
    assert rows(result)[column].item() == pytest.approx(metal)


def test_polygons_in_another_crs_split_the_ground_without_counting_it_twice():
    boxes = [(0, 0, 40, 40), (0, 0, 20, 20), (51, 1, 52, 2), (70, 0, 80, 9)]
    pits = geopandas.GeoDataFrame(
        {"pit": ["all", "starter", "tiny", "far"], "floor": [5, 5, 0, 0]},
        geometry=[shapely.box(*box) for box in boxes],
        crs=UTM,
    ).to_crs(4326)
    model = ensemble_of(VALUES, NAMES, CELL, UTM)
    fields = {"domain_field": "pit", "domain_bottom": "floor"}
    result = recovery(input=model, domains=pits, **fields, cutoff=0, density=2)
    tonnes = result.data[result.data.statistic == "P50"].set_index("domain").tonnes
    expected = {"all_2": 30_030, "all": 22_000, "starter": 8000, "tiny": 30, "far": 0}
    assert tonnes.to_dict() == pytest.approx(expected)
    assert "36 of 69 cells with a grade left out" in said(result)
    assert "lies in: far" in said(result)
    as_one = recovery(input=model, domains=pits, domain_bottom="floor", cutoff=0, density=2).data
    assert set(as_one.domain) == {"all"}
    np.testing.assert_allclose(as_one.tonnes, 30_030)


def test_a_run_in_a_polygon_has_its_exact_tonnes_and_is_not_cut_twice():
    circle = geopandas.GeoSeries([shapely.Point(21, 19).buffer(17, 200)])
    x, y, grades = np.random.default_rng(0).uniform(1, 40, (3, 200))
    samples = pd.DataFrame({"X": x, "Y": y, "V": grades})
    run = sgs(samples=samples, value="V", domains=circle, cell_size=5, realizations=2, seed=1)
    for domains in (None, circle):
        found = recovery(input=run, domains=domains, cutoff=0, density=2, thickness=3).data
        np.testing.assert_allclose(found.tonnes, np.pi * 17**2 * 3 * 2, rtol=1e-4)


@pytest.mark.parametrize("rocks_too", [False, True])
def test_extracted_realizations_keep_their_rocks(rocks_too):
    whole = rows(recovery(input=MODEL, domains=ROCKS, cutoff=1), domain="oxide")
    rocks = extract(input=ROCKS, realization=(3, 7)) if rocks_too else ROCKS
    part = recovery(input=extract(input=MODEL, realization=(7, 3)), domains=rocks, cutoff=1)
    assert rows(part, domain="oxide").realization.tolist() == [7, 3]
    assert rows(part, domain="oxide").tonnes.tolist() == whole.tonnes.iloc[[6, 2]].tolist()


def test_too_few_realizations_of_rocks_start_over_aloud():
    result = recovery(input=MODEL, domains=extract(input=ROCKS, realization=(1, 2)))
    assert "realization 3 starts over with number 1" in said(result)


def test_a_density_map_reaches_through_the_levels_and_a_number_fills_its_gaps(tmp_path):
    path = write_raster(tmp_path / "sg.tif", [[2, 3, -9999], [0, 4, 4]], cell=20)
    with pytest.raises(InputError, match=r"no density for 12 of 69 cells.*give --density"):
        recovery(input=MODEL, density_raster=path)
    result = recovery(input=MODEL, density_raster=path, density=2.5, cutoff=0)
    assert set(rows(result).tonnes) == {3 * 500 * (4 * 2 + 3 * 3 + 4 * 2.5 + 8 * 4)}
    assert "which take 2.5 t/m3" in said(result)
    assert "is 0 in 12 cells" in said(result)


def test_density_may_be_bands_of_levels_or_a_simulated_variable(tmp_path):
    known = ~np.isnan(VALUES[0, 0])
    bands = write_raster(tmp_path / "levels.tif", DENSITIES[0], cell=10)
    tonnes = rows(recovery(input=MODEL, density_raster=bands, cutoff=1)).tonnes.iloc[0]
    assert tonnes == pytest.approx(500 * DENSITIES[0][VALUES[0, 0] >= 1].sum())
    joint = saved(ensemble_of([VALUES[0], DENSITIES + 0 * VALUES[0]], ("Cu", "SG"), CELL), bands)
    found = rows(recovery(input=joint, density_raster=f"{joint}:sg", cutoff=0))
    np.testing.assert_allclose(found.tonnes, 500 * DENSITIES[:, known].sum(axis=1), rtol=1e-6)
    with pytest.raises(InputError, match=r"as in 'levels\.tif:SG'"):
        recovery(input=joint, density_raster=joint)


def test_what_is_left_out_or_doubtful_is_told(tmp_path):
    patchy = VALUES.copy()
    patchy[1, :, 0, 0, :2] = np.nan
    result = recovery(input=ensemble_of(patchy, NAMES), cutoff=0, density=1)
    assert set(rows(result).tonnes) == {67}
    assert "2 cells with only some of the variables" in said(result)
    assert "No cell reaches a cutoff" in said(recovery(input=MODEL, cutoff=5000))
    assert "holds in no cell" in said(recovery(input=MODEL, condition="Cu_pct > 5000"))
    assert "smoother than" in said(recovery(input=summarize(input=MODEL).data["etype"]))
    assert "its data say g/t" in said(recovery(input=MODEL, grade_unit="%"))
    coded = recovery(input=write_raster(tmp_path / "v.tif", [[1, -9999]]), density=1)
    assert coded["curve"][0]["grade"] == [1] * 3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"input": ROCKS}, "Give them as --domains"),
        ({"input": ensemble_of(ONES, labels=("P10",))}, "holds a summary"),
        ({"input": ensemble_of(np.nan * ONES)}, "No cell of --input"),
        ({"input": ensemble_of(ONES, crs="EPSG:4326")}, "in degrees"),
        ({"input": ensemble_of(ONES, crs=UTM), "length_unit": "ft"}, "true CRS"),
        ({"input": ensemble_of(ONES), "domains": ROCKS}, "--domains has levels"),
        ({"input": ensemble_of(ONES), "density_raster": ensemble_of(DENSITIES)}, "has levels"),
        ({"domains": geopandas.GeoSeries([shapely.box(900, 0, 990, 90)])}, "Check their CRS"),
        ({"thickness": 3}, "Leave --thickness out"),
        ({"density": 2700}, "2700 kg/m3 is 2.7"),
        ({"density_raster": ensemble_of(-DENSITIES, cell=CELL)}, "is no density"),
        ({"density_raster": ROCKS}, "holds categories"),
        ({"density_raster": np.ones((2, 2))}, "no coordinates"),
        ({"grade_unit": "carats"}, "Use: %, g/kg"),
        ({"grade_unit": "%,%,%"}, "one for each of"),
        ({"grade_unit": "fraction"}, "more than pure metal"),
        ({"variable": "Zn"}, "no variable 'Zn'"),
        ({"percentiles": ()}, "--percentiles is empty"),
    ],
)
def test_bad_input_is_named_and_the_old_table_survives(tmp_path, options, message):
    (path := tmp_path / "old.csv").write_text("old")
    with pytest.raises(InputError, match=message):
        recovery(**{"input": MODEL, "output": path} | options)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("old.csv", "old")]


def test_the_files_hold_the_table_and_say_what_was_assumed(tmp_path):
    paths = {"output": tmp_path / "t.gpkg", "plot": tmp_path / "p.svg"}
    result = recovery(input=MODEL, domains=ROCKS, variable="au (g/t)", cutoff=1, **paths)
    written = geopandas.read_file(paths["output"])
    pd.testing.assert_frame_equal(written, result.data.astype({"realization": float}), False)
    for text in ("2.7 t/m³ (assumed)", "P10 (low) to P90 (high)", "=fresh", "Cutoff of Au (g/t)"):
        assert text in paths["plot"].read_text("utf-8")


def test_the_command_needs_only_the_ensemble(tmp_path):
    path = saved(MODEL, tmp_path / "model.nc")
    assert run_json("recovery", input=path)["curve"] == recovery(input=MODEL)["curve"]
    refused = run_cli("recovery", input=path, condition="Cu_pct > 0,5")
    assert (refused.returncode, refused.stderr.count("Error:")) == (2, 1)


@pytest.mark.parametrize(
    ("tool", "options", "output"),
    [
        (recovery, {"condition": "A > B"}, {"output": "t.csv"}),
        (reblock, {"block_size": 1, "density": 2}, {"output": "b.tif", "block_density": "d.nc"}),
        (summarize, {"condition": "A > B"}, {"probability": "p.tif", "within": "w.tif"}),
    ],
)
def test_no_tool_holds_the_ensemble(tmp_path, monkeypatch, tool, options, output):
    monkeypatch.setattr(summary, "_VALUES_A_WINDOW", 100_000)
    values = np.random.default_rng(0).integers(9, size=(2, 80, 1, 128, 128)).astype(np.float32)
    path = saved(ensemble_of(values, ("A", "B")), tmp_path / "model.tif")
    output = {name: tmp_path / file for name, file in output.items()}
    tool(input=ensemble_of(values[:, :1], ("A", "B")), **options, **output)  # Imports.
    tracemalloc.start()
    try:
        tool(input=path, **options, **output)
        assert tracemalloc.get_traced_memory()[1] < values.nbytes / 3
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("control", [0, 12])
def test_realizations_that_were_steered_to_one_histogram_bring_a_warning(control):
    images = list(np.random.default_rng(0).random((2, 20, 20)))
    given = {"training_image": images, "value": "a,b", "realizations": 2, "seed": 1}
    run = joint_hosim(**given, histogram_control=control)
    assert ("nearly the same histograms" in said(recovery(input=run.data))) == bool(control)
