"""How many realizations are made at a time, so that a run stays within its memory."""

from __future__ import annotations

from typing import NamedTuple

from ...progress import Log
from ...simulate.contents import held_bytes
from ...simulate.zones import Merged
from ...wording import counted
from .limits import free_memory
from .site import Site

_SHARE_OF_FREE = 0.8  # The rest is for other programs, and for errors in the estimates.
SITE_BYTES = 8  # For each cell: its labels and masks.


class Batching(NamedTuple):
    threads: int
    width: int  # The realizations in a batch.
    spare: bool  # Whether one more batch may be written while every thread works.


def choose_batching(
    simulator: Merged, site: Site, threads: int, log: Log, sent: bool = False
) -> Batching:
    """The most realizations at a time that fit. A simulator that is `sent` gets copied."""
    demand, cells = site.demand, site.grid.cells
    each = cells * demand.realization_bytes(merged=not simulator.is_one_zone)
    batch, fixed = cells * demand.working_bytes, cells * demand.storing_bytes
    room = _SHARE_OF_FREE * free_memory() - fixed
    if demand.budget is not None:
        fixed += held_bytes(simulator) * (1 + sent) + cells * SITE_BYTES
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
    return best
