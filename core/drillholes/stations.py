"""Judge survey stations: which way is down, and which stations cannot be true."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats, Integers, Mask
from .desurvey import angle_between

_FAR = 5  # Times a hole's length.
_TURNING_BACK = 95  # Degrees between two stations.


def count_signs(hole: Integers, dip: Floats) -> tuple[int, int]:
    """How many holes have mostly negative dips, and how many mostly positive ones."""
    balance = np.bincount(hole, np.sign(dip))
    return int(np.sum(balance < 0)), int(np.sum(balance > 0))


def as_negative_down(dip: Floats, convention: str) -> Floats:
    """NaN for an angle that the convention does not have.

    >>> as_negative_down(np.array([0.0, 30, 120, -5]), "from-vertical").tolist()
    [-90.0, -60.0, 30.0, nan]
    """
    turned = {"negative-down": dip, "positive-down": -dip, "from-vertical": dip - 90}[convention]
    return np.where(np.abs(turned) <= 90, turned, np.nan)


def is_first(hole: Integers) -> Mask:
    """Which of the sorted stations begin a hole."""
    return np.diff(hole, prepend=-1) != 0


def far_past_the_end(hole: Integers, depth: Floats, ends: Floats) -> Mask:
    """Sorted stations that mark "and so on", such as one at 90000, and measure nothing."""
    step = np.where(is_first(hole), depth, np.diff(depth, prepend=0))
    start = np.full(len(ends), np.inf)
    leaps = step > _FAR * ends[hole]
    np.minimum.at(start, hole[leaps], depth[leaps])
    return depth >= start[hole]


def turns(hole: Integers, direction: Floats) -> Floats:
    """Degrees between each sorted station and the one above it."""
    angles = np.degrees(angle_between(direction, np.roll(direction, 1, axis=0)))
    return np.where(is_first(hole), 0, angles)


def turning_back(hole: Integers, direction: Floats) -> Mask:
    """In holes that double back, as with one dip of the wrong sign, the stations to blame.

    They point away from the hole's most typical station. In a tie, the lower pointing one wins.
    """
    blamed = np.zeros(len(hole), bool)
    for faulty in np.unique(hole[turns(hole, direction) > _TURNING_BACK]):
        rows = slice(*np.searchsorted(hole, [faulty, faulty + 1]))
        own = direction[rows]
        typical = own[np.argmax(own @ own.sum(axis=0) - 1e-6 * own[:, 2])]
        blamed[rows] = own @ typical < 1e-6
    return blamed
