"""A training image as normal scores, on points and, for a run on blocks, on their means."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from ...arrays import Floats, Integers
from ...errors import InputError
from ...grid import Image, step_vectors
from ...stats.anisotropy import Ellipsoid, correlation_ellipsoid, image_correlograms
from ...stats.histogram import Histogram, back_transform, image_ranks
from ...stats.variogram.model import VariogramModel
from ..sequential.gaussian import TABLE_SCORES, looked_up

FEWEST_CELLS = 100
_LARGEST_TABLE = 2_000_000  # Lags in a correlogram.


@dataclass(frozen=True, eq=False)
class Training:
    image: Image
    scores: Floats
    longest_lag: Integers  # At most a third of the image, so that a third is left for replicates.
    model: VariogramModel | None = None  # From which a Gaussian image was simulated.

    def model_correlograms(self) -> Floats | None:
        """Those of the model. The image's lack part of any long range, and vary by chance."""
        if self.model is None:
            return None
        half = 2 * self.longest_lag
        lags = np.moveaxis(np.indices(tuple(2 * half + 1)), 0, -1) - half
        table = self.model.covariance(lags @ step_vectors(self.image.grid))[..., 0, 0]
        return table[None, None].astype(np.float32)

    @classmethod
    def of(cls, image: Image) -> Training:
        known = image.values[~np.isnan(image.values)]
        if len(known) < FEWEST_CELLS:
            raise InputError(
                f"The training image has {len(known)} cells with data, and at least "
                f"{FEWEST_CELLS} are needed. Use a larger image."
            )
        if known.min() == known.max():
            raise InputError(
                f"The training image is {known[0]:g} everywhere, so it holds no pattern. "
                "Use an image of a variable that varies."
            )
        longest = np.array(image.values.shape) // 3
        while np.prod(4.0 * longest + 1) > _LARGEST_TABLE:
            longest = np.minimum(longest, int(0.95 * longest.max()))
        return cls(image, ndtri(image_ranks(image.values)).astype(np.float32), longest)


@dataclass(frozen=True, eq=False)
class Layers:
    """The samples are matched with the first layer, and the nodes with the last."""

    scores: Floats  # (layer, level, row, column). A block lies at the first of its points.
    table: Floats  # The nodes' values at `TABLE_SCORES`.
    correlograms: Floats  # (layer, layer, level, row, column), with lag zero in the middle.
    longest_lag: Integers

    @classmethod
    def of(
        cls,
        scores: Floats,
        histogram: Histogram,
        discretization: Integers,
        longest_lag: Integers,
        check: Callable[[], None],
    ) -> Layers:
        """`discretization` is a block's size in (level, row, column) of the image."""
        table = back_transform(histogram, TABLE_SCORES)
        layers = scores[None]
        if discretization.max() > 1:
            blocks = upscaled(looked_up(table, scores), discretization)
            known = blocks[~np.isnan(blocks)]
            if len(known) < FEWEST_CELLS or np.any(discretization - 1 > longest_lag):
                raise InputError(
                    f"The training image is too small for blocks of {discretization.prod()} of its "
                    "cells. Use a larger image, or smaller blocks."
                )
            check()
            table = back_transform(Histogram.of(known[:: len(known) // 10**6 + 1]), TABLE_SCORES)
            # Of equal blocks, the one whose points score higher does so too.
            blocks += upscaled(scores, discretization) * (1e-9 * histogram.deviation or 1)
            layers = np.stack([scores, rescored(blocks)])
        check()
        correlograms = image_correlograms(layers, tuple(2 * longest_lag), check)
        return cls(layers, table.astype(np.float32), correlograms, longest_lag)

    def count_patterns(self) -> float:
        """The image's independent patterns: its cells over the sum of its squared correlations."""
        cells = np.count_nonzero(~np.isnan(self.scores[0]))
        return float(cells / np.sum(self.correlograms[0, 0] ** 2, dtype=float))

    def natural_search(self, steps: Floats) -> Ellipsoid:
        """The shape of the image's correlation, just wide enough for the longest lags."""
        shape = correlation_ellipsoid(self.correlograms[0, 0], steps)
        size = np.linalg.norm(self.longest_lag[:, None] * steps @ shape.scaling, axis=1).max()
        major, minor, vertical = (float(size * radius) for radius in shape.radii)
        return Ellipsoid((major, minor, vertical), shape.angles)


def rescored(values: Floats) -> Floats:
    """The normal scores of an image without ties."""
    known = ~np.isnan(values)
    count = int(known.sum())
    ranked = np.empty(count, np.float32)
    scores = np.full(values.shape, np.nan, np.float32)
    ranked[np.argsort(values[known])] = ndtri((np.arange(count) + 0.5) / count)
    scores[known] = ranked
    return scores


def upscaled(values: Floats, discretization: Integers) -> Floats:
    """The mean of the block that starts at each cell; NaN where it has nodata or does not fit."""
    blocks = values.astype(float)
    for axis in np.flatnonzero(discretization > 1):
        points = np.moveaxis(blocks, axis, 0)
        blocks = np.full(values.shape, np.nan)
        fitting = max(len(points) - discretization[axis] + 1, 0)
        total = np.moveaxis(blocks, axis, 0)[:fitting]
        total[...] = points[:fitting]
        for shift in range(1, discretization[axis]):
            total += points[shift : shift + fitting]
    blocks /= discretization.prod()
    return blocks
