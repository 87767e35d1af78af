"""The multigrid random path, and the search for a node's nearest samples and earlier nodes.

A path visits a coarse lattice of cells first, then halves the stride until it is one.
At each stride the search spirals outwards over that lattice alone. Samples are filed
under their nearest lattice node, so the same spiral finds them where they really are.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Integers, Mask
from ..jit import inlined, kernel

_LONGEST_SPIRAL = 4096
_LARGEST_BOX = 200_000


class Lattice(NamedTuple):
    """All that the search needs at one stride. Distances are 1 on the search ellipsoid."""

    stride: int
    spiral: Integers  # (step, 3) lags in cells, nearest first
    spiral_distance: Floats
    scaling: Floats  # Lags in cells to the space in which the ellipsoid is a unit ball.
    longest_lag: Integers
    slack: float  # How much nearer a sample can be than the node it is filed under.
    first_sample: Integers  # (level, row, column) of the lattice, flattened, to a range of:
    sample_cells: Integers
    sample_values: Floats


class Template(NamedTuple):
    """Room for one node's neighbours, nearest first."""

    lags: Integers
    values: Floats
    distances: Floats

    @classmethod
    def empty(cls, size: int) -> Template:
        return cls(np.zeros((size, 3), np.int32), *np.zeros((2, size), np.float32))


def plan_strides(shape: tuple[int, ...], scaling: Floats, longest_lag: Integers) -> list[int]:
    """Strides from coarse to fine; the coarsest leaves neighbours within reach of each other."""
    reach = np.minimum(np.minimum(_half_widths(scaling), longest_lag), shape).max()
    return [2**power for power in range(int(np.log2(max(reach / 2, 1))), -1, -1)]


def plan_path(mask: Mask, strides: list[int]) -> list[Integers]:
    """The flat indices of the true cells that each stride adds."""
    left, stages = mask.copy(), list[Integers]()
    for stride in strides:
        lattice = left[::stride, ::stride, ::stride]
        cells = tuple(axis * stride for axis in np.nonzero(lattice))
        stages.append(np.ravel_multi_index(cells, mask.shape).astype(np.int32))
        lattice[...] = False
    return stages


def build_lattice(
    shape: tuple[int, ...],
    stride: int,
    scaling: Floats,
    longest_lag: Integers,
    sample_cells: Integers,
    sample_values: Floats,
) -> Lattice:
    """File the samples, which may lie beyond the grid, and lay out the spiral."""
    in_reach = np.all((sample_cells >= -longest_lag) & (sample_cells < shape + longest_lag), axis=1)
    sample_cells, sample_values = sample_cells[in_reach], sample_values[in_reach]
    counts = (np.array(shape) - 1) // stride + 1
    nodes = np.clip((sample_cells + stride // 2) // stride, 0, counts - 1)
    on_grid = np.clip(sample_cells, 0, np.array(shape) - 1)
    slack = np.linalg.norm((on_grid - nodes * stride) @ scaling, axis=1).max(initial=0)
    filed = np.ravel_multi_index(tuple(nodes.T), tuple(counts))
    order = np.argsort(filed, kind="stable")
    first = np.zeros(counts.prod() + 1, np.int32)
    np.cumsum(np.bincount(filed, minlength=counts.prod()), out=first[1:])
    widest = np.minimum(counts - 1, longest_lag // stride + 1)
    spiral, distance = _spiral(scaling * stride, widest, 1 + slack)
    return Lattice(
        stride,
        (spiral * stride).astype(np.int32),
        distance.astype(np.float32),
        np.ascontiguousarray(scaling, np.float32),
        longest_lag.astype(np.int32),
        float(slack),
        first,
        np.ascontiguousarray(sample_cells[order], np.int32),
        sample_values[order].astype(np.float32),
    )


def _half_widths(scaling: Floats) -> Floats:
    """Half the size of the box around the unit ball, along each axis of the lags."""
    return np.asarray(np.linalg.norm(np.linalg.inv(scaling), axis=0))


def _spiral(scaling: Floats, widest: Integers, radius: float) -> tuple[Integers, Floats]:
    while True:
        half = np.minimum(_half_widths(scaling) * radius + 1e-9, widest).astype(int)
        if np.prod(2.0 * half + 1) <= _LARGEST_BOX:
            break
        radius *= 0.8
    lags = np.indices(tuple(2 * half + 1)).reshape(3, -1).T - half
    distance = np.linalg.norm(lags @ scaling, axis=1).round(9)  # Equal distances stay equal.
    order = np.argsort(distance, kind="stable")[:_LONGEST_SPIRAL]
    order = order[distance[order] <= radius]
    return lags[order], distance[order]


@kernel
def find_neighbours(
    field: Floats, level: int, row: int, column: int, lattice: Lattice, template: Template
) -> int:
    """Fill `template` with the nearest samples and simulated cells; return their number."""
    levels, rows, columns = field.shape
    stride, size, found = lattice.stride, len(template.values), 0
    shift = 0
    while 1 << shift < stride:
        shift += 1
    lattice_rows, lattice_columns = ((rows - 1) >> shift) + 1, ((columns - 1) >> shift) + 1
    for step in range(len(lattice.spiral)):
        distance = lattice.spiral_distance[step]
        if found == size and distance - lattice.slack >= template.distances[size - 1]:
            break
        up, down, across = lattice.spiral[step, 0], lattice.spiral[step, 1], lattice.spiral[step, 2]
        k, j, i = level + up, row + down, column + across
        if not (0 <= k < levels and 0 <= j < rows and 0 <= i < columns):
            continue
        if not np.isnan(field[k, j, i]):
            found = _offer(template, found, lattice, up, down, across, distance, field[k, j, i])
        node = ((k >> shift) * lattice_rows + (j >> shift)) * lattice_columns + (i >> shift)
        for sample in range(lattice.first_sample[node], lattice.first_sample[node + 1]):
            up = lattice.sample_cells[sample, 0] - level
            down = lattice.sample_cells[sample, 1] - row
            across = lattice.sample_cells[sample, 2] - column
            away, value = _length(lattice.scaling, up, down, across), lattice.sample_values[sample]
            found = _offer(template, found, lattice, up, down, across, away, value)
    return found


@inlined
def _length(scaling: Floats, up: int, down: int, across: int) -> Any:
    total = 0.0
    for axis in range(3):
        total += (up * scaling[0, axis] + down * scaling[1, axis] + across * scaling[2, axis]) ** 2
    return np.float32(np.sqrt(total))


@inlined
def _offer(
    template: Template,
    found: int,
    lattice: Lattice,
    up: int,
    down: int,
    across: int,
    distance: float,
    value: float,
) -> int:
    """Insert a neighbour in order of distance, if it is within reach and near enough."""
    lags, values, distances = template
    longest = lattice.longest_lag
    fits = abs(up) <= longest[0] and abs(down) <= longest[1] and abs(across) <= longest[2]
    if fits and distance <= 1 and (found < len(values) or distance < distances[found - 1]):
        found = min(found + 1, len(values))
        place = found - 1
        while place > 0 and distances[place - 1] > distance:
            for axis in range(3):
                lags[place, axis] = lags[place - 1, axis]
            values[place], distances[place] = values[place - 1], distances[place - 1]
            place -= 1
        lags[place, 0], lags[place, 1], lags[place, 2] = up, down, across
        values[place], distances[place] = value, distance
    return found
