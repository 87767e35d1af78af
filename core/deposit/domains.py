"""Which domain is here, in realization k?"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..arrays import Floats, Integers, Mask
from ..geometry.shares import Heights, shares_under
from ..grid import Grid, box_corners, level_centres
from ..progress import Log
from ..simulate.zones import Layouts
from ..stats.decluster import Region
from ..wording import counted
from .control import Control

OUTSIDE = -1
MOST_DOMAINS = 1000


class DomainMap(ABC):
    """Named domains, in the CRS of the run. A domain's label is its index in `names`.

    The boundaries are fixed, unless a subclass has `realizations` of them.
    """

    names: tuple[str, ...]
    crs: str | None
    control: Control | None = None  # The samples from which Orecast simulated them, if it did.

    @property
    @abstractmethod
    def bounds(self) -> tuple[Floats, Floats]:
        """The lowest and highest (x, y, z); z is infinite where the domains do not limit it."""

    @property
    @abstractmethod
    def has_levels(self) -> bool:
        """Whether the domain at a place can depend on its elevation."""

    @abstractmethod
    def projected(self, crs: str | None) -> DomainMap: ...

    @abstractmethod
    def locate(self, points: Floats) -> Integers:
        """The label at each (x, y, z), or `OUTSIDE`. Of several realizations, the likeliest."""

    def paint(self, grid: Grid) -> Integers:
        """The label of every cell: `locate` at its centre, unless cells are shared out."""
        levels = range(grid.shape[0] if self.has_levels else 1)
        found = [self.locate(level_centres(grid, level)) for level in levels]
        return np.broadcast_to(np.reshape(found, (-1, *grid.shape[1:])), grid.shape).copy()

    def cover(self, grid: Grid, ground: Heights | None = None) -> tuple[Integers, Floats | None]:
        """`paint`, and each cell's share in any domain and under the `ground`; None for all."""
        return self.paint(grid), ground and shares_under(grid, ground)

    @property
    def outline(self) -> Floats:
        """Points whose convex hull holds the domains."""
        return box_corners(*self.bounds)

    @property
    def figures(self) -> dict[str, Any]:
        """What a run's result says of them."""
        return {}

    @property
    def bulk(self) -> tuple[float, float] | None:
        """Of solids, their volume and the mean thickness of the thinnest."""
        return None

    def require_near(self, points: Floats) -> None:  # noqa: B027
        """Refuse a domain that was clearly made for other samples than these."""

    @property
    def cells(self) -> Grid | None:
        """The grid that the domains are drawn on, if there is one."""
        return None

    @property
    def realizations(self) -> tuple[int, ...]:
        """The numbers of the realizations of the boundaries."""
        return ()

    @property
    def digest(self) -> str:
        """It differs between maps whose realizations differ."""
        return ""

    def layouts(self, grid: Grid) -> Layouts:
        labels = self.paint(grid)
        return lambda _: labels

    def extents(self, grid: Grid) -> Callable[[int], Mask]:
        """From a label to the cells that the domain fills in any realization."""
        labels = self.paint(grid)
        return lambda label: labels == label

    def region(self, label: int) -> Region:
        """The volume within which a domain's samples are declustered."""
        return lambda points: self.locate(points) == label


def paired(number: int, held: Sequence[int]) -> int:
    """The index, among the numbers that an ensemble holds, of the partner of a realization.

    That is the one with the same number. Failing it, those held are taken in turn.

    >>> [paired(number, (2, 3)) for number in (2, 3, 4, 5)]
    [0, 1, 0, 1]
    """
    return held.index(number) if number in held else (number - held[0]) % len(held)


def report_pairing(wanted: Sequence[int], held: Sequence[int], flag: str, log: Log) -> None:
    if not held:
        return
    log.info(f"Each realization takes the realization of {flag} with the same number.")
    if lacking := [number for number in wanted if number not in held]:
        log.warning(
            f"{flag} has {counted(len(held), 'realization')} and no number {lacking[0]}, so "
            f"realization {lacking[0]} starts over with number {held[paired(lacking[0], held)]}. "
            f"Give {flag} a realization for each."
        )
