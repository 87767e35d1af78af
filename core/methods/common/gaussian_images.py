"""Training images for a high-order run that was given none."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...arrays import Floats
from ...grid import Grid, Image, resized
from ...progress import Log
from ...samples import Samples, with_values
from ...simulate.blocks import refined_grid
from ...simulate.hosim.training import Training
from ...simulate.runner import Seed
from ...simulate.sequential.gaussian import GaussianSimulator
from ...simulate.sequential.steps import Kriging, Steps
from ...simulate.zones import Zone
from ...stats.normal_scores import normal_scores
from ...stats.variogram.model import VariogramModel
from .searches import model_search
from .variograms import ModelSource

GAUSSIAN_CAVEAT = (
    "An image from Gaussian simulation is poor in high-order structure, so it gives patterns much "
    "like those of sgs. An image from dense samples or from a like deposit gives more."
)
_FEWEST_CELLS = {2: (120, 120), 3: (64, 48, 24)}  # Along x, y and z, so that templates fit.
_MOST_CELLS = 1_000_000
_NEIGHBOURS = 24


class GaussianImages:
    """One Gaussian realization a zone, from its own samples, on a full box around its middle."""

    def __init__(self, zones: list[Zone], discretization: tuple[int, int, int], log: Log) -> None:
        self._discretization = discretization
        self._log = log
        scored = [
            z.flat(with_values(z.samples, normal_scores(z.samples, z.population))) for z in zones
        ]
        source = ModelSource(None, "normal-scores", log)
        pooled = Samples.joined(scored)
        self._parts: dict[Zone, tuple[Floats, VariogramModel]] = {}
        for zone, own in zip(zones, scored, strict=True):
            log.progress("Fitting", len(self._parts) / len(zones))
            self._parts[zone] = (own.values[:, 0], source.model(zone.name, own, pooled))
        self.document = source.document()
        self.choices = source.choices

    def training(self, zone: Zone, seed: Seed) -> Training:
        scores, model = self._parts[zone]
        grid = _box(refined_grid(zone.grid, self._discretization))
        whole = replace(
            zone,
            grid=grid,
            mask=np.ones(grid.shape, bool),
            samples=zone.flat(zone.samples),
            fold=None,
        )
        kriging = Kriging([model], model_search([model], grid), _NEIGHBOURS, shared_path=False)
        simulator = GaussianSimulator(
            Steps(whole, kriging, seed, lambda *_: None), scores, scores, 0.0
        )
        values = simulator.realize(range(1), lambda _: self._log.check()).values
        return replace(Training.of(Image(grid, values[0, 0])), model=model)


def _box(grid: Grid) -> Grid:
    counts = np.maximum(grid.size, _FEWEST_CELLS[grid.ndim])
    while np.prod(counts, dtype=float) > _MOST_CELLS:
        counts = np.minimum(counts, int(0.95 * counts.max()))
    return resized(grid, (grid.size - counts) // 2, counts)
