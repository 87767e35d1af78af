"""Hide whole holes, fit a method without them, and score its forecasts of them."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Array, Floats, Integers, Mask
from ..deposit.domains import OUTSIDE
from ..deposit.problem import Problem
from ..errors import InputError
from ..grid import locate, look_up
from ..methods import fit_method, method_named
from ..methods.method import Fitted
from ..progress import Log
from ..samples import NO_HOLE, Samples
from ..simulate.blocks import refined_cells, refined_grid
from ..stats.forecasts import Scores, distance_classes, histogram_crps
from ..stats.histogram import Histogram
from ..wording import counted
from .limits import Demand
from .production import Production, prepare_simulator

FEWEST_HOLES = 4
_MOST_POINTS = 8_000_000


@dataclass(frozen=True, eq=False)
class Trial:
    """The hidden samples that could be forecast."""

    rows: Integers  # Their indices among the problem's samples.
    samples: Samples  # Their holes are those that were hidden together.
    draws: Floats  # (realization, variable, sample)
    blind: Floats  # (layer, sample): the score of the kept samples' histogram.
    folds: Integers
    labels: Integers
    distances: Floats  # From the nearest kept sample.
    unscored: int  # Hidden samples outside the cells that their fold filled.


class Scored(NamedTuple):
    figures: dict[str, Any]  # Those of the tool's result.
    trial: Trial
    variables: dict[str, tuple[Scores, dict[str, Any]]]  # Over the samples that have each.


def score_method(
    name: str,
    problem: Problem,
    parameters: Mapping[str, Any],
    demand: Demand,
    folds: int,
    seed: int,
    log: Log,
    scheduler: str | None = None,
) -> Scored:
    """Cross-validate a method, with its tool's `parameters`. The folds follow from the seed."""
    method = method_named(name)
    dealt = deal_holes(problem, folds, seed)
    what = "hole" if np.any(problem.samples.holes != NO_HOLE) else "spatial group"
    log.info(f"{counted(sum(map(len, dealt)), what)} are hidden in {len(dealt)} folds.")
    trial = cross_validate(name, problem, parameters, demand, dealt, seed, log, scheduler)
    if trial.unscored:
        log.info(
            f"{counted(trial.unscored, 'hidden sample')} outside the filled cells are not scored."
        )
    variables = {}
    for variable, known, scores in score_trial(trial):
        found = _figures(scores, trial, known, problem, method.joint)
        variables[variable] = scores, found
        _announce(variable, found, log)
    figures = {"method": name, "seed": seed, "folds": len(dealt), "hidden": what + "s"}
    figures |= {"unscored": trial.unscored, **next(iter(variables.values()))[1]}
    if rival := method.rival:
        quiet = log.aside(f"Cross-validating {rival}")
        other = cross_validate(rival, problem, {}, demand, dealt, seed, quiet, scheduler)
        figures[rival] = found = next(score_trial(other))[2].figures()
        if found["crps_ratio"] is not None:
            log.info(f"On the same hidden holes, {rival} scores {found['crps_ratio']:.2f}.")
    if len(variables) > 1:
        figures["variables"] = {variable: found for variable, (_, found) in variables.items()}
    return Scored(figures, trial, variables)


def deal_holes(problem: Problem, folds: int, seed: int) -> list[Integers]:
    """The holes of each fold, about as many in each."""
    holes = np.unique(problem.drillholes[problem.sample_labels != OUTSIDE])
    if len(holes) < FEWEST_HOLES:
        raise InputError(
            f"The samples come from {counted(len(holes), 'hole')}, and hiding whole holes needs "
            f"at least {FEWEST_HOLES}. Add holes, or check the field of their names (--hole)."
        )
    return np.array_split(np.random.default_rng(seed).permutation(holes), min(folds, len(holes)))


def cross_validate(
    name: str,
    problem: Problem,
    parameters: Mapping[str, Any],
    demand: Demand,
    folds: Sequence[Integers],
    seed: int,
    log: Log,
    scheduler: str | None = None,
) -> Trial:
    """Fit the method again without the holes of each fold, and forecast those."""
    problem = method_named(name).discretized(problem, parameters.get("discretization"), log)
    problem = _on_points(problem, log)
    warned = set[str]()
    parts = list[tuple[Array, ...]]()
    samples = replace(problem.samples, holes=problem.drillholes)
    cells = locate(problem.grid, samples.points)
    wanted = problem.sample_labels != OUTSIDE
    for fold, holes in enumerate(folds):
        quiet = log.aside("Cross-validating", fold / len(folds), (fold + 1) / len(folds))
        kept = problem.without_holes(holes)
        filled = look_up(kept.grid, kept.active, samples.points, False)
        rows = np.flatnonzero(np.isin(samples.holes, holes) & wanted & filled)
        if not len(rows):
            continue
        try:
            fitted = fit_method(name, kept, parameters, quiet)
            draws = _draw(fitted, cells[rows], demand, seed, quiet, scheduler)
        except InputError as error:
            raise InputError(f"With {counted(len(holes), 'hole')} hidden: {error}") from error
        for warning in quiet.warnings:
            if warning not in warned:
                log.info(f"In fold {fold + 1}: {warning}")
        warned.update(quiet.warnings)
        known = ~np.isnan(draws).any(axis=(0, 1))
        rows = rows[known]
        used = kept.samples.take(kept.sample_labels != OUTSIDE)
        blind = _blind_scores(used, samples.take(rows))
        distances = KDTree(used.points).query(samples.points[rows])[0]
        parts.append((rows, draws[..., known], blind, np.full(len(rows), fold), distances))
    if sum(len(part[0]) for part in parts) < 2:
        raise InputError(
            "No hidden sample lies in a cell that the other holes fill. Check the grid and the "
            "domains."
        )
    rows, draws, blind, numbers, distances = (
        np.concatenate(p, axis=-1) for p in zip(*parts, strict=True)
    )
    unscored = int(wanted.sum()) - len(rows)
    return Trial(
        rows,
        samples.take(rows),
        draws,
        blind,
        numbers,
        problem.sample_labels[rows],
        distances,
        unscored,
    )


def score_trial(trial: Trial) -> Iterator[tuple[str, Mask, Scores]]:
    """Each variable's name, the samples that have it, and its scores there."""
    samples = trial.samples
    for v, name in enumerate(samples.names):
        draws = trial.draws[:, v]
        outcomes = samples.values[:, v]
        known = ~np.isnan(outcomes)
        if codes := [code for code, _ in samples.categories]:
            scores = Scores.of_categories(draws, outcomes, codes, trial.blind.sum(0), samples.holes)
            yield name, known, scores
        elif known.any():
            scores = Scores.of_grades(draws, outcomes, trial.blind[v], samples.holes)
            yield name, known, scores.take(known)


def _draw(
    fitted: Fitted, cells: Integers, demand: Demand, seed: int, log: Log, scheduler: str | None
) -> Floats:
    """(realization, variable, cell). Only what these cells need is simulated."""
    where = tuple(cells.T)
    wanted = np.zeros(fitted.problem.grid.shape, bool)
    wanted[where] = True
    simulator = prepare_simulator(fitted.condition(), demand, seed, log, wanted)
    draws = np.empty((demand.realizations, demand.variables, len(cells)))

    def store(number: int, values: Floats) -> None:
        draws[number] = values[(slice(None), *where)]

    Production(simulator, demand, contextlib.nullcontext(store), log, scheduler).produce()
    return draws


def _on_points(problem: Problem, log: Log) -> Problem:
    """The points of the blocks: fewer on a large grid, unless an image fixes their spacing."""
    if not problem.on_blocks:
        return problem
    log.info("Blocks vary less than samples, so the method is scored on points.")
    counts = np.array(problem.discretization)
    rule = problem.rule
    while (
        not problem.secondary.images
        and counts.max() > 1
        and counts.prod() * problem.grid.cells > _MOST_POINTS
    ):
        counts[counts == counts.max()] -= 1
    finer = partial(refined_cells, discretization=counts.tolist())
    if rule and rule.allowed is not None:
        rule = replace(rule, allowed=finer(rule.allowed))
    secondary = problem.secondary
    if secondary.azimuths is not None:
        secondary = replace(secondary, azimuths=finer(secondary.azimuths))
    if secondary.trend is not None:
        secondary = replace(secondary, trend=finer(secondary.trend))
    return replace(
        problem,
        grid=refined_grid(problem.grid, counts.tolist()),
        labels=finer(problem.labels),
        discretization=(1, 1, 1),
        shares=None,
        secondary=secondary,
        rule=rule,
    )


def _blind_scores(kept: Samples, hidden: Samples) -> Floats:
    """With equal weights, since the hidden samples are as clustered as the kept ones."""
    columns = (group.indicators() if group.categories else group.values for group in (kept, hidden))
    pairs = zip(*(column.T for column in columns), strict=True)
    return np.array([histogram_crps(Histogram.of(x[~np.isnan(x)]), y) for x, y in pairs])


def _figures(
    scores: Scores, trial: Trial, knwithin: Mask, problem: Problem, joint: bool
) -> dict[str, Any]:
    labels = trial.labels[knwithin]
    names = problem.domains.names if problem.domains else ("",)
    return scores.figures(joint) | {
        "by_domain": [
            {"domain": names[label], **scores.take(labels == label).figures(joint)}
            for label in np.unique(labels)
        ],
        "by_distance": [
            {"from": near, "to": far, **scores.take(within).figures(joint)}
            for near, far, within in distance_classes(trial.distances[knwithin])
        ],
    }


def _announce(name: str, found: dict[str, Any], log: Log) -> None:
    if (ratio := found["crps_ratio"]) is not None:
        say = log.warning if ratio > 1 + 2 * found["crps_ratio_error"] else log.info
        say(
            f"'{name}' scores {ratio:.2f} on {found['samples']:,} hidden samples, where 1 is "
            f"ignoring position and lower is better. The 80 % interval holds "
            f"{found['coverage']:.0%}."
        )
