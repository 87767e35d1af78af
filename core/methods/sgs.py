"""Sequential Gaussian simulation."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Floats
from ..deposit.problem import Problem
from ..errors import InputError
from ..progress import Log
from ..samples import with_values
from ..simulate.runner import Seed
from ..simulate.sequential.gaussian import GaussianSimulator
from ..simulate.sequential.steps import BYTES_A_CELL, Keeper, Kriging, PathSteps
from ..simulate.zones import Part, Zone
from ..stats.histogram import histogram_of, normal_scores
from .common.grades import Constraints, prepare_grades
from .common.kriging import (
    NO_NEIGHBOURS,
    PathRules,
    choose_krigings,
    on_points,
    stored_transform,
    value_table,
)
from .common.unfolding import unfold
from .method import Fitted, Method, Promise


def fit(
    problem: Problem,
    log: Log,
    *,
    transform: str = "normal-scores",
    mean: float | None = None,
    minimum: float | None = None,
    maximum: float | None = None,
    neighbours: int = 24,
    path: str = "shared",
    sampled_cells: str = "auto",
    search_radius: Any = None,
    search_angles: Any = None,
    follow_domains: bool = False,
    fixed_anisotropy: bool = False,
    trend: Any = "auto",
    crowding: float | None = None,
    fixed_histogram: bool = False,
) -> Fitted:
    rules = PathRules(neighbours, path, sampled_cells, search_radius, search_angles, follow_domains)
    problem, unfolding = unfold(problem, follow_domains, fixed_anisotropy, search_radius, log)
    constraints = Constraints((minimum, maximum), sampled_cells=sampled_cells)
    unused_by = "--transform raw" if transform == "raw" else ""
    grades = prepare_grades(problem, constraints, trend, crowding, log, unused_by)
    fitted = fit_gaussian(grades.problem, rules, grades.constraints, log, transform, mean)
    return grades.around(fitted, fixed_histogram, log).recording(unfolding=unfolding)


def fit_gaussian(
    problem: Problem,
    rules: PathRules,
    constraints: Constraints,
    log: Log,
    transform: str = "normal-scores",
    mean: float | None = None,
) -> Fitted:
    """The method alone: it unfolds nothing, and has no trend and no bootstrap."""
    sampled = bool(len(problem.samples))
    needs_histogram = sampled and not (transform == "raw" and mean is not None)
    zones = problem.zones(log, needs_histogram)
    if sampled and transform == "normal-scores":
        if mean is not None:
            raise InputError("Normal scores take their mean from the samples. Leave --mean out.")
        constraints.check_tails(zones)
        scored = [with_values(z.samples, normal_scores(z.samples, z.population)) for z in zones]
        backs: list[Floats | float] = [
            value_table(histogram_of(zone.population, 0), constraints.tails) for zone in zones
        ]
    elif constraints.tails != (None, None):
        raise InputError(
            "--minimum and --maximum bound the samples' histogram, which a raw or "
            "unconditional run does not use. Leave them out."
        )
    else:
        scored = [zone.samples for zone in zones]
        backs = [_mean_of(zone, mean) for zone in zones]
    transform = transform if sampled else stored_transform(problem)
    krigings, variograms, record = choose_krigings(problem, zones, [scored], transform, rules, log)
    models = [
        GaussianModel(kriging, samples.values[:, 0], back, problem.discretization)
        for kriging, samples, back in zip(krigings, scored, backs, strict=True)
    ]
    return Fitted(
        "sgs", problem, zones, models, record, Promise.of(problem), NO_NEIGHBOURS, {}, variograms
    )


@dataclass(frozen=True, eq=False)
class GaussianModel:
    kriging: Kriging
    scores: Floats  # Of the fitted samples.
    back: Floats | float  # The table from normal scores to grades, or the mean of raw values.
    discretization: tuple[int, int, int]

    def condition(self, zone: Zone, seed: Seed, keep: Keeper, log: Log) -> Part:
        values = zone.samples.values[:, 0]
        if isinstance(self.back, float):
            scores = values - self.back
        else:
            scores = np.append(self.scores, normal_scores(zone.new_samples, zone.population))
        points, kriging, averaging = on_points(zone, self.kriging, self.discretization)
        simulator = GaussianSimulator(
            PathSteps(points, kriging, seed, keep), scores, values, self.back
        )
        return Part(zone, simulator, averaging)


def _mean_of(zone: Zone, given: float | None) -> float:
    if given is not None or not len(zone.population):
        return float(given or 0)
    return histogram_of(zone.population, 0).mean


METHOD = Method(fit, BYTES_A_CELL, averages_points=True)
