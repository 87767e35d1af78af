"""Any method of several grades, within limits between them: it is given shares to simulate."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...deposit.problem import Problem
from ...errors import InputError
from ...grid import locate
from ...progress import Log
from ...samples import Samples
from ...simulate.hosim.training import Training
from ...simulate.runner import Adjustment, Batch, Seed, Tick
from ...simulate.zones import Zone
from ...stats.multivariate.limits import Rooms, floors_of, parse_limits
from ...wording import counted, listed
from ..method import Fitted, Surroundings


def fit_within_limits(
    fit: Callable[[Problem], Fitted], problem: Problem, text: str, log: Log
) -> Fitted:
    samples = problem.samples
    if not len(samples):
        raise InputError("--limits takes each grade's share from the samples. Give --samples.")
    limits = parse_limits(text, samples.names)
    values = samples.values.T
    for limit in limits:
        if broken := int(limit.broken(values).sum()):
            fact = f"{limit.text} is broken by {broken:,} of {counted(len(samples), 'sample')}"
            if 2 * broken > np.sum(~np.isnan(values[limit.bounded[-1]])):
                raise InputError(f"{fact}. Check --limits, and the units of the grades.")
            log.warning(f"{fact}. They are lowered to it.")
    rooms = Rooms.of(limits, floors_of(values))
    shares = _as_shares(samples, rooms)
    if lone := [samples.names[v] for v in np.flatnonzero(np.isnan(shares.values).all(axis=0))]:
        raise InputError(
            f"No sample has {lone[0]} with all the grades that limit it. Take it out of --limits."
        )
    bounded = listed(samples.names[room.variable] for room in rooms.rooms)
    log.info(f"Simulated as shares of what --limits leaves them: {bounded}.")
    secondary = replace(problem.secondary, images=_images(problem.secondary.images, rooms))
    fitted = fit(replace(problem, samples=shares, secondary=secondary))

    on_blocks = rooms
    if problem.on_blocks:
        blocks = np.unique(locate(problem.grid, samples.points), axis=0, return_inverse=True)[1]
        on_blocks = rooms.in_blocks(values, blocks.ravel())
    within: Sequence[Surroundings | None] = [*fitted.grades] or [None] * len(fitted.zones)
    pairs = zip(fitted.zones, within, strict=True)
    return replace(
        fitted.recording(limits=[limit.text for limit in limits]),
        problem=replace(fitted.problem, samples=samples),
        zones=[_as_grades(zone, rooms) for zone in fitted.zones],
        grades=[ZoneShares(zone, inner, rooms, on_blocks) for zone, inner in pairs],
        promise=fitted.promise._replace(variograms="none"),
    )


@dataclass(frozen=True, eq=False)
class ZoneShares:
    """The way from a zone's grades to their shares, and back."""

    fitted: Zone  # With the shares.
    inner: Surroundings | None  # Their trend and spatial bootstrap.
    rooms: Rooms
    on_blocks: Rooms

    def scored(self, zone: Zone) -> Zone:
        shares = self._shares(zone)
        return self.inner.scored(shares) if self.inner else shares

    def adjustments(
        self, zone: Zone, scored: Zone, seed: Seed, discretization: Sequence[int], log: Log
    ) -> list[Adjustment]:
        back = _ToGrades(self.on_blocks if max(discretization) > 1 else self.rooms)
        if self.inner is None:
            return [back]
        shares = self._shares(zone).on_cells_of(zone)
        return [*self.inner.adjustments(shares, scored, seed, discretization, log), back]

    def _shares(self, zone: Zone) -> Zone:
        if not zone.added:
            return self.fitted
        shares = _as_shares(zone.samples, self.rooms)
        return self.fitted.extended(shares.take(np.arange(-zone.added, 0)))


@dataclass(frozen=True, eq=False)
class _ToGrades:
    rooms: Rooms

    def apply(self, batch: Batch, numbers: range, tick: Tick) -> Batch:
        for values in batch.values:
            filled = ~np.isnan(values[0])
            cells = values[:, filled]
            self.rooms.to_grades(cells)
            values[:, filled] = cells
            tick(0)
        return batch


def _as_shares(samples: Samples, rooms: Rooms) -> Samples:
    return replace(samples, values=rooms.shares(samples.values.T).T.copy())


def _as_grades(zone: Zone, rooms: Rooms) -> Zone:
    def grades(shares: Samples) -> Samples:
        values = shares.values.copy()
        rooms.to_grades(values.T)
        return replace(shares, values=values)

    samples = grades(zone.samples)
    population = samples if zone.population is zone.samples else grades(zone.population)
    return replace(zone, samples=samples, population=population)


def _images(trainings: Sequence[Training], rooms: Rooms) -> list[Training]:
    if not trainings:
        return []
    grades = np.array([training.image.values for training in trainings])
    shares = rooms.shares(grades.reshape(len(grades), -1)).reshape(grades.shape)
    shares = np.where(np.isnan(grades), np.nan, np.nan_to_num(shares)).astype(np.float32)
    pairs = zip(trainings, shares, strict=True)
    return [Training.of(replace(training.image, values=own)) for training, own in pairs]
