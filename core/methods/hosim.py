"""High-order simulation of one variable, on points or directly on blocks."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Floats
from ..deposit.problem import Problem
from ..errors import InputError
from ..grid import Grid, Image, resized
from ..progress import Log
from ..samples import Samples, with_values
from ..simulate.blocks import refined_grid
from ..simulate.hosim.ground import Ground, ImageRules, target_histogram
from ..simulate.hosim.simulator import BYTES_A_CELL
from ..simulate.hosim.training import Training
from ..simulate.joint import Estimator
from ..simulate.runner import Seed
from ..simulate.sequential.gaussian import GaussianSimulator
from ..simulate.sequential.steps import Keeper, Kriging, PathSteps
from ..simulate.zones import Part, Zone
from ..stats.hidden_holes import FEWEST_TO_HIDE
from ..stats.histogram import normal_scores
from ..stats.variogram.model import VariogramModel
from .common import high_order
from .common.grades import Constraints, prepare_grades
from .common.unfolding import unfold
from .common.variograms import ModelSource, describe_search, model_search
from .method import Fitted, Method, Promise

GAUSSIAN_CAVEAT = (
    "An image from Gaussian simulation is poor in high-order structure, so it gives patterns much "
    "like those of sgs. An image from dense samples or from a like deposit gives more."
)
_FEWEST_CELLS = {2: (120, 120), 3: (64, 48, 24)}  # Along x, y and z, so that templates fit.
_MOST_CELLS = 1_000_000
_NEIGHBOURS = 24
_IMAGE_STREAM = 2**32


def fit(
    problem: Problem,
    log: Log,
    *,
    estimator: str = "replicates",
    undamped: bool = False,
    scale: str = "ranks",
    effort: str = "normal",
    neighbours: int | None = None,
    replicates: int | None = None,
    basis: str = "splines",
    order: int | None = None,
    knots: int | None = None,
    histogram: str = "samples",
    histogram_control: float = 12.0,
    lead: str = "samples",
    lag_tolerance: float = 0.25,
    angle_tolerance: float = 22.5,
    superimpose: bool = False,
    search_radius: Any = None,
    search_angles: Any = None,
    follow_domains: bool = False,
    fixed_anisotropy: bool = False,
    trend: Any = "auto",
    crowding: float | None = None,
    fixed_histogram: bool = False,
) -> Fitted:
    images = problem.secondary.images
    unused_by = "--histogram training-image" if histogram == "training-image" else ""
    if not images and (superimpose or unused_by):
        flag = "--superimpose" if superimpose else unused_by
        raise InputError(f"{flag} needs --training-image. Give one, or leave it out.")
    problem, unfolding = unfold(
        problem, follow_domains, fixed_anisotropy, search_radius, log, False, superimpose
    )
    grades = prepare_grades(problem, Constraints(), trend, crowding, log, unused_by, superimpose)
    problem = grades.problem
    # A simulated image's model was chosen on hidden holes. Pairs in wide angles would only blur it.
    samples_lead = (lead, estimator) == ("samples", "replicates") and (
        bool(images) or problem.samples.drillholes < FEWEST_TO_HIDE
    )
    rules, zones, record = high_order.choose_rules(
        problem,
        log,
        search=(search_radius, search_angles),
        tolerances=(lag_tolerance, angle_tolerance),
        histogram=histogram,
        samples_lead=samples_lead,
        superimpose=superimpose,
    )
    settings, described = high_order.choose_estimator(
        problem,
        estimator,
        effort=(effort, neighbours, replicates),
        series=(basis, order, knots),
        literal=(undamped, scale),
        histogram_control=histogram_control,
        image_histogram=rules.image_histogram,
    )
    record = described | record
    source = ModelSource(None, "normal-scores", log)
    trainings: list[Any]
    if not images:
        log.warning(f"No --training-image was given, so one is simulated. {GAUSSIAN_CAVEAT}")
        trainings = _gaussian_images(zones, source, problem, log)
        record |= source.record()
    elif superimpose:
        trainings = [high_order.image_under(zone, problem, images[0], log) for zone in zones]
    else:
        trainings = [images[0]] * len(zones)
    fitted = Fitted(
        "block-hosim" if problem.on_blocks else "hosim",
        problem,
        zones,
        [HighOrderModel(training, rules, settings) for training in trainings],
        record,
        Promise.of(problem),
        high_order.FALLBACKS,
        high_order.ROUTINES,
        source.entries,
        tuple(map(settings.steered, zones)),
        high_order.HALO,
    )
    return grades.around(fitted, fixed_histogram, log).recording(unfolding=unfolding)


@dataclass(frozen=True, eq=False)
class GaussianImage:
    """A training image that follows from a seed: a Gaussian realization around the samples."""

    box: Zone
    scores: Floats
    model: VariogramModel

    def training(self, seed: Seed, log: Log) -> Training:
        grid = self.box.grid
        search = model_search([self.model], grid)
        kriging = Kriging([self.model], search, _NEIGHBOURS, shared_path=False)
        steps = PathSteps(self.box, kriging, seed, lambda *_: None)
        simulator = GaussianSimulator(steps, self.scores, self.scores, 0.0)
        values = simulator.realize(range(1), lambda _: log.check()).values
        return replace(Training.of(Image(grid, values[0, 0])), model=self.model)


@dataclass(frozen=True, eq=False)
class HighOrderModel:
    image: Training | GaussianImage
    rules: ImageRules
    estimator: Estimator

    def condition(self, zone: Zone, seed: Seed, keep: Keeper, log: Log) -> Part:
        training = self.image
        if isinstance(training, GaussianImage):
            training = training.training(seed.child(_IMAGE_STREAM), log)
        histogram = target_histogram(zone, training, self.rules.image_histogram)
        ground = Ground.of(zone, [training], [histogram], self.rules, log.check)
        simulator = self.estimator.simulator(ground, seed)
        high_order.check_image([ground], self.estimator, zone, log)
        findings = {"searches": [describe_search(ground.search, zone)]}
        if evidence := ground.evidence[0]:
            given = training is self.image
            findings["contributions"] = [high_order.report_evidence(evidence, zone, given, log)]
        return Part(zone, simulator, (), findings)


def _gaussian_images(
    zones: list[Zone], source: ModelSource, problem: Problem, log: Log
) -> list[GaussianImage]:
    scored = [z.flat(with_values(z.samples, normal_scores(z.samples, z.population))) for z in zones]
    pooled = Samples.joined(scored)
    images = []
    for index, (zone, scores) in enumerate(zip(zones, scored, strict=True)):
        log.progress("Fitting", index / len(zones))
        grid = _box(refined_grid(zone.grid, problem.discretization))
        mask = np.ones(grid.shape, bool)
        box = replace(zone, grid=grid, mask=mask, samples=zone.flat(zone.samples), fold=None)
        model = source.model(zone.name, scores, pooled)
        images.append(GaussianImage(box, scores.values[:, 0], model))
    return images


def _box(grid: Grid) -> Grid:
    counts = np.maximum(grid.size, _FEWEST_CELLS[grid.ndim])
    while np.prod(counts, dtype=float) > _MOST_CELLS:
        counts = np.minimum(counts, int(0.95 * counts.max()))
    return resized(grid, (grid.size - counts) // 2, counts)


METHOD = Method(fit, BYTES_A_CELL, images=True)
ON_BLOCKS = replace(METHOD, on_blocks=True)
