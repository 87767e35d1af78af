"""What either estimator starts from in a zone: its cells, its samples' ranks, and its images."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats, Integers
from ...grid import contains, in_cells, locate, step_vectors
from ...samples import Samples
from ...stats.anisotropy import Ellipsoid, enclosing
from ...stats.histogram import Histogram, sample_ranks, scores_of
from ..blocks import refined_grid
from ..sequential.path import Route, Segment
from ..zones import Zone, place_samples
from .correction import Evidence, correct
from .sample_pairs import LagSectors, SamplePairs
from .training import Layers, Training

FEWEST_TO_LEAD = 20


@dataclass(frozen=True, eq=False)
class ImageRules:
    search: Ellipsoid | None  # By default, that of the image.
    discretization: tuple[int, int, int]  # The image's cells in a cell, along x, y and z.
    image_histogram: bool
    superimpose: bool
    samples_lead: bool
    lag_tolerance: float
    angle_tolerance: float


@dataclass(frozen=True, eq=False)
class Cells:
    """Those to draw, and those that hold a sample."""

    route: Route
    discretization: Integers  # As (level, row, column).
    held: Integers  # The samples, and then their cells and their (variable, sample) values.
    held_cells: tuple[Integers, ...]
    held_values: Floats

    def filled(self, path: Sequence[Segment], drawn: Sequence[Floats]) -> Floats:
        """(variable, level, row, column), from each variable's values along the path."""
        values = np.full((len(drawn), *self.route.shape), np.nan, np.float32)
        nodes = np.concatenate([np.empty(0, np.int32), *(segment.nodes for segment in path)])
        for variable, own, held in zip(values, drawn, self.held_values, strict=True):
            variable.ravel()[nodes] = own
            variable[self.held_cells] = held
        return values


@dataclass(frozen=True, eq=False)
class Ground:
    """There is a training image and a histogram for each variable."""

    zone: Zone
    cells: Cells
    histograms: Sequence[Histogram]
    ranks: Floats  # (variable, sample)
    scores: Floats  # (sample, variable)
    layers: Sequence[Layers]
    weights: Floats | None  # (layer, level, row, column), where samples are written into them.
    steps: Floats  # Between the images' cells.
    search: Ellipsoid
    classes: LagSectors
    evidence: Sequence[Evidence | None]  # If the samples lead, and then:
    pairs: tuple[SamplePairs, Integers] | None  # With the samples that are paired.

    @property
    def longest_lag(self) -> Integers:
        return self.layers[0].longest_lag

    @property
    def patterns(self) -> float:
        return min(variable.count_patterns() for variable in self.layers)

    @classmethod
    def of(
        cls,
        zone: Zone,
        trainings: Sequence[Training],
        histograms: Sequence[Histogram],
        rules: ImageRules,
        check: Callable[[], None],
        relate: Callable[[list[Floats]], list[Floats]] = list,
    ) -> Ground:
        """`relate` restores the relations between images that were each corrected alone."""
        discretization = np.array(rules.discretization[::-1])
        on_points = max(rules.discretization) == 1
        samples = zone.samples
        columns = list(zip(histograms, samples.values.T, strict=True))
        ranks = np.array([sample_ranks(h, samples.points, v, samples.weights) for h, v in columns])
        scored = [scores_of(*pair) for pair in zip(ranks, histograms, strict=True)]
        scores = np.column_stack(scored).astype(np.float32)
        points = refined_grid(zone.grid, rules.discretization)
        longest = trainings[0].longest_lag
        placed = place_samples(points, zone.mask if on_points else None, samples.points)
        chosen = placed.chosen
        if zone.added:  # The image is corrected by the samples of the fit alone.
            chosen = place_samples(points, None, samples.points[: -zone.added]).chosen
        used = samples.take(chosen)

        images = [training.scores for training in trainings]
        weights = pairs = None
        classes = LagSectors.of(longest, rules.lag_tolerance, rules.angle_tolerance)
        evidence: list[Evidence | None] = [None] * len(images)
        if rules.samples_lead and np.count_nonzero(used.weights) >= FEWEST_TO_LEAD:
            places = (in_cells(points, zone.unfolded(used.points)) - 0.5).round(6)
            pairs = SamplePairs.find(places, classes, rules.angle_tolerance, check), chosen
            for v, (training, histogram) in enumerate(zip(trainings, histograms, strict=True)):
                images[v], evidence[v] = correct(
                    training, pairs[0], histogram, ranks[v, chosen], used.weights, check
                )
            if any(own and own.corrected for own in evidence):
                images = relate(images)
        if rules.superimpose:
            supports = 1 if on_points else 2
            for v, sampled in enumerate(scores[chosen].T):
                images[v], weights = _superimposed(trainings[v], images[v], used, sampled, supports)
        layers = [
            Layers.of(image, histogram, discretization, longest, check)
            for image, histogram in zip(images, histograms, strict=True)
        ]
        corrected = evidence[0] and evidence[0].corrected
        known = trainings[0].model_correlograms() if on_points and not corrected else None
        if known is not None:
            layers = [replace(layers[0], correlograms=known)]

        free = zone.mask.copy()
        free[placed.held_cells] = False
        steps = step_vectors(points)
        natural = [variable.natural_search(steps) for variable in layers]
        search = rules.search or (
            natural[0] if len(natural) == 1 else enclosing(natural, [1.0] * len(natural))
        )
        reach = longest // discretization
        route = Route(zone.grid, free, samples.points, search, 1, longest=reach, fold=zone.fold)
        held = placed.chosen[placed.held]
        cells = Cells(route, discretization, held, placed.held_cells, samples.values[held].T)
        return cls(
            zone,
            cells,
            histograms,
            ranks,
            scores,
            layers,
            weights,
            steps,
            search,
            classes,
            evidence,
            pairs,
        )


def target_histogram(zone: Zone, training: Training, image_histogram: bool) -> Histogram:
    if image_histogram:
        return Histogram.of(training.image.values[~np.isnan(training.image.values)])
    return Histogram.of(zone.population.values[:, 0], zone.population.weights)


def _superimposed(
    training: Training, image: Floats, samples: Samples, scores: Floats, layers: int
) -> tuple[Floats, Floats]:
    """The image with the samples written in, and the weights of its layers.

    As in the paper, the samples bring their weights and the other cells weigh 1.
    """
    cells = locate(training.image.grid, samples.points)
    inside = contains(image.shape, cells)
    where = tuple(cells[inside].T)
    merged = image.copy()
    weights = np.ones((layers, *image.shape), np.float32)
    merged[where] = scores[inside]
    weights[0][where] = np.maximum(samples.weights[inside], 1e-6)
    return merged, weights
