"""The share of each rock at a place, kriged along a layering from the logs of the nearest holes.

Each hole gives the one sample that lies in the place's layer. A rock's share is the sum of the
weights of the holes that have it there, so all drilled core counts, and the shares add up to 1.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Integers
from ..jit import inlined, kernel
from .nearest import Search

_HOLES = 8
_CANDIDATES = 12
_STRETCH = 10.0  # A distance across the layering counts so many times.
_NUGGET = 0.01  # In a sample's distance from the place. It keeps twin holes from being singular.


class Logs(NamedTuple):
    """Samples in order down each hole."""

    points: Floats
    rocks: Integers  # Counted from 0.
    holes: Integers
    starts: Integers  # Each hole's first row, and the end of the last.
    normals: Floats  # Of the layering at each sample; 0 where there is none.


class Surroundings(NamedTuple):
    """What nearby places have in common."""

    samples: Integers  # (tile, candidate): one of each of the nearest holes.
    counts: Integers
    normals: Floats


class Votes(NamedTuple):
    holes: Integers  # (place, voter)
    weights: Floats  # (place, voter): none is negative, and they add up to 1.
    rocks: Integers  # (place, voter, point): what the voter logs in the layer of each point.

    def shares(self, rock: int) -> Floats:
        return np.einsum("pv,pv->p", self.weights, (self.rocks == rock).mean(axis=2))


class RockKriger:
    def __init__(self, logs: Logs) -> None:
        self._logs = logs
        self._search = Search(logs.points, logs.holes)

    def around(
        self, tiles: Floats, normals: Floats, hidden: Integers | None = None
    ) -> Surroundings:
        """At these centres, each without its `hidden` hole."""
        return Surroundings(*self._search.nearest(tiles, _CANDIDATES, 1, hidden), normals)

    def votes(self, places: Floats, offsets: Floats, tiles: Integers, near: Surroundings) -> Votes:
        """The weights are those of the places, and the rocks those at (place, point) `offsets`."""
        shape = len(places), _HOLES
        rocks = np.zeros((*shape, offsets.shape[1]), np.int16)
        votes = Votes(np.zeros(shape, np.int32), np.zeros(shape, np.float32), rocks)
        _vote(self._logs, near, places, offsets, tiles, votes)
        return votes


@kernel
def _vote(
    logs: Logs, near: Surroundings, places: Floats, offsets: Floats, tiles: Integers, votes: Votes
) -> None:
    rows = np.empty(_CANDIDATES, np.int64)
    order = np.empty(_CANDIDATES, np.int64)
    gaps = np.empty(_CANDIDATES)
    normals = np.empty((_CANDIDATES, 3))
    lags = np.empty((_CANDIDATES, 3))
    system = np.empty((_HOLES, _HOLES + 1))
    for place in range(len(places)):
        tile = tiles[place]
        x, y, z = places[place, 0], places[place, 1], places[place, 2]

        # 1. Find each hole's sample in this layer, and put the holes in order of distance.
        for n in range(near.counts[tile]):
            sample = near.samples[tile, n]
            a, b, c = _halfway(near.normals, tile, logs.normals, sample)
            normals[n, 0], normals[n, 1], normals[n, 2] = a, b, c
            low = logs.starts[logs.holes[sample]]
            high = logs.starts[logs.holes[sample] + 1] - 1
            while low < high:
                middle = (low + high) // 2
                above = _off_layer(logs.points, middle, x, y, z, a, b, c)
                if above <= _off_layer(logs.points, middle + 1, x, y, z, a, b, c):
                    high = middle
                else:
                    low = middle + 1
            rows[n] = low
            u, v, w = logs.points[low, 0] - x, logs.points[low, 1] - y, logs.points[low, 2] - z
            across = (_STRETCH - 1) * (u * a + v * b + w * c)
            lags[n, 0], lags[n, 1], lags[n, 2] = u + across * a, v + across * b, w + across * c
            gaps[n] = np.sqrt(lags[n, 0] ** 2 + lags[n, 1] ** 2 + lags[n, 2] ** 2)
            rank = n
            while rank and gaps[order[rank - 1]] > gaps[n]:
                order[rank] = order[rank - 1]
                rank -= 1
            order[rank] = n

        # 2. Read each voter's log in the layer of each point.
        voters = min(near.counts[tile], _HOLES)
        unanimous = True
        for voter in range(voters):
            n = order[voter]
            hole = logs.holes[rows[n]]
            votes.holes[place, voter] = hole
            a, b, c = normals[n, 0], normals[n, 1], normals[n, 2]
            for point in range(offsets.shape[1]):
                u = x + offsets[place, point, 0]
                v = y + offsets[place, point, 1]
                w = z + offsets[place, point, 2]
                row = rows[n]
                least = _off_layer(logs.points, row, u, v, w, a, b, c)
                for step in (-1, 1):
                    while logs.starts[hole] <= row + step < logs.starts[hole + 1]:
                        off = _off_layer(logs.points, row + step, u, v, w, a, b, c)
                        if off >= least:
                            break
                        least = off
                        row += step
                votes.rocks[place, voter, point] = logs.rocks[row]
                unanimous &= logs.rocks[row] == votes.rocks[place, 0, 0]
        votes.rocks[place, voters:] = votes.rocks[place, 0, 0]

        # 3. Weigh them, if they differ.
        if unanimous or gaps[order[0]] == 0:
            votes.weights[place, 0] = 1
        else:
            _krige(lags, gaps, order[:voters], system, votes.weights[place])


@inlined
def _halfway(first: Floats, i: int, second: Floats, j: int) -> tuple[float, float, float]:
    """Between two normals. A chord of a fold is square to that."""
    cosine = first[i, 0] * second[j, 0] + first[i, 1] * second[j, 1] + first[i, 2] * second[j, 2]
    side = 1.0 if cosine >= 0 else -1.0
    a = first[i, 0] + side * second[j, 0]
    b = first[i, 1] + side * second[j, 1]
    c = first[i, 2] + side * second[j, 2]
    length = max(np.sqrt(a * a + b * b + c * c), 1e-12)
    return a / length, b / length, c / length


@inlined
def _off_layer(
    points: Floats, row: int, x: float, y: float, z: float, a: float, b: float, c: float
) -> float:
    """A squared distance that is least where a hole crosses the layer, however far off that is."""
    u, v, w = points[row, 0] - x, points[row, 1] - y, points[row, 2] - z
    return u * u + v * v + w * w + (_STRETCH**2 * (u * a + v * b + w * c)) ** 2


@inlined
def _krige(lags: Floats, gaps: Floats, voters: Integers, system: Floats, weights: Floats) -> None:
    """Ordinary kriging with a linear variogram, through the covariances of the increments."""
    size = len(voters)
    for i in range(size):
        m = voters[i]
        for j in range(i):
            n = voters[j]
            u, v, w = lags[m, 0] - lags[n, 0], lags[m, 1] - lags[n, 1], lags[m, 2] - lags[n, 2]
            system[i, j] = system[j, i] = gaps[m] + gaps[n] - np.sqrt(u * u + v * v + w * w)
        system[i, i] = (2 + _NUGGET) * gaps[m]
        system[i, size] = 1
    for i in range(size):
        for j in range(i + 1, size):
            factor = system[j, i] / system[i, i]
            for k in range(i + 1, size + 1):
                system[j, k] -= factor * system[i, k]
    total = 0.0
    for i in range(size - 1, -1, -1):
        for k in range(i + 1, size):
            system[i, size] -= system[i, k] * system[k, size]
        system[i, size] /= system[i, i]
        total += max(system[i, size], 0)
    for i in range(size):
        weights[i] = max(system[i, size], 0) / total
