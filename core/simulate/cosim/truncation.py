"""The paper's acceptance and rejection (its step 4b), without a loop.

A draw within the line is accepted. One beyond it is replaced by a draw from the normal law
cut off at the line, which is what drawing again and again would end with. How far beyond the
line the rejected draw fell supplies the uniform number for that.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Integers
from ...jit import inlined
from ...stats.normal_scores import WIDEST_SCORE
from ..sequential.gaussian import TABLE_SCORES
from .hierarchy import Hierarchy

_LAST = len(TABLE_SCORES) - 1
_FARTHEST = 30.0  # Deviations beyond which a cut-off law is all at its edge.


class Bounds(NamedTuple):
    """The lines, carried from the variables' own units to their scores."""

    parents: Integers
    signs: Integers  # 1 below a line, -1 above one, 0 without.
    scores: Floats  # (variable, the parent's place in `TABLE_SCORES`): the last allowed score.

    @classmethod
    def of(cls, links: Hierarchy, tables: Sequence[Floats]) -> Bounds:
        """`tables` hold each variable's values at `TABLE_SCORES`.

        Where a line allows no value, the bound is that of the value nearest to the line.
        """
        parents, signs = np.zeros((2, len(tables)), np.int64)
        scores = np.zeros((len(tables), len(TABLE_SCORES)), np.float32)
        for link in links:
            if (line := link.line) is not None:
                table = np.maximum.accumulate(tables[link.variable]).astype(float)
                limits = np.clip(line.limit(tables[link.parent]), table[0], table[-1])
                place = np.searchsorted(table, limits, "right" if line.below else "left")
                parents[link.variable] = link.parent
                signs[link.variable] = line.sign
                scores[link.variable] = TABLE_SCORES[place - line.below]
        return cls(parents, signs, scores)


@inlined
def keep_within(
    field: Floats, row: int, v: int, noise: Floats, column: int, deviation: float, bounds: Bounds
) -> int:
    """Redraw variable v in the lanes where it is beyond its bound, and count them.

    The node's variables start at `row`, and v was drawn with a `column` of `noise`.
    """
    scale = np.float32(_LAST / (2 * WIDEST_SCORE))
    middle = np.float32(_LAST / 2 + 0.5)
    parent = row + bounds.parents[v]
    sign = bounds.signs[v]
    redrawn = 0
    for lane in range(len(noise)):
        place = np.uint32(min(max(field[parent, lane] * scale + middle, 0), _LAST))
        bound = bounds.scores[v, place]
        excess = sign * (field[row + v, lane] - bound)
        if excess > 0:
            rejected = sign * noise[lane, column]
            edge = rejected - excess / deviation
            field[row + v, lane] = bound - sign * deviation * (edge - redraw(rejected, edge))
            redrawn += 1
    return redrawn


@inlined
def redraw(rejected: float, edge: float) -> float:
    """A standard normal deviate below `edge`, from one that fell above it."""
    if edge < -_FARTHEST:
        return edge
    within = _probability_below(edge)
    beyond = 1 - within if edge < 4 else _probability_below(-edge)
    return min(_deviate(within * _probability_below(-rejected) / beyond), edge)


@inlined
def _probability_below(deviate: float) -> float:
    return 0.5 * math.erfc(-deviate / math.sqrt(2))


@inlined
def _deviate(probability: float) -> float:
    """The normal quantile to within 0.0005, by Hastings' rational approximation."""
    t = math.sqrt(-2 * math.log(max(min(probability, 1 - probability), 1e-300)))
    above = 2.515517 + t * (0.802853 + t * 0.010328)
    size = t - above / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)))
    return size if probability > 0.5 else -size
