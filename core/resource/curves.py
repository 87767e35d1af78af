"""Tonnes, grade and metal at or above each cutoff."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Floats, Integers
from ..deposit.control import Control
from ..ensemble import layout_of
from ..geometry.traces import BESIDE, BEYOND
from ..progress import Log
from ..rounding import round_up
from ..run.limits import require_memory
from ..stats.forecasts import percentiles_of
from ..units import DENSITY, Unit
from ..validation.findings import FAR_LIMITS
from ..wording import free_name, listed
from .inventory import Inventory, Parcels

PERCENTILES = (10.0, 50.0, 90.0)
_MOST_STEPS = 20  # Of the default cutoffs,
_TOP_PERCENTILE = 99  # which end at this percentile of the grades.


@dataclass(frozen=True, eq=False)
class Curves:
    """Every realization's curves. The first domain is all ground together."""

    domains: tuple[str, ...]
    cutoffs: tuple[float, ...]
    variables: tuple[str, ...]
    units: Sequence[Unit]
    variable: int  # The one that the cutoffs apply to.
    sums: Floats  # Those of `sums_above`, as (sum, realization, domain, cutoff).
    numbers: Sequence[int]  # Of the realizations.

    @classmethod
    def of(
        cls,
        inventory: Inventory,
        names: Sequence[str],
        cutoffs: Sequence[float],
        variable: int,
        sums: Floats,
    ) -> Curves:
        """`sums` are of each of the `names`, or of all ground if there are none."""
        if names:
            sums = np.concatenate([sums.sum(axis=2, keepdims=True), sums], axis=2)
        layout = layout_of(inventory.ensemble)
        numbers = [layout.number(member) for member in range(layout.members)]
        domains = (free_name("all", names), *names)
        return cls(
            domains, tuple(cutoffs), layout.variables, inventory.units, variable, sums, numbers
        )

    @property
    def tonnes(self) -> Floats:
        return self.sums[0]

    @property
    def grades(self) -> list[int]:
        """The variables that have metal: all but a density."""
        return [v for v, unit in enumerate(self.units) if unit.kind != DENSITY]

    def grade(self, variable: int) -> Floats:
        """NaN where there is no ore."""
        return self.sums[1 + variable] / np.where(self.tonnes > 0, self.tonnes, np.nan)

    def metal(self, variable: int) -> Floats:
        return self.sums[1 + variable] * self.units[variable].metal_factor

    def mean(self) -> Curves:
        """As one realization, whose grade is the mean metal over the mean tonnes."""
        return replace(self, sums=self.sums.mean(axis=1, keepdims=True))

    def rows(self, domain: int, percentiles: Sequence[float]) -> list[dict[str, Any]]:
        """For each cutoff, the percentiles of tonnes, grade and metal, and their `mean`.

        Grade and metal are of the variable that the cutoffs apply to. `grades` has those of each.
        """
        mean = self.mean()

        def spread(figures: Floats, cutoff: int) -> list[float | None]:
            return [*map(_number, percentiles_of(figures[:, domain, cutoff], percentiles))]

        def only(figures: Floats, cutoff: int) -> float | None:
            return _number(figures[0, domain, cutoff])

        return [
            {"cutoff": cutoff}
            | self._figures(partial(spread, cutoff=index))
            | {"mean": mean._figures(partial(only, cutoff=index))}
            for index, cutoff in enumerate(self.cutoffs)
        ]

    def table(self, percentiles: Sequence[float]) -> pd.DataFrame:
        """The percentiles and means come first, and the realizations below them."""
        columns = self._columns()
        means = self.mean()._columns()
        overall = {
            name: np.concatenate([percentiles_of(values, percentiles), means[name]])
            for name, values in columns.items()
        }
        statistics = [*(f"P{percentile:g}" for percentile in percentiles), "mean"]
        parts = (
            self._frame(overall, statistics, [None] * len(statistics)),
            self._frame(columns, ["realization"] * len(self.numbers), self.numbers),
        )
        return pd.concat(parts, ignore_index=True)

    def _figures(self, pick: Callable[[Floats], Any]) -> dict[str, Any]:
        def of(variable: int) -> dict[str, Any]:
            return {"grade": pick(self.grade(variable)), "metal": pick(self.metal(variable))}

        grades = {self.variables[v]: of(v) for v in self.grades}
        return {"tonnes": pick(self.tonnes), **of(self.variable), "grades": grades}

    def _columns(self) -> dict[str, Floats]:
        """As (realization, domain, cutoff)."""
        columns = {"tonnes": self.tonnes}
        for index, (name, unit) in enumerate(zip(self.variables, self.units, strict=True)):
            columns[free_name(f"{name}_grade", columns)] = self.grade(index)
            columns[free_name(f"{name}_metal_{unit.metal}".rstrip("_"), columns)] = self.metal(
                index
            )
        return columns

    def _frame(
        self, columns: dict[str, Floats], statistics: list[str], numbers: Sequence[int | None]
    ) -> pd.DataFrame:
        domain, cutoff, case = np.indices((*self.tonnes.shape[1:], len(numbers))).reshape(3, -1)
        keys = {
            "domain": np.array(self.domains, object)[domain],
            "cutoff": np.array(self.cutoffs)[cutoff],
            "statistic": np.array(statistics, object)[case],
            "realization": pd.array(numbers, "Int64")[case],
        }
        return pd.DataFrame(
            keys | {name: values[case, domain, cutoff] for name, values in columns.items()}
        )


class CurveTally:
    """Of each region, and of the ground near and far from the samples that `control` has.

    Without `cutoffs`, they are round steps over the grades.
    """

    def __init__(
        self,
        inventory: Inventory,
        variable: int,
        cutoffs: Sequence[float],
        control: Control | None = None,
    ) -> None:
        self._inventory = inventory
        self._variable = variable
        self._control = control
        self._cutoffs = sorted(set(cutoffs))
        self._step = 0.0
        if not cutoffs:
            self._step, self._cutoffs = _default_cutoffs(inventory, variable)
        ensemble = inventory.ensemble
        sums = 1 + len(ensemble.variables)
        shape = (sums, ensemble.realizations, len(inventory.names) or 1, len(self._cutoffs))
        require_memory(100 * math.prod(shape), "The table", "Give fewer cutoffs or domains.")
        self._sums = np.zeros(shape)
        self._bodies = np.zeros(shape[1:3])  # All tonnes of each region, ore or not.
        self._distances = control and control.classes(ensemble.grid)
        self._by_distance = np.zeros((sums, BEYOND + 1, len(self._cutoffs)))
        self._lowest = math.inf
        self._highest = -math.inf

    def add(self, parcels: Parcels) -> None:
        member, cells, grades, tonnes, labels, meets = parcels
        variable = self._variable
        regions = self._sums.shape[2]
        self._lowest = min(self._lowest, float(grades[variable].min(initial=np.inf)))
        self._highest = max(self._highest, float(grades[variable].max(initial=-np.inf)))
        self._bodies[member] = np.bincount(labels, tonnes, regions)
        tonnes = tonnes * meets
        self._sums[:, member] = sums_above(grades, variable, tonnes, labels, regions, self._cutoffs)
        if self._distances is not None:
            far = self._distances.take(cells)
            self._by_distance += sums_above(
                grades, variable, tonnes, far, BEYOND + 1, self._cutoffs
            )

    def curves(self) -> Curves:
        cutoffs = self._cutoffs
        if self._step:
            cutoffs = [_round(self._step * math.floor(self._lowest / self._step)), *cutoffs[1:]]
        return Curves.of(
            self._inventory, self._inventory.names, cutoffs, self._variable, self._sums
        )

    def figures(self, percentiles: Sequence[float], log: Log) -> dict[str, Any]:
        """Those of `recovery`. The log is told what they show."""
        curves = self.curves()
        name = curves.variables[curves.variable]
        sieve = self._inventory.sieve
        if self._step:
            log.info(
                f"No --cutoff was given, so they are steps of {self._step:g}. The first takes any "
                "grade."
            )
        elif curves.cutoffs[0] > self._highest:
            log.warning(
                f"No cell reaches a cutoff, as {name} runs from {self._lowest:.4g} to "
                f"{self._highest:.4g}. Check the units of --cutoff."
            )
        log.info("Percentiles count from the low end: P10 has 10 % of the realizations below it.")
        overall = curves.rows(0, percentiles)
        for row in overall:
            del row["mean"]
        metal_units = [unit.metal or "grade x t" for unit in curves.units]
        return {
            "variable": name,
            "condition": sieve and sieve.condition.text,
            "realizations": len(curves.numbers),
            "domains": list(curves.domains[1:]),
            "cell_volume": self._inventory.cell_volume,
            "density": self._inventory.basis.get("density"),
            "metal_unit": metal_units[curves.variable],
            "metal_units": {curves.variables[v]: metal_units[v] for v in curves.grades},
            "percentiles": list(percentiles),
            "curve": overall,
            "extrapolated": self._control and self._extrapolated(self._control, curves, log),
            "spread": self._spread(curves, log),
        }

    def _extrapolated(self, control: Control, curves: Curves, log: Log) -> list[dict[str, Any]]:
        """At each cutoff, the shares that are extrapolated, and those beyond the drilled volume."""
        amounts = np.abs(self._by_distance[[0, 1 + curves.variable]])
        total = np.maximum(amounts.sum(axis=1, keepdims=True), 1e-300)
        beyond = amounts[:, ::-1].cumsum(axis=1)[:, ::-1] / total
        names = ("tonnes", "metal", "tonnes_beyond_reach", "metal_beyond_reach")
        shares = np.vstack([beyond[:, BESIDE], beyond[:, BEYOND]]).round(4).T.tolist()
        tonnes, metal, far_tonnes, far_metal = shares[0]
        (log.warning if max(far_tonnes, far_metal) > FAR_LIMITS[1] else log.info)(
            f"At a cutoff of {curves.cutoffs[0]:g}, {tonnes:.0%} of the tonnes and {metal:.0%} of "
            f"the metal are extrapolated, {control.extrapolated}. {far_tonnes:.0%} and "
            f"{far_metal:.0%} are beyond the drilled volume, {control.unsupported}."
        )
        return [
            {"cutoff": cutoff, "distance": control.distance, **dict(zip(names, row, strict=True))}
            for cutoff, row in zip(curves.cutoffs, shares, strict=True)
        ]

    def _spread(self, curves: Curves, log: Log) -> list[dict[str, Any]] | None:
        """The shares of the variance of metal that come from the volumes and from the grades."""
        regions = self._inventory.regions
        if not (regions and regions.simulated and len(curves.numbers) > 1):
            return None
        shares = volume_shares(self._sums[1 + curves.variable], self._bodies).round(4)
        leading = zip(curves.domains, shares[:, 0], strict=True)
        shown = (f"{name} {share:.0%}" for name, share in leading if share >= 0)
        log.info(
            f"At a cutoff of {curves.cutoffs[0]:g}, this share of the variance in metal comes from "
            f"volume, and the rest from grade: {listed(shown, 12)}."
        )
        return [
            {"domain": name, "cutoff": cutoff, "volume": share, "grade": round(1 - share, 4)}
            for name, row in zip(curves.domains, shares.tolist(), strict=True)
            for cutoff, share in zip(curves.cutoffs, row, strict=True)
            if share >= 0
        ]


def cutoffs_reached(grades: Floats, cutoffs: Sequence[float]) -> Integers:
    """How many of the rising `cutoffs` each grade reaches.

    They are rounded like the stored values, so that a stored 0.7 is not below 0.7.
    """
    with np.errstate(over="ignore"):
        return np.searchsorted(np.array(cutoffs, np.float32), grades, "right")


def sums_above(
    grades: Floats,
    variable: int,
    tonnes: Floats,
    labels: Integers,
    domains: int,
    cutoffs: Sequence[float],
) -> Floats:
    """Tonnes, then tonnes times each of the `grades`, as (sum, domain, cutoff).

    >>> grades = np.float32([[1, 2, 4]])
    >>> sums_above(grades, 0, np.full(3, 10.0), np.zeros(3, int), 1, [0, 2])[:, 0]
    array([[30., 20.],
           [70., 60.]])
    """
    amounts = [tonnes, *(tonnes * values for values in grades)]
    reached = cutoffs_reached(grades[variable], cutoffs)
    return accumulated(amounts, reached, labels, domains, len(cutoffs))


def accumulated(
    amounts: Sequence[Floats], reached: Integers, labels: Integers, domains: int, cutoffs: int
) -> Floats:
    """(amount, domain, cutoff): the sums over the parcels that have `reached` each cutoff."""
    bins = reached + (cutoffs + 1) * labels.astype(np.int64)
    sums = [np.bincount(bins, amount, domains * (cutoffs + 1)) for amount in amounts]
    from_richest = np.reshape(sums, (-1, domains, cutoffs + 1))[..., :0:-1]
    return from_richest.cumsum(axis=-1, dtype=float)[..., ::-1]


def volume_shares(metal: Floats, tonnes: Floats) -> Floats:
    """How much of the variance of metal comes from the domains' volumes, by (domain, cutoff).

    `metal` is (realization, domain, cutoff), and `tonnes` are those of each whole domain. Metal is
    those tonnes times the metal in each, and one of the two varies while the other keeps its mean.
    All domains together come first. It is NaN where nothing varies.
    """
    tonnes = tonnes[..., None]
    yields = metal.sum(axis=0) / np.maximum(tonnes.sum(axis=0), 1e-300)
    by_volume = tonnes * yields
    by_grade = np.where(tonnes > 0, metal / np.maximum(tonnes, 1e-300), yields) * tonnes.mean(
        axis=0
    )
    first, second = (
        np.concatenate([part.sum(axis=1, keepdims=True), part], axis=1).var(axis=0)
        for part in (by_volume, by_grade)
    )
    return first / np.where(first + second > 0, first + second, np.nan)


def _default_cutoffs(inventory: Inventory, variable: int) -> tuple[float, list[float]]:
    """A round step, and its multiples over one realization's grades, after minus infinity."""
    members = range(inventory.ensemble.realizations)
    realizations = (inventory.parcels(member).grades[variable] for member in members)
    grades = next(filter(len, realizations), np.zeros(1))
    low, high = map(float, np.percentile(grades, [0, _TOP_PERCENTILE]))
    high = high if high > low else float(grades.max())
    step = round_up(((high - low) or abs(high) or 1) / _MOST_STEPS)
    multiples = range(math.floor(low / step) + 1, math.floor(high / step) + 1)
    return step, [-math.inf, *(_round(step * multiple) for multiple in multiples)]


def _round(cutoff: float) -> float:
    return float(f"{cutoff:.12g}")


def _number(figure: float) -> float | None:
    return None if math.isnan(figure) else float(figure)
