"""Parts of an ensemble, read from the whole when they are asked for."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Floats, Integers, Mask
from ..ensemble import Ensemble, Filled, filled_cells, layout_of, read_window
from ..errors import InputError
from ..grid import Grid, Window, bounding_window, contains, crop, locate, plan_view, rotated


@dataclass(frozen=True, eq=False)
class VerticalSection:
    """A 2D grid whose x is the distance along a line, and whose y is the elevation."""

    grid: Grid
    cells: Integers  # The (row, column) under each step of the line that lies on the grid.
    on_grid: Mask

    @classmethod
    def along(cls, grid: Grid, line: Sequence[float]) -> VerticalSection:
        start, end = np.reshape(line, (2, 2))
        length = float(np.hypot(*(end - start)))
        if not length:
            raise InputError("--section starts where it ends. Give x1,y1,x2,y2 of two points.")
        direction = (end - start) / length
        local = rotated(direction[None], -grid.azimuth)[0]
        step = float(1 / np.hypot(*(local / grid.cell_size[:2])))  # One cell along an axis.
        count = max(math.ceil(length / step - 1e-6), 1)
        missed = InputError(f"--section must cross the grid ({grid}), and not reach far beyond it.")
        if count > 100 * (grid.size[0] + grid.size[1]):
            raise missed
        points = start + np.outer((np.arange(count) + 0.5) * step, direction)
        cells = locate(plan_view(grid), points)
        on_grid = contains(plan_view(grid).shape, cells)
        if not on_grid.any():
            raise missed
        plane = Grid((0, grid.origin[2]), (step, grid.cell_size[2]), (count, grid.size[2]))
        return cls(plane, cells[on_grid, 1:], on_grid)

    def cut(self, values: Floats) -> Floats:
        """From (level, row, column) of the 3D grid to (1, row, column) of the section."""
        plane = np.full(self.grid.shape, np.nan, np.float32)
        plane[0][:, self.on_grid] = values[::-1, self.cells[:, 0], self.cells[:, 1]]
        return plane


class Subset(Ensemble):
    """Some variables and members, on the whole grid, on one level or on a section."""

    def __init__(
        self,
        whole: Ensemble,
        variables: Sequence[int],
        members: Sequence[int],
        cut: int | VerticalSection | None,
        record: Mapping[str, Any],
    ) -> None:
        self._whole = whole
        self._variables = variables
        self._members = members
        self._cut = cut
        layout = layout_of(whole)
        if isinstance(cut, VerticalSection):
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
        if isinstance(cut, VerticalSection):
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
        kept = tuple(category for category in layout.categories if category[0] in codes)
        super().__init__(replace(layout, categories=kept), whole.record)

    def _read(self, variable: int, members: Sequence[int], window: Window) -> Floats:
        if len(members) == 1:  # A file reads whole members ahead.
            values = read_window(self._whole, variable, members)[(..., *self._window)]
        else:
            values = read_window(self._whole, variable, members, self._window)
        values = values[(..., *window)]
        return np.where(np.isin(values, self._codes), values, np.float32(np.nan))


class Packed(Ensemble):
    """One that is worked out a member at a time, on its filled cells alone."""

    @abstractmethod
    def _filled(self, member: int) -> Filled: ...

    def _member(self, member: int) -> Floats:
        return self._filled(member).spread(self.grid)

    def _read(self, variable: int, members: Sequence[int], window: Window) -> Floats:
        one = slice(variable, variable + 1)
        return np.stack([self._filled(k).spread(self.grid, one)[0][window] for k in members])


class Shelf:
    """Members in memory, while they fit in so many bytes, and always the latest."""

    def __init__(self, room: float = 0) -> None:
        self._room = room
        self._kept: dict[int, Filled] = {}
        self._latest: dict[int, Filled] = {}

    def get(self, member: int) -> Filled | None:
        return self._kept.get(member) or self._latest.get(member)

    def put(self, member: int, filled: Filled) -> Filled:
        self._room -= filled.cells.nbytes + filled.values.nbytes
        self._latest = {member: filled}
        if self._room >= 0:
            self._kept[member] = filled
        return filled


class Remembered(Packed):
    """An ensemble whose members are read only if they are not on a shelf."""

    def __init__(self, whole: Ensemble, shelf: Shelf | None = None) -> None:
        self._whole = whole
        self._shelf = shelf or Shelf()
        super().__init__(layout_of(whole), whole.record)

    def _filled(self, member: int) -> Filled:
        return self._shelf.get(member) or self._shelf.put(member, filled_cells(self._whole, member))

    def _read(self, variable: int, members: Sequence[int], window: Window) -> Floats:
        if len(members) > 1:
            return read_window(self._whole, variable, members, window)
        return super()._read(variable, members, window)
