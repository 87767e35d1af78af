"""Sequential Gaussian simulation."""

from __future__ import annotations

from ..arrays import Floats
from ..deposit.problem import Problem
from ..errors import InputError
from ..progress import Log
from ..samples import with_values
from ..simulate.runner import Seed, Simulator
from ..simulate.sequential.gaussian import TABLE_SCORES, GaussianSimulator
from ..simulate.sequential.steps import Keeper, Kriging, Steps
from ..simulate.zones import Zone
from ..spec.kriging import Sgs
from ..stats.histogram import back_transform, histogram_of, normal_scores
from .common.finishing import check_tails
from .common.kriging import (
    NO_NEIGHBOURS,
    choose_krigings,
    on_points,
    path_footprint,
    stored_transform,
)
from .method import Fitted, Method


def fit(problem: Problem, options: Sgs, log: Log) -> Fitted:
    sampled = bool(len(problem.samples))
    knows_all = options.transform == "raw" and options.mean is not None
    zones = problem.zones(log, own_histogram=sampled and not knows_all)
    scored = sampled and options.transform == "normal-scores"
    _check_histogram(options, zones, scored)
    transformed = [
        with_values(z.samples, normal_scores(z.samples, z.population)) if scored else z.samples
        for z in zones
    ]
    transform = options.transform if sampled else stored_transform(problem)
    krigings, model = choose_krigings(options, problem, zones, [transformed], transform, log)

    def prepare(index: int, zone: Zone, seed: Seed, keep: Keeper) -> Simulator:
        scores = transformed[index].values[:, 0]
        values = zone.samples.values[:, 0]
        back: Floats | float
        if scored:
            histogram = histogram_of(zone.population, 0)
            back = back_transform(histogram, TABLE_SCORES, options.minimum, options.maximum)
        else:
            back = _mean(options, zone)
            scores = scores - back

        def make(points: Zone, kriging: Kriging) -> Simulator:
            return GaussianSimulator(Steps(points, kriging, seed, keep), scores, values, back)

        return on_points(problem, zone, krigings[index], make)

    return Fitted(problem, zones, prepare, model, NO_NEIGHBOURS)


def _mean(options: Sgs, zone: Zone) -> float:
    if options.mean is not None or not len(zone.population):
        return float(options.mean or 0)
    return histogram_of(zone.population, 0).mean


def _check_histogram(options: Sgs, zones: list[Zone], scored: bool) -> None:
    low = options.minimum
    high = options.maximum
    if not scored:
        if low is not None or high is not None:
            raise InputError(
                "--minimum and --maximum bound the samples' histogram, which a raw or "
                "unconditional run does not use. Leave them out."
            )
        return
    if options.mean is not None:
        raise InputError("Normal scores take their mean from the samples. Leave --mean out.")
    check_tails(options, zones)


METHOD = Method(fit, path_footprint)
