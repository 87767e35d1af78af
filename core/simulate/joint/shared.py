"""Joint simulation from shared replicates: what is prepared once, and one realization."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable

import numpy as np
from scipy.special import ndtr

from ...arrays import Floats
from ...grid import centres, step_vectors
from ...stats.anisotropy import enclosing
from ...stats.histogram import sample_ranks
from ...stats.multivariate.moments import matrix_root
from ...stats.multivariate.scatter import Scatter
from ...stats.normal_scores import scores_of
from ..blocks import refined_grid
from ..conditioning import Placement, place_samples
from ..hosim.correction import Evidence, correct
from ..hosim.layers import Layers
from ..hosim.replicates import cut_strips
from ..hosim.sample_pairs import LagClasses, SamplePairs
from ..hosim.simulator import FEWEST_TO_LEAD, Settings, superimposed
from ..hosim.steering import histogram_target, mean_error
from ..runner import Batch, Seed, Tick
from ..sequential.gaussian import looked_up
from ..sequential.neighbours import NO_SLOT
from ..sequential.path import Route
from ..zones import Zone
from .images import JointImage
from .nodes import COUNTS, Model, Workspace, simulate_nodes

_WORK_A_CALL = 4e8  # Entries times replicates.
_FULL_CONTROL, _EVEN_CELLS = 12, 500
_MOST_MEASURED, _RAKING_ROUNDS = 10**6, 8


class SharedSimulator:
    """The zone's samples have every variable."""

    lanes = 1

    def __init__(
        self,
        zone: Zone,
        image: JointImage,
        settings: Settings,
        seed: Seed,
        check: Callable[[], None],
    ) -> None:
        self._effort, self._seed, self._discretization = (
            settings.effort,
            seed,
            np.array(settings.discretization[::-1]),
        )
        on_points, samples = max(settings.discretization) == 1, zone.samples
        points, longest = (
            refined_grid(zone.grid, settings.discretization),
            image.trainings[0].longest_lag,
        )
        placed = place_samples(points, zone.mask if on_points else None, samples.points)
        columns = zip(image.histograms, samples.values.T, strict=True)
        ranks = np.array(
            [sample_ranks(h, samples.points, own, samples.weights) for h, own in columns]
        )
        scores = [
            scores_of(own[placed.chosen], h) for own, h in zip(ranks, image.histograms, strict=True)
        ]
        self._scores = np.column_stack(scores).astype(np.float32)

        self.evidence: list[Evidence | None] = [None] * len(ranks)
        weights = samples.weights[placed.chosen]
        if settings.samples_lead and np.count_nonzero(weights) >= FEWEST_TO_LEAD:
            image, self.evidence = _corrected(image, placed, ranks, weights, settings, check)
        layers, cell_weights = [], []
        for training, histogram, own in zip(image.trainings, image.histograms, scores, strict=True):
            known = training.scores
            if settings.superimpose:
                used = samples.take(placed.chosen)
                known, weighed = superimposed(training, known, used, own, 2 - on_points)
                cell_weights.append(weighed)
            layers.append(Layers.of(known, histogram, self._discretization, longest, check))
        self.patterns = min(own.count_patterns() for own in layers)
        stacked, self._tables = (
            _interleaved([own.scores for own in layers]),
            [own.table for own in layers],
        )
        self._image = cut_strips(
            stacked,
            _interleaved(cell_weights) if cell_weights else None,
            len(stacked) - len(layers),
        )

        free = zone.mask.copy()
        free[placed.held_cells] = False
        natural = [own.natural_search(step_vectors(points)) for own in layers]
        self.search = settings.search or enclosing(natural, [1.0] * len(natural))
        self._route = Route(
            zone.grid,
            free,
            centres(points, placed.cells),
            self.search,
            settings.effort.neighbours,
            longest=longest // self._discretization,
        )
        self.nodes = self._route.nodes
        cloud, weights, trust = _targets(zone, stacked[-len(layers) :], ranks, settings)
        self._held, self._scatter = np.flatnonzero(placed.held), Scatter.of(cloud, weights, check)
        # A small zone's scatter plots differ by chance from the image's, and should.
        self._pull = min(settings.histogram_control / _FULL_CONTROL, 1) * trust
        self._pull *= self.nodes / (self.nodes + _EVEN_CELLS)
        self._mean_errors = np.zeros((len(layers), len(layers)))  # From noise to shifts.
        if settings.doubts_mean and len(samples) and self._pull:
            errors = [
                mean_error(zone, own.correlograms[0, 0], self._discretization, check)
                for own in layers
            ]
            self._mean_errors = (
                self._pull * np.diag(errors) @ matrix_root(np.atleast_2d(np.corrcoef(cloud.T)))
            )
        self._model = Model(
            np.array([own.correlograms for own in layers]),
            longest,
            len(self._scores),
            (self._discretization - 1) / 2,
            settings.series,
            settings.effort.replicates,
        )

    def realize(self, numbers: range, tick: Tick) -> Batch:
        """Cells that hold a sample are left to the caller."""
        generator, effort, size = (
            self._seed.child(numbers[0]).generator(),
            self._effort,
            len(self._tables),
        )
        image = self._image._replace(table=generator.permutation(self._image.table))
        work = Workspace.start(self._model, effort.neighbours, effort.kept)
        cost = size * effort.neighbours * (effort.replicates + 4 * effort.neighbours**2)
        path = self._route.draw(generator, int(np.clip(_WORK_A_CALL / cost, 1, 4096)))
        field = np.vstack([self._scores, np.empty((self.nodes, size), np.float32)])
        for segment in path.segments:
            near, draws = (
                segment.neighbours(np.diag(self._discretization * 1.0)),
                generator.random(len(segment.nodes)),
            )
            simulate_nodes(field, segment.first_slot, near, draws, image, self._model, work)
            tick(len(draws))
        drawn = field[len(self._scores) :]
        if self._pull and self.nodes > 10 * size:
            cells = np.vstack([drawn, self._scores[self._held]])
            drawn = self._scatter.attract(cells, self._pull, lambda: tick(0))[: self.nodes]
            pair, second = divmod(numbers[0], 2)
            noise = self._seed.child(2 * pair).child(0).generator().normal(size=size)
            drawn += self._mean_errors @ (-noise if second else noise)
        values = np.full((size, *path.slots.shape), np.nan, np.float32)
        free = path.slots != NO_SLOT
        order = path.slots[free] - len(self._scores)
        for own, table, scores in zip(values, self._tables, drawn.T, strict=True):
            own[free] = looked_up(table, scores[order].astype(np.float32))
            tick(0)
        return Batch(values[None], Counter(dict(zip(COUNTS, work.counts.tolist(), strict=True))))


def _interleaved(layers: list[Floats]) -> Floats:
    """From each variable's (support, ...) to (support and variable, ...)."""
    return np.stack(layers, axis=1).reshape(-1, *layers[0].shape[1:])


def _corrected(
    image: JointImage,
    placed: Placement,
    ranks: Floats,
    weights: Floats,
    settings: Settings,
    check: Callable[[], None],
) -> tuple[JointImage, list[Evidence | None]]:
    """Each variable gets the samples' variogram, and then all get their scatter plots back."""
    longest = image.trainings[0].longest_lag
    classes = LagClasses.of(longest, settings.lag_tolerance, settings.angle_tolerance)
    sample_pairs = SamplePairs.find(
        placed.cells.astype(float), classes, settings.angle_tolerance, check
    )
    found = [
        correct(training, sample_pairs, histogram, own[placed.chosen], weights, check)
        for training, histogram, own in zip(image.trainings, image.histograms, ranks, strict=True)
    ]
    if any(evidence.corrected for _, evidence in found):
        cloud, filtered = image.cloud(), image.with_scores([scores for scores, _ in found])
        image = filtered.moved_to(Scatter.of(cloud, np.ones(len(cloud)), check), 1, check)
    return image, [evidence for _, evidence in found]


def _targets(
    zone: Zone, scores: Floats, ranks: Floats, settings: Settings
) -> tuple[Floats, Floats, float]:
    """The image's cloud, weights that give it each target histogram, and the trust in those."""
    cloud = scores[:, ~np.isnan(scores[0])].T
    cloud, on_points = cloud[:: len(cloud) // _MOST_MEASURED + 1], max(settings.discretization) == 1
    wanted = [histogram_target(zone, own, settings.image_histogram, on_points) for own in ranks]
    size, weights = len(wanted[0][0]), np.ones(len(cloud))
    classes = np.minimum(ndtr(cloud.T) * size, size - 1).astype(int)
    for _ in range(_RAKING_ROUNDS):
        for own, (shares, _) in zip(classes, wanted, strict=True):
            weights *= shares[own] / np.bincount(own, weights, size)[own]
    return cloud, weights, wanted[0][1]
