"""Cosimulation under inequality constraints."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..errors import InputError
from ..problem.problem import Problem
from ..progress import Log
from ..simulate.cosim.hierarchy import describe_links
from ..simulate.cosim.simulator import Cosimulator
from ..simulate.cosim.steps import JointSteps
from ..simulate.runner import Seed, Simulator
from ..simulate.sequential.steps import Keeper
from ..simulate.zones import Zone
from ..spec.cosim import CONSTRAINED, Cosim
from ..stats.cokriging import collocated_weights, full_weights, multicollocated_weights
from .common.kriging import NO_NEIGHBOURS, choose_krigings, path_footprint, stored_transform
from .common.scales import gaussian_scales, sampled_scales
from .method import Fitted, Method, Promise

_MOST_EQUATIONS = 1000
_COKRIGING = {
    "stepwise": full_weights,
    "rejection": multicollocated_weights,
    "collocated": collocated_weights,
    "multicollocated": multicollocated_weights,
    "full": full_weights,
}
_FALLBACKS = {
    **NO_NEIGHBOURS,
    "no_room": "the line allowed no value within the samples' range, so the value is on the line",
    "made_room": "a sample's missing value was moved onto the line, to leave room for its others",
    "beyond_line": "a value is beyond its line, which this method does not enforce",
}
_ROUTINES = {"redrawn": "a draw was beyond its line, and was drawn again"}


def fit(problem: Problem, options: Cosim, log: Log) -> Fitted:
    names = problem.samples.names
    constrained = options.method in CONSTRAINED
    links = problem.secondary.links
    zones = problem.zones(log, bool(len(problem.samples)))
    scales = []
    scored = [zone.samples for zone in zones]
    transform = "normal-scores"
    if len(problem.samples):
        scales = sampled_scales(options, problem, zones, links, log)
        scored = [replace(z, values=s.scores(z)) for z, s in zip(scored, scales, strict=True)]
    elif options.method == "stepwise" and any(link.line for link in links):
        raise InputError(
            "The stepwise method takes the relation of the variables from --samples. "
            "Give them, or use --method rejection."
        )
    else:
        transform = stored_transform(problem)
    krigings, recorded = choose_krigings(options, problem, zones, [scored], transform, log)
    recorded["constraints"] = describe_links(links, names)

    def prepare(index: int, zone: Zone, seed: Seed, keep: Keeper) -> Simulator:
        (model,) = krigings[index].models
        standard = model.with_variances(np.ones(len(model.variables)))
        own = scales[index] if scales else gaussian_scales(np.sqrt(np.diag(model.sills)))
        kriging = replace(krigings[index], models=[standard])
        steps = JointSteps(zone, kriging, _COKRIGING[options.method], seed, keep)
        log.check()
        return Cosimulator(steps, zone.samples, own.correlated(standard.sills), links, constrained)

    promise = Promise("first" if options.method == "stepwise" else "all")
    return Fitted(problem, zones, prepare, recorded, _FALLBACKS, _ROUTINES, promise)


def check_size_of_cokriging(options: Cosim, names: tuple[str, ...]) -> None:
    if len(names) < 2:
        raise InputError(
            f"There is one variable, '{names[0]}'. Give --value two or more fields, or use sgs."
        )
    if options.neighbours * len(names) > _MOST_EQUATIONS:
        raise InputError(
            f"{options.neighbours} neighbours of {len(names)} variables make more than "
            f"{_MOST_EQUATIONS:,} equations a cell. Use --neighbours "
            f"{_MOST_EQUATIONS // len(names)} or fewer."
        )


METHOD = Method(fit, path_footprint)
