"""Pairs of samples and of cells in classes of lags, and their variograms."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Integers
from ...grid import Grid, step_vectors
from ...samples import Samples
from ...stats.sampling import Estimate, compact_groups, jackknife
from ...stats.variogram.pairs import PairSearch
from ...stats.variogram.spread import ratio
from .volume import Sheet, Volume

FEWEST_PAIRS = 30
_CELL_PAIRS = 2500
_MOST_SAMPLE_PAIRS = 20_000
_PAIRS_A_SHELL = 300_000
_GROUPS = 32
_PLACE_VARIANCE = 0.25  # The least by which a variogram differs between them, relative to itself.
_MULTIPLES = np.array([1, 2, 3, 4, 6, 8, 11, 16, 23, 32, 45, 64, 90, 128])
_SHORTEST = 0.75  # In cells. Cells cannot show a shorter lag.
_COMPASS = np.array([[0, -1, 0], [0, -1, 1], [0, 0, 1], [0, 1, 1]])


class LagClass(NamedTuple):
    direction: int
    distance: float
    steps: Integers  # (lag, 3): levels, rows and columns, in the proportions in which they occur.
    starts: Floats | None = None  # (lag, xyz): where the pairs of samples with those lags begin.


def directions(grid: Grid, azimuth: float) -> Integers:
    """One-cell steps nearest to an azimuth, across it, and upward, where the grid has room."""
    lags = _COMPASS @ step_vectors(grid)
    along = np.abs(lags[:, :2] @ [np.sin(np.radians(azimuth)), np.cos(np.radians(azimuth))])
    fitting = np.all(np.abs(_COMPASS) < grid.shape, axis=1)
    first = int(np.argmax(np.where(fitting, along / np.linalg.norm(lags, axis=1), -1)))
    steps = np.array([_COMPASS[first], _COMPASS[(first + 2) % 4], [1, 0, 0]])
    return steps[np.all(np.abs(steps) < grid.shape, axis=1)]


def heading(grid: Grid, step: Integers) -> str:
    x, y, z = step @ step_vectors(grid)
    return "Vertical" if z else f"Azimuth {np.degrees(np.arctan2(x, y)):.0f}"


def axis_classes(volume: Volume, steps: Integers) -> list[LagClass]:
    """Ever longer lags along each direction, up to a third of the volume's width."""
    vectors = step_vectors(volume.zone.grid)
    cells = volume.indices(volume.probes)
    classes = []
    for direction, step in enumerate(steps):
        longest = max(np.ptp(cells @ step) / (step @ step) / 3, 1)
        length = float(np.linalg.norm(step @ vectors))
        classes += [
            LagClass(direction, n * length, n * step[None]) for n in _MULTIPLES if n <= longest
        ]
    return classes


def sample_variograms(
    samples: Samples, grid: Grid, steps: Integers, reaches: Floats, check: Callable[[], None]
) -> tuple[list[LagClass], Estimate]:
    """Each pair goes to the nearest direction, and weighs the product of its samples' weights."""
    vectors = step_vectors(grid)
    generator = np.random.default_rng(0)
    axes = steps @ vectors / np.linalg.norm(steps @ vectors, axis=1, keepdims=True)
    batches: list[tuple[Integers, Floats]] = [(np.empty((0, 2), np.int64), np.empty(0))]
    for found, factor in PairSearch(samples, float(reaches.max()), _PAIRS_A_SHELL, check=check):
        batches.append((found.copy(), (samples.weights[found] * factor).prod(axis=1)))
    pairs, weights = map(np.concatenate, zip(*batches, strict=True))
    lags = samples.points[pairs[:, 1]] - samples.points[pairs[:, 0]]
    cells = lags @ np.linalg.inv(vectors)
    distances = np.linalg.norm(lags, axis=1)
    nearest = np.abs(lags @ axes.T).argmax(axis=1)
    kept = (np.abs(cells).max(axis=1) >= _SHORTEST) & (distances <= reaches[nearest])
    rings = np.floor(2 * np.log2(reaches[nearest] / distances)).astype(int)
    keys = np.where(kept, 1000 * nearest + 999 - rings, -1)
    groups = compact_groups(samples.points, min(_GROUPS, len(samples) / 2))
    classes = []
    figures = []
    for key in np.unique(keys[kept]):
        check()
        if len(own := generator.permutation(np.flatnonzero(keys == key))) < FEWEST_PAIRS:
            continue
        own = own[:_MOST_SAMPLE_PAIRS]
        shares = weights[own] / weights[own].sum()
        drawn = generator.choice(own, 4 * _CELL_PAIRS, p=shares)
        rounded = cells[drawn].round().astype(np.int64)
        starts = samples.points[pairs[drawn, 0]]
        classes.append(LagClass(int(key) // 1000, float(shares @ distances[own]), rounded, starts))
        heads, tails = pairs[own].T
        differences = (samples.values[heads] - samples.values[tails]).T
        figures.append(_estimated(differences, shares, groups[heads]))
    return classes, _stacked(figures, len(samples.names))


class CellPairs:
    """Fixed random pairs of cells on a volume, with the lags of each class."""

    def __init__(self, volume: Volume, classes: Sequence[LagClass]) -> None:
        self._volume = volume
        ends: list[Integers] = [np.empty((2, 0), np.int64)]
        for seed, lag in enumerate(classes):
            heads = volume.some(4 * _CELL_PAIRS, seed)
            if lag.starts is not None:
                heads = volume.near(lag.starts, lag.distance, seed)
            tails = volume.moved(heads.clip(0), np.resize(lag.steps, (len(heads), 3)))
            ends.append(np.array([heads, tails])[:, (heads >= 0) & (tails >= 0)][:, :_CELL_PAIRS])
        edges = np.cumsum([own.shape[1] for own in ends])
        self._parts = list(map(slice, edges[:-1], edges[1:]))
        self._cells, index = np.unique(np.hstack(ends), return_inverse=True)
        self._heads, self._tails = index.reshape(2, -1)

    def variograms(self, sheet: Sheet) -> Floats:
        """(class, layer, layer) of a sheet's scores."""
        differences = self._differences(sheet)
        size = len(self._volume.run.names)
        sums = (_sums(differences[:, part], 1.0) for part in self._parts)
        found = [
            np.where(count >= FEWEST_PAIRS, ratio(total, count), np.nan) for total, count in sums
        ]
        return np.reshape(found, (-1, size, size))

    def estimated(self, sheet: Sheet) -> Estimate:
        """The same, with the errors that come of seeing only this much volume."""
        differences = self._differences(sheet)
        places = self._volume.places(self._cells)
        groups = compact_groups(places, min(_GROUPS, len(places)))[self._heads]
        found = [
            _estimated(differences[:, part], np.ones(part.stop - part.start), groups[part])
            for part in self._parts
        ]
        return _stacked(found, len(differences))

    def _differences(self, sheet: Sheet) -> Floats:
        scores = sheet.scored(sheet.values(self._cells))
        return scores[:, self._heads] - scores[:, self._tails]


def _sums(differences: Floats, weights: Floats | float) -> Floats:
    """Of (layer, pair): half the weighted products of each two layers, and their weight."""
    known = ~np.isnan(differences)
    filled = np.where(known, differences, 0)
    present = known.astype(float)
    return np.array([(filled * weights) @ filled.T / 2, (present * weights) @ present.T])


def _estimated(differences: Floats, weights: Floats, groups: Integers) -> Estimate:
    total, weight = _sums(differences, weights)
    varies = np.diag(total) > 0  # Pairs that are all alike tell nothing of their own error.
    usable = (_sums(differences, 1.0)[1] >= FEWEST_PAIRS) & np.outer(varies, varies)
    gamma = np.where(usable, ratio(total, weight), np.nan)
    parts = np.array(
        [_sums(differences[:, groups == g], weights[groups == g]) for g in set(groups)]
    )
    if len(parts) < 2:
        return Estimate(gamma * np.nan, gamma * np.nan)
    # Few pairs, or pairs from few places, may happen to agree.
    few_pairs = ratio(_sums(differences, weights**2)[1], weight**2)
    few_places = _PLACE_VARIANCE * ratio(np.sum(parts[:, 1] ** 2, axis=0), weight**2)
    square = np.outer(np.diag(gamma), np.diag(gamma)) + gamma**2
    least = np.sqrt(square * np.maximum(few_pairs, few_places / 2))
    found = jackknife(gamma, ratio(total - parts[:, 0], weight - parts[:, 1], np.nan))
    return Estimate(gamma, np.maximum(found.error, least))


def _stacked(figures: Sequence[Estimate], size: int) -> Estimate:
    return Estimate(*np.reshape(figures, (-1, 2, size, size)).swapaxes(0, 1))
