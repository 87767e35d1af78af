"""Joint simulation through decorrelated factors, each simulated on its own."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import scipy

from ...arrays import Floats
from ...stats.stepwise import Stepwise
from ..conditioning import place_samples
from ..hosim.layers import upscaled
from ..hosim.simulator import HighOrderSimulator, Settings, target_histogram
from ..hosim.tally import BOUNDS
from ..hosim.training import Training
from ..runner import Batch, Seed, Tick
from ..zones import Zone
from .images import JointImage

_MOST_FITTED = 200_000  # Cells of the image.


class FactorSimulator:
    """`loadings` is (factor, variable). The way back is linear, so it holds for blocks too.

    No linear map makes skewed or bounded grades independent. So the least Gaussian factor, on which
    the extremes rest, comes first, and each other is simulated as its score given the earlier
    factor that it depends on most.
    """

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
        self._means = np.array([histogram.mean for histogram in image.histograms])
        self._bounds = np.array([histogram.values[[0, -1]] for histogram in image.histograms])
        self._mixing = np.linalg.inv(loadings)
        known = image.known
        factors = np.tensordot(loadings, image.grades() - self._means[:, None, None, None], 1)
        self._parents = _parents(_thinned(factors))
        sizes = np.array(settings.discretization[::-1])
        self._links: dict[int, tuple[Stepwise, float, Floats]] = {}
        self._parts: list[HighOrderSimulator] = []
        for k, values in enumerate(factors):
            sets = (
                [zone.samples]
                if zone.population is zone.samples
                else [zone.samples, zone.population]
            )
            sampled = [loadings @ (own.values - self._means).T for own in sets]
            columns = [own[k] for own in sampled]
            if (parent := self._parents[k]) is not None:
                link = _link(factors[[parent, k]])
                values = np.full(known.shape, np.nan)
                values[known] = _scores(link, factors[parent][known], factors[k][known])
                columns = [_scores(link, own[parent], own[k]) for own in sampled]
                blocks = np.array([upscaled(own, sizes) for own in (*factors[[parent, k]], values)])
                deviation = float(np.nanstd(blocks[2]) / np.nanstd(values))
                self._links[k] = (
                    _link(blocks[:2]),
                    deviation,
                    np.nanquantile(blocks[0], BOUNDS[1:-1]),
                )
            sets = [
                replace(own, values=column[:, None], names=(f"factor {k + 1}",))
                for own, column in zip(sets, columns, strict=True)
            ]
            own = replace(zone, samples=sets[0], population=sets[-1])
            training = Training.of(replace(image.trainings[0].image, values=values.astype("f4")))
            histogram = target_histogram(own, training, settings.image_histogram)
            part = HighOrderSimulator(own, [training], [histogram], settings, seed.child(k), check)
            self._parts.append(part)
        self.search = self._parts[0].search
        self.evidence = [part.evidence[0] for part in self._parts]
        self.patterns = min(part.patterns for part in self._parts)
        self.nodes = sum(part.nodes for part in self._parts)
        self._free = zone.mask.copy()
        if max(settings.discretization) == 1:
            self._free[place_samples(zone.grid, zone.mask, zone.samples.points).held_cells] = False

    def realize(self, numbers: range, tick: Tick) -> Batch:
        """The factors can add up to a grade beyond the range, which is brought back."""
        factors = np.empty((len(self._parts), *self._free.shape), "f4")
        counts = Counter[str]()
        for k, parent in self._parents.items():
            if parent is None:
                batch = self._parts[k].realize(numbers, tick)
                factors[k] = batch.values[0, 0]
            else:
                link, deviation, bounds = self._links[k]
                batch = self._parts[k].realize(numbers, tick, bounds.searchsorted(factors[parent]))
                factors[k] = batch.values[0, 0] / deviation
                link.restore(factors[parent].ravel(), factors[k].ravel())
            counts += batch.fallbacks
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
        return Batch(values[None], counts)


def _thinned(images: Floats) -> Floats:
    cloud = images[:, ~np.isnan(images[0])]
    return cloud[:, :: cloud.shape[1] // _MOST_FITTED + 1]


def _link(images: Floats) -> Stepwise:
    x, y = _thinned(images)
    return Stepwise.fit(x, y, np.ones(len(x)), None)


def _scores(link: Stepwise, x: Floats, y: Floats) -> Floats:
    return link.scores(x, y, np.random.default_rng(0).random(len(x)))


def _parents(cloud: Floats) -> dict[int, int | None]:
    """In the order of restoring. Factors are uncorrelated, so dependence shows in their sizes."""
    order = np.argsort(
        -(scipy.stats.skew(cloud, 1) ** 2) - scipy.stats.kurtosis(cloud, 1) ** 2 / 4
    ).tolist()
    between = np.corrcoef([*np.abs(cloud), *cloud]) ** 2
    size = len(cloud)
    dependence = between[:size, :size] + between[:size, size:]
    return {k: max(order[:n], key=dependence[k].item, default=None) for n, k in enumerate(order)}
