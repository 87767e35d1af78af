"""Rock bodies from logged codes: the share of each rock, kriged along the layering."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Floats, Integers
from ..deposit.drilling import Drilling
from ..deposit.intercepts import Intercepts, down_holes, intercepts_of
from ..deposit.layering import Layering, fit_layering, mean_attitude, normal_of
from ..deposit.problem import Problem
from ..errors import InputError
from ..grid import centres, step_vectors
from ..progress import Log
from ..samples import Samples
from ..simulate.adjustments import Finishing
from ..simulate.bodies import BodySimulator, points_in_cells
from ..simulate.runner import Seed
from ..simulate.sequential.steps import Keeper
from ..simulate.zones import Part, Zone
from ..stats.hidden_holes import FEWEST_TO_HIDE
from ..stats.rock_shares import Logs, RockKriger, Votes
from ..stats.sampling import grouped_error
from ..stats.spacing import sample_spacing
from ..stats.variogram.document import folded
from ..wording import counted, listed
from .common.crowding import crowding_of, report_crowded, uncrowded
from .method import Fitted, Method, Promise, report_unheld

_TILES_A_SPACING = 3
_CELLS_A_CALL = 2**16
_FOLDS = 5
_ROUTINES = {"logged_apart": "a cell holds its logged rock, though the bodies have another there"}


def fit(
    problem: Problem,
    log: Log,
    *,
    thin: str = "auto",
    plane: Sequence[float] | None = None,
    crowding: float | None = None,
) -> Fitted:
    given = _given_layering(problem, thin, plane)
    layered = _named_rocks(thin, problem.samples)
    zones = [replace(zone, fold=problem.secondary.fold) for zone in problem.zones(log)]
    crowding = crowding_of(problem, crowding)
    apart = [replace(uncrowded(zone, crowding), unweighted=0) for zone in zones]
    crowded = sum(len(zone.samples) for zone in zones) - sum(len(zone.samples) for zone in apart)
    report_crowded(crowded, crowding, "the bodies", log)
    report_unheld(problem, apart, log, "shape the bodies without showing in it")
    _report_contradictions(problem.samples, log)
    models: list[BodyModel] = []
    bodies = []
    for zone, holding in zip(zones, apart, strict=True):
        log.progress("Fitting", len(models) / len(zones))
        core = LoggedCore.of(zone)
        layering = given or core.layering(layered)
        hidden = core.hidden_votes(given, layered, log)
        models.append(BodyModel(holding, layering))
        bodies += _describe_bodies(zone, core, layering, hidden, log)
    promise = Promise.of(problem, variograms="none", crowding=crowding)
    return Fitted("domains", problem, zones, models, {"bodies": bodies}, promise, {}, _ROUTINES)


@dataclass(frozen=True, eq=False)
class LoggedCore:
    """A zone's samples, unfolded and in order down each hole. A scattered sample is a hole."""

    points: Floats
    rocks: Integers  # Indices of the categories.
    holes: Integers  # They count in the order of their places, whatever their names.
    spacing: float
    intercepts: Intercepts | None

    @classmethod
    def of(cls, zone: Zone) -> LoggedCore:
        samples = zone.flat(zone.samples if len(zone.samples) else zone.population)
        rocks = samples.indicators().argmax(axis=1)
        if not samples.drillholes:
            points = samples.points
            return cls(points, rocks, np.arange(len(points)), sample_spacing(points), None)
        drilling = Drilling.of(samples.numbered_by_place(), keep_strays=True)
        rows = np.concatenate(down_holes(drilling))
        spacing = float(np.median(drilling.spacings))
        intercepts = intercepts_of(drilling, rocks)
        return cls(samples.points[rows], rocks[rows], drilling.holes[rows], spacing, intercepts)

    def layering(self, layered: Sequence[int] | None, without: Any = ()) -> Layering:
        """That of the `layered` rocks: by default all but the commonest, which is their host."""
        if self.intercepts is None:
            return Layering.plane(np.zeros(3))
        rocks = self.intercepts.rocks
        chosen = rocks != np.bincount(self.rocks).argmax()
        if layered is not None:
            chosen = np.isin(rocks, layered)
        return fit_layering(self.intercepts.take(chosen & ~np.isin(self.intercepts.holes, without)))

    def kriger(self, layering: Layering) -> RockKriger:
        starts = np.append(0, np.cumsum(np.bincount(self.holes)))
        normals = layering.at(self.points)
        return RockKriger(Logs(self.points, self.rocks, self.holes, starts, normals))

    def hidden_votes(
        self, given: Layering | None, layered: Sequence[int] | None, log: Log
    ) -> Votes | None:
        """At each sample without its hole. The layering lacks a whole fold of the holes."""
        count = int(self.holes.max()) + 1
        if count < FEWEST_TO_HIDE:
            return None

        def forecast(fold: int) -> tuple[Integers, Votes]:
            layering = given or self.layering(layered, range(fold, count, _FOLDS))
            rows = np.flatnonzero(self.holes % _FOLDS == fold)
            places = self.points[rows]
            kriger = self.kriger(layering)
            near = kriger.around(places, layering.at(places), self.holes[rows])
            offsets = np.zeros((len(rows), 1, 3))
            return rows, kriger.votes(places, offsets, np.arange(len(rows)), near)

        rows, votes = zip(*log.each(forecast, range(_FOLDS)), strict=True)
        order = np.argsort(np.concatenate(rows))
        return Votes(*(np.concatenate(parts)[order] for parts in zip(*votes, strict=True)))


@dataclass(frozen=True, eq=False)
class BodyModel:
    holding: Zone  # With only the samples that cells may hold.
    layering: Layering

    def condition(self, zone: Zone, seed: Seed, keep: Keeper, log: Log) -> Part:
        """New holes are continued along the same layering."""
        core = LoggedCore.of(zone)
        kriger = core.kriger(self.layering)
        codes = np.array([code for code, _ in zone.samples.categories], np.float32)
        steps = step_vectors(zone.grid)
        filled = np.flatnonzero(zone.mask)
        tiles, middles = _tiles(zone, filled, core.spacing / _TILES_A_SPACING)
        near = kriger.around(middles, self.layering.at(middles))
        settled = np.full(zone.mask.shape, np.nan, np.float32)

        def poll(start: int) -> tuple[Any, ...]:
            """Settle some cells, and return those in doubt with their votes."""
            part = slice(start, start + _CELLS_A_CALL)
            cells = filled[part]
            indices = np.column_stack(np.unravel_index(cells, zone.mask.shape))
            places = zone.unfolded(centres(zone.grid, indices))
            votes = kriger.votes(places, points_in_cells(cells) @ steps, tiles[part], near)
            settled.ravel()[cells] = codes[votes.rocks[:, 0, 0]]
            in_doubt = (votes.rocks != votes.rocks[:, :1, :1]).any(axis=(1, 2))
            return cells[in_doubt], *(column[in_doubt] for column in votes)

        polled = log.each(poll, range(0, len(filled), _CELLS_A_CALL))
        cells, *votes = map(np.concatenate, zip(*polled, strict=True))
        holes = int(core.holes.max()) + 1
        simulator = BodySimulator(settled, cells, Votes(*votes), codes, holes, seed)
        holding = self.holding.on_cells_of(zone).extended(zone.new_samples)
        return Part(zone, simulator, [Finishing(holding, tally="logged_apart")])


def _tiles(zone: Zone, cells: Integers, width: float) -> tuple[Integers, Floats]:
    """Each cell's tile, and the unfolded centres of those."""
    shape = np.array(zone.mask.shape)
    sizes = np.linalg.norm(step_vectors(zone.grid), axis=1)
    strides = np.clip(np.rint(width / sizes), 1, shape).astype(int)
    counts = tuple(-(-shape // strides))
    indices = np.array(np.unravel_index(cells, zone.mask.shape)) // strides[:, None]
    used, tiles = np.unique(np.ravel_multi_index(tuple(indices), counts), return_inverse=True)
    middles = np.column_stack(np.unravel_index(used, counts)) * strides + (strides - 1) / 2
    return tiles, zone.unfolded(centres(zone.grid, middles))


def _given_layering(problem: Problem, thin: str, plane: Sequence[float] | None) -> Layering | None:
    fold = problem.secondary.fold
    flags = {"--plane": plane, "--follow-surface": fold, "--thin": folded(thin) != "auto"}
    if len(given := [flag for flag, value in flags.items() if value]) > 1:
        raise InputError(f"{given[0]} and {given[1]} both set the layering. Give one.")
    if plane and not 0 <= plane[0] <= 90:
        raise InputError(
            f"--plane has a dip of {plane[0]:g}. Give the dip from 0 to 90, then its direction."
        )
    if plane:
        return Layering.plane(normal_of(*plane))
    return Layering.plane(fold.axes[2]) if fold else None


def _named_rocks(text: str, samples: Samples) -> list[int] | None:
    """The indices of the categories that --thin names; None if it leaves them open."""
    if folded(text) in ("auto", "none"):
        return None if folded(text) == "auto" else []
    names = [name for _, name in samples.categories]
    indices = {folded(name): index for index, name in enumerate(names)}
    if unknown := [name.strip() for name in text.split(",") if folded(name) not in indices]:
        raise InputError(
            f"--thin names {listed(unknown)}, which is never logged. The rocks are: "
            f"{listed(names)}."
        )
    return [indices[folded(name)] for name in text.split(",")]


def _report_contradictions(samples: Samples, log: Log) -> None:
    if not samples.drillholes:
        return
    step = Drilling.of(samples, True).step
    holes = samples.units()
    a, b = KDTree(samples.points).query_pairs(step / 2, output_type="ndarray").T
    clashes = a[(holes[a] != holes[b]) & (samples.values[a, 0] != samples.values[b, 0])]
    if len(clashes):
        place = ", ".join(f"{axis:.10g}" for axis in samples.points[clashes[0]].round(1))
        log.warning(
            f"Holes that pass within {step / 2:.2g} of each other log different rocks at "
            f"{counted(len(clashes), 'place')}, as at ({place}). The bodies there are a "
            "compromise, and a cell holds the sample nearest its centre."
        )


def _describe_bodies(
    zone: Zone, core: LoggedCore, layering: Layering, hidden: Votes | None, log: Log
) -> list[dict[str, Any]]:
    """What to record of each rock. The model uses none of it."""
    bodies = []
    for rock in np.unique(core.rocks):
        name = zone.samples.categories[rock][1]
        logged = core.rocks == rock
        body = {"domain": zone.name, "name": name, "shape": "massive"}
        body |= {"holes": len(np.unique(core.holes[logged]))}
        if core.intercepts and layering.normals.any():
            body |= _shape(core.intercepts.take(core.intercepts.rocks == rock), layering, core)
        if hidden and not logged.all():
            body["hidden_holes"] = scores = _scores(hidden.shares(rock), logged, core.holes)
            log.info(
                f"At hidden holes, {name}{zone.where} is forecast over {scores['ratio']:.2f} times "
                f"its length, with a skill of {scores['skill']:.2f}."
            )
        bodies.append(body)
    return bodies


def _shape(intercepts: Intercepts, layering: Layering, core: LoggedCore) -> dict[str, Any]:
    normals = layering.at(intercepts.middles)
    thickness = float(f"{layering.thickness(intercepts):.3g}")
    shape = {"shape": "thin" if thickness < core.spacing / 2 else "massive", "thickness": thickness}
    return shape | mean_attitude(normals * np.sqrt(intercepts.lengths)[:, None])


def _scores(shares: Floats, logged: Any, holes: Integers) -> dict[str, float]:
    """Forecast over found length, and the Brier skill, with their standard errors by holes."""
    found = logged.mean()
    ratio = shares.mean() / found
    gains = ((found - logged) ** 2 - (shares - logged) ** 2) / logged.var()
    scores = {
        "share": found,
        "ratio": ratio,
        "ratio_error": grouped_error((shares - ratio * logged) / found, holes),
        "skill": gains.mean(),
        "skill_error": grouped_error(gains, holes),
    }
    return {name: round(float(score), 4) for name, score in scores.items()}


METHOD = Method(fit, 24, 160, categorical=True, rival="sis")
