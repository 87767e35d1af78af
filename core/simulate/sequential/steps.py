"""The kriging weights along a path. They depend on no value, so realizations can share them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from ...arrays import Floats, Integers, Mask
from ...simd import LANES
from ...stats.anisotropy import Ellipsoid
from ...stats.kriging import Covariance, rough_weights
from ...stats.variogram.model import VariogramModel
from ..runner import Seed, Tick
from ..zones import Zone, place_samples
from .path import Path, Route, Segment

BYTES_A_CELL = 4 * LANES + 16  # While a batch is made: every lane by slot, and the path.
_WORK_A_SEGMENT = 2e8  # Nodes times neighbours cubed.
_PATH, _DRAWS, _TRIAL = range(3)
# Runs a function over items on all threads, if results of so many bytes may be kept; else None.
Keeper = Callable[[Callable[[Any], Any], Sequence[Any], float], list[Any] | None]
Solved = TypeVar("Solved")


@dataclass(frozen=True, eq=False)
class Kriging:
    """How the nodes of a zone are kriged."""

    models: Sequence[VariogramModel]
    search: Ellipsoid
    neighbours: int
    ordinary: bool = False
    shared_path: bool = True
    hold_samples: bool = True  # Whether a cell takes the value of a sample off its centre.
    turns: Floats | None = None  # See `Route`.


class PathStep(NamedTuple):
    """One segment of a path, ready to be drawn."""

    first_slot: int
    slots: Integers  # (node, neighbour)
    counts: Integers
    weights: Floats  # (model, node, neighbour)
    deviations: Floats  # (model, node)


class SolvedPath(ABC, Generic[Solved]):
    """A zone's paths with their weights: one path for all realizations, or one for each.

    A subclass says how a segment is solved, and calls `_lay_out` once it can solve one.
    """

    def __init__(self, zone: Zone, kriging: Kriging, seed: Seed) -> None:
        self._kriging = kriging
        self._seed = seed
        self.lanes = LANES if kriging.shared_path else 1
        placed = place_samples(zone.grid, zone.mask, zone.samples.points)
        held = placed.held if kriging.hold_samples else placed.held & placed.centred
        self.held_samples = placed.chosen[held]
        self.held_cells = tuple(placed.cells[held].T)

    def walk(self, numbers: range) -> tuple[Integers, Iterator[Solved]]:
        """Each cell's slot, and the steps that fill the slots."""
        path = self._shared or self._draw_path(self._seed.child(_PATH).child(numbers[0]))
        return path.slots, iter(self._kept) if self._kept else map(self._solve, path.segments)

    def generators(self, numbers: range) -> list[np.random.Generator]:
        return [self._seed.child(_DRAWS).child(number).generator() for number in numbers]

    @abstractmethod
    def _solve(self, segment: Segment) -> Solved: ...

    def _lay_out(
        self,
        zone: Zone,
        points: Floats,
        fixed: Mask,
        segment_size: int,
        weights_a_neighbour: int,
        keep: Keeper,
    ) -> None:
        """The path leaves out the cells of the held samples that are `fixed`."""
        kriging = self._kriging
        self._segment_size = segment_size
        self._fixed_samples = self.held_samples[fixed]
        self._fixed_cells = tuple(axis[fixed] for axis in self.held_cells)
        free = zone.mask.copy()
        free[self._fixed_cells] = False
        size = kriging.neighbours
        self._route = Route(
            zone.grid, free, points, kriging.search, size, kriging.turns, fold=zone.fold
        )
        self.nodes = self._route.nodes
        self.slot_count = self.nodes + len(points)
        self._shared = self._draw_path(self._seed.child(_PATH)) if kriging.shared_path else None
        stored = 4 * self.nodes * (size + 1) * (weights_a_neighbour + 1)
        self._kept = keep(self._solve, self._shared.segments, stored) if self._shared else None

    def _draw_path(self, seed: Seed) -> Path:
        path = self._route.draw(seed.generator(), self._segment_size, tiled=True)
        path.slots[self._fixed_cells] = self._fixed_samples
        return path


class PathSteps(SolvedPath[PathStep]):
    """The weights of kriging, with each of `kriging`'s models on the same neighbours."""

    def __init__(self, zone: Zone, kriging: Kriging, seed: Seed, keep: Keeper) -> None:
        super().__init__(zone, kriging, seed)
        self._models = [Covariance.of(model) for model in kriging.models]
        size = np.clip(_WORK_A_SEGMENT / kriging.neighbours**3 / len(self._models), LANES, 4096)
        fixed = np.ones(len(self.held_samples), bool)
        self._lay_out(zone, zone.samples.points, fixed, int(size), len(self._models), keep)

    def trial(self, nodes: int, tick: Tick) -> tuple[list[PathStep], np.random.Generator]:
        """The steps through about so many nodes of a path, and separate random numbers for them."""
        steps = []
        for step in self.walk(range(1))[1]:
            if step.first_slot >= self._route.samples + nodes:
                break
            steps.append(step)
            tick(0)
        return steps, self._seed.child(_TRIAL).generator()

    def _solve(self, segment: Segment) -> PathStep:
        slots, lags, counts = segment.neighbours()
        weights = np.empty((len(self._models), *slots.shape), np.float32)
        deviations = np.empty(weights.shape[:2], np.float32)
        for index, model in enumerate(self._models):
            weights[index], variances = rough_weights(lags, counts, model, self._kriging.ordinary)
            deviations[index] = np.sqrt(variances)
        return PathStep(segment.first_slot, slots, counts, weights, deviations)
