"""Spatial cumulants of the third and fourth order.

For values Z of mean zero, at a template's head 0 and at one node of each of its arms,

    c3 = E[Z0 Z1 Z2]
    c4 = E[Z0 Z1 Z2 Z3] - E[Z0 Z1] E[Z2 Z3] - E[Z0 Z2] E[Z1 Z3] - E[Z0 Z3] E[Z1 Z2]

All means of one cumulant are taken over the same replicates: the heads at which each of its nodes
has a value. A replicate's weight is the geometric mean of its values' declustering weights.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from ..arrays import Floats, Integers
from .sampling import known_mean
from .templates import Arm, Field, Gathered, pick_heads
from .variogram.spread import ratio

_BATCH_VALUES = 200_000  # Keeps the products of two arms in the processor's cache.


@dataclass(frozen=True, eq=False)
class CumulantMap:
    """Arrays with an axis for each arm. The cumulant is NaN where there is no replicate."""

    cumulant: Floats
    replicates: Floats

    @classmethod
    def mean(cls, maps: Sequence[CumulantMap]) -> CumulantMap:
        """The mean over realizations, each of which counts where it has a replicate."""
        cumulant = known_mean(np.array([realization.cumulant for realization in maps]))
        return cls(cumulant, np.mean([realization.replicates for realization in maps], axis=0))


def standardized(field: Field, scores: bool = False) -> Field:
    """The values, or their normal scores, with a weighted mean of 0 and a variance of 1.

    Equal values get equal scores. The values must vary.
    """
    known = ~np.isnan(field.values)
    values = field.values[known].astype(float)
    weights = field.weights[known].astype(float)
    if scores:
        rank = np.unique(values, return_inverse=True)[1]
        shares = np.bincount(rank, weights) / weights.sum()
        tail = 0.1 / len(values)  # A sample of almost no weight must not score far out.
        values = ndtri(np.clip(np.cumsum(shares) - shares / 2, tail, 1 - tail))[rank]
    values -= np.average(values, weights=weights)
    found = np.full(len(known), np.nan)
    found[known] = values / np.sqrt(np.average(values**2, weights=weights))
    return field.with_values(found)


def third_order(
    field: Field | Gathered,
    arms: Sequence[Arm],
    heads: Integers | None = None,
    check: Callable[[], None] | None = None,
) -> CumulantMap:
    """The map on two arms, of values whose mean is zero. By default every value is a head."""
    moment, weight, count = np.zeros((3, *(arm.count + 1 for arm in arms)))
    for head, (first, second) in _batches(field, arms, heads, check):
        moment += (head.weighted * first.weighted).T @ second.weighted
        weight += (head.weights * first.weights).T @ second.weights
        count += first.found.T @ second.found
    return CumulantMap(ratio(moment, weight, np.nan), count)


def fourth_order(
    field: Field | Gathered,
    arms: Sequence[Arm],
    heads: Integers | None = None,
    check: Callable[[], None] | None = None,
) -> CumulantMap:
    """The map on three arms, of values whose mean is zero. By default every value is a head."""
    shape = tuple(arm.count + 1 for arm in arms)
    # Each sum is named after the nodes whose values are multiplied in it.
    sums = {nodes: np.zeros(shape) for nodes in ("0123", "12", "01", "13", "02", "23", "03", "")}
    count = np.zeros(shape)
    for head, (first, second, third) in _batches(field, arms, heads, check):
        products: dict[tuple[bool, bool], Floats] = {}
        for nodes, total in sums.items():
            used = ("1" in nodes, "2" in nodes)
            if used not in products:
                products[used] = _outer(first.factor(used[0]), second.factor(used[1]))
            rest = head.factor("0" in nodes) * third.factor("3" in nodes)
            total += (products[used].T @ rest).reshape(shape)
        count += (_outer(first.found, second.found).T @ third.found).reshape(shape)
    mean = {nodes: ratio(total, sums[""], np.nan) for nodes, total in sums.items()}
    gaussian = mean["01"] * mean["23"] + mean["02"] * mean["13"] + mean["03"] * mean["12"]
    return CumulantMap(mean["0123"] - gaussian, count)


@dataclass(frozen=True, eq=False)
class _Nodes:
    """Each array is (head, node), and 0 where a node has no value."""

    found: Floats
    weights: Floats  # The node's factor in the geometric mean.
    weighted: Floats  # That times its value.

    def factor(self, with_value: bool) -> Floats:
        return self.weighted if with_value else self.weights


def _batches(
    field: Field | Gathered,
    arms: Sequence[Arm],
    heads: Integers | None,
    check: Callable[[], None] | None,
) -> Iterator[tuple[_Nodes, list[_Nodes]]]:
    heads = pick_heads(field) if heads is None else heads
    weights = field.weights

    def at(indices: Integers) -> _Nodes:
        found = indices >= 0
        roots = np.where(found, weights[indices].astype(float) ** (1 / (len(arms) + 1)), 0)
        return _Nodes(found.astype(float), roots, roots * np.where(found, field.values[indices], 0))

    size = max(_BATCH_VALUES // ((arms[0].count + 1) * (arms[1].count + 1)), 500)
    for start in range(0, len(heads), size):
        if check:
            check()
        batch = heads[start : start + size]
        yield at(batch[:, None]), [at(field.nodes(batch, arm)) for arm in arms]


def _outer(first: Floats, second: Floats) -> Floats:
    return np.einsum("hi,hj->hij", first, second).reshape(len(first), -1)
