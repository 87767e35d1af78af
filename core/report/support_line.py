"""The plot of `support-line`."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..arrays import Floats
from ..stats.support_line import Line, Support
from .figures import BLUE, GREY, RED, literal, panels, save


def plot_support(
    pairs: Floats, names: Sequence[str], line: Line, support: Support | None, title: str, path: Path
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
