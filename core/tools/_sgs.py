"""Sequential Gaussian simulation."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..io.samples import read_sample_file
from ..io.variogram_files import read_models
from ..progress import Log
from ..result import Result
from ..simulate.blocks import Averaged, refined_cells, refined_zone
from ..simulate.runner import Seed, Simulator
from ..simulate.sequential.gaussian import TABLE_SCORES, GaussianSimulator
from ..simulate.sequential.steps import BYTES_A_CELL, Steps
from ..simulate.zones import Zone
from ..spec.kriging import Sgs
from ..stats.normal_scores import back_transform, histogram_of, normal_scores
from ._steps.job import Job, tool
from ._steps.sequences import NO_NEIGHBOURS, choose_krigings, keeper, splits_of, with_values
from ._steps.simulation import Method, Prepare, demand_of, simulate
from ._steps.site import Site, read_site
from ._steps.zoning import report_unheld, split_site


@tool(Sgs)
def sgs(options: Sgs, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`."""
    log = job.log
    if options.samples is None and options.variogram is None:
        raise InputError("A run without --samples has nothing to fit to. Give --variogram.")
    file = None if options.samples is None else read_sample_file(options, log, hole=options.hole)
    points = math.prod(splits_of(options.discretization))
    site = read_site(options, file, demand_of(options, job, BYTES_A_CELL, points=points), log)
    knows_all = options.transform == "raw" and options.mean is not None
    zones = split_site(site, options, log, own_histogram=file is not None and not knows_all)
    if points == 1 and options.sampled_cells == "hold":
        report_unheld(site, zones, log, "condition without showing in it")
    prepare, model = prepare_gaussian(options, site, zones, log)
    method = Method(prepare, model, {"no_neighbours": NO_NEIGHBOURS})
    return simulate(options, job, site, zones, method)


def prepare_gaussian(
    options: Sgs, site: Site, zones: list[Zone], log: Log
) -> tuple[Prepare, dict[str, Any]]:
    """What makes each zone's simulator, and the models to record."""
    splits = splits_of(options.discretization, site.grid)
    scored = bool(len(site.samples)) and options.transform == "normal-scores"
    _check_histogram(options, zones, scored)
    transformed = [
        with_values(z.samples, normal_scores(z.samples, z.population)) if scored else z.samples
        for z in zones
    ]
    transform = options.transform if len(site.samples) else _stored_transform(options, log)
    krigings, model = choose_krigings(options, site, zones, [transformed], transform, log)
    keep = keeper(options, site, log)

    if max(splits) > 1:
        model["discretization"] = list(splits)

    def prepare(zone: Zone, seed: Seed) -> Simulator:
        index = zones.index(zone)
        kriging, scores = krigings[index], transformed[index].values[:, 0]
        back: Floats | float
        if scored:
            histogram = histogram_of(zone.population, 0)
            back = back_transform(histogram, TABLE_SCORES, options.minimum, options.maximum)
        else:
            back = _mean(options, zone)
            scores = scores - back
        if blocks := max(splits) > 1:
            turns = None if kriging.turns is None else refined_cells(kriging.turns, splits)
            zone, kriging = refined_zone(zone, splits), replace(kriging, turns=turns)
        steps = Steps(zone, kriging, seed, keep)
        simulator = GaussianSimulator(steps, scores, zone.samples.values[:, 0], back)
        return Averaged(simulator, splits) if blocks else simulator

    return prepare, model


def _stored_transform(options: Sgs, log: Log) -> str:
    """Without samples the model is simulated as it is, whatever it was fitted to."""
    kinds = {entry.transform for entry in read_models(options.variogram, log)}
    return "normal-scores" if "normal-scores" in kinds and not kinds & {"", "raw"} else "raw"


def _mean(options: Sgs, zone: Zone) -> float:
    if options.mean is not None or not len(zone.population):
        return float(options.mean or 0)
    return histogram_of(zone.population, 0).mean


def _check_histogram(options: Sgs, zones: list[Zone], scored: bool) -> None:
    low, high = options.minimum, options.maximum
    if not scored:
        if low is not None or high is not None:
            raise InputError(
                "--minimum and --maximum bound the samples' histogram, which a raw or "
                "unconditional run does not use. Leave them out."
            )
        return
    if options.mean is not None:
        raise InputError("Normal scores take their mean from the samples. Leave --mean out.")
    values = np.concatenate([zone.population.values[:, 0] for zone in zones])
    if (low is not None and low > values.min()) or (high is not None and high < values.max()):
        raise InputError(
            f"The samples run from {values.min():g} to {values.max():g}. Give --minimum and "
            "--maximum beyond that, or cap the samples first."
        )
