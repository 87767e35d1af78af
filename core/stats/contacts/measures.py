"""The mean grade against the distance to a contact, and correlograms across and beside it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Integers, Mask
from .evidence import Evidence, Pairs

FEWEST_PAIRS = 5


class Curve(NamedTuple):
    """One entry for each class that has data."""

    distances: Floats
    figures: Floats
    counts: Integers
    deviations: Floats  # Of the values in a profile's class; NaN in a correlogram.


def profile(evidence: Evidence, variable: int, second: bool) -> Curve:
    """The mean of one rock's values by their distance to the contact, in steps of a lag."""
    values = evidence.values[:, variable].astype(float)
    lags = evidence.lags
    classes = np.floor(np.round(evidence.depths / lags.size, 9))
    kept = (evidence.second == second) & ~np.isnan(values)
    groups = [own for lag in range(lags.classes) if (own := kept & (classes == lag)).any()]
    return Curve(
        np.array([evidence.depths[own].mean() for own in groups]),
        np.array([values[own].mean() for own in groups]),
        np.array([own.sum() for own in groups], int),
        np.array([values[own].std() for own in groups]),
    )


def measured(evidence: Evidence, pairs: Pairs, variable: int) -> Pairs:
    known = ~np.isnan(evidence.values[:, variable])
    return pairs.where(known[pairs.heads] & known[pairs.tails])


def cross_correlogram(evidence: Evidence, variable: int) -> Curve:
    return _correlogram(evidence, measured(evidence, evidence.across, variable), variable)


def direct_correlogram(evidence: Evidence, variable: int, second: bool) -> Curve:
    pairs = measured(evidence, evidence.within, variable)
    return _correlogram(evidence, pairs.where(evidence.second[pairs.heads] == second), variable)


def lagged_scatter(evidence: Evidence, variable: int) -> Floats:
    """(pair, rock): the values of the nearest class of pairs across the contact."""
    pairs = measured(evidence, evidence.across, variable)
    pairs = pairs.where(pairs.classes == pairs.classes.min(initial=evidence.lags.classes))
    return evidence.values[np.column_stack([pairs.heads, pairs.tails]), variable].astype(float)


def correlation(heads: Floats, tails: Floats) -> float:
    """NaN where there are too few pairs, or one side is constant."""
    if len(heads) < FEWEST_PAIRS or not np.ptp(heads) or not np.ptp(tails):
        return np.nan
    return float(np.corrcoef(heads, tails)[0, 1])


def _correlogram(evidence: Evidence, pairs: Pairs, variable: int) -> Curve:
    values = evidence.values[:, variable].astype(float)
    classes: list[Mask] = [pairs.classes == lag for lag in np.unique(pairs.classes)]
    groups = [pairs.where(own) for own in classes]
    return Curve(
        np.array([own.distances.mean() for own in groups]),
        np.array([correlation(values[own.heads], values[own.tails]) for own in groups]),
        np.array([len(own.heads) for own in groups], int),
        np.full(len(groups), np.nan),
    )
