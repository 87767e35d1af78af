"""Drillholes as lines, and which cells lie among them, beside them or beyond them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Floats, Integers
from ..grid import Grid, centres, step_vectors
from ..jit import inlined, kernel
from ..stats.nearest import Search

AMONG, BESIDE, BEYOND = range(3)
BESIDE_SPACINGS = 0.5  # How far from a hole a place counts, if no holes surround it.
AMONG_SPACINGS = 2.0  # How far from a place the holes may be that surround it.
_NEAR_HOLES = 48  # A square pattern has 13 in range. Beside a cluster, the rest must see past it.
_TILES_AT_ONCE = 50_000
_NUDGE = 1e-7 * np.sqrt([2, 3, 5])  # In spacings. No cell then lies exactly in line with holes.


@dataclass(frozen=True, eq=False)
class Traces:
    """Nodes up each run of core, from its bottom to its top. A hole with gaps has several runs."""

    points: Floats
    spacings: Floats  # The local spacing of the holes at each node.
    holes: Integers  # Each node's, rising from 0.
    runs: Integers  # Likewise.
    reach: float  # The usual extrapolation distance.

    @cached_property
    def ends(self) -> Floats:
        """(run, bottom or top, xyz)"""
        counts = np.bincount(self.runs)
        stops = np.cumsum(counts)
        return self.points[np.column_stack([stops - counts, stops - 1])]

    @cached_property
    def directions(self) -> Floats:
        """(run, xyz)"""
        chords = self.ends[:, 1] - self.ends[:, 0]
        return chords / np.linalg.norm(chords, axis=1, keepdims=True)

    @property
    def tops(self) -> Floats:
        """The upper end of each hole."""
        return self.points[np.cumsum(np.bincount(self.holes)) - 1]

    @property
    def margins(self) -> Floats:
        """How far beyond the box of the nodes a place may count, along x, y and z."""
        across = np.sqrt((1 - self.directions[self.runs] ** 2).clip(0))
        radii = BESIDE_SPACINGS * self.spacings[:, None] * across
        below = self.points.min(axis=0) - (self.points - radii).min(axis=0)
        above = (self.points + radii).max(axis=0) - self.points.max(axis=0)
        return np.maximum(below, above)

    def classes(self, grid: Grid, slack: float = 0.0, overshoot: float = 0.0) -> Integers:
        """Each cell's, by its centre and seen down the nearest hole.

        It is `AMONG` the holes if they surround it and it lies between their ends, and `BESIDE`
        them if none surround it and one passes near. It may lie `slack` farther from that
        hole, and past the ends by `slack` and `overshoot` spacings.
        """
        steps = step_vectors(grid)  # The near holes are found once for each tile, a spacing wide.
        usual = self.reach / BESIDE_SPACINGS
        tile = (usual / np.linalg.norm(steps, axis=1)).astype(np.int64) + 1
        tile = np.minimum(tile, grid.shape)
        counts = -(-np.array(grid.shape) // tile)
        radius = float(np.linalg.norm((tile - 1) @ steps)) / 2
        farthest = (AMONG_SPACINGS + BESIDE_SPACINGS) * self.spacings.max() + radius + slack
        tree = KDTree(self.points, balanced_tree=False)
        search = Search(self.points, self.holes)
        size = min(_NEAR_HOLES, int(self.holes[-1]) + 1)
        directions = self.directions[self.runs]
        spans = np.einsum("nea,na->ne", self.ends[self.runs] - self.points[:, None], directions)
        allowances = slack + overshoot * self.spacings
        nodes = np.column_stack([self.points, directions, spans, self.spacings, allowances])
        found = np.full(grid.shape, BEYOND, np.int8)
        for start in range(0, counts.prod(), _TILES_AT_ONCE):
            tiles = np.arange(start, min(start + _TILES_AT_ONCE, counts.prod()))
            firsts = np.column_stack(np.unravel_index(tiles, tuple(counts))) * tile
            middles = centres(grid, firsts + (tile - 1) / 2)
            kept = tree.query(middles, distance_upper_bound=farthest)[0] < np.inf
            near = search.nearest(middles[kept], size, 1)[0]
            corners = centres(grid, firsts[kept]) + usual * _NUDGE
            _classify(nodes, near, firsts[kept], corners, tile, steps, float(slack), found)
        return found


@kernel
def _classify(
    nodes: Floats,
    near: Integers,
    firsts: Integers,
    corners: Floats,
    tile: Integers,
    steps: Floats,
    slack: float,
    found: Integers,
) -> None:
    """A tile has a node of each `near` hole, and its first cell with the centre of that.

    A node has its place, its direction, the way to its run's bottom and top, its spacing, and how
    far past those ends a place may lie.
    """
    size = near.shape[1]
    lines = np.empty((10, size))
    feet = np.empty((6, size))
    seen = np.empty((4, size))
    x, y, z = _moved(steps, (tile[0] - 1) / 2, (tile[1] - 1) / 2, (tile[2] - 1) / 2)
    middle = x, y, z
    radius = np.sqrt(x * x + y * y + z * z)
    for at in range(len(near)):
        widest = 0.0
        for hole in range(size):
            for part in range(10):
                lines[part, hole] = nodes[near[at, hole], part]
            for axis in range(3):
                lines[axis, hole] -= corners[at, axis]
            widest = max(widest, lines[8, hole])
        _find_feet(lines, size, middle, feet)
        holes = size
        while holes and feet[3, holes - 1] > (AMONG_SPACINGS * widest + radius + slack) ** 2:
            holes -= 1
        level = firsts[at, 0]
        row = firsts[at, 1]
        column = firsts[at, 2]
        for i in range(min(tile[0], found.shape[0] - level) if holes else 0):
            for j in range(min(tile[1], found.shape[1] - row)):
                for k in range(min(tile[2], found.shape[2] - column)):
                    _find_feet(lines, holes, _moved(steps, float(i), float(j), float(k)), feet)
                    kind = _class_of(lines, holes, feet, slack, seen)
                    found[level + i, row + j, column + k] = kind


@inlined
def _moved(steps: Floats, levels: float, rows: float, columns: float) -> tuple[float, float, float]:
    return (
        levels * steps[0, 0] + rows * steps[1, 0] + columns * steps[2, 0],
        levels * steps[0, 1] + rows * steps[1, 1] + columns * steps[2, 1],
        levels * steps[0, 2] + rows * steps[1, 2] + columns * steps[2, 2],
    )


@inlined
def _find_feet(lines: Floats, holes: int, place: tuple[float, float, float], feet: Floats) -> None:
    """For each hole: the lag to its nearest point, that lag's square, and its core on each side."""
    for hole in range(holes):
        u = lines[0, hole] - place[0]
        v = lines[1, hole] - place[1]
        w = lines[2, hole] - place[2]
        along = -(u * lines[3, hole] + v * lines[4, hole] + w * lines[5, hole])
        foot = min(max(along, lines[6, hole]), lines[7, hole])
        u += foot * lines[3, hole]
        v += foot * lines[4, hole]
        w += foot * lines[5, hole]
        feet[0, hole] = u
        feet[1, hole] = v
        feet[2, hole] = w
        feet[3, hole] = u * u + v * v + w * w
        feet[4, hole] = along - lines[6, hole] + lines[9, hole]
        feet[5, hole] = lines[7, hole] - along + lines[9, hole]


@inlined
def _class_of(lines: Floats, holes: int, feet: Floats, slack: float, seen: Floats) -> int:
    """`seen` gets the holes in range: two coordinates across the nearest, and the core each way."""
    nearest = 0
    limit = 0.0  # The square of the widest range of a hole that has the place in it.
    beside = False
    for hole in range(holes):
        if feet[3, hole] < feet[3, nearest]:
            nearest = hole
        own = (AMONG_SPACINGS * lines[8, hole]) ** 2
        limit = max(limit, own if feet[3, hole] <= own else 0.0)
        close = feet[3, hole] <= (BESIDE_SPACINGS * lines[8, hole] + slack) ** 2
        beside |= close & (feet[4, hole] >= 0) & (feet[5, hole] >= 0)
    x = lines[3, nearest]
    y = lines[4, nearest]
    z = lines[5, nearest]
    sign = 1.0 if z >= 0 else -1.0  # These give two axes across (x, y, z), at right angles.
    scale = -1 / (sign + z)
    mixed = x * y * scale
    count = 0
    for hole in range(holes):
        if feet[3, hole] <= limit:
            u = feet[0, hole]
            v = feet[1, hole]
            w = feet[2, hole]
            seen[0, count] = u * (1 + sign * x * x * scale) + sign * (v * mixed - w * x)
            seen[1, count] = u * mixed + v * (sign + y * y * scale) - w * y
            opposed = x * lines[3, hole] + y * lines[4, hole] + z * lines[5, hole] < 0
            seen[2, count] = feet[5, hole] if opposed else feet[4, hole]
            seen[3, count] = feet[4, hole] if opposed else feet[5, hole]
            count += 1
    wedge = (0.0, 0.0, 0.0, 0.0, False)
    for hole in range(count):
        wedge = _widened(wedge, seen[0, hole], seen[1, hole])
        if wedge[4]:
            between = _passed(seen, count, 2) and _passed(seen, count, 3)
            return AMONG if between else BEYOND
    return BESIDE if beside else BEYOND


@inlined
def _passed(seen: Floats, count: int, side: int) -> bool:
    """Whether a hole ends past the place on one side, and one does along the slope of those ends.

    Without the slope, a dipping seam would be as thick as it drops between the holes in range.
    """
    least = np.inf
    most = -np.inf
    for hole in range(count):
        least = min(least, seen[side, hole])
        most = max(most, seen[side, hole])
    if least >= 0 or most < 0:
        return least >= 0
    mean_u = 0.0
    mean_v = 0.0
    for hole in range(count):
        mean_u += seen[0, hole] / count
        mean_v += seen[1, hole] / count
    uu = 0.0
    uv = 0.0
    vv = 0.0
    u_end = 0.0
    v_end = 0.0
    for hole in range(count):
        u = seen[0, hole] - mean_u
        v = seen[1, hole] - mean_v
        uu += u * u
        uv += u * v
        vv += v * v
        u_end += u * seen[side, hole]
        v_end += v * seen[side, hole]
    determinant = uu * vv - uv * uv  # The slopes of least squares are these two, over it.
    slope_u = vv * u_end - uv * v_end
    slope_v = uu * v_end - uv * u_end
    for hole in range(count):
        if determinant * seen[side, hole] >= slope_u * seen[0, hole] + slope_v * seen[1, hole]:
            return True
    return False


@inlined
def _widened(
    wedge: tuple[float, float, float, float, bool], u: float, v: float
) -> tuple[float, float, float, float, bool]:
    """A wedge has its right edge, its left edge, and whether it has grown past a half turn."""
    right_u, right_v, left_u, left_v, _ = wedge
    if right_u == 0 and right_v == 0:
        return u, v, u, v, False
    past_right = right_u * v < right_v * u
    past_left = u * left_v < v * left_u
    if past_right:
        return u, v, left_u, left_v, past_left
    if past_left:
        return right_u, right_v, u, v, False
    return wedge
