"""Coordinates that may have slipped in typing: which rows, how, and what they would be."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from ...arrays import Floats, Mask

_GAP = 5  # A slipped place is this many times as far from the middle as the last usual one.
_FAR = 10  # Times the span of most points.
_MOST_SLIPPED = 0.25
_MOST_STRAYS = 0.05
_POWERS = (10.0, 0.1, 100.0, 0.01, 1000.0, 0.001)
_NEIGHBOURS = 8
_LEAST_DROP = 10  # From the neighbours' elevation, in any unit.


@dataclass(frozen=True, eq=False)
class Slip:
    """Rows with one kind of typing error in their coordinates."""

    rows: Mask
    axis: int
    cause: str
    written: Floats  # The points of those rows.
    mended: Floats  # The same, if no one change explains them.

    def settled(self, rule: str) -> Floats:
        """The points, by the user's --slips."""
        return {"keep": self.written, "mend": self.mended, "drop": np.nan * self.written}[rule]

    def actions(self, rule: str) -> list[str]:
        """What that did to each row."""
        if rule == "drop":
            return ["left out"] * len(self.written)
        if np.array_equal(self.settled(rule), self.written, equal_nan=True):
            return ["kept (see --slips)"] * len(self.written)
        return [f"moved to {place_text(point)}" for point in self.mended]


def place_text(point: Floats) -> str:
    return ", ".join(f"{axis:.10g}" for axis in point).removesuffix(", nan").replace("nan", "?")


def far_from_the_rest(plan: Floats) -> Mask:
    placed = plan[~np.isnan(plan).any(axis=1)]
    if len(placed) < 10:
        return np.zeros(len(plan), bool)
    low, middle, high = np.quantile(placed, [0.1, 0.5, 0.9], axis=0, method="nearest")
    span = (high - low).max()
    return np.asarray((np.abs(plan - middle).max(axis=1) > _FAR * span) & (span > 0))


def strays(plan: Floats) -> Mask:
    """Far rows that are too few to be a second deposit."""
    far = far_from_the_rest(plan)
    one_place = len(np.unique(plan[far, :2], axis=0)) == 1
    return far & (one_place or far.sum() <= _MOST_STRAYS * len(plan))


def plan_slips(points: Floats) -> list[Slip]:
    """Those that one change would mend, and then the other far rows."""
    slips = typing_slips(points, [0, 1])
    far = far_from_the_rest(points[:, :2])
    for slip in slips:
        far &= ~slip.rows
    if far.any():
        cause = _likely_slip(points[far, :2][0], np.nanmedian(points[:, :2], axis=0))
        slips.append(Slip(far, 0, cause, points[far], points[far]))
    return slips


def _likely_slip(point: Floats, middle: Floats) -> str:
    """The likeliest error, in words, of a far point that is not mended.

    >>> [_likely_slip(np.array(xy), np.array([400, 7000])) for xy in ([7100, 380], [410, 90])]
    ['x and y swapped', 'a lost or wrong digit in y']
    """
    off = np.abs(point - middle)
    if np.abs(point[1::-1] - middle[:2]).max() < off[:2].max() / _FAR:
        return "x and y swapped"
    if off.max() < _FAR * np.sort(off)[-2]:
        return "another coordinate system"
    axis = int(off.argmax())
    shifted = np.abs(point[axis] * np.array(_POWERS) - middle[axis]).min() < off[axis] / 100
    slip = "a misplaced decimal or a lost" if shifted else "a lost or wrong"
    return f"{slip} digit in {'xyz'[axis]}"


def typing_slips(points: Floats, axes: Sequence[int]) -> list[Slip]:
    """Far rows that a swap, a power of ten or a sign along these axes puts among the others."""
    written = points[:, axes]
    slips = []
    if (box := _usual_box(written)) is None:
        return []
    low, high = box

    def among(changed: Floats) -> Mask:
        return np.asarray(np.all((changed >= low) & (changed <= high), axis=1))

    changes = [(axes[0], "x and y swapped", written[:, ::-1])] if len(axes) == 2 else []
    for place, axis in enumerate(axes):
        nearest, farthest = sorted(np.abs([low[place], high[place]]))
        along = np.arange(len(axes)) == place
        if low[place] * high[place] > 0 and farthest < 2 * nearest:
            cause = f"a misplaced decimal in {'xyz'[axis]}"
            changes += [(axis, cause, written * np.where(along, power, 1)) for power in _POWERS]
        if low[place] * high[place] > 0 and farthest < 1.1 * nearest and axis < 2:
            changes.append(
                (axis, f"the wrong sign in {'xyz'[axis]}", np.where(along, -written, written))
            )
    left = ~among(written)
    for axis, cause, changed in changes:
        if (rows := left & among(changed)).any():
            mended = points[rows]
            mended[:, axes] = changed[rows].round(9)
            slips.append(Slip(rows, axis, cause, points[rows], mended))
            left = left & ~rows
    return slips


def elevation_slips(collars: Floats) -> list[Slip]:
    """Elevations of 0, or off by a power of ten, as judged by the neighbouring collars."""
    placed = ~np.isnan(collars).any(axis=1)
    z = collars[:, 2]
    known = np.flatnonzero(placed & (z != 0))
    rows = np.flatnonzero(placed)
    if len(known) < 2:
        return []
    count = min(_NEIGHBOURS, len(known))
    gaps, near = KDTree(collars[known, :2]).query(collars[rows, :2], count)
    heights = z[known][near]
    middle = np.quantile(heights, 0.5, axis=1, method="lower")
    apart = np.abs(heights - middle[:, None])
    spread = np.quantile(apart, 0.7, axis=1, method="lower")
    off = np.abs(z[rows] - middle)
    weights = (apart <= 3 * spread[:, None] + _LEAST_DROP) / (gaps**2 + 1e-6)
    between = (weights * heights).sum(axis=1) / weights.sum(axis=1)
    zero = (z[rows] == 0) & (off > np.maximum(4 * spread, _LEAST_DROP))
    found = [(zero, "0 for an unknown elevation", between.round(2))]
    slack = np.maximum(3 * spread, 0.02 * np.abs(middle))
    clear = (len(known) > 2) & (slack < 0.3 * np.abs(middle)) & (off > 4 * _LEAST_DROP)
    for power in _POWERS:
        fits = np.abs(z[rows] * power - middle) <= slack
        found.append((fits & clear, "a misplaced decimal in z", z[rows] * power))
    return [
        Slip(
            np.isin(np.arange(len(z)), rows[slipped]),
            2,
            cause,
            collars[rows[slipped]],
            np.column_stack([collars[rows[slipped], :2], mended[slipped].round(9)]),
        )
        for slipped, cause, mended in found
        if slipped.any()
    ]


def _usual_box(points: Floats) -> tuple[Floats, Floats] | None:
    """The box round most places, with a margin. None unless a wide gap parts them from others."""
    known = points[~np.isnan(points).any(axis=1)]
    keys = known[:, 0] + 1j * known[:, -1]
    places = known[np.unique(keys, return_index=True)[1]]
    if len(places) < 3:
        return None
    offsets = np.abs(places - np.median(places, axis=0)).max(axis=1)
    ordered = np.sort(offsets)
    least = len(places) - max(int(_MOST_SLIPPED * len(places)), 1)
    if not len(gaps := np.flatnonzero(ordered[least:] > _GAP * ordered[least - 1 : -1])):
        return None
    usual = places[offsets <= ordered[least - 1 + gaps[0]]]
    margin = np.ptp(usual, axis=0).max() * max(0.75, 3 / len(usual))
    return usual.min(axis=0) - margin, usual.max(axis=0) + margin
