"""The plots and points that show how a multivariate method went about its work."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, cast

import numpy as np

from ..deposit.problem import Problem
from ..ensemble import Ensemble, Layout, read_window
from ..grid import contains, locate
from ..io.rasters.ensembles import open_ensemble, require_bands, write_stack
from ..methods.common.factors import FactorWorkings
from ..methods.joint_hosim import JointZone
from ..methods.method import Fitted
from ..result import Result
from ..run.limits import require_disk, require_memory
from ..run.production import zone_seed
from ..simulate.blocks import match_blocks, refined_cells, refined_grid, refined_zone
from ..simulate.zones import Merged
from ..stats.multivariate.moments import Tensors, standardized, weighted_moments
from ..stats.variogram.experimental import Box
from ..stats.variogram.model import independent_model
from ..stats.variogram.views import Lags, view
from ._job import Job


def plot_factors(workings: FactorWorkings, job: Job) -> None:
    factored = workings.factored
    models = [kriging.models for kriging in workings.krigings]
    if not (path := job.outputs.get("plot")):
        return
    from ..report.factors import FactorView, plot_factor_views

    pairs = [p for p in zip(factored, models, strict=True) if p[0].scores.own_relations]
    if len(shown := (pairs or [(factored[0], models[0])])[:_MOST_PLOTTED_ZONES]) < len(factored):
        job.log.info(f"The plot shows {len(shown)} of the {len(factored)} domains.")
    views: list[FactorView] = []
    for own, direct in shown:
        job.log.progress("Plotting", len(views) / len(shown))
        joint = independent_model(own.samples.names, direct)
        name = own.zone.name
        leading = independent_model(
            own.samples.names, [direct[0]] * len(direct)
        )  # Gives the directions.
        seen = view(name, own.samples, "normal-scores", leading, Lags(), _NO_MAP, job.log.check)
        scores = own.scores.samples.values
        both = weighted_moments(np.hstack([own.samples.values, scores]), own.samples.weights)
        size = len(direct)
        correlations = both.standardized(np.ones(2 * size, bool)).covariance[:size, size:]
        views.append(FactorView(replace(seen, model=joint), own.zone.samples.names, correlations))
    plot_factor_views(views, path)


_MOST_PLOTTED_ZONES = 6


_NO_MAP = Box((1e-9, 1e-9, 1e-9), (0, 0, 0))


def plot_cumulants(checked: list[tuple[JointZone, Tensors]], job: Job) -> None:
    if not (path := job.outputs.get("plot")):
        return
    from ..report.factors import TensorRow, plot_tensors

    if len(checked) > _MOST_PLOTTED_ZONES:
        job.log.info(f"The plot shows {_MOST_PLOTTED_ZONES} of the {len(checked)} domains.")
    rows = []
    for subject, found in checked[:_MOST_PLOTTED_ZONES]:
        names = subject.zone.samples.names
        where = subject.zone.where
        title = subject.reference.replace("-", " ").capitalize()
        rows.append(TensorRow(title + where, names, standardized(subject.cumulants)))
        if subject.decorrelation:
            factors = [f"Y{k + 1}" for k in range(len(names))]
            rows.append(TensorRow("Factors" + where, factors, subject.decorrelation.after))
        rows.append(TensorRow("Realizations" + where, names, standardized(found)))
    plot_tensors(rows, path)


def check_points_file(problem: Problem, job: Job) -> None:
    if path := job.outputs.get("points"):
        grid = refined_grid(problem.grid, problem.discretization)
        size = len(problem.samples.names)
        remedy = "Leave --points out, or use a smaller extent."
        require_bands(size * grid.shape[0], path, remedy)
        require_memory(16 * size * grid.cells, "Keeping the points", remedy)
        require_disk(4 * size * grid.cells, path, "leave --points out.")


def write_block_points(fitted: Fitted, result: Result, job: Job) -> None:
    """Those whose averages are the first realization."""
    if not (path := job.outputs.get("points")):
        return
    problem = fitted.problem
    counts = fitted.problem.discretization
    zones = []
    parts = []
    for index, (zone, part) in enumerate(zip(fitted.zones, fitted.workings.points, strict=True)):
        sides = zip(zone.window, counts[::-1], strict=True)
        window = tuple(slice(side.start * count, side.stop * count) for side, count in sides)
        zones.append(replace(refined_zone(zone, counts), window=cast(Any, window)))
        seed = zone_seed("block-maf", result["seed"], index)
        parts.append(
            fitted.adjusted(
                index, zones[-1], seed, part, replace(problem, discretization=(1, 1, 1))
            )
        )
    grid = refined_grid(problem.grid, counts)
    rocks = problem.layouts()
    layouts = (lambda number: refined_cells(rocks(number), counts)) if rocks else None
    merged = Merged(grid, zones, parts, layouts)
    points = merged.spread(merged.realize(range(1), lambda _: job.log.check()).values[0])
    if fitted.adjustments:
        held = locate(grid, problem.samples.points)
        free = np.ones(grid.shape, bool)
        free[tuple(held[contains(grid.shape, held)].T)] = False
        for v, own in enumerate(points):
            match_blocks(own, read_window(written(result, job), v, [0])[0], free, counts)
    record = job.record(seed=result["seed"], model=fitted.model)
    write_stack(path, Layout(grid, problem.samples.names, 1), record, points[:, None])


def written(result: Result, job: Job) -> Ensemble:
    """A run's ensemble, before it is moved into place."""
    return open_ensemble(path) if (path := job.outputs.get("output")) else result.data
