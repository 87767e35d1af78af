"""Domains with hard boundaries: each is simulated apart, then all merge."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Mask
from ..grid import Grid, Window
from ..samples import Samples
from .runner import Batch, Simulator, Tick


@dataclass(frozen=True, eq=False)
class Zone:
    """One domain's cells and samples, on the smallest part of the grid that holds its cells."""

    name: str  # Empty if the run has no domains.
    window: Window
    grid: Grid
    mask: Mask
    samples: Samples  # They condition the cells.
    population: Samples  # They give the histogram: `samples`, unless those are too few.


class Merged:
    """The simulators of several zones, as one simulator of the whole grid."""

    def __init__(self, grid: Grid, zones: Sequence[Zone], parts: Sequence[Simulator]) -> None:
        self._shape = grid.shape
        self._parts = list(zip(zones, parts, strict=True))
        self.lanes = parts[0].lanes
        self.nodes = sum(part.nodes for part in parts)

    def realize(self, numbers: range, tick: Tick) -> Batch:
        merged, fallbacks = np.empty(0, np.float32), Counter[str]()
        for zone, part in self._parts:
            batch = part.realize(numbers, tick)
            if len(self._parts) == 1 and zone.mask.shape == self._shape:
                return batch
            if not merged.size:
                merged = np.full((*batch.values.shape[:2], *self._shape), np.nan, np.float32)
            np.copyto(merged[(..., *zone.window)], batch.values, where=zone.mask)
            fallbacks.update(batch.fallbacks)
        return Batch(merged, fallbacks)
