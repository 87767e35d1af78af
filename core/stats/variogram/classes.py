"""What a model is fitted to: the variogram in rings of distance and sectors of direction."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Integers
from ...samples import Samples
from ..sampling import compact_groups
from . import pairs as kernels
from .pairs import OFF_GRID, PairSearch, local_points
from .spread import ratio

_RINGS = 44
_RINGS_IN_REACH = 32
_SAMPLES_A_BLOCK = 4
_MOST_BLOCKS = 64
# The error that no number of pairs removes from a ring: at lag zero, and its growth to the reach.
_NEAR_ERROR = 0.02
_FAR_ERROR = 0.07
_SHARED_BLOCKS = 2.0  # Blocks are not independent: a pair can count in two of them.
_RESOLVING_PAIRS = 30


@dataclass(frozen=True, eq=False)
class LagClasses:
    """The classes that hold pairs. Distances count in reaches."""

    moments: Floats  # (class, 3, 3): the mean of each lag times its transpose
    gamma: Floats  # (class, variable, variable); 0 without pairs
    weights: Floats  # Like `gamma`: one over its expected squared error
    pairs: Floats  # (class, variable): how many pairs of equal weight its pairs are worth
    by_block: Floats  # (class, variable, block, 2): the parts of gamma and of 1 that touch a block
    shortest: float  # Below this distance there are hardly any pairs.

    @property
    def direct(self) -> Floats:
        """(class, variable)"""
        return np.diagonal(self.gamma, axis1=1, axis2=2)

    @property
    def direct_weights(self) -> Floats:
        return np.diagonal(self.weights, axis1=1, axis2=2)


def classify(
    samples: Samples, exposures: Floats, search: PairSearch, reach: float, stretch: Floats
) -> LagClasses | None:
    """The classes of standardized samples, or None without pairs.

    Rings are spheres after multiplying the coordinates by `stretch`.
    """
    points = local_points(samples) / reach
    blocks = compact_groups(samples.points, min(_MOST_BLOCKS, len(samples) / _SAMPLES_A_BLOCK))
    stretched = points @ stretch * OFF_GRID ** np.arange(1, 4) * 2 ** (_RINGS_IN_REACH / 2)
    strips = 5 if samples.ndim == 2 else 3
    variables = len(samples.names)
    count = _RINGS * 3 * strips**2
    values = np.ascontiguousarray(samples.values, float)
    sums: Floats = np.zeros((count, variables, variables, kernels.SUMS))
    moments: Floats = np.zeros((count, 7))
    by_block: Floats = np.zeros((count, variables, blocks.max() + 1, 2))
    for pairs, factor in search:
        classes = kernels.sector_classes(stretched, pairs, _RINGS, strips)
        weights = samples.weights * factor
        kernels.add_pairs(points, values, weights, exposures, pairs, classes, sums)
        kernels.add_moments(points, weights, pairs, classes, moments)
        kernels.add_by_block(values, weights, exposures, blocks, pairs, classes, by_block)
    used = np.flatnonzero(sums[..., kernels.WEIGHT].any(axis=(1, 2)))
    if not len(used):
        return None
    sums = mirrored(sums[used])
    moments = moments[used, :6] / moments[used, 6:]
    gamma = adjusted_gamma(sums)
    pairs_worth = ratio(sums[..., kernels.WEIGHT] ** 2, sums[..., kernels.SQUARED_WEIGHT])
    exposure = np.diagonal(sums[..., kernels.EXPOSURE], axis1=1, axis2=2)
    by_block = ratio(by_block[used], exposure[..., None, None])
    return LagClasses(
        moments[:, [[0, 3, 4], [3, 1, 5], [4, 5, 2]]],
        gamma,
        _weights(gamma, pairs_worth, by_block, used // (3 * strips**2)),
        np.diagonal(pairs_worth, axis1=1, axis2=2),
        by_block,
        _shortest(np.sqrt(moments[:, :3].sum(axis=1)), sums[..., kernels.PAIRS].max(axis=(1, 2))),
    )


def mirrored(sums: Floats) -> Floats:
    """The kernel's sums with their upper triangles filled in."""
    a, b = np.tril_indices(sums.shape[1], -1)
    sums[:, b, a] = sums[:, a, b]
    return sums


def adjusted_gamma(sums: Floats) -> Floats:
    """(class, variable, variable): gamma without the proportional effect; 0 without pairs."""
    exposure = ratio(sums[..., kernels.EXPOSURE], sums[..., kernels.WEIGHT], 1)
    scale = np.sqrt(np.diagonal(exposure, axis1=1, axis2=2))
    gamma = ratio(sums[..., kernels.GAMMA], sums[..., kernels.WEIGHT])
    return gamma / _outer(scale)


def _weights(gamma: Floats, pairs: Floats, by_block: Floats, rings: Integers) -> Floats:
    """Cressie's relative errors, plus a floor: pairs share samples, the more so the longer."""
    # A ring's level comes from all its sectors, and is drawn to the sill if pairs are few.
    levels = (_ring_total(gamma * pairs, rings) + 3) / (_ring_total(pairs, rings) + 3)
    levels = np.maximum(np.diagonal(levels, axis1=1, axis2=2), 0.05)
    distance = 2.0 ** ((rings + 0.5 - _RINGS_IN_REACH) / 2)
    floor = (_NEAR_ERROR**2 + _FAR_ERROR**2 * distance**2)[:, None, None]
    sectors = ratio(_ring_total(np.sqrt(pairs), rings), np.sqrt(pairs))
    ground = _ground_error(by_block, np.diagonal(pairs, axis1=1, axis2=2), levels, rings)
    errors = np.maximum(3, pairs * _outer(ground)) + pairs * floor * sectors
    return pairs / errors / _outer(levels)


def _ground_error(by_block: Floats, pairs: Floats, levels: Floats, rings: Integers) -> Floats:
    """(class, variable): the relative error from having pairs in only some blocks of ground.

    The short lags of one direction often lie in two or three drillholes, and however many they
    are, they tell only of those. How much gamma differs between blocks is pooled over each ring.
    """
    total = by_block[..., 1].sum(axis=2, keepdims=True)
    parts = ratio(by_block[..., 0], total)
    shares = ratio(by_block[..., 1], total)
    scatter = np.sum((parts - shares * parts.sum(axis=2, keepdims=True)) ** 2, axis=2) / levels**2
    narrowness = np.sum(shares**2, axis=2)  # One over the number of blocks.
    expected = narrowness - 2 * np.sum(shares**3, axis=2) + narrowness**2  # At a variance of 1.
    variance = ratio(_ring_total(scatter * pairs, rings), _ring_total(expected * pairs, rings))
    return np.sqrt(_SHARED_BLOCKS * variance * narrowness)


def _ring_total(figure: Floats, rings: Integers) -> Floats:
    total = np.zeros((_RINGS, *figure.shape[1:]))
    np.add.at(total, rings, figure)
    return total[rings]


def _outer(figure: Floats) -> Floats:
    return figure[:, :, None] * figure[:, None, :]


def _shortest(distances: Floats, pairs: Floats) -> float:
    order = np.argsort(distances)
    enough = np.searchsorted(np.cumsum(pairs[order]), min(_RESOLVING_PAIRS, pairs.sum() / 2))
    return float(distances[order[enough]])
