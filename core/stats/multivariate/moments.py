"""The means and covariances of variables with gaps, and which of them say the same thing."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Integers, Mask

_MOST_ROUNDS = 500
_SETTLED = 1e-6
_RIDGE = 1e-9


class Moments(NamedTuple):
    mean: Floats
    covariance: Floats

    def regression(self, given: Mask) -> tuple[Floats, Floats]:
        """The slopes (given, other), and the covariance that is left in the others."""
        inner = self.covariance[np.ix_(given, given)] + _RIDGE * np.eye(given.sum())
        across = self.covariance[np.ix_(given, ~given)]
        slopes = np.linalg.solve(inner, across)
        return slopes, self.covariance[np.ix_(~given, ~given)] - across.T @ slopes

    def standardized(self, which: Mask) -> Moments:
        """The same correlations, with a mean of 0 and a variance of 1 for some variables."""
        scale = np.where(which, np.diag(self.covariance) ** -0.5, 1)
        return Moments(np.where(which, 0, self.mean), self.covariance * np.outer(scale, scale))

    def sphering(self) -> Floats:
        """The symmetric matrix that leaves unit variances and no correlation."""
        variances, axes = np.linalg.eigh(self.covariance)
        return axes / np.sqrt(np.maximum(variances, _RIDGE * variances[-1])) @ axes.T


def patterns(known: Mask) -> Iterator[tuple[Mask, Integers]]:
    """Each distinct row of a mask, with the indices of the rows that equal it."""
    order = np.lexsort(known.T)
    starts = np.flatnonzero((known[order][1:] != known[order][:-1]).any(axis=1)) + 1
    return ((known[rows[0]], rows) for rows in np.split(order, starts) if len(rows))


def weighted_moments(values: Floats, weights: Floats) -> Moments:
    mean = weights @ values / weights.sum()
    centred = values - mean
    return Moments(mean, (centred.T * weights) @ centred / weights.sum())


def score_moments(scores: Floats, weights: Floats) -> Moments:
    """The likeliest moments of normal scores with NaN, by expectation and maximization.

    A variable that was assayed only in rich ground gets the mean that it would have everywhere.
    """
    known = ~np.isnan(scores)
    size = scores.shape[1]
    if known.all():
        return weighted_moments(scores, weights).standardized(np.ones(size, bool))
    groups = []  # Each pattern, with the sums of products of a constant 1 and its known scores.
    for given, rows in patterns(known):
        own = np.column_stack([np.ones(len(rows)), scores[np.ix_(rows, given)]])
        groups.append((given, (own.T * weights[rows]) @ own / weights.sum()))
    moments = Moments(np.zeros(size), np.eye(size))
    for _ in range(_MOST_ROUNDS):
        moments, before = _improved(moments, groups), moments
        if np.abs(moments.covariance - before.covariance).max() < _SETTLED:
            break
    return moments.standardized(np.asarray(known.all(axis=0)))


def _improved(moments: Moments, groups: list[tuple[Mask, Floats]]) -> Moments:
    size = len(moments.mean)
    mean = np.zeros(size)
    products = np.zeros((size, size))
    for given, sums in groups:
        slopes, left = moments.regression(given)
        fill = np.zeros((len(sums), size))
        fill[1:, given] = np.eye(given.sum())
        fill[1:, ~given] = slopes
        fill[0, ~given] = moments.mean[~given] - moments.mean[given] @ slopes
        mean += sums[0] @ fill
        products += fill.T @ sums @ fill
        products[np.ix_(~given, ~given)] += sums[0, 0] * left
    return Moments(mean, products - np.outer(mean, mean))


def collinear(covariance: Floats, least: float) -> list[int]:
    """The fewest variables of which a standardized combination has a variance under `least`.

    >>> collinear(np.array([[1, 0, 2], [0, 1, 0], [2, 0, 4.0]]), 1e-6)
    [0, 2]
    """
    deviations = np.sqrt(np.diag(covariance))
    correlation = covariance / np.outer(deviations, deviations)

    def is_flat(some: list[int]) -> bool:
        return bool(np.linalg.eigvalsh(correlation[np.ix_(some, some)])[0] < least)

    kept = list(range(len(covariance)))
    if not is_flat(kept):
        return []
    for variable in kept[::-1]:
        if is_flat(fewer := [other for other in kept if other != variable]):
            kept = fewer
    return kept


def matrix_root(covariances: Floats) -> Floats:
    """The symmetric root of each (..., variable, variable). Negative variances count as 0."""
    sizes, axes = np.linalg.eigh(covariances)
    return axes * np.sqrt(sizes.clip(0))[..., None, :] @ np.swapaxes(axes, -1, -2)
