"""Joint high-order simulation of several grades, on points or on blocks.

How well realizations keep the joint cumulants: the relative errors of the paper's eq. 17.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Floats
from ..deposit.problem import Problem
from ..ensemble import Ensemble
from ..errors import InputError
from ..progress import Log
from ..samples import Samples
from ..simulate.adjustments import Finished, Limits
from ..simulate.factors.decoding import Total
from ..simulate.hosim.simulator import Settings
from ..simulate.hosim.training import Training
from ..simulate.joint import FactorSimulator, JointImage, SharedSimulator
from ..simulate.runner import Seed, Simulator
from ..simulate.sequential.steps import Keeper
from ..simulate.zones import Zone
from ..spec.hosim import JointHosim
from ..stats.multivariate.dominance import Decorrelation, decorrelate
from ..stats.multivariate.moments import MomentSums, Tensors, distinct, joint_cumulants
from .common import high_order
from .common.finishing import read_limit
from .common.searches import describe_search
from .common.variables import (
    completed_values,
    fewest_for,
    require_independent,
    score_zones,
)
from .method import Fitted, Method, Promise

_LARGEST_TENSOR = 100_000  # Entries.
_MENDED = {
    "out_of_range": "the factors gave a grade beyond its range, which was brought to the limit",
    "over_limit": "the total was above --total-limit, and was lowered to it",
}


@dataclass(frozen=True, eq=False)
class JointZone:
    """A zone whose samples have every variable, with what its realizations are to look like."""

    zone: Zone
    image: JointImage
    reference: str
    cumulants: Tensors  # Of the reference, on the support of the cells.
    decorrelation: Decorrelation | None


def fit(problem: Problem, options: JointHosim, log: Log) -> Fitted:
    names = problem.samples.names
    images = list(problem.secondary.images)
    _check_order(len(names), options.cumulant_order)
    limit = read_limit(options, names, problem.samples, log)
    settings, zones = high_order.choose_settings(options, problem, log)
    model = high_order.describe_settings(options, settings) | {"method": options.method}
    subjects = [
        _subject(options, problem, zone, images, settings, log)
        for zone in _completed(zones, settings.image_histogram, log)
    ]
    gaps = np.isnan(problem.samples.values).sum(axis=0).tolist()
    model["imputed"] = dict(zip(names, gaps, strict=True))
    model["factors"] = [
        _describe_factors(s.zone, s.decorrelation) for s in subjects if s.decorrelation
    ]

    def prepare(index: int, zone: Zone, seed: Seed, _: Keeper) -> Simulator:
        subject = subjects[index]
        subject = replace(subject, zone=replace(subject.zone, mask=zone.mask))
        method = _prepare_method(subject, settings, seed, model, log)
        lows, highs = np.array([own.values[[0, -1]] for own in subject.image.histograms], float).T
        total = limit.cutting(lows, highs, zone.where) if limit else Total.none()
        holds = "none" if problem.on_blocks else "all"
        return Finished(method, zone, subject.zone.samples.values, Limits(total), holds)

    words = high_order.FALLBACK_WORDS | _MENDED, high_order.ROUTINE_WORDS
    promise = Promise(
        "all",
        options.method == "replicates"
        and bool(options.histogram_control)
        and (options.fixed_histogram or settings.image_histogram),
    )
    return Fitted(
        problem, zones, prepare, model, *words, promise, subjects, steered=settings.steered(zones)
    )


def of_samples(subject: JointZone, zone: Zone, order: int) -> JointZone:
    """With the cumulants of the zone's complete samples as its reference."""
    complete = zone.population.take(~np.isnan(zone.population.values.sum(axis=1)))
    if not complete.weights.any():
        return subject
    cumulants = joint_cumulants(complete.values, order, complete.weights)
    return replace(subject, zone=zone, reference="samples", cumulants=cumulants)


def _check_order(variables: int, order: int) -> None:
    if variables**order > _LARGEST_TENSOR:
        raise InputError(
            f"{variables} variables have {variables**order:,} joint cumulants of order {order}, "
            f"and the most is {_LARGEST_TENSOR:,}. Lower --cumulant-order, or give fewer variables."
        )


def _completed(zones: list[Zone], image_histogram: bool, log: Log) -> list[Zone]:
    """The zones with one fixed draw in the gaps of their samples."""
    if not any(np.isnan(zone.population.values).any() for zone in zones):
        if not image_histogram:
            for zone in zones:
                require_independent(zone.samples.names, zone.population.values, zone.where)
        return zones
    pairs = zip(zones, score_zones(zones, log), strict=True)
    filled = [replace(zone.samples, values=completed_values(zone, own)) for zone, own in pairs]
    pooled = Samples.joined(filled)
    return [
        replace(zone, samples=own, population=own if zone.population is zone.samples else pooled)
        for zone, own in zip(zones, filled, strict=True)
    ]


def _subject(
    options: JointHosim,
    problem: Problem,
    zone: Zone,
    trainings: list[Training],
    settings: Settings,
    log: Log,
) -> JointZone:
    log.check()
    if options.superimpose:
        parts = [high_order.image_under(zone, problem, training, log) for training in trainings]
        trainings = (
            parts if all(a is not b for a, b in zip(parts, trainings, strict=True)) else trainings
        )
    population = zone.population
    order = options.cumulant_order
    image = JointImage.of(trainings, None if settings.image_histogram else population)
    for name, histogram in zip(population.names, image.histograms, strict=True):
        if histogram.values[0] == histogram.values[-1]:
            raise InputError(
                f"'{name}' is {histogram.values[0]:g} in every sample{zone.where}, so it has no "
                "joint cumulants there. Leave it out of --value, or merge that domain with another."
            )
    enough = np.count_nonzero(population.weights) >= fewest_for(len(trainings))
    if enough and settings.samples_lead and not settings.image_histogram:
        image = image.led_by(population, log.check)
        log.info(f"The images' scatter plots were moved towards the samples'{zone.where}.")
        reference = "samples"
        points = joint_cumulants(population.values, order, population.weights)
    else:
        reference = "training-image"
        points = _cumulants(image.grades(), order, log)
    cumulants = points
    if max(settings.discretization) > 1:
        reference = "training-image"
        cumulants = _cumulants(image.grades(settings.discretization), order, log)
    decorrelation = decorrelate(points, log.check) if options.method == "factors" else None
    return JointZone(zone, image, reference, cumulants, decorrelation)


def _cumulants(grades: Floats, order: int, log: Log) -> Tensors:
    rows = grades[:, ~np.isnan(grades[0])].T
    if not len(rows):
        raise InputError(
            "No block fits in the training images. Use larger ones, or smaller blocks."
        )
    return joint_cumulants(rows, order, None, log.check)


def _prepare_method(
    subject: JointZone, settings: Settings, seed: Seed, model: dict[str, Any], log: Log
) -> Simulator:
    zone = subject.zone
    image = subject.image
    names = subject.zone.samples.names
    method: FactorSimulator | SharedSimulator
    if found := subject.decorrelation:
        method = FactorSimulator(zone, image, found.loadings, settings, seed, log.check)
        names = tuple(f"factor {k + 1}" for k in range(len(names)))
        before, after = found.objectives
        log.info(f"Decorrelation{zone.where} took the objective from {before:.3g} to {after:.3g}.")
    else:
        method = SharedSimulator(zone, image, settings, seed, log.check)
    high_order.check_patterns(method.patterns, zone, log)
    model["searches"].append(
        {"domain": zone.name, **describe_search(method.search, zone.grid.ndim)}
    )
    for name, evidence in zip(names, method.evidence, strict=True):
        if evidence:
            named = replace(zone, name=name + zone.where)
            figures = high_order.report_evidence(evidence, named, True, log)
            model["contributions"].append(figures | {"domain": zone.name, "variable": name})
    return method


def _describe_factors(zone: Zone, found: Decorrelation) -> dict[str, Any]:
    before, after = found.objectives
    return {
        "domain": zone.name,
        "loadings": found.loadings.tolist(),
        "objective": {"before": before, "after": after},
        "minima": sorted({round(value, 4) for value in found.minima}),
    }


METHOD = Method(fit, high_order.image_footprint)


_LEAST_SIZE = 0.1  # Of a standardized cumulant. The relative error of one near zero means nothing.


def simulated_cumulants(
    ensemble: Ensemble, problem: Problem, zones: Sequence[Zone], order: int, log: Log
) -> list[Tensors | None]:
    """Of each zone's cells in all realizations together; None for a rock that never occurs."""
    rocks = problem.layouts()
    sums: dict[int, MomentSums] = {}
    for number in range(ensemble.realizations):
        log.progress("Checking", number / ensemble.realizations)
        fields = [
            ensemble.read(variable=name, realization=number + 1) for name in ensemble.variables
        ]
        values = np.reshape(fields, (len(fields), *problem.grid.shape))
        labels = np.where(np.isnan(values[0]), -1, rocks(number + 1) if rocks else problem.labels)
        for zone in zones:
            if len(own := values[:, labels == zone.label].T):
                centre = own.mean(axis=0, dtype=float)
                sums.setdefault(zone.label, MomentSums(centre, order)).add(own, None, log.check)
    return [sums[zone.label].cumulants() if zone.label in sums else None for zone in zones]


def describe_errors(
    zone: Zone, reference: str, wanted: Tensors, found: Tensors, log: Log
) -> dict[str, Any]:
    names = zone.samples.names
    deviations = np.sqrt(np.diag(wanted[2]))
    rows: list[dict[str, Any]] = []
    for (variables, target), (_, own) in zip(distinct(wanted), distinct(found), strict=True):
        telling = abs(target) > _LEAST_SIZE * math.prod(deviations[list(variables)])
        rows.append(
            {
                "variables": [names[v] for v in variables],
                "reference": target,
                "simulated": own,
                "relative_error": abs(own / target - 1) if telling else None,
            }
        )
    rated = [row for row in rows if row["relative_error"] is not None]
    worst = max(rated, key=lambda row: row["relative_error"])
    log.info(
        f"The joint cumulants{zone.where} differ from those of the {reference.replace('-', ' ')} "
        f"by at most {worst['relative_error']:.1%}, for ({', '.join(worst['variables'])})."
    )
    return {
        "domain": zone.name,
        "reference": reference,
        "worst_relative_error": worst["relative_error"],
        "cumulants": rows,
    }
