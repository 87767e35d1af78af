"""Joint simulation through decorrelated factors, each simulated on its own."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...arrays import Floats
from ...samples import Samples
from ..conditioning import place_samples
from ..hosim.simulator import HighOrderSimulator, Settings
from ..hosim.training import Training
from ..runner import Batch, Seed, Tick
from ..zones import Zone
from .images import JointImage


class FactorSimulator:
    """`loadings` is (factor, variable). The way back is linear, so it holds for blocks too."""

    lanes = 1

    def __init__(
        self,
        zone: Zone,
        image: JointImage,
        loadings: Floats,
        settings: Settings,
        seed: Seed,
        check: Callable[[], None],
    ) -> None:
        def factor(samples: Samples, k: int) -> Samples:
            values = (samples.values - self._means) @ loadings[[k]].T
            return replace(samples, values=values, names=(f"factor {k + 1}",))

        self._means = np.array([histogram.mean for histogram in image.histograms])
        self._bounds = np.array([histogram.values[[0, -1]] for histogram in image.histograms])
        self._mixing, self._parts = np.linalg.inv(loadings), []
        centred = image.grades() - self._means[:, None, None, None]
        for k, row in enumerate(loadings):
            samples = factor(zone.samples, k)
            population = samples if zone.population is zone.samples else factor(zone.population, k)
            values = np.tensordot(row, centred, 1).astype(np.float32)
            training = Training.of(replace(image.trainings[0].image, values=values))
            own = replace(zone, samples=samples, population=population)
            self._parts.append(HighOrderSimulator(own, training, settings, seed.child(k), check))
        self.search, self.evidence = self._parts[0].search, [part.evidence for part in self._parts]
        self.patterns = min(part.patterns for part in self._parts)
        self.nodes = sum(part.nodes for part in self._parts)
        self._free = zone.mask.copy()
        if max(settings.discretization) == 1:
            self._free[place_samples(zone.grid, zone.mask, zone.samples.points).held_cells] = False

    def realize(self, numbers: range, tick: Tick) -> Batch:
        """Independent factors can add up to a grade beyond the range, which is brought back."""
        batches = [part.realize(numbers, tick) for part in self._parts]
        factors, counts = np.array([batch.values[0, 0] for batch in batches]), Counter[str]()
        values = np.empty_like(factors)
        for own, row, mean, bounds in zip(
            values, self._mixing, self._means, self._bounds, strict=True
        ):
            grades = np.tensordot(row, factors, 1) + mean
            own[...] = np.clip(grades, *bounds)
            counts["out_of_range"] += int(
                np.sum(self._free & ((grades < bounds[0]) | (grades > bounds[1])))
            )
            tick(0)
        return Batch(values[None], sum((batch.fallbacks for batch in batches), counts))
