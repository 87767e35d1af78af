"""The plots of decorrelated factors: their variograms, and their joint cumulants."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats
from ..stats.multivariate.moments import Tensors, unfolded
from ..stats.variogram.views import Curve, View
from .figures import BLUE, GREY, ORANGE, Panel, draw_rows, literal, panels, save

_MOST_FACTORS = 8
_MOST_LABELS = 16


class FactorView(NamedTuple):
    view: View  # Of all factors, as independent variables.
    variables: tuple[str, ...]
    correlations: Floats  # (factor, variable)


class TensorRow(NamedTuple):
    title: str
    names: Sequence[str]
    tensors: Tensors  # Standardized.


def plot_factor_views(views: Sequence[FactorView], path: Path) -> None:
    """A row for each factor: its correlations, then a panel for each direction."""
    count = len(views[0].variables)
    shown = min(count, _MOST_FACTORS)
    rows = [_factor_row(factors, factor) for factors in views for factor in range(shown)]
    figure = draw_rows(rows, width=3.3, height=2.3)
    key = "Blue: the factor's variogram and model. Orange: its cross-variograms with the others."
    left_out = f" The first {shown} of {count} factors are shown." if shown < count else ""
    figure.supxlabel(key + left_out, fontsize="small")
    save(figure, path)


def plot_tensors(rows: Sequence[TensorRow], path: Path) -> None:
    """A panel for each order. Diagonal entries are ringed: independence leaves only those."""
    orders = list(rows[0].tensors)
    figure, axes = panels(len(rows), len(orders), width=4.6, height=3.5)
    for row, places in zip(rows, axes.reshape(len(rows), -1), strict=True):
        for order, place in zip(orders, places, strict=True):
            _draw_tensor(row.tensors[order], row.names, place)
            place.set_title(literal(f"{row.title}, order {order}"), fontsize="medium")
    key = "Joint cumulants of standardized values. Independent variables have only the ringed ones."
    figure.supxlabel(key, fontsize="small")
    save(figure, path)


def _factor_row(factors: FactorView, factor: int) -> list[Panel]:
    view = factors.view
    directions = [partial(_draw_variograms, view, curve, factor) for curve in view.curves]
    return [partial(_draw_correlations, factors, factor), *directions]


def _draw_correlations(factors: FactorView, factor: int, axes: Any) -> None:
    places = np.arange(len(factors.variables))
    domain = factors.view.domain
    axes.barh(places, factors.correlations[factor], color=BLUE)
    axes.axvline(0, color=GREY, linewidth=0.8)
    axes.set_yticks(places, map(literal, factors.variables))
    axes.set(xlim=(-1, 1), ylim=(len(places) - 0.5, -0.5), xlabel="Correlation of normal scores")
    name = factors.view.model.variables[factor] + (f" in {domain}" if domain else "")
    axes.set_title(literal(name), fontsize="medium")


def _draw_variograms(view: View, curve: Curve, factor: int, axes: Any) -> None:
    pairs = curve.measured.pairs[:, factor, factor]
    used = pairs > 0
    distance = curve.measured.distance[used, factor, factor]
    gamma = curve.measured.gamma[used]
    sizes = 3 + 35 * pairs[used] / pairs.max(initial=1)
    for other in range(gamma.shape[1]):
        colour, scale = (BLUE, 1) if other == factor else (ORANGE, 0.4)
        axes.scatter(distance, gamma[:, factor, other], scale * sizes, colour, alpha=0.7, lw=0)
    along = np.linspace(1e-6, 1, 200) * curve.cone.reach
    axes.plot(along, curve.modelled(view.model, along)[:, factor, factor], color=BLUE)
    for level in (0, 1):
        axes.axhline(level, color=GREY, linestyle="--", linewidth=0.8)
    axes.set(xlim=(0, curve.cone.reach), ylim=(-0.5, 1.6), xlabel="Distance")
    axes.set_title(curve.name.capitalize(), fontsize="medium")


def _draw_tensor(tensor: Floats, names: Sequence[str], axes: Any) -> None:
    matrix = unfolded(tensor)
    size = len(tensor)
    widest = max(np.abs(tensor).max(), 1)
    style = {"cmap": "RdBu_r", "interpolation": "nearest", "aspect": "auto"}
    axes.figure.colorbar(axes.imshow(matrix, vmin=-widest, vmax=widest, **style), ax=axes)
    down, across = (np.linspace(0, count - 1, size) for count in matrix.shape)
    ring = min(60, 3000 / matrix.shape[1])
    axes.scatter(across, down, ring, facecolors="none", edgecolors="#00b050", linewidths=1.2)
    counts = (tensor.ndim // 2, (tensor.ndim + 1) // 2)
    for axis, count, places in zip((axes.yaxis, axes.xaxis), counts, (down, across), strict=True):
        if size**count <= _MOST_LABELS:
            labels = [literal(" ".join(entry)) for entry in product(names, repeat=count)]
            axis.set_ticks(range(len(labels)), labels, fontsize="small")
        else:
            labels = [literal(" ".join([name] * count)) for name in names]
            axis.set_ticks(places, labels, fontsize="small")
    axes.tick_params("x", labelrotation=90 if size > 2 or tensor.ndim > 4 else 0)
