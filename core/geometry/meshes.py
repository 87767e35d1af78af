"""Triangle meshes, and what it takes to close those that leak."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csgraph

from ..arrays import Floats, Integers, Mask

_WELD = 2**21 - 1  # Corners within one in so many of the mesh's size are one.
_MOST_OPEN = 0.02  # Of the edges of a part that counts as a shell of its own.


class Defects(NamedTuple):
    repeated_faces: int
    flipped_faces: int
    open_edges: int
    non_manifold_edges: int


class Shells(NamedTuple):
    """Surfaces that a ray crosses an even number of times. Their faces may be wound either way."""

    triangles: Floats  # (face, corner, xyz): the mesh's own, then the patches over its holes.
    shell: Integers  # Of each face.
    signs: Integers  # Of each shell: -1 if it is wound inside out, as a cavity is.
    patches: int
    defects: Defects


def areas(triangles: Floats) -> Floats:
    sides = triangles[:, 1:] - triangles[:, :1]
    return np.linalg.norm(np.cross(sides[:, 0], sides[:, 1]), axis=1) / 2


def components(first: Integers, second: Integers, count: int) -> Integers:
    """The connected part of each of so many things, given the pairs that are linked."""
    links = coo_array((np.ones(len(first), bool), (first, second)), (count, count))
    return csgraph.connected_components(links, directed=False)[1].astype(np.int64)


def fans(corners: Integers, counts: Integers) -> Integers:
    """(triangle, corner) of polygons that have so many of these corners each.

    Where a polygon is not convex its triangles overlap, which cancels in a count of crossings.
    """
    starts, triangles = np.cumsum(counts) - counts, np.maximum(counts - 2, 0)
    first = np.repeat(starts, triangles)
    second = (
        first + 1 + np.arange(len(first)) - np.repeat(np.cumsum(triangles) - triangles, triangles)
    )
    return corners[np.column_stack([first, second, second + 1])]


def welded(triangles: Floats) -> tuple[Floats, Integers]:
    """The distinct corners, and the faces that have three of them."""
    corners = triangles.reshape(-1, 3)
    low, size = corners.min(axis=0), np.ptp(corners, axis=0).max() or 1
    keys = np.rint((corners - low) * (_WELD / size)).astype(np.int64) @ [1, 2**21, 2**42]
    _, first, index = np.unique(keys, return_index=True, return_inverse=True)
    faces = index.reshape(-1, 3)
    return corners[first], faces[np.all(faces != np.roll(faces, 1, axis=1), axis=1)]


class Edges:
    """Side k of face f is number 3f + k, and runs from its corner k to the next."""

    def __init__(self, faces: Integers) -> None:
        tails, heads = faces.ravel(), np.roll(faces, -1, axis=1).ravel()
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
    ordered = np.sort(faces, axis=1)
    order = np.lexsort((ordered[:, 2], ordered[:, 0] << 32 | ordered[:, 1]))
    distinct = np.diff(ordered[order], axis=0, prepend=-1).any(axis=1)
    faces = faces[np.sort(order[distinct])]
    edges = Edges(faces)
    flipped = _flipped(edges)
    counts = (~distinct, flipped, edges.counts == 1, edges.counts > 2)
    defects = Defects(*(int(own.sum()) for own in counts))
    if defects.non_manifold_edges:
        kept = ~_inner_walls(edges, areas(vertices[faces]))
        faces, flipped, edges = faces[kept], flipped[kept], Edges(faces[kept])
    part = components(edges.ends[:, 0], edges.ends[:, 1], len(vertices))
    rim = edges.ends[edges.counts % 2 == 1]
    sizes, gaps = (np.bincount(part[own[:, 0]], minlength=len(part)) for own in (edges.ends, rim))
    # Open parts, such as two walls that were never stitched, close only together.
    shell = np.unique(np.where((gaps > _MOST_OPEN * sizes)[part], -1, part), return_inverse=True)[1]
    loop = components(rim[:, 0], rim[:, 1], len(vertices))[rim[:, 0]]
    sums = np.column_stack([np.bincount(loop, axis) for axis in vertices[rim].mean(axis=1).T])
    apexes = sums[loop] / np.bincount(loop)[loop, None]
    patches = np.concatenate([vertices[rim], apexes[:, None]], axis=1)
    own = shell[faces[:, 0]]
    about = vertices[faces] - vertices[np.unique(shell, return_index=True)[1]][own, None]
    volumes = np.einsum("fa,fa->f", about[:, 0], np.cross(about[:, 1], about[:, 2]))
    signs = np.where(
        np.bincount(own, np.where(flipped, -volumes, volumes), shell.max(initial=0) + 1) < 0, -1, 1
    )
    every = np.concatenate([vertices[faces], patches])
    return Shells(every, np.append(own, shell[rim[:, 0]]), signs, len(patches), defects)


def _flipped(edges: Edges) -> Mask:
    """The faces that are wound against most of their patch."""
    count, (first, second) = len(edges.of_side) // 3, edges.pairs // 3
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
    patch, counts = edges.patches(), edges.counts.copy()
    sides = np.flatnonzero(counts[edges.of_side] != 2)
    sides = sides[np.argsort(patch[sides // 3], kind="stable")]
    found, starts = np.unique(patch[sides // 3], return_index=True)
    rims, area = np.split(edges.of_side[sides], starts[1:]), np.bincount(patch, sizes)
    dropped = np.zeros(len(area), bool)
    for index in np.argsort(area[found], kind="stable")[:-1]:
        rim = rims[index]
        odd = counts[rim] % 2 == 1
        if odd.mean() > 0.5 and np.any(odd & (counts[rim] > 2)):
            np.subtract.at(counts, rim, 1)
            dropped[found[index]] = True
    return dropped[patch]
