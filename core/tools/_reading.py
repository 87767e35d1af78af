"""From a method's options to its problem. All its files are read here."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from ..deposit.problem import Problem, Secondary
from ..errors import InputError
from ..grid import Grid
from ..io.constraints import Breaches, choose_links
from ..io.grids import ground_sizes, read_on_grid, read_trend
from ..io.problems import read_fold
from ..io.rasters.images import Raster
from ..io.rasters.training_images import (
    as_blocks,
    fit_image,
    fit_images,
    open_image,
    open_images,
    require_under_samples,
    variable_of,
)
from ..io.samples import SampleFile
from ..io.tables.categories import MOST_CATEGORIES
from ..io.variogram_files import read_models
from ..methods import method_named
from ..methods.common.variables import require_several
from ..methods.cosim import check_size_of_cokriging
from ..progress import Log
from ..run.limits import Demand
from ..samples import Categories
from ..simulate.blocks import USUAL_POINTS, discretization_of, refined_grid
from ..simulate.factors.blocks import MOST_POINTS
from ..simulate.hosim.training import Training
from ..spec.common import GradeOptions
from ..spec.hosim import BlockHosim, HighOrderOptions, JointHosim
from ..spec.kriging import CategoryOptions, Sis
from ..spec.multivariate import CONSTRAINED, BlockMaf, Cosim, FactorOptions
from ..stats.variogram.document import Entry
from ._inputs import grid_request, read_cells, read_rock_logs, read_sample_file, settings


def read_problem(
    options: Any,
    log: Log,
    outputs: Mapping[str, Path],
    breaches: list[Breaches] | None = None,
    hole: str | None = None,
    drilled: bool = True,
) -> tuple[Problem, Demand]:
    """With what a run of it asks of the machine. `breaches` receives those of `cosim`."""
    file = variograms = None
    if options.samples is not None:
        hole = getattr(options, "hole", hole)
        if isinstance(options, CategoryOptions):
            rules: dict[str, Any] = settings(read_rock_logs, options) | {"hole": hole}
            file = read_rock_logs(options, log, **rules)
        else:
            file = read_sample_file(options, log, hole=hole)
    if getattr(options, "variogram", None) is not None:
        variograms = read_models(options.variogram, log)
    names, images = _variables(options, file, variograms, log)
    demand = _demand(options, outputs, len(names))
    rule = None
    if isinstance(options, Cosim):
        check_size_of_cokriging(options, names)
        constrained = options.method in CONSTRAINED
        links = choose_links(options, names, file, log)
        rule = Breaches(links, names, options.breaches if constrained else "keep", log)
        file = file and rule.settled_rows(file)
        (breaches if breaches is not None else []).append(rule)
    support = 8 if isinstance(options, BlockHosim | BlockMaf) else demand.points
    problem = read_cells(
        options, file, demand, log, _guide(options, images), names, support, drilled
    )
    if rule and constrained and file:
        problem = replace(problem, samples=rule.settled_samples(problem.samples))
    if isinstance(options, Sis) and file is None:
        categories = _unsampled_categories(options, variograms)
        problem = replace(problem, samples=replace(problem.samples, categories=categories))
    discretization = _discretization(options, problem, images, log)
    azimuths = None
    if getattr(options, "local_azimuth", None) is not None and not options.follow_domains:
        azimuths = read_on_grid(
            options.local_azimuth, "--local-azimuth", grid_request(options), problem.grid, log
        )
    trainings = _trainings(
        options, problem, images, refined_grid(problem.grid, discretization), log
    )
    trend = (
        read_trend(options.trend, grid_request(options), problem, log)
        if isinstance(options, GradeOptions)
        else None
    )
    surface = getattr(options, "follow_surface", None)
    fold = None if surface is None else read_fold(surface, problem.grid, log)
    secondary = Secondary(variograms, trainings, azimuths, links if rule else (), trend, fold)
    return replace(problem, discretization=discretization, secondary=secondary), demand


def _variables(
    options: Any, file: SampleFile | None, variograms: list[Entry] | None, log: Log
) -> tuple[tuple[str, ...], list[Raster]]:
    """Their names and training images. Without samples, the images or the model name them."""
    given = [options.value] if isinstance(options.value, str) else options.value or ()
    names = file.names if file else tuple(dict.fromkeys(given))
    if names and isinstance(options, JointHosim | FactorOptions):
        require_several(names, "hosim" if isinstance(options, JointHosim) else "sgs")
    if isinstance(options, JointHosim):
        images, names = open_images(options, names, log)
        return names, images
    if isinstance(options, HighOrderOptions):
        image = open_image(options, log)
        return names or (variable_of(image),), [image] if image else []
    if isinstance(options, Sis):
        if file is None:
            _unsampled_categories(options, variograms)
        return names or ("category",), []
    if file is None and variograms is None:
        raise InputError("A run without --samples has nothing to fit to. Give --variogram.")
    if isinstance(options, Cosim) and variograms and not names:
        model = variograms[0].model
        names = model.variables or tuple(f"value_{n + 1}" for n in range(len(model.nugget)))
    return names or ("value",), []


def _unsampled_categories(options: Sis, variograms: list[Entry] | None) -> Categories:
    """They take their names from the models, if those name as many; else they count from 1."""
    if not options.proportions or variograms is None:
        raise InputError("A run without --samples needs --proportions and --variogram. Give both.")
    count = len(options.proportions)
    if not 2 <= count <= MOST_CATEGORIES:
        raise InputError(f"Give --proportions from 2 to {MOST_CATEGORIES} shares.")
    names = {n for entry in variograms for n in entry.model.variables}
    if len(names) != count:
        names = {str(code) for code in range(1, count + 1)}
    if all(name.removeprefix("-").isdecimal() for name in names):
        return tuple(sorted((int(name), name) for name in names))
    return tuple(enumerate(sorted(names, key=str.casefold), 1))


def _demand(options: Any, outputs: Mapping[str, Path], variables: int) -> Demand:
    working, points, prepared = method_named(options.name).footprint(options, variables)
    budget = getattr(options, "memory", None)
    count = getattr(options, "realizations", 1)
    output = outputs.get("output")
    return Demand(
        count,
        variables,
        working * points,
        output,
        budget and 1e9 * budget,
        prepared * points,
        points,
    )


def _guide(options: Any, images: list[Raster]) -> Raster | None:
    """The training image, in the cells that it suggests to a run without a grid."""
    if not images:
        return None
    if isinstance(options, BlockHosim) or getattr(options, "discretization", None):
        return as_blocks(images[0], options)
    unplaced = replace(images[0], placed=False, placed_in_z=False)
    return unplaced if options.image_scale == "cells" else images[0]


def _discretization(
    options: Any, problem: Problem, images: list[Raster], log: Log
) -> tuple[int, int, int]:
    """As given. Methods of blocks otherwise take the image's cells, or the composites' length."""
    grid = problem.grid
    given = getattr(options, "discretization", None)
    x, y, z = discretization_of(given, grid)
    if not isinstance(options, BlockHosim | BlockMaf):
        return x, y, z
    if not given:
        counts = np.array([USUAL_POINTS, USUAL_POINTS, _composites_a_block(problem)], float)
        if isinstance(options, BlockHosim) and images and options.image_scale == "ground":
            fitting = np.resize(grid.cell_size, 3) / ground_sizes(images[0], grid.crs)
            counts = np.where(np.isnan(fitting), counts, np.floor(1.01 * fitting))
        x, y, z = (max(int(count), 1) for count in (*counts[: grid.ndim], 1)[:3])
    if isinstance(options, BlockHosim) and x * y * z == 1:
        raise InputError(
            f"A block of the grid ({grid}) holds just one point of the training image. Give "
            "larger blocks or a finer image, or use hosim."
        )
    if isinstance(options, BlockMaf) and x * y * z > MOST_POINTS:
        raise InputError(
            f"--discretization gives a block {x * y * z:,} points, and the most is "
            f"{MOST_POINTS}. Use fewer: 4 along each axis are usually enough."
        )
    if x * y * z > 1:
        log.info(
            f"Each block is the mean of {' x '.join(map(str, (x, y, z)[: grid.ndim]))} points."
        )
    return x, y, z


def _composites_a_block(problem: Problem) -> int:
    points = problem.samples.points
    if problem.grid.ndim == 2 or len(points) < 2:
        return 1
    spacing = np.median(KDTree(points).query(points[:: len(points) // 5000 + 1], [2])[0])
    return int(np.clip(round(problem.grid.cell_size[2] / spacing), 1, USUAL_POINTS))


def _trainings(
    options: Any, problem: Problem, images: list[Raster], points: Grid, log: Log
) -> list[Training]:
    if not images:
        return []
    if options.superimpose:
        require_under_samples(images[0], points, problem.samples)
    to_scale = options.image_scale == "ground"
    if len(images) == 1:
        return [Training.of(fit_image(images[0], points, to_scale, log))]
    return fit_images(images, problem.samples.names, points, to_scale, log)
