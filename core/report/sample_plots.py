"""The plots of `decluster`, `support-line` and `contacts`."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.colors import LogNorm

from ..arrays import Floats
from ..samples import Samples
from ..stats.contacts import ContactView
from ..stats.decluster import CellScan
from ..stats.support_line import Line, SupportFit
from .figures import BLUE, GREY, ORANGE, RED, literal, panels, save

_COLOURS = (BLUE, ORANGE)
_MOST_DOTS = 5000


def plot_weights(samples: Samples, weights: Floats, scan: CellScan | None, path: Path) -> None:
    figure, axes = panels(1, 3 if scan else 2, width=4.8)
    name = literal(samples.names[0])
    values = samples.values[:, 0]
    heaviest = max(weights.max(), 2)
    dots = axes[0].scatter(
        *samples.points[:, :2].T,
        c=weights,
        s=np.clip(8000 / len(samples), 1, 30),
        cmap="coolwarm",
        norm=LogNorm(1 / heaviest, heaviest),
        rasterized=True,
    )
    axes[0].set(title="Weights", aspect="equal", xlabel="x", ylabel="y")
    figure.colorbar(dots, ax=axes[0], format="%g")

    edges = np.histogram_bin_edges(values, 25)
    for counts, colour, label in (
        (np.ones(len(values)), GREY, "Plain"),
        (weights, BLUE, "Declustered"),
    ):
        shares, _ = np.histogram(values, edges, weights=counts / counts.sum())
        mean = np.average(values, weights=counts)
        axes[1].stairs(
            shares, edges, color=colour, fill=colour == GREY, label=f"{label}, mean {mean:.4g}"
        )
    axes[1].set(title="Histogram", xlabel=name, ylabel="Share")
    axes[1].legend()

    if scan:
        axes[2].plot(scan.sizes, scan.means, ".-", color=BLUE)
        axes[2].axhline(values.mean(), color=GREY, label="Plain mean")
        axes[2].axvline(scan.size, color=BLUE, linestyle=":", label=f"Kept: {scan.size:.4g}")
        axes[2].set(title="Scan", xlabel="Cell size", ylabel=f"Declustered mean of {name}")
        axes[2].legend()
    save(figure, path)


def plot_support(
    pairs: Floats,
    names: Sequence[str],
    line: Line,
    support: SupportFit | None,
    title: str,
    path: Path,
) -> None:
    figure, (scatter, margins) = panels(1, 2, width=5.4, height=4.4)
    x, y = pairs.T
    broken = line.broken(x, y)
    ends = np.array([x.min(), x.max()])
    size = np.clip(8000 / len(x), 2, 16)
    scatter.scatter(x, y, s=size, color=GREY, linewidths=0, rasterized=True)
    scatter.plot(ends, line.limit(ends), color=BLUE, label="Support line" if support else "Line")
    if support:
        scatter.plot(ends, line.limit(ends) - support.shift, "--", color="k", label="Unshifted")
        ring = {"facecolors": "none", "edgecolors": RED if support.rests_on_outlier else BLUE}
        scatter.scatter(*pairs[support.outermost], s=90, label="Sets the shift", **ring)
    if broken.any():
        label = f"Beyond it: {broken.sum():,}"
        scatter.scatter(x[broken], y[broken], s=size, color=RED, label=label, rasterized=True)
    scatter.set(title=literal(title), xlabel=literal(names[0]), ylabel=literal(names[1]))
    scatter.legend(loc="upper right" if line.slope < 0 else "upper left")

    margins.hist(line.margin(x, y).astype(np.float32), 40, color=GREY, log=True)
    margins.axvline(0, color=BLUE)
    margins.set(title="Margins", xlabel=f"{literal(names[1])} from the line", ylabel="Samples")
    save(figure, path)


def plot_contacts(views: Sequence[ContactView], path: Path) -> None:
    """A grade's samples and realizations lie above one another, on the same axes of grade."""
    names = list(dict.fromkeys(view.variable.casefold() for view in views))
    views = sorted(views, key=lambda view: names.index(view.variable.casefold()))
    figure, axes = panels(len(views), 3, width=4.4, height=3.3)
    first_rows: dict[str, Any] = {}
    for view, row in zip(views, axes.reshape(-1, 3), strict=True):
        first_row = first_rows.setdefault(view.variable.casefold(), row)
        if first_row is not row:
            for lower, upper in zip(row, first_row, strict=True):
                lower.sharex(upper)
                lower.sharey(upper)
        _draw_profiles(row[0], view)
        _draw_correlograms(row[1], view)
        _draw_pairs(row[2], view)
    save(figure, path)


def _draw_profiles(axes: Any, view: ContactView) -> None:
    for sign, rock, curve, colour in zip((-1, 1), view.rocks, view.profiles, _COLOURS, strict=True):
        errors = 2 * curve.deviations / np.sqrt(curve.counts) if view.source == "samples" else None
        axes.errorbar(
            sign * curve.distances, curve.figures, errors, fmt="o-", ms=4, color=colour, lw=1.2
        )
        side = "left" if sign < 0 else "right"
        place = {"transform": axes.transAxes, "ha": side, "va": "top"}
        axes.text(0.5 + 0.48 * sign, 0.98, literal(rock), color=colour, **place)
    axes.axvline(0, color="k", linewidth=0.8)
    axes.margins(y=0.15)
    title = literal(f"{view.variable} in the {view.source}: {view.reading.verdict}")
    axes.set(title=title, xlabel="Distance to the contact", ylabel=f"Mean {literal(view.variable)}")


def _draw_correlograms(axes: Any, view: ContactView) -> None:
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.plot(view.across.distances, view.across.figures, "o-", ms=4, color="k", label="Across")
    for rock, curve, colour in zip(view.rocks, view.within, _COLOURS, strict=True):
        axes.plot(curve.distances, curve.figures, "--", color=colour, label=f"In {literal(rock)}")
    axes.set(title="Correlograms", xlabel="Distance of a pair", ylabel="Correlation")
    axes.update_datalim([(0, -0.2), (0, 1)])
    axes.legend()


def _draw_pairs(axes: Any, view: ContactView) -> None:
    dots = view.scatter[:: len(view.scatter) // _MOST_DOTS + 1]
    if len(dots):
        size = np.clip(4000 / len(dots), 2, 16)
        axes.scatter(*dots.T, s=size, color=GREY, linewidths=0, rasterized=True)
        ends = [dots.min(), dots.max()]
        axes.plot(ends, ends, color="k", linewidth=0.8)
        axes.plot(*view.scatter.mean(axis=0), "+", color=RED, ms=14, mew=2)
    first, second = (literal(f"{view.variable} in {rock}") for rock in view.rocks)
    apart = f", {view.across.distances[0]:.3g} apart" if len(dots) else ": none"
    axes.set(title=f"Nearest pairs{apart}", xlabel=first, ylabel=second)
