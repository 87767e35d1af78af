"""The training images of several variables, opened and brought to the same cells."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...errors import InputError
from ...grid import Grid
from ...io.images import Raster, open_raster
from ...progress import Log
from ...simulate.hosim.training import Training
from ...spec.joint_hosim import JointHosim
from ...wording import counted, listed
from .limits import require_memory
from .training import fit_image, variable_of
from .variables import require_independent

_BYTES_A_VALUE = 120


def open_images(
    options: JointHosim, names: Sequence[str], log: Log
) -> tuple[list[Raster], tuple[str, ...]]:
    """A raster for each variable, and their names. Without `names` the images give them."""
    given = options.training_image
    picks = [pick.strip() for pick in (options.image_variable or "").split(",") if pick.strip()]

    def opened(image: object, pick: str, log: Log) -> Raster:
        flag, number, size = "--training-image", options.image_realization, options.image_size
        return open_raster(image, flag, log, variable=pick or None, realization=number, size=size)

    if len(given) == 1:
        picks = picks or list(names) or list(opened(given[0], "", Log()).stack.variables)
        given = given * len(picks)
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


def _names(rasters: Sequence[Raster], picks: Sequence[str]) -> tuple[str, ...]:
    own = [variable_of(raster) for raster in rasters]
    for names in (picks, own, [Path(raster.name).stem for raster in rasters]):
        if len(set(names)) == len(rasters):
            return tuple(names)
    return tuple(f"value{number + 1}" for number in range(len(rasters)))


def _require_same_cells(rasters: Sequence[Raster]) -> None:
    first = rasters[0].grid
    for other in rasters[1:]:
        own, slack = other.grid, 0.01 * min(first.cell_size)
        if own.size != first.size or not np.allclose(
            own.origin + own.end, first.origin + first.end, rtol=0, atol=slack
        ):
            raise InputError(
                f"The training images must show the same ground, but '{rasters[0].name}' has "
                f"{first} and '{other.name}' has {own}. Align them."
            )


def fit_images(
    rasters: Sequence[Raster], names: Sequence[str], points: Grid, keep_scale: bool, log: Log
) -> list[Training]:
    needed = _BYTES_A_VALUE * len(rasters) * rasters[0].grid.cells
    require_memory(needed, "Holding the training images", "Clip them.")
    images = [fit_image(raster, points, keep_scale, log) for raster in rasters]
    gaps = np.array([np.isnan(image.values) for image in images])
    missing, trainings = gaps.any(axis=0), []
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
    values = np.column_stack([image.values[~missing] for image in images])
    require_independent(names, values[:: len(values) // 10**5 + 1].astype(float), " in the images")
    return trainings
