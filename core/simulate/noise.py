"""Standard normal noise for realizations that are drawn side by side."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from scipy.special import ndtri

from ..arrays import Floats

_QUANTILES = ndtri((np.arange(2**16) + 0.5) / 2**16)
_LEVELS = (_QUANTILES / _QUANTILES.std()).astype(np.float32)


def normal_noise(generators: Sequence[np.random.Generator], *shape: int) -> Floats:
    """(generator, ...), from 65,536 equally likely levels out to 4.3 deviations.

    Looking two random bytes up is quicker than drawing numpy's own normals.
    """
    count = math.prod(shape)
    noise = np.empty((len(generators), count), np.float32)
    for generator, own in zip(generators, noise, strict=True):
        drawn = generator.bit_generator.random_raw(count // 4 + 1).view(np.uint16)
        _LEVELS.take(drawn[:count], out=own, mode="wrap")
    return noise.reshape(len(generators), *shape)
