"""Joint high-order simulation of several grades, on points or on blocks."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple, cast

import numpy as np

from ..arrays import Floats
from ..deposit.problem import Problem
from ..ensemble import Ensemble
from ..errors import InputError
from ..progress import Log
from ..samples import Samples
from ..simulate.adjustments import Finishing
from ..simulate.factors.decoding import Total
from ..simulate.hosim.ground import Ground, ImageRules
from ..simulate.hosim.simulator import BYTES_A_CELL, ReplicateSettings
from ..simulate.joint import Estimator, FactorSimulator, JointImage, SharedSimulator
from ..simulate.runner import Seed, Simulator
from ..simulate.sequential.steps import Keeper
from ..simulate.zones import Part, Zone
from ..stats.multivariate.dominance import Decorrelation, decorrelate
from ..stats.multivariate.moments import MomentSums, Tensors, distinct, joint_cumulants
from .common import high_order
from .common.grades import Constraints, prepare_grades
from .common.variables import (
    TotalLimit,
    ZoneScores,
    completed_values,
    fewest_for,
    require_independent,
    require_several,
    score_zones,
)
from .common.variograms import describe_search
from .method import Fitted, Method, Promise

_LARGEST_TENSOR = 100_000  # Entries.
_LEAST_SIZE = 0.1  # Of a standardized cumulant. The relative error of one near zero means nothing.
_MENDED = {
    "out_of_range": "the factors gave a grade beyond its range, which was brought to the limit",
    "over_limit": "the total was above --total-limit, and was lowered to it",
}


def fit(
    problem: Problem,
    log: Log,
    *,
    method: str = "replicates",
    cumulant_order: int = 4,
    total_limit: float | None = None,
    total_weights: Any = None,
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
    trend: Any = "auto",
    crowding: float | None = None,
    fixed_histogram: bool = False,
) -> Fitted:
    names = problem.samples.names
    _check_order(len(names), cumulant_order)
    cells = np.column_stack([own.image.values.ravel() for own in problem.secondary.images])
    cells = cells[~np.isnan(cells[:, 0])]
    require_independent(names, cells[:: len(cells) // 10**5 + 1].astype(float), " in the images")
    total = TotalLimit.of(total_limit, total_weights, problem.samples, log)
    unused_by = "--histogram training-image" if histogram == "training-image" else ""
    constraints = Constraints(total=total)
    grades = prepare_grades(problem, constraints, trend, crowding, log, unused_by, superimpose)
    problem = grades.problem
    rules, zones, record = high_order.choose_rules(
        problem,
        log,
        search=(search_radius, search_angles),
        tolerances=(lag_tolerance, angle_tolerance),
        histogram=histogram,
        samples_lead=(lead, estimator) == ("samples", "replicates"),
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
    total = grades.constraints.total
    models = []
    for zone, scores in _completed(zones, rules.image_histogram, log):
        image, reference, points = _fit_image(problem, zone, rules, cumulant_order, log)
        decorrelation = decorrelate(points, log.check) if method == "factors" else None
        if problem.on_blocks:
            blocks = image.grades(problem.discretization)
            target = Reference("training-image", _cumulants(blocks, cumulant_order, log))
        else:
            target = Reference(reference, points)
        models.append(
            JointModel(zone, scores, image, target, decorrelation, rules, settings, total)
        )
    gaps = np.isnan(problem.samples.values).sum(axis=0).tolist()
    record |= {"method": method, "imputed": dict(zip(names, gaps, strict=True))}
    record["factors"] = [
        _describe_factors(model.zone, model.decorrelation)
        for model in models
        if model.decorrelation
    ]
    steered = method == estimator == "replicates" and bool(histogram_control)
    fitted = Fitted(
        "joint-hosim",
        problem,
        zones,
        models,
        record,
        Promise.of(problem, one_histogram=steered and (fixed_histogram or rules.image_histogram)),
        high_order.FALLBACKS | _MENDED,
        high_order.ROUTINES,
        steered=tuple(map(settings.steered, zones)),
        halo=high_order.HALO,
    )
    return grades.around(fitted, fixed_histogram, log)


class Reference(NamedTuple):
    """The joint cumulants that realizations are to have, on the support of their cells."""

    source: str
    cumulants: Tensors


@dataclass(frozen=True, eq=False)
class JointModel:
    zone: Zone  # Its samples have every variable.
    scores: ZoneScores | None  # If some had to be imputed.
    image: JointImage
    reference: Reference
    decorrelation: Decorrelation | None
    rules: ImageRules
    estimator: Estimator
    total: TotalLimit | None

    def condition(self, zone: Zone, seed: Seed, keep: Keeper, log: Log) -> Part:
        complete = self.zone.on_cells_of(zone).extended(self._completed_new(zone, log))
        names = zone.samples.names
        image = self.image
        estimator = self.estimator
        simulator: Simulator
        if self.decorrelation:
            loadings = self.decorrelation.loadings
            simulator = factors = FactorSimulator(
                complete, image, loadings, self.rules, estimator, seed, log.check
            )
            grounds = factors.grounds
            factors.grounds = []  # Only the checks need them.
            names = tuple(f"factor {k + 1}" for k in range(len(names)))
            before, after = self.decorrelation.objectives
            log.info(
                f"Decorrelation{zone.where} took the objective from {before:.3g} to {after:.3g}."
            )
        else:
            relate = partial(image.related, check=log.check)
            ground = Ground.of(
                complete, image.trainings, image.histograms, self.rules, log.check, relate
            )
            grounds = [ground]
            if isinstance(estimator, ReplicateSettings):
                simulator = SharedSimulator(ground, estimator, seed, log.check)
            else:
                simulator = estimator.simulator(ground, seed)
        high_order.check_image(grounds, estimator, zone, log)
        found = [evidence for ground in grounds for evidence in ground.evidence]
        contributions = [
            high_order.report_evidence(evidence, replace(zone, name=name + zone.where), True, log)
            | {"domain": zone.name, "variable": name}
            for name, evidence in zip(names, found, strict=True)
            if evidence
        ]
        lows, highs = np.array([h.values[[0, -1]] for h in self.image.histograms], float).T
        total = self.total.cutting(lows, highs, zone.where) if self.total else Total.none()
        holds = "none" if max(self.rules.discretization) > 1 else "all"
        finishing = Finishing(zone, holds, total, values=complete.samples.values)
        searches = [describe_search(grounds[0].search, zone)]
        return Part(
            zone, simulator, [finishing], {"searches": searches, "contributions": contributions}
        )

    def _completed_new(self, zone: Zone, log: Log) -> Samples:
        new = zone.new_samples
        if not np.isnan(new.values).any():
            return new
        if self.scores is None:
            raise InputError(
                "Some new samples lack a variable, and the fit has learnt to impute none. "
                "Leave them out, or fit again with them."
            )
        values = completed_values(zone, self.scores.extended(zone, log))
        return replace(new, values=values[-zone.added :])


def compare_cumulants(
    fitted: Fitted, ensemble: Ensemble, order: int, log: Log
) -> list[tuple[JointModel, Tensors]]:
    """Each zone's model, with the joint cumulants of its cells in all realizations together."""
    problem = fitted.problem
    rocks = problem.layouts()
    sums: dict[int, MomentSums] = {}
    for number in range(1, ensemble.realizations + 1):
        log.progress("Checking", (number - 1) / ensemble.realizations)
        fields = [ensemble.read(variable=name, realization=number) for name in ensemble.variables]
        values = np.reshape(fields, (len(fields), *problem.grid.shape))
        labels = np.where(np.isnan(values[0]), -1, rocks(number) if rocks else problem.labels)
        for zone in fitted.zones:
            cells = values[:, labels == zone.label].T
            if len(cells):
                centre = cells.mean(axis=0, dtype=float)
                sums.setdefault(zone.label, MomentSums(centre, order)).add(cells, None, log.check)
    compared = []
    for zone, model in zip(fitted.zones, cast("list[JointModel]", fitted.models), strict=True):
        complete = zone.population.take(~np.isnan(zone.population.values.sum(axis=1)))
        saw_grades = not (fitted.promise.trend or "limits" in fitted.record)
        if not saw_grades and complete.weights.any():
            cumulants = joint_cumulants(complete.values, order, complete.weights)
            model = replace(model, reference=Reference("samples", cumulants))
        if zone.label in sums:
            compared.append((model, sums[zone.label].cumulants()))
    return compared


def describe_errors(model: JointModel, found: Tensors, log: Log) -> dict[str, Any]:
    """The relative errors of the joint cumulants, as in the paper's equation 17."""
    zone = model.zone
    reference, wanted = model.reference
    names = zone.samples.names
    deviations = np.sqrt(np.diag(wanted[2]))
    rows: list[dict[str, Any]] = []
    for (variables, target), (_, simulated) in zip(distinct(wanted), distinct(found), strict=True):
        telling = abs(target) > _LEAST_SIZE * math.prod(deviations[list(variables)])
        rows.append(
            {
                "variables": [names[v] for v in variables],
                "reference": target,
                "simulated": simulated,
                "relative_error": abs(simulated / target - 1) if telling else None,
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


def _check_order(variables: int, order: int) -> None:
    if variables**order > _LARGEST_TENSOR:
        raise InputError(
            f"{variables} variables have {variables**order:,} joint cumulants of order {order}, "
            f"and the most is {_LARGEST_TENSOR:,}. Lower --cumulant-order, or give fewer variables."
        )


def _completed(
    zones: list[Zone], image_histogram: bool, log: Log
) -> list[tuple[Zone, ZoneScores | None]]:
    """The zones with one fixed draw in the gaps of their samples, and the scores behind it."""
    if not any(np.isnan(zone.population.values).any() for zone in zones):
        if not image_histogram:
            for zone in zones:
                require_independent(zone.samples.names, zone.population.values, zone.where)
        return [(zone, None) for zone in zones]
    scored = list(zip(zones, score_zones(zones, log), strict=True))
    filled = [replace(z.samples, values=completed_values(z, scores)) for z, scores in scored]
    pooled = Samples.joined(filled)
    completed: list[tuple[Zone, ZoneScores | None]] = []
    for (zone, scores), samples in zip(scored, filled, strict=True):
        population = samples if zone.population is zone.samples else pooled
        completed.append((replace(zone, samples=samples, population=population), scores))
    return completed


def _fit_image(
    problem: Problem, zone: Zone, rules: ImageRules, order: int, log: Log
) -> tuple[JointImage, str, Tensors]:
    """The zone's image, and the source and values of the cumulants that its points are to have."""
    log.check()
    trainings = list(problem.secondary.images)
    if rules.superimpose:
        parts = [high_order.image_under(zone, problem, training, log) for training in trainings]
        if all(part is not whole for part, whole in zip(parts, trainings, strict=True)):
            trainings = parts
    population = zone.population
    image = JointImage.of(trainings, None if rules.image_histogram else population)
    for name, histogram in zip(population.names, image.histograms, strict=True):
        if histogram.values[0] == histogram.values[-1]:
            raise InputError(
                f"'{name}' is {histogram.values[0]:g} in every sample{zone.where}, so it has no "
                "joint cumulants there. Leave it out of --value, or merge that domain with another."
            )
    enough = np.count_nonzero(population.weights) >= fewest_for(len(trainings))
    if enough and rules.samples_lead and not rules.image_histogram:
        image = image.led_by(population, log.check)
        log.info(f"The images' scatter plots were moved towards the samples'{zone.where}.")
        return image, "samples", joint_cumulants(population.values, order, population.weights)
    return image, "training-image", _cumulants(image.grades(), order, log)


def _cumulants(grades: Floats, order: int, log: Log) -> Tensors:
    rows = grades[:, ~np.isnan(grades[0])].T
    if not len(rows):
        raise InputError(
            "No block fits in the training images. Use larger ones, or smaller blocks."
        )
    return joint_cumulants(rows, order, None, log.check)


def _describe_factors(zone: Zone, found: Decorrelation) -> dict[str, Any]:
    before, after = found.objectives
    return {
        "domain": zone.name,
        "loadings": found.loadings.tolist(),
        "objective": {"before": before, "after": after},
        "minima": sorted({round(value, 4) for value in found.minima}),
    }


METHOD = Method(
    fit, BYTES_A_CELL, require_several=partial(require_several, single="hosim"), images=True
)
