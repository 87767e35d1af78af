"""The cells that `recovery` counts in each realization, with their grades and domains."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Integers, Mask
from ..deposit.domains import OUTSIDE, DomainMap
from ..ensemble import Ensemble, layout_of
from ..errors import InputError
from ..io.domains.polygons import PolygonDomains
from ..io.rasters.realizations import lineage, member_domains, read_member
from ..progress import Log
from ..spec.recovery import Recovery
from ..wording import counted, listed


@dataclass(frozen=True, eq=False)
class Cells:
    where: Mask  # On the grid.
    grades: Floats  # (variable, cell)
    labels: Integers
    shares: Floats | float  # How much of each counts.


class Inventory:
    """A cell counts if it has every grade, for the share of it that lies in a domain."""

    def __init__(
        self,
        options: Recovery,
        ensemble: Ensemble,
        domains: DomainMap | None,
        whole: bool,
        log: Log,
    ) -> None:
        """`whole` if the density already makes up for the ensemble's partial cells."""
        self._ensemble = ensemble
        self._log = log
        inside = None
        self.names = domains.names if domains else ()
        self.uncertain = bool(domains and domains.realizations)
        self._labels: Callable[[int], Integers] = lambda _: np.zeros(ensemble.grid.shape, np.int16)
        if isinstance(domains, PolygonDomains) and not options.domain_field:
            log.info("The polygons count as one. To report each apart, set --domain-field.")
            self.names = ()
        if domains:
            self._labels, inside = member_domains(domains, layout_of(ensemble), log)
        held = layout_of(ensemble).shares
        records = list(lineage(ensemble.record))
        run = {own["name"] for own in records[-1].get("domains", ())} if records else set()
        own_domains = domains is not None and set(domains.names) <= run
        changed = set(self.names) != run or any(
            own.get("tool") == "reblock" and "domains" not in own.get("parameters", ())
            for own in records
        )
        if inside is not None and own_domains and len(run) > 1 and changed:
            log.warning(
                "A cell that several domains share has one grade, so here a thin domain takes some "
                "of its neighbours'. Give all the run's --domains, and its own cells."
            )
        if held is not None:
            log.info("Partial cells count for their share in the domains and under the surface.")
            # The run's own solids cut no more. Others, such as a pit, cut what is left of a cell.
            combine = np.minimum if own_domains else np.multiply
            inside = held if inside is None else combine(inside, held)
            if whole:
                inside = np.divide(inside, held, out=0 * held, where=held > 0)
        self._shares = inside
        self._met = np.zeros(len(self.names) or 1, bool)
        self._graded = self._outside = self._patchy = 0  # The most in any realization.

    def cells(self, member: int) -> Cells:
        values = read_member(self._ensemble, member, self._log)
        labels = self._labels(member)
        known = np.isfinite(values)
        graded = known.all(axis=0)
        inside = labels != OUTSIDE
        where = graded & inside
        self._graded = max(self._graded, int(graded.sum()))
        self._outside = max(self._outside, int((graded & ~inside).sum()))
        self._patchy = max(self._patchy, int((known.any(axis=0) & ~graded & inside).sum()))
        cells = np.flatnonzero(where)
        self._met[own := labels.take(cells)] = True
        shares = 1.0 if self._shares is None else self._shares.take(cells)
        return Cells(where, values.reshape(len(values), -1).take(cells, axis=1), own, shares)

    def report(self) -> None:
        """Tell what was left out of the realizations that have been read."""
        if not self._graded:
            raise InputError("No cell of --input has all its grades. Give an ensemble with values.")
        if not self._met.any():
            raise InputError(
                "No cell with a grade has its centre in --domains. Check their CRS and elevations."
            )
        if self._patchy:
            self._log.warning(
                f"{counted(self._patchy, 'cell')} with only some of the variables left out. "
                "To count them, extract one variable."
            )
        if self._outside:
            self._log.info(
                f"{self._outside:,} of {counted(self._graded, 'cell')} with a grade left out, "
                "as outside all domains."
            )
        if empty := [name for name, met in zip(self.names, self._met, strict=False) if not met]:
            self._log.warning(f"No cell with a grade has its centre in: {listed(empty, 10)}.")
