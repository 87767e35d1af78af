"""The histogram and mean to which each realization is steered."""

from __future__ import annotations

import numpy as np
from scipy.special import ndtri

from ...arrays import Floats
from ...stats.histogram import Histogram
from ..sequential.gaussian import looked_up
from ..zones import Zone
from .replicates import RANKS
from .tally import BOUNDS, Tally, classes_of


def trust_in_target(zone: Zone, image_histogram: bool) -> float:
    """From 0 to 1. A grid over part of the sampled volume must not be steered to the whole's.

    Its target comes from the samples that bear on its cells.
    """
    if not len(zone.samples):
        return 1.0
    weights, covered = zone.bearing
    if covered and (image_histogram or zone.population is zone.samples):
        return 1.0
    return float(_count(weights) / (_count(weights) + 100))


def target_shares(zone: Zone, ranks: Floats, trust: float) -> Floats:
    """Of each class of rank."""
    even = np.diff(BOUNDS)
    if trust == 1:
        return even
    weights = zone.bearing[0]
    shares = np.histogram(ranks, BOUNDS, weights=weights)[0]
    shares = _count(weights) * shares / max(shares.sum(), np.finfo(float).tiny) + 2 * even
    return shares / shares.sum()


def shares_of_blocks(shares: Floats, histogram: Histogram, table: Floats) -> Floats:
    """From those of points. Blocks vary less, so theirs are tilted until the means agree."""
    even = np.diff(BOUNDS)
    classes = classes_of(RANKS)
    if np.array_equal(shares, even):
        return shares
    masses = np.gradient(RANKS.astype(float))
    points, blocks = (
        np.bincount(classes, masses * values) / np.bincount(classes, masses)
        for values in (histogram.quantiles(RANKS), looked_up(table, ndtri(RANKS)))
    )
    tilted = shares * np.exp(np.outer(np.linspace(-3, 3, 1201), ndtri(BOUNDS[1:] - even / 2)))
    tilted /= tilted.sum(axis=1, keepdims=True)
    return tilted[np.argmin(np.abs((tilted - even) @ blocks - (shares - even) @ points))]


def _count(weights: Floats) -> float:
    return weights.sum() ** 2 / max((weights**2).sum(), np.finfo(float).tiny)


def start_tally(
    control: float, shares: Floats, tables: list[Floats], scales: Floats, strata: int
) -> Tally:
    """`tables` turn each variable's scores into values."""
    masses = np.gradient(RANKS.astype(float))
    excesses = np.empty(scales.shape)
    for own, wanted, table in zip(excesses, shares, tables, strict=True):
        values = looked_up(table, ndtri(RANKS)).astype(float)
        mean = np.average(values, weights=masses * (wanted / np.diff(BOUNDS))[classes_of(RANKS)])
        own[:] = (values - mean) / (Histogram.of(values, masses).deviation or np.inf)
    deviations = np.array([Histogram.of(own, masses).deviation for own in scales])
    counts, sums = (np.zeros((len(shares), strata, n)) for n in (shares.shape[1], 2))
    return Tally(float(control), shares, excesses, deviations, counts, sums)
