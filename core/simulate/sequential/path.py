"""A random multigrid path over a zone, in segments that can be searched in any order."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Integers, Mask
from ...geometry.folds import Fold
from ...grid import Grid, centres, step_vectors
from ...stats.anisotropy import Ellipsoid, turned
from .neighbours import (
    NO_SLOT,
    Landmarks,
    Neighbours,
    Stage,
    build_stage,
    find_neighbours,
    lattice_codes,
    onto_grid,
    plan_strides,
    take_nodes,
)

_SEARCH_TURNS = 12  # A turning search takes the nearest of so many directions.
_UNTILED = 200_000
_TILE_NODES = 4096


class Route:
    """What all paths over the same cells share.

    `turns` holds the degrees by which the anisotropy turns clockwise in each cell.
    With a `fold` instead, lags are measured between unfolded places.
    No simulated neighbour is more than `longest` (levels, rows, columns) away.
    """

    def __init__(
        self,
        grid: Grid,
        free: Mask,
        points: Floats,
        search: Ellipsoid,
        size: int,
        turns: Floats | None = None,
        longest: Integers | None = None,
        fold: Fold | None = None,
    ) -> None:
        self.shape = grid.shape
        self.size = size
        self.turns = turns
        self.axes = step_vectors(grid)
        self.samples = len(points)
        self.nodes = int(free.sum())
        halves = 2 if any(search.angles[1:]) else 1  # Half a turn changes a tilted search.
        angles = [0.0] if turns is None else np.arange(0, 180 * halves, 180 / _SEARCH_TURNS)
        metrics = np.array([self.axes @ turned(search, angle).scaling for angle in angles])
        self.scaling = search.scaling
        self.fold = fold
        self.first_centre = centres(grid, np.zeros((1, 3), int))
        if fold and self.nodes:
            probes = centres(grid, np.argwhere(free)[:: self.nodes // 5000 + 1])
            self.slopes = _usual_slopes(fold, probes)
            shears = np.eye(3) - self.slopes[..., None] * fold.axes[2]
            metrics = self.axes @ shears @ fold.turn @ search.scaling
        places = (points - self.first_centre) @ np.linalg.inv(self.axes)
        self.landmarks = Landmarks.of(places.round(6), metrics)
        left = free.copy()
        filed = onto_grid(grid.shape, metrics, self.landmarks.places)
        longest = np.array(grid.shape) if longest is None else np.minimum(longest, grid.shape)
        self.stages = []
        for strides in plan_strides(longest, metrics):
            nodes = take_nodes(left, strides)
            if len(nodes):
                self.stages.append(
                    (build_stage(grid.shape, strides, metrics, filed, longest), nodes)
                )

    def draw(self, random: np.random.Generator, segment_size: int, tiled: bool = False) -> Path:
        """A `tiled` path takes the nodes of its late stages a tile at a time, to stay in the cache.

        That does not suit a simulator which steers by the values so far.
        """
        slots = np.full(self.shape, NO_SLOT, np.int32)
        first = self.samples
        segments = []
        for stage, nodes in self.stages:
            order = random.permutation(nodes)
            late = order[max(_UNTILED + self.samples - first, 0) :]
            if tiled and len(late):
                late[:] = late[np.argsort(self._tiles(late, stage.strides), kind="stable")]
            slots.ravel()[order] = np.arange(first, first + len(order), dtype=np.int32)
            codes = lattice_codes(stage, slots)
            for start in range(0, len(order), segment_size):
                part = order[start : start + segment_size]
                segments.append(Segment(self, stage, codes, first + start, part))
            first += len(order)
        return Path(slots, segments)

    def _tiles(self, nodes: Integers, strides: Integers) -> Integers:
        """Numbers of two bytes sort fastest. It does no harm if distant tiles share one."""
        side = round(_TILE_NODES ** (1 / sum(count > 1 for count in self.shape)))
        sides = (side * strides).tolist()
        k, j, i = (
            (np.arange(count) // length).astype(np.uint16)
            for count, length in zip(self.shape, sides, strict=True)
        )
        tiles = (k[:, None, None] * (j[-1] + 1) + j[:, None]) * (i[-1] + 1) + i
        return tiles.ravel()[nodes]


@dataclass(frozen=True, eq=False)
class Path:
    slots: Integers  # Each cell's, or `NO_SLOT`.
    segments: list[Segment]


@dataclass(frozen=True, eq=False)
class Segment:
    route: Route
    stage: Stage
    codes: Integers
    first_slot: int
    nodes: Integers  # Flat indices of the cells.

    def neighbours(self, axes: Floats | None = None, size: int = 0) -> Neighbours:
        """Lags are (x, y, z), turned back to the unturned model; or cells times `axes`."""
        route = self.route
        count = len(self.nodes)
        size = size or route.size
        metrics = np.zeros(count, np.int64)
        if route.turns is not None:
            turns = route.turns.ravel()[self.nodes]
            metrics[:] = np.rint(turns * _SEARCH_TURNS / 180) % len(self.stage.metrics)
        cells = np.column_stack(np.unravel_index(self.nodes, route.shape))
        # A fold bends away from the search on a coarse lattice, so more are tried there.
        tried = size * (4 if route.fold and self.stage.strides.prod() > 8 else 1)
        found = Neighbours.empty(count, tried)
        axes = route.axes if axes is None else axes
        if fold := route.fold:
            places = route.first_centre + cells @ route.axes
            apart = fold.slopes_at(places)[:, None] - route.slopes
            metrics = np.einsum("nma,nma->nm", apart, apart).argmin(axis=1)
        find_neighbours(
            cells, metrics, self.first_slot, self.stage, self.codes, route.landmarks, axes, found
        )
        if fold or route.turns is not None:
            found.lags[np.arange(tried) >= found.counts[:, None]] = 0
        if fold:
            to_lags = np.linalg.inv(route.axes) @ axes
            lags = found.lags @ np.linalg.inv(to_lags)
            rises = fold.offsets_at(places[:, None] + lags) - fold.offsets_at(places)[:, None]
            lags = (lags - rises[..., None] * fold.axes[2]) @ fold.turn
            found.lags[...] = lags @ to_lags
            if tried > size:
                found = _nearest(found, np.linalg.norm(lags @ route.scaling, axis=2), size)
        if route.turns is not None:
            sine, cosine = (f(np.radians(turns))[:, None] for f in (np.sin, np.cos))
            x = found.lags[..., 0]
            y = found.lags[..., 1]
            x[...], y[...] = x * cosine - y * sine, x * sine + y * cosine
        return found


def _nearest(found: Neighbours, distances: Floats, size: int) -> Neighbours:
    distances[np.arange(distances.shape[1]) >= found.counts[:, None]] = np.inf
    kept = np.sort(np.argsort(distances, axis=1, kind="stable")[:, :size], axis=1)
    slots = np.take_along_axis(found.slots, kept, 1)
    lags = np.take_along_axis(found.lags, kept[..., None], 1)
    return Neighbours(slots, lags, np.minimum(found.counts, size))


def _usual_slopes(fold: Fold, places: Floats) -> Floats:
    """The commonest of a fold's slopes, in steps of about 15 degrees. Each gets a search."""
    steps = np.rint(4 * fold.slopes_at(places) @ fold.axes[:2].T).clip(-12, 12)
    kinds, counts = np.unique(steps, axis=0, return_counts=True)
    return kinds[np.argsort(-counts, kind="stable")[:_SEARCH_TURNS]] / 4 @ fold.axes[:2]
