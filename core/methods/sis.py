"""Sequential indicator simulation."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Floats, Integers, Mask
from ..deposit.problem import Problem
from ..errors import InputError
from ..progress import Log
from ..samples import Categories, Samples, with_values
from ..simd import LANES
from ..simulate.adjustments import Finishing
from ..simulate.runner import Seed
from ..simulate.sequential.indicator import Cleaner, IndicatorSimulator, Uniform
from ..simulate.sequential.steps import BYTES_A_CELL, Keeper, Kriging, PathSteps
from ..simulate.zones import Part, Zone
from ..wording import counted, listed
from .common.kriging import NO_NEIGHBOURS, PathRules, choose_krigings
from .common.unfolding import unfold
from .common.variograms import model_search
from .method import Fitted, Method, Promise

_ROUTINES = {
    "order_relations": "the kriged probabilities were corrected by over 0.01, to sum to 1",
    "cleaned": "cleaning changed the category",
}


def fit(
    problem: Problem,
    log: Log,
    *,
    kriging: str = "simple",
    cleaning: str = "none",
    proportions: Any = None,
    free_proportions: bool = False,
    neighbours: int = 24,
    path: str = "shared",
    sampled_cells: str = "auto",
    search_radius: Any = None,
    search_angles: Any = None,
    follow_domains: bool = False,
    fixed_anisotropy: bool = False,
) -> Fitted:
    rules = PathRules(neighbours, path, sampled_cells, search_radius, search_angles, follow_domains)
    problem, unfolding = unfold(problem, follow_domains, fixed_anisotropy, search_radius, log)
    categories = problem.samples.categories
    zones = problem.zones(log, bool(len(problem.samples)))
    shares = np.array([_proportions(proportions, zone, categories, log) for zone in zones])
    present = np.array([zone.samples.indicators().any(axis=0) for zone in zones]) | (shares > 0)
    indicators = _indicators(zones, categories, present)
    krigings, variograms, record = choose_krigings(
        problem, zones, indicators, "indicator", rules, log, _modelled(present)
    )
    codes = np.array([code for code, _ in categories])
    steering = "never" if free_proportions else "always" if proportions else "if covered"
    models = [
        IndicatorModel(
            replace(zone_kriging, ordinary=kriging == "ordinary"),
            codes[found],
            zone_shares[found],
            cleaning,
            steering,
        )
        for zone_kriging, zone_shares, found in zip(krigings, shares, present, strict=True)
    ]
    promise = Promise.of(problem)
    fitted = Fitted(
        "sis", problem, zones, models, record, promise, NO_NEIGHBOURS, _ROUTINES, variograms
    )
    return fitted.recording(unfolding=unfolding)


@dataclass(frozen=True, eq=False)
class IndicatorModel:
    kriging: Kriging
    codes: Integers  # Of the categories in the zone.
    proportions: Floats
    cleaning: str
    steering: str

    def condition(self, zone: Zone, seed: Seed, keep: Keeper, log: Log) -> Part:
        """A new sample of a category that the zone lacked fills only its cell."""
        kriging = self.kriging
        modelled = np.isin(zone.samples.values[:, 0], self.codes)
        holds = "all" if kriging.hold_samples else "centred"
        finishing = [] if modelled.all() else [Finishing(zone, holds)]
        if len(self.codes) == 1:
            lanes = LANES if kriging.shared_path else 1
            return Part(zone, Uniform(zone.mask, self.codes.item(), lanes), finishing)
        known = replace(zone, samples=zone.samples.take(modelled))
        steps = PathSteps(known, kriging, seed, keep)
        cleaner = None
        if self.cleaning != "none":
            shape = model_search(kriging.models, zone.grid)
            cleaner = Cleaner(known, shape, self.cleaning, len(self.codes), kriging.turns)
        classes = np.searchsorted(self.codes, known.samples.values[:, 0])
        simulator = IndicatorSimulator(steps, classes, self.codes, self.proportions, cleaner)
        if self._may_steer(zone, log):
            simulator.steer(lambda _: log.check())
        return Part(zone, simulator, finishing)

    def _may_steer(self, zone: Zone, log: Log) -> bool:
        if self.steering != "if covered":
            return self.steering == "always"
        if zone.population is not zone.samples:
            return False
        _, covered = zone.cell_weights
        if not covered:
            log.info(
                f"The grid covers only part of the samples{zone.where}, "
                "so the realizations are not steered to the proportions of them all."
            )
        return covered


def _proportions(given: Any, zone: Zone, categories: Categories, log: Log) -> Floats:
    names = [name for _, name in categories]
    if given:
        shares = np.array(given)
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
    log.info(f"The proportions{zone.where} are {shown}.")
    return shares


def _indicators(
    zones: list[Zone], categories: Categories, present: Mask
) -> list[list[Samples | None]]:
    """For each category, its indicator in the zones that have it, or in all if those are empty."""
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


METHOD = Method(fit, BYTES_A_CELL, categorical=True)
