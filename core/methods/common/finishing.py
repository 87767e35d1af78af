"""What the trend and the doubt share: kriging on a lattice, and the limits that must still hold."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...arrays import Floats, Integers, Mask
from ...errors import InputError
from ...problem.problem import Problem
from ...problem.sample_sets import FEWEST_SAMPLES
from ...progress import Log
from ...samples import Samples, with_values
from ...simulate.factors.totals import Total
from ...simulate.finishing import Adjustment, Finished, Limits
from ...simulate.runner import Simulator
from ...simulate.sequential.gaussian import TABLE_SCORES
from ...simulate.zones import Zone
from ...spec.common import RunOptions
from ...spec.cosim import CONSTRAINED, Cosim
from ...spec.kriging import Sgs
from ...spec.multivariate import TotalOptions
from ...stats.histogram import Histogram
from ...stats.kriging import Covariance, rough_weights
from ...stats.nearest import Search
from ...stats.normal_scores import back_transform, normal_scores
from ...stats.variogram.document import from_document
from ...stats.variogram.entries import Entry
from ...stats.variogram.model import VariogramModel
from ..method import Fitted
from .searches import model_search
from .totals import read_limit
from .variograms import ModelSource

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
