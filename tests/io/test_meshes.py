import struct
import warnings

import ezdxf
import geopandas
import numpy as np
import pandas as pd
import pyogrio
import pytest
import shapely
import trimesh
from shapes import FAR, ball, box, surface, volume_of, write_obj

from orecast import InputError
from orecast.io.crs import Frame
from orecast.io.domains import meshes
from orecast.io.domains.topography import heights_of, read_surface
from orecast.progress import Log
from orecast.spec.common import DomainOptions
from orecast.spec.values import check_options
from orecast.tools import composite
from orecast.tools._inputs import read_domains
from support import outside_data

BALL, CUBE = ball(10, (100, 200, 50), 2), box((0, 0, 0), (4, 5, 6))


def read(given, log=None, **more):
    options = check_options(DomainOptions, {"samples": 1, "value": "V", "domains": given, **more})
    return read_domains(options, log or Log())


def volumes(given, **more):
    return {solid["name"]: solid["volume"] for solid in read(given, **more).figures["solids"]}


def gocad(name, triangles, sign=1):
    lines = ["GOCAD TSurf 1", "HEADER {", f"name: {name}", "}", "AXIS_NAME X Y Z"]
    lines += [f"ZPOSITIVE {'Elevation' if sign > 0 else 'Depth'}", "TFACE"]
    corners = triangles.reshape(-1, 3) * [1, 1, sign]
    lines += [f"PVRTX {n + 7} {x} {y} {z} 0.5" for n, (x, y, z) in enumerate(corners)]
    lines += ["ATOM 1 7", "TRGL 1 8 9"]
    lines += [f"TRGL {n + 7} {n + 8} {n + 9}" for n in range(3, len(corners), 3)]
    return "\r\n".join([*lines, "END", ""])


def write(path, triangles, kind):
    mesh = trimesh.Trimesh(**trimesh.triangles.to_kwargs(triangles))
    if kind == "obj":
        write_obj(path, triangles)
    elif kind == "ts":
        path.write_text(gocad("body", triangles, -1))
    elif kind == "ascii ply":
        path.write_bytes(mesh.export(file_type="ply", encoding="ascii"))
    elif kind == "ascii stl":
        path.write_text(mesh.export(file_type="stl_ascii"))
    elif kind.endswith("dxf"):
        space = (drawing := ezdxf.new()).modelspace()
        if kind == "polyface dxf":
            space.add_polyface().append_faces(triangles.tolist())
        elif kind == "mesh dxf":
            with space.add_mesh().edit_data() as data:
                data.vertices, data.faces = mesh.vertices.tolist(), mesh.faces.tolist()
        else:
            block = drawing.blocks.new("body")
            space.add_blockref("body", (100, 0, 0))
            for face in triangles - np.array([100, 0, 0]):
                block.add_3dface(face.tolist())
        drawing.saveas(path)
    else:
        mesh.export(path)
    return path


KINDS = ["obj", "stl", "ascii stl", "ply", "ascii ply", "ts", "dxf", "polyface dxf", "mesh dxf"]


@pytest.mark.parametrize("kind", KINDS)
def test_every_format_gives_the_same_solid_and_none_may_be_cut_short(tmp_path, kind):
    path = write(tmp_path / f"m\u00e9 1.{kind.split()[-1]}", BALL, kind)
    assert volumes(path) == {"m\u00e9 1": pytest.approx(volume_of(BALL), rel=2e-3)}
    assert read(path).locate(np.array([[100, 200, 55], [100, 200, -55]])).tolist() == [0, -1]
    content = path.read_bytes()
    for share in (0, 0.3, 0.6, 0.9):
        path.write_bytes(content[: int(share * len(content))])
        with pytest.raises(InputError, match="cut short"):
            read(path)


def test_obj_quads_negative_indices_and_textures(tmp_path):
    corners = "".join(f"v {x} {y} {z} 1 0 0\n" for x in (0, 1) for y in (0, 2) for z in (0, 3))
    quads = [
        "1 2 4 3",
        "5/1 7/1 8/1 6/1",
        "1//1 5//1 6//1 2//1",
        "-6 -5 -1 -2",
        "1 3 7 5",
        "2 6 \\\n8 4",
    ]
    path = tmp_path / "a.OBJ"
    path.write_text(
        "# a box\nmtllib a.mtl\n" + corners + "".join(f"f {q}\n" for q in quads), "utf-16"
    )
    assert volumes(path) == {"a": pytest.approx(6)}


def test_bodies_and_files_are_domains_and_the_smaller_wins(tmp_path):
    inner = box((1, 1, 1), (2, 2, 2))
    two = write_obj(tmp_path / "two.obj", {"Main lode": CUBE, "core": inner}, "g")
    (tmp_path / "more.ts").write_text(gocad("core", BALL) + gocad("far", CUBE + 50))
    domains = read(f"{two},{tmp_path / 'more.ts'}", log := Log())
    assert domains.names == ("Main lode", "far", "more core", "two core")
    assert domains.locate(np.array([[1.5, 1.5, 1.5], [3, 3, 3]])).tolist() == [3, 0]
    assert "Main lode loses 0.8%" in log.warnings[0]
    assert volumes(f"{two}:core") == {"core": pytest.approx(1)}


def test_groups_that_close_only_together_are_one_solid(tmp_path):
    upper = BALL[..., 2].mean(axis=1) > 50
    path = write_obj(tmp_path / "lode.obj", {"roof": BALL[upper], "floor": BALL[~upper]}, "g")
    assert volumes(path) == {"lode": pytest.approx(volume_of(BALL), rel=2e-3)}


def test_a_surface_among_the_faces_of_a_solid_is_left_out(tmp_path):
    ground = surface(lambda x, y: 70 + 9 * np.sin(x / 30))
    found = read(write_obj(tmp_path / "a.obj", np.vstack([BALL, ground])), log := Log())
    assert found.bulk[0] == pytest.approx(volume_of(BALL), rel=2e-3)
    assert f"{len(ground):,} faces in open surfaces" in log.warnings[0]


def test_a_tin_in_a_geopackage(tmp_path):
    rings = np.concatenate([CUBE, CUBE[:, :1]], axis=1)
    faces = (struct.pack("<BIII", 1, 1017, 1, 4) + ring.tobytes() for ring in rings)
    tin = np.array([struct.pack("<BII", 1, 1016, len(rings)) + b"".join(faces)], object)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # It is an extension of the format.
        pyogrio.raw.write(
            tmp_path / "a.gpkg", tin, [], [], geometry_type="Unknown", crs="EPSG:32633"
        )
    assert volumes(tmp_path / "a.gpkg") == {"domain": pytest.approx(120)}


@pytest.mark.parametrize("kind", ["xyz", "obj", "ply", "dxf"])
def test_a_surface_from_bare_points_or_strings(tmp_path, kind):
    points, path = (
        np.array([(x, y, 2.0 * y) for y in (0, 9) for x in (0, 9)]),
        tmp_path / f"a.{kind}",
    )
    if kind == "dxf":
        space = (drawing := ezdxf.new()).modelspace()
        space.add_polyline3d(points[:2].tolist())
        space.add_polyline3d(points[2:].tolist())
        drawing.saveas(path)
    else:
        np.savetxt(path, points) if kind == "xyz" else trimesh.PointCloud(points).export(path)
    heights = heights_of(read_surface(str(path), "--topography", Frame(None), Log()))
    assert heights(np.array([[3, 4]])) == pytest.approx(8)


def test_3d_polygons_are_solids_only_if_they_close(tmp_path):
    faces = geopandas.GeoDataFrame(
        {"lode": ["a"] * len(CUBE) + ["b"]},
        geometry=[
            *shapely.polygons(CUBE + FAR),
            shapely.multipolygons(shapely.polygons(BALL + FAR)),
        ],
        crs="EPSG:32633",
    )
    faces.to_file(path := tmp_path / "solids.gpkg")
    expected = pytest.approx({"a": 120, "b": volume_of(BALL)}, rel=2e-3)
    assert volumes(path, domain_field="lode") == expected
    moved = read(path, domain_field="lode").projected("EPSG:32634")
    assert moved.bulk[0] == pytest.approx(120 + volume_of(BALL), rel=0.01)
    draped = geopandas.GeoSeries([shapely.Polygon([(0, 0, 5), (9, 0, 6), (9, 9, 7), (0, 9, 6)])])
    assert read(draped).locate(np.array([[4, 4, -500.0]])).tolist() == [0]


def test_what_is_no_solid_is_refused_with_its_cause(tmp_path, monkeypatch):
    with pytest.raises(InputError, match=r"open surface.*--topography"):
        read(write_obj(tmp_path / "ground.obj", surface(lambda x, y: 0.1 * x)))
    (drawing := ezdxf.new()).modelspace().add_polyline3d([(0, 0, 0), (1, 1, 1)])
    drawing.saveas(tmp_path / "strings.dxf")
    with pytest.raises(InputError, match="no faces"):
        read(tmp_path / "strings.dxf")
    monkeypatch.setattr(meshes, "MOST_BYTES", 100)
    with pytest.raises(InputError, match="the most for a mesh"):
        read(write_obj(tmp_path / "cube.obj", CUBE))


@pytest.mark.parametrize(
    ("moved", "cause"),
    [
        (lambda faces: faces[..., [1, 0, 2]], "x and y seem to be swapped"),
        (lambda faces: faces / 0.3048, "in feet"),
        (lambda faces: faces * [1, 1, -1], "depth"),
        (lambda faces: faces - FAR, "another CRS"),
    ],
)
def test_a_solid_far_from_the_samples_names_the_slip(tmp_path, moved, cause):
    domains = read(write_obj(tmp_path / "a.obj", moved(BALL + FAR)))
    with pytest.raises(InputError, match=f"nowhere near the samples.*{cause}"):
        domains.require_near(FAR + np.array([[100, 200, 50], [105, 200, 48]]))


def test_a_surface_from_a_mesh_points_or_contours_bridges_its_gaps(tmp_path):
    mesh = surface(lambda x, y: 0.1 * x - 0.2 * y)
    mesh[np.all(mesh[..., :2] == 100, axis=2), 2] = -99999
    points = np.unique(mesh.reshape(-1, 3), axis=0)
    lines = [
        shapely.LineString([(2 * y + 10 * z, y) for y in (-90, 300)]) for z in range(-80, 50, 5)
    ]
    contours = geopandas.GeoDataFrame({"ELEV": range(-80, 50, 5)}, geometry=lines)
    places = np.vstack([np.random.default_rng(0).uniform(0, 200, (50, 2)), [100, 101]])
    for given in (
        write_obj(tmp_path / "a.obj", mesh),
        pd.DataFrame(points, columns=[*"xyz"]),
        contours,
    ):
        heights = heights_of(read_surface(given, "--topography", Frame(None), log := Log()))
        np.testing.assert_allclose(heights(places), places @ [0.1, -0.2], atol=1e-6)
        assert bool(log.warnings) == (given is not contours)
        assert np.isnan(heights(np.array([[9e3, 0]])))


@pytest.mark.parametrize(
    ("name", "volume"),
    [("babbitt/Mpz.stl", 6.26e10), ("meshes/PK2.ts", 82_414), ("meshes/VK.ts", 3.671e5)],
)
def test_real_solids_have_their_published_volumes(name, volume):
    assert list(volumes(outside_data(name)).values()) == [pytest.approx(volume, rel=1e-3)]


@pytest.mark.parametrize("name", ["caseron", "shafts_small"])
def test_real_faulty_solids_agree_with_a_vote_of_rays(name):
    (triangles,) = meshes.read_mesh(path := outside_data(f"meshes/{name}.dxf"), "", Log())[
        1
    ].values()
    rng, low, high = (
        np.random.default_rng(0),
        triangles.min(axis=(0, 1)),
        triangles.max(axis=(0, 1)),
    )
    points, votes = rng.uniform(low, high, (300, 3)), []
    for ray in rng.normal(size=(9, 3)) * [1, 1, 0.02]:  # Level, to miss the shaft's inner floor.
        frames = np.stack(
            [
                *(triangles[:, 1:] - triangles[:, :1]).transpose(1, 0, 2),
                np.tile(-ray, (len(triangles), 1)),
            ],
            axis=2,
        )
        u, v, t = np.einsum(
            "fab,pfb->apf", np.linalg.pinv(frames), points[:, None] - triangles[:, 0]
        )
        votes.append(np.sum((u > 0) & (v > 0) & (u + v < 1) & (t > 0), axis=1) % 2)
    assert np.mean((read(path).locate(points) == 0) == (np.mean(votes, axis=0) > 0.5)) > 0.99


def test_composites_are_flagged_by_their_middles(tmp_path):
    collars = {"hole": ["A", "B"], "X": [2, 9], "Y": [2, 2], "Z": [10, 10]}
    assays = {"hole": ["A", "B"], "from": [0, 0], "to": [12, 4], "Cu": [1.0, 2.0]}
    solid = write_obj(tmp_path / "lode.obj", CUBE)
    result = composite(collars=collars, intervals=assays, length=2, domains=solid)
    assert result.data.domain.fillna("").tolist() == ["", "", *["lode"] * 3, "", "", ""]
    assert result["domains"] == {"lode": 3}


def test_obj_bodies_count_their_vertices_from_the_end_and_keep_their_precision(tmp_path):
    low, high = (CUBE[:1] + FAR + lift for lift in (0.123456, 5.123456))
    with (path := tmp_path / "a.obj").open("w", encoding="cp1252") as file:
        for name, face in (("Brèche", low), ("Main lode", high)):
            file.write(f"o {name}\ng skin\n")
            np.savetxt(file, face[0], "v\t%.17g\t%.17g\t%.17g")
            file.write("f -3 -2 -1\n")
    bodies = meshes.read_mesh(path, "--domains", Log())[1]
    np.testing.assert_equal(bodies, {"Brèche": low, "Main lode": high})


XYZ = np.array([[5000.5, 7000.25, 350.1], [5010.5, 7000.25, 351.1], [5000.5, 7010.25, 352.1]])


@pytest.mark.parametrize(
    ("separator", "mark"),
    [("\t", ","), (" ", ","), (";", ","), ("\t", "."), ("  ", "."), (",", "."), (", ", ".")],
)
def test_xyz_without_a_header_is_read_with_either_decimal_mark(tmp_path, separator, mark):
    rows = [separator.join([*map(str, point), "PEG"]).replace(".", mark) for point in XYZ]
    (path := tmp_path / "a.xyz").write_text("\n".join(["# Survey", *rows, ""]), "utf-16")
    (triangle,) = read_surface(path, "--topography", Frame(None), Log())
    np.testing.assert_array_equal(np.unique(triangle, axis=0), np.unique(XYZ, axis=0))


@pytest.mark.parametrize("last", ["5,020\t7,020\t350.1", "5020.5\t7020.5\tlost"])
def test_xyz_with_two_decimal_marks_or_a_word_is_refused(tmp_path, last):
    np.savetxt(path := tmp_path / "a.xyz", XYZ, "%.2f", "\t", footer=last, comments="")
    with pytest.raises(InputError, match="three numbers on each line"):
        read_surface(path, "--topography", Frame(None), Log())
