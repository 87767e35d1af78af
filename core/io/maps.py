"""Summary maps of an ensemble."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..ensemble import Ensemble, Layout, MemoryEnsemble, layout_of
from ..methods.method import Promise
from ..progress import Log
from ..resource import summary
from ..run.limits import require_memory
from .rasters.ensembles import require_bands, write_stack
from .rasters.realizations import lineage


def choose_cutoffs(given: Any, means: Sequence[float], log: Log) -> list[tuple[float, ...]]:
    """Each variable's cutoffs: those given, or else its mean to three digits."""
    if given:
        return [tuple(given)] * len(means)
    rounded = [float(f"{mean:.3g}") for mean in means]
    shown = ", ".join(f"{cutoff:g}" for cutoff in rounded)
    log.info(f"No --cutoff was given, so the probability is of exceeding the mean, {shown}.")
    return [(cutoff,) for cutoff in rounded]


def category_statistics(layout: Layout, wanted: Collection[str]) -> dict[str, summary.Statistic]:
    known = {"etype": summary.likeliest, "probability": summary.shares, "entropy": summary.entropy}
    return {name: make(layout.categories) for name, make in known.items() if name in wanted}


def write_maps(
    ensemble: Ensemble,
    statistics: Mapping[int, Mapping[str, summary.Statistic]],
    paths: Mapping[str, Path],
    record: Mapping[str, Any],
    log: Log,
) -> dict[str, Ensemble]:
    """Compute each variable's statistics, and write those that have a path."""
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
        if name in paths:
            require_bands(layout.bands, paths[name], "Ask for fewer layers.")
        layouts[name] = layout
    layers = sum(layout.members for layout in layouts.values()) * (len(variables) + 1)
    require_memory(4 * layers * grid.cells, "Summarizing", "Ask for fewer layers at a time.")
    in_rocks = any(Promise.recorded(earlier).rocks for earlier in lineage(ensemble.record))
    maps = [
        summary.summarize(ensemble, v, wanted, log, in_rocks) for v, wanted in statistics.items()
    ]
    stacks: dict[str, Ensemble] = {}
    for name, layout in layouts.items():
        values = np.stack([computed.pop(name) for computed in maps])
        if name in paths:
            write_stack(paths[name], layout, record, values)
        stacks[name] = MemoryEnsemble(layout, record, values)
    return stacks
