"""The plot of `decluster`."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from matplotlib.colors import LogNorm

from ..arrays import Floats
from ..samples import Samples
from ..stats.decluster import CellScan
from .figures import BLUE, GREY, literal, panels, save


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
