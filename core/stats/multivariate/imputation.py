"""Drawing the normal scores that samples lack.

Variables are completed in turn. A score is its regression on the sample's other scores, plus a
residual that is simulated from the residuals of the samples around it. So an imputed value
keeps both the relations between variables and the continuity along a hole.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from ...arrays import Floats, Integers, Mask
from ...jit import kernel
from ...samples import Samples
from ..kriging import Covariance, kriging_weights
from ..variogram.model import VariogramModel
from ..variogram.pairs import Check, local_points
from .moments import Moments, patterns

_NEIGHBOURS = 16
_LONGEST_SEGMENT = 10_000


class Imputer:
    """`model_of` gives the variogram, with a sill of 1, of a variable's residuals.

    `completed` is one fixed draw, to which transforms and models can be fitted.
    """

    def __init__(
        self,
        scores: Samples,
        moments: Moments,
        model_of: Callable[[Samples], VariogramModel],
        check: Check = lambda: None,
    ) -> None:
        known = ~np.isnan(scores.values)
        random = np.random.default_rng(0)
        self._mean = moments.mean
        self._centred = np.nan_to_num(scores.values - moments.mean)
        self._gaps: list[_Gaps] = []
        centred = self._centred.copy()
        at_hand = known.copy()
        for variable in np.argsort(-known.sum(axis=0), kind="stable").tolist():
            measured = known[:, variable]
            if measured.all():
                continue
            slopes, spreads = _regressions(moments, at_hand, variable)
            residuals = (centred[:, variable] - (centred * slopes).sum(axis=1)) / spreads
            residual_samples = replace(
                scores, values=residuals[:, None], names=(scores.names[variable],)
            )
            order = random.permutation(np.flatnonzero(~measured))
            path = _krige(scores, measured, order, model_of(residual_samples.take(measured)), check)
            self._gaps.append(_Gaps(variable, slopes, spreads, order, *path))
            self._gaps[-1].fill(centred, random)
            at_hand[:, variable] = True
        self.completed: Floats = centred + self._mean

    @property
    def has_gaps(self) -> bool:
        return bool(self._gaps)

    def draw(self, random: np.random.Generator) -> Floats:
        """(sample, variable): the measured scores, and a new draw of the others."""
        centred = self._centred.copy()
        for gaps in self._gaps:
            gaps.fill(centred, random)
        return centred + self._mean


@dataclass(frozen=True, eq=False)
class _Gaps:
    """How one variable is completed."""

    variable: int
    slopes: Floats  # (sample, variable); zero for those that are not at hand.
    spreads: Floats  # Of each sample's residual.
    order: Integers  # The samples that lack the variable, as they are drawn.
    neighbours: Integers  # (gap, neighbour)
    weights: Floats
    deviations: Floats

    def fill(self, centred: Floats, random: np.random.Generator) -> None:
        trend = (centred * self.slopes).sum(axis=1)
        residuals = (centred[:, self.variable] - trend) / self.spreads
        residuals[self.order] = self.deviations * random.standard_normal(len(self.order))
        _add_estimates(residuals, self.order, self.neighbours, self.weights)
        centred[self.order, self.variable] = (trend + self.spreads * residuals)[self.order]


def _regressions(moments: Moments, at_hand: Mask, variable: int) -> tuple[Floats, Floats]:
    slopes = np.zeros(at_hand.shape)
    spreads = np.empty(len(at_hand))
    for given, rows in patterns(at_hand & (np.arange(at_hand.shape[1]) != variable)):
        coefficients, left = moments.regression(given)
        place = np.count_nonzero(~given[:variable])
        slopes[np.ix_(rows, given)] = coefficients[:, place]
        spreads[rows] = np.sqrt(max(left[place, place], 1e-8))
    return slopes, spreads


def _krige(
    scores: Samples, measured: Mask, order: Integers, model: VariogramModel, check: Check
) -> tuple[Integers, Floats, Floats]:
    """Each gap's nearest samples among the measured and the earlier, with their weights."""
    sequence = np.concatenate([np.flatnonzero(measured), order])
    points = local_points(scores)[sequence]
    main = max(model.structures, key=lambda part: part.sills.item(), default=None)
    scaled = points if main is None else points @ main.ranges.scaling
    start = int(measured.sum())
    segments = []
    covariance = Covariance.of(model)
    while start < len(points):
        stop = min(2 * start + 1, len(points))  # So about half of those found are earlier.
        tree = KDTree(scaled[:stop])
        wanted = list(range(1, min(3 * _NEIGHBOURS, stop) + 1))
        for first in range(start, stop, _LONGEST_SEGMENT):
            check()
            segment = np.arange(first, min(first + _LONGEST_SEGMENT, stop))
            found = tree.query(scaled[segment], wanted)[1]
            found = np.pad(found, ((0, 0), (0, _NEIGHBOURS)), constant_values=stop - 1)
            later = found >= segment[:, None]
            near = np.take_along_axis(found, later.argsort(1, "stable")[:, :_NEIGHBOURS], 1)
            counts = np.minimum((~later).sum(axis=1), _NEIGHBOURS).astype(np.int32)
            lags = points[near] - points[segment, None]
            segments.append((sequence[near], *kriging_weights(lags, counts, covariance)))
        start = stop
    neighbours, weights, variances = map(np.concatenate, zip(*segments, strict=True))
    return neighbours, weights, np.sqrt(variances)


@kernel
def _add_estimates(values: Floats, order: Integers, neighbours: Integers, weights: Floats) -> None:
    for gap in range(len(order)):
        estimate = 0.0
        for n in range(neighbours.shape[1]):
            estimate += weights[gap, n] * values[neighbours[gap, n]]
        values[order[gap]] += estimate
