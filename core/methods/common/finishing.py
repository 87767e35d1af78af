"""What the trend and the doubt share: kriging on a lattice, and the limits that must still hold.

The limit on a weighted sum of the grades: its options, and what holding it does.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Integers, Mask
from ...deposit.problem import Problem
from ...deposit.sample_sets import FEWEST_SAMPLES
from ...errors import InputError
from ...progress import Log
from ...samples import Samples, with_values
from ...simulate.adjustments import Adjustment, Finished, Limits
from ...simulate.factors.decoding import Decoder, Total
from ...simulate.runner import Simulator
from ...simulate.sequential.gaussian import TABLE_SCORES
from ...simulate.zones import Zone
from ...spec.common import RunOptions
from ...spec.kriging import Sgs
from ...spec.multivariate import CONSTRAINED, Cosim, TotalOptions
from ...stats.histogram import Histogram, back_transform, normal_scores
from ...stats.kriging import Covariance, rough_weights
from ...stats.nearest import Search
from ...stats.variogram.document import Entry, from_document
from ...stats.variogram.model import VariogramModel
from ...wording import counted, listed
from ..method import Fitted
from .searches import model_search
from .variograms import ModelSource

_TRIAL_POINTS = 50_000
_RARELY = 0.001  # Cutting so small a share of the points bends no histogram.


class Limit(NamedTuple):
    weights: Floats
    value: float

    def sums(self, values: Floats) -> Floats:
        """Of (row, variable); NaN where a variable that counts is."""
        return values[:, self.weights > 0] @ self.weights[self.weights > 0]

    def cutting(self, lows: Floats, highs: Floats, where: str) -> Total:
        if self.weights @ lows >= self.value:
            raise InputError(
                f"The lowest grades{where} already add up to {self.weights @ lows:.6g}, which is "
                f"not under --total-limit {self.value:g}. Check it and --total-weights."
            )
        return Total.cutting(self.weights, self.value, lows, highs)


def read_limit(
    options: TotalOptions, names: Sequence[str], samples: Samples, log: Log
) -> Limit | None:
    if options.total_limit is None:
        if options.total_weights is not None:
            raise InputError("--total-weights has no limit to hold. Give --total-limit as well.")
        return None
    limit = Limit(np.array(options.total_weights or [1] * len(names), float), options.total_limit)
    if len(limit.weights) != len(names) or not limit.weights.any():
        raise InputError(
            f"--total-weights needs one number for each of {listed(names)}, in that order, and not "
            "all of them 0."
        )
    if not len(samples):
        return limit
    sums = limit.sums(np.nan_to_num(samples.values))
    if 0 < sums.max() < limit.value / 10:
        log.warning(
            f"The samples' totals reach only {sums.max():.6g}, far under --total-limit "
            f"{limit.value:g}. Give the limit in the grades' units."
        )
    if above := int(np.count_nonzero(sums > limit.value + 1e-9 * abs(limit.value))):
        fact = (
            f"{above:,} of {counted(len(samples), 'sample')} have a total above --total-limit "
            f"{limit.value:g}, up to {sums.max():.6g}."
        )
        if above > len(samples) / 2:
            raise InputError(f"{fact} Check the limit, --total-weights and the grades' units.")
        log.warning(f"{fact} They are used as they are, and a cell that holds one shows it.")
    return limit


def limited(decoder: Decoder, limit: Limit, zone: Zone, log: Log) -> Decoder:
    """The decoder with the limit, judged on points that are drawn without conditioning."""
    lows, highs = decoder.tables[:, [0, -1]].T.astype(float, order="C")
    total = limit.cutting(lows, highs, zone.where)
    factors = np.random.default_rng(0).standard_normal((_TRIAL_POINTS, len(lows)))
    free = decoder.grades(factors).astype(float)
    share = np.mean(limit.sums(free) > limit.value)
    sums = limit.sums(zone.population.values)
    known = ~np.isnan(sums) & (zone.population.weights > 0)
    remedy = "Those are lowered to it"
    if share > _RARELY and known.sum() >= FEWEST_SAMPLES:
        wanted = Histogram.of(sums[known], zone.population.weights[known])
        total = total.matching(limit.sums(free), wanted)
        remedy = "All totals are brought to the histogram of the samples' totals, up to the limit"
    decoder = decoder._replace(total=total)
    shifts = (decoder.grades(factors) - free).mean(axis=0) / np.maximum(free.std(axis=0), 1e-30)
    worst = int(np.abs(shifts).argmax())
    say = log.warning if abs(shifts[worst]) > 0.1 else log.info
    say(
        f"Left alone, about {share:.1%} of the points{zone.where} would exceed --total-limit. "
        f"{remedy}. That moves the mean of '{zone.samples.names[worst]}' most, by "
        f"{shifts[worst]:+.2f} standard deviations."
    )
    return decoder


_NEIGHBOURS = 24
_MOST_A_HOLE = 6


class Kriger:
    """Simple kriging weights of a zone's samples, at any places."""

    def __init__(self, zone: Zone, used: Mask, model: VariogramModel) -> None:
        samples = zone.flat(zone.samples.take(used))
        self._unfolded = zone.unfolded
        self._points = samples.points
        self._size = min(_NEIGHBOURS, len(samples))
        scaling = model_search([model], zone.grid).scaling
        self._search = Search(samples.points, samples.units(), scaling) if len(samples) else None

    def weights(self, places: Floats, *models: VariogramModel) -> tuple[Integers, list[Floats]]:
        """The neighbours (place, neighbour), and their weights under each model."""
        if self._search is None:
            return np.empty((len(places), 0), int), [np.empty((len(places), 0)) for _ in models]
        places = self._unfolded(places)
        near, counts = self._search.nearest(places, self._size, _MOST_A_HOLE)
        lags = self._points[near] - places[:, None]
        return near, [rough_weights(lags, counts, Covariance.of(own))[0] for own in models]


def value_table(options: RunOptions, histogram: Histogram) -> Floats:
    """The values at `TABLE_SCORES`, out to any --minimum and --maximum."""
    tails = (getattr(options, name, None) for name in ("minimum", "maximum"))
    return back_transform(histogram, TABLE_SCORES, *tails).astype(np.float32)


def population_of(zone: Zone, zones: Sequence[Zone], variable: int) -> Samples:
    """The samples for one variable's histogram: those of all zones, if its own are too few."""
    for samples in (zone.population, Samples.joined([own.population for own in zones])):
        values = samples.values[:, variable]
        own = with_values(samples, values, samples.names[variable]).take(~np.isnan(values))
        if np.count_nonzero(own.weights) >= FEWEST_SAMPLES:
            break
    return own


def finished(
    simulator: Simulator,
    zone: Zone,
    adjustment: Adjustment,
    tables: Floats,
    problem: Problem,
    options: RunOptions,
) -> Simulator:
    total = Total.none()
    names = problem.samples.names
    if isinstance(options, TotalOptions) and (
        limit := read_limit(options, names, zone.samples.take(np.arange(0)), Log())
    ):
        lows, highs = tables[:, [0, -1]].T.astype(float)
        total = limit.cutting(lows, highs, zone.where)
    enforced = isinstance(options, Cosim) and options.method in CONSTRAINED
    holds = "centred" if getattr(options, "sampled_cells", "") == "simulate" else "all"
    limits = Limits(total, problem.secondary.links, enforced)
    return Finished(
        simulator,
        zone,
        zone.samples.values,
        limits,
        "none" if problem.on_blocks else holds,
        adjustment,
    )


def check_tails(options: Sgs, zones: Sequence[Zone]) -> None:
    low = options.minimum
    high = options.maximum
    values = np.concatenate([zone.population.values[:, 0] for zone in zones])
    if (low is not None and low > values.min()) or (high is not None and high < values.max()):
        raise InputError(
            f"The samples run from {values.min():g} to {values.max():g}. Give --minimum and "
            "--maximum beyond that, or cap the samples first."
        )


def first_scores(zone: Zone, zones: Sequence[Zone]) -> Samples:
    """The first variable's normal scores, where a variogram sees them."""
    values = zone.samples.values[:, 0]
    own = with_values(zone.samples, values, zone.samples.names[0]).take(~np.isnan(values))
    return zone.flat(with_values(own, normal_scores(own, population_of(zone, zones, 0))))


def score_models(
    problem: Problem, zones: Sequence[Zone], log: Log, fitted: Fitted | None = None
) -> list[VariogramModel]:
    """Each zone's model of the first variable's normal scores: the method's, if it has one."""
    quiet = log.aside()
    given = problem.secondary.variograms
    if fitted and "variogram" in fitted.model:
        given = from_document(fitted.model["variogram"], "The record", quiet)
    scored = [first_scores(zone, zones) for zone in zones]

    def models(given: list[Entry] | None) -> list[VariogramModel]:
        source = ModelSource(given, "normal-scores", quiet)
        pooled = Samples.joined(scored)
        return [source.model(z.name, own, pooled) for z, own in zip(zones, scored, strict=True)]

    try:
        return models(given)
    except InputError:
        return models(None)
