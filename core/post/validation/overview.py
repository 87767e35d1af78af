"""A look at the realizations themselves, in plan."""

from __future__ import annotations

import numpy as np

from ...arrays import Floats, Mask
from .diagrams import Diagram, Picture
from .volume import Realization, Run

_MOST_PIXELS = 500  # Along a side.


class Overview:
    """The first two realizations and the mean of all, on the level with most cells."""

    def __init__(self, run: Run, filled: Mask) -> None:
        counts = filled.sum(axis=(1, 2))
        fullest = np.flatnonzero(counts == counts.max())
        self._run = run
        self._level = int(fullest[len(fullest) // 2])
        self._step = max(filled.shape[1:]) // _MOST_PIXELS + 1
        self._first: list[tuple[str, Floats]] = []
        self._total = np.zeros(1)
        self._count = 0

    def observe(self, realization: Realization) -> None:
        plans = realization.values[:, self._level, :: -self._step, :: self._step].astype(float)
        self._total = self._total + plans
        self._count = self._count + 1
        if len(self._first) < 2:
            self._first.append((f"Realization {realization.number}", plans))

    def diagrams(self) -> list[Diagram]:
        run = self._run
        grid = self._run.grid
        extent = (grid.origin[0], grid.end[0], grid.origin[1], grid.end[1])
        level = f" at z = {grid.z[self._level]:.6g}" * (grid.ndim == 3)
        level += f", with azimuth {grid.azimuth:.4g} up" * bool(grid.azimuth)
        shown = self._first + [("E-type", self._total / self._count)] * (not run.categories)
        diagrams = []
        for variable, name in enumerate(run.variables):
            plans = [own[variable] for _, own in shown]
            names = run.names if run.categories else ()
            if not np.isfinite(plans[0]).any():
                continue
            low, high = np.percentile(plans[0][np.isfinite(plans[0])], [1, 99])
            if run.categories:
                codes = [code for code, _ in run.categories]
                plans = [np.interp(own, codes, range(len(codes))) for own in plans]
                low = -0.5
                high = len(codes) - 0.5
            panels = [
                Picture(title, "X", "Y", own, extent, (low, high), names=names, to_scale=True)
                for (title, _), own in zip(shown, plans, strict=True)
            ]
            diagrams.append(Diagram(name + level, panels))
        return diagrams
