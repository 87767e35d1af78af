"""The drilled volume: the cells that the samples can speak for."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from scipy.spatial import KDTree

from ..arrays import Floats, Integers, Mask
from ..geometry.traces import BEYOND
from ..grid import Grid, contains, level_centres, locate
from ..samples import Samples
from .drilling import Drilling, scattered_reach

_STEEPEST = 1.2  # A hole that starts under a steeper slope from another starts underground.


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
    """By default, the cells among the holes or within half a local spacing of one."""
    drilling = drilling or drilling_of(samples, rule)
    points = drilling.points if drilling else samples.points
    if drilling and rule.reach is None:
        reach = drilling.reach
        cells = drilling.traces.classes(grid) != BEYOND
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


def collar_surface(grid: Grid, drilling: Drilling) -> Floats:
    """(row, column): triangulated through the tops of the holes, and level beyond them."""
    return surface_through(grid, drilling.traces.tops, drilling.step)


def surface_through(grid: Grid, tops: Floats, step: float) -> Floats:
    """As `collar_surface`. `step` is the distance between the samples of a hole."""
    origin = tops[0, :2]
    tops = tops - np.append(origin, 0)
    apart, near = KDTree(tops[:, :2]).query(tops[:, :2], range(1, min(len(tops), 50) + 1))
    slopes = (tops[near, 2] - tops[:, 2:] - step) / np.maximum(apart, 1e-9)
    tops = tops[
        (slopes.max(axis=1) <= _STEEPEST) & (np.median(slopes[:, :7], axis=1) <= _STEEPEST / 4)
    ]
    plan = level_centres(grid)[:, :2] - origin
    surface = tops[KDTree(tops[:, :2]).query(plan)[1], 2]
    if len(tops) > 2 and np.linalg.matrix_rank(tops[:, :2] - tops[0, :2], 1e-3 * step) == 2:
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
