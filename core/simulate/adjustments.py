"""What follows a method: the spatial bootstrap, a trend, the limits, and the samples in cells."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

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
from .runner import Batch, Seed, Tick
from .sequential.gaussian import TABLE_SCORES
from .zones import Zone, place_samples

KNOTS = np.linspace(-4, 4, 41)  # The scores at which local histograms are tabulated.
_STEPS = 4096
_CELLS_A_CALL = 2**18


class Finishing:
    """Puts the zone's samples in their cells, and brings all cells within the limits.

    `holds` says which samples show in their cells: "all", those "centred" there, or "none".
    Unless the `links` are `enforced`, the values beyond their lines are only counted. A gap in a
    sample stays as simulated, unless `values` fills it. The count named `tally` is of the cells
    that a sample changed.
    """

    def __init__(
        self,
        zone: Zone,
        holds: str = "all",
        total: Total | None = None,
        links: Hierarchy = (),
        enforced: bool = True,
        values: Floats | None = None,
        tally: str = "",
    ) -> None:
        self._total = total or Total.none()
        self._links = links
        self._enforced = enforced
        self._tally = tally
        placed = place_samples(zone.grid, zone.mask, zone.samples.points)
        held = placed.held & (placed.centred if holds == "centred" else holds == "all")
        rows = placed.chosen[held]
        values = (zone.samples.values if values is None else values)[rows]
        self._cells = (slice(None), *placed.cells[held].T)
        self._held = values.T
        self._free = np.isnan(zone.samples.values[rows].T)
        low, high = allowed_ranges(values, links if enforced else ())
        self._low = low.T
        self._high = high.T

    def apply(self, batch: Batch, numbers: range, tick: Tick) -> Batch:
        counts = batch.fallbacks
        counts.pop("beyond_line", None)
        for values in batch.values:
            drawn = np.clip(values[self._cells], self._low, self._high)
            if self._tally:
                counts[self._tally] += int(np.count_nonzero(drawn != self._held))
            values[self._cells] = np.nan
            flat = values.reshape(len(values), -1)
            if len(self._total.weights):
                counts["over_limit"] += self._cut(flat, tick)
            held = np.where(np.isnan(self._held), drawn, self._held)
            values[self._cells] = self._total.cut(held, self._free)
            for link in self._links:
                if self._enforced:
                    enforce(flat, link)
                elif link.line:
                    margins = link.line.margin(flat[link.parent], flat[link.variable])
                    counts["beyond_line"] += int(np.count_nonzero(margins < 0))
        return batch

    def _cut(self, grades: Floats, tick: Tick) -> int:
        """Lower (variable, cell) to the limit on their total. Returns how many cells were over."""
        total = self._total
        over = 0
        for start in range(0, grades.shape[1], _CELLS_A_CALL):
            part = grades[:, start : start + _CELLS_A_CALL]
            over += int(np.sum(total.weights @ part > total.limit))
            part[...] = total.cut(part, np.ones(part.shape, bool))
            tick(0)
        return over


@dataclass(frozen=True, eq=False)
class HistogramDraws:
    """The spatial bootstrap: each realization follows its own draw of the histogram.

    If the histogram's scores were all higher by a, the samples would score lower by a, and a cell
    would change by a times the weight that simple kriging gives the mean. `weights` holds that
    weight, and the corresponding one for the histogram's shape.
    """

    tables: Floats  # (variable, score): the values at `TABLE_SCORES`.
    scores: Floats  # (variable, step): the way back; see `scores_by_step`.
    weights: Sequence[Integers]  # For each variable, (2, level, row, column) in 255ths.
    mixing: Floats  # (order, variable, variable): from noise to the bootstrap's terms.
    lift: Floats  # (variable, variable): from the shift's noise to what steering took from it.
    seed: Seed

    def apply(self, batch: Batch, numbers: range, tick: Tick) -> Batch:
        orders, variables = self.mixing.shape[:2]
        for number, realization in zip(numbers, batch.values, strict=True):
            noise = self.seed.balanced(number, orders * variables).reshape(orders, -1) / 255
            terms = np.einsum("nab,nb->an", self.mixing, noise)
            lifts = self.lift @ noise[0]
            for v, values in enumerate(realization):
                free = self.weights[v].reshape(2, -1)
                shape = hermeval(self.scores[v].clip(-3, 3), np.append(lifts[v], terms[v, 1:]))
                changes = np.column_stack([self.scores[v], shape]).astype(np.float32)
                _perturb(values.reshape(-1), free, np.float32(terms[v, 0]), changes, self.tables[v])
            tick(0)
        return batch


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
        part = values[first : first + len(places)]
        left = free[:, first:]
        for i in range(len(part)):
            places[i] = np.sqrt(np.sqrt(min(max((part[i] - lowest) * scale, zero), one))) * steps
        for i in range(len(part)):
            if left[0, i] | left[1, i] and part[i] == part[i]:
                step = np.uint32(min(places[i], steps - one))
                score = changes[step, 0]
                score += (places[i] - np.float32(step)) * (changes[step + 1, 0] - score)
                score += np.float32(left[0, i]) * shift + np.float32(left[1, i]) * changes[step, 1]
                part[i] = table[np.uint32(min(max(score * density + middle, zero), last))]


class BoundedGrade(NamedTuple):
    """A bounded variable as its share of the room between its line and its farthest value."""

    variable: int
    parent: int
    line: Line
    far: float
    near: float  # Its value that is farthest the other way.

    @classmethod
    def of(cls, link: Any, tables: Floats) -> BoundedGrade:
        """`tables` has each variable's values, from the lowest to the highest."""
        far, near = tables[link.variable, [0, -1]][:: link.line.sign].tolist()
        return cls(link.variable, link.parent, link.line, far, near)

    def shares(self, x: Floats, y: Floats) -> Floats:
        room = self.line.limit(x) - self.far
        return np.divide(y - self.far, room, out=0 * y, where=self.line.sign * room > 0).clip(0, 1)

    def values(self, x: Floats, shares: Floats) -> Floats:
        found = self.far + shares * (self.line.limit(x) - self.far)
        return found.clip(min(self.far, self.near), max(self.far, self.near))


@dataclass(frozen=True, eq=False)
class LocalBackTransform:
    """The back-transform of each cell's score through the histogram of its place."""

    lattice: Lattice
    tables: Floats  # (variable, node, knot)
    bounded: Sequence[BoundedGrade]

    def apply(self, batch: Batch, numbers: range, tick: Tick) -> Batch:
        values = batch.values
        for level in range(values.shape[2]):
            _back_transform(values, level, self.lattice, self.tables, KNOTS[0], KNOTS[1] - KNOTS[0])
            tick(0)
        for grade in self.bounded:
            for grades in values:
                grades[grade.variable] = grade.values(grades[grade.parent], grades[grade.variable])
        return batch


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
