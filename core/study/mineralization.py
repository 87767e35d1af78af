"""Which composites are mineralized, how they hang together, and which grades are extreme."""

from __future__ import annotations

import math

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Floats, Integers, Mask
from ..deposit.drilling import Drilling
from ..deposit.intercepts import down_holes
from ..geometry.meshes import components
from ..resource.classes import weighted_median

RICHEST, MOST_METAL = 0.01, 0.1  # The top hundredth of the length may hold a tenth of the metal.


def natural_break(grades: Floats, lengths: Floats) -> float:
    """The grade that best parts rich from poor: Otsu's threshold on the square roots.

    On the grades themselves it would part off a few extremes, and on logarithms the traces.
    """
    order = np.argsort(grades)
    roots = np.sqrt(grades[order].clip(0, np.quantile(grades, 0.999)))
    weights = lengths[order]
    below = np.cumsum(weights)[:-1]
    sums = np.cumsum(weights * roots)[:-1]
    above = weights.sum() - below
    total = weights @ roots
    poor = sums / below
    rich = (total - sums) / above
    best = np.argmax(below * above * (rich - poor) ** 2)
    return float(((poor[best] + rich[best]) / 2) ** 2)


def top_cut(grades: Floats, lengths: Floats) -> tuple[float | None, float]:
    """The cut, if one is needed, and the share of the metal in the richest hundredth.

    This is the percentile test of Parrish's decile analysis. The cut is the highest that meets
    it, and never under the 99th percentile.
    """
    order = np.argsort(-grades)
    grades = grades[order]
    lengths = lengths[order]
    richest = (RICHEST * lengths.sum() - (np.cumsum(lengths) - lengths)).clip(0, lengths)

    def share(cut: float) -> float:
        cut_grades = np.minimum(grades, cut)
        return float(richest @ cut_grades / max(lengths @ cut_grades, 1e-300))

    low = float(grades[min(int(np.count_nonzero(richest)), len(grades) - 1)])
    high = float(grades[0])
    if (held := share(high)) <= MOST_METAL or not 0 < low < high:
        return None, held
    for _ in range(40):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if share(middle) <= MOST_METAL else (low, middle)
    return float(f"{low:.2g}"), held


def usual_intercept(drilling: Drilling, inside: Mask, metal: Floats) -> float:
    """The length of the unbroken run `inside` that holds the median of the metal."""
    rows = np.concatenate(down_holes(drilling))
    starts = np.diff(2 * drilling.holes[rows] + inside[rows], prepend=-1) != 0
    starts[1:] |= np.abs(np.diff(drilling.along[rows])) > 3 * drilling.step
    run = np.cumsum(starts)[inside[rows]]
    return drilling.step * weighted_median(np.bincount(run)[run], metal[rows][inside[rows]])


def clusters(points: Floats, link: float) -> Integers:
    """Points are in one cluster if steps of about `link` or less join them."""
    _, first, box = np.unique(points // (link / 3), axis=0, return_index=True, return_inverse=True)
    a, b = KDTree(points[first]).query_pairs(link, output_type="ndarray").T
    return components(a, b, len(first))[box.ravel()]


def near(points: Floats, others: Floats, distance: float) -> Mask:
    return np.asarray(KDTree(others).query(points, distance_upper_bound=distance)[0] < np.inf)
