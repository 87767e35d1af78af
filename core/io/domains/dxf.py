"""The faces, and the points and lines, of a DXF drawing. Layers name them."""

from __future__ import annotations

import logging
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import product
from typing import Any

import numpy as np

from ...errors import InputError
from ...progress import Log
from ...wording import counted, listed
from ..source import Source
from .faces import Bodies, Faces, bodies_of, require_few

_OF_CAD_KERNELS = ("3DSOLID", "BODY", "REGION", "SURFACE")  # Their shapes are not open to others.


def read_dxf(source: Source, log: Log) -> Bodies:
    vertices: list[Any] = []
    named = defaultdict[str, Faces](Faces)
    unread = Counter[str]()
    for layer, entity in _drawn(source, log):
        if entity.dxftype().endswith(_OF_CAD_KERNELS):
            unread[layer] += 1
        for face in _faces(entity):
            named[layer].add(range(len(vertices), len(vertices) + len(face)))
            vertices += [corner.xyz for corner in face]
    if unread:
        fault = (
            f"'{source.name}' has {counted(unread.total(), 'CAD solid')}, such as a 3DSOLID, on "
            f"the layers {listed(unread, 5)}. Only faces are read: export those solids as meshes."
        )
        if not named:
            raise InputError(fault)
        log.warning(fault)
    return bodies_of(vertices, named)


def dxf_points(source: Source, log: Log) -> Bodies:
    """Of its points and lines. Labels, symbols and hatches are no part of the ground."""
    named = defaultdict[str, list[Any]](list)
    for layer, entity in _drawn(source, log):
        named[layer] += [point.xyz for point in _points(entity)]
    return {name: np.array(points) for name, points in named.items() if points}


def _drawn(source: Source, log: Log) -> Iterator[tuple[str, Any]]:
    """Each entity with its layer. A frozen layer counts only if the path names it."""
    import ezdxf

    logging.getLogger("ezdxf").setLevel(logging.ERROR)
    drawing = ezdxf.filemanagement.readfile(source.path)
    require_few(source, _count(drawing.modelspace(), {}), "entities and faces")
    frozen = {layer.dxf.name.casefold() for layer in drawing.layers if layer.is_frozen()}
    skipped = {}
    for layer, entity in _flattened(drawing.modelspace(), "0", log):
        name = ezdxf.lldxf.encoding.decode_dxf_unicode(layer)
        if layer.casefold() in frozen and name.casefold() != (source.part or "").casefold():
            skipped[name] = True
        else:
            yield name, entity
    if skipped:
        log.warning(f"Frozen layers of '{source.path.name}' are left out: {listed(skipped, 10)}.")


def _flattened(entities: Iterable[Any], outer: str, log: Log) -> Iterator[tuple[str, Any]]:
    """What is on layer 0 of a block takes the layer of the nearest INSERT round it."""
    for entity in entities:
        log.check()
        layer = outer if entity.dxf.layer == "0" else entity.dxf.layer
        if entity.dxftype() != "INSERT":
            yield layer, entity
            continue
        for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
            yield from _flattened(copy.virtual_entities(), layer, log)


def _count(entities: Any, blocks: dict[str, int]) -> int:
    """With every copy of a block, as a small drawing can nest billions."""
    count = 0
    for entity in entities:
        kind = entity.dxftype()
        if kind == "INSERT":
            if (name := entity.dxf.name) not in blocks:
                blocks[name] = _count(entity.block() or (), blocks)
            count += max(entity.dxf.row_count * entity.dxf.column_count, 1) * (blocks[name] + 1)
        elif kind == "MESH":
            count += len(entity.faces) + 1
        else:
            count += len(entity) + 1 if kind.endswith("POLYLINE") else 1
    return count


def _faces(entity: Any) -> list[Any]:
    from ezdxf.render.mesh import MeshBuilder

    kind = entity.dxftype()
    if kind == "3DFACE":
        return [entity.wcs_vertices()]
    if kind == "MESH":
        return list(MeshBuilder.from_mesh(entity).faces_as_vertices())
    if kind == "POLYLINE" and entity.is_poly_face_mesh:
        return list(MeshBuilder.from_polyface(entity).faces_as_vertices())
    if kind == "POLYLINE" and entity.is_polygon_mesh:
        return _quads(entity)
    return []


def _quads(mesh: Any) -> list[Any]:
    """Of a polygon mesh, which may close on itself along either direction."""
    rows = mesh.dxf.m_count
    columns = mesh.dxf.n_count
    points = list(mesh.points())
    if len(points) < rows * columns:
        raise ValueError("a polygon mesh has fewer vertices than it says")
    starts = product(range(rows - 1 + mesh.is_m_closed), range(columns - 1 + mesh.is_n_closed))
    around = ((0, 0), (0, 1), (1, 1), (1, 0))
    return [
        [points[(m + down) % rows * columns + (n + on) % columns] for down, on in around]
        for m, n in starts
    ]


def _points(entity: Any) -> Iterable[Any]:
    from ezdxf.path import make_path

    kind = entity.dxftype()
    if kind == "POINT":
        return [entity.dxf.location]
    is_line = kind == "POLYLINE" and (entity.is_2d_polyline or entity.is_3d_polyline)
    if is_line or kind in ("LINE", "LWPOLYLINE", "SPLINE", "ARC", "CIRCLE"):
        path = make_path(entity)
        return [path.start, *(step.end for step in path)] if len(path) else []
    return []
