"""Cell-by-cell summaries of an ensemble."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any, cast

import numpy as np

from ..ensemble import Ensemble, layout_of, pick_variable
from ..errors import InputError
from ..io.inventories import grade_units, leading_variable, with_equivalent
from ..io.maps import category_statistics, choose_cutoffs, write_maps
from ..io.rasters.realizations import open_realizations, units_of
from ..resource import summary
from ..resource.conditions import Indicator, Sieve, Sieved
from ..result import Result
from ..spec.views import Summarize
from ._job import Job, tool

_MAPS = ("etype", "deviation", "quantiles", "probability", "within")


@tool(Summarize)
def summarize(options: Summarize, job: Job) -> Result:
    """The result's `data` holds each map by its name: those written, or all if none is.

    >>> run = tools.sgs(samples=samples, value="Au", cell_size=2, realizations=3, seed=1)
    >>> etype = tools.summarize(input=run).data["etype"].read()[0]
    >>> np.allclose(etype, run.data.read().mean(axis=0))
    True
    """
    ensemble = open_realizations(options.input, job.log)
    layout = layout_of(ensemble)
    if layout.members == 1:
        job.log.warning("--input holds one realization, so its maps show no uncertainty.")
    record = job.record(source=dict(ensemble.record))
    if layout.categories:
        return _summarize_categories(options, job, ensemble, record)
    if options.entropy:
        raise InputError("--entropy is for categories, and --input holds grades. Use --deviation.")
    if options.equivalent:
        units = grade_units(
            options.grade_unit, layout.variables, units_of(ensemble), job.log.aside()
        )
        ensemble = with_equivalent(ensemble, options.equivalent, units)[0]
        layout = layout_of(ensemble)
    sieve = Sieve.of(options.condition, layout.variables)
    variables = list(range(len(layout.variables)))
    if options.variable or options.equivalent or (sieve and options.cutoff):
        variables = [leading_variable(layout, options.variable, options.equivalent)]
    names = [layout.variables[variable] for variable in variables]
    means = [summary.overall_mean(ensemble, variable, job.log) for variable in variables]
    if any(map(math.isnan, means)):
        raise InputError("--input is nodata everywhere. Give an ensemble with values.")
    figures: dict[str, Any] = {
        "realizations": layout.members,
        "means": dict(zip(names, means, strict=True)),
    }

    wanted = list(job.outputs or _MAPS)
    maps = {}
    if sieve and "probability" in wanted:
        wanted.remove("probability")
        maps = _map_condition(sieve, ensemble, variables[0], options, job, record)
        figures["condition"] = sieve.condition.text
    elif sieve:
        job.log.warning("--condition has no effect without --probability, the map to write.")
    cutoffs: list[tuple[float, ...]] = [()] * len(variables)
    if "probability" in wanted:
        cutoffs = choose_cutoffs(options.cutoff, means, job.log)
        figures["cutoffs"] = dict(zip(names, map(list, cutoffs), strict=True))
    elif options.cutoff and not maps:
        job.log.warning("--cutoff has no effect without --probability, the map to write.")
    statistics = {}
    for variable, levels in zip(variables, cutoffs, strict=True):
        known = {
            "etype": summary.etype(),
            "deviation": summary.deviation(),
            "quantiles": summary.quantiles(cast(tuple[float, ...], options.percentiles)),
            "probability": summary.probability(levels),
            "within": summary.within(options.tolerance),
        }
        statistics[variable] = {name: known[name] for name in wanted}
    if wanted:
        maps |= write_maps(ensemble, statistics, job.outputs, record, job.log)
    return Result(figures, maps)


def _map_condition(
    sieve: Sieve,
    ensemble: Ensemble,
    variable: int,
    options: Summarize,
    job: Job,
    record: dict[str, Any],
) -> dict[str, Ensemble]:
    """The probability of meeting it, and of passing each cutoff as well if there are any."""
    source: Ensemble = Indicator(ensemble, sieve)
    share = replace(summary.etype(), labels=(f"probability of {sieve.condition.text}",))
    if options.cutoff:
        source = Sieved(ensemble, sieve)
        share = summary.probability(cast(tuple[float, ...], options.cutoff), sieve)
    else:
        variable = 0
        share = replace(share, in_part=lambda met: share.compute(np.nan_to_num(met)))
    maps = write_maps(source, {variable: {"probability": share}}, job.outputs, record, job.log)
    for warning in sieve.warnings(ensemble.variables):
        job.log.warning(warning)
    return maps


def _summarize_categories(
    options: Summarize, job: Job, ensemble: Ensemble, record: dict[str, Any]
) -> Result:
    for name in ("deviation", "quantiles", "within", "cutoff", "condition", "equivalent"):
        if getattr(options, name):
            raise InputError(
                f"--input holds categories, which have no --{name}. Use --probability or --entropy."
            )
    layout = layout_of(ensemble)
    variable = pick_variable(layout, options.variable)
    statistics = category_statistics(layout, job.outputs or ("etype", "probability", "entropy"))
    codes = {name: code for code, name in layout.categories}
    figures = {"realizations": layout.members, "categories": codes}
    return Result(
        figures, write_maps(ensemble, {variable: statistics}, job.outputs, record, job.log)
    )
