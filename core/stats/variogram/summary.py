"""A model in words."""

from __future__ import annotations

import numpy as np

from ...arrays import Floats
from ..anisotropy import Ellipsoid
from .model import VariogramModel


def describe(model: VariogramModel, ndim: int) -> str:
    """One line. Several variables show their own sills, without the cross sills."""
    parts = [f"nugget {_sills(model.nugget)}"]
    parts += [f"{s.shape} {_sills(s.sills)} ({_ranges(s.ranges, ndim)})" for s in model.structures]
    return " + ".join(parts)


def _sills(sills: Floats) -> str:
    return "/".join(map(figure, np.diag(sills)))


def _ranges(ranges: Ellipsoid, ndim: int) -> str:
    radii = ranges.radii[: 3 if any(ranges.angles[1:]) else ndim]
    if len(set(radii)) == 1:
        return f"range {figure(radii[0])}"
    angles = zip(("azimuth", "dip", "rake"), ranges.angles, strict=True)
    shown = [f"{name} {angle:g}" for name, angle in angles if angle or name == "azimuth"]
    return ", ".join([f"ranges {' x '.join(map(figure, radii))}", *shown])


def figure(number: float) -> str:
    """
    >>> figure(62431.7), figure(0.12345)
    ('62400', '0.123')
    """
    return f"{float(f'{number:.3g}'):g}"
