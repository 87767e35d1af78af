"""Evidence from samples, between which the contact itself is unknown."""

from __future__ import annotations

import numpy as np
from scipy.spatial import KDTree

from ...arrays import Floats, Integers, Mask
from ..variogram.pairs import Check
from .evidence import Evidence, Lags, Pairs

_PROBES = 50_000
_NEAR_SAMPLES = 25  # On each side.
_MOST_HEADS, _MOST_PAIRS = 4000, 400_000  # For each lag class.


def touching(points: Floats, labels: Integers, rocks: int) -> Integers:
    """(rock, rock): how often a sample has one of the other among its nearest neighbours."""
    counts = np.zeros((rocks, rocks), np.int64)
    probes = np.arange(0, len(points), len(points) // _PROBES + 1)
    _, nearest = KDTree(points, balanced_tree=False).query(
        points[probes], list(range(1, min(9, len(points)) + 1))
    )
    np.add.at(counts, (labels[probes, None], labels[nearest]), 1)
    return counts + counts.T


def sample_evidence(
    points: Floats, values: Floats, second: Mask, size: float | None, classes: int, check: Check
) -> Evidence:
    """The contact is taken to lie halfway between the rocks. `size` is that of a lag.

    A sample's depth is its distance to the nearest sample of the other rock, less half the
    distance from that one back to its own rock.
    """
    gaps, nearest = _nearest_across(points, second, check)
    lags = Lags(size or _usual_lag(points, second, gaps), classes)
    generator = np.random.default_rng(0)
    across = []
    within = []
    for lag, reach in enumerate(lags.edges[1:]):
        check()
        near = [np.flatnonzero((second == side) & (gaps <= reach)) for side in (False, True)]
        across.append(_pairs(points, near[0], near[1], lags, lag, generator))
        for side in (False, True):
            heads = np.flatnonzero((second == side) & (gaps <= lags.edges[-1]))
            tails = np.flatnonzero((second == side) & (gaps <= lags.edges[-1] + reach))
            within.append(_pairs(points, heads, tails, lags, lag, generator))
    depths = gaps - gaps[nearest] / 2
    return Evidence(lags, values, second, depths, Pairs.joined(across), Pairs.joined(within))


def _usual_lag(points: Floats, second: Mask, gaps: Floats) -> float:
    """The samples' spacing; or more, if the first class would hold few pairs across."""
    probes = points[:: len(points) // _PROBES + 1]
    spacing = np.median(KDTree(points, balanced_tree=False).query(probes, [2])[0])
    sides = (np.sort(gaps[own]) for own in (second, ~second))
    enough = max(own[min(_NEAR_SAMPLES, len(own) // 2)] for own in sides)
    return float(f"{max(spacing, enough / 1.4):.2g}")


def _nearest_across(points: Floats, second: Mask, check: Check) -> tuple[Floats, Integers]:
    gaps = np.empty(len(points))
    nearest = np.empty(len(points), np.int64)
    for own in (second, ~second):
        others = np.flatnonzero(~own)
        tree = KDTree(points[others], balanced_tree=False)
        for part in np.array_split(np.flatnonzero(own), len(points) // _PROBES + 1):
            check()
            gaps[part], found = tree.query(points[part])
            nearest[part] = others[found]
    return gaps, nearest


def _pairs(
    points: Floats,
    heads: Integers,
    tails: Integers,
    lags: Lags,
    lag: int,
    generator: np.random.Generator,
) -> Pairs:
    """All pairs of one lag class; or, of very many, a random share."""
    low, high = lags.edges[lag : lag + 2]
    if len(heads) > _MOST_HEADS:
        heads = generator.choice(heads, _MOST_HEADS, replace=False)
    tree = KDTree(points[heads])
    probes = tails[:: len(tails) // 2000 + 1]
    expected = tree.count_neighbors(KDTree(points[probes]), high) * len(tails) / max(len(probes), 1)
    if expected > _MOST_PAIRS:
        tails = tails[generator.random(len(tails)) < _MOST_PAIRS / expected]
    others = KDTree(points[tails], balanced_tree=False)
    found = tree.sparse_distance_matrix(others, high, output_type="ndarray")
    found = found[found["v"] > low]
    return Pairs(heads[found["i"]], tails[found["j"]], found["v"], np.full(len(found), lag))
