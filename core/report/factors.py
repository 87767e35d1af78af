"""The plot of `block-maf` and `ppmt`: what each factor stands for, and how it varies.

Unfolded cumulant tensors, side by side.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats
from ..stats.multivariate.moments import Tensors, unfolded
from ..stats.variogram.views import Curve, View
from .figures import MAIN, OTHER, literal, panels, save

_MOST_FACTORS = 8
_CROSSED = "#d9730d"


class FactorView(NamedTuple):
    view: View  # Of all factors, as independent variables.
    variables: tuple[str, ...]
    correlations: Floats  # (factor, variable)


def plot_factor_views(views: Sequence[FactorView], path: Path) -> None:
    """A row for each factor: its correlations, then a panel for each direction."""
    count = len(views[0].variables)
    shown = min(count, _MOST_FACTORS)
    columns = 1 + max(len(own.view.curves) for own in views)
    figure, axes = panels(shown * len(views), columns, width=3.3, height=2.3)
    rows = iter(axes.reshape(-1, columns))
    for own in views:
        for factor, (first, *others) in zip(range(shown), rows, strict=False):
            _draw_correlations(own, factor, first)
            for curve, place in zip(own.view.curves, others, strict=False):
                _draw_variograms(own.view, curve, factor, place)
            for place in others[len(own.view.curves) :]:
                place.remove()
    key = "Blue: the factor's variogram and model. Orange: its cross-variograms with the others."
    left_out = f" The first {shown} of {count} factors are shown." if shown < count else ""
    figure.supxlabel(key + left_out, fontsize="small")
    save(figure, path)


def _draw_correlations(own: FactorView, factor: int, axes: Any) -> None:
    places = np.arange(len(own.variables))
    domain = own.view.domain
    axes.barh(places, own.correlations[factor], color=MAIN)
    axes.axvline(0, color=OTHER, linewidth=0.8)
    axes.set_yticks(places, map(literal, own.variables))
    axes.set(xlim=(-1, 1), ylim=(len(places) - 0.5, -0.5), xlabel="Correlation of normal scores")
    name = own.view.model.variables[factor] + (f" in {domain}" if domain else "")
    axes.set_title(literal(name), fontsize="medium")


def _draw_variograms(view: View, curve: Curve, factor: int, axes: Any) -> None:
    pairs = curve.measured.pairs[:, factor, factor]
    used = pairs > 0
    distance = curve.measured.distance[used, factor, factor]
    gamma = curve.measured.gamma[used]
    sizes = 3 + 35 * pairs[used] / pairs.max(initial=1)
    for other in range(gamma.shape[1]):
        colour, scale = (MAIN, 1) if other == factor else (_CROSSED, 0.4)
        axes.scatter(distance, gamma[:, factor, other], scale * sizes, colour, alpha=0.7, lw=0)
    along = np.linspace(1e-6, 1, 200) * curve.cone.reach
    axes.plot(along, curve.modelled(view.model, along)[:, factor, factor], color=MAIN)
    for level in (0, 1):
        axes.axhline(level, color=OTHER, linestyle="--", linewidth=0.8)
    axes.set(xlim=(0, curve.cone.reach), ylim=(-0.5, 1.6), xlabel="Distance")
    axes.set_title(curve.name.capitalize(), fontsize="medium")


_MOST_LABELS = 16


class TensorRow(NamedTuple):
    title: str
    names: Sequence[str]
    tensors: Tensors  # Standardized.


def plot_tensors(rows: Sequence[TensorRow], path: Path) -> None:
    """A panel for each order. Diagonal entries are ringed: independence leaves only those."""
    orders = list(rows[0].tensors)
    figure, axes = panels(len(rows), len(orders), width=4.6, height=3.5)
    for row, own in zip(rows, axes.reshape(len(rows), -1), strict=True):
        for order, place in zip(orders, own, strict=True):
            _draw(row.tensors[order], row.names, place)
            place.set_title(literal(f"{row.title}, order {order}"), fontsize="medium")
    key = "Joint cumulants of standardized values. Independent variables have only the ringed ones."
    figure.supxlabel(key, fontsize="small")
    save(figure, path)


def _draw(tensor: Floats, names: Sequence[str], axes: Any) -> None:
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
            labels = [literal(" ".join(own)) for own in product(names, repeat=count)]
            axis.set_ticks(range(len(labels)), labels, fontsize="small")
        else:
            axis.set_ticks(
                places, [literal(" ".join([n] * count)) for n in names], fontsize="small"
            )
    axes.tick_params("x", labelrotation=90 if size > 2 or tensor.ndim > 4 else 0)
