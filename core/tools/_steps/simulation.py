"""What every simulator's tool does around its method: seeds, zones, streaming and summaries."""

from __future__ import annotations

import math
import os
import secrets
import time
import zlib
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...arrays import Floats
from ...ensemble import Ensemble, Layout
from ...grid import Grid
from ...io import crs as systems
from ...io.ensembles import open_ensemble
from ...io.rock_models import RockModel
from ...jit import is_compiled
from ...post import summary
from ...progress import Log
from ...result import Result
from ...simulate import runner
from ...simulate.contents import fingerprint
from ...simulate.zones import Merged, Zone
from ...spec.common import MapOptions, RunOptions
from ...stamp import software
from .batching import choose_batching
from .job import Job, Later
from .limits import PREPARED_BYTES, Demand
from .maps import category_statistics, choose_cutoffs, write_maps
from .pools import open_pool
from .production import produce
from .resuming import Resumption
from .site import Site
from .storing import storing
from .zoning import describe_zone

Prepare = Callable[[Zone, runner.Seed], runner.Simulator]


@dataclass(frozen=True)
class Method:
    prepare: Prepare
    model: Mapping[str, Any]  # The settings as used.
    fallbacks: Mapping[str, str]  # What each means. Many of one bring a warning.
    routines: Mapping[str, str] = field(default_factory=dict)  # Counted alike, but usual.


def count_cores(threads: int | None) -> int:
    allowed = getattr(os, "sched_getaffinity", lambda _: range(os.cpu_count() or 1))(0)
    return threads or len(allowed)


def demand_of(
    options: RunOptions,
    job: Job,
    bytes_a_thread: float,
    variables: int = 1,
    points: int = 1,
    prepared: float = PREPARED_BYTES,
) -> Demand:
    """The bytes are for each of a cell's `points`: what a simulator holds while it makes a
    batch, besides the values that it returns, and what it holds all along.
    """
    working, output = bytes_a_thread * points, job.outputs.get("output")
    budget = None if options.memory is None else 1e9 * options.memory
    return Demand(
        options.realizations, variables, working, output, budget, prepared * points, points
    )


def simulate(
    options: RunOptions, job: Job, site: Site, zones: Sequence[Zone], method: Method
) -> Result:
    """Run a method on every zone, write the ensemble and its maps, and report."""
    log, started = job.log, time.perf_counter()
    resumption = job.until_done.enter_context(Resumption(options.output, log))
    seed = choose_seed(options.seed, log, resumption.seed)
    simulator = prepare_zones(
        options.name, options.realizations, site, zones, method.prepare, seed, log
    )
    domains = [describe_zone(zone) for zone in zones]
    record = job.record(seed=seed, model=method.model, domains=domains)
    layout = Layout(
        site.grid, site.samples.names, options.realizations, (), site.samples.categories
    )
    sent, threads = options.scheduler is not None, count_cores(options.threads)
    batching = choose_batching(simulator, site, 1 if sent else threads, log, sent)
    resumption.match(_fingerprint(simulator, site) if options.output else "", seed, layout.members)
    names = [name for _, name in layout.categories] or layout.variables
    means = np.zeros((options.realizations, len(names)))
    with storing(layout, record, job.outputs.get("output"), threads) as (write, reopen):

        def store(number: int, values: Floats) -> None:
            means[number] = _averages(values, layout)
            write(number, values)

        with open_pool(options.scheduler, simulator, batching, log) as pool:
            batches = resumption.missing(batching.width)
            fallbacks = produce(pool, batches, simulator.nodes, layout, resumption, store, log)
    nodes, averages = simulator.nodes * options.realizations, means.mean(axis=0).tolist()
    del simulator, pool  # The maps get their memory.
    figures = {
        "variables": list(layout.variables),
        "realizations": options.realizations,
        "seed": seed,
        "grid": describe_grid(site.grid),
        "domains": domains,
        "model": method.model,
        "proportions" if layout.categories else "means": dict(zip(names, averages, strict=True)),
        "nodes": nodes,
        "fallbacks": {name: fallbacks[name] for name in (*method.fallbacks, *method.routines)},
        "seconds": round(time.perf_counter() - started, 3),
    }
    _report_fallbacks(fallbacks, method, nodes, log)
    ensemble = reopen()
    if layout.categories:
        figures["categories"] = {name: code for code, name in layout.categories}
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


def _fingerprint(simulator: Merged, site: Site) -> str:
    """Of what was read rather than of the files: QGIS exports its layers anew for each run."""
    rocks = site.domains if isinstance(site.domains, RockModel) else None
    return fingerprint(software(), simulator, rocks and (rocks.grid, rocks.digest))


def prepare_zones(
    tool: str,
    realizations: int,
    site: Site,
    zones: Sequence[Zone],
    prepare: Prepare,
    seed: int,
    log: Log,
) -> Merged:
    if not is_compiled():
        log.info("The first run compiles the kernels, which takes up to a minute.")
    # One tool's output may feed another's run with the same seed, and must not echo in it.
    stream, parts = runner.Seed(seed).child(zlib.crc32(tool.encode())), []
    for index, zone in enumerate(zones):
        log.progress("Preparing", index / len(zones))
        parts.append(prepare(zone, stream.child(index)))
    if not isinstance(site.domains, RockModel):
        return Merged(site.grid, zones, parts)
    rocks = site.domains.ensemble.realizations
    log.info("Each realization fills the realization of rock types with the same number.")
    if rocks < realizations:
        log.warning(
            f"--domains has {rocks} realizations of rock types, so realization {rocks + 1} starts "
            "over with the first. Simulate as many rock types as grades."
        )
    return Merged(site.grid, zones, parts, site.domains.layouts(site.grid))


def _averages(values: Floats, layout: Layout) -> list[float]:
    """The mean of each variable, or the share of each category."""
    if layout.categories:
        counts = np.array([np.count_nonzero(values == code) for code, _ in layout.categories])
        return list(counts / max(counts.sum(), 1))
    means = [float(own.mean(dtype=float)) for own in values]
    return [
        float(own[~np.isnan(own)].mean(dtype=float)) if math.isnan(mean) else mean
        for own, mean in zip(values, means, strict=True)
    ]


def describe_grid(grid: Grid) -> dict[str, Any]:
    return {
        "origin": list(grid.origin),
        "cell_size": list(grid.cell_size),
        "size": list(grid.size),
        "crs": grid.crs and systems.describe(grid.crs),
    }


def _report_fallbacks(counts: Counter[str], method: Method, nodes: int, log: Log) -> None:
    for name, meaning in {**method.fallbacks, **method.routines}.items():
        if count := counts[name]:
            say = log.warning if count > 0.25 * nodes and name in method.fallbacks else log.info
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
