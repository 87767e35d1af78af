"""An ensemble averaged to larger blocks."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Protocol

import numpy as np
import scipy

from ..arrays import Array, Floats, Integers
from ..ensemble import Ensemble, Filled, Layout, filled_cells, layout_of, member_values
from ..errors import InputError
from ..grid import Grid
from ..progress import Log
from ..wording import counted, listed
from .inventory import Regions
from .views import Packed

_NEAR = 1e-6  # Relative differences below this are rounding.
_NOTABLE = 0.01  # A change of volume, or of a category's share, that is worth a warning.


class Weights(Protocol):
    @property
    def variable(self) -> int | None:
        """The one that is the density, which is averaged by volume and not by mass."""

    def of(self, member: int, cells: Integers) -> Floats: ...


def cells_a_block(grid: Grid, sizes: Sequence[float]) -> tuple[float, ...]:
    """Along x, y and, in 3D, z. A ratio that is whole but for rounding is made whole."""
    ratios = (size / cell for size, cell in zip(sizes, grid.cell_size, strict=True))
    return tuple(r if abs(r - np.rint(r)) > _NEAR * r else float(np.rint(r)) for r in ratios)


class Blocks:
    """They start at the grid's origin and cover it. A cell on an edge is shared by volume."""

    def __init__(self, cells: Grid, sizes: Sequence[float]) -> None:
        self._cells = cells
        self.ratios = cells_a_block(cells, sizes)
        self._shares = [_shares(n, r) for n, r in zip(cells.size, self.ratios, strict=True)]
        self._shares[1] = self._shares[1][::-1, ::-1]  # Rows run from north to south.
        counts = tuple(shares.shape[0] for shares in self._shares)
        self.grid = replace(cells, cell_size=tuple(sizes), size=counts)

    def spread(self, values: Array) -> Floats:
        """The integral of (level, row, column) over each block, over the block's volume."""
        for axis, shares in zip((2, 1, 0), self._shares, strict=False):
            lines = np.moveaxis(values, axis, 0)
            summed = shares @ lines.reshape(len(lines), -1).astype(float, copy=False)
            values = np.moveaxis(summed.reshape(-1, *lines.shape[1:]), 0, axis)
        return values

    def mean(self, values: Floats, weights: Floats) -> Floats:
        """The weighted mean of the cells that have values; NaN if none has."""
        known = ~np.isnan(values)
        total = self.spread(np.where(known, weights, 0))
        summed = self.spread(np.where(known, values * weights, 0))
        return summed / np.where(total > 0, total, np.nan)

    def groups(self, cells: Integers, labels: Integers) -> Integers:
        """For these flat cells, a number that those of one block and one label share."""
        where = np.unravel_index(cells, self._cells.shape)
        group = labels.astype(np.int64)
        for index, shares in zip(where[::-1], self._shares, strict=False):
            group = group * shares.shape[0] + np.ravel(shares.argmax(axis=0))[index]
        return np.unique(group, return_inverse=True)[1]

    def layout(self, cells: Layout) -> Layout:
        """Partial cells give partial blocks."""
        weights = np.ones(cells.grid.shape) if cells.shares is None else cells.shares
        density = None if cells.density is None else self.mean(cells.density, weights)
        shares = None if cells.shares is None else self.spread(cells.shares)
        return replace(cells, grid=self.grid, shares=shares, density=density)

    def inherited(self, source: Mapping[str, Any]) -> dict[str, Any]:
        """The simulation's seed and model, with the points that a block now stands for."""
        model = dict(source["model"]) if isinstance(source.get("model"), Mapping) else {}
        points = model.get("discretization")
        if not isinstance(points, list) or not all(type(n) is int and 0 < n < 1e9 for n in points):
            points = []
        pairs = zip([*points, 1, 1, 1], (*self.ratios, 1)[:3], strict=False)
        model["discretization"] = [math.ceil(round(count * ratio, 6)) for count, ratio in pairs]
        return {"model": model} | ({"seed": source["seed"]} if "seed" in source else {})

    def majority(self, values: Floats, weights: Floats, codes: Sequence[int], seed: int) -> Floats:
        """The code with most weight. Ties are drawn by lot, so that no code gains by its place."""
        lots = np.random.default_rng(seed)
        best = np.full(self.grid.shape, np.nan)
        most = np.zeros(self.grid.shape)
        for code in codes:
            votes = self.spread(np.where(values == code, weights, 0))
            votes *= 1 + 1e-9 * lots.random(votes.shape)
            best[votes > most] = code
            most = np.maximum(most, votes)
        return best


class SubBlocks(Packed):
    """The same cells, each with the mean grade of those in its block and its domain."""

    def __init__(
        self,
        cells: Ensemble,
        blocks: Blocks,
        density: Weights,
        regions: Regions | None,
        record: Mapping[str, Any],
    ) -> None:
        self._cells = cells
        self._blocks = blocks
        self._density = density
        self._regions = regions
        sizes = {"source": dict(cells.record), "sub_blocks_of": list(blocks.grid.cell_size)}
        super().__init__(layout_of(cells), {**record, **sizes})

    def _filled(self, member: int) -> Filled:
        cells, values = filled_cells(self._cells, member)
        shares = self._layout.shares
        volumes = np.ones(len(cells)) if shares is None else shares.take(cells).astype(float)
        masses = self._density.of(member, cells) * volumes
        labels: Integers = np.zeros(len(cells), np.int16)
        if self._regions:
            labels = self._regions.labels(member).take(cells)
        kept = (labels >= 0) & (masses > 0)
        group = self._blocks.groups(cells[kept], labels[kept])
        means = values[:, kept]
        for variable, own in enumerate(means):
            known = ~np.isnan(own)
            weights = (volumes if variable == self._density.variable else masses)[kept] * known
            sums = np.bincount(group, weights * np.nan_to_num(own))
            own[known] = sums[group[known]] / np.bincount(group, weights)[group[known]]
        return Filled(cells[kept], means)


class Averager:
    """Averages one realization at a time, and keeps account of what that changes."""

    def __init__(
        self, cells: Ensemble, blocks: Blocks, density: Weights, coverage: float, log: Log
    ) -> None:
        self._cells = cells
        self._blocks = blocks
        self._density = density
        self._coverage = coverage
        self._log = log
        self._shares = layout_of(cells).shares
        self._filled = self._lost = 0.0  # Volumes, in blocks, over all realizations.
        self._kept = self._partial = self._dropped = 0
        self._counts = np.zeros((2, len(cells.categories)))  # Of cells, then of blocks.

    def average(self, member: int) -> tuple[Floats, Floats]:
        """The blocks as (variable, level, row, column), and their density."""
        blocks = self._blocks
        codes = list(self._cells.categories)
        values = member_values(self._cells, member)
        known = ~np.isnan(values)
        filled = np.asarray(known.any(axis=0))
        weights = np.zeros(values.shape[1:])
        weights[filled] = self._density.of(member, np.flatnonzero(filled))
        parts = 1 if self._shares is None else self._shares
        shares = blocks.spread(filled * parts)
        weights = weights * parts
        kept = is_covered(shares, self._coverage)
        if codes:
            seed = abs(layout_of(self._cells).number(member))
            means = np.stack([blocks.majority(layer, weights, codes, seed) for layer in values])
        else:
            means = np.stack([blocks.mean(layer, weights) for layer in values])
        if (density := self._density.variable) is not None:
            means[density] = blocks.mean(values[density], 1.0 * filled * parts)
        for layer, has in zip(means, known, strict=True):
            alike = np.array_equal(has, filled)
            layer[~(kept if alike else is_covered(blocks.spread(has * parts), self._coverage))] = (
                np.nan
            )
        self._account(shares, kept)
        self._counts += [[np.count_nonzero(a == code) for code in codes] for a in (values, means)]
        return means, np.where(kept, blocks.spread(weights), np.nan)

    def _account(self, shares: Floats, kept: Any) -> None:
        self._filled += float(shares.sum())
        self._lost += float(shares[~kept].sum())
        self._kept += int(kept.sum())
        self._partial += int(np.count_nonzero(kept & ~is_covered(shares, 1)))
        self._dropped += int(np.count_nonzero(shares[~kept]))

    @property
    def change(self) -> float:
        """By what share the blocks so far, as `recovery` counts them, exceed their cells."""
        counted = self._kept if self._shares is None else self._filled - self._lost
        return round(counted / self._filled - 1, 9) + 0.0 if self._filled else 0.0

    def report(self, exact: bool) -> dict[str, Any]:
        """`exact` if the block density is written, which makes up for partly filled blocks."""
        if not self._filled:
            raise InputError("--input is nodata everywhere. Give an ensemble with values.")
        if not self._kept:
            raise InputError(
                f"No block has values in {100 * self._coverage:g} % of its volume. "
                "Give a smaller --block-size or --coverage."
            )
        members = self._cells.realizations
        change = self.change
        partial, dropped = (math.ceil(n / members) for n in (self._partial, self._dropped))
        if partial or dropped:
            lost = self._lost / self._filled
            message = f"Kept {counted(partial, 'partly filled block')}. "
            if dropped:
                message += f"Left out {dropped:,} below --coverage, with {lost:.1%} of the volume. "
            whole = f"Counted whole, the blocks differ from the cells by {change:+.1%} in volume. "
            if self._shares is not None:
                message += "Each counts for its share."
            elif exact and not dropped:
                message += (
                    whole + "With --block-density as their density, tonnes and metal are exact."
                )
            else:
                message += whole + "--coverage 0 with --block-density keeps tonnes and metal exact."
            notable = (lost if exact else abs(change)) > _NOTABLE
            (self._log.warning if notable else self._log.info)(message)
        figures = {"partial_blocks": partial, "dropped_blocks": dropped}
        return figures | {"volume_change": change} | self._proportions()

    def _proportions(self) -> dict[str, Any]:
        if not (names := list(self._cells.categories.values())):
            return {}
        before, after = self._counts / np.maximum(self._counts.sum(axis=1, keepdims=True), 1)
        moved = (np.abs(after - before) > _NOTABLE) | (after < 0.8 * before)
        if moved.any():
            changes = (
                f"{names[n]} from {before[n]:.1%} to {after[n]:.1%}" for n in moved.nonzero()[0]
            )
            self._log.warning(f"Taking each block's majority changes {listed(changes, 10)}.")
        return {"proportions": dict(zip(names, after.tolist(), strict=True))}


def is_covered(filled: Floats, coverage: float) -> Array:
    return (filled > 0) & (filled >= coverage * (1 - _NEAR))


def _shares(cells: int, ratio: float) -> Any:
    """The share of each block's length that each cell fills, as a sparse (block, cell)."""
    blocks = math.ceil(cells / ratio * (1 - 1e-12))
    edges = np.union1d(np.arange(cells + 1), (np.arange(blocks) * ratio).round(9))
    middles = (edges[1:] + edges[:-1]) / 2
    places = ((middles / ratio).astype(int), middles.astype(int))
    return scipy.sparse.csr_matrix((np.diff(edges) / ratio, places), (blocks, cells))
