"""Closed triangle meshes: repaired from those that leak, or contoured round cells."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csgraph
from scipy.spatial import KDTree

from ..arrays import Floats, Integers, Mask
from ..grid import Grid, centres
from .intervals import ranges

_WELD = 2**21 - 1  # Corners within one in so many of the mesh's size are one.
_MOST_OPEN = 0.25  # The patches of a part that is a shell by itself, over its skin.


class Defects(NamedTuple):
    repeated_faces: int
    flipped_faces: int
    open_edges: int
    non_manifold_edges: int


class Shells(NamedTuple):
    """Surfaces that a ray crosses an even number of times. Their faces may be wound either way."""

    triangles: Floats  # (face, corner, xyz): the mesh's faces, then the patches over its holes.
    shell_of: Integers  # Each face.
    signs: Integers  # Of each shell: -1 for a cavity, once `with_cavities` has looked.
    patches: int
    defects: Defects
    loose: bool  # Whether the first shell is all the parts that are not closed by themselves.

    def take(self, faces: Mask) -> Shells:
        patches = int(faces[len(faces) - self.patches :].sum())
        return self._replace(
            triangles=self.triangles[faces], shell_of=self.shell_of[faces], patches=patches
        )


def areas(triangles: Floats) -> Floats:
    sides = triangles[:, 1:] - triangles[:, :1]
    return np.linalg.norm(np.cross(sides[:, 0], sides[:, 1]), axis=1) / 2


def components(first: Integers, second: Integers, count: int) -> Integers:
    """The connected part of each of so many things, given the pairs that are linked."""
    pairs = first.astype(np.int32), second.astype(np.int32)  # scipy 1.11 misreads wider ones.
    links = coo_array((np.ones(len(first), bool), pairs), (count, count))
    return csgraph.connected_components(links, directed=False)[1].astype(np.int64)


def fans(corners: Integers, counts: Integers) -> Integers:
    """(triangle, corner) of polygons that have so many of these corners each.

    Where a polygon is not convex its triangles may overlap.
    """
    starts = np.cumsum(counts) - counts
    polygon, second = ranges(starts + 1, np.maximum(counts - 2, 0))
    return corners[np.column_stack([starts[polygon], second, second + 1])]


def welded(triangles: Floats) -> tuple[Floats, Integers]:
    """The distinct corners, and the faces that have three of them."""
    corners = triangles.reshape(-1, 3)
    low = corners.min(axis=0)
    size = np.ptp(corners, axis=0).max() or 1
    keys = np.rint((corners - low) * (_WELD / size)).astype(np.int64) @ [1, 2**21, 2**42]
    _, first, index = np.unique(keys, return_index=True, return_inverse=True)
    faces = index.reshape(-1, 3)
    return corners[first], faces[np.all(faces != np.roll(faces, 1, axis=1), axis=1)]


class Edges:
    """Side k of face f is number 3f + k, and runs from its corner k to the next."""

    def __init__(self, faces: Integers) -> None:
        tails = faces.ravel()
        heads = np.roll(faces, -1, axis=1).ravel()
        self.rising = tails < heads
        keys = np.minimum(tails, heads) << 32 | np.maximum(tails, heads)
        keys, self.of_side, self.counts = np.unique(keys, return_inverse=True, return_counts=True)
        self.ends = np.column_stack([keys >> 32, keys & 0xFFFFFFFF])
        shared = np.flatnonzero(self.counts[self.of_side] == 2)
        self.pairs = shared[np.argsort(self.of_side[shared], kind="stable")].reshape(-1, 2).T

    def patches(self) -> Integers:
        """Each face's part of the mesh, as far as edges of just two faces connect it."""
        return components(self.pairs[0] // 3, self.pairs[1] // 3, len(self.of_side) // 3)


def closed(triangles: Floats) -> Shells:
    """Drop repeated faces and inner walls, and patch each hole with a cone over its rim."""
    vertices, faces = welded(triangles)
    faces = _stitched(vertices, faces)
    faces, doubled, repeated = _without_repeats(faces)
    edges = Edges(faces)
    flipped = _flipped(edges)
    counts = (flipped, edges.counts == 1, edges.counts > 2)
    defects = Defects(repeated, *(int(faulty.sum()) for faulty in counts))
    if defects.non_manifold_edges:
        kept = ~_inner_walls(edges, np.where(doubled, 0, areas(vertices[faces])))
        faces = faces[kept]
        edges = Edges(faces)
    sides = edges.of_side.reshape(-1, 3)
    part = components(sides[:, :2].ravel(), sides[:, 1:].ravel(), len(edges.counts))
    odd = edges.counts % 2 == 1
    rim = edges.ends[odd]
    loop = components(rim[:, 0], rim[:, 1], len(vertices))[rim[:, 0]]
    sums = np.column_stack([np.bincount(loop, axis) for axis in vertices[rim].mean(axis=1).T])
    apexes = sums[loop] / np.bincount(loop)[loop, None]
    every = np.concatenate([vertices[faces], np.concatenate([vertices[rim], apexes[:, None]], 1)])
    part = np.append(part[sides[:, 0]], part[odd])
    sizes = areas(every)
    unpatched = slice(len(faces))
    # Open parts, such as two walls that were never stitched, close only together.
    skins = np.bincount(part[unpatched], sizes[unpatched])
    loose = np.bincount(part, sizes) > (1 + _MOST_OPEN) * skins
    numbers, shell = np.unique(np.where(loose[part], -1, part), return_inverse=True)
    return Shells(every, shell, np.ones(len(numbers), np.int64), len(rim), defects, -1 in numbers)


def parts_that_meet(parts: Sequence[Floats]) -> Integers:
    """A number for each mesh, which it shares with those that have one of its open edges too."""
    rims = []
    for triangles in parts:
        vertices, faces = welded(triangles)
        edges = Edges(faces)
        rims.append(vertices[edges.ends[edges.counts == 1]].mean(axis=1))
    owners = np.repeat(np.arange(len(parts)), list(map(len, rims)))
    gap = np.ptp(np.concatenate(parts).reshape(-1, 3), axis=0).max() / _WELD
    first, second = KDTree(np.concatenate(rims)).query_pairs(gap, output_type="ndarray").T
    return components(owners[first], owners[second], len(parts))


def contour(grid: Grid, field: Floats, level: float) -> tuple[Floats, Integers]:
    """Vertices, and triangles that are wound outward. The field is 0 beyond the grid.

    This is a surface net: the cells' outer faces, with each corner moved to the mean of the
    places near it where the field crosses the level.
    """
    field = np.pad(field, 1)
    inside = field > level
    quads = []
    crossings = []
    for axis in range(3):
        step, across, other = np.roll(np.eye(3, dtype=int), -axis, axis=0)
        cells = np.argwhere(np.diff(inside, axis=axis))
        before = field[tuple(cells.T)]
        after = field[tuple((cells + step).T)]
        corners = (cells + step)[:, None] + np.array([0 * step, across, across + other, other])
        corners = np.ravel_multi_index(tuple(corners.T), np.add(field.shape, 1)).T
        quads.append(np.where((before > level)[:, None], corners, corners[:, ::-1]))
        crossings.append(cells + np.outer((level - before) / (after - before), step))
    faces = np.unique(np.vstack(quads), return_inverse=True)[1].reshape(-1, 4)
    places = np.vstack(crossings).repeat(4, axis=0)
    counts = np.bincount(faces.ravel())
    means = np.column_stack([np.bincount(faces.ravel(), axis) / counts for axis in places.T])
    return centres(grid, means - 1), faces[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)


def enclosed(vertices: Floats, faces: Integers) -> float:
    a, b, c = (vertices - vertices[:1])[faces].transpose(1, 0, 2)
    return float(np.einsum("fa,fa", a, np.cross(b, c)) / 6)


def _stitched(vertices: Floats, faces: Integers) -> Integers:
    """Corners on the rims of holes are one if they are far closer than edges are long."""
    edges = Edges(faces)
    rim = edges.ends[edges.counts == 1]
    if not len(rim):
        return faces
    gap = 0.01 * np.quantile(np.linalg.norm(vertices[rim[:, 0]] - vertices[rim[:, 1]], axis=1), 0.2)
    corners = np.unique(rim)
    pairs = corners[KDTree(vertices[corners]).query_pairs(gap, output_type="ndarray")]
    group = components(pairs[:, 0], pairs[:, 1], len(vertices))
    faces = np.unique(group, return_index=True)[1][group][faces]
    return faces[np.all(faces != np.roll(faces, 1, axis=1), axis=1)]


def _without_repeats(faces: Integers) -> tuple[Integers, Mask, int]:
    """The distinct faces, which of them were given twice, and how many repeats there were.

    Two that face each other are a wall between bodies, or a pinch, and cancel. That is unless
    it opens the mesh, or leaves nothing of one that was saved with both its sides.
    """
    ordered = np.sort(faces, axis=1)
    order = np.lexsort((ordered[:, 2], ordered[:, 0] << 32 | ordered[:, 1]))
    starts = np.flatnonzero(np.diff(ordered[order], axis=0, prepend=-1).any(axis=1))
    turns = np.where(np.sum(faces < np.roll(faces, -1, axis=1), axis=1) == 2, 1, -1)[order]
    net = np.diff(np.append(0, turns.cumsum())[np.append(starts, len(faces))])
    kept = np.ones(len(net), bool)
    if net.any() and not net.all():
        odd = [
            np.sum(Edges(faces[order[starts[choice]]]).counts % 2) for choice in (net != 0, kept)
        ]
        kept = net != 0 if odd[0] <= odd[1] else kept
    doubled = np.diff(starts, append=len(faces)) > 1
    return faces[order[starts[kept]]], doubled[kept], len(faces) - len(starts)


def _flipped(edges: Edges) -> Mask:
    """The faces that are wound against most of their patch."""
    count = len(edges.of_side) // 3
    first, second = edges.pairs // 3
    clash = count * (edges.rising[edges.pairs[0]] == edges.rising[edges.pairs[1]])
    # Each face is there twice, as it is and reversed, and is linked to those that agree with it.
    part = components(
        np.append(first, first + count),
        np.append(second + clash, second + count - clash),
        2 * count,
    )
    votes = np.bincount(part[:count], minlength=2 * count) + np.linspace(0, 0.5, 2 * count)
    return np.asarray(votes[part[:count]] < votes[part[count:]])


def _inner_walls(edges: Edges, sizes: Floats) -> Mask:
    """Where three faces meet at an edge, the smallest patch there is a wall or a fin."""
    patch = edges.patches()
    counts = edges.counts.copy()
    sides = np.flatnonzero(counts[edges.of_side] != 2)
    sides = sides[np.argsort(patch[sides // 3], kind="stable")]
    found, starts = np.unique(patch[sides // 3], return_index=True)
    rims = np.split(edges.of_side[sides], starts[1:])
    area = np.bincount(patch, sizes)
    dropped = np.zeros(len(area), bool)
    for index in np.argsort(area[found], kind="stable")[:-1]:
        rim = rims[index]
        odd = counts[rim] % 2 == 1
        if odd.mean() > 0.5 and np.any(odd & (counts[rim] > 2)):
            np.subtract.at(counts, rim, 1)
            dropped[found[index]] = True
    return dropped[patch]
