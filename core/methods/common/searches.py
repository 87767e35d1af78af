"""The search ellipsoid of a run: as given, or shaped like its variograms."""

from __future__ import annotations

from collections.abc import Sequence
from typing import cast

import numpy as np

from ...errors import InputError
from ...grid import Grid, step_vectors
from ...spec.common import SearchOptions
from ...stats.anisotropy import Ellipsoid, enclosing
from ...stats.variogram.model import VariogramModel


def given_search(options: SearchOptions, grid: Grid) -> Ellipsoid | None:
    radii = cast(tuple[float, ...], options.search_radius or ())
    angles = cast(tuple[float, ...], options.search_angles or ())
    if not radii:
        if angles:
            raise InputError("--search-angles turns the radii of --search-radius. Give both.")
        return None
    if grid.ndim == 2 and any(angles[1:]):
        raise InputError("A 2D search has no dip or rake. Give --search-angles the azimuth alone.")
    major, minor, vertical = (*radii, radii[-1], radii[-1])[:3]
    azimuth, dip, rake = (*angles, 0.0, 0.0, 0.0)[:3]
    search = Ellipsoid((major, minor, vertical), (azimuth, dip, rake))
    if np.linalg.norm(step_vectors(grid)[3 - grid.ndim :] @ search.scaling, axis=1).min() > 1:
        raise InputError(
            f"--search-radius reaches no other cell of the grid ({grid}). Give a larger one."
        )
    return search


def model_search(models: Sequence[VariogramModel], grid: Grid) -> Ellipsoid:
    """It holds all ranges. For a pure nugget, it is half a cell wide."""
    parts = [(s.ranges, s.sills.trace() / m.sills.trace()) for m in models for s in m.structures]
    if not parts:
        return Ellipsoid((min(grid.cell_size) / 2,) * 3)
    return enclosing(*zip(*parts, strict=True))


def describe_search(search: Ellipsoid, ndim: int) -> dict[str, list[float]]:
    return {
        "search_radii": [float(f"{radius:.6g}") for radius in search.radii[:ndim]],
        "search_angles": [round(angle, 3) + 0.0 for angle in search.angles],
    }
