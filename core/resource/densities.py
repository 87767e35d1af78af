"""A density that follows from the grades, or differs between the domains."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Integers
from ..errors import InputError
from ..formulas import Formula, Use, Variable, parse_formula
from ..wording import listed

_USE = Use("--density", "2.6 + 0.03 * Zn, or: lode=3.4;halo=2.8")
_OTHERS = "*"


@dataclass(frozen=True, eq=False)
class DensityRule:
    formulas: Sequence[Formula]  # For each domain, or one for all.
    by_domain: bool

    @property
    def variables(self) -> set[int]:
        return {v for formula in self.formulas for v in formula.variables}

    @property
    def variable(self) -> int | None:
        """The one that is the density itself, if there is one."""
        step, *others = self.formulas[0].steps
        return step.index if isinstance(step, Variable) and not (others or self.by_domain) else None

    def of(self, grades: Mapping[int, Floats] | Floats, labels: Integers | None) -> Floats:
        """In t/m³. It is NaN outside the domains, and may be one number for all."""
        values = [formula.of(grades) for formula in self.formulas]
        if not self.by_domain:
            return np.asarray(values[0], float)
        return np.select([labels == label for label in range(len(values))], values, np.nan)


def is_by_domain(density: float | str | None) -> bool:
    return "=" in str(density)


def parse_density(text: str, names: Sequence[str], domains: Sequence[str]) -> DensityRule:
    """
    >>> rule = parse_density("lode=2.5 + Zn / 10; *=2.7", ["Zn"], ["halo", "Lode"])
    >>> rule.of(np.array([[5.0, 5.0]]), np.array([0, 1])).tolist()
    [2.7, 3.0]
    """
    if not is_by_domain(text):
        return DensityRule([parse_formula(text, names, _USE)], False)
    if not domains:
        raise InputError(f"--density '{text}' names domains, but there are none. Give --domains.")
    known = [domain.strip().casefold() for domain in domains]
    given = {}
    for item in filter(str.strip, re.split(r"[;,](?=[^;,=]*=)|;$", text)):
        domain, _, formula = (part.strip() for part in item.rpartition("="))
        if (key := domain.casefold()) in given or key not in (*known, _OTHERS):
            raise InputError(
                f"--density cannot name '{domain}' there. Name each domain once, of: "
                f"{listed(domains)}."
            )
        given[key] = parse_formula(formula, names, _USE)
    lacking = [name for name, key in zip(domains, known, strict=True) if key not in given]
    if lacking and _OTHERS not in given:
        raise InputError(
            f"--density has none for {listed(lacking)}. Give one for each domain, or add one for "
            "all others, as in *=2.7."
        )
    return DensityRule([given.get(key) or given[_OTHERS] for key in known], True)
