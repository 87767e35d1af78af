"""Sequential indicator simulation."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..arrays import Floats, Mask
from ..deposit.problem import Problem
from ..errors import InputError
from ..progress import Log
from ..samples import Categories, Samples, with_values
from ..simd import LANES
from ..simulate.runner import Seed, Simulator
from ..simulate.sequential.indicator import Cleaner, IndicatorSimulator, Uniform
from ..simulate.sequential.steps import Keeper, Steps
from ..simulate.zones import Zone
from ..spec.kriging import Sis
from ..wording import counted, listed
from .common.kriging import NO_NEIGHBOURS, choose_krigings, path_footprint
from .common.searches import model_search
from .method import Fitted, Method

_ROUTINE_WORDS = {
    "order_relations": "the kriged probabilities were corrected by over 0.01, to sum to 1",
    "cleaned": "cleaning changed the category",
}


def fit(problem: Problem, options: Sis, log: Log) -> Fitted:
    categories = problem.samples.categories
    zones = problem.zones(log, own_histogram=bool(len(problem.samples)))
    shares = [_proportions(options, zone, categories, log) for zone in zones]
    sampled = np.array([zone.samples.indicators().any(axis=0) for zone in zones])
    present = sampled | (np.array(shares) > 0)
    indicators = _indicators(zones, categories, present)
    needed = _modelled(present)
    krigings, model = choose_krigings(options, problem, zones, indicators, "indicator", log, needed)
    codes = np.array([code for code, _ in categories])

    def prepare(index: int, zone: Zone, seed: Seed, keep: Keeper) -> Simulator:
        own = present[index]
        if own.sum() == 1:
            return Uniform(zone.mask, codes[own].item(), LANES if options.path == "shared" else 1)
        kriging = replace(krigings[index], ordinary=options.kriging == "ordinary")
        steps = Steps(zone, kriging, seed, keep)
        cleaner = None
        if options.cleaning != "none":
            shape = model_search(kriging.models, zone.grid)
            cleaner = Cleaner(zone, shape, options.cleaning, int(own.sum()), kriging.turns)
        classes = np.searchsorted(codes[own], zone.samples.values[:, 0])
        simulator = IndicatorSimulator(steps, classes, codes[own], shares[index][own], cleaner)
        if _may_steer(options, zone, log):
            simulator.steer(lambda _: log.check())
        return simulator

    return Fitted(problem, zones, prepare, model, NO_NEIGHBOURS, _ROUTINE_WORDS)


def _may_steer(options: Sis, zone: Zone, log: Log) -> bool:
    if options.free_proportions or options.proportions:
        return not options.free_proportions
    if zone.population is zone.samples and not (covered := zone.bearing[1]):
        log.info(
            f"The grid covers only part of the samples{f' in {zone.name}' if zone.name else ''}, "
            "so the realizations are not steered to the proportions of them all."
        )
    return zone.population is zone.samples and covered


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


METHOD = Method(fit, path_footprint)
