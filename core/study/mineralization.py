"""What the grades say by themselves: where they are rich, and how they end.

No cutoff enters here. Grades are compared as cube roots: the grades themselves would part off a
few extremes, and their logarithms the traces.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Floats, Integers, Mask
from ..deposit.composites import contacts, majority, whole_holes
from ..deposit.deposit import Deposit
from ..deposit.intercepts import best_stretches
from ..geometry.intervals import Intervals, cut, resolve
from ..run.crossvalidation import FEWEST_HOLES
from ..stats.forecasts import weighted_median

WALL = 0.5  # The least sharpness of a contact that bounds a domain.
_POWER = 1 / 3
_NEAR_A_CONTACT = 3  # Pieces.
_BANDWIDTH = 0.4  # Of the histogram of natural logarithms.
_WIDEST = 3.0  # A logarithm that is farther from the parting says no more.
_LOG_ODDS = 2  # Against a new stretch of rich core, before its assays are seen.


class Parting(NamedTuple):
    """A grade that parts rich assays from poor, and the pieces of core in rich stretches."""

    grade: float
    rich: Mask


@dataclass(frozen=True, eq=False)
class Core:
    """All drilled core, in order, in pieces that have at most one assay and one rock."""

    pieces: Intervals
    grades: Floats  # NaN where it is unassayed.
    rocks: Floats  # NaN where it is unlogged.
    lost: Mask  # Its assay is, so it is not known to be barren.

    @classmethod
    def of(cls, deposit: Deposit, grades: Floats) -> Core:
        """With one grade for each of its assays."""
        assays = resolve(deposit.assays, grades)
        cuts = [
            assays.intervals.tops,
            assays.intervals.bottoms,
            deposit.lost.tops,
            deposit.lost.bottoms,
        ]
        cuts += [contacts(deposit.rocks)] if deposit.rocks else []
        pieces = cut(whole_holes(deposit.ends), np.concatenate(cuts))
        rocks = majority(pieces, deposit.rocks) if deposit.rocks else np.full(len(pieces), np.nan)
        grades = majority(pieces, assays)
        examined = majority(pieces, resolve(deposit.lost, np.zeros(len(deposit.lost))))
        return cls(pieces, grades, rocks, np.isnan(grades) & ~np.isnan(examined))

    @cached_property
    def assayed(self) -> Mask:
        return ~np.isnan(self.grades)

    @cached_property
    def roots(self) -> Floats:
        """Unassayed core has 0. A bonanza has no more than a study's fewest holes all reach."""
        grades = np.nan_to_num(self.grades).clip(0)
        peaks = np.zeros(self.pieces.hole.max() + 1)
        np.maximum.at(peaks, self.pieces.hole, grades)
        peaks = np.sort(peaks[peaks > 0])
        return np.minimum(grades, peaks[-FEWEST_HOLES:][0]) ** _POWER

    @cached_property
    def weights(self) -> Floats:
        """The assayed length of each piece."""
        return self.pieces.length * self.assayed

    @cached_property
    def parting(self) -> Parting:
        """The lowest that makes a wall, so that a lode is not lost round a richer vein in it.

        Without any wall, it is the one that explains most.
        """
        partings = [Parting(grade, self._likeliest(grade)) for grade in self._parting_grades()]
        walls = (parting for parting in partings if self.sharpness(parting.rich) >= WALL)
        return next(walls, None) or max(partings, key=lambda parting: self.explained(parting.rich))

    def _parting_grades(self) -> list[float]:
        """Those whose root is halfway between the mean roots under and over it.

        One that lies on the flank of a rich population slides down into the valley before it.
        """
        order = np.argsort(self.roots[self.assayed])
        roots = self.roots[self.assayed][order]
        weights = self.weights[self.assayed][order]
        below = np.cumsum(weights)
        sums = np.cumsum(weights * roots)
        middles = (sums[:-1] / below[:-1] + (sums[-1] - sums[:-1]) / (below[-1] - below[:-1])) / 2
        middles = middles[(roots[:-1] <= middles) & (middles < roots[1:])]
        distinct = np.diff(np.log(middles), append=np.inf) > _BANDWIDTH * _POWER
        grades = []
        for middle in middles[distinct] if len(middles) else roots[-1:]:
            logs = np.log(np.maximum(roots / middle, 1e-9)) / _POWER
            poor = weighted_median(logs, weights * (roots <= middle))
            steps = np.arange(0, max(poor, -_WIDEST), -_BANDWIDTH / 4)
            kernels = (np.exp(-0.5 * ((logs - step) / _BANDWIDTH) ** 2) for step in steps)
            valleys = steps[:-1][np.diff([weights @ kernel for kernel in kernels]) > 0]
            grades.append(float(middle ** (1 / _POWER) * np.exp(valleys[:1].sum())))
        return grades

    def _likeliest(self, parting: float) -> Mask:
        """The stretches of the population over that grade. A lone high in waste is not one."""
        ratios = np.nan_to_num(self.grades) / parting
        logs = np.log(ratios.clip(math.exp(-_WIDEST), math.exp(_WIDEST)))
        gap, scatter = self._split(logs > 0, logs)
        assays = self.pieces.length / np.median(self.pieces.length[self.assayed])
        return self.stretches(logs * assays, 1, _LOG_ODDS * scatter / (gap or 1))

    def stretches(self, excess: Floats, shortest: int, cost: float = 0) -> Mask:
        excess = np.where(self.lost, 0, excess)
        holes = np.split(excess, np.flatnonzero(np.diff(self.pieces.hole)) + 1)
        return np.concatenate([best_stretches(hole, shortest, cost) for hole in holes])

    def explained(self, inside: Mask) -> float:
        """The share of the assays' variance that lies between the `inside` and the rest."""
        gap, scatter = self._split(inside, self.roots)
        share = np.average(inside, weights=self.weights)
        between = share * (1 - share) * gap**2
        return float(between / (between + scatter))

    def sharpness(self, inside: Mask) -> float:
        """Near the contacts, the lower quartile `inside` less the upper one outside.

        It is given as a share of the difference between all inside and all outside. That is near 1
        at a wall, and near 0 where the grade fades.
        """
        assayed = self.assayed
        touching = (np.diff(self.pieces.hole) == 0) & assayed[1:] & assayed[:-1]
        before = np.flatnonzero(touching & (inside[1:] != inside[:-1]))
        gap, _ = self._split(inside, self.roots)
        if gap <= 0 or not len(before):
            return 0.0
        rows = before[:, None] + np.arange(1 - _NEAR_A_CONTACT, 1 + _NEAR_A_CONTACT)
        beside = np.isin(np.arange(len(inside)), rows) & assayed
        inner = np.quantile(self.roots[beside & inside], 0.25)
        return float(inner - np.quantile(self.roots[beside & ~inside], 0.75)) / gap

    def runs(self, labels: Integers) -> tuple[Intervals, Integers]:
        """The unbroken runs of each label, with that label."""
        pieces = self.pieces
        first = np.flatnonzero(np.append(True, (np.diff(pieces.hole) | np.diff(labels)) != 0))
        last = np.append(first[1:], len(pieces)) - 1
        return Intervals(pieces.hole[first], pieces.start[first], pieces.end[last]), labels[first]

    def _split(self, inside: Mask, figures: Floats) -> tuple[float, float]:
        """The assays' mean figure `inside` less that outside, and the variance within the two."""
        sums = np.bincount(inside, self.weights * figures, 2)
        lengths = np.bincount(inside, self.weights, 2)
        means = sums / np.maximum(lengths, 1e-300)
        scatter = np.average((figures - means[1 * inside]) ** 2, weights=self.weights)
        return float(means[1] - means[0]) * bool(lengths.all()), float(scatter)


def near(points: Floats, others: Floats, distance: float) -> Mask:
    return np.asarray(KDTree(others).query(points, distance_upper_bound=distance)[0] < np.inf)
