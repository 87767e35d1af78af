"""All that is known of a deposit, as it was read."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Array, Floats
from ..geometry.desurvey import Paths
from ..geometry.intervals import Intervals, Profile, resolve
from ..geometry.shares import Heights
from ..samples import Categories
from ..units import DataUnits
from .domains import DomainMap


@dataclass(frozen=True, eq=False, kw_only=True)
class Deposit:
    """Holes, their grades and logs, the surface and the solids, in one CRS. Holes count from 0."""

    names: Array  # Of the holes.
    paths: Paths
    ends: Floats  # How deep each hole is known to go.
    crs: str | None
    assays: Intervals  # They may overlap.
    grades: Mapping[str, Floats]  # In each of `assays`; NaN where one was not measured.
    lost: Intervals  # Core whose assay is a code, impossible or another hole's. It is not barren.
    units: DataUnits
    densities: frozenset[str] = frozenset()  # Those of `grades` that waste has too.
    weighed_by: str | None = None  # The one of them by which composites are weighted.
    rocks: Profile | None = None  # The logs, as codes of `categories`.
    categories: Categories = ()
    surface: Heights | None = None
    solids: DomainMap | None = None  # The user's domains, however they were drawn.

    @cached_property
    def sampled(self) -> Intervals:
        """The core that has any grade, without overlaps. Core that was only weighed has none."""
        assays = [values for name, values in self.grades.items() if name not in self.densities]
        return resolve(self.assays, np.fmax.reduce(assays or [*self.grades.values()]) * 0).intervals

    @cached_property
    def examined(self) -> Intervals:
        """That core, and the core whose assay is lost."""
        both = self.sampled.joined(self.lost)
        return resolve(both, np.zeros(len(both))).intervals

    @property
    def unassayed(self) -> Floats:
        """The length of each hole that has no grade."""
        sampled = np.bincount(self.sampled.hole, self.sampled.length, len(self.ends))
        return (self.ends - sampled).clip(0)
