"""Kriging from scattered samples with a drillhole left out, and the comparison of forecasts.

The samples of one hole are close together and alike. A forecast is therefore judged without the
target's whole hole, and the errors within one hole count as one.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Integers
from ..samples import Samples
from .anisotropy import Ellipsoid, enclosing
from .kriging import Covariance, kriging_weights, rough_weights
from .nearest import Tree, find_nearest
from .sampling import grouped_error
from .variogram.model import VariogramModel

FEWEST_TO_HIDE = 8  # Holes.
_NEIGHBOURS = 16
_ALONG_HOLE = 4  # Of those, how many may give way to samples of the target's hole.
_LEAST_VARIANCE = 1e-4
_COINCIDENT = 1e-9  # Of the search radius: nearer than this is only rounding.


class Neighbourhoods(NamedTuple):
    """The samples around some targets. One search serves any number of models."""

    rows: Integers  # (target, neighbour), the nearest first
    counts: Integers  # How many of its row each target uses.
    lags: Floats
    residuals: Floats  # The neighbours' values less the mean.
    mean: float | None

    def krige(self, model: Covariance, rough: bool = False) -> tuple[Floats, Floats]:
        """The estimates and their variances; NaN if ordinary kriging has no sample."""
        solve = rough_weights if rough else kriging_weights
        weights, variances = solve(self.lags, self.counts, model, self.mean is None)
        estimates = (self.mean or 0.0) + np.einsum("ij,ij->i", weights, self.residuals)
        if self.mean is None:
            estimates[self.counts == 0] = variances[self.counts == 0] = np.nan
        return estimates, variances


@dataclass(frozen=True, eq=False)
class HoleKriger:
    """Simple kriging of the first variable if there is a `mean`, or else ordinary kriging."""

    samples: Samples
    search: Ellipsoid  # Its shape says which samples are nearest.
    bounded: bool = False  # Whether samples beyond it are out of reach.
    neighbours: int = _NEIGHBOURS
    most_a_hole: int = 4
    mean: float | None = 0.0

    @cached_property
    def holes(self) -> Integers:
        return self.samples.units()

    def estimate(
        self, targets: Floats, model: Covariance, barred: tuple[Integers, Integers] | None = None
    ) -> tuple[Floats, Floats]:
        """The estimates and their variances. A target on a sample takes that sample's value.

        `barred` gives each sample a group, and each target a group that it must do without.
        """
        groups, hidden = barred or (None, None)
        near = self.around(targets, hidden, groups)
        near.lags[np.abs(near.lags) < _COINCIDENT * min(self.search.radii)] = 0
        return near.krige(model)

    def around(
        self, targets: Floats, hidden: Integers | None = None, groups: Integers | None = None
    ) -> Neighbourhoods:
        """Each target's nearest samples, without its `hidden` one of `holes`, or of `groups`."""
        groups = self.holes if groups is None else groups
        hidden = np.full(len(targets), -1) if hidden is None else hidden
        rows = np.zeros((len(targets), self._most_neighbours), np.int64)
        counts = np.empty(len(targets), np.int32)
        radius = 1 + _COINCIDENT if self.bounded else np.inf
        scaled = self._scaled(targets)
        find_nearest(self._tree, scaled, radius, self.most_a_hole, groups, hidden, rows, counts)
        return self.gathered(targets, rows, counts)

    def gathered(self, targets: Floats, rows: Integers, counts: Integers) -> Neighbourhoods:
        lags = self.samples.points[rows] - targets[:, None]
        residuals = self.samples.values[rows, 0] - (self.mean or 0.0)
        return Neighbourhoods(rows, counts, lags, residuals, self.mean)

    @cached_property
    def _tree(self) -> Tree:
        return Tree.of(self._scaled(self.samples.points), self.holes)

    @cached_property
    def _most_neighbours(self) -> int:
        usable = np.minimum(np.bincount(self.holes), self.most_a_hole).sum()
        return min(self.neighbours, int(usable))

    def _scaled(self, points: Floats) -> Floats:
        return (points - self.samples.points[0]) @ self.search.scaling


class HiddenHoles:
    """A random draw of `count` samples of normal scores, on which variogram models are tried."""

    def __init__(self, samples: Samples, seed: int, count: int) -> None:
        generator = np.random.default_rng(seed)
        holes = samples.units()
        self._samples = samples
        self.targets = generator.permutation(len(samples))[:count]
        self.holes = holes[self.targets]
        self._along = _along_holes(samples.points, holes, self.targets, generator)

    def forecaster(self, shape: VariogramModel, along: bool) -> Callable[[VariogramModel], Floats]:
        """From a model to (error or variance, target). The neighbours are those that suit `shape`.

        With `along`, the targets come twice: without their hole, then with a part of it.
        """
        kriger = HoleKriger(self._samples, search_of(shape))
        targets = self.targets
        near = kriger.around(self._samples.points[targets], self.holes)
        if along:
            mixed = near.rows.copy()
            farthest = mixed[:, _NEIGHBOURS - _ALONG_HOLE :]
            same_hole = self._along[:, : farthest.shape[1]]
            np.copyto(farthest, same_hole, where=same_hole >= 0)
            targets = np.tile(targets, 2)
            rows = np.vstack([near.rows, mixed])
            near = kriger.gathered(self._samples.points[targets], rows, np.tile(near.counts, 2))
        scores = self._samples.values[targets, 0]

        def forecast(model: VariogramModel) -> Floats:
            estimates, variances = near.krige(Covariance.of(model))
            return np.array([estimates - scores, np.maximum(variances, _LEAST_VARIANCE)])

        return forecast

    def at(self, places: Floats, model: VariogramModel) -> tuple[Floats, Integers]:
        """(estimate or variance, place) from all holes, and the nearest sample to each place."""
        near = HoleKriger(self._samples, search_of(model)).around(places)
        return np.array(near.krige(Covariance.of(model))), near.rows[:, 0]

    def losses(self, model: VariogramModel, along: bool = True) -> Floats:
        """The `log_loss` of each target. With `along`, the mean over its two forecasts."""
        losses = log_loss(self.forecaster(model, along)(model))
        return losses.reshape(-1, len(self.targets)).mean(axis=0)


class Gain(NamedTuple):
    mean: float
    error: float  # The standard error of that mean.


def paired_gain(losses: Floats, rival_losses: Floats, holes: Integers) -> Gain:
    """By how much a forecast's loss, such as its CRPS, is below a rival's at the same samples.

    The error is that of the differences, so what makes a sample hard for both cancels.

    >>> paired_gain(np.array([1.0, 9, 4, 7]), np.array([2.0, 10, 7, 10]), np.array([0, 0, 1, 1]))
    Gain(mean=2.0, error=1.0)
    """
    gains = rival_losses - losses
    return Gain(float(gains.mean()), grouped_error(gains, holes))


def log_loss(forecast: Floats) -> Floats:
    """Minus the logarithm of the normal density of (error or variance, target), less a constant."""
    errors, variances = forecast
    return (np.log(variances) + errors**2 / variances) / 2


def search_of(model: VariogramModel) -> Ellipsoid:
    """The ellipsoid that holds all structures; a sphere for a pure nugget."""
    ranges = [structure.ranges for structure in model.structures]
    sills = [structure.sills.item() for structure in model.structures]
    return enclosing(ranges, sills) if ranges else Ellipsoid((1, 1, 1))


def _along_holes(
    points: Floats, holes: Integers, targets: Integers, generator: np.random.Generator
) -> Integers:
    """Four samples of each target's hole, or -1. Their gaps run from one sample to half a hole."""
    sizes = np.bincount(holes)
    spreads = [
        np.bincount(holes, axis**2) - np.bincount(holes, axis) ** 2 / sizes
        for axis in (points - points[0]).T
    ]
    order = np.lexsort((points[np.arange(len(holes)), np.argmax(spreads, axis=0)[holes]], holes))
    count = len(targets)
    gaps = (np.maximum(sizes[holes[targets]] / 2, 1) ** generator.random(count)).astype(int)
    patterns = np.array([[1, -1, 2, -2], [1, -1, 2, -2], [1, 2, 3, 5], [-1, -2, -3, -5]])
    places = np.argsort(order)[targets, None] + gaps[:, None] * generator.choice(patterns, count)
    found = order[places.clip(0, len(order) - 1)]
    valid = (places >= 0) & (places < len(order)) & (holes[found] == holes[targets, None])
    return np.where(valid, found, -1)
