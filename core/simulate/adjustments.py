"""The two adjustments of a method's realizations: the doubt in the histogram, and a trend.

What follows a method: an adjustment, the limits, and the samples in their cells.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.polynomial.hermite_e import hermeval
from scipy.special import ndtr, ndtri

from ..arrays import Floats, Integers
from ..jit import kernel
from ..stats.histogram import WIDEST_SCORE
from ..stats.support_line import Line
from .cosim.hierarchy import Hierarchy, allowed_ranges, enforce
from .factors.decoding import Total
from .lattice import Lattice, corners
from .runner import Batch, Seed, Simulator, Tick
from .sequential.gaussian import TABLE_SCORES
from .zones import Zone, place_samples

_CELLS_A_CALL = 2**18


class Adjustment(Protocol):
    def apply(self, values: Floats, numbers: range, tick: Tick) -> None:
        """Change (realization, variable, level, row, column) in place."""


class Limits(NamedTuple):
    total: Total
    links: Hierarchy = ()
    enforced: bool = True  # Or else the values beyond a line are only counted.


class Finished:
    """`values` are those of the zone's samples, with any imputed ones. A gap stays as simulated.

    `holds` says which samples show in their cells: "all", those "centred" there, or "none".
    """

    def __init__(
        self,
        method: Simulator,
        zone: Zone,
        values: Floats,
        limits: Limits,
        holds: str,
        adjustment: Adjustment | None = None,
    ) -> None:
        self._method = method
        self._limits = limits
        self._adjustment = adjustment
        self.lanes = method.lanes
        self.nodes = method.nodes
        placed = place_samples(zone.grid, zone.mask, zone.samples.points)
        held = placed.held & (placed.centred if holds == "centred" else holds == "all")
        rows = placed.chosen[held]
        self._cells = (slice(None), *placed.cells[held].T)
        self._held = values[rows].T
        self._free = np.isnan(zone.samples.values[rows].T)
        low, high = allowed_ranges(values[rows], limits.links if limits.enforced else ())
        self._low = low.T
        self._high = high.T

    def realize(self, numbers: range, tick: Tick) -> Batch:
        values, counts = self._method.realize(numbers, tick)
        if self._adjustment:
            self._adjustment.apply(values, numbers, tick)
        total, links, enforced = self._limits
        counts.pop("beyond_line", None)
        for own in values:
            drawn = np.clip(own[self._cells], self._low, self._high)
            own[self._cells] = np.nan
            flat = own.reshape(len(own), -1)
            for start in range(0, flat.shape[1] * bool(len(total.weights)), _CELLS_A_CALL):
                part = flat[:, start : start + _CELLS_A_CALL]
                counts["over_limit"] += int(np.sum(total.weights @ part > total.limit))
                part[...] = total.cut(part, np.ones(part.shape, bool))
                tick(0)
            own[self._cells] = total.cut(
                np.where(np.isnan(self._held), drawn, self._held), self._free
            )
            for link in links:
                if enforced:
                    enforce(flat, link)
                elif link.line:
                    margins = link.line.margin(flat[link.parent], flat[link.variable])
                    counts["beyond_line"] += int(np.count_nonzero(margins < 0))
        return Batch(values, counts)


KNOTS = np.linspace(-4, 4, 41)  # The scores at which local histograms are tabulated.
_STEPS = 4096


@dataclass(frozen=True, eq=False)
class Doubt:
    """Each realization follows a histogram of its own, as far as the samples leave a cell free.

    If the histogram's scores were all higher by a, the samples would score lower by a, and a cell
    would change by a times the weight that simple kriging gives the mean. `freedoms` holds that
    weight, and its like for the histogram's shape.
    """

    tables: Floats  # (variable, score): the values at `TABLE_SCORES`.
    scores: Floats  # (variable, step): the way back; see `scores_by_step`.
    freedoms: Sequence[Integers]  # For each variable, (2, level, row, column) in 255ths.
    mixing: Floats  # (order, variable, variable): from noise to the bootstrap's terms.
    lift: Floats  # (variable, variable): from the shift's noise to what steering took from it.
    seed: Seed

    def apply(self, values: Floats, numbers: range, tick: Tick) -> None:
        orders, variables = self.mixing.shape[:2]
        for number, realization in zip(numbers, values, strict=True):
            noise = self.seed.balanced(number, orders * variables).reshape(orders, -1) / 255
            terms = np.einsum("nab,nb->an", self.mixing, noise)
            lifts = self.lift @ noise[0]
            for v, own in enumerate(realization):
                free = self.freedoms[v].reshape(2, -1)
                shape = hermeval(self.scores[v].clip(-3, 3), np.append(lifts[v], terms[v, 1:]))
                changes = np.column_stack([self.scores[v], shape]).astype(np.float32)
                _perturb(own.reshape(-1), free, np.float32(terms[v, 0]), changes, self.tables[v])
            tick(0)


def scores_by_step(table: Floats) -> Floats:
    """The scores of values whose fourth roots are evenly spaced, which resolves skewed grades."""
    values = (table[0] + np.linspace(0, 1, _STEPS + 2) ** 4 * (table[-1] - table[0])).astype(
        np.float32
    )
    ranks = np.append(ndtr(TABLE_SCORES), 1)
    low, high = (ranks[np.searchsorted(table, values, side)] for side in ("left", "right"))
    return ndtri(np.clip((low + high) / 2, 1e-9, 1 - 1e-9)).astype(np.float32)


@kernel
def _perturb(values: Floats, free: Integers, shift: Any, changes: Floats, table: Floats) -> None:
    """`changes` has each step's score, and how the histogram's shape moves it."""
    lowest = table[0]
    last = np.float32(len(table) - 1)
    scale = np.float32(1 / max(table[-1] - lowest, 1e-30))
    density = np.float32(last / (2 * WIDEST_SCORE))
    middle = np.float32(last / 2 + 0.5)
    zero = np.float32(0)
    one = np.float32(1)
    steps = np.float32(_STEPS + 1)
    places = np.empty(1024, np.float32)  # The roots come first, in a loop that vectorizes.
    for first in range(0, len(values), len(places)):
        own = values[first : first + len(places)]
        loose = free[:, first:]
        for i in range(len(own)):
            places[i] = np.sqrt(np.sqrt(min(max((own[i] - lowest) * scale, zero), one))) * steps
        for i in range(len(own)):
            if loose[0, i] | loose[1, i] and own[i] == own[i]:
                step = np.uint32(min(places[i], steps - one))
                score = changes[step, 0]
                score += (places[i] - np.float32(step)) * (changes[step + 1, 0] - score)
                score += (
                    np.float32(loose[0, i]) * shift + np.float32(loose[1, i]) * changes[step, 1]
                )
                own[i] = table[np.uint32(min(max(score * density + middle, zero), last))]


class Room(NamedTuple):
    """A bounded variable as its share of the room between its line and its farthest value."""

    variable: int
    parent: int
    line: Line
    far: float
    near: float  # Its value that is farthest the other way.

    def shares(self, x: Floats, y: Floats) -> Floats:
        room = self.line.limit(x) - self.far
        return np.divide(y - self.far, room, out=0 * y, where=self.line.sign * room > 0).clip(0, 1)

    def values(self, x: Floats, shares: Floats) -> Floats:
        found = self.far + shares * (self.line.limit(x) - self.far)
        return found.clip(min(self.far, self.near), max(self.far, self.near))


@dataclass(frozen=True, eq=False)
class Trend:
    """The back-transform of each cell's score through its own histogram."""

    lattice: Lattice
    tables: Floats  # (variable, node, knot)
    rooms: Sequence[Room]

    def apply(self, values: Floats, numbers: range, tick: Tick) -> None:
        for level in range(values.shape[2]):
            _back_transform(values, level, self.lattice, self.tables, KNOTS[0], KNOTS[1] - KNOTS[0])
            tick(0)
        for room in self.rooms:
            for own in values:
                own[room.variable] = room.values(own[room.parent], own[room.variable])


@kernel
def _back_transform(
    values: Floats, k: int, lattice: Lattice, tables: Floats, first: float, step: float
) -> None:
    nodes = np.empty(8, np.int32)
    shares = np.empty(8, np.float32)
    last = tables.shape[2] - 1
    for j, i in np.ndindex(values.shape[3:]):
        if np.isnan(values[0, 0, k, j, i]):
            continue
        count = corners(lattice, k, j, i, nodes, shares)
        for lane, v in np.ndindex(values.shape[:2]):
            place = min(max((values[lane, v, k, j, i] - first) / step, 0), last - 1e-6)
            knot = int(place)
            total = 0.0
            low = np.inf
            high = -np.inf
            for n in range(count):
                below = tables[v, nodes[n], knot]
                above = tables[v, nodes[n], knot + 1]
                total += shares[n] * (below + (place - knot) * (above - below))
                low = min(low, below)
                high = max(high, above)
            values[lane, v, k, j, i] = min(max(total, low), high)  # Rounding must not pass a limit.
