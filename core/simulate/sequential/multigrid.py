"""The stages of a multigrid path, and the tables with which each is searched.

A path visits a coarse lattice of cells first, then halves its strides until they are one.
Each stage is searched along a spiral over its own lattice. Samples are filed under their
nearest lattice node, so that the same spiral finds them where they really are.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Integers, Mask

_LONGEST_SPIRAL = 4096
_LARGEST_BOX = 100_000


class Stage(NamedTuple):
    """A lattice with a margin, flattened. Distances are 1 on the search ellipsoid.

    An ellipsoid that turns has several `metrics`, each with its own spiral.
    """

    strides: Integers  # Like all triples here, (level, row, column) in cells.
    margin: Integers
    shape: Integers
    metrics: Floats  # (metric, 3, 3): lags to the space in which the ellipsoid is a unit ball.
    spiral_starts: Integers  # (metric + 1), into the next three:
    offsets: Integers
    lags: Floats
    distances: Floats
    slack: Floats  # (metric): how much nearer a sample can be than the node it is filed under.
    covered: Floats  # (metric): the spiral passes every sample within this distance.
    first_sample: Integers  # For each lattice node, the start of its range of:
    samples: Integers


def plan_strides(longest: Integers, metrics: Floats) -> Iterator[Integers]:
    """From coarse to fine. Each stage halves the axes whose steps are longest in the metric."""
    reach = np.minimum(_half_widths(metrics).max(axis=0), longest)
    strides = 2 ** np.log2(np.maximum(reach / 2, 1)).astype(np.int64)
    step = np.linalg.norm(metrics, axis=2).min(axis=0)
    yield strides
    while strides.max() > 1:
        lengths = np.where(strides > 1, strides * step, 0)
        strides = np.where(lengths > 0.7 * lengths.max(), strides // 2, strides)
        yield strides


def on_lattice(strides: Integers) -> tuple[slice, ...]:
    return tuple(slice(None, None, int(stride)) for stride in strides)


def take_nodes(left: Mask, strides: Integers) -> Integers:
    """The flat indices of the true cells on a lattice, which are set to false."""
    lattice = left[on_lattice(strides)]
    cells = tuple(axis * stride for axis, stride in zip(np.nonzero(lattice), strides, strict=True))
    lattice[...] = False
    return np.ravel_multi_index(cells, left.shape).astype(np.int32)


def onto_grid(shape: tuple[int, ...], metrics: Floats, places: Floats) -> Floats:
    """Each place, or for one beyond the grid the nearest on it: nearest in the metric.

    No cell is then farther from there than from the sample, so a spiral passes it in time.
    """
    high = np.array(shape) - 0.5
    form = (metrics @ metrics.transpose(0, 2, 1)).mean(axis=0)
    moved = np.clip(places, -0.5, high)
    beyond = np.any(moved != places, axis=1)
    own = moved[beyond]
    true = places[beyond]
    for axis in (0, 1, 2) * 30:
        best = own[:, axis] - (own - true) @ form[axis] / form[axis, axis]
        own[:, axis] = np.clip(best, -0.5, high[axis])
    moved[beyond] = own
    return moved


def build_stage(
    shape: tuple[int, ...], strides: Integers, metrics: Floats, places: Floats, longest: Integers
) -> Stage:
    """`places` are the samples', in cells from the first centre. They may lie beyond the grid."""
    counts = (np.array(shape) - 1) // strides + 1
    nodes = np.clip(np.floor(places / strides + 0.5), 0, counts - 1).astype(np.int64)
    off = np.clip(places, -0.5, np.array(shape) - 0.5) - nodes * strides
    slack = np.array([np.linalg.norm(off @ metric, axis=1).max(initial=0) for metric in metrics])
    spirals = [
        _spiral(strides[:, None] * metric, np.minimum(counts - 1, longest // strides), 1 + own)
        for metric, own in zip(metrics, slack, strict=True)
    ]
    lags, distances, radii = zip(*spirals, strict=True)
    every = np.vstack(lags)
    margin = np.abs(every).max(axis=0)
    padded = counts + 2 * margin
    flat = np.array([padded[1] * padded[2], padded[2], 1])
    filed = (nodes + margin) @ flat
    first = np.zeros(padded.prod() + 1, np.int32)
    np.add.at(first, filed + 1, 1)
    return Stage(
        strides,
        margin,
        padded,
        np.ascontiguousarray(metrics),
        np.cumsum([0, *map(len, lags)]),
        every @ flat,
        np.ascontiguousarray(every * strides, float),
        np.concatenate(distances),
        slack,
        np.array(radii) - slack,
        np.cumsum(first, out=first),
        np.argsort(filed, kind="stable").astype(np.int32),
    )


def _half_widths(metrics: Floats) -> Floats:
    """Half the size of the box around the unit ball, along each axis of the lags."""
    return np.asarray(np.linalg.norm(np.linalg.inv(metrics), axis=-2))


def _spiral(metric: Floats, widest: Integers, radius: float) -> tuple[Integers, Floats, float]:
    """Steps on a lattice, nearest first, with their distances and the radius that they fill."""
    while True:
        half = np.minimum(_half_widths(metric) * radius + 1e-9, widest).astype(np.int64)
        if np.prod(2.0 * half + 1) <= _LARGEST_BOX:
            break
        radius *= 0.8
    lags = np.indices(tuple(2 * half + 1)).reshape(3, -1).T - half
    distance = np.linalg.norm(lags @ metric, axis=1).round(9)  # Equal distances stay equal.
    order = np.argsort(distance, kind="stable")
    if len(order) > _LONGEST_SPIRAL:
        radius = min(radius, distance[order[_LONGEST_SPIRAL]] - 1e-9)
    order = order[distance[order] <= radius]
    return lags[order], distance[order], radius
