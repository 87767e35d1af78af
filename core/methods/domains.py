"""Rock bodies from logged codes."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.spatial import KDTree
from scipy.special import softmax

from ..arrays import Floats, Mask
from ..deposit.drilling import Drilling, gaps_to_other_holes
from ..deposit.intercepts import down_holes, intercepts_of
from ..deposit.problem import Problem
from ..errors import InputError
from ..progress import Log
from ..samples import Samples, with_values
from ..simulate.adjustments import Finishing
from ..simulate.bodies import BodySimulator, Massive
from ..simulate.lattice import Lattice
from ..simulate.runner import Seed
from ..simulate.sequential.steps import Keeper
from ..simulate.zones import Part, Zone
from ..stats.anisotropy import Ellipsoid
from ..stats.hidden_holes import HoleKriger
from ..stats.kriging import Covariance
from ..stats.massive_bodies import SignedDistance, calibrate, chances
from ..stats.thin_bodies import FEWEST_HITS, VeinFit, fit_vein
from ..stats.variogram.document import folded
from ..stats.variogram.model import Structure, VariogramModel
from ..wording import counted, listed
from .common.crowding import crowding_of, report_crowded, uncrowded
from .method import Fitted, Method, Promise, report_unheld

_FEWEST_SAMPLES = 5
_MOST_BODIES = 16
_MOST_NODES = 150_000
_MOST_HIDDEN = 20_000
_THIN = 0.15
_IN_ONE_INTERCEPT = 0.7
_WELL_FORECAST = 0.3  # Under this share of the score without skill, a body is taken as thin.
_LEAST_CHANCE = 1e-4
_ROUTINES = {"logged_apart": "a cell holds its logged rock, though the bodies have another there"}


def fit(problem: Problem, log: Log, *, thin: str = "auto", crowding: float | None = None) -> Fitted:
    zones = problem.zones(log)
    names = dict(problem.samples.categories)
    forced = _forced(thin, names)
    crowding = crowding_of(problem, crowding)
    apart = [replace(uncrowded(zone, crowding), unweighted=0) for zone in zones]
    crowded = sum(len(zone.samples) for zone in zones) - sum(len(zone.samples) for zone in apart)
    report_crowded(crowded, crowding, "the bodies", log)
    report_unheld(problem, apart, log, "shape the bodies without showing in it")
    _report_contradictions(problem.samples, log)
    models = []
    bodies = []
    for zone, holding in zip(zones, apart, strict=True):
        model, figures = _fit_zone(zone, holding, forced, log)
        models.append(model)
        bodies += [{"domain": zone.name, "name": names[code], **figures[code]} for code in figures]
    promise = Promise.of(problem, variograms="none", crowding=crowding)
    return Fitted("domains", problem, zones, models, {"bodies": bodies}, promise, {}, _ROUTINES)


@dataclass(frozen=True, eq=False)
class BodyModel:
    """The bodies of one zone, by their codes."""

    holding: Zone  # With only the samples that cells may hold.
    spacing: float
    holes: dict[int, int]  # How many hit each body.
    distances: dict[int, SignedDistance]
    veins: dict[int, VeinFit]
    logit: Floats | None  # Among the massive bodies, if there are several.

    def condition(self, zone: Zone, seed: Seed, keep: Keeper, log: Log) -> Part:
        """The walls of thin bodies are interpolated through any new intercepts too."""
        holding = self.holding.on_cells_of(zone).extended(zone.new_samples)
        lattice = Lattice.over(zone.mask, self.holding.cells_on(zone), _MOST_NODES)
        veins = []
        for code, found in sorted(self.veins.items(), key=lambda item: -item[1].thickness):
            if zone.added:
                inside = zone.samples.values[:, 0] == code
                found = _vein(zone.samples, inside, True, f"a body{zone.where}")[0] or found
            veins.append((code, found.vein))
        simulator = BodySimulator(zone, lattice, self._massive(holding, lattice, log), veins, seed)
        return Part(zone, simulator, [Finishing(holding, tally="logged_apart")])

    def _massive(self, zone: Zone, lattice: Lattice, log: Log) -> list[Massive]:
        cell = max(zone.grid.cell_size)
        length = max(self.spacing, 3 * cell)
        codes = [code for code in self.holes if code not in self.veins]
        if self.logit is None:
            (code,) = codes
            return [Massive(code, np.zeros(1, np.float32), np.eye(3) / length, self.holes[code])]
        parts = lattice.places(zone.grid)
        places = np.vstack(parts)
        logits = np.array(
            [
                logit @ np.hstack(log.each(self.distances[code].evidence, parts))
                for code, logit in zip(codes, self.logit, strict=True)
            ]
        )
        if zone.added:
            logits = self._updated(logits, self.logit, codes, places, zone)
        # Next to a hole its log decides, so the noise fades there.
        gaps = KDTree(zone.samples.points).query(places)[0]
        firmness = np.clip(min(2.5 * cell, self.spacing / 3) / (gaps + 1e-9), 1, 8)
        return [
            Massive(code, values, self.distances[code].metric / length, self.holes[code])
            for code, values in zip(codes, (firmness * logits).astype(np.float32), strict=True)
        ]

    def _updated(
        self, logits: Floats, logit: Floats, codes: list[int], places: Floats, zone: Zone
    ) -> Floats:
        """The logits after simple indicator kriging of the errors in the chances at new samples."""
        new = zone.new_samples
        evidence = np.array([self.distances[code].evidence(new.points) for code in codes])
        logged = new.values[:, 0] == np.array(codes)[:, None]
        errors = np.where(logged.any(axis=0), logged - chances(evidence, logit), 0)
        errors = np.pad(errors, ((0, 0), (len(zone.samples) - len(new), 0)))
        ranges = Ellipsoid((3 * self.spacing,) * 3)
        structure = Structure("exponential", np.ones((1, 1)), ranges)
        covariance = Covariance.of(VariogramModel(("",), np.full((1, 1), 0.01), (structure,)))
        updated = softmax(logits, axis=0)
        for code, chance, error in zip(codes, updated, errors, strict=True):
            metric = self.distances[code].metric
            known = replace(with_values(zone.samples, error), points=zone.samples.points @ metric)
            chance += HoleKriger(known, ranges).estimate(places @ metric, covariance)[0]
        return np.log(updated.clip(_LEAST_CHANCE, 1))


def _forced(text: str, names: dict[int, str]) -> set[int] | None:
    """The codes of the thin bodies; None if they are to be found."""
    if folded(text) in ("auto", "none"):
        return None if folded(text) == "auto" else set()
    codes = {folded(name): code for code, name in names.items()}
    if unknown := [name.strip() for name in text.split(",") if folded(name) not in codes]:
        raise InputError(
            f"--thin names {listed(unknown)}, which is never logged. The rocks are: "
            f"{listed(names.values())}."
        )
    return {codes[folded(name)] for name in text.split(",")}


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


def _fit_zone(
    zone: Zone, holding: Zone, forced: set[int] | None, log: Log
) -> tuple[BodyModel, dict[int, dict[str, Any]]]:
    """With what to record of each body."""
    samples = zone.samples if len(zone.samples) else zone.population
    codes = samples.values[:, 0]
    units = samples.units()
    holes = _modelled_rocks(samples, zone.where, log)
    kept = list(holes)
    if units.any():
        spacing = float(np.quantile(gaps_to_other_holes(samples), 0.7)) or 1.0
    else:
        spacing = float(np.ptp(samples.points, axis=0).max()) / 10 or 1.0
    rows = np.random.default_rng(0).permutation(np.flatnonzero(np.isin(codes, kept)))[:_MOST_HIDDEN]
    rivals = kept if len(kept) > 1 else []
    log.progress("Fitting", 0)
    models = log.each(lambda code: SignedDistance(samples, codes == code, spacing, log), rivals)
    hidden = log.each(lambda model: model.evidence(samples.points[rows], units[rows]), models)
    evidence = dict(zip(rivals, hidden, strict=True))
    weights = np.sqrt(samples.weights[rows]) + 1e-3  # Halfway between equal and declustered.

    def forecast(bodies: list[int]) -> tuple[Floats, Floats]:
        """The logit of these bodies among themselves, and its chances for the hidden samples."""
        among = np.isin(codes[rows], bodies)
        terms = np.array([evidence[code] for code in bodies])
        classes = np.argmax(codes[rows][among] == np.array(bodies)[:, None], axis=0)
        logit = calibrate(terms[..., among], classes, weights[among], len(np.unique(units)))
        return logit, chances(terms, logit)

    as_massive = dict(zip(rivals, forecast(rivals)[1], strict=True)) if rivals else {}
    veins: dict[int, VeinFit] = {}
    described: dict[int, dict[str, Any]] = {}
    for code in kept[::-1]:  # The rarest first, since one body must remain to fill the space.
        figures = described[code] = {"shape": "massive", "holes": holes[code]}
        wanted = None if forced is None else code in forced
        name = dict(samples.categories)[code] + zone.where
        why = "--thin says so"
        if wanted is not False and len(kept) - len(veins) > 1:
            vein, why = _vein(samples, codes == code, bool(wanted), name)
            if vein:
                truth = codes[rows] == code
                thin = float(np.mean((vein.hidden[rows] - truth) ** 2))
                thick = float(np.mean((as_massive[code] - truth) ** 2))
                figures |= {"brier_thin": round(thin, 5), "brier_massive": round(thick, 5)}
                why = (
                    f"its Brier score at hidden holes is {thin:.2g} as thin, {thick:.2g} as massive"
                )
                if wanted or thin < max(thick, _WELL_FORECAST * truth.var()):
                    veins[code] = vein
                    figures |= {"shape": "thin", "thickness": float(f"{vein.thickness:.3g}")}
                    figures |= {"misses": vein.vein.misses, **_attitude(vein.vein.axes[2])}
        elif wanted:
            raise InputError("--thin leaves no rock to fill the space between. Leave the host out.")
        elif wanted is None:
            why = "it fills the space between the others"
        log.info(f"{name} is {figures['shape']}: {why}.")
    massive = [code for code in kept if code not in veins]
    logit = forecast(massive)[0] if len(massive) > 1 else None
    distances = dict(zip(rivals, models, strict=True))
    return BodyModel(holding, spacing, holes, distances, veins, logit), described


def _modelled_rocks(samples: Samples, where: str, log: Log) -> dict[int, int]:
    """The codes that get a body, the commonest first, with how many holes hit each."""
    codes = samples.values[:, 0]
    names = dict(samples.categories)
    logged, counts = np.unique(codes.astype(int), return_counts=True)
    order = np.argsort(-counts, kind="stable")
    kept = [
        int(logged[n])
        for n in order[:_MOST_BODIES]
        if counts[n] >= _FEWEST_SAMPLES or n == order[0]
    ]
    if rare := [names[code] for code in logged if code not in kept]:
        log.warning(
            f"These rocks{where} have under {_FEWEST_SAMPLES} samples, or are not among the "
            f"{_MOST_BODIES} commonest, so they fill only their samples' cells: "
            f"{listed(rare, 12)}. Join them to others with --groups."
        )
    units = samples.units()
    holes = {code: len(np.unique(units[codes == code])) for code in kept}
    lone = [names[code] for code, count in holes.items() if count == 1]
    if lone and samples.drillholes > 1:
        log.warning(
            f"One hole gives no shape, so these rocks are only lumps round it: {listed(lone)}."
        )
    return holes


def _vein(samples: Samples, inside: Mask, forced: bool, name: str) -> tuple[VeinFit | None, str]:
    """A thin body through the intercepts, or else why they do not suit one."""
    drilling = Drilling.of(samples, True) if samples.drillholes else None
    found = drilling and intercepts_of(drilling, inside)
    if not (drilling and found and len(found.holes) >= FEWEST_HITS):
        if forced:
            raise InputError(
                f"Two walls need {FEWEST_HITS} drillholes through {name}. Change --thin."
            )
        return None, f"under {FEWEST_HITS} drillholes cross it"
    if found.share < _IN_ONE_INTERCEPT and not forced:
        return None, "holes cross it several times"
    vein = fit_vein(found.entries, found.exits, found.holes, samples.points, down_holes(drilling))
    thin = forced or vein.thickness < _THIN * vein.width
    return (vein, "") if thin else (None, "it is thick for its width")


def _attitude(normal: Floats) -> dict[str, float]:
    x, y, z = normal * (np.sign(normal[2]) or 1)
    return {
        "dip": round(float(np.degrees(np.arccos(min(z, 1)))), 1),
        "dip_direction": round(float(np.degrees(np.arctan2(x, y)) % 360), 1),
    }


METHOD = Method(fit, 24, 64, categorical=True, rival="sis")
