"""Every few cells of a zone: where smooth things are computed, to be interpolated in between."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Integers, Mask
from ..grid import Grid, centres, contains
from ..jit import inlined, kernel

_NODES_A_CALL = 8192


class Lattice(NamedTuple):
    strides: Integers  # In (levels, rows, columns).
    nodes: Integers  # The number of each that is next to a cell to fill.
    exact: (
        Integers  # For each cell, the number of a node at its centre or -1. Empty if none has one.
    )

    @classmethod
    def over(cls, mask: Mask, cells: int, most: int, fine: Integers | None = None) -> Lattice:
        """The strides leave about `most` nodes in a zone of so many `cells`, whatever its `mask`.

        Around the cells in `fine`, from the first on, half as many again get an exact node.
        """
        strides = np.ones(3, np.int64)
        while cells > most * strides.prod():
            strides[2 - np.where(strides < mask.shape, strides, 2**31)[::-1].argmin()] += 1
        used = mask
        for axis, stride in enumerate(strides):
            boxes = np.logical_or.reduceat(used, np.arange(0, used.shape[axis], stride), axis)
            used = np.insert(boxes, boxes.shape[axis], False, axis)
            used = used | np.roll(used, int(stride > 1), axis)
        nodes = np.cumsum(used).reshape(used.shape) - 1
        exact: Integers = np.empty((0, 0, 0), np.int32)
        if fine is not None and strides.max() > 1:
            exact = np.full(mask.shape, -1, np.int32)
            cells_around = _around(fine, strides, mask.shape, most // 2)
            cells_around = cells_around[mask.ravel()[cells_around]]
            exact.ravel()[cells_around] = used.sum() + np.arange(len(cells_around))
        return cls(strides, np.where(used, nodes, -1).astype(np.int32), exact)

    def places(self, grid: Grid) -> list[Floats]:
        """The nodes' (x, y, z) in the order of their numbers, in small parts."""
        every = centres(
            grid,
            np.vstack([np.argwhere(self.nodes >= 0) * self.strides, np.argwhere(self.exact >= 0)]),
        )
        return np.split(every, range(_NODES_A_CALL, len(every), _NODES_A_CALL))


def _around(cells: Integers, strides: Integers, shape: tuple[int, ...], most: int) -> Integers:
    """The sorted flat indices of the first so many cells that are less than a stride from these."""
    steps = np.indices(tuple(2 * strides - 1)).reshape(3, -1).T - (strides - 1)
    near = (cells[: 20 * most // len(steps), None] + steps).reshape(-1, 3)
    flat, first = np.unique(
        np.ravel_multi_index(tuple(near[contains(shape, near)].T), shape), return_index=True
    )
    return np.sort(flat[np.argsort(first)[:most]])


@inlined
def corners(lattice: Lattice, k: int, j: int, i: int, nodes: Integers, shares: Floats) -> int:
    """Fill in the nodes around a cell and their trilinear shares. Returns how many count."""
    if lattice.exact.size and lattice.exact[k, j, i] >= 0:
        nodes[0] = lattice.exact[k, j, i]
        shares[0] = 1
        return 1
    up = lattice.strides[0]
    down = lattice.strides[1]
    across = lattice.strides[2]
    u = np.float32(k % up / up)
    v = np.float32(j % down / down)
    w = np.float32(i % across / across)
    level = k // up
    row = j // down
    column = i // across
    count = 0
    for a in range(1 + (u > 0)):
        for b in range(1 + (v > 0)):
            for c in range(1 + (w > 0)):
                nodes[count] = lattice.nodes[level + a, row + b, column + c]
                shares[count] = (u if a else 1 - u) * (v if b else 1 - v) * (w if c else 1 - w)
                count += 1
    return count


@kernel
def interpolate(lattice: Lattice, known: Floats, mask: Mask, found: Integers) -> None:
    """From (node, figure) between 0 and 255, to (figure, level, row, column) of bytes."""
    nodes = np.empty(8, np.int32)
    shares = np.empty(8, np.float32)
    for k, j, i in np.ndindex(mask.shape):
        if mask[k, j, i]:
            count = corners(lattice, k, j, i, nodes, shares)
            for figure in range(len(found)):
                total = 0.5
                for n in range(count):
                    total += shares[n] * known[nodes[n], figure]
                found[figure, k, j, i] = np.uint8(total)
