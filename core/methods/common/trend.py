"""A trend of local histograms: whether to use one, the samples' scores in it, and the way back.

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
from ...deposit.drilling import Drilling, gaps_to_other_holes
from ...deposit.problem import Problem
from ...deposit.sample_sets import FEWEST_SAMPLES
from ...grid import locate, look_up
from ...progress import Log
from ...samples import Samples, with_values
from ...simulate.adjustments import KNOTS, BoundedGrade, LocalBackTransform
from ...simulate.cosim.hierarchy import Hierarchy
from ...simulate.lattice import Lattice
from ...simulate.sequential.gaussian import looked_up
from ...simulate.zones import Zone, probes
from ...stats.forecasts import crps
from ...stats.hidden_holes import FEWEST_TO_HIDE, HiddenHoles
from ...stats.histogram import Histogram, histogram_of, normal_scores, sample_ranks
from ...stats.local_histograms import BAG, LEAF, Calibration, Forest, local_scores, overall_scores
from ...stats.spacing import HoleSpacing
from ...stats.stepwise import borrowed_pairs
from ...stats.support import block_covariance
from ...stats.variogram.model import VariogramModel
from .kriging import SimpleKriging, Tails, value_table
from .variograms import model_search, population_of, score_models

LOCAL_SCORES = "local-scores"  # What the recorded variograms are of.
_USUAL_EXCESS = 0.05  # Of metal. Each per cent beyond it allows a CRPS that is one per cent higher.
_GAIN_IF_UNFOLDED = 0.03  # A sheet has few samples, on which trees often gain a little by chance.
_MOST_NODES = 120_000
_TRIAL_CELLS = 20_000
_TRIAL_SAMPLES = 4000
_TRIAL_SCORES = ndtri((np.arange(50) + 0.5) / 50)
_NEAR_HOLES = 3


def trend_kind(problem: Problem, trend: Any, superimpose: bool, log: Log) -> str:
    """What --trend comes to before any tree is grown. It stays "auto" if a trial is to decide."""
    if problem.secondary.trend is not None:
        return "raster"
    if trend != "auto":
        return trend
    enough_holes = problem.samples.drillholes >= FEWEST_TO_HIDE
    if given := problem.secondary.variograms:
        if any(entry.transform == LOCAL_SCORES for entry in given):
            return "local"
        if enough_holes:
            log.info(
                "--variogram describes the grades as they are, so no trend is used. See --trend."
            )
        return "none"
    if superimpose:  # Its image is of the grades.
        return "none"
    if not enough_holes and problem.grid.ndim == 3:
        log.info(f"No trend is used, as judging one needs {FEWEST_TO_HIDE} drillholes.")
    return "auto" if enough_holes else "none"


def choose_trend(
    problem: Problem, kind: str, tails: Tails, bounded: Hierarchy, crowding: float, log: Log
) -> tuple[list[ZoneTrend], dict[str, Any]]:
    """Each zone's local histograms, or none; and what to record of the choice."""
    zones = problem.zones(log)
    models = score_models(problem.secondary.variograms, zones, log)
    trends = []
    for index, (zone, model) in enumerate(zip(zones, models, strict=True)):
        log.progress("Growing trees", index / len(zones))
        trends.append(ZoneTrend(zone, problem, zones, model, tails, bounded, crowding, log))
    # One histogram can smear ore into waste, which the CRPS hardly sees.
    metal = kind == "auto" and not problem.folds and not (problem.samples.values < 0).any()
    trials = [trend.trial(model, metal) for trend, model in zip(trends, models, strict=True)]
    plain_crps, local_crps, plain_metal, nearest_metal = np.sum(trials, axis=0)
    excess = plain_metal / nearest_metal - 1 if nearest_metal > 0 else 0
    if kind == "auto":
        leeway = -_GAIN_IF_UNFOLDED if problem.folds else max(excess - _USUAL_EXCESS, 0)
        kind = "local" if local_crps < plain_crps * (1 + leeway) else "none"
    used = kind != "none"
    record: dict[str, Any] = {"kind": kind}
    if plain_crps > 0:
        change = local_crps / plain_crps - 1
        record["crps_change"] = round(float(change), 4)
        log.info(
            f"Local histograms change the CRPS of '{problem.samples.names[0]}' at hidden holes by "
            f"{change:+.1%}, and are {'used' if used else 'not used'}."
        )
        if used and change >= 0 and excess > _USUAL_EXCESS:
            log.info(f"One histogram would give {excess:.0%} more metal than the nearest samples.")
    return trends if used else [], record


class ZoneTrend:
    """The local histograms of one zone. The lines of the `bounded` links are to hold.

    `scores` are those of the zone's samples, and `apart` marks those that are not crowded.
    """

    def __init__(
        self,
        zone: Zone,
        problem: Problem,
        zones: Sequence[Zone],
        model: VariogramModel,
        tails: Tails,
        bounded: Hierarchy,
        crowding: float,
        log: Log,
    ) -> None:
        self.zone = zone
        self._raster = problem.secondary.trend
        self._grid = problem.grid
        samples = zone.samples
        variables = range(len(samples.names))
        holes = samples.units() if samples.drillholes else np.arange(len(samples))
        self._holes = None
        if samples.drillholes >= FEWEST_TO_HIDE:
            self._holes = HoleSpacing(samples.points, holes)

        # 1. Rank each sample among all, with a bounded grade as its share of the room it has.
        populations = [population_of(zone, zones, v) for v in variables]
        self.ends = np.array([value_table(histogram_of(group, 0), tails) for group in populations])
        self._bounded = [BoundedGrade.of(link, self.ends) for link in bounded if link.line]
        if self._bounded:
            shares = [replace(z, population=self._as_shares(z.population)) for z in zones]
            populations = [population_of(shares[zones.index(zone)], shares, v) for v in variables]
        self._overall = [Histogram.of(group.values[:, 0]) for group in populations]
        self._tables = np.array([value_table(histogram, tails) for histogram in self._overall])
        self._ranks = self._ranks_of(self._as_shares(samples))

        # 2. Grow the trees, and calibrate them on the holes that each lacked.
        scaling = model_search([model], zone.grid).scaling if self._raster is None else None
        rows, places = self._continued() if self._holes else (slice(None), samples.points)
        forest = Forest(self._features(places), self._ranks[rows], holes[rows], scaling, log.each)
        seen, hidden, half_hidden = forest.at_samples[:, : len(samples)]
        spacing = self._spacing(samples.points, holes)
        weights = samples.weights if zone.population is samples else np.zeros(len(samples))
        self._forest = forest
        counts = np.ones(len(samples)) if self._holes else weights
        self._calibration = Calibration(
            hidden, self._ranks, weights, counts, spacing, len(np.unique(holes))
        )
        histograms = self._calibration.histograms
        self._hidden = [histograms(votes, spacing) for votes in (hidden, half_hidden)]

        # 3. Score the samples without their hole, and keep how far that is from the score with it.
        self.scores = _scores_in(self._hidden[0], self._ranks)
        for column in self.scores.T:  # Few trees lack a hole, and their noise widens its scores.
            known = ~np.isnan(column) & (samples.weights > 0)
            if known.sum() >= FEWEST_SAMPLES:
                spread = Histogram.of(column[known], samples.weights[known])
                column[:] = (column - spread.mean) / max(spread.deviation, 1)
        with_hole = _scores_in(histograms(seen, self._spacing(samples.points)), self._ranks)
        self._gaps = gaps_to_other_holes(samples)
        self.apart = self._gaps >= crowding
        self._shifts = np.nan_to_num(with_hole - self.scores)[self.apart]

    def score_new(self, zone: Zone, model: VariogramModel) -> Floats:
        """The scores that `back_transform` turns into the grades of the zone's new samples."""
        new = self._as_shares(zone.samples).take(np.arange(-zone.added, 0))
        kriging = SimpleKriging(self.zone, self.apart, model)
        histograms, shifts = self._at(new.points, kriging, model)
        return _scores_in(histograms, self._ranks_of(new)) - shifts.T

    def back_transform(
        self, zone: Zone, model: VariogramModel, discretization: Sequence[int], log: Log
    ) -> LocalBackTransform:
        """For the cells of `zone`. A block averages points that scatter about its score."""
        closest = self.zone.samples.points[np.argsort(self._gaps, kind="stable")]
        cells = self.zone.cells_on(zone)
        lattice = Lattice.over(zone.mask, cells, _MOST_NODES, locate(zone.grid, closest))
        kriging = SimpleKriging(self.zone.on_cells_of(zone), self.apart, model)
        kept = block_covariance(model, np.zeros((1, 3)), zone.grid.cell_size, discretization).item()
        edges = np.r_[-np.inf, (KNOTS[1:] + KNOTS[:-1]) / 2, np.inf]
        mixing = np.diff(ndtr((edges - KNOTS[:, None]) / math.sqrt(max(1 - kept, 1e-12)))).T

        def tabulate(places: Floats) -> Floats:
            parts = zip(*self._at(places, kriging, model), self._tables, strict=True)
            return np.array(
                [
                    looked_up(table, overall_scores(histograms, KNOTS + shifts[:, None])) @ mixing
                    for histograms, shifts, table in parts
                ],
                np.float32,
            )

        tables = np.hstack(log.each(tabulate, lattice.places(zone.grid)))
        return LocalBackTransform(lattice, tables, self._bounded)

    def trial(self, model: VariogramModel, metal: bool) -> Floats:
        """The first variable's CRPS at hidden samples: with one histogram, and with local ones.

        Then, for `metal`, its sum over the cells: with one histogram, and with the nearest samples.
        """
        known = ~np.isnan(self._ranks[:, 0])
        first = with_values(self.zone.samples, self.zone.samples.values[:, 0]).take(known)
        if first.drillholes < FEWEST_TO_HIDE or not self.zone.mask.any():
            return np.zeros(4)
        scores = normal_scores(first)[:, 0]
        hidden = HiddenHoles(self.zone.flat(with_values(first, scores)), 1, _TRIAL_SAMPLES)
        errors, variances = hidden.forecaster(model, False)(model)
        rows = hidden.targets
        kriged = scores[rows] + errors + np.sqrt(variances) * _TRIAL_SCORES[:, None]
        forecasts = [looked_up(self.ends[0], kriged)]
        for histograms in self._hidden:
            draws = np.tile(_TRIAL_SCORES, (len(rows), 1))
            local = overall_scores(histograms[0, known][rows], draws)
            forecasts.append(looked_up(self._tables[0], local.T))
        plain, all_trees, half = (crps(draws, first.values[rows, 0]).mean() for draws in forecasts)
        sums = self._metal(hidden, first.values[:, 0], model) if metal else np.zeros(2)
        # A sample is hidden from few trees. Their noise adds to its score as one over their number.
        return np.append(len(first) * np.array([plain, all_trees - BAG * (half - all_trees)]), sums)

    def _continued(self) -> tuple[Any, Floats]:
        """The samples' rows and places, and then each hole's ends again in the cells beyond them.

        A hole mostly stops in waste, where the trees would otherwise put its neighbours' ore.
        """
        zone = self.zone
        ends, beyond = Drilling.of(zone.samples, keep_strays=True).beyond_ends(LEAF)
        filled = look_up(zone.grid, zone.mask, beyond, False)
        rows = np.append(np.arange(len(zone.samples)), ends[filled])
        return rows, np.vstack([zone.samples.points, beyond[filled]])

    def _metal(self, hidden: HiddenHoles, values: Floats, model: VariogramModel) -> Floats:
        places = self.zone.unfolded(probes(self.zone, _TRIAL_CELLS))
        (estimates, variances), nearest = hidden.at(places, model)
        filled = looked_up(self.ends[0], estimates + np.sqrt(variances) * _TRIAL_SCORES[:, None])
        return self.zone.mask.sum() * np.array([filled.mean(), values[nearest].mean()])

    def _at(
        self, places: Floats, kriging: SimpleKriging, model: VariogramModel
    ) -> tuple[Floats, Floats]:
        """The local histograms (variable, place, rank), and the shifts (variable, place)."""
        near, (weights,) = kriging.weights(places, model)
        votes = self._forest.votes(self._features(places))
        histograms = self._calibration.histograms(votes, self._spacing(places))
        return histograms, np.einsum("pn,pnv->vp", weights, self._shifts[near])

    def _features(self, places: Floats) -> Floats:
        if self._raster is None:
            return self.zone.unfolded(places)
        cells = locate(self._grid, places).clip(0, np.array(self._grid.shape) - 1)
        return self._raster[tuple(cells.T)][:, None].astype(float)

    def _spacing(self, places: Floats, skipped: Integers | None = None) -> Floats:
        """The mean logarithm of the distance to the next few holes, after the nearest."""
        if self._holes is None:
            return np.zeros(len(places))
        distances = self._holes.distances(places, _NEAR_HOLES, skipped)[:, 1:]
        return np.log(distances + 1e-9).mean(axis=1)

    def _ranks_of(self, samples: Samples) -> Floats:
        ranks = np.full(samples.values.shape, np.nan)
        for v, (histogram, values) in enumerate(zip(self._overall, samples.values.T, strict=True)):
            known = ~np.isnan(values)
            equal = np.ones(known.sum())
            ranks[known, v] = sample_ranks(histogram, samples.points[known], values[known], equal)
        return ranks

    def _as_shares(self, samples: Samples) -> Samples:
        values = samples.values.copy()
        for grade in self._bounded:
            x = samples.values[:, grade.parent]
            y = samples.values[:, grade.variable]
            paired = (~np.isnan(x + y)).any()
            values[:, grade.variable] = grade.shares(borrowed_pairs(x, y), y) if paired else np.nan
        return replace(samples, values=values)


def _scores_in(histograms: Floats, ranks: Floats) -> Floats:
    return np.column_stack(list(map(local_scores, histograms, ranks.T)))
