"""The drilled volume: the cells that the samples can speak for, and how far others lie."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import scipy
from scipy.spatial import KDTree

from ..arrays import Floats, Integers, Mask
from ..grid import Grid, centres, contains, in_cells, level_centres, locate, step_vectors
from ..samples import Samples
from ..stats.anisotropy import spread_directions
from .drilling import Drilling, scattered_reach

_MOST_POINTS = 6000
_MOST_QUERIES = 2_000_000
NEAR, EXTRAPOLATED, BEYOND_REACH = range(3)


class Control(NamedTuple):
    """Samples without strays, the usual distance between holes, and the default reach."""

    points: Floats
    spacing: float
    reach: float

    def recorded(self) -> dict[str, Any]:
        """A few thousand of the points, in whole `unit`s from a corner."""
        corner = self.points.min(axis=0)
        size = self.spacing / 3
        while (
            len(rows := np.unique((self.points - corner) // size, axis=0, return_index=True)[1])
            > _MOST_POINTS
        ):
            size *= 1.3
        steps = np.rint((self.points[rows] - corner) / (unit := float(f"{size / 8:.2g}"))).astype(
            int
        )
        distances = {"spacing": max(self.spacing, 2 * size), "reach": max(self.reach, 2 * size)}
        figures = {name: float(f"{distance:.3g}") for name, distance in distances.items()}
        return figures | {
            "corner": corner.tolist(),
            "unit": unit,
            "points": " ".join(map(str, steps.ravel())),
        }

    @classmethod
    def from_record(cls, stored: Any) -> Control | None:
        try:
            steps = np.array(stored["points"].split(), float).reshape(-1, 3)
            points = stored["corner"] + stored["unit"] * steps
            return cls(points, float(stored["spacing"]), float(stored["reach"]))
        except (KeyError, TypeError, ValueError, AttributeError):
            return None

    def classes(self, grid: Grid) -> Integers:
        """Each cell's. One that may hold a place within a distance counts as within it."""
        stride = math.ceil((grid.cells / _MOST_QUERIES) ** (1 / grid.ndim))
        shape = tuple(-(-count // stride) for count in grid.shape)
        cells = np.minimum(
            np.indices(shape).reshape(3, -1).T * stride + stride // 2, np.array(grid.shape) - 1
        )
        limits = np.array([self.spacing, self.reach]) + stride * math.hypot(*grid.cell_size) / 2
        tree = KDTree(self.points, balanced_tree=False)
        gaps = tree.query(centres(grid, cells), distance_upper_bound=limits[1], workers=-1)[0]
        found = np.searchsorted(limits, gaps).astype(np.int8).reshape(shape)
        return found[np.ix_(*(np.arange(count) // stride for count in grid.shape))]


_STEEPEST = 1.2  # A hole that starts under a steeper slope from another starts underground.
_FACES = 60


@dataclass(frozen=True, eq=False)
class VolumeRule:
    """How the drilled volume follows from the samples."""

    reach: float | None  # By default from their spacing.
    laid_over_samples: bool  # Of the grid. Only then are stray holes left out.
    collars: bool  # Whether a surface through the collars is to stand in for the topography.
    allowed: Integers | None = None  # The labels of the cells, before this rule.


@dataclass(frozen=True, eq=False)
class DrilledVolume:
    cells: Mask
    reach: float
    drilling: Drilling | None  # None for scattered samples.
    in_air: Mask | None  # The cells above the collars.


def drilling_of(samples: Samples, rule: VolumeRule) -> Drilling | None:
    return Drilling.of(samples, not rule.laid_over_samples) if samples.drillholes else None


def drilled_volume(
    grid: Grid, samples: Samples, rule: VolumeRule, drilling: Drilling | None = None
) -> DrilledVolume:
    """By default it also ends with the holes, and half a reach beyond the outermost."""
    drilling = drilling or drilling_of(samples, rule)
    points = drilling.points if drilling else samples.points
    if drilling and rule.reach is None:
        reach = drilling.reach
        cells = _around_holes(grid, drilling) & _in_outline(grid, drilling)
    else:
        reach = rule.reach or scattered_reach(points)
        cells = _near(grid, points, reach)
    held = locate(grid, points)
    in_air = None
    if drilling and rule.collars:
        in_air = grid.z[:, None, None] > collar_surface(grid, drilling)
        cells &= ~in_air
    if rule.reach is None or not cells.any():
        cells[tuple(held[contains(grid.shape, held)].T)] = True
    return DrilledVolume(cells, reach, drilling, in_air)


def _near(grid: Grid, points: Floats, reach: float) -> Mask:
    tree = KDTree(points, 32, balanced_tree=False, compact_nodes=False)
    levels = (level_centres(grid, level) for level in range(grid.shape[0]))
    bound = reach * (1 + 1e-9)
    found = [
        tree.query(level, distance_upper_bound=bound, workers=-1)[0] < np.inf for level in levels
    ]
    return np.reshape(found, grid.shape)


def _around_holes(grid: Grid, drilling: Drilling) -> Mask:
    """Under the top of one hole in reach and over the bottom of one, give or take a twentieth."""
    under, over = np.zeros((2, *grid.shape), bool)
    reach = drilling.reach
    spaced = np.column_stack([drilling.holes, np.floor(4 * drilling.along / reach)])
    rows = np.unique(spaced, axis=0, return_index=True)[1]
    steps = step_vectors(grid)
    middles = in_cells(grid, drilling.points[rows]) - 0.5
    radii = reach / np.linalg.norm(steps, axis=1)
    firsts = np.ceil(middles - radii).astype(int).clip(0)
    stops = np.minimum(np.floor(middles + radii).astype(int) + 1, grid.shape)
    for row, middle, first, stop in zip(rows, middles, firsts, stops, strict=True):
        if np.any(stop <= first):
            continue
        window = tuple(map(slice, first, stop))
        hole = drilling.holes[row]
        lags = np.ix_(
            *(
                (np.arange(a, b) - m).astype(np.float32)
                for a, b, m in zip(first, stop, middle, strict=True)
            )
        )
        near = (
            sum((lag / radius) ** 2 for lag, radius in zip(lags, radii.tolist(), strict=True)) <= 1
        )
        along = sum(
            lag * rate
            for lag, rate in zip(lags, (steps @ drilling.directions[hole]).tolist(), strict=True)
        )
        low, high = drilling.ends[hole] - drilling.along[row]
        margin = drilling.step / 2 + (high - low) / 20
        under[window] |= near & (along <= high + margin)
        over[window] |= near & (along >= low - margin)
    return under & over


def _in_outline(grid: Grid, drilling: Drilling) -> Mask:
    """The convex outline of the samples, widened by half the reach.

    Across a seam that the holes pierce, it is widened by no more than a tenth of its thickness.
    """
    centre = drilling.points.mean(axis=0)
    points = drilling.points - centre
    faces = np.vstack(
        [spread_directions(_FACES), np.eye(3), np.linalg.eigh(points.T @ points)[1].T]
    )
    low, high = np.array([(heights.min(), heights.max()) for heights in faces @ points.T]).T
    pierced = np.median(np.abs(drilling.directions @ faces.T), axis=0) > 0.3
    margins = np.where(pierced, (high - low) / 10 + drilling.step / 2, np.inf).clip(
        max=drilling.reach / 2
    )
    plan = level_centres(grid)[:, :2] - centre[:2]
    bottom = np.full(len(plan), -np.inf)
    top = np.full(len(plan), np.inf)
    for face, least, most in zip(faces, low - margins, high + margins, strict=True):
        ends = (np.array([[least], [most]]) - plan @ face[:2]) / (face[2] or 1e-12)
        bottom = np.maximum(bottom, ends.min(axis=0))
        top = np.minimum(top, ends.max(axis=0))
    z = grid.z[:, None] - centre[2]
    return np.reshape((z >= bottom) & (z <= top), grid.shape)


def collar_surface(grid: Grid, drilling: Drilling) -> Floats:
    """(row, column): triangulated through the tops of the holes, and level beyond them."""
    tops = drilling.tops - np.append(drilling.points[0, :2], 0)
    apart, near = KDTree(tops[:, :2]).query(tops[:, :2], range(1, min(len(tops), 50) + 1))
    slopes = (tops[near, 2] - tops[:, 2:] - drilling.step) / np.maximum(apart, 1e-9)
    tops = tops[
        (slopes.max(axis=1) <= _STEEPEST) & (np.median(slopes[:, :7], axis=1) <= _STEEPEST / 4)
    ]
    plan = level_centres(grid)[:, :2] - drilling.points[0, :2]
    surface = tops[KDTree(tops[:, :2]).query(plan)[1], 2]
    if (
        len(tops) > 2
        and np.linalg.matrix_rank(tops[:, :2] - tops[0, :2], 1e-3 * drilling.step) == 2
    ):
        within = scipy.interpolate.griddata(tops[:, :2], tops[:, 2], plan)
        surface = np.where(np.isnan(within), surface, within)
    return surface.reshape(grid.shape[1:])


def describe_volume(volume: DrilledVolume, grid: Grid, active: Mask) -> dict[str, Any]:
    """`volume` is in the units of the coordinates, cubed or in 2D squared."""
    drilling = volume.drilling
    cells = int(active.sum())
    return {
        "reach": volume.reach,
        "hole_spacing": drilling and float(f"{drilling.spacing:.3g}"),
        "cells": cells,
        "volume": cells * math.prod(grid.cell_size),
        "share_of_grid": round(cells / grid.cells, 4),
        "under_collars": volume.in_air is not None,
        "stray_samples": len(drilling.strays) if drilling else 0,
    }


def control_of(samples: Samples) -> tuple[Control | None, Drilling | None]:
    if len(samples) < 2:
        return None, None
    if not samples.drillholes:
        reach = scattered_reach(samples.points)
        return Control(samples.points, reach / 2, reach), None
    drilling = Drilling.of(samples)
    return Control(drilling.points, min(drilling.spacing, drilling.reach), drilling.reach), drilling
