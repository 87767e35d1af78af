"""Samples that lie too close to another hole for a cell to hold them."""

from __future__ import annotations

from dataclasses import replace

from ...deposit.drilling import gaps_to_other_holes
from ...deposit.problem import Problem
from ...progress import Log
from ...simulate.zones import Zone
from ...stats.hidden_holes import FEWEST_TO_HIDE
from ...wording import counted


def crowding_of(problem: Problem, given: float | None) -> float:
    """The distance within which no cell holds the samples of two holes.

    A cell that held one of them would claim to know the grade of the other hole too. By default
    this applies only to a grid that was laid over the drilled volume.
    """
    if problem.on_blocks or problem.samples.drillholes < FEWEST_TO_HIDE:
        return 0.0
    if given is not None:
        return float(given)
    if not (problem.rule and problem.rule.laid_over_samples):
        return 0.0
    return usual_crowding(problem.grid.cell_size[0], (problem.volume or {})["hole_spacing"])


def usual_crowding(cell: float, spacing: float) -> float:
    return min(2 * cell, 0.75 * spacing)


def uncrowded(zone: Zone, crowding: float) -> Zone:
    if not crowding:
        return zone
    return replace(zone, samples=zone.samples.take(gaps_to_other_holes(zone.samples) >= crowding))


def report_crowded(count: int, crowding: float, shaped: str, log: Log) -> None:
    if count:
        log.info(
            f"{counted(count, 'sample')} lie within {crowding:g} of another hole, closer than "
            f"the cells can tell apart. They shape {shaped}, and no cell holds them. "
            "With --cell-size, cells do."
        )
