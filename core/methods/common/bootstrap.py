"""The spatial bootstrap, which carries the uncertainty of the histogram into realizations."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...arrays import Floats, Integers, Mask
from ...deposit.sample_sets import FEWEST_SAMPLES
from ...progress import Log
from ...samples import Samples
from ...simulate.adjustments import HistogramDraws, scores_by_step
from ...simulate.lattice import Lattice, interpolate
from ...simulate.runner import Seed
from ...simulate.zones import Zone, probes
from ...stats.bootstrap import ORDERS, bootstrap_deviations, extension_deviations, shape_model
from ...stats.histogram import histogram_of, normal_scores
from ...stats.multivariate.moments import matrix_root
from ...stats.variogram.model import VariogramModel
from ...stats.variogram.spread import correlations
from ..method import Fitted
from .kriging import SimpleKriging, Tails, value_table
from .variograms import population_of

_NODES = (2500, 20_000)  # The fewest and the most at which the weight of the mean is kriged.
_STREAM = 2**32 + 1


@dataclass(frozen=True, eq=False)
class ZoneBootstrap:
    """How uncertain one zone's histograms are."""

    zone: Zone
    model: VariogramModel  # Of normal scores.
    tables: Floats  # (variable, score)
    deviations: Floats  # (order, variable): of the Hermite terms of the histogram's error.
    roots: Floats  # (order, variable, variable): of the correlations between those terms.
    steered: float  # How firmly the method holds a realization to one histogram.

    def draws(self, zone: Zone, seed: Seed, log: Log) -> HistogramDraws:
        """For the cells and the conditioning samples of `zone`."""
        cells = self.zone.cells_on(zone)
        lattice = Lattice.over(zone.mask, cells, int(np.clip(cells / 50, *_NODES)))
        measured = ~np.isnan(zone.samples.values.T)
        patterns = {known.tobytes(): known for known in measured}
        by_pattern = {
            key: _weights_of_mean(zone, known, self.model, lattice, log)
            for key, known in patterns.items()
        }
        weights = [by_pattern[known.tobytes()] for known in measured]
        extra = np.zeros_like(self.deviations)
        if self.steered:
            means = [[part[zone.mask].mean() / 255 for part in pair] for pair in weights]
            extra = self.steered * self._lost_to_steering(np.array(means).T)
        terms = np.vstack([self.deviations[:1], (self.deviations + extra)[1:]])
        return HistogramDraws(
            self.tables,
            np.array([scores_by_step(table) for table in self.tables]),
            weights,
            terms[..., None] * self.roots,
            extra[0, :, None] * self.roots[0],
            seed.child(_STREAM),
        )

    def _lost_to_steering(self, weights_of_mean: Floats) -> Floats:
        """Steering hides the chance differences between realizations' histograms.

        This much more of each (order, variable) brings them up to the extension variance.
        """
        zone = self.zone
        if not len(zone.samples) or not zone.cell_weights[0].any():
            return np.zeros_like(self.deviations)
        points = zone.unfolded(zone.samples.points)
        cells = zone.unfolded(probes(zone, 200_000))
        errors = extension_deviations(points, zone.cell_weights[0], cells, self.model)[:, None]
        shown = self.deviations * weights_of_mean[np.minimum(ORDERS - 1, 1)]
        return np.maximum(errors - shown, 0) / weights_of_mean[1].clip(0.25)


def fit_bootstrap(
    fitted: Fitted, models: Sequence[VariogramModel], tails: Tails, log: Log
) -> tuple[list[ZoneBootstrap], list[dict[str, Any]]]:
    """Each zone's bootstrap, and what to record of them."""
    zones = fitted.zones
    bootstraps = []
    record = []
    for zone, model, steered in zip(zones, models, fitted.steered or [0] * len(zones), strict=True):
        populations = [population_of(zone, zones, v) for v in range(len(zone.samples.names))]
        tables = np.array([value_table(histogram_of(group, 0), tails) for group in populations])
        deviations = np.array(
            [bootstrap_deviations(zone.unfolded(p.points), p.weights, model) for p in populations]
        ).T
        roots = _roots_of_correlations(zone.population)
        bootstraps.append(ZoneBootstrap(zone, model, tables, deviations, roots, steered))
        record.append({"domain": zone.name, "shift": round(float(deviations[0, 0]), 4)})
    log.info("Each realization follows its own draw of the histogram, by a spatial bootstrap.")
    return bootstraps, record


def _weights_of_mean(
    zone: Zone, known: Mask, model: VariogramModel, lattice: Lattice, log: Log
) -> Integers:
    """(shift or shape, level, row, column): what simple kriging leaves to the mean, in 255ths."""
    kriging = SimpleKriging(zone, known, model)

    def left_to_the_mean(places: Floats) -> Floats:
        return 1 - np.sum(kriging.weights(places, model, shape_model(model))[1], axis=2).T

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
