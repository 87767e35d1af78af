"""What every simulator and adjustment is, and the random streams that they draw from."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from ..arrays import Floats

Tick = Callable[[int], None]
_PAIRS_A_GROUP = 10  # As many as a run has by default.


@dataclass(frozen=True)
class Seed:
    """A place in a tree of independent random streams."""

    root: int
    branch: tuple[int, ...] = ()

    def child(self, number: int) -> Seed:
        return Seed(self.root, (*self.branch, number))

    def generator(self) -> np.random.Generator:
        return np.random.default_rng(np.random.SeedSequence(self.root, spawn_key=self.branch))

    def balanced(self, number: int, size: int) -> Floats:
        """A realization's uncorrelated errors of variance 1, which even out over few realizations.

        Realizations come in antithetic pairs, which keeps their mean. The pairs of a group are
        orthogonal, which keeps their spread.
        """
        group, place = divmod(number // 2, _PAIRS_A_GROUP)
        noise = self.child(group).generator().normal(size=(_PAIRS_A_GROUP, size))
        left, _, right = np.linalg.svd(noise, full_matrices=False)
        return (-1) ** number * np.sqrt(max(noise.shape)) * left[place] @ right


class Batch(NamedTuple):
    values: Floats  # float32 (realization, variable, level, row, column), NaN where left out
    fallbacks: Counter[str]


class Simulator(Protocol):
    """A method that has been prepared once and can now produce any realization."""

    @property
    def lanes(self) -> int:
        """How many realizations it makes together."""

    @property
    def nodes(self) -> int:
        """How many cells it simulates in one realization."""

    def realize(self, numbers: range, tick: Tick) -> Batch:
        """Make these realizations: at most `lanes` in a row, starting anywhere.

        Realization k depends on k alone. Threads call this at the same time. It calls
        `tick` several times a second with the number of values made since the last call;
        `tick` raises when the run is cancelled.
        """


class Adjustment(Protocol):
    """A step that follows a simulator. Those of a zone are applied in turn."""

    def apply(self, batch: Batch, numbers: range, tick: Tick) -> Batch:
        """The adjusted batch. It may change the given one."""


def split(numbers: range, width: int) -> list[range]:
    """
    >>> split(range(1, 6), 3)
    [range(1, 4), range(4, 6)]
    """
    return [numbers[k : k + width] for k in range(0, len(numbers), width)]
