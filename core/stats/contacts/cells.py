"""Evidence from one realization, whose contact runs along the faces of its cells."""

from __future__ import annotations

import numpy as np
from scipy.spatial import KDTree

from ...arrays import Floats, Integers, Mask
from ..variogram.pairs import Check
from .evidence import Evidence, Lags, Pairs

_MOST_OFFSETS = 200_000


def touching(labels: Integers, rocks: int) -> Integers:
    """(rock, rock): how many faces their cells share. A negative label is no rock."""
    counts = np.zeros(rocks * rocks, np.int64)
    for axis in range(labels.ndim):
        along = np.moveaxis(labels, axis, 0)
        a = along[:-1]
        b = along[1:]
        faces = (a != b) & (a >= 0) & (b >= 0)
        counts += np.bincount(a[faces].astype(np.int64) * rocks + b[faces], minlength=rocks**2)
    table = counts.reshape(rocks, rocks)
    return table + table.T


class CellSampler:
    """Draws cells and pairs of cells at random. `steps` is a cell's size along each axis."""

    def __init__(self, shape: tuple[int, ...], steps: Floats, lags: Lags, draws: int) -> None:
        self._shape = shape
        self._steps = steps
        self._lags = lags
        self._draws = draws
        self._random = np.random.default_rng(0)
        self._offsets = [self._class_offsets(lag) for lag in range(lags.classes)]

    def evidence(self, values: Floats, first: Mask, second: Mask, check: Check) -> Evidence:
        """`values` is (variable, level, row, column), and both rocks have cells."""
        rocks = (first, second)
        reach = self._lags.edges[-1]
        found = [self._near(own, other) for own, other in (rocks, rocks[::-1])]
        check()
        across = []
        within = []
        for lag, high in enumerate(self._lags.edges[1:]):
            for side, (cells, gaps, _) in enumerate(found):
                pairs = self._pairs(cells[gaps <= high], rocks[1 - side], lag)
                swapped = pairs._replace(heads=pairs.tails, tails=pairs.heads)
                across.append(swapped if side else pairs)
                within.append(self._pairs(cells[gaps <= reach], rocks[side], lag))
        both = [Pairs.joined(across), Pairs.joined(within)]
        profiled = np.concatenate([cells for cells, _, _ in found])
        used = np.unique(np.concatenate([profiled, *(end for pairs in both for end in pairs[:2])]))
        depths = np.full(len(used), np.nan)
        depths[used.searchsorted(profiled)] = np.concatenate([own for _, _, own in found])
        both = [
            p._replace(heads=used.searchsorted(p.heads), tails=used.searchsorted(p.tails))
            for p in both
        ]
        table = values.reshape(len(values), -1)[:, used].T
        return Evidence(self._lags, table, second.ravel()[used], depths, both[0], both[1])

    def _near(self, own: Mask, other: Mask) -> tuple[Integers, Floats, Floats]:
        """Some cells of a rock, and how far the other rock's nearest centre and face are."""
        cells = np.flatnonzero(own)
        if len(cells) > 10 * self._draws:
            cells = self._random.choice(cells, 10 * self._draws, replace=False)
        places = self._places(cells)
        rim = np.argwhere(_rim(other))
        gaps, nearest = KDTree(rim * self._steps, balanced_tree=False).query(
            places * self._steps, distance_upper_bound=self._lags.edges[-1] + self._steps.max()
        )
        near = np.isfinite(gaps)
        apart = np.maximum(np.abs(places[near] - rim[nearest[near]]) - 0.5, 0)
        return cells[near], gaps[near], np.linalg.norm(apart * self._steps, axis=1)

    def _pairs(self, heads: Integers, rock: Mask, lag: int) -> Pairs:
        """Random steps of one lag class from the heads, as far as they land in `rock`."""
        offsets = self._offsets[lag]
        choices = len(heads) * len(offsets)
        picked = self._random.choice(choices, min(choices, self._draws), replace=False)
        heads = heads[picked // (len(offsets) or 1)]
        offsets = offsets[picked % (len(offsets) or 1)]
        ends = self._places(heads) + offsets
        tails = np.ravel_multi_index(tuple(ends.T), self._shape, mode="clip")
        distances = np.linalg.norm(offsets * self._steps, axis=1)
        inside = np.all((ends >= 0) & (ends < self._shape), axis=1)
        pairs = Pairs(heads, tails, distances, np.full(len(heads), lag))
        return pairs.where(inside & rock.ravel()[tails])

    def _places(self, cells: Integers) -> Integers:
        return np.column_stack(np.unravel_index(cells, self._shape))

    def _class_offsets(self, lag: int) -> Integers:
        low, high = self._lags.edges[lag : lag + 2]
        half = np.minimum(high / self._steps, np.array(self._shape) - 1).astype(np.int64)
        if np.prod(2.0 * half + 1) > _MOST_OFFSETS:
            offsets = self._random.integers(-half, half + 1, (_MOST_OFFSETS, 3))
        else:
            offsets = np.indices(tuple(2 * half + 1)).reshape(3, -1).T - half
        lengths = np.linalg.norm(offsets * self._steps, axis=1)
        return offsets[(lengths > low) & (lengths <= high)]


def _rim(rock: Mask) -> Mask:
    """The cells of a rock that have a face to some other cell."""
    rim = np.zeros_like(rock)
    for axis in range(rock.ndim):
        along = np.moveaxis(rock, axis, 0)
        marked = np.moveaxis(rim, axis, 0)
        marked[:-1] |= along[:-1] & ~along[1:]
        marked[1:] |= along[1:] & ~along[:-1]
    return rim
