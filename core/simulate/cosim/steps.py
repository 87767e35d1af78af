"""The cokriging weights along a path. They depend on no value, so realizations share them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Integers, Mask
from ...grid import centres
from ...simd import LANES
from ...stats.cokriging import Coregionalization, Weights
from ..conditioning import place_samples
from ..runner import Seed
from ..sequential.path import Path, Route, Segment
from ..sequential.steps import Keeper, Kriging
from ..zones import Zone

Cokriging = Callable[[Floats, Mask, Coregionalization], Weights]
_WORK_A_SEGMENT = 4e8  # Nodes times equations cubed.
_PATH, _DRAWS = range(2)


class JointStep(NamedTuple):
    """One segment of a path, ready to be drawn."""

    first_slot: int
    slots: Integers  # (node, neighbour)
    counts: Integers
    weights: Weights


class JointSteps:
    """A zone's paths with their weights, for `kriging`'s one model of all variables.

    A cell that holds a sample with missing variables stays on the path. That sample moves to
    the cell's centre, so the node repeats what was measured and draws the rest given that.
    """

    def __init__(
        self, zone: Zone, kriging: Kriging, cokriging: Cokriging, seed: Seed, keep: Keeper
    ) -> None:
        self._cokriging = cokriging
        self._seed = seed
        self._model = Coregionalization.of(kriging.models[0])
        self.lanes = LANES if kriging.shared_path else 1
        measured = ~np.isnan(zone.samples.values)
        points = zone.samples.points.copy()
        variables = measured.shape[1]
        size = kriging.neighbours
        self._known = np.vstack([measured, np.ones(variables, bool)])  # The last row is a node's.

        placed = place_samples(zone.grid, zone.mask, points)
        held = placed.held if kriging.hold_samples else placed.held & placed.centred
        self.held_samples = placed.chosen[held]
        cells = placed.cells[held]
        self.held_cells = np.ravel_multi_index(tuple(cells.T), zone.mask.shape)
        self._whole = measured[self.held_samples].all(axis=1)
        points[self.held_samples[~self._whole]] = centres(zone.grid, cells[~self._whole])
        free = zone.mask.copy()
        free.flat[self.held_cells[self._whole]] = False

        self._route = Route(
            zone.grid, free, points, kriging.search, size, kriging.turns, fold=zone.fold
        )
        self.nodes = self._route.nodes
        self.slot_count = self._route.nodes + len(points)
        packs = _WORK_A_SEGMENT / (size * variables) ** 3 // LANES
        self._segment_size = LANES * int(np.clip(packs, 1, 256))
        self._shared = None
        self._kept = None
        if kriging.shared_path:
            self._shared = self._draw(seed.child(_PATH))
            stored = 4 * self.nodes * (size + 1) * (variables**2 + 1)
            self._kept = keep(self._solve, self._shared.segments, stored)

    def walk(self, numbers: range) -> tuple[Integers, Iterator[JointStep]]:
        """Each cell's slot, and the steps that fill the slots."""
        path = self._shared or self._draw(self._seed.child(_PATH).child(numbers[0]))
        return path.slots, iter(self._kept) if self._kept else map(self._solve, path.segments)

    def generators(self, numbers: range) -> list[np.random.Generator]:
        return [self._seed.child(_DRAWS).child(number).generator() for number in numbers]

    def _draw(self, seed: Seed) -> Path:
        path = self._route.draw(seed.generator(), self._segment_size, tiled=True)
        path.slots.flat[self.held_cells[self._whole]] = self.held_samples[self._whole]
        return path

    def _solve(self, segment: Segment) -> JointStep:
        slots, lags, counts = segment.neighbours()
        known = self._known.take(slots, axis=0, mode="clip")
        known[np.arange(slots.shape[1]) >= counts[:, None]] = False
        return JointStep(
            segment.first_slot, slots, counts, self._cokriging(lags, known, self._model)
        )
