"""Whether a contact is hard or soft. help/contacts.md states these rules."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri
from scipy.stats import rankdata

from ...arrays import Floats
from .evidence import Evidence, Pairs
from .measures import correlation, measured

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
