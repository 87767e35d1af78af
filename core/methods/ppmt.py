"""Simulation through the projection pursuit multivariate transform."""

from __future__ import annotations

from ..deposit.problem import Problem
from ..progress import Log
from ..simulate.factors.points import PointSimulator
from ..simulate.runner import Seed, Simulator
from ..simulate.sequential.steps import Keeper, Kriging, Steps
from ..simulate.zones import Zone
from ..spec.multivariate import Ppmt
from .common.factors import FactorWorkings, by_factor, describe_factors, factor_zones
from .common.kriging import NO_NEIGHBOURS, choose_krigings, on_points, path_footprint
from .method import Fitted, Method, Promise


def fit(problem: Problem, options: Ppmt, log: Log) -> Fitted:
    zones = problem.zones(log)
    factored = factor_zones(options, problem, zones, log, pursue=True)
    variables = by_factor(factored)
    krigings, model = choose_krigings(options, problem, zones, variables, "normal-scores", log)
    model["factors"] = [describe_factors(own) for own in factored]

    def prepare(index: int, zone: Zone, seed: Seed, keep: Keeper) -> Simulator:
        def make(points: Zone, kriging: Kriging) -> Simulator:
            steps = Steps(points, kriging, seed, keep)
            return PointSimulator(steps, factored[index].factors, zone.samples.values, seed)

        return on_points(problem, zone, krigings[index], make)

    workings = FactorWorkings(factored, krigings, [])
    return Fitted(problem, zones, prepare, model, NO_NEIGHBOURS, {}, Promise("none"), workings)


METHOD = Method(fit, path_footprint)
