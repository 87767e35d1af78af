"""What surrounds every method of grades: a trend, the spatial bootstrap and the constraints.

`prepare_grades` comes before the method, and under a trend gives it local scores to fit.
`PreparedGrades.around` comes after it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...arrays import Floats
from ...deposit.problem import Problem
from ...errors import InputError
from ...progress import Log
from ...samples import Samples
from ...simulate.adjustments import Finishing
from ...simulate.cosim.hierarchy import Hierarchy, describe_links
from ...simulate.factors.decoding import Total
from ...simulate.runner import Adjustment, Seed
from ...simulate.zones import Zone
from ...stats.variogram.document import to_document
from ...stats.variogram.model import VariogramModel
from ..method import Fitted
from .bootstrap import ZoneBootstrap, fit_bootstrap
from .crowding import crowding_of, report_crowded
from .trend import LOCAL_SCORES, ZoneTrend, choose_trend, trend_kind
from .variables import TotalLimit
from .variograms import score_models


@dataclass(frozen=True, eq=False)
class Constraints:
    """What must hold in every realization, however it is adjusted."""

    tails: tuple[float | None, float | None] = (None, None)  # --minimum and --maximum.
    total: TotalLimit | None = None
    links: Hierarchy = ()
    enforced: bool = False  # Or else the values beyond a line are only counted.
    sampled_cells: str = "auto"

    def of_scores(self) -> Constraints:
        """Local scores are free of the limits on the grades."""
        links = [replace(link, line=None) for link in self.links]
        return replace(self, tails=(None, None), total=None, links=links)

    def check_tails(self, zones: Sequence[Zone]) -> None:
        low, high = self.tails
        values = np.concatenate([zone.population.values[:, 0] for zone in zones])
        if (low is not None and low > values.min()) or (high is not None and high < values.max()):
            raise InputError(
                f"The samples run from {values.min():g} to {values.max():g}. Give --minimum and "
                "--maximum beyond that, or cap the samples first."
            )

    def finishing(self, zone: Zone, tables: Floats, on_blocks: bool) -> Finishing:
        """`tables` has each variable's values, from the lowest to the highest."""
        total = Total.none()
        if self.total:
            lows, highs = tables[:, [0, -1]].T.astype(float)
            total = self.total.cutting(lows, highs, zone.where)
        holds = "centred" if self.sampled_cells == "simulate" else "all"
        return Finishing(zone, "none" if on_blocks else holds, total, self.links, self.enforced)


@dataclass(frozen=True, eq=False)
class ZoneGrades:
    """The `Surroundings` of a zone: its trend, its spatial bootstrap and its constraints."""

    fitted: Zone  # The zone to which the method was fitted.
    model: VariogramModel  # Of the normal scores of its first variable.
    constraints: Constraints
    trend: ZoneTrend | None
    bootstrap: ZoneBootstrap | None

    def scored(self, zone: Zone) -> Zone:
        if self.trend is None:
            return zone
        if not zone.added:
            return self.fitted
        scores = self.trend.score_new(zone, self.model)
        return self.fitted.extended(replace(zone.new_samples, values=scores))

    def adjustments(
        self, zone: Zone, scored: Zone, seed: Seed, discretization: Sequence[int], log: Log
    ) -> list[Adjustment]:
        on_blocks = max(discretization) > 1
        steps: list[Adjustment] = []
        if self.bootstrap:
            constraints = self.constraints.of_scores() if self.trend else self.constraints
            steps.append(self.bootstrap.draws(scored, seed, log))
            steps.append(constraints.finishing(scored, self.bootstrap.tables, on_blocks))
        if self.trend:
            held = np.append(self.trend.apart, np.ones(zone.added, bool))
            holding = replace(zone, samples=zone.samples.take(held))
            steps.append(self.trend.back_transform(zone, self.model, discretization, log))
            steps.append(self.constraints.finishing(holding, self.trend.ends, on_blocks))
        return steps


@dataclass(frozen=True, eq=False)
class PreparedGrades:
    """A problem made ready for a method, which is to fit `problem` within `constraints`."""

    problem: Problem
    constraints: Constraints
    given: Problem  # These two are of the grades themselves.
    given_constraints: Constraints
    choice: dict[str, Any] | None = None  # Of the trend. None if the histogram is not used.
    trends: Sequence[ZoneTrend] = ()
    crowding: float = 0.0

    def around(self, fitted: Fitted, fixed_histogram: bool, log: Log) -> Fitted:
        """The method's fit, as one of the grades."""
        if self.choice is None:
            return fitted
        zones = fitted.zones
        bootstraps: Sequence[ZoneBootstrap | None] = [None] * len(zones)
        if self.trends or not fixed_histogram:
            given = list(fitted.variograms) or self.problem.secondary.variograms
            models = score_models(given, zones, log)
            if not fixed_histogram:
                bootstraps, shifts = fit_bootstrap(fitted, models, self.constraints.tails, log)
                fitted = fitted.recording(histogram_doubt=shifts)
            trends: Sequence[ZoneTrend | None] = [*self.trends] or [None] * len(zones)
            parts = zip(zones, models, trends, bootstraps, strict=True)
            grades = [
                ZoneGrades(zone, model, self.given_constraints, trend, bootstrap)
                for zone, model, trend, bootstrap in parts
            ]
            fitted = replace(fitted, grades=grades)
        if self.trends:
            log.info("The variograms and the searches are of the scores in the local histograms.")
            entries = [replace(entry, transform=LOCAL_SCORES) for entry in fitted.variograms]
            fitted = replace(
                fitted.recording(variogram=entries and to_document(entries)),
                problem=self.given,
                zones=[trend.zone for trend in self.trends],
                variograms=entries,
                promise=fitted.promise._replace(
                    variograms="none", trend=True, crowding=self.crowding
                ),
            )
        lines = describe_links(self.given_constraints.links, self.given.samples.names)
        return fitted.recording(trend=self.choice, constraints=lines)


def prepare_grades(
    problem: Problem,
    constraints: Constraints,
    trend: Any,
    crowding: float | None,
    log: Log,
    unused_by: str = "",
    superimpose: bool = False,
) -> PreparedGrades:
    """`unused_by` names a setting under which the method ignores the samples' histogram."""
    plain = PreparedGrades(problem, constraints, problem, constraints)
    if unused_by or not len(problem.samples):
        if problem.secondary.trend is not None or trend == "local":
            sampled = len(problem.samples)
            lack = f"{unused_by} does not use" if sampled else "a run without --samples has not"
            raise InputError(
                f"--trend reshapes the samples' histogram, which {lack}. Leave it out."
            )
        return plain
    kind = trend_kind(problem, trend, superimpose, log)
    if kind == "none":
        return replace(plain, choice={"kind": kind})
    crowding = crowding_of(problem, 0.0 if constraints.sampled_cells == "hold" else crowding)
    bounded = constraints.links if constraints.enforced else ()
    trends, choice = choose_trend(problem, kind, constraints.tails, bounded, crowding, log)
    if not trends:
        return replace(plain, choice=choice)
    constraints.check_tails([trend.zone for trend in trends])
    crowded = sum(int(np.sum(~trend.apart)) for trend in trends)
    report_crowded(crowded, crowding, "the local histograms", log)
    free = constraints.of_scores()
    scores = _local_scores(problem, trends, free.links)
    return PreparedGrades(scores, free, problem, constraints, choice, trends, crowding)


def _local_scores(problem: Problem, trends: Sequence[ZoneTrend], links: Hierarchy) -> Problem:
    """The problem whose samples are the scores in the local histograms."""
    groups = [replace(t.zone.samples, values=t.scores).take(t.apart) for t in trends]
    variograms = problem.secondary.variograms and [
        replace(entry, transform=entry.transform.replace(LOCAL_SCORES, "normal-scores"))
        for entry in problem.secondary.variograms
    ]
    return replace(
        problem,
        samples=Samples.joined(groups),
        sample_labels=np.repeat([trend.zone.label for trend in trends], list(map(len, groups))),
        declustering="given",
        soft_boundary=0,
        secondary=replace(problem.secondary, variograms=variograms, links=links),
    )
