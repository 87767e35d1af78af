"""Any method, scored on hidden holes."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Integers, Mask
from ..deposit.problem import Problem
from ..errors import InputError
from ..io.layers import free_name, point_layer, write_layer
from ..progress import Log
from ..result import Result
from ..run.crossvalidation import Trial, cross_validate, deal_holes, score_trial
from ..run.limits import Demand
from ..samples import NO_HOLE
from ..spec import Kind
from ..spec.kriging import Sis
from ..spec.parameter import parameters
from ..spec.validation import METHODS, Crossvalidate
from ..spec.values import check_options
from ..stats.forecasts import Scores, distance_classes, percentiles_of
from ..wording import counted
from ._job import Job, tool
from ._reading import read_problem
from ._simulation import choose_seed


@tool(Crossvalidate)
def crossvalidate(options: Crossvalidate, job: Job) -> Result:
    """The result's `data` is a GeoDataFrame of the hidden samples, with their forecasts.

    >>> scores = tools.crossvalidate(samples=samples, value="Au", method="sgs", seed=1)
    >>> scores["crps_ratio"] < 0.8  # 1 is no skill.
    True
    """
    log = job.log
    run = _method_options(options)
    problem, demand = read_problem(run, log, {}, hole=options.hole)
    seed = choose_seed(options.seed, log)
    named = np.any(problem.samples.holes != NO_HOLE)
    lots = deal_holes(problem, options.folds, seed)
    what = "hole" if named else "spatial group"
    log.info(f"{counted(sum(map(len, lots)), what)} are hidden in {len(lots)} folds.")
    demand = replace(demand, realizations=options.realizations)
    trial = cross_validate(problem, run, demand, lots, seed, log)
    if trial.unscored:
        log.info(
            f"{counted(trial.unscored, 'hidden sample')} outside the filled cells are not scored."
        )
    table = _table(trial, problem)
    scored = {}
    for name, known, scores in score_trial(trial):
        scored[name] = scores, _figures(scores, trial, known, problem, run.name != "krige")
        _add_columns(table, name, known, scores, dict(trial.samples.categories))
        _announce(name, scored[name][1], log)
    layer = point_layer(table, trial.samples.points[:, : problem.grid.ndim], problem.crs)
    if path := job.outputs.get("output"):
        write_layer(layer, path, log=log)
    if path := job.outputs.get("plot"):
        from ..report.crossvalidation import plot_scores

        plot_scores(scored, run.name, path)
    figures = {"method": run.name, "seed": seed, "folds": len(lots), "hidden": what + "s"}
    figures |= {"unscored": trial.unscored, **next(iter(scored.values()))[1]}
    if run.name == "domains":
        figures["sis"] = _score_sis(run, problem, demand, lots, seed, log)
    if len(scored) > 1:
        figures["variables"] = {name: found for name, (_, found) in scored.items()}
    return Result(figures, layer)


def _score_sis(
    run: Any, problem: Problem, demand: Demand, lots: list[Integers], seed: int, log: Log
) -> dict[str, Any]:
    """The rival of `domains`, on its defaults, with the same rocks, cells and folds."""
    rival = Sis(realizations=run.realizations, threads=run.threads, scheduler=run.scheduler)
    trial = cross_validate(problem, rival, demand, lots, seed, log.aside("Cross-validating sis"))
    found = next(score_trial(trial))[2].figures()
    if found["crps_ratio"] is not None:
        log.info(f"On the same hidden holes, sis scores {found['crps_ratio']:.2f}.")
    return found


def _method_options(options: Crossvalidate) -> Any:
    """What was left at its default here takes the method's own."""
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


def _figures(
    scores: Scores, trial: Trial, known: Mask, problem: Problem, joint: bool
) -> dict[str, Any]:
    labels = trial.labels[known]
    names = problem.domains.names if problem.domains else ("",)
    return scores.figures(joint) | {
        "by_domain": [
            {"domain": names[label], **scores.take(labels == label).figures(joint)}
            for label in np.unique(labels)
        ],
        "by_distance": [
            {"from": near, "to": far, **scores.take(own).figures(joint)}
            for near, far, own in distance_classes(trial.distances[known])
        ],
    }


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


def _announce(name: str, found: dict[str, Any], log: Log) -> None:
    if (ratio := found["crps_ratio"]) is not None:
        (log.warning if ratio > 1 + 2 * found["crps_ratio_error"] else log.info)(
            f"'{name}' scores {ratio:.2f} on {found['samples']:,} hidden samples, where 1 is "
            f"ignoring position and lower is better. The 80 % interval holds "
            f"{found['coverage']:.0%}."
        )
