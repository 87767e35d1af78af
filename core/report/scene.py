"""The holes and the ore in 3D, for a page that needs no network."""

from __future__ import annotations

import math
from html import escape
from typing import Any, NamedTuple

import numpy as np
from matplotlib.colors import to_hex

from ..arrays import Array, Floats, Integers
from .figures import grade_classes, grade_colours, grade_labels

_MOST_POINTS = 15_000
_POINTS_A_HOLE = 12


class Scene(NamedTuple):
    points: Floats  # Of the composites, hole by hole from the collar.
    holes: Array
    grades: Floats  # NaN outside the domains.
    ore: tuple[Floats, Integers] | None
    level: float  # The probability that `ore` encloses.
    breaks: list[float]
    strike: float
    cutoff: float  # Poorer composites start hidden.


def scene_html(scene: Scene, variable: str) -> str:
    """Plotly reads tags in its labels, so users' names are escaped for it too."""
    from plotly import graph_objects as plot

    # WebGL has single precision, in which a northing moves by half a metre.
    origin = np.append(np.round(scene.points[:, :2].mean(axis=0), -2), 0)
    points = scene.points - origin
    style = {"mode": "lines", "line": {"color": "#777", "width": 1.5}, "hoverinfo": "skip"}
    parts = [plot.Scatter3d(**_axes(_lines(points, scene.holes)), name="Holes", **style)]
    if scene.ore:
        vertices, faces = scene.ore
        name = f"Ore in {scene.level:.0%} of realizations"
        look = {"color": "#d9a441", "opacity": 0.45, "hoverinfo": "skip", "showlegend": True}
        parts.append(
            plot.Mesh3d(**_axes(vertices - origin), **_axes(faces, "ijk"), name=name, **look)
        )
    shown = np.flatnonzero(~np.isnan(scene.grades))
    shown = shown[:: len(shown) // _MOST_POINTS + 1]
    classes = grade_classes(scene.grades[shown], scene.breaks)
    colours = grade_colours(scene.breaks)
    labels = grade_labels(scene.breaks)
    for index, top in reversed(list(enumerate([*scene.breaks, math.inf]))):
        rows = shown[classes == index]
        parts.append(
            plot.Scatter3d(
                **_axes(points[rows]),
                mode="markers",
                marker={"size": 2.5 if len(shown) < 2000 else 1.5, "color": to_hex(colours[index])},
                name=f"{escape(variable, False)} {labels[index]}",
                text=[f"{escape(scene.holes[n], False)}: {scene.grades[n]:.3g}" for n in rows],
                hoverinfo="text",
                visible=True if top > scene.cutoff else "legendonly",
            )
        )
    figure = plot.Figure(parts, _layout(scene, origin, points))
    buttons = {"displaylogo": False, "modeBarButtons": [["toImage", "resetCameraLastSave3d"]]}
    return figure.to_html(config=buttons, full_html=False, div_id="orebody")


def _axes(rows: Array, names: str = "xyz") -> dict[str, Array]:
    return dict(zip(names, rows.astype(np.float32 if names == "xyz" else np.int32).T, strict=True))


def _lines(points: Floats, holes: Array) -> Floats:
    """A few points of each hole, with a gap after it."""
    lines = []
    for hole in np.split(points, np.flatnonzero(holes[1:] != holes[:-1]) + 1):
        kept = np.linspace(0, len(hole) - 1, min(len(hole), _POINTS_A_HOLE)).round().astype(int)
        lines += [hole[kept], np.full(3, np.nan)]
    return np.vstack(lines)


def _layout(scene: Scene, origin: Floats, points: Floats) -> dict[str, Any]:
    """To scale, and seen obliquely along the strike."""
    places = np.vstack([points, scene.ore[0] - origin]) if scene.ore else points
    span = np.maximum(np.ptp(places, axis=0), np.ptp(places, axis=0).max() / 20)
    middle = (places.min(axis=0) + places.max(axis=0)) / 2
    turn = math.radians(scene.strike + 125)
    titles = (f"East of {origin[0]:.0f}", f"North of {origin[1]:.0f}", "Elevation")
    axes = {
        f"{name}axis": {"title": {"text": title}, "range": [centre - size / 2, centre + size / 2]}
        for name, title, centre, size in zip("xyz", titles, middle, 1.04 * span, strict=True)
    }
    view = {
        "aspectmode": "manual",
        "aspectratio": dict(zip("xyz", 1.75 * span / np.linalg.norm(span), strict=True)),
        "camera": {
            "eye": {"x": 1.9 * math.sin(turn), "y": 1.9 * math.cos(turn), "z": 0.7},
            "center": {"z": -0.15},
        },
    }
    return {
        "scene": axes | view,
        "template": "none",
        "height": 520,
        "font": {"size": 11},
        "margin": dict.fromkeys("lrtb", 0),
        "legend": {"itemsizing": "constant", "x": 0, "y": 1, "bgcolor": "rgba(255,255,255,.7)"},
    }
