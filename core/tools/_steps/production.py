"""Bring a run's realizations together in order: those saved earlier, and those made now."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Callable, Iterable

from ...arrays import Floats
from ...ensemble import Layout
from ...progress import Log
from ...simulate import runner
from .resuming import Resumption


def produce(
    pool: runner.Pool,
    batches: list[range],
    nodes: int,
    layout: Layout,
    resumption: Resumption,
    store: Callable[[int, Floats], None],
    log: Log,
) -> Counter[str]:
    """`nodes` counts those of one realization. Returns the fallback counts."""
    fallbacks, saved = Counter[str](), deque(resumption.saved)
    resumed = nodes * sum(len(own.numbers) for own in saved)
    shape = (len(layout.variables), *layout.grid.shape)

    def report() -> None:
        log.progress("Simulating", (resumed + pool.done) / max(nodes * layout.members, 1))

    def pass_on(numbers: range, realizations: Iterable[Floats], counts: Counter[str]) -> None:
        fallbacks.update(counts)
        for number, values in zip(numbers, realizations, strict=True):
            report()
            store(number, values)

    def restore(before: int) -> None:
        while saved and saved[0].numbers.start < before:
            own = saved.popleft()
            pass_on(own.numbers, own.read(shape), own.fallbacks)

    def accept(numbers: range, batch: runner.Batch) -> None:
        restore(numbers.start)
        resumption.save(numbers, batch)
        pass_on(numbers, *batch)

    runner.drain(pool, batches, accept, report)
    restore(layout.members)
    return fallbacks
