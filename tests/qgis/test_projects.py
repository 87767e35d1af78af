"""Layers of a project, styles, models and cancelling. QGIS's side is in scenes.py."""

import itertools
import zipfile

import ezdxf
import geopandas
import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely
from deposits import holes, with_grades
from rasterio.transform import Affine
from shapes import block_model, block_volumes, box, write_obj

from orecast import Grid, open_ensemble
from orecast.ensemble import Layout
from orecast.io.rasters.ensembles import write_stack
from orecast.tools import hosim
from support import MEUSE, sample_table, smooth_field

SAMPLES = geopandas.read_file(MEUSE, layer="samples")


def test_selections_filters_edits_and_memory_layers_are_respected(qgis, tmp_path):
    means = qgis.play("subsets", tmp_path)
    zinc = SAMPLES.zinc
    assert means == pytest.approx(
        {
            "whole": zinc.mean(),
            "selected": zinc[zinc > 500].mean(),
            "filtered": zinc[zinc < 300].mean(),
            "memory": zinc[:40].mean(),
            "edited": zinc[1:].mean(),
            "filtered table": zinc[zinc < 200].mean(),
            "computed field": 2 * zinc.mean(),
            "weights in a memory sink": len(zinc),
        }
    )


def test_selected_polygons_and_a_raster_changed_in_qgis_are_respected(qgis, tmp_path):
    facts = qgis.play("domains", tmp_path)
    assert facts["all polygons"] == ["east", "west"]
    assert facts["selected polygons"] == ["west"]
    assert facts["grid cells"] == 3 * 2 - 1
    assert "28992" in facts["grid crs"]


def test_workflows_share_no_state_with_their_caller(qgis, tmp_path):
    field = np.exp(smooth_field((20, 20)))
    table, _ = sample_table(field, 80)
    table.assign(W=2 * table.V).to_csv(tmp_path / "samples.csv", index=False)
    assert qgis.play("two_workflows", tmp_path) == [["V"], ["W"], ["V"]]


def test_layers_reach_the_engine_with_their_own_cells_names_and_crs(qgis, tmp_path):
    corner = np.array([700_000, 5_000_000, 0])
    table = with_grades(holes(4, depth=20))
    points = table[[*"XYZ"]].to_numpy() + corner
    samples = geopandas.GeoDataFrame(table[["V"]], geometry=shapely.points(points), crs=32631)
    samples.to_file(tmp_path / "samples.gpkg")
    upright = Affine(10, 0, corner[0], 0, -20, corner[1] + 60)
    turned = Affine.translation(upright.c, upright.f) * Affine.rotation(-30)
    for name, place, width, more in (
        ("rotated.tif", turned * Affine.scale(10, -20), 6, {}),
        ("plain.tif", upright, 5, {"crs": 32631}),
        ("two.gpkg", upright, 3, {"crs": 32631, "raster_table": "first"}),
        (
            "two.gpkg",
            upright,
            4,
            {"crs": 32631, "raster_table": "second", "append_subdataset": True},
        ),
    ):
        size = {"width": width, "height": 3, "count": 1, "dtype": "float32"}
        with rasterio.open(tmp_path / name, "w", transform=place, **size, **more) as file:
            file.write(np.ones((1, 3, width), "float32"))
    with zipfile.ZipFile(tmp_path / "zipped.zip", "w") as archive:
        archive.write(tmp_path / "plain.tif", "plain.tif")
    corners = (corner + box((0, 0, -20), (60, 60, 0))).reshape(-1, 3)
    east = geopandas.GeoSeries(shapely.points(corners), crs=32631).to_crs(32632)
    drawing = ezdxf.new()
    for face in east.get_coordinates(include_z=True).to_numpy().reshape(-1, 3, 3):
        drawing.modelspace().add_3dface(face.tolist())
    drawing.saveas(tmp_path / "lode.dxf")

    facts = qgis.play("awkward_layers", tmp_path)
    assert facts["rotated"]["cell_size"][:2] == pytest.approx([10, 20])
    assert facts["rotated"]["azimuth"] == pytest.approx(30)
    assert [facts[name]["size"][0] for name in ("rotated", "zipped", "second")] == [6, 5, 4]
    assert facts["solids"][0]["volume"] == pytest.approx(60 * 60 * 20, rel=0.005)


def test_a_stored_proxy_login_is_used_and_the_engine_does_not_roam(qgis, tmp_path):
    facts = qgis.play("in_a_company", tmp_path)
    assert facts == {"login": ["ana", "p@ss"], "engine": ["orecast", "engine"]}


@pytest.mark.parametrize("crs", ["EPSG:28992", "EPSG:4326"])
def test_meuse_loads_styled_and_exactly_under_its_samples(qgis, tmp_path, crs):
    SAMPLES.to_crs(crs).to_file(tmp_path / "samples.gpkg")
    facts = qgis.play("meuse", tmp_path)
    under = np.array(facts["under samples"], float)
    assert np.isnan(under).sum() <= 2  # At the outline, a sample's cell may be centred beyond it.
    assert np.all(np.isnan(under) | (under == SAMPLES.zinc))
    assert {style["renderer"] for style in facts["styles"].values()} == {"singlebandpseudocolor"}
    assert facts["styles"]["PROBABILITY"]["range"] == [0, 1]
    low, high = facts["styles"]["OUTPUT"]["range"]
    assert SAMPLES.zinc.min() <= low < SAMPLES.zinc.median() < high <= SAMPLES.zinc.max()
    assert facts["progress"] == sorted(facts["progress"])
    assert facts["progress"][-1] > 50


@pytest.mark.parametrize("ending", ["tif", "nc"])
def test_a_3d_raster_opens_in_place_with_a_band_a_level(qgis, tmp_path, ending):
    grid = Grid((1000, 2000, -12), (10, 5, 4), (7, 5, 3), "EPSG:28992")
    cells = (np.ones(grid.shape), grid)
    made = hosim(
        training_image=smooth_field((9, 12, 12)),
        grid=cells,
        realizations=2,
        seed=1,
        output=tmp_path / f"in.{ending}",
    )
    facts = qgis.play("levels", tmp_path)
    assert facts["extent"] == [1000, 2000, 1070, 2025]
    assert facts["crs"] == "EPSG:28992"
    assert facts["north-east corner"] == made.data.read()[:, :, 0, -1].ravel().tolist()
    if ending == "tif":
        assert facts["bands"][4].endswith("value, realization 2, z = -6")
    if facts["version"] >= 33800:
        assert facts["elevations"] == [[-12, -8], [-8, -4], [-4, 0]]


def test_netcdf_lies_where_geotiff_does_with_any_crs_and_rotation(qgis, tmp_path):
    cases = list(itertools.product([None, "EPSG:32719", "EPSG:28992", "EPSG:2264"], [0, 30]))
    for n, (crs, azimuth) in enumerate(cases):
        layout = Layout(Grid((1000, 2000), (10, 10), (7, 5), crs, azimuth), ("V",), 1)
        for ending in ("tif", "nc"):
            values = np.arange(35, dtype="f4").reshape(layout.shape)
            write_stack(tmp_path / f"grid {n}.{ending}", layout, {}, values)
    places = qgis.play("netcdf_places", tmp_path)
    for n, (crs, _) in enumerate(cases):
        assert places[f"grid {n}.nc"] == places[f"grid {n}.tif"]
        assert (places[f"grid {n}.nc"][0], places[f"grid {n}.nc"][-1]) == (crs or "", 17)


def test_the_provider_answers_what_qgis_4_asks(qgis, tmp_path):
    facts = qgis.play("qgis_4", tmp_path)
    assert facts["pairs"] == [["GTiff", "tif"], ["GTiff", "tiff"], ["netCDF", "nc"]]
    assert facts["objects"] == [{ending: driver} for driver, ending in facts["pairs"]]
    assert facts["proxy"]["HTTPS_PROXY"] == "http://gate:80"


def test_drillholes_become_rock_types_with_a_legend_and_then_grades(qgis, tmp_path):
    random, holes = np.random.default_rng(0), [f"H{number}" for number in range(16)]
    east, north = np.indices((4, 4)).reshape(2, -1) * 20
    collars = pd.DataFrame({"hole": holes, "east": east, "north": north, "rl": 100})
    rows = pd.DataFrame({"hole": np.repeat(holes, 10), "from": np.tile(np.arange(0, 20, 2), 16)})
    rows["to"], deep = rows["from"] + 2, rows["from"] > random.uniform(2, 16, 16).repeat(10)
    tables = {
        "collars": collars,
        "intervals": rows.assign(Cu=random.uniform(0.1, 0.9, len(rows)) + deep),
        "lithology": rows.assign(rock=np.where(deep, "Pórfido", "Óxido")),
    }
    for name, table in tables.items():
        table.to_csv(tmp_path / f"{name}.csv", index=False)
    facts = qgis.play("cascade", tmp_path)

    rocks, grades, kriged = (
        open_ensemble(tmp_path / f"{n}.tif") for n in ("rocks", "cu", "kriged")
    )
    assert facts["composites"] == len(facts["errors"]) == len(rows)
    assert sorted(rocks.categories.values()) == ["Pórfido", "Óxido"]
    legend = {str(code): name for code, name in rocks.categories.items()}
    assert facts["legends"] == {"OUTPUT": legend, "ETYPE": legend}
    assert facts["renderers"] == ["singlebandpseudocolor"] * 3
    rich = next(code for code, name in rocks.categories.items() if name == "Pórfido")
    np.testing.assert_array_equal(grades.read() > 1, rocks.read() == rich)
    used = grades.record["model"]["variogram"]["models"][0]
    assert used["nugget"] == pytest.approx(facts["model"]["models"][0]["nugget"], abs=0.002)
    assert kriged.grid == rocks.grid
    assert np.nanmean(kriged.read()[0, 0]) > 1 > np.nanmean(kriged.read()[0, -1])


def test_a_model_chains_tools_and_stops_at_bad_input(qgis, tmp_path):
    qgis.play("save_model", tmp_path)
    model, output = tmp_path / "chain.model3", {"summary:etype": tmp_path / "etype.tif"}
    failed = qgis.attempt(model, field="gold", **output)
    assert failed.returncode != 0
    assert "has no field 'gold'" in failed.stderr
    assert not (tmp_path / "etype.tif").exists()
    qgis.run(model, field="zinc", **output)
    assert (tmp_path / "etype.tif").exists()


def test_a_cancel_ends_the_worker_and_keeps_the_old_file(qgis, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "old.tif").write_text("old")
    assert qgis.play("cancel", tmp_path) == {"cancelled": True, "to load": 0, "children": 0}
    assert [path.read_text() for path in (tmp_path / "out").iterdir()] == ["old"]


def test_wireframes_surfaces_and_block_models_come_from_files_and_layers(qgis, tmp_path):
    with_grades(holes()).to_csv(tmp_path / "holes.csv", index=False)
    west, east = box((1, 2, -33), (41, 92, -3)), box((50, 2, -33), (80, 92, -3))
    write_obj(tmp_path / "west.obj", west)
    (tmp_path / "west.wkt").write_text(shapely.multipolygons(shapely.polygons(west)).wkt)
    space = (drawing := ezdxf.new()).modelspace()
    for face in east:
        space.add_3dface(face.tolist())
    drawing.saveas(tmp_path / "east.dxf")
    ground = shapely.points([(x, y, -18) for x in (-50, 150) for y in (-50, 150)])
    geopandas.GeoSeries(ground, crs="EPSG:32633").to_file(tmp_path / "ground.gpkg")
    blocks = block_model(30, corner=np.array([-20, 40, -36]))
    blocks.to_csv(tmp_path / "blocks.csv", index=False)
    facts = qgis.play("wireframes", tmp_path)
    assert facts.pop("centre") == pytest.approx([blocks.XC.mean(), blocks.YC.mean()], abs=3)
    expected = {"files": 189_000, "list": 189_000, "dxf layer": 81_000, "3d polygons": 54_000}
    expected |= {"blocks": block_volumes(blocks).sum(), "rows": len(blocks)}
    assert facts == pytest.approx(expected, rel=1e-3)
