"""The values and pairs near a contact, gathered from samples or from a realization.

Between samples the contact itself is unknown. In a realization it runs along the faces of cells.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Floats, Integers, Mask
from .spacing import probes_of, sample_spacing
from .variogram.pairs import Check

_PROBES = 50_000
_NEAR_SAMPLES = 25  # On each side.
_MOST_HEADS = 4000  # For each lag class.
_MOST_PAIRS = 400_000
_MOST_OFFSETS = 200_000


class ContactLags(NamedTuple):
    """Pairs are classed about the multiples of `size`; the first class starts at zero."""

    size: float
    classes: int

    @property
    def edges(self) -> Floats:
        return np.append(0, np.arange(1, self.classes + 1) + 0.5) * self.size


class Pairs(NamedTuple):
    heads: Integers  # Indices into the evidence.
    tails: Integers
    distances: Floats
    classes: Integers

    @classmethod
    def joined(cls, parts: Sequence[Pairs]) -> Pairs:
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def shifted(self, start: int) -> Pairs:
        return self._replace(heads=self.heads + start, tails=self.tails + start)

    def where(self, kept: Mask) -> Pairs:
        return Pairs(self.heads[kept], self.tails[kept], self.distances[kept], self.classes[kept])


@dataclass(frozen=True, eq=False)
class ContactEvidence:
    lags: ContactLags
    values: Floats  # (item, variable), NaN where not measured
    second: Mask  # Whether an item is in the second rock.
    depths: Floats  # The distance to the contact; NaN for an item that only serves in pairs.
    across: Pairs  # Heads in the first rock, tails in the second.
    within: Pairs  # Of either rock, with heads near the contact.
    repeats: int = 1  # How many realizations were pooled. They do not count as independent data.

    @classmethod
    def pooled(cls, parts: Sequence[ContactEvidence]) -> ContactEvidence:
        starts = np.cumsum([0, *(len(part.depths) for part in parts[:-1])])
        placed = list(zip(parts, starts, strict=True))
        return cls(
            parts[0].lags,
            np.concatenate([part.values for part in parts]),
            np.concatenate([part.second for part in parts]),
            np.concatenate([part.depths for part in parts]),
            Pairs.joined([part.across.shifted(start) for part, start in placed]),
            Pairs.joined([part.within.shifted(start) for part, start in placed]),
            len(parts),
        )


def touching_samples(points: Floats, labels: Integers, rocks: int) -> Integers:
    """(rock, rock): how often a sample has one of the other among its nearest neighbours."""
    counts = np.zeros((rocks, rocks), np.int64)
    probes = probes_of(len(points), _PROBES)
    ranks = list(range(1, min(9, len(points)) + 1))
    _, nearest = KDTree(points, balanced_tree=False).query(points[probes], ranks)
    np.add.at(counts, (labels[probes, None], labels[nearest]), 1)
    return counts + counts.T


def sample_evidence(
    points: Floats, values: Floats, second: Mask, size: float | None, classes: int, check: Check
) -> ContactEvidence:
    """The contact is taken to lie halfway between the rocks. `size` is that of a lag.

    A sample's depth is its distance to the nearest sample of the other rock, less half the
    distance from that one back to the first rock.
    """
    gaps, nearest = _nearest_across(points, second, check)
    lags = ContactLags(size or _usual_lag(points, second, gaps), classes)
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
    return ContactEvidence(lags, values, second, depths, Pairs.joined(across), Pairs.joined(within))


def touching_cells(labels: Integers, rocks: int) -> Integers:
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

    def __init__(
        self, shape: tuple[int, ...], steps: Floats, lags: ContactLags, draws: int
    ) -> None:
        self._shape = shape
        self._steps = steps
        self._lags = lags
        self._draws = draws
        self._random = np.random.default_rng(0)
        self._offsets = [self._class_offsets(lag) for lag in range(lags.classes)]

    def evidence(self, values: Floats, first: Mask, second: Mask, check: Check) -> ContactEvidence:
        """`values` is (variable, level, row, column), and both rocks have cells."""
        rocks = (first, second)
        reach = self._lags.edges[-1]
        found = [self._near(rock, other) for rock, other in (rocks, rocks[::-1])]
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
        depths[used.searchsorted(profiled)] = np.concatenate([to_face for _, _, to_face in found])
        both = [
            p._replace(heads=used.searchsorted(p.heads), tails=used.searchsorted(p.tails))
            for p in both
        ]
        table = values.reshape(len(values), -1)[:, used].T
        return ContactEvidence(self._lags, table, second.ravel()[used], depths, both[0], both[1])

    def _near(self, rock: Mask, other: Mask) -> tuple[Integers, Floats, Floats]:
        """Some cells of a rock, and how far the other rock's nearest centre and face are."""
        cells = np.flatnonzero(rock)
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


def _usual_lag(points: Floats, second: Mask, gaps: Floats) -> float:
    """The samples' spacing; or more, if the first class would hold few pairs across."""
    spacing = sample_spacing(points, probes_of(len(points), _PROBES))
    sides = (np.sort(gaps[rock]) for rock in (second, ~second))
    enough = max(side[min(_NEAR_SAMPLES, len(side) // 2)] for side in sides)
    return float(f"{max(spacing, enough / 1.4):.2g}")


def _nearest_across(points: Floats, second: Mask, check: Check) -> tuple[Floats, Integers]:
    gaps = np.empty(len(points))
    nearest = np.empty(len(points), np.int64)
    for rock in (second, ~second):
        others = np.flatnonzero(~rock)
        tree = KDTree(points[others], balanced_tree=False)
        for part in np.array_split(np.flatnonzero(rock), len(points) // _PROBES + 1):
            check()
            gaps[part], found = tree.query(points[part])
            nearest[part] = others[found]
    return gaps, nearest


def _pairs(
    points: Floats,
    heads: Integers,
    tails: Integers,
    lags: ContactLags,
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


def _rim(rock: Mask) -> Mask:
    """The cells of a rock that have a face to some other cell."""
    rim = np.zeros_like(rock)
    for axis in range(rock.ndim):
        along = np.moveaxis(rock, axis, 0)
        marked = np.moveaxis(rim, axis, 0)
        marked[:-1] |= along[:-1] & ~along[1:]
        marked[1:] |= along[1:] & ~along[:-1]
    return rim
