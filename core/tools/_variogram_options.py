"""The expert parameters of `variogram`, checked against one another."""

from __future__ import annotations

from typing import cast

from ..errors import InputError
from ..spec.variogram import MOST_STRUCTURES, Variogram
from ..stats.variogram.fitting import Settings
from ..stats.variogram.model import SHAPES
from ..stats.variogram.views import Lags

_MOST_DIRECTIONS = 36


def fit_settings(options: Variogram, ndim: int) -> Settings:
    for name in ("shapes", "structures", "nugget", "angles", "isotropic"):
        value = getattr(options, name)
        if options.variogram is not None and value is not None and value is not False:
            raise InputError(f"--{name} steers a fit, and --variogram replaces it. Leave one out.")
    angles = cast(tuple[float, ...], options.angles or ())
    if angles and options.isotropic:
        raise InputError("An --isotropic model has no --angles. Leave one out.")
    if ndim == 2 and any(angles[1:]):
        raise InputError("The run is 2D, so it has no dip or rake. Give --angles only an azimuth.")
    if options.nugget == 1:
        raise InputError(
            "A --nugget of 1 leaves nothing to fit. Give a share below 1, such as 0.2."
        )
    azimuth, dip, rake = (*angles, 0.0, 0.0, 0.0)[:3]
    return Settings(
        _shapes(options),
        options.structures,
        options.nugget,
        (azimuth, dip, rake) if angles else None,
        options.isotropic,
        options.lag_size and options.lag_size * (options.lags + 0.5),
    )


def _shapes(options: Variogram) -> tuple[str, ...]:
    # Python callers may pass a list, which arrives here as its text.
    words = (word.strip(" '\"()[]").lower() for word in (options.shapes or "").split(","))
    shapes = tuple(filter(None, words))
    for shape in (shape for shape in shapes if shape not in SHAPES):
        raise InputError(f"--shapes cannot hold '{shape}'. Use: {', '.join(SHAPES)}.")
    if len(shapes) > MOST_STRUCTURES:
        raise InputError(
            f"--shapes names {len(shapes)} structures. Give at most {MOST_STRUCTURES}."
        )
    if len(shapes) > 1 and options.structures not in (None, len(shapes)):
        raise InputError(
            f"--shapes names {len(shapes)} structures, but --structures is {options.structures}. "
            "Leave --structures out."
        )
    return shapes


def lag_settings(options: Variogram, ndim: int) -> Lags:
    azimuths = cast(tuple[float, ...], options.azimuths or ())
    dips = cast(tuple[float, ...], options.dips or ())
    if dips and (not azimuths or len(dips) not in (1, len(azimuths))):
        raise InputError("--dips go with --azimuths. Give one dip for all azimuths, or one each.")
    if ndim == 2 and any(dips):
        raise InputError("The run is 2D, so its directions have no dip. Leave --dips out.")
    if len(azimuths) > _MOST_DIRECTIONS:
        raise InputError(f"--azimuths has too many directions. Give at most {_MOST_DIRECTIONS}.")
    directions = tuple(zip(azimuths, (dips or (0.0,)) * len(azimuths), strict=False))
    return Lags(options.lags, options.lag_size, directions, options.tolerance, options.bandwidth)
