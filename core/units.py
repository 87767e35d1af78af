"""The one table of units: how tables spell them, and what metal a grade gives."""

from __future__ import annotations

import functools
import math
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

LENGTH = "length"
ANGLE = "angle"
GRADE = "grade"
DENSITY = "density"
MONEY = "money"
_LONGEST_NAME = 200
_OUNCE = 31.1034768e-6  # In tonnes, as are the next two.
_SHORT_TON = 0.90718474
MASSES = {"t": 1, "kg": 1e-3, "g": 1e-6, "lb": _SHORT_TON / 2000, "oz": _OUNCE, "dmtu": 0.01}


@dataclass(frozen=True)
class Unit:
    name: str
    kind: str  # Only units of one kind convert.
    size: float  # In metres, degrees or t/m3, or as a share of the mass.
    spellings: str
    metal: str = ""  # Of a grade: the unit in which its metal is given.

    @property
    def metal_factor(self) -> float:
        """The metal in a tonne whose grade is 1. Without a unit, metal is grade times tonnes."""
        return self.size / MASSES.get(self.metal, 1) if self.metal else 1

    @property
    def pure(self) -> float:
        """The grade of pure metal."""
        return round(1 / self.size) if self.metal in MASSES else math.inf


METRE = Unit("m", LENGTH, 1, r"m|mts?|met(?:re|er|ro)s?|m\.?a\.?s\.?l\.?|msnm|mahd|mrl")
DEGREE = Unit("degrees", ANGLE, 1, "a?\u00b0|deg(?:s|rees?|res?)?|grados|graus")
PERCENT = Unit("%", GRADE, 1e-2, r"(?:wt\.? ?)?(?:%|pct|pc|perc|per ?cent)", "t")
TONNES_A_CUBE = Unit("t/m3", DENSITY, 1, "t(?:onnes?)?[/_]m3|g[/_](?:cm3|cc)")
UNKNOWN = Unit("none", GRADE, 1, "none")
UNITS = (
    METRE,
    Unit(
        "ft",
        LENGTH,
        0.3048,
        "(?:us[ _-]?(?:survey[ _])?|international )?(?:ft|feet|foot)(?:[ _]?us)?|pies|pieds|pes|'",
    ),
    Unit("km", LENGTH, 1000, "km|kilomet(?:re|er)s?"),
    Unit("cm", LENGTH, 0.01, "cm"),
    Unit("mm", LENGTH, 0.001, "mm"),
    DEGREE,
    Unit("gon", ANGLE, 0.9, "gons?"),
    Unit("radians", ANGLE, math.degrees(1), "rad(?:ians?)?"),
    PERCENT,
    Unit("g/kg", GRADE, 1e-3, "g[/_]kg|kg[/_]t|mg[/_]g", "t"),
    Unit("oz/st", GRADE, _OUNCE / _SHORT_TON, "oz[/_]?(?:s?t|ton)|opt", "oz"),
    Unit("ppm", GRADE, 1e-6, "ppm|mg[/_]kg|[u\u03bc]g[/_]g", "t"),
    Unit("g/t", GRADE, 1e-6, "g[/_p]?t|gr?/(?:t|ton|tonne|mt)", "oz"),
    Unit("ppb", GRADE, 1e-9, "ppb|[u\u03bc]g[/_]kg|ng[/_]g|mg/t", "kg"),
    # Of a kind apart, since a "sand fraction" may well be in per cent.
    Unit("fraction", "fraction", 1, "fraction", "t"),
    Unit("mg/l", "solution", 1e-6, "mg[/_]l"),
    Unit("ug/l", "solution", 1e-9, "[u\u03bc]g[/_]l"),
    TONNES_A_CUBE,
    Unit("kg/m3", DENSITY, 1e-3, "kg[/_]m3"),
    Unit("lb/ft3", DENSITY, 0.45359237e-3 / 0.3048**3, "lbs?[/_]ft3"),
)
# These need no mark before them, as in DepthFt and Znppm.
_JOINED = re.compile(r"(?:ft|feet|%|pct|pp[mb]|gpt|(?<![km])g/t)$|^ft|^pp[mb]|^m(?=_?(?:from|to)$)")
_SET_APART = re.compile(
    rf"(?<=[\s_.,(\[-])(?:{'|'.join(unit.spellings for unit in UNITS)})(?![a-z0-9/])"
)


def _folded(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.replace("\u00ba", "\u00b0")).casefold()
    return "".join(letter for letter in letters if not unicodedata.combining(letter)).strip()


@functools.lru_cache(4096)
def unit_called(word: str, kind: str | None = None) -> Unit | None:
    """
    >>> [unit_called(word).name for word in ("Feet", "(wt %)", "mg/kg")], unit_called("basalt")
    (['ft', '%', 'ppm'], None)
    """
    text = _folded(word[:_LONGEST_NAME]).strip("()[] .")
    units = (unit for unit in UNITS if kind in (None, unit.kind))
    return next((unit for unit in units if re.fullmatch(unit.spellings, text)), None)


def unit_in_name(name: str, kind: str | None = None) -> Unit | None:
    """The last unit in a column's name, of this kind if one is given.

    >>> [unit_in_name(name).name for name in ("From (ft)", "mTo", "Au_ppb_FA", "Znppm")]
    ['ft', 'm', 'ppb', 'ppm']
    """
    text = _folded(name[-_LONGEST_NAME:])
    found = map(unit_called, [*_SET_APART.findall(text)[::-1], *_JOINED.findall(text)])
    return next((unit for unit in found if unit and kind in (None, unit.kind)), None)


def money_a_tonne(currency: str) -> Unit:
    """That of a net smelter return, whose "metal" is money."""
    return Unit(f"{currency}/t" if currency else "a tonne", MONEY, 1, "", currency or "money")


def in_ounces(metal: float, unit: Unit) -> float:
    """From the unit in which a grade's metal is given."""
    return metal * MASSES[unit.metal] / _OUNCE


def ratio(size: float, other: float) -> float:
    """The survey foot counts as the foot."""
    return 1.0 if math.isclose(size, other, rel_tol=1e-4) else size / other


def length_of_size(metres: float | None) -> Unit | None:
    lengths = (unit for unit in UNITS if unit.kind == LENGTH)
    return next((unit for unit in lengths if metres and ratio(unit.size, metres) == 1), None)


@dataclass(frozen=True)
class DataUnits:
    """What is known of the units of some data. It travels with them into every record."""

    length: Unit | None = None  # Of the coordinates. A CRS overrules it.
    grades: Mapping[str, Unit] = field(default_factory=dict)

    def of_grade(self, name: str) -> Unit:
        """As stated, or else as the name says.

        >>> [DataUnits().of_grade(name).name for name in ("Au (oz/t)", "Fe%", "MgT", "Top_m")]
        ['oz/st', '%', 'none', 'none']
        """
        known = self.grades.get(name), unit_in_name(name, GRADE), unit_in_name(name)
        return next((unit for unit in known if unit and unit.metal), UNKNOWN)

    def recorded(self) -> dict[str, Any]:
        grades = {name: unit.name for name, unit in self.grades.items()}
        return {"length": self.length and self.length.name, "grades": grades}

    @classmethod
    def from_record(cls, stored: Any) -> DataUnits:
        """A record is anybody's JSON, so what is no unit is passed over."""
        if not isinstance(stored, Mapping) or not isinstance(stored.get("grades"), Mapping):
            return cls()
        length = unit_called(str(stored.get("length")))
        grades = {name: unit_called(str(word)) for name, word in stored["grades"].items()}
        return cls(
            length if length and length.kind == LENGTH else None,
            {name: unit for name, unit in grades.items() if unit},
        )
