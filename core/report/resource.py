"""The report of `study`: what it is given, and the figures that `templates/resource.html` shows."""

from __future__ import annotations

import datetime
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from .. import __version__
from ..units import MONEY, UNKNOWN, Unit
from ..validation.findings import PASS, VERDICTS
from .choices import Ledger
from .pages import write_page
from .scene import Scene, scene_html

Row = Mapping[str, Any]
_MOST_CHECKS = 20  # If there are more, those that pass are left out.
_MULTIPLES = ((1e6, "M", "million "), (1e3, "k", "thousand "))
_DIGITS = 3


class StepNotes(NamedTuple):
    title: str
    command: str
    result: Row


class Scale(NamedTuple):
    """The unit in which tonnes, grades or metal are shown, to three significant digits."""

    factor: float
    unit: str

    @classmethod
    def fitting(cls, typical: float, unit: str) -> Scale:
        """
        >>> scale = Scale.fitting(4_231_000, "t")
        >>> scale.unit, scale.show(4_231_000), scale.show(12_345), scale.show(99)
        ('Mt', '4.23', '0.0123', '<0.001')
        """
        for factor, prefix, word in _MULTIPLES:
            if typical >= factor:
                return cls(factor, (prefix if unit in ("t", "oz") else word) + unit)
        return cls(1, unit)

    def show(self, value: float | None) -> str:
        if not value:
            return "-" if value is None else "0"
        if self.factor > 1 and abs(value) < self.factor / 1000:
            return "<0.001"
        value = float(f"{value / self.factor:.{_DIGITS}g}")
        decimals = max(_DIGITS - 1 - math.floor(math.log10(abs(value))), 0)
        return f"{value:,.{decimals}f}"


@dataclass(frozen=True, eq=False)
class Resource:
    """A curve has a row for each cutoff, with P10, P50 and P90 of tonnes, grade and metal."""

    title: str
    units: Mapping[str, Unit]  # Of each grade. The cutoffs apply to the first.
    equivalent: str | None
    condition: str | None
    cutoffs: Sequence[float]  # The report leads with the first.
    curve: Sequence[Row]
    by_domain: Mapping[str, Sequence[Row]]
    inputs: Mapping[str, str]
    holes: tuple[int, int]  # All, and those in the domains.
    run: Row
    results: Mapping[str, Row]  # By tool.
    scores: Mapping[str, Row]  # Of each variable at hidden holes.
    tested: str  # The one that stands for all beside the answer.
    hidden: Row | None  # Those of the whole study, if it simulated its domains.
    top_cut: Row
    pictures: Mapping[str, Path]
    scene: Scene
    ledger: Ledger
    steps: Sequence[StepNotes]
    blocks: str = ""  # Their size, with its unit.

    @property
    def variable(self) -> str:
        return next(iter(self.units))

    def leading(self, curve: Sequence[Row]) -> Row:
        return next(row for row in curve if row["cutoff"] == self.cutoffs[0])

    @cached_property
    def grade_scales(self) -> dict[str, dict[str, Scale]]:
        """For each grade. They are fitted to P50 at the leading cutoff, and used in every table."""
        found = {}
        for name, unit in self.units.items():
            row = self.leading(self.curve)["grades"][name]
            found[name] = {
                "grade": Scale(1, "" if unit is UNKNOWN else unit.name),
                "metal": Scale.fitting(row["metal"][1] or 0, unit.metal or "grade \u00d7 t"),
            }
            if "ounces" in row and unit.metal != "oz":
                found[name]["ounces"] = Scale.fitting(row["ounces"][1], "oz")
        return found

    @cached_property
    def scales(self) -> dict[str, Scale]:
        own = self.grade_scales[self.variable]
        tonnes = Scale.fitting(self.leading(self.curve)["tonnes"][1] or 0, "t")
        return {"tonnes": tonnes, "grade": own["grade"], "metal": own["metal"]}

    def in_ounces(self, name: str) -> str:
        """P50, of a precious metal whose unit gives it in another mass."""
        if not (scale := self.grade_scales[name].get("ounces")):
            return ""
        return f"{scale.show(self.leading(self.curve)['grades'][name]['ounces'][1])} {scale.unit}"

    def label(self, quantity: str, grade: str = "") -> str:
        """Of a column. By default it is of the grade that the cutoffs apply to."""
        unit = (self.grade_scales[grade] if grade else self.scales)[quantity].unit
        name = grade or self.variable
        if quantity != "grade":
            name = self.word(quantity, name)
        return f"{name} ({unit})" if unit else name

    def word(self, quantity: str, grade: str) -> str:
        is_money = quantity == "metal" and self.units[grade].kind == MONEY
        return "Value" if is_money else quantity.title()

    @property
    def cutoff(self) -> str:
        return f"{self.cutoffs[0]:g} {self.scales['grade'].unit}".strip()


def class_shares(classes: Sequence[Row], cutoff: float) -> dict[str, float]:
    """Each confidence class's share of the mean metal above `cutoff`."""
    metals = {
        confidence["class"]: row["mean"]["metal"]
        for confidence in classes
        for row in confidence["curve"]
        if row["cutoff"] == cutoff
    }
    total = sum(metals.values()) or 1
    return {name: metal / total for name, metal in metals.items()}


def write_resource_report(resource: Resource, path: Path) -> None:
    readings = {  # Several steps may report the same one.
        reading["message"]: reading
        for step in resource.steps
        for reading in step.result.get("readings") or ()
    }
    write_page(
        path,
        "resource.html",
        resource=resource,
        version=__version__,
        today=datetime.date.today(),
        chosen={choice.subject: choice.choice for choice in resource.ledger.choices},
        metal_shares=class_shares(resource.results["classify"]["classes"], resource.cutoffs[0]),
        scene=scene_html(resource.scene, resource.variable),
        checks=_listed_checks(resource.results["validate"]["checks"]),
        readings=readings.values(),
    )


def _listed_checks(checks: Sequence[Row]) -> list[Row]:
    if len(checks) > _MOST_CHECKS:
        checks = [check for check in checks if check["verdict"] != PASS]
    return sorted(checks, key=lambda check: -VERDICTS.index(check["verdict"]))
