"""Cosimulation of one zone, with realizations side by side in lanes.

The paper's acceptance and rejection (its step 4b) is done without a loop. A draw beyond the line
is replaced by one from the normal law cut off at the line, which is what drawing again and again
would end with. How far beyond the line the rejected draw fell supplies the uniform number for that.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Integers, Mask
from ...grid import centres
from ...jit import inlined, kernel, unsigned
from ...samples import Samples
from ...simd import LANES, load, store
from ...stats.cokriging import Coregionalization, Weights
from ...stats.histogram import WIDEST_SCORE
from ...stats.kriging import aligned_rows
from ..runner import Batch, Seed, Tick
from ..sequential.gaussian import TABLE_SCORES, normal_noise, read_out
from ..sequential.neighbours import NO_SLOT
from ..sequential.path import Segment
from ..sequential.steps import Keeper, Kriging, SolvedPath
from ..zones import Zone
from .hierarchy import Hierarchy, allowed_ranges, enforce
from .scales import Scales

Cokriging = Callable[[Floats, Mask, Coregionalization], Weights]
_WORK_A_SEGMENT = 4e8  # Nodes times equations cubed.
_LAST = len(TABLE_SCORES) - 1
_FARTHEST = 30.0  # Deviations beyond which a cut-off law is all at its edge.
_CELLS_A_CALL = 2**17
_NO_TABLE = np.empty(0, np.float32)


class Cosimulator:
    """Variables with a tie in `scales` honour their line by it, and the others by rejection.

    Unless `constrained`, the values beyond a line are only counted.
    """

    def __init__(
        self,
        steps: JointSteps,
        samples: Samples,
        scales: Scales,
        links: Hierarchy,
        constrained: bool,
    ) -> None:
        self._steps = steps
        self._scales = scales
        self._constrained = constrained
        self._links = {link.variable: link for link in links}
        self._scores = np.nan_to_num(scales.scores(samples))
        binding = links if constrained else []
        rejecting = [link for link in binding if link.variable not in scales.ties]
        self._bounds = LineBounds.of(rejecting, scales.tables)
        held = samples.values[steps.held_samples]
        self._held = held.T
        self._ranges = [edge.T for edge in allowed_ranges(held, binding)]
        self.lanes = steps.lanes
        self.nodes = steps.nodes

    def realize(self, numbers: range, tick: Tick) -> Batch:
        counts = Counter[str]()
        variables = len(self._held)
        slots, field = self._walk(numbers, counts, tick)
        values = np.empty((len(numbers), variables, slots.size), np.float32)
        self._separate_innovations(field.reshape(-1, variables, LANES), tick)
        flat = values.reshape(len(numbers), -1)
        for start in range(0, slots.size, _CELLS_A_CALL):
            part = slots.ravel()[start : start + _CELLS_A_CALL]
            for v, table in enumerate(self._scales.tables):
                rows = np.where(part == NO_SLOT, part, part * variables + v)
                table = _NO_TABLE if v in self._scales.ties else table
                read_out(field, rows, table, 0.0, flat, v * slots.size + start)
            for realization in values:
                self._finish([row[start : start + len(part)] for row in realization], start, counts)
            tick(0)
        return Batch(values.reshape(len(numbers), variables, *slots.shape), counts)

    def _walk(self, numbers: range, counts: Counter[str], tick: Tick) -> tuple[Integers, Floats]:
        """Each cell's slot, and the scores as (slot and variable, lane)."""
        slots, steps = self._steps.walk(numbers)
        generators = self._steps.generators(numbers)
        variables = len(self._held)
        field = aligned_rows(self._steps.slot_count * variables, np.float32)
        field[: self._scores.size] = self._scores.reshape(-1, 1)
        for step in steps:
            noise = normal_noise(generators, len(step.counts) * variables)
            counts["redrawn"] += _draw(field, step, noise, self._bounds)
            counts["no_neighbours"] += len(numbers) * int(np.count_nonzero(step.counts == 0))
            tick(len(numbers) * len(step.counts))
        return slots, field

    def _separate_innovations(self, field: Floats, tick: Tick) -> None:
        for start in range(0, len(field), _CELLS_A_CALL):
            for v, tie in reversed(list(self._scales.ties.items())):
                part = field[start : start + _CELLS_A_CALL].reshape(-1, LANES)
                _separate(part, field.shape[1], v, tie.link.parent, tie.correlation, tie.innovation)
            tick(0)

    def _finish(self, values: list[Floats], start: int, counts: Counter[str]) -> None:
        """Go down the hierarchy in a run of cells, (variable, cell), to the values as stored."""
        cells = self._steps.flat_held_cells - start
        here = np.flatnonzero((cells >= 0) & (cells < len(values[0])))
        for v, grades in enumerate(values):
            if tie := self._scales.ties.get(v):
                tie.stepwise.restore(values[tie.link.parent], grades)
            drawn = grades[cells[here]]
            measured = self._held[v, here]
            allowed = np.clip(drawn, *(edge[v, here] for edge in self._ranges))
            grades[cells[here]] = np.where(np.isnan(measured), allowed, measured)
            counts["made_room"] += int(np.count_nonzero(np.isnan(measured) & (allowed != drawn)))
            link = self._links.get(v)
            if link and link.line:
                if self._constrained:
                    counts["no_room"] += enforce(values, link)
                else:
                    beyond = link.line.margin(values[link.parent], grades) < 0
                    counts["beyond_line"] += int(np.count_nonzero(beyond))


class JointStep(NamedTuple):
    """One segment of a path, ready to be drawn."""

    first_slot: int
    slots: Integers  # (node, neighbour)
    counts: Integers
    weights: Weights


class JointSteps(SolvedPath[JointStep]):
    """The weights of cokriging, with `kriging`'s one model of all variables.

    A cell that holds a sample with missing variables stays on the path. That sample moves to
    the cell's centre, so the node repeats what was measured and draws the rest given that.
    """

    def __init__(
        self, zone: Zone, kriging: Kriging, cokriging: Cokriging, seed: Seed, keep: Keeper
    ) -> None:
        super().__init__(zone, kriging, seed)
        self._cokriging = cokriging
        self._model = Coregionalization.of(kriging.models[0])
        measured = ~np.isnan(zone.samples.values)
        variables = measured.shape[1]
        self._known = np.vstack([measured, np.ones(variables, bool)])  # The last row is a node's.
        complete = np.asarray(measured[self.held_samples].all(axis=1))
        cells = np.column_stack(self.held_cells)
        points = zone.samples.points.copy()
        points[self.held_samples[~complete]] = centres(zone.grid, cells[~complete])
        packs = _WORK_A_SEGMENT / (kriging.neighbours * variables) ** 3 // LANES
        self._lay_out(
            zone, points, complete, LANES * int(np.clip(packs, 1, 256)), variables**2, keep
        )
        self.flat_held_cells = np.ravel_multi_index(self.held_cells, zone.mask.shape)

    def _solve(self, segment: Segment) -> JointStep:
        slots, lags, counts = segment.neighbours()
        known = self._known.take(slots, axis=0, mode="clip")
        known[np.arange(slots.shape[1]) >= counts[:, None]] = False
        weights = self._cokriging(lags, known, self._model)
        return JointStep(segment.first_slot, slots, counts, weights)


class LineBounds(NamedTuple):
    """The lines, carried from the variables' units to their scores."""

    parents: Integers
    signs: Integers  # 1 below a line, -1 above one, 0 without.
    scores: Floats  # (variable, the parent's place in `TABLE_SCORES`): the last allowed score.

    @classmethod
    def of(cls, links: Hierarchy, tables: Sequence[Floats]) -> LineBounds:
        """`tables` hold each variable's values at `TABLE_SCORES`.

        Where a line allows no value, the bound is that of the value nearest to the line.
        """
        parents, signs = np.zeros((2, len(tables)), np.int64)
        scores = np.zeros((len(tables), len(TABLE_SCORES)), np.float32)
        for link in links:
            if (line := link.line) is not None:
                table = np.maximum.accumulate(tables[link.variable]).astype(float)
                limits = np.clip(line.limit(tables[link.parent]), table[0], table[-1])
                place = np.searchsorted(table, limits, "right" if line.below else "left")
                parents[link.variable] = link.parent
                signs[link.variable] = line.sign
                scores[link.variable] = TABLE_SCORES[place - line.below]
        return cls(parents, signs, scores)


@inlined
def redraw(rejected: float, edge: float) -> float:
    """A standard normal deviate below `edge`, from one that fell above it."""
    if edge < -_FARTHEST:
        return edge
    within = _probability_below(edge)
    beyond = 1 - within if edge < 4 else _probability_below(-edge)
    return min(_deviate(within * _probability_below(-rejected) / beyond), edge)


@inlined
def _keep_within(
    field: Floats,
    row: int,
    v: int,
    noise: Floats,
    column: int,
    deviation: float,
    bounds: LineBounds,
) -> int:
    """Redraw variable v in the lanes where it is beyond its bound, and count them.

    The node's variables start at `row`, and v was drawn with a `column` of `noise`.
    """
    scale = np.float32(_LAST / (2 * WIDEST_SCORE))
    middle = np.float32(_LAST / 2 + 0.5)
    parent = row + bounds.parents[v]
    sign = bounds.signs[v]
    redrawn = 0
    for lane in range(len(noise)):
        place = np.uint32(min(max(field[parent, lane] * scale + middle, 0), _LAST))
        bound = bounds.scores[v, place]
        excess = sign * (field[row + v, lane] - bound)
        if excess > 0:
            rejected = sign * noise[lane, column]
            edge = rejected - excess / deviation
            field[row + v, lane] = bound - sign * deviation * (edge - redraw(rejected, edge))
            redrawn += 1
    return redrawn


@inlined
def _probability_below(deviate: float) -> float:
    return 0.5 * math.erfc(-deviate / math.sqrt(2))


@inlined
def _deviate(probability: float) -> float:
    """The normal quantile to within 0.0005, by Hastings' rational approximation."""
    t = math.sqrt(-2 * math.log(max(min(probability, 1 - probability), 1e-300)))
    above = 2.515517 + t * (0.802853 + t * 0.010328)
    size = t - above / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)))
    return size if probability > 0.5 else -size


@kernel
def _draw(field: Floats, step: JointStep, noise: Floats, bounds: LineBounds) -> int:
    """At each node, each variable in turn is its cokriging estimate plus its deviation times
    noise. Returns how many draws were beyond a line.
    """
    first, slots, counts, (weights, at_target) = step
    variables = at_target.shape[1]
    redrawn = 0
    for lane in range(len(noise)):
        for index in range(noise.shape[1]):
            field[unsigned(first * variables + index), lane] = noise[lane, index]
    for node in range(len(counts)):
        row = (first + node) * variables
        for v in range(variables):
            value = load(field, row + v) * at_target[node, v, v]
            for w in range(variables):
                for n in range(counts[node]):
                    value += weights[node, v, n, w] * load(field, slots[node, n] * variables + w)
            for w in range(v):
                value += at_target[node, v, w] * load(field, row + w)
            store(field, row + v, value)
            if bounds.signs[v] and at_target[node, v, v] > 0:
                column = node * variables + v
                redrawn += _keep_within(field, row, v, noise, column, at_target[node, v, v], bounds)
    return redrawn


@kernel
def _separate(
    field: Floats, variables: int, v: int, parent: int, correlation: float, innovation: float
) -> None:
    for row in range(0, len(field), variables):
        rest = load(field, row + v) - correlation * load(field, row + parent)
        store(field, row + v, rest * (1 / innovation))
