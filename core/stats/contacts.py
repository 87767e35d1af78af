"""The mean grade against the distance to a contact, and correlograms across and beside it.

Whether a contact is hard or soft. help/contacts.md states these rules.

All that is shown of one grade at one contact.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri
from scipy.stats import rankdata

from ..arrays import Floats, Integers, Mask
from .contact_evidence import Evidence, Pairs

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


FEWEST_A_SIDE = 10
_NEAR_CLASSES = 3
_LEAST_STEP = 0.5  # In deviations.
_LEAST_CONTINUITY = 0.25
_SURE = 2.5  # Standard errors.


@dataclass(frozen=True)
class Reading:
    """Its figures are NaN where they cannot be measured."""

    pairs: int  # Across the contact, in the nearest class.
    enough: bool
    distance: float = math.nan  # Their mean.
    difference: float = math.nan  # Their mean, the second rock's value less the first's.
    step: float = math.nan  # The difference that remains at a distance of zero.
    across: float = math.nan  # Their rank correlation.
    within: float = math.nan  # That of pairs as far apart within the rocks.
    jumps: bool = False
    decouples: bool = False

    @property
    def verdict(self) -> str:
        return "unclear" if not self.enough else "hard" if self.jumps or self.decouples else "soft"


def read_contact(evidence: Evidence, variable: int) -> Reading:
    """Hard if the mean jumps, or if a correlation that holds within the rocks ends at it."""
    values = evidence.values[:, variable].astype(float)
    pairs = measured(evidence, evidence.across, variable)
    classes = np.unique(pairs.classes)[:_NEAR_CLASSES]
    nearest = pairs.where(np.isin(pairs.classes, classes[:1]))
    count = min(len(np.unique(nearest.heads)), len(np.unique(nearest.tails)))
    if count < FEWEST_A_SIDE:
        return Reading(len(nearest.heads), False)
    near = pairs.where(np.isin(pairs.classes, classes))
    count = max(count // evidence.repeats, FEWEST_A_SIDE) if evidence.repeats > 1 else count
    difference, step, _ = _step(values, nearest, near, count)
    scores = ndtri((rankdata(values, nan_policy="omit") - 0.5) / np.sum(~np.isnan(values)))
    across = correlation(*(rankdata(values[end]) for end in nearest[:2]))
    within = _within(evidence, variable, int(classes[0]))
    lost = np.arctanh(0.999 * within) - np.arctanh(0.999 * across)
    ends = within >= _LEAST_CONTINUITY and across < within / 2 and lost * (count - 3) ** 0.5 > _SURE
    jumps = _step(scores, nearest, near, count)[2]  # No few rich values decide it.
    distance = float(nearest.distances.mean())
    return Reading(
        len(nearest.heads), True, distance, difference, step, across, within, jumps, bool(ends)
    )


def _step(values: Floats, nearest: Pairs, near: Pairs, count: int) -> tuple[float, float, bool]:
    """The nearest pairs' mean difference, what remains of it at no distance, and if that counts.

    Across a soft contact the difference shrinks with the distance. `count` is the number of
    independent pairs.
    """
    differences = values[nearest.tails] - values[nearest.heads]
    difference = float(differences.mean())
    gradient = 0.0
    lever = near.distances - near.distances.mean()
    if len(near.heads) > len(nearest.heads):
        gradient = lever @ (values[near.tails] - values[near.heads]) / (lever @ lever)
    remains = difference - gradient * nearest.distances.mean()
    step = float(np.clip(remains, min(difference, 0), max(difference, 0)))
    deviation = math.sqrt((values[nearest.heads].var() + values[nearest.tails].var()) / 2)
    sure = abs(step) > _SURE * differences.std() / math.sqrt(count)
    return (
        difference,
        step,
        bool(sure and abs(step) > max(_LEAST_STEP * deviation, abs(difference) / 2)),
    )


def _within(evidence: Evidence, variable: int, lag: int) -> float:
    """The geometric mean over both rocks, which is what a soft contact would leave."""
    pairs = measured(evidence, evidence.within, variable)
    values = evidence.values[:, variable]
    found = []
    for second in (False, True):
        own = pairs.where((pairs.classes == lag) & (evidence.second[pairs.heads] == second))
        found.append(correlation(rankdata(values[own.heads]), rankdata(values[own.tails])))
    return float(np.sqrt(np.maximum(found, 0).prod()))


_LEAST_CORRELATION = 0.2


@dataclass(frozen=True, eq=False)
class View:
    source: str
    variable: str
    rocks: tuple[str, str]
    lag_size: float
    profiles: list[Curve]  # One for each rock, like `within`.
    across: Curve
    within: list[Curve]
    scatter: Floats
    reading: Reading

    @property
    def soft_boundary(self) -> float | None:
        """How far values correlate across the contact. 0 if it is hard; None if unclear."""
        if self.reading.verdict != "soft":
            return 0.0 if self.reading.enough else None
        distances, correlations = self.across[:2]
        lost = np.flatnonzero(~(correlations >= _LEAST_CORRELATION))
        return float(f"{distances[lost[0] if len(lost) else -1]:.2g}")

    @classmethod
    def of(
        cls, evidence: Evidence, variable: int, source: str, name: str, rocks: tuple[str, str]
    ) -> View:
        return cls(
            source,
            name,
            rocks,
            evidence.lags.size,
            [profile(evidence, variable, second) for second in (False, True)],
            cross_correlogram(evidence, variable),
            [direct_correlogram(evidence, variable, second) for second in (False, True)],
            lagged_scatter(evidence, variable),
            read_contact(evidence, variable),
        )
