"""The units of lengths, angles and grades, as tables spell them."""

from __future__ import annotations

import functools
import math
import re
import unicodedata
from dataclasses import dataclass

LENGTH, ANGLE, GRADE = "length", "angle", "grade"
_LONGEST_NAME = 200


@dataclass(frozen=True)
class Unit:
    name: str
    kind: str  # Only units of one kind convert.
    size: float  # In metres, in degrees, or as a share of the mass.
    spellings: str


METRE = Unit("m", LENGTH, 1, r"m|mts?|met(?:re|er|ro)s?|m\.?a\.?s\.?l\.?|msnm|mahd|mrl")
DEGREE = Unit("degrees", ANGLE, 1, "a?\u00b0|deg(?:s|rees?|res?)?|grados|graus")
PERCENT = Unit("%", GRADE, 1e-2, r"(?:wt\.? ?)?(?:%|pct|pc|perc|per ?cent)")
UNITS = (
    METRE,
    Unit("ft", LENGTH, 0.3048, "(?:us ?(?:survey )?)?(?:ft|feet|foot)(?: ?us)?|pies|pieds|pes|'"),
    Unit("km", LENGTH, 1000, "km"),
    Unit("cm", LENGTH, 0.01, "cm"),
    Unit("mm", LENGTH, 0.001, "mm"),
    DEGREE,
    Unit("gon", ANGLE, 0.9, "gons?"),
    Unit("radians", ANGLE, math.degrees(1), "rad(?:ians?)?"),
    PERCENT,
    Unit("g/kg", GRADE, 1e-3, "g[/_]kg|kg[/_]t|mg[/_]g"),
    Unit("oz/st", GRADE, 31.1034768 / 907_184.74, "oz[/_]?(?:s?t|ton)|opt"),
    Unit("ppm", GRADE, 1e-6, "ppm|mg[/_]kg|[u\u03bc]g[/_]g"),
    Unit("g/t", GRADE, 1e-6, "g[/_p]?t|gr?/(?:t|ton|tonne|mt)"),
    Unit("ppb", GRADE, 1e-9, "ppb|[u\u03bc]g[/_]kg|ng[/_]g|mg/t"),
    Unit("mg/l", "solution", 1e-6, "mg[/_]l"),
    Unit("ug/l", "solution", 1e-9, "[u\u03bc]g[/_]l"),
    Unit("t/m3", "density", 1, "t/m3|g/cm3|g/cc"),
    Unit("kg/m3", "density", 1e-3, "kg/m3"),
)
# These need no mark before them, as in DepthFt and Znppm.
_JOINED = re.compile(r"(?:ft|feet|%|pct|pp[mb]|gpt|(?<![km])g/t)$|^ft|^pp[mb]|^m(?=_?(?:from|to)$)")
_SET_APART = re.compile(
    rf"(?<=[\s_.,(\[-])(?:{'|'.join(unit.spellings for unit in UNITS)})(?![a-z0-9/])"
)


def _folded(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.replace("\u00ba", "\u00b0")).casefold()
    return "".join(own for own in letters if not unicodedata.combining(own)).strip()


@functools.lru_cache(4096)
def unit_called(word: str) -> Unit | None:
    """
    >>> [unit_called(word).name for word in ("Feet", "(wt %)", "mg/kg")], unit_called("basalt")
    (['ft', '%', 'ppm'], None)
    """
    text = _folded(word[:_LONGEST_NAME]).strip("()[] .")
    return next((unit for unit in UNITS if re.fullmatch(unit.spellings, text)), None)


def unit_in_name(name: str, kind: str | None = None) -> Unit | None:
    """The last unit in a column's name, of this kind if one is given.

    >>> [unit_in_name(name).name for name in ("From (ft)", "mTo", "Au_ppb_FA", "Znppm")]
    ['ft', 'm', 'ppb', 'ppm']
    """
    text = _folded(name[-_LONGEST_NAME:])
    found = map(unit_called, [*_SET_APART.findall(text)[::-1], *_JOINED.findall(text)])
    return next((unit for unit in found if unit and kind in (None, unit.kind)), None)


def ratio(size: float, other: float) -> float:
    """The survey foot counts as the foot."""
    return 1.0 if math.isclose(size, other, rel_tol=1e-4) else size / other
