"""A condition on grades, such as Fe >= 58 and SiO2 < 5, and the cells that meet it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Floats, Mask
from ..ensemble import Ensemble, layout_of, read_window
from ..grid import Window

_CELLS_A_PASS = 32_768  # Bounds the memory of the intermediate results.


@dataclass(frozen=True)
class Variable:
    index: int


@dataclass(frozen=True)
class Comparison:
    compare: np.ufunc
    text: str
    variables: tuple[int, ...]


Step = float | Variable | Comparison | np.ufunc


@dataclass(frozen=True)
class Condition:
    """`steps` are in postfix order: each pushes a value, or replaces the last one or two."""

    text: str
    steps: tuple[Step, ...]

    @property
    def variables(self) -> tuple[int, ...]:
        return variables_of(self.steps)


def variables_of(steps: Sequence[Step]) -> tuple[int, ...]:
    return tuple(sorted({step.index for step in steps if isinstance(step, Variable)}))


class Sieve:
    """Applies a condition, and notices a comparison that decides nothing, as in a wrong unit."""

    def __init__(self, condition: Condition) -> None:
        self.condition = condition
        self._outcomes: dict[Comparison, set[bool]] = {}
        self._ranges = dict.fromkeys(condition.variables, (np.inf, -np.inf))
        self._ever_met = False

    def passes(self, values: Mapping[int, Floats]) -> Mask:
        """Which cells meet it, given each variable as a flat array without NaN."""
        met = np.empty(len(values[self.condition.variables[0]]), bool)
        for start in range(0, len(met), _CELLS_A_PASS):
            part = slice(start, start + _CELLS_A_PASS)
            for index, (low, high) in self._ranges.items():
                own = values[index][part]
                self._ranges[index] = min(low, float(own.min())), max(high, float(own.max()))
            with np.errstate(all="ignore"):
                met[part] = self._evaluate(values, part)
        self._ever_met |= bool(met.any())
        return met

    def _evaluate(self, values: Mapping[int, Floats], part: slice) -> Mask:
        stack: list[Any] = []
        for step in self.condition.steps:
            if isinstance(step, Variable):
                stack.append(values[step.index][part])
            elif isinstance(step, Comparison):
                # Both sides are rounded like stored values, so that a stored 0.3 equals 0.3.
                held = step.compare(*(np.asarray(side, np.float32) for side in stack[-2:]))
                stack[-2:] = [held]
                self._outcomes.setdefault(step, set()).update((bool(held.any()), bool(held.all())))
            elif isinstance(step, np.ufunc):
                stack[-step.nin :] = [step(*stack[-step.nin :])]
            else:
                stack.append(step)
        return stack[0]

    def doubts(self, names: Sequence[str]) -> Iterator[str]:
        """What looks wrong with the condition, after all cells have passed through."""
        idle = [(step, True in seen) for step, seen in self._outcomes.items() if len(seen) == 1]
        for step, always in idle:
            ranges = " and ".join(
                "{} runs from {:.4g} to {:.4g}".format(names[index], *self._ranges[index])
                for index in step.variables
            )
            where = "every" if always else "no"
            yield f"'{step.text}' holds in {where} cell, as {ranges}. Check its units."
        if self._outcomes and not self._ever_met and not idle:
            yield f"No cell meets '{self.condition.text}' in any realization."


class Indicator(Ensemble):
    """1 where a realization meets a condition, 0 where not, and NaN where a grade is missing."""

    def __init__(self, grades: Ensemble, sieve: Sieve) -> None:
        self._grades = grades
        self._sieve = sieve
        super().__init__(replace(layout_of(grades), variables=("condition",)), grades.record)

    def _read(self, variable: int, members: Sequence[int], window: Window) -> Floats:
        used = self._sieve.condition.variables
        values = {index: read_window(self._grades, index, members, window) for index in used}
        known = ~np.any([np.isnan(own) for own in values.values()], axis=0)
        met = np.full(known.shape, np.nan, np.float32)
        met[known] = self._sieve.passes({index: values.pop(index)[known] for index in used})
        return met
