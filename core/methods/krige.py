"""Kriging, as a forecast: a normal distribution with its estimate and its variance."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Floats, Mask
from ..deposit.problem import Problem
from ..errors import InputError
from ..grid import centres
from ..progress import Log
from ..samples import NO_HOLE, Samples
from ..simulate.runner import Batch, Seed, Tick
from ..simulate.sequential.steps import Keeper
from ..simulate.zones import Part, Zone
from ..stats.hidden_holes import HoleKriger
from ..stats.kriging import Covariance
from ..stats.variogram.model import VariogramModel
from ..wording import counted
from .common.variograms import ModelSource, given_search, model_search
from .method import Fitted, Method, Promise


def fit(
    problem: Problem,
    log: Log,
    *,
    kriging: str = "ordinary",
    mean: float | None = None,
    neighbours: int = 32,
    samples_per_hole: int | None = None,
    search_radius: Any = None,
    search_angles: Any = None,
) -> Fitted:
    if mean is not None and kriging == "ordinary":
        raise InputError("Ordinary kriging finds its own mean. Set --kriging simple to use --mean.")
    zones = problem.zones(log, False, cascade=False)
    pooled = Samples.joined([zone.samples for zone in zones])
    source = ModelSource(problem.secondary.variograms, "raw", log)
    models = []
    for zone in zones:
        samples = zone.samples
        if not len(samples):
            log.warning(f"{zone.name} has no samples, so its cells are nodata.")
            models.append(KrigingModel(None))
            continue
        variogram = source.model(zone.name, samples, pooled)
        given = given_search(search_radius, search_angles, zone.grid)
        search = given or model_search([variogram], zone.grid)
        most = _most_a_hole(samples, samples_per_hole, neighbours, log)
        centre = mean
        if kriging == "simple" and mean is None:
            weights = samples.weights if samples.weights.any() else None
            centre = float(np.average(samples.values[:, 0], weights=weights))
        kriger = HoleKriger(samples, search, given is not None, neighbours, most, centre)
        models.append(KrigingModel((kriger, variogram)))
    if not len(pooled):
        raise InputError("No domain on the grid has a sample. Check the domains and the grid.")
    record = {"variogram": source.document()}
    return Fitted("krige", problem, zones, models, record, Promise.of(problem))


@dataclass(frozen=True, eq=False)
class KrigingModel:
    fit: tuple[HoleKriger, VariogramModel] | None  # None in a zone without samples.

    def condition(self, zone: Zone, seed: Seed, keep: Keeper, log: Log) -> Part:
        moments = np.full((2, np.count_nonzero(zone.mask)), np.nan)
        if self.fit:
            kriger, variogram = self.fit
            places = centres(zone.grid, np.argwhere(zone.mask))
            kriger = replace(kriger, samples=zone.samples)
            moments[:] = kriger.estimate(places, Covariance.of(variogram))
        return Part(
            zone, _Draws(zone.mask, moments[0], np.sqrt(moments[1]), seed, moments.shape[1])
        )


@dataclass(frozen=True, eq=False)
class _Draws:
    """Each cell is drawn by itself, so these are forecasts and no realizations."""

    mask: Mask
    estimates: Floats
    deviations: Floats
    seed: Seed
    nodes: int
    lanes: int = 1

    def realize(self, numbers: range, tick: Tick) -> Batch:
        values = np.full(self.mask.shape, np.nan, np.float32)
        generator = self.seed.child(numbers[0]).generator()
        values[self.mask] = self.estimates + self.deviations * generator.normal(size=self.nodes)
        tick(self.nodes)
        return Batch(values[None, None], Counter())


def _most_a_hole(samples: Samples, given: int | None, neighbours: int, log: Log) -> int:
    holes = np.unique(samples.holes[samples.holes != NO_HOLE])
    if given and not len(holes):
        raise InputError("The samples name no drillholes to limit. Give their field as --hole.")
    if given or samples.ndim == 2 or len(holes) < 4:
        return given or neighbours
    most = -(-neighbours // 4)
    log.info(f"Each estimate takes at most {counted(most, 'sample')} from one drillhole.")
    return most


METHOD = Method(fit, 32, joint=False)
