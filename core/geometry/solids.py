"""What lies inside solids, which may leak and overlap, found by casting vertical rays."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Integers
from ..jit import kernel
from .meshes import Shells

MOST_LEAK = 0.22  # A box without its lid has 0.2, and a bowl 0.33.
_RAYS_A_CALL = 2**18


class Crossings(NamedTuple):
    """Ray by ray, and upward along each."""

    rays: Integers
    heights: Floats
    faces: Integers


class RayCaster:
    """Triangles, filed in bins by their extent in plan.

    A ray through an edge crosses just one of the two faces there: that to its east or north.
    """

    def __init__(self, triangles: Floats) -> None:
        self._corner = np.append(triangles[..., :2].min(axis=(0, 1)), 0)
        local = np.ascontiguousarray(triangles - self._corner, float)
        self._triangles = local
        span = local[..., :2].max(axis=(0, 1)) + 1e-9
        bins = int(np.sqrt(len(local))) + 1
        low = local[..., :2].min(axis=1) / span
        high = local[..., :2].max(axis=1) / span
        while True:  # Long slivers would each fill thousands of small bins.
            first, last = (np.minimum(end * bins, bins - 1).astype(np.int64) for end in (low, high))
            if (last - first + 1).prod(axis=1).sum() <= 12 * len(local) + 1_000_000:
                break
            bins //= 2
        self._density = bins / span
        self._bins = bins
        self._starts, self._filed = _file(first, last, bins)

    def crossings(self, places: Floats) -> Crossings:
        """Of the rays through these (x, y)."""
        local = np.ascontiguousarray(places[:, :2] - self._corner[:2], float)
        column, row = (
            np.nan_to_num(local * self._density).clip(0, self._bins - 1).astype(np.int64).T
        )
        bins = row * self._bins + column
        room = 4 * len(local)
        while True:
            found = Crossings(np.empty(room, np.int64), np.empty(room), np.empty(room, np.int64))
            count = _cast(self._triangles, self._starts, self._filed, local, bins, *found)
            if count <= room:
                return Crossings(found.rays[:count], found.heights[:count], found.faces[:count])
            room = count

    def highest(self, places: Floats) -> Floats:
        """The elevation of the top face at each (x, y); NaN where there is none."""
        rays, heights, _ = self.crossings(places)
        found = np.full(len(places), np.nan)
        np.fmax.at(found, rays, heights)
        return found


def even_points(count: int) -> Floats:
    """Points in the unit square, of which no two share an x or a y."""
    step = round(count * 0.618034)
    while np.gcd(step, count) > 1:
        step += 1
    return (np.outer(np.arange(count), [1, step]) % count + 0.5) / count


class RayIntercepts(NamedTuple):
    """Where rays are inside solids: ray by ray, and upward along each."""

    rays: Integers
    bottoms: Floats
    tops: Floats
    solids: Integers


class Solids:
    """A place is in a solid if its shells wind round it. Of several solids, the last has it.

    A place on a face belongs to what lies east of it, north of it or above it.
    """

    def __init__(self, solids: Sequence[Shells]) -> None:
        triangles = np.concatenate([solid.triangles for solid in solids])
        self.low = triangles.min(axis=(0, 1))
        self.high = triangles.max(axis=(0, 1))
        counts = [len(solid.signs) for solid in solids]
        firsts = np.cumsum(counts) - counts
        self._shell = np.concatenate(
            [solid.shell_of + n for solid, n in zip(solids, firsts, strict=True)]
        )
        self._signs = np.concatenate([solid.signs for solid in solids]).astype(np.int64)
        self._solid = np.repeat(np.arange(len(solids)), counts)
        self._caster = RayCaster(triangles)

    def pierce(self, places: Floats) -> RayIntercepts:
        """Along the vertical through each (x, y)."""
        rays, heights, faces = self._caster.crossings(places)
        above = np.empty(len(rays), np.int64)
        windings = np.zeros(self._solid[-1] + 1, np.int64)
        _wind(rays, self._shell[faces], self._solid, self._signs, windings, above)
        kept = np.flatnonzero((above[:-1] >= 0) & (np.diff(rays) == 0) & (np.diff(heights) > 0))
        return RayIntercepts(rays[kept], heights[kept], heights[kept + 1], above[kept])

    def locate(self, points: Floats) -> Integers:
        """The solid at each (x, y, z), or -1."""
        found = np.full(len(points), -1)
        near = np.flatnonzero(np.all((points >= self.low) & (points <= self.high), axis=1))
        for part in np.split(near, range(_RAYS_A_CALL, len(near), _RAYS_A_CALL)):
            rays, bottoms, tops, solids = self.pierce(points[part])
            z = points[part[rays], 2]
            inside = (bottoms <= z) & (z < tops)
            found[part[rays[inside]]] = solids[inside]
        return found

    def volumes(self, rays: int = _RAYS_A_CALL) -> Floats:
        """What each solid keeps, measured along so many rays."""
        span = (self.high - self.low)[:2]
        _, bottoms, tops, solids = self.pierce(self.low[:2] + even_points(rays) * span)
        return np.bincount(solids, tops - bottoms, self._solid[-1] + 1) * span.prod() / rays


def leak(shells: Shells) -> float:
    """Along all three axes: the rays through a hole, over the crossings of the mesh's faces."""
    faces = shells.triangles[: len(shells.triangles) - shells.patches]
    if not len(faces) or not shells.patches:
        return float(not len(faces))
    odd = 0.0
    total = 1e-300
    for turned in (np.roll(faces, axis, axis=2) for axis in range(3)):
        low = turned[..., :2].min(axis=(0, 1))
        high = turned[..., :2].max(axis=(0, 1))
        rays = RayCaster(turned).crossings(low + even_points(2**14) * (high - low)).rays
        odd += np.sum(np.bincount(rays) % 2) * (high - low).prod()
        total += len(rays) * (high - low).prod()
    return float(odd / total) if total > 1e-300 else 1.0


def with_cavities(shells: Shells) -> Shells:
    """A shell inside an odd number of others is a cavity, whichever way it is wound."""
    count = len(shells.signs)
    low = np.full((count, 3), np.inf)
    high = np.full((count, 3), -np.inf)
    np.minimum.at(low, shells.shell_of, shells.triangles.min(axis=1))
    np.maximum.at(high, shells.shell_of, shells.triangles.max(axis=1))
    depths = np.zeros(count, np.int64)
    for outer in np.unique(shells.shell_of) if count > 1 else ():
        boxed = np.all((low > low[outer]) & (high < high[outer]), axis=1)
        if boxed.any() and (faces := boxed[shells.shell_of]).any():
            middles = shells.triangles[faces].mean(axis=1)
            outside = Solids([shells.take(shells.shell_of == outer)]).locate(middles) < 0
            depths += boxed & (np.bincount(shells.shell_of[faces], outside, count) == 0)
    present = np.isin(np.arange(count), shells.shell_of)
    return shells._replace(signs=np.where(present & (depths % 2 == 1), -1, 1))


def without_surfaces(shells: Shells) -> tuple[Shells, int]:
    """Without the open parts that lie among closed ones, and how many faces those had."""
    loose = (shells.shell_of == 0) & shells.loose
    if not loose.any() or loose.all():
        return shells, 0
    open_ones = shells.take(loose)
    if leak(open_ones) <= MOST_LEAK:
        return shells, 0
    return shells.take(~loose), len(open_ones.triangles) - open_ones.patches


@kernel
def _file(first: Integers, last: Integers, bins: int) -> tuple[Integers, Integers]:
    """Where each bin starts in a list of faces, and that list. One pass counts, one fills."""
    starts = np.zeros(bins * bins + 2, np.int64)
    filed = np.empty(0, np.int32)
    for filing in range(2):
        for face in range(len(first)):
            for row in range(first[face, 1], last[face, 1] + 1):
                for at in range(row * bins + first[face, 0], row * bins + last[face, 0] + 1):
                    if filing:
                        filed[starts[at + 1]] = face
                    starts[at + 2 - filing] += 1
        if not filing:
            for at in range(1, len(starts)):
                starts[at] += starts[at - 1]
            filed = np.empty(starts[-1], np.int32)
    return starts, filed


@kernel
def _cast(
    triangles: Floats,
    starts: Integers,
    filed: Integers,
    places: Floats,
    bins: Integers,
    rays: Integers,
    heights: Floats,
    faces: Integers,
) -> int:
    """Returns the number of crossings, also if there was no room for all."""
    count = 0
    for ray in range(len(places)):
        x = places[ray, 0]
        y = places[ray, 1]
        begun = count
        for entry in range(starts[bins[ray]], starts[bins[ray] + 1]):
            face = filed[entry]
            west = -np.inf
            east = np.inf
            west_z = east_z = 0.0
            for side in range(3):
                # From its southern end, so that both faces of an edge find the same point on it.
                a = side
                b = (side + 1) % 3
                if triangles[face, a, 1] > triangles[face, b, 1]:
                    a, b = b, a
                south = triangles[face, a, 1]
                north = triangles[face, b, 1]
                if south <= y < north:
                    along = (y - south) / (north - south)
                    start_x = triangles[face, a, 0]
                    start_z = triangles[face, a, 2]
                    at = start_x + along * (triangles[face, b, 0] - start_x)
                    z = start_z + along * (triangles[face, b, 2] - start_z)
                    if at <= x:
                        west = at
                        west_z = z
                    else:
                        east = at
                        east_z = z
            if west > -np.inf and east < np.inf:
                if count < len(rays):
                    z = west_z + (east_z - west_z) * (x - west) / (east - west)
                    place = count
                    while place > begun and heights[place - 1] > z:
                        heights[place] = heights[place - 1]
                        faces[place] = faces[place - 1]
                        place -= 1
                    rays[count] = ray
                    heights[place] = z
                    faces[place] = face
                count += 1
    return count


@kernel
def _wind(
    rays: Integers,
    shells: Integers,
    solids: Integers,
    signs: Integers,
    windings: Integers,
    above: Integers,
) -> None:
    """Fill in the solid above each crossing. A ray enters and leaves each shell in turn."""
    steps = signs.copy()
    begun = 0
    for n in range(len(rays)):
        if rays[n] != rays[begun]:
            for passed in range(begun, n):
                steps[shells[passed]] = signs[shells[passed]]
                windings[solids[shells[passed]]] = 0
            begun = n
        shell = shells[n]
        windings[solids[shell]] += steps[shell]
        steps[shell] = -steps[shell]
        above[n] = -1
        for passed in range(begun, n + 1):
            if windings[solids[shells[passed]]]:
                above[n] = max(above[n], solids[shells[passed]])
