"""From the samples to their factors, and from simulated factors back to grades."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Mask
from ...jit import inlined, pasted
from ...stats.histogram import WIDEST_SCORE, Histogram, back_transform
from ...stats.multivariate.imputation import Imputer
from ...stats.multivariate.maf import Maf
from ...stats.multivariate.pursuit import KNOTS, Pursuit
from ..runner import Seed, Tick

_KNOTS = 4096
_MARGIN = 4e-6  # Of the limit, for the rounding of float32.
_SCORES = np.linspace(-WIDEST_SCORE, WIDEST_SCORE, 2**14 + 1)  # Small enough to stay in cache.
_FIRST_KNOT = float(KNOTS[0])
_KNOTS_A_UNIT = float(1 / (KNOTS[1] - KNOTS[0]))
_IMPUTATIONS = 100  # A branch of a zone's seed that its path and its draws leave free.


@dataclass(frozen=True, eq=False)
class Factors:
    """A zone's samples as independent Gaussian factors."""

    imputer: Imputer
    pursuit: Pursuit | None
    maf: Maf
    decoder: Decoder

    @cached_property
    def values(self) -> Floats:
        """(sample, factor), with one fixed draw of the values that samples lack."""
        return self._of(self.imputer.completed)

    def condition(self, fields: Sequence[Floats], numbers: range, seed: Seed, tick: Tick) -> None:
        """Put the samples in the first rows of each factor's (slot, lane), imputed lane by lane."""
        for lane, number in enumerate(numbers):
            values = self.values
            if self.imputer.has_gaps:
                random = seed.child(_IMPUTATIONS).child(number).generator()
                values = self._of(self.imputer.draw(random))
            for field, factor in zip(fields, values.T, strict=True):
                field[: len(factor), lane] = factor
            tick(0)

    def _of(self, scores: Floats) -> Floats:
        return self.maf.factors(self.pursuit.gaussian(scores) if self.pursuit else scores)


class Decoder(NamedTuple):
    """From factors to grades, in float32. An affine map is (input, output), plus a shift row."""

    mixing: Floats  # Affine, from factors to Gaussian variables.
    directions: Floats  # The steps of a `Pursuit`, last first.
    bends: Floats
    colouring: Floats  # Affine, from sphered variables to normal scores.
    tables: Floats  # (variable, score)
    total: Total

    @classmethod
    def of(cls, histograms: Sequence[Histogram], pursuit: Pursuit | None, maf: Maf) -> Decoder:
        size = len(histograms)
        steps: Sequence[Floats] = (
            np.empty((0, size)),
            np.empty((0, len(KNOTS))),
            np.eye(size + 1, size),
        )
        if pursuit:
            colouring = np.vstack([np.linalg.inv(pursuit.sphering), pursuit.mean])
            steps = (pursuit.directions[::-1], pursuit.bends[::-1], colouring)
        tables = np.array([back_transform(histogram, _SCORES) for histogram in histograms])
        mixing, directions, bends, colouring, tables = (
            np.ascontiguousarray(array, np.float32)
            for array in (np.vstack([maf.mixing, maf.mean]), *steps, tables)
        )
        return cls(mixing, directions, bends, colouring, tables, Total.none())

    def grades(self, factors: Floats) -> Floats:
        """From (point, factor) to (point, variable)."""
        given = np.array(factors.T, np.float32, order="C")
        found = np.empty_like(given)
        decode(given, found, self)
        return found.T


class Total(NamedTuple):
    """A limit on a weighted sum of grades, such as an oxide total. Without weights there is none.

    A point's grades are scaled together about their lowest values until their sum is on target.
    `targets` has the new sum for evenly spaced old ones.
    """

    weights: Floats
    limit: float
    lows: Floats
    highs: Floats
    targets: Floats

    @classmethod
    def none(cls) -> Total:
        return cls(np.empty(0), 0.0, np.empty(0), np.empty(0), np.empty(0))

    @classmethod
    def cutting(cls, weights: Floats, limit: float, lows: Floats, highs: Floats) -> Total:
        """Sums above the limit come down to it, and the others stay."""
        sums = np.linspace(weights @ lows, weights @ highs, _KNOTS)
        return cls(weights, limit - _MARGIN * abs(limit), lows, highs, sums)

    def matching(self, simulated: Floats, wanted: Histogram) -> Total:
        """Sums go rank for rank to a histogram. Unlike a cut, that keeps their mean."""
        ranks = np.searchsorted(np.sort(simulated), self.targets) / len(simulated)
        return self._replace(targets=wanted.quantiles(ranks))

    def cut(self, grades: Floats, free: Mask) -> Floats:
        """(variable, point) under the limit, as far as lowering the `free` grades can do it."""
        if not len(self.weights):
            return grades
        room = np.where(free & (self.weights > 0)[:, None], grades - self.lows[:, None], 0)
        excess = np.maximum(self.weights @ grades - self.limit, 0)
        return grades - room * np.minimum(excess / np.maximum(self.weights @ room, 1e-300), 1)


@inlined
def decode(factors: Floats, grades: Floats, decoder: Decoder) -> None:
    """From (factor, point) to (variable, point). `factors` is used up."""
    _map(factors, decoder.mixing, grades)
    scores = grades
    if len(decoder.directions):
        for step in range(len(decoder.directions)):
            _bend_back(grades, decoder.directions[step], decoder.bends[step], factors[0])
        _map(grades, decoder.colouring, factors)
        scores = factors
    for v in range(len(grades)):
        _look_up(scores[v], decoder.tables[v], grades[v])
    if len(decoder.total.weights):
        _hold_total(grades, decoder.total, factors[0])


@pasted
def _hold_total(grades: Floats, total: Total, scales: Floats) -> None:
    """Bring (variable, point) to their targets in place. `scales` is room for one variable."""
    weights, limit, lows, highs, targets = total
    least = most = 0.0
    scales.fill(0)
    for v in range(len(grades)):
        least += weights[v] * lows[v]
        most += weights[v] * highs[v]
        weight = np.float32(weights[v])
        low = np.float32(lows[v])
        row = grades[v]
        for i in range(len(scales)):
            scales[i] += weight * (row[i] - low)
    last = len(targets) - 1
    density = last / max(most - least, 1e-300)
    for i in range(len(scales)):
        place = min(max(scales[i] * density, 0), last - 1e-6)
        knot = np.uint32(place)
        target = targets[knot] + (place - knot) * (targets[knot + 1] - targets[knot])
        scales[i] = max(min(target, limit) - least, 0) / max(scales[i], 1e-30)
    for v in range(len(grades)):
        if weights[v] > 0:
            low = np.float32(lows[v])
            high = np.float32(highs[v])
            row = grades[v]
            for i in range(len(scales)):
                row[i] = min(low + (row[i] - low) * scales[i], high)


@inlined
def _map(given: Floats, affine: Floats, found: Floats) -> None:
    for v in range(len(found)):
        target = found[v]
        target.fill(affine[len(given), v])
        for k in range(len(given)):
            weight = affine[k, v]
            source = given[k]
            for i in range(len(target)):
                target[i] += weight * source[i]


@pasted
def _bend_back(values: Floats, direction: Floats, bend: Floats, along: Floats) -> None:
    """Undo one step of the projection pursuit. `along` is room for one variable."""
    along.fill(-_FIRST_KNOT * _KNOTS_A_UNIT)
    for v in range(len(values)):
        weight = np.float32(direction[v] * _KNOTS_A_UNIT)
        row = values[v]
        for i in range(len(along)):
            along[i] += weight * row[i]
    last = np.float32(len(bend) - 1.001)
    for i in range(len(along)):
        place = min(max(along[i], np.float32(0)), last)
        knot = np.uint32(place)
        below = bend[knot]
        above = bend[knot + np.uint32(1)]
        along[i] = below + (place - np.float32(knot)) * (above - below)
    for v in range(len(values)):
        weight = direction[v]
        row = values[v]
        for i in range(len(along)):
            row[i] += weight * along[i]


@pasted
def _look_up(scores: Floats, table: Floats, grades: Floats) -> None:
    last = np.float32(len(table) - 1)
    scale = np.float32(last / (2 * WIDEST_SCORE))
    middle = np.float32(last / 2 + 0.5)
    for i in range(len(scores)):
        grades[i] = table[np.uint32(min(max(scores[i] * scale + middle, np.float32(0)), last))]
