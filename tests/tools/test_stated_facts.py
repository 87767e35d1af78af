"""What a file states is used: the solids, surfaces and block tables of tests/data/faults."""

import json

import ezdxf
import geopandas
import netCDF4
import numpy as np
import pandas as pd
import pyproj
import pytest
import shapely
from deposits import holes
from shapes import box, write_obj

from orecast import InputError, tools
from orecast.io.crs import Frame, as_wkt
from orecast.io.domains.block_tables import read_block_table
from orecast.io.domains.solids import read_solids
from orecast.io.domains.topography import heights_of, read_surface
from orecast.io.rasters.images import open_raster
from orecast.progress import Log
from support import DATA, said

FAULTS = DATA / "faults"
LOCAL = {"extent": (1000, 2000, 1040, 2020), "z_range": (300, 320), "cell_size": 5}
HIGH = {"z_range": (1000, 1020), "cell_size": 5}
NEVADA = HIGH | {"crs": "EPSG:26913", "extent": (500_000, 4_400_000, 500_040, 4_400_020)}
INDIA = HIGH | {"crs": "EPSG:32644", "extent": (350_000, 2_250_000, 350_040, 2_250_020)}


def simulate(case, **given):
    files = {n: str(FAULTS / case / given[n]) for n in {"domains", "grid", "topography"} & {*given}}
    usual = {"samples": FAULTS / case / "s.csv", "variogram": FAULTS / case / "v.json"}
    return tools.sgs(**usual | {"value": "Au", "realizations": 1, "seed": 1} | given | files)


def volume(run):
    return tools.recovery(input=run, density=1, cutoff=0)["curve"][0]["tonnes"][1]


def solids(path):
    found = read_solids([path], log := Log())
    return {solid["name"]: solid["volume"] for solid in found.figures["solids"]}, log


def blocks(table):
    return read_block_table(table, "--grid", Log()).blocks


@pytest.mark.parametrize(
    ("case", "given", "expected"),
    [
        ("block-mixed-codes", {"grid": "m.csv"}, 16_000),
        ("block-mixed-codes", {"domains": "m.csv"}, 16_000),
        ("cavity-same-winding", {"domains": "lode.obj", "cell_size": (5, 5, 2)}, 6800),
        ("datamine-rotated", {"domains": "m.csv"}, 8000),
        ("micromine-origin-row", {"domains": "m.csv"}, 8000),
        ("surpac-dtm", {"domains": "lode.dtm"}, 8000),
        ("surpac-dtm", {"domains": "lode.str"}, 8000),
        ("surpac-dtm", {"topography": "lode.dtm"} | LOCAL, 8000),
        ("tube-and-end-caps", {"domains": "lode.obj", "cell_size": 5}, 8000),
        ("vulcan-asc-blocks", {"domains": "m.asc"}, 16_000),
        ("dem-heights-in-feet", {"topography": "stateplane.tif"} | NEVADA, 8000),
        ("dem-heights-in-feet", {"topography": "compound.tif"} | NEVADA, 8000),
        ("dem-heights-in-feet", {"topography": "bandft.tif"} | NEVADA, 8000),
        ("gocad-axis-unit", {"topography": "ground.ts"} | LOCAL, 8000),
        ("topo-dxf-labels", {"topography": "ground.dxf"} | LOCAL, 6000),
        ("topo-dxf-labels", {"topography": "ground.dxf:CONTOURS"} | LOCAL, 6000),
        ("topo-point-at-zero", {"topography": "ground.csv"} | LOCAL, 8000),
        ("topo-points-no-fields", {"topography": "ground.geojson"} | INDIA, 8000),
        ("topo-table-in-degrees", {"topography": "ground.csv"} | INDIA, 8000),
    ],
)
def test_volumes(case, given, expected):
    assert volume(simulate(case, **given)) == pytest.approx(expected, rel=0.003)


def test_domains_of_blocks_follow_the_rule_for_categories():
    (joined,) = simulate("block-domain-spellings", domains="m.csv")["domains"]
    assert (joined["cells"], joined["samples"]) == (8, 16)
    mixed = simulate("block-mixed-codes", domains="m.csv")["domains"]
    assert [domain["name"] for domain in mixed] == ["1", "2a"]


def test_a_rotated_datamine_model_lies_at_its_world_origin():
    table = pd.read_csv(FAULTS / "datamine-rotated/m.csv")
    for azimuth in (5, 130):
        found = blocks(table.assign(ANGLE1=azimuth))
        east, north = 5 * (np.sin(t := np.radians(azimuth)) * np.array([1, -1]) + np.cos(t))
        assert found.centres[0] == pytest.approx([1000 + east, 2000 + north, 305])
    grid = blocks(table).grid
    assert (*grid.origin, grid.azimuth) == pytest.approx((1000, 2000, 300, 5), abs=1e-3)
    with pytest.raises(InputError, match="ANGLE and ROTAXIS"):
        blocks(table.assign(ANGLE2=20))


def test_datamine_s_parents_are_those_that_it_states():
    i, j = np.mgrid[:16, :3].reshape(2, -1)
    floor = np.where(j == 1, 112.5, 102 + 0.1 * i)
    height = np.where(j == 1, 7.5, 8 - 0.1 * i)
    seam = pd.DataFrame({"XC": 501.25 + 2.5 * i, "YC": 705 + 10 * j, "ZC": floor + height / 2})
    seam = seam.assign(XINC=2.5, YINC=10, ZINC=height, XMORIG=500, YMORIG=700, ZMORIG=100)
    grid = blocks(seam.assign(NX=9, NY=5, NZ=4, IJK=20 * (i // 4) + 4 * j + (j == 1))).grid
    assert (grid.origin, grid.cell_size, grid.size) == ((500, 700, 100), (10, 10, 10), (4, 3, 2))


def test_micromine_s_corners_and_rotation_row(tmp_path):
    lines = (FAULTS / "micromine-origin-row/m.csv").read_text().splitlines()

    def read(word, *more):
        rows = [*lines[:2], lines[2].replace("Centre", word), *more, *lines[3:]]
        (tmp_path / "m.csv").write_text("\n".join(rows))
        return blocks(tmp_path / "m.csv")

    assert read("Lower corner").grid.origin == (1005, 2005, 305)
    assert len(read("Centre", "0,0,0,1000,2000,300,").centres) == 8
    with pytest.raises(InputError, match="not rotated"):
        read("Centre", "30,0,0,1000,2000,300,")
    with pytest.raises(InputError, match=r"Line 3.*centres"):
        read("7")
    (tmp_path / "m.csv").write_text("\n".join(lines[:2] + lines[3:]).replace("ore", "mineralized"))
    assert blocks(tmp_path / "m.csv").centres.mean(axis=0).tolist() == [1020, 2010, 305]


def test_surpac_counts_the_ends_of_segments_among_its_records(tmp_path):
    strings, triangles = (
        (FAULTS / f"surpac-dtm/lode.{ending}").read_text().splitlines() for ending in ("str", "dtm")
    )
    strings.insert(6, "0, 0.000, 0.000, 0.000,")
    for row, line in enumerate(triangles[4:-1], 4):
        numbers = [int(cell) for cell in line.split(",")[:4]]
        triangles[row] = ", ".join(map(str, [numbers[0], *(n + (n > 4) for n in numbers[1:])]))
    (tmp_path / "a.dtm").write_text("\n".join(triangles))
    with pytest.raises(InputError, match=r"a\.str.*one folder"):
        solids(tmp_path / "a.dtm")
    (tmp_path / "a.str").write_text("\n".join(strings))
    assert solids(tmp_path / "a.dtm")[0] == {"a": pytest.approx(8000, rel=1e-3)}


def test_a_closed_polygon_mesh_keeps_its_closing_faces(tmp_path):
    drawing = ezdxf.new()
    ring = drawing.modelspace().add_polymesh((12, 4))
    for m, n in np.ndindex(12, 4):
        radius, z = ((20, 0), (30, 0), (30, 10), (20, 10))[n]
        ring.set_mesh_vertex(
            (m, n), (radius * np.cos(m * np.pi / 6), radius * np.sin(m * np.pi / 6), z)
        )
    ring.close(True, True)
    drawing.saveas(tmp_path / "ring.dxf")
    found, log = solids(tmp_path / "ring.dxf")
    assert (found, log.warnings) == ({"ring": pytest.approx(3 * (900 - 400) * 10, rel=0.003)}, [])


def test_the_layers_of_a_drawing(tmp_path):
    drawing = ezdxf.new("R2004")
    cube, pair = drawing.blocks.new("cube"), drawing.blocks.new("pair")
    for face in box((0, 0, 0), (10, 10, 10)):
        cube.add_3dface(face.tolist())
    drawing.layers.add("old").freeze()
    for place, layer in enumerate(["Ore", "ORE", "\u0420\u0443\u0434\u0430", "old"]):
        pair.add_blockref("cube", (20 * place, 0, 0), dxfattribs={"layer": layer})
    drawing.modelspace().add_blockref("pair", (0, 0, 0))
    drawing.modelspace().add_3dsolid(dxfattribs={"layer": "stope"}).sat = ["700 0 1 0"]
    drawing.saveas(tmp_path / "a.dxf")
    found, log = solids(tmp_path / "a.dxf")
    assert found == pytest.approx({"ORE": 2000, "\u0420\u0443\u0434\u0430": 1000}, rel=0.003)
    assert all(word in " ".join(log.warnings) for word in ("3DSOLID", "stope", "Frozen", "old"))
    assert solids(f"{tmp_path / 'a.dxf'}:old")[0] == {"old": pytest.approx(1000, rel=0.003)}


def test_copies_of_a_mesh_count_by_its_faces(tmp_path):
    drawing = ezdxf.new()
    with drawing.blocks.new("part").add_mesh().edit_data() as mesh:
        mesh.vertices, mesh.faces = np.eye(3).tolist(), [[0, 1, 2]] * 5000
    drawing.modelspace().add_blockref("part", (0, 0, 0)).grid((50, 50), (2, 2))
    drawing.saveas(tmp_path / "copies.dxf")
    with pytest.raises(InputError, match=r"12,50\d,\d+ entities"):
        solids(tmp_path / "copies.dxf")


def test_two_solids_of_several_parts_each(tmp_path):
    parts = {}
    for name, west in (("main", 0), ("splay", 50)):
        faces = box((west, 0, 0), (west + 10, 10, 20))
        level = np.ptp(faces[..., 2], axis=1) == 0
        parts |= {name: faces[~level], f"{name} caps": faces[level]}
    found, log = solids(write_obj(tmp_path / "a.obj", parts))
    assert (found, log.warnings) == (pytest.approx({"main": 2000, "splay": 2000}, rel=0.003), [])


def test_single_precision(tmp_path):
    import trimesh

    faces = box((0, 7_400_000.1, 0), (50, 7_400_000.9, 50))
    trimesh.Trimesh(faces.reshape(-1, 3), np.arange(36).reshape(-1, 3)).export(tmp_path / "a.stl")
    assert "steps of 0.5" in solids(tmp_path / "a.stl")[1].warnings[0]
    header = [
        "ply",
        "format ascii 1.0",
        "element vertex 36",
        *(f"property float {a}" for a in "xyz"),
    ]
    header += ["element face 12", "property list uchar int vertex_indices", "end_header"]
    rows = [" ".join(map(str, corner)) for corner in faces.reshape(-1, 3)]
    rows += [f"3 {n} {n + 1} {n + 2}" for n in range(0, 36, 3)]
    (tmp_path / "a.ply").write_text("\n".join([*header, *rows, ""]))
    found, log = solids(tmp_path / "a.ply")
    assert (found, log.warnings) == ({"a": pytest.approx(2000, rel=0.003)}, [])


def test_concave_and_holed_faces_cover_only_themselves(tmp_path):
    bench = [(20, 10), (10, 10), (10, 20), (0, 20), (0, 0), (20, 0)]
    floor = [(10, 10), (20, 10), (20, 20), (10, 20)]
    lines = [f"v {x} {y} {z}" for ring, z in ((bench, 50), (floor, 0)) for x, y in ring]
    (tmp_path / "a.obj").write_text("\n".join([*lines, "f 1 2 3 4 5 6", "f 7 8 9 10"]))
    rim = shapely.box(0, 0, 30, 30) - shapely.Polygon(floor)
    layer = geopandas.GeoDataFrame(
        geometry=shapely.force_3d([rim, shapely.Polygon(floor)], [50, 0])
    )
    for given in (tmp_path / "a.obj", layer):
        ground = heights_of(read_surface(given, "--topography", Frame(None), Log()))
        assert ground(np.array([[12.0, 12], [5, 15], [15, 5]])).tolist() == [0, 50, 50]


@pytest.mark.parametrize(
    ("crs", "fields", "z"), [("EPSG:26913+6360", {}, 1000), (26913, {"Elev_ft": [1000] * 4}, 0)]
)
@pytest.mark.parametrize("as_lines", [False, True])
def test_a_layer_s_heights_in_feet(crs, fields, z, as_lines):
    corners = np.array([(0, 0, z), (9, 0, z), (9, 9, z), (0, 9, z)]) + np.array([5e5, 44e5, 0])
    lines = shapely.linestrings(np.stack([corners, np.roll(corners, 1, axis=0)], axis=1))
    layer = geopandas.GeoDataFrame(
        fields, geometry=lines if as_lines else shapely.points(corners), crs=crs
    )
    triangles = read_surface(layer, "--topography", Frame(as_wkt("EPSG:26913")), Log())
    assert triangles[..., 2] == pytest.approx(304.8, rel=1e-5)


def test_the_units_and_the_mapping_of_netcdf(tmp_path):
    with netCDF4.Dataset(tmp_path / "a.nc", "w") as file:
        for axis, unit, step in (("z", "ft", 32.8084), ("y", "m", 10), ("x", "kilometers", 0.01)):
            file.createDimension(axis, 3)
            file.createVariable(axis, "f8", axis)[:] = step * np.arange(3)
            file[axis].units = unit
        file.createVariable("crs", "i4").crs_wkt = as_wkt("EPSG:28992")
        file.createVariable("V", "f4", (*"zyx",)).grid_mapping = "crs: x y"
    grid = open_raster(tmp_path / "a.nc", "--grid", Log()).grid
    assert grid.cell_size == pytest.approx((10, 10, 10))
    assert "Amersfoort" in grid.crs


def test_web_mercator_gives_the_tonnes_on_the_ground():
    folder = FAULTS / "study-web-mercator"
    tables = {"collars": folder / "collars.csv", "intervals": folder / "assays.csv"}
    assert "UTM zone 33N" in tools.composite(**tables, crs="EPSG:3857", length=4)["crs"]
    given = {"samples": tools.composite(**tables, length=4).data, "crs": "EPSG:3857", "seed": 1}
    given |= {"value": "Zn_pct", "domains": folder / "lode.obj", "realizations": 1}
    run = tools.sgs(**given, cell_size=10)
    assert volume(run) == pytest.approx(120_000, rel=0.01)
    cells = pd.DataFrame(np.mgrid[:200:20, :200:20, 84:96:4].reshape(3, -1).T, columns=[*"XYZ"])
    kept = tools.sgs(**given | {"domains": None}, grid=cells + np.array([1669782, 8399728, 0]))
    assert "3857" in kept["grid"]["crs"]
    assert volume(kept) == pytest.approx(120_000, rel=0.01)


def test_a_stretch_that_no_zone_mends_is_named():
    run = tools.krige(samples=FAULTS / "wide-degrees-one-zone/s.csv", value="Mn", cell_size=2e5)
    assert "up to 1.32 times" in json.dumps(run["warnings"])


def test_columns_are_paired_and_depths_go_down():
    grid = simulate("yttrium-as-northing", value="Ce", cell_size=5)["grid"]
    assert grid["origin"][1] == pytest.approx(2000, abs=10)
    for named in ({}, {"z": "Depth"}):
        run = tools.decluster(samples=FAULTS / "samples-by-depth/s.csv", value="Ni", **named)
        assert (run["samples"], set(run.data.geometry.z)) == (36, {-1, -3, -5, -7})
        assert "taken as depths" in said(run)


def test_points_of_holes_take_their_cells_whatever_the_other_rows_are():
    cells = {"extent": LOCAL["extent"], "z_range": (300, 310), "cell_size": (2, 2, 1)}
    run = simulate("onto-points-on-pattern", **cells)
    regular, irregular = (
        tools.extract(input=run, onto=FAULTS / "onto-points-on-pattern" / name).data.Au_1
        for name in ("points.csv", "points_plus_one.csv")
    )
    assert regular.tolist() == irregular[:-1].tolist()


def test_rock_names_in_any_script_stay_apart_in_a_drawing(tmp_path):
    names = ["\u0420\u0443\u0434\u0430", "\u0416\u0438\u043b\u0430"]
    logs = holes(3, depth=20)
    logs["rock"] = np.where(logs.Z > -10, *names)
    tools.domains(samples=logs, value="rock", realizations=1, seed=1, solids=tmp_path / "a.dxf")
    assert set(solids(tmp_path / "a.dxf")[0]) == set(names)


def test_a_row_s_text_stays_text(tmp_path):
    rows = pd.DataFrame({"X": [1005], "Y": [2005], "Z": [302], "note": ["@SUM(1)"], "lab": ["-"]})
    tools.extract(input=simulate("surpac-dtm", **LOCAL), onto=rows, output=tmp_path / "a.csv")
    assert ",'@SUM(1),-," in (tmp_path / "a.csv").read_text("utf-8")


@pytest.mark.parametrize("names", ["Easting_MGA94 Northing_MGA94", "ESTE_X NORTE_Y", "E N"])
def test_yttrium_is_no_northing(names):
    table = pd.read_csv(FAULTS / "yttrium-as-northing/s.csv")
    table = table.rename(columns=dict(zip(["XC", "YC"], names.split(), strict=True)))
    assert tools.decluster(samples=table, value="Ce").data.geometry.y.min() == 2000


def test_a_mesh_s_projection_file_gives_its_heights_too(tmp_path):
    path = write_obj(tmp_path / "a.obj", box((3e6, 1.7e6, 900), (3e6 + 100, 1.7e6 + 100, 1000)))
    (tmp_path / "a.prj").write_text(pyproj.CRS("EPSG:2232+6360").to_wkt())
    metric = as_wkt("EPSG:26913")
    assert read_solids([path], Log()).projected(metric).bulk[0] == pytest.approx(28_317, rel=0.005)
    ground = read_surface(path, "--topography", Frame(metric), Log())
    assert ground[..., 2].max() == pytest.approx(304.8, rel=1e-5)


@pytest.mark.parametrize(("first", "lowest"), [(300, 300), (20, 0)])
def test_ground_at_zero_counts_only_among_like_heights(first, lowest):
    x, y = np.mgrid[:6, :5].reshape(2, -1)
    points = pd.DataFrame({"X": 1000 + 50 * x, "Y": 50 * y, "Z": first + 20 * x})
    points.loc[2, "Z"] = 0
    assert read_surface(points, "--topography", Frame(None), Log())[..., 2].min() == lowest
