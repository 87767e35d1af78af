"""One grade that stands for several: a formula of them, or their net smelter return."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NoReturn

import numpy as np

from ..arrays import Floats
from ..ensemble import Ensemble, Filled, filled_cells, layout_of, read_window
from ..errors import InputError
from ..formulas import Formula, Use, Variable, parse_formula
from ..grid import Window
from ..units import MASSES, UNKNOWN, Unit, money_a_tonne
from ..wording import free_name, listed

_USE = Use("--equivalent", "Cu_pct + 0.9 * Au_gpt")
_NAMED = re.compile(r"\s*([^\W\d][\w%]*)\s*=(.*)", re.DOTALL)
_PRICED = re.compile(r":\D{0,5}\d")
_NUMBER = r"\d+\.?\d*|\.\d+"
_PRICE = re.compile(
    rf"(?P<sign>[^\d\s.,-]{{0,4}}) ?(?P<price>{_NUMBER}) ?(?P<code>[^\d\s.,/]{{0,4}}) ?"
    rf"(?:/|per ) ?(?P<mass>[a-z]+)(?P<shares>(?:[ ,]+(?:at )?(?:{_NUMBER}) ?%)+)",
    re.IGNORECASE,
)
_LEAST_SHARE = 0.02  # That a grade must have in an equivalent which is named after it.


@dataclass(frozen=True, eq=False)
class Equivalent:
    """`base` is the grade that enters with a factor of 1, and so gives it its unit."""

    name: str
    text: str  # As the user wrote it.
    formula: Formula
    unit: Unit
    names: Sequence[str]  # Of the grades.
    units: Sequence[Unit]
    base: int | None = None

    @property
    def paying(self) -> list[int]:
        """The grades that raise it, in their own order."""
        return np.flatnonzero(self.formula.slopes(np.ones(len(self.names))) > 0).tolist()

    def of(self, values: Mapping[int, Floats] | Floats) -> Floats:
        """NaN where a grade is. Barren ground, where a ratio has no value, is worth nothing."""
        worth = np.nan_to_num(self.formula.of(values), nan=0, posinf=0, neginf=0)
        return np.where(np.isnan(sum(values[v] for v in self.formula.variables)), np.nan, worth)

    def require_sense(self, means: Floats) -> None:
        """A factor that was meant for another unit is out by a thousand times or more."""
        parts = np.abs(self.formula.slopes(means) * means)
        most = int(parts.argmax())
        base = self.base
        if base is None or self.units[most] == self.unit:
            return
        if parts[base] < _LEAST_SHARE * parts[most]:
            raise InputError(
                f"In --equivalent '{self.text}', {self.names[most]} adds {parts[most]:.3g} to a "
                f"mean {self.names[base]} of {means[base]:.3g}, so its factor seems meant for "
                f"another unit. Give the factor for {self.names[most]} as it is written, whose "
                f"mean is {means[most]:.3g}."
            )


class WithEquivalent(Ensemble):
    """The variables of an ensemble, and last their equivalent in each cell of each member."""

    def __init__(self, grades: Ensemble, equivalent: Equivalent) -> None:
        self._grades = grades
        self._equivalent = equivalent
        layout = replace(layout_of(grades), variables=(*grades.variables, equivalent.name))
        super().__init__(layout, grades.record)

    def _read(self, variable: int, members: Sequence[int], window: Window) -> Floats:
        if variable < len(self._grades.variables):
            return read_window(self._grades, variable, members, window)
        used = self._equivalent.formula.variables
        values = {v: read_window(self._grades, v, members, window) for v in used}
        return self._equivalent.of(values).astype(np.float32)

    def _filled(self, member: int) -> Filled:
        cells, values = filled_cells(self._grades, member)
        return Filled(cells, np.vstack([values, self._equivalent.of(values).astype(np.float32)]))


def parse_equivalent(text: str, names: Sequence[str], units: Sequence[Unit]) -> Equivalent:
    """
    >>> from orecast.units import unit_called
    >>> units = [unit_called("%"), unit_called("g/t")]
    >>> parse_equivalent("Cu + 0.9 * Au", ["Cu", "Au"], units).name
    'Cu_eq'
    >>> nsr = parse_equivalent("Cu: $9000/t 90%; Au: $80/g 50%", ["Cu", "Au"], units)
    >>> nsr.unit.name, round(float(nsr.formula.of(np.array([1.0, 0.5]))), 6)
    ('$/t', 101.0)
    """
    named = _NAMED.fullmatch(text)
    given, body = named.groups() if named else ("", text)
    body = " ".join(body.split())
    base = None
    if _PRICED.search(body):
        formula, unit = _smelter_return(body, names, units)
        usual = "NSR"
    else:
        formula = parse_formula(body, names, _USE)
        _require_a_grade(formula, names, units)
        slopes = formula.slopes(np.ones(len(names)))
        base = next((v for v in formula.variables if math.isclose(slopes[v], 1)), None)
        unit = UNKNOWN if base is None else units[base]
        usual = "equivalent" if base is None else f"{names[base]}_eq"
    found = Equivalent(free_name(given or usual, names), body, formula, unit, names, units, base)
    if not found.paying:
        _refuse(body, "rises with no grade", f"Write it like: {_USE.example}")
    return found


def _refuse(text: str, fault: str, remedy: str) -> NoReturn:
    raise InputError(f"--equivalent '{text}' {fault}. {remedy}")


def _smelter_return(text: str, names: Sequence[str], units: Sequence[Unit]) -> tuple[Formula, Unit]:
    """Each grade times its price and the shares of it that are recovered and paid for."""
    factors: dict[int, float] = {}
    currencies = set()
    for item in filter(str.strip, re.split(r";|(?<=%) ?,(?=[^%]*:)", text)):
        name, _, terms = (part.strip() for part in item.rpartition(":"))
        if not (name and (price := _PRICE.fullmatch(terms))):
            _refuse(
                item.strip(),
                "is no grade with its price and recovery",
                "Write it like: Cu_pct: 4.1/lb 88%; Au_gpt: 2400/oz 70%",
            )
        steps = parse_formula(name, names, _USE).steps
        if len(steps) > 1 or not isinstance(steps[0], Variable) or steps[0].index in factors:
            _refuse(text, f"cannot price '{name}'", f"Name each once, of: {listed(names)}.")
        grade = steps[0].index
        if not units[grade].metal:
            _refuse(text, f"needs the unit of {names[grade]}", "Give --grade-unit.")
        if (mass := price["mass"].lower()) not in MASSES:
            _refuse(text, f"has a price for each '{mass}'", f"Use: {listed(MASSES)}.")
        shares = [float(share) / 100 for share in re.findall(_NUMBER, price["shares"])]
        if not all(0.01 < share <= 1 for share in shares):
            _refuse(item.strip(), "has no possible recovery", "Give it in per cent, such as 88%.")
        in_a_tonne = units[grade].size / MASSES[mass]
        factors[grade] = in_a_tonne * float(price["price"]) * math.prod(shares)
        currencies |= {price["sign"] + price["code"]} - {""}
    if len(currencies) > 1:
        _refuse(text, f"has prices in {listed(sorted(currencies))}", "Give all in one currency.")
    terms_of = ((factor, Variable(v), np.multiply, np.add) for v, factor in factors.items())
    formula = Formula(text, (0.0, *(step for steps in terms_of for step in steps)))
    return formula, money_a_tonne(min(currencies, default=""))


def _require_a_grade(formula: Formula, names: Sequence[str], units: Sequence[Unit]) -> None:
    """Follows the units through the formula. A written number may carry any, which is None."""
    stack: list[tuple[Counter[float] | None, str]] = []
    for step in formula.steps:
        if isinstance(step, Variable):
            unit = units[step.index]
            powers = Counter({unit.size: 1}) if unit.metal else None
            stack.append((powers, f"{names[step.index]} ({unit.name})"))
        elif not isinstance(step, np.ufunc):
            stack.append((None, ""))
        elif step.nin == 2:
            (left, first), (right, second) = stack[-2:]
            if left is None or right is None:
                left = None
            elif step is np.multiply:
                left.update(right)
            elif step is np.divide:
                left.subtract(right)
            elif left != right:
                _refuse(
                    formula.text,
                    f"adds {second} to {first} with no factor between their units",
                    "Write the factor, even if it is 1.",
                )
            stack[-2:] = [(left, first or second)]
    powers = stack[0][0]
    if powers is not None and [power for power in powers.values() if power] != [1]:
        _refuse(formula.text, "multiplies or divides grades, which gives no grade", "Add them.")
