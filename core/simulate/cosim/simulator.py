"""Cosimulation of one zone, with realizations side by side in lanes."""

from __future__ import annotations

from collections import Counter

import numpy as np

from ...arrays import Floats, Integers
from ...jit import kernel
from ...samples import Samples
from ...simd import LANES, load, store
from ...stats.kriging import aligned_rows
from ..noise import normal_noise
from ..runner import Batch, Tick
from ..sequential.gaussian import _read_out
from ..sequential.neighbours import NO_SLOT
from .hierarchy import Hierarchy, allowed_ranges, enforce
from .scales import Scales
from .steps import JointStep, JointSteps
from .truncation import Bounds, keep_within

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
        self._bounds = Bounds.of(rejecting, scales.tables)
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
        for start in range(0, slots.size, _CELLS_A_CALL):
            own = slots.ravel()[start : start + _CELLS_A_CALL]
            for v, table in enumerate(self._scales.tables):
                rows = np.where(own == NO_SLOT, own, own * variables + v)
                table = _NO_TABLE if v in self._scales.ties else table
                flat = values.reshape(len(numbers), -1)
                _read_out(field, rows, table, 0.0, flat, v * slots.size + start)
            for realization in values:
                self._finish([row[start : start + len(own)] for row in realization], start, counts)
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
        cells = self._steps.held_cells - start
        here = np.flatnonzero((cells >= 0) & (cells < len(values[0])))
        for v, own in enumerate(values):
            if tie := self._scales.ties.get(v):
                tie.stepwise.restore(values[tie.link.parent], own)
            drawn = own[cells[here]]
            measured = self._held[v, here]
            allowed = np.clip(drawn, *(edge[v, here] for edge in self._ranges))
            own[cells[here]] = np.where(np.isnan(measured), allowed, measured)
            counts["made_room"] += int(np.count_nonzero(np.isnan(measured) & (allowed != drawn)))
            if (link := self._links.get(v)) and link.line:
                if self._constrained:
                    counts["no_room"] += enforce(values, link)
                else:
                    beyond = link.line.margin(values[link.parent], own) < 0
                    counts["beyond_line"] += int(np.count_nonzero(beyond))


@kernel
def _draw(field: Floats, step: JointStep, noise: Floats, bounds: Bounds) -> int:
    """At each node, each variable in turn is its cokriging estimate plus its deviation times
    noise. Returns how many draws were beyond a line.
    """
    first, slots, counts, (weights, own) = step
    variables = own.shape[1]
    redrawn = 0
    for lane in range(len(noise)):
        for index in range(noise.shape[1]):
            field[first * variables + index, lane] = noise[lane, index]
    for node in range(len(counts)):
        row = (first + node) * variables
        for v in range(variables):
            value = load(field, row + v) * own[node, v, v]
            for w in range(variables):
                for n in range(counts[node]):
                    value += weights[node, v, n, w] * load(field, slots[node, n] * variables + w)
            for w in range(v):
                value += own[node, v, w] * load(field, row + w)
            store(field, row + v, value)
            if bounds.signs[v] and own[node, v, v] > 0:
                redrawn += keep_within(
                    field, row, v, noise, node * variables + v, own[node, v, v], bounds
                )
    return redrawn


@kernel
def _separate(
    field: Floats, variables: int, v: int, parent: int, correlation: float, innovation: float
) -> None:
    for row in range(0, len(field), variables):
        rest = load(field, row + v) - correlation * load(field, row + parent)
        store(field, row + v, rest * (1 / innovation))
