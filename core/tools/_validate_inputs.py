"""The samples, domains and images of `validate`, read as the run read them."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any

import numpy as np

from ..arrays import Floats, Mask
from ..deposit.drilling import traced_holes
from ..ensemble import Layout
from ..errors import InputError
from ..grid import Grid, contains, locate, look_up
from ..io.rasters.images import open_raster
from ..io.rasters.training_images import fit_image, open_images
from ..io.sample_sets import merged_samples
from ..io.samples import SampleFile
from ..io.source import Source
from ..progress import Log
from ..samples import Samples
from ..simulate.blocks import refined_grid
from ..simulate.zones import Zone
from ..spec import parameters
from ..spec.common import TableOptions
from ..spec.hosim import JointHosim
from ..spec.validation import Validate
from ..stats.variogram.document import folded
from ..validation.volume import Realization, Run, Sheet, Volume
from ..wording import counted, listed
from ._inputs import open_samples, read_rock_logs, read_sample_file, settings
from ._job import input_name
from ._validate_record import Provenance

_READING = (*(own.name for own in parameters(TableOptions)), "decluster")
_SAMPLE_FIELDS = ("x", "y", "z", "weight", "sample_domain")
_IMAGE_SETTINGS = ("image_variable", "image_realization", "image_size")
_MOST_HELD_OUT = 20_000


def inherited(options: Validate, origin: Provenance, layout: Layout) -> Validate:
    """What the user left at its default is taken from the run."""
    defaults = {own.name: own.default for own in fields(Validate)}
    settings = {
        name: origin.setting(name, defaults[name])
        for name in (*_READING, *_SAMPLE_FIELDS) * origin.conditional
        if getattr(options, name) == defaults[name]
    }
    return replace(options, flat=layout.grid.ndim == 2, **settings)


def find_beside(options: Validate, name: Any) -> Any:
    """The recorded input of this name in the folder of --input or --samples, if it is there."""
    if isinstance(name, list):
        return every if all(every := [find_beside(options, own) for own in name]) else None
    paths = [given for given in (options.input, options.samples) if isinstance(given, str)]
    for folder in (Source.split(path).path.parent for path in paths):
        plain = isinstance(name, str) and name == os.path.basename(name)
        if plain and os.path.exists(Source.split(found := str(folder / name)).path):
            return found
    return None


def read_samples(
    options: Validate, given: Validate, origin: Provenance, layout: Layout, log: Log
) -> tuple[Validate, SampleFile, Samples]:
    """The options that fit the table, its rows, and its samples with one at a place.

    Their first variables are the ensemble's. Those of the run that it no longer holds follow,
    since they too decided which sample a cell holds.
    """
    names = tuple(options.value or layout.variables)
    if options.value is None and origin.options is None:
        raise InputError("--input does not record what it holds. Name the field with --value.")
    if len(set(names)) != len(layout.variables):
        raise InputError(
            f"--value has {counted(len(set(names)), 'field')}. Give one for each variable of "
            f"--input, in this order: {listed(layout.variables)}."
        )
    recorded = {n: getattr(options, n) for n in _SAMPLE_FIELDS if getattr(given, n) is None}
    others = origin.dropped_fields if options.value is None else ()
    if wanted := [*filter(None, recorded.values()), *others]:
        lacking = _lacking(options, wanted)
        names += tuple(field for field in others if field not in lacking)
        if lost := {name: field for name, field in recorded.items() if field in lacking}:
            log.warning(
                f"'{input_name(options.samples)}' lacks fields that the run read, and is read "
                f"without them: {listed(lost.values())}."
            )
            options = replace(options, **dict.fromkeys(lost))  # type: ignore[arg-type]
    if options.as_written and given.as_written is None:
        literal = options.as_written.split(",")
        absent = set(_lacking(options, literal)) - {"geometry"}
        options = replace(options, as_written=",".join(n for n in literal if n not in absent))
    hole = origin.setting("hole")
    hole = hole if hole and not _lacking(options, [hole]) else None
    if layout.categories:
        file = read_rock_logs(
            replace(options, value=names),
            log,
            **settings(read_rock_logs, origin.options) | {"hole": hole},
        )
    else:
        file = read_sample_file(replace(options, value=names), log, hole=hole)
    if layout.grid.ndim == 3 and not file.has_z:
        raise InputError(
            f"--input is 3D, but '{file.table.name}' has no elevations. Name their field with --z."
        )
    samples = traced_holes(merged_samples(file, layout.grid.crs, layout.grid.ndim, log))
    return options, file, _recoded(samples, layout, file.table.name, log)


def _lacking(options: Validate, wanted: Sequence[str]) -> list[str]:
    table = open_samples(options, Log().aside())
    lacking = []
    for field in wanted:
        try:
            table.find(field, "")
        except InputError:
            lacking.append(field)
    return lacking


def _recoded(samples: Samples, layout: Layout, name: str, log: Log) -> Samples:
    """With the ensemble's codes, since a file's own depend on the names that it has."""
    if not layout.categories:
        return samples
    codes = {folded(label): code for code, label in layout.categories}
    strange = [f"'{label}'" for _, label in samples.categories if folded(label) not in codes]
    if len(strange) == len(samples.categories):
        raise InputError(
            f"'{samples.names[0]}' in '{name}' has none of the categories of --input "
            f"({listed(dict(layout.categories).values(), 10)}). Name the right field with --value."
        )
    if strange:
        log.warning(f"'{name}' has categories that no realization has: {listed(strange, 10)}.")
    values = np.full(samples.values.shape, min(codes.values()) - 1.0)
    for own, label in samples.categories:
        values[samples.values == own] = codes.get(folded(label), min(codes.values()) - 1)
    return replace(samples, values=values, categories=layout.categories)


def first_variables(samples: Samples, count: int) -> Samples:
    return replace(samples, values=samples.values[:, :count], names=samples.names[:count])


def unseen_samples(held_out: Samples, used: Samples, run: Run, filled: Mask, log: Log) -> Samples:
    """Those of `held_out` in a filled cell whose value no sample of the run has fixed."""
    free = filled.copy()
    cells = locate(run.grid, used.points)
    if run.holds_off_centre and not run.on_blocks:
        free[tuple(cells[contains(free.shape, cells)].T)] = False
    kept = look_up(run.grid, free, held_out.points, False)
    places = set(map(tuple, used.points.tolist()))
    kept &= [tuple(point) not in places for point in held_out.points.tolist()]
    if not kept.any():
        raise InputError(
            "No sample of --held-out lies in a filled cell without one of --samples. Check its "
            "coordinates, and give only samples that the run did not see."
        )
    if not kept.all():
        log.warning(
            f"{counted(int(np.sum(~kept)), 'held-out sample')} left out, for lying outside the "
            "model or in a cell with a sample of the run."
        )
    rows = np.flatnonzero(kept)
    if len(rows) > _MOST_HELD_OUT:
        log.info(f"{_MOST_HELD_OUT:,} of the {len(rows):,} held-out samples are used, at random.")
        rows = np.sort(np.random.default_rng(0).choice(rows, _MOST_HELD_OUT, replace=False))
    return held_out.take(rows)


def read_image(
    options: Validate, origin: Provenance, run: Run, log: Log
) -> tuple[Sheet | None, str]:
    """The training images on the support of the cells, and their names."""
    if options.training_image:
        return _image(options.training_image, origin, run, log)
    if (recorded := origin.setting("training_image")) is None:
        return None, ""
    names = recorded if isinstance(recorded, list) else [recorded]
    found = [find_beside(options, name) for name in names]
    if all(found):
        try:
            return _image(found, origin, run, log)
        except InputError as error:
            log.warning(f"The run's training image was found, but is not used. {error}")
    return None, ""


def _image(given: Sequence[Any], origin: Provenance, run: Run, log: Log) -> tuple[Sheet, str]:
    settings = {name: own for name in _IMAGE_SETTINGS if (own := origin.setting(name))}
    joint = JointHosim(training_image=list(given), **settings)
    if len(run.variables) > 1:
        rasters = open_images(given, run.variables, log, **settings)[0]
    elif len(given) > 1:
        raise InputError(
            f"--input has one variable. Give --training-image one image, not {len(given)}."
        )
    else:
        variable = (
            run.variables[0]
            if isinstance(origin.setting("training_image"), list)
            else joint.image_variable
        )
        number = joint.image_realization
        size = joint.image_size
        rasters = [
            open_raster(
                given[0], "--training-image", log, variable=variable, realization=number, size=size
            )
        ]
    points = refined_grid(run.grid, run.discretization)
    names = listed(dict.fromkeys(r.name for r in rasters))
    to_scale = origin.setting("image_scale", "ground") == "ground"
    try:
        images = [fit_image(raster, points, to_scale, log).values for raster in rasters]
    except InputError as error:
        cause = str(error).partition(". ")[0]
        raise InputError(
            f"{cause}. Give --training-image another image, or leave it out."
        ) from error
    values = _averaged(np.array(images), run.discretization)
    mask = np.asarray(~np.isnan(values).any(axis=0))
    if any(len(np.unique(own[mask])) < 2 for own in values):
        raise InputError(
            f"'{names}' does not vary between cells of the size of those of --input. Give "
            "--training-image a larger image, or leave it out."
        )
    sizes = (*run.grid.cell_size, min(run.grid.cell_size))[:3]
    grid = Grid((0, 0, 0), sizes, mask.shape[::-1], None, run.grid.azimuth)
    nothing = np.empty((0, 3))
    none = Samples.at(nothing, np.empty(0), run.variables)
    zone = Zone("", (slice(None),) * 3, grid, mask, none, none)
    return Sheet(Volume(run, zone), Realization(1, values, np.where(mask, 0, -1))), names


def _averaged(values: Floats, discretization: Sequence[int]) -> Floats:
    """(variable, level, row, column) in whole blocks."""
    sides = list(zip(values.shape[1:], discretization[::-1], strict=True))
    whole = values[(slice(None), *(slice(size // count * count) for size, count in sides))]
    shape = [part for size, count in sides for part in (size // count, count)]
    return whole.reshape(len(values), *shape).mean(axis=(2, 4, 6))
