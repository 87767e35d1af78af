"""A histogram for every place, from randomized trees (compare Daly 2020).

Each tree is grown on a part of the holes, and cuts space along random directions. The samples
that share a leaf with a place, over all trees, are its histogram. It is held as the cumulative
share at fixed ranks of all samples, so it takes the shape of theirs in between.
"""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from scipy.spatial import KDTree
from scipy.special import ndtr, ndtri

from ..arrays import Array, Floats, Integers
from ..jit import kernel

RANKS = np.r_[0, ndtr(np.linspace(-2.3, 3.2, 31)), 1]  # Closer in the tail that holds the metal.
CLASSES = len(RANKS) - 1
BAG = 0.8  # The share of the holes in a tree.
_TREES = 100
LEAF = 4
_MOST_IN_A_BAG = 20_000
_DIRECTIONS = 14
_ISOTROPIC = 4
_FEWEST_UNITS = 4
_FEWEST_SAMPLES = 30
_PRIOR = 0.01  # The share of the declustered histogram in every other, so that none ends abruptly.
_BLUR = np.exp(-0.5 * (np.subtract.outer(range(CLASSES), range(CLASSES)) / 1.2) ** 2)
_BLUR /= _BLUR.sum(axis=1, keepdims=True)
_STRATUM = 0.6  # From one to the next, in the logarithm of the spacing.
_HALF_TRUSTED = 40  # The calibration is shrunk for few holes: with this many, by half.
_ROUNDS = 10
_NEARER = 0.85  # Cells lie nearer to the holes than hidden samples do, and need less calibration.
_EXTREME = 1e-4


class Forest:
    """`ranks` is (sample, variable), NaN where one is missing. `units` are hidden together.

    `features` is one value for each sample, or with a `scaling` its coordinates, and most cuts
    then follow that anisotropy. Votes are (place, variable, class). `at_samples` has three sets:
    of all trees, of those that lacked the sample's unit, and of half of those.
    """

    def __init__(
        self, features: Floats, ranks: Floats, units: Integers, scaling: Floats | None, each: Any
    ) -> None:
        self._centre = features[:1]
        self._variables = ranks.shape[1]
        targets = np.where(np.isnan(ranks), _nearest_known(features, ranks), ranks)
        grow = partial(_grow, features - self._centre, targets, ranks, units, scaling)
        enough = len(np.unique(units)) >= _FEWEST_UNITS and len(units) >= _FEWEST_SAMPLES
        grown = each(grow, range(_TREES if enough else 0))
        self._trees = [tree[:3] for tree in grown]
        self.at_samples = np.zeros((3, *ranks.shape, CLASSES), np.float32)
        seen, hidden, half_hidden = self.at_samples
        for number, (_, _, table, leaves, bagged) in enumerate(grown):
            if number == _TREES // 2:
                half_hidden[...] = hidden
            votes = table[leaves]
            seen += votes
            hidden[~bagged] += votes[~bagged]

    def votes(self, features: Floats) -> Floats:
        total = np.zeros((len(features), self._variables, CLASSES), np.float32)
        for tree, axes, table in self._trees:
            total += table[tree.apply(((features - self._centre) @ axes).astype(np.float32))]
        return total


class Calibration:
    """From the trees' votes to histograms.

    Holes are clustered in rich ground, so the trees forecast high grades too often. Each class is
    therefore multiplied by a factor, its tilt, until hidden samples fall in it as often as was
    forecast. There is one set of tilts for each stratum of hole spacing, in which a sample
    `counts` so many times. `spacing` is a logarithm, and is measured without a sample's hole.
    """

    def __init__(
        self,
        votes: Floats,
        ranks: Floats,
        weights: Floats,
        counts: Floats,
        spacing: Floats,
        units: int,
    ) -> None:
        known = ~np.isnan(ranks)[..., None]
        outcomes = (_class_of(ranks)[..., None] == range(CLASSES)) & known
        overall = np.tensordot(weights, outcomes, 1) + 1e-4 * np.diff(RANKS)
        self._prior = _PRIOR * overall / overall.sum(axis=1, keepdims=True)
        closest, usual = np.quantile(spacing, [0.02, 0.6]) if len(spacing) else (0, 0)
        self._strata = usual - _STRATUM * np.arange((usual - closest) // _STRATUM, -1, -1)
        self._tilts = np.zeros((len(self._strata), *overall.shape))
        parts = self._memberships(spacing) * counts[:, None]

        def counted(shares: Array) -> Floats:
            return np.tensordot(parts, shares, (0, 0)) @ _BLUR + 0.1

        found = counted(outcomes)
        for _ in range(_ROUNDS if votes.any() else 0):
            self._tilts += np.log(found / counted(self._shares(votes, spacing) * known))
        self._tilts *= _NEARER * units / (units + _HALF_TRUSTED)

    def histograms(self, votes: Floats, spacing: Floats) -> Floats:
        """(variable, place, rank): the share below each of `RANKS`."""
        below = np.pad(np.cumsum(self._shares(votes, spacing), axis=2), ((0, 0), (0, 0), (1, 0)))
        return np.ascontiguousarray(below.transpose(1, 0, 2))

    def _memberships(self, spacing: Floats) -> Floats:
        return np.column_stack(
            [np.interp(spacing, self._strata, stratum) for stratum in np.eye(len(self._strata))]
        )

    def _shares(self, votes: Floats, spacing: Floats) -> Floats:
        shares = votes / np.maximum(votes.sum(axis=2, keepdims=True), 1e-30) @ _BLUR + self._prior
        shares *= np.exp(np.tensordot(self._memberships(spacing), self._tilts, 1))
        return shares / shares.sum(axis=2, keepdims=True)


def local_scores(histograms: Floats, ranks: Floats) -> Floats:
    """The normal score of each sample in its row of `histograms`. NaN stays NaN."""
    below = _class_of(ranks)
    low, high = (histograms[np.arange(len(ranks)), below + side] for side in (0, 1))
    within = (ranks - RANKS[below]) / np.diff(RANKS)[below]
    return ndtri(np.clip(low + (high - low) * within, _EXTREME, 1 - _EXTREME))


def overall_scores(histograms: Floats, scores: Floats) -> Floats:
    """From rising (place, score) in each place's histogram, back to scores among all samples."""
    ranks = ndtr(scores)
    _to_overall_ranks(histograms, RANKS, ranks)
    return ndtri(ranks.clip(1e-9, 1 - 1e-9))


def _grow(
    features: Floats,
    targets: Floats,
    ranks: Floats,
    units: Integers,
    scaling: Floats | None,
    number: int,
) -> tuple[Any, ...]:
    from sklearn.tree import ExtraTreeRegressor  # It takes a second to load.

    random = np.random.default_rng(number)
    count = units.max() + 1
    axes = np.ones((1, _DIRECTIONS))
    leaf = max(len(units) // 25, 10)
    if scaling is not None:
        cuts = random.normal(size=(3, _DIRECTIONS))
        leaf = LEAF
        cuts[:, _ISOTROPIC:] = scaling @ cuts[:, _ISOTROPIC:]
        axes = np.column_stack([cuts / np.linalg.norm(cuts, axis=0), (0, 0, 1)])
    share = min(BAG, _MOST_IN_A_BAG / len(units))
    bagged = (random.permutation(count) < max(int(share * count), 1))[units]
    places = (features @ axes).astype(np.float32)
    grower = ExtraTreeRegressor(min_samples_leaf=leaf, max_features=None, random_state=number)
    tree = grower.fit(places[bagged], targets[bagged]).tree_
    leaves = tree.apply(places)
    size = tree.node_count * CLASSES
    counts = [
        np.bincount(leaves * CLASSES + _class_of(column), bagged & ~np.isnan(column), size)
        for column in ranks.T
    ]
    table = np.stack([tally.reshape(-1, CLASSES) for tally in counts], axis=1).astype(np.float32)
    table /= np.maximum(table.sum(axis=2, keepdims=True), 1)
    return tree, axes, table, leaves.astype(np.int32), bagged


def _class_of(ranks: Floats) -> Integers:
    return np.searchsorted(RANKS[1:-1], np.nan_to_num(ranks))


def _nearest_known(features: Floats, ranks: Floats) -> Floats:
    """Each variable's rank at the nearest sample that has it."""
    filled = np.full(ranks.shape, 0.5)
    for v, known in enumerate(~np.isnan(ranks.T)):
        if known.any() and not known.all():
            filled[:, v] = ranks[known, v][KDTree(features[known]).query(features)[1]]
    return filled


@kernel
def _to_overall_ranks(histograms: Floats, knots: Floats, ranks: Floats) -> None:
    for place in range(len(ranks)):
        cumulative = histograms[place]
        k = 0
        for i in range(ranks.shape[1]):
            while k < len(knots) - 2 and cumulative[k + 1] < ranks[place, i]:
                k += 1
            within = (ranks[place, i] - cumulative[k]) / (cumulative[k + 1] - cumulative[k])
            ranks[place, i] = knots[k] + within * (knots[k + 1] - knots[k])
