"""Normal scores: from values to a standard Gaussian variable and back."""

from __future__ import annotations

import numpy as np
from scipy.special import ndtr, ndtri

from ..arrays import Floats
from ..samples import Samples
from .histogram import Histogram, sample_ranks

WIDEST_SCORE = 6.0


def normal_scores(samples: Samples, population: Samples | None = None) -> Floats:
    """(sample, variable) scores in the weighted histogram of `population`, by default their own.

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
