"""Keep the drawn values as far from their kriging estimates as the image's are from theirs.

The closest replicates come more often from the image's smooth parts, and smooth values then find
smoother replicates still. Left alone, a realization can lose a third of the variogram at short
lags. So each node also looks at a baseline, a replicate taken by chance, and the drawn residuals
are widened by as much as they lately fell short of the baselines'.
"""

from __future__ import annotations

import numpy as np

from ...arrays import Floats
from ...jit import inlined
from .replicates import NO_BASELINE, Candidates, Strips, Template, rank_at

_MEMORY = 1000  # In nodes.
_MOST_WIDENING = 1.5


def first_spreads() -> Floats:
    """The running mean squares of the baselines' residuals and of the drawn ones."""
    return np.ones(2)


@inlined
def baseline_residual(image: Strips, found: Candidates, template: Template, count: int) -> float:
    """NaN if the last scan had no baseline, or if that touches nodata."""
    centre = found.baseline[0]
    if centre == NO_BASELINE:
        return np.nan
    residual, highest = image.scores[centre], rank_at(image, centre)
    for i in range(count):
        residual -= template.weights[i] * image.scores[centre + template.offsets[i]]
        highest = max(highest, rank_at(image, centre + template.offsets[i]))
    return residual if highest <= 1 else np.nan


@inlined
def note_spreads(spreads: Floats, usual: float, drawn: float) -> None:
    """Both residuals are in kriging deviations."""
    if not np.isnan(usual):
        spreads[0] += (usual * usual - spreads[0]) / _MEMORY
        spreads[1] += (drawn * drawn - spreads[1]) / _MEMORY


@inlined
def widening(spreads: Floats) -> float:
    """Never under 1: a residual that is too wide comes from a poor match of a sharp pattern."""
    return min(max(np.sqrt(spreads[0] / max(spreads[1], 1e-12)), 1), _MOST_WIDENING)
