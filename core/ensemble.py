"""A stack of grids: the realizations of a run, or the layers of a summary."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from .arrays import Floats
from .errors import InputError
from .grid import Grid, Window
from .samples import Categories

WHOLE: Window = (slice(None), slice(None), slice(None))


@dataclass(frozen=True)
class Layout:
    """What a stack holds. Its members are realizations, unless they have `labels`."""

    grid: Grid
    variables: tuple[str, ...]
    members: int
    labels: tuple[str, ...] = ()
    categories: Categories = ()  # Empty for continuous variables.
    numbers: tuple[int, ...] = ()  # Of realizations taken out of a larger ensemble.

    @property
    def shape(self) -> tuple[int, ...]:
        return (len(self.variables), self.members, *self.grid.shape)

    @property
    def bands(self) -> int:
        return len(self.variables) * self.members * self.grid.shape[0]

    def band(self, variable: int, member: int, level: int) -> int:
        """The band's number, from 1: variable slowest, then member, then level."""
        return (variable * self.members + member) * self.grid.shape[0] + level + 1

    def number(self, member: int) -> int:
        return self.numbers[member] if self.numbers else member + 1

    def member_name(self, member: int) -> str:
        return self.labels[member] if self.labels else f"realization {self.number(member)}"

    def band_names(self) -> Iterator[str]:
        levels = [f", z = {z:.10g}" for z in self.grid.z] if self.grid.ndim == 3 else [""]
        for variable, member, level in product(self.variables, range(self.members), levels):
            yield f"{variable}, {self.member_name(member)}{level}"


class Ensemble(ABC):
    """Realizations on a grid, in a file or in memory. Values are read only when asked for.

    Get one from `open_ensemble`, or as the `data` of a simulator's result.
    """

    def __init__(self, layout: Layout, record: Mapping[str, Any]) -> None:
        self._layout, self._record = layout, record

    @property
    def grid(self) -> Grid:
        return self._layout.grid

    @property
    def variables(self) -> tuple[str, ...]:
        return self._layout.variables

    @property
    def realizations(self) -> int:
        return self._layout.members

    @property
    def categories(self) -> dict[int, str]:
        """The name of each code; empty for continuous variables."""
        return dict(self._layout.categories)

    @property
    def record(self) -> Mapping[str, Any]:
        """How it was made: the tool, its parameters, the seed, the models, Orecast's version."""
        return self._record

    def read(self, *, variable: str | None = None, realization: int | None = None) -> Floats:
        """One variable as float32 with the axes (realization, [level,] row, column).

        Rows run from north to south and levels from the bottom up; nodata is NaN.
        `variable` may be left out when there is one. Given a `realization`, counted
        from 1, the first axis is dropped.
        """
        layout = self._layout
        members = (
            range(layout.members) if realization is None else [pick_member(layout, realization)]
        )
        values = self._read(pick_variable(layout, variable), members, WHOLE)
        values = values if self.grid.ndim == 3 else values[:, 0]
        return values if realization is None else values[0]

    @abstractmethod
    def _read(self, variable: int, members: Sequence[int], window: Window) -> Floats:
        """Float32 with the axes (member, level, row, column)."""


class MemoryEnsemble(Ensemble):
    """A stack held in one array with the axes (variable, member, level, row, column)."""

    def __init__(
        self, layout: Layout, record: Mapping[str, Any], values: Floats | None = None
    ) -> None:
        super().__init__(layout, record)
        self._values = np.empty(layout.shape, np.float32) if values is None else values

    def write(self, member: int, values: Floats) -> None:
        self._values[:, member] = values

    def _read(self, variable: int, members: Sequence[int], window: Window) -> Floats:
        return self._values[variable][(list(members), *window)]


def layout_of(ensemble: Ensemble) -> Layout:
    return ensemble._layout


def read_window(
    ensemble: Ensemble, variable: int, members: Sequence[int], window: Window = WHOLE
) -> Floats:
    """Part of a stack, counted from 0, with the axes (member, level, row, column)."""
    return ensemble._read(variable, members, window)


def pick_variable(layout: Layout, name: str | None) -> int:
    """The index of a variable named in any letter case."""
    if name is None and len(layout.variables) == 1:
        return 0
    if name in layout.variables:
        return layout.variables.index(name)
    folded = [variable.casefold() for variable in layout.variables]
    if name is not None and name.casefold() in folded:
        return folded.index(name.casefold())
    fault = "holds several variables" if name is None else f"has no variable '{name}'"
    raise InputError(f"The ensemble {fault}. Name one of: {', '.join(layout.variables)}.")


def pick_member(layout: Layout, number: int) -> int:
    """The index of a realization counted from 1."""
    if not 1 <= number <= layout.members:
        raise InputError(f"There is no realization {number}. Choose from 1 to {layout.members}.")
    return number - 1
