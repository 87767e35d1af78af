"""The tonnes in an ensemble. Every curve, class and map of them is tallied from here."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

import numpy as np

from ..arrays import Floats, Integers, Mask
from ..deposit.domains import OUTSIDE, DomainMap
from ..ensemble import Ensemble, filled_cells
from ..errors import InputError
from ..progress import Log
from ..units import Unit
from ..wording import counted, listed
from .conditions import Sieve

Densities = Callable[[int, Integers], Floats]  # In t/m³, for some flat cells of a realization.


class Regions(NamedTuple):
    """The ground that counts, such as domains or a pit."""

    names: tuple[str, ...]  # Empty if it is reported as one.
    labels: Callable[[int], Integers]  # Of each cell in a realization, or `OUTSIDE`.
    simulated: bool

    @classmethod
    def of(cls, domains: DomainMap, labels: Callable[[int], Integers]) -> Regions:
        return cls(domains.names, labels, bool(domains.realizations))


class Parcels(NamedTuple):
    """The cells that count in one realization."""

    member: int
    cells: Integers  # Flat indices.
    grades: Floats  # (variable, cell)
    tonnes: Floats
    labels: Integers  # Their regions.
    meets: Mask | bool  # The condition on ore, if there is one.


class Tally(Protocol):
    def add(self, parcels: Parcels) -> None: ...


@dataclass(eq=False)
class Inventory:
    """A cell counts if it has every grade and lies in a region, for its share of a whole cell."""

    ensemble: Ensemble
    density: Densities
    cell_volume: float  # In m³.
    units: Sequence[Unit]  # Of each variable.
    shares: Floats | None = None
    regions: Regions | None = None
    basis: dict[str, Any] = field(default_factory=dict)  # What the tonnes rest on, for a reader.
    sieve: Sieve | None = None  # What ore must pass besides a cutoff.
    _most: dict[str, int] = field(default_factory=dict, init=False)  # Counts, in any realization.

    @property
    def names(self) -> tuple[str, ...]:
        return self.regions.names if self.regions else ()

    def count(self, tallies: Sequence[Tally], log: Log) -> None:
        """Read each realization once, and add it to all the tallies."""
        met = np.zeros(len(self.names) or 1, bool)
        for member in range(self.ensemble.realizations):
            log.progress("Measuring", member / self.ensemble.realizations)
            parcels = self.parcels(member)
            met[parcels.labels] = True
            for tally in tallies:
                tally.add(parcels)
        self._report(met, log)

    def parcels(self, member: int) -> Parcels:
        cells, values = filled_cells(self.ensemble, member)
        known = np.isfinite(values)
        graded = known.all(axis=0)
        labels: Integers = np.zeros(len(cells), np.int16)
        if self.regions:
            labels = self.regions.labels(member).take(cells)
        inside = labels != OUTSIDE
        patchy = known.any(axis=0) & ~graded & inside
        for kind, mask in (("graded", graded), ("outside", graded & ~inside), ("patchy", patchy)):
            self._most[kind] = max(self._most.get(kind, 0), int(np.count_nonzero(mask)))

        where = graded & inside
        cells = cells[where]
        grades = values.compress(where, axis=1)
        self._check_units(grades)
        tonnes = self.cell_volume * self.density(member, cells)
        if self.shares is not None:
            tonnes = tonnes * self.shares.take(cells)
        meets = self.sieve.passes(dict(enumerate(grades))) if self.sieve else True
        return Parcels(member, cells, grades, tonnes, labels[where], meets)

    def _check_units(self, grades: Floats) -> None:
        for values, name, unit in zip(grades, self.ensemble.variables, self.units, strict=True):
            if len(values) and (mean := values.mean(dtype=float)) > unit.pure:
                raise InputError(
                    f"{name} averages {mean:.4g}, which as {unit.name} is more than pure metal. "
                    "Set --grade-unit to its true unit."
                )

    def _report(self, met: Mask, log: Log) -> None:
        """Tell what was left out."""
        most = self._most
        if not most["graded"]:
            raise InputError("No cell of --input has all its grades. Give an ensemble with values.")
        if not met.any():
            raise InputError(
                "No cell with a grade lies in --domains. Check their CRS and elevations."
            )
        for warning in self.sieve.warnings(self.ensemble.variables) if self.sieve else ():
            log.warning(warning)
        if most["patchy"]:
            log.warning(
                f"{counted(most['patchy'], 'cell')} with only some of the variables left out. "
                "To count them, extract one variable."
            )
        if most["outside"]:
            log.info(
                f"{most['outside']:,} of {counted(most['graded'], 'cell')} with a grade left out, "
                "as outside all domains."
            )
        if empty := [name for name, held in zip(self.names, met, strict=False) if not held]:
            log.warning(f"No cell with a grade lies in: {listed(empty, 10)}.")
