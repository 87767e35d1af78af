"""The drillholes among the samples."""

from __future__ import annotations

import numpy as np

from ..arrays import Integers
from ..samples import NO_HOLE, Samples
from ..stats.sampling import compact_groups

_GROUPS = 64


def hole_groups(samples: Samples) -> Integers:
    """Each sample's drillhole, counted from 0. Samples that name none form compact groups."""
    holes, nameless = samples.holes.copy(), samples.holes == NO_HOLE
    if count := int(nameless.sum()):
        holes[nameless] = -1 - compact_groups(samples.points[nameless], min(count, _GROUPS))
    return np.unique(holes, return_inverse=True)[1]
