"""How good a set of draws is as a forecast. Draws have the axes (realization, place)."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats
from .histogram import Histogram


def crps(draws: Floats, outcomes: Floats) -> Floats:
    """The continuous ranked probability score, E|X - y| - E|X - X'| / 2, at each place.

    X and X' are different draws, so that a small ensemble is not at a disadvantage.

    >>> crps(np.array([[0.0], [2.0]]), np.array([3.0])).tolist()
    [1.0]
    """
    count = len(draws)
    spread = (2 * np.arange(count) - count + 1) @ np.sort(draws, axis=0) / (count * (count - 1))
    return np.abs(draws - outcomes).mean(axis=0) - spread


def histogram_crps(histogram: Histogram, outcomes: Floats) -> Floats:
    """The same score for a forecast that is one histogram everywhere."""
    values = histogram.values
    edges = histogram.edges
    moments = np.r_[0, np.cumsum(np.diff(edges) * values)]
    below = np.searchsorted(values, outcomes)
    distance = outcomes * (2 * edges[below] - 1) + moments[-1] - 2 * moments[below]
    return distance - (edges[1:-1] * (1 - edges[1:-1])) @ np.diff(values)


def coverage(draws: Floats, outcomes: Floats, intervals: Floats) -> Floats:
    """(interval, place): how far each outcome lies in the central intervals of these widths.

    An outcome takes the span of ranks between the draws next to it. Good forecasts then cover
    the share that they claim, however few the draws and whatever the ties.
    """
    low = np.sum(draws < outcomes, axis=0) / (len(draws) + 1)
    high = (np.sum(draws <= outcomes, axis=0) + 1) / (len(draws) + 1)
    half = intervals[:, None] / 2
    return (np.minimum(high, 0.5 + half) - np.maximum(low, 0.5 - half)).clip(0) / (high - low)


def percentiles_of(draws: Floats, percentiles: Sequence[float]) -> Floats:
    """Over the draws that are not NaN; NaN where there are none.

    The k-th lowest of n draws stands at k / (n + 1), which is the chance that one more draw falls
    under it (Weibull's plotting position). So P10 to P90 holds 80 % of outcomes from 9 draws on.

    >>> percentiles_of(np.arange(1.0, 20), [10, 50, 90]).tolist()
    [2.0, 10.0, 18.0]
    """
    ordered = np.sort(draws, axis=0)
    count = np.count_nonzero(~np.isnan(ordered), axis=0)
    ranks = np.multiply.outer(percentiles, count + 1) / 100 - 1
    ranks = ranks.clip(0, np.maximum(count - 1, 0))
    below = np.take_along_axis(ordered, np.floor(ranks).astype(int), axis=0)
    above = np.take_along_axis(ordered, np.ceil(ranks).astype(int), axis=0)
    return below + (above - below) * (ranks % 1)
