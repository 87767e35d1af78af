"""Keep the drawn values as far from their kriging estimates as the image's are from theirs.

The closest replicates come more often from the image's smooth parts, and smooth values then find
smoother replicates still. Left alone, a realization can lose a third of the variogram at short
lags. So each node also looks at a baseline, a replicate taken by chance, and the drawn residuals
are widened by as much as they lately fell short of the baselines'.
"""

from __future__ import annotations

import numpy as np

from ...arrays import Floats
from ...jit import inlined, pasted, unsigned
from .replicates import NO_RANK, NO_REPLICATE, Strips
from .templates import Template

_MEMORY = 1000  # In nodes.
_MOST_WIDENING = 1.5


def first_spreads(variables: int) -> Floats:
    """The running mean squares of the baselines' residuals and of the drawn ones."""
    return np.ones((variables, 2))


@pasted
def note_spreads(
    spreads: Floats,
    v: int,
    image: Strips,
    baseline: int,
    template: Template,
    count: int,
    drawn: float,
) -> None:
    """`drawn` is in kriging deviations. A baseline that touches nodata tells nothing."""
    if baseline != NO_REPLICATE:
        centre = baseline + v * image.stride
        residual = image.scores[centre]
        whole = image.ranks[centre] != NO_RANK
        for i in range(count):
            at = unsigned(centre + template.offsets[i])
            residual -= template.weights[v, i] * image.scores[at]
            whole &= image.ranks[at] != NO_RANK
        if whole:
            spreads[v, 0] += ((residual / template.deviations[v]) ** 2 - spreads[v, 0]) / _MEMORY
            spreads[v, 1] += (drawn * drawn - spreads[v, 1]) / _MEMORY


@inlined
def widening(spreads: Floats, v: int) -> float:
    """Never under 1: a residual that is too wide comes from a poor match of a sharp pattern."""
    return min(max(np.sqrt(spreads[v, 0] / max(spreads[v, 1], 1e-12)), 1), _MOST_WIDENING)
