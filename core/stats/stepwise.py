"""The histogram of one variable for each value of another, within a line that bounds it.

A value y is first turned into its share of the room that x leaves it: 0 at the lowest value
that the line and the samples allow, and 1 at the highest. Any share at any x honours the line.

The shares of the samples with about the same x then give the histogram at that x. These
windows overlap, and are balanced so that over all of them each sample keeps its
weight. Their mixture is then the samples' histogram of shares.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from ..arrays import Floats, Integers
from ..jit import kernel
from .histogram import Histogram
from .support_line import Line

_WIDEST = 4.5  # The last score in a window's table.
_STEPS = 384
_WIDTH_IN_DEVIATIONS = 0.2  # Of x.
_WIDTH_IN_RANKS = 0.3  # Divided by the cube root of the number of samples.
_LEAST_WIDTH_IN_RANKS = 0.01
_FEWEST = 5  # Samples in a width, where they are sparse.
_SPARSE_LOSS = 0.001  # Of the variance of x, that widening may blur for each such sample.
_REACH = 3.0  # In widths.
_BALANCING_ROUNDS = 100


class Bounds(NamedTuple):
    """y lies between `lowest` and `highest`, and on the side `sign` of a line; 0 without one."""

    lowest: float
    highest: float
    slope: float
    intercept: float
    sign: int

    def shares(self, x: Floats, y: Floats) -> Floats:
        limit = np.clip(self.slope * x + self.intercept, self.lowest, self.highest)
        low = limit if self.sign < 0 else np.full(len(x), self.lowest)
        span = (limit if self.sign > 0 else self.highest) - low
        return np.clip(np.divide(y - low, span, out=np.zeros(len(x)), where=span > 0), 0, 1)


@dataclass(frozen=True, eq=False)
class Stepwise:
    """From y to a standard Gaussian score that is independent of x, and back."""

    room: Bounds
    edges: Floats  # Between the windows, along x.
    windows: list[Histogram]
    table: Floats  # (window, score): the shares.

    @classmethod
    def fit(cls, x: Floats, y: Floats, weights: Floats, line: Line | None) -> Stepwise:
        order = np.flatnonzero(weights > 0)
        order = order[np.argsort(x[order], kind="stable")]
        x = x[order]
        y = y[order]
        weights = weights[order] / weights.sum()
        bound = (float(line.slope), float(line.intercept), line.sign) if line else (0.0, 0.0, 0)
        room = Bounds(float(y.min()), float(y.max()), *bound)
        shares = room.shares(x, y)
        along = _distance_in_widths(x, weights)
        _, starts, bins = np.unique(np.floor(2 * along), return_index=True, return_inverse=True)
        masses = np.bincount(bins, weights).astype(float)
        bounds = np.append(starts, len(x))
        windows = []
        for pull in _balanced_kernel(np.bincount(bins, weights * along) / masses, masses):
            reached = np.flatnonzero(pull)
            near = slice(bounds[reached[0]], bounds[reached[-1] + 1])
            windows.append(Histogram.of(shares[near], weights[near] * pull[bins[near]]))
        ranks = ndtr(np.linspace(-_WIDEST, _WIDEST, _STEPS + 1))
        table = np.array([window.quantiles(ranks) for window in windows], np.float32)
        return cls(room, (x[starts[1:] - 1] + x[starts[1:]]) / 2, windows, table)

    def scores(self, x: Floats, y: Floats, tie_breaker: Floats) -> Floats:
        """Equal shares spread over their probability in the order of `tie_breaker`."""
        shares = self.room.shares(x, y)
        bins = np.searchsorted(self.edges, x, "right")
        ranks = np.empty(len(x))
        for index in np.unique(bins):
            members = bins == index
            window = self.windows[index]
            found = window.ranks(shares[members], np.ones(members.sum()), tie_breaker[members])
            tail = 0.25 / len(window.values)
            ranks[members] = np.clip(found, tail, 1 - tail)
        return np.asarray(ndtri(ranks))

    def restore(self, x: Floats, scores: Floats) -> None:
        """Turn scores into values of y, in place. Both arrays are flat; NaN stays NaN."""
        padding = 2 ** len(self.edges).bit_length() - 1 - len(self.edges)
        edges = np.append(self.edges, np.full(padding, np.inf))
        _restore(x, scores, self.room, edges, self.table)


def borrowed_pairs(x: Floats, y: Floats) -> Floats:
    """x, where a sample with only y has that of the complete sample nearest to it in y."""
    paired = ~np.isnan(x + y)
    lone = np.isnan(x) & ~np.isnan(y)
    order = np.argsort(y[paired], kind="stable")
    lenders = y[paired][order]
    first, last = (
        np.searchsorted((lenders[1:] + lenders[:-1]) / 2, y[lone], side)
        for side in ("left", "right")
    )
    turns = np.arange(lone.sum()) * 0.618034 % 1  # Equal lenders take turns.
    filled = x.copy()
    filled[lone] = x[paired][order][first + (turns * (last - first + 1)).astype(int)]
    return filled


def _distance_in_widths(x: Floats, weights: Floats) -> Floats:
    """Along sorted x. A window is narrow in ranks where samples crowd, and in value elsewhere.

    Where that would leave it just a sample or two, it widens as far as their small weight allows.
    """
    values, which = np.unique(x, return_inverse=True)
    masses = np.bincount(which, weights)
    masses = (masses[1:] + masses[:-1]) / 2
    gaps = np.diff(values) / (Histogram.of(x, weights).deviation or 1)
    in_ranks = max(_WIDTH_IN_RANKS * float(weights @ weights) ** (1 / 3), _LEAST_WIDTH_IN_RANKS)
    widest = np.maximum(np.sqrt(_SPARSE_LOSS / masses), _WIDTH_IN_DEVIATIONS)
    in_value = np.minimum(gaps / _WIDTH_IN_DEVIATIONS, np.maximum(gaps / widest, 1 / _FEWEST))
    return np.append(0, np.cumsum(np.hypot(masses / in_ranks, in_value)))[which]


def _balanced_kernel(centres: Floats, masses: Floats) -> Floats:
    """A symmetric matrix whose rows, weighted by the masses, each sum to 1 (Sinkhorn's scaling)."""
    gaps = np.abs(centres[:, None] - centres)
    bell = np.where(gaps <= _REACH, np.exp(-(gaps**2) / 2), 0)
    scale = np.ones(len(masses))
    for _ in range(_BALANCING_ROUNDS):
        scale = np.sqrt(scale / (bell @ (scale * masses)))
    return bell * np.outer(scale, scale)


@kernel
def _restore(x: Floats, scores: Floats, room: Bounds, edges: Floats, table: Floats) -> None:
    """`edges` has 2^k - 1 entries, so that all cells of a block bisect it in step."""
    block: Integers = np.empty(512, np.uint32)
    for first in range(0, len(x), len(block)):
        given = x[first : first + len(block)]
        drawn = scores[first : first + len(block)]
        block[:] = 0
        half = np.uint32((len(edges) + 1) // 2)
        while half:
            for cell in range(len(drawn)):
                block[cell] += half * (edges[block[cell] + half - np.uint32(1)] <= given[cell])
            half = np.uint32(half >> 1)
        for cell in range(len(drawn)):
            if np.isnan(drawn[cell]):
                continue
            place = min(max((drawn[cell] + _WIDEST) * (_STEPS / 2 / _WIDEST), 0.0), _STEPS - 1e-6)
            step = np.uint32(place)
            below = table[block[cell], step]
            above = table[block[cell], step + np.uint32(1)]
            share = below + (above - below) * (place - step)
            limit = min(max(room.slope * given[cell] + room.intercept, room.lowest), room.highest)
            low = limit if room.sign < 0 else room.lowest
            high = limit if room.sign > 0 else room.highest
            drawn[cell] = low + share * (high - low)
