"""What a study's grades are worth together: what the cutoffs apply to, and which core is rich.

Core that lacks a grade is judged here by an estimate of it. No estimate reaches a simulation.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..formulas import Formula, parse_condition
from ..resource.equivalents import Equivalent, parse_equivalent
from ..units import Unit

_CLASSES = 20
_FEWEST_IN_A_CLASS = 10


class _Regression(NamedTuple):
    """The mean of one grade in classes of another."""

    wanted: int
    given: int
    x: Floats
    y: Floats


@dataclass(frozen=True, eq=False)
class Valuation:
    """Values are (variable, row). Any density comes after the grades, and is passed over."""

    names: tuple[str, ...]
    units: tuple[Unit, ...]
    equivalent: Equivalent | None
    condition: Formula | None
    means: Floats
    correlations: Floats  # Of ranks.
    regressions: Sequence[_Regression]  # The closest first.

    @classmethod
    def of(
        cls,
        names: tuple[str, ...],
        units: tuple[Unit, ...],
        assays: Floats,
        equivalent: str | None,
        condition: str | None,
    ) -> Valuation:
        means = np.nanmean(assays, axis=1)
        together = parse_equivalent(equivalent, names, units) if equivalent else None
        if together:
            together.require_sense(means)
        named = (*names, together.name) if together else names
        test = parse_condition(condition, named) if condition else None
        ranked = pd.DataFrame(assays.T).corr("spearman", _FEWEST_IN_A_CLASS).fillna(0).to_numpy()
        pairs = sorted(map(tuple, np.argwhere(ranked)), key=lambda pair: -abs(ranked[pair]))
        regressions = [_regression(assays, v, u) for v, u in pairs if v != u]
        return cls(names, units, together, test, means, ranked, regressions)

    @property
    def paying(self) -> list[int]:
        return self.equivalent.paying if self.equivalent else [0]

    @property
    def name(self) -> str:
        """Of what the cutoffs apply to."""
        return self.equivalent.name if self.equivalent else self.names[0]

    @property
    def unit(self) -> Unit:
        return self.equivalent.unit if self.equivalent else self.units[0]

    @property
    def in_waste(self) -> list[str]:
        """The grades that rise as the ore gets poorer, so that barren core is not without them."""
        rising = np.flatnonzero(self.correlations[self.paying[0]] < 0)
        return [self.names[v] for v in rising if v not in self.paying]

    @property
    def contaminants(self) -> set[int]:
        """The grades that the condition limits, or that lower the equivalent."""
        formulas = self.condition, self.equivalent and self.equivalent.formula
        return {v for own in formulas if own for v in own.variables} - {*self.paying}

    def worth(self, values: Floats) -> Floats:
        """What the cutoffs apply to."""
        return self._worth(self._filled(values))

    def richness(self, values: Floats) -> Floats:
        """The mean of the paying grades, each on the scale of the first. No price enters it."""
        paying = self.paying
        scales = self.means[paying[0]] / self.means[paying]
        return np.mean(scales[:, None] * self._filled(values)[paying], axis=0)

    def worth_of(self, richness: float) -> float:
        """That of core with the usual mix of grades."""
        usual = self._worth(self.means[:, None])[0]
        return float(richness * (usual / self.means[self.paying[0]]))

    def _worth(self, values: Floats) -> Floats:
        return self.equivalent.of(values) if self.equivalent else values[0]

    def _filled(self, values: Floats) -> Floats:
        values = values[: len(self.names)]
        filled = values.copy()
        for wanted, given, x, y in self.regressions:
            gaps = np.isnan(filled[wanted])
            filled[wanted, gaps] = np.interp(values[given, gaps], x, y)
        assayed = ~np.isnan(values).all(axis=0)
        return np.where(np.isnan(filled) & assayed, self.means[:, None], filled)


def _regression(assays: Floats, wanted: int, given: int) -> _Regression:
    pairs = assays[[given, wanted]][:, ~np.isnan(assays[given] + assays[wanted])]
    count = np.clip(pairs.shape[1] // _FEWEST_IN_A_CLASS, 2, _CLASSES)
    classes = np.array_split(pairs[:, np.lexsort(pairs[::-1])], count, axis=1)
    return _Regression(wanted, given, *np.transpose([own.mean(axis=1) for own in classes]))
