"""Triangles from OBJ, STL, PLY, DXF and GOCAD files, and from layers of 3D polygons."""

from __future__ import annotations

import contextlib
import io
import logging
import os
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np

from ...arrays import Array, Floats
from ...errors import InputError
from ...geometry.meshes import fans
from ...progress import Log
from ...spec.common import MESH_ENDINGS
from ...wording import counted, in_bytes
from ..late import shapely
from ..source import Source

MOST_BYTES = 500_000_000
MOST_TRIANGLES = 10_000_000
Bodies = dict[str, Floats]  # Each name's (face, corner, xyz). The name may be empty.
_Polygons = tuple[list[int], list[int]]  # Their corners in a row, and how many each has.


class NoFaces(InputError):
    """The file may still hold points or lines."""


def is_mesh(given: Any) -> bool:
    """By its ending. Any layer that QGIS names after the path is ignored."""
    return isinstance(given, str | os.PathLike) and _ending(given) in MESH_ENDINGS


def _ending(given: str | os.PathLike[str]) -> str:
    return Source.split(given).path.suffix.lower()


def read_mesh(given: Any, flag: str, log: Log) -> tuple[Source, Bodies]:
    """A name after the path, as in lodes.dxf:Main, picks one body."""
    source = Source.existing(given, flag)
    if (size := source.path.stat().st_size) > MOST_BYTES:
        raise InputError(
            f"'{source.name}' has {in_bytes(size)}, and the most for a mesh is "
            f"{in_bytes(MOST_BYTES)}. Simplify it, or save it as binary STL or PLY."
        )
    try:
        bodies = _READERS.get(_ending(given), _read_gocad)(source, log)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # The libraries pass on whatever a damaged file makes them meet.
        log.check()
        raise InputError(
            f"'{source.name}' cannot be read: it is cut short, or no {_ending(given)[1:].upper()} "
            f"mesh ({str(error).strip()[:80] or type(error).__name__}). Export it again."
        ) from error
    if not (bodies := {name: own for name, own in bodies.items() if len(own)}):
        raise NoFaces(
            f"'{source.name}' has no faces: it holds only points or lines, or is cut short. "
            "Export the triangulated wireframe, not its strings."
        )
    _require_few(source, sum(map(len, bodies.values())), "triangles")
    if source.part and "|" not in os.fspath(given):
        name = source.choose(list(bodies), "body")
        bodies = {name: bodies[name]}
    return source, {name: _placed(own, source.name, log) for name, own in bodies.items()}


def _require_few(source: Source, count: int, things: str) -> None:
    if count > MOST_TRIANGLES:
        raise InputError(
            f"'{source.name}' has {count:,} {things}, and the most is {MOST_TRIANGLES:,}. "
            "Simplify it."
        )


def _placed(triangles: Floats, name: str, log: Log) -> Floats:
    """Without the faces that have a corner at no place, or at a code such as -99999."""
    z = triangles[..., 2]
    lost = ~np.all(np.abs(triangles) < 1e20, axis=(1, 2))
    lost |= np.any((z < -9000) & np.isin(np.rint(z), (-9999, -32768, -99999, -999999)), axis=1)
    if lost.all():
        raise InputError(f"No face of '{name}' has coordinates. Export it again.")
    if lost.any():
        log.warning(f"'{name}': {counted(int(lost.sum()), 'face')} with a missing corner left out.")
    return triangles[~lost]


def _lines(source: Source, log: Log) -> Iterator[list[str]]:
    content = source.head()
    try:
        text = content.decode(
            "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        )
    except UnicodeError:
        text = content.decode("cp1252", "replace")
    for number, line in enumerate(text.replace("\\\r\n", " ").replace("\\\n", " ").splitlines()):
        if not number % 2**16:
            log.check()
        if words := line.split():
            yield words


def _bodies(vertices: Iterable[Any], named: dict[str, _Polygons]) -> Bodies:
    places = np.array(vertices, float).reshape(-1, 3)
    return {
        name: places[fans(np.array(corners, np.int64), np.array(counts, np.int64))]
        for name, (corners, counts) in named.items()
    }


def _read_obj(source: Source, log: Log) -> Bodies:
    """Objects name the bodies, or groups if there is at most one object."""
    vertices: list[tuple[float, ...]] = []
    parts = defaultdict[tuple[str, str], _Polygons](lambda: ([], []))
    names = {"o": "", "g": ""}
    for key, *words in _lines(source, log):
        if key == "v":
            vertices.append((float(words[0]), float(words[1]), float(words[2])))
        elif key == "f":
            numbers = [int(word.partition("/")[0]) for word in words if word[0] != "#"]
            if len(numbers) < 3 or 0 in numbers:
                raise ValueError("a face lacks a corner")
            corners, counts = parts[names["o"], names["g"]]
            if min(numbers) < -len(vertices):
                raise ValueError("a face has a corner that is not listed")
            corners += [number - 1 if number > 0 else len(vertices) + number for number in numbers]
            counts.append(len(numbers))
        elif key in names:
            names[key] = " ".join(words)
    named = defaultdict[str, _Polygons](lambda: ([], []))
    by_object = len({o for o, _ in parts}) > 1
    for (whole, group), polygons in parts.items():
        for held, more in zip(named[whole if by_object else group], polygons, strict=True):
            held += more
    return _bodies(vertices, named)


def _read_gocad(source: Source, log: Log) -> Bodies:
    vertices: list[tuple[float, ...]] = []
    named = defaultdict[str, _Polygons](lambda: ([], []))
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
            named[name][0].extend(numbers[words[corner]] for corner in range(3))
            named[name][1].append(3)
        elif key == "GOCAD":
            name = ""
            upward = 1
            ended = False
            numbers = {}
        elif key == "ZPOSITIVE":
            upward = -1 if words[0].lower() == "depth" else 1
        elif key == "END":
            ended = True
        elif not name and (
            heading := re.search(r"(?:^|[{\s])name\s*:([^}]+)", " ".join([key, *words]))
        ):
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
    named = defaultdict[str, _Polygons](lambda: ([], []))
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
                named[layer][0].extend(range(len(vertices), len(vertices) + len(face)))
                named[layer][1].append(len(face))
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


def _read_with_trimesh(source: Source, log: Log) -> Bodies:
    import trimesh

    content = source.head()
    kind = source.path.suffix.lower()[1:]
    if kind == "stl" and len(content) != 84 + 50 * int.from_bytes(content[80:84], "little"):
        if b"\0" in content[:4096]:  # Binary. Some programs pad the end.
            content = content[: 84 + 50 * int.from_bytes(content[80:84], "little")]
            if len(content) != 84 + 50 * int.from_bytes(content[80:84], "little"):
                raise ValueError("it has fewer triangles than it says")
        elif b"endsolid" not in content[-400:].lower():
            raise ValueError("it has no endsolid")
    stated = re.search(rb"element face (\d+)", content[:4096]) if kind == "ply" else None
    listed = re.findall(rb"element \w+ (\d+)", content[:4096]) if kind == "ply" else []
    if sum(map(int, listed)) > len(content):
        raise ValueError("it has fewer vertices or faces than it says")
    _require_few(source, int(stated[1]) if stated else 0, "faces")
    loaded: Any = trimesh.load(io.BytesIO(content), kind, process=False)
    meshes = loaded.geometry if isinstance(loaded, trimesh.Scene) else {"": loaded}
    bodies = {
        str(name): np.array(mesh.vertices, float)[mesh.faces]
        for name, mesh in meshes.items()
        if len(getattr(mesh, "faces", ()))
    }
    if stated and sum(map(len, bodies.values())) < int(stated[1]):
        raise ValueError("it has fewer faces than it says")
    return bodies


def point_cloud(source: Source) -> Floats:
    """The vertices of an OBJ or PLY file, or the rows of text without a header; else none."""
    import trimesh

    with contextlib.suppress(Exception):
        if is_mesh(source.path):
            loaded: Any = trimesh.load(source.path, process=False)
            return np.array(loaded.vertices, float)
        text = (
            source.head().decode("utf-8-sig").replace(";" if b";" in source.head(200) else ",", " ")
        )
        return np.loadtxt(io.StringIO(text.replace(",", ".")), usecols=(0, 1, 2), ndmin=2)
    return np.empty((0, 3))


def polygon_triangles(shapes: Array) -> Floats:
    """The faces of 3D polygons. Each ring is a fan, so that a hole cancels what is under it."""
    while np.any(shapely.get_type_id(shapes) > shapely.GeometryType.POLYGON):
        shapes = shapely.get_parts(shapes)
    corners, ring = shapely.get_coordinates(
        shapely.get_rings(shapes), include_z=True, return_index=True
    )
    opened = np.flatnonzero(np.diff(ring) == 0)  # A ring repeats its first corner.
    return corners[fans(opened, np.bincount(ring[opened]))]


_READERS: dict[str, Callable[[Source, Log], Bodies]] = {
    ".obj": _read_obj,
    ".stl": _read_with_trimesh,
    ".ply": _read_with_trimesh,
    ".dxf": _read_dxf,
}
