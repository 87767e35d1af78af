"""Cosimulation under inequality constraints.

Each zone's way between values and scores, for `cosim`.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..arrays import Floats
from ..deposit.domains import OUTSIDE
from ..deposit.problem import Problem
from ..deposit.sample_sets import FEWEST_SAMPLES
from ..errors import InputError
from ..progress import Log
from ..samples import Samples
from ..simulate.cosim.hierarchy import Hierarchy, Link, describe_links
from ..simulate.cosim.scales import Scales, Tie
from ..simulate.cosim.simulator import Cosimulator, JointSteps
from ..simulate.runner import Seed, Simulator
from ..simulate.sequential.gaussian import TABLE_SCORES
from ..simulate.sequential.steps import Keeper
from ..simulate.zones import Zone
from ..spec.multivariate import CONSTRAINED, Cosim
from ..stats.cokriging import collocated_weights, full_weights, multicollocated_weights
from ..stats.histogram import back_transform, histogram_of, normal_scores
from ..stats.stepwise import Stepwise, borrowed_pairs
from ..stats.variogram.spread import correlations
from ..wording import counted, listed
from .common.kriging import NO_NEIGHBOURS, choose_krigings, path_footprint, stored_transform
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


def sampled_scales(
    options: Cosim, problem: Problem, zones: list[Zone], links: Hierarchy, log: Log
) -> list[Scales]:
    """The ties of the stepwise method start with the correlations of the normal scores."""
    columns = [_marginals(problem, zones, v, log) for v in range(len(problem.samples.names))]
    pooled = Samples.joined([zone.samples for zone in zones])
    scales = []
    for index, zone in enumerate(zones):
        log.progress("Transforming", index / len(zones))
        scores = np.full(zone.samples.values.shape, np.nan)
        tables = []
        for v, (own, population) in enumerate(column[index] for column in columns):
            log.check()
            if len(own):
                scores[~np.isnan(zone.samples.values[:, v]), v] = normal_scores(own, population).T
            table = back_transform(histogram_of(population, 0), TABLE_SCORES)
            tables.append(table.astype(np.float32))
        ties = {}
        if options.method == "stepwise":
            ties = {link.variable: Tie(link, _stepwise(zone, pooled, link, log)) for link in links}
        log.check()
        scored = replace(zone.samples, values=scores).take(zone.samples.weights > 0)
        found = np.nan_to_num(correlations(scored, FEWEST_SAMPLES))
        scales.append(Scales(tables, scores, ties).correlated(found))
    return scales


def gaussian_scales(deviations: Floats) -> Scales:
    """Without samples the variables are Gaussian, with a mean of zero."""
    tables = [(TABLE_SCORES * deviation).astype(np.float32) for deviation in deviations]
    return Scales(tables, np.empty((0, len(tables))), {})


def _marginals(
    problem: Problem, zones: list[Zone], variable: int, log: Log
) -> list[tuple[Samples, Samples]]:
    """For each zone, one variable's samples and those that give its histogram.

    A variable that some samples lack is declustered by itself.
    """

    def alone(samples: Samples) -> Samples:
        name = samples.names[variable]
        return replace(samples, values=samples.values[:, [variable]], names=(name,))

    known = ~np.isnan(problem.samples.values[:, variable])
    if known.all():
        return [(alone(zone.samples), alone(zone.population)) for zone in zones]
    known &= problem.sample_labels != OUTSIDE
    own = replace(
        problem,
        samples=alone(problem.samples).take(known),
        sample_labels=problem.sample_labels[known],
    )
    groups = own.by_domain(log)
    pooled = Samples.joined(groups)
    found = []
    poor = []
    for zone in zones:
        group = groups[zone.label]
        enough = np.count_nonzero(group.weights) >= FEWEST_SAMPLES
        found.append((group, group if enough else pooled))
        poor += [zone.name] if not enough and zone.population is zone.samples else []
    if poor:
        log.warning(
            f"These domains have fewer than {FEWEST_SAMPLES} samples of '{pooled.names[0]}', and "
            f"take its histogram from all domains together: {listed(poor, 10)}."
        )
    return found


def _stepwise(zone: Zone, pooled: Samples, link: Link, log: Log) -> Stepwise:
    def pairs(samples: Samples) -> int:
        both = ~np.isnan(samples.values[:, [link.parent, link.variable]]).any(axis=1)
        return int(np.count_nonzero(both & (samples.weights > 0)))

    samples = zone.population
    names = pooled.names
    subject = f"'{names[link.parent]}' and '{names[link.variable]}'"
    if pairs(samples) < FEWEST_SAMPLES:
        if pairs(pooled) < FEWEST_SAMPLES:
            raise InputError(
                f"{subject} were measured together in {counted(pairs(pooled), 'sample')}, and the "
                f"stepwise method needs at least {FEWEST_SAMPLES}. Use --method rejection, with a "
                "--variogram that gives their correlation."
            )
        log.warning(
            f"The domain {zone.name} has fewer than {FEWEST_SAMPLES} samples with both {subject}, "
            "and takes their relation from all domains together."
        )
        samples = pooled
    log.check()
    y = samples.values[:, link.variable]
    x = borrowed_pairs(samples.values[:, link.parent], y)
    known = ~np.isnan(y)
    return Stepwise.fit(x[known], y[known], samples.weights[known], link.line)
