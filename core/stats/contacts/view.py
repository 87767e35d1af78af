"""All that is shown of one grade at one contact."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from .evidence import Evidence
from .measures import Curve, cross_correlogram, direct_correlogram, lagged_scatter, profile
from .reading import Reading, read_contact

_LEAST_CORRELATION = 0.2


@dataclass(frozen=True, eq=False)
class View:
    source: str
    variable: str
    rocks: tuple[str, str]
    lag_size: float
    profiles: list[Curve]  # One for each rock, like `within`.
    across: Curve
    within: list[Curve]
    scatter: Floats
    reading: Reading

    @property
    def soft_boundary(self) -> float | None:
        """How far values correlate across the contact. 0 if it is hard; None if unclear."""
        if self.reading.verdict != "soft":
            return 0.0 if self.reading.enough else None
        distances, correlations = self.across[:2]
        lost = np.flatnonzero(~(correlations >= _LEAST_CORRELATION))
        return float(f"{distances[lost[0] if len(lost) else -1]:.2g}")

    @classmethod
    def of(
        cls, evidence: Evidence, variable: int, source: str, name: str, rocks: tuple[str, str]
    ) -> View:
        return cls(
            source,
            name,
            rocks,
            evidence.lags.size,
            [profile(evidence, variable, second) for second in (False, True)],
            cross_correlogram(evidence, variable),
            [direct_correlogram(evidence, variable, second) for second in (False, True)],
            lagged_scatter(evidence, variable),
            read_contact(evidence, variable),
        )
