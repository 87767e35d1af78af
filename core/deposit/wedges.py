"""The tops of wedges, which repeat their parent holes and so were never assayed again."""

from __future__ import annotations

import numpy as np
from scipy.spatial import KDTree

from ..geometry.desurvey import Paths
from ..geometry.intervals import Intervals, divide_evenly

_SHORTEST = 5  # In assays. The holes of a fan are also close at first.


def repeated_tops(paths: Paths, sampled: Intervals) -> Intervals:
    """From a collar to the first assay, where most of that follows a hole that starts higher."""
    step = float(np.median(sampled.length))
    holes, first = np.unique(sampled.hole, return_index=True)
    tops = Intervals(holes, np.zeros(len(holes)), sampled.start[first])
    reach = step * paths.scale
    wedges = []
    for one, other in KDTree(paths.collars[holes]).query_pairs(reach):
        wedge, parent = (one, other) if tops.end[one] > tops.end[other] else (other, one)
        if tops.end[wedge] - tops.end[parent] > _SHORTEST * step:
            depths = divide_evenly(tops.take(np.array([wedge])), step).middle
            traces = [
                paths.locate(np.full(len(depths), hole), depths) for hole in holes[[one, other]]
            ]
            if np.median(np.linalg.norm(traces[0] - traces[1], axis=1)) < reach:
                wedges.append(wedge)
    return tops.take(np.unique(wedges).astype(int))
