"""From a method's options to its problem. All its files are read here, as the method declares."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from ..deposit.problem import Problem, Secondary
from ..errors import InputError
from ..io.constraints import Breaches, choose_links
from ..io.grids import ground_sizes, read_on_grid, read_trend
from ..io.problems import read_fold
from ..io.rasters import training_images
from ..io.rasters.images import Raster
from ..io.sample_sets import frame_for
from ..io.samples import SampleFile
from ..io.tables.categories import MOST_CATEGORIES
from ..io.variogram_files import read_models
from ..methods import method_named
from ..methods.method import Method
from ..progress import Log
from ..run.limits import Demand
from ..samples import Categories
from ..simulate.blocks import refined_grid
from ..simulate.hosim.training import Training
from ..stats.variogram.document import Entry
from ._inputs import grid_request, read_cells, read_rock_logs, read_sample_file, settings


class Reading(NamedTuple):
    problem: Problem
    demand: Demand  # What a run of it asks of the machine.
    breaches: Breaches | None  # The samples beyond a line, if the method takes lines.


def read_problem(
    options: Any,
    log: Log,
    outputs: Mapping[str, Path],
    hole: str | None = None,
    drilled: bool = True,
) -> Reading:
    """`hole` names the field of drillholes, for a tool that does not ask for it."""
    method = method_named(options.name)
    given = vars(options)  # Each tool has only some of the parameters.
    file = _read_samples(options, method, given.get("hole", hole), log)
    variograms = None if given.get("variogram") is None else read_models(options.variogram, log)
    categories: Categories = ()
    if method.categorical and file is None:
        categories = _unsampled_categories(options.proportions, variograms)
    names, images = _variables(options, method, file, variograms, log)
    discretization = given.get("discretization")
    demand = Demand.of(
        method,
        given.get("realizations", 1),
        len(names),
        outputs.get("output"),
        given.get("memory"),
        discretization,
    )
    links = []
    breaches = None
    enforced = given.get("method") in method.constrained
    if method.constrained:
        links = choose_links(names, file, log, **settings(choose_links, options))
        breaches = Breaches(links, names, options.breaches if enforced else "keep", log)
        file = file and breaches.settled_rows(file)

    to_scale = given.get("image_scale") == "ground"
    guide = images[0] if images else None  # It suggests the cells to a run without a grid.
    if guide and (method.on_blocks or discretization):
        guide = training_images.as_blocks(guide, discretization)
    if guide and not to_scale:
        guide = replace(guide, placed=False, placed_in_z=False)
    points = method.points(discretization)
    problem = read_cells(options, file, demand, log, guide, names, points, drilled)
    if breaches and enforced and file:
        problem = replace(problem, samples=breaches.settled_samples(problem.samples))
    if categories:
        problem = replace(problem, samples=replace(problem.samples, categories=categories))
    sizes = ground_sizes(images[0], problem.grid.crs) if images and to_scale else None
    problem = method.discretized(problem, discretization, log, sizes)

    request = grid_request(options)
    azimuths = trend = fold = None
    if given.get("local_azimuth") is not None:
        azimuths = read_on_grid(
            options.local_azimuth, "--local-azimuth", request, problem.grid, log
        )
    trainings = _trainings(problem, images, options.superimpose, to_scale, log) if images else []
    if "trend" in given:
        trend = read_trend(options.trend, request, problem, log)
    if given.get("follow_surface") is not None:
        frame = frame_for(file, problem.grid.crs)
        fold = read_fold(options.follow_surface, problem.grid, frame, log)
    secondary = Secondary(variograms, trainings, azimuths, links, trend, fold)
    return Reading(replace(problem, secondary=secondary), demand, breaches)


def _read_samples(options: Any, method: Method, hole: str | None, log: Log) -> SampleFile | None:
    if options.samples is None:
        return None
    if not method.categorical:
        return read_sample_file(options, log, hole=hole)
    rules: dict[str, Any] = settings(read_rock_logs, options) | {"hole": hole}
    return read_rock_logs(options, log, **rules)


def _variables(
    options: Any, method: Method, file: SampleFile | None, variograms: list[Entry] | None, log: Log
) -> tuple[tuple[str, ...], list[Raster]]:
    """Their names and training images. Without samples, the images or the model name them."""
    fields = [options.value] if isinstance(options.value, str) else options.value or ()
    names = file.names if file else tuple(dict.fromkeys(fields))
    if not method.images and not file:
        if variograms is None:
            raise InputError("A run without --samples has nothing to fit to. Give --variogram.")
        if method.require_several and not names:
            model = variograms[0].model
            names = model.variables or tuple(f"value_{n + 1}" for n in range(len(model.nugget)))
    if names and method.require_several:
        method.require_several(names)
    if not method.images:
        return names or ("category" if method.categorical else "value",), []
    picks = settings(training_images.open_image, options)
    if method.require_several:
        images, names = training_images.open_images(options.training_image, names, log, **picks)
        return names, images
    if options.training_image is not None:
        image = training_images.open_image(options.training_image, log, **picks)
        return names or (training_images.variable_of(image),), [image]
    if not file:
        raise InputError("There is nothing to simulate from. Give --samples or --training-image.")
    return names, []


def _unsampled_categories(proportions: Any, variograms: list[Entry] | None) -> Categories:
    """They take their names from the models, if those name as many; else they count from 1."""
    if not proportions or variograms is None:
        raise InputError("A run without --samples needs --proportions and --variogram. Give both.")
    count = len(proportions)
    if not 2 <= count <= MOST_CATEGORIES:
        raise InputError(f"Give --proportions from 2 to {MOST_CATEGORIES} shares.")
    names = {n for entry in variograms for n in entry.model.variables}
    if len(names) != count:
        names = {str(code) for code in range(1, count + 1)}
    if all(name.removeprefix("-").isdecimal() for name in names):
        return tuple(sorted((int(name), name) for name in names))
    return tuple(enumerate(sorted(names, key=str.casefold), 1))


def _trainings(
    problem: Problem, images: list[Raster], superimpose: bool, to_scale: bool, log: Log
) -> list[Training]:
    points = refined_grid(problem.grid, problem.discretization)
    if superimpose:
        training_images.require_under_samples(images[0], points, problem.samples)
    if len(images) == 1:
        return [Training.of(training_images.fit_image(images[0], points, to_scale, log))]
    return training_images.fit_images(images, problem.samples.names, points, to_scale, log)
