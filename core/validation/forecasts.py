"""Forecasts of samples that the method did not see: held-out samples, and hidden drillholes."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..arrays import Floats, Mask
from ..deposit.domains import OUTSIDE
from ..deposit.problem import Problem, Secondary
from ..deposit.sample_sets import SampleSet
from ..deposit.volume import VolumeRule
from ..ensemble import Ensemble, read_window
from ..errors import InputError
from ..grid import contains, locate, look_up
from ..methods import method_named
from ..progress import Log
from ..run.crossvalidation import cross_validate, deal_holes, score_trial
from ..run.limits import Demand
from ..samples import Samples
from ..stats.forecasts import Scores, coverage, crps, histogram_crps
from ..stats.hidden_holes import FEWEST_TO_HIDE
from ..stats.histogram import histogram_of
from ..stats.sampling import Estimate, compact_groups, grouped_error
from ..wording import counted
from . import findings as rules
from .findings import REALIZATIONS, SAMPLES, Chart, Check, Diagram, Findings, Series, Spread, Topic
from .record import Run, not_at_hand
from .volume import FEWEST_SAMPLES, Realization, Volume

Completion = Callable[[Problem, Demand, Log], Problem]  # It adds what the run's other files held.

FEWEST_REALIZATIONS = 5
_FOLDS = 4
_FOLDS_RUN = 2
_REALIZATIONS = 20  # Of each fold.
_INTERVALS = np.arange(1, 10) / 10
_GROUPS = 64
_MOST_DOTS = 2000
_MOST_HELD_OUT = 20_000
_TOO_FEW = f"It needs {FEWEST_SAMPLES} held-out samples in cells without another sample."


class HeldOutForecasts:
    """The realizations as forecasts of the samples that `unseen_samples` has kept."""

    def __init__(self, volume: Volume, held_out: Samples) -> None:
        self._volume = volume
        self._run = volume.run
        self._held_out = held_out
        self._cells = tuple(locate(self._run.grid, held_out.points).T)
        self._values: list[Floats] = []

    def observe(self, realization: Realization) -> None:
        self._values.append(realization.values[(slice(None), *self._cells)])

    def conclude(self, findings: Findings) -> None:
        run = self._run
        values = np.array(self._values)
        truths = run.layers(self._held_out.values.T.astype(np.float32)).astype(float)
        for layer, name in enumerate(run.names):
            drawn = values[:, 0] == run.categories[layer][0] if run.categories else values[:, layer]
            known = np.isfinite(truths[layer] + drawn.sum(axis=0))
            if known.sum() >= FEWEST_SAMPLES and self._volume.is_sampled(layer):
                drawn = drawn[:, known].astype(float)
                points = self._held_out.points[known]
                self._judge(layer, drawn, truths[layer, known], points, findings)
            else:
                findings.omit(Topic.FORECASTS, f"Accuracy and CRPS of {name}", _TOO_FEW)

    def _judge(
        self, layer: int, drawn: Floats, truths: Floats, points: Floats, findings: Findings
    ) -> None:
        name = self._run.names[layer]
        groups = compact_groups(points, min(_GROUPS, len(points)))

        inside = coverage(drawn, truths, _INTERVALS)
        shares = inside.mean(axis=1)
        errors = np.array([grouped_error(hits, groups) for hits in inside])
        detail = f"The central 80 % holds {shares[-2]:.0%} of {len(truths):,} samples"
        wanted = Estimate(_INTERVALS, errors)
        alike = Spread([shares] * len(drawn))
        checks = [findings.compare(rules.ACCURACY, f"Accuracy of {name}", alike, wanted, 1, detail)]

        scores = crps(drawn, truths)
        blind = histogram_crps(histogram_of(self._volume.samples, layer), truths)
        share = float(scores.mean() / blind.mean())
        error = grouped_error(scores - share * blind, groups) / float(blind.mean())
        lower, upper = rules.ERRORS_OF_A_FIGURE
        detail = f"CRPS {scores.mean():.4g}, against {blind.mean():.4g} for the histogram alone"
        limits = max(1 - lower * error, 0), 1 + upper * error
        check = Check(Topic.FORECASTS, f"CRPS of {name}", share, *limits, rules.RELATIVE, detail)
        checks.append(findings.add(check))

        curve = Series(REALIZATIONS, _INTERVALS, shares, shares - 2 * errors, shares + 2 * errors)
        charts = [
            Chart("Accuracy plot", "Central interval", "Share of samples in it", [curve], True)
        ]
        if not self._run.categories:
            some = slice(None, None, len(truths) // _MOST_DOTS + 1)
            dots = Series(SAMPLES, drawn.mean(axis=0)[some], truths[some], joined=False)
            charts.append(Chart("Forecast and outcome", "E-type", "Held-out sample", [dots], True))
        findings.show(Topic.FORECASTS, Diagram(name, charts), checks)


def unseen_samples(held_out: Samples, used: Samples, run: Run, filled: Mask, log: Log) -> Samples:
    """Those of `held_out` in a filled cell whose value no sample of the run has fixed."""
    free = filled.copy()
    cells = locate(run.grid, used.points)
    if run.holds_off_centre and not run.on_blocks:
        free[tuple(cells[contains(free.shape, cells)].T)] = False
    kept = look_up(run.grid, free, held_out.points, False)
    places = set(map(tuple, used.points.tolist()))
    kept &= [tuple(point) not in places for point in held_out.points.tolist()]
    if not kept.any():
        raise InputError(
            "No sample of --held-out lies in a filled cell without one of --samples. Check its "
            "coordinates, and give only samples that the run did not see."
        )
    if not kept.all():
        log.warning(
            f"{counted(int(np.sum(~kept)), 'held-out sample')} left out, for lying outside the "
            "model or in a cell with a sample of the run."
        )
    rows = np.flatnonzero(kept)
    if len(rows) > _MOST_HELD_OUT:
        log.info(f"{_MOST_HELD_OUT:,} of the {len(rows):,} held-out samples are used, at random.")
        rows = np.sort(np.random.default_rng(0).choice(rows, _MOST_HELD_OUT, replace=False))
    return run.trimmed(held_out.take(rows))


def hide_holes(
    ensemble: Ensemble,
    run: Run,
    data: SampleSet,
    complete: Completion | None,
    findings: Findings,
    log: Log,
) -> None:
    """Cross-validate the run's method, with its recorded settings, on half of the holes."""
    seed = run.seed or 0
    try:
        if not (run.method and run.conditional) or data.samples.drillholes < FEWEST_TO_HIDE:
            raise InputError(
                f"It needs a simulation from {FEWEST_TO_HIDE} drillholes. See `crossvalidate`."
            )
        method = method_named(run.method)
        variables = len(data.samples.names)
        points = run.settings.get("discretization")
        demand = Demand.of(method, _REALIZATIONS, variables, discretization=points)
        on_any_cells = run.promise.crowding and run.laid_over_holes
        if run.reblocked and not (complete and on_any_cells and "topography" not in run.settings):
            raise InputError("Reblocking has changed the run's cells. Validate the run itself.")
        if run.images and not complete:
            raise not_at_hand("training-image")
        problem = _problem(ensemble, run, data)
        if complete:
            problem = complete(problem, demand, log.aside())
        folds = deal_holes(problem, _FOLDS, seed)[:_FOLDS_RUN]
        quiet = log.aside("Hiding holes")
        trial = cross_validate(run.method, problem, run.settings, demand, folds, seed, quiet)
    except InputError as error:
        findings.omit(Topic.HIDDEN_HOLES, "Skill and coverage at hidden holes", str(error))
        return
    for name, _, scores in score_trial(trial):
        if name in run.variables:
            _judge_hidden_holes(name, scores, findings)


def _problem(ensemble: Ensemble, run: Run, data: SampleSet) -> Problem:
    """That of the run. The first realization stands in for the files that shaped its cells.

    Each fold has the drilled volume of its own holes, and is declustered in it, as the run was.
    """
    if run.has_domains and data.domains is None:
        raise not_at_hand("domains")
    domains = data.domains if run.has_domains else None
    everywhere = np.zeros(run.grid.shape, np.int16)
    labels, shares = domains.cover(run.grid) if domains else (everywhere, None)
    problem = Problem(
        data.samples,
        domains,
        data.crs,
        data.sample_labels if domains else np.zeros_like(data.sample_labels),
        data.declustering,
        run.grid,
        labels,
        run.discretization,
        Secondary(run.variograms or None) if "variogram" in run.settings else Secondary(),
        soft_boundary=run.settings.get("soft_boundary", 0),
    )
    collars = run.laid_over_holes and "topography" not in run.settings
    rule = VolumeRule(run.settings.get("reach"), run.laid_over_holes, collars)
    if collars:
        return problem.within(rule)
    filled = np.isfinite(read_window(ensemble, 0, [0])[0]) * ensemble.shares
    shares = filled if shares is None else np.minimum(shares, filled)
    labels = np.where(shares > 0, labels, OUTSIDE)
    problem = replace(problem, labels=labels)
    if np.any(shares[problem.active] < 1):
        problem = replace(problem, shares=np.where(problem.active, shares, 0))
    return problem.within(rule) if run.in_drilled_volume else problem


def _judge_hidden_holes(name: str, scores: Scores, findings: Findings) -> None:
    found = scores.figures()
    topic = Topic.HIDDEN_HOLES
    lower, upper = rules.ERRORS_OF_A_FIGURE
    findings.hidden_holes[name] = found
    hidden = f"{found['samples']:,} samples in {found['holes']} hidden holes"
    if found["crps_ratio"] is not None:
        failing = 1 + math.hypot(rules.SKILL_TOLERANCE, lower * found["crps_ratio_error"])
        detail = f"The CRPS over that of the histogram alone, at {hidden}"
        title = f"Hidden-hole skill of {name}"
        findings.add(Check(topic, title, found["crps_ratio"], 1, failing, rules.RELATIVE, detail))
    covered = {"samples": (found["coverage"], found["coverage_error"])}
    if not scores.categorical:
        covered["holes' means"] = found["hole_coverage"], math.sqrt(0.8 * 0.2 / found["holes"])
    for what, (share, error) in covered.items():
        tolerance = rules.ACCURACY.tolerance
        limits = math.hypot(tolerance, lower * error), math.hypot(2 * tolerance, upper * error)
        detail = f"The central 80 % holds {share:.0%}, at {hidden}"
        title = f"Coverage of hidden {what} of {name}"
        findings.add(Check(topic, title, abs(share - 0.8), *limits, rules.SHARE, detail))
