"""Minimum/maximum autocorrelation factors (Switzer and Green 1984).

With the covariance B of the scores and their variogram matrix G in one window of lags, the
loadings A satisfy A'BA = I and make A'GA diagonal. Under a coregionalization of two
structures, the factors are then uncorrelated at every lag.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Integers
from ...jit import kernel
from ...samples import Samples
from ..spacing import sample_spacing
from ..variogram.model import VariogramModel
from ..variogram.pairs import OFF_GRID, Check, PairSearch, local_points, usual_reach
from .moments import Moments

FEWEST_PAIRS = 30
_WINDOWS = 12
_WIDENING = 1.5
_PAIRS_A_SHELL = 400_000
_PLENTY_OF_PAIRS = 2000  # More give a window no more weight.


class LagWindow(NamedTuple):
    """Pairs from `nearest` to `farthest` apart in plan, and from `lowest` to `highest` in z."""

    nearest: float
    farthest: float
    highest: float = math.inf
    lowest: float = 0.0


class Lagged(NamedTuple):
    """The variogram matrices of some windows."""

    windows: list[LagWindow]
    pairs: Floats
    gamma: Floats  # (window, variable, variable)

    def cross_variogram(self, loadings: Floats) -> float:
        """The root mean square of the factors' cross-variograms, whose direct sills are 1."""
        weights = np.where(self.pairs >= FEWEST_PAIRS, self.pairs.clip(0, _PLENTY_OF_PAIRS), 0)
        crossed = (loadings.T @ self.gamma @ loadings)[:, ~np.eye(len(loadings), dtype=bool)]
        return float(np.sqrt(weights @ (crossed**2).mean(axis=1) / max(weights.sum(), 1)))


@dataclass(frozen=True, eq=False)
class Maf:
    """Factors from the most continuous to the least. Without a window, principal components."""

    mean: Floats
    loadings: Floats  # (variable, factor)
    window: LagWindow | None
    pairs: int
    cross_variogram: float  # What is left over all lags; see `Lagged`.

    @property
    def mixing(self) -> Floats:
        """(factor, variable): the way back."""
        return np.linalg.inv(self.loadings)

    @property
    def shares(self) -> Floats:
        """Each factor's share of the scores' variance."""
        return (self.mixing**2).sum(axis=1) / (self.mixing**2).sum()

    def factors(self, scores: Floats) -> Floats:
        return (scores - self.mean) @ self.loadings

    def factor_model(self, model: VariogramModel, factor: int, name: str) -> VariogramModel:
        """What a coregionalization of the scores implies for one factor, with a sill of 1."""
        loading = self.loadings[:, [factor]]
        parts = [replace(part, sills=loading.T @ part.sills @ loading) for part in model.structures]
        kept = tuple(part for part in parts if part.sills.item() > 1e-9)
        nugget = np.maximum(loading.T @ model.nugget @ loading, 0)
        return VariogramModel((name,), nugget, kept).with_variances(np.ones(1))


def fit_maf(
    scores: Samples,
    moments: Moments,
    span: tuple[float, float] | None = None,
    height: float | None = None,
    check: Check | None = None,
) -> Maf:
    """Without a `span`, take the window that leaves the least cross-variogram over all lags.

    `height` limits a pair's difference in z, by default to the spacing of the samples.
    """
    height = OFF_GRID * sample_spacing(scores.points) if height is None else height
    level, steep = _usual_windows(scores, height)
    offered = [] if span is None else [LagWindow(*span, height)]
    lagged = measure_windows(scores, level + steep, check)
    choices = measure_windows(scores, offered, check) if offered else lagged
    found = []
    for window, pairs, gamma in zip(*choices, strict=True):
        if pairs >= FEWEST_PAIRS and window not in steep:
            loadings = maf_loadings(moments, gamma)
            left = lagged.cross_variogram(loadings)
            found.append(Maf(moments.mean, loadings, window, int(pairs), left))
    if found:
        return min(found, key=lambda maf: maf.cross_variogram)
    loadings = maf_loadings(moments, np.eye(len(moments.mean)))
    return Maf(moments.mean, loadings, None, 0, lagged.cross_variogram(loadings))


def maf_loadings(moments: Moments, gamma: Floats) -> Floats:
    """Each factor rises with the variable that it explains most."""
    sphering = moments.sphering()
    loadings = sphering @ np.linalg.eigh(sphering @ gamma @ sphering)[1]
    mixing = np.linalg.inv(loadings)
    return loadings * np.sign(mixing[np.arange(len(mixing)), np.abs(mixing).argmax(axis=1)])


def measure_windows(
    scores: Samples, windows: list[LagWindow], check: Check | None = None
) -> Lagged:
    points = local_points(scores)
    size = len(scores.names)
    thickness = float(np.ptp(points[:, 2]))
    reach = max(math.hypot(w.farthest, min(w.highest, thickness)) for w in windows) * OFF_GRID
    limits = np.array(windows, float)
    values = np.ascontiguousarray(scores.values, float)
    sums = np.zeros((len(windows), size, size))
    tallies = np.zeros((len(windows), 2))
    for pairs, factor in PairSearch(scores, reach, _PAIRS_A_SHELL, check=check):
        _add_pairs(points, values, scores.weights * factor, pairs, limits, sums, tallies)
    return Lagged(windows, tallies[:, 0], sums / np.maximum(2 * tallies[:, 1, None, None], 1e-300))


def _usual_windows(scores: Samples, height: float) -> tuple[list[LagWindow], list[LagWindow]]:
    """Rings in plan that widen with distance, and steps up and down that only judge them."""
    edges = (usual_reach(scores) / _WIDENING ** np.arange(_WINDOWS))[::-1].tolist()
    edges = [float(f"{edge:.3g}") * OFF_GRID for edge in edges]
    level = [LagWindow(near, far, height) for near, far in pairwise(edges)]
    steps = [height * 2.0**n for n in range(4)] if scores.ndim == 3 else []
    steep = [LagWindow(0, step, step, step / 2) for step in steps]
    return level, steep


@kernel
def _add_pairs(
    points: Floats,
    values: Floats,
    weights: Floats,
    pairs: Integers,
    limits: Floats,
    sums: Floats,
    tallies: Floats,
) -> None:
    for pair in range(len(pairs)):
        head = pairs[pair, 0]
        tail = pairs[pair, 1]
        east = points[head, 0] - points[tail, 0]
        north = points[head, 1] - points[tail, 1]
        plan = np.sqrt(east * east + north * north)
        rise = abs(points[head, 2] - points[tail, 2])
        for w in range(len(limits)):
            if limits[w, 3] <= rise <= limits[w, 2] and limits[w, 0] <= plan <= limits[w, 1]:
                weight = weights[head] * weights[tail]
                tallies[w, 0] += 1
                tallies[w, 1] += weight
                for a in range(values.shape[1]):
                    step = weight * (values[head, a] - values[tail, a])
                    for b in range(values.shape[1]):
                        sums[w, a, b] += step * (values[head, b] - values[tail, b])
