"""Local histograms around any method: it simulates each grade's score in its place's histogram."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib.util import find_spec
from typing import Any

import numpy as np

from ...deposit.problem import Problem
from ...errors import InputError
from ...progress import Log
from ...samples import Samples
from ...simulate.runner import Seed, Simulator
from ...simulate.sequential.steps import Keeper
from ...simulate.zones import Zone
from ...spec.common import GradeOptions
from ...spec.kriging import Sgs
from ...spec.multivariate import TotalOptions
from ...stats.variogram.forecasting import FEWEST_TO_HIDE
from ..method import Fitted
from .crowding import crowding_of, report_crowded
from .finishing import check_tails, finished, read_limit, score_models
from .zone_trend import ZoneTrend

LOCAL_SCORES = "local-scores"  # What the recorded variograms are of.
_USUAL_EXCESS = 0.05  # Of metal. Each further per cent outweighs one of the CRPS.


def choose_trend(
    problem: Problem, options: GradeOptions, log: Log
) -> tuple[list[ZoneTrend], dict[str, Any]]:
    """Each zone's local histograms, or none; and what to record of the choice."""
    kind = "raster" if problem.secondary.trend is not None else options.trend
    given = problem.secondary.variograms
    if kind == "auto" and given:
        kind = "local" if any(entry.transform == LOCAL_SCORES for entry in given) else "none"
        if kind == "none" and problem.samples.drillholes >= FEWEST_TO_HIDE:
            log.info(
                "--variogram describes the grades as they are, so no trend is used. See --trend."
            )
    if kind == "auto" and getattr(options, "superimpose", False):  # Its image is of the grades.
        kind = "none"
    if kind == "auto" and problem.samples.drillholes < FEWEST_TO_HIDE:
        kind = "none"
        if problem.grid.ndim == 3:
            log.info(f"No trend is used, as judging one needs {FEWEST_TO_HIDE} drillholes.")
    if kind == "none":
        return [], {"kind": kind}
    if not find_spec("sklearn"):  # An engine that was set up by an earlier release.
        raise InputError(
            "Local histograms need scikit-learn, which is not installed. In QGIS, run 'Set up the "
            "engine' again; elsewhere, install Orecast again. Or give --trend none."
        )
    zones = problem.zones(log)
    record = dict[str, Any]()
    models = score_models(problem, zones, log)
    trends = []
    for index, (zone, model) in enumerate(zip(zones, models, strict=True)):
        log.progress("Growing trees", index / len(zones))
        trends.append(ZoneTrend(zone, problem, zones, model, options, log))
    # One histogram can smear ore into waste, which the CRPS hardly sees.
    metal = kind == "auto" and not problem.folds and not (problem.samples.values < 0).any()
    trials = [own.trial(model, metal) for own, model in zip(trends, models, strict=True)]
    alone, local, filled, nearest = np.sum(trials, axis=0)
    excess = filled / nearest - 1 if nearest > 0 else 0
    if kind == "auto":
        # An unfolded sheet has few samples, on which trees often gain a little by chance.
        leeway = -0.03 if problem.folds else max(excess - _USUAL_EXCESS, 0)
        kind = "local" if local < alone * (1 + leeway) else "none"
    if alone > 0:
        record["crps_change"] = round(float(local / alone - 1), 4)
        log.info(
            f"Local histograms change the CRPS of '{problem.samples.names[0]}' at hidden holes by "
            f"{local / alone - 1:+.1%}, and are {'not ' * (kind == 'none')}used."
        )
        if kind != "none" and local >= alone and excess > _USUAL_EXCESS:
            log.info(f"One histogram would give {excess:.0%} more metal than the nearest samples.")
    return trends * (kind != "none"), {"kind": kind, **record}


def with_trend(
    trends: Sequence[ZoneTrend],
    problem: Problem,
    options: GradeOptions,
    fit: Callable[[Problem, Any, Log], Fitted],
    log: Log,
) -> Fitted:
    """`fit` sees only the scores, and none of the limits of the grades."""
    zones = [own.zone for own in trends]
    secondary = problem.secondary
    given = secondary.variograms and [
        replace(entry, transform=entry.transform.replace(LOCAL_SCORES, "normal-scores"))
        for entry in secondary.variograms
    ]
    scores = replace(
        problem,
        samples=Samples.joined(
            [replace(own.zone.samples, values=own.scores).take(own.apart) for own in trends]
        ),
        sample_labels=np.repeat([z.label for z in zones], [own.apart.sum() for own in trends]),
        declustering="given",
        soft_boundary=0,
        secondary=replace(
            secondary,
            variograms=given,
            links=[replace(link, line=None) for link in secondary.links],
        ),
    )
    if isinstance(options, TotalOptions):
        read_limit(options, problem.samples.names, problem.samples, log)
    if isinstance(options, Sgs):
        check_tails(options, zones)
    crowding = crowding_of(problem, options)
    crowded = sum(int(np.sum(~own.apart)) for own in trends)
    report_crowded(crowded, crowding, "the local histograms", log)
    unlimited = {
        name: None
        for name in ("minimum", "maximum", "total_limit", "total_weights")
        if hasattr(options, name)
    }
    inner = fit(scores, replace(options, **unlimited), log)  # type: ignore[arg-type]
    models = score_models(scores, inner.zones, log, inner)
    for entry in inner.model.get("variogram", {}).get("models", ()):
        entry["transform"] = LOCAL_SCORES
    log.info("The variograms and the searches are of the scores in the local histograms.")

    def scored(index: int, zone: Zone) -> Zone:
        return replace(inner.zones[index], grid=zone.grid, mask=zone.mask)

    def prepare(index: int, zone: Zone, seed: Seed, keep: Keeper) -> Simulator:
        return inner.prepare(index, scored(index, zone), seed, keep)

    def adjust(
        index: int, zone: Zone, seed: Seed, simulator: Simulator, problem: Problem
    ) -> Simulator:
        within = replace(scores, discretization=problem.discretization)
        simulator = inner.adjusted(index, scored(index, zone), seed, simulator, within)
        trend = trends[index].back_transform(zone, models[index], problem.discretization, log.each)
        zone = replace(zone, samples=zone.samples.take(trends[index].apart))
        return finished(simulator, zone, trend, trends[index].ends, problem, options)

    promise = inner.promise._replace(variograms="none", trend=True, crowding=crowding)
    return replace(
        inner, problem=problem, zones=zones, prepare=prepare, promise=promise, adjustments=(adjust,)
    )
