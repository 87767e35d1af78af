"""How far high values, or low ones, hang together."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy

from ..arrays import Floats, Integers, Mask
from .templates import Arm, Cells, Field, Gathered, pick_heads

_BATCH = 20_000


@dataclass(frozen=True, eq=False)
class Connectivity:
    """A probability at each node of an arm, NaN where it has no replicate."""

    probability: Floats
    replicates: Integers


def extremes(field: Field | Gathered, percentile: float, high: bool) -> tuple[Mask, float]:
    """Which values are at or beyond a weighted percentile, and the value there.

    Where ties would bring in every value, as with a rare category, the next value is the limit.
    """
    sign = 1 if high else -1
    known = ~np.isnan(field.values)
    levels, rank = np.unique(sign * field.values[known], return_inverse=True)
    below = np.cumsum(np.bincount(rank, field.weights[known]))
    left_out = (percentile if high else 100 - percentile) / 100 * below[-1]
    first = max(int(np.searchsorted(below, left_out * (1 + 1e-12), "right")), 1)
    limit = levels[min(first, len(levels) - 1)]
    return sign * field.values >= limit, float(sign * limit)


def bodies(cells: Cells, chosen: Mask) -> Integers:
    """A number from 1 for each body of chosen cells that share faces; 0 for the other cells."""
    return scipy.ndimage.label(chosen.reshape(cells.image.shape))[0].ravel()


def same_body(
    cells: Cells, labels: Integers, arm: Arm, heads: Integers | None = None
) -> Connectivity:
    """The probability that two cells of any `bodies`, a lag apart, belong to the same one."""
    joined, pairs = np.zeros((2, arm.count + 1), np.int64)
    for own, nodes in _batches(cells, labels > 0, arm, heads):
        reached = np.where(nodes >= 0, labels[nodes], 0)
        joined += np.count_nonzero(reached == labels[own, None], axis=0)
        pairs += np.count_nonzero(reached, axis=0)
    return Connectivity(np.where(pairs > 0, joined / np.maximum(pairs, 1), np.nan), pairs)


def unbroken_run(
    field: Field | Gathered, chosen: Mask, arm: Arm, heads: Integers | None = None
) -> Connectivity:
    """The probability that, from a chosen value, every node up to a lag is a chosen one too.

    It is the product of each step's share of runs that go on. A run that meets a node without a
    value is not broken: it counts up to there and no further.
    """
    weights = field.weights
    runs = np.zeros(arm.count + 1, np.int64)
    arrived, passed = np.zeros((2, arm.count + 1))
    for own, nodes in _batches(field, chosen, arm, heads):
        going = np.logical_and.accumulate((nodes >= 0) & chosen[nodes], axis=1)
        tested = (nodes >= 0) & np.column_stack([going[:, 0], going[:, :-1]])
        arrived += weights[own].astype(float) @ tested
        passed += weights[own].astype(float) @ going
        runs += np.count_nonzero(tested, axis=0)
    shares = np.divide(passed, arrived, out=np.full(len(runs), np.nan), where=runs > 0)
    ended = np.logical_or.accumulate(shares == 0)
    return Connectivity(np.where(ended, 0.0, np.cumprod(shares)), runs)


def _batches(
    field: Field | Gathered, chosen: Mask, arm: Arm, heads: Integers | None
) -> Iterator[tuple[Integers, Integers]]:
    heads = pick_heads(field) if heads is None else heads
    heads = heads[chosen[heads]]
    for start in range(0, len(heads), _BATCH):
        own = heads[start : start + _BATCH]
        yield own, field.nodes(own, arm)
