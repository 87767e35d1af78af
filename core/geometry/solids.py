"""What lies inside solids, which may leak and overlap."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Integers
from ..jit import kernel
from .meshes import Shells
from .rays import RayCaster, even_points

MOST_LEAK = 0.22  # A box without its lid has 0.2, and a bowl 0.33.
_RAYS_A_CALL = 2**18


class Intercepts(NamedTuple):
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
        triangles = np.concatenate([own.triangles for own in solids])
        self.low = triangles.min(axis=(0, 1))
        self.high = triangles.max(axis=(0, 1))
        counts = [len(own.signs) for own in solids]
        firsts = np.cumsum(counts) - counts
        self._shell = np.concatenate(
            [own.shell_of + n for own, n in zip(solids, firsts, strict=True)]
        )
        self._signs = np.concatenate([own.signs for own in solids]).astype(np.int64)
        self._solid = np.repeat(np.arange(len(solids)), counts)
        self._caster = RayCaster(triangles)

    def pierce(self, places: Floats) -> Intercepts:
        """Along the vertical through each (x, y)."""
        rays, heights, faces = self._caster.crossings(places)
        above = np.empty(len(rays), np.int64)
        windings = np.zeros(self._solid[-1] + 1, np.int64)
        _wind(rays, self._shell[faces], self._solid, self._signs, windings, above)
        kept = np.flatnonzero((above[:-1] >= 0) & (np.diff(rays) == 0) & (np.diff(heights) > 0))
        return Intercepts(rays[kept], heights[kept], heights[kept + 1], above[kept])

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
    own = shells.triangles[: len(shells.triangles) - shells.patches]
    if not len(own) or not shells.patches:
        return float(not len(own))
    odd = 0.0
    total = 1e-300
    for turned in (np.roll(own, axis, axis=2) for axis in range(3)):
        low = turned[..., :2].min(axis=(0, 1))
        high = turned[..., :2].max(axis=(0, 1))
        rays = RayCaster(turned).crossings(low + even_points(2**14) * (high - low)).rays
        odd += np.sum(np.bincount(rays) % 2) * (high - low).prod()
        total += len(rays) * (high - low).prod()
    return float(odd / total) if total > 1e-300 else 1.0


def without_surfaces(shells: Shells) -> tuple[Shells, int]:
    """Without the open parts that lie among closed ones, and how many faces those had."""
    loose = (shells.shell_of == 0) & shells.loose
    if not loose.any() or loose.all() or leak(open_ones := shells.take(loose)) <= MOST_LEAK:
        return shells, 0
    return shells.take(~loose), len(open_ones.triangles) - open_ones.patches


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
