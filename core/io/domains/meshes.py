"""Triangles from OBJ, STL, PLY, DXF and GOCAD files, and from layers of 3D polygons."""

from __future__ import annotations

import io
import logging
import os
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ...arrays import Array, Floats
from ...errors import InputError
from ...formats import MESH_ENDINGS
from ...geometry.meshes import fans
from ...progress import Log
from ...wording import counted, in_bytes
from ..source import Source
from ..tables.text import decode

MOST_BYTES = 500_000_000
MOST_TRIANGLES = 10_000_000
_GOCAD_NAME = re.compile(r"(?:^|[{\s])name\s*:([^}]+)")
Bodies = dict[str, Floats]  # Each name's (face, corner, xyz). The name may be empty.


class NoFaces(InputError):
    """The file may still hold points or lines."""


def is_mesh(given: Any) -> bool:
    """By its ending. Any layer that QGIS names after the path is ignored."""
    is_path = isinstance(given, str | os.PathLike)
    return is_path and Source.split(given).path.suffix.lower() in MESH_ENDINGS


def read_mesh(given: Any, flag: str, log: Log) -> tuple[Source, Bodies]:
    """A name after the path, as in lodes.dxf:Main, picks one body."""
    source = Source.existing(given, flag)
    if (size := source.path.stat().st_size) > MOST_BYTES:
        raise InputError(
            f"'{source.name}' has {in_bytes(size)}, and the most for a mesh is "
            f"{in_bytes(MOST_BYTES)}. Simplify it, or save it as binary STL or PLY."
        )
    kind = source.path.suffix.upper()[1:]
    readers = {"OBJ": _read_obj, "STL": _read_stl, "PLY": _read_ply, "DXF": _read_dxf}
    try:
        bodies = readers.get(kind, _read_gocad)(source, log)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # The libraries pass on whatever a damaged file makes them meet.
        log.check()
        raise InputError(
            f"'{source.name}' cannot be read: it is cut short, or no {kind} "
            f"mesh ({str(error).strip()[:80] or type(error).__name__}). Export it again."
        ) from error
    bodies = {name: faces for name, faces in bodies.items() if len(faces)}
    if not bodies:
        raise NoFaces(
            f"'{source.name}' has no faces: it holds only points or lines, or is cut short. "
            "Export the triangulated wireframe, not its strings."
        )
    _require_few(source, sum(map(len, bodies.values())), "triangles")
    if source.part and "|" not in os.fspath(given):
        name = source.choose(list(bodies), "body")
        bodies = {name: bodies[name]}
    return source, {name: _located(faces, source.name, log) for name, faces in bodies.items()}


def loose_vertices(source: Source, log: Log) -> Floats:
    """The points of an OBJ or PLY file in which `read_mesh` found no faces."""
    import trimesh

    points: Any = []
    if source.path.suffix.lower() == ".obj":
        points = [words[:3] for key, *words in _lines(source, log) if key == "v"]
    elif source.path.suffix.lower() == ".ply":
        points = getattr(trimesh.load(io.BytesIO(source.head()), "ply"), "vertices", [])
    return np.array(points, float).reshape(-1, 3)


def polygon_triangles(shapes: Array) -> Floats:
    """The faces of 3D polygons. Each ring is a fan, so that a hole cancels what is under it."""
    import shapely

    while np.any(shapely.get_type_id(shapes) > shapely.GeometryType.POLYGON):
        shapes = shapely.get_parts(shapes)
    corners, ring = shapely.get_coordinates(
        shapely.get_rings(shapes), include_z=True, return_index=True
    )
    opened = np.flatnonzero(np.diff(ring) == 0)  # A ring repeats its first corner.
    return corners[fans(opened, np.bincount(ring[opened]))]


def _require_few(source: Source, count: int, things: str) -> None:
    if count > MOST_TRIANGLES:
        raise InputError(
            f"'{source.name}' has {count:,} {things}, and the most is {MOST_TRIANGLES:,}. "
            "Simplify it."
        )


def _located(triangles: Floats, name: str, log: Log) -> Floats:
    """Without the faces that have a corner without coordinates, or with a code such as -99999."""
    z = triangles[..., 2]
    lost = ~np.all(np.abs(triangles) < 1e20, axis=(1, 2))
    lost |= np.any((z < -9000) & np.isin(np.rint(z), (-9999, -32768, -99999, -999999)), axis=1)
    if lost.all():
        raise InputError(f"No face of '{name}' has coordinates. Export it again.")
    if lost.any():
        log.warning(f"'{name}': {counted(int(lost.sum()), 'face')} with a missing corner left out.")
    return triangles[~lost]


def _lines(source: Source, log: Log) -> Iterator[list[str]]:
    """The words of each line. One that ends in a backslash goes on in the next."""
    text = decode(source.head(), source.name, None, log)
    for number, line in enumerate(text.replace("\\\n", " ").splitlines()):
        if not number % 2**16:
            log.check()
        if words := line.split():
            yield words


class _Faces:
    """Polygons, as the numbers of their vertices in one row, and how many each has."""

    def __init__(self) -> None:
        self.corners: list[int] = []
        self.counts: list[int] = []

    def add(self, corners: Sequence[int]) -> None:
        self.corners += corners
        self.counts.append(len(corners))


def _bodies(vertices: list[Any], named: dict[str, _Faces]) -> Bodies:
    places = np.array(vertices, float).reshape(-1, 3)
    return {
        name: places[fans(np.array(faces.corners, np.int64), np.array(faces.counts, np.int64))]
        for name, faces in named.items()
    }


def _read_obj(source: Source, log: Log) -> Bodies:
    """Objects name the bodies, or groups if there is at most one object.

    trimesh would misplace faces that count their vertices from the end, in all but the last body.
    """
    vertices: list[tuple[float, ...]] = []
    objects = defaultdict[str, _Faces](_Faces)
    groups = defaultdict[str, _Faces](_Faces)
    names = {"o": "", "g": ""}
    for key, *words in _lines(source, log):
        if key == "v":
            vertices.append((float(words[0]), float(words[1]), float(words[2])))
        elif key == "f":
            numbers = [int(word.partition("/")[0]) for word in words if word[0] != "#"]
            if len(numbers) < 3 or 0 in numbers:
                raise ValueError("a face lacks a corner")
            if min(numbers) < -len(vertices):
                raise ValueError("a face has a corner that is not listed")
            corners = [number - 1 if number > 0 else len(vertices) + number for number in numbers]
            objects[names["o"]].add(corners)
            groups[names["g"]].add(corners)
        elif key in names:
            names[key] = " ".join(words)
    return _bodies(vertices, objects if len(objects) > 1 else groups)


def _read_gocad(source: Source, log: Log) -> Bodies:
    vertices: list[tuple[float, ...]] = []
    named = defaultdict[str, _Faces](_Faces)
    numbers = dict[str, int]()
    name = ""
    upward = 1
    ended = True
    for key, *words in _lines(source, log):
        if key in ("VRTX", "PVRTX"):
            numbers[words[0]] = len(vertices)
            vertices.append((float(words[1]), float(words[2]), upward * float(words[3])))
        elif key in ("ATOM", "PATOM"):
            numbers[words[0]] = numbers[words[1]]
        elif key == "TRGL":
            named[name].add([numbers[words[corner]] for corner in range(3)])
        elif key == "GOCAD":
            name = ""
            upward = 1
            ended = False
            numbers = {}
        elif key == "ZPOSITIVE":
            upward = -1 if words[0].lower() == "depth" else 1
        elif key == "END":
            ended = True
        elif not name and (heading := _GOCAD_NAME.search(" ".join([key, *words]))):
            name = heading[1].strip().strip('"')
    if not ended:
        raise ValueError("it has no END")
    return _bodies(vertices, named)


def _read_dxf(source: Source, log: Log) -> Bodies:
    """Layers name the bodies."""
    import ezdxf
    from ezdxf.disassemble import recursive_decompose
    from ezdxf.render.mesh import MeshBuilder

    logging.getLogger("ezdxf").setLevel(logging.ERROR)
    vertices: list[Any] = []
    named = defaultdict[str, _Faces](_Faces)
    entities: Any = ezdxf.filemanagement.readfile(source.path).modelspace()
    _require_few(source, _count_entities(entities, {}), "entities")
    for whole in entities:
        log.check()
        parts: Any = recursive_decompose([whole]) if whole.dxftype() == "INSERT" else [whole]
        for entity in parts:
            kind = entity.dxftype()
            faces = []
            if kind == "3DFACE":
                faces = [entity.wcs_vertices()]
            elif kind == "MESH":
                faces = list(MeshBuilder.from_mesh(entity).faces_as_vertices())
            elif kind == "POLYLINE" and (entity.is_poly_face_mesh or entity.is_polygon_mesh):
                faces = list(MeshBuilder.from_polyface(entity).faces_as_vertices())
            layer = whole.dxf.layer if entity.dxf.layer == "0" else entity.dxf.layer
            for face in faces:
                named[layer].add(range(len(vertices), len(vertices) + len(face)))
                vertices += [corner.xyz for corner in face]
    return _bodies(vertices, named)


def _count_entities(entities: Any, blocks: dict[str, int]) -> int:
    """With every copy of a block, as a small drawing can nest billions."""
    count = 0
    for entity in entities:
        if entity.dxftype() != "INSERT":
            count += len(entity) if entity.dxftype() == "POLYLINE" else 1
            continue
        if (name := entity.dxf.name) not in blocks:
            blocks[name] = _count_entities(entity.block() or (), blocks)
        count += max(entity.dxf.row_count * entity.dxf.column_count, 1) * (blocks[name] + 1)
    return count


def _read_stl(source: Source, log: Log) -> Bodies:
    content = source.head()
    binary_size = 84 + 50 * int.from_bytes(content[80:84], "little")
    if len(content) == binary_size or b"\0" in content[:4096]:
        if len(content) < binary_size:
            raise ValueError("it has fewer triangles than it says")
        content = content[:binary_size]  # Some programs pad the end.
    elif b"endsolid" not in content[-400:].lower():
        raise ValueError("it has no endsolid")
    return _load(content, "stl")


def _read_ply(source: Source, log: Log) -> Bodies:
    content = source.head()
    elements = re.findall(rb"element (\w+) (\d+)", content[:4096])
    if sum(int(count) for _, count in elements) > len(content):
        raise ValueError("it has fewer vertices or faces than it says")
    faces = int(dict(elements).get(b"face", 0))
    _require_few(source, faces, "faces")
    bodies = _load(content, "ply")
    if sum(map(len, bodies.values())) < faces:
        raise ValueError("it has fewer faces than it says")
    return bodies


def _load(content: bytes, kind: str) -> Bodies:
    import trimesh

    loaded: Any = trimesh.load(io.BytesIO(content), kind, process=False)
    meshes = loaded.geometry if isinstance(loaded, trimesh.Scene) else {"": loaded}
    return {
        str(name): np.array(mesh.vertices, float)[mesh.faces]
        for name, mesh in meshes.items()
        if len(getattr(mesh, "faces", ()))
    }
