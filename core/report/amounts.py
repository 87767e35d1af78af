"""Tonnes, grades and metal, rounded as an estimate deserves."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

_PREFIXES = ((1e6, "M"), (1e3, "k"))
_DIGITS = 3


class Scale(NamedTuple):
    factor: float
    unit: str

    @classmethod
    def fitting(cls, values: Iterable[float | None], unit: str) -> Scale:
        """
        >>> scale = Scale.fitting([4_231_000, 12_345], "t")
        >>> scale.unit, scale.show(4_231_000), scale.show(12_345), scale.show(99)
        ('Mt', '4.23', '0.0123', '<0.001')
        """
        most = max((own for own in values if own), default=0)
        factor, prefix = next((own for own in _PREFIXES if most >= own[0]), (1, ""))
        if unit not in ("t", "oz"):
            prefix = {"M": "million ", "k": "thousand ", "": ""}[prefix]
        return cls(factor, prefix + unit)

    def show(self, value: float | None) -> str:
        if not value:
            return "-" if value is None else "0"
        if self.factor > 1 and abs(value) < self.factor / 1000:
            return "<0.001"
        value = float(f"{value / self.factor:.{_DIGITS}g}")
        return f"{value:,.{max(_DIGITS - 1 - math.floor(math.log10(abs(value))), 0)}f}"
