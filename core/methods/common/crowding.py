"""Samples that lie too close to another hole for a cell to hold them."""

from __future__ import annotations

from dataclasses import replace

from ...deposit.drilling import gaps_to_other_holes
from ...deposit.problem import Problem
from ...progress import Log
from ...simulate.zones import Zone
from ...spec.common import GridOptions
from ...stats.variogram.forecasting import FEWEST_TO_HIDE
from ...wording import counted


def crowding_of(problem: Problem, options: GridOptions) -> float:
    """Holes closer than this are not resolved by cells of our own choosing.

    A cell that held one of their samples would claim to know the grade of the other holes too.
    """
    if (
        problem.on_blocks
        or problem.samples.drillholes < FEWEST_TO_HIDE
        or getattr(options, "sampled_cells", "auto") == "hold"
    ):
        return 0.0
    if (given := getattr(options, "crowding", None)) is not None:
        return float(given)
    if not (problem.rule and problem.rule.own_grid) or options.cell_size:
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
