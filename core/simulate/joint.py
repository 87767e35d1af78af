"""High-order simulation of several variables from one training image of them all.

`SharedSimulator` takes all variables of a node from one replicate, which keeps their scatter
plots. `FactorSimulator` decorrelates them, and simulates one factor after another.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import scipy
from scipy.special import ndtr

from ..arrays import Floats, Mask
from ..samples import Samples
from ..stats.histogram import Histogram, back_transform, histogram_of, normal_scores
from ..stats.multivariate.scatter import Scatter
from ..stats.stepwise import Stepwise
from .hosim.ground import Ground, ImageRules, target_histogram
from .hosim.series_simulator import SeriesSettings, SeriesSimulator
from .hosim.simulator import ReplicateSettings, ReplicateSimulator
from .hosim.steering import BOUNDS, classes_of
from .hosim.training import Training, rescored, upscaled
from .runner import Batch, Seed, Tick
from .sequential.gaussian import TABLE_SCORES, looked_up
from .zones import Zone, place_samples

_EQUAL_SAMPLES = 30  # So many samples count as much as the image.
_EVEN_CELLS = 500  # A zone of so many is pulled halfway to the image's scatter plots.
_RAKING_ROUNDS = 8
_MOST_FITTED = 200_000  # Cells of the image.
_ROUNDING = 1e-6  # Of a grade's range: what mixing factors in single precision can be off by.
Estimator = ReplicateSettings | SeriesSettings


@dataclass(frozen=True, eq=False)
class JointImage:
    """The variables lie on the same cells, and have nodata in the same."""

    trainings: list[Training]
    histograms: list[Histogram]  # Those that the realizations are to have.

    @classmethod
    def of(cls, trainings: list[Training], population: Samples | None) -> JointImage:
        """With the histograms of `population`, or else those of the image."""
        if population is not None:
            return cls(trainings, [histogram_of(population, v) for v in range(len(trainings))])
        values = (training.image.values for training in trainings)
        return cls(trainings, [Histogram.of(image[~np.isnan(image)]) for image in values])

    @property
    def known(self) -> Mask:
        return ~np.isnan(self.trainings[0].scores)

    def cloud(self) -> Floats:
        """(cell, variable): the scores."""
        known = self.known
        return np.column_stack([training.scores[known] for training in self.trainings])

    def grades(self, discretization: Sequence[int] = (1, 1, 1)) -> Floats:
        """(variable, level, row, column) in the histograms' units, on blocks of so many points."""
        tables = (back_transform(histogram, TABLE_SCORES) for histogram in self.histograms)
        pairs = zip(tables, self.trainings, strict=True)
        points = (looked_up(table, training.scores) for table, training in pairs)
        return np.array([upscaled(image, np.array(discretization[::-1])) for image in points])

    def with_scores(self, scores: Sequence[Floats]) -> JointImage:
        pairs = zip(self.trainings, scores, strict=True)
        return replace(self, trainings=[replace(training, scores=new) for training, new in pairs])

    def moved_to(self, scatter: Scatter, share: float, check: Callable[[], None]) -> JointImage:
        """The image with its scatter plots moved by a share of the way to others."""
        cloud = self.cloud()
        known = self.known
        scores = []
        # A few samples' scores are stepped and end early, so a little of the old order stays.
        for moved in scatter.attract(cloud, min(share, 0.999), check).T:
            image = np.full(known.shape, np.nan)
            image[known] = moved
            scores.append(rescored(image))
            check()
        return self.with_scores(scores)

    def led_by(self, samples: Samples, check: Callable[[], None]) -> JointImage:
        """The scatter plots move towards the samples', by a share that grows with their number."""
        scatter = Scatter.of(normal_scores(samples), samples.weights, check)
        return self.moved_to(scatter, scatter.count / (scatter.count + _EQUAL_SAMPLES), check)

    def related(self, images: list[Floats], check: Callable[[], None]) -> list[Floats]:
        """Each variable has the samples' variogram, and now all get their scatter plots back."""
        cloud = self.cloud()
        scatter = Scatter.of(cloud, np.ones(len(cloud)), check)
        moved = self.with_scores(images).moved_to(scatter, 1, check)
        return [training.scores for training in moved.trainings]


class SharedSimulator(ReplicateSimulator):
    """The zone's samples have every variable."""

    def __init__(
        self, ground: Ground, settings: ReplicateSettings, seed: Seed, check: Callable[[], None]
    ) -> None:
        super().__init__(ground, settings, seed)
        cloud = np.array([layers.scores[-1] for layers in ground.layers])
        cloud = cloud[:, ~np.isnan(cloud[0])]
        cloud = cloud[:, :: cloud.shape[1] // 10**6 + 1]
        self._scatter = Scatter.of(cloud.T, _raked(cloud, self._shares), check)
        # A small zone's scatter plots differ by chance from the image's, and should.
        self._pull = settings.steered(ground.zone) * self.nodes / (self.nodes + _EVEN_CELLS)

    def _finished(self, field: Floats, tick: Tick) -> Floats:
        drawn = field[len(self._scores) :]
        if not self._pull or self.nodes <= 10 * field.shape[1]:
            return drawn
        cells = np.vstack([drawn, self._scores[self._cells.held]])
        moved = self._scatter.attract(cells, self._pull, lambda: tick(0))[: self.nodes]
        return moved.astype(np.float32)


class FactorSimulator:
    """`loadings` is (factor, variable). The way back is linear, so it holds for blocks too.

    No linear map makes skewed or bounded grades independent. So the least Gaussian factor, on which
    the extremes rest, comes first, and each other is simulated as its score given the earlier
    factor that it depends on most. That needs steering in each class of the earlier factor, so the
    series, which steers nothing, simulates them apart, as the paper does.
    """

    lanes = 1

    def __init__(
        self,
        zone: Zone,
        image: JointImage,
        loadings: Floats,
        rules: ImageRules,
        estimator: Estimator,
        seed: Seed,
        check: Callable[[], None],
    ) -> None:
        self._means = np.array([histogram.mean for histogram in image.histograms])
        self._bounds = np.array([histogram.values[[0, -1]] for histogram in image.histograms])
        self._mixing = np.linalg.inv(loadings)
        known = image.known
        factors = np.tensordot(loadings, image.grades() - self._means[:, None, None, None], 1)
        self._parents: dict[int, int | None] = dict.fromkeys(range(len(factors)))
        if isinstance(estimator, ReplicateSettings):
            self._parents = _parents(_thinned(factors))
        sizes = np.array(rules.discretization[::-1])
        self._links: dict[int, tuple[Stepwise, float, Floats]] = {}
        self._parts: list[ReplicateSimulator | SeriesSimulator] = []
        self.grounds: list[Ground] = []
        sets = [zone.samples]
        if zone.population is not zone.samples:
            sets.append(zone.population)
        sampled = [loadings @ (samples.values - self._means).T for samples in sets]
        for k, values in enumerate(factors):
            columns = [scores[k] for scores in sampled]
            if (parent := self._parents[k]) is not None:
                link = _link(factors[[parent, k]])
                values = np.full(known.shape, np.nan)
                values[known] = _scores(link, factors[parent][known], factors[k][known])
                columns = [_scores(link, scores[parent], scores[k]) for scores in sampled]
                blocks = np.array(
                    [upscaled(points, sizes) for points in (*factors[[parent, k]], values)]
                )
                deviation = float(np.nanstd(blocks[2]) / np.nanstd(values))
                strata = np.nanquantile(blocks[0], BOUNDS[1:-1])
                self._links[k] = (_link(blocks[:2]), deviation, strata)
            named = [
                replace(samples, values=column[:, None], names=(f"factor {k + 1}",))
                for samples, column in zip(sets, columns, strict=True)
            ]
            factor_zone = replace(zone, samples=named[0], population=named[-1])
            training = Training.of(replace(image.trainings[0].image, values=values.astype("f4")))
            histogram = target_histogram(factor_zone, training, rules.image_histogram)
            self.grounds.append(Ground.of(factor_zone, [training], [histogram], rules, check))
            self._parts.append(estimator.simulator(self.grounds[-1], seed.child(k)))
        self.nodes = sum(part.nodes for part in self._parts)
        self._free = zone.mask.copy()
        if max(rules.discretization) == 1:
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
        for v, (low, high) in enumerate(self._bounds):
            grades = np.tensordot(self._mixing[v], factors, 1) + self._means[v]
            grades[np.abs(grades - low) < _ROUNDING * (high - low)] = low  # So zeros stay zeros.
            values[v] = np.clip(grades, low, high)
            counts["out_of_range"] += int(np.sum(self._free & ((grades < low) | (grades > high))))
            tick(0)
        return Batch(values[None], counts)


def _raked(cloud: Floats, shares: Floats) -> Floats:
    """Weights that give each variable of the cloud its shares of the classes of rank."""
    size = shares.shape[1]
    weights = np.ones(cloud.shape[1])
    classes = classes_of(ndtr(cloud))
    for _ in range(_RAKING_ROUNDS):
        for of_cells, wanted in zip(classes, shares, strict=True):
            weights *= wanted[of_cells] / np.bincount(of_cells, weights, size)[of_cells]
    return weights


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
    departures = scipy.stats.skew(cloud, 1) ** 2 + scipy.stats.kurtosis(cloud, 1) ** 2 / 4
    order = np.argsort(-departures).tolist()
    between = np.corrcoef([*np.abs(cloud), *cloud]) ** 2
    size = len(cloud)
    dependence = between[:size, :size] + between[:size, size:]
    return {k: max(order[:n], key=dependence[k].item, default=None) for n, k in enumerate(order)}
