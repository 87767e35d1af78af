"""Rock bodies in one zone: massive ones compete for each cell, and thin ones cut through them."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr

from ..arrays import Floats, Integers, Mask
from ..grid import centres
from ..jit import kernel
from ..stats.thin_bodies import Vein
from .lattice import Lattice, corners
from .runner import Batch, Seed, Tick
from .zones import Zone

_WAVES = 64
_REACH = 4  # Deviations, within which a thin body may reach a cell.


class Massive(NamedTuple):
    code: int
    logits: Floats  # At the nodes of the lattice.
    metric: Floats  # From lags to those in units of the length over which errors are alike.
    holes: int  # That hit it.


def smooth_noise(places: Floats, holes: int, generator: np.random.Generator) -> Floats:
    """A standard Gaussian field with a Gaussian covariance, from random waves.

    One part in so many `holes` is the same everywhere: the error of the mean that they give.
    """
    waves = generator.normal(size=(places.shape[1], _WAVES)).astype(np.float32)
    phases = generator.uniform(0, 2 * np.pi, _WAVES).astype(np.float32)
    field = np.empty(len(places), np.float32)
    shared = 1 / (holes + 1)
    for start in range(0, len(places), 4096):
        angles = waves.T @ places[start : start + 4096].T.astype(np.float32)
        angles += phases[:, None]
        field[start : start + 4096] = np.cos(angles, out=angles).sum(axis=0)
    return field * math.sqrt(2 * (1 - shared) / _WAVES) + math.sqrt(shared) * generator.normal()


class BodySimulator:
    """Each massive body's logit gets smooth Gumbel noise, and the highest wins. So a cell has each
    rock with just the probability that the logits give, and neighbours mostly the same.
    """

    lanes = 1

    def __init__(
        self,
        zone: Zone,
        lattice: Lattice,
        massive: Sequence[Massive],
        veins: Sequence[tuple[int, Vein]],
        seed: Seed,
    ) -> None:
        """Of the `veins`, each with its code, a later one cuts an earlier."""
        self._mask = zone.mask
        self._lattice = lattice
        self._massive = massive
        self._seed = seed
        self._places = np.vstack(lattice.places(zone.grid)) - np.append(zone.grid.origin[:2], 0)
        self.nodes = int(zone.mask.sum())
        self._veins = [(code, vein, *_cells_in_reach(vein, zone)) for code, vein in veins]

    def realize(self, numbers: range, tick: Tick) -> Batch:
        generator = self._seed.child(numbers[0]).generator()
        scores = np.zeros((len(self._places), len(self._massive)), np.float32)
        if len(self._massive) > 1:
            for column, body in zip(scores.T, self._massive, strict=True):
                noise = smooth_noise(self._places @ body.metric, body.holes, generator)
                column[:] = body.logits - np.log(-log_ndtr(noise.clip(-5, 5)))
                tick(0)
        values = np.full(self._mask.shape, np.nan, np.float32)
        codes = np.array([body.code for body in self._massive], np.float32)
        _highest(self._lattice, scores, codes, self._mask, values)
        for code, vein, cells, local in self._veins:
            nodes = vein.nodes() * (1.5 / vein.spacing)
            noise = np.array([smooth_noise(nodes, vein.hits, generator) for _ in vein.means])
            fields = vein.means + vein.deviations * noise.reshape(vein.means.shape)
            values.ravel()[cells[vein.holds(fields, local)]] = code
            tick(0)
        tick(self.nodes)
        return Batch(values[None, None], Counter())


def _cells_in_reach(vein: Vein, zone: Zone) -> tuple[Integers, Floats]:
    """The cells that a thin body may fill, and their places in its axes."""
    middle = vein.means[0]
    thickness, outline = vein.means[1:] + _REACH * vein.deviations[1:]
    thickness = np.log(np.exp(thickness) + 2 * _REACH * vein.deviations[0])
    widest = np.stack([middle, thickness, outline])
    filled = np.flatnonzero(zone.mask)
    cells = []
    places = []
    for part in np.array_split(filled, len(filled) // 2**19 + 1):
        indices = np.column_stack(np.unravel_index(part, zone.mask.shape))
        local = vein.local(centres(zone.grid, indices))
        near = vein.holds(widest, local)
        cells.append(part[near])
        places.append(local[near])
    return np.concatenate(cells), np.concatenate(places)


@kernel
def _highest(lattice: Lattice, scores: Floats, codes: Floats, mask: Mask, values: Floats) -> None:
    nodes = np.empty(8, np.int32)
    shares = np.empty(8, np.float32)
    for k, j, i in np.ndindex(mask.shape):
        if mask[k, j, i]:
            count = corners(lattice, k, j, i, nodes, shares)
            best = -np.inf
            for body in range(len(codes)):
                total = 0.0
                for n in range(count):
                    total += shares[n] * scores[nodes[n], body]
                if total > best:
                    best = total
                    values[k, j, i] = codes[body]
