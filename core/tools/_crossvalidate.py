"""Any method, scored on hidden holes."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Mask
from ..deposit.problem import Problem
from ..errors import InputError
from ..io.layers import point_layer, write_layer
from ..result import Result
from ..run.crossvalidation import Trial, score_method
from ..run.production import choose_seed
from ..spec import Kind
from ..spec.parameter import parameters
from ..spec.validation import METHODS, Crossvalidate
from ..spec.values import check_options
from ..stats.forecasts import Scores, percentiles_of
from ..wording import free_name
from ._job import Job, tool
from ._reading import read_problem


@tool(Crossvalidate)
def crossvalidate(options: Crossvalidate, job: Job) -> Result:
    """The result's `data` is a GeoDataFrame of the hidden samples, with their forecasts.

    >>> scores = tools.crossvalidate(samples=samples, value="Au", method="sgs", seed=1)
    >>> scores["crps_ratio"] < 0.8  # 1 is no skill.
    True
    """
    log = job.log
    run = _method_options(options)
    problem, demand, _ = read_problem(run, log, {}, options.hole)
    seed = choose_seed(options.seed, log)
    demand = replace(demand, realizations=options.realizations)
    scheduler = vars(run).get("scheduler")
    figures, trial, scored = score_method(
        run.name, problem, vars(run), demand, options.folds, seed, log, scheduler
    )
    table = _table(trial, problem)
    for name, (scores, _) in scored.items():
        known = ~np.isnan(trial.samples.values[:, trial.samples.names.index(name)])
        _add_columns(table, name, known, scores, dict(trial.samples.categories))
    layer = point_layer(table, trial.samples.points[:, : problem.grid.ndim], problem.crs)
    if path := job.outputs.get("output"):
        write_layer(layer, path, log=log)
    if path := job.outputs.get("plot"):
        from ..report.crossvalidation import plot_scores

        plot_scores(scored, run.name, path)
    return Result(figures, layer)


def _method_options(options: Crossvalidate) -> Any:
    """What was left at its default here takes the method's default."""
    declared = {p.name: p for p in parameters(METHODS[options.method])}
    given = {}
    if options.realizations < 2:
        raise InputError("A score needs a spread. Give --realizations 2 or more.")
    for p in parameters(Crossvalidate):
        value = getattr(options, p.name)
        name = "method" if p.name == "variant" else p.name
        if p.kind.is_output or p.name in ("method", "folds") or value is None:
            continue
        if isinstance(value, str | int | float) and value == p.default:
            continue
        if name not in declared:
            if name in ("hole", "seed", "realizations", "memory", "scheduler"):
                continue
            raise InputError(f"--method {options.method} has no use for {p.flag}. Leave it out.")
        if p.kind in (Kind.FIELDS, Kind.RASTERS) and declared[name].kind is not p.kind:
            if len(value) != 1:
                raise InputError(f"--method {options.method} takes one {p.flag}, not {len(value)}.")
            (value,) = value
        given[name] = value
    return check_options(METHODS[options.method], given)


def _table(trial: Trial, problem: Problem) -> pd.DataFrame:
    columns = {
        "group": trial.samples.holes + 1,
        "fold": trial.folds + 1,
        "distance": trial.distances,
    }
    domains = problem.domains
    return pd.DataFrame(
        columns | ({"domain": np.array(domains.names)[trial.labels]} if domains else {})
    )


def _add_columns(
    table: pd.DataFrame, name: str, known: Mask, scores: Scores, names: dict[int, str]
) -> None:
    columns: dict[str, Any]
    if names:
        right = np.mean(scores.draws == scores.outcomes, axis=0)
        columns = {
            "": [names[int(code)] for code in scores.outcomes],
            "_probability": right,
            "_brier": scores.crps,
        }
    else:
        low, high = percentiles_of(scores.draws, [10, 90])
        columns = {"": scores.outcomes, "_etype": scores.draws.mean(axis=0)}
        columns |= {"_p10": low, "_p90": high, "_crps": scores.crps}
    for ending, values in columns.items():
        table[free_name(name + ending, table.columns)] = pd.Series(values, np.flatnonzero(known))
