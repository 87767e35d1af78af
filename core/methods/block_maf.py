"""Direct block simulation of several grades with min/max autocorrelation factors."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Floats
from ..deposit.problem import Problem
from ..ensemble import Ensemble, read_window
from ..grid import contains, locate
from ..progress import Log
from ..samples import Samples
from ..simd import LANES
from ..simulate.blocks import match_blocks, refined_cells, refined_grid, refined_zone
from ..simulate.factors.blocks import (
    MOST_POINTS,
    PATH_BYTES,
    BlockSimulator,
    KeptPoints,
    block_search,
)
from ..simulate.factors.points import PointSimulator
from ..simulate.runner import Seed
from ..simulate.sequential.steps import Keeper, Kriging, PathSteps
from ..simulate.zones import LABEL_BYTES, Merged, Part, Zone
from ..stats.variogram.document import Entry, choose, holds, picked
from .common.factors import Factored, by_factor, describe_factors, factor_zones
from .common.grades import Constraints, prepare_grades
from .common.kriging import NO_NEIGHBOURS
from .common.variables import TotalLimit, require_several
from .common.variograms import ModelSource, describe_search, given_search, model_search
from .method import Conditioned, Fitted, Method, Promise, report_unheld


def fit(
    problem: Problem,
    log: Log,
    *,
    lag_window: Any = None,
    lag_height: float | None = None,
    total_limit: float | None = None,
    total_weights: Any = None,
    neighbours: int = 32,
    search_radius: Any = None,
    search_angles: Any = None,
    trend: Any = "auto",
    crowding: float | None = None,
    fixed_histogram: bool = False,
) -> Fitted:
    total = TotalLimit.of(total_limit, total_weights, problem.samples, log)
    grades = prepare_grades(problem, Constraints(total=total), trend, crowding, log)
    problem = grades.problem
    grid = problem.grid
    zones = problem.zones(log)
    if problem.on_blocks:
        _report_full_blocks(problem, neighbours, log)
    else:
        report_unheld(problem, zones, log)
    factored = factor_zones(zones, lag_window, lag_height, grades.constraints.total, log, False)
    given = given_search(search_radius, search_angles, grid)
    entries = _factor_models(problem.secondary.variograms, factored, log)
    source = ModelSource(entries, "normal-scores", log)
    factors = by_factor(factored)
    models = []
    for index, zone in enumerate(zones):
        variograms = []
        for k, groups in enumerate(factors):
            log.progress("Fitting", (index + k / len(factors)) / len(zones))
            variograms.append(source.model(zone.name, groups[index], Samples.joined(groups)))
        search = given or model_search(variograms, grid)
        if problem.on_blocks and not given:
            search = block_search(search, grid)
        kriging = Kriging(variograms, search, neighbours)
        models.append(BlockFactorModel(factored[index], kriging, problem.discretization))
    record = source.record() | {
        "searches": [describe_search(m.kriging.search, m.factored.zone) for m in models],
        "factors": list(map(describe_factors, factored)),
        "discretization": list(problem.discretization),
    }
    promise = Promise.of(problem, variograms="factors")
    fitted = Fitted(
        "block-maf", problem, zones, models, record, promise, NO_NEIGHBOURS, {}, source.entries
    )
    return grades.around(fitted, fixed_histogram, log)


@dataclass(frozen=True, eq=False)
class BlockFactorModel:
    factored: Factored
    kriging: Kriging
    discretization: tuple[int, int, int]

    def condition(self, zone: Zone, seed: Seed, keep: Keeper, log: Log) -> Part:
        factors = self.factored.factors_of(zone, log)
        if max(self.discretization) == 1:
            steps = PathSteps(zone, self.kriging, seed, keep)
            return Part(zone, PointSimulator(steps, factors, zone.samples.values, seed))
        blocks = BlockSimulator(
            zone, self.kriging, self.discretization, factors, seed, keep, log.check
        )
        return Part(zone, blocks)


def block_points(
    conditioned: Conditioned, parts: Sequence[Part], blocks: Ensemble, seed: int, log: Log
) -> Floats:
    """(variable, level, row, column): the points whose averages are the first of `blocks`."""
    problem = conditioned.fitted.problem
    counts = problem.discretization
    grid = refined_grid(problem.grid, counts)
    on_points = []
    for index, (zone, simulator, *_) in enumerate(parts):
        zone = refined_zone(zone, counts)
        if isinstance(simulator, BlockSimulator):
            simulator = KeptPoints(simulator)
        adjustments = conditioned.adjustments(index, zone, seed, (1, 1, 1), log)
        on_points.append(Part(zone, simulator, adjustments))
    rocks = problem.layouts()
    layouts = (lambda number: refined_cells(rocks(number), counts)) if rocks else None
    merged = Merged(grid, on_points, layouts)
    points = merged.spread(merged.realize(range(1), lambda _: log.check()).values[0])
    if conditioned.fitted.grades:  # Blocks were adjusted whole, and the points one by one.
        held = locate(grid, problem.samples.points)
        free = np.ones(grid.shape, bool)
        free[tuple(held[contains(grid.shape, held)].T)] = False
        for v, values in enumerate(points):
            match_blocks(values, read_window(blocks, v, [0])[0], free, counts)
    return points


def _report_full_blocks(problem: Problem, neighbours: int, log: Log) -> None:
    cells = locate(problem.grid, problem.samples.points)
    counts = np.unique(cells[contains(problem.grid.shape, cells)], axis=0, return_counts=True)[1]
    if full := np.count_nonzero(counts > neighbours):
        log.warning(
            f"{full:,} of the blocks hold more samples than --neighbours, up to "
            f"{counts.max():,}, and use only those nearest their centre. Raise --neighbours."
        )


def _factor_models(
    given: list[Entry] | None, factored: list[Factored], log: Log
) -> list[Entry] | None:
    """`given` as it is, unless it holds a joint model of the grades: then what that implies."""
    names = factored[0].zone.samples.names
    if not given or not any(holds(entry.model, names) for entry in given):
        return given
    log.info("The factors' models are derived from the joint model in --variogram.")
    derived = []
    for part in factored:
        entry = choose(given, part.zone.name, "normal-scores", names, True)
        joint = picked(entry.model, names).with_variances(np.ones(len(names)))
        for k, name in enumerate(part.samples.names):
            model = part.factors.maf.factor_model(joint, k, name)
            derived.append(Entry(model, part.zone.name, "normal-scores", entry.flat))
    return derived


METHOD = Method(
    fit,
    4 * LANES,
    PATH_BYTES + LABEL_BYTES,
    require_several=require_several,
    on_blocks=True,
    most_points=MOST_POINTS,
)
