"""What follows either joint method: the limit on the total, and the samples in their cells."""

from __future__ import annotations

import numpy as np

from ...arrays import Floats
from ..conditioning import place_samples
from ..factors.totals import Total
from ..runner import Batch, Simulator, Tick
from ..zones import Zone

_CELLS_A_CALL = 2**18


class Finished:
    """`values` are those of the zone's samples, with the imputed ones that the method was given."""

    def __init__(
        self, method: Simulator, zone: Zone, values: Floats, total: Total, on_points: bool
    ) -> None:
        self._method, self._total = method, total
        self.lanes, self.nodes = method.lanes, method.nodes
        placed = place_samples(zone.grid, zone.mask & on_points, zone.samples.points)
        held, self._cells = placed.chosen[placed.held], placed.held_cells
        self._held = total.cut(values[held].T, np.isnan(zone.samples.values[held].T))

    def realize(self, numbers: range, tick: Tick) -> Batch:
        values, counts = self._method.realize(numbers, tick)
        for own in values:
            own[(slice(None), *self._cells)] = np.nan
            flat = own.reshape(len(own), -1)
            for start in range(0, flat.shape[1] * bool(len(self._total.weights)), _CELLS_A_CALL):
                part = flat[:, start : start + _CELLS_A_CALL]
                counts["over_limit"] += int(np.sum(self._total.weights @ part > self._total.limit))
                part[...] = self._total.cut(part, np.ones(part.shape, bool))
                tick(0)
            own[(slice(None), *self._cells)] = self._held
        return Batch(values, counts)
