"""A training image, brought to the cells of the grid."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...errors import InputError
from ...grid import Grid, Image, contains, locate
from ...io import crs as systems
from ...io.images import Raster, open_raster
from ...progress import Log
from ...samples import Samples
from ...spec.hosim import HighOrderOptions
from .grids import ground_sizes
from .limits import MOST_CELLS, require_memory

_SAME_SIZE = 0.01  # Cell sizes this close differ only by rounding or by a projection's scale.
_BYTES_A_CELL = 100  # Mostly for the Fourier transform behind the correlogram.


def open_image(options: HighOrderOptions, log: Log) -> Raster | None:
    """None if the run is to build its own."""
    if options.training_image is not None:
        return open_raster(
            options.training_image,
            "--training-image",
            log,
            variable=options.image_variable,
            realization=options.image_realization,
            size=options.image_size,
        )
    if options.samples is None:
        raise InputError("There is nothing to simulate from. Give --samples or --training-image.")
    if options.histogram == "training-image" or options.superimpose:
        flag = "--superimpose" if options.superimpose else "--histogram training-image"
        raise InputError(f"{flag} needs --training-image. Give one, or leave it out.")
    return None


def variable_of(raster: Raster | None) -> str:
    return raster.stack.variables[raster.variable] if raster else "value"


def fit_image(raster: Raster, grid: Grid, keep_scale: bool, log: Log) -> Image:
    """The image with one cell for each cell of the grid. Only with `keep_scale` is it resampled."""
    own = raster.grid
    if own.ndim < grid.ndim and grid.shape[0] > 1:
        raise InputError(
            f"The run is 3D, with {grid.shape[0]} levels, but '{raster.name}' has one. "
            "Give a 3D training image, or set --flat to ignore the samples' elevations."
        )
    remedy = "Clip it to a part that shows the patterns."
    if own.cells > MOST_CELLS:
        raise InputError(f"'{raster.name}' has over {MOST_CELLS:,} cells. {remedy}")
    require_memory(_BYTES_A_CELL * own.cells, f"The training image '{raster.name}'", remedy)
    if keep_scale and systems.in_degrees(own.crs):
        raise InputError(
            f"The cells of '{raster.name}' are in degrees. Warp it to a projected CRS, or set "
            "--image-scale cells to take each as one cell of the grid."
        )
    image, ratios = raster.read(), np.ones(own.ndim)
    sizes = ground_sizes(raster, grid.crs)[: own.ndim]
    if keep_scale:
        ratios = np.nan_to_num(np.divide(grid.cell_size[: own.ndim], sizes), nan=1)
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


def _thinned(image: Image, ratios: list[float]) -> Image:
    """The nearest cell's value: averaging would smooth the patterns and narrow the histogram."""
    own = image.grid
    counts = [max(int(n / ratio + 1e-6), 1) for n, ratio in zip(own.size, ratios, strict=True)]
    columns, rows, *levels = (
        np.minimum(((np.arange(count) + 0.5) * ratio).astype(int), n - 1)
        for count, ratio, n in zip(counts, ratios, own.size, strict=True)
    )
    values = image.values[
        np.ix_(levels[0] if levels else [0], own.size[1] - 1 - rows[::-1], columns)
    ]
    grid = replace(own, cell_size=tuple(np.multiply(own.cell_size, ratios)), size=tuple(counts))
    return replace(image, grid=grid, values=values)


def require_same_ground(raster: Raster, grid: Grid, samples: Samples) -> None:
    """Samples can be superimposed only on an image that lies under them."""
    own = raster.grid
    placed = raster.placed and (own.ndim == 2 or raster.placed_in_z)
    if not len(samples):
        raise InputError("--superimpose needs --samples. Give them, or leave it out.")
    if not (
        placed
        and systems.same(own.crs, grid.crs)
        and contains(own.shape, locate(own, samples.points)).any()
    ):
        raise InputError(
            f"--superimpose needs an image of the samples' own ground, in their CRS, and "
            f"'{raster.name}' ({own}) is not. Leave --superimpose out."
        )
