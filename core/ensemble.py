"""A stack of grids: the realizations of a run, or the layers of a summary."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .arrays import Floats, Integers
from .errors import InputError, OrecastError
from .grid import Grid, Window, level_centres
from .samples import Categories

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from xarray import Dataset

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
    # For each cell, if known: how much of it is in a domain and under the ground, and its density.
    shares: Floats | None = field(default=None, compare=False)
    density: Floats | None = field(default=None, compare=False)

    def on(self, grid: Grid, move: Callable[[Floats], Floats]) -> Layout:
        """The layout on another grid, to which `move` brings the shares and the density."""
        shares = None if self.shares is None else np.nan_to_num(move(self.shares))
        density = None if self.density is None else move(self.density)
        return replace(self, grid=grid, shares=shares, density=density)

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


class Filled(NamedTuple):
    """The cells of one member that have any value."""

    cells: Integers  # Flat indices, rising.
    values: Floats  # (variable, cell)

    @classmethod
    def of(cls, values: Floats) -> Filled:
        """From (variable, level, row, column)."""
        flat = values.reshape(len(values), -1)
        cells = np.flatnonzero(~np.isnan(flat).all(axis=0))
        return cls(cells, flat.take(cells, axis=1))

    def spread(self, grid: Grid, variables: slice = slice(None)) -> Floats:
        values = self.values[variables]
        whole = np.full((len(values), grid.cells), np.nan, np.float32)
        whole[:, self.cells] = values
        return whole.reshape(-1, *grid.shape)


class Ensemble(ABC):
    """Realizations on a grid, in a file or in memory. Values are read only when asked for.

    Get one from `open_ensemble`, or as the `data` of a simulator's result.
    """

    def __init__(self, layout: Layout, record: Mapping[str, Any]) -> None:
        self._layout = layout
        self._record = record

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
    def shares(self) -> Floats:
        """How much of each cell lies in a domain and under the topography, from 0 to 1.

        It has the axes of one realization, and is 1 throughout if no cell is partial.
        """
        shares = self._layout.shares
        shares = np.ones(self.grid.shape, np.float32) if shares is None else shares.copy()
        return shares if self.grid.ndim == 3 else shares[0]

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

    def to_xarray(self) -> Dataset:
        """Every variable, read into memory, with the dimensions (realization, [z,] y, x).

        The coordinates are the cells' centres and the realizations' numbers. A summary
        has `layer`, with its layers' names, in place of `realization`. The CRS is in the
        attribute `crs`, and categories are in CF's `flag_values` and `flag_meanings`.
        A variable that is named like a dimension gets the ending "_value". A rotated grid
        adds the coordinates `easting` and `northing`, and partial cells add `share`.

        >>> from orecast import tools
        >>> model = {"format": 1, "models": [{"structures": [
        ...     {"shape": "spherical", "sill": 1, "ranges": 30}]}]}
        >>> run = tools.sgs(variogram=model, extent=(0, 0, 80, 50), cell_size=10, seed=1)
        >>> cells = run.data.to_xarray()
        >>> dict(cells.sizes)
        {'realization': 20, 'y': 5, 'x': 8}
        >>> cells.y.values.tolist()
        [45.0, 35.0, 25.0, 15.0, 5.0]
        """
        try:
            import xarray
        except ImportError as error:
            raise OrecastError(
                "to_xarray() needs the package xarray. Install it with: pip install xarray"
            ) from error
        axes = _coordinates(self._layout)
        crs = {} if self.grid.crs is None else {"crs": self.grid.crs}
        attributes: dict[str, Any] = dict(crs)
        if categories := self.categories:
            meanings = " ".join("_".join(name.split()) for name in categories.values())
            attributes |= {"flag_values": list(categories), "flag_meanings": meanings}
        arrays = {
            f"{v}_value" if v in axes else v: (tuple(axes), self.read(variable=v), attributes)
            for v in self.variables
        }
        plan = {}
        if self.grid.azimuth:
            x, y, _ = level_centres(self.grid).T.reshape(3, *self.grid.shape[1:])
            plan = {"easting": (("y", "x"), x), "northing": (("y", "x"), y)}
        shares = {} if self._layout.shares is None else {"share": (tuple(axes)[1:], self.shares)}
        more = {name: cells for name, cells in (plan | shares).items() if name not in arrays}
        return xarray.Dataset(arrays, axes | more, crs)

    def plot(
        self,
        *,
        variable: str | None = None,
        realization: int | None = None,
        level: int | None = None,
        ax: Axes | None = None,
    ) -> Axes:
        """Draw a plan on `ax`, or on a new pyplot figure, and return its axes.

        `variable` and `realization` are as in `read`. Without a `realization` it shows the
        E-type, the likeliest category, or the first layer of a summary. `level` counts from 1
        at the bottom; by default it is the one with the most values.

        >>> from matplotlib.figure import Figure
        >>> from orecast import tools
        >>> model = {"format": 1, "models": [{"structures": [
        ...     {"shape": "spherical", "sill": 1, "ranges": 30}]}]}
        >>> run = tools.sgs(variogram=model, extent=(0, 0, 80, 50), cell_size=10, seed=1)
        >>> left, right = Figure().subplots(1, 2)
        >>> run.data.plot(ax=left).get_title()
        'value, E-type of 20 realizations'
        >>> run.data.plot(realization=3, ax=right).get_title()
        'value, realization 3'
        """
        from .report.plan import plot_plan  # Not above: it loads matplotlib, and imports this.

        return plot_plan(self, variable, realization, level, ax)

    @abstractmethod
    def _read(self, variable: int, members: Sequence[int], window: Window) -> Floats:
        """Float32 with the axes (member, level, row, column)."""

    def _member(self, member: int) -> Floats:
        return np.concatenate([self._read(v, [member], WHOLE) for v in range(len(self.variables))])

    def _filled(self, member: int) -> Filled:
        return Filled.of(self._member(member))


class FileEnsemble(Ensemble):
    """A stack in a file. `placed` is false if the file has no coordinates."""

    placed = True
    height_unit: float | None = None  # In metres, if it states a unit of length for its values.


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


def member_values(ensemble: Ensemble, member: int) -> Floats:
    """One realization, as (variable, level, row, column)."""
    return ensemble._member(member)


def filled_cells(ensemble: Ensemble, member: int) -> Filled:
    """The same without its empty cells. It may be shared, so it must not be changed."""
    return ensemble._filled(member)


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


def as_values(stored: Floats) -> Floats:
    """Float32, with NaN for the huge numbers that many rasters use as nodata without saying so."""
    return np.where(np.abs(stored) < 1e20, stored, np.nan).astype(np.float32)


def _coordinates(layout: Layout) -> dict[str, Any]:
    """The coordinates along each axis of what `Ensemble.read` gives."""
    numbers = [layout.number(member) for member in range(layout.members)]
    members = {"layer": list(layout.labels)} if layout.labels else {"realization": numbers}
    return members | {axis: getattr(layout.grid, axis) for axis in "zyx"[-layout.grid.ndim :]}
