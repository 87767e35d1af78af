"""The values near a contact, and the pairs of them, whatever they were gathered from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Integers, Mask


class Lags(NamedTuple):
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

    def where(self, kept: Mask) -> Pairs:
        return Pairs(self.heads[kept], self.tails[kept], self.distances[kept], self.classes[kept])


@dataclass(frozen=True, eq=False)
class Evidence:
    lags: Lags
    values: Floats  # (item, variable), NaN where not measured
    second: Mask  # Whether an item is in the second rock.
    depths: Floats  # The distance to the contact; NaN for an item that only serves in pairs.
    across: Pairs  # Heads in the first rock, tails in the second.
    within: Pairs  # Of either rock, with heads near the contact.
    repeats: int = 1  # How many realizations were pooled. They are no new ground.

    @classmethod
    def pooled(cls, parts: Sequence[Evidence]) -> Evidence:
        starts = np.cumsum([0, *(len(part.depths) for part in parts)])

        def pairs(name: str) -> Pairs:
            own = zip((getattr(part, name) for part in parts), starts, strict=False)
            return Pairs.joined([p._replace(heads=p.heads + n, tails=p.tails + n) for p, n in own])

        values, second, depths = (
            np.concatenate([getattr(part, name) for part in parts])
            for name in ("values", "second", "depths")
        )
        lags = parts[0].lags
        return cls(lags, values, second, depths, pairs("across"), pairs("within"), len(parts))
