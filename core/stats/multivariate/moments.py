"""The joint moments of several variables at one place: covariances and cumulant tensors."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import reduce
from itertools import combinations, combinations_with_replacement
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Integers, Mask

_MOST_ROUNDS = 500
_SETTLED = 1e-6
_RIDGE = 1e-9
Tensors = dict[int, Floats]  # By order, from 2.
_PRODUCTS_A_CALL = 2**21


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
        design = np.column_stack([np.ones(len(rows)), scores[np.ix_(rows, given)]])
        groups.append((given, (design.T * weights[rows]) @ design / weights.sum()))
    moments = Moments(np.zeros(size), np.eye(size))
    for _ in range(_MOST_ROUNDS):
        before = moments
        moments = _improved(moments, groups)
        if np.abs(moments.covariance - before.covariance).max() < _SETTLED:
            break
    return moments.standardized(np.asarray(known.all(axis=0)))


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
        fewer = [other for other in kept if other != variable]
        if is_flat(fewer):
            kept = fewer
    return kept


def matrix_root(covariances: Floats) -> Floats:
    """The symmetric root of each (..., variable, variable). Negative variances count as 0."""
    sizes, axes = np.linalg.eigh(covariances)
    return axes * np.sqrt(sizes.clip(0))[..., None, :] @ np.swapaxes(axes, -1, -2)


class MomentSums:
    """Sums of products, added a part at a time. `centre` is near the mean, for precision."""

    def __init__(self, centre: Floats, order: int) -> None:
        self._centre = centre
        self._order = order
        self._sums = np.zeros((len(centre) + 1,) * order)  # With a constant 1 as variable 0.

    def add(
        self,
        values: Floats,
        weights: Floats | None = None,
        check: Callable[[], None] = lambda: None,
    ) -> None:
        """`values` is (row, variable), without NaN."""
        left = self._order // 2
        right = (self._order + 1) // 2
        size = _PRODUCTS_A_CALL // len(self._sums) ** right + 1
        for start in range(0, len(values), size):
            part = slice(start, start + size)
            centred = np.pad(values[part] - self._centre, ((0, 0), (1, 0)), constant_values=1)
            first = _products(centred, left).T * (1 if weights is None else weights[part])
            self._sums += (first @ _products(centred, right)).reshape(self._sums.shape)
            check()

    def cumulants(self) -> Tensors:
        raw = self._sums / self._sums.flat[0]
        centring = np.eye(len(raw))
        centring[1:, 0] = -raw.ravel()[1 : len(raw)]
        central = transformed(raw, centring)
        real = slice(1, None)
        orders = range(2, self._order + 1)
        moments = {d: central[(0,) * (self._order - d) + (real,) * d] for d in orders}
        return {d: _cumulant(moments, d) for d in orders}


def joint_cumulants(
    values: Floats,
    order: int,
    weights: Floats | None = None,
    check: Callable[[], None] = lambda: None,
) -> Tensors:
    """Of (row, variable).

    >>> float(joint_cumulants(np.array([[-1.0], [1.0]]), 4)[4].item())
    -2.0
    """
    sums = MomentSums(values.mean(axis=0, dtype=float), order)
    sums.add(values, weights, check)
    return sums.cumulants()


def transformed(tensor: Floats, matrix: Floats, modes: int | None = None) -> Floats:
    """The tensor of `matrix @ variables`. With fewer `modes`, the first axes stay as they are."""
    for _ in range(tensor.ndim if modes is None else modes):
        tensor = np.tensordot(tensor, matrix, (0, 1))
    return tensor


def standardized(tensors: Tensors) -> Tensors:
    """The cumulants of the variables over their standard deviations."""
    scaling = np.diag(np.maximum(np.diag(tensors[2]), 1e-300) ** -0.5)
    return {order: transformed(tensor, scaling) for order, tensor in tensors.items()}


def unfolded(tensor: Floats) -> Floats:
    """As near a square as can be: the first half of the axes count the rows.

    >>> unfolded(np.zeros((3, 3, 3))).shape, unfolded(np.zeros((3, 3, 3, 3))).shape
    ((3, 9), (9, 9))
    """
    return tensor.reshape(len(tensor) ** (tensor.ndim // 2), -1)


def distinct(tensors: Tensors) -> Iterator[tuple[tuple[int, ...], float]]:
    """Each cumulant once, with its variables."""
    for order, tensor in tensors.items():
        for variables in combinations_with_replacement(range(len(tensor)), order):
            yield variables, float(tensor[variables])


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


def _products(values: Floats, count: int) -> Floats:
    return reduce(lambda a, b: (a[:, :, None] * b[:, None]).reshape(len(a), -1), [values] * count)


def _cumulant(moments: Tensors, order: int) -> Floats:
    """The sum over all partitions of the axes, of which those with a lone axis vanish."""
    total = np.zeros_like(moments[order])
    for parts in _partitions(tuple(range(order))):
        product = reduce(np.multiply.outer, [moments[len(part)] for part in parts])
        factor = (-1) ** (len(parts) - 1) * math.factorial(len(parts) - 1)
        total += factor * product.transpose(np.argsort(np.concatenate(parts)))
    return total


def _partitions(axes: tuple[int, ...]) -> Iterator[list[tuple[int, ...]]]:
    if not axes:
        yield []
    for count in range(1, len(axes)):
        for partners in combinations(axes[1:], count):
            for rest in _partitions(tuple(a for a in axes[1:] if a not in partners)):
                yield [(axes[0], *partners), *rest]
