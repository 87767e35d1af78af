"""Moving points a short way, so that they scatter like a weighted cloud.

A linear map gives them the cloud's covariance. Then their quantiles are matched to the cloud's
along the axes of several rotations, and last along each variable. Every step is continuous and
keeps an order, so close points stay close and spatial patterns survive.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from ...arrays import Floats
from ..histogram import Histogram
from .moments import Moments, weighted_moments

_TURNS = 16
_RANKS = ndtr(np.linspace(-4, 4, 65))
_MOST_MEASURED = 200_000  # Points from which quantiles and moments are taken.
_ROWS_A_CALL = 2**18


@dataclass(frozen=True, eq=False)
class Scatter:
    moments: Moments
    axes: Floats  # In sphered units, where a thin cloud is as round as any.
    quantiles: Floats  # (axis, rank)
    margins: list[Histogram]
    count: float  # Of equally weighted points that would tell as much.

    @classmethod
    def of(cls, cloud: Floats, weights: Floats, check: Callable[[], None]) -> Scatter:
        random = np.random.default_rng(0)
        size = cloud.shape[1]
        some = random.permutation(len(cloud))[:_MOST_MEASURED]
        cloud = cloud[some].astype(float)
        weights = weights[some]
        moments = weighted_moments(cloud, weights)
        quantiles = []
        sphered = (cloud - moments.mean) @ moments.sphering()
        axes = np.linalg.qr(random.standard_normal((_TURNS, size, size)))[0].reshape(-1, size)
        for axis in axes:
            quantiles.append(Histogram.of(sphered @ axis, weights).quantiles(_RANKS))
            check()
        margins = [Histogram.of(column, weights) for column in cloud.T]
        count = float(weights.sum() ** 2 / (weights @ weights))
        return cls(moments, axes, np.array(quantiles), margins, count)

    def attract(self, values: Floats, share: float, check: Callable[[], None]) -> Floats:
        """(point, variable), moved by a share of the way."""
        some = np.random.default_rng(0).permutation(len(values))[:_MOST_MEASURED]
        told = np.minimum(_RANKS, 1 - _RANKS) >= min(0.5 / min(self.count, len(some)), 0.4)
        current = weighted_moments(values[some], np.ones(len(some)))
        moved = (values - current.mean) @ current.sphering()
        for axis, wanted in zip(self.axes, self.quantiles, strict=True):
            found = Histogram.of(moved[some] @ axis).quantiles(_RANKS[told])
            for start in range(0, len(moved), _ROWS_A_CALL):
                part = moved[start : start + _ROWS_A_CALL]
                part += np.outer(np.interp(part @ axis, found, wanted[told] - found), axis)
                check()
        moved = moved @ np.linalg.inv(self.moments.sphering())
        ranks = (np.arange(len(moved)) + 0.5) / len(moved)
        for column, margin in zip(moved.T, self.margins, strict=True):
            column[np.argsort(column)] = margin.quantiles(ranks)
            check()
        return values + share * (moved - values)
