"""Simulation through the projection pursuit multivariate transform."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..deposit.problem import Problem
from ..progress import Log
from ..simulate.factors.points import PointSimulator
from ..simulate.runner import Seed
from ..simulate.sequential.steps import BYTES_A_CELL, Keeper, Kriging, PathSteps
from ..simulate.zones import Part, Zone
from .common.factors import Factored, by_factor, describe_factors, factor_zones
from .common.grades import Constraints, prepare_grades
from .common.kriging import NO_NEIGHBOURS, PathRules, choose_krigings, on_points
from .common.unfolding import unfold
from .common.variables import TotalLimit, require_several
from .method import Fitted, Method, Promise


def fit(
    problem: Problem,
    log: Log,
    *,
    lag_window: Any = None,
    lag_height: float | None = None,
    total_limit: float | None = None,
    total_weights: Any = None,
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
    total = TotalLimit.of(total_limit, total_weights, problem.samples, log)
    constraints = Constraints(total=total, sampled_cells=sampled_cells)
    grades = prepare_grades(problem, constraints, trend, crowding, log)
    problem = grades.problem
    zones = problem.zones(log)
    factored = factor_zones(zones, lag_window, lag_height, grades.constraints.total, log, True)
    krigings, variograms, record = choose_krigings(
        problem, zones, by_factor(factored), "normal-scores", rules, log
    )
    record["factors"] = list(map(describe_factors, factored))
    pairs = zip(factored, krigings, strict=True)
    models = [PursuitModel(*pair, problem.discretization) for pair in pairs]
    promise = Promise.of(problem, variograms="none")
    fitted = Fitted("ppmt", problem, zones, models, record, promise, NO_NEIGHBOURS, {}, variograms)
    return grades.around(fitted, fixed_histogram, log).recording(unfolding=unfolding)


@dataclass(frozen=True, eq=False)
class PursuitModel:
    factored: Factored
    kriging: Kriging
    discretization: tuple[int, int, int]

    def condition(self, zone: Zone, seed: Seed, keep: Keeper, log: Log) -> Part:
        factors = self.factored.factors_of(zone, log)
        points, kriging, averaging = on_points(zone, self.kriging, self.discretization)
        steps = PathSteps(points, kriging, seed, keep)
        return Part(zone, PointSimulator(steps, factors, zone.samples.values, seed), averaging)


METHOD = Method(fit, BYTES_A_CELL, require_several=require_several, averages_points=True)
