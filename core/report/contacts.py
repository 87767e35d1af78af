"""The plot of `contacts`: a row of three panels for each grade and source."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..stats.contacts import View
from .figures import BLUE, GREY, ORANGE, RED, literal, panels, save

_COLOURS = (BLUE, ORANGE)
_MOST_DOTS = 5000


def plot_contacts(views: Sequence[View], path: Path) -> None:
    """A grade's samples and realizations lie above one another, on the same axes of grade."""
    names = list(dict.fromkeys(view.variable.casefold() for view in views))
    views = sorted(views, key=lambda view: names.index(view.variable.casefold()))
    figure, axes = panels(len(views), 3, width=4.4, height=3.3)
    first_rows: dict[str, Any] = {}
    for view, row in zip(views, axes.reshape(-1, 3), strict=True):
        first_row = first_rows.setdefault(view.variable.casefold(), row)
        if first_row is not row:
            for lower, upper in zip(row, first_row, strict=True):
                lower.sharex(upper)
                lower.sharey(upper)
        _draw_profiles(row[0], view)
        _draw_correlograms(row[1], view)
        _draw_pairs(row[2], view)
    save(figure, path)


def _draw_profiles(axes: Any, view: View) -> None:
    for sign, rock, curve, colour in zip((-1, 1), view.rocks, view.profiles, _COLOURS, strict=True):
        errors = 2 * curve.deviations / np.sqrt(curve.counts) if view.source == "samples" else None
        axes.errorbar(
            sign * curve.distances, curve.figures, errors, fmt="o-", ms=4, color=colour, lw=1.2
        )
        side = "left" if sign < 0 else "right"
        place = {"transform": axes.transAxes, "ha": side, "va": "top"}
        axes.text(0.5 + 0.48 * sign, 0.98, literal(rock), color=colour, **place)
    axes.axvline(0, color="k", linewidth=0.8)
    axes.margins(y=0.15)
    title = literal(f"{view.variable} in the {view.source}: {view.reading.verdict}")
    axes.set(title=title, xlabel="Distance to the contact", ylabel=f"Mean {literal(view.variable)}")


def _draw_correlograms(axes: Any, view: View) -> None:
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.plot(view.across.distances, view.across.figures, "o-", ms=4, color="k", label="Across")
    for rock, curve, colour in zip(view.rocks, view.within, _COLOURS, strict=True):
        axes.plot(curve.distances, curve.figures, "--", color=colour, label=f"In {literal(rock)}")
    axes.set(title="Correlograms", xlabel="Distance of a pair", ylabel="Correlation")
    axes.update_datalim([(0, -0.2), (0, 1)])
    axes.legend()


def _draw_pairs(axes: Any, view: View) -> None:
    dots = view.scatter[:: len(view.scatter) // _MOST_DOTS + 1]
    if len(dots):
        size = np.clip(4000 / len(dots), 2, 16)
        axes.scatter(*dots.T, s=size, color=GREY, linewidths=0, rasterized=True)
        ends = [dots.min(), dots.max()]
        axes.plot(ends, ends, color="k", linewidth=0.8)
        axes.plot(*view.scatter.mean(axis=0), "+", color=RED, ms=14, mew=2)
    first, second = (literal(f"{view.variable} in {rock}") for rock in view.rocks)
    apart = f", {view.across.distances[0]:.3g} apart" if len(dots) else ": none"
    axes.set(title=f"Nearest pairs{apart}", xlabel=first, ylabel=second)
