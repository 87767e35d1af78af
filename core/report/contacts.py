"""The plot of `contacts`: a row of three panels for each grade and source."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..stats.contacts import View
from .figures import MAIN, OTHER, literal, panels, save

_COLOURS = (MAIN, "#d9822b")
_MOST_DOTS = 5000


def plot_contacts(views: Sequence[View], path: Path) -> None:
    """A grade's samples and realizations lie above one another, on the same axes of grade."""
    names = list(dict.fromkeys(view.variable.casefold() for view in views))
    views = sorted(views, key=lambda view: names.index(view.variable.casefold()))
    figure, axes = panels(len(views), 3, width=4.4, height=3.3)
    shown: dict[str, Any] = {}
    for view, row in zip(views, axes.reshape(-1, 3), strict=True):
        if (above := shown.setdefault(view.variable.casefold(), row)) is not row:
            for own, other in zip(row, above, strict=True):
                own.sharex(other)
                own.sharey(other)
        for draw, own in zip((_profiles, _correlograms, _scatter), row, strict=True):
            draw(own, view)
    save(figure, path)


def _profiles(axes: Any, view: View) -> None:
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


def _correlograms(axes: Any, view: View) -> None:
    axes.axhline(0, color=OTHER, linewidth=0.8)
    axes.plot(view.across.distances, view.across.figures, "o-", ms=4, color="k", label="Across")
    for rock, curve, colour in zip(view.rocks, view.within, _COLOURS, strict=True):
        axes.plot(curve.distances, curve.figures, "--", color=colour, label=f"In {literal(rock)}")
    axes.set(title="Correlograms", xlabel="Distance of a pair", ylabel="Correlation")
    axes.update_datalim([(0, -0.2), (0, 1)])
    axes.legend()


def _scatter(axes: Any, view: View) -> None:
    dots = view.scatter[:: len(view.scatter) // _MOST_DOTS + 1]
    if len(dots):
        size = np.clip(4000 / len(dots), 2, 16)
        axes.scatter(*dots.T, s=size, color=OTHER, linewidths=0, rasterized=True)
        axes.plot(*[[dots.min(), dots.max()]] * 2, color="k", linewidth=0.8)
        axes.plot(*view.scatter.mean(axis=0), "+", color="#c0392b", ms=14, mew=2)
    first, second = (literal(f"{view.variable} in {rock}") for rock in view.rocks)
    apart = f", {view.across.distances[0]:.3g} apart" if len(dots) else ": none"
    axes.set(title=f"Nearest pairs{apart}", xlabel=first, ylabel=second)
