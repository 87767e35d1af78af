"""A training image, from samples or from a raster."""

from __future__ import annotations

from dataclasses import fields, replace
from typing import Any, cast

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Floats
from ..deposit.domains import OUTSIDE
from ..deposit.problem import Problem
from ..deposit.sample_sets import SampleSet, require_histogram
from ..ensemble import Layout, MemoryEnsemble, read_window
from ..errors import InputError
from ..geometry.warping import warp, warped_grid
from ..grid import centres, locate
from ..io.problems import check_size
from ..io.rasters.ensembles import write_stack
from ..io.rasters.images import open_raster
from ..io.simulations import describe_grid
from ..methods.common.grades import Constraints
from ..methods.common.kriging import PathRules
from ..methods.common.unfolding import unfold
from ..methods.hosim import GAUSSIAN_CAVEAT
from ..methods.sgs import fit_gaussian
from ..progress import Log
from ..result import Result
from ..run.limits import Demand
from ..run.production import choose_seed
from ..samples import Samples
from ..simulate.hosim.training import Training
from ..spec import parameters
from ..spec.hosim import TrainingImage
from ..spec.kriging import Sgs
from ..stats.histogram import histogram_of, image_ranks
from ._inputs import read_sample_file, read_sample_set
from ._job import Job, tool
from ._reading import read_problem

_FOR_A_SOURCE = ("scale", "rotation", "image_variable", "image_size")
_FOR_A_SIMULATION = (
    *("dense", "grid", "extent", "z_range", "topography", "variogram", "local_azimuth"),
    *("fixed_anisotropy", "search_radius", "search_angles"),
)
_SPARSE = 0.3  # Of the cells: with fewer sampled, the patterns are mostly those of the filling.
Built = tuple[Layout, Floats, dict[str, Any]]


@tool(TrainingImage)
def training_image(options: TrainingImage, job: Job) -> Result:
    """The result's `data` is an `Ensemble` of one realization, fit for any `training_image`.

    >>> image = tools.training_image(samples=samples, value="Au", cell_size=1, seed=1)
    >>> image.data.realizations
    1
    """
    from_source = options.source is not None
    if not from_source and options.samples is None:
        raise InputError("There is nothing to build from. Give --samples or --source.")
    idle = _FOR_A_SIMULATION if from_source else _FOR_A_SOURCE
    for p in parameters(TrainingImage):
        if p.name in idle and getattr(options, p.name) is not p.default:
            need = "has no effect with" if from_source else "needs"
            raise InputError(f"{p.flag} {need} --source. Leave {p.flag} out.")
    layout, values, figures = (_warped if from_source else _simulated)(options, job)
    record = job.record(**figures)
    known = values[~np.isnan(values)]
    if path := job.outputs.get("output"):
        write_stack(path, layout, record, values[None, None])
    figures |= {"grid": describe_grid(layout.grid), "cells": len(known)}
    figures["mean"] = float(known.mean(dtype=float))
    return Result(figures, MemoryEnsemble(layout, record, values[None, None]))


def _warped(options: TrainingImage, job: Job) -> Built:
    log = job.log
    given = cast(tuple[float, ...], options.scale or (1.0,))
    raster = open_raster(
        options.source, "--source", log, variable=options.image_variable, size=options.image_size
    )
    source = raster.grid
    degrees = options.rotation or 0.0
    scale = given * 3 if len(given) == 1 else (*given, 1.0)[:3]
    # Unless told otherwise, cells grow with the patterns, so that no detail is lost or made up.
    grown = np.multiply(source.cell_size, scale[: source.ndim])
    sizes = np.array([grown[:2].min()] * 2 + list(grown[2:]))
    wanted = np.ravel(options.cell_size or [])
    sizes[:2] = np.resize(wanted[:2], 2) if len(wanted) else sizes[:2]
    sizes[2:] = options.cell_height or (wanted[2:] if len(wanted) == 3 else sizes[2:])
    if sizes.prod() < 0.45 * grown.prod():
        log.warning(
            f"The cells are finer than the detail of '{raster.name}', so the image will look "
            "blocky. Use a larger --cell-size or a smaller --scale."
        )
    grid = warped_grid(source, scale, degrees, sizes.tolist())
    check_size(grid, Demand(1, 1, 64, job.outputs.get("output")))
    values = warp(Training.of(raster.read()).image, grid, scale, degrees, log.check)
    if np.isnan(values).all():
        raise InputError(f"No cell of {grid} has data. Use a smaller --cell-size.")
    names: tuple[str, ...] = (raster.stack.variables[raster.variable],)
    if options.samples is not None:
        samples = Samples.joined(_sample_set(options, log).by_domain(log))
        require_histogram(samples)
        ranks = image_ranks(values)
        names = samples.names
        matched = histogram_of(samples, 0).quantiles(np.nan_to_num(ranks))
        values = np.where(np.isnan(ranks), np.nan, matched).astype(np.float32)
        log.info("The image was matched to the samples' declustered histogram.")
    return Layout(grid, names, 1), values, {"method": "source"}


def _simulated(options: TrainingImage, job: Job) -> Built:
    log = job.log
    shared = {field.name for field in fields(Sgs)} & set(vars(options))
    run = Sgs(**{name: getattr(options, name) for name in shared}, realizations=1)
    if options.dense and options.grid is None and not options.cell_size:
        run = replace(run, cell_size=_spacing(_sample_set(options, log).samples, options))
    problem = read_problem(run, log, job.outputs, drilled=False).problem
    follows = bool(problem.domains) and options.local_azimuth is None and not run.fixed_anisotropy
    problem, _ = unfold(problem, follows, run.fixed_anisotropy, run.search_radius, log)
    figures: dict[str, Any] = {"method": "dense" if options.dense else "sgs"}
    if options.dense:
        problem, figures["sampled_share"] = _near_samples(problem, log)
    else:
        log.warning(GAUSSIAN_CAVEAT)
    search = run.search_radius, run.search_angles
    rules = PathRules(run.neighbours, "separate", run.sampled_cells, *search, follows)
    fitted = replace(fit_gaussian(problem, rules, Constraints(), log), name=options.name)
    seed = choose_seed(options.seed, log)
    values = read_window(fitted.condition().simulate(None, 1, seed, log), 0, [0])[0]
    figures |= {"seed": seed, "model": fitted.record}
    return Layout(problem.grid, problem.samples.names, 1), values, figures


def _sample_set(options: TrainingImage, log: Log) -> SampleSet:
    return read_sample_set(options, read_sample_file(options, log, hole=options.hole), log)


def _spacing(samples: Samples, options: TrainingImage) -> tuple[float, ...]:
    """Cells that hold about one sample each: as wide as the pattern, and one bench high."""
    require_histogram(samples)
    points = samples.points
    height = options.cell_height
    if samples.ndim == 3 and not height:
        # Squeezing the plan makes the samples above and below the nearest ones.
        _, near = KDTree(points * [0.2, 0.2, 1]).query(
            points[:: len(points) // 2000 + 1], min(200, len(points))
        )
        rises = np.abs(points[near, 2] - points[near[:, :1], 2])
        steep = rises > np.linalg.norm(points[near, :2] - points[near[:, :1], :2], axis=2)
        height = float(np.median(np.where(steep, rises, np.inf).min(axis=1)))
        if not np.isfinite(height):
            raise InputError("The samples show no bench height. Give --cell-height, or set --flat.")
    benches = np.floor((points[:, 2] - points[:, 2].min()) / (height or 1) + 0.5)
    apart = np.column_stack([points[:, :2], benches * 2 * np.ptp(points)])
    sixth = np.median(KDTree(apart).query(apart[:: len(points) // 2000 + 1], 7)[0][:, 6])
    width = float(f"{sixth * np.sqrt(np.pi / 7):.2g}")
    return (
        (width, width, float(f"{height:.3g}")) if height and not options.cell_height else (width,)
    )


def _near_samples(problem: Problem, log: Log) -> tuple[Problem, float]:
    """The problem without the cells that no sample is next to, and the share that holds one."""
    grid = problem.grid
    labels = problem.labels.copy()
    cells = np.argwhere(labels != OUTSIDE)
    steps = np.array([*grid.cell_size, 1.0][:3])
    gaps, nearest = KDTree(problem.samples.points / steps).query(centres(grid, cells) / steps)
    near = gaps <= 1.25
    if not near.any():
        raise InputError(f"No cell of the grid ({grid}) is next to a sample. Check the grid.")
    labels[tuple(cells[~near].T)] = OUTSIDE
    share = float(
        np.all(locate(grid, problem.samples.points)[nearest] == cells, axis=1)[near].mean()
    )
    say = log.warning if share < _SPARSE else log.info
    remedy = " Use larger cells, or leave --dense out." if share < _SPARSE else ""
    say(f"{share:.0%} of the image's cells hold a sample, and the others are simulated.{remedy}")
    return replace(problem, labels=labels), share
