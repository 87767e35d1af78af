"""Kriging estimates from scattered samples, at any targets."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Floats, Integers
from ..jit import kernel
from ..samples import NO_HOLE, Samples
from ..stats.anisotropy import Ellipsoid
from ..stats.kriging import Covariance, kriging_weights

_CANDIDATES_A_QUERY = 2_000_000
_COINCIDENT = 1e-9  # Of the search radius: nearer than this is only rounding.


@dataclass(frozen=True, eq=False)
class Estimator:
    """Simple kriging if it has a `mean`, or else ordinary kriging."""

    samples: Samples
    search: Ellipsoid  # Its shape says which samples are nearest.
    bounded: bool  # Whether samples beyond it are out of reach.
    neighbours: int
    most_a_hole: int
    mean: float | None

    @cached_property
    def holes(self) -> Integers:
        """Each sample's hole, counted from 0. One without a hole is a hole of its own."""
        own = np.where(
            self.samples.holes == NO_HOLE, -1 - np.arange(len(self.samples)), self.samples.holes
        )
        return np.unique(own, return_inverse=True)[1]

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self._scaled(self.samples.points))

    def _scaled(self, points: Floats) -> Floats:
        return (points - self.samples.points[0]) @ self.search.scaling

    def estimate(
        self, targets: Floats, model: Covariance, barred: tuple[Integers, Integers] | None = None
    ) -> tuple[Floats, Floats]:
        """The estimates and their variances; NaN if ordinary kriging finds no sample.

        `barred` gives each sample a group, and each target a group that it must do without.
        """
        groups, skipped = barred or (self.holes, np.full(len(targets), -1))
        nearest, counts = self._nearest(targets, groups, skipped)
        lags = self.samples.points[nearest] - targets[:, None]
        lags[np.abs(lags) < _COINCIDENT * min(self.search.radii)] = 0
        weights, variances = kriging_weights(lags, counts, model, self.mean is None)
        mean = self.mean or 0.0
        estimates = mean + np.einsum("ij,ij->i", weights, self.samples.values[nearest, 0] - mean)
        if self.mean is None:
            estimates[counts == 0] = variances[counts == 0] = np.nan
        return estimates, variances

    def _nearest(
        self, targets: Floats, groups: Integers, skipped: Integers
    ) -> tuple[Integers, Integers]:
        """Ask the tree for more and more candidates, until enough of them may be used."""
        total, scaled = len(self.samples), self._scaled(targets)
        nearest = np.zeros((len(targets), min(self.neighbours, total)), np.int64)
        counts, waiting, asked = np.zeros(len(targets), np.int32), np.arange(len(targets)), 0
        radius = 1 + _COINCIDENT if self.bounded else np.inf
        while len(waiting) and asked < total:
            asked, again = min(3 * asked or self.neighbours + 1, total), []
            for part in np.array_split(waiting, len(waiting) * asked // _CANDIDATES_A_QUERY + 1):
                _, found = self._tree.query(scaled[part], asked, distance_upper_bound=radius)
                found = found.reshape(len(part), asked)
                _choose(found, part, self.holes, self.most_a_hole, groups, skipped, nearest, counts)
                again.append(part[(counts[part] < nearest.shape[1]) & (found[:, -1] < total)])
            waiting = np.concatenate(again)
        return nearest, counts


@kernel
def _choose(
    candidates: Integers,
    targets: Integers,
    holes: Integers,
    most_a_hole: int,
    groups: Integers,
    skipped: Integers,
    nearest: Integers,
    counts: Integers,
) -> None:
    taken = np.zeros(len(holes), np.int32)
    for row, target in enumerate(targets):
        count = 0
        for sample in candidates[row]:
            if sample == len(holes) or count == nearest.shape[1]:
                break
            if groups[sample] != skipped[target] and taken[holes[sample]] < most_a_hole:
                taken[holes[sample]] += 1
                nearest[target, count] = sample
                count += 1
        counts[target] = count
        for sample in nearest[target, :count]:
            taken[holes[sample]] = 0
