"""The cells that meet a condition on their grades."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Floats, Mask
from ..ensemble import Ensemble, layout_of, read_window
from ..formulas import Comparison, Formula, parse_condition
from ..grid import Window

_CELLS_A_PASS = 32_768  # Bounds the memory of the intermediate results.


class Sieve:
    """Applies a condition, and notices a comparison that decides nothing, as in a wrong unit."""

    def __init__(self, condition: Formula) -> None:
        self.condition = condition
        self._outcomes: dict[Comparison, set[bool]] = {}
        self._ranges = dict.fromkeys(condition.variables, (np.inf, -np.inf))
        self._ever_met = False

    @classmethod
    def of(cls, text: str | None, names: Sequence[str]) -> Sieve | None:
        return cls(parse_condition(text, names)) if text else None

    def passes(self, values: Mapping[int, Floats]) -> Mask:
        """Which cells meet it, given each variable as a flat array without NaN."""
        met = np.empty(len(values[self.condition.variables[0]]), bool)
        for start in range(0, len(met), _CELLS_A_PASS):
            part = {index: values[index][start : start + _CELLS_A_PASS] for index in self._ranges}
            for index, (low, high) in self._ranges.items():
                grades = part[index]
                self._ranges[index] = min(low, float(grades.min())), max(high, float(grades.max()))
            met[start : start + _CELLS_A_PASS] = self.condition.of(part, self._note)
        self._ever_met |= bool(met.any())
        return met

    def _note(self, comparison: Comparison, held: Mask) -> None:
        self._outcomes.setdefault(comparison, set()).update((bool(held.any()), bool(held.all())))

    def warnings(self, names: Sequence[str], place: str = "cell") -> Iterator[str]:
        """What looks wrong with the condition, after all cells have passed through."""
        idle = [(step, True in seen) for step, seen in self._outcomes.items() if len(seen) == 1]
        for step, always in idle:
            ranges = " and ".join(
                "{} runs from {:.4g} to {:.4g}".format(names[index], *self._ranges[index])
                for index in step.variables
            )
            where = "every" if always else "no"
            yield f"'{step.text}' holds in {where} {place}, as {ranges}. Check its units."
        if self._outcomes and not self._ever_met and not idle:
            yield f"No {place} meets '{self.condition.text}'. Loosen one of its limits."


class Indicator(Ensemble):
    """1 where a realization meets a condition, 0 where not, and NaN where a grade is missing."""

    def __init__(self, grades: Ensemble, sieve: Sieve) -> None:
        self._grades = grades
        self._sieve = sieve
        super().__init__(replace(layout_of(grades), variables=("condition",)), grades.record)

    def _read(self, variable: int, members: Sequence[int], window: Window) -> Floats:
        used = self._sieve.condition.variables
        values = {index: read_window(self._grades, index, members, window) for index in used}
        known = ~np.any([np.isnan(grades) for grades in values.values()], axis=0)
        met = np.full(known.shape, np.nan, np.float32)
        met[known] = self._sieve.passes({index: values.pop(index)[known] for index in used})
        return met


class Sieved(Ensemble):
    """The grades, with minus infinity where they fail a condition, so that they pass no cutoff."""

    def __init__(self, grades: Ensemble, sieve: Sieve) -> None:
        self._grades = grades
        self._met = Indicator(grades, sieve)
        super().__init__(layout_of(grades), grades.record)

    def _read(self, variable: int, members: Sequence[int], window: Window) -> Floats:
        values = read_window(self._grades, variable, members, window)
        return np.where(read_window(self._met, 0, members, window) == 0, -np.inf, values)
