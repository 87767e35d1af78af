"""A training image as normal scores."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from ...arrays import Floats, Integers
from ...errors import InputError
from ...grid import Image, step_vectors
from ...stats.histogram import image_ranks
from ...stats.variogram.model import VariogramModel

FEWEST_CELLS = 100
_LARGEST_TABLE = 2_000_000  # Lags in a correlogram.


@dataclass(frozen=True, eq=False)
class Training:
    image: Image
    scores: Floats
    longest_lag: Integers  # At most a third of the image, so that a third is left for replicates.
    model: VariogramModel | None = None  # From which a Gaussian image was simulated.

    def model_correlograms(self) -> Floats | None:
        """Laid out as the image's own, which lack part of any long range, and vary by chance."""
        if self.model is None:
            return None
        lags = (
            np.moveaxis(np.indices(tuple(4 * self.longest_lag + 1)), 0, -1) - 2 * self.longest_lag
        )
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


def rescored(values: Floats) -> Floats:
    """The normal scores of an image without ties."""
    known = ~np.isnan(values)
    count = int(known.sum())
    own = np.empty(count, np.float32)
    scores = np.full(values.shape, np.nan, np.float32)
    own[np.argsort(values[known])] = ndtri((np.arange(count) + 0.5) / count)
    scores[known] = own
    return scores
