"""The plot of `recovery`: all ground, then the other grades in its ore, then the domains."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Floats
from ..resource.curves import Curves
from ..stats.forecasts import percentiles_of
from ..units import MONEY, UNKNOWN
from .figures import BLUE, GREY, draw_rows, in_rows, literal, save

_MOST_LINES = 100
_MOST_DOMAINS = 10
_MOST_OTHERS = 9
_MULTIPLES = ((1e9, "billion "), (1e6, "million "), (1e3, "thousand "))


@dataclass(frozen=True, eq=False)
class _Quantity:
    title: str
    unit: str
    figures: Floats  # (realization, domain, cutoff)
    is_amount: bool


def plot_recovery(curves: Curves, percentiles: Sequence[float], basis: str, path: Path) -> None:
    limits = (percentiles[0], percentiles[-1])
    name = curves.variables[curves.variable]
    metal = curves.units[curves.variable].metal or "grade x t"
    amount = "Value" if curves.units[curves.variable].kind == MONEY else f"Metal of {name}"
    main = [
        _Quantity("Tonnes", "t", curves.tonnes, True),
        _grade(curves, curves.variable),
        _Quantity(amount, metal, curves.metal(curves.variable), True),
    ]
    others = [_grade(curves, n) for n in range(len(curves.variables)) if n != curves.variable]
    overall = main + others[:_MOST_OTHERS]
    rows = in_rows([partial(_draw_overall, curves, quantity, limits) for quantity in overall], 3)
    if len(curves.domains) > 2:  # The first is all ground.
        rows.append(
            [
                partial(_draw_domains, curves, quantity, limits, quantity is main[0])
                for quantity in main
            ]
        )
    figure = draw_rows(rows, width=4.4, height=3.7)
    figure.axes[0].legend()
    figure.suptitle(literal(textwrap.fill(basis, 150, max_lines=3)), fontsize="medium")
    save(figure, path)


def _grade(curves: Curves, variable: int) -> _Quantity:
    unit = curves.units[variable]
    title = f"Mean {curves.variables[variable]} of the ore"
    return _Quantity(
        title, "Grade" if unit is UNKNOWN else unit.name, curves.grade(variable), False
    )


def _draw_overall(
    curves: Curves, quantity: _Quantity, limits: tuple[float, float], axes: Any
) -> None:
    figures = quantity.figures[:, 0]
    scale, word = _multiple(figures, quantity)
    style = {"marker": "_", "ms": 14} if len(curves.cutoffs) == 1 else {}
    lines = axes.plot(curves.cutoffs, figures[:_MOST_LINES].T / scale, **style)
    for line in lines:
        line.set(color=GREY, linewidth=0.5, alpha=0.5, zorder=1)
    band, median = _draw_spread(axes, curves.cutoffs, figures / scale, limits, BLUE)
    lines[0].set_label("Realizations")
    band.set_label(f"P{limits[0]:g} (low) to P{limits[1]:g} (high)")
    median.set_label("P50")
    _label_axes(axes, curves, quantity, quantity.title, word)


def _draw_domains(
    curves: Curves, quantity: _Quantity, limits: tuple[float, float], legend: bool, axes: Any
) -> None:
    sizes = curves.tonnes[:, 1:, 0].mean(axis=0)
    shown = np.sort(np.argsort(-sizes, kind="stable")[:_MOST_DOMAINS]) + 1
    scale, word = _multiple(quantity.figures[:, shown], quantity)
    lines = [
        _draw_spread(axes, curves.cutoffs, quantity.figures[:, domain] / scale, limits, f"C{n}")[1]
        for n, domain in enumerate(shown)
    ]
    if legend:
        names = [literal(textwrap.fill(curves.domains[n], 30, max_lines=2)) for n in shown]
        cut = f"The {len(shown)} largest of {len(sizes)}" if len(shown) < len(sizes) else None
        axes.legend(lines, names, title=cut, fontsize="small")
    _label_axes(axes, curves, quantity, f"{quantity.title}, by domain", word)


def _draw_spread(
    axes: Any, cutoffs: Sequence[float], figures: Floats, limits: tuple[float, float], colour: str
) -> tuple[Any, Any]:
    low, high, median = percentiles_of(figures, [*limits, 50])
    if len(cutoffs) == 1:
        band = axes.vlines(cutoffs, low, high, color=colour, alpha=0.3, linewidth=10)
        axes.set_xticks(cutoffs)
    else:
        band = axes.fill_between(cutoffs, low, high, color=colour, alpha=0.3, linewidth=0, zorder=2)
    return band, axes.plot(cutoffs, median, "o-", ms=3, color=colour, linewidth=1.4, zorder=3)[0]


def _multiple(figures: Floats, quantity: _Quantity) -> tuple[float, str]:
    largest = np.abs(figures).max() if quantity.is_amount else 0
    return next((multiple for multiple in _MULTIPLES if largest >= multiple[0]), (1, ""))


def _label_axes(axes: Any, curves: Curves, quantity: _Quantity, title: str, multiple: str) -> None:
    unit = curves.units[curves.variable]
    cutoff = f"Cutoff of {curves.variables[curves.variable]}"
    cutoff += "" if unit is UNKNOWN else f" ({unit.name})"
    axes.set(title=literal(title), xlabel=literal(cutoff), ylabel=multiple + quantity.unit)
    if quantity.is_amount and quantity.figures.min() >= 0:
        axes.set_ylim(bottom=0)
    axes.grid(alpha=0.25)
