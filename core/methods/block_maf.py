"""Direct block simulation of several grades with min/max autocorrelation factors."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..deposit.problem import Problem
from ..grid import contains, locate
from ..progress import Log
from ..samples import Samples
from ..simd import LANES
from ..simulate.factors.blocks import PATH_BYTES, BlockSimulator, KeptPoints, block_search
from ..simulate.factors.points import PointSimulator
from ..simulate.runner import Seed, Simulator
from ..simulate.sequential.steps import Keeper, Kriging, Steps
from ..simulate.zones import LABEL_BYTES, Zone
from ..spec.multivariate import BlockMaf
from ..stats.variogram.document import Entry, choose, from_document, holds, picked, to_document
from .common.factors import Factored, FactorWorkings, by_factor, describe_factors, factor_zones
from .common.kriging import NO_NEIGHBOURS
from .common.searches import describe_search, given_search, model_search
from .common.variograms import ModelSource
from .method import Fitted, Footprint, Method, Promise, report_unheld


def fit(problem: Problem, options: BlockMaf, log: Log) -> Fitted:
    zones = problem.zones(log)
    discretization = problem.discretization
    if problem.on_blocks:
        _report_crowding(options, problem, log)
    else:
        report_unheld(problem, zones, log, "condition without showing in it")
    factored = factor_zones(options, problem, zones, log, pursue=False)
    krigings, model = _choose_krigings(options, problem, factored, problem.on_blocks, log)
    model |= {
        "factors": list(map(describe_factors, factored)),
        "discretization": list(discretization),
    }
    workings = FactorWorkings(factored, krigings, [])

    def prepare(index: int, zone: Zone, seed: Seed, keep: Keeper) -> Simulator:
        kriging = krigings[index]
        factors = factored[index].factors
        made: Simulator
        if problem.on_blocks:
            made = BlockSimulator(zone, kriging, discretization, factors, seed, keep, log.check)
        else:
            steps = Steps(zone, kriging, seed, keep)
            made = PointSimulator(steps, factors, zone.samples.values, seed)
        if options.points:
            workings.points.append(KeptPoints(made) if isinstance(made, BlockSimulator) else made)
        return made

    return Fitted(problem, zones, prepare, model, NO_NEIGHBOURS, {}, Promise("factors"), workings)


def _footprint(_: BlockMaf, variables: int) -> Footprint:
    return Footprint(4 * LANES * variables, 1, PATH_BYTES + LABEL_BYTES)


def _report_crowding(options: BlockMaf, problem: Problem, log: Log) -> None:
    cells = locate(problem.grid, problem.samples.points)
    counts = np.unique(cells[contains(problem.grid.shape, cells)], axis=0, return_counts=True)[1]
    if crowded := np.count_nonzero(counts > options.neighbours):
        log.warning(
            f"{crowded:,} of the blocks hold more samples than --neighbours, up to "
            f"{counts.max():,}, and use only those nearest their centre. Raise --neighbours."
        )


def _choose_krigings(
    options: BlockMaf, problem: Problem, factored: list[Factored], on_blocks: bool, log: Log
) -> tuple[list[Kriging], dict[str, Any]]:
    """Each zone's models and search, and what to record of them."""
    given = given_search(options, problem.grid)
    grid = problem.grid
    source = ModelSource(
        _factor_models(problem.secondary.variograms, factored, log), "normal-scores", log
    )
    variables = by_factor(factored)
    krigings = []
    searches = []
    for index, own in enumerate(factored):
        models = []
        for k, row in enumerate(variables):
            log.progress("Fitting", (index + k / len(variables)) / len(factored))
            models.append(source.model(own.zone.name, row[index], Samples.joined(row)))
        search = given or model_search(models, grid)
        search = block_search(search, grid) if on_blocks and not given else search
        krigings.append(Kriging(models, search, options.neighbours))
        searches.append({"domain": own.zone.name, **describe_search(search, grid.ndim)})
    return krigings, {
        "variogram": source.document(),
        "variogram_choices": source.choices,
        "searches": searches,
    }


def _factor_models(
    given: list[Entry] | None, factored: list[Factored], log: Log
) -> list[Entry] | None:
    """`given` as it is, unless it holds a joint model of the grades: then what that implies."""
    names = factored[0].zone.samples.names
    entries = given or []
    if not any(holds(entry.model, names) for entry in entries):
        return given
    log.info("The factors' models are derived from the joint model in --variogram.")
    derived = []
    for own in factored:
        entry = choose(entries, own.zone.name, "normal-scores", names, True)
        joint = picked(entry.model, names).with_variances(np.ones(len(names)))
        for k, name in enumerate(own.samples.names):
            model = own.factors.maf.factor_model(joint, k, name)
            derived.append(Entry(model, own.zone.name, "normal-scores", entry.flat))
    return from_document(to_document(derived), "--variogram", log)  # Rounded as when stored.


METHOD = Method(fit, _footprint)
