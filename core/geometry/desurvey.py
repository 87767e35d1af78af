"""Desurveying by minimum curvature, and the checks that survey stations must pass first.

Between two stations a hole follows the circular arc that has their directions at its ends.
On an arc of radius R, the point reached after turning by the angle b lies R sin(b) ahead of
the upper station, and R (1 - cos(b)) from there towards the arc's centre.
"""

from __future__ import annotations

import functools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Integers, Mask
from .intervals import Intervals, cut, divide_evenly, places

_TURN_OF_A_DRAWN_CHORD = np.radians(1)
_FAR = 5  # Times a hole's length.
_TURNING_BACK = 95  # Degrees between two stations.


def directions(azimuth: Floats, dip: Floats) -> Floats:
    """Unit vectors (east, north, up) from degrees clockwise from north, and negative down.

    >>> directions(np.array([90.0]), np.array([-30.0])).round(3).tolist()
    [[0.866, 0.0, -0.5]]
    """
    heading = np.radians(azimuth)
    slope = np.radians(dip)
    level = np.cos(slope)
    return np.column_stack([level * np.sin(heading), level * np.cos(heading), np.sin(slope)])


def angle_between(first: Floats, second: Floats) -> Floats:
    """In radians. Unlike the arc cosine, this is accurate for the small angles of most holes."""
    apart, together = (np.linalg.norm(first + sign * second, axis=-1) for sign in (-1, 1))
    return 2 * np.arctan2(apart, together)


@dataclass(frozen=True, eq=False)
class Paths:
    """Stations sorted by hole and depth: at least one a hole, and no two at one depth.

    A hole is straight above its first station and below its last.
    """

    collars: Floats  # (hole, xyz)
    hole: Integers
    depth: Floats
    direction: Floats  # (station, xyz)
    scale: float = 1.0  # A unit of depth, in the units of the coordinates.
    unoriented: Sequence[int] | Integers = ()  # Holes without an azimuth stay under their collars.

    def locate(self, hole: Integers, depth: Floats) -> Floats:
        """The (x, y, z) of depths along holes."""
        station = self._station_above(hole, depth)
        offset = self._offsets[station] + self._chord(station, depth - self.depth[station])
        offset[np.isin(hole, self.unoriented), :2] = 0
        return self.collars[hole] + self.scale * offset

    def traces(self, holes: Intervals) -> tuple[Integers, Floats]:
        """The vertices of lines along tidy intervals, one a hole: each one's hole, and place."""
        arcs = cut(holes, places(self.hole, self.depth))
        curvature = self._curvature[self._station_above(arcs.hole, arcs.middle)]
        chords = divide_evenly(arcs, _TURN_OF_A_DRAWN_CHORD / np.maximum(curvature, 1e-12))
        vertices = np.sort(np.concatenate([chords.tops, holes.bottoms]))
        hole = vertices.real.astype(int)
        return hole, self.locate(hole, vertices.imag)

    def _station_above(self, hole: Integers, depth: Floats) -> Integers:
        """The last station at or above each depth, or else the hole's first."""
        after = np.searchsorted(places(self.hole, self.depth), places(hole, depth), "right")
        return np.maximum(after - 1, self._first[hole])

    @functools.cached_property
    def _first(self) -> Integers:
        return np.searchsorted(self.hole, np.arange(len(self.collars)))

    @functools.cached_property
    def _next(self) -> Integers:
        """The station below each; for a hole's last station, that station itself."""
        return np.arange(len(self.hole)) + (np.diff(self.hole, append=-1) == 0)

    @functools.cached_property
    def _span(self) -> Floats:
        return self.depth[self._next] - self.depth

    @functools.cached_property
    def _curvature(self) -> Floats:
        turn = angle_between(self.direction, self.direction[self._next])
        return turn / np.where(self._span > 0, self._span, 1)

    @functools.cached_property
    def _inward(self) -> Floats:
        """Unit vectors from each station to the centre of its arc; zero where it is straight."""
        change = self.direction[self._next] - self.direction
        across = change - self.direction * np.sum(change * self.direction, axis=1, keepdims=True)
        return across / np.maximum(np.linalg.norm(across, axis=1, keepdims=True), 1e-300)

    def _chord(self, station: Integers, along: Floats) -> Floats:
        """From stations to the points `along` their arcs, in a form that allows an infinite R."""
        turn = self._curvature[station] * np.maximum(along, 0)
        ahead = along * np.sinc(turn / np.pi)
        inward = along * np.sin(turn / 2) * np.sinc(turn / (2 * np.pi))
        return ahead[:, None] * self.direction[station] + inward[:, None] * self._inward[station]

    @functools.cached_property
    def _offsets(self) -> Floats:
        """From its collar to each station."""
        chords = self._chord(np.arange(len(self.hole)), self._span)
        travelled = np.cumsum(chords, axis=0) - chords
        first = self._first[self.hole]
        return travelled - travelled[first] + self.depth[first, None] * self.direction[first]


def count_signs(hole: Integers, dip: Floats) -> tuple[int, int]:
    """How many holes have mostly negative dips, and how many mostly positive ones."""
    balance = np.bincount(hole, np.sign(dip))
    return int(np.sum(balance < 0)), int(np.sum(balance > 0))


def as_negative_down(dip: Floats, convention: str) -> Floats:
    """NaN for an angle that the convention does not have.

    >>> as_negative_down(np.array([0.0, 30, 120, -5]), "from-vertical").tolist()
    [-90.0, -60.0, 30.0, nan]
    """
    turned = {
        "negative-down": dip,
        "positive-down": -dip,
        "from-vertical": dip - 90,
        "all-down": -np.abs(dip),
    }[convention]
    return np.where(np.abs(turned) <= 90, turned, np.nan)


def is_first(hole: Integers) -> Mask:
    """Which of the sorted stations begin a hole."""
    return np.diff(hole, prepend=-1) != 0


def far_past_the_end(hole: Integers, depth: Floats, ends: Floats) -> Mask:
    """Sorted stations that mark "and so on", such as one at 90000, and measure nothing."""
    step = np.where(is_first(hole), depth, np.diff(depth, prepend=0))
    start = np.full(len(ends), np.inf)
    leaps = step > _FAR * ends[hole]
    np.minimum.at(start, hole[leaps], depth[leaps])
    return depth >= start[hole]


def turns(hole: Integers, direction: Floats) -> Floats:
    """Degrees between each sorted station and the one above it."""
    angles = np.degrees(angle_between(direction, np.roll(direction, 1, axis=0)))
    return np.where(is_first(hole), 0, angles)


def turning_back(hole: Integers, direction: Floats) -> Mask:
    """In holes that double back, as with one dip of the wrong sign, the stations to blame.

    They point away from the hole's most typical station. In a tie, the lower pointing one wins.
    """
    blamed = np.zeros(len(hole), bool)
    for faulty in np.unique(hole[turns(hole, direction) > _TURNING_BACK]):
        rows = slice(*np.searchsorted(hole, [faulty, faulty + 1]))
        vectors = direction[rows]
        typical = vectors[np.argmax(vectors @ vectors.sum(axis=0) - 1e-6 * vectors[:, 2])]
        blamed[rows] = vectors @ typical < 1e-6
    return blamed
