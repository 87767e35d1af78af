"""Decorrelation by the diagonal dominance of cumulants (Minniakhmetov and Dimitrakopoulos 2017).

The factors Y = A Z minimize, over the orders d and the factors k,

    F(A) = sum_d 1/d! sum_k (squared off-diagonal cumulants of Y_k) / (diagonal^2 + floor)

The variables are sphered first and A is a rotation of them, so no correlation is left.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy

from ...arrays import Floats
from .moments import Moments, Tensors, standardized, transformed

FLOOR = 0.1  # A symmetric factor has no third cumulant to divide by.
_STARTS = 16


@dataclass(frozen=True, eq=False)
class Decorrelation:
    """Factors of unit variance, from the least Gaussian to the most."""

    loadings: Floats  # (factor, variable)
    before: Tensors  # Of the standardized variables.
    after: Tensors
    minima: list[float]  # The objective from each start.

    @property
    def objectives(self) -> tuple[float, float]:
        """Before and after."""
        return objective(self.before), objective(self.after)


def objective(tensors: Tensors) -> float:
    return sum(_dominance(tensor)[0] for tensor in tensors.values())


def objective_of_matrix(matrix: Floats, tensors: Tensors) -> tuple[float, Floats]:
    """F of the factors `matrix @ variables`, and its gradient."""
    total = 0.0
    gradient = np.zeros_like(matrix)
    for order, tensor in tensors.items():
        partial = transformed(tensor, matrix, order - 1).reshape(len(tensor), -1)
        value, slopes = _dominance((matrix @ partial).reshape(tensor.shape))
        by_mode = sum(np.moveaxis(slopes, mode, 0) for mode in range(order))
        total = total + value
        gradient = gradient + np.reshape(by_mode, partial.shape) @ partial.T
    return total, gradient


def objective_of_turns(turns: Floats, start: Floats, tensors: Tensors) -> tuple[float, Floats]:
    """F after a rotation of `start`, with one number for each pair of factors, and its gradient."""
    rotation, inverse = _cayley(turns, len(start))
    value, gradient = objective_of_matrix(rotation @ start, tensors)
    by_skew = inverse.T @ gradient @ start.T @ (rotation + np.eye(len(start))).T
    return value, (by_skew - by_skew.T)[np.triu_indices(len(start), 1)]


def decorrelate(tensors: Tensors, check: Callable[[], None] = lambda: None) -> Decorrelation:
    """F has local minima, so L-BFGS runs from several fixed starts and the best end is kept."""
    size = len(tensors[2])
    before = standardized(tensors)
    sphering = Moments(np.zeros(size), before[2]).sphering()
    sphered = {d: transformed(tensor, sphering) for d, tensor in before.items() if d > 2}
    random = np.random.default_rng(0)
    ends = []
    for attempt in range(_STARTS):
        start = np.linalg.qr(random.standard_normal((size, size)))[0] if attempt else np.eye(size)
        found = scipy.optimize.minimize(
            objective_of_turns,
            np.zeros(size * (size - 1) // 2),
            (start, sphered),
            "L-BFGS-B",
            jac=True,
            callback=lambda _: check(),
            options={"maxiter": 300},
        )
        ends.append((float(found.fun), _cayley(found.x, size)[0] @ start))
    matrix = _arranged(min(ends, key=lambda end: round(end[0], 7))[1] @ sphering, before)
    after = {d: transformed(tensor, matrix) for d, tensor in before.items()}
    loadings = matrix / np.sqrt(np.diag(tensors[2]))
    return Decorrelation(loadings, before, after, [value for value, _ in ends])


def _dominance(tensor: Floats) -> tuple[float, Floats]:
    """One order's term of F, and its slope by each entry."""
    size = len(tensor)
    weight = 1 / math.factorial(tensor.ndim)
    rows = tensor.reshape(size, -1)
    diagonal = (np.arange(size), np.arange(size) * ((rows.shape[1] - 1) // max(size - 1, 1)))
    below = rows[diagonal] ** 2 + FLOOR
    ratios = ((rows**2).sum(axis=1) - rows[diagonal] ** 2) / below
    slopes = 2 * rows / below[:, None]
    slopes[diagonal] *= -ratios
    return weight * float(ratios.sum()), weight * slopes.reshape(tensor.shape)


def _cayley(turns: Floats, size: int) -> tuple[Floats, Floats]:
    """The rotation (I - S)^-1 (I + S) of a skew matrix S, and (I - S)^-1."""
    skew = np.zeros((size, size))
    skew[np.triu_indices(size, 1)] = turns
    inverse = np.linalg.inv(np.eye(size) - skew + skew.T)
    return 2 * inverse - np.eye(size), inverse


def _arranged(matrix: Floats, tensors: Tensors) -> Floats:
    """Each factor rises with the variable that it explains most."""
    strength = sum(
        transformed(tensor, matrix)[(np.arange(len(matrix)),) * d] ** 2 / math.factorial(d)
        for d, tensor in tensors.items()
    )
    matrix = matrix[np.argsort(-np.asarray(strength), kind="stable")]
    correlations = matrix @ tensors[2]
    leading = correlations[np.arange(len(matrix)), np.abs(correlations).argmax(axis=1)]
    return matrix * np.sign(leading)[:, None]
