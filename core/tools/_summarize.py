"""Cell-by-cell summaries of an ensemble."""

from __future__ import annotations

import math
from typing import Any, cast

from ..ensemble import Ensemble, layout_of, pick_variable
from ..errors import InputError
from ..io.ensembles import as_ensemble
from ..post import summary
from ..result import Result
from ..spec.summarize import Summarize
from ._steps.job import Job, tool
from ._steps.maps import category_statistics, choose_cutoffs, write_maps

_MAPS = ("etype", "deviation", "quantiles", "probability")


@tool(Summarize)
def summarize(options: Summarize, job: Job) -> Result:
    """The result's `data` holds each map by its name: those written, or all if none is."""
    ensemble = as_ensemble(options.input, "--input")
    layout = layout_of(ensemble)
    if layout.labels:
        raise InputError(
            f"--input holds a summary ({layout.labels[0]}), not realizations. "
            "Give the ensemble that a simulator wrote."
        )
    if not ensemble.record:
        job.log.warning("--input was not written by Orecast, so each band counts as a realization.")
    if layout.members == 1:
        job.log.warning("--input holds one realization, so its maps show no uncertainty.")
    record = job.record(source=dict(ensemble.record))
    if layout.categories:
        return _summarize_categories(options, job, ensemble, record)
    if options.entropy:
        raise InputError("--entropy is for categories, and --input holds grades. Use --deviation.")
    variables = list(range(len(layout.variables)))
    if options.variable:
        variables = [pick_variable(layout, options.variable)]
    names = [layout.variables[variable] for variable in variables]
    means = [summary.overall_mean(ensemble, variable, job.log) for variable in variables]
    if any(map(math.isnan, means)):
        raise InputError("--input is nodata everywhere. Give an ensemble with values.")
    figures: dict[str, Any] = {
        "realizations": layout.members,
        "means": dict(zip(names, means, strict=True)),
    }

    wanted = list(job.outputs) or _MAPS
    cutoffs: list[tuple[float, ...]] = [()] * len(variables)
    if "probability" in wanted:
        cutoffs = choose_cutoffs(options, means, job)
        figures["cutoffs"] = dict(zip(names, map(list, cutoffs), strict=True))
    elif options.cutoff:
        job.log.warning("--cutoff has no effect without --probability, the map to write.")
    statistics = {}
    for variable, own in zip(variables, cutoffs, strict=True):
        known = {
            "etype": summary.etype(),
            "deviation": summary.deviation(),
            "quantiles": summary.quantiles(cast(tuple[float, ...], options.percentiles)),
            "probability": summary.probability(own),
        }
        statistics[variable] = {name: known[name] for name in wanted}
    return Result(figures, write_maps(ensemble, statistics, job, record))


def _summarize_categories(
    options: Summarize, job: Job, ensemble: Ensemble, record: dict[str, Any]
) -> Result:
    if options.deviation or options.quantiles or options.cutoff:
        raise InputError(
            "--input holds categories, which have no --deviation, --quantiles or --cutoff. "
            "Use --probability or --entropy."
        )
    layout = layout_of(ensemble)
    variable = pick_variable(layout, options.variable)
    statistics = category_statistics(layout, job.outputs or ("etype", "probability", "entropy"))
    codes = {name: code for code, name in layout.categories}
    figures = {"realizations": layout.members, "categories": codes}
    return Result(figures, write_maps(ensemble, {variable: statistics}, job, record))
