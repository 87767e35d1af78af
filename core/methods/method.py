"""What every method is, and what fitting one gives."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np

from ..deposit.problem import Problem
from ..grid import contains, locate
from ..progress import Log
from ..simulate.runner import Seed, Simulator
from ..simulate.sequential.steps import Keeper
from ..simulate.zones import Zone, place_samples
from ..wording import counted

# From a zone's index, the zone with the cells to fill, its random stream and a store for weights.
Prepare = Callable[[int, Zone, Seed, Keeper], Simulator]
Adjust = Callable[[int, Zone, Seed, Simulator, Problem], Simulator]


class Promise(NamedTuple):
    """What realizations are meant to reproduce, besides the samples and their histograms.

    `variograms` says whose the recorded models are: those of "all" variables, of the "first" only,
    of linear "factors" from which the variables' follow, or of "none" that can be checked.
    """

    variograms: Literal["all", "first", "factors", "none"] = "all"
    one_histogram: bool = False  # Whether all realizations have nearly the same.
    trend: bool = False  # Whether the histogram changes from place to place.
    crowding: float = 0.0  # No cell holds a sample that is closer than this to another hole.
    unfolded: bool = False  # Whether the variograms hold only along the folds of some domain.
    rocks: bool = False  # Whether the domains differ between realizations.

    @classmethod
    def recorded(cls, record: Mapping[str, Any]) -> Promise:
        """From an ensemble's record. The first release stored none, so there it is inferred."""
        if isinstance(stored := record.get("promise"), Mapping):
            return cls(**{name: stored[name] for name in cls._fields if name in stored})
        given = record.get("parameters")
        given = given if isinstance(given, Mapping) else {}
        made = record.get("tool"), given.get("method")
        return cls(
            next((kind for own, kind in _FIRST_RELEASE if own == made), "all"),
            made == ("joint-hosim", "replicates") and bool(given.get("histogram_control")),
        )


_FIRST_RELEASE: Any = (
    (("ppmt", None), "none"),
    (("block-maf", None), "factors"),
    (("cosim", "stepwise"), "first"),
)


@dataclass(frozen=True, eq=False)
class Fitted:
    """A method that has learnt all it needs from a problem."""

    problem: Problem
    zones: list[Zone]
    prepare: Prepare
    model: dict[str, Any]  # The settings as used, for the record. `prepare` may add to it.
    fallbacks: Mapping[str, str]  # What each means. Many of one bring a warning.
    routines: Mapping[str, str] = field(default_factory=dict)  # Counted alike, but usual.
    promise: Promise = Promise()
    workings: Any = None  # What the method's own tool draws or writes.
    adjustments: tuple[Adjust, ...] = ()  # Around the method, from the innermost out.
    steered: tuple[float, ...] = ()  # How firmly each zone is held to one histogram, from 0 to 1.

    def adjusted(
        self, index: int, zone: Zone, seed: Seed, simulator: Simulator, problem: Problem
    ) -> Simulator:
        for adjust in self.adjustments:
            simulator = adjust(index, zone, seed, simulator, problem)
        return simulator


class Footprint(NamedTuple):
    """Bytes for each point, besides the values that a simulator returns."""

    working: float  # While a thread makes a batch.
    points: int = 1  # That are simulated in each cell, and averaged.
    prepared: float = 48  # All along: masks, the path and the search tables.


@dataclass(frozen=True)
class Method:
    """Both functions take the tool's options, whose files have all been read into the problem."""

    fit: Callable[[Problem, Any, Log], Fitted]
    footprint: Callable[[Any, int], Footprint]  # For so many variables.


def report_unheld(problem: Problem, zones: list[Zone], log: Log, fate: str) -> None:
    """Say why a sample on the grid may not show in the realizations, and what it does instead."""
    used = sum(len(zone.own) for zone in zones)
    placements = [place_samples(zone.grid, zone.mask, zone.own.points) for zone in zones]
    if displaced := sum(placement.displaced for placement in placements):
        log.warning(
            f"{displaced:,} of {counted(used, 'sample')} share a cell with one nearer its centre, "
            f"and {fate}. A smaller cell size would hold more of them."
        )
    points = np.vstack([zone.own.points for zone in zones])
    on_grid = int(np.count_nonzero(contains(problem.grid.shape, locate(problem.grid, points))))
    if astray := on_grid - displaced - sum(int(placement.held.sum()) for placement in placements):
        log.info(
            f"{counted(astray, 'sample')} in a cell that is left out or belongs to another domain "
            "will condition their own domain without showing in it."
        )
