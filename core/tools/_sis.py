"""Sequential indicator simulation."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..arrays import Floats, Mask
from ..errors import InputError
from ..io.categories import MOST_CATEGORIES
from ..io.samples import read_sample_file
from ..io.variogram_files import read_models
from ..progress import Log
from ..result import Result
from ..samples import Categories, Samples
from ..simd import LANES
from ..simulate.runner import Seed, Simulator
from ..simulate.sequential.cleaning import Cleaner
from ..simulate.sequential.indicator import IndicatorSimulator, Uniform
from ..simulate.sequential.steps import BYTES_A_CELL, Steps
from ..simulate.zones import Zone, bearing_weights
from ..spec.kriging import Sis
from ..wording import counted, listed
from ._steps.job import Job, tool
from ._steps.searches import model_search
from ._steps.sequences import NO_NEIGHBOURS, choose_krigings, keeper, with_values
from ._steps.simulation import Method, demand_of, simulate
from ._steps.site import read_site
from ._steps.zoning import report_unheld, split_site

_FALLBACK_WORDS = {"no_neighbours": NO_NEIGHBOURS}
_ROUTINE_WORDS = {
    "order_relations": "the kriged probabilities were corrected by over 0.01, to sum to 1",
    "cleaned": "cleaning changed the category",
}


@tool(Sis)
def sis(options: Sis, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`."""
    log, file = job.log, None
    if options.samples is not None:
        file = read_sample_file(options, log, categorical=True, hole=options.hole)
    categories = file.categories if file else _unsampled_categories(options, log)
    site = read_site(options, file, demand_of(options, job, BYTES_A_CELL), log, None, "category")
    site = replace(site, samples=replace(site.samples, categories=categories))
    zones = split_site(site, options, log, own_histogram=file is not None)
    if options.sampled_cells == "hold":
        report_unheld(site, zones, log, "condition without showing in it")
    shares = [_proportions(options, zone, categories, log) for zone in zones]
    sampled = np.array([zone.samples.indicators().any(axis=0) for zone in zones])
    present = sampled | (np.array(shares) > 0)
    indicators, needed = _indicators(zones, categories, present), _modelled(present)
    krigings, model = choose_krigings(options, site, zones, indicators, "indicator", log, needed)
    codes = np.array([code for code, _ in categories])
    keep = keeper(options, site, log)

    def prepare(zone: Zone, seed: Seed) -> Simulator:
        index = zones.index(zone)
        own = present[index]
        if own.sum() == 1:
            return Uniform(zone.mask, codes[own].item(), LANES if options.path == "shared" else 1)
        kriging = replace(krigings[index], ordinary=options.kriging == "ordinary")
        steps, cleaner = Steps(zone, kriging, seed, keep), None
        if options.cleaning != "none":
            shape = model_search(kriging.models, zone.grid)
            cleaner = Cleaner(zone, shape, options.cleaning, int(own.sum()), kriging.turns)
        classes = np.searchsorted(codes[own], zone.samples.values[:, 0])
        simulator = IndicatorSimulator(steps, classes, codes[own], shares[index][own], cleaner)
        if _may_steer(options, zone, log):
            simulator.steer(lambda _: log.check())
        return simulator

    method = Method(prepare, model, _FALLBACK_WORDS, _ROUTINE_WORDS)
    return simulate(options, job, site, zones, method)


def _may_steer(options: Sis, zone: Zone, log: Log) -> bool:
    if options.free_proportions or options.proportions:
        return not options.free_proportions
    if zone.population is zone.samples and not (covered := bearing_weights(zone)[1]):
        log.info(
            f"The grid covers only part of the samples{f' in {zone.name}' if zone.name else ''}, "
            "so the realizations are not steered to the proportions of them all."
        )
    return zone.population is zone.samples and covered


def _unsampled_categories(options: Sis, log: Log) -> Categories:
    """They take their names from the models, if those name as many; else they count from 1."""
    if not options.proportions or options.variogram is None:
        raise InputError("A run without --samples needs --proportions and --variogram. Give both.")
    count = len(options.proportions)
    if not 2 <= count <= MOST_CATEGORIES:
        raise InputError(f"Give --proportions from 2 to {MOST_CATEGORIES} shares.")
    names = {n for entry in read_models(options.variogram, log) for n in entry.model.variables}
    if len(names) != count:
        names = {str(code) for code in range(1, count + 1)}
    if all(name.removeprefix("-").isdecimal() for name in names):
        return tuple(sorted((int(name), name) for name in names))
    return tuple(enumerate(sorted(names, key=str.casefold), 1))


def _proportions(options: Sis, zone: Zone, categories: Categories, log: Log) -> Floats:
    names = [name for _, name in categories]
    if options.proportions:
        shares = np.array(options.proportions)
        if (
            len(shares) != len(names)
            or min(abs(shares.sum() - 1), abs(shares.sum() / 100 - 1)) > 0.02
        ):
            raise InputError(
                f"--proportions has {counted(len(shares), 'share')} that sum to {shares.sum():g}. "
                f"Give one for each of {listed(names)}, summing to 1 or to 100."
            )
    else:
        shares = zone.population.weights @ zone.population.indicators()
    shares = shares / shares.sum()
    shown = listed(f"{n} {share:.1%}" for n, share in zip(names, shares, strict=True) if share)
    log.info(f"The proportions{f' in {zone.name}' if zone.name else ''} are {shown}.")
    return shares


def _indicators(
    zones: list[Zone], categories: Categories, present: Mask
) -> list[list[Samples | None]]:
    """For each category, its indicator in the zones that have it; in all, if those are bare."""
    bare = ~present[[len(zone.samples) > 0 for zone in zones]].any(axis=0)
    return [
        [
            with_values(zone.samples, zone.samples.values == code, name) if wanted else None
            for zone, wanted in zip(zones, column, strict=True)
        ]
        for (code, name), column in zip(categories, (present | bare).T, strict=True)
    ]


def _modelled(present: Mask) -> Mask:
    """Two categories are each other's complement, so one model serves both. One needs none."""
    counts = present.sum(axis=1, keepdims=True)
    return present & ((counts > 2) | ((counts == 2) & (present.cumsum(axis=1) == 1)))
