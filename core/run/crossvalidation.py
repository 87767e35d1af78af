"""Hide whole holes, fit a method without them, and forecast them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, cast

import numpy as np
import scipy
from scipy.spatial import KDTree

from ..arrays import Array, Floats, Integers, Mask
from ..deposit.domains import OUTSIDE
from ..deposit.problem import Problem
from ..ensemble import Layout
from ..errors import InputError
from ..grid import locate, look_up
from ..methods import fit_method
from ..methods.method import Fitted
from ..progress import Log
from ..samples import Samples
from ..simulate.blocks import refined_cells, refined_grid
from ..spec.common import GridOptions
from ..spec.hosim import HighOrderOptions
from ..stats.forecasts import Scores, histogram_crps
from ..stats.histogram import Histogram
from ..wording import counted
from .batching import keeper
from .limits import Demand
from .production import prepare_simulator, produce
from .resuming import Resumption

FEWEST_HOLES = 4
_MOST_POINTS = 8_000_000
_WIDEST_HALO = 4
_MOST_IN_A_HALO = 25_000


@dataclass(frozen=True, eq=False)
class Trial:
    """The hidden samples that could be forecast."""

    samples: Samples  # Their holes are those that were hidden together.
    draws: Floats  # (realization, variable, sample)
    blind: Floats  # (layer, sample): the score of the kept samples' histogram.
    folds: Integers
    labels: Integers
    distances: Floats  # From the nearest kept sample.
    unscored: int  # Hidden samples outside the cells that their fold filled.


def deal_holes(problem: Problem, folds: int, seed: int) -> list[Integers]:
    """The holes of each fold, in lots of equal size."""
    holes = np.unique(problem.drillholes[problem.sample_labels != OUTSIDE])
    if len(holes) < FEWEST_HOLES:
        raise InputError(
            f"The samples come from {counted(len(holes), 'hole')}, and hiding whole holes needs "
            f"at least {FEWEST_HOLES}. Add holes, or check the field of their names (--hole)."
        )
    return np.array_split(np.random.default_rng(seed).permutation(holes), min(folds, len(holes)))


def cross_validate(
    problem: Problem,
    options: GridOptions,
    demand: Demand,
    lots: Sequence[Integers],
    seed: int,
    log: Log,
) -> Trial:
    """`options` are those of the method's own tool."""
    problem = _on_points(problem, log)
    parts = list[tuple[Array, ...]]()
    samples = replace(problem.samples, holes=problem.drillholes)
    cells = locate(problem.grid, samples.points)
    wanted = problem.sample_labels != OUTSIDE
    for fold, holes in enumerate(lots):
        quiet = log.aside("Cross-validating", fold / len(lots), (fold + 1) / len(lots))
        kept = problem.without_holes(holes)
        filled = look_up(kept.grid, kept.active, samples.points, False)
        rows = np.flatnonzero(np.isin(samples.holes, holes) & wanted & filled)
        if not len(rows):
            continue
        try:
            draws = _draw(
                fit_method(options, kept, quiet), cells[rows], options, demand, seed, quiet
            )
        except InputError as error:
            raise InputError(f"With {counted(len(holes), 'hole')} hidden: {error}") from error
        for warning in quiet.warnings if not parts else ():
            log.info(f"In the first fold: {warning}")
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
    rows, draws, blind, folds, distances = (
        np.concatenate(p, axis=-1) for p in zip(*parts, strict=True)
    )
    unscored = int(wanted.sum()) - len(rows)
    return Trial(
        samples.take(rows), draws, blind, folds, problem.sample_labels[rows], distances, unscored
    )


def _draw(
    fitted: Fitted, cells: Integers, options: GridOptions, demand: Demand, seed: int, log: Log
) -> Floats:
    """(realization, variable, cell). Only what these cells need is simulated."""
    scheduler = getattr(options, "scheduler", None)
    grid = fitted.problem.grid
    where = tuple(cells.T)
    wanted = np.zeros(grid.shape, bool)
    wanted[where] = True
    for _ in range(_WIDEST_HALO * isinstance(options, HighOrderOptions)):
        # A high-order draw depends on the cells drawn around it in ways that do not average out.
        if (wider := scipy.ndimage.binary_dilation(wanted)).sum() <= _MOST_IN_A_HALO:
            wanted = wider
        else:
            break
    keep = keeper(demand, grid.cells, log)
    simulator = prepare_simulator(fitted, options.name, seed, keep, log, wanted)
    layout = Layout(grid, fitted.problem.samples.names, demand.realizations)
    draws = np.empty((layout.members, len(layout.variables), len(cells)))

    def store(number: int, values: Floats) -> None:
        draws[number] = values[(slice(None), *where)]

    produce(simulator, layout, demand, scheduler, Resumption(None, log), store, log)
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
    rasters = {
        name: own
        for name in ("azimuths", "trend")
        if (own := getattr(problem.secondary, name)) is not None
    }
    return replace(
        problem,
        grid=refined_grid(problem.grid, counts.tolist()),
        labels=finer(problem.labels),
        discretization=(1, 1, 1),
        shares=None,
        secondary=replace(
            problem.secondary, **{name: cast(Any, finer(own)) for name, own in rasters.items()}
        ),
        rule=rule,
    )


def _blind_scores(kept: Samples, hidden: Samples) -> Floats:
    """With equal weights, since the hidden samples are as clustered as the kept ones."""
    columns = (own.indicators() if own.categories else own.values for own in (kept, hidden))
    pairs = zip(*(own.T for own in columns), strict=True)
    return np.array([histogram_crps(Histogram.of(own[~np.isnan(own)]), y) for own, y in pairs])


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
