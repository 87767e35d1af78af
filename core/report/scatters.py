"""Scatter plots of simulated blocks over those of the composites."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Floats
from ..stats.multivariate.limits import Limit
from .figures import BLUE, GREY, RED, draw_rows, in_rows, literal, save

_MOST_PLOTS = 9
_MOST_DOTS = 3000
_OUTLYING = 0.002  # So many of the dots may lie off each end of an axis.


def plot_scatters(
    labels: Sequence[str], composites: Floats, blocks: Floats, limits: Sequence[Limit], path: Path
) -> None:
    """Of (variable, row). The first grade is set against each other, and then any limited pair."""
    lines = {tuple(np.flatnonzero(limit.weights).tolist()): limit for limit in limits}
    pairs = [*((0, v) for v in range(1, len(labels))), *(own for own in lines if len(own) == 2)]
    sets = {"Composites": (composites, GREY), "Blocks": (blocks, BLUE)}
    panels = [
        partial(_draw_pair, labels, sets, pair, lines.get(pair))
        for pair in list(dict.fromkeys(pairs))[:_MOST_PLOTS]
    ]
    panels += [partial(_draw_sum, sets, limit) for own, limit in lines.items() if len(own) > 2]
    save(draw_rows(in_rows(panels, 3)), path)


def _draw_pair(
    labels: Sequence[str],
    sets: dict[str, tuple[Floats, str]],
    pair: tuple[int, ...],
    limit: Limit | None,
    axes: Any,
) -> None:
    shown = []
    for name, (values, colour) in sets.items():
        dots = values[list(pair)][:, ~np.isnan(values[list(pair)]).any(axis=0)]
        varied = dots.shape[1] > 2 and np.ptp(dots, axis=1).all()
        name += f", r = {np.corrcoef(*dots).item(1):.2f}" if varied else ""
        shown.append(np.random.default_rng(0).permutation(dots, axis=1)[:, :_MOST_DOTS])
        axes.scatter(*shown[-1], 5, colour, alpha=0.45, linewidths=0, label=name)
    for side, own, v in zip("xy", np.hstack(shown), pair, strict=True):
        axes.set(**{f"{side}label": literal(labels[v])})
        if len(own) and np.ptp(ends := np.quantile(own, [_OUTLYING, 1 - _OUTLYING])):
            axes.set(**{f"{side}lim": ends + np.ptp(ends) * np.array([-0.05, 0.05])})
    if limit:
        across, up = limit.weights[list(pair)]
        x = np.array(axes.get_xlim())
        axes.plot(x, (limit.most - across * x) / up, color=RED, linewidth=1, label="Limit")
    axes.legend(markerscale=3, fontsize="small")


def _draw_sum(sets: dict[str, tuple[Floats, str]], limit: Limit, axes: Any) -> None:
    used = np.flatnonzero(limit.weights)
    for name, (values, colour) in sets.items():
        excess = np.sort(limit.weights[used] @ values[used] - limit.most)
        excess = excess[~np.isnan(excess)]
        axes.plot(excess, np.linspace(0, 1, len(excess)), color=colour, label=name)
    axes.axvline(0, color=RED, linewidth=1, label="Limit")
    axes.set_title(literal(limit.text), fontsize="small", wrap=True)
    axes.set(xlabel="The sum less its limit", ylabel="Share below")
    axes.legend(fontsize="small")
