"""Bring a run's realizations together in order: those saved earlier, and those made now."""

from __future__ import annotations

import zlib
from collections import Counter, deque
from collections.abc import Callable, Iterable
from dataclasses import replace

from ..arrays import Floats, Mask
from ..ensemble import Layout
from ..jit import is_compiled
from ..methods.method import Fitted
from ..progress import Log
from ..simd import FAULT
from ..simulate import runner
from ..simulate.sequential.steps import Keeper
from ..simulate.zones import Merged
from .batching import choose_batching
from .limits import Demand
from .pools import open_pool
from .resuming import Resumption


def produce(
    simulator: Merged,
    layout: Layout,
    demand: Demand,
    scheduler: str | None,
    resumption: Resumption,
    store: Callable[[int, Floats], None],
    log: Log,
) -> Counter[str]:
    """Pass each realization to `store`. Returns the fallback counts."""
    sent = scheduler is not None
    nodes = simulator.nodes
    batching = choose_batching(
        simulator, demand, layout.grid.cells, 1 if sent else log.threads, log, sent
    )
    fallbacks = Counter[str]()
    saved = deque(resumption.saved)
    resumed = nodes * sum(len(own.numbers) for own in saved)
    shape = (len(layout.variables), *simulator.shape)

    def report() -> None:
        log.progress("Simulating", (resumed + pool.done) / max(nodes * layout.members, 1))

    def pass_on(numbers: range, realizations: Iterable[Floats], counts: Counter[str]) -> None:
        fallbacks.update(counts)
        for number, values in zip(numbers, realizations, strict=True):
            report()
            store(number, simulator.spread(values))

    def restore(before: int) -> None:
        while saved and saved[0].numbers.start < before:
            own = saved.popleft()
            pass_on(own.numbers, own.read(shape), own.fallbacks)

    def accept(numbers: range, batch: runner.Batch) -> None:
        restore(numbers.start)
        resumption.save(numbers, batch)
        pass_on(numbers, *batch)

    with open_pool(scheduler, simulator, batching, log) as pool:
        runner.drain(pool, resumption.missing(layout.members, batching.width), accept, report)
    restore(layout.members)
    return fallbacks


def prepare_simulator(
    fitted: Fitted, tool: str, seed: int, keep: Keeper, log: Log, wanted: Mask | None = None
) -> Merged:
    """The simulator of the whole grid, or of the cells that are `wanted`."""
    if not is_compiled():
        log.info("The first run compiles the kernels, which takes up to half a minute.")
    if FAULT:
        log.warning(FAULT)
    zones = []
    parts = []
    for index, zone in enumerate(fitted.zones):
        log.progress("Preparing", index / len(fitted.zones))
        if wanted is not None:
            zone = replace(zone, mask=zone.mask & wanted[zone.window])
        if zone.mask.any():
            zones.append(zone)
            own = zone_seed(tool, seed, index)
            parts.append(
                fitted.adjusted(
                    index, zone, own, fitted.prepare(index, zone, own, keep), fitted.problem
                )
            )
    return Merged(fitted.problem.grid, zones, parts, fitted.problem.layouts())


def zone_seed(tool: str, seed: int, index: int) -> runner.Seed:
    """One tool's output may feed another's run with the same seed, and must not echo in it."""
    return runner.Seed(seed).child(zlib.crc32(tool.encode())).child(index)
