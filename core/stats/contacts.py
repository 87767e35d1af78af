"""Contact analysis: grade profiles, correlograms, and whether the contact is hard or soft.

help/contacts.md states the rules.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri
from scipy.stats import rankdata

from ..arrays import Floats, Integers
from .contact_evidence import ContactEvidence, Pairs

FEWEST_PAIRS = 5
FEWEST_A_SIDE = 10
_NEAR_CLASSES = 3
_LEAST_STEP = 0.5  # In deviations.
_LEAST_CONTINUITY = 0.25
_SURE = 2.5  # Standard errors.
_LEAST_CORRELATION = 0.2


class LagCurve(NamedTuple):
    """One entry for each class that has data."""

    distances: Floats
    figures: Floats
    counts: Integers
    deviations: Floats  # Of the values in a profile's class; NaN in a correlogram.


@dataclass(frozen=True)
class ContactReading:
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


@dataclass(frozen=True, eq=False)
class ContactView:
    source: str
    variable: str
    rocks: tuple[str, str]
    lag_size: float
    profiles: list[LagCurve]  # One for each rock, like `within`.
    across: LagCurve
    within: list[LagCurve]
    scatter: Floats  # (pair, rock): the values of the nearest class of pairs across the contact.
    reading: ContactReading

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
        cls,
        evidence: ContactEvidence,
        variable: int,
        source: str,
        name: str,
        rocks: tuple[str, str],
    ) -> ContactView:
        values = evidence.values[:, variable].astype(float)
        across = _measured(evidence, evidence.across, variable)
        within = _measured(evidence, evidence.within, variable)
        by_rock = [within.where(evidence.second[within.heads] == side) for side in (False, True)]
        nearest = across.where(across.classes == across.classes.min(initial=evidence.lags.classes))
        return cls(
            source,
            name,
            rocks,
            evidence.lags.size,
            [_profile(evidence, values, second) for second in (False, True)],
            _correlogram(values, across),
            [_correlogram(values, pairs) for pairs in by_rock],
            values[np.column_stack([nearest.heads, nearest.tails])],
            _read_contact(values, across, by_rock, evidence.repeats),
        )


def _profile(evidence: ContactEvidence, values: Floats, second: bool) -> LagCurve:
    """The mean of one rock's values by their distance to the contact, in steps of a lag."""
    classes = np.floor(np.round(evidence.depths / evidence.lags.size, 9))
    kept = (evidence.second == second) & ~np.isnan(values)
    groups = [kept & (classes == lag) for lag in range(evidence.lags.classes)]
    groups = [members for members in groups if members.any()]
    return LagCurve(
        np.array([evidence.depths[members].mean() for members in groups]),
        np.array([values[members].mean() for members in groups]),
        np.array([members.sum() for members in groups], int),
        np.array([values[members].std() for members in groups]),
    )


def _measured(evidence: ContactEvidence, pairs: Pairs, variable: int) -> Pairs:
    known = ~np.isnan(evidence.values[:, variable])
    return pairs.where(known[pairs.heads] & known[pairs.tails])


def _correlation(heads: Floats, tails: Floats) -> float:
    """NaN where there are too few pairs, or one side is constant."""
    if len(heads) < FEWEST_PAIRS or not np.ptp(heads) or not np.ptp(tails):
        return np.nan
    return float(np.corrcoef(heads, tails)[0, 1])


def _correlogram(values: Floats, pairs: Pairs) -> LagCurve:
    groups = [pairs.where(pairs.classes == lag) for lag in np.unique(pairs.classes)]
    return LagCurve(
        np.array([group.distances.mean() for group in groups]),
        np.array([_correlation(values[group.heads], values[group.tails]) for group in groups]),
        np.array([len(group.heads) for group in groups], int),
        np.full(len(groups), np.nan),
    )


def _read_contact(
    values: Floats, pairs: Pairs, by_rock: list[Pairs], repeats: int
) -> ContactReading:
    """Hard if the mean jumps, or if a correlation that holds within the rocks ends at it."""
    classes = np.unique(pairs.classes)[:_NEAR_CLASSES]
    nearest = pairs.where(np.isin(pairs.classes, classes[:1]))
    count = min(len(np.unique(nearest.heads)), len(np.unique(nearest.tails)))
    if count < FEWEST_A_SIDE:
        return ContactReading(len(nearest.heads), False)
    near = pairs.where(np.isin(pairs.classes, classes))
    count = max(count // repeats, FEWEST_A_SIDE)
    difference, step, _ = _step(values, nearest, near, count)
    scores = ndtri((rankdata(values, nan_policy="omit") - 0.5) / np.sum(~np.isnan(values)))
    across = _rank_correlation(values, nearest)
    within = _within(values, by_rock, int(classes[0]))
    lost = np.arctanh(0.999 * within) - np.arctanh(0.999 * across)
    ends = within >= _LEAST_CONTINUITY and across < within / 2 and lost * (count - 3) ** 0.5 > _SURE
    jumps = _step(scores, nearest, near, count)[2]  # On scores, which outliers do not sway.
    distance = float(nearest.distances.mean())
    return ContactReading(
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
    large = abs(step) > max(_LEAST_STEP * deviation, abs(difference) / 2)
    return difference, step, bool(sure and large)


def _within(values: Floats, by_rock: list[Pairs], lag: int) -> float:
    """The geometric mean of the rocks' rank correlations, which a soft contact would keep."""
    found = [_rank_correlation(values, pairs.where(pairs.classes == lag)) for pairs in by_rock]
    return float(np.sqrt(np.maximum(found, 0).prod()))


def _rank_correlation(values: Floats, pairs: Pairs) -> float:
    return _correlation(rankdata(values[pairs.heads]), rankdata(values[pairs.tails]))
