"""What the readers of meshes share: polygons by name, and their triangles."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ...arrays import Array, Floats, Integers
from ...errors import InputError
from ...geometry.meshes import fans
from ...progress import Log
from ..crs import transform
from ..source import Source
from ..tables.text import decode

MOST_TRIANGLES = 10_000_000
_MOST_CORNERS = 5000  # Cutting ears can take the square of their number. Beyond it, a fan serves.
Bodies = dict[str, Floats]  # Each name's (face, corner, xyz). The name may be empty.


class Faces:
    """Polygons, as the numbers of their vertices in one row, and how many each has."""

    def __init__(self) -> None:
        self.corners: list[int] = []
        self.counts: list[int] = []

    def add(self, corners: Sequence[int]) -> None:
        self.corners += corners
        self.counts.append(len(corners))


def bodies_of(vertices: list[Any], named: Mapping[str, Faces]) -> Bodies:
    places = np.array(vertices, float).reshape(-1, 3)
    return {
        name: _triangles(
            places[np.array(faces.corners, np.int64)], np.array(faces.counts, np.int64)
        )
        for name, faces in named.items()
    }


def polygon_triangles(shapes: Array) -> Floats:
    """The faces of 3D polygons."""
    import shapely

    while np.any(shapely.get_type_id(shapes) > shapely.GeometryType.POLYGON):
        shapes = shapely.get_parts(shapes)
    holed = shapely.get_num_interior_rings(shapes) > 0
    corners, ring = shapely.get_coordinates(
        shapely.get_rings(shapes[~holed]), include_z=True, return_index=True
    )
    opened = np.flatnonzero(np.diff(ring) == 0)  # A ring repeats its first corner.
    cut = (
        _cut([shapely.get_coordinates(ring, include_z=True)[:-1] for ring in rings])
        for rings in map(shapely.get_rings, shapes[holed])
    )
    return np.concatenate([_triangles(corners[opened], np.bincount(ring[opened])), *cut])


def projected_faces(triangles: Floats, source: str | None, target: str | None) -> Floats:
    return transform(triangles.reshape(-1, 3), source, target).reshape(-1, 3, 3)


def require_few(source: Source, count: int, things: str) -> None:
    if count > MOST_TRIANGLES:
        raise InputError(
            f"'{source.name}' has {count:,} {things}, and the most is {MOST_TRIANGLES:,}. "
            "Simplify it."
        )


def words_by_line(source: Source, log: Log) -> Iterator[list[str]]:
    """The words of each line. One that ends in a backslash goes on in the next."""
    text = decode(source.head(), source.name, None, log)
    for number, line in enumerate(text.replace("\\\n", " ").splitlines()):
        if not number % 2**16:
            log.check()
        if words := line.split():
            yield words


def _triangles(corners: Floats, counts: Integers) -> Floats:
    """Of polygons with so many of these corners each: a fan, unless that folds over itself."""
    fanned = corners[fans(np.arange(len(corners)), counts)]
    if not np.any(counts > 3):
        return fanned
    polygon = np.repeat(np.arange(len(counts)), np.maximum(counts - 2, 0))
    normals = _normals(np.nan_to_num(fanned).clip(-1e20, 1e20))
    whole = np.column_stack([np.bincount(polygon, axis, len(counts)) for axis in normals.T])
    against = np.einsum("fa,fa->f", normals, whole[polygon]) < -1e-9 * np.sum(whole**2, 1)[polygon]
    concave = np.unique(polygon[against & (counts[polygon] <= _MOST_CORNERS)])
    ends = np.cumsum(counts)
    cut = (_cut([corners[ends[index] - counts[index] : ends[index]]]) for index in concave)
    return np.concatenate([fanned[~np.isin(polygon, concave)], *cut])


def _cut(rings: list[Floats]) -> Floats:
    """An outline less its holes, as seen along the axis that it faces most."""
    from ezdxf.math.triangulation import mapbox_earcut_2d

    if not all(np.isfinite(ring).all() for ring in rings):
        return np.empty((0, 3, 3))
    outline = rings[0]
    normal = _normals(outline[fans(np.arange(len(outline)), np.array([len(outline)]))]).sum(axis=0)
    seen = np.delete([0, 1, 2], np.abs(normal).argmax())
    corners = {tuple(corner[seen]): corner for ring in rings for corner in ring}
    flat = mapbox_earcut_2d(
        outline[:, seen].tolist(), [hole[:, seen].tolist() for hole in rings[1:]]
    )
    faces = np.array([[corners[tuple(corner)] for corner in face] for face in flat]).reshape(
        -1, 3, 3
    )
    return np.where((_normals(faces) @ normal < 0)[:, None, None], faces[:, ::-1], faces)


def _normals(triangles: Floats) -> Floats:
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
