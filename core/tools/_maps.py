"""Summary maps of an ensemble, for `summarize` and for the simulators."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any, cast

import numpy as np

from ..ensemble import Ensemble, Layout, MemoryEnsemble, layout_of
from ..io.rasters.ensembles import require_bands, write_stack
from ..io.rasters.realizations import lineage
from ..methods.method import Promise
from ..resource import summary
from ..run.limits import require_memory
from ..spec.common import MapOptions
from ._job import Job


def choose_cutoffs(
    options: MapOptions, means: Sequence[float], job: Job
) -> list[tuple[float, ...]]:
    """Each variable's cutoffs: those given, or else its mean to three digits."""
    if options.cutoff:
        return [cast(tuple[float, ...], options.cutoff)] * len(means)
    rounded = [float(f"{mean:.3g}") for mean in means]
    shown = ", ".join(f"{cutoff:g}" for cutoff in rounded)
    job.log.info(f"No --cutoff was given, so the probability is of exceeding the mean, {shown}.")
    return [(cutoff,) for cutoff in rounded]


def category_statistics(layout: Layout, wanted: Collection[str]) -> dict[str, summary.Statistic]:
    known = {"etype": summary.likeliest, "probability": summary.shares, "entropy": summary.entropy}
    return {name: make(layout.categories) for name, make in known.items() if name in wanted}


def write_maps(
    ensemble: Ensemble,
    statistics: Mapping[int, Mapping[str, summary.Statistic]],
    job: Job,
    record: Mapping[str, Any],
) -> dict[str, Ensemble]:
    """Compute each variable's statistics, and write those that the job has a path for."""
    grid = ensemble.grid
    first = next(iter(statistics.values()))
    variables = tuple(ensemble.variables[variable] for variable in statistics)
    layouts = {}
    for name, statistic in first.items():
        layout = replace(
            layout_of(ensemble),
            variables=variables,
            members=len(statistic.labels),
            labels=statistic.labels,
            categories=statistic.categories,
            numbers=(),
        )
        if any(other[name].labels != statistic.labels for other in statistics.values()):
            layout = replace(layout, labels=("probability above the mean",))
        if name in job.outputs:
            require_bands(layout.bands, job.outputs[name], "Ask for fewer layers.")
        layouts[name] = layout
    layers = sum(layout.members for layout in layouts.values()) * (len(variables) + 1)
    require_memory(4 * layers * grid.cells, "Summarizing", "Ask for fewer layers at a time.")
    in_rocks = any(Promise.recorded(earlier).rocks for earlier in lineage(ensemble.record))
    maps = [
        summary.summarize(ensemble, v, wanted, job.log, in_rocks)
        for v, wanted in statistics.items()
    ]
    stacks: dict[str, Ensemble] = {}
    for name, layout in layouts.items():
        values = np.stack([computed.pop(name) for computed in maps])
        if name in job.outputs:
            write_stack(job.outputs[name], layout, record, values)
        stacks[name] = MemoryEnsemble(layout, record, values)
    return stacks
