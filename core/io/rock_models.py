"""An ensemble of rock types as domains, whose boundaries differ in each realization."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Integers, Mask
from ..ensemble import Ensemble, layout_of, read_window
from ..errors import InputError
from ..grid import Grid
from ..problem.domains import OUTSIDE, paired
from ..progress import Log
from ..simulate.zones import Layouts
from ..stats.decluster import Region
from .domains import RasterDomains, source_cells
from .ensembles import as_ensemble

_MOST_RUNS = 10**7  # Of six bytes.


@dataclass(frozen=True, eq=False)
class RockModel(RasterDomains):
    """As plain domains, it has the likeliest rock of each cell."""

    ensemble: Ensemble
    possible: Mask  # (rock, level, row, column): whether any realization has it there.
    mosaic: Integers  # Each cell from another realization, so that every rock has its mean volume.
    checksum: str  # Of all realizations.
    runs: dict[int, tuple[Integers, Integers]]  # Labels and lengths, of the members that fit.

    @property
    def realizations(self) -> tuple[int, ...]:
        return tuple(map(layout_of(self.ensemble).number, range(self.ensemble.realizations)))

    @property
    def digest(self) -> str:
        return f"{self.grid} {self.realizations} {self.checksum}"

    def layouts(self, grid: Grid) -> Layouts:
        sources = None if grid == self.grid else source_cells(self.grid, grid)

        def layout(number: int) -> Integers:
            member = paired(number, self.realizations)
            held = self.runs.get(member)
            labels = np.repeat(*held) if held else _labels(self.ensemble, member).ravel()
            if sources is None:
                return labels.reshape(grid.shape)
            return np.where(sources == OUTSIDE, OUTSIDE, labels[sources])

        return layout

    def region(self, label: int) -> Region:
        return lambda points: replace(self, labels=self.mosaic).locate(points) == label

    def extents(self, grid: Grid) -> Callable[[int], Mask]:
        sources = source_cells(self.grid, grid)
        return lambda label: self.possible[label].ravel()[sources] & (sources != OUTSIDE)


def rock_ensemble(given: Any) -> Ensemble | None:
    """What was given, if it holds several realizations of categories."""
    try:
        ensemble = as_ensemble(given, "--domains")
    except InputError:
        return None  # The reader of rasters takes it, or tells what is wrong.
    layout = layout_of(ensemble)
    return ensemble if layout.categories and layout.members > 1 and not layout.labels else None


def read_rock_model(ensemble: Ensemble, log: Log) -> RockModel:
    grid = ensemble.grid
    members = ensemble.realizations
    votes = np.zeros((len(ensemble.categories), *grid.shape), np.uint16)
    source = np.random.default_rng(0).integers(members, size=grid.shape, dtype=np.uint16)
    mosaic = np.full(grid.shape, OUTSIDE, np.int16)
    likeliest = mosaic.copy()
    most = np.zeros(grid.shape, np.uint16)
    digest = hashlib.sha256()
    runs = {}
    for member in reversed(range(members)):  # So that the earliest breaks a tie, as in `summarize`.
        log.progress("Reading", 1 - (member + 1) / members)
        labels = _labels(ensemble, member)
        digest.update(labels.data)
        starts = np.flatnonzero(np.append(True, np.diff(labels.ravel()) != 0))
        if len(starts) * members <= _MOST_RUNS:
            runs[member] = labels.ravel()[starts], np.diff(starts, append=grid.cells).astype("i4")
        np.copyto(mosaic, labels, where=source == member)
        for label, own in enumerate(votes):
            own += (holds := labels == label)
            np.copyto(likeliest, label, where=holds & (own >= most))
            np.maximum(most, own, out=most)
    names = tuple(ensemble.categories.values())
    return RockModel(
        names,
        grid.crs,
        grid,
        likeliest,
        ensemble,
        votes > 0,
        mosaic,
        digest.hexdigest(),
        runs,
        shares=layout_of(ensemble).shares,
    )


def _labels(ensemble: Ensemble, member: int) -> Integers:
    values = read_window(ensemble, 0, [member])[0]
    labels = np.full(values.shape, OUTSIDE, np.int16)
    for label, code in enumerate(ensemble.categories):
        labels += (values == code) * np.int16(label - OUTSIDE)
    return labels
