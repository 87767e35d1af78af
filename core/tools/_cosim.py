"""Cosimulation under inequality constraints."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import Mask
from ..errors import InputError
from ..io.samples import SampleFile, read_sample_file
from ..io.variogram_files import read_models
from ..progress import Log
from ..result import Result
from ..samples import Samples
from ..simulate.cosim.hierarchy import Hierarchy
from ..simulate.cosim.simulator import Cosimulator
from ..simulate.cosim.steps import JointSteps
from ..simulate.runner import Seed, Simulator
from ..simulate.sequential.steps import BYTES_A_CELL
from ..simulate.zones import Zone
from ..spec.cosim import Cosim
from ..stats.cokriging import collocated_weights, full_weights, multicollocated_weights
from ..wording import counted, listed
from ._cosim_constraints import Breaches, choose_links, describe_links, warn_of_negatives
from ._cosim_scales import gaussian_scales, sampled_scales
from ._steps.job import Job, tool
from ._steps.sequences import NO_NEIGHBOURS, choose_krigings, keeper
from ._steps.simulation import Method, Prepare, demand_of, simulate
from ._steps.site import Site, read_site
from ._steps.zoning import report_unheld, split_site

_MOST_EQUATIONS = 1000
_CONSTRAINED = ("stepwise", "rejection")
_COKRIGING = {
    "stepwise": full_weights,
    "rejection": multicollocated_weights,
    "collocated": collocated_weights,
    "multicollocated": multicollocated_weights,
    "full": full_weights,
}
_FALLBACKS = {
    "no_neighbours": NO_NEIGHBOURS,
    "no_room": "the line allowed no value within the samples' range, so the value is on the line",
    "made_room": "a sample's missing value was moved onto the line, to leave room for its others",
    "beyond_line": "a value is beyond its line, which this method does not enforce",
}
_ROUTINES = {"redrawn": "a draw was beyond its line, and was drawn again"}


@tool(Cosim)
def cosim(options: Cosim, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`."""
    log, constrained = job.log, options.method in _CONSTRAINED
    file = None if options.samples is None else read_sample_file(options, log, hole=options.hole)
    names = file.names if file else _modelled_names(options, log)
    _check_size(options, names)
    links = choose_links(options, names, file, log)
    breaches = Breaches(links, names, options.breaches if constrained else "keep", log)
    site = _read_site(options, job, file, names, breaches)
    if constrained:
        warn_of_negatives(links, site.samples.values, names, log)
    zones = split_site(site, options, log, own_histogram=file is not None)
    if options.sampled_cells == "hold":
        report_unheld(site, zones, log, "condition without showing in it")
    prepare, model = _prepare(options, site, zones, links, log)
    constraints = describe_links(links, names)
    method = Method(prepare, model | {"constraints": constraints}, _FALLBACKS, _ROUTINES)
    result = simulate(options, job, site, zones, method)
    result.update(
        constraints=constraints, breaches=breaches.count, breaching_samples=breaches.listing
    )
    return result


def _modelled_names(options: Cosim, log: Log) -> tuple[str, ...]:
    if options.variogram is None:
        raise InputError("A run without --samples has nothing to fit to. Give --variogram.")
    model = read_models(options.variogram, log)[0].model
    numbered = (f"value_{number + 1}" for number in range(len(model.nugget)))
    return tuple(dict.fromkeys(options.value or model.variables or numbered))


def _check_size(options: Cosim, names: tuple[str, ...]) -> None:
    if len(names) < 2:
        raise InputError(
            f"There is one variable, '{names[0]}'. Give --value two or more fields, or use sgs."
        )
    if options.neighbours * len(names) > _MOST_EQUATIONS:
        raise InputError(
            f"{options.neighbours} neighbours of {len(names)} variables make more than "
            f"{_MOST_EQUATIONS:,} equations a cell. Use --neighbours "
            f"{_MOST_EQUATIONS // len(names)} or fewer."
        )


def _read_site(
    options: Cosim, job: Job, file: SampleFile | None, names: tuple[str, ...], breaches: Breaches
) -> Site:
    """Breaches are settled by row, and again where merging rows has made a new pair."""
    demand = demand_of(options, job, BYTES_A_CELL * len(names), len(names))
    if file is None:
        site = read_site(replace(options, value=None), None, demand, job.log)
        nothing = Samples.at(np.empty((0, site.samples.ndim)), np.empty(0), names)
        return replace(site, samples=nothing)
    points = file.coordinates.points[:, : 2 + file.has_z]
    file = replace(file, values=breaches.settled(file.values, points, file.table.where))
    site = read_site(options, file, demand, job.log)
    if options.method not in _CONSTRAINED:
        return site
    points = site.samples.points[:, : site.samples.ndim]

    def where(merged: Mask) -> str:
        places = (f"({', '.join(f'{axis:.10g}' for axis in point)})" for point in points[merged])
        return f"merged from several rows at {listed(places, 5)}"

    values = breaches.settled(site.samples.values, points, where)
    if partial := int(np.isnan(values).any(axis=1).sum()):
        job.log.info(
            f"{counted(partial, 'sample')} without some of the values will condition with the rest."
        )
    return replace(site, samples=replace(site.samples, values=values))


def _prepare(
    options: Cosim, site: Site, zones: list[Zone], links: Hierarchy, log: Log
) -> tuple[Prepare, dict[str, Any]]:
    """What makes each zone's simulator, and the models to record."""
    scales, scored, transform = [], [zone.samples for zone in zones], "normal-scores"
    if len(site.samples):
        scales = sampled_scales(options, site, zones, links, log)
        scored = [replace(z, values=s.scores(z)) for z, s in zip(scored, scales, strict=True)]
    else:
        if options.method == "stepwise" and any(link.line for link in links):
            raise InputError(
                "The stepwise method takes the relation of the variables from --samples. "
                "Give them, or use --method rejection."
            )
        kinds = {entry.transform for entry in read_models(options.variogram, log)}
        transform = transform if kinds == {transform} else "raw"
    krigings, recorded = choose_krigings(options, site, zones, [scored], transform, log)
    keep = keeper(options, site, log)

    def prepare(zone: Zone, seed: Seed) -> Simulator:
        index = zones.index(zone)
        (model,) = krigings[index].models
        standard = model.with_variances(np.ones(len(model.variables)))
        own = scales[index] if scales else gaussian_scales(np.sqrt(np.diag(model.sills)))
        kriging = replace(krigings[index], models=[standard])
        steps = JointSteps(zone, kriging, _COKRIGING[options.method], seed, keep)
        constrained = options.method in _CONSTRAINED
        log.check()
        return Cosimulator(steps, zone.samples, own.correlated(standard.sills), links, constrained)

    return prepare, recorded
