"""The local histograms of one zone: the samples' scores in them, and the way back.

The method learns its histogram and variogram from the scores among the trees that lacked a
sample's hole, since those are what a place between holes is like. Near a hole the back-transform
has seen it, so the scores there are shifted by the kriged difference: no sample counts twice.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from ...arrays import Floats, Integers
from ...deposit.drilling import gaps_to_other_holes
from ...deposit.problem import Problem
from ...deposit.sample_sets import FEWEST_SAMPLES
from ...grid import locate
from ...progress import Log
from ...samples import Samples, with_values
from ...simulate.adjustments import KNOTS, Room, Trend
from ...simulate.lattice import Lattice
from ...simulate.sequential.gaussian import looked_up
from ...simulate.zones import Zone, probes
from ...spec.common import GradeOptions
from ...spec.multivariate import CONSTRAINED, Cosim
from ...stats.forecasts import crps
from ...stats.histogram import Histogram, histogram_of, normal_scores, sample_ranks
from ...stats.local_histograms import BAG, Calibration, Forest, local_scores, overall_scores
from ...stats.nearest import Search
from ...stats.stepwise import borrowed_pairs
from ...stats.support import block_covariance
from ...stats.variogram.forecasting import FEWEST_TO_HIDE, HiddenHoles
from ...stats.variogram.model import VariogramModel
from .crowding import crowding_of
from .finishing import Kriger, population_of, value_table
from .searches import model_search

_MOST_NODES = 120_000
_TRIAL_CELLS = 20_000
_TRIAL_SAMPLES = 4000
_TRIAL_SCORES = ndtri((np.arange(50) + 0.5) / 50)
_NEAR_HOLES = 3


class ZoneTrend:
    """The local histograms of one zone."""

    def __init__(
        self,
        zone: Zone,
        problem: Problem,
        zones: Sequence[Zone],
        model: VariogramModel,
        options: GradeOptions,
        log: Log,
    ) -> None:
        self.zone = zone
        self._raster = problem.secondary.trend
        self._grid = problem.grid
        samples = zone.samples
        size = len(zone.samples.names)
        self._units = samples.units() if samples.drillholes else np.arange(len(samples))
        self._holes = (
            Search(samples.points, self._units) if samples.drillholes >= FEWEST_TO_HIDE else None
        )
        columns = [population_of(zone, zones, v) for v in range(size)]
        self.ends = np.array([value_table(options, histogram_of(own, 0)) for own in columns])
        self.rooms = _rooms(problem, options, self.ends)
        if self.rooms:
            shared = [_as_shares(own, self.rooms) for own in zones]
            zone = shared[list(zones).index(zone)]
            columns = [population_of(zone, shared, v) for v in range(size)]
        self._ranks = np.full(samples.values.shape, np.nan)
        tables = []
        for v, (own, values) in enumerate(zip(columns, zone.samples.values.T, strict=True)):
            histogram = Histogram.of(own.values[:, 0])
            known = ~np.isnan(values)
            self._ranks[known, v] = sample_ranks(
                histogram, samples.points[known], values[known], np.ones(known.sum())
            )
            tables.append(value_table(options, histogram))
        self._tables = np.array(tables)
        features = self._features(samples.points)
        scaling = model_search([model], zone.grid).scaling if self._raster is None else None
        forest = self._forest = Forest(features, self._ranks, self._units, scaling, log.each)
        spacing = self._spacing(samples.points, self._units)
        units = len(np.unique(self._units))
        weights = samples.weights * (self.zone.population is samples)
        self._calibration = Calibration(forest.hidden, self._ranks, weights, spacing, units)
        histograms = self._calibration.histograms
        self._hidden = [histograms(own, spacing) for own in (forest.hidden, forest.half_hidden)]
        self.scores, seen = (
            np.column_stack(list(map(local_scores, own, self._ranks.T)))
            for own in (self._hidden[0], histograms(forest.seen, self._spacing(samples.points)))
        )
        for own in self.scores.T:  # Few trees lack a hole, and their noise widens its scores.
            if (known := ~np.isnan(own) & (samples.weights > 0)).sum() >= FEWEST_SAMPLES:
                spread = Histogram.of(own[known], samples.weights[known])
                own[:] = (own - spread.mean) / max(spread.deviation, 1)
        self._gaps = gaps_to_other_holes(samples)
        self.apart = self._gaps >= crowding_of(problem, options)
        self._shifts = np.nan_to_num(seen - self.scores)[self.apart]

    def _features(self, places: Floats) -> Floats:
        if self._raster is None:
            return self.zone.unfolded(places)
        cells = locate(self._grid, places).clip(0, np.array(self._grid.shape) - 1)
        return self._raster[tuple(cells.T)][:, None].astype(float)

    def _spacing(self, places: Floats, skipped: Integers | None = None) -> Floats:
        """The mean logarithm of the distance to the next few holes, after the nearest."""
        if self._holes is None:
            return np.zeros(len(places))
        lags = self.zone.samples.points[
            self._holes.nearest(places, _NEAR_HOLES, 1, skipped)[0][:, 1:]
        ]
        return np.log(np.linalg.norm(lags - places[:, None], axis=2) + 1e-9).mean(axis=1)

    def trial(self, model: VariogramModel, metal: bool) -> Floats:
        """The first variable's CRPS at hidden samples: with one histogram, and with local ones.

        Then, for `metal`, its sum over the cells: with one histogram, and with the nearest samples.
        """
        known = ~np.isnan(self._ranks[:, 0])
        own = with_values(self.zone.samples, self.zone.samples.values[:, 0]).take(known)
        if own.drillholes < FEWEST_TO_HIDE or not self.zone.mask.any():
            return np.zeros(4)
        scores = normal_scores(own)[:, 0]
        hidden = HiddenHoles(self.zone.flat(with_values(own, scores)), 1, _TRIAL_SAMPLES)
        errors, variances = hidden.forecaster(model, False)(model)
        rows = hidden.targets
        kriged = scores[rows] + errors + np.sqrt(variances) * _TRIAL_SCORES[:, None]
        forecasts = [looked_up(self.ends[0], kriged)]
        for histograms in self._hidden:
            local = overall_scores(
                histograms[0, known][rows], np.tile(_TRIAL_SCORES, (len(rows), 1))
            )
            forecasts.append(looked_up(self._tables[0], local.T))
        alone, some, fewer = (crps(draws, own.values[rows, 0]).mean() for draws in forecasts)
        sums = self._metal(hidden, own.values[:, 0], model) if metal else np.zeros(2)
        # A sample is hidden from few trees. Their noise adds to its score as one over their number.
        return np.append(len(own) * np.array([alone, some - BAG * (fewer - some)]), sums)

    def _metal(self, hidden: HiddenHoles, values: Floats, model: VariogramModel) -> Floats:
        places = self.zone.unfolded(probes(self.zone, _TRIAL_CELLS))
        (estimates, variances), nearest = hidden.at(places, model)
        filled = looked_up(self.ends[0], estimates + np.sqrt(variances) * _TRIAL_SCORES[:, None])
        return self.zone.mask.sum() * np.array([filled.mean(), values[nearest].mean()])

    def back_transform(
        self, zone: Zone, model: VariogramModel, discretization: Sequence[int], each: Any
    ) -> Trend:
        """For the cells of `zone`. A block averages points that scatter about its score."""
        tightest = locate(zone.grid, zone.samples.points[np.argsort(self._gaps, kind="stable")])
        cells = int(self.zone.mask.sum()) * zone.mask.size // self.zone.mask.size
        lattice = Lattice.over(zone.mask, cells, _MOST_NODES, tightest)
        kriger = Kriger(zone, self.apart, model)
        kept = block_covariance(model, np.zeros((1, 3)), zone.grid.cell_size, discretization).item()
        edges = np.r_[-np.inf, (KNOTS[1:] + KNOTS[:-1]) / 2, np.inf]
        mixing = np.diff(ndtr((edges - KNOTS[:, None]) / math.sqrt(max(1 - kept, 1e-12)))).T

        def tabulate(places: Floats) -> Floats:
            near, (weights,) = kriger.weights(places, model)
            shifts = np.einsum("pn,pnv->vp", weights, self._shifts[near])
            votes = self._forest.votes(self._features(places))
            histograms = self._calibration.histograms(votes, self._spacing(places))
            parts = zip(histograms, shifts, self._tables, strict=True)
            return np.array(
                [
                    looked_up(table, overall_scores(own, KNOTS + shift[:, None])) @ mixing
                    for own, shift, table in parts
                ],
                np.float32,
            )

        return Trend(lattice, np.hstack(each(tabulate, lattice.places(zone.grid))), self.rooms)


def _rooms(problem: Problem, options: GradeOptions, tables: Floats) -> list[Room]:
    """A bounded variable is simulated as its share of the room under its line, which so holds."""
    enforced = isinstance(options, Cosim) and options.method in CONSTRAINED
    return [
        Room(
            link.variable,
            link.parent,
            link.line,
            *tables[link.variable, [0, -1]][:: link.line.sign].tolist(),
        )
        for link in problem.secondary.links
        if enforced and link.line
    ]


def _as_shares(zone: Zone, rooms: Sequence[Room]) -> Zone:
    def shared(samples: Samples) -> Samples:
        values = samples.values.copy()
        for room in rooms:
            x = samples.values[:, room.parent]
            y = samples.values[:, room.variable]
            paired = (~np.isnan(x + y)).any()
            values[:, room.variable] = room.shares(borrowed_pairs(x, y), y) if paired else np.nan
        return replace(samples, values=values)

    return replace(zone, samples=shared(zone.samples), population=shared(zone.population))
