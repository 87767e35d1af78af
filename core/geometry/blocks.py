"""Block models, which may be rotated, sparse and sub-blocked: their grid and their overlaps."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
import scipy
from scipy.spatial import KDTree

from ..arrays import Array, Floats, Integers
from ..grid import Grid, contains, in_cells, locate, rotated
from .intervals import ranges

_SLIVER = 0.02  # Of a cell. A block that reaches no farther into one has rounded coordinates.
_MOST_SPLIT_CELLS = 6_000_000
_SLACK = 0.05  # Of a step, by which rounded coordinates may miss the lattice.
_IRREGULAR = "are not the centres of a regular grid"
_MOST_CELLS_A_ROW = 50  # Sparser points that do not touch are samples.


@dataclass(frozen=True, eq=False)
class BlockModel:
    grid: Grid  # Of the parent blocks.
    centres: Floats  # (block, xyz)
    sizes: Floats  # (block, axis), along the grid's two or three axes.

    def overlaps(self, grid: Grid) -> Any:
        """A sparse (block, cell) of the share of the cell that the block fills.

        It is exact if the grids are parallel. Otherwise a block counts as some points in it.
        """
        sizes = self.sizes[:, : grid.ndim]
        turn = math.remainder(self.grid.azimuth - grid.azimuth, 180)
        across = abs(abs(turn) - 90) < 1e-6
        lengths = np.ones((len(sizes), 3))  # In levels, rows and columns.
        axes = [1, 0, 2] if across else [0, 1, 2]
        lengths[:, 3 - grid.ndim :] = (sizes[:, axes[: grid.ndim]] / grid.cell_size)[:, ::-1]
        middles = in_cells(grid, self.centres) + np.array([0.5 if grid.ndim == 2 else 0, 0, 0])
        if across or abs(turn) < 1e-6:
            low = middles - lengths / 2
            low = np.where(np.abs(low - low.round()) < _SLIVER, low.round(), low)
            high = low + lengths
            first = np.minimum(np.floor(low + _SLIVER), np.floor(middles)).astype(np.int64)
            counts = np.maximum(np.ceil(high - _SLIVER).astype(np.int64) - first, 1)
            rows, steps = _pieces(counts)
            cells: Integers = first[rows] + steps
            starts = np.where(steps == 0, low[rows], cells)
            shares = (np.where(steps == counts[rows] - 1, high[rows], cells + 1) - starts).prod(1)
        else:
            counts = np.ceil(2 * sizes / min(grid.cell_size[:2])).astype(np.int64)
            counts[:, 2:] = np.ceil(2 * lengths[:, :1])
            rows, steps = _pieces(counts)
            lags = ((steps + 0.5) / counts[rows] - 0.5) * sizes[rows]
            lags = np.pad(lags, ((0, 0), (0, 3 - grid.ndim)))
            cells = locate(grid, self.centres[rows] + rotated(lags, self.grid.azimuth))
            shares = (lengths.prod(axis=1) / counts.prod(axis=1))[rows]
        on = contains(grid.shape, cells)
        flat = np.ravel_multi_index(tuple(cells[on].T), grid.shape)
        return scipy.sparse.csr_matrix((shares[on], (rows[on], flat)), (len(sizes), grid.cells))

    @property
    def finest(self) -> Grid:
        """The parents, split as finely as the sub-blocks or as far as can be afforded."""
        grid = self.grid
        smallest = np.quantile(self.sizes, 0.02, axis=0)
        counts = np.rint(grid.cell_size / smallest).astype(int).clip(1, 64)
        while counts.max() > 1 and math.prod(counts) * grid.cells > _MOST_SPLIT_CELLS:
            most = counts.max()
            counts[counts == most] = max(n for n in range(1, most) if not most % n)
        return replace(
            grid, cell_size=tuple(grid.cell_size / counts), size=tuple(grid.size * counts)
        )

    @cached_property
    def in_parents(self) -> Any:
        """`overlaps` with the parent grid, stored by cell."""
        return self.overlaps(self.grid).tocsc()

    def locate(self, points: Floats) -> Integers:
        """The block at each (x, y, z), or -1."""
        grid = self.grid
        filed = self.in_parents
        found = np.full(len(points), -1)
        cells = locate(grid, points)
        on = np.flatnonzero(contains(grid.shape, cells))
        flat = np.ravel_multi_index(tuple(cells[on].T), grid.shape)
        pairs, entries = ranges(filed.indptr[flat], np.diff(filed.indptr)[flat])
        point = on[pairs]
        block = filed.indices[entries]
        lags = rotated(points[point] - self.centres[block], -grid.azimuth)[:, : grid.ndim]
        inside = np.all(np.abs(lags) <= 0.501 * self.sizes[block], axis=1)
        found[point[inside]] = block[inside]
        return found


class NoLattice(Exception):
    """Its text says what the rows are instead."""


def infer_blocks(centres: Floats, sizes: Floats | None) -> tuple[Grid, Floats]:
    """The grid of the parent blocks, and each row's size. Both have two columns or three."""
    pivot = centres[0]
    ndim = centres.shape[1]
    local = centres - pivot
    if sizes is None:
        azimuth, slack = _azimuth(local)
        if azimuth and _fits_unrotated(local, slack):
            azimuth = 0.0  # The nearest blocks of a thin vein are diagonal.
        sizes = _sizes(rotated(local, -azimuth), slack)
    else:
        kinds = np.unique(sizes[:, 0] + 1j * sizes[:, 1], return_inverse=True)[1]
        commonest = kinds == np.bincount(kinds).argmax()
        azimuth = _azimuth_of_sizes(local, sizes, _azimuth(local[commonest])[0])
    aligned = rotated(local, -azimuth)
    axes = [_parents(aligned[:, axis], sizes[:, axis]) for axis in range(ndim)]
    starts, steps, counts = np.array(axes).T
    origin = (pivot + rotated(starts[None], azimuth)[0]).round(6)
    return Grid(tuple(origin), tuple(steps), tuple(counts), None, azimuth), sizes


def _pieces(counts: Integers) -> tuple[Integers, Array]:
    """Of things that are cut into so many along each axis: each piece's thing, and its place."""
    totals = counts.prod(axis=1)
    rows, number = ranges(np.zeros_like(totals), totals)
    steps = []
    for count in counts.T:
        number, step = np.divmod(number, count[rows])
        steps.append(step)
    return rows, np.column_stack(steps)


def _fits_unrotated(centres: Floats, slack: float) -> bool:
    """Whether unrotated blocks of one size would touch, and not overlap."""
    try:
        sizes = _sizes(centres, slack)
    except NoLattice:
        return False
    if np.ptp(sizes, axis=0).any():
        return False
    scaled = centres / sizes
    gaps = KDTree(scaled).query(scaled[:: len(scaled) // 2000 + 1], [2], p=np.inf)[0]
    return bool(gaps.min() > 0.9 and np.median(gaps) < 1.1)


def _azimuth_of_sizes(centres: Floats, sizes: Floats, seen: float) -> float:
    """The nearest blocks lie towards `seen`: along y or x, or in a thin vein anyhow."""

    def misfit(azimuth: float, rows: Any = slice(None)) -> float:
        return sum(_misfits(rotated(centres[rows], -azimuth), sizes[rows]))

    tried = {angle: misfit(angle) for angle in (0.0, seen, seen + (90 if seen <= 0 else -90))}
    if min(tried.values()) > 0.3:
        nearest = np.argsort(np.linalg.norm(centres[:, :2], axis=1))
        azimuth = 0.0
        reach = 90.0
        for rows in (nearest[:300], nearest[:: len(nearest) // 3000 + 1]):
            for _ in range(3):
                angles = azimuth + np.linspace(-reach, reach, 721 if reach > 1 else 41)
                azimuth = min(angles.tolist(), key=partial(misfit, rows=rows))
                reach = 2 * (angles[1] - angles[0])
            reach = 0.5
        tried |= {angle: misfit(angle) for angle in (round(azimuth, n) + 0.0 for n in (0, 1, 2, 4))}
    azimuth = next(angle for angle in tried if tried[angle] <= min(tried.values()) + 0.01)
    if min(_misfits(rotated(centres, -azimuth), sizes)) > 0.5:
        raise NoLattice(_IRREGULAR)
    return azimuth


def _lines(places: Floats, slack: float) -> tuple[Integers, Floats]:
    """Places along an axis, gathered into lines: each one's line, and the lines' places."""
    order = np.argsort(places)
    line = np.zeros(len(places), np.int64)
    line[order[1:]] = np.cumsum(np.diff(places[order]) > slack)
    return line, np.bincount(line, places) / np.bincount(line)


def _azimuth(points: Floats) -> tuple[float, float]:
    """That of an axis, within 45 degrees of north, and the gap within which places are one."""
    plan = np.unique(points[:, 0] + 1j * points[:, 1])
    if len(plan) < 2:
        return 0.0, 1e-6
    # Blocks side by side are on one level.
    level = _lines(points[:, 2], 1e-3)[0] if points.shape[1] == 3 else np.zeros(len(points))
    far = 4 * np.ptp(points[:, :2])
    apart = np.column_stack([points[:, :2], level * far])
    probes = apart[:: len(apart) // 20_000 + 1]
    tree = KDTree(apart, balanced_tree=False)
    gaps, near = tree.query(probes, [2, 3, 4], distance_upper_bound=far)
    probe, rank = np.nonzero((gaps > 1e-6) & (gaps < far))
    lags = (apart[near[probe, rank]] - probes[probe]) @ [1j, 1, 0]
    lags = lags if len(lags) else 1j * np.diff(plan).conj()
    turns = (lags / np.abs(lags)) ** 4
    weights = np.abs(lags) ** -2.0
    tried = np.exp(1j * np.radians(np.arange(0, 360, 4)))
    agrees = (turns * tried[:, None].conj()).real > math.cos(math.radians(12))
    agreed = agrees[(agrees @ weights).argmax()]
    azimuth = math.degrees(np.angle(turns[agreed].sum())) / 4
    slack = 2 * _SLACK * float(np.quantile(np.abs(lags[agreed]), 0.1))
    # Ever longer lines of blocks fix it ever more closely.
    plan = plan[np.argsort(np.abs(plan - plan[len(plan) // 2]))]
    for count in (200, 4000, len(plan), len(plan)):
        u, v = rotated(np.column_stack([plan.real, plan.imag])[:count], -azimuth).T
        sides = []
        for across, along in ((u, v), (-v, u)):
            line, places = _lines(across, slack)
            middles = np.bincount(line, along) / np.bincount(line)
            sides.append([across - places[line], along - middles[line]])
        off, lever = np.hstack(sides)
        azimuth += math.degrees(off @ lever / (lever @ lever + 1e-300))
    noise = math.degrees(max(off.std(), 1e-7 * slack) / (lever.std() + slack))
    plain = (round(azimuth, digits) + 0.0 for digits in range(8))
    return next((angle for angle in plain if abs(angle - azimuth) <= noise / 2), azimuth), slack


def _misfits(centres: Floats, sizes: Floats) -> list[float]:
    """Along x and y: 0 if blocks of each size lie whole numbers of that size apart, and up to 1."""
    found = []
    for places, widths in zip(centres.T[:2], sizes.T[:2], strict=True):
        kinds = np.unique(widths, return_inverse=True)[1]
        turns = 2 * np.pi * places / widths
        sums = np.hypot(np.bincount(kinds, np.cos(turns)), np.bincount(kinds, np.sin(turns)))
        found.append(float(1 - sums.sum() / len(places)))
    return found


def _sizes(centres: Floats, slack: float) -> Floats:
    """Each block is as large as the gap between the closest two that are placed like it."""
    steps = np.zeros(centres.shape[1])
    indices = np.zeros(centres.shape, np.int64)
    for axis, places in enumerate(centres.T):
        line, lines = _lines(places, slack if axis < 2 else 1e-3 * np.ptp(places) / 1e3)
        if len(lines) > 1:
            gaps = np.diff(lines)
            gaps = np.rint(gaps / np.median(gaps[gaps < 1.2 * gaps.min()]))
            indices[:, axis] = np.append(0, gaps.cumsum())[line]
            step, start = np.polyfit(indices[:, axis], places, 1)
            if np.abs(start + step * indices[:, axis] - places).max() > _SLACK * step:
                raise NoLattice(_IRREGULAR)
            plain = (float(f"{step:.{digits}g}") for digits in range(1, 16))
            noise = max(np.std(start + step * indices[:, axis] - places), 1e-9 * step)
            steps[axis] = next(size for size in plain if abs(size - step) * gaps.sum() <= 2 * noise)
    if not steps[:2].any():
        raise NoLattice(_IRREGULAR)
    steps[steps == 0] = steps[:2].max()
    counts = np.column_stack([_widths(indices, axis) for axis in range(len(steps))])
    if counts.max() == 1 and _split_oddly(indices):
        raise NoLattice("seem to be sub-blocked, in a way that their centres do not tell")
    sparse = np.prod(indices.max(axis=0) + 1.0) > _MOST_CELLS_A_ROW * counts.prod(axis=1).sum()
    some = indices[:: len(indices) // 2000 + 1]
    if sparse and np.median(KDTree(indices).query(some, [2])[0]) > 1.5 * counts.max():
        raise NoLattice(_IRREGULAR)
    return counts * steps


def _line_by_line(indices: Integers, axis: int) -> Integers:
    """The order of the rows, in lines along an axis."""
    return np.lexsort((indices[:, axis], *np.delete(indices, axis, axis=1).T))


def _places_and_gaps(ordered: Integers, axis: int) -> tuple[Integers, Integers]:
    """Along an axis, of rows that are in lines. The gap from one line to the next is 0."""
    steps = np.diff(ordered, axis=0)
    return ordered[:, axis], np.where(np.delete(steps, axis, axis=1).any(axis=1), 0, steps[:, axis])


def _split_oddly(indices: Integers) -> bool:
    """Whether parents are split in 3, 5 or 7. Their centres then lie on the sub-blocks' lattice."""
    for axis in range(indices.shape[1]):
        places, gaps = _places_and_gaps(indices[_line_by_line(indices, axis)], axis)
        for split in (3, 5, 7):
            votes = np.bincount(places[:-1][gaps == split] % split, minlength=split)
            in_phase = votes.max() > max(20, 10 * (votes.sum() - votes.max()))
            if in_phase and np.any(gaps == split // 2 + 1):
                return True
    return False


def _widths(indices: Integers, axis: int) -> Integers:
    rows = _line_by_line(indices, axis)
    widths = np.zeros(len(rows), np.int64)
    width = 0
    while len(rows):
        places, gaps = _places_and_gaps(indices[rows], axis)
        if not gaps.any():
            widths[rows] = 2 * width or 1
            break
        width = gaps[gaps > 0].min()
        alike = (places - places[np.argmax(gaps == width)]) % width == 0
        widths[rows[alike]] = width
        rows = rows[~alike]
    return widths


def _parents(places: Floats, sizes: Floats) -> tuple[float, float, int]:
    """The start, size and number of cells along an axis. The size is the largest that is usual."""
    kinds, kind = np.unique(sizes, return_inverse=True)
    step = kinds[np.bincount(kind, sizes) >= min(0.01, 0.5 / len(kinds)) * sizes.sum()].max()
    turns = np.exp(2j * np.pi * (places[sizes == step] / step - 0.5))
    edge = np.angle(turns.sum()) / (2 * np.pi) * step
    first = math.floor(((places - sizes / 2).min() - edge) / step + _SLACK)
    last = math.ceil(((places + sizes / 2).max() - edge) / step - _SLACK)
    return edge + first * step, step, max(last - first, 1)
