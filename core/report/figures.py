"""What all plots share. They use no pyplot, so they need no screen and keep no global state."""

from __future__ import annotations

import threading
from pathlib import Path
from typing import IO, Any

from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D

from ..arrays import Floats
from ..grid import Grid, corners

MAIN = "#1f6fb4"
OTHER = "#8c8c8c"
_DRAWING = threading.Lock()  # matplotlib lays out text on one thread at a time.


def panels(
    rows: int, columns: int, width: float = 4.2, height: float = 3.8, fitted: bool = True
) -> tuple[Figure, Any]:
    """A figure, and its axes as a flat array. Fitting the margins to the labels takes time."""
    figure = Figure((width * columns, height * rows), layout="constrained" if fitted else None)
    return figure, figure.subplots(rows, columns, squeeze=False).ravel()


def literal(name: str) -> str:
    """A user's name for something, which matplotlib must not read as mathematics."""
    return name.replace("$", r"\$")


def show_map(axes: Any, grid: Grid, values: Floats, title: str, **style: Any) -> Any:
    """Draw (row, column) at its coordinates."""
    extent = (grid.origin[0], grid.end[0], grid.origin[1], grid.end[1])
    axes.set_title(literal(title))
    image = axes.imshow(values, extent=extent, interpolation="nearest", **style)
    if grid.azimuth:
        turn = Affine2D().rotate_deg_around(grid.origin[0], grid.origin[1], -grid.azimuth)
        image.set_transform(turn + axes.transData)
        x, y = corners(grid).T[:2]
        axes.set(xlim=(x.min(), x.max()), ylim=(y.min(), y.max()))
    return image


def save(figure: Figure, target: Path | IO[bytes], dpi: int = 110, **options: Any) -> None:
    """In SVG, text stays text, to be edited."""
    with _DRAWING, rc_context({"svg.fonttype": "none"}):
        figure.savefig(target, dpi=dpi, **options)
