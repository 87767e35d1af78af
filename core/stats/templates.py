"""Templates of lags, and the values at their nodes, on a grid or among scattered samples."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Floats, Integers
from ..grid import Grid, step_vectors
from .anisotropy import Ellipsoid

_EDGE = 1e-7  # Rounding error must not decide a node on an edge.
_PROBES = 4000
_USUAL_LAGS = 12
_FEWEST_LAGS = 3
_FADED = 0.1  # The correlation at the range.
_RANGES_SPANNED = 1.5  # A template's length.
_LEAST_FOUND = 0.4  # The share of samples that should find a first node.


@dataclass(frozen=True)
class Arm:
    """Nodes at 0 to `count` times `size` from a template's head. A negative dip points down."""

    azimuth: float
    dip: float
    size: float
    count: int

    @property
    def axis(self) -> Floats:
        return Ellipsoid((1, 1, 1), (self.azimuth, self.dip, 0)).axes[0].round(12)

    @property
    def heading(self) -> str:
        """
        >>> Arm(90, 0, 1, 1).heading, Arm(0, -90, 1, 1).heading
        ('to azimuth 90', 'down')
        """
        if abs(self.dip) == 90:
            return "up" if self.dip > 0 else "down"
        return f"to azimuth {self.azimuth:g}" + (f", dip {self.dip:g}" if self.dip else "")

    @property
    def distances(self) -> Floats:
        return float(self.size) * np.arange(self.count + 1.0)

    @property
    def lags(self) -> Floats:
        """(node, xyz)"""
        return np.outer(self.distances, self.axis)


@dataclass(frozen=True, eq=False)
class Cells:
    """Values on a grid as (level, row, column), NaN where there are none."""

    grid: Grid
    image: Floats

    @property
    def values(self) -> Floats:
        return self.image.ravel()

    @property
    def weights(self) -> Floats:
        return (~np.isnan(self.values)).astype(np.float32)

    def with_values(self, values: Floats) -> Cells:
        return replace(self, image=values.reshape(self.image.shape))

    def nodes(self, heads: Integers, arm: Arm) -> Integers:
        """(head, node): the index in `values` of the cell that holds each node, or -1."""
        steps = arm.lags @ np.linalg.inv(step_vectors(self.grid))
        steps = np.clip(np.trunc(steps + np.sign(steps) * (0.5 + _EDGE)), -(2**31), 2**31)
        found = np.zeros((len(heads), len(steps)), np.int64)
        inside = np.True_
        places = np.unravel_index(heads, self.image.shape)
        for place, step, length in zip(places, steps.T, self.image.shape, strict=True):
            moved = place[:, None] + step.astype(np.int64)
            found = found * length + moved
            inside = inside & (moved >= 0) & (moved < length)
        return np.where(inside & ~np.isnan(self.values.take(found, mode="clip")), found, -1)

    def cell_step(self, axis: Floats) -> float:
        """The shortest lag along a unit vector that moves a whole cell."""
        return 1 / float(np.abs(axis @ np.linalg.inv(step_vectors(self.grid))).max())

    def places(self, indices: Integers) -> Floats:
        cells = np.column_stack(np.unravel_index(indices, self.image.shape))
        return cells @ step_vectors(self.grid)


class Points:
    """Values at (sample, xyz), with declustering weights above zero."""

    def __init__(self, points: Floats, values: Floats, weights: Floats) -> None:
        self.values = values
        self.weights = weights
        self._points = points - points.min(axis=0)
        self._tree = KDTree(self._points)

    def with_values(self, values: Floats) -> Points:
        return Points(self._points, values, self.weights)

    def nodes(self, heads: Integers, arm: Arm) -> Integers:
        """(head, node): the index of the nearest sample within half a lag of each node, or -1."""
        places = self._points[heads, None] + arm.lags[1:]
        radius = arm.size / 2 * (1 - _EDGE)
        found = self._tree.query(places, distance_upper_bound=radius)[1]
        return np.column_stack([heads, np.where(found < len(self.values), found, -1)])

    def places(self, indices: Integers) -> Floats:
        return self._points[indices]


@dataclass(frozen=True, eq=False)
class Gathered:
    """Values whose nodes were looked up beforehand, to serve again with other values or heads."""

    values: Floats
    weights: Floats
    tables: Mapping[Arm, Integers]  # (head, node): indices in `values`, or -1.

    def with_values(self, values: Floats) -> Gathered:
        return replace(self, values=values)

    def nodes(self, heads: Integers, arm: Arm) -> Integers:
        found = self.tables[arm][heads]
        return np.where(np.isnan(self.values[found]), -1, found)


Field = Cells | Points


def pick_heads(field: Field | Gathered, most: float = np.inf, seed: int = 0) -> Integers:
    """The places with a value, or a fixed random choice of `most` of them."""
    known = np.flatnonzero(~np.isnan(field.values))
    if len(known) <= most:
        return known
    return np.sort(np.random.default_rng(seed).choice(known, int(most), replace=False))


def usual_arm(
    fields: Sequence[Field],
    azimuth: float,
    dip: float,
    size: float | None = None,
    count: int | None = None,
) -> Arm:
    """An arm that reaches past the range, in steps that every field can resolve.

    Without a `count`, it has fewer steps where the usual number would pass the fields' middle.
    """
    arm = Arm(azimuth, dip, 1.0, count or _USUAL_LAGS)
    if size is None:
        size = float(f"{max(_usual_size(field, arm) for field in fields):.2g}")
        for field in (field for field in fields if isinstance(field, Cells)):
            step = field.cell_step(arm.axis)
            size = step * max(round(size / step), 1)
    fitting = round(max(_half_width(field, arm) for field in fields) / size)
    return Arm(azimuth, dip, size, count or min(max(fitting, _FEWEST_LAGS), _USUAL_LAGS))


def _half_width(field: Field, arm: Arm) -> float:
    places = field.places(pick_heads(field, _PROBES))
    return float(np.ptp(places @ arm.axis) or np.ptp(places, axis=0).max() or 1) / 2


def _usual_size(field: Field, arm: Arm) -> float:
    heads = pick_heads(field, _PROBES)
    weights = field.weights
    half = _half_width(field, arm)
    centred = field.values - np.average(field.values[heads], weights=weights[heads])
    variance = np.average(centred[heads] ** 2, weights=weights[heads])
    sizes = half * 2 ** np.linspace(-12, 0, 49)
    if isinstance(field, Cells):
        step = field.cell_step(arm.axis)
        sizes = step * np.unique(np.maximum(np.round(sizes / step), 1))
    finest = 0.0
    reach = half
    for size in sizes:
        tails = field.nodes(heads, replace(arm, size=size, count=1))[:, 1]
        paired = heads[tails >= 0]
        tails = tails[tails >= 0]
        enough = finest or weights[paired].sum() >= _LEAST_FOUND * weights[heads].sum()
        if not len(paired) or not enough:
            continue
        # Regular samples are found a little off the node, and the step between them is the finest.
        step = float(np.median((field.places(tails) - field.places(paired)) @ arm.axis))
        finest = finest or max(size, step)
        if (
            np.average(centred[paired] * centred[tails], weights=weights[paired])
            < _FADED * variance
        ):
            reach = min(_RANGES_SPANNED * size, half)
            break
    return float(max(finest, reach / arm.count))
