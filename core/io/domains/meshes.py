"""Triangles from OBJ, STL, PLY, DXF, GOCAD and Surpac files, or else their points."""

from __future__ import annotations

import io
import os
import re
from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from ...formats import MESH_ENDINGS
from ...progress import Log
from ...wording import counted, in_bytes, listed
from .. import crs as systems
from ..source import Source, parts_of
from ..tables.categories import folded_name, spellings
from ..tables.text import decode
from .dxf import dxf_points, read_dxf
from .faces import Bodies, Faces, bodies_of, require_few, words_by_line
from .mine_meshes import read_gocad, read_surpac, surpac_points

MOST_BYTES = 500_000_000
Reader = Callable[[Source, Log], Bodies]


class NoFaces(InputError):
    """The file may still hold points or lines."""


def is_mesh(given: Any) -> bool:
    """By its ending. Any layer that QGIS names after the path is ignored."""
    is_path = isinstance(given, str | os.PathLike)
    return is_path and Source.split(given).path.suffix.lower() in MESH_ENDINGS


def read_mesh(given: Any, flag: str, log: Log) -> tuple[Source, Bodies]:
    """A name after the path, as in lodes.dxf:Main, picks one body."""
    source = Source.existing(given, flag)
    readers: dict[str, Reader] = {".obj": _read_obj, ".stl": _read_stl, ".ply": _read_ply}
    readers |= {".dxf": read_dxf, ".dtm": read_surpac, ".str": read_surpac}
    if not (bodies := _read(readers.get(source.path.suffix.lower(), read_gocad), source, log)):
        raise NoFaces(
            f"'{source.name}' has no faces: it holds only points or lines, or is cut short. "
            "Export the triangulated wireframe, not its strings."
        )
    require_few(source, sum(map(len, bodies.values())), "triangles")
    bodies = _picked(bodies, given, "body")
    return source, {name: _located(faces, source.name, log) for name, faces in bodies.items()}


def loose_vertices(given: Any, log: Log) -> Floats:
    """The points of a file in which `read_mesh` found no faces."""
    source = Source.split(given)
    readers: dict[str, Reader] = {".obj": _obj_points, ".ply": _ply_points}
    readers |= {".dxf": dxf_points, ".str": surpac_points}
    reader = readers.get(source.path.suffix.lower())
    named = _picked(_read(reader, source, log), given, "layer") if reader else {}
    level = [name for name, points in named.items() if not points[:, 2].any()]
    if 0 < len(level) < len(named):
        log.warning(
            f"Layers of '{source.name}' that lie wholly at 0 are left out: {listed(level)}."
        )
        named = {name: points for name, points in named.items() if name not in level}
    return np.concatenate([np.empty((0, 3)), *named.values()])


def mesh_crs(source: Source, log: Log) -> str | None:
    """That of a .prj file beside it, with any vertical part."""
    path = parts_of(source.path)[-1]
    if not path.is_file():
        return None
    text = decode(Source(path).head(), path.name, None, log)
    crs = systems.as_wkt(text, f"'{path.name}':")
    log.info(f"By '{path.name}', '{source.name}' is in {systems.describe(crs)}.")
    return crs and text


def _read(reader: Reader, source: Source, log: Log) -> Bodies:
    """Those that are not empty. Names that differ in case or spaces are one."""
    if (size := source.path.stat().st_size) > MOST_BYTES:
        raise InputError(
            f"'{source.name}' has {in_bytes(size)}, and the most for a mesh is "
            f"{in_bytes(MOST_BYTES)}. Simplify it, or save it as binary STL or PLY."
        )
    try:
        bodies = {name: found for name, found in reader(source, log).items() if len(found)}
    except (InputError, MemoryError):
        raise
    except Exception as error:  # The libraries pass on whatever a damaged file makes them meet.
        log.check()
        kind = source.path.suffix.upper()[1:]
        raise InputError(
            f"'{source.name}' cannot be read: it is cut short, or no {kind} "
            f"mesh ({str(error).strip()[:80] or type(error).__name__}). Export it again."
        ) from error
    names = spellings(list(bodies), f"'{source.name}'", log)
    joined = defaultdict[str, list[Floats]](list)
    for name, found in bodies.items():
        joined[names[folded_name(name)]].append(found)
    return {name: np.concatenate(parts) for name, parts in joined.items()}


def _picked(bodies: Bodies, given: Any, noun: str) -> Bodies:
    source = Source.split(given)
    if not source.part or "|" in os.fspath(given):
        return bodies
    name = source.choose(list(bodies), noun)
    return {name: bodies[name]}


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


def _read_obj(source: Source, log: Log) -> Bodies:
    """Objects name the bodies, or groups if there is at most one object.

    trimesh would misplace faces that count their vertices from the end, in all but the last body.
    """
    vertices: list[tuple[float, ...]] = []
    objects = defaultdict[str, Faces](Faces)
    groups = defaultdict[str, Faces](Faces)
    names = {"o": "", "g": ""}
    for key, *words in words_by_line(source, log):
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
    return bodies_of(vertices, objects if len(objects) > 1 else groups)


def _obj_points(source: Source, log: Log) -> Bodies:
    points = [words[:3] for key, *words in words_by_line(source, log) if key == "v"]
    return {"": np.array(points, float).reshape(-1, 3)}


def _ply_points(source: Source, log: Log) -> Bodies:
    import trimesh

    loaded = trimesh.load(io.BytesIO(_in_doubles(source.head())), "ply")
    return {"": np.array(getattr(loaded, "vertices", []), float).reshape(-1, 3)}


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
    require_few(source, faces, "faces")
    bodies = _load(_in_doubles(content), "ply")
    if sum(map(len, bodies.values())) < faces:
        raise ValueError("it has fewer faces than it says")
    return bodies


def _in_doubles(content: bytes) -> bytes:
    """A text PLY has more digits than its "float" would keep."""
    header, end, body = content.partition(b"end_header")
    if b"format ascii" in header:
        header = re.sub(rb"(property\s+)float(?:32)?\b", rb"\1double", header)
    return header + end + body


def _load(content: bytes, kind: str) -> Bodies:
    import trimesh

    loaded: Any = trimesh.load(io.BytesIO(content), kind, process=False)
    meshes = loaded.geometry if isinstance(loaded, trimesh.Scene) else {"": loaded}
    return {
        str(name): np.array(mesh.vertices, float)[mesh.faces]
        for name, mesh in meshes.items()
        if len(getattr(mesh, "faces", ()))
    }
