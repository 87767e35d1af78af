"""What every simulator's tool does around its method: seeds, zones, streaming and summaries."""

from __future__ import annotations

import contextlib
import os
import secrets
import time
import zlib
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ...arrays import Floats
from ...ensemble import Ensemble, Layout, MemoryEnsemble
from ...io import crs as systems
from ...io.ensembles import open_ensemble, writing
from ...jit import is_compiled
from ...post import summary
from ...result import Result
from ...simulate import runner
from ...simulate.zones import Merged, Zone
from ...spec.common import MapOptions, RunOptions
from .job import Job, Later
from .limits import Demand
from .maps import choose_cutoffs, write_maps
from .site import Site
from .zoning import describe_zone

Prepare = Callable[[Zone, runner.Seed], runner.Simulator]


def count_threads(options: RunOptions) -> int:
    allowed = getattr(os, "sched_getaffinity", lambda _: range(os.cpu_count() or 1))(0)
    return min(options.threads or len(allowed), options.realizations)


def demand_of(options: RunOptions, job: Job, bytes_a_thread: float, variables: int = 1) -> Demand:
    """`bytes_a_thread` is what a simulator holds for each cell while it makes one batch."""
    working = bytes_a_thread * (count_threads(options) + 1)
    return Demand(options.realizations, variables, working, job.outputs.get("output"))


def simulate(
    options: RunOptions,
    job: Job,
    site: Site,
    zones: Sequence[Zone],
    prepare: Prepare,
    model: Mapping[str, Any],
    fallback_words: Mapping[str, str],
) -> Result:
    """Run a method on every zone, write the ensemble and its maps, and report.

    `model` holds the method's settings as used. `fallback_words` tells what each fallback means.
    """
    log, seed = job.log, secrets.randbelow(10**9) if options.seed is None else options.seed
    if options.seed is None:
        log.info(f"The seed is {seed}.")
    # One tool's output may feed another's run with the same seed, and must not echo in it.
    stream, parts = runner.Seed(seed).child(zlib.crc32(options.name.encode())), []
    for index, zone in enumerate(zones):
        log.progress("Preparing", index / len(zones))
        parts.append(prepare(zone, stream.child(index)))
    simulator = Merged(site.grid, zones, parts)
    if not is_compiled():
        log.info("The first run compiles the kernels, which takes up to a minute.")

    domains = [describe_zone(zone) for zone in zones]
    record = job.record(seed=seed, model=model, domains=domains)
    layout = Layout(site.grid, site.samples.names, options.realizations)
    means = np.zeros((options.realizations, len(layout.variables)))
    started = time.perf_counter()
    with _storing(layout, record, job) as (write, reopen):

        def store(number: int, values: Floats) -> None:
            means[number] = np.nanmean(values, axis=(1, 2, 3), dtype=float)
            write(number, values)

        fallbacks = runner.run(simulator, options.realizations, count_threads(options), store, log)
    nodes = simulator.nodes * options.realizations
    figures = {
        "variables": list(layout.variables),
        "realizations": options.realizations,
        "seed": seed,
        "grid": _describe_grid(site),
        "domains": domains,
        "model": model,
        "means": dict(zip(layout.variables, means.mean(axis=0).tolist(), strict=True)),
        "nodes": nodes,
        "fallbacks": {name: fallbacks[name] for name in fallback_words},
        "seconds": round(time.perf_counter() - started, 3),
    }
    _report_fallbacks(fallbacks, fallback_words, nodes, job)
    ensemble = reopen()
    if isinstance(options, MapOptions):
        figures |= _add_maps(options, job, ensemble, means.mean(axis=0).tolist(), record)
    path = options.output
    return Result(figures, ensemble if path is None else Later(lambda: open_ensemble(path)))


@contextlib.contextmanager
def _storing(
    layout: Layout, record: Mapping[str, Any], job: Job
) -> Iterator[tuple[Callable[[int, Floats], None], Callable[[], Ensemble]]]:
    """A function that stores a realization, and one that gives them all back afterwards."""
    if path := job.outputs.get("output"):
        with writing(path, layout, record) as write:
            yield write, lambda: open_ensemble(path)
    else:
        held = MemoryEnsemble(layout, record)
        yield held.write, lambda: held


def _describe_grid(site: Site) -> dict[str, Any]:
    grid = site.grid
    return {
        "origin": list(grid.origin),
        "cell_size": list(grid.cell_size),
        "size": list(grid.size),
        "crs": grid.crs and systems.describe(grid.crs),
    }


def _report_fallbacks(counts: Counter[str], words: Mapping[str, str], nodes: int, job: Job) -> None:
    for name, meaning in words.items():
        if count := counts[name]:
            say = job.log.warning if count > 0.25 * nodes else job.log.info
            say(f"At {count:,} of {nodes:,} nodes ({100 * count / nodes:.2g} %) {meaning}.")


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
