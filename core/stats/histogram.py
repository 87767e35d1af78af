"""Weighted histograms, and the way from values to ranks and normal scores and back."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy
from scipy.spatial import KDTree
from scipy.special import ndtr, ndtri

from ..arrays import Floats, Integers, Mask
from ..samples import Samples

# Whole numbers with no more distinct values than this are codes: nothing lies between them.
_MOST_CODES = 12
_TIE_NEIGHBOURS = 8
WIDEST_SCORE = 6.0


@dataclass(frozen=True, eq=False)
class Histogram:
    """A weighted distribution: sorted values, and the probability below and above each."""

    values: Floats
    edges: Floats  # One longer than `values`, from 0 to 1.

    @classmethod
    def of(cls, values: Floats, weights: Floats | None = None) -> Histogram:
        if weights is None:
            return cls(np.sort(values), np.linspace(0, 1, len(values) + 1))
        values = values[weights > 0]
        weights = weights[weights > 0]
        order = np.argsort(values, kind="stable")
        edges = np.concatenate([[0], np.cumsum(weights[order])])
        return cls(values[order], edges / edges[-1])

    @property
    def mean(self) -> float:
        return float(np.diff(self.edges) @ self.values)

    @property
    def deviation(self) -> float:
        return float(np.sqrt(np.diff(self.edges) @ (self.values - self.mean) ** 2))

    def quantiles(self, ranks: Floats) -> Floats:
        """The values at ranks between 0 and 1.

        The curve passes through each value at the middle of its probability and keeps
        the mean exactly. It never leaves the range of the values, and ties stay ties.
        """
        values = self.values.astype(float)
        if len(np.unique(values)) <= _MOST_CODES and np.all(values == values.round()):
            below = np.searchsorted(self.edges, ranks, side="right") - 1
            return np.asarray(values[np.clip(below, 0, len(values) - 1)])
        share = np.diff(self.edges)
        knots, heights = np.empty((2, 2 * len(values) - 1))
        knots[::2] = self.edges[:-1] + share / 2
        heights[::2] = values
        knots[1::2] = self.edges[1:-1]
        pull = share[1:] / np.maximum(share[:-1] + share[1:], np.finfo(float).tiny)
        heights[1::2] = values[:-1] + np.diff(values) * pull
        return np.asarray(np.interp(ranks, knots, heights))

    def ranks(self, values: Floats, weights: Floats, tie_breaker: Floats) -> Floats:
        """Each value's rank; equal values share out their probability by `tie_breaker`."""
        order = np.lexsort((tie_breaker, values))
        ordered = values[order]
        weight = np.maximum(weights[order], 1e-6 * weights.max() or 1)
        first = np.flatnonzero(np.concatenate([[True], ordered[1:] != ordered[:-1]]))
        tied = np.diff(first, append=len(values))
        low, high = (
            np.repeat(self.edges[np.searchsorted(self.values, ordered[first], side)], tied)
            for side in ("left", "right")
        )
        before = np.cumsum(weight) - weight
        within = before - np.repeat(before[first], tied) + weight / 2
        within /= np.repeat(np.add.reduceat(weight, first), tied)
        ranks = np.empty(len(values))
        ranks[order] = low + (high - low) * within
        return ranks


def sample_ranks(histogram: Histogram, points: Floats, values: Floats, weights: Floats) -> Floats:
    """Samples' ranks in a histogram. Of equal values, the one in richer ground ranks higher."""
    if not len(values):
        return np.empty(0)
    count = min(_TIE_NEIGHBOURS + 1, len(values))
    _, nearest = KDTree(points).query(points, k=list(range(1, count + 1)))
    return histogram.ranks(values, weights, values[nearest].mean(axis=1))


def stable_order(values: Floats) -> Integers:
    """A stable argsort. That of float32 is done as a plain sort, which is several times faster."""
    if values.dtype != np.float32 or len(values) >= 2**32:
        return np.argsort(values, kind="stable")
    bits = (values + np.float32(0)).view(np.int32)  # Adding zero merges -0 with 0.
    keys = (bits ^ ((bits >> 31) & 0x7FFFFFFF)).astype(np.int64) << 32
    keys |= np.arange(len(values))
    keys.sort()
    return keys & 0xFFFFFFFF


def image_ranks(image: Floats) -> Floats:
    """Each cell's rank in its image, NaN where the image is. Ties go by the local average."""
    known = ~np.isnan(image)
    values = image[known]
    order = stable_order(values)
    ordered = values[order]
    # Rounding to float32 ties a few values of any large image, in which no pattern is at stake.
    if np.count_nonzero(ordered[:-10] == ordered[10:]) > 0.001 * len(values):
        order = np.lexsort((_local_averages(image - values.min(), known), values))
    ranks = np.full(image.shape, np.nan, np.float32)
    position = np.empty(len(values))
    position[order] = np.arange(len(values))
    ranks[known] = (position + 0.5) / len(values)
    return ranks


def normal_scores(samples: Samples, population: Samples | None = None) -> Floats:
    """(sample, variable) scores in the weighted histogram of `population`, by default `samples`.

    Equal values are despiked: the one in richer ground scores higher. NaN stays NaN.
    """
    scores = np.full(samples.values.shape, np.nan)
    for variable, values in enumerate(samples.values.T):
        histogram = histogram_of(samples if population is None else population, variable)
        known = ~np.isnan(values)
        ranks = sample_ranks(
            histogram, samples.points[known], values[known], samples.weights[known]
        )
        scores[known, variable] = scores_of(ranks, histogram)
    return scores


def scores_of(ranks: Floats, histogram: Histogram) -> Floats:
    tail = 0.1 / len(histogram.values)  # A sample of almost no weight must not score far out.
    return ndtri(np.clip(ranks, tail, 1 - tail))


def histogram_of(samples: Samples, variable: int) -> Histogram:
    known = ~np.isnan(samples.values[:, variable])
    return Histogram.of(samples.values[known, variable], samples.weights[known])


def back_transform(
    histogram: Histogram, scores: Floats, lowest: float | None = None, highest: float | None = None
) -> Floats:
    """The values of these scores.

    The tails end at the lowest and highest sample, unless bounds beyond them are given;
    they then run straight in probability from the outermost sample to the bound.
    """
    ranks = ndtr(scores)
    values = histogram.quantiles(ranks)
    first = histogram.edges[1] / 2
    last = (1 + histogram.edges[-2]) / 2
    if lowest is not None and lowest < histogram.values[0]:
        values += (lowest - histogram.values[0]) * np.maximum(1 - ranks / first, 0)
    if highest is not None and highest > histogram.values[-1]:
        values += (highest - histogram.values[-1]) * np.maximum(1 - (1 - ranks) / (1 - last), 0)
    return values


def _local_averages(image: Floats, known: Mask) -> Floats:
    """Of the known cells: the near average, then the wide one, then chance, so as not to stripe."""
    filled = np.where(known, image, 0).astype(np.float32)
    cover = known.astype(np.float32)
    key = 1e-12 * float(filled.max()) * np.random.default_rng(0).random(int(known.sum()))
    for width, part in ((1.5, 1.0), (8.0, 1e-6)):
        sigma = [width * (count > 1) for count in image.shape]
        total, area = (
            scipy.ndimage.gaussian_filter(a, sigma, truncate=3)[known] for a in (filled, cover)
        )
        key += part * (total / area).astype(float)
    return key
