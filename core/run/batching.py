"""How many realizations are made at a time, so that a run stays within its memory."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ..progress import Log
from ..simulate.contents import Kept, held_bytes
from ..simulate.sequential.steps import Keeper
from ..simulate.zones import LABEL_BYTES, Merged
from ..wording import counted
from .limits import Demand, free_memory

_SHARE_OF_FREE = 0.8  # The rest is for other programs, and for errors in the estimates.


class Batching(NamedTuple):
    threads: int
    width: int  # The realizations in a batch.
    spare: bool  # Whether one more batch may be written while every thread works.


def choose_batching(
    simulator: Merged, demand: Demand, cells: int, threads: int, log: Log, sent: bool = False
) -> Batching:
    """The most realizations at a time that fit. A simulator that is `sent` gets copied."""
    each = simulator.widest * demand.realization_bytes
    batch = simulator.widest * demand.working_bytes
    fixed = cells * demand.storing_bytes
    if not simulator.is_one_zone:
        each += simulator.shape[0] * demand.merging_bytes
        fixed += cells * demand.merging_bytes
    room = _SHARE_OF_FREE * free_memory() - fixed
    if demand.budget is not None:
        fixed += held_bytes(simulator) * (1 + sent) + cells * LABEL_BYTES
        room = min(room, demand.spare(fixed + batch + each) + batch + each)
    widest = min(simulator.lanes, demand.realizations)
    threads = min(threads, -(-demand.realizations // widest))
    fitting = [
        Batching(count, width, count * (batch + width * each) + width * each <= room)
        for count in range(1, threads + 1)
        if (width := int(min((room / count - batch) // each, widest))) > 0
    ]
    best = max(fitting, key=lambda own: own.threads * own.width, default=Batching(1, 1, False))
    if best[:2] != (threads, widest):
        log.info(
            f"To fit in memory, the run makes {counted(best.width, 'realization')} at a time "
            f"on {counted(best.threads, 'thread')}. More memory would make it faster."
        )
    if sent:
        return best
    rounds = -(-demand.realizations // (best.threads * best.width))  # Even batches end together.
    return best._replace(width=-(-demand.realizations // (best.threads * rounds)))


def keeper(demand: Demand, cells: int, log: Log) -> Keeper:
    """Weights are kept while they take under a quarter of the free memory, and for all zones
    together under half of what the budget has to spare. It changes no value.
    """
    allowed = demand.spare(cells * demand.least_bytes) / 2

    def keep(solve: Callable[[Any], Any], segments: Sequence[Any], size: float) -> list[Any] | None:
        nonlocal allowed
        if size > min(allowed, free_memory() / 4):
            return None
        allowed -= size
        return Kept(log.each(solve, segments, "Kriging"))

    return keep
