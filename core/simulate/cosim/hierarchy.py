"""Variables in order, each later one tied to an earlier one that may bound it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...arrays import Floats, Integers, Mask
from ...jit import kernel
from ...stats.support_line import Line

_STORED_ROUNDING = 1e-6


@dataclass(frozen=True)
class Link:
    variable: int
    parent: int  # An earlier variable: the x of the line.
    line: Line | None


Hierarchy = Sequence[Link]  # In the order of the variables, from the second on.


def allowed_ranges(values: Floats, links: Hierarchy) -> tuple[Floats, Floats]:
    """The lowest and highest (sample, variable) that leave room for what was measured below it.

    A measured value is both ends of its range. If it leaves no such room, lowest exceeds highest.
    """
    known = ~np.isnan(values)
    low = np.where(known, values, -np.inf)
    high = np.where(known, values, np.inf)
    for link in reversed(links):
        if (line := link.line) is None:
            continue
        needed = (low if line.below else high)[:, link.variable] - line.intercept
        floor = low[:, link.parent]
        ceiling = high[:, link.parent]
        if line.slope == 0:
            floor[line.sign * needed > 0] = np.inf
            ceiling[line.sign * needed > 0] = -np.inf
        elif line.sign * line.slope > 0:
            np.maximum(floor, needed / line.slope, out=floor)
        else:
            np.minimum(ceiling, needed / line.slope, out=ceiling)
    return low, high


def contradictory(values: Floats, links: Hierarchy) -> Mask:
    """The samples whose missing values cannot be filled in so that every line holds."""
    low, high = allowed_ranges(values, links)
    slack = 1e-9 * np.abs(np.nan_to_num(values)).max(axis=0, initial=0)
    margin = 1e-9 * np.abs(np.nan_to_num(high, posinf=0, neginf=0)) + slack
    return np.asarray((low > high + margin).any(axis=1))


def enforce(values: Sequence[Floats] | Floats, link: Link) -> int:
    """Move the float32 (variable, cell) beyond a line to the nearest stored value within it.

    Returns how many were beyond it by more than rounding.
    """
    if (line := link.line) is None:
        return 0
    x = values[link.parent]
    y = values[link.variable]
    near = _near_or_beyond(x, y, float(line.slope), float(line.intercept), line.sign)
    beyond = near[line.margin(x[near], y[near]) < 0]
    if not len(beyond):
        return 0
    limit = line.limit(x[beyond])
    size = np.abs(limit) + abs(line.intercept)
    moved = np.count_nonzero(np.abs(y[beyond] - limit) > _STORED_ROUNDING * size)
    stored = limit.astype(np.float32)
    inward = np.nextafter(stored, np.float32(-line.sign * np.inf))
    y[beyond] = np.where(line.sign * (limit - stored) < 0, inward, stored)
    return int(moved)


@kernel
def _near_or_beyond(x: Floats, y: Floats, slope: float, intercept: float, sign: int) -> Integers:
    """A kernel rounds in its own way, so it only picks the cells for a plain test."""
    near = np.empty(len(x), np.bool_)
    count = 0
    for cell in range(len(x)):
        limit = slope * x[cell] + intercept
        near[cell] = sign * (limit - y[cell]) < 1e-14 * (abs(limit) + abs(intercept))
        count += near[cell]
    return np.flatnonzero(near) if count else np.empty(0, np.int64)


def describe_links(links: Hierarchy, names: Sequence[str]) -> list[dict[str, Any]]:
    return [
        {
            "variable": names[link.variable],
            "bounded_by": names[link.parent],
            "constraint": "below" if link.line.below else "above",
            "slope": link.line.slope,
            "intercept": link.line.intercept,
        }
        for link in links
        if link.line
    ]
