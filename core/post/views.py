"""A part of an ensemble, read from the whole when it is asked for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import Floats
from ..ensemble import Ensemble, layout_of, read_window
from ..errors import InputError
from ..grid import Window, bounding_window, crop, plan_view
from .sections import Section


class Part(Ensemble):
    """Some variables and members, on the whole grid, on one level or on a section."""

    def __init__(
        self,
        whole: Ensemble,
        variables: Sequence[int],
        members: Sequence[int],
        cut: int | Section | None,
        record: Mapping[str, Any],
    ) -> None:
        self._whole = whole
        self._variables = variables
        self._members = members
        self._cut = cut
        layout = layout_of(whole)
        if isinstance(cut, Section):
            layout = layout.on(cut.grid, cut.cut)
        elif cut is not None:
            layout = layout.on(plan_view(layout.grid), lambda cells: cells[cut : cut + 1])
        part = replace(
            layout,
            variables=tuple(layout.variables[variable] for variable in variables),
            members=len(members),
            labels=tuple(layout.labels[member] for member in members) if layout.labels else (),
            numbers=() if layout.labels else tuple(map(layout.number, members)),
        )
        super().__init__(part, record)

    def _read(self, variable: int, members: Sequence[int], window: Window) -> Floats:
        variable = self._variables[variable]
        members = [self._members[m] for m in members]
        cut = self._cut
        if isinstance(cut, Section):
            planes = [cut.cut(read_window(self._whole, variable, [m])[0]) for m in members]
            return np.stack(planes)[(slice(None), *window)]
        levels = window[0] if cut is None else slice(cut, cut + 1)
        return read_window(self._whole, variable, members, (levels, *window[1:]))


class Rocks(Ensemble):
    """Some of the categories, on the smallest part of the grid that holds them."""

    def __init__(self, whole: Ensemble, codes: Sequence[int]) -> None:
        self._whole = whole
        self._codes = codes
        layout = layout_of(whole)
        held = np.zeros(whole.grid.shape, bool)
        for member in range(layout.members):
            held |= np.isin(read_window(whole, 0, [member])[0], codes)
        if not held.any():
            raise InputError("No cell of --input holds any of --rock. Keep other rocks.")
        self._window = window = bounding_window(held)
        layout = layout.on(crop(layout.grid, window), lambda cells: cells[window])
        kept = tuple(own for own in layout.categories if own[0] in codes)
        super().__init__(replace(layout, categories=kept), whole.record)

    def _read(self, variable: int, members: Sequence[int], window: Window) -> Floats:
        if len(members) == 1:  # A file reads whole members ahead.
            values = read_window(self._whole, variable, members)[(..., *self._window)]
        else:
            values = read_window(self._whole, variable, members, self._window)
        values = values[(..., *window)]
        return np.where(np.isin(values, self._codes), values, np.float32(np.nan))
