"""Kriging estimates from scattered samples, at any targets."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Integers
from ..samples import Samples
from .anisotropy import Ellipsoid
from .kriging import Covariance, kriging_weights
from .nearest import Tree, find_nearest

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
        return self.samples.units()

    @cached_property
    def _tree(self) -> Tree:
        return Tree.of(self._scaled(self.samples.points), self.holes)

    @cached_property
    def _usable(self) -> int:
        return int(np.minimum(np.bincount(self.holes), self.most_a_hole).sum())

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
        size = min(self.neighbours, self._usable)
        nearest = np.zeros((len(targets), size), np.int64)
        counts = np.empty(len(targets), np.int32)
        radius = 1 + _COINCIDENT if self.bounded else np.inf
        scaled = self._scaled(targets)
        find_nearest(self._tree, scaled, radius, self.most_a_hole, groups, skipped, nearest, counts)
        return nearest, counts
