"""A training image, made ready for the simulation."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Integers
from ...errors import InputError
from ...grid import Image, contains, locate
from ...stats.anisotropy import Ellipsoid, correlation_ellipsoid, image_correlogram
from ...stats.histogram import image_ranks
from .replicates import Strips, cut_strips

FEWEST_CELLS = 100


@dataclass(frozen=True, eq=False)
class Training:
    """The image's values and ranks, and the two-point statistics that steer the scan."""

    image: Image
    ranks: Floats
    correlogram: Floats
    longest_lag: Integers  # A third of the image, so that a third is left for replicates.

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
        ranks, longest = image_ranks(image.values), np.array(image.values.shape) // 3
        return cls(image, ranks, image_correlogram(ranks, tuple(2 * longest)), longest)

    def natural_search(self, steps: Floats) -> Ellipsoid:
        """The shape of the image's correlation, just wide enough for the longest lags."""
        shape = correlation_ellipsoid(self.correlogram, steps)
        size = np.linalg.norm(self.longest_lag[:, None] * steps @ shape.scaling, axis=1).max()
        major, minor, vertical = (float(size * radius) for radius in shape.radii)
        return Ellipsoid((major, minor, vertical), shape.angles)

    def strips(self) -> Strips:
        return cut_strips(self.ranks, None)

    def superimposed(self, points: Floats, ranks: Floats, weights: Floats) -> tuple[Strips, Floats]:
        """The strips with samples written in, and the image of ranks that they were cut from.

        As in the paper, the samples bring their weights and the other cells weigh 1.
        """
        cells = locate(self.image.grid, points)
        inside = contains(self.ranks.shape, cells)
        where = tuple(cells[inside].T)
        merged, weight = self.ranks.copy(), np.ones(self.ranks.shape, np.float32)
        merged[where], weight[where] = ranks[inside], np.maximum(weights[inside], 1e-6)
        return cut_strips(merged, weight), merged
