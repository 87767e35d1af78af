"""Where vertical rays cross triangles."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Integers
from ..jit import kernel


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
        self._triangles = own = np.ascontiguousarray(triangles - self._corner, float)
        span = own[..., :2].max(axis=(0, 1)) + 1e-9
        bins = int(np.sqrt(len(own))) + 1
        low = own[..., :2].min(axis=1) / span
        high = own[..., :2].max(axis=1) / span
        while True:  # Long slivers would each fill thousands of small bins.
            first, last = (np.minimum(end * bins, bins - 1).astype(np.int64) for end in (low, high))
            if (last - first + 1).prod(axis=1).sum() <= 12 * len(own) + 1_000_000:
                break
            bins //= 2
        self._density = bins / span
        self._bins = bins
        self._starts, self._filed = _file(first, last, bins)

    def crossings(self, places: Floats) -> Crossings:
        """Of the rays through these (x, y)."""
        own = np.ascontiguousarray(places[:, :2] - self._corner[:2], float)
        column, row = np.nan_to_num(own * self._density).clip(0, self._bins - 1).astype(np.int64).T
        bins = row * self._bins + column
        room = 4 * len(own)
        while True:
            found = Crossings(np.empty(room, np.int64), np.empty(room), np.empty(room, np.int64))
            count = _cast(self._triangles, self._starts, self._filed, own, bins, *found)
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


@kernel
def _file(first: Integers, last: Integers, bins: int) -> tuple[Integers, Integers]:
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
                    at = triangles[face, a, 0] + along * (
                        triangles[face, b, 0] - triangles[face, a, 0]
                    )
                    z = triangles[face, a, 2] + along * (
                        triangles[face, b, 2] - triangles[face, a, 2]
                    )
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
