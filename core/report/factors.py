"""The plot of `block-maf` and `ppmt`: what each factor stands for, and how it varies."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats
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
