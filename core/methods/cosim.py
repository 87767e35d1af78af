"""Cosimulation under inequality constraints."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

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
from ..simulate.runner import Seed
from ..simulate.sequential.gaussian import TABLE_SCORES
from ..simulate.sequential.steps import BYTES_A_CELL, Keeper, Kriging
from ..simulate.zones import Part, Zone
from ..stats.cokriging import collocated_weights, full_weights, multicollocated_weights
from ..stats.histogram import histogram_of, normal_scores
from ..stats.stepwise import Stepwise, borrowed_pairs
from ..stats.support_line import fit_support
from ..stats.variogram.spread import correlations
from ..wording import counted, listed
from .common.grades import Constraints, prepare_grades
from .common.kriging import NO_NEIGHBOURS, PathRules, choose_krigings, stored_transform, value_table
from .common.unfolding import unfold
from .common.variables import scores_among
from .method import Fitted, Method, Promise

_CONSTRAINED = ("stepwise", "rejection")  # These keep values within their lines.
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


def fit(
    problem: Problem,
    log: Log,
    *,
    method: str = "stepwise",
    slope: Any = None,
    intercept: Any = None,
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
    """The lines are the problem's. `slope` and `intercept` only say that those were given."""
    names = problem.samples.names
    if neighbours * len(names) > _MOST_EQUATIONS:
        raise InputError(
            f"{neighbours} neighbours of {len(names)} variables make more than "
            f"{_MOST_EQUATIONS:,} equations a cell. Use --neighbours "
            f"{_MOST_EQUATIONS // len(names)} or fewer."
        )
    rules = PathRules(neighbours, path, sampled_cells, search_radius, search_angles, follow_domains)
    problem, unfolding = unfold(problem, follow_domains, fixed_anisotropy, search_radius, log)
    links = problem.secondary.links
    if problem.hidden and not intercept:
        links = [_refitted(link, problem.samples, bool(slope)) for link in links]
    enforced = method in _CONSTRAINED
    constraints = Constraints(links=links, enforced=enforced, sampled_cells=sampled_cells)
    grades = prepare_grades(problem, constraints, trend, crowding, log)
    problem = grades.problem
    links = grades.constraints.links
    zones = problem.zones(log, bool(len(problem.samples)))
    sampled = []
    scored = [zone.samples for zone in zones]
    if len(problem.samples):
        sampled = _sampled_scales(problem, zones, links if method == "stepwise" else (), log)
        pairs = zip(scored, sampled, strict=True)
        scored = [replace(group, values=scales.scores(group)) for group, (scales, _) in pairs]
    elif method == "stepwise" and any(link.line for link in links):
        raise InputError(
            "The stepwise method takes the relation of the variables from --samples. "
            "Give them, or use --method rejection."
        )
    transform = "normal-scores" if sampled else stored_transform(problem)
    krigings, variograms, record = choose_krigings(problem, zones, [scored], transform, rules, log)
    record["constraints"] = describe_links(links, names)
    models = []
    for index, kriging in enumerate(krigings):
        (model,) = kriging.models
        standard = model.with_variances(np.ones(len(names)))
        scales, populations = sampled[index] if sampled else (_gaussian_scales(model.sills), [])
        kriging = replace(kriging, models=[standard])
        models.append(
            CokrigingModel(kriging, scales.correlated(standard.sills), populations, links, method)
        )
    promise = Promise.of(problem, variograms="first" if method == "stepwise" else "all")
    fitted = Fitted(
        "cosim", problem, zones, models, record, promise, _FALLBACKS, _ROUTINES, variograms
    )
    return grades.around(fitted, fixed_histogram, log).recording(unfolding=unfolding)


@dataclass(frozen=True, eq=False)
class CokrigingModel:
    kriging: Kriging
    scales: Scales
    populations: list[Samples]  # For each variable, the samples of its histogram.
    links: Hierarchy
    method: str

    def condition(self, zone: Zone, seed: Seed, keep: Keeper, log: Log) -> Part:
        scales = self.scales
        if zone.added:
            new = scores_among(zone.new_samples, self.populations)
            scales = replace(scales, normal_scores=np.vstack([scales.normal_scores, new]))
        steps = JointSteps(zone, self.kriging, _COKRIGING[self.method], seed, keep)
        log.check()
        enforced = self.method in _CONSTRAINED
        return Part(zone, Cosimulator(steps, zone.samples, scales, self.links, enforced))


def _require_several(names: Sequence[str]) -> None:
    if len(names) < 2:
        raise InputError(
            f"There is one variable, '{names[0]}'. Give --value two or more fields, or use sgs."
        )


def _refitted(link: Link, samples: Samples, keep_slope: bool) -> Link:
    """A line that was fitted to all samples is fitted again when some are hidden."""
    pairs = samples.values[:, [link.parent, link.variable]]
    x, y = pairs[~np.isnan(pairs).any(axis=1)].T
    if not link.line or len(x) < FEWEST_SAMPLES:
        return link
    slope = link.line.slope if keep_slope else None
    return replace(link, line=fit_support(x, y, link.line.below, slope).line)


def _sampled_scales(
    problem: Problem, zones: list[Zone], stepwise: Hierarchy, log: Log
) -> list[tuple[Scales, list[Samples]]]:
    """Each zone's scales and populations. Ties start with the correlations of the normal scores."""
    columns = [_marginals(problem, zones, v, log) for v in range(len(problem.samples.names))]
    pooled = Samples.joined([zone.samples for zone in zones])
    found = []
    for index, zone in enumerate(zones):
        log.progress("Transforming", index / len(zones))
        scores = np.full(zone.samples.values.shape, np.nan)
        marginals = [column[index] for column in columns]
        for v, (measured, population) in enumerate(marginals):
            log.check()
            if len(measured):
                known = ~np.isnan(zone.samples.values[:, v])
                scores[known, v] = normal_scores(measured, population).T
        populations = [population for _, population in marginals]
        tables = [value_table(histogram_of(population, 0)) for population in populations]
        ties = {link.variable: Tie(link, _stepwise(zone, pooled, link, log)) for link in stepwise}
        log.check()
        scored = replace(zone.samples, values=scores).take(zone.samples.weights > 0)
        between = np.nan_to_num(correlations(scored, FEWEST_SAMPLES))
        found.append((Scales(tables, scores, ties).correlated(between), populations))
    return found


def _gaussian_scales(sills: Floats) -> Scales:
    """Without samples the variables are Gaussian, with a mean of zero."""
    deviations = np.sqrt(np.diag(sills))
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
    single = replace(
        problem,
        samples=alone(problem.samples).take(known),
        sample_labels=problem.sample_labels[known],
    )
    groups = single.by_domain(log)
    pooled = Samples.joined(groups)
    found = []
    poor = []
    for zone in zones:
        group = groups[zone.label]
        enough = np.count_nonzero(group.weights) >= FEWEST_SAMPLES
        found.append((group, group if enough else pooled))
        if not enough and zone.population is zone.samples:
            poor.append(zone.name)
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


METHOD = Method(fit, BYTES_A_CELL, require_several=_require_several, constrained=_CONSTRAINED)
