"""The units of grades, and of the metal that they give."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

_GRAMS_AN_OUNCE, _TONNES_A_SHORT_TON = 31.1034768, 0.90718474


@dataclass(frozen=True)
class GradeUnit:
    name: str
    metal: str  # The unit of metal; empty if metal is just grade times tonnes.
    factor: float  # The metal in a tonne whose grade is 1.
    pure: float  # The grade of pure metal.
    spellings: str


UNKNOWN = GradeUnit("none", "", 1, math.inf, "none")
UNITS = (
    GradeUnit("%", "t", 1e-2, 100, "%|pct|perc|percent"),
    GradeUnit("fraction", "t", 1, 1, "fraction"),
    GradeUnit("ppm", "t", 1e-6, 1e6, "ppm|mg[/_]kg"),
    GradeUnit("ppb", "kg", 1e-6, 1e9, "ppb"),
    GradeUnit("g/t", "oz", 1 / _GRAMS_AN_OUNCE, 1e6, "g[/_p]?t"),
    GradeUnit("oz/st", "oz", 1 / _TONNES_A_SHORT_TON, 29_167, "oz[/_]st|opt"),
    UNKNOWN,
)


def unit_called(word: str) -> GradeUnit | None:
    return next((unit for unit in UNITS if re.fullmatch(unit.spellings, word.lower())), None)


def unit_in_name(name: str) -> GradeUnit:
    """The unit that ends a variable's name.

    >>> [unit_in_name(name).name for name in ("CU_pct", "Au (g/t)", "Fe%", "Znppm", "MgT")]
    ['%', 'g/t', '%', 'ppm', 'none']
    """
    folded = name.lower().rstrip(")] ")
    for unit in UNITS:
        set_apart = re.search(rf"[\s_.(\[-](?:{unit.spellings})$", folded)
        joined = re.search(r"(?:%|pct|pp[mb]|gpt|(?<![km])g/t)$", folded)
        if set_apart or (joined and unit_called(joined[0]) is unit):
            return unit
    return UNKNOWN
