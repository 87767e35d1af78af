"""Steer each realization to a target histogram and mean, by a tally of its nodes so far.

Among the closest replicates, those of a class that is lacking get a better chance. That cannot
hold the mean where all of them are alike, so while it is too low, replicates are also sought a
little richer than the neighbours, and the other way round.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from ...arrays import Floats, Integers
from ...jit import inlined
from ...stats.histogram import Histogram
from ..sequential.gaussian import looked_up
from ..zones import Zone
from .replicates import RANKS, step_of

# Between the classes of rank. The tails are cut finer, since the top holds much of the metal.
_TAIL = np.array([0, 0.0001, 0.0005, 0.002, 0.01, 0.03])
BOUNDS = np.r_[_TAIL, np.arange(1, 10) / 10, 1 - _TAIL[::-1]]
FULL_CONTROL = 12
_PRIORS = np.maximum(200 * np.diff(BOUNDS), 3)  # Nodes counted in advance, to damp the start.
_PRIOR_NODES = 50  # The same for the mean.
_GAIN = 3.0  # At full control.
_MOST_LIFT = 0.5  # In deviations.
_MASSES = np.gradient(RANKS.astype(float))  # The probability of each step of score.


def classes_of(ranks: Floats) -> Integers:
    return np.searchsorted(BOUNDS[1:-1], ranks).astype(np.uint8)


_CLASSES = classes_of(RANKS)  # At each step of score.


class RunningHistogram(NamedTuple):
    """Each array has a row for each variable. Each stratum of nodes is steered apart."""

    control: float
    shares: Floats  # The target of each class of rank.
    excesses: Floats  # At each step of score: the value less the target mean, in deviations.
    deviations: Floats  # On the scale of the scan.
    counts: Floats  # (variable, stratum, class)
    sums: Floats  # (variable, stratum, 2): the nodes so far, and their excess.


@inlined
def count_in(tally: RunningHistogram, v: int, stratum: int, score: float, times: int) -> None:
    step = step_of(score)
    tally.counts[v, stratum, _CLASSES[step]] += times
    tally.sums[v, stratum, 0] += times
    tally.sums[v, stratum, 1] += times * tally.excesses[v, step]


@inlined
def lack(tally: RunningHistogram, v: int, stratum: int, score: float) -> float:
    """The nodes that the score's class should have by now, over those that it has."""
    rank_class = _CLASSES[step_of(score)]
    due = tally.shares[v, rank_class] * tally.sums[v, stratum, 0]
    return (due + _PRIORS[rank_class]) / (
        tally.counts[v, stratum, rank_class] + _PRIORS[rank_class]
    )


@inlined
def lift(tally: RunningHistogram, v: int, stratum: int) -> float:
    """How much richer than the neighbours the next replicates are sought."""
    excess = tally.sums[v, stratum, 1] / (tally.sums[v, stratum, 0] + _PRIOR_NODES)
    wanted = -_GAIN * tally.control / FULL_CONTROL * excess
    return tally.deviations[v] * min(max(wanted, -_MOST_LIFT), _MOST_LIFT)


def trust_in_target(zone: Zone, image_histogram: bool) -> float:
    """From 0 to 1. A grid over part of the sampled volume must not be steered to the whole's.

    Its target comes from the samples nearest to its cells.
    """
    if not len(zone.samples):
        return 1.0
    weights, covered = zone.cell_weights
    if covered and (image_histogram or zone.population is zone.samples):
        return 1.0
    return float(_count(weights) / (_count(weights) + 100))


def target_shares(zone: Zone, ranks: Floats, trust: float) -> Floats:
    """Of each class of rank."""
    even = np.diff(BOUNDS)
    if trust == 1:
        return even
    weights = zone.cell_weights[0]
    shares = np.histogram(ranks, BOUNDS, weights=weights)[0]
    shares = _count(weights) * shares / max(shares.sum(), np.finfo(float).tiny) + 2 * even
    return shares / shares.sum()


def shares_of_blocks(shares: Floats, histogram: Histogram, table: Floats) -> Floats:
    """From those of points. Blocks vary less, so theirs are tilted until the means agree."""
    even = np.diff(BOUNDS)
    if np.array_equal(shares, even):
        return shares
    points, blocks = (
        np.bincount(_CLASSES, _MASSES * values) / np.bincount(_CLASSES, _MASSES)
        for values in (histogram.quantiles(RANKS), looked_up(table, ndtri(RANKS)))
    )
    tilted = shares * np.exp(np.outer(np.linspace(-3, 3, 1201), ndtri(BOUNDS[1:] - even / 2)))
    tilted /= tilted.sum(axis=1, keepdims=True)
    return tilted[np.argmin(np.abs((tilted - even) @ blocks - (shares - even) @ points))]


def start_tally(
    control: float, shares: Floats, tables: list[Floats], scales: Floats, strata: int
) -> RunningHistogram:
    """`tables` turn each variable's scores into values."""
    excesses = np.empty(scales.shape)
    for excess, wanted, table in zip(excesses, shares, tables, strict=True):
        values = looked_up(table, ndtri(RANKS)).astype(float)
        mean = np.average(values, weights=_MASSES * (wanted / np.diff(BOUNDS))[_CLASSES])
        excess[:] = (values - mean) / (Histogram.of(values, _MASSES).deviation or np.inf)
    deviations = np.array([Histogram.of(scale, _MASSES).deviation for scale in scales])
    counts, sums = (np.zeros((len(shares), strata, n)) for n in (shares.shape[1], 2))
    return RunningHistogram(float(control), shares, excesses, deviations, counts, sums)


def _count(weights: Floats) -> float:
    """The effective number of samples."""
    return weights.sum() ** 2 / max((weights**2).sum(), np.finfo(float).tiny)
