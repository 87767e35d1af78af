"""The samples and the grids that `cumulants` measures, domain by domain."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Integers
from ..ensemble import layout_of, pick_variable
from ..errors import InputError
from ..io import crs as systems
from ..io.images import Raster, open_raster
from ..io.sample_sets import read_domains, read_sample_set
from ..io.samples import read_sample_file
from ..problem.domains import OUTSIDE
from ..progress import Log
from ..run.limits import require_memory
from ..spec.cumulants import Cumulants
from ..stats.templates import Cells, Field, Points
from ..stats.variogram.entries import folded
from ..wording import listed

_BYTES_A_CELL = 100


@dataclass(frozen=True, eq=False)
class Subject:
    """Samples or a grid. `fields` gives each domain's name and values in one realization."""

    name: str
    ndim: int
    realizations: int
    fields: Callable[[int], Iterator[tuple[str, Field | None]]]


def read_subjects(options: Cumulants, log: Log) -> list[Subject]:
    if options.samples is None and options.input is None:
        raise InputError("There is nothing to measure. Give --input, --samples or both.")
    if options.samples is None and options.value:
        raise InputError("--value is a field of --samples. For --input, use --variable.")
    if options.input is None and options.variable:
        raise InputError("--variable belongs to --input. For --samples, use --value.")
    if options.input is None:
        return [_samples(options, None, log)]
    raster = _open(options, log)
    subjects = [] if options.samples is None else [_samples(options, raster, log)]
    return [*subjects, _grids(options, raster, log)]


def _samples(options: Cumulants, raster: Raster | None, log: Log) -> Subject:
    sampled = read_sample_set(options, read_sample_file(options, log), log)
    ndim = sampled.samples.ndim
    crs = raster.grid.crs if raster else None
    if raster and raster.grid.ndim != ndim:
        remedy = "Set --flat" if ndim == 3 else "Name the samples' elevations with --z"
        raise InputError(
            f"The samples are {ndim}D and '{raster.name}' is {raster.grid.ndim}D. {remedy}, or "
            "measure them in two runs."
        )
    if not systems.same(sampled.crs, crs):
        log.info(f"The samples' lags are measured in {systems.describe(crs)}, as those of --input.")
    fields: list[tuple[str, Field | None]] = []
    names = sampled.domains.names if sampled.domains else ("",)
    for name, group in zip(names, sampled.by_domain(log), strict=True):
        own = group.take(group.weights > 0)
        points = systems.transform(own.points, sampled.crs, crs)
        fields.append((name, Points(points, own.values[:, 0], own.weights) if len(own) else None))
    return Subject(f"samples of {sampled.samples.names[0]}", ndim, 1, lambda _: iter(fields))


def _open(options: Cumulants, log: Log) -> Raster:
    """--input, with the variable that is asked for."""
    raster = None
    with contextlib.suppress(InputError):  # A table may need its variable; the next try tells.
        raster = open_raster(options.input, "--input", Log())
    if raster and raster.stack.record:
        raster = replace(raster, variable=_variable(options, raster), log=log)
    else:
        try:
            raster = open_raster(options.input, "--input", log, variable=options.variable)
        except InputError as error:
            message = str(error).replace("--image-variable", "--variable")
            message = message.replace("Give its size with --image-size", "Put them in its title")
            raise InputError(message.replace(" or --image-size", "")) from error
    if systems.in_degrees(raster.grid.crs):
        raise InputError(
            f"'{raster.name}' is in longitude and latitude, which are no distances. "
            "Reproject it to a metric CRS."
        )
    if not raster.placed:
        log.warning(f"'{raster.name}' has no cell size, so each cell counts as 1 unit.")
    elif raster.grid.ndim == 3 and not raster.placed_in_z:
        log.warning(f"'{raster.name}' has no elevations, so each level counts as 1 unit.")
    require_memory(_BYTES_A_CELL * raster.grid.cells, f"'{raster.name}'", "Clip or resample it.")
    return raster


def _variable(options: Cumulants, raster: Raster) -> int:
    layout = layout_of(raster.stack)
    if layout.labels and layout.members > 1:
        raise InputError(
            f"'{raster.name}' holds several summary maps ({listed(layout.labels, 3)}). "
            "Take one out with `extract`."
        )
    if layout.categories:
        return 0
    several = len(layout.variables) > 1
    return pick_variable(layout, options.variable or (options.value if several else None))


def _category(options: Cumulants, raster: Raster) -> int | None:
    """The code of the rock type to measure, if --input holds categories."""
    if not raster.categories:
        return None
    if options.samples is not None:
        raise InputError(f"'{raster.name}' holds categories, not grades. Leave --samples out.")
    for code, name in raster.categories.items():
        if folded(name) == folded(options.variable or ""):
            return code
    raise InputError(
        f"'{raster.name}' holds categories. Set --variable to the one to measure: "
        f"{listed(raster.categories.values())}."
    )


def _grids(options: Cumulants, raster: Raster, log: Log) -> Subject:
    code = _category(options, raster)
    names, labels = _domains(options, raster, log)
    # The bands of a plain raster are its levels, and a chosen band stands alone.
    count = raster.stack.realizations if raster.stack.record else 1

    def fields(member: int) -> Iterator[tuple[str, Field | None]]:
        values = (replace(raster, members=[member]) if count > 1 else raster).read().values
        known = np.isfinite(values)
        if np.isinf(values).any():
            log.warning(f"'{raster.name}' holds infinite values, which are taken as nodata.")
        values = values if code is None else (values == code).astype(float)
        own = labels(member)
        for label, name in enumerate(names):
            inside = known & (own == label)
            yield (
                name,
                Cells(raster.grid, np.where(inside, values, np.nan)) if inside.any() else None,
            )

    name = raster.stack.variables[raster.variable] if code is None else raster.categories[code]
    name = f"realizations of {name}" if count > 1 else raster.name if code is None else name
    return Subject(name, raster.grid.ndim, count, fields)


def _domains(
    options: Cumulants, raster: Raster, log: Log
) -> tuple[tuple[str, ...], Callable[[int], Integers]]:
    """The domains' names, and each cell's index among them in a realization."""

    def placed(given: Raster) -> Raster:
        if given.grid.ndim == 3 and given.placed_in_z != raster.placed_in_z:
            raise InputError(
                f"Only one of '{given.name}' and '{raster.name}' has elevations. Give both as 3D "
                "rasters in NetCDF or written by Orecast."
            )
        return given

    domains = read_domains(options, log, placed)
    grid = raster.grid
    if domains is None:
        return ("",), lambda _: np.zeros(1, int)
    if domains.has_levels and grid.ndim == 2:
        raise InputError(f"--domains is 3D and '{raster.name}' is 2D. Give 2D domains.")
    domains = domains.projected(grid.crs)
    painted = domains.paint(grid)
    if (painted == OUTSIDE).all():
        raise InputError(f"No cell of '{raster.name}' lies in a domain. Check the CRS of both.")
    if options.clip_only:
        return ("",), lambda _: np.minimum(painted, 0)
    layouts = domains.layouts(grid)
    return domains.names, lambda member: layouts(layout_of(raster.stack).number(member))
