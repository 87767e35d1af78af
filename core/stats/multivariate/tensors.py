"""Joint cumulants of several variables at one place, as symmetric tensors."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import reduce
from itertools import combinations, combinations_with_replacement

import numpy as np

from ...arrays import Floats

Tensors = dict[int, Floats]  # By order, from 2.
_PRODUCTS_A_CALL = 2**21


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
            own = np.pad(
                values[start : start + size] - self._centre, ((0, 0), (1, 0)), constant_values=1
            )
            first = _products(own, left).T * (
                1 if weights is None else weights[start : start + size]
            )
            self._sums += (first @ _products(own, right)).reshape(self._sums.shape)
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
        for sample_pairs in combinations(axes[1:], count):
            for rest in _partitions(tuple(a for a in axes[1:] if a not in sample_pairs)):
                yield [(axes[0], *sample_pairs), *rest]
