"""The plots of `validate`, each as the bytes of a PNG."""

from __future__ import annotations

import io
from typing import Any

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.font_manager import FontProperties, findfont, get_font

from ..validation.findings import (
    IMAGE,
    MODEL,
    REALIZATIONS,
    SAMPLES,
    Chart,
    Diagram,
    Picture,
    Series,
)
from .figures import BLUE, GREY, ORANGE, RED, category_colour, literal, panels, save

PANEL_PIXELS = 360
_DPI = 130
_WIDTH = 3.7
_HEIGHT = 3.0
_COLOURS = {REALIZATIONS: BLUE, SAMPLES: RED, MODEL: "black", IMAGE: ORANGE}
_LINES = {MODEL: "--", IMAGE: "-."}
_LONGEST_LABEL = 32
_MOST_NAMES = 20


def draw_diagram(diagram: Diagram) -> bytes:
    named = any(
        panel.names if isinstance(panel, Picture) else panel.ticks for panel in diagram.panels
    )
    figure, places = panels(1, len(diagram.panels), _WIDTH, _HEIGHT, fitted=named)
    if not named:  # Fixed margins are quicker, and have room for numbers.
        share = 1 / len(places)
        figure.subplots_adjust(0.22 * share, 0.15, 1 - 0.06 * share, 0.91, wspace=0.39)
    for panel, axes in zip(diagram.panels, places, strict=True):
        axes.set_title(_label(panel.title, 2 * _LONGEST_LABEL), fontsize=9)
        axes.set_xlabel(_label(panel.across), fontsize=9)
        axes.set_ylabel(_label(panel.up), fontsize=9)
        axes.tick_params(labelsize=8)
        axes.ticklabel_format(useOffset=False, scilimits=(-4, 8))
        axes.locator_params(nbins=5)
        if isinstance(panel, Picture):
            _draw_picture(axes, panel)
        else:
            _draw_chart(axes, panel, with_legend=axes is places[0])
    png = io.BytesIO()
    save(figure, png, _DPI, format="png", metadata={"Software": None})
    return png.getvalue()


def _label(text: str, most: int = _LONGEST_LABEL) -> str:
    """Shortened, with "?" for a letter that the font lacks. The caption has the name in full."""
    if len(text) > most:
        text = text[: most - 3] + "..."
    font = get_font(findfont(FontProperties()))
    letters = (
        letter if letter == "\n" or font.get_char_index(ord(letter)) else "?" for letter in text
    )
    return literal("".join(letters))


def _draw_chart(axes: Any, chart: Chart, with_legend: bool) -> None:
    for series in chart.series:
        _draw_series(axes, series)
    if chart.diagonal:
        ends = [min(axes.get_xlim() + axes.get_ylim()), max(axes.get_xlim() + axes.get_ylim())]
        axes.plot(ends, ends, color=GREY, linewidth=0.8, zorder=0)
        axes.set(xlim=ends, ylim=ends)
    if chart.from_zero:
        axes.set_ylim(bottom=0)
    if 0 < len(chart.ticks) <= _MOST_NAMES:
        names = [_label(name, _LONGEST_LABEL // 2) for name in chart.ticks]
        axes.set_xticks(range(len(names)), names, rotation=35, ha="right")
    handles, labels = axes.get_legend_handles_labels()
    if with_legend and len(set(labels)) > 1:
        named = {label: handles[labels.index(label)] for label in labels}
        axes.legend(named.values(), named, fontsize=8, framealpha=0.7)


def _draw_series(axes: Any, series: Series) -> None:
    known = np.isfinite(series.x + series.y)
    if not known.any():
        return
    x = series.x[known]
    y = series.y[known]
    style = {"color": _COLOURS[series.source], "label": series.source.capitalize()}
    bounds = [bound[known] for bound in (series.low, series.high) if bound is not None]
    if series.joined:
        marker = "o" if len(x) == 1 else ""
        axes.plot(x, y, _LINES.get(series.source, "-"), marker=marker, linewidth=1.4, **style)
        if bounds:
            axes.fill_between(x, *bounds, color=style["color"], alpha=0.2, linewidth=0)
    elif bounds:
        axes.vlines(x, *bounds, color=style["color"], linewidth=0.8)
        axes.plot(x, y, "o", markersize=3.5, **style)
    else:
        size = np.clip(2500 / len(x), 2, 12)
        axes.scatter(x, y, size, alpha=0.6, linewidths=0, **style)


def _draw_picture(axes: Any, picture: Picture) -> None:
    colours: Any = "RdBu_r" if picture.signed else "viridis"
    count = len(picture.names)
    if count:
        colours = ListedColormap([category_colour(index) for index in range(count)])
    image = axes.imshow(
        picture.values,
        colours,
        clim=picture.limits,
        extent=picture.extent,
        origin="lower",
        interpolation="nearest",
        aspect="equal" if picture.to_scale else "auto",
    )
    axes.set_facecolor("white" if picture.to_scale else "#b4b4b4")
    axes.locator_params(nbins=3 if picture.to_scale else 5)
    bar = axes.figure.colorbar(image, ax=axes, shrink=0.85)
    bar.ax.tick_params(labelsize=8)
    if 0 < count <= _MOST_NAMES:
        bar.set_ticks(range(count), labels=[_label(n, _LONGEST_LABEL // 2) for n in picture.names])
