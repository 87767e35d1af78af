"""The histogram to which each realization is steered."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy.special import ndtr, ndtri

from ...arrays import Floats, Integers
from ...grid import locate
from ...stats.anisotropy import image_correlograms
from ..zones import Zone, bearing_weights
from .nodes import HISTOGRAM_CLASSES

_MOST_CELLS = 2_000_000  # A larger grid is coarsened for the error of its mean.


def histogram_target(
    zone: Zone, ranks: Floats, image_histogram: bool, on_points: bool
) -> tuple[Floats, float]:
    """The share of each class of rank to steer to, and how far to trust it, from 0 to 1.

    A grid over part of the sampled volume must not be steered to the histogram of the whole.
    Its target comes from the samples that bear on its cells, which tell nothing of blocks.
    """
    even = np.full(HISTOGRAM_CLASSES, 1 / HISTOGRAM_CLASSES)
    if not len(zone.samples):
        return even, 1.0
    weights, covered = bearing_weights(zone)
    if covered and (image_histogram or zone.population is zone.samples):
        return even, 1.0
    count = weights.sum() ** 2 / max((weights**2).sum(), np.finfo(float).tiny)
    shares = np.histogram(ranks, HISTOGRAM_CLASSES, (0, 1), weights=weights)[0]
    shares = count * shares / max(shares.sum(), np.finfo(float).tiny) + 2 * even
    return shares / shares.sum(), float(count / (count + 100)) * on_points


def mean_error(
    zone: Zone, correlogram: Floats, discretization: Integers, check: Callable[[], None]
) -> float:
    """By how much the samples' weighted mean score may miss the zone's: its extension deviation.

    Steering all realizations to one histogram would hide that uncertainty. The spatial bootstrap
    gives about half of its variance, so the other half is returned.
    """
    shape, steps = np.array(zone.mask.shape), np.ones(3, int)
    while np.prod(shape / steps) > _MOST_CELLS:
        steps[np.argmax(shape / steps)] += 1
    weights, _ = bearing_weights(zone)
    ground = zone.mask[tuple(slice(None, None, step) for step in steps)]
    if not (weights.any() and ground.any()):
        return 0.0
    cells = np.clip(locate(zone.grid, zone.samples.points), 0, shape - 1) // steps
    contrast = ground / -ground.sum()
    np.add.at(contrast, tuple(cells.T), weights / weights.sum())
    if np.abs(contrast).max() < 1e-12:
        return 0.0
    middle, strides = np.array(correlogram.shape) // 2, steps * discretization
    lags = np.minimum(middle // strides, np.array(ground.shape) - 1)
    wanted = (m + s * np.arange(-n, n + 1) for m, s, n in zip(middle, strides, lags, strict=True))
    products = image_correlograms(contrast[None], tuple(lags), check)[0, 0] * np.sum(contrast**2)
    return float(np.sqrt(max(np.sum(products * correlogram[np.ix_(*wanted)]), 0) / 2))


def shifted(shares: Floats, shift: float) -> Floats:
    """The shares of the classes when all scores are higher by `shift`."""
    return np.diff(ndtr(ndtri(np.cumsum(shares)[:-1]) - shift), prepend=0, append=1)
