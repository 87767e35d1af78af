"""From a fitted method to an ensemble, its maps and the result."""

from __future__ import annotations

import math
import secrets
import time
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..arrays import Floats
from ..deposit.domains import report_pairing
from ..deposit.problem import describe_zone
from ..deposit.volume import control_of
from ..ensemble import Ensemble, Layout
from ..grid import Grid
from ..io import crs as systems
from ..io.rasters.ensembles import open_ensemble, storing
from ..methods.method import Fitted
from ..progress import Log
from ..resource import summary
from ..result import Result
from ..run.batching import keeper
from ..run.limits import Demand
from ..run.production import prepare_simulator, produce
from ..run.resuming import Resumption
from ..simulate.contents import fingerprint
from ..spec.common import MapOptions, RunOptions
from ..stamp import software
from ..stats.forecasts import percentiles_of
from ..wording import listed
from ._job import Job, Later
from ._maps import category_statistics, choose_cutoffs, write_maps


def simulate(fitted: Fitted, demand: Demand, options: RunOptions, job: Job) -> Result:
    """Run a fitted method, write the ensemble and its maps, and report."""
    log = job.log
    started = time.perf_counter()
    problem = fitted.problem
    zones = fitted.zones
    resumption = job.until_done.enter_context(Resumption(options.output, log))
    seed = choose_seed(options.seed, log, resumption.seed)
    threads = log.threads
    keep = keeper(demand, problem.grid.cells, log)
    simulator = prepare_simulator(fitted, options.name, seed, keep, log)
    if problem.domains:
        numbers = range(1, options.realizations + 1)
        report_pairing(numbers, problem.domains.realizations, "--domains", log)
    domains = [describe_zone(zone) for zone in zones]
    record = job.record(
        seed=seed,
        model=fitted.model,
        domains=domains,
        volume=problem.volume,
        units=problem.units.recorded(),
        promise=fitted.promise._asdict(),
    )
    if control := control_of(problem.samples)[0]:
        record["control"] = control.recorded()
    layout = problem.layout(options.realizations)
    # It is of what was read rather than of the files: QGIS exports its layers anew for each run.
    contents = software(), simulator, problem.domains and problem.domains.digest
    resumption.match(fingerprint(*contents) if options.output else "", seed, layout.members)
    names = [name for _, name in layout.categories] or layout.variables
    means = np.zeros((options.realizations, len(names)))
    filled = sum(np.count_nonzero(zone.mask) for zone in zones) / problem.grid.cells
    with storing(layout, record, job.outputs.get("output"), threads, filled) as (write, reopen):

        def store(number: int, values: Floats) -> None:
            means[number] = _averages(values, layout)
            write(number, values)

        fallbacks = produce(simulator, layout, demand, options.scheduler, resumption, store, log)
    nodes = simulator.nodes * options.realizations
    averages = means.mean(axis=0).tolist()
    del simulator, contents  # The maps get their memory.
    figures = {
        "variables": list(layout.variables),
        "realizations": options.realizations,
        "seed": seed,
        "grid": describe_grid(problem.grid),
        "units": problem.units.recorded(),
        "volume": problem.volume,
        "domains": domains,
        **problem.figures,
        "model": fitted.model,
        "proportions" if layout.categories else "means": dict(zip(names, averages, strict=True)),
        "nodes": nodes,
        "fallbacks": {name: fallbacks[name] for name in (*fitted.fallbacks, *fitted.routines)},
        "seconds": round(time.perf_counter() - started, 3),
    }
    _report_fallbacks(fallbacks, fitted, nodes, log)
    ensemble = reopen()
    if layout.categories:
        figures["categories"] = {name: code for code, name in layout.categories}
        figures["volumes"] = _volumes(means * problem.filled_volume, names, log)
        if wanted := category_statistics(layout, job.outputs):
            write_maps(ensemble, {0: wanted}, job, record)
    elif isinstance(options, MapOptions):
        figures |= _add_maps(options, job, ensemble, averages, record)
    path = options.output
    return Result(figures, ensemble if path is None else Later(lambda: open_ensemble(path)))


def choose_seed(given: int | None, log: Log, interrupted: int | None = None) -> int:
    """A missing seed is that of the run which was `interrupted`, or else a new one."""
    if given is None:
        given = secrets.randbelow(10**9) if interrupted is None else interrupted
        log.info(f"The seed is {given}.")
    return given


def _averages(values: Floats, layout: Layout) -> list[float]:
    """The mean of each variable, or the share of each category."""
    if layout.shares is not None:
        weights = layout.shares[filled := ~np.isnan(values[0])].astype(float)
        layers = [values[0] == code for code, _ in layout.categories] or list(values)
        return [float(own[filled] @ weights / weights.sum()) for own in layers]
    if layout.categories:
        counts = np.array([np.count_nonzero(values == code) for code, _ in layout.categories])
        return list(counts / max(counts.sum(), 1))
    means = [float(own.mean(dtype=float)) for own in values]
    return [
        float(own[~np.isnan(own)].mean(dtype=float)) if math.isnan(mean) else mean
        for own, mean in zip(values, means, strict=True)
    ]


def _volumes(each: Floats, names: Sequence[str], log: Log) -> dict[str, list[float]]:
    """From (realization, category), the P10, P50 and P90 of each."""
    found = dict(zip(names, percentiles_of(each, [10, 50, 90]).T.tolist(), strict=True))
    shown = (f"{name} {own[1]:.3g} ({own[0]:.3g} to {own[2]:.3g})" for name, own in found.items())
    log.info(f"The volumes, as P50 (P10 to P90), are: {listed(shown, 12)}.")
    return found


def describe_grid(grid: Grid) -> dict[str, Any]:
    return {
        "origin": list(grid.origin),
        "cell_size": list(grid.cell_size),
        "size": list(grid.size),
        "azimuth": grid.azimuth,
        "crs": grid.crs and systems.describe(grid.crs),
    }


def _report_fallbacks(counts: Counter[str], fitted: Fitted, nodes: int, log: Log) -> None:
    for name, meaning in {**fitted.fallbacks, **fitted.routines}.items():
        if count := counts[name]:
            say = log.warning if count > 0.25 * nodes and name in fitted.fallbacks else log.info
            percent = float(f"{100 * count / nodes:.2g}")
            say(f"At {count:,} of {nodes:,} nodes ({percent:g} %) {meaning}.")


def _add_maps(
    options: MapOptions, job: Job, ensemble: Ensemble, means: list[float], record: Mapping[str, Any]
) -> dict[str, Any]:
    figures: dict[str, Any] = {}
    statistics: dict[int, dict[str, summary.Statistic]] = {v: {} for v in range(len(means))}
    if options.etype:
        for wanted in statistics.values():
            wanted["etype"] = summary.etype()
    if options.probability:
        cutoffs = choose_cutoffs(options, means, job)
        figures["cutoffs"] = dict(zip(ensemble.variables, map(list, cutoffs), strict=True))
        for wanted, own in zip(statistics.values(), cutoffs, strict=True):
            wanted["probability"] = summary.probability(own)
    elif options.cutoff:
        job.log.warning("--cutoff has no effect without --probability, the map to write.")
    if statistics[0]:
        write_maps(ensemble, statistics, job, record)
    return figures
