"""Maximum a posteriori selection (Deutsch 1998): each cell takes its window's likeliest category.

Cells vote by their correlation with the centre, and sampled cells count several times. A
majority vote favours common categories, so each category's votes are scaled until the
realization keeps the proportions that it had.
"""

from __future__ import annotations

import numpy as np

from ...arrays import Floats, Integers
from ...grid import step_vectors
from ...jit import kernel
from ...stats.anisotropy import Ellipsoid, turned
from ..conditioning import place_samples
from ..runner import Tick
from ..zones import Zone

NO_CATEGORY = 255
HALF_WINDOWS = {"light": 1, "heavy": 2, "super-heavy": 3}  # In cells on each side.
_SAMPLE_VOTES = 4
_TURN_DEGREES = 15
_PROBES = 30_000
_ROUNDS = 40
_CELLS_A_CALL = 50_000


class Cleaner:
    """`shape` is that of the correlation, which `turns` by so many degrees in each cell.

    A cell with a sample in it never changes.
    """

    def __init__(
        self, zone: Zone, shape: Ellipsoid, level: str, categories: int, turns: Floats | None = None
    ) -> None:
        grid = zone.grid
        mask = zone.mask
        held = np.zeros(zone.mask.shape, bool)
        held[place_samples(grid, mask, zone.samples.points).held_cells] = True
        half = np.minimum(HALF_WINDOWS[level], np.array(grid.shape) - 1)
        self._margins = [(int(h), int(h)) for h in half]
        self._categories = categories
        self._votes = np.pad(np.where(held, _SAMPLE_VOTES, 1).astype(np.uint8), self._margins)
        self._cells = np.flatnonzero(np.pad(mask & ~held, self._margins))
        lags = np.indices(tuple(2 * half + 1)).reshape(3, -1).T - half
        self._offsets = lags @ np.array(self._votes.strides)
        angles = range(0, 1 if turns is None else 360, _TURN_DEGREES)
        scalings = np.array([turned(shape, angle).scaling for angle in angles])
        distances = np.linalg.norm(lags @ step_vectors(grid) @ scalings, axis=2)
        shortest = distances[distances > 0].min(initial=np.inf)
        sectors = np.zeros(grid.shape) if turns is None else np.rint(turns / _TURN_DEGREES)
        self._sectors = np.pad((sectors % len(angles)).astype(np.uint8), self._margins).ravel()
        self._weights = np.exp(-distances / (2 * shortest * HALF_WINDOWS[level]))
        count = min(_PROBES, len(self._cells))
        self._probes = np.sort(np.random.default_rng(0).choice(self._cells, count, replace=False))

    def clean(self, classes: Integers, tick: Tick) -> Integers:
        padded = np.pad(classes, self._margins, constant_values=NO_CATEGORY)
        cleaned = padded.copy()
        factors = self._balance(padded)
        for start in range(0, len(self._cells), _CELLS_A_CALL):
            cells = self._cells[start : start + _CELLS_A_CALL]
            cleaned.ravel()[cells] = np.argmax(self._tally(padded, cells) * factors, axis=1)
            tick(0)
        inner = (slice(m, m + n) for (m, _), n in zip(self._margins, classes.shape, strict=True))
        return cleaned[tuple(inner)]

    def _balance(self, padded: Integers) -> Floats:
        """The factors with which the probed cells come nearest to their present proportions."""
        tally = self._tally(padded, self._probes)
        count = self._categories
        wanted = np.bincount(padded.ravel()[self._probes], minlength=count)
        factors = np.ones(count)
        strides = np.full(count, 0.3)
        before = np.zeros(count)
        for _ in range(_ROUNDS):
            found = np.bincount(np.argmax(tally * factors, axis=1), minlength=count)
            if np.all(np.abs(wanted - found) <= 0.002 * wanted):
                break
            way = np.sign(wanted - found)
            strides = np.where(way * before < 0, strides / 2, strides)
            before = way
            factors = factors * np.exp(way * strides)
        return factors

    def _tally(self, padded: Integers, cells: Integers) -> Floats:
        tally = np.zeros((len(cells), self._categories))
        voters = padded.ravel(), self._votes.ravel()
        _count_votes(*voters, cells, self._sectors[cells], self._offsets, self._weights, tally)
        return tally


@kernel
def _count_votes(
    classes: Integers,
    votes: Integers,
    cells: Integers,
    sectors: Integers,
    offsets: Integers,
    weights: Floats,
    tally: Floats,
) -> None:
    for index in range(len(cells)):
        for step in range(len(offsets)):
            voter = cells[index] + offsets[step]
            if classes[voter] != NO_CATEGORY:
                tally[index, classes[voter]] += weights[sectors[index], step] * votes[voter]
