"""Round numbers, for sizes, cutoffs and legends."""

from __future__ import annotations

import math

import numpy as np

from .arrays import Floats


def round_up(size: float, steps: tuple[float, ...] = (1, 2, 2.5, 5, 10)) -> float:
    """
    >>> round_up(0.21), round_up(20), round_up(60)
    (0.25, 20.0, 100.0)
    """
    power = 10.0 ** math.floor(math.log10(size))
    return next(float(f"{n * power:.3g}") for n in steps if n * power >= size * 0.9999)


def rounded(number: float, steps: tuple[float, ...] = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)) -> float:
    """
    >>> rounded(0.27), rounded(71)
    (0.25, 80.0)
    """
    power = 10.0 ** math.floor(math.log10(number))
    return float(f"{min(steps, key=lambda n: abs(math.log(n * power / number))) * power:.3g}")


def round_breaks(values: Floats) -> list[float]:
    """Round values that part these into about seven classes, with the finest at the top."""
    breaks = np.quantile(values, [0.1, 0.3, 0.5, 0.7, 0.85, 0.95]) if len(values) else [0.0]
    coarse = sorted({math.copysign(rounded(abs(edge)), edge) if edge else 0.0 for edge in breaks})
    return coarse if len(coarse) > 3 else sorted({float(f"{edge:.3g}") for edge in breaks})
