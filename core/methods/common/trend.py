"""Local histograms around any method: it simulates each grade's score in its place's histogram.

The method learns its histogram and variogram from the scores among the trees that lacked a
sample's hole, since those are what a place between holes is like. Near a hole the back-transform
has seen it, so the scores there are shifted by the kriged difference: no sample counts twice.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib.util import find_spec
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from ...arrays import Floats, Integers
from ...errors import InputError
from ...grid import locate
from ...problem.drilling import gaps_to_other_holes
from ...problem.problem import Problem
from ...problem.sample_sets import FEWEST_SAMPLES
from ...progress import Log
from ...samples import Samples, with_values
from ...simulate.adjustments import KNOTS, Room, Trend
from ...simulate.lattice import Lattice
from ...simulate.runner import Seed, Simulator
from ...simulate.sequential.gaussian import looked_up
from ...simulate.sequential.steps import Keeper
from ...simulate.zones import Zone
from ...spec.common import GradeOptions
from ...spec.cosim import CONSTRAINED, Cosim
from ...spec.kriging import Sgs
from ...spec.multivariate import TotalOptions
from ...stats.forecasts import crps
from ...stats.histogram import Histogram, sample_ranks
from ...stats.local_histograms import BAG, Calibration, Forest, local_scores, overall_scores
from ...stats.nearest import Search
from ...stats.normal_scores import histogram_of, normal_scores
from ...stats.stepwise import borrowed_pairs
from ...stats.support import block_covariance
from ...stats.variogram.forecasting import FEWEST_TO_HIDE, HiddenHoles
from ...stats.variogram.model import VariogramModel
from ...wording import counted
from ..method import Fitted
from .finishing import (
    Kriger,
    check_tails,
    finished,
    on_threads,
    population_of,
    score_models,
    value_table,
)
from .searches import model_search
from .totals import read_limit

LOCAL_SCORES = "local-scores"  # What the recorded variograms are of.
_MOST_NODES = 120_000
_TRIAL_SAMPLES, _TRIAL_SCORES = 4000, ndtri((np.arange(50) + 0.5) / 50)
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
        self.zone, self._raster, self._grid = zone, problem.secondary.trend, problem.grid
        samples, size = zone.samples, len(zone.samples.names)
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
        self._ranks, tables = np.full(samples.values.shape, np.nan), []
        for v, (own, values) in enumerate(zip(columns, zone.samples.values.T, strict=True)):
            histogram, known = Histogram.of(own.values[:, 0]), ~np.isnan(values)
            self._ranks[known, v] = sample_ranks(
                histogram, samples.points[known], values[known], np.ones(known.sum())
            )
            tables.append(value_table(options, histogram))
        self._tables = np.array(tables)
        features, each = self._features(samples.points), on_threads(options, log)
        scaling = model_search([model], zone.grid).scaling if self._raster is None else None
        forest = self._forest = Forest(features, self._ranks, self._units, scaling, each)
        spacing, units = self._spacing(samples.points, self._units), len(np.unique(self._units))
        self._calibration = Calibration(forest.hidden, self._ranks, samples.weights, spacing, units)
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
            return places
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

    def trial(self, model: VariogramModel) -> Floats:
        """The first variable's CRPS at hidden samples: with one histogram, and with local ones."""
        known = ~np.isnan(self._ranks[:, 0])
        own = with_values(self.zone.samples, self.zone.samples.values[:, 0]).take(known)
        if own.drillholes < FEWEST_TO_HIDE:
            return np.zeros(2)
        scores = normal_scores(own)[:, 0]
        hidden = HiddenHoles(with_values(own, scores), 1, _TRIAL_SAMPLES)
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
        # A sample is hidden from few trees. Their noise adds to its score as one over their number.
        return len(own) * np.array([alone, some - BAG * (fewer - some)])

    def back_transform(
        self, zone: Zone, model: VariogramModel, discretization: Sequence[int], each: Any
    ) -> Trend:
        """For the cells of `zone`. A block averages points that scatter about its score."""
        tightest = locate(zone.grid, zone.samples.points[np.argsort(self._gaps, kind="stable")])
        cells = int(self.zone.mask.sum()) * zone.mask.size // self.zone.mask.size
        lattice, kriger = (
            Lattice.over(zone.mask, cells, _MOST_NODES, tightest),
            Kriger(zone.samples.take(self.apart), model, zone.grid),
        )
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


def crowding_of(problem: Problem, options: GradeOptions) -> float:
    """Holes closer than this are not resolved by cells of our own choosing.

    A cell that held one of their samples would claim to know the grade of the other holes too.
    """
    own_cells = problem.rule and problem.rule.own_grid and not options.cell_size
    if (
        not own_cells
        or problem.on_blocks
        or problem.samples.drillholes < FEWEST_TO_HIDE
        or getattr(options, "sampled_cells", "auto") == "hold"
    ):
        return 0.0
    return min(
        2 * problem.grid.cell_size[0],
        (problem.volume or {})["hole_spacing"] * 0.75,
    )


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
            x, y = samples.values[:, room.parent], samples.values[:, room.variable]
            paired = (~np.isnan(x + y)).any()
            values[:, room.variable] = room.shares(borrowed_pairs(x, y), y) if paired else np.nan
        return replace(samples, values=values)

    return replace(zone, samples=shared(zone.samples), population=shared(zone.population))


def choose_trend(
    problem: Problem, options: GradeOptions, log: Log
) -> tuple[list[ZoneTrend], dict[str, Any]]:
    """Each zone's local histograms, or none; and what to record of the choice."""
    kind = "raster" if problem.secondary.trend is not None else options.trend
    given = problem.secondary.variograms
    if kind == "auto" and given:
        kind = "local" if any(entry.transform == LOCAL_SCORES for entry in given) else "none"
        if kind == "none" and problem.samples.drillholes >= FEWEST_TO_HIDE:
            log.info(
                "--variogram describes the grades as they are, so no trend is used. See --trend."
            )
    if kind == "auto" and problem.samples.drillholes < FEWEST_TO_HIDE:
        kind = "none"
        if problem.grid.ndim == 3:
            log.info(f"No trend is used, as judging one needs {FEWEST_TO_HIDE} drillholes.")
    if kind == "none":
        return [], {"kind": kind}
    if not find_spec("sklearn"):  # An engine that was set up by an earlier release.
        raise InputError(
            "Local histograms need scikit-learn, which is not installed. In QGIS, run 'Set up the "
            "engine' again; elsewhere, install Orecast again. Or give --trend none."
        )
    zones, record = problem.zones(log), dict[str, Any]()
    models, trends = score_models(problem, zones, log), []
    for index, (zone, model) in enumerate(zip(zones, models, strict=True)):
        log.progress("Growing trees", index / len(zones))
        trends.append(ZoneTrend(zone, problem, zones, model, options, log))
    alone, local = np.sum(list(map(ZoneTrend.trial, trends, models)), axis=0)
    if kind == "auto":
        kind = "local" if local < alone else "none"
    if alone > 0:
        record["crps_change"] = round(float(local / alone - 1), 4)
        log.info(
            f"Local histograms change the CRPS of '{problem.samples.names[0]}' at hidden holes by "
            f"{local / alone - 1:+.1%}, and are {'not ' * (kind == 'none')}used."
        )
    return trends * (kind != "none"), {"kind": kind, **record}


def with_trend(
    trends: Sequence[ZoneTrend],
    problem: Problem,
    options: GradeOptions,
    fit: Callable[[Problem, Any, Log], Fitted],
    log: Log,
) -> Fitted:
    """`fit` sees only the scores, and none of the limits of the grades."""
    zones, secondary = [own.zone for own in trends], problem.secondary
    given = secondary.variograms and [
        replace(entry, transform=entry.transform.replace(LOCAL_SCORES, "normal-scores"))
        for entry in secondary.variograms
    ]
    scores = replace(
        problem,
        samples=Samples.joined(
            [replace(own.zone.samples, values=own.scores).take(own.apart) for own in trends]
        ),
        sample_labels=np.repeat([z.label for z in zones], [own.apart.sum() for own in trends]),
        declustering="given",
        secondary=replace(
            secondary,
            variograms=given,
            links=[replace(link, line=None) for link in secondary.links],
        ),
    )
    if isinstance(options, TotalOptions):
        read_limit(options, problem.samples.names, problem.samples, log)
    if isinstance(options, Sgs):
        check_tails(options, zones)
    crowding = crowding_of(problem, options)
    if crowded := sum(int(np.sum(~own.apart)) for own in trends):
        log.info(
            f"{counted(crowded, 'sample')} lie within {crowding:g} of another hole, closer than "
            "the cells can tell apart. They shape the local histograms, and no cell holds them. "
            "With --cell-size, cells do."
        )
    unlimited = {
        name: None
        for name in ("minimum", "maximum", "total_limit", "total_weights")
        if hasattr(options, name)
    }
    inner = fit(scores, replace(options, **unlimited), log)  # type: ignore[arg-type]
    models, each = score_models(scores, inner.zones, log, inner), on_threads(options, log)
    for entry in inner.model.get("variogram", {}).get("models", ()):
        entry["transform"] = LOCAL_SCORES
    log.info("The variograms and the searches are of the scores in the local histograms.")

    def scored(index: int, zone: Zone) -> Zone:
        return replace(inner.zones[index], grid=zone.grid, mask=zone.mask)

    def prepare(index: int, zone: Zone, seed: Seed, keep: Keeper) -> Simulator:
        return inner.prepare(index, scored(index, zone), seed, keep)

    def adjust(
        index: int, zone: Zone, seed: Seed, simulator: Simulator, problem: Problem
    ) -> Simulator:
        within = replace(scores, discretization=problem.discretization)
        simulator = inner.adjusted(index, scored(index, zone), seed, simulator, within)
        trend = trends[index].back_transform(zone, models[index], problem.discretization, each)
        zone = replace(zone, samples=zone.samples.take(trends[index].apart))
        return finished(simulator, zone, trend, trends[index].ends, problem, options)

    promise = inner.promise._replace(variograms="none", trend=True, crowding=crowding)
    return replace(
        inner, problem=problem, zones=zones, prepare=prepare, promise=promise, adjustments=(adjust,)
    )
