"""Kriging, as a forecast: a normal distribution with its estimate and its variance."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Mask
from ..deposit.problem import Problem
from ..errors import InputError
from ..grid import centres
from ..progress import Log
from ..samples import NO_HOLE, Samples
from ..simulate.runner import Batch, Seed, Simulator, Tick
from ..simulate.sequential.steps import Keeper
from ..simulate.zones import Zone
from ..spec.kriging import Krige
from ..stats.estimation import Estimator
from ..stats.kriging import Covariance
from ..stats.variogram.model import VariogramModel
from ..wording import counted
from .common.searches import given_search, model_search
from .common.variograms import ModelSource
from .method import Fitted, Footprint, Method


def fit(problem: Problem, options: Krige, log: Log) -> Fitted:
    """The workings hold the estimator and the model of each zone that has samples."""
    if options.mean is not None and options.kriging == "ordinary":
        raise InputError("Ordinary kriging finds its own mean. Set --kriging simple to use --mean.")
    zones = problem.zones(log, own_histogram=False, cascade=False)
    pooled = Samples.joined([zone.samples for zone in zones])
    source = ModelSource(problem.secondary.variograms, "raw", log)
    found = {}
    for index, zone in enumerate(zones):
        if len(zone.samples):
            model = source.model(zone.name, zone.samples, pooled)
            found[index] = _estimator(options, zone, model, log), model
        else:
            log.warning(f"{zone.name} has no samples, so its cells are nodata.")
    if not found:
        raise InputError("No domain on the grid has a sample. Check the domains and the grid.")

    def prepare(index: int, zone: Zone, seed: Seed, _: Keeper) -> Simulator:
        moments = np.full((2, np.count_nonzero(zone.mask)), np.nan)
        if index in found:
            estimator, model = found[index]
            places = centres(zone.grid, np.argwhere(zone.mask))
            moments[:] = estimator.estimate(places, Covariance.of(model))
        return _Draws(zone.mask, moments[0], np.sqrt(moments[1]), seed, moments.shape[1])

    return Fitted(problem, zones, prepare, {"variogram": source.document()}, {}, workings=found)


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


def _estimator(options: Krige, zone: Zone, model: VariogramModel, log: Log) -> Estimator:
    samples = zone.samples
    given = given_search(options, zone.grid)
    most = options.samples_per_hole or options.neighbours
    holes = np.unique(samples.holes[samples.holes != NO_HOLE])
    if options.samples_per_hole and not len(holes):
        raise InputError("The samples name no drillholes to limit. Give their field as --hole.")
    if not options.samples_per_hole and samples.ndim == 3 and len(holes) >= 4:
        most = -(-options.neighbours // 4)
        log.info(f"Each estimate takes at most {counted(most, 'sample')} from one drillhole.")
    mean = options.mean
    if options.kriging == "simple" and mean is None:
        weights = samples.weights if samples.weights.any() else None
        mean = float(np.average(samples.values[:, 0], weights=weights))
    search = given or model_search([model], zone.grid)
    return Estimator(samples, search, given is not None, options.neighbours, most, mean)


METHOD = Method(fit, lambda *_: Footprint(32))
