"""Holding a weighted sum of grades, such as an oxide total, under a limit.

A point's grades are scaled together about their lowest values until their sum is on target.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Mask
from ...jit import inlined
from ...stats.histogram import Histogram

_KNOTS = 4096
_MARGIN = 4e-6  # Of the limit, for the rounding of float32.


class Total(NamedTuple):
    """Without weights there is no limit. `targets` has the new sum for evenly spaced old ones."""

    weights: Floats
    limit: float
    lows: Floats
    highs: Floats
    targets: Floats

    @classmethod
    def none(cls) -> Total:
        return cls(np.empty(0), 0.0, np.empty(0), np.empty(0), np.empty(0))

    @classmethod
    def cutting(cls, weights: Floats, limit: float, lows: Floats, highs: Floats) -> Total:
        """Sums above the limit come down to it, and the others stay."""
        sums = np.linspace(weights @ lows, weights @ highs, _KNOTS)
        return cls(weights, limit - _MARGIN * abs(limit), lows, highs, sums)

    def matching(self, simulated: Floats, wanted: Histogram) -> Total:
        """Sums go rank for rank to a histogram. Unlike a cut, that keeps their mean."""
        ranks = np.searchsorted(np.sort(simulated), self.targets) / len(simulated)
        return self._replace(targets=wanted.quantiles(ranks))

    def cut(self, grades: Floats, free: Mask) -> Floats:
        """(variable, point) under the limit, as far as lowering the `free` grades can do it."""
        if not len(self.weights):
            return grades
        room = np.where(free & (self.weights > 0)[:, None], grades - self.lows[:, None], 0)
        excess = np.maximum(self.weights @ grades - self.limit, 0)
        return grades - room * np.minimum(excess / np.maximum(self.weights @ room, 1e-300), 1)


@inlined
def hold_total(grades: Floats, total: Total, scales: Floats) -> None:
    """Bring (variable, point) to their targets in place. `scales` is room for one variable."""
    weights, limit, lows, highs, targets = total
    least = (weights * lows).sum()
    most = (weights * highs).sum()
    scales[:] = 0
    for v in range(len(grades)):
        weight = np.float32(weights[v])
        low = np.float32(lows[v])
        own = grades[v]
        for i in range(len(scales)):
            scales[i] += weight * (own[i] - low)
    last = len(targets) - 1
    density = (len(targets) - 1) / max(most - least, 1e-300)
    for i in range(len(scales)):
        place = min(max(scales[i] * density, 0), last - 1e-6)
        knot = int(place)
        target = targets[knot] + (place - knot) * (targets[knot + 1] - targets[knot])
        scales[i] = max(min(target, limit) - least, 0) / max(scales[i], 1e-30)
    for v in range(len(grades)):
        if weights[v] > 0:
            low = np.float32(lows[v])
            high = np.float32(highs[v])
            own = grades[v]
            for i in range(len(scales)):
                own[i] = min(low + (own[i] - low) * scales[i], high)
