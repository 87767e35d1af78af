"""Scores of draws as forecasts of hidden samples. Draws have the axes (realization, place)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Floats, Integers, Mask
from .histogram import Histogram
from .sampling import grouped_error

INTERVALS = np.arange(1, 20) / 20
STATED = 15  # The index of 0.8.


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


@dataclass(frozen=True, eq=False)
class Scores:
    """One variable's, with an entry for each sample. A category counts as 1 if it is right."""

    outcomes: Floats
    draws: Floats  # (realization, sample)
    crps: Floats  # For categories the Brier score, which is the CRPS of their indicators.
    blind: Floats  # The same score for a forecast that ignores where the sample is.
    inside: Floats  # (interval, sample)
    holes: Integers
    categorical: bool = False

    @classmethod
    def of_grades(cls, draws: Floats, outcomes: Floats, blind: Floats, holes: Integers) -> Scores:
        outcomes = outcomes.astype(np.float32).astype(float)  # So that ties with draws stay ties.
        inside = coverage(draws, outcomes, INTERVALS)
        return cls(outcomes, draws, crps(draws, outcomes), blind, inside, holes)

    @classmethod
    def of_categories(
        cls, draws: Floats, outcomes: Floats, codes: Sequence[int], blind: Floats, holes: Integers
    ) -> Scores:
        """An interval is the likeliest categories, up to so much probability."""
        brier = sum(crps(1.0 * (draws == code), 1.0 * (outcomes == code)) for code in codes)
        votes = np.array([np.sum(draws == code, axis=0) + (outcomes == code) for code in codes])
        true_votes = np.sum(draws == outcomes, axis=0) + 1
        low, high = (
            (votes * more).sum(axis=0) / (len(draws) + 1)
            for more in (votes > true_votes, votes >= true_votes)
        )
        inside = ((INTERVALS[:, None] - low) / (high - low)).clip(0, 1)
        return cls(outcomes, draws, np.asarray(brier), blind, inside, holes, True)

    def take(self, which: Mask) -> Scores:
        arrays = {n: array[..., which] for n, array in vars(self).items() if n != "categorical"}
        return replace(self, **arrays)

    def hole_coverage(self) -> Floats:
        """(interval, hole): as `inside`, for the mean of each hole."""
        _, hole, counts = np.unique(self.holes, return_inverse=True, return_counts=True)
        outcomes, *draws = (np.bincount(hole, row) / counts for row in (self.outcomes, *self.draws))
        return coverage(np.array(draws), outcomes, INTERVALS)

    def figures(self, joint: bool = True) -> dict[str, Any]:
        """The draws at different samples are `joint`, unless they come from kriging."""
        blind = float(self.blind.mean())
        count = len(np.unique(self.holes))
        ratio = float(self.crps.mean() / blind) if blind > 0 else None
        ratio_error = ratio and grouped_error((self.crps - ratio * self.blind) / blind, self.holes)
        found = {
            "samples": len(self.outcomes),
            "holes": count,
            "crps": float(self.crps.mean()),
            "crps_ratio": ratio,
            "crps_ratio_error": ratio_error,
            "coverage": float(self.inside[STATED].mean()),
            "coverage_error": grouped_error(self.inside[STATED], self.holes),
        }
        if self.categorical:
            return found | {
                "brier_ratio": ratio,
                "hits": float(np.mean(self.draws == self.outcomes)),
            }
        errors = self.draws.mean(axis=0) - self.outcomes
        size = abs(float(self.outcomes.mean()))
        return found | {
            "hole_coverage": float(self.hole_coverage()[STATED].mean()) if joint else None,
            "mean": float(self.outcomes.mean()),
            "bias": float(errors.mean()),
            "bias_error": grouped_error(errors, self.holes),
            "relative_bias": float(errors.mean()) / size if size else None,
        }


def distance_classes(distances: Floats, count: int = 4) -> Iterator[tuple[float, float, Mask]]:
    """Classes of about equally many samples: the least and greatest distance, and the members."""
    edges = np.quantile(distances, np.arange(1, count) / count)
    classes = np.searchsorted(edges, distances)
    for members in (classes == index for index in np.unique(classes)):
        yield float(distances[members].min()), float(distances[members].max()), members


def weighted_median(values: Floats, weights: Floats) -> float:
    order = np.argsort(values)
    return float(values[order[np.searchsorted(np.cumsum(weights[order]), weights.sum() / 2)]])
