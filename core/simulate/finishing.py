"""What follows a method: an adjustment, the limits, and the samples in their cells."""

from __future__ import annotations

from typing import NamedTuple, Protocol

import numpy as np

from ..arrays import Floats
from .conditioning import place_samples
from .cosim.hierarchy import Hierarchy, allowed_ranges, enforce
from .factors.totals import Total
from .runner import Batch, Simulator, Tick
from .zones import Zone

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
