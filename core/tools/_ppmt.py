"""Simulation through the projection pursuit multivariate transform."""

from __future__ import annotations

import math
from dataclasses import replace

from ..io.samples import read_sample_file
from ..result import Result
from ..simulate.blocks import Averaged, refined_cells, refined_zone
from ..simulate.factors.points import PointSimulator
from ..simulate.runner import Seed, Simulator
from ..simulate.sequential.steps import BYTES_A_CELL, Steps
from ..simulate.zones import Zone
from ..spec.multivariate import Ppmt
from ._steps.factors import by_factor, describe_factors, factor_zones, plot_factors
from ._steps.job import Job, tool
from ._steps.sequences import NO_NEIGHBOURS, choose_krigings, keeper, splits_of
from ._steps.simulation import Method, demand_of, simulate
from ._steps.site import read_site
from ._steps.variables import require_several
from ._steps.zoning import report_unheld, split_site


@tool(Ppmt)
def ppmt(options: Ppmt, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`."""
    log = job.log
    file = read_sample_file(options, log, hole=options.hole)
    require_several(file.names, "sgs")
    size, points = len(file.names), math.prod(splits_of(options.discretization))
    site = read_site(options, file, demand_of(options, job, BYTES_A_CELL * size, size, points), log)
    splits, zones = splits_of(options.discretization, site.grid), split_site(site, options, log)
    if points == 1 and options.sampled_cells == "hold":
        report_unheld(site, zones, log, "condition without showing in it")
    factored = factor_zones(options, site, zones, log, pursue=True)
    variables = by_factor(factored)
    krigings, model = choose_krigings(options, site, zones, variables, "normal-scores", log)
    plot_factors(factored, [kriging.models for kriging in krigings], job)
    keep = keeper(options, site, log)

    def prepare(zone: Zone, seed: Seed) -> Simulator:
        index = zones.index(zone)
        kriging = krigings[index]
        if points > 1:
            turns = None if kriging.turns is None else refined_cells(kriging.turns, splits)
            zone, kriging = refined_zone(zone, splits), replace(kriging, turns=turns)
        steps = Steps(zone, kriging, seed, keep)
        simulator = PointSimulator(steps, factored[index].factors, zone.samples.values, seed)
        return Averaged(simulator, splits) if points > 1 else simulator

    model["factors"] = [describe_factors(own) for own in factored]
    if points > 1:
        model["discretization"] = list(splits)
    method = Method(prepare, model, {"no_neighbours": NO_NEIGHBOURS})
    return simulate(options, job, site, zones, method)
