"""What all plots share: colours, rows of panels and saving. No pyplot, so no screen is needed."""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence
from itertools import pairwise, zip_longest
from pathlib import Path
from typing import IO, Any

import numpy as np
from matplotlib import colormaps, rcParams
from matplotlib.colors import hsv_to_rgb
from matplotlib.figure import Figure

from ..arrays import Floats, Integers

Panel = Callable[[Any], None]  # Draws on the axes that it is given.
BLUE = "#1f6fb4"
GREY = "#8c8c8c"
ORANGE = "#d9730d"
RED = "#c0392b"
LINE_COLOURS = (BLUE, ORANGE, "#2e8b57", "#8a4fb0", "#c23b4b", "#6b5b3e")
_DRAWING = threading.Lock()  # matplotlib lays out text on one thread at a time.


def panels(
    rows: int, columns: int, width: float = 4.2, height: float = 3.8, fitted: bool = True
) -> tuple[Figure, Any]:
    """A figure, and its axes as a flat array. Fitting the margins to the labels takes time."""
    figure = Figure((width * columns, height * rows), layout="constrained" if fitted else None)
    return figure, figure.subplots(rows, columns, squeeze=False).ravel()


def in_rows(items: Sequence[Panel], columns: int) -> list[Sequence[Panel]]:
    return [items[start : start + columns] for start in range(0, len(items), columns)]


def draw_rows(rows: Sequence[Sequence[Panel]], width: float = 4.2, height: float = 3.5) -> Figure:
    """A figure as wide as the longest row. Shorter rows end in blank space."""
    columns = max(map(len, rows))
    figure, places = panels(len(rows), columns, width, height)
    for row, row_places in zip(rows, places.reshape(-1, columns), strict=True):
        for panel, axes in zip_longest(row, row_places):
            if panel:
                panel(axes)
            else:
                axes.remove()
    return figure


def literal(name: str) -> str:
    """A user's name for something, which matplotlib must not read as mathematics."""
    return name.replace("$", r"\$")


def category_colour(index: int) -> tuple[float, float, float, float]:
    """Beyond the palette, steps of the golden angle keep the hues apart."""
    palette = colormaps["tab10"]
    if index < palette.N:
        return palette(index)
    red, green, blue = hsv_to_rgb((index * 0.381966 % 1, 0.45, 0.95))
    return red, green, blue, 1


def grade_colours(breaks: Sequence[float]) -> Floats:
    """A colour for each class of grade, from the poorest."""
    return colormaps["Spectral_r"](np.linspace(0.05, 0.98, len(breaks) + 1))


def grade_labels(breaks: Sequence[float]) -> list[str]:
    between = [f"{low:g} to {high:g}" for low, high in pairwise(breaks)]
    return [f"under {breaks[0]:g}", *between, f"{breaks[-1]:g} and over"]


def grade_classes(grades: Floats, breaks: Sequence[float]) -> Integers:
    """A grade on a break is in the class above.

    Cells hold single precision and samples double, so both are compared in single.
    """
    return np.searchsorted(np.array(breaks, np.float32), grades.astype(np.float32), "right")


def save(figure: Figure, target: Path | IO[bytes], dpi: int = 110, **options: Any) -> None:
    """In SVG, text stays text, to be edited.

    matplotlib has only a global setting for that, so it is changed for SVG alone, under the lock.
    `rc_context` would also undo whatever other threads set in the meantime.
    """
    with _DRAWING:
        if not (isinstance(target, Path) and target.suffix.lower() == ".svg"):
            figure.savefig(target, dpi=dpi, **options)
            return
        font_type = rcParams["svg.fonttype"]
        rcParams["svg.fonttype"] = "none"
        try:
            figure.savefig(target, dpi=dpi, **options)
        finally:
            rcParams["svg.fonttype"] = font_type
