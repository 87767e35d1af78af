"""The plot of `variogram`: experimental points, the model's curves and the variogram map."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np

from ..stats.variogram.views import Curve, View
from .figures import GREY, LINE_COLOURS, Panel, draw_rows, in_rows, literal, save

_COLUMNS = 4
_MOST_ROWS = 24
_SECTIONS = (("Map", 0, 1), ("East-west section", 0, 2), ("North-south section", 1, 2))
_LAG_NAMES = ("Lag east", "Lag north", "Lag up")


def plot_variograms(views: Sequence[View], transform: str, path: Path) -> int:
    """Returns the number of panels for which there was no room."""
    groups = [group for view in views for group in _groups(view, transform)]
    rows = [row for group in groups for row in in_rows(group, _COLUMNS)]
    figure = draw_rows(rows[:_MOST_ROWS])
    key = "Dots: the samples, larger with more pairs. Line or outline: the model. Dashes: its sill."
    if transform != "normal-scores":
        key += "\nGrey crosses: before the proportional effect was taken out."
    figure.supxlabel(key, fontsize="small")
    save(figure, path)
    return sum(map(len, rows[_MOST_ROWS:]))


def _groups(view: View, transform: str) -> Iterator[list[Panel]]:
    """The panels of each variable, then those of the cross variograms."""
    names = view.model.variables
    note = f" ({transform.replace('-', ' ')})" + (f" in {view.domain}" if view.domain else "")
    for a, name in enumerate(names):
        title = literal(name + note)
        directions: list[Panel] = [
            partial(_draw_curves, view, [curve], a, a, f"{title}\n{_direction_name(curve)}")
            for curve in view.curves
        ]
        sections = _SECTIONS[: 1 if view.ndim == 2 else 3]
        yield directions + [partial(_draw_map, view, a, title, *section) for section in sections]
    yield [
        partial(_draw_curves, view, view.curves, a, b, literal(f"{names[a]} with {names[b]}{note}"))
        for a, b in combinations(range(len(names)), 2)
    ]


def _direction_name(curve: Curve) -> str:
    tolerance = f" ± {curve.cone.tolerance:g}°" if curve.cone.tolerance < 90 else ""
    return curve.name.capitalize() + tolerance


def _draw_curves(
    view: View, curves: Sequence[Curve], a: int, b: int, title: str, axes: Any
) -> None:
    sill = view.model.sills[a, b]
    heights = [0.0]
    for index, curve in enumerate(curves):
        colour = LINE_COLOURS[index % len(LINE_COLOURS)]
        used = curve.measured.pairs[:, a, b] > 0
        pairs = curve.measured.pairs[used, a, b]
        distance = curve.measured.distance[used, a, b]
        gamma = curve.measured.gamma[used, a, b]
        adjusted = curve.measured.adjusted[used, a, b]
        along = np.linspace(1e-6, 1, 200) * curve.cone.reach
        line = curve.modelled(view.model, along)[:, a, b]
        axes.plot(along, line, color=colour, label=curve.name)
        sizes = 5 + 85 * pairs / pairs.max(initial=1)
        axes.scatter(distance, adjusted, sizes, color=colour, alpha=0.65, linewidths=0)
        if a == b:
            moved = np.abs(gamma - adjusted) > 0.02 * sill
            axes.scatter(distance[moved], gamma[moved], 14, GREY, marker="x", linewidths=0.8)
        # A lag of a few pairs must not squash the rest.
        heights += [*adjusted[pairs >= 0.05 * pairs.max(initial=0)], *line, sill]
    axes.axhline(sill, color=GREY, linestyle="--", linewidth=0.8)
    if max(heights) > min(heights):
        axes.set_ylim(1.2 * min(heights), 1.2 * max(heights))
    axes.set(xlim=(0, max(curve.cone.reach for curve in curves)), xlabel="Distance", ylabel="Gamma")
    axes.set_title(title, fontsize="medium")
    if len(curves) > 1:
        axes.legend(fontsize="x-small")
    elif not used.any():
        axes.text(0.5, 0.3, "No pairs", ha="center", transform=axes.transAxes)


def _draw_map(view: View, a: int, title: str, name: str, across: int, up: int, axes: Any) -> None:
    """The section through lag zero, with the outline at which the model has 90 % of its rise."""
    box = view.box
    model = view.model.direct(a)
    cube = box.image(view.map.adjusted[:, a, a])[:, ::-1].T  # (x, y, z)
    section = cube.take(box.halves[3 - across - up], axis=3 - across - up).T
    width, height = ((box.halves[axis] + 0.5) * box.sizes[axis] for axis in (across, up))
    picture = axes.imshow(
        section,
        extent=(-width, width, -height, height),
        origin="lower",
        interpolation="nearest",
        aspect="equal" if 1 / 3 < width / height < 3 else "auto",
        vmin=0,
        vmax=1.3 * model.sills.item(),
    )
    x, y = np.meshgrid(np.linspace(-width, width, 120), np.linspace(-height, height, 120))
    lags = np.multiply.outer(x, np.eye(3)[across]) + np.multiply.outer(y, np.eye(3)[up])
    covariance = model.covariance(lags)[..., 0, 0]
    level = 0.1 * (model.sills - model.nugget).item()
    if covariance.min() < level < covariance.max():
        axes.contour(x, y, covariance, [level], colors="white", linewidths=1.2)
    axes.set(xlabel=_LAG_NAMES[across], ylabel=_LAG_NAMES[up], facecolor="#e6e6e6")
    axes.set_title(f"{title}\n{name}", fontsize="medium")
    axes.figure.colorbar(picture, ax=axes, shrink=0.85)
