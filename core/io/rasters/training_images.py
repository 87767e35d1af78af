"""Training images, opened and brought to the cells of the grid."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import InputError
from ...geometry.warping import turned_to
from ...grid import Grid, Image, contains, locate
from ...progress import Log
from ...run.limits import MOST_CELLS, require_memory
from ...samples import Samples
from ...simulate.blocks import USUAL_POINTS, discretization_of
from ...simulate.hosim.training import Training
from ...wording import counted, listed
from .. import crs as systems
from ..grids import ground_sizes
from .images import Raster, open_raster

_SAME_SIZE = 0.01  # Cell sizes this close differ only by rounding or by a projection's scale.
_BYTES_A_CELL = 100  # Mostly for the Fourier transform behind the correlogram.
_BYTES_A_VALUE = 120  # Of several images.


def open_image(
    given: Any,
    log: Log,
    *,
    image_variable: str | None = None,
    image_realization: int = 1,
    image_size: Any = None,
) -> Raster:
    flag = "--training-image"
    return open_raster(
        given, flag, log, variable=image_variable, realization=image_realization, size=image_size
    )


def variable_of(raster: Raster) -> str:
    return raster.stack.variables[raster.variable]


def fit_image(raster: Raster, grid: Grid, keep_scale: bool, log: Log) -> Image:
    """The image with one cell for each cell of the grid. Only with `keep_scale` is it resampled."""
    cells = raster.grid
    if cells.ndim < grid.ndim and grid.shape[0] > 1:
        raise InputError(
            f"The run is 3D, with {grid.shape[0]} levels, but '{raster.name}' has one. "
            "Give a 3D training image, or set --flat to ignore the samples' elevations."
        )
    remedy = "Clip it to a part that shows the patterns."
    if cells.cells > MOST_CELLS:
        raise InputError(f"'{raster.name}' has over {MOST_CELLS:,} cells. {remedy}")
    require_memory(_BYTES_A_CELL * cells.cells, f"The training image '{raster.name}'", remedy)
    if keep_scale and systems.in_degrees(cells.crs):
        raise InputError(
            f"The cells of '{raster.name}' are in degrees. Warp it to a projected CRS, or set "
            "--image-scale cells to take each as one cell of the grid."
        )
    image = raster.read()
    ratios = np.ones(cells.ndim)
    if keep_scale and raster.placed and cells.azimuth != grid.azimuth:
        log.info(f"'{raster.name}' was resampled along the grid's axes, to keep its directions.")
        image = turned_to(image, grid.azimuth)
    sizes = ground_sizes(raster, grid.crs)[: cells.ndim]
    if keep_scale:
        ratios = np.nan_to_num(np.divide(grid.cell_size[: cells.ndim], sizes), nan=1)
        ratios[np.abs(ratios - 1) <= _SAME_SIZE] = 1
    if np.isnan(sizes).any() or not keep_scale:
        axes = "level" if keep_scale and raster.placed else "cell"
        log.info(f"Each {axes} of '{raster.name}' is taken as one {axes} of the grid.")
    if np.all(ratios == 1):
        return image
    theirs, ours = (
        " x ".join(f"{s:.6g}" for s in each if s > 0) for each in (sizes, grid.cell_size)
    )
    if np.any(ratios < 1):
        raise InputError(
            f"The cells of '{raster.name}' ({theirs}) are larger than the grid's ({ours}), so it "
            "has no patterns that fine. Use its cell size, or set --image-scale cells to shrink "
            "its patterns."
        )
    log.info(f"'{raster.name}' was thinned from cells of {theirs} to the grid's {ours}.")
    return _thinned(image, ratios.tolist())


def require_under_samples(raster: Raster, grid: Grid, samples: Samples) -> None:
    """Samples can be superimposed only on an image that lies under them."""
    cells = raster.grid
    placed = raster.placed and (cells.ndim == 2 or raster.placed_in_z)
    if not len(samples):
        raise InputError("--superimpose needs --samples. Give them, or leave it out.")
    if not (
        placed
        and systems.same(cells.crs, grid.crs)
        and contains(cells.shape, locate(cells, samples.points)).any()
    ):
        raise InputError(
            f"--superimpose needs an image of the samples' own ground, in their CRS, and "
            f"'{raster.name}' ({cells}) is not. Leave --superimpose out."
        )


def open_images(
    given: Sequence[Any],
    names: Sequence[str],
    log: Log,
    *,
    image_variable: str | None = None,
    image_realization: int = 1,
    image_size: Any = None,
) -> tuple[list[Raster], tuple[str, ...]]:
    """A raster for each variable, and their names. Without `names` the images give them."""
    picks = [pick.strip() for pick in (image_variable or "").split(",") if pick.strip()]

    def opened(image: object, pick: str, log: Log) -> Raster:
        return open_image(
            image,
            log,
            image_variable=pick or None,
            image_realization=image_realization,
            image_size=image_size,
        )

    if len(given) == 1:
        picks = picks or list(names) or list(opened(given[0], "", Log()).stack.variables)
        given = [given[0]] * len(picks)
    wanted = len(names) or len(given)
    for flag, count in (
        ("--image-variable", len(picks) or wanted),
        ("--training-image", len(given)),
    ):
        if count != wanted:
            raise InputError(
                f"{flag} names {count} for {counted(wanted, 'variable')}"
                f"{f' ({listed(names)})' if names else ''}. Give one for each, in that order."
            )
    if wanted < 2:
        raise InputError(
            "--training-image gives one variable. Give an image for each of two or more, or name "
            "the bands of one with --image-variable."
        )
    pairs = zip(given, picks or [""] * wanted, strict=True)
    rasters = [opened(image, pick, log) for image, pick in pairs]
    _require_same_cells(rasters)
    if names and not picks:
        pairing = listed(
            f"'{raster.name}' for {name}" for raster, name in zip(rasters, names, strict=True)
        )
        log.info(f"The training images are {pairing}.")
    return rasters, tuple(names) or _names(rasters, picks)


def fit_images(
    rasters: Sequence[Raster], names: Sequence[str], points: Grid, keep_scale: bool, log: Log
) -> list[Training]:
    needed = _BYTES_A_VALUE * len(rasters) * rasters[0].grid.cells
    require_memory(needed, "Holding the training images", "Clip them.")
    images = [fit_image(raster, points, keep_scale, log) for raster in rasters]
    gaps = np.array([np.isnan(image.values) for image in images])
    missing = gaps.any(axis=0)
    trainings = []
    if partial := int(np.count_nonzero(missing & ~gaps.all(axis=0))):
        log.warning(f"{counted(partial, 'cell')} that some training images lack left out of all.")
    for name, image in zip(names, images, strict=True):
        log.check()
        try:
            trainings.append(
                Training.of(replace(image, values=np.where(missing, np.nan, image.values)))
            )
        except InputError as error:
            raise InputError(f"For '{name}': {error}") from error
    return trainings


def as_blocks(raster: Raster, discretization: Any) -> Raster:
    """The image in the blocks that it suggests to a run without a grid."""
    cells = raster.grid
    points = discretization_of(discretization or (USUAL_POINTS, USUAL_POINTS))[: cells.ndim]
    sizes = np.multiply(cells.cell_size, points)
    counts = np.maximum(np.floor_divide(cells.size, points), 1)
    return replace(raster, grid=replace(cells, cell_size=tuple(sizes), size=tuple(counts)))


def _thinned(image: Image, ratios: list[float]) -> Image:
    """The nearest cell's value: averaging would smooth the patterns and narrow the histogram."""
    cells = image.grid
    counts = [max(int(n / ratio + 1e-6), 1) for n, ratio in zip(cells.size, ratios, strict=True)]
    columns, rows, *levels = (
        np.minimum(((np.arange(count) + 0.5) * ratio).astype(int), n - 1)
        for count, ratio, n in zip(counts, ratios, cells.size, strict=True)
    )
    values = image.values[
        np.ix_(levels[0] if levels else [0], cells.size[1] - 1 - rows[::-1], columns)
    ]
    grid = replace(cells, cell_size=tuple(np.multiply(cells.cell_size, ratios)), size=tuple(counts))
    return replace(image, grid=grid, values=values)


def _names(rasters: Sequence[Raster], picks: Sequence[str]) -> tuple[str, ...]:
    variables = [variable_of(raster) for raster in rasters]
    for names in (picks, variables, [Path(raster.name).stem for raster in rasters]):
        if len(set(names)) == len(rasters):
            return tuple(names)
    return tuple(f"value{number + 1}" for number in range(len(rasters)))


def _require_same_cells(rasters: Sequence[Raster]) -> None:
    first = rasters[0].grid
    for other in rasters[1:]:
        cells = other.grid
        slack = 0.01 * min(first.cell_size)
        if cells.size != first.size or not np.allclose(
            cells.origin + cells.end, first.origin + first.end, rtol=0, atol=slack
        ):
            raise InputError(
                f"The training images must show the same ground, but '{rasters[0].name}' has "
                f"{first} and '{other.name}' has {cells}. Align them."
            )
