"""What a method declares, what fitting it gives, and the way from there to realizations."""

from __future__ import annotations

import hashlib
import math
import pickle  # nosec B403  # Only to hash objects; nothing is loaded.
import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from types import SimpleNamespace
from typing import Any, Literal, NamedTuple, Protocol

import numpy as np
import scipy
from scipy.spatial import KDTree

from ..arrays import Floats, Integers, Mask
from ..deposit.problem import Problem, soft_boundary_samples
from ..ensemble import Ensemble, MemoryEnsemble
from ..errors import InputError
from ..grid import contains, locate
from ..progress import Log
from ..samples import NO_HOLE, Samples
from ..simulate.blocks import USUAL_POINTS, discretization_of
from ..simulate.runner import Adjustment, Seed, split
from ..simulate.sequential.steps import Keeper
from ..simulate.zones import Merged, Part, Zone, place_samples
from ..stats.spacing import sample_spacing
from ..stats.variogram.document import Entry
from ..wording import counted

PREPARED_BYTES = 48  # For each point: masks, the path and the search tables.
_POINTS_OF_A_BLOCK = 8  # For choosing the size of blocks that are drawn directly.
_MOST_IN_A_HALO = 25_000
_MOST_KEPT_BYTES = 2.5e8
_VARIOGRAMS_OF_FIRST_RELEASE: Any = (
    (("ppmt", None), "none"),
    (("block-maf", None), "factors"),
    (("cosim", "stepwise"), "first"),
)


@dataclass(frozen=True)
class Method:
    """What other layers need to know of a method, so that none knows it by name."""

    fit: Callable[..., Fitted]  # Of a problem, a log and keywords.
    working_bytes: float  # For each point and variable, while a thread makes a batch.
    prepared_bytes: float = PREPARED_BYTES  # For each point, throughout the run.
    categorical: bool = False  # Whether it reads rock codes instead of grades.
    require_several: Callable[[Sequence[str]], None] | None = None  # Of the variables' names.
    images: bool = False  # Whether it takes a training image for each variable.
    averages_points: bool = False  # Whether it simulates every point of a block.
    on_blocks: bool = False  # Whether it chooses a discretization where none is given.
    most_points: float = math.inf  # In a block.
    constrained: Sequence[
        str
    ] = ()  # If it takes lines between grades: the variants that hold them.
    joint: bool = True  # False if it draws each cell by itself.
    rival: str = ""  # A simpler method, which cross-validation scores beside it.

    def points(self, discretization: Any = None) -> int:
        """About how many points a cell is to hold, for choosing its size."""
        return _POINTS_OF_A_BLOCK if self.on_blocks else self.averaged_points(discretization)

    def averaged_points(self, discretization: Any = None) -> int:
        return math.prod(discretization_of(discretization)) if self.averages_points else 1

    def discretized(
        self, problem: Problem, given: Any, log: Log, image_sizes: Floats | None = None
    ) -> Problem:
        """The problem with the points in its blocks set, unless they are set already.

        By default they are the cells of a training image, or else as far apart in z as the samples.
        """
        if problem.on_blocks:
            return problem
        grid = problem.grid
        x, y, z = discretization_of(given, grid)
        if self.on_blocks and not given:
            counts = np.array([USUAL_POINTS, USUAL_POINTS, _composites_a_block(problem)], float)
            if image_sizes is not None:
                fitting = np.resize(grid.cell_size, 3) / image_sizes
                counts = np.where(np.isnan(fitting), counts, np.floor(1.01 * fitting))
            x, y, z = (max(int(count), 1) for count in (*counts[: grid.ndim], 1)[:3])
        if self.on_blocks and self.images and x * y * z == 1:
            raise InputError(
                f"A block of the grid ({grid}) holds just one point of the training image. Give "
                "larger blocks or a finer image, or use hosim."
            )
        if x * y * z > self.most_points:
            raise InputError(
                f"--discretization gives a block {x * y * z:,} points, and the most is "
                f"{self.most_points}. Use fewer: 4 along each axis are usually enough."
            )
        if x * y * z == 1:
            return problem
        if self.on_blocks:
            shown = " x ".join(map(str, (x, y, z)[: grid.ndim]))
            log.info(f"Each block is the mean of {shown} points.")
        return replace(problem, discretization=(x, y, z))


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
    def of(cls, problem: Problem, **fields: Any) -> Promise:
        rocks = bool(problem.domains and problem.domains.realizations)
        return cls(**fields, unfolded=bool(problem.folds), rocks=rocks)

    @classmethod
    def recorded(cls, record: Mapping[str, Any]) -> Promise:
        """From an ensemble's record. The first release stored none, so there it is inferred."""
        if isinstance(stored := record.get("promise"), Mapping):
            return cls(**{name: stored[name] for name in cls._fields if name in stored})
        given = record.get("parameters")
        given = given if isinstance(given, Mapping) else {}
        made = record.get("tool"), given.get("method")
        return cls(
            next((kind for maker, kind in _VARIOGRAMS_OF_FIRST_RELEASE if maker == made), "all"),
            made == ("joint-hosim", "replicates") and bool(given.get("histogram_control")),
        )


class ZoneModel(Protocol):
    """What a method has learnt of one domain, as plain data."""

    def condition(self, zone: Zone, seed: Seed, keep: Keeper, log: Log) -> Part:
        """Prepare the cells in `zone.mask`, given the fitted samples and `zone.new_samples`."""


class Surroundings(Protocol):
    """The way from a zone's grades to what the method simulates, and back."""

    def scored(self, zone: Zone) -> Zone: ...

    def adjustments(
        self, zone: Zone, scored: Zone, seed: Seed, discretization: Sequence[int], log: Log
    ) -> list[Adjustment]: ...


@dataclass(frozen=True, eq=False)
class Fitted:
    """A method's variograms, histograms, trees and images. It is plain data, and never changes."""

    name: str  # Of the tool. Its random streams are apart from those of other tools.
    problem: Problem
    zones: Sequence[Zone]
    models: Sequence[ZoneModel]  # For each zone.
    record: Mapping[str, Any]  # The settings as used.
    promise: Promise
    fallbacks: Mapping[str, str] = field(default_factory=dict)  # Many of one bring a warning.
    routines: Mapping[str, str] = field(default_factory=dict)  # Counted alike, but usual.
    variograms: Sequence[Entry] = ()  # Those in the record.
    steered: Sequence[float] = ()  # How firmly each zone is held to one histogram, from 0 to 1.
    halo: int = 0  # So many cells around a wanted one must be simulated with it.
    grades: Sequence[Surroundings] = ()  # Each zone's limits, trend and spatial bootstrap.

    def condition(
        self, samples: Samples | None = None, labels: Integers | None = None
    ) -> Conditioned:
        """Score samples through the fit: by default those of the problem, or else those and more.

        A new sample has no weight in any histogram or variogram. It belongs to the domain at its
        place, unless `labels` gives the domain of each of `samples`.
        """
        zones = self.zones if samples is None else self._with_new(samples, labels)
        scored = zones
        if self.grades:
            scored = [grades.scored(zone) for grades, zone in zip(self.grades, zones, strict=True)]
        return Conditioned(self, zones, scored)

    def recording(self, **more: Any) -> Fitted:
        """With these entries in the record, unless they are empty."""
        return replace(self, record={**self.record, **{k: v for k, v in more.items() if v}})

    def _with_new(self, samples: Samples, labels: Integers | None) -> list[Zone]:
        problem = self.problem
        old = problem.samples
        if not len(old):
            raise InputError("A fit without samples has no histogram to score new ones in.")
        points = np.vstack([old.points, samples.points])
        firsts = np.unique(points, axis=0, return_index=True)[1]
        rows = np.sort(firsts[firsts >= len(old)]) - len(old)
        gaps, same = KDTree(samples.points).query(old.points)
        if gaps.any() or not np.array_equal(samples.values[same], old.values, equal_nan=True):
            raise InputError(
                "Some samples of the fit are missing or changed. Give them all, or fit again."
            )
        # Each set of samples numbers its holes anew. A deepened hole keeps its number in the fit.
        numbers = np.append(old.holes.max() + 1 + np.arange(samples.holes.max() + 1), NO_HOLE)
        numbers[samples.holes[same]] = old.holes
        holes = numbers[samples.holes[rows]]
        new = replace(samples.take(rows), weights=np.zeros(len(rows)), holes=holes)
        if labels is not None:
            labels = labels[rows]
        elif problem.domains and len(new):
            labels = problem.domains.locate(new.points)
        else:
            labels = np.zeros(len(new), int)
        added = replace(problem, samples=new, sample_labels=labels)
        zones = []
        for zone in self.zones:
            across = soft_boundary_samples(added, zone.label)
            zones.append(zone.extended(Samples.joined([new.take(labels == zone.label), across])))
        return zones


@dataclass(frozen=True, eq=False)
class Conditioned:
    """A fit with the samples that its realizations are to honour."""

    fitted: Fitted
    zones: Sequence[Zone]
    scored: Sequence[Zone]  # As the method sees them: under a trend, with local scores.

    def simulate(
        self, cells: Mask | None, realizations: int, seed: int, log: Log | None = None
    ) -> Ensemble:
        """Realizations in memory, of all cells or of those in a mask of the grid."""
        log = log or Log()

        def keep(solve: Callable[[Any], Any], segments: Sequence[Any], size: float) -> Any:
            wanted = realizations > 1 and size < _MOST_KEPT_BYTES
            return log.each(solve, segments) if wanted else None

        simulator = self.prepare(seed, keep, log, cells)
        record = {"seed": seed, "model": self.record(simulator)}
        ensemble = MemoryEnsemble(self.fitted.problem.layout(realizations), record)

        def make(numbers: range) -> None:
            batch = simulator.realize(numbers, lambda _: log.check())
            for number, values in zip(numbers, map(simulator.spread, batch.values), strict=True):
                ensemble.write(number, values if cells is None else np.where(cells, values, np.nan))

        log.each(make, split(range(realizations), simulator.lanes), "Simulating")
        return ensemble

    def prepare(self, seed: int, keep: Keeper, log: Log, cells: Mask | None = None) -> Merged:
        """The simulator of the whole grid, or of only what these cells need."""
        fitted = self.fitted
        wanted = None if cells is None else _with_halo(cells, fitted.halo)
        parts = []
        for index, (zone, scored) in enumerate(zip(self.zones, self.scored, strict=True)):
            log.progress("Preparing", index / len(self.zones))
            if wanted is not None:
                zone = replace(zone, mask=zone.mask & wanted[zone.window])
                scored = scored.on_cells_of(zone)
            if zone.mask.any():
                part = fitted.models[index].condition(scored, self._seed(seed, index), keep, log)
                later = self.adjustments(index, zone, seed, fitted.problem.discretization, log)
                parts.append(part._replace(zone=zone, adjustments=(*part.adjustments, *later)))
        if not parts:
            raise InputError("None of the cells to simulate lies in a domain. Choose others.")
        return Merged(fitted.problem.grid, parts, fitted.problem.layouts())

    def adjustments(
        self, index: int, zone: Zone, seed: int, discretization: Sequence[int], log: Log
    ) -> Sequence[Any]:
        """What follows the method in one zone, on the cells of `zone`."""
        if not self.fitted.grades:
            return ()
        scored = self.scored[index].on_cells_of(zone)
        grades = self.fitted.grades[index]
        return grades.adjustments(zone, scored, self._seed(seed, index), discretization, log)

    def record(self, simulator: Merged) -> dict[str, Any]:
        """The fit's record, with what was found in preparing the zones."""
        record = dict(self.fitted.record)
        for part in simulator.parts:
            for key, entries in part.findings.items():
                record[key] = [*record[key], *entries]
        return record

    def _seed(self, seed: int, index: int) -> Seed:
        """One tool's output may feed another's run with the same seed, and must not echo in it."""
        return Seed(seed).child(zlib.crc32(self.fitted.name.encode())).child(index)


def fingerprint(*things: Any) -> str:
    """The same in any process for plain data that holds the same values."""
    digest = hashlib.sha256()
    pickler = pickle.Pickler(SimpleNamespace(write=digest.update), 4)
    pickler.fast = True  # Equal objects count alike, whether or not they are one object.
    pickler.dispatch_table = {KDTree: lambda tree: (KDTree, (tree.data,))}  # It holds addresses.
    pickler.dump(things)
    return digest.hexdigest()


def report_unheld(
    problem: Problem, zones: Sequence[Zone], log: Log, fate: str = "condition without showing in it"
) -> None:
    """Say why a sample on the grid may not show in the realizations, and what it does instead."""
    used = sum(len(zone.inside) for zone in zones)
    placements = [place_samples(zone.grid, zone.mask, zone.inside.points) for zone in zones]
    if displaced := sum(placement.displaced for placement in placements):
        log.warning(
            f"{displaced:,} of {counted(used, 'sample')} share a cell with one nearer its centre, "
            f"and {fate}. A smaller cell size would hold more of them."
        )
    points = np.vstack([zone.inside.points for zone in zones])
    on_grid = int(np.count_nonzero(contains(problem.grid.shape, locate(problem.grid, points))))
    if astray := on_grid - displaced - sum(int(placement.held.sum()) for placement in placements):
        log.info(
            f"{counted(astray, 'sample')} in a cell that is left out or belongs to another domain "
            "will condition their own domain without showing in it."
        )


def _composites_a_block(problem: Problem) -> int:
    if problem.grid.ndim == 2 or len(problem.samples) < 2:
        return 1
    count = problem.grid.cell_size[2] / sample_spacing(problem.samples.points)
    return int(np.clip(round(count), 1, USUAL_POINTS))


def _with_halo(cells: Mask, width: int) -> Mask:
    for _ in range(width):
        wider = scipy.ndimage.binary_dilation(cells)
        if wider.sum() > _MOST_IN_A_HALO:
            break
        cells = wider
    return cells
