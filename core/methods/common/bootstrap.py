"""The doubt in the histogram, carried into any method's realizations."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...arrays import Floats, Integers, Mask
from ...deposit.problem import Problem
from ...deposit.sample_sets import FEWEST_SAMPLES
from ...progress import Log
from ...samples import Samples
from ...simulate.adjustments import Doubt, scores_by_step
from ...simulate.lattice import Lattice, interpolate
from ...simulate.runner import Seed, Simulator
from ...simulate.zones import Zone, probes
from ...spec.common import GradeOptions
from ...stats.bootstrap import ORDERS, bootstrap_deviations, extension_deviations, shape_model
from ...stats.histogram import histogram_of, normal_scores
from ...stats.multivariate.moments import matrix_root
from ...stats.variogram.model import VariogramModel
from ...stats.variogram.spread import correlations
from ..method import Fitted
from .finishing import Kriger, finished, population_of, score_models, value_table

_NODES = (2500, 20_000)  # The fewest and the most at which the samples' hold is kriged.
_STREAM = 2**32 + 1


def with_doubt(fitted: Fitted, options: GradeOptions, log: Log) -> Fitted:
    if options.fixed_histogram:
        return fitted
    problem = fitted.problem
    zones = fitted.zones
    models = score_models(problem, zones, log, fitted)
    variables = range(len(problem.samples.names))
    populations = [[population_of(zone, zones, v) for v in variables] for zone in zones]
    deviations = [
        np.array([bootstrap_deviations(z.unfolded(s.points), s.weights, model) for s in row]).T
        for z, row, model in zip(zones, populations, models, strict=True)
    ]
    fitted.model["histogram_doubt"] = [
        {"domain": zone.name, "shift": round(float(own[0, 0]), 4)}
        for zone, own in zip(zones, deviations, strict=True)
    ]
    log.info("Each realization follows its own draw of the histogram, by a spatial bootstrap.")

    def adjust(
        index: int, zone: Zone, seed: Seed, simulator: Simulator, problem: Problem
    ) -> Simulator:
        tables = np.array(
            [value_table(options, histogram_of(own, 0)) for own in populations[index]]
        )
        cells = int(zones[index].mask.sum()) * zone.mask.size // zones[index].mask.size
        most = int(np.clip(cells / 50, *_NODES))
        lattice = Lattice.over(zone.mask, cells, most)
        found = dict[bytes, Integers]()
        measured = ~np.isnan(zone.samples.values.T)
        for known in measured:
            if known.tobytes() not in found:
                found[known.tobytes()] = _freedoms(zone, known, models[index], lattice, log)
        freedoms = [found[known.tobytes()] for known in measured]
        terms = deviations[index]
        lacks = np.zeros_like(deviations[index])
        if fitted.steered and fitted.steered[index] and zone.mask.any():
            free = np.array([[part[zone.mask].mean() / 255 for part in own] for own in freedoms]).T
            lacks = fitted.steered[index] * _steered_away(zones[index], models[index], terms, free)
        roots = _roots_of_correlations(zone.population)
        mixing = np.vstack([terms[:1], (terms + lacks)[1:]])[..., None] * roots
        scores = np.array([scores_by_step(table) for table in tables])
        doubt = Doubt(
            tables, scores, freedoms, mixing, lacks[0, :, None] * roots[0], seed.child(_STREAM)
        )
        return finished(simulator, zone, doubt, tables, problem, options)

    return replace(fitted, adjustments=(*fitted.adjustments, adjust))


def _steered_away(zone: Zone, model: VariogramModel, terms: Floats, free: Floats) -> Floats:
    """Steering hides the chance differences between realizations' histograms.

    This much more of each (order, variable) makes them as large as the samples' own error.
    `free` has the means of the two freedoms.
    """
    if not (len(zone.samples) and (weights := zone.bearing[0]).any()):
        return np.zeros_like(terms)
    points, cells = (zone.unfolded(own) for own in (zone.samples.points, probes(zone, 200_000)))
    errors = extension_deviations(points, weights, cells, model)[:, None]
    return np.maximum(errors - terms * free[np.minimum(ORDERS - 1, 1)], 0) / free[1].clip(0.25)


def _freedoms(
    zone: Zone, known: Mask, model: VariogramModel, lattice: Lattice, log: Log
) -> Integers:
    kriger = Kriger(zone, known, model)

    def left_to_the_mean(places: Floats) -> Floats:
        return 1 - np.sum(kriger.weights(places, model, shape_model(model))[1], axis=2).T

    weights = np.vstack(log.each(left_to_the_mean, lattice.places(zone.grid))).clip(0, 1)
    found = np.zeros((2, *zone.mask.shape), np.uint8)
    interpolate(lattice, np.ascontiguousarray(255 * weights), zone.mask, found)
    return found


def _roots_of_correlations(samples: Samples) -> Floats:
    """(order, variable, variable): Hermite polynomials correlate as the power of their order."""
    found = np.eye(len(samples.names))
    if len(found) > 1 and not np.isnan(samples.values).all(axis=0).any():
        scored = replace(samples, values=normal_scores(samples)).take(samples.weights > 0)
        found = np.where(found, 1, np.nan_to_num(correlations(scored, FEWEST_SAMPLES)))
    return matrix_root(found ** ORDERS[:, None, None])
