"""A plan or a section, drawn to scale unless it is too flat to show."""

from __future__ import annotations

import textwrap
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba_array
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from mpl_toolkits.axes_grid1.anchored_artists import AnchoredSizeBar

from ..arrays import Floats, Integers, Mask
from ..resource.classes import CLASS_COLOURS, CLASSES
from ..rounding import round_up
from ..samples import Categories
from .figures import category_colour, grade_classes, grade_colours, grade_labels, literal, save

_MOST_NAMES = 24
_MOST_KEYS = 20
_OUTLINES = ("#111111", "#7b3294", "#006d2c", "#8c510a", "#c51b7d")
_COMPASS_POINTS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW".split()  # noqa: SIM905


class Trace(NamedTuple):
    """A hole's samples in view, from its top."""

    name: str
    places: Floats  # (sample, 2)
    values: Floats  # NaN where they have no colour.


@dataclass(eq=False)
class Drawing:
    """Places are in the coordinates of the page."""

    title: str
    legend: str
    axis_names: tuple[str, str]
    unit: str
    azimuth: float
    level: bool  # Whether it is a plan.
    right: Floats  # The centres of the pixels.
    up: Floats
    values: Floats  # (up, right)
    breaks: list[float]
    categories: Categories
    traces: list[Trace] = field(default_factory=list)
    holes: str = ""  # What the legend calls the traces.
    domains: tuple[tuple[str, ...], Integers] | None = None
    heights: Floats | None = None  # Of the topography over each pixel.
    failing: tuple[str, Mask] | None = None  # A condition, and the pixels that fail it.
    stretch: float = 1  # The vertical exaggeration.


def draw_section(drawing: Drawing, path: Path) -> None:
    right = drawing.right
    up = drawing.up
    half = (right[1] - right[0]) / 2
    rise = half / drawing.stretch
    extent = (right[0] - half, right[-1] + half, up[0] - rise, up[-1] + rise)
    shape = drawing.stretch * np.ptp(up) / np.ptp(right)
    height = float(np.clip(7 * shape, 2.2, 6.2))
    width = float(np.clip(height / shape, 4.6, 7))
    figure = Figure((width + 3, height + 1.3), layout="constrained")
    axes = figure.subplots()
    picture = _coloured(drawing, drawing.values)
    axes.imshow(picture, extent=extent, origin="lower", interpolation="nearest", alpha=0.85)
    keys = [
        *_keys(drawing),
        *_hatch(axes, drawing),
        *_outlines(axes, drawing),
        *_holes(axes, drawing),
    ]
    axes.set(xlim=extent[:2], ylim=extent[2:], aspect=drawing.stretch)
    axes.set(xlabel=drawing.axis_names[0], ylabel=drawing.axis_names[1])
    axes.set_title(literal(drawing.title), fontsize="medium", pad=18)
    axes.ticklabel_format(style="plain", useOffset=False)
    axes.locator_params(nbins=5)
    axes.tick_params(labelsize="small")
    axes.grid(alpha=0.2)
    _orient(axes, drawing)
    length = round_up(float(np.ptp(right)) / 8, (1, 2, 5, 10))
    label = f"{length:g} {drawing.unit}".strip()
    bar = AnchoredSizeBar(axes.transData, length, label, "lower left", 0.3, 0.5, 3)
    bar.patch.set(alpha=0.7, linewidth=0)
    axes.add_artist(bar)
    style: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1.01, 1), "fontsize": "small"}
    axes.legend(handles=keys, title=literal(drawing.legend), frameon=False, **style)
    save(figure, path, 150, bbox_inches="tight")


def _palette(drawing: Drawing) -> Floats:
    if drawing.categories == CLASSES:
        return to_rgba_array(CLASS_COLOURS)
    if drawing.categories:
        return np.array([category_colour(index) for index in range(len(drawing.categories))])
    return grade_colours(drawing.breaks)


def _coloured(drawing: Drawing, values: Floats) -> Floats:
    limits = [code for code, _ in drawing.categories[1:]] or drawing.breaks
    colours = _palette(drawing)[grade_classes(values, limits)]
    colours[np.isnan(values)] = 0
    return colours


def _keys(drawing: Drawing) -> list[Any]:
    colours = _palette(drawing)
    if drawing.categories:
        pairs = zip(colours, drawing.categories, strict=True)
        shown = [(colour, name) for colour, (code, name) in pairs if code in drawing.values]
        return [Patch(color=colour, label=literal(name)) for colour, name in shown[:_MOST_KEYS]]
    labels = grade_labels(drawing.breaks)
    keys = [Patch(color=colour, label=label) for colour, label in zip(colours, labels, strict=True)]
    return keys[::-1]


def _hatch(axes: Any, drawing: Drawing) -> list[Any]:
    if not (drawing.failing and drawing.failing[1].any()):
        return []
    text, pixels = drawing.failing
    veil = (1, 1, 1, 0.6)
    axes.contourf(drawing.right, drawing.up, 1.0 * pixels, [0.5, 2], colors=[veil], hatches=["///"])
    label = literal(textwrap.fill(f"Fails {text}", 28, max_lines=4))
    return [Patch(facecolor=veil, hatch="///", label=label)]


def _outlines(axes: Any, drawing: Drawing) -> list[Any]:
    fields = []
    if drawing.domains:
        names, labels = drawing.domains
        for index, label in enumerate(np.unique(labels[labels >= 0])):
            colour = _OUTLINES[index % len(_OUTLINES)]
            fields.append((f"Outline of {names[label]}", (labels == label) - 0.5, colour, 0.9))
    if drawing.heights is not None:
        fields.insert(0, ("Surface", drawing.heights, "#7a5230", 1.6))
    keys = []
    for name, values, colour, width in fields:
        if np.any(values < 0) and np.any(values > 0):
            axes.contour(drawing.right, drawing.up, values, [0], colors=colour, linewidths=width)
            keys.append(Line2D([], [], color=colour, linewidth=width, label=literal(name)))
    return keys[: _MOST_KEYS // 2]


def _holes(axes: Any, drawing: Drawing) -> list[Any]:
    traces = drawing.traces
    if not traces:
        return []
    axes.add_collection(LineCollection([trace.places for trace in traces], colors="#444", lw=0.5))
    places = np.vstack([trace.places for trace in traces])
    values = np.concatenate([trace.values for trace in traces])
    counts = np.array([len(trace.places) for trace in traces])
    lone = np.repeat(counts == 1, counts)
    shown = ~np.isnan(values) & (lone | (values != 0) | bool(drawing.categories))
    axes.scatter(*places[shown].T, 14, "#222", linewidths=0, zorder=3)
    order = np.flatnonzero(shown)[np.argsort(values[shown], kind="stable")]
    axes.scatter(*places[order].T, 7, _coloured(drawing, values[order]), linewidths=0, zorder=4)
    axes.scatter(*places[lone & ~shown].T, 9, "white", edgecolors="#222", linewidths=0.6, zorder=3)
    if len(traces) <= _MOST_NAMES:
        style = {"fontsize": 6, "clip_on": True, "va": "top", "textcoords": "offset points"}
        for trace in traces:
            axes.annotate(literal(trace.name), trace.places[-1], (2, -2), **style)
    return [Line2D([], [], color="#444", lw=0.5, marker="o", ms=3, label=drawing.holes)]


def _orient(axes: Any, drawing: Drawing) -> None:
    """A north arrow on a plan; on a section, the points of the compass at its ends."""
    if drawing.level:
        turn = np.radians(drawing.azimuth)
        tail = (30 * np.cos(turn), 30 * np.sin(turn))
        arrow = {"arrowstyle": "<|-", "color": "k"}
        places = {"xycoords": "axes fraction", "textcoords": "offset points", "ha": "center"}
        axes.annotate("N", (0.94, 0.84), tail, arrowprops=arrow, **places)
        return
    for x, azimuth, side in ((0, drawing.azimuth + 180, "left"), (1, drawing.azimuth, "right")):
        name = _COMPASS_POINTS[round(azimuth / 22.5) % 16]
        axes.text(x, 1.01, name, transform=axes.transAxes, ha=side, va="bottom", weight="bold")
