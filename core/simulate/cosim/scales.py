"""Between the variables' values and the Gaussian scores that are simulated.

A variable has either plain normal scores, or the stepwise score

    score = r * parent's score + sqrt(1 - r^2) * innovation

where the innovation is its normal score among the samples with about the same value of the
parent, and r is the model's correlation. For Gaussian variables the two are the same, so one
model of coregionalization serves both.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats
from ...samples import Samples
from ...stats.stepwise import Stepwise
from .hierarchy import Link

_LEAST_INNOVATION = 0.01


@dataclass(frozen=True, eq=False)
class Tie:
    """How a variable follows its parent."""

    link: Link
    stepwise: Stepwise
    correlation: float = 0.0

    @property
    def innovation(self) -> float:
        return max(math.sqrt(max(1 - self.correlation**2, 0)), _LEAST_INNOVATION)


@dataclass(frozen=True, eq=False)
class Scales:
    tables: Sequence[Floats]  # Each variable's values at `TABLE_SCORES`, as float32.
    normal_scores: Floats  # (sample, variable), NaN where not measured.
    ties: Mapping[int, Tie]  # By variable, in order. The other variables use their table.

    def correlated(self, correlations: Floats) -> Scales:
        ties = {
            v: replace(tie, correlation=float(correlations[v, tie.link.parent]))
            for v, tie in self.ties.items()
        }
        return replace(self, ties=ties)

    def scores(self, samples: Samples) -> Floats:
        """A sample without the parent scores like the complete samples of the same rank."""
        scores = self.normal_scores.copy()
        for v, tie in self.ties.items():
            x = samples.values[:, tie.link.parent]
            y = samples.values[:, v]
            paired = ~np.isnan(x + y)
            lone = np.isnan(x) & ~np.isnan(y)
            if not paired.any():
                continue
            plain = self.normal_scores[:, v]
            innovations = tie.stepwise.scores(x[paired], y[paired], plain[paired])
            follows = tie.correlation * scores[paired, tie.link.parent]
            scores[paired, v] = follows + tie.innovation * innovations
            ordered = np.sort(plain[paired])
            scores[lone, v] += np.interp(plain[lone], ordered, np.sort(scores[paired, v]) - ordered)
        return scores
