"""Rock bodies in one zone: each place continues the log of one nearby hole along the layering.

A realization gives every hole a random clock, which runs at a place as fast as the hole's kriging
weight there. The hole whose clock rings first is continued. So a place has each rock with just its
kriged share, and its neighbours mostly follow the same hole. A hole's ground grows and shrinks
among the realizations, and the volumes vary as much as neighbouring holes differ.
"""

from __future__ import annotations

from collections import Counter

import numpy as np
from scipy.special import log_ndtr

from ..arrays import Floats, Integers
from ..jit import kernel
from ..stats.rock_shares import Votes
from .runner import Batch, Seed, Tick

_POINTS = 4
_EVEN_STEPS = 1.2207440846 ** -np.arange(1.0, 4)  # Their multiples fill a cube evenly.


def points_in_cells(cells: Integers) -> Floats:
    """(cell, point, axis) from -0.5 to 0.5. Each realization tests one point of a cell.

    They differ from cell to cell, so a body fills whole cells in proportion to its shares of them,
    however thin it is and however it lies among their centres.
    """
    numbers = _POINTS * cells[:, None] + np.arange(_POINTS)
    return numbers[..., None] * _EVEN_STEPS % 1 - 0.5


class BodySimulator:
    lanes = 1

    def __init__(
        self, settled: Floats, cells: Integers, votes: Votes, codes: Floats, holes: int, seed: Seed
    ) -> None:
        """`settled` has a code in every cell to fill. The `votes` are for the `cells` in doubt."""
        self._settled = settled
        self._cells = cells
        self._votes = votes
        self._codes = codes
        self._holes = holes
        self._seed = seed
        self.nodes = int(np.count_nonzero(~np.isnan(settled)))

    def realize(self, numbers: range, tick: Tick) -> Batch:
        number = numbers[0]
        speeds = -1 / log_ndtr(self._seed.balanced(number, self._holes))
        values = self._settled.copy()
        values.ravel()[self._cells] = self._codes[_first(self._votes, speeds, number % _POINTS)]
        tick(self.nodes)
        return Batch(values[None, None], Counter())


@kernel
def _first(votes: Votes, speeds: Floats, point: int) -> Integers:
    """At each place, the rock of the voter whose clock rings first."""
    rocks = np.empty(len(votes.holes), np.int16)
    for place in range(len(rocks)):
        fastest = -1.0
        for voter in range(votes.holes.shape[1]):
            speed = votes.weights[place, voter] * speeds[votes.holes[place, voter]]
            if speed > fastest:
                fastest = speed
                rocks[place] = votes.rocks[place, voter, point]
    return rocks
