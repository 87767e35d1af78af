"""What the simulators' tools share: from options to a prepared run, and from that to a result."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..deposit.problem import Problem
from ..io.maps import category_statistics, choose_cutoffs, write_maps
from ..io.rasters.ensembles import open_ensemble, require_bands
from ..io.simulations import Simulation
from ..methods import fit_method
from ..progress import Log
from ..resource import summary
from ..result import Result
from ..run.limits import require_disk, require_memory
from ..run.resuming import Resumption
from ..simulate.blocks import refined_grid
from ..spec.common import MapOptions, RunOptions
from ..stats.multivariate.moments import Tensors, standardized, weighted_moments
from ..stats.variogram.experimental import Box
from ..stats.variogram.model import independent_model
from ..stats.variogram.views import Lags, view
from ._job import Job, Later
from ._reading import Reading, read_problem

_MOST_PLOTTED_ZONES = 6
_NO_MAP = Box((1e-9, 1e-9, 1e-9), (0, 0, 0))


def prepare(options: RunOptions, job: Job, reading: Reading | None = None) -> Simulation:
    """Read the problem unless that is done, fit the method, and prepare its simulator."""
    problem, demand, _ = reading or read_problem(options, job.log, job.outputs)
    if path := job.outputs.get("points"):
        _check_points_file(problem, path)
    fitted = fit_method(options.name, problem, vars(options), job.log)
    resumption = job.until_done.enter_context(Resumption(options.output, job.log))
    return Simulation(fitted, demand, job.record(), job.log, options.scheduler, resumption)


def conclude(simulation: Simulation, options: Any, job: Job) -> Result:
    """Write the maps of a finished run, and report."""
    figures = simulation.figures()
    ensemble = simulation.ensemble()
    if simulation.layout.categories:
        statistics = [category_statistics(simulation.layout, job.outputs)]
    else:
        statistics = _grade_statistics(options, figures, job)
    if statistics[0]:
        write_maps(ensemble, dict(enumerate(statistics)), job.outputs, simulation.record, job.log)
    path = options.output
    return Result(figures, ensemble if path is None else Later(lambda: open_ensemble(path)))


def plot_factors(models: Sequence[Any], path: Path, log: Log) -> None:
    """Each of `models` has a zone's `factored` samples and their `kriging`."""
    from ..report.factors import FactorView, plot_factor_views

    unpooled = [model for model in models if not model.factored.scores.pooled]
    shown = (unpooled or models[:1])[:_MOST_PLOTTED_ZONES]
    if len(shown) < len(models):
        log.info(f"The plot shows {len(shown)} of the {len(models)} domains.")
    views: list[FactorView] = []
    for model in shown:
        log.progress("Plotting", len(views) / len(shown))
        zone = model.factored.zone
        factors = model.factored.samples
        direct = model.kriging.models
        size = len(direct)
        leading = independent_model(factors.names, [direct[0]] * size)  # It gives the directions.
        seen = view(zone.name, factors, "normal-scores", leading, Lags(), _NO_MAP, log.check)
        seen = replace(seen, model=independent_model(factors.names, direct))
        scores = model.factored.scores.samples.values
        both = weighted_moments(np.hstack([factors.values, scores]), factors.weights)
        correlations = both.standardized(np.ones(2 * size, bool)).covariance[:size, size:]
        views.append(FactorView(seen, zone.samples.names, correlations))
    plot_factor_views(views, path)


def plot_cumulants(compared: Sequence[tuple[Any, Tensors]], path: Path, log: Log) -> None:
    from ..report.factors import TensorRow, plot_tensors

    if len(compared) > _MOST_PLOTTED_ZONES:
        log.info(f"The plot shows {_MOST_PLOTTED_ZONES} of the {len(compared)} domains.")
    rows = []
    for model, found in compared[:_MOST_PLOTTED_ZONES]:
        names = model.zone.samples.names
        where = model.zone.where
        title = model.reference.source.replace("-", " ").capitalize()
        rows.append(TensorRow(title + where, names, standardized(model.reference.cumulants)))
        if model.decorrelation:
            factors = [f"Y{k + 1}" for k in range(len(names))]
            rows.append(TensorRow("Factors" + where, factors, model.decorrelation.after))
        rows.append(TensorRow("Realizations" + where, names, standardized(found)))
    plot_tensors(rows, path)


def _grade_statistics(
    options: MapOptions, figures: dict[str, Any], job: Job
) -> list[dict[str, summary.Statistic]]:
    """The maps to make of each variable. Any cutoffs are added to `figures`."""
    means = figures["means"]
    statistics = [{"etype": summary.etype()} if options.etype else {} for _ in means]
    if options.probability:
        cutoffs = choose_cutoffs(options.cutoff, list(means.values()), job.log)
        figures["cutoffs"] = dict(zip(means, map(list, cutoffs), strict=True))
        for wanted, levels in zip(statistics, cutoffs, strict=True):
            wanted["probability"] = summary.probability(levels)
    elif options.cutoff:
        job.log.warning("--cutoff has no effect without --probability, the map to write.")
    return statistics


def _check_points_file(problem: Problem, path: Path) -> None:
    grid = refined_grid(problem.grid, problem.discretization)
    size = len(problem.samples.names)
    remedy = "Leave --points out, or use a smaller extent."
    require_bands(size * grid.shape[0], path, remedy)
    require_memory(16 * size * grid.cells, "Keeping the points", remedy)
    require_disk(4 * size * grid.cells, path, "leave --points out.")
